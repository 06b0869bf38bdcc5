"""Steady vibration of the free span, hinged at the seabed and driven by the stinger's tip."""

from __future__ import annotations

import numpy as np

from keelbook.base.errors import KeelbookError
from keelbook.base.language import Text
from keelbook.record.model import Residual
from keelbook.solvers.contract import Slot, Solver, Values

_SPAN = {"EJ": "N*m^2", "N": "N", "l": "m", "m": "kg/m", "c": "kg/m^2", "omega": "1/s"}
_POINTS = 4001
_LIMIT = 1e-6


def _response(given: Values, b: float, psi: float, a: float) -> tuple[float, float]:
    """With the drag of amplitude ``a``: the amplitude that the motion implies, and its moment."""
    stiffness, tension, span = given["EJ"], given["N"], given["l"]
    inertia = given["omega"] ** 2 * (given["m"] - 8j / (3 * np.pi) * given["c"] * a)
    root = np.sqrt(tension**2 + 4 * stiffness * inertia)
    rates = np.sqrt(np.array([(tension + root) / (2 * stiffness), -2 * inertia / (tension + root)]))
    # sinh(r·x) meets the hinge's conditions; over exp(r·l) it cannot overflow on a long span.
    x = np.linspace(0, span, _POINTS)[:, None]
    rising, falling = np.exp(rates * (x - span)), np.exp(-rates * (x + span))
    shapes, end_slopes = rising - falling, rates * (rising[-1] + falling[-1])
    weights = np.linalg.solve([shapes[-1], end_slopes], [b, -psi])
    y = np.abs(shapes @ weights)
    squares = np.trapezoid(y**2)
    implied = np.trapezoid(y**3) / squares if squares else 0.0
    return float(implied), float(stiffness * np.abs(shapes @ (weights * rates**2)).max())


def _amplitude(given: Values, b: float, psi: float) -> float:
    from scipy.optimize import brentq

    def excess(a: float) -> float:
        return _response(given, b, psi, a)[0] - a

    size = abs(b) + abs(psi) * given["l"]
    if size == 0:
        return 0.0
    low, high = 1e-9 * size, 1e3 * size
    if not excess(low) > 0 > excess(high):
        raise KeelbookError("the span's vibration does not converge; check omega, m and C_x")
    return float(brentq(excess, low, high, xtol=1e-12 * size))


def _motions(given: Values) -> list[tuple[float, float]]:
    return list(zip(given["b"], given.get("psi", np.zeros(len(given["b"]))), strict=True))


def _solve(given: Values) -> Values:
    rows = [(b, psi, _amplitude(given, b, psi)) for b, psi in _motions(given)]
    moments = [_response(given, *row)[1] for row in rows]
    return {"a": np.array([a for _, _, a in rows]), "M": np.array(moments)}


def _residuals(given: Values, found: Values) -> list[Residual]:
    if missing := [name for name in ("a", "M") if name not in found]:
        raise KeelbookError(f"the vibration cannot be tested without {', '.join(missing)}")
    rows = zip(_motions(given), found["a"], strict=True)
    implied = np.array([_response(given, b, psi, a) for (b, psi), a in rows])
    recorded = np.column_stack([found["a"], found["M"]])
    errors = (np.abs(recorded - implied) / np.maximum(implied, 1e-12)).max(axis=0)
    labels = (
        Text("relative error of the amplitude", "относительная невязка амплитуды"),
        Text("relative error of the moment", "относительная невязка момента"),
    )
    return [
        Residual(label=label, value=float(error), limit=_LIMIT)
        for label, error in zip(labels, errors, strict=True)
    ]


def _solver(slope: str, takes: dict[str, Slot]) -> Solver:
    return Solver(
        description=Text(
            "The complex amplitude y of the steady vibration is found exactly, with x running from "
            "a hinge at the seabed (index 0) to the stinger (index K). The drag is made linear at "
            "the one amplitude for the whole span that dissipates the same energy.",
            "Комплексная амплитуда y установившихся колебаний находится точно; x отсчитывается от "
            "шарнира на дне (индекс 0) к стингеру (индекс K). Сопротивление линеаризовано при "
            "единой для всего участка амплитуде, дающей то же рассеяние энергии.",
        ),
        equations=(
            "M_x == -EJ*diff(diff(y, x), x)",
            "diff(diff(M_x, x), x) + N*diff(diff(y, x), x) + omega**2*(m - i*8*c*a/(3*pi))*y == 0",
            "y_0 == 0",
            "M_0 == 0",
            "y_K == b",
            f"diff(y_K, x) == {slope}",
            "a == integral(abs(y)**3, x, 0, l)/integral(abs(y)**2, x, 0, l)",
            "M == max(abs(M_x))",
        ),
        takes={name: Slot(unit) for name, unit in _SPAN.items()}
        | {"b": Slot("m", column=True)}
        | takes,
        gives={"a": Slot("m", column=True), "M": Slot("N*m", column=True)},
        solve=_solve,
        residuals=_residuals,
    )


# The pitch that lifts the tip of a stern stinger tilts the pipe down towards the barge.
vertical = _solver("-psi", {"psi": Slot("rad", column=True)})
horizontal = _solver("0", {})
