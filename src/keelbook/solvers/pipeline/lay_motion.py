"""Steady vibration of the free span, hinged at the seabed and driven by the stinger's tip."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from keelbook.base.errors import KeelbookError
from keelbook.base.language import Text
from keelbook.base.roots import root_between
from keelbook.record.model import Residual
from keelbook.solvers.contract import Slot, Solver, Values

_SPAN = {"EJ": "N*m^2", "N": "N", "l": "m", "m": "kg/m", "c": "kg/m^2", "omega": "1/s"}
_POINTS = 4001
_LIMIT = 1e-6
_SCAN_POINTS, _SCAN_FREQUENCIES = 201, 25

_Tip = float | None
"""The angle through which a clamped tip turns, or None for a pinned one."""


def _response(
    given: Values, b: float, psi: _Tip, a: float, points: int = _POINTS
) -> tuple[float, float]:
    """With the drag of amplitude ``a``: the amplitude that the motion implies, and its moment."""
    stiffness, tension, span = given["EJ"], given["N"], given["l"]
    inertia = given["omega"] ** 2 * (given["m"] - 8j / (3 * np.pi) * given["c"] * a)
    root = np.sqrt(tension**2 + 4 * stiffness * inertia)
    rates = np.sqrt(np.array([(tension + root) / (2 * stiffness), -2 * inertia / (tension + root)]))
    # sinh(r·x) meets the hinge's conditions; over exp(r·l) it cannot overflow on a long span.
    x = np.linspace(0, span, points)[:, None]
    rising, falling = np.exp(rates * (x - span)), np.exp(-rates * (x + span))
    shapes, end_slopes = rising - falling, rates * (rising[-1] + falling[-1])
    if psi is None:
        weights = np.linalg.solve([shapes[-1], rates**2 * shapes[-1]], [b, 0])
    else:
        weights = np.linalg.solve([shapes[-1], end_slopes], [b, -psi])
    y = np.abs(shapes @ weights)
    squares = np.trapezoid(y**2)
    implied = np.trapezoid(y**3) / squares if squares else 0.0
    return float(implied), float(stiffness * np.abs(shapes @ (weights * rates**2)).max())


def _amplitude(given: Values, b: float, psi: _Tip, points: int = _POINTS) -> float:
    def excess(a: float) -> float:
        return _response(given, b, psi, a, points)[0] - a

    size = abs(b) + abs(psi or 0) * given["l"]
    if size == 0:
        return 0.0
    low, high = 1e-9 * size, 1e3 * size
    if not excess(low) > 0 > excess(high):
        raise KeelbookError("the span's vibration does not converge; check omega, m and C_x")
    return root_between(excess, low, high, 1e-12 * size)


def _clamped(given: Values) -> list[tuple[float, _Tip]]:
    return list(zip(given["b"], given.get("psi", np.zeros(len(given["b"]))), strict=True))


def _pinned(given: Values) -> list[tuple[float, _Tip]]:
    return [(b, None) for b in given["b"]]


def _steady(given: Values, b: float, psi: _Tip, points: int = _POINTS) -> tuple[float, float]:
    a = _amplitude(given, b, psi, points)
    return a, _response(given, b, psi, a, points)[1]


def _errors(given: Values, b: float, psi: _Tip, a: float, moment: float) -> tuple[float, ...]:
    pairs = zip((a, moment), _response(given, b, psi, a), strict=True)
    return tuple(abs(recorded - implied) / max(implied, 1e-12) for recorded, implied in pairs)


def _require(found: Values, *names: str) -> None:
    if missing := [name for name in names if name not in found]:
        raise KeelbookError(f"the vibration cannot be tested without {', '.join(missing)}")


def _as_residuals(rows: list[tuple[float, ...]]) -> list[Residual]:
    labels = (
        Text("relative error of the amplitude", "относительная невязка амплитуды"),
        Text("relative error of the moment", "относительная невязка момента"),
    )
    return [
        Residual(label=label, value=float(error), limit=_LIMIT)
        for label, error in zip(labels, np.max(rows, axis=0), strict=True)
    ]


_MOTION = (
    "M_x == -EJ*diff(diff(y, xi), xi)",
    "diff(diff(M_x, xi), xi) + N*diff(diff(y, xi), xi) + omega**2*(m - i*8*c*a/(3*pi))*y == 0",
    "y_0 == 0",
    "M_0 == 0",
    "y_K == b",
)
_OUTCOME = (
    "a == integral(abs(y)**3, xi, 0, l)/integral(abs(y)**2, xi, 0, l)",
    "M == max(abs(M_x))",
)
_TAKES = {name: Slot(unit) for name, unit in _SPAN.items()} | {"b": Slot("m", column=True)}
_GIVES = {"a": Slot("m", column=True), "M": Slot("N*m", column=True)}


def _solver(
    tip: str, motions: Callable[[Values], list[tuple[float, _Tip]]], takes: dict[str, Slot]
) -> Solver:
    def solve(given: Values) -> Values:
        a, moments = np.array([_steady(given, *row) for row in motions(given)]).T
        return {"a": a, "M": moments}

    def residuals(given: Values, found: Values) -> list[Residual]:
        _require(found, "a", "M")
        rows = zip(motions(given), found["a"], found["M"], strict=True)
        return _as_residuals([_errors(given, *motion, a, moment) for motion, a, moment in rows])

    return Solver(
        description=Text(
            "The complex amplitude y of the steady vibration is found exactly, with ξ running from "
            "a hinge at the seabed (index 0) to the stinger (index K). The drag is made linear at "
            "the one amplitude for the whole span that dissipates the same energy. Here ω is the "
            "frequency of the waves, and i the imaginary unit.",
            "Комплексная амплитуда y установившихся колебаний находится точно; ξ отсчитывается от "
            "шарнира на дне (индекс 0) к стингеру (индекс K). Сопротивление линеаризовано при "
            "единой для всего участка амплитуде, дающей то же рассеяние энергии. Здесь ω – "
            "частота волнения, i – мнимая единица.",
        ),
        equations=(*_MOTION, tip, *_OUTCOME),
        takes=_TAKES | takes,
        gives=_GIVES,
        solve=solve,
        residuals=residuals,
    )


# The pitch that lifts the tip of a stern stinger tilts the pipe down towards the barge.
vertical = _solver("diff(y_K, xi) == -psi", _clamped, {"psi": Slot("rad", column=True)})
horizontal = _solver("diff(y_K, xi) == 0", _clamped, {})
pinned = _solver("M_K == 0", _pinned, {})


def _worst_frequency(given: Values, b: float, psi: _Tip) -> tuple[float, float, float]:
    """The largest moment in the band, with its amplitude and its frequency."""
    from scipy.optimize import minimize_scalar

    def moment(omega: float) -> float:
        return _steady({**given, "omega": omega}, b, psi, _SCAN_POINTS)[1]

    grid = np.linspace(given["low"], given["high"], _SCAN_FREQUENCIES)
    moments = np.array([moment(omega) for omega in grid])
    padded = np.pad(moments, 1)
    tried = [(moments.max(), float(grid[moments.argmax()]))]
    # A lightly damped mode may peak between two frequencies, so each hump is climbed.
    for i in map(int, np.flatnonzero((moments > padded[:-2]) & (moments > padded[2:]))):
        bounds = grid[max(i - 1, 0)], grid[min(i + 1, len(grid) - 1)]
        top = minimize_scalar(lambda x: -moment(x), bounds=bounds, options={"xatol": 1e-4})
        tried.append((-top.fun, float(top.x)))
    omega = max(tried)[1]
    a, peak = _steady({**given, "omega": omega}, b, psi)
    return peak, a, omega


def _band(given: Values) -> Values:
    rows = [
        max(_worst_frequency(given, b, tip) for tip in (psi, None)) for b, psi in _clamped(given)
    ]
    return dict(zip(("M", "a", "omega"), np.array(rows).T, strict=True))


def _band_residuals(given: Values, found: Values) -> list[Residual]:
    _require(found, "a", "M", "omega")
    rows = zip(_clamped(given), found["a"], found["M"], found["omega"], strict=True)
    return _as_residuals(
        [
            min((_errors({**given, "omega": omega}, b, tip, a, M) for tip in (psi, None)), key=max)
            for (b, psi), a, M, omega in rows
        ]
    )


band = Solver(
    description=Text(
        "The same vibration is found across the band of frequencies, with the tip clamped and "
        "with it pinned, and the largest moment is kept.",
        "Те же колебания рассчитываются во всей полосе частот при защемлённом и при шарнирном "
        "конце; принимается наибольший момент.",
    ),
    equations=(*_MOTION, "low <= omega <= high", *_OUTCOME),
    takes={name: slot for name, slot in _TAKES.items() if name != "omega"}
    | {"psi": Slot("rad", column=True, optional=True), "low": Slot("1/s"), "high": Slot("1/s")},
    gives=_GIVES | {"omega": Slot("1/s", column=True)},
    solve=_band,
    residuals=_band_residuals,
)
