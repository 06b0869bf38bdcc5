"""The rows of spaces that a breach opens, in its full extent and in each lesser one."""

from __future__ import annotations

import itertools
import math
from collections.abc import Iterable, Iterator, Sequence

import numpy as np

from keelbook.ship.hull import Hull
from keelbook.ship.spaces import Part
from keelbook.ship.subdivision.arrangement import Spaces, half_breadths, outer_face, waterline
from keelbook.ship.subdivision.bulkheads import faces
from keelbook.ship.subdivision.zones import CLOSE, Ends, cuts, distinct, runs

_SHORT = 0.1
"""In metres, how far the least breach reaches into a space."""
_MESH_STEPS = 8
"""Besides its waists, a mesh is tried at so many steps of its length."""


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
    """The ends of the parts, and the steps of a mesh."""
    steps = (np.linspace(p.x_1, p.x_2, _MESH_STEPS + 1 if p.mesh else 2) for p in parts)
    return cuts(itertools.chain(*steps), *ends)


def _waists(parts: Sequence[Part], ends: Ends, levels: Sequence[float] = ()) -> list[float]:
    """Where a mesh is hollow in plan, as a whole or between two of the levels.

    Flat sides are narrowest at an end. A mesh may also be so at an inward corner of its outline,
    or between two such corners, as in a square recess.
    """
    meshes = [part for part in parts if part.mesh]
    slices = (part.between(*pair) for part in meshes for pair in itertools.pairwise(levels))
    found: list[float] = []
    for ring in (ring for part in {*meshes, *slices} if part for ring in part.outline()):
        before, after = ring - np.roll(ring, 1, axis=0), np.roll(ring, -1, axis=0) - ring
        inward = before[:, 0] * after[:, 1] < before[:, 1] * after[:, 0]
        found += [*ring[inward, 0], *(ring + after / 2)[inward & np.roll(inward, -1), 0]]
    return distinct([x for x in found if ends[0] < x < ends[1]])


def _crossings(hull: Hull, part: Part, side: str, d: float, depth: float) -> Iterator[float]:
    """Where its outline passes that depth from the shell at the waterline."""
    stations, shell = half_breadths(hull, (part.x_1, part.x_2), d, side)
    for ring in part.outline():
        for edge in np.stack([ring, np.roll(ring, -1, axis=0)], axis=1):
            along, y = edge[edge[:, 0].argsort()].T
            x = np.r_[along[0], stations[(along[0] < stations) & (stations < along[1])], along[1]]
            y = np.r_[y[0], np.interp(x[1:-1], along, y), y[1]] * (1 if side == "starboard" else -1)
            spare = np.interp(x, stations, shell) - y - depth + CLOSE / 2
            for k in np.flatnonzero(np.diff(spare > 0)):
                yield x[k] + (x[k + 1] - x[k]) * spare[k] / (spare[k] - spare[k + 1])


def stretches(spaces: Spaces, ends: Ends) -> Iterator[dict[int, Part]]:
    """What of each row lies between these ends; and, of shaped spaces, in a very short breach.

    A tapered tank may come near the shell at one end, and leave a wing tank at the other.
    """
    yield spaces.pieces(*ends)
    near = [part for _, part in spaces.between(*ends)]
    if any(part.shaped for part in near):
        levels = distinct([z for part in near for z in (part.z_1, part.z_2)])
        for x in distinct([*_stations(near, ends), *_waists(near, ends, levels)]):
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
    near = [part for _, part in spaces.between(*ends)]
    backs = (0, _SHORT, length / 2, length - _SHORT, length)
    starts = [x - back for x in _stations(near, ends) for back in backs]
    for part in (part for part in near if part.shaped):
        starts += [x - back for x in _crossings(hull, part, side, d, depth) for back in (0, length)]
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
        waists = {top: _waists(low, ends, (-math.inf, top - CLOSE)) for top in tops}
        tried = ((span, top) for top in tops for span in _lengths(low, ends, length, waists[top]))
        for stretch, top in sorted(tried):
            yield from _across(hull, spaces, stretch, width, top)


def _lengths(
    parts: Sequence[Part], ends: Ends, length: float, waists: Sequence[float]
) -> Iterable[Ends]:
    """The shortest and the longest breaches that cross every bulkhead between the ends."""
    limits = cuts((x for part in parts for x in (part.x_1, part.x_2)), *ends)
    places = cuts((x + dx for x in _stations(parts, ends) for dx in (-_SHORT, _SHORT)), *ends)
    spans = {span for x in places for span in ((x - length, x), (x, x + length))}
    spans.update(itertools.combinations(places, 2))
    for x in waists:
        aft, forward = min(x, limits[1]) - _SHORT, max(x, limits[-2]) + _SHORT
        spans.add((max(aft, ends[0]), min(forward, ends[1])))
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
) -> Iterator[tuple[Ends, Ends]]:
    """The runs of low spaces that a bottom damage can open while it touches one of the parts.

    Each comes with the stretch in which that damage lies.
    """
    low = [box for box in spaces.parts if box.z_1 < height - CLOSE]
    limits = cuts((x for box in low for x in (box.x_1, box.x_2)), hull.x[0], hull.x[-1])
    for cells in runs(limits, length):
        reach = reach_of(limits, cells, length)
        if any(aft < reach[1] - CLOSE and forward > reach[0] + CLOSE for aft, forward in parts):
            yield (limits[cells[0]], limits[cells[-1] + 1]), reach
