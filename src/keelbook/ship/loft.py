"""A surface stretched over the outlines of stations, along straight rulings between them.

A place on an outline is the number of a point, with a fraction for the way to the next. The patch
between two rulings is laid as triangles that meet at its middle, which keeps its volume exactly.
"""

from __future__ import annotations

import itertools
from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike

from keelbook.ship.body import Array
from keelbook.ship.carving import triangulated
from keelbook.ship.solid import Solid, solid_of

_TWIST = 2e-4
"""A patch is divided if its twist times its area is over this share of the enclosing box."""
_MOST_PARTS = 24
_DECIMALS = 9


def lofted(x: Sequence[float], rings: Sequence[Array], rulings: Sequence[Array]) -> Array:
    """The triangles of a closed surface, with flat ends.

    ``rings`` are anticlockwise rows of y and z. For each two neighbours, ``rulings`` has rows of a
    place on each, which rise from zero to the numbers of their points.
    """
    extent = np.ptp(np.vstack(rings), axis=0).prod() * (x[-1] - x[0])
    stations, joins = [_placed(x[0], rings[0])], []
    for index, pairs in enumerate(rulings):
        pairs = pairs.round(_DECIMALS)
        pairs = pairs[np.r_[True, np.diff(pairs, axis=0).any(axis=1)]]
        following = _placed(x[index + 1], rings[index + 1])
        aft, fore = _at(stations[-1], pairs[:, 0]), _at(following, pairs[:, 1])
        twist = np.abs(_twists(aft, fore)).max() / max(_TWIST * extent, 1e-30)
        parts = int(np.clip(np.ceil(np.sqrt(twist)), 1, _MOST_PARTS))
        stations += [aft + step / parts * (fore - aft) for step in range(1, parts)]
        stations.append(following)
        places = [pairs[:, 0], *[np.arange(float(len(pairs)))] * (parts - 1), pairs[:, 1]]
        joins += [np.column_stack(pair) for pair in itertools.pairwise(places)]
    # A station's edges are divided wherever a ruling from either side ends, so no seam opens.
    befores = [joins[0][:, 0], *(pairs[:, 1] for pairs in joins)]
    afters = [*(pairs[:, 0] for pairs in joins), joins[-1][:, 1]]
    stops = [np.union1d(*both) for both in zip(befores, afters, strict=True)]
    triangles = [_end(_at(stations[0], stops[0]))[:, ::-1], _end(_at(stations[-1], stops[-1]))]
    for index, pairs in enumerate(joins):
        triangles += _strip(stations[index : index + 2], stops[index : index + 2], pairs)
    return np.vstack(triangles)


def prism(outline: ArrayLike, x_1: float, x_2: float) -> Solid:
    """From rows of y and z, in order round the outline either way."""
    ring = anticlockwise(np.asarray(outline, dtype=float))
    places = np.arange(len(ring) + 1.0)
    return solid_of(lofted([x_1, x_2], [ring, ring], [np.column_stack([places, places])]))


def area_of(ring: Array) -> float:
    """Positive if it runs anticlockwise."""
    y, z = ring.T
    return float(y @ np.roll(z, -1) - z @ np.roll(y, -1)) / 2


def anticlockwise(ring: Array) -> Array:
    return ring if area_of(ring) >= 0 else ring[::-1]


def _placed(x: float, ring: Array) -> Array:
    """Rows of x, y and z, the first of them again at the end."""
    return np.column_stack([np.full(len(ring) + 1, x), np.vstack([ring, ring[:1]])])


def _at(station: Array, places: Array) -> Array:
    numbers = np.arange(len(station))
    return np.column_stack([np.interp(places, numbers, column) for column in station.T])


def _twists(aft: Array, fore: Array) -> Array:
    """Zero for a flat patch."""
    along, one, other = (fore - aft)[:-1, 0], np.diff(aft, axis=0), np.diff(fore, axis=0)
    return np.asarray(along * (one[:, 1] * other[:, 2] - one[:, 2] * other[:, 1]))


def _strip(stations: Sequence[Array], stops: Sequence[Array], pairs: Array) -> list[Array]:
    aft, fore = (_at(station, places) for station, places in zip(stations, pairs.T, strict=True))
    patches = [
        np.searchsorted(places, (each[:-1] + each[1:]) / 2) - 1
        for places, each in zip(pairs.T, stops, strict=True)
    ]
    plain = np.abs(_twists(aft, fore)) < 1e-10
    for each in patches:
        plain &= np.bincount(each, minlength=len(plain)) <= 1
    middles = np.where(plain[:, None], aft[:-1], (aft[:-1] + aft[1:] + fore[:-1] + fore[1:]) / 4)
    behind, ahead = (_at(station, each) for station, each in zip(stations, stops, strict=True))
    return [
        np.stack([behind[:-1], behind[1:], middles[patches[0]]], axis=1),
        np.stack([aft[1:], fore[1:], middles], axis=1),
        np.stack([ahead[1:], ahead[:-1], middles[patches[1]]], axis=1),
        np.stack([fore[:-1], aft[:-1], middles], axis=1),
    ]


def _end(points: Array) -> Array:
    """The flat face over a station, facing forward."""
    points = points[1:][np.diff(points.round(_DECIMALS), axis=0).any(axis=1)]
    if len(points) < 3:
        return np.empty((0, 3, 3))
    return np.asarray(points[triangulated(points[:, 1:])])
