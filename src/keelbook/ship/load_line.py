"""What a freeboard calculation measures on the bare hull. Heights are from the baseline."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from keelbook.base.errors import KeelbookError
from keelbook.ship.body import Array
from keelbook.ship.deck import edges_of
from keelbook.ship.hull import Hull, section_at
from keelbook.ship.solid import filled

_STRIPS = 200


@dataclass(frozen=True)
class Waterline:
    aft: float
    stem: float
    """Its fore end or, where the stem is concave above it, the aftermost point of the stem."""
    volume: float


def deck_at_side(hull: Hull) -> tuple[Array, Array]:
    """The x and the height of the lower deck edge, from aft forward."""
    x, z = hull.deck_edge[:, 0].round(6), hull.deck_edge[:, 2]
    places = np.unique(x)
    line = {at: z[x == at].min() for at in places.tolist()}
    # The deck edge ends where the deck grows narrow, which may be short of a perpendicular.
    for at in hull.x[(hull.x < places[0]) | (hull.x > places[-1])].tolist():
        section = section_at(hull.bare, at)
        if len(section) and (height := edges_of(section)[:, 2].min()) >= z.min() - 1e-6:
            line[at] = height
    along = np.array(sorted(line))
    return along, np.array([line[at] for at in along.tolist()])


def waterline(hull: Hull, d: float) -> Waterline:
    bare = hull.bare
    if not len(pieces := bare.section(2, d)):
        raise KeelbookError(f"the hull has no waterline at {d:.4g} m; measure z from the keel")
    x, z = deck_at_side(hull)
    heights = np.unique(np.r_[d, bare.vertices[:, 2].round(4)])
    heights = heights[(heights >= d) & (heights <= z[x >= x.mean()].min())]
    heights = heights[np.unique(np.linspace(0, len(heights) - 1, _STRIPS).astype(int))]
    stem = min(_fore_end(cut) for at in (d, *heights.tolist()) if len(cut := bare.section(2, at)))
    return Waterline(float(pieces[..., 0].min()), stem, float(filled(bare, [d]).volume[0]))


def _fore_end(pieces: Array) -> float:
    """A fin without breadth, as between a stem and a bulb, is no part of the hull."""
    wide = np.abs(pieces[..., 1]).max(axis=1) > 1e-6
    return float(pieces[wide][..., 0].max())


def waterplane(hull: Hull, d: float, forward_of: float = -np.inf) -> float:
    """The area of the waterplane, or of its part forward of that x."""
    (x_1, y_1), (x_2, y_2) = hull.bare.section(2, d)[..., :2].transpose(1, 2, 0)
    a, b = np.maximum(x_1, forward_of), np.maximum(x_2, forward_of)
    y = y_1 + (y_2 - y_1) * ((a + b) / 2 - x_1) / np.where(x_1 == x_2, 1, x_2 - x_1)
    return abs(float((y * (b - a)).sum()))


def side_area(hull: Hull, d: float, x_1: float, x_2: float, deck: tuple[Array, Array]) -> float:
    """The hull's projection on the centreplane between a waterline and a deck line."""
    width, area = (x_2 - x_1) / _STRIPS, 0.0
    for x in (x_1 + width * (np.arange(_STRIPS) + 0.5)).tolist():
        section = hull.bare.section(0, x)
        section = section[np.abs(section[..., 1]).max(axis=1, initial=0) > 1e-6]
        spans = np.sort(section[..., 2], axis=1).clip(d, max(d, float(np.interp(x, *deck))))
        low, high = spans[np.argsort(spans[:, 0])].T
        covered = np.maximum.accumulate(np.r_[d, high])[:-1]
        area += width * float((high - np.maximum(low, covered)).clip(0).sum())
    return area
