"""Along a curve of levers: the heel of equilibrium, the positive range and the largest lever."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal, NamedTuple

import numpy as np

from keelbook.ship.body import Array
from keelbook.ship.curve import Curve
from keelbook.ship.floating import Attitudes

Ending = Literal["lever", "opening", "limit", "plunge"]

_GRID = np.r_[0:30:2.5, 30:181:5]
"""The heels of the search, closer where a damaged ship's curve has its knuckles."""
_AT_ONCE = 8
_NOISE = 1e-9
_ASIDE = 1e-3
"""Degrees past an equilibrium at which the lever is clear of the noise."""


@dataclass(frozen=True)
class Positive:
    theta_v: float
    ends: Ending
    theta_max: float
    gz_max: float
    heels: Array
    """From the equilibrium to the end, with every turning point of the lever."""


def _stretches(curve: Curve, start: float, stop: float) -> Iterator[tuple[float, float]]:
    """Successive spans of heel in each of which the lever only rises or only falls.

    The curve's own slope reveals a hump or a hollow that lies between two steps.
    """
    grid = np.unique(np.r_[-_GRID[-start > _GRID], _GRID].clip(max=stop) + 0.0)
    low = start
    for first in range(0, len(grid), _AT_ONCE):
        block = grid[first : first + _AT_ONCE]
        if block[-1] <= start:
            continue
        curve.at(block)
        highs = block[block > start].tolist()
        slopes = curve.at([low, *highs]).stiffness.tolist()
        for high, before, after in zip(highs, slopes, slopes[1:], strict=False):
            if before * after < 0:
                turn = curve.crossing(lambda found: found.stiffness, low, high, 1e-2)
                yield low, turn
                low = turn
            yield low, high
            low = high


def equilibrium(curve: Curve) -> float | Literal["plunges", "capsizes"]:
    """The first heel past which the lever rights the ship."""
    upright = curve.at(0)
    if np.isnan(upright.lever[0]):
        return "plunges"
    balanced = abs(upright.lever[0]) <= _NOISE
    curve.at(_GRID[:_AT_ONCE])
    if balanced and upright.stiffness[0] > 0 and curve.lever(curve.at(_ASIDE))[0] > 0:
        return 0.0
    for low, high in _stretches(curve, 0.0, 90.0):
        lever = curve.lever(curve.at(high))[0]
        if np.isnan(lever):
            return "plunges"
        if lever > _NOISE:
            heel = curve.crossing(curve.lever, max(low, _ASIDE) if balanced else low, high)
            return 0.0 if balanced and heel <= _ASIDE else heel
    return "capsizes"


def next_equilibrium(curve: Curve, start: float) -> float | None:
    """The first heel at which a lever that has vanished at ``start`` rights the ship again."""
    for low, high in _stretches(curve, start + _ASIDE, 90.0):
        if curve.lever(curve.at(high))[0] > _NOISE:
            return curve.crossing(curve.lever, low, high)
    return None


def positive_range(curve: Curve, theta_e: float, openings: Array, limit: float) -> Positive:
    """It ends where the lever vanishes or one of the openings, rows of x, y and z, dips."""

    def height(found: Attitudes) -> Array:
        return np.asarray(found.heights(openings).min(axis=1, initial=np.inf))

    heels = [theta_e]
    ends: Ending = "opening"
    if height(curve.at(theta_e))[0] > 0:
        ends = "limit"
        for low, high in _stretches(curve, theta_e, max(limit, theta_e)):
            found = curve.at(high)
            if plunged := np.isnan(found.lever[0]):
                high, ends = _last_afloat(curve, low, high), "plunge"
                found = curve.at(high)
            if curve.lever(found)[0] < -_NOISE:
                high, ends = curve.crossing(curve.lever, low, high), "lever"
                found = curve.at(high)
            if len(openings) and height(found)[0] <= 0:
                high, ends = curve.crossing(height, low, high), "opening"
            if plunged and np.prod(curve.at([low, high]).stiffness) < 0:
                # A stretch that ends in a plunge has no slope there to reveal its hump.
                heels.append(curve.crossing(lambda each: each.stiffness, low, high, 1e-2))
            heels.append(high)
            if ends != "limit":
                break
    levers = curve.lever(curve.at(heels))
    levers[0] = 0.0
    peak = int(levers.argmax())
    return Positive(heels[-1], ends, heels[peak], float(levers[peak]), np.array(heels))


def _last_afloat(curve: Curve, low: float, high: float) -> float:
    while high - low > 5e-4:
        middle = (low + high) / 2
        low, high = (low, middle) if np.isnan(curve.at(middle).lever[0]) else (middle, high)
    return low


class Stated(NamedTuple):
    theta_e: float
    theta_max: float
    gz_max: float
    theta_v: float


def range_errors(
    curve: Curve, stated: Stated, openings: Array, limit: float
) -> tuple[float, float]:
    """The errors, in metres, of the largest lever and of the end of the range.

    The ship is floated at the stated heels and at a few between them; nothing is searched for.
    """
    if not stated.theta_e <= stated.theta_max <= stated.theta_v:
        return 1.0, 1.0
    errors = _sampled(curve, stated, openings, limit)
    if all(error < 1e-5 for error in errors):
        return errors
    # At an extreme trim one heel may have two waterlines; heeling from upright tells which is hers.
    curve = Curve(curve.ship, curve.side)
    for heel in np.linspace(0, stated.theta_v, 40):
        curve.at(heel)
    return _sampled(curve, stated, openings, limit)


def _sampled(curve: Curve, stated: Stated, openings: Array, limit: float) -> tuple[float, float]:
    theta_e, theta_max, gz_max, theta_v = stated
    inside = np.r_[theta_max + np.array([0, -0.5, 0.5]), np.linspace(theta_e, theta_v, 6)]
    found = curve.at([*inside.clip(theta_e, theta_v), theta_v + _ASIDE])
    lever, height = curve.lever(found), found.heights(openings).min(axis=1, initial=np.inf)
    peak = float(max(abs(lever[0] - gz_max), lever[:-1].max() - gz_max))
    if theta_v == theta_e:
        # No range is right only for a ship that has an opening under water, or no stability.
        rising = found.stiffness[-1] if theta_v < limit else 0.0
        return peak, float(max(0.0, min(height[-2], rising)))
    margin = np.minimum(lever, height)
    at_end = 0.0 if theta_v >= limit or np.isnan(lever[-1]) else abs(margin[-2])
    return peak, float(max(at_end, -margin[:-1].min()))
