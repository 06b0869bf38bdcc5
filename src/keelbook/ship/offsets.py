"""A table of offsets, one half-breadth at each height of a station, as a solid.

The surface is straight between offsets. Neighbouring stations are joined along waterlines where
both reach, and keel to keel and deck edge to deck edge beyond. A deck closes each section: flat, or
through the points that run inboard from the deck edge.
"""

from __future__ import annotations

import itertools
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from keelbook.base.errors import KeelbookError
from keelbook.expressions.digits import as_typed
from keelbook.ship.body import Array
from keelbook.ship.deck import FLATTEST
from keelbook.ship.loft import lofted
from keelbook.ship.solid import Solid, with_mirror


@dataclass(frozen=True, eq=False)
class Offsets:
    x: Array
    frames: tuple[Array, ...]
    """For each station, rows of half-breadth and height from the keel up."""


def offsets_of(x: ArrayLike, z: ArrayLike, y: ArrayLike) -> Offsets:
    """The rows may come in any order."""
    # Rounding makes one station of abscissae that differ by the noise of a change of unit.
    x, z, y = np.array([x, z, y], dtype=float).round(9)
    if (y < 0).any():
        row = int(np.argmax(y < 0))
        raise KeelbookError(
            f"the half-breadth at x = {as_typed(x[row])} m, z = {as_typed(z[row])} m is negative; "
            "give the offsets of one side only, as distances from the centreline"
        )
    stations = np.unique(x)
    if len(stations) < 2:
        raise KeelbookError("the offsets need two or more stations, each with its own x")
    points = [np.column_stack([y, z])[x == station] for station in stations]
    frames = tuple(_frame(each) for each in points)
    for station, frame in zip(stations[1:-1], frames[1:-1], strict=True):
        if frame[0, 1] == frame[-1, 1]:
            raise KeelbookError(
                f"the station at x = {as_typed(station)} m has offsets at one height only, which "
                "would pinch the hull there; give it from keel to deck edge, or mend its x"
            )
    for station, each, frame in zip(stations, points, frames, strict=True):
        if (height := _ambiguity(each, frame, float(y.max()))) is not None:
            raise KeelbookError(
                f"the offsets at x = {as_typed(station)} m do not describe one half-breadth at "
                f"each height: near z = {as_typed(height)} m they suggest a tunnel, twin hulls "
                "or a point inside the outline. Give the table sections in their place, with the "
                "columns x, y and z and each station's points in order round its outline"
            )
    return Offsets(stations, frames)


def _frame(points: Array) -> Array:
    """In rising order. A ledge, two points at one height, is walked the shorter way round."""
    heights = np.unique(points[:, 1])
    spans = [(ys.min(), ys.max()) for ys in (points[points[:, 1] == z, 0] for z in heights)]
    rows: list[tuple[float, float]] = []
    for index, (z, (inner, outer)) in enumerate(zip(heights, spans, strict=True)):
        if inner == outer or index in (0, len(heights) - 1):
            rows.append((outer, z))
            continue
        below, above = rows[-1][0], float(np.mean(spans[index + 1]))
        if index == len(heights) - 2:
            above = spans[-1][1]
        rows += [(inner, z), (outer, z)] if below <= above else [(outer, z), (inner, z)]
    return np.array(rows)


def _ambiguity(points: Array, frame: Array, half: float) -> float | None:
    """The height at which the points of an outline, taken in rising order, make no section.

    They then leave a deep notch, or zigzag between an inner and an outer side. The waist over a
    bulb is one shallow notch.
    """
    y, z = frame.T
    notch = np.minimum(np.maximum.accumulate(y), np.maximum.accumulate(y[::-1])[::-1]) - y
    spike = np.r_[0, np.minimum(y[:-2], y[2:]) - y[1:-1], 0][: len(y)]
    deep = ((notch > half / 2) & (y < half / 50)) | (spike > half / 2)
    if deep.any():
        return float(z[deep][0])
    if np.count_nonzero(teeth := spike > half / 10) > 1:
        return float(z[teeth][0])
    sides = [np.unique(points[points[:, 1] == height, 0]) for height in np.unique(z)]
    if len(sides) > 1 and all(len(each) > 1 and each[0] > 0 for each in (sides[-1], *sides[1:])):
        return float(z[-1]) if len(sides) > 2 or sides[0][0] > 0 else None
    return None


def solid_from(offsets: Offsets) -> Solid:
    halves = [side_and_deck(frame) for frame in offsets.frames]
    rings = [np.vstack([(0, side[0, 1]), side, deck[1:]]) for side, deck in halves]
    rulings = []
    for aft, fore in itertools.pairwise(halves):
        heights = np.union1d(aft[0][:, 1], fore[0][:, 1])
        shares = np.union1d(_across(aft[1]), _across(fore[1]))
        rulings.append(np.column_stack([_places(*each, heights, shares) for each in (aft, fore)]))
    solid = with_mirror(lofted(offsets.x.tolist(), rings, rulings))
    if not solid.volume > 0:
        raise KeelbookError(
            "the offsets enclose no volume; a station needs half-breadths at two or more heights"
        )
    return solid


def side_and_deck(frame: Array) -> tuple[Array, Array]:
    """From the keel to the deck edge, and from there to the centreline."""
    edge = len(frame) - 1
    while edge > 1 and frame[-1, 0] == 0:
        inboard, rise = (frame[edge] - frame[edge - 1]) * [-1, 1]
        if not rise < FLATTEST * inboard:
            break
        edge -= 1
    deck = frame[edge:] if edge < len(frame) - 1 else np.array([frame[-1], (0, frame[-1, 1])])
    side = frame[: edge + 1]
    one, other = np.diff(side, axis=0)[:-1], np.diff(side, axis=0)[1:]
    corner = np.ones(len(side), dtype=bool)
    corner[1:-1] = np.abs(one[:, 0] * other[:, 1] - one[:, 1] * other[:, 0]) > 1e-12
    return side[corner], deck


def _across(deck: Array) -> Array:
    """The share of the way from the deck edge to the centreline."""
    return np.asarray(1 - deck[:, 0] / deck[0, 0]) if deck[0, 0] else np.array([0.0, 1.0])


def _places(side: Array, deck: Array, heights: Array, shares: Array) -> Array:
    """Round the outline. Each height has two, which differ only on a ledge."""
    z = side[:, 1]
    heights = heights.clip(z[0], z[-1])
    above = np.interp(heights, z, np.arange(len(z)))
    first = np.searchsorted(z, heights)
    below = np.where(z[first] == heights, first, above)
    on_deck = len(side) + np.interp(shares, _across(deck), np.arange(len(deck)))
    on_side = 1 + np.column_stack([below, above]).ravel()
    return np.hstack([0, on_side, on_deck, len(side) + len(deck)])
