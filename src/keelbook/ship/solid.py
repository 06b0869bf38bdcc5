"""A solid: a closed surface of triangles. Every hull and every space is one."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from keelbook.ship.body import Array, Body, Indices, body_of, immerse

_DECIMALS = 9
"""Points that agree to so many decimals of a metre are one point."""
_HEELS = np.radians([0.0, 20, 45, 70, 90])
_ALIKE = 1e-4
"""The share of the breadth by which the levers of a symmetric solid's two sides may differ."""


@dataclass(frozen=True, eq=False)
class Solid:
    vertices: Array
    """Rows of x, y and z."""
    faces: Indices
    """Rows of three vertices, in the order that makes the volume positive."""

    @cached_property
    def body(self) -> Body:
        return body_of(self.vertices, self.faces)

    @property
    def triangles(self) -> Array:
        return self.vertices[self.faces]

    @property
    def volume(self) -> float:
        return self.body.volume

    @property
    def centre(self) -> Array:
        """NaN for an empty solid."""
        moments = self.body.wholes[:, 1:].sum(axis=0)
        return np.asarray(moments / self.volume if self.volume > 0 else moments * np.nan)

    @cached_property
    def low(self) -> Array:
        """The least x, y and z."""
        return np.asarray(self.vertices.min(axis=0, initial=np.inf))

    @cached_property
    def high(self) -> Array:
        return np.asarray(self.vertices.max(axis=0, initial=-np.inf))

    @cached_property
    def symmetric(self) -> bool:
        """Whether it floats alike to port and to starboard, however its triangles are laid."""
        if not self.volume > 0:
            return True
        reach = max(self.high[1], -self.low[1])
        heel = np.repeat(_HEELS, 6)
        height = np.tile(np.linspace(self.low[2], self.high[2], 8)[1:-1] + 1e-7, len(_HEELS))
        level = height * np.cos(heel) + np.resize([-0.31, 0.02, 0.43], len(heel)) * reach * heel
        slope = np.resize([0.2, -0.2], len(heel)) * (self.high - self.low)[2] / self.size
        level -= slope * self.centre[0]
        one, other = (immerse(self.body, side * heel, level, slope) for side in (1, -1))
        moments = np.abs(one.m_eta + other.m_eta) + reach * np.abs(one.volume - other.volume)
        return bool(moments.max() <= _ALIKE * reach * self.volume)

    @property
    def size(self) -> float:
        return float((self.high - self.low).max())

    def mirrored(self) -> Solid:
        """In the centreplane."""
        return Solid(self.vertices * [1, -1, 1], self.faces[:, ::-1])

    def moved(self, shift: ArrayLike) -> Solid:
        return Solid(self.vertices + np.asarray(shift, dtype=float), self.faces)

    @cached_property
    def _spans(self) -> tuple[Array, Array]:
        coordinates = self.body.points[:3].take(self.body.corners, axis=1)
        return coordinates.min(axis=1), coordinates.max(axis=1)

    def section(self, axis: int, at: float) -> Array:
        """Where x, y or z (``axis`` 0, 1 or 2) has that value; as ``trace``."""
        low, high = self._spans
        corners = self.vertices[self.faces[(low[axis] < at) & (at <= high[axis])]]
        return _cut(corners, corners[..., axis] - at)

    def trace(self, normal: ArrayLike, offset: float) -> Array:
        """The outline in the plane normal·p = offset, as pairs of points in no order.

        The pairs run anticlockwise about the normal: in a station, from y towards z.
        """
        heights = self.vertices @ np.asarray(normal, dtype=float) - offset
        first, second, third = (heights < 0)[self.faces].T
        crossing = self.faces[(first ^ second) | (first ^ third)]
        return _cut(self.vertices[crossing], heights[crossing])


def _cut(corners: Array, heights: Array) -> Array:
    """Each edge is cut from its lower end, so that both its triangles find the very same point."""
    under = heights < 0
    following = np.roll(under, -1, axis=1)
    rows, ends = np.arange(len(corners)), []
    for edge, lower in ((~under & following, 1), (under & ~following, 0)):
        a, b = (edge.argmax(axis=1) + lower) % 3, (edge.argmax(axis=1) + 1 - lower) % 3
        share = (heights[rows, a] / (heights[rows, a] - heights[rows, b]))[:, None]
        ends.append((1 - share) * corners[rows, a] + share * corners[rows, b])
    pairs = np.stack(ends, axis=1)
    return np.asarray(pairs[(pairs[:, 0] != pairs[:, 1]).any(axis=1)])


