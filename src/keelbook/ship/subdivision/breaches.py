"""The rows of spaces that a breach opens, in its full extent and in each lesser one."""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping, Sequence

import numpy as np

from keelbook.ship.hull import Hull
from keelbook.ship.subdivision.arrangement import Spaces, outer_face, waterline
from keelbook.ship.subdivision.zones import CLOSE, Ends, cuts, distinct, runs


def extents(
    spaces: Spaces, rows: Sequence[int], d: float, tops: Sequence[float]
) -> Iterator[list[int]]:
    """Up to each of ``tops``: from the baseline, and from each deck under water."""
    floors = spaces.levels(rows)
    for top in tops:
        for bottom in [-math.inf, *(z for z in floors if CLOSE < z <= d and z < top)]:
            yield [
                row
                for row in rows
                if spaces.parts[row].z_1 < top - CLOSE and spaces.parts[row].z_2 > bottom + CLOSE
            ]


def at_any_height(spaces: Spaces, rows: Sequence[int], d: float, top: float) -> Iterator[list[int]]:
    """The extents up to ``top``, and those that stop at a deck below it."""
    tops = [top, *(z for z in reversed(spaces.levels(rows)) if CLOSE < z < top)]
    return filter(None, extents(spaces, rows, d, tops))


def depths(
    hull: Hull, spaces: Spaces, ends: Ends, side: str, d: float, bulkheads: Mapping[float, float]
) -> dict[int, float]:
    """The penetration past which each row is opened; ``bulkheads`` gives it for each face's y."""
    least, found = waterline(hull, *ends, d, side)[1], {}
    for row, box in spaces.between(*ends):
        face = outer_face(box, side)
        unlisted = 0.0 if least - face <= CLOSE else math.inf
        found[row] = next((b for y, b in bulkheads.items() if abs(y - face) <= CLOSE), unlisted)
    return found


def beside(hull: Hull, spaces: Spaces, ends: Ends, side: str, d: float, depth: float) -> list[int]:
    """The rows that come within a depth of the shell, at the waterline."""
    return [
        row
        for row, box in spaces.between(*ends)
        if waterline(hull, max(ends[0], box.x_1), min(ends[1], box.x_2), d, side)[1]
        < outer_face(box, side) + depth - CLOSE
    ]


def under(
    hull: Hull, spaces: Spaces, ends: Ends, width: float, height: float
) -> Iterator[list[int]]:
    """What a bottom damage over this length opens, at each place across and each lesser height."""
    aft, forward = ends
    slices = ((row, part.between(-math.inf, height - CLOSE)) for row, part in spaces.between(*ends))
    near = [(row, part) for row, part in slices if part]
    x = np.clip([aft, forward, *hull.x], max(aft, hull.x[0]), min(forward, hull.x[-1]))
    half = float(hull.half_breadth(np.unique(x), height).max())
    across = cuts((y for _, box in near for y in (box.y_1, box.y_2)), -half, half)
    for cells in runs(across, width):
        low, high = across[cells[0]] + CLOSE, across[cells[-1] + 1] - CLOSE
        for floor in reversed(distinct([part.z_1 for _, part in near])):
            yield [
                row
                for row, box in near
                if box.y_1 < high and box.y_2 > low and box.z_1 <= floor + CLOSE
            ]


def reach_of(limits: Sequence[float], cells: range, length: float) -> Ends:
    """Where a breach of this length can lie while it opens just these cells."""
    return (
        max(limits[cells[0]], limits[cells[-1]] - length),
        min(limits[cells[-1] + 1], limits[cells[0] + 1] + length),
    )


def along_bottom(
    hull: Hull, spaces: Spaces, length: float, height: float, parts: Sequence[Ends]
) -> Iterator[Ends]:
    """The runs of low spaces that a bottom damage can open while it touches one of the parts."""
    low = [box for box in spaces.parts if box.z_1 < height - CLOSE]
    limits = cuts((x for box in low for x in (box.x_1, box.x_2)), hull.x[0], hull.x[-1])
    for cells in runs(limits, length):
        reach = reach_of(limits, cells, length)
        if any(aft < reach[1] - CLOSE and forward > reach[0] + CLOSE for aft, forward in parts):
            yield limits[cells[0]], limits[cells[-1] + 1]
