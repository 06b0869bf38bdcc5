"""The curve of static stability against a heeling lever that changes with the heel."""

from __future__ import annotations

from functools import lru_cache
from typing import Any

import numpy as np

from keelbook.base.language import Text
from keelbook.record.model import Residual
from keelbook.solvers.contract import Slot, Solver, Values
from keelbook.solvers.stability.lever_curve import curve_of, samples, zeros
from keelbook.solvers.stability.levers import (
    ANGLE,
    CURVE,
    LEVER,
    crossing_residuals,
    crossings,
    excess,
    misfit,
    outside,
)


def _widest(given: Values) -> Values:
    spare = excess(given)
    angles = zeros(spare.derivative(), given["a"], given["b"])
    return {"at": angles[np.argmax(spare(angles))]}


def _widest_residuals(given: Values, found: Values) -> list[Residual]:
    spare, a, b, at = excess(given), given["a"], given["b"], found["at"]
    slope = abs(np.degrees(spare(at, 1))) if a < at < b else 0.0
    return misfit(outside(at, a, b), spare(samples(a, b)).max() - spare(at), slope, limit=2e-5)


widest = Solver(
    description=Text(
        "Where the curve stands highest above the straight line of the heeling lever.",
        "Угол, при котором диаграмма больше всего возвышается над прямой кренящего плеча.",
    ),
    equations=("diff(y, x) == (l_c - l)/c or x == a or x == b",),
    takes=CURVE | {"l": LEVER, "l_c": LEVER, "c": ANGLE, "a": ANGLE, "b": ANGLE},
    gives={"at": ANGLE},
    solve=_widest,
    residuals=_widest_residuals,
)


@lru_cache(maxsize=8)
def _less_table(curve: Any, angles: tuple[float, ...], levers: tuple[float, ...]) -> Any:
    from scipy.interpolate import PchipInterpolator

    fine = samples(0, min(curve.x[-1], angles[-1]))
    return PchipInterpolator(fine, curve(fine) - PchipInterpolator(angles, levers)(fine))


def _above_table(given: Values) -> Any:
    return _less_table(curve_of(given, "b"), tuple(given["x_h"]), tuple(given["y_h"]))


intercepts = Solver(
    description=Text(
        "Where the curve meets that of the heeling lever, up to the curve's end.",
        "Пересечение диаграммы с кривой кренящего плеча в пределах до конца диаграммы.",
    ),
    equations=("y == y_h or x == b",),
    takes=CURVE | {"x_h": Slot("deg", column=True), "y_h": Slot("m", column=True), "b": ANGLE},
    gives={"first": ANGLE, "second": ANGLE},
    solve=lambda given: crossings(_above_table(given), given["b"], heeled=True),
    residuals=lambda given, found: crossing_residuals(_above_table(given), given["b"], found),
)
