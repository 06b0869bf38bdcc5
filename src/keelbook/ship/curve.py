"""A ship's righting levers towards one side, worked out only as far as they are needed."""

from __future__ import annotations

import math
from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike

from keelbook.base.roots import root_between
from keelbook.ship.body import Array
from keelbook.ship.floating import Attitudes, Ship, settle

Measure = Callable[[Attitudes], Array]
_AT_ONCE = 7
_STEEP = 0.1
"""Metres a degree: a mean slope above this is not trusted to hold at the crossing."""


class Curve:
    """Remembers each attitude that it finds, to start the next from. Heels are towards ``side``."""

    def __init__(self, ship: Ship, side: int = 1) -> None:
        self.ship, self.side = ship, side
        self._known: dict[float, Array] = {}
        """Levels, slope, the lever towards ``side``, and stiffness."""

    def mirrored(self) -> Curve:
        """The other side of a symmetric ship, which need not be floated again."""
        other = Curve(self.ship, -self.side)
        other._known = self._known
        return other

    def reversed(self) -> Curve:
        """The same ship, heeled the other way."""
        other = Curve(self.ship, -self.side)
        for heel, row in self._known.items():
            other._known[0.0 - heel] = np.r_[row[:-2], -row[-2], row[-1]]
        return other

    def at(self, heels: ArrayLike) -> Attitudes:
        wanted = np.asarray(heels, dtype=float).ravel().tolist()
        if new := [heel for heel in wanted if heel not in self._known]:
            found = settle(self.ship, self.side * np.array(new), self._guess(np.array(new)))
            rows = np.vstack([found.levels, found.slope, self.lever(found), found.stiffness])
            self._known.update(zip(new, rows.T, strict=True))
        rows = np.array([self._known[heel] for heel in wanted]).T
        heel, lever = self.side * np.array(wanted), self.side * rows[-2]
        return Attitudes(heel, rows[:-3], rows[-3], lever, rows[-1])

    def lever(self, found: Attitudes) -> Array:
        """GZ, positive when it rights the ship."""
        return self.side * found.lever

    def crossing(self, measure: Measure, low: float, high: float, within: float = 1e-5) -> float:
        """The heel between the two at which a measure passes zero; a plunge counts as below it."""

        def value(heel: float) -> float:
            found = float(measure(self.at(heel))[0])
            return -1.0 if np.isnan(found) else found

        before, after = value(low), value(high)
        if before * after > 0:
            return low if abs(before) < abs(after) else high
        # Calling a small enough value zero spares the steps that would only confirm it.
        small = within * min(abs(after - before) / max(high - low, within), _STEEP)

        def rounded(heel: float) -> float:
            found = before if heel == low else after if heel == high else value(heel)
            return found if abs(found) > small or heel == low else 0.0

        return root_between(rounded, low, high, min(within, 1e-4))

    def immersion(self, points: Array, heels: Array) -> float:
        """The first heel at which one of the points dips, or NaN if none does among ``heels``."""

        def least(found: Attitudes) -> Array:
            return np.asarray(found.heights(points).min(axis=1, initial=np.inf))

        for start in range(0, len(heels), _AT_ONCE):
            dipped = least(self.at(heels[start : start + _AT_ONCE])) <= 0
            if dipped.any():
                first = start + int(dipped.argmax())
                return (
                    self.crossing(least, *heels[first - 1 : first + 1])
                    if first
                    else float(heels[0])
                )
        return np.nan

    def _guess(self, heels: Array) -> Array | None:
        """Between known heels a straight line; beyond them, the last two carried on."""
        known = sorted(heel for heel, row in self._known.items() if not math.isnan(row[-1]))
        if known == [0] and len(self.ship.layers) == 1 and heels.max() <= 20:
            return np.outer(self._known[0][:-2], np.cos(np.radians(heels)))
        if len(known) < 2:
            return None
        at = np.array(known)
        states = np.array([self._known[heel][:-2] for heel in known]).T
        after = np.searchsorted(at, heels).clip(1, len(at) - 1)
        share = (heels - at[after - 1]) / (at[after] - at[after - 1])
        if np.abs(share).max() > 20:
            return None
        return np.asarray(states[:, after - 1] + share * (states[:, after] - states[:, after - 1]))
