"""Formula steps: for one value, or for a column at once with one row of each case worked."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from typing import Any

import numpy as np

from keelbook.base.errors import KeelbookError, Problems
from keelbook.base.language import NO_TEXT
from keelbook.cases.supply import blank_column, blanks
from keelbook.engine.entries import applicable, item_fields, outcome
from keelbook.engine.run import Run
from keelbook.engine.substitutions import facts, operands_of, printed, scalar, work
from keelbook.engine.view import View
from keelbook.engine.voids import NO_VOIDS, NoValue, Voids
from keelbook.record.model import Step, Worked
from keelbook.rules.model import Formula, Scalar


def perform(run: Run, formula: Formula) -> dict[str, Any]:
    if formula.carried and formula.carried[0] not in run.ahead:
        _carry(run, formula)
    remaining = applicable(run, formula)
    cells = blank_column(
        run.method.quantities[formula.name], run.need(formula.table) if formula.table else 1
    )
    problems = Problems()
    worked = []
    lacking: list[tuple[View, NoValue]] = []
    stated: list[tuple[View, NoValue]] = []
    for index, branch in enumerate(formula.branches):
        chosen = remaining.none()
        with _leaving_blank(lacking, remaining):
            reached, remaining = remaining, chosen
            chosen, remaining = (
                reached.split(branch.when.logic) if branch.when else (reached, chosen)
            )
        if not len(chosen):
            continue
        with problems.at(), _leaving_blank(lacking, chosen):
            if branch.no_result:
                cause: Any = "range" if branch.unchecked else ""
                stated.append((chosen, NoValue(branch.no_result, undefined=True, cause=cause)))
                if run.recording:
                    worked.append(_reached(chosen.only([0]), formula, index))
                continue
            if branch.expression is None:
                raise _refusal(chosen, formula, index, branch.refusal)
            values, view = chosen.evaluate(branch.expression)
            cells[slice(None) if len(view) == len(cells) else view.rows] = values
            if run.recording and len(view):
                # A row whose result is zero shows little of how the formula works.
                shown = 0 if values[0] != 0 else int(np.argmax(values != 0))
                worked.append(_worked(view.only([shown]), formula, index, scalar(values[shown])))
    if len(remaining):
        raise _refusal(remaining, formula, len(formula.branches), "none of its cases applies")
    problems.raise_any()
    if lacking and blanks(cells).all() and not stated:
        raise max((why for _, why in lacking), key=lambda why: bool(why.cause))
    empty = np.flatnonzero(blanks(cells)) if lacking or stated else np.empty(0, np.intp)
    own = sum((Voids.of(v.rows, why).among(empty) for v, why in (*stated, *lacking)), NO_VOIDS)
    void = max((why for _, why in stated), key=lambda why: why.weight, default=None)
    result = outcome(run, formula, cells, own) if formula.table or not void else {}
    if run.recording:
        step = replace(_step(run, formula, worked), undefined=void.reason if void else NO_TEXT)
        single = void and void.cause and not formula.table
        run.items[id(formula)] = replace(step, gaps=(void.gap(),)) if void and single else step
    if void and not formula.table:
        raise void
    return result


def _carry(run: Run, formula: Formula) -> None:
    """Each pass over the whole table settles at least one more row."""
    size, quantities = run.need(formula.table), run.method.quantities
    columns = {name: blank_column(quantities[name], size) for name in formula.carried}
    for _ in range(size):
        trial = run.scratch()
        trial.ahead |= columns
        before, columns = columns, {name: trial.need(name) for name in columns}
        if all(
            np.array_equal(before[n], c, equal_nan=c.dtype != object) for n, c in columns.items()
        ):
            break
        for name in columns:
            trial.voids.get(name, NO_VOIDS).refuse_undefined()
    if empty := [name for name, cells in columns.items() if size > 1 and blanks(cells).all()]:
        mend = 'start it with a case such as { when = "row_number(x) == 1", expr = "…" }'
        raise KeelbookError(f"{empty[0]} has no first row to go on from; {mend}", formula.place)
    run.ahead |= columns


@contextmanager
def _leaving_blank(lacking: list[tuple[View, NoValue]], view: View) -> Iterator[None]:
    """A single value that does not apply blanks only the rows that need it."""
    try:
        yield
    except NoValue as absent:
        if absent.fails or not view.table:
            raise
        lacking.append((view, absent))


def _refusal(view: View, formula: Formula, index: int, reason: str) -> KeelbookError:
    row = view.only([0])
    tests = [branch.when for branch in formula.branches[: index + 1] if branch.when]
    sides = [s for test in tests for c in row.deciding(test.logic) for s in (c.left, c.right)]
    here = row.describe(sides)
    return KeelbookError(reason + (here and f" (here {here})"), row.place())


def _reached(row: View, formula: Formula, index: int) -> Worked:
    tests = [each.when.logic for each in formula.branches[: index + 1] if each.when]
    return Worked(row=row.row, case=index, facts=facts(row, tests))


def _worked(row: View, formula: Formula, index: int, value: Scalar) -> Worked:
    branch = formula.branches[index]
    assert branch.expression is not None
    text = printed(row.run, formula.name, value)
    return replace(
        _reached(row, formula, index),
        workings=(work(branch.expression, operands_of(row, branch.expression), value, text),),
    )


def worked_row(run: Run, formula: Formula, row: int) -> Iterator[Worked]:
    """One more row of a column that is known already; nothing if its cell is blank."""
    view, cell = applicable(run, formula).at(row), run.known[formula.name][[row]]
    for index, branch in enumerate(() if blanks(cell)[0] else formula.branches):
        if branch.when is None or len(view.split(branch.when.logic)[0]):
            yield _worked(view, formula, index, scalar(cell))
            return


def _step(run: Run, formula: Formula, worked: list[Worked]) -> Step:
    fields = item_fields(run, formula)
    last = next((each.workings[-1] for each in worked if each.workings), None)
    if worked and not formula.table:
        fields["citation"] = formula.branches[worked[0].case or 0].citation
    return Step(
        **fields,
        kind="formula",
        gives=formula.gives,
        arithmetic=last.arithmetic or None if last else None,
        printed=last.printed if last else None,
        cases=formula.cases,
        worked=tuple(worked),
    )
