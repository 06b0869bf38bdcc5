"""A tank by its soundings, and what the liquid in it does at any filling."""

from __future__ import annotations

from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from keelbook.ship import contents
from keelbook.ship.body import Array
from keelbook.ship.solid import Solid

_STEP = 0.05
"""Metres between the soundings of a modelled tank."""
_FILLINGS_TRIED = 11


@dataclass(frozen=True, eq=False)
class Tank:
    """Rows rise from the empty tank to the full one. Volumes and inertias are net."""

    heights: Array
    volumes: Array
    centres: Array
    inertias: Array
    solid: Solid | None = None

    @property
    def capacity(self) -> float:
        return float(self.volumes[-1])

    def volume_at(self, height: float) -> float:
        return float(np.interp(height, self.heights, self.volumes))

    def height_at(self, volume: float) -> float:
        return float(np.interp(volume, self.volumes, self.heights))

    def centre_at(self, volume: float) -> list[float]:
        return [float(np.interp(volume, self.volumes, axis)) for axis in self.centres.T]

    def inertia_at(self, volume: float) -> float:
        return float(np.interp(volume, self.volumes, self.inertias))

    def greatest_inertia(self, least: float, most: float) -> float:
        """Between two volumes."""
        between = self.inertias[(self.volumes >= least) & (self.volumes <= most)]
        return float(max(self.inertia_at(least), self.inertia_at(most), *between))

    def heeled_inertia(self, volume: float, heel: float) -> float:
        """Of the surface at a heel to the worse side: the volume times the radius of its path."""
        centres = self._shifted(volume, np.array([heel, -heel]).repeat(2) + [-0.05, 0.05] * 2)
        paths = np.linalg.norm(centres[1::2, 1:] - centres[::2, 1:], axis=1)
        return float(volume * paths.max() / np.radians(0.1))

    def shift_moments(self, volume: float, heels: Array) -> Array:
        """The volume times the level shift of its centre: a row for each side."""
        if not 0 < volume < self.capacity:
            return np.zeros((2, len(heels)))
        centres = self._shifted(volume, np.r_[0, heels, -heels])
        moved, angles = centres[1:] - centres[0], np.radians(np.r_[heels, -heels])
        levers = np.abs(moved[:, 1] * np.cos(angles) + moved[:, 2] * np.sin(angles))
        return np.asarray(volume * levers.reshape(2, -1))

    def greatest_shift_moments(self, least: float, most: float, heels: Array) -> Array:
        volumes = np.linspace(least, most, _FILLINGS_TRIED)
        return np.asarray(np.max([self.shift_moments(each, heels) for each in volumes], axis=0))

    def _shifted(self, volume: float, heels: Array) -> Array:
        assert self.solid is not None
        return contents.shifted(self.solid, volume / self.capacity * self.solid.volume, heels)


def tabulated(
    heights: Array, volumes: Array, centres: Array, inertias: Array, solid: Solid | None = None
) -> Tank:
    """From a table that prints no surface for the empty and the full tank, and perhaps no centre.

    Such zeros are no limits to interpolate towards: the surface is there until the tank is full.
    """
    wet = volumes > 0
    bottom = heights[~wet].max(initial=min(0.0, heights[0]))
    first = centres[wet][0].copy()
    if not wet.all() and centres[~wet][-1].any():
        first = centres[~wet][-1]
    else:
        first[2] -= (heights[wet][0] - bottom) / 2
    inertias = np.r_[inertias[wet][0], inertias[wet]]
    if inertias[-1] == 0:
        inertias[-1] = inertias[-2]
    return Tank(
        np.r_[bottom, heights[wet]],
        np.r_[0, volumes[wet]],
        np.vstack([first, centres[wet]]),
        inertias,
        solid,
    )


@lru_cache(maxsize=256)
def modelled(solid: Solid, share: float) -> Tank:
    """``share`` of its volume is left by the structure."""
    knuckles = np.unique((solid.vertices[:, 2] - solid.low[2]).round(6))[1:-1]
    knuckles = knuckles[:: 1 + len(knuckles) // 50]
    even = contents.levels(solid, _STEP)
    # A tank that widens upwards has its greatest surface just under its top.
    beside = np.r_[knuckles - 1e-5, knuckles + 1e-5, even[-1] - 1e-5]
    heights = np.unique(np.r_[even, beside].clip(0, even[-1]))
    found = contents.sounded(solid, heights)
    return tabulated(heights, share * found.volume, found.centre, share * found.i_t, solid)
