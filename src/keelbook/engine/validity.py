"""Ranges of validity."""

from __future__ import annotations

from keelbook.base.errors import KeelbookError, Problem
from keelbook.engine.run import MOST_ROWS_REPORTED, Run
from keelbook.engine.view import View
from keelbook.engine.voids import NoValue
from keelbook.expressions.nodes import Given, atoms, operands
from keelbook.expressions.parse import parse_condition
from keelbook.rules.model import Joined, Test


def validate(run: Run, name: str) -> None:
    """Refuse a value outside its range of validity."""
    test = run.method.validity.get(name)
    # A range that is stated through another input binds only when that input is given.
    if test is None or any(run.get(other) is None for other in test.names):
        return
    table, _, short = name.rpartition(".")
    table = table or next((other.partition(".")[0] for other in test.names if "." in other), "")
    table = table if name != short or _has_rows(test) else ""
    view = View.of(run, table, f"{'column' if table else 'step'} {short}")
    try:
        _, outside = view.split(Joined("or", (Given(name, wanted=False), test.logic)))
    except NoValue:
        return
    rule = test.text.replace(f"{table}.", "") if table else test.text
    place = run.supplied[name].place if name in run.supplied else ""
    if len(outside):
        raise KeelbookError(
            Problem(
                f"outside the range of validity, {rule}: here {outside.only([i]).reasons(test)}",
                place or outside.place(i),
            )
            for i in range(min(len(outside), MOST_ROWS_REPORTED))
        )


def _has_rows(test: Test) -> bool:
    """Whether it compares a column's cells, and not only its totals."""
    return any(
        node.is_Symbol and "." in node.name
        for atom in atoms(parse_condition(test.text))
        if not isinstance(atom, Given)
        for side in (atom.left, atom.right)
        for node in operands(side)
    )
