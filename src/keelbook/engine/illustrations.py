"""The shapes that an illustrator makes, with the rule file's marks on them."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import replace
from typing import Any

import numpy as np

from keelbook.base.errors import KeelbookError, located
from keelbook.base.language import Text
from keelbook.engine.run import Run
from keelbook.engine.solving import argument
from keelbook.engine.view import View
from keelbook.engine.voids import NoValue
from keelbook.record.model import Check
from keelbook.record.shapes import Shape
from keelbook.rules.figure_model import Illustration, MarkRule
from keelbook.rules.model import CheckRule


def is_there(run: Run, name: str) -> bool:
    """A fault in the value is left for the step that needs it to report."""
    with suppress(KeelbookError):
        run.get(name)
    return run.has(name)


def illustrated(view: View, illustration: Illustration) -> tuple[list[Shape], tuple[Text, ...]]:
    """The shapes and the titles of the views; none if a value that it must have is missing."""
    run, illustrator, given = view.run, illustration.illustrator, {}
    for name, expression in illustration.arguments.items():
        with suppress(KeelbookError, NoValue):
            if all(is_there(run, each) for each in expression.names):
                given[name] = argument(
                    view, expression, illustrator.takes[name], illustration.units[name]
                )
        if any(isinstance(run.known.get(each), KeelbookError) for each in expression.names):
            return [], ()
    if any(name not in given for name, slot in illustrator.takes.items() if not slot.optional):
        return [], ()
    with located(view.place()):
        parts = list(illustrator.draw(given))
    looks: dict[int, Mapping[str, Any]] = {}
    if illustrator.rows in given:
        (column,) = illustration.arguments[illustrator.rows].names
        for mark in illustration.marks:
            with suppress(KeelbookError, NoValue):
                looks |= dict.fromkeys(_marked(view, mark, column), mark.look)
    titles = {part.view: part.title for part in parts if part.title}
    count = max((part.view + 1 for part in parts), default=0)
    shapes = [
        replace(
            part.shape,
            view=part.view,
            x=tuple((np.round(part.shape.x, 3) + 0.0).tolist()),
            y=tuple((np.round(part.shape.y, 3) + 0.0).tolist()),
            **({} if part.row is None else looks.get(part.row, {})),
        )
        for part in parts
    ]
    return shapes, tuple(titles.get(index, Text()) for index in range(count)) if count > 1 else ()


def _marked(view: View, mark: MarkRule, column: str) -> Iterator[int]:
    """Rows of ``column``. Those of another table mark the rows that have their names."""
    run = view.run
    for table, rows in _chosen(view, mark):
        if table == column.partition(".")[0]:
            yield from rows
        elif named := [each for each in run.method.columns(table) if each.kind == "text"]:
            names = set(run.need(named[0].name)[rows])
            yield from (row for row, name in enumerate(run.need(column)) if name in names)


def _chosen(view: View, mark: MarkRule) -> Iterator[tuple[str, list[int]]]:
    run = view.run
    if mark.table and is_there(run, mark.table):
        yield mark.table, View.of(run, mark.table, view.step).where(mark.applies).rows.tolist()
    for rule in run.method.entries:
        if isinstance(rule, CheckRule) and rule.name in mark.failing:
            run.perform(rule)
            check = run.items.get(id(rule))
            verdicts = (
                check.rows.columns["verdict"] if isinstance(check, Check) and check.rows else ()
            )
            yield rule.table, [row for row, verdict in enumerate(verdicts) if verdict == "fail"]
