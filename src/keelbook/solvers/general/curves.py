"""A curve through tabulated points: a cubic spline."""

from __future__ import annotations

from typing import Any

import numpy as np

from keelbook.base.errors import KeelbookError
from keelbook.base.language import Text
from keelbook.expressions.digits import NOISE, as_typed
from keelbook.record.model import Residual
from keelbook.solvers.contract import Slot, Solver, Values


def _spline(given: Values) -> Any:
    from scipy.interpolate import CubicSpline

    x = given["x"]
    if len(x) < 2 or np.any(np.diff(x) <= 0):
        raise KeelbookError("a curve needs two or more points, in rising order")
    slack = NOISE * (x[-1] - x[0])
    for end in (given["a"], given["b"]):
        if not x[0] - slack <= end <= x[-1] + slack:
            raise KeelbookError(
                f"the curve is tabulated from {as_typed(x[0])} to {as_typed(x[-1])}, "
                f"and is needed at {as_typed(end)}; extend its table"
            )
    return CubicSpline(x, given["y"])


def simpson(curve: Any, a: float, b: float) -> Any:
    """The signed area of each piece of a cubic spline, for which Simpson's rule is exact."""
    knots = np.unique(np.clip([a, b, *curve.x], min(a, b), max(a, b)))
    low, high = knots[:-1], knots[1:]
    ordinates = curve(low) + 4 * curve((low + high) / 2) + curve(high)
    return np.sign(b - a) * (high - low) / 6 * ordinates


def _area_residuals(given: Values, found: Values) -> list[Residual]:
    pieces = simpson(_spline(given), given["a"], given["b"])
    label = Text("difference from Simpson's rule", "расхождение с правилом Симпсона")
    difference = float(found["area"] - pieces.sum())
    scale = float(np.abs(pieces).sum()) or 1.0
    return [Residual(label=label, value=difference / scale, limit=1e-9)]


area = Solver(
    description=Text(
        "The area under a cubic spline through the tabulated points.",
        "Площадь под кубическим сплайном, проведённым через табличные точки.",
    ),
    equations=("area == integral(y, x, a, b)",),
    takes={
        "x": Slot(None, column=True),
        "y": Slot(None, column=True),
        "a": Slot("{x}"),
        "b": Slot("{x}"),
    },
    gives={"area": Slot("{y}*{x}")},
    solve=lambda given: {"area": float(_spline(given).integrate(given["a"], given["b"]))},
    residuals=_area_residuals,
)
