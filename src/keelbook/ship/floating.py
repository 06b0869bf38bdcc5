"""Where a ship floats when she is held at a heel and is free to sink and to trim."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from keelbook.base.roots import root_between
from keelbook.ship.body import Array, Body, Immersion, combined, immerse, planes
from keelbook.ship.hull import Hull

STEEPEST = 1.0
"""The tangent of the trim angle, 45°, past which a ship is taken to have plunged."""
_SCAN = np.r_[0, np.geomspace(0.002, STEEPEST, 28)]
_ROUGH = 0.05
"""The error of volume that will do for a first guess."""
_SETTLED = 1e-5
"""A last step of this share of the depth is not evaluated: its error is of second order."""


@dataclass(frozen=True)
class Layer:
    """A body that holds a fixed volume under a surface of its own."""

    body: Body
    volume: float
    sign: float = 1.0
    """1 for buoyancy; for a liquid on board, minus its density over the sea's."""


@dataclass(frozen=True)
class Ship:
    hull: Hull
    layers: tuple[Layer, ...]
    """The first is the buoyancy, whose surface is the sea."""
    x_g: float
    z_g: float
    y_g: float = 0.0
    carried: float = 0.0
    """The displacement of the liquid layers that are cargo. Levers count it; G does not."""

    def gravity(self, heel: Array) -> tuple[Array, Array]:
        """η and ζ of the centre of gravity."""
        cos, sin = np.cos(heel), np.sin(heel)
        return self.y_g * cos + self.z_g * sin, self.z_g * cos - self.y_g * sin

    @property
    def volume(self) -> float:
        return sum(layer.sign * layer.volume for layer in self.layers)

    @property
    def fixed_share(self) -> float:
        """Of the displacement, the share whose centre is G."""
        return self.volume / (self.volume + self.carried)


@dataclass(frozen=True)
class Liquid:
    """It keeps its volume, and its surface stays level as the ship heels and trims."""

    room: Body
    volume: float
    density: float
    """Over that of the sea."""


def laden(
    hull: Hull,
    volume: float,
    centre: Sequence[float],
    liquids: Sequence[Liquid] = (),
    lost: Sequence[tuple[float, Body]] = (),
) -> Ship:
    """``volume`` is the displacement of all but the liquids, and ``centre`` its x, y and z.

    ``lost`` is the buoyancy that is open to the sea, each part with its permeability.
    """
    moments, slack = volume * np.array(centre, dtype=float), []
    for each in liquids:
        if each.volume >= each.room.volume * (1 - 1e-6):
            weight = each.density * each.volume
            moments += weight * each.room.wholes[:, 1:].sum(axis=0) / each.room.volume
            volume += weight
        elif each.volume > each.room.volume * 1e-6:
            slack.append(Layer(each.room, each.volume, -each.density))
    carried = -sum(layer.sign * layer.volume for layer in slack)
    body = combined([(1, hull.body), *((-mu, part) for mu, part in lost)]) if lost else hull.body
    x, y, z = (moments / volume).tolist()
    return Ship(hull, (Layer(body, volume + carried), *slack), x, z, y, carried)


@dataclass(frozen=True)
class Attitudes:
    """One entry for each heel; NaN where the ship finds no balance of trim."""

    heel: Array
    levels: Array
    """A row for each layer."""
    slope: Array
    lever: Array
    """GZ, positive when it rights a heel to starboard."""
    stiffness: Array
    """The slope of the curve of GZ, in metres per radian."""

    def waterlines(self, hull: Hull) -> tuple[Array, Array]:
        """As a book states them: the level amidships, and the angle of trim in degrees."""
        return self.levels[0] + self.slope * hull.middle, np.degrees(np.arctan(self.slope))

    def heights(self, points: Array) -> Array:
        """Of points, rows of x, y and z, above the sea: a row for each heel."""
        surfaces = planes(np.radians(self.heel), self.levels[0], self.slope)
        above = surfaces[:, :3] @ points.T + surfaces[:, 3:]
        return np.asarray(above / np.hypot(1, self.slope)[:, None])


def surfaces(hull: Hull, heel: Array, level: Array, psi: Array) -> tuple[Array, Array, Array]:
    """Back from ``Attitudes.waterlines`` to the heel in radians, the level and the slope."""
    slope = np.tan(np.radians(psi))
    return np.radians(heel), level - slope * hull.middle, slope


