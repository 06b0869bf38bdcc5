"""The righting-lever curve: a cubic spline through a table, mirrored about the origin.

The hull is symmetric, so the lever at -θ is minus that at θ, and the curve passes through the
origin whether or not the table has a row for it. A list takes l_y·cos θ from that curve on both
sides, and the table's levers have it taken already. Angles are in degrees.
"""

from __future__ import annotations

import itertools
from functools import lru_cache
from typing import Any

import numpy as np

from keelbook.base.errors import KeelbookError
from keelbook.expressions.digits import NOISE, as_typed
from keelbook.solvers.contract import Values

_UPRIGHT = 0.0051
"""The lever, in metres, that rounding may leave in a table's row for 0°."""
_FEWEST_ANGLES = 3
_SAMPLES = 1441


def curve_of(given: Values, *ends: str) -> Any:
    """The spline of the slots x and y, which must reach the angles in the slots ``ends``."""
    angles, levers = (tuple(np.asarray(given[slot]).tolist()) for slot in "xy")
    curve = _spline(angles, levers, given.get("l_y", 0.0))
    last = curve.x[-1]
    for end in ends:
        if abs(given[end]) > last * (1 + NOISE):
            raise KeelbookError(
                f"the KN table ends too early, at {as_typed(last)}°; "
                f"extend it to {abs(given[end]):.4g}° or more"
            )
    return curve


@lru_cache(maxsize=8)
def _spline(angles: tuple[float, ...], levers: tuple[float, ...], offset: float) -> Any:
    from scipy.interpolate import CubicSpline

    points: dict[float, float] = {}
    for angle, lever in zip(angles, levers, strict=True):
        if points.setdefault(angle, lever) != lever:
            raise KeelbookError(
                f"the KN table has two different levers for {as_typed(angle)}°; "
                "it must hold the levers of one displacement only"
            )
    if min(angles, default=0) < 0 or abs(points.pop(0.0, -offset) + offset) > _UPRIGHT:
        raise KeelbookError(
            "the KN table must be that of a symmetric hull: no negative angles, and no lever at 0°"
        )
    if len(points) < _FEWEST_ANGLES:
        raise KeelbookError("the KN table needs three or more angles above 0°")
    x, y = np.array(sorted(points.items())).T
    other = -y - 2 * offset * np.cos(np.radians(x))
    return CubicSpline(np.r_[-x[::-1], 0, x], np.r_[other[::-1], -offset, y])


def less_line(curve: Any, level: float, slope: float = 0.0) -> Any:
    """The curve less the line ``level + slope*x``."""
    from scipy.interpolate import PPoly

    coefficients = curve.c.copy()
    coefficients[-1] -= level + slope * curve.x[:-1]
    coefficients[-2] -= slope
    return PPoly(coefficients, curve.x)


def zeros(curve: Any, a: float, b: float) -> list[float]:
    """``a``, the curve's zeros after it, and ``b``."""
    gap = 1e-7
    found = [a]
    first = min(max(curve.x.searchsorted(a) - 1, 0), len(curve.x) - 2)
    pieces = curve.construct_fast(curve.c[:, first:].copy(), curve.x[first:])
    for root in np.sort(pieces.roots(discontinuity=False, extrapolate=False)):
        if found[-1] + gap < root < b - gap:
            found.append(float(root))
    return [*found, b]


def positive_spans(curve: Any, a: float, b: float) -> list[tuple[float, float]]:
    """The stretches between ``a`` and ``b`` over which the curve is above zero."""
    spans: list[tuple[float, float]] = []
    for start, end in itertools.pairwise(zeros(curve, a, b)):
        if end > start and curve((start + end) / 2) > 0:
            joined = spans and spans[-1][1] == start
            spans.append((spans.pop()[0] if joined else start, end))
    return spans


def samples(a: float, b: float) -> Any:
    """Angles close enough together to test a result without finding it again."""
    return np.linspace(a, b, _SAMPLES)
