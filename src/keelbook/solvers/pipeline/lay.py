"""Static S-lay: the shape of the free span as a table, and the tension for a given depth."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from keelbook.base.errors import KeelbookError
from keelbook.base.language import Text
from keelbook.record.model import Residual
from keelbook.solvers.contract import NoResult, Slot, Solver, Values
from keelbook.solvers.general.listing import listing
from keelbook.solvers.pipeline.lay_curve import (
    ENDS,
    Array,
    Lay,
    Span,
    TooShallowError,
    lay_curve,
    tension_for,
)

_PROBLEM = {"EJ": "N*m^2", "w": "N/m", "q": "N/m", "r": "m", "s": "m"}
_PROBLEM |= {"alpha": "rad", "beta": "rad", "phi": "rad"}
_TAKES = {name: Slot(unit) for name, unit in _PROBLEM.items()}
_STATE = {"theta": "rad", "T": "N", "V": "N", "M": "N*m", "x": "m", "y": "m"}
_SHAPE = {name: Slot(unit, column=True) for name, unit in ({"l": "m"} | _STATE).items()}
_MOST_ROWS = 2000
_LIMIT = 1e-5
_EQUATIONS = (
    "diff(theta, l) == -M/EJ",
    "diff(T, l) == -q/2*sin(2*theta)",
    "diff(V, l) == -w + q*cos(theta)**2",
    "diff(M, l) == V*cos(theta) - T*sin(theta)",
    "diff(x, l) == cos(theta)",
    "diff(y, l) == sin(theta)",
    "theta_K == beta",
    "T_K*cos(beta) + V_K*sin(beta) == N_0 - w*r*(cos(alpha) - cos(beta)) + M_K/r",
    "M_K == -EJ/r + integral(V*cos(theta) - T*sin(theta), l, -s, 0)",
    "theta_n == phi",
    "M_n == 0",
)


def _problem(given: Values, tension: float) -> Lay:
    return Lay(N_0=tension, **{name: float(given[name]) for name in _PROBLEM})


def _table(lay: Lay, curve: Span, core: float | None = None) -> dict[str, Array]:
    """Rows at a round step, with the peaks of the moment and of the stress among them."""
    # An error grows e-fold over this length, so rows much further apart could not be tested.
    layer = float(np.sqrt(lay.EJ / np.abs(curve.states[1:3]).max()))
    longest = min(curve.length / 20, 2 * layer)
    decade = 10 ** np.floor(np.log10(longest))
    step = max(k * decade for k in (1, 2, 2.5, 5) if k * decade <= longest * (1 + 1e-9))
    if curve.length / step > _MOST_ROWS:
        raise KeelbookError("the pipe is too flexible to tabulate; check E and the diameters")
    fine = np.linspace(0, curve.length, 20001)
    theta, horizontal, vertical, moment = curve.spline(fine)[:4]
    peaks = [fine[moment.argmax()], fine[moment.argmin()]]
    if core is not None:
        axial = horizontal * np.cos(theta) + vertical * np.sin(theta)
        peaks.append(fine[(np.abs(axial) * core + np.abs(moment)).argmax()])
    at = np.unique([*np.arange(0, curve.length - step / 10, step), *peaks, curve.length])
    states = curve.spline(at)
    # The end conditions hold to 10⁻¹⁰ or so; their exact values keep that noise out of the book.
    states[0, -1], states[3, -1] = lay.phi, 0.0
    return {"l": at} | dict(zip(_STATE, states, strict=True))


def _carried(lay: Lay, states: Array, lengths: Array) -> tuple[Array, float]:
    """Each row taken to the next by Runge-Kutta steps, and the largest moment on the way."""
    h, peak = lengths / 64, 0.0
    for _ in range(64):
        a = lay.rates(states)
        b = lay.rates(states + h / 2 * a)
        c = lay.rates(states + h / 2 * b)
        states = states + h / 6 * (a + 2 * b + 2 * c + lay.rates(states + h * c))
        peak = max(peak, float(np.abs(states[3]).max()))
    return states, peak


def _shape_residuals(lay: Lay, found: Values) -> list[Residual]:
    if missing := [name for name in _SHAPE if name not in found]:
        raise KeelbookError(f"the lay curve cannot be tested without {', '.join(missing)}")
    at = np.asarray(found["l"], dtype=float)
    states = np.array([found[name] for name in _STATE], dtype=float)
    if len(at) < 2 or at[0] != 0 or (np.diff(at) <= 0).any():
        raise KeelbookError("the rows of the lay curve must rise from l = 0")
    scales = lay.scales(float(at[-1]))
    scales[3] = np.abs(states[3]).max() or 1.0
    with np.errstate(all="ignore"):
        reached, peak = _carried(lay, states[:, :-1], np.diff(at))
    gaps = np.abs(reached - states[:, 1:]) / scales[:, None]
    ends = np.abs(lay.end_errors(states[:, 0], states[:, -1])) / scales[ENDS]
    errors = {
        Text(
            "relative error of the equations from row to row",
            "относительная невязка уравнений между строками таблицы",
        ): gaps.max(),
        Text("relative error of the end conditions", "относительная невязка граничных условий"): (
            ends.max()
        ),
        Text(
            "excess of the moment between rows over the tabulated peak",
            "превышение момента между строками над наибольшим табличным",
        ): max(0.0, peak / scales[3] - 1),
        Text("slope below that of the seabed", "наклон меньше уклона дна"): (
            max(0.0, lay.phi - states[0].min())
        ),
    }
    return [
        Residual(label=text, value=float(error), limit=_LIMIT) for text, error in errors.items()
    ]


def _span(given: Values) -> Values:
    lay = _problem(given, given["N_0"])
    return _table(lay, lay_curve(lay), given["core"])


span = Solver(
    description=Text(
        "A boundary-value problem of unknown length, solved by collocation. The index K marks "
        "the lift-off point and n the touchdown point. The two conditions on the forces at K "
        "are the equilibrium of the pipe on the stinger.",
        "Краевая задача с неизвестной длиной, решаемая методом коллокаций. Индекс K относится "
        "к точке схода, n – к точке касания дна. Два условия для усилий в точке K выражают "
        "равновесие трубы на стингере.",
    ),
    equations=_EQUATIONS,
    takes=_TAKES | {"N_0": Slot("N"), "core": Slot("m")},
    gives=_SHAPE,
    solve=_span,
    residuals=lambda given, found: _shape_residuals(_problem(given, given["N_0"]), found),
)


def _tension(given: Values) -> Values:
    found, curve = tension_for(_problem(given, 0.0), given["H"])
    return {"N_0": found} | _table(_problem(given, found), curve)


def _tension_residuals(given: Values, found: Values) -> list[Residual]:
    if "N_0" not in found:
        raise KeelbookError("the tension is to be found here, so it cannot also be given")
    shape = _shape_residuals(_problem(given, found["N_0"]), found)
    label = Text("relative error of the depth", "относительная невязка глубины")
    return [*shape, Residual(label=label, value=found["y"][-1] / given["H"] - 1, limit=_LIMIT)]


tension = Solver(
    description=Text(
        "The tension is varied until the lay curve meets the seabed at the given depth. The "
        "index K marks the lift-off point and n the touchdown point.",
        "Натяжение подбирается так, чтобы упругая линия касалась дна на заданной глубине. "
        "Индекс K относится к точке схода, n – к точке касания дна.",
    ),
    equations=(*_EQUATIONS, "y_n == H"),
    takes=_TAKES | {"H": Slot("m")},
    gives={"N_0": Slot("N")} | _SHAPE,
    solve=_tension,
    residuals=_tension_residuals,
)


def _for_comparison(solver: Solver) -> Solver:
    """The same solver for a second model, whose lack of a solution must not stop the run."""

    def solve(given: Values) -> Values:
        try:
            return solver.solve(given)
        except TooShallowError:
            reason = Text(
                "this lay needs negative tension", "такая укладка требует отрицательного натяжения"
            )
        except KeelbookError:
            reason = Text("no shape of the pipe was found", "форма упругой линии не найдена")
        return dict.fromkeys(solver.gives, NoResult(reason))

    return replace(solver, solve=solve)


compared_span = _for_comparison(span)
compared_tension = _for_comparison(tension)

stations = listing(
    Text("Points numbered from zero.", "Точки нумеруются начиная с нуля."),
    ("0 <= j <= last",),
    {"last": Slot()},
    {"j": Slot(column=True)},
    lambda given: [{"j": float(j)} for j in range(round(given["last"]) + 1)],
)
