"""Expressions and conditions over some rows of a table. Single values count as one row."""

from __future__ import annotations

import operator
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from keelbook.base.errors import KeelbookError, Problems
from keelbook.cases.supply import Cells, blanks
from keelbook.engine.columns import column_function
from keelbook.engine.run import Run
from keelbook.engine.voids import NO_VOIDS, Indices, NoValue, Voids
from keelbook.expressions import digits, numeric
from keelbook.expressions.nodes import Given, Literal, Word, shape
from keelbook.expressions.units.unit import ONE, Unit, convert
from keelbook.expressions.write import to_text
from keelbook.rules.model import Compare, Expression, Joined, Logic, Table, Test

_TEXT_SIGNS = {"==": operator.eq, "!=": operator.ne, "<": operator.lt, "<=": operator.le}
_TEXT_SIGNS |= {">": operator.gt, ">=": operator.ge}


@dataclass(slots=True)
class View:
    run: Run
    table: str
    rows: Indices
    step: str
    """What is being worked out, for messages."""

    @staticmethod
    def of(run: Run, table: str, step: str) -> View:
        if table and run.lacks(table):
            raise run.absence(table)
        return View(run, table, np.arange(run.need(table) if table else 1), step)

    def __len__(self) -> int:
        return len(self.rows)

    def only(self, selector: Any) -> View:
        return self._over(self.rows[selector])

    def none(self) -> View:
        return self._over(self.rows[:0])

    def at(self, row: int) -> View:
        return self._over(np.array([row]))

    def _over(self, rows: Indices) -> View:
        return View(self.run, self.table, rows, self.step)

    @property
    def row(self) -> int | None:
        """The first row, if these are a table's."""
        return int(self.rows[0]) if self.table else None

    def place(self, index: int = 0) -> str:
        if self.table:
            return f"{self.run.row_place(self.table, self.rows[index])}, {self.step}"
        return self.run.place(self.step)

    def voids(self, name: str) -> Voids:
        """Why these rows have no such value, where that is no exemption."""
        value = self.run.get(name)
        if value is None:
            return Voids.of(self.rows, self.run.absence(name))
        if isinstance(value, NoValue):
            return Voids.of(self.rows, value)
        if not isinstance(value, np.ndarray):
            return NO_VOIDS
        voids = self.run.voids_of(name)
        if name.startswith(f"{self.table}."):
            return voids.among(self.rows)
        why = voids.heaviest()
        return (
            Voids.of(self.rows, why) if why and (why.undefined or blanks(value).all()) else NO_VOIDS
        )

    def natural_unit(self, expression: Expression, key: str) -> Unit:
        node = expression.operands[key]
        if not node.is_Symbol:
            if shape(node)[1] in ("count", "row_number"):
                return ONE
            key = node.args[0].name
        return self.run.method.quantities[key].unit

    def operands(self, expression: Expression) -> tuple[dict[str, Any], View]:
        """The operands in the units in which they enter, and the rows that have them all.

        A computed blank means that the row does not apply. A blank input is an error.
        """
        self.run.need_all(self._needed(expression))
        values: dict[str, Any] = {}
        empty = {}
        for key, node in expression.operands.items():
            value = self.run.need(key) if node.is_Symbol else column_function(self.run, node)[0]
            if (column := isinstance(value, np.ndarray)) and len(value) != len(self):
                value = value[self.rows]
            if (unit := self.natural_unit(expression, key)) is not expression.units[key]:
                value = convert(value, unit, expression.units[key])
            if column and (mask := blanks(value)).any():
                empty[key] = mask
            values[key] = value
        if not empty:
            return values, self
        typed = [key for key in empty if self.run.method.is_input(self._original(key))]
        keep = np.ones(len(self), dtype=bool)
        for key in empty.keys() - typed:
            keep &= ~empty[key]
        problems = Problems()
        for key in typed:
            with problems.at():
                if len(rows := self.rows[empty[key] & keep]):
                    raise self.run.blank_cells(key, rows, f"{self.step} needs it in this row")
        problems.raise_any()
        kept = {k: v[keep] if isinstance(v, np.ndarray) else v for k, v in values.items()}
        return kept, self.only(keep)

    def _needed(self, expression: Expression) -> Sequence[str]:
        if not self.run.ahead:
            return expression.names
        reads = ((by, name) for by, names in expression.reads for name in names)
        return [name for by, name in reads if by != "previous" or name not in self.run.ahead]

    def _original(self, key: str) -> str:
        """The column that this one is a copy of."""
        table, _, column = key.partition(".")
        while key not in self.run.method.makers and table in self.run.picked:
            table = self.run.method.tables[table].drawn_from
            key = f"{table}.{column}"
        return key

    def evaluate(self, expression: Expression) -> tuple[Cells, View]:
        """A value for each row that has its operands, and those rows."""
        result, view = self._value(expression)
        return view._cells(result, expression), view

    def _cells(self, value: Any, expression: Expression) -> Cells:
        dtype = float if expression.kind == "number" else object
        if not isinstance(value, np.ndarray):
            # In a list, a solid stays what it is; alone, numpy would make a plain string of it.
            return np.array([value], dtype).repeat(len(self.rows))
        return np.asarray(value, dtype)

    def _value(self, expression: Expression) -> tuple[Any, View]:
        """As ``evaluate``, but a value that is the same in all rows stays single."""
        if not len(self.rows):
            return np.empty(0, float if expression.kind == "number" else object), self
        if isinstance(expression.written, Word):
            return expression.written.text, self
        if isinstance(expression.plain, Literal) and not expression.names:
            return np.float64(expression.plain.text), self
        values, view = self.operands(expression)
        if expression.kind != "number":
            (result,) = values.values()
            return result, view
        try:
            return numeric.evaluate(expression.plain, values) if len(view.rows) else 0.0, view
        except numeric.Undefined as fault:
            where = view.describe([expression], fault.row)
            message = f"{fault} in {to_text(expression.written)}"
            raise KeelbookError(
                message + (where and f", with {where}"), view.place(fault.row)
            ) from None

    def describe(self, expressions: list[Expression], index: int = 0) -> str:
        """The operands of one row, for a message."""
        shown = {}
        for expression in expressions:
            for key, value in self.only([index]).operands(expression)[0].items():
                for cell in np.ravel(value):
                    text = cell if isinstance(cell, str) else digits.as_typed(cell)
                    short = key.removeprefix(f"{self.table}.")
                    shown[short] = f"{short} = {text} {expression.units[key]}".strip()
        return ", ".join(shown.values())

    def sides(self, compare: Compare) -> tuple[Cells, Cells, View]:
        left, right, view = self._sides(compare)
        return view._cells(left, compare.left), view._cells(right, compare.right), view

    def _sides(self, compare: Compare) -> tuple[Any, Any, View]:
        if len(self.rows):
            self.run.need_all((*self._needed(compare.left), *self._needed(compare.right)))
        left, view = self._value(compare.left)
        right, both = view._value(compare.right)
        if both is not view and isinstance(left, np.ndarray):
            left = left[np.isin(view.rows, both.rows)]
        return left, right, both

    def _parted(self, holds: Any) -> tuple[View, View]:
        """``holds`` is said of each row, or of all at once."""
        if isinstance(holds, np.ndarray):
            return self.only(holds), self.only(~holds)
        return (self, self.none()) if holds else (self.none(), self)

    def split(self, logic: Logic) -> tuple[View, View]:
        """The rows where it holds and those where it does not. A row with a blank is in neither."""
        if not len(self.rows):
            return self, self
        match logic:
            case Given(name, wanted):
                value = self.run.get(name)
                # What the rule cannot give is unknown, which is not the same as absent.
                if isinstance(value, NoValue) and value.unknown:
                    raise value.again()
                unknown = self.run.voids.get(name, NO_VOIDS)
                unknown = unknown and unknown.that(lambda why: why.unknown)
                if unknown and not self.table:
                    unknown.refuse_undefined()
                if unknown and (rows := np.isin(self.rows, unknown.rows)).any():
                    return self.only(~rows).split(logic)
                if not isinstance(value, np.ndarray):
                    return self._parted(self.run.has(name) == wanted)
                own = name.partition(".")[0] == self.table
                return self._parted(
                    (blanks(value[self.rows]) if own else blanks(value).all()) != wanted
                )
            case Compare(_, sign, _):
                left, right, view = self._sides(logic)
                if logic.left.kind == "number":
                    return view._parted(numeric.compare(left, sign, right))
                return view._parted(_TEXT_SIGNS[sign](left, right))
            case Joined(word, parts):
                open_, settled = self, list[View]()
                for part in parts:
                    try:
                        yes, no = open_.split(part)
                    except NoValue as absent:
                        # The rows that an earlier part has settled keep their answer.
                        if absent.undefined or len(open_) == len(self):
                            raise
                        yes = no = self.none()
                    open_, closed = (yes, no) if word == "and" else (no, yes)
                    settled += [closed] if len(closed.rows) else []
                if len(settled) > 1:
                    settled = [self._over(np.sort(np.concatenate([s.rows for s in settled])))]
                rest = settled[0] if settled else self.none()
                return (open_, rest) if word == "and" else (rest, open_)

    def where(self, test: Test | None) -> View:
        return self if test is None else self.split(test.logic)[0]

    def deciding(self, logic: Logic) -> list[Compare]:
        """The comparisons that settle a condition in this one row."""
        if not isinstance(logic, Joined):
            return [logic] if isinstance(logic, Compare) else []
        for part in logic.parts:
            if bool(self.split(part)[0]) == (logic.word == "or"):
                return self.deciding(part)
        return [compare for part in logic.parts for compare in self.deciding(part)]

    def reasons(self, test: Test) -> str:
        sides = [side for each in self.deciding(test.logic) for side in (each.left, each.right)]
        return self.describe(sides)


def pick(run: Run, table: Table) -> Indices:
    """The rows that a table draws from another."""
    view = View.of(run, table.drawn_from, f"table {table.name}")
    rows = view.where(table.where).rows
    # An empty list would say that there are none, which rows that are not known cannot show.
    for name in table.where.names if table.where and not len(rows) else ():
        run.voids.get(name, NO_VOIDS).that(lambda why: why.unknown).refuse_undefined()
    return rows
