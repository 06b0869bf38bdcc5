"""Numerical steps: the root of a rule file's own equation, and solvers written in Python."""

from __future__ import annotations

import itertools
from collections.abc import Callable, Hashable, Sequence
from dataclasses import replace
from functools import partial
from typing import Any, NoReturn, TypeVar

import numpy as np

from keelbook.base.errors import KeelbookError, RowError, located
from keelbook.base.language import NO_TEXT, Text
from keelbook.base.roots import root_between
from keelbook.cases.supply import blank_column, blanks
from keelbook.engine.boundary import first_holding
from keelbook.engine.entries import applicable, item_fields
from keelbook.engine.memory import Memory, likeness
from keelbook.engine.run import Run
from keelbook.engine.substitutions import fact, facts, printed, scalar
from keelbook.engine.systems import solve_together, system_of
from keelbook.engine.view import View
from keelbook.engine.voids import NO_VOIDS, NoValue
from keelbook.expressions import digits
from keelbook.expressions.units.unit import Unit, convert
from keelbook.expressions.write import to_text
from keelbook.record.model import Residual, Solution, Step, Worked
from keelbook.rules.model import Compare, Expression, Root, SolverStep
from keelbook.solvers.contract import NoResult, Slot

T = TypeVar("T")
_SCAN = 16
"""The range is searched from its first bound, in this many parts, for a change of sign."""
_ROOT_RESIDUAL = 1e-7


def root(run: Run, step: Root) -> dict[str, Any]:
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
    _require_converged([residual], view)
    if run.recording:
        worked = Worked(facts=(fact(view, equation, as_stated=True),))
        solution = replace(_stated(step), residuals=(residual,))
        _record(run, step, solution, worked=(worked,), printed=printed(run, step.name, x))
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
    _record(view.run, step, _stated(step), undefined=step.no_root)
    raise NoValue(step.no_root, undefined=True)


def _boundary(view: View, step: Root, start: float, end: float, size: float) -> dict[str, Any]:
    run, trials = view.run, [view.run]
    if size <= 0:
        raise KeelbookError("the step of the search must be positive", view.place())

    def holds(x: float) -> bool:
        trials[0] = trials[0].trial(step.name, x, step.moving)
        try:
            return bool(replace(view, run=trials[0]).where(step.equation))
        except NoValue as absent:
            if not absent.fails:
                raise
            return False

    x = first_holding(holds, start, end, size)
    if x is None:
        _fail(view, step, start, end)
    run.known[step.name] = x
    view.where(step.equation)
    if run.recording:
        worked = Worked(facts=facts(view, [step.equation.logic]))
        _record(run, step, _stated(step), worked=(worked,), printed=printed(run, step.name, x))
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


def _require_converged(residuals: Sequence[Residual], view: View) -> None:
    for residual in residuals:
        if not abs(residual.value) <= residual.limit:
            raise KeelbookError(
                f"the solver did not converge: its {residual.label} is {residual.value:.3g}, "
                f"over the limit of {residual.limit:.3g} {residual.unit}".strip(),
                view.place(),
            )


def _record(run: Run, step: Root | SolverStep, solution: Solution, **fields: Any) -> None:
    if run.recording:
        run.items[id(step)] = Step(
            **item_fields(run, step),
            kind="solver",
            gives=tuple(name for name in step.gives if not run.is_supplied(name)),
            solution=solution,
            **fields,
        )


def argument(view: View, expression: Expression, slot: Slot, unit: Unit) -> Any:
    if not slot.column:
        value: Any = scalar(view.evaluate(expression)[0])
    else:
        (name,) = expression.names
        value = view.run.need(name).copy()
        view.run.voids.get(name, NO_VOIDS).refuse_undefined()
        if not slot.optional and (empty := blanks(value)).any():
            raise view.run.blank_cells(name, np.flatnonzero(empty), f"{view.step} needs it")
    return value if slot.text else convert(value, expression.unit, unit)


def solver(run: Run, step: SolverStep) -> dict[str, Any]:
    view = applicable(run, step)
    passed = {
        name: expression
        for name, expression in step.arguments.items()
        if not step.solver.takes[name].optional or all(_is_there(run, n) for n in expression.names)
    }
    run.need_all(name for expression in passed.values() for name in expression.names)
    given = {
        name: argument(view, expression, step.solver.takes[name], step.units[name])
        for name, expression in passed.items()
    }
    memory = run.operations.memory if run.recording else None
    key = memory and (step.function, likeness(given))
    with located(view.place()):
        try:
            found = _remembered(memory, key, partial(step.solver.solve, given))
        except RowError as error:
            names = [name for slot in error.slots if slot in passed for name in passed[slot].names]
            table = next(filter(None, (run.method.quantities[name].table for name in names)), "")
            place = run.row_place(table, error.row) if table else ""
            raise KeelbookError(str(error), place) from None
    kept = {
        theirs: found[theirs]
        for name, theirs in step.results.items()
        if not isinstance(found[theirs], NoResult) and not run.is_supplied(name)
    }
    values: dict[str, Any] = {}
    reasons = []
    for name, theirs in step.results.items():
        quantity, value = run.method.quantities[name], found[theirs]
        slot = step.solver.gives[theirs]
        if isinstance(value, NoResult):
            reasons.append(value.reason)
            values[name] = NoValue(value.reason, undefined=True)
            values.setdefault(quantity.table or name, values[name])
            continue
        if slot.column:
            cells = blank_column(quantity, len(value))
            cells[:] = value
            values[quantity.table], value = len(cells), cells
        if not slot.text:
            if not (slot.optional or np.isfinite(value).all()):
                raise KeelbookError(f"the solver found no number for {name}", view.place())
            value = convert(
                value if slot.column else float(value), step.units[theirs], quantity.unit
            )
        values[name] = value
    with located(view.place()):
        # A root's trials go untested; the pass that is recorded is tested.
        residuals: tuple[Residual, ...] = ()
        if kept and run.recording:
            tested = partial(step.solver.residuals, given, kept)
            residuals = _remembered(memory, (key, *kept), lambda: tuple(tested()))
    _require_converged(residuals, view)
    solution = Solution(
        function=step.function,
        description=step.solver.description,
        equations=step.solver.equations,
        arguments={name: to_text(expression.written) for name, expression in passed.items()},
        results=step.results,
        residuals=tuple(replace(r, value=float(r.value), limit=float(r.limit)) for r in residuals),
    )
    _record(run, step, solution, undefined=reasons[0] if reasons else NO_TEXT)
    return values


def _remembered(memory: Memory | None, key: Hashable, make: Callable[[], T]) -> T:
    found: T | None = memory.recall(key) if memory else None
    if found is None:
        found = make()
        if memory:
            memory.keep(key, (), found)
    return found


def _is_there(run: Run, name: str) -> bool:
    """False for what was left out or does not apply. What has no result is not passed over."""
    value = run.get(name)
    return value is not None and not (isinstance(value, NoValue) and not value.undefined)
