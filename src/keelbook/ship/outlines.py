"""Outlines of stations as a solid: any section, with tunnels, twin hulls and camber.

Each outline is joined to the next point by point, so that the rulings are as short as can be.
"""

from __future__ import annotations

import itertools
from collections.abc import Sequence

import numpy as np

from keelbook.base.errors import KeelbookError
from keelbook.expressions.digits import as_typed
from keelbook.ship.body import Array
from keelbook.ship.carving import union
from keelbook.ship.loft import anticlockwise, area_of, lofted
from keelbook.ship.solid import Solid, solid_of, with_mirror

_ALIKE = 1e-4
"""The share of its size by which a whole outline's sides may differ and be taken as the same."""
_MOST_POINTS = 2000


def solid_from_table(x: Array, y: Array, z: Array, parts: Sequence[str]) -> Solid:
    """Starboard halves, or whole outlines if any point lies to port. The parts are united."""
    x, y, z = np.array([x, y, z]).round(9) + 0.0
    if (y <= 0).all():
        raise KeelbookError("no point of the sections lies to starboard, where y is positive")
    names, solids = np.array(parts, dtype=object), []
    for name in dict.fromkeys(parts):
        own = names == name
        stations = np.unique(x[own])
        rings = [np.column_stack([y, z])[own & (x == station)] for station in stations]
        try:
            solids.append(solid_from_outlines(stations, rings, half=bool((y >= 0).all())))
        except KeelbookError as error:
            raise KeelbookError(f'in the part "{name}", {error}' if name else str(error)) from None
    return union(*solids)


def solid_from_outlines(x: Array, rings: Sequence[Array], *, half: bool) -> Solid:
    """``x`` rises. A ring is rows of y and z, either way round and from any point."""
    if len(x) < 2:
        raise KeelbookError("the sections need two or more stations, each with its own x")
    if not half and all(map(_is_symmetric, rings)):
        rings, half = [_starboard(ring) for ring in rings], True
    rings = [anticlockwise(_corners(ring)) for ring in rings]
    for index, (station, ring) in enumerate(zip(x, rings, strict=True)):
        _require_outline(float(station), ring, end=index in (0, len(x) - 1))
    axial = half and all((ring[:, 0] == 0).any() for ring in rings)
    rings = [np.roll(rings[0], -_keel(rings[0], axial), axis=0), *rings[1:]]
    for index in range(1, len(rings)):
        start = _keel(rings[index], True) if axial else _nearest(rings[index - 1], rings[index])
        rings[index] = np.roll(rings[index], -start, axis=0)
    rulings = [_rulings(aft, fore, axial) for aft, fore in itertools.pairwise(rings)]
    triangles = lofted(x.tolist(), rings, rulings)
    solid = with_mirror(triangles) if half else solid_of(triangles)
    if not solid.volume > 0:
        raise KeelbookError(
            "the sections enclose no volume; give each outline whole, with its points on the "
            "centreline at the keel and at the deck"
        )
    return solid


def _require_outline(x: float, ring: Array, *, end: bool) -> None:
    where = f"the outline at x = {as_typed(round(x, 3))} m"
    if len(ring) > _MOST_POINTS:
        raise KeelbookError(f"{where} has over {_MOST_POINTS} points; give the hull as STL")
    if (point := _crossing(ring)) is not None:
        raise KeelbookError(
            f"{where} crosses itself near y = {point[0]:.3g} m, z = {point[1]:.3g} m; list its "
            "points in order round it, and give a separate body its own name in the column part"
        )
    if not end and area_of(ring) <= 1e-12:
        raise KeelbookError(
            f"{where} encloses nothing, which would pinch the hull there; give it whole, or mend "
            "its x"
        )


