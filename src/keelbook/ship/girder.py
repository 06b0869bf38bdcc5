"""The hull as a beam in still water: masses and buoyancy along her, in tonnes and metres."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from functools import cache, lru_cache

import numpy as np

from keelbook.base.errors import KeelbookError
from keelbook.base.roots import root_between
from keelbook.ship.body import Array
from keelbook.ship.hull import Hull, section_at

_STATIONS = 201
_BLOCK = 200_000
_USUAL_TRIM = 0.4
"""As a share of the depth. A greater one is looked for only if she needs it."""


@dataclass(frozen=True)
class Spread:
    """Masses that each vary linearly between two ends. One whose ends coincide is concentrated."""

    aft: Array
    fore: Array
    mass: Array
    tilt: Array
    """From −1, a triangle on its aft end, through 0, an even load, to 1."""

    def __add__(self, other: Spread) -> Spread:
        pairs = zip(vars(self).values(), vars(other).values(), strict=True)
        return Spread(*(np.r_[ours, theirs] for ours, theirs in pairs))

    def abaft(self, x: Array, just_before: bool = False) -> Array:
        """Rows: the mass per length at each x, the mass abaft it, and that mass's moment about it.

        A step or a concentrated mass at x itself counts only ``just_before`` it.
        """
        blocks = np.array_split(x, len(x) * len(self.mass) // _BLOCK + 1)
        return np.hstack([self._abaft(block[:, None], just_before) for block in blocks])

    def _abaft(self, x: Array, just_before: bool) -> Array:
        length, tilt = self.fore - self.aft, self.tilt
        divisor = np.where(length > 0, length, np.inf)
        begun, ended = (x >= end if just_before else x > end for end in (self.aft, self.fore))
        u = np.where(ended, 1.0, ((x - self.aft) / divisor).clip(0, 1))
        share = u * (1 - tilt + tilt * u)
        lever = (x - self.aft) * share - length * u**2 * ((1 - tilt) / 2 + 2 * tilt * u / 3)
        density = (begun & ~ended) * (1 - tilt + 2 * tilt * u) / divisor
        return np.array([density @ self.mass, share @ self.mass, lever @ self.mass])


def centred(mass: Array, aft: Array, fore: Array, centre: Array) -> Spread:
    """Trapezoids; or triangles, where a centre lies outside the middle third of its extent."""
    start = np.maximum(aft, fore - 3 * (fore - centre))
    end = np.maximum(np.minimum(fore, aft + 3 * (centre - aft)), start)
    tilt = 6 * (centre - (start + end) / 2) / np.where(end > start, end - start, np.inf)
    return Spread(start, end, mass, tilt.clip(-1, 1))


def through(x: Array, density: Array) -> Spread:
    """A mass per length that is straight between these points."""
    total = density[:-1] + density[1:]
    tilt = np.diff(density) / np.where(total > 0, total, np.inf)
    return Spread(x[:-1], x[1:], total * np.diff(x) / 2, tilt)


@dataclass(frozen=True, eq=False)
class Bonjean:
    x: Array
    areas: Callable[[Array], Array]
    """The wet area of each station, from the draught at each."""
    lowest: float
    highest: float
    known: Array | None = None
    """For a table, the greatest draught that it has at each station."""


@lru_cache(maxsize=4)
def bonjean_of(hull: Hull) -> Bonjean:
    low, high = hull.solid.low, hull.solid.high
    x = np.union1d(hull.x, np.linspace(low[0], high[0], _STATIONS))
    sections = [section_at(hull.solid, float(at))[..., 1:].reshape(-1, 2, 2) for at in x]
    counts = np.array([len(section) for section in sections])
    station = np.arange(len(x)).repeat(counts)
    (y_1, z_1), (y_2, z_2) = np.concatenate(sections).transpose(1, 2, 0).copy()
    slope = (y_2 - y_1) / np.where(z_1 == z_2, np.inf, z_2 - z_1)

    def areas(draughts: Array) -> Array:
        level = draughts.repeat(counts)
        start, end = np.minimum(z_1, level), np.minimum(z_2, level)
        strips = (y_1 + slope * ((start + end) / 2 - z_1)) * (end - start)
        return np.bincount(station, strips, len(x)).clip(0)

    return Bonjean(x, areas, float(low[2]), float(high[2]))


def bonjean_from(x: Array, draught: Array, area: Array) -> Bonjean:
    """The rows may come in any order. A curve that starts above the baseline is led down to it."""
    stations, curves = np.unique(x), []
    if len(stations) < 2:
        raise KeelbookError("the table bonjean needs at least two stations")
    for at in stations:
        rows = np.flatnonzero(x == at)[np.argsort(draught[x == at])]
        d, a = draught[rows], area[rows]
        if (np.diff(d) == 0).any():
            raise KeelbookError(f"the table bonjean has a draught twice at x = {at:g} m")
        if (np.diff(a) < -0.01 * area.max()).any():
            raise KeelbookError(
                f"in the table bonjean the area falls as the draught rises at x = {at:g} m"
            )
        curves.append((np.r_[0, d], np.r_[0, a]) if d[0] > 0 else (d, a))

    def areas(draughts: Array) -> Array:
        pairs = zip(draughts, curves, strict=True)
        return np.array([np.interp(d, at, a, left=0) for d, (at, a) in pairs])

    known = np.array([d[-1] if a[-1] > 0 else np.inf for d, a in curves])
    return Bonjean(stations, areas, min(float(draught.min()), 0), float(draught.max()), known)


def balanced(hull: Bonjean, weight: Spread, density: float) -> tuple[Array, Spread]:
    """The draught at each station, and the buoyancy, at which the beam is free at both ends."""
    along = (hull.x - hull.x[0]) / np.ptp(hull.x) - 0.5
    end = np.array([max(hull.x[-1], weight.fore.max()) + 1])
    _, mass, moment = weight.abaft(end)[:, 0]

    def buoyancy(draughts: Array) -> Spread:
        return through(hull.x, density * hull.areas(draughts))

    if not 0 < mass < (most := buoyancy(np.full(len(along), hull.highest)).mass.sum()):
        raise KeelbookError(
            f"the ship does not float: her loads come to {mass:.6g} t, and at the greatest draught "
            f"she displaces {most:.6g} t. Check the masses, and the units of the hull"
        )

    @cache
    def sunk(trim: float) -> Array:
        def excess(d: float) -> float:
            return float(buoyancy(d + trim * along).mass.sum() - mass)

        middle = root_between(excess, hull.lowest - abs(trim), hull.highest + abs(trim))
        return np.asarray(middle + trim * along)

    def unbalanced(trim: float) -> float:
        return float(buoyancy(sunk(trim)).abaft(end)[2, 0] - moment)

    reach = _USUAL_TRIM * (hull.highest - hull.lowest)
    if unbalanced(-reach) * unbalanced(reach) > 0:
        reach = 2 * (hull.highest - hull.lowest)
    if unbalanced(-reach) * unbalanced(reach) > 0:
        raise KeelbookError(
            f"no trim balances a centre of gravity at x = {end[0] - moment / mass:.2f} m in a hull "
            f"from {hull.x[0]:.6g} to {hull.x[-1]:.6g} m; measure the loads from the hull's origin"
        )
    draughts = sunk(root_between(unbalanced, -reach, reach))
    if hull.known is not None and (over := draughts - hull.known).max() > 1e-6:
        at = over.argmax()
        raise KeelbookError(
            f"the waterline is above the table bonjean, which ends at d = {hull.known[at]:g} m for "
            f"x = {hull.x[at]:g} m; add greater draughts"
        )
    return draughts, buoyancy(draughts)
