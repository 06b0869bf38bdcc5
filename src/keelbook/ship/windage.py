"""The ship seen from the side: the lateral areas above and below a waterline."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from keelbook.ship.body import Array
from keelbook.ship.hull import Hull
from keelbook.ship.loft import anticlockwise


class Patch(NamedTuple):
    outline: Array
    """Rows of x and z, in order round it."""
    factor: float = 1.0
    """The share of its area that counts."""


@dataclass(frozen=True)
class Lateral:
    area: float
    x: float
    z: float


def lateral_areas(
    hull: Hull, patches: Sequence[Patch], draughts: Sequence[float]
) -> list[tuple[Lateral, Lateral]]:
    """Above and below each level waterline. Where patches overlap, the greater factor counts."""
    from manifold3d import CrossSection

    sides = hull.solid.triangles[..., ::2]
    one, other = (sides[:, 1:] - sides[:, :1]).transpose(1, 2, 0)
    facing = sides[one[0] * other[1] - one[1] * other[0] > 0]
    silhouette = CrossSection(list(np.ascontiguousarray(facing)))
    shapes = [(1.0, silhouette)]
    shapes += [(p.factor, CrossSection([anticlockwise(p.outline).copy()])) for p in patches]
    covered, visible = CrossSection(), []
    for factor, shape in sorted(shapes, key=lambda pair: -pair[0]):
        visible.append((factor, shape - covered))
        covered = covered + shape
    aft, bottom, fore, top = np.add(covered.bounds(), [-1, -1, 1, 1])

    def band(low: float, high: float) -> Any:
        return CrossSection([np.array([(aft, low), (fore, low), (fore, high), (aft, high)])])

    return [
        (
            _summed([(factor, shape ^ band(d, top)) for factor, shape in visible]),
            _summed([(1.0, silhouette ^ band(bottom, d))]),
        )
        for d in draughts
    ]


def _summed(shapes: Sequence[tuple[float, Any]]) -> Lateral:
    sums = np.zeros(3)
    for factor, shape in shapes:
        for ring in shape.to_polygons():
            following = np.roll(ring, -1, axis=0)
            twice = ring[:, 0] * following[:, 1] - ring[:, 1] * following[:, 0]
            sums += factor * np.r_[twice.sum() / 2, twice @ (ring + following) / 6]
    area, m_x, m_z = sums.tolist()
    return Lateral(area, m_x / area, m_z / area) if area > 0 else Lateral(0.0, np.nan, np.nan)
