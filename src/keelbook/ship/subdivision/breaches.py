"""The rows of spaces that a breach opens, in its full extent and in each lesser one."""

from __future__ import annotations

import itertools
import math
from collections.abc import Iterable, Iterator, Sequence

import numpy as np

from keelbook.ship.hull import Hull
from keelbook.ship.spaces import Part
from keelbook.ship.subdivision.arrangement import Spaces, outer_face, waterline
from keelbook.ship.subdivision.bulkheads import faces
from keelbook.ship.subdivision.zones import CLOSE, Ends, cuts, distinct, runs

_SHORT = 0.1
"""In metres, how far the least breach reaches into a space."""
_MESH_STEPS = 8
"""A mesh may be narrowest anywhere, so it is tried at so many steps of its length."""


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
    hull: Hull,
    spaces: Spaces,
    ends: Ends,
    side: str,
    d: float,
    bulkheads: Sequence[tuple[float, float, float]],
) -> dict[int, float]:
    """The penetration past which each row is opened.

    Each of ``bulkheads`` is its y, its least distance from the shell and its b.
    """
    return {
        row: next(
            (b for y, least, b in bulkheads if face.lies_at(y, least)),
            0.0 if face.least <= CLOSE else math.inf,
        )
        for row, face in faces(hull, spaces, ends, side, d).items()
    }


def _stations(parts: Sequence[Part], ends: Ends) -> list[float]:
    """Where one of the parts may be at its narrowest or its widest."""
    steps = (np.linspace(p.x_1, p.x_2, _MESH_STEPS + 1 if p.mesh else 2) for p in parts)
    return cuts(itertools.chain(*steps), *ends)


def stretches(spaces: Spaces, ends: Ends) -> Iterator[dict[int, Part]]:
    """What of each row lies between these ends; and, of shaped spaces, in a very short breach.

    A tapered tank may come near the shell at one end, and leave a wing tank at the other.
    """
    yield spaces.pieces(*ends)
    near = [part for _, part in spaces.between(*ends)]
    for x in _stations(near, ends) if any(part.shaped for part in near) else ():
        yield spaces.pieces(max(x - _SHORT, ends[0]), min(x + _SHORT, ends[1]))


def beside(
    hull: Hull,
    spaces: Spaces,
    limits: Sequence[float],
    side: str,
    d: float,
    length: float,
    depth: float,
) -> Iterator[list[int]]:
    """The rows that come within a depth of the shell at the waterline, in a run of zones.

    First all of them; then those at each place, since a wing may be wide enough at one end only.
    """
    ends = limits[0], limits[-1]
    places = _stations([part for _, part in spaces.between(*ends)], ends)
    starts = (x - back for x in places for back in (0, _SHORT, length / 2, length - _SHORT, length))
    spans = ((x, x + length) for x in cuts(starts, ends[0], max(ends[1] - length, ends[0])))
    for aft, forward in [ends, *spans]:
        if aft < limits[1] - CLOSE and forward > limits[-2] + CLOSE:
            yield [
                row
                for row, part in spaces.pieces(aft, min(forward, ends[1])).items()
                if waterline(hull, part.x_1, part.x_2, d, side)[1]
                < outer_face(part, side) + depth - CLOSE
            ]


def under(
    hull: Hull, spaces: Spaces, ends: Ends, length: float, width: float, height: float
) -> Iterator[list[int]]:
    """What a bottom damage between these ends opens, at each place across and each lesser height.

    A shaped space is taken at its widest there, and then at its width in each lesser breach.
    """
    yield from _across(hull, spaces, ends, width, height)
    low = [part for _, part in spaces.between(*ends) if part.z_1 < height - CLOSE]
    if any(part.shaped for part in low):
        levels = (z for part in low for z in (part.z_1 + _SHORT, part.z_2))
        tops = cuts(levels, min(hull.keel.min() + _SHORT, height), height)
        for stretch, top in itertools.product(_lengths(low, ends, length), tops):
            yield from _across(hull, spaces, stretch, width, top)


def _lengths(parts: Sequence[Part], ends: Ends, length: float) -> Iterable[Ends]:
    """The shortest and the longest breaches that cross every bulkhead between the ends."""
    limits = cuts((x for part in parts for x in (part.x_1, part.x_2)), *ends)
    places = cuts((x + dx for x in _stations(parts, ends) for dx in (-_SHORT, _SHORT)), *ends)
    spans = {span for x in places for span in ((x - length, x), (x, x + length))}
    spans.update(itertools.combinations(places, 2))
    return sorted(
        (aft, forward)
        for aft, forward in spans
        if ends[0] <= aft < limits[1] - CLOSE
        and limits[-2] + CLOSE < forward <= ends[1]
        and forward - aft <= length + CLOSE
    )


def _across(
    hull: Hull, spaces: Spaces, ends: Ends, width: float, height: float
) -> Iterator[list[int]]:
    aft, forward = ends
    cut = ((row, part.between(-math.inf, height - CLOSE)) for row, part in spaces.between(*ends))
    near = [(row, piece) for row, part in cut if part and (piece := part.along(*ends))]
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
