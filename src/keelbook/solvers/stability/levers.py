"""Intercepts, maxima and areas of the curve of static stability."""

from __future__ import annotations

from typing import Any

import numpy as np

from keelbook.base.language import Text
from keelbook.record.model import Residual
from keelbook.solvers.contract import NoResult, Slot, Solver, Values
from keelbook.solvers.general.curves import simpson
from keelbook.solvers.stability.lever_curve import (
    curve_of,
    less_line,
    positive_spans,
    samples,
    zeros,
)

CURVE = {
    "x": Slot("deg", column=True),
    "y": Slot("m", column=True),
    "l_y": Slot("m", optional=True),
}
ANGLE, LEVER = Slot("deg"), Slot("m")
_SIMPSON = Text("difference from Simpson's rule", "расхождение с правилом Симпсона")
_MISFIT = Text("misfit on the curve", "невязка по диаграмме")


def misfit(*errors: float, limit: float = 1e-7) -> list[Residual]:
    """The largest of some errors in a lever; NaN, which fails, if one of them is."""
    return [Residual(label=_MISFIT, value=float(np.max([0.0, *errors])), limit=limit, unit="m")]


def outside(angle: float, a: float, b: float) -> float:
    return max(a - angle, angle - b, 0.0)


def _area(given: Values) -> Values:
    curve = curve_of(given, "a", "b")
    # A dip next to the upright is not the end of the range, which must have begun first.
    if curve(given["a"]) > given.get("ceiling", np.inf) and positive_spans(curve, 0, -given["a"]):
        reason = Text(
            "the roll takes the ship beyond her range of stability, so she capsizes to windward",
            "качка выводит судно за угол заката, и оно опрокидывается на наветренный борт",
        )
        return {"area": NoResult(reason)}
    return {"area": float(curve.integrate(given["a"], given["b"]))}


def _area_residuals(given: Values, found: Values) -> list[Residual]:
    curve = curve_of(given, "a", "b")
    difference = np.radians(found["area"] - simpson(curve, given["a"], given["b"]).sum())
    return [Residual(label=_SIMPSON, value=difference, limit=1e-9, unit="m*rad")]


area = Solver(
    description=Text(
        "The area under the curve; below the axis it counts as negative.",
        "Площадь под диаграммой; ниже оси она считается отрицательной.",
    ),
    equations=("area == integral(y, x, a, b)",),
    # A curve that starts above the ceiling, a heeling lever, encloses no area under that lever.
    takes=CURVE | {"a": ANGLE, "b": ANGLE, "ceiling": Slot("m", optional=True)},
    gives={"area": Slot("m*deg")},
    solve=_area,
    residuals=_area_residuals,
)


def _positive_area(given: Values) -> Values:
    curve = curve_of(given, "b")
    return {"area": sum(float(curve.integrate(*s)) for s in positive_spans(curve, 0, given["b"]))}


def _positive_area_residuals(given: Values, found: Values) -> list[Residual]:
    angles = samples(0, given["b"])
    summed = np.trapezoid(np.maximum(curve_of(given, "b")(angles), 0), angles)
    label = Text("difference from a fine trapezoid sum", "расхождение с суммой узких трапеций")
    difference = np.radians(found["area"] - summed)
    return [Residual(label=label, value=difference, limit=1e-5, unit="m*rad")]


positive_area = Solver(
    description=Text(
        "The area under the positive part of the curve.",
        "Площадь под положительной частью диаграммы.",
    ),
    equations=("area == integral(max(y, 0), x, 0, b)",),
    takes=CURVE | {"b": ANGLE},
    gives={"area": Slot("m*deg")},
    solve=_positive_area,
    residuals=_positive_area_residuals,
)


def excess(given: Values) -> Any:
    """The righting lever less the heeling lever."""
    level = given.get("l", 0.0)
    slope = (given["l_c"] - level) / given["c"] if "c" in given else 0.0
    return less_line(curve_of(given, "b"), level, slope)


def crossings(spare: Any, b: float, *, heeled: bool) -> Values:
    """The ends of the first stretch over which the righting lever exceeds the heeling lever."""
    if spans := positive_spans(spare, 0, b):
        return {"first": spans[0][0], "second": spans[0][1]}
    end = f"{b:.4g}"
    ru = end.replace(".", ",")
    reason = Text(
        f"there is no equilibrium: up to {end}°, where the curve ends, the righting lever stays "
        "below the heeling lever",
        f"положения равновесия нет: до угла {ru}°, которым заканчивается диаграмма, "
        "восстанавливающее плечо остаётся меньше кренящего",
    )
    if not heeled:
        reason = Text(
            f"the righting lever is nowhere positive up to {end}°",
            f"до угла {ru}° положительных восстанавливающих плеч нет",
        )
    return dict.fromkeys(("first", "second"), NoResult(reason))


def crossing_residuals(spare: Any, b: float, found: Values) -> list[Residual]:
    errors = [outside(angle, 0, b) for angle in found.values()]
    if "first" in found:
        errors += [abs(spare(found["first"])), spare(samples(0, found["first"])).max()]
    if "second" in found:
        before = spare(samples(0, found["second"]))
        risen = before[np.argmax(before > 0) :]
        errors += [-risen.min(), abs(before[-1]) if found["second"] != b else 0.0]
        errors.append(float(found["second"] <= found.get("first", 0)))
    return misfit(*errors, limit=1e-6)


