"""Solids joined and cut by one another, by manifold3d."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any
from weakref import WeakKeyDictionary

import numpy as np
from numpy.typing import ArrayLike

from keelbook.base.errors import KeelbookError
from keelbook.ship.body import Array, Indices
from keelbook.ship.solid import EMPTY, Solid

_MADE: WeakKeyDictionary[Solid, Any] = WeakKeyDictionary()


def _manifold(solid: Solid) -> Any:
    import manifold3d

    if solid not in _MADE:
        vertices = np.array(solid.vertices, dtype=np.float64, order="C")
        faces = np.array(solid.faces, dtype=np.uint64, order="C")
        made = manifold3d.Manifold(manifold3d.Mesh64(vertices, faces))
        if made.status() != manifold3d.Error.NoError:
            raise KeelbookError("a surface that is not closed cannot be joined to another or cut")
        _MADE[solid] = made
    return _MADE[solid]


def _solid(made: Any) -> Solid:
    if made.is_empty() or not made.volume() > 1e-12:
        return EMPTY
    mesh = made.to_mesh64()
    solid = Solid(np.array(mesh.vert_properties[:, :3]), np.array(mesh.tri_verts, dtype=np.intp))
    _MADE[solid] = made
    return solid


def _operate(operation: str, solids: Sequence[Solid]) -> Solid:
    if len(solids) < 2:
        return solids[0] if solids else EMPTY
    import manifold3d

    operands = [_manifold(each) for each in solids]
    return _solid(manifold3d.Manifold.batch_boolean(operands, manifold3d.OpType[operation]))


def union(*solids: Solid) -> Solid:
    return _operate("Add", [each for each in solids if len(each.faces)])


def difference(solid: Solid, *others: Solid) -> Solid:
    return _operate("Subtract", [solid, *(each for each in others if _near(solid, each))])


def intersection(solid: Solid, *others: Solid) -> Solid:
    if not all(_near(solid, each) for each in others):
        return EMPTY
    return _operate("Intersect", [solid, *others])


def clipped(solid: Solid, normal: ArrayLike, offset: float) -> Solid:
    """The part where normal·p is at most ``offset``."""
    if not len(solid.faces):
        return EMPTY
    length = float(np.linalg.norm(np.asarray(normal, dtype=float)))
    inward = tuple(-np.asarray(normal, dtype=float) / length)
    return _solid(_manifold(solid).trim_by_plane(inward, -offset / length))


def _near(one: Solid, other: Solid) -> bool:
    return bool((one.low <= other.high).all() and (other.low <= one.high).all())


def triangulated(*rings: Array) -> Indices:
    """Triangles over anticlockwise outlines and clockwise holes, numbered through all of them."""
    import manifold3d

    polygons = [np.array(ring, dtype=np.float64, order="C") for ring in rings]
    return np.array(manifold3d.triangulate(polygons), dtype=np.intp).reshape(-1, 3)


def outlines(solid: Solid, axis: int, at: float | None = None, within: float = 0.0) -> list[Array]:
    """The rings of its section where x, y or z is ``at``; without ``at``, of its shadow that way.

    Each has rows of the other two coordinates, and is true to ``within``. The largest comes first,
    and holes run clockwise.
    """
    if not len(solid.faces):
        return []
    others = [each for each in range(3) if each != axis]
    turned = _manifold(solid).transform(np.eye(3, 4)[[*others, axis]])
    flat = turned.project() if at is None else turned.slice(at)
    rings = [np.array(ring) for ring in flat.simplify(within or 1e-6).to_polygons()]
    return sorted(rings, key=lambda ring: -np.ptp(ring, axis=0).prod())
