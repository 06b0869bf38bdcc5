"""Whether the spaces of a ship, and what she carries in them, are alike on both sides."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Hashable, Sequence
from typing import NamedTuple

import numpy as np

from keelbook.ship.hull import Hull
from keelbook.ship.spaces import capacity
from keelbook.ship.subdivision.arrangement import Rows, Spaces


class Fitting(NamedTuple):
    """An opening or a mass."""

    x: float
    y: float
    z: float
    trait: Hashable
    """What its twin must share with it."""
    space: str = ""


def _views(hull: Hull, spaces: Spaces, traits: Sequence[Hashable], sign: int) -> list[Hashable]:
    """Each row as it is, or with a negative sign mirrored."""
    low, high = hull.moulded.low[1], hull.moulded.high[1]
    views: list[Hashable] = []
    for part, trait in zip(spaces.parts, traits, strict=True):
        seen = part if sign > 0 else part.mirrored()
        faces = np.clip([seen.y_1, seen.y_2], min(low, -high), max(high, -low))
        shape = [*faces, *np.ravel(seen.planes)]
        if part.mesh:
            # The meshes of two sides need not have the same triangles.
            volume, (x, y, z) = capacity(hull, part)
            shape = list(np.round([*faces, np.cbrt(volume), x, sign * y, z], 2))
        ends = part.x_1, part.x_2, part.z_1, part.z_2
        views.append((*(np.round([*ends, *shape], 6) + 0.0).tolist(), trait))
    return views


def without_twin(
    hull: Hull, spaces: Spaces, traits: Sequence[Hashable], fittings: Sequence[Fitting]
) -> float | None:
    """The x of a row or a fitting that has no mirror image. ``traits`` has an entry a row."""

    def seen(sign: int) -> Counter[tuple[float, Hashable]]:
        views = _views(hull, spaces, traits, sign)
        found = Counter((box.x_1, view) for box, view in zip(spaces.parts, views, strict=True))
        found.update((each.x, (sign * each.y, each.z, each.trait)) for each in fittings)
        return found

    return next((x for x, _ in seen(1) - seen(-1)), None)


def likeness(
    hull: Hull, spaces: Spaces, traits: Sequence[Hashable], fittings: Sequence[Fitting]
) -> Callable[[Rows], Hashable]:
    """A key for sets of spaces, which mirror images share if the whole ship is symmetric."""

    def by_name(sign: int) -> dict[str, frozenset[Hashable]]:
        views = list(zip(spaces.names, _views(hull, spaces, traits, sign), strict=True))
        return {name: frozenset(v for own, v in views if own == name) for name in spaces.names}

    def ship(sign: int) -> Counter[Hashable]:
        found: Counter[Hashable] = Counter(sides[sign].values())
        found.update(
            (sides[sign].get(each.space), each.x, sign * each.y, each.z, each.trait)
            for each in fittings
        )
        return found

    sides = {sign: by_name(sign) for sign in (1, -1)}
    seen = list(sides.values()) if hull.symmetric and ship(1) == ship(-1) else [sides[1]]
    return lambda rows: frozenset(
        frozenset(view[spaces.names[row]] for row in rows) for view in seen
    )
