"""The vertical planes that stand for longitudinal bulkheads when b is measured (Part V, 2.4.1)."""

from __future__ import annotations

from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from keelbook.ship.hull import Hull
from keelbook.ship.spaces import Part
from keelbook.ship.subdivision.arrangement import Spaces, half_breadths, outer_face, waterline
from keelbook.ship.subdivision.zones import CLOSE, Ends


class Bulkhead(NamedTuple):
    """With its mean and its least distance from the shell at a waterline."""

    y: float
    """From the centreline towards its own side, in the middle of the zone."""
    mean: float
    least: float

    @property
    def b(self) -> float:
        """What its direction is chosen to make greatest."""
        return min(self.mean, 2 * self.least)

    def lies_at(self, y: float, least: float) -> bool:
        """``least`` may be NaN, if it is not known."""
        return abs(self.y - y) <= CLOSE and not abs(self.least - least) > CLOSE


@lru_cache(maxsize=512)
def faces(hull: Hull, spaces: Spaces, ends: Ends, side: str, d: float) -> dict[int, Bulkhead]:
    """The plane that touches each row of a zone from outboard."""
    mean, least = waterline(hull, *ends, d, side)
    pieces = spaces.pieces(*ends)
    tiers: dict[tuple[str, float, float], list[int]] = {}
    for row, piece in pieces.items():
        tiers.setdefault((spaces.names[row], piece.z_1, piece.z_2), []).append(row)
    across = {row: outer_face(piece, side) for row, piece in pieces.items()}
    found = {row: Bulkhead(y, mean - y, least - y) for row, y in across.items()}
    for rows in tiers.values():
        if len(rows) > 1 or pieces[rows[0]].shaped:
            turned = _turned(hull, [pieces[row] for row in rows], ends, side, d)
            if turned.b > max(min(found[row].b for row in rows), 0) + CLOSE:
                found |= dict.fromkeys(rows, turned)
    return found


def _turned(hull: Hull, parts: Sequence[Part], ends: Ends, side: str, d: float) -> Bulkhead:
    """Of the planes that touch a tapered or stepped side, the one with the greatest b."""
    middle, mean = sum(ends) / 2, waterline(hull, *ends, d, side)[0]
    stations, shell = half_breadths(hull, ends, d, side)
    x, y = np.array([corner for part in parts for corner in part.plan()]).T
    x, y = x - middle, y if side == "starboard" else -y

    def plane(slope: float) -> Bulkhead:
        at = float((y - slope * x).max())
        return Bulkhead(at, mean - at, float((shell - slope * (stations - middle)).min()) - at)

    def slope_from(end: float) -> float:
        """Of the outline's first edge. A plane that is turned further touches only the end."""
        near = np.abs(x - end) <= CLOSE
        run = x[~near] - end
        rise = (y[~near] - y[near].max()) / np.abs(run)
        return float(rise.max() * np.sign(run[0])) if run.size else 0.0

    slopes = sorted([slope_from(x.min()), slope_from(x.max())])
    if slopes[1] - slopes[0] > 1e-9:
        from scipy.optimize import minimize_scalar

        best = minimize_scalar(
            lambda slope: -plane(slope).b, bounds=slopes, method="bounded", options={"xatol": 1e-9}
        )
        slopes.append(best.x)
    return max(map(plane, slopes), key=lambda each: round(each.b, 6))


def bulkheads(hull: Hull, spaces: Spaces, ends: Ends, side: str, d: float) -> list[Bulkhead]:
    """From the shell inwards, the planes that stay inside the waterline from end to end."""
    kept: list[Bulkhead] = []
    for each in sorted(faces(hull, spaces, ends, side, d).values()):
        if each.least > CLOSE and not any(each.lies_at(other.y, other.least) for other in kept):
            kept.append(each)
    return kept[::-1]
