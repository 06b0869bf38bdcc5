"""The curve of dynamic stability, and the balance of work that is read from it."""

from __future__ import annotations

from typing import Any

import numpy as np

from keelbook.base.language import Text
from keelbook.base.roots import root_between
from keelbook.record.model import Residual
from keelbook.solvers.contract import NoResult, Slot, Solver, Values
from keelbook.solvers.general.curves import simpson
from keelbook.solvers.stability.lever_curve import curve_of, less_line, positive_spans, samples
from keelbook.solvers.stability.levers import ANGLE, CURVE, LEVER, misfit, outside


def _running_area(given: Values) -> Values:
    work = curve_of(given).antiderivative()
    return {"area": work(given["x"]) - work(0)}


def _running_residuals(given: Values, found: Values) -> list[Residual]:
    summed = [simpson(curve_of(given), 0, angle).sum() for angle in given["x"]]
    return misfit(np.radians(np.abs(found["area"] - summed).max()))


running_area = Solver(
    description=Text(
        "The area under the curve of static stability from the upright to each angle.",
        "Площадь под диаграммой статической остойчивости от прямого положения до каждого угла.",
    ),
    equations=("area == integral(y, x, 0, x)",),
    takes=CURVE,
    gives={"area": Slot("m*deg", column=True)},
    solve=_running_area,
    residuals=_running_residuals,
)


def _mean_lever(given: Values) -> Any:
    """The constant heeling lever whose work from ``a`` the righting lever has taken up."""
    work, a = curve_of(given, "a", "b").antiderivative(), given["a"]
    return lambda angle: (work(angle) - work(a)) / (angle - a)


def _capsizing(given: Values) -> Values:
    curve, mean = curve_of(given, "a", "b"), _mean_lever(given)
    angles = samples(max(given["a"], 0), given["b"])[1:]
    best = int(np.argmax(mean(angles))) if given["b"] > given["a"] else 0
    if given["b"] <= given["a"] or mean(angles[best]) <= 0:
        reason = Text(
            "the ship withstands no heeling moment from this position",
            "из этого положения судно не выдерживает никакого кренящего момента",
        )
        return dict.fromkeys(("lever", "at"), NoResult(reason))
    at = float(angles[best])
    low, high = angles[max(best - 1, 0)], angles[min(best + 1, len(angles) - 1)]
    if curve(low) > mean(low) and curve(high) < mean(high):
        at = root_between(lambda angle: curve(angle) - mean(angle), low, high, 1e-12)
    return {"lever": float(mean(at)), "at": at}


def _capsizing_residuals(given: Values, found: Values) -> list[Residual]:
    mean, a, b = _mean_lever(given), given["a"], given["b"]
    greatest = mean(samples(max(a, 0), b)[1:]).max()
    errors = [abs(found["lever"] - greatest)] if "lever" in found else []
    if "at" in found:
        errors += [outside(found["at"], a, b), greatest - mean(found["at"])]
    return misfit(*errors, limit=1e-5)


capsizing = Solver(
    description=Text(
        "The greatest constant lever whose work the righting lever takes up before the curve ends.",
        "Наибольшее постоянное плечо, работу которого восстанавливающий момент погашает "
        "в пределах диаграммы.",
    ),
    equations=("lever*(at - a) == integral(y, x, a, at)",),
    takes=CURVE | {"a": ANGLE, "b": ANGLE},
    gives={"lever": LEVER, "at": ANGLE},
    solve=_capsizing,
    residuals=_capsizing_residuals,
)


def _spare_work(given: Values) -> Any:
    work = curve_of(given, "b").antiderivative()
    return less_line(work, float(work(0)), given["l"])


def _heel(given: Values) -> Values:
    if spans := positive_spans(_spare_work(given), 0, given["b"]):
        return {"at": spans[0][0]}
    reason = Text(
        "the righting moment does not take up the work of the heeling moment before the curve ends",
        "в пределах диаграммы восстанавливающий момент не погашает работу кренящего момента",
    )
    return {"at": NoResult(reason)}


def _heel_residuals(given: Values, found: Values) -> list[Residual]:
    spare, at = _spare_work(given), found["at"]
    if at <= 0:
        return misfit(given["l"] - at)
    return misfit(outside(at, 0, given["b"]), abs(spare(at)) / at, spare(samples(0, at)).max() / at)


heel = Solver(
    description=Text(
        "The first angle at which the works of the heeling and the righting moment are equal.",
        "Первый угол, при котором работы кренящего и восстанавливающего моментов равны.",
    ),
    equations=("l*at == integral(y, x, 0, at)",),
    takes=CURVE | {"l": LEVER, "b": ANGLE},
    gives={"at": ANGLE},
    solve=_heel,
    residuals=_heel_residuals,
)
