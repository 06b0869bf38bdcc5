"""Brent's method, which a test holds to scipy's.

Scipy's takes 0.4 s and 40 MB to load. Many methods need nothing else of scipy, and that would slow
their books by 6 %, and a `keelbook calc` of them far more.
"""

from __future__ import annotations

import math
import sys
from collections.abc import Callable

_MOST_STEPS = 100


def root_between(
    function: Callable[[float], float],
    low: float,
    high: float,
    within: float = 2e-12,
    relative: float = 4 * sys.float_info.epsilon,
) -> float:
    """Where a function changes sign. Its caller tests the residual, since a jump does so too."""

    def value(x: float) -> float:
        if math.isnan(found := float(function(x))):
            raise ValueError(f"the function has no value at {x}")
        return found

    last, best = float(low), float(high)
    f_last, f_best = value(last), value(best)
    if f_last == 0:
        return last
    if f_best != 0 and (f_last < 0) == (f_best < 0):
        raise ValueError("the function has the same sign at both ends")
    # The root lies between the best point and the far one.
    far, f_far, step, step_before = last, f_last, 0.0, 0.0
    for _ in range(_MOST_STEPS):
        if f_best != 0 and (f_last < 0) != (f_best < 0):
            far, f_far = last, f_last
            step = step_before = best - last
        if abs(f_far) < abs(f_best):
            last, best, far = best, far, best
            f_last, f_best, f_far = f_best, f_far, f_best
        least, half = (within + relative * abs(best)) / 2, (far - best) / 2
        if f_best == 0 or abs(half) < least:
            break
        guess = math.inf
        if abs(step_before) > least and abs(f_best) < abs(f_last):
            guess = _interpolated(best, f_best, last, f_last, far, f_far)
        if 2 * abs(guess) < min(abs(step_before), 3 * abs(half) - least):
            step_before, step = step, guess
        else:
            step_before = step = half
        last, f_last = best, f_best
        best += step if abs(step) > least else math.copysign(least, half)
        f_best = value(best)
    return best


def _interpolated(x: float, f: float, x_1: float, f_1: float, x_2: float, f_2: float) -> float:
    """The step from x to the zero of a line through two points, or of a curve through three."""
    try:
        if x_1 == x_2:
            return -f * (x - x_1) / (f - f_1)
        slope_1, slope_2 = (f_1 - f) / (x_1 - x), (f_2 - f) / (x_2 - x)
        return -f * (f_2 * slope_2 - f_1 * slope_1) / (slope_2 * slope_1 * (f_2 - f_1))
    except ZeroDivisionError:
        return math.inf
