"""A ship with an open hopper, which the cargo leaves and the sea enters as she heels."""

from __future__ import annotations

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from keelbook.base.roots import root_between
from keelbook.ship.body import Array, Body, immerse, planes
from keelbook.ship.carving import clipped
from keelbook.ship.contents import level_of
from keelbook.ship.floating import STEEPEST, Layer, sink
from keelbook.ship.hull import Hull
from keelbook.ship.solid import Solid


@dataclass(frozen=True)
class Balance:
    """At one heel and waterline. Masses are in tonnes, and moments in tonne-metres."""

    heel: float
    """In degrees, to starboard."""
    level: float
    slope: float
    buoyancy: float
    spoil: float
    water: float
    """The sea water in the hopper."""
    excess: float
    """Of the buoyancy over all the weights."""
    trimming: float
    righting: float
    vertical: float
    """The moment of all the weights about the keel point, along the vertical."""

    def heights(self, points: Array) -> Array:
        return _above(points, self.heel, self.level, self.slope)


def _above(points: Array, heel: float, level: float, slope: float) -> Array:
    plane = planes(np.radians([heel]), np.array([level]), np.array([slope]))[0]
    return np.asarray(points @ plane[:3] + plane[3])


@dataclass(frozen=True)
class HopperShip:
    """The hull is closed over the hopper. Without spoil, the hopper is open to the sea."""

    hull: Hull
    hopper: Solid
    edge: Array
    """The points over which the hopper overflows."""
    rho: float
    mass: float
    """Of all but what is in the hopper."""
    centre: tuple[float, float, float]
    volume: float
    density: float
    flows: bool

    @property
    def symmetric(self) -> bool:
        return self.hull.symmetric and self.hopper.symmetric and not self.centre[1]

    @cached_property
    def _layers(self) -> tuple[Solid, Solid]:
        """A solid cargo, and the room over it."""
        top = float(self.hopper.low[2]) + level_of(self.hopper, self.volume)
        return clipped(self.hopper, (0, 0, 1), top), clipped(self.hopper, (0, 0, -1), -top)

    def at(self, heel: float, level: float, slope: float) -> Balance:
        angle, slopes = np.radians([heel]), np.array([slope])

        def under(body: Body, surface: float) -> Array:
            wet = immerse(body, angle, np.array([surface]), slopes)
            return np.concatenate([wet.volume, wet.m_x, wet.m_eta, wet.m_zeta])

        def point(x: float, y: float, z: float) -> Array:
            cos, sin = math.cos(angle[0]), math.sin(angle[0])
            return np.array([1, x, y * cos + z * sin, z * cos - y * sin])

        room, brim = self.hopper.body, float(_above(self.edge, heel, 0, slope).min())
        if not self.volume:
            spoil, water = np.zeros(4), under(room, level)
        elif self.flows:
            spoil = under(room, brim)
            if spoil[0] > self.volume:
                spoil = under(room, float(sink(Layer(room, self.volume), angle, slopes)[0][0]))
            water = under(room, max(brim, level)) - spoil
        else:
            cargo, void = self._layers
            spoil = self.volume * point(*cargo.centre)
            water = under(void.body, max(brim, level)) if void.volume > 0 else np.zeros(4)
        spoil, water = self.density * spoil, self.rho * water
        weight = self.mass * point(*self.centre) + spoil + water
        buoyancy = self.rho * under(self.hull.body, level)
        excess, along, across, up = buoyancy - weight
        trimming = along + slope * up - excess * self.hull.middle
        masses = buoyancy[0], spoil[0], water[0], excess
        return Balance(heel, level, slope, *masses, trimming, across, weight[3])

    def settled(self, heel: float, near: Balance | None = None) -> Balance | None:
        """None if she sinks or plunges."""
        from scipy.optimize import root

        hull, scale = self.hull, self.mass + self.volume * self.density
        angle = np.radians([heel])
        volume = min(near.buoyancy if near else scale, 0.999 * self.rho * hull.volume) / self.rho
        slope = near.slope if near else 0.0
        level = float(sink(Layer(hull.body, volume), angle, np.array([slope]), 1e-4)[0][0])

        def tried(change: Array) -> Balance:
            """The unknowns are near 1, so that the relative tolerance holds at a zero trim."""
            turn = (change[1] - 1) * hull.depth / hull.length
            sinkage = (change[0] - 1) * hull.depth - turn * hull.middle
            return self.at(heel, level + sinkage, slope + turn)

        def errors(change: Array) -> list[float]:
            found = tried(change)
            return [found.excess / scale, found.trimming / (scale * hull.length)]

        solution = root(errors, np.ones(2), tol=1e-11, options={"factor": 0.1})
        found = tried(solution.x)
        return found if np.abs(solution.fun).max() < 1e-8 and abs(found.slope) < STEEPEST else None

    def immersion(self, curve: list[Balance], points: Array) -> float:
        """The heel at which one of the points dips, or else the last of the curve."""
        wet = next((n for n, each in enumerate(curve) if (each.heights(points) <= 0).any()), None)
        if not wet:
            return curve[-1 if wet is None else 0].heel
        dry = curve[wet - 1]

        def least(heel: float) -> float:
            found = self.settled(heel, dry)
            return float(found.heights(points).min()) if found else -1.0

        if least(curve[wet].heel) >= 0:
            return curve[wet].heel
        return root_between(least, dry.heel, curve[wet].heel, 1e-9)
