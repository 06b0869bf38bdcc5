"""How far the curve between the tabulated angles may be from the true one.

The curve is drawn again through every other angle, once from the first and once from the second.
Its error falls about as the square of the step, so the whole table errs by a third of what the
halves differ from it. The angle of a maximum converges less evenly, and has a wider factor.
"""

from __future__ import annotations

from functools import lru_cache
from typing import Any

import numpy as np

from keelbook.base.language import Text
from keelbook.record.model import Residual
from keelbook.solvers.contract import Slot, Solver, Values
from keelbook.solvers.stability.lever_curve import curve_of, positive_spans, samples, zeros
from keelbook.solvers.stability.levers import ANGLE, CURVE, LEVER, misfit

_SHARE = 1 / 3
_ANGLE_FACTOR = 2.5
_MOST_OF_A_STEP = 0.25
_MOST_OF_ITS_SQUARE = 0.03
"""Per degree. Box barges, whose curves have the sharpest knees, reach 0.022 at steps of 5°."""


def _halves(curve: Any) -> list[Any]:
    from scipy.interpolate import CubicSpline

    return [CubicSpline(x, curve(x)) for x in _every_other(tuple(curve.x.tolist()))]


@lru_cache(maxsize=8)
def _every_other(angles: tuple[float, ...]) -> list[Any]:
    heeled = np.array([angle for angle in angles if angle > 0])
    kept = (np.union1d(heeled[first::2], heeled[-1:]) for first in (0, 1))
    return [np.r_[-each[::-1], 0, each] for each in kept]


def _top(curve: Any, end: float) -> float:
    angles = zeros(curve.derivative(), 0, end)
    return angles[np.argmax(curve(angles))]


def _vanishing(curve: Any, end: float) -> float:
    spans = positive_spans(curve, 0, end)
    return float(spans[0][1]) if spans else 0.0


def _errors(given: Values) -> Values:
    curve, end = curve_of(given, "b"), given["b"]
    angles, halves, top = samples(0, end), _halves(curve), _top(curve, end)
    apart = np.array([half(angles) for half in halves]) - curve(angles)
    swept = np.abs(np.cumsum(apart, axis=1)).max(axis=0) * angles[1]
    shift = max(abs(_top(half, end) - top) for half in halves)
    step = np.diff(curve.x)[min(int(np.searchsorted(curve.x, top)), len(curve.x) - 1) - 1]
    most = min(_MOST_OF_A_STEP * step, _MOST_OF_ITS_SQUARE * step**2)
    near = np.abs(angles - max(top, min(30.0, end))) <= step / 2
    rising = angles[angles <= 0.75 * top]
    slopes = np.abs(curve.derivative()(rising)).clip(1e-9)
    heels = _SHARE * np.abs(apart[:, : len(rising)]).max(axis=0) / slopes
    heels = heels.clip(max=_MOST_OF_A_STEP * curve.x[curve.x > 0][0])
    vanishing = _vanishing(curve, end)
    moved = max(abs(_vanishing(half, end) - vanishing) for half in halves)
    return {
        "heel": float(heels[rising <= given["small"]].max()),
        "any_heel": float(heels.max()),
        "range": min(_SHARE * moved, _MOST_OF_A_STEP * float(np.diff(curve.x).max())),
        "lever": _SHARE * float(np.abs(apart[:, near]).max()),
        "area": _SHARE * float(swept[angles <= given["area_end"]].max()),
        "any_area": _SHARE * float(swept.max()),
        "angle": float(min(_ANGLE_FACTOR * shift, most)),
    }


def _residuals(given: Values, found: Values) -> list[Residual]:
    due = _errors(given)
    return misfit(*(abs(value - due[name]) for name, value in found.items()), limit=1e-6)


errors = Solver(
    description=Text(
        "The error of interpolation, estimated from curves through every other tabulated angle.",
        "Погрешность интерполяции, оценённая по диаграммам с удвоенным шагом углов.",
    ),
    equations=(),
    # The errors `heel` and `area` hold up to the angles `small` and `area_end`.
    takes=CURVE | dict.fromkeys(("b", "small", "area_end"), ANGLE),
    gives={"lever": LEVER}
    | dict.fromkeys(("area", "any_area"), Slot("m*deg"))
    | dict.fromkeys(("angle", "heel", "any_heel", "range"), ANGLE),
    solve=_errors,
    residuals=_residuals,
)