def sink(
    layer: Layer, heel: Array, slope: Array, within: float = 1e-11, start: Array | None = None
) -> tuple[Array, Immersion]:
    """The levels under which the layer has its volume: Newton's method inside a bracket."""
    zeta = planes(heel, np.zeros_like(heel), slope) @ layer.body.frame
    low, high = zeta.min(axis=1), zeta.max(axis=1)
    level = low + (high - low) * layer.volume / layer.body.volume
    if start is not None:
        level = np.where((low < start) & (start < high), start, level)
    for _ in range(100):
        wet = immerse(layer.body, heel, level, slope)
        lack = layer.volume - wet.volume
        done = (np.abs(lack) <= within * layer.volume) | (high - low < 1e-13)
        if done.all():
            break
        low, high = np.where(lack > 0, level, low), np.where(lack > 0, high, level)
        guess = level + lack / np.maximum(wet.area, 1e-30)
        guess = np.where((low < guess) & (guess < high), guess, (low + high) / 2)
        level = np.where(done, level, guess)
    return level, wet


def trimming_lever(ship: Ship, heel: Array, slope: Array, wets: list[Immersion]) -> Array:
    """How far the buoyancy acts forward of the weight, times sec ψ."""
    pairs = zip(ship.layers, wets, strict=True)
    moment = sum(layer.sign * (wet.m_x + slope * wet.m_zeta) for layer, wet in pairs)
    return np.asarray(moment / ship.volume - ship.x_g - slope * ship.gravity(heel)[1])


def righting_lever(ship: Ship, heel: Array, wets: list[Immersion]) -> Array:
    moment = sum(layer.sign * wet.m_eta for layer, wet in zip(ship.layers, wets, strict=True))
    return np.asarray(moment / ship.volume - ship.gravity(heel)[0])


def unbalance(ship: Ship, heel: Array, level: Array, slope: Array) -> Array:
    """At stated waterlines, rows of the relative excess of volume, the trimming lever and GZ."""
    wets = [immerse(ship.layers[0].body, heel, level, slope)]
    wets += [sink(layer, heel, slope)[1] for layer in ship.layers[1:]]
    excess = (wets[0].volume - ship.layers[0].volume) / ship.volume
    # The moment is taken about G, so that the origin of x does not magnify an error of volume.
    trimming = trimming_lever(ship, heel, slope, wets) - excess * ship.x_g
    return np.array([excess, trimming, righting_lever(ship, heel, wets) * ship.fixed_share])


def settle(ship: Ship, heels: ArrayLike, start: Array | None = None) -> Attitudes:
    """``start`` is a guess: a row of levels for each layer, then a row of slopes."""
    degrees = np.atleast_1d(np.asarray(heels, dtype=float))
    heel = np.radians(degrees)
    if start is None or not np.isfinite(start).all():
        found = _newton(ship, heel, _at_slope(ship, heel, np.zeros_like(heel), _ROUGH)[0])
    else:
        found = _newton(ship, heel, start)
        if (lost := np.isnan(found[-1])).any():
            slope = start[-1, lost].clip(-STEEPEST, STEEPEST)
            found[:, lost] = _newton(ship, heel[lost], _at_slope(ship, heel[lost], slope)[0])
    for index in np.flatnonzero(np.isnan(found[-1])):
        found[:, index] = _search(ship, float(heel[index]))
    return Attitudes(degrees, found[:-3], found[-3], *found[-2:] * ship.fixed_share)


def _at_slope(
    ship: Ship, heel: Array, slope: Array, within: float = 1e-11
) -> tuple[Array, list[Immersion]]:
    sunk = [sink(layer, heel, slope, within) for layer in ship.layers]
    return np.array([*(level for level, _ in sunk), slope]), [wet for _, wet in sunk]


def _newton(ship: Ship, heel: Array, start: Array) -> Array:
    """Rows of levels, slope, lever and stiffness; NaN where no stable trim was reached."""
    hull = ship.hull
    depth = float(hull.solid.high[2] - hull.solid.low[2])
    found = np.full((len(start) + 2, len(heel)), np.nan)
    state, active = start.copy(), np.arange(len(heel))
    for _ in range(12):
        angle = heel[active]
        levels = zip(ship.layers, state[:-1], strict=True)
        wets = [immerse(layer.body, angle, level, state[-1]) for layer, level in levels]
        step, lever, stiffness, sound = _step(ship, angle, state[-1], wets)
        size = np.abs(step[:-1] + hull.middle * step[-1]).max(axis=0)
        size += np.abs(step[-1]) * hull.length / 2
        state += step * (0.5 * depth / np.maximum(size, 0.5 * depth))
        sound &= np.abs(state[-1]) < STEEPEST
        done = sound & (size < _SETTLED * depth)
        found[:, active[done]] = np.vstack([state, lever, stiffness])[:, done]
        state, active = state[:, sound & ~done], active[sound & ~done]
        if not len(active):
            break
    return found


