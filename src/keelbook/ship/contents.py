"""What a space holds: its soundings, and how a liquid or grain in it shifts."""

from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike

from keelbook.base.errors import KeelbookError
from keelbook.ship.body import Array
from keelbook.ship.floating import Layer, sink
from keelbook.ship.solid import Filled, Solid, filled

_MOST_LEVELS = 2000
_HAIR = 1e-7
"""Metres inside a flat bottom or top, where the surface still has its area."""
_SAME = 1e-4


def levels(space: Solid, step: float) -> Array:
    """Heights above its lowest point, at that step, and then its top."""
    depth = float(space.high[2] - space.low[2])
    if depth > _MOST_LEVELS * step:
        raise KeelbookError(
            f"a space {depth:.4g} m deep would have over {_MOST_LEVELS} soundings; "
            "check its unit, or take a larger step"
        )
    return np.append(np.arange(0, depth - _SAME, step).round(9), depth)


def level_of(space: Solid, volume: float) -> float:
    """The height of that volume above the lowest point, upright."""
    return float(sink(Layer(space.body, volume), np.zeros(1), np.zeros(1))[0][0] - space.low[2])


def sounded(space: Solid, heights: ArrayLike) -> Filled:
    """An empty space has the centre of its first drop. Empty or full, it has no free surface."""
    wanted = space.low[2] + np.asarray(heights, dtype=float)
    empty, full = wanted <= space.low[2], wanted >= space.high[2] - _HAIR
    found = filled(space, np.where(full, space.high[2] + 1, wanted))
    drop = filled(space, space.low[2] + np.geomspace(1e-3, 0.999, 8) * np.ptp(space.vertices[:, 2]))
    lowest = np.r_[drop.centre[np.argmax(drop.volume > 0), :2], space.low[2]]
    slack = ~(empty | full)
    return Filled(
        np.where(empty, 0.0, found.volume),
        np.where((empty | (found.volume == 0))[:, None], lowest, found.centre),
        found.area * slack,
        found.area_centre,
        found.i_t * slack,
        found.i_l * slack,
    )


def greatest_inertia(space: Solid) -> float:
    """Of the free surface, upright, at any level. It is sought on both sides of each knuckle."""
    knuckles = np.unique(space.vertices[:, 2].round(6))
    knuckles = knuckles[np.linspace(0, len(knuckles) - 1, min(len(knuckles), 200)).astype(int)]
    even = np.linspace(space.low[2], space.high[2], 101)[1:-1]
    return float(filled(space, np.r_[even, knuckles - 1e-5, knuckles + 1e-5]).i_t.max())


def shifted(space: Solid, volume: float, heels: ArrayLike, trim: float = 0.0) -> Array:
    """Rows of x, y and z: the centre of that volume of liquid at each heel. Angles in degrees."""
    heel = np.radians(np.atleast_1d(np.asarray(heels, dtype=float)))
    if volume >= space.volume * (1 - 1e-9):
        return np.tile(space.centre, (len(heel), 1))
    slope = np.full(len(heel), np.tan(np.radians(trim)))
    wet = sink(Layer(space.body, volume), heel, slope)[1]
    cos, sin = np.cos(heel), np.sin(heel)
    moments = [wet.m_x, wet.m_eta * cos - wet.m_zeta * sin, wet.m_eta * sin + wet.m_zeta * cos]
    return np.asarray(np.transpose(moments) / volume)


def grain_moment(space: Solid, volume: float, slope: float) -> float:
    """The volume times its shift across, when its surface takes that slope to the worse side."""
    if volume <= 0:
        return 0.0
    level, starboard, port = shifted(space, volume, [0, slope, -slope])[:, 1]
    return float(volume * max(starboard - level, level - port))
