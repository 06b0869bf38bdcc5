"""A damaged ship's tabulated righting levers: her equilibrium, range, largest lever and area.

Heel is measured towards her list, in degrees. Such curves have knuckles, where a cubic spline
would overshoot and flatter her, so the interpolation is monotone between the points.
"""

from __future__ import annotations

import itertools
from typing import Any

import numpy as np

from keelbook.base.errors import KeelbookError
from keelbook.base.language import Text
from keelbook.expressions.digits import as_typed
from keelbook.record.model import Residual
from keelbook.solvers import slots
from keelbook.solvers.contract import NoResult, Slot, Solver, Values

_CURVE = {"x": slots.ANGLES, "y": slots.LENGTHS}
_ROUNDING = 0.0011
"""The lever, in metres, that rounding may leave in a table's row for the equilibrium."""
_FEWEST_POINTS = 3
_SAMPLES = 4001
_MISFIT = Text("misfit on the curve", "невязка по диаграмме")


def _curve(given: Values) -> Any:
    from scipy.interpolate import PchipInterpolator

    x = given["x"]
    if len(x) < _FEWEST_POINTS or np.any(np.diff(x) <= 0) or x[-1] <= 0:
        raise KeelbookError(
            "a damaged curve needs three or more angles, in rising order and positive towards "
            "the list"
        )
    return PchipInterpolator(x, given["y"])


def _start(curve: Any) -> float:
    """Upright; or, if she lists the other way, the last tabulated heel short of her equilibrium."""
    before = curve.x[(curve.x < 0) & (curve(curve.x) <= 0)]
    if len(before) and curve(0) > 1e-6:
        return float(before[-1])
    return max(float(curve.x[0]), 0.0)


def _positive_range(given: Values) -> Values:
    curve = _curve(given)
    start, end = _start(curve), float(curve.x[-1])
    if curve(start) > _ROUNDING:
        raise KeelbookError(
            f"the lever is already positive at {as_typed(start)}°, so the table misses the "
            "equilibrium; start it there or before, with heel positive towards the list"
        )
    roots = [float(root) for root in curve.roots(extrapolate=False) if start < root < end]
    for first, second in itertools.pairwise(sorted({start, end, *roots})):
        # A root at a tabulated angle is found twice, a rounding error apart.
        if second - first > 1e-6 and curve((first + second) / 2) > 0:
            return {"first": first, "second": second}
    reason = Text(
        "the righting lever is nowhere positive, so the ship has no equilibrium",
        "положительных плеч нет, положение равновесия отсутствует",
    )
    return dict.fromkeys(("first", "second"), NoResult(reason))


def _range_residuals(given: Values, found: Values) -> list[Residual]:
    curve = _curve(given)
    start, end = _start(curve), curve.x[-1]
    errors = [0.0, *(max(start - angle, angle - end) for angle in found.values())]
    if found.get("first", start) != start:
        errors += [abs(curve(found["first"])), curve(np.linspace(start, found["first"])).max()]
    elif "first" in found:
        errors.append(-curve(np.linspace(start, start + 0.1)).min())
    if "second" in found:
        levers = curve(np.linspace(start, found["second"], _SAMPLES))
        errors.append(-levers[np.argmax(levers > 0) :].min() if levers.max() > 0 else 1.0)
        errors.append(abs(levers[-1]) if found["second"] != end else 0.0)
    return [Residual(label=_MISFIT, value=max(errors), limit=1e-6, unit="m")]


positive_range = Solver(
    description=Text(
        "Where the lever becomes positive, and where it vanishes or the table ends. "
        "The curve is a monotone cubic between the tabulated points.",
        "Углы, при которых плечо становится положительным и обращается в нуль (либо конец "
        "таблицы). Между табличными точками диаграмма – монотонная кубическая кривая.",
    ),
    equations=("y == 0",),
    takes=_CURVE,
    gives={"first": slots.ANGLE, "second": slots.ANGLE},
    solve=_positive_range,
    residuals=_range_residuals,
)


def _curve_between(given: Values) -> tuple[Any, Any]:
    """The curve, and the angles from a to b at which it may turn."""
    curve, a, b = _curve(given), given["a"], given["b"]
    if not curve.x[0] <= a <= b <= curve.x[-1]:
        raise KeelbookError(
            f"the curve is needed from {a:.4g}° to {b:.4g}°, which its table does not cover"
        )
    return curve, np.clip([a, *curve.x, b], a, b)


def _reserve(given: Values) -> Values:
    curve, angles = _curve_between(given)
    return {"top": curve(angles).max(), "area": curve.integrate(given["a"], given["b"])}


def _reserve_residuals(given: Values, found: Values) -> list[Residual]:
    curve, knots = _curve_between(given)
    angles = np.union1d(knots, np.linspace(given["a"], given["b"], _SAMPLES))
    levers = curve(angles)
    residuals = []
    if "top" in found:
        error = found["top"] - levers.max()
        residuals.append(Residual(label=_MISFIT, value=error, limit=1e-9, unit="m"))
    if "area" in found:
        summed = np.diff(angles) @ (levers[1:] + levers[:-1]) / 2
        label = Text("difference from a fine trapezoid sum", "расхождение с суммой узких трапеций")
        error = np.radians(found["area"] - summed)
        residuals.append(Residual(label=label, value=error, limit=1e-6, unit="m*rad"))
    return residuals


reserve = Solver(
    description=Text(
        "The largest lever and the area between two angles, on a monotone cubic through the "
        "tabulated levers.",
        "Наибольшее плечо и площадь между двумя углами по монотонной кубической кривой, "
        "проведённой через табличные плечи.",
    ),
    equations=("area == integral(y, x, a, b)",),
    takes=_CURVE | {"a": slots.ANGLE, "b": slots.ANGLE},
    gives={"top": slots.LENGTH, "area": Slot("m*deg")},
    solve=_reserve,
    residuals=_reserve_residuals,
)