def _intercept_solver(description: Text, equation: str, line: dict[str, Slot]) -> Solver:
    return Solver(
        description=description,
        equations=(f"{equation} or x == b",),
        takes=CURVE | line | {"b": ANGLE},
        gives={"first": ANGLE, "second": ANGLE},
        solve=lambda given: crossings(excess(given), given["b"], heeled="l" in given),
        residuals=lambda given, found: crossing_residuals(excess(given), given["b"], found),
    )


intercepts = _intercept_solver(
    Text(
        "Where the curve meets the heeling lever, up to the curve's end.",
        "Пересечение диаграммы с кренящим плечом в пределах до конца диаграммы.",
    ),
    "y == l",
    {"l": LEVER},
)
sloping_intercepts = _intercept_solver(
    Text(
        "Where the curve meets the straight line of the heeling lever.",
        "Пересечение диаграммы с прямой кренящего плеча.",
    ),
    "y == l + (l_c - l)*x/c",
    {"l": LEVER, "l_c": LEVER, "c": ANGLE},
)
positive_range = _intercept_solver(
    Text(
        "Where the righting lever falls to zero; or the curve's end, if that comes first.",
        "Угол, где плечо обращается в нуль, либо конец диаграммы, если он наступает раньше.",
    ),
    "y == 0",
    {},
)


def _first_hump(levers: Any, dip: float) -> int:
    """The first positive maximum that a fall of ``dip`` follows; else the highest point."""
    highest = np.maximum.accumulate(levers)
    fallen = np.flatnonzero((highest - levers >= dip) & (highest >= dip))
    return int(np.argmax(levers[: fallen[0]] if len(fallen) else levers))


def _maximum(given: Values) -> Values:
    curve = curve_of(given, "a", "b")
    angles = zeros(curve.derivative(), given["a"], given["b"])
    levers = curve(angles)
    first = _first_hump(levers, given.get("delta", np.inf))
    last = _first_hump(levers[::-1], given.get("delta", np.inf))
    humps = {"first": angles[first], "last": angles[::-1][last]}
    return {"top": float(levers.max()), "at": angles[np.argmax(levers)]} | humps


def _maximum_residuals(given: Values, found: Values) -> list[Residual]:
    curve, a, b = curve_of(given, "a", "b"), given["a"], given["b"]
    levers = curve(samples(a, b))
    errors = [outside(found[name], a, b) for name in ("at", "first", "last") if name in found]
    if "top" in found:
        errors.append(abs(found["top"] - levers.max()))
    if "at" in found:
        errors.append(levers.max() - curve(found["at"]))
    # A dip that is deep enough only between two samples must not count against the result.
    dips = given.get("delta", np.inf) + np.array([0, -1e-5])
    for name, along in (("first", levers), ("last", levers[::-1])):
        if name in found:
            errors.append(min(abs(along[_first_hump(along, d)] - curve(found[name])) for d in dips))
    for name in ("at", "first", "last"):
        if a < found.get(name, a) < b:
            errors.append(abs(np.degrees(curve(found[name], 1))))
    return misfit(*errors, limit=2e-5)


maximum = Solver(
    description=Text(
        "The highest point of the curve: where its slope is zero, or at an end of the range.",
        "Наивысшая точка диаграммы: там, где производная равна нулю, либо на границе участка.",
    ),
    equations=("diff(y, x) == 0 or x == a or x == b",),
    takes=CURVE | {"a": ANGLE, "b": ANGLE, "delta": Slot("m", optional=True)},
    gives={"top": LEVER, "at": ANGLE, "first": ANGLE, "last": ANGLE},
    solve=_maximum,
    residuals=_maximum_residuals,
)


def _slope_residuals(given: Values, found: Values) -> list[Residual]:
    small = 1e-5
    before, after = curve_of(given)(np.degrees([-small, small]))
    return misfit(abs(found["slope"] - (after - before) / (2 * small)), limit=1e-5)


initial_slope = Solver(
    description=Text(
        "The slope of the curve at the origin, per radian.",
        "Наклон касательной к диаграмме в начале координат, на один радиан.",
    ),
    equations=("slope == diff(y, x)",),
    takes=CURVE,
    gives={"slope": LEVER},
    solve=lambda given: {"slope": float(np.degrees(curve_of(given)(0, 1)))},
    residuals=_slope_residuals,
)


def _trace(given: Values) -> Values:
    """Points of the curve. With a heeling line, its two ends close them into a polygon."""
    a, b = given["a"], given["b"]
    angles = np.linspace(a, b, int(abs(b - a)) + 2)
    curve = curve_of(given, "a", "b")
    levers, work = curve(angles), curve.antiderivative()
    if "l_a" in given:
        angles, levers = np.r_[a, angles, b], np.r_[given["l_a"], levers, given["l_b"]]
    return {"angle": angles, "lever": levers, "work": work(angles) - work(a)}


def _trace_residuals(given: Values, found: Values) -> list[Residual]:
    drawn = _trace(given)
    return misfit(
        *(
            np.abs(column - drawn[name]).max() if len(column) == len(drawn[name]) else 1.0
            for name, column in found.items()
        )
    )


trace = Solver(
    description=Text("Points of the curve, for a figure.", "Точки диаграммы для рисунка."),
    equations=("lever == y",),
    takes=CURVE
    | {"a": ANGLE, "b": ANGLE}
    | dict.fromkeys(("l_a", "l_b"), Slot("m", optional=True)),
    gives={"angle": CURVE["x"], "lever": CURVE["y"], "work": Slot("m*deg", column=True)},
    solve=_trace,
    residuals=_trace_residuals,
)
