"""The integrator: the part of a closed surface of triangles that lies under a water surface.

A ship heels by θ about her own x axis and then trims. In a section, η = y·cos θ + z·sin θ runs
along the water and ζ = z·cos θ − y·sin θ up from it, and the surface is ζ = level + slope·x.

Each triangle and the origin make a tetrahedron, whose volume and moments are worked out once. For
a water surface those of the wet triangles are summed, and only the triangles that cross it are cut.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]
Indices = NDArray[np.intp]

_BLOCK = 100_000
"""Triangles times surfaces at a time: it stays in the cache, and BLAS starts no threads."""


@dataclass(frozen=True, eq=False)
class Body:
    """A sum of closed surfaces, each times a factor: a hull less the room that is flooded."""

    points: Array
    """Rows x, y, z and 1."""
    corners: Indices
    """Three rows: the points of each triangle."""
    weights: Array
    """The factor of each triangle."""
    wholes: Array
    """For each triangle, its tetrahedron's volume and moments in x, y and z, times its factor."""

    @cached_property
    def volume(self) -> float:
        return float(self.wholes[:, 0].sum())

    @cached_property
    def frame(self) -> Array:
        """The corners of a box that holds it, as columns like those of ``points``."""
        spans = zip(self.points[:3].min(axis=1), self.points[:3].max(axis=1), strict=True)
        return np.vstack([np.reshape(np.meshgrid(*spans), (3, 8)), np.ones(8)])

    @cached_property
    def _turns(self) -> Indices:
        """``corners`` three times over, starting from each of a triangle's points in turn."""
        return np.hstack([np.roll(self.corners, -turn, axis=0) for turn in range(3)])

    @cached_property
    def _volumes(self) -> Array:
        return np.ascontiguousarray(self.wholes[:, 0])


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


def body_of(vertices: Array, faces: Indices) -> Body:
    a, b, c = vertices[faces.T]
    volumes = np.einsum("ij,ij->i", a, np.cross(b - a, c - a)) / 6
    wholes = np.column_stack([volumes, volumes[:, None] * (a + b + c) / 4])
    points = np.vstack([vertices.T, np.ones(len(vertices))])
    return Body(np.ascontiguousarray(points), faces.T.copy(), np.ones(len(faces)), wholes)


def combined(parts: Sequence[tuple[float, Body]]) -> Body:
    """The sum of the bodies, each times its factor."""
    if not parts:
        return body_of(np.empty((0, 3)), np.empty((0, 3), dtype=np.intp))
    bodies = [body for _, body in parts]
    starts = np.cumsum([0, *(body.points.shape[1] for body in bodies)])
    return Body(
        np.hstack([body.points for body in bodies]),
        np.hstack([body.corners + start for body, start in zip(bodies, starts, strict=False)]),
        np.hstack([factor * body.weights for factor, body in parts]),
        np.vstack([factor * body.wholes for factor, body in parts]),
    )


def planes(heel: Array, level: Array, slope: Array) -> Array:
    """Rows that, times a body's points, give each point's ζ above each surface."""
    return np.array([-slope, -np.sin(heel), np.cos(heel), -level]).T


def immerse(body: Body, heel: Array, level: Array, slope: Array) -> Immersion:
    """Exact for the triangles. ``heel`` is in radians. A face that lies in the surface is dry."""
    step = max(1, _BLOCK // max(1, len(body.weights)))
    surfaces = planes(heel, level, slope)
    parts = [_integrals(body, surfaces[i : i + step]) for i in range(0, len(heel), step)]
    volume, m_x, m_y, m_z, area, s_x, s_eta, *inertias = np.hstack(parts)
    cos, sin = surfaces[:, 2], -surfaces[:, 1]
    # The cone from the origin to the waterplane closes the wet part.
    return Immersion(
        volume + level * area / 3,
        m_x + level * s_x / 4,
        m_y * cos + m_z * sin + level * s_eta / 4,
        m_z * cos - m_y * sin + level * (level * area + slope * s_x) / 4,
        area,
        s_x,
        s_eta,
        *inertias,
    )


_DIVISORS = np.array([1, 4, 4, 4, 2, 6, 6, 12, 24, 12.0])[:, None]


def _integrals(body: Body, surfaces: Array) -> Array:
    """The water cuts a tip off each triangle that crosses it, at the one point that is alone on
    its side. A wet tip is added, and a dry one is taken from the whole triangle.
    """
    count = len(body.weights)
    height = surfaces @ body.points
    wet = height < 0
    first, second, third = (wet.take(corner, axis=1) for corner in body.corners)
    mostly = (first & second) | (third & (first | second))
    flat = np.flatnonzero((first ^ second) | (first ^ third))
    row = flat // max(count, 1)
    face = flat - row * count
    dry_tip = mostly.take(flat)
    turn = (second.take(flat) != dry_tip) + 2 * (third.take(flat) != dry_tip)
    corners = body._turns.take(turn * count + face, axis=1)
    heights = height.take(corners + row * height.shape[1])
    shares = heights[0] / (heights[0] - heights[1:])
    points = body.points[:3].take(corners, axis=1)
    tip = points[:, 0]
    cuts = tip[:, None] + shares * (points[:, 1:] - tip[:, None])
    sign = 1.0 - 2.0 * dry_tip

    terms = np.empty((10, len(flat)))
    terms[0] = sign * shares[0] * shares[1] * body._volumes.take(face)
    terms[1:4] = terms[0] * (tip + cuts[:, 0] + cuts[:, 1])
    x_p, x_q = cuts[0]
    eta_p, eta_q = cuts[1] * surfaces[:, 2].take(row) - cuts[2] * surfaces[:, 1].take(row)
    x, eta = x_p + x_q, eta_p + eta_q
    terms[4] = twice = sign * body.weights.take(face) * (x_q * eta_p - x_p * eta_q)
    terms[5] = twice * x
    terms[6] = twice * eta
    terms[7] = twice * (x * x - x_p * x_q)
    terms[8] = twice * (x * eta + x_p * eta_p + x_q * eta_q)
    terms[9] = twice * (eta * eta - eta_p * eta_q)

    sums = np.zeros((10, len(surfaces)))
    counts = np.bincount(row, minlength=len(surfaces))
    sums[:, counts > 0] = np.add.reduceat(terms, (np.cumsum(counts) - counts)[counts > 0], axis=1)
    sums /= _DIVISORS
    sums[:4] += (mostly.astype(float) @ body.wholes).T
    return sums
