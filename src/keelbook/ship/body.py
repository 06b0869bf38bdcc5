"""A solid as weighted cross-sections, and the part of it that lies under a water surface.

A ship heels by θ about her own x axis and then trims. In a section, η = y·cos θ + z·sin θ runs
along the water and ζ = z·cos θ − y·sin θ up from it, and the surface is ζ = level + slope·x.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]

_BLOCK = 60_000
"""Vertices times surfaces at a time: it stays in the cache, and BLAS starts no threads."""


@dataclass(frozen=True, eq=False)
class Body:
    """Closed anticlockwise polygons, end to end; each repeats its first vertex as its last."""

    points: Array
    """Rows x, y, z and 1."""
    weights: Array
    """For each vertex, the length of the ship that its section stands for; negative if lost."""
    swept: Array
    """Twice the area and six times its moments in y and z, from the first vertex to each."""
    sizes: NDArray[np.intp]

    @cached_property
    def last(self) -> NDArray[np.intp]:
        return np.cumsum(self.sizes) - 1

    @cached_property
    def first(self) -> NDArray[np.intp]:
        return self.last - self.sizes + 1

    @cached_property
    def wholes(self) -> Array:
        """For each section, its volume and that volume's moments in x, y and z."""
        area, m_y, m_z = self.swept[:, self.last] * self.weights[self.last]
        return np.stack([area / 2, area / 2 * self.points[0, self.last], m_y / 6, m_z / 6], axis=1)

    @cached_property
    def volume(self) -> float:
        return float(self.wholes[:, 0].sum())


@dataclass(frozen=True)
class Immersion:
    """Integrals over the wet volume and over the waterplane, one entry for each surface.

    The waterplane's are of its projection along ζ, which is how the level moves it.
    """

    volume: Array
    m_x: Array
    m_eta: Array
    m_zeta: Array
    area: Array
    s_x: Array
    s_eta: Array
    i_xx: Array
    i_x_eta: Array
    i_eta: Array


def body_of(sections: Sequence[tuple[float, float, Array]]) -> Body:
    """From each section's x, its weight, and its outline as rows of y and z."""
    rings = [np.vstack([outline, outline[:1]]) for _, _, outline in sections]
    sizes = np.array([len(ring) for ring in rings], dtype=np.intp)
    y, z = np.vstack([np.empty((0, 2)), *rings]).T
    x, weights = (np.repeat([float(each[k]) for each in sections], sizes) for k in (0, 1))
    swept = np.zeros((3, len(y)))
    swept[:, 1:] = _triangles(y[:-1], z[:-1], y[1:], z[1:])
    first = np.cumsum(sizes) - sizes
    swept[:, first] = 0
    swept = np.cumsum(swept, axis=1)
    swept -= np.repeat(swept[:, first], sizes, axis=1)
    return Body(np.stack([x, y, z, np.ones_like(x)]), weights, swept, sizes)


def combined(parts: Sequence[tuple[float, Body]]) -> Body:
    """The sum of the bodies, each times its factor."""
    return Body(
        np.hstack([body.points for _, body in parts]),
        np.hstack([factor * body.weights for factor, body in parts]),
        np.hstack([body.swept for _, body in parts]),
        np.hstack([body.sizes for _, body in parts]),
    )


def _triangles(y_0: Array, z_0: Array, y_1: Array, z_1: Array) -> Array:
    twice = y_0 * z_1 - y_1 * z_0
    return np.array([twice, twice * (y_0 + y_1), twice * (z_0 + z_1)])


def planes(heel: Array, level: Array, slope: Array) -> Array:
    """Rows that, times a body's points, give each point's ζ above each surface."""
    return np.array([-slope, -np.sin(heel), np.cos(heel), -level]).T


def immerse(body: Body, heel: Array, level: Array, slope: Array) -> Immersion:
    """Exact for each polygon, by Green's theorem. ``heel`` is in radians."""
    step = max(1, _BLOCK // max(1, len(body.weights)))
    surfaces = planes(heel, level, slope)
    parts = [_integrals(body, surfaces[i : i + step]) for i in range(0, len(heel), step)]
    volume, m_x, m_y, m_z, *waterplane = np.hstack(parts)
    cos, sin = np.cos(heel), np.sin(heel)
    return Immersion(volume, m_x, m_y * cos + m_z * sin, m_z * cos - m_y * sin, *waterplane)


def _integrals(body: Body, surfaces: Array) -> Array:
    """Only the edges that cross the water are visited: the wet runs between them are in ``swept``.

    A chord along the water is split at the foot of the perpendicular from the origin, so that each
    crossing has a term of its own and need not be paired with another.
    """
    height = surfaces @ body.points
    wet = height < 0
    wet[:, body.last] = starts_wet = wet[:, body.first]
    crossing = np.zeros_like(wet)
    np.not_equal(wet[:, :-1], wet[:, 1:], out=crossing[:, :-1])
    crossing[:, body.last] = False
    flat = np.flatnonzero(crossing)
    row = flat // wet.shape[1]
    at = flat - row * wet.shape[1]
    before, after = height.take(flat), height.take(flat + 1)
    share = np.clip(before / np.where(before == after, 1, before - after), 0, 1)
    x, y_0, z_0 = body.points[:3].take(at, axis=1)
    y = y_0 + share * (body.points[1].take(at + 1) - y_0)
    z = z_0 + share * (body.points[2].take(at + 1) - z_0)
    minus_sin, cos = surfaces[:, 1].take(row), surfaces[:, 2].take(row)
    eta, zeta = y * cos - z * minus_sin, z * cos + y * minus_sin
    weight = body.weights.take(at) * np.where(wet.take(flat), 1, -1)

    terms = np.empty((10, len(flat)))
    terms[1:4] = body.swept.take(at, axis=1) + _triangles(y_0, z_0, y, z)
    terms[1:4] += _triangles(y, z, zeta * minus_sin, zeta * cos)
    terms[0] = terms[1] * weight / 2
    terms[1] = terms[0] * x
    terms[2:4] *= weight / 6
    terms[4] = weight * eta
    terms[5] = terms[4] * x
    terms[6] = terms[4] * eta / 2
    terms[7] = terms[5] * x
    terms[8] = terms[6] * x
    terms[9] = terms[6] * eta * (2 / 3)

    sums = np.zeros((10, len(surfaces)))
    counts = np.bincount(row, minlength=len(surfaces))
    sums[:, counts > 0] = np.add.reduceat(terms, (np.cumsum(counts) - counts)[counts > 0], axis=1)
    sums[:4] += (starts_wet @ body.wholes).T
    return sums
