"""The vertical planes that stand for longitudinal bulkheads when b is measured (Part V, 2.4.1)."""

from __future__ import annotations

from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from keelbook.ship.body import Array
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


class _Tier(NamedTuple):
    """The rows of one space that lie between the same two heights, within a zone."""

    rows: list[int]
    parts: list[Part]
    corners: Array
    """In plan: x, and y towards the side that is damaged."""

    def level_with(self, other: _Tier) -> bool:
        one, two = self.parts[0], other.parts[0]
        return min(one.z_2, two.z_2) - max(one.z_1, two.z_1) > CLOSE


@lru_cache(maxsize=512)
def faces(hull: Hull, spaces: Spaces, ends: Ends, side: str, d: float) -> dict[int, Bulkhead]:
    """The plane past which each row of a zone is opened.

    A bulkhead may run on from one space to the next, so the plane is drawn to all the dry spaces
    at one height. The outermost of them is then opened, and a plane is drawn to the rest.
    """
    mean, least = waterline(hull, *ends, d, side)
    shell = half_breadths(hull, ends, d, side)
    pieces = spaces.pieces(*ends)
    across = {row: outer_face(piece, side) for row, piece in pieces.items()}
    found = {row: Bulkhead(y, mean - y, least - y) for row, y in across.items()}

    def depth(tier: _Tier) -> float:
        return max(min(found[row].b for row in tier.rows), 0)

    dry = [
        tier
        for tier in _tiers(spaces, pieces, side)
        if (np.interp(tier.corners[:, 0], *shell) - tier.corners[:, 1]).min() > CLOSE
    ]
    for tier in dry:
        if len(tier.rows) > 1 or tier.parts[0].shaped:
            plane = _turned(tier.corners, shell, mean)[0]
            if plane.b > depth(tier) + CLOSE:
                found |= dict.fromkeys(tier.rows, plane)
    behind: dict[int, Bulkhead] = {}
    while dry:
        outermost = min(dry, key=depth)
        block = [tier for tier in dry if tier is outermost or tier.level_with(outermost)]
        plane, slope = _turned(np.vstack([tier.corners for tier in block]), shell, mean)
        reach = [(tier.corners @ (-slope, 1)).max() for tier in block]
        touched = [tier for tier, y in zip(block, reach, strict=True) if y >= max(reach) - CLOSE]
        for row in (tier.rows[0] for tier in block):
            # What lay behind an earlier plane is not opened before it.
            behind[row] = max(plane, behind.get(row, plane), key=lambda each: each.b)
        first = min(map(depth, touched))
        for tier in [tier for tier in touched if depth(tier) <= first + CLOSE]:
            dry = [each for each in dry if each is not tier]
            if abs(max(behind[tier.rows[0]].b, 0) - first) > CLOSE:
                found |= dict.fromkeys(tier.rows, behind[tier.rows[0]])
    return found


def _tiers(spaces: Spaces, pieces: dict[int, Part], side: str) -> Iterator[_Tier]:
    grouped: dict[tuple[str, float, float], list[int]] = {}
    for row, piece in pieces.items():
        grouped.setdefault((spaces.names[row], piece.z_1, piece.z_2), []).append(row)
    for rows in grouped.values():
        corners = np.array([corner for row in rows for corner in pieces[row].plan()])
        corners[:, 1] *= 1 if side == "starboard" else -1
        yield _Tier(rows, [pieces[row] for row in rows], corners)


def _turned(corners: Array, shell: tuple[Array, Array], mean: float) -> tuple[Bulkhead, float]:
    """Of the planes that touch a tapered or stepped side, that of the greatest b, and its slope."""
    stations, half = shell
    middle = (stations[0] + stations[-1]) / 2
    x, y = corners[:, 0] - middle, corners[:, 1]

    def plane(slope: float) -> Bulkhead:
        at = float((y - slope * x).max())
        return Bulkhead(at, mean - at, float((half - slope * (stations - middle)).min()) - at)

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
    slope = max([*slopes, 0.0], key=lambda each: round(plane(each).b, 6))
    return plane(slope), slope


def bulkheads(hull: Hull, spaces: Spaces, ends: Ends, side: str, d: float) -> list[Bulkhead]:
    """From the shell inwards, the planes that stay inside the waterline from end to end."""
    kept: list[Bulkhead] = []
    for each in sorted(faces(hull, spaces, ends, side, d).values()):
        if each.least > CLOSE and not any(each.lies_at(other.y, other.least) for other in kept):
            kept.append(each)
    return kept[::-1]