def _crossing(ring: Array) -> Array | None:
    """Where two edges cross, each by more than a hundredth of the outline's size."""
    along = np.roll(ring, -1, axis=0) - ring
    apart = ring[None] - ring[:, None]
    aside = along[:, None, 0] * apart[..., 1] - along[:, None, 1] * apart[..., 0]
    aside /= np.maximum(np.hypot(*along.T), 1e-30)[:, None]
    following, least = np.roll(aside, -1, axis=1), 1e-2 * np.ptp(ring, axis=0).min()
    astride = (aside * following < 0) & (np.minimum(np.abs(aside), np.abs(following)) > least)
    for one, other in np.argwhere(astride & astride.T)[:1]:
        share = aside[one, other] / (aside[one, other] - following[one, other])
        return np.asarray(ring[other] + share * along[other])
    return None


def _is_symmetric(ring: Array) -> bool:
    apart = np.abs(ring[:, None] - ring * [-1, 1]).max(axis=2)
    return bool(apart.min(axis=1).max() <= _ALIKE * np.ptp(ring, axis=0).max())


def _starboard(ring: Array) -> Array:
    following = np.roll(ring, -1, axis=0)
    crosses = ring[:, 0] * following[:, 0] < 0
    share = ring[:, 0] / np.where(crosses, ring[:, 0] - following[:, 0], 1)
    crossings = (ring + share[:, None] * (following - ring)) * [0, 1]
    return np.stack([ring, crossings], axis=1)[np.column_stack([ring[:, 0] >= 0, crosses])]


def _corners(ring: Array) -> Array:
    """Without the points that repeat, or that lie on the straight way between their neighbours."""
    fresh = (ring != np.roll(ring, 1, axis=0)).any(axis=1)
    ring = ring[fresh] if fresh.any() else ring[:1]
    one, other = ring - np.roll(ring, 1, axis=0), np.roll(ring, -1, axis=0) - ring
    bends = np.abs(one[:, 0] * other[:, 1] - one[:, 1] * other[:, 0]) > 1e-12
    return np.asarray(ring[bends | ((one * other).sum(axis=1) <= 0)])


def _keel(ring: Array, axial: bool) -> int:
    """The lowest point, on the centreline if ``axial``."""
    return int(np.lexsort([ring[:, 0], ring[:, 1], axial & (ring[:, 0] != 0)])[0])


def _nearest(aft: Array, fore: Array) -> int:
    """The point of ``fore`` that stands in it as the first of ``aft`` does in that."""
    one, other = (
        (ring - ring.min(axis=0)) / np.maximum(np.ptp(ring, axis=0), 1e-9) for ring in (aft, fore)
    )
    return int(np.hypot(*(other - one[0]).T).argmin())


def _rulings(aft: Array, fore: Array, axial: bool) -> Array:
    """The centreline from the deck down to the keel is joined to itself, so no slit opens."""
    if not axial:
        return _paired(*(np.vstack([ring, ring[:1]]) for ring in (aft, fore)))
    sides = []
    for ring in (aft, fore):
        top = int(np.where(ring[:, 0] == 0, ring[:, 1], -np.inf).argmax())
        sides.append(ring[: top + 1] if top else np.vstack([ring, ring[:1]]))
    return np.vstack([_paired(*sides), (len(aft), len(fore))])


def _paired(aft: Array, fore: Array) -> Array:
    """The pairs of points, in order along both lines, with the least sum of squared distances.

    Both lines are first brought to one breadth, so that a narrowing hull pairs like with like.
    """
    breadth = max(np.ptp(aft[:, 0]), np.ptp(fore[:, 0]))
    one, other = (
        np.column_stack([(y - y.min()) * breadth / max(np.ptp(y), 1e-9), z])
        for y, z in (aft.T, fore.T)
    )
    costs = ((one[:, None] - other) ** 2).sum(axis=2)
    totals = np.full((len(aft) + 1, len(fore) + 1), np.inf)
    totals[0, 0] = 0
    for row, cost in enumerate(costs):
        entered, run = np.minimum(totals[row, :-1], totals[row, 1:]) + cost, np.cumsum(cost)
        totals[row + 1, 1:] = run + np.minimum.accumulate(entered - run)
    path = [(len(aft), len(fore))]
    while path[-1] != (1, 1):
        i, j = path[-1]
        path.append(min([(i - 1, j - 1), (i - 1, j), (i, j - 1)], key=totals.__getitem__))
    return np.asarray(np.array(path[::-1]) - 1.0)