def lines_of(pairs: Array) -> list[Array]:
    """The pairs of a ``trace`` joined end to end: closed lines, with the first point again last."""
    onward: dict[bytes, list[int]] = {}
    for index, start in enumerate(pairs[:, 0] + 0.0):
        onward.setdefault(start.tobytes(), []).append(index)
    lines = []
    for waiting in onward.values():
        while waiting:
            path = [waiting.pop()]
            while following := onward.get((pairs[path[-1], 1] + 0.0).tobytes()):
                path.append(following.pop())
            lines.append(np.vstack([pairs[path, 0], pairs[path[-1], 1]]))
    return lines


def unique_rows(rows: np.ndarray) -> tuple[Indices, Indices]:
    """Where each different row first stands, and which of those each row is."""
    order = np.lexsort(rows.T[::-1])
    ordered = rows[order]
    fresh = np.ones(len(rows), dtype=bool)
    fresh[1:] = (ordered[1:] != ordered[:-1]).any(axis=1)
    labels = np.empty(len(rows), dtype=np.intp)
    labels[order] = np.cumsum(fresh) - 1
    return order[fresh], labels


def welded(triangles: Array) -> tuple[Array, Indices]:
    """Vertices and faces, without the triangles that have two points in one place."""
    points = triangles.reshape(-1, 3).round(_DECIMALS) + 0.0
    firsts, labels = unique_rows(points)
    faces = labels.reshape(-1, 3)
    return points[firsts], faces[(faces != np.roll(faces, 1, axis=1)).all(axis=1)]


def compact(vertices: Array, faces: Indices) -> Solid:
    """Without the vertices that no face uses."""
    used, renumbered = np.unique(faces, return_inverse=True)
    return Solid(vertices[used], renumbered.reshape(-1, 3))


def solid_of(triangles: Array) -> Solid:
    """From triangles that close and face one way. Two that lie back to back are dropped."""
    vertices, faces = welded(triangles)
    firsts, labels = unique_rows(np.sort(faces, axis=1))
    sense = np.where((faces < np.roll(faces, -1, axis=1)).sum(axis=1) == 2, 1, -1)
    net = np.bincount(labels, sense, len(firsts)).astype(np.intp)
    kept = np.where((net * sense[firsts] < 0)[:, None], faces[firsts, ::-1], faces[firsts])
    solid = compact(vertices, np.repeat(kept, np.abs(net), axis=0))
    return solid if solid.volume >= 0 else Solid(solid.vertices, solid.faces[:, ::-1])


def with_mirror(half: Array) -> Solid:
    """From the triangles of one side, which may be open or closed at the centreplane."""
    half = half[(half[..., 1].round(_DECIMALS) != 0).any(axis=1)]
    return solid_of(np.vstack([half, half[:, ::-1] * [1, -1, 1]]))


_BOX = np.array([int(corner) for corner in "013032467475045051237276026064157173"]).reshape(-1, 3)


def box(x_1: float, x_2: float, y_1: float, y_2: float, z_1: float, z_2: float) -> Solid:
    corners = [(x, y, z) for x in (x_1, x_2) for y in (y_1, y_2) for z in (z_1, z_2)]
    return solid_of(np.array(corners, dtype=float)[_BOX])


EMPTY = Solid(np.empty((0, 3)), np.empty((0, 3), dtype=np.intp))


@dataclass(frozen=True)
class Filled:
    """What lies under level surfaces, one entry for each. Inertias are central."""

    volume: Array
    centre: Array
    """Rows of x, y and z; NaN where there is no volume."""
    area: Array
    area_centre: Array
    """Rows of x and y; NaN where there is no surface."""
    i_t: Array
    i_l: Array


def filled(solid: Solid, heights: ArrayLike) -> Filled:
    """Upright and on an even keel; ``immerse`` takes any heel and trim."""
    level = np.atleast_1d(np.asarray(heights, dtype=float))
    wet = immerse(solid.body, np.zeros_like(level), level, np.zeros_like(level))
    volume = np.where(wet.volume > 1e-12 * solid.volume, wet.volume, np.nan)
    area = np.where(wet.area > 1e-9, wet.area, np.nan)
    return Filled(
        np.nan_to_num(volume),
        (np.array([wet.m_x, wet.m_eta, wet.m_zeta]) / volume).T,
        np.nan_to_num(area),
        (np.array([wet.s_x, wet.s_eta]) / area).T,
        np.nan_to_num(wet.i_eta - wet.s_eta**2 / area),
        np.nan_to_num(wet.i_xx - wet.s_x**2 / area),
    )