def _step(
    ship: Ship, heel: Array, slope: Array, wets: list[Immersion]
) -> tuple[Array, Array, Array, np.ndarray]:
    """Newton's step, the lever after it, the lever's slope, and whether the trim is stable."""
    volume = ship.volume
    trimming, lever = trimming_lever(ship, heel, slope, wets), righting_lever(ship, heel, wets)
    i_l = i_t = product = np.zeros_like(heel)
    rise = -ship.gravity(heel)[1]
    sound = np.ones(len(heel), dtype=bool)
    sinkages, centres = [], []
    for layer, wet in zip(ship.layers, wets, strict=True):
        sound &= wet.area > 1e-9
        area, share = np.maximum(wet.area, 1e-9), layer.sign / volume
        x_f, eta_f, lack = wet.s_x / area, wet.s_eta / area, layer.volume - wet.volume
        zeta_f = wet.m_zeta / layer.volume
        trimming = trimming + share * lack * (x_f + slope * zeta_f)
        lever = lever + share * lack * eta_f
        i_l = i_l + share * (wet.i_xx - x_f * wet.s_x)
        i_t = i_t + share * (wet.i_eta - eta_f * wet.s_eta)
        product = product + share * (wet.i_x_eta - x_f * wet.s_eta)
        rise = rise + share * wet.m_zeta
        sinkages.append(lack / area)
        centres.append(x_f)
    gm_l = i_l * (1 + slope**2) + rise
    sound &= gm_l > 0
    gm_l = np.where(sound, gm_l, np.inf)
    turn = -trimming / gm_l
    step = np.vstack([np.array(sinkages) - np.array(centres) * turn, turn])
    lever = lever + product * turn
    stiffness = i_t + rise - product * (product * (1 + slope**2) - slope * lever) / gm_l
    return step, lever, stiffness, sound


def _may_dip(before: float, least: float, after: float) -> bool:
    """Whether a hollow among three values is deep enough to reach zero between them."""
    return before > least < after and least < 3 * (max(before, after) - least)


def _search(ship: Ship, heel: float) -> Array:
    """Where Newton's method fails: follow the trimming moment from even keel until it turns."""
    known: dict[float, Array] = {}

    def levers(slopes: Array, within: float = 1e-11) -> Array:
        heels, tried = np.full(len(slopes), heel), sorted(known)
        starts = np.array([known[each] for each in tried]).T
        sunk = [
            sink(
                layer, heels, slopes, within, np.interp(slopes, tried, starts[k]) if known else None
            )
            for k, layer in enumerate(ship.layers)
        ]
        known.update(zip(slopes.tolist(), np.array([level for level, _ in sunk]).T, strict=True))
        return trimming_lever(ship, heels, slopes, [wet for _, wet in sunk])

    def left(slope: float) -> float:
        return float(levers(np.array([slope]))[0]) / at_rest

    def hollow(start: float, end: float) -> tuple[float, float]:
        """Its bottom, or any place in it that is below zero."""
        while True:
            slopes = np.linspace(start, end, 7)
            values = levers(slopes) / at_rest
            at = int(values.argmin())
            if values[at] <= 0 or abs(end - start) < 1e-4:
                return slopes[at], values[at]
            start, end = slopes[max(at - 1, 0)], slopes[min(at + 1, 6)]

    at_rest, slope = float(levers(np.zeros(1))[0]), 0.0
    if abs(at_rest) > 1e-10 * ship.hull.length:
        slopes = -np.sign(at_rest) * _SCAN
        levers(slopes[::7], _ROUGH)
        scan = levers(slopes, 1e-7) / at_rest
        for index in range(1, len(slopes)):
            end, least = slopes[index], scan[index]
            if least > 0 and index + 1 < len(slopes) and _may_dip(*scan[index - 1 : index + 2]):
                # A ship on the point of plunging is balanced only in a hollow between two steps.
                end, least = hollow(*slopes[[index - 1, index + 1]])
            if least <= 0 and left(end) <= 0:
                start = slopes[index - 1] if left(slopes[index - 1]) > 0 else slopes[index - 2]
                slope = root_between(left, start, end, 1e-12)
                break
        else:
            return np.full(len(ship.layers) + 3, np.nan)
    heels, slopes = np.array([heel]), np.array([slope])
    state, wets = _at_slope(ship, heels, slopes)
    stiffness = _step(ship, heels, slopes, wets)[2]
    return np.vstack([state, righting_lever(ship, heels, wets), stiffness])[:, 0]
