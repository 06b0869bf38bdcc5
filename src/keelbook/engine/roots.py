"""The root of a rule file's own equation, or the first value at which its condition holds."""

from __future__ import annotations

import itertools
from collections.abc import Callable
from dataclasses import replace
from typing import Any, NoReturn

import numpy as np

from keelbook.base.errors import KeelbookError
from keelbook.base.language import Text
from keelbook.base.roots import root_between
from keelbook.engine.entries import applicable
from keelbook.engine.multiples import Multiples
from keelbook.engine.run import Run
from keelbook.engine.solving import record_solution, require_converged
from keelbook.engine.substitutions import fact, facts, printed
from keelbook.engine.systems import solve_together, system_of
from keelbook.engine.view import View
from keelbook.engine.voids import NoValue
from keelbook.expressions import digits
from keelbook.expressions.write import to_text
from keelbook.record.model import Residual, Solution, Worked
from keelbook.rules.model import Compare, Root

_SCAN = 16
"""The range is searched from its first bound, in this many parts, for a change of sign."""
_ROOT_RESIDUAL = 1e-7


def perform(run: Run, step: Root) -> dict[str, Any]:
    view = applicable(run, step)
    run.need_all(name for bound in step.bounds for name in bound.names)
    low, high = (float(view.evaluate(bound)[0][0]) for bound in step.bounds)
    if step.step:
        return _boundary(view, step, low, high, float(view.evaluate(step.step)[0][0]))
    equation = step.equation.logic
    assert isinstance(equation, Compare)
    trials: list[Run] = []
    sizes: list[float] = []

    def difference(x: float) -> float:
        # Each trial starts from the last, and so keeps all that does not move with the unknown.
        trials[:] = [(trials[0] if trials else run).trial(step.name, x, step.moving)]
        left, right, _ = replace(view, run=trials[0]).sides(equation)
        sizes.append(max(abs(left[0]), abs(right[0])))
        return float(left[0] - right[0])

    if step.name not in run.ahead and len(system := system_of(run, step)) > 1:
        if (found := solve_together(run, system)) is None and not step.no_root:
            stated = " and ".join(each.equation.text for each in system)
            raise KeelbookError(f"no solution of {stated} is found within the bounds", view.place())
        run.ahead |= found or dict.fromkeys(step.system)
    if step.name in run.ahead:
        x, sizes = run.ahead[step.name], [1.0]
    else:
        x = _first_root(difference, low, high)
    if x is None:
        _fail(view, step, low, high)
    run.known[step.name] = x
    run.known.update({name: run.ahead[name] for name in step.system if name in run.ahead})
    left, right, _ = view.sides(equation)
    residual = Residual(
        label=Text("left side less right side", "разность левой и правой частей"),
        value=float(left[0] - right[0]),
        limit=_ROOT_RESIDUAL
        * float(max(abs(left[0]), abs(right[0]), min(sizes[:2]), 1e-6 * sizes[0])),
        unit=str(equation.left.unit),
    )
    require_converged([residual], view)
    if run.recording:
        worked = Worked(facts=(fact(view, equation, as_stated=True),))
        solution = replace(_stated(step), residuals=(residual,))
        record_solution(run, step, solution, worked=(worked,), printed=printed(run, step.name, x))
    for other in system_of(run, step) if run.recording else ():
        if id(other) not in run.items:
            run.perform(other)
    return {step.name: x}


def _stated(step: Root) -> Solution:
    limits = {"from": step.bounds[0], "to": step.bounds[1], "step": step.step}
    return Solution(
        function="boundary" if step.step else "root",
        equations=(step.equation.text,),
        arguments={name: to_text(each.written) for name, each in limits.items() if each},
        results={step.name: "root"},
    )


def _fail(view: View, step: Root, low: float, high: float) -> NoReturn:
    if not step.no_root:
        unit = view.run.method.quantities[step.name].unit
        span = f"{digits.as_typed(low)} and {digits.as_typed(high)} {unit}".strip()
        raise KeelbookError(f"{step.equation.text} has no root between {span}", view.place())
    record_solution(view.run, step, _stated(step), undefined=step.no_root)
    raise NoValue(step.no_root, undefined=True)


def _boundary(view: View, step: Root, start: float, end: float, size: float) -> dict[str, Any]:
    run, trials = view.run, [view.run]

    def holds(x: float) -> bool:
        trials[0] = trials[0].trial(step.name, x, step.moving)
        try:
            return bool(replace(view, run=trials[0]).where(step.equation))
        except NoValue as absent:
            if not absent.fails:
                raise
            return False

    x = Multiples(start, end, size, view.place()).first_holding(holds)
    if x is None:
        _fail(view, step, start, end)
    run.known[step.name] = x
    view.where(step.equation)
    if run.recording:
        worked = Worked(facts=facts(view, [step.equation.logic]))
        record_solution(
            run, step, _stated(step), worked=(worked,), printed=printed(run, step.name, x)
        )
    return {step.name: x}


def _first_root(function: Callable[[float], float], low: float, high: float) -> float | None:
    before = function(low)
    for start, end in itertools.pairwise(np.linspace(low, high, _SCAN + 1).tolist()):
        if before == 0:
            return float(start)
        after = function(end)
        if (before < 0) != (after < 0):
            return root_between(function, start, end, 1e-14 * abs(end - start))
        before = after
    return high if before == 0 else None
