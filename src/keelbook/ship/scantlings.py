"""Longitudinal members of a half section as rectangles. Points are y + iz, in metres."""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray

from keelbook.base.errors import KeelbookError
from keelbook.ship.body import Array

_CHORDS = 90


@dataclass(frozen=True)
class Strips:
    """Rectangles by the ends of their middle lines."""

    start: NDArray[np.complex128]
    end: NDArray[np.complex128]
    areas: Array
    thickness: Array

    @property
    def area(self) -> float:
        return float(self.areas.sum())

    @property
    def height(self) -> float:
        """Of the centroid."""
        return float(np.average((self.start + self.end).imag / 2, weights=self.areas))

    @property
    def inertia(self) -> float:
        """About the horizontal axis through the centroid."""
        run = self.end - self.start
        own = (run.imag**2 + (self.thickness * np.cos(np.angle(run))) ** 2) / 12
        return float(self.areas @ (own + ((self.start + self.end).imag / 2 - self.height) ** 2))

    @property
    def points(self) -> NDArray[np.complex128]:
        return np.concatenate([self.start, self.end])

    def moment_above(self, level: float, axis: float) -> float:
        """The first moment, about the height ``axis``, of what lies above a level."""
        low, high = np.sort([self.start.imag, self.end.imag], axis=0)
        cut = np.clip(level, low, high)
        rise = np.where(high > low, high - low, 1)
        share = np.where(high > low, (high - cut) / rise, low > level)
        return float(self.areas @ (share * ((high + cut) / 2 - axis)))


def strips(start: ArrayLike, end: ArrayLike, areas: ArrayLike, thickness: ArrayLike = 0) -> Strips:
    a, b, area, t = (each.ravel() for each in np.broadcast_arrays(start, end, areas, thickness))
    return Strips(a.astype(complex), b.astype(complex), area.astype(float), t.astype(float))


def flat(a: complex, b: complex, t: float) -> Strips:
    """One that lies in the centreplane belongs half to each side."""
    return strips(a, b, abs(b - a) * t * (0.5 if a.real == b.real == 0 else 1), t)


def rolled(a: complex, b: complex, radius: float, t: float) -> Strips:
    """An arc that bulges outboard: downwards as a bilge does, or upwards as a round gunwale."""
    a, b = sorted((a, b), key=lambda point: (point.imag, point.real))
    if (sine := abs(b - a) / (2 * radius)) > 1:
        raise KeelbookError("its radius r is less than half the distance between its ends")
    centre = (a + b) / 2 + 1j * (b - a) / 2 * math.sqrt(1 - sine**2) / sine
    angle = 2 * math.asin(sine)
    points = centre + (a - centre) * np.exp(1j * np.linspace(0, angle, _CHORDS + 1))
    return strips(points[:-1], points[1:], radius * angle * t / _CHORDS, t)


@dataclass(frozen=True)
class Profile:
    height: float
    """Over all."""
    web: float
    flange_width: float = 0.0
    flange: float = 0.0
    centred: bool = True
    """A tee; else the flange lies to one side, and its width takes in the web."""


def profile_row(
    profile: Profile, foot: complex, step: complex, count: int, towards: complex
) -> Strips:
    """Like profiles that stand on a plate, their webs in the direction ``towards``.

    A flange to one side points along the row; on a lone profile, downwards or outboard.
    """
    along = step / abs(step) if step else (1 if towards.imag else -1j)
    clear = profile.height - profile.flange
    middle = towards * (profile.height - profile.flange / 2)
    edge = middle - along * (profile.flange_width if profile.centred else profile.web) / 2
    feet = (foot + step * np.arange(count))[:, None]
    areas = np.array([clear * profile.web, profile.flange_width * profile.flange])
    upright = (abs(feet.real) < 1e-9) & (towards.real == 0)
    return strips(
        feet + np.array([0, edge]),
        feet + np.array([towards * clear, edge + along * profile.flange_width]),
        areas * np.where(upright, 0.5, 1),
        [profile.web, profile.flange],
    )
