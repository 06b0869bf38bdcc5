"""A hull rebuilt from its stations, where its patches overlap or lie too far apart to be sewn.

It is done only where it cannot mislead: each station must be one line from the keel to the deck,
but for narrow gaps, with one half-breadth at each height and the same to either side.
"""

from __future__ import annotations

import numpy as np

from keelbook.ship.body import Array
from keelbook.ship.loft import area_of
from keelbook.ship.mending.edges import components
from keelbook.ship.outlines import solid_from_outlines
from keelbook.ship.solid import Solid, unique_rows

WIDEST = 0.02
"""The widest gap in a station, as a share of the hull's breadth."""
_TRANSOM, _STEM = 0.25, 0.02
"""How much of the largest section may be open at each end. More means that a part is missing."""
_STATIONS, _HEIGHTS = 121, 49


def rebuilt(loose: Solid) -> Solid | None:
    """None if the stations are not of that kind."""
    gap = WIDEST * float(loose.high[1] - loose.low[1])
    x = loose.low[0] + _spaced(_STATIONS).clip(1e-5, 1 - 1e-5) * (loose.high[0] - loose.low[0])
    sections = [loose.section(0, station)[..., 1:] for station in x.tolist()]
    if not all(len(each) and _is_unbroken(each, gap) for each in sections):
        return None
    rings = [ring for each in sections if (ring := _outline(each, gap)) is not None]
    if len(rings) < len(x):
        return None
    areas = [2 * area_of(ring) for ring in rings]
    if min(areas[1:-1]) <= 0:
        return None
    for end, allowed in ((0, _TRANSOM), (-1, _STEM)):
        if areas[end] - _plating(loose, x[end], gap) > allowed * max(areas):
            return None
    return solid_from_outlines(x, rings, half=True)


def _spaced(count: int) -> Array:
    return np.asarray((1 - np.cos(np.linspace(0, np.pi, count))) / 2)


def _plating(loose: Solid, x: float, gap: float) -> float:
    """The area, seen from ahead, of the faces that lie at that end."""
    at_end = (np.abs(loose.triangles[..., 0] - x) <= gap).all(axis=1)
    a, b, c = loose.triangles[at_end].swapaxes(0, 1)
    return float(np.abs(np.cross(b - a, c - a)[:, 0]).sum()) / 2


def _is_unbroken(pieces: Array, gap: float) -> bool:
    """Each line ends near another, at the centreline, or at the top of the station."""
    points = pieces.reshape(-1, 2)
    labels = unique_rows(points.round(7))[1]
    line = components(len(points), labels.reshape(-1, 2))[labels]
    top = points[:, 1].max()
    start, along = pieces[:, 0], pieces[:, 1] - pieces[:, 0]
    for end in np.flatnonzero(np.bincount(labels)[labels] == 1):
        off = points[end] - start
        share = ((off * along).sum(axis=1) / np.maximum((along**2).sum(axis=1), 1e-30)).clip(0, 1)
        apart = np.hypot(*(off - share[:, None] * along).T)[line[::2] != line[end]]
        if min(apart.min(initial=np.inf), abs(points[end, 0]), top - points[end, 1]) > gap:
            return False
    return True


def _outline(pieces: Array, gap: float) -> Array | None:
    """The starboard half, at heights that lie closer together near the keel and the deck."""
    (y_1, z_1), (y_2, z_2) = pieces.transpose(1, 2, 0)
    low, high = pieces[..., 1].min(), pieces[..., 1].max()
    if high - low < 1e-6:
        return np.array([(0.0, low)])
    z = low + (high - low) * _spaced(_HEIGHTS).clip(5e-4, 1 - 5e-4)
    meets = (np.minimum(z_1, z_2) <= z[:, None]) & (z[:, None] < np.maximum(z_1, z_2))
    y = y_1 + (z[:, None] - z_1) / np.where(z_1 == z_2, 1, z_2 - z_1) * (y_2 - y_1)
    outer, port = (np.where(meets, side * y, 0).max(axis=1).clip(0) for side in (1, -1))
    inner = np.where(meets & (np.abs(z_2 - z_1) > 0.05 * np.abs(y_2 - y_1)), np.abs(y), np.inf).min(
        axis=1
    )
    doubt = np.maximum(np.abs(outer - port), outer - inner)
    if np.trapezoid(np.where(doubt > gap, doubt, 0), z) > gap * gap:
        return None
    # A height that nothing meets is in a gap of the side, unless the side ends at the centreline.
    points = pieces.reshape(-1, 2)
    nearest = np.abs(points[np.abs(points[:, 1] - z[:, None]).argmin(axis=1), 0])
    outer = np.where(meets.any(axis=1), outer, np.where(nearest > gap, nearest, 0))
    z[[0, -1]] = low, high
    return np.vstack([(0, low), np.column_stack([outer, z]), (0, high)]).round(6)
