"""Compartments: boxes with faces square to the axes, cut by the hull."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import NamedTuple

import numpy as np

from keelbook.base.errors import KeelbookError
from keelbook.expressions.digits import as_typed
from keelbook.ship.body import Body, combined
from keelbook.ship.carving import intersection
from keelbook.ship.hull import Hull
from keelbook.ship.solid import box as block

_TOUCH = 1e-9
"""Boxes that share less than this, in metres, only touch."""
_MOST_CUTS = 20_000


class Box(NamedTuple):
    x_1: float
    x_2: float
    y_1: float
    y_2: float
    z_1: float
    z_2: float
    mu: float = 1.0

    def __str__(self) -> str:
        spans = zip("xyz", self[0:6:2], self[1:6:2], strict=True)
        return ", ".join(f"{axis} {as_typed(a)} to {as_typed(b)} m" for axis, a, b in spans)


def capacity(hull: Hull, box: Box) -> tuple[float, tuple[float, float, float]]:
    """The moulded volume and its centre, which is NaN if the box misses the hull."""
    volume, *moments = cut(hull, box).wholes.sum(axis=0).tolist()
    if volume <= 1e-12 * hull.volume:
        return 0.0, (np.nan, np.nan, np.nan)
    return volume, (moments[0] / volume, moments[1] / volume, moments[2] / volume)


def cut(hull: Hull, box: Box) -> Body:
    """The part of the hull inside the box."""
    require_sound(box)
    if len(hull.cuts) > _MOST_CUTS:
        hull.cuts.clear()
    bounds = _within(hull, box)[:6]
    if bounds not in hull.cuts:
        hull.cuts[bounds] = intersection(hull.moulded, block(*bounds)).body
    return hull.cuts[bounds]


def floodable(hull: Hull, boxes: Iterable[Box]) -> Body:
    """The room for water in the boxes. What two of them share is counted once."""
    pieces: list[tuple[Box, Box]] = []
    for box in boxes:
        require_sound(box)
        fresh = [_within(hull, box)]
        for other, piece in pieces:
            if shared := [each for each in fresh if _overlap(each, piece)]:
                _require_alike(hull, box, other)
                fresh = [each for each in fresh if each not in shared]
                fresh += [rest for each in shared for rest in _outside(each, piece)]
        pieces += [(box, each) for each in fresh if _overlap(each, each)]
    return combined([(each.mu, cut(hull, each)) for _, each in pieces])


def require_sound(box: Box) -> None:
    for axis, low, high in zip("xyz", box[0:6:2], box[1:6:2], strict=True):
        if not low <= high:
            raise KeelbookError(f"the box with {box} has {axis}_1 above {axis}_2; exchange them")
    if not 0 <= box.mu <= 1:
        raise KeelbookError(f"the box with {box} has a permeability that is not from 0 to 1")


def _require_alike(hull: Hull, box: Box, other: Box) -> None:
    lows = [max(box[k], other[k]) for k in (0, 2, 4)]
    highs = [min(box[k], other[k]) for k in (1, 3, 5)]
    shared = Box(lows[0], highs[0], lows[1], highs[1], lows[2], highs[2])
    if box.mu != other.mu and capacity(hull, shared)[0] > 0:
        raise KeelbookError(
            f"the box with {box} overlaps the one with {other}, and their permeabilities differ; "
            "divide them so that each space is in one box"
        )


def _within(hull: Hull, box: Box) -> Box:
    """Boxes that differ only outside the hull become equal."""
    spans = np.column_stack([hull.moulded.low - 1, hull.moulded.high + 1])
    bounds = [float(min(max(box[k], spans[k // 2][0]), spans[k // 2][1])) for k in range(6)]
    return Box._make([*bounds, box.mu])


def _overlap(a: Box, b: Box) -> bool:
    return all(min(a[k + 1], b[k + 1]) - max(a[k], b[k]) > _TOUCH for k in (0, 2, 4))


def _outside(box: Box, other: Box) -> Iterator[Box]:
    """What is left of a box that overlaps the other, as up to six boxes."""
    rest = list(box)
    for k in (0, 2, 4):
        if rest[k] < other[k]:
            yield Box._make([*rest[: k + 1], other[k], *rest[k + 2 :]])
            rest[k] = other[k]
        if rest[k + 1] > other[k + 1]:
            yield Box._make([*rest[:k], other[k + 1], *rest[k + 1 :]])
            rest[k + 1] = other[k + 1]
