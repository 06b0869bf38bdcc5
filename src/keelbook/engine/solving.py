"""Steps that call a solver written in Python."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Sequence
from dataclasses import replace
from functools import partial
from typing import Any, TypeVar

import numpy as np

from keelbook.base.errors import KeelbookError, RowError, located
from keelbook.base.language import NO_TEXT
from keelbook.cases.supply import blank_column, blanks
from keelbook.engine.entries import applicable, item_fields
from keelbook.engine.memory import Memory, likeness
from keelbook.engine.run import Run
from keelbook.engine.substitutions import scalar
from keelbook.engine.view import View
from keelbook.engine.voids import NO_VOIDS, NoValue
from keelbook.expressions.units.unit import Unit, convert
from keelbook.expressions.write import to_text
from keelbook.record.model import Residual, Solution, Step
from keelbook.rules.model import Expression, Root, SolverStep
from keelbook.solvers.contract import NoResult, Slot

T = TypeVar("T")


def require_converged(residuals: Sequence[Residual], view: View) -> None:
    for residual in residuals:
        if not abs(residual.value) <= residual.limit:
            raise KeelbookError(
                f"the solver did not converge: its {residual.label} is {residual.value:.3g}, "
                f"over the limit of {residual.limit:.3g} {residual.unit}".strip(),
                view.place(),
            )


def record_solution(run: Run, step: Root | SolverStep, solution: Solution, **fields: Any) -> None:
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


def perform(run: Run, step: SolverStep) -> dict[str, Any]:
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
    require_converged(residuals, view)
    solution = Solution(
        function=step.function,
        description=step.solver.description,
        equations=step.solver.equations,
        arguments={name: to_text(expression.written) for name, expression in passed.items()},
        results=step.results,
        residuals=tuple(replace(r, value=float(r.value), limit=float(r.limit)) for r in residuals),
    )
    record_solution(run, step, solution, undefined=reasons[0] if reasons else NO_TEXT)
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
