"""The parts of spaces: boxes, with upright or sloping sides, or meshes, each cut by the hull."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from keelbook.base.errors import KeelbookError
from keelbook.expressions.digits import as_typed
from keelbook.ship.body import Array, Body, combined
from keelbook.ship.carving import clipped, difference, intersection, outlines, union
from keelbook.ship.hull import Hull
from keelbook.ship.solid import EMPTY, Solid, box

_TOUCH = 1e-9
"""Parts that share less than this, in metres, only touch."""
_SLIVER = 1e-3
"""The share of a mesh by which it may enter its neighbour, as two faceted faces do."""
_FLAT = 1e-3
"""In metres. An outline has no corner where it strays less than this from a straight line."""
_MOST_CUTS = 4096

Plane = tuple[float, float, float, float]
"""A normal and an offset; a part lies where normal·p is at most the offset."""


class Part(NamedTuple):
    """What its limits, its planes and its mesh have in common."""

    x_1: float
    x_2: float
    y_1: float
    y_2: float
    z_1: float
    z_2: float
    mu: float = 1.0
    planes: tuple[Plane, ...] = ()
    mesh: Solid | None = None

    def __str__(self) -> str:
        spans = zip("xyz", self[0:6:2], self[1:6:2], strict=True)
        return ", ".join(f"{axis} {as_typed(a)} to {as_typed(b)} m" for axis, a, b in spans)

    @property
    def limits(self) -> tuple[float, float, float, float, float, float]:
        return self[:6]

    @property
    def shaped(self) -> bool:
        return bool(self.planes or self.mesh)

    def mirrored(self) -> Part:
        planes = tuple(sorted((x, -y + 0.0, z, offset) for x, y, z, offset in self.planes))
        mesh = self.mesh if self.mesh is None or self.mesh.symmetric else _mirrored(self.mesh)
        return self._replace(y_1=-self.y_2, y_2=-self.y_1, planes=planes, mesh=mesh)

    def between(self, low: float, high: float) -> Part | None:
        """Its slice between two heights, with limits across that fit that slice."""
        if self.z_1 >= high or self.z_2 <= low:
            return None
        if not self.shaped:
            return self
        return _fitted(self._replace(z_1=max(self.z_1, low), z_2=min(self.z_2, high)))

    def along(self, aft: float, forward: float) -> Part | None:
        """The same between two places along the ship."""
        piece = self._replace(x_1=max(self.x_1, aft), x_2=min(self.x_2, forward))
        return _fitted(piece) if self.shaped and piece != self else piece

    def plan(self) -> list[list[float]]:
        """The x and y of its corners, before the hull cuts it."""
        if not self.shaped:
            return [[x, y] for x in self[0:2] for y in self[2:4]]
        return list(_shape(self, self.limits).vertices[:, :2].tolist())

    def outline(self) -> list[Array]:
        """The rings of its shadow in plan, as x and y, anticlockwise round what it covers."""
        return _outline(self)


class Side(NamedTuple):
    """A flat side, by its y at three corners of a box."""

    base: float
    """At the bottom of the aft end."""
    top: float
    fore: float


def sloping(along: Sequence[float], port: Side, starboard: Side, up: Sequence[float]) -> Part:
    """A box whose sides may lean, taper, or meet."""
    planes = []
    for sign, side in ((-1.0, port), (1.0, starboard)):
        if side.top != side.base or side.fore != side.base:
            taper = (side.fore - side.base) / (along[1] - along[0])
            lean = (side.top - side.base) / (up[1] - up[0])
            offset = side.base - taper * along[0] - lean * up[0]
            planes.append((-sign * taper + 0.0, sign, -sign * lean + 0.0, sign * offset + 0.0))
    y_1 = min(*port, port.top + port.fore - port.base) if planes else port.base
    y_2 = max(*starboard, starboard.top + starboard.fore - starboard.base)
    y_2 = y_2 if planes else starboard.base
    return Part(along[0], along[1], y_1, y_2, up[0], up[1], planes=tuple(sorted(planes)))


def meshed(mesh: Solid, within: Part) -> Part:
    """What of the mesh lies within the part."""
    low = np.maximum(within.limits[::2], mesh.low)
    high = np.maximum(np.minimum(within.limits[1::2], mesh.high), low)
    x_1, x_2, y_1, y_2, z_1, z_2 = np.column_stack([low, high]).ravel().tolist()
    return Part(x_1, x_2, y_1, y_2, z_1, z_2, within.mu, within.planes, mesh)


@lru_cache(maxsize=256)
def _mirrored(mesh: Solid) -> Solid:
    return mesh.mirrored()


@lru_cache(maxsize=4096)
def _fitted(part: Part) -> Part | None:
    solid = _shape(part, part.limits)
    if not solid.volume > 0:
        return None
    return part._replace(y_1=round(solid.low[1], 6), y_2=round(solid.high[1], 6))


@lru_cache(maxsize=1024)
def _outline(part: Part) -> list[Array]:
    return outlines(_shape(part, part.limits), 2, within=_FLAT)


def _shape(part: Part, limits: Sequence[float]) -> Solid:
    if min(np.subtract(limits[1::2], limits[::2])) <= _TOUCH:
        return EMPTY
    solid = box(*limits)
    for *normal, offset in part.planes:
        solid = clipped(solid, normal, offset)
    return intersection(solid, part.mesh) if part.mesh else solid


def cut(hull: Hull, part: Part) -> Solid:
    """What of it lies in the moulded hull."""
    require_sound(part)
    if (key := part._replace(mu=1.0)) not in hull.cuts:
        if len(hull.cuts) > _MOST_CUTS:
            hull.cuts.clear()
        low, high = np.repeat(hull.moulded.low - 1, 2), np.repeat(hull.moulded.high + 1, 2)
        shape = _shape(part, np.clip(part.limits, low, high).tolist())
        hull.cuts[key] = intersection(hull.moulded, shape)
    return hull.cuts[key]


def whole(hull: Hull, parts: Iterable[Part]) -> Solid:
    """The one solid of a space that is given in several parts."""
    return _whole(tuple(cut(hull, part) for part in parts))


@lru_cache(maxsize=1024)
def _whole(solids: tuple[Solid, ...]) -> Solid:
    return union(*solids)


def capacity(hull: Hull, part: Part) -> tuple[float, tuple[float, float, float]]:
    """The moulded volume and its centre, which is NaN if the part misses the hull."""
    solid = cut(hull, part)
    if solid.volume <= 1e-12 * hull.volume:
        return 0.0, (np.nan, np.nan, np.nan)
    x, y, z = solid.centre.tolist()
    return solid.volume, (x, y, z)


def overlap(hull: Hull, one: Part, other: Part) -> bool:
    """Whether they share a piece of the hull."""
    spans = zip(
        one.limits[::2], one.limits[1::2], other.limits[::2], other.limits[1::2], strict=True
    )
    if any(min(b, d) - max(a, c) <= _TOUCH for a, b, c, d in spans):
        return False
    return _overlap(cut(hull, one), cut(hull, other), bool(one.mesh or other.mesh))


@lru_cache(maxsize=1 << 14)
def _overlap(one: Solid, other: Solid, faceted: bool) -> bool:
    least = min(one.volume, other.volume)
    return intersection(one, other).volume > (_SLIVER if faceted else 1e-8) * least


def floodable(hull: Hull, parts: Sequence[Part]) -> Body:
    """The room for water in the parts. What two of them share is counted once."""
    pieces = []
    for index, part in enumerate(parts):
        shared = [other for other in parts[:index] if overlap(hull, part, other)]
        for other in shared:
            if other.mu != part.mu:
                raise KeelbookError(
                    f"the box with {part} overlaps the one with {other}, and their "
                    "permeabilities differ; divide them so that each space is in one box"
                )
        solid = difference(cut(hull, part), *(cut(hull, other) for other in shared))
        pieces.append((part.mu, solid.body))
    return combined(pieces)


def require_sound(part: Part) -> None:
    for axis, low, high in zip("xyz", part.limits[::2], part.limits[1::2], strict=True):
        if not low <= high:
            raise KeelbookError(f"the box with {part} has {axis}_1 above {axis}_2; exchange them")
    if not 0 <= part.mu <= 1:
        raise KeelbookError(f"the box with {part} has a permeability that is not from 0 to 1")
