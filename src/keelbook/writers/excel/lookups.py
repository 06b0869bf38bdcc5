"""Look-ups. The bracket is found by masks over the whole table, so its rows may be in any order."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field

from keelbook.expressions.digits import NOISE
from keelbook.record.model import Key, Lookup, Step
from keelbook.writers.excel.logic import NOTHING, Logic
from keelbook.writers.excel.slots import UNKNOWN, Slot, converted, literal, when

_FAR = "1E+300"
"""Stands for the key of a row that is masked out."""


def lookup_formula(logic: Logic, step: Step, lookup: Lookup, unit: str, open_: str) -> str:
    """``open_`` is the condition that the row is one for which the book has no value."""
    names = [f"{lookup.table}.{key.column}" for key in lookup.keys]
    wanted = logic.found(key.by for key in lookup.keys)
    columns = logic.found([*names, f"{lookup.table}.{lookup.column}"])
    if wanted is None:
        return logic.branch(step.applies, UNKNOWN, logic.absent)

    def wrapped(formula: str) -> str:
        found = logic.guarded(wanted, logic.fit(formula))
        return when(open_, NOTHING, logic.branch(step.applies, found, logic.absent))

    if columns is None or any(s.valueless or not s.recorded for s in (*wanted, *columns)):
        return wrapped(UNKNOWN)
    *keys, values = columns
    reading = _Reading(logic, step, lookup.keys, wanted, keys, values, wrapped)
    # A row that lacks any key is no part of the table.
    mask = [_filled(logic, key) for key in keys if key.absent or key.role == "input"]
    found = reading.read(0, mask)
    return wrapped(
        found
        if values.text
        else converted(f"({found})", values.unit, unit)
        if unit != values.unit
        else found
    )


def _filled(logic: Logic, column: Slot) -> str:
    if not column.text:
        return f"ISNUMBER({column.range})"
    marks = ('""', NOTHING, logic.part.model.said("xlsx_undefined"))
    return "*".join(f"({column.range}<>{mark})" for mark in marks)


@dataclass
class _Reading:
    logic: Logic
    step: Step
    keys: Sequence[Key]
    wanted: Sequence[Slot]
    columns: Sequence[Slot]
    values: Slot
    wrapped: Callable[[str], str]
    path: list[str] = field(default_factory=list)
    """Which side of each earlier bracket is being read."""

    def _cell(self, phrase: str, column: Slot, side: str, formula: str) -> str:
        part = self.logic.part
        index = "".join((*self.path, side))
        return part.add(
            table=self.logic.table,
            role="helper",
            label=part.words(phrase, name=part.symbol(self.step.name)),
            symbol=f"{column.symbol} ({index})" if index else column.symbol,
            unit="" if phrase == "xlsx_entry_row" else column.unit,
            topic=part.words.text(self.step.topic),
            formula=self.wrapped(formula),
        ).cell

    def _numbers(self, column: Slot) -> str:
        """A column's range, with no marks in it that would stop the arithmetic."""
        if column.role == "input" or not (column.absent or column.undefined):
            return column.range
        part, key = self.logic.part, f"numbers {column.id}"
        if not (known := part.known.get(key)):
            known = part.known[key] = part.add(
                table=self.step.lookup.table if self.step.lookup else "",
                role="helper",
                label=part.words("xlsx_numbers"),
                symbol=column.symbol,
                formula=f"N({column.cell})",
            )
        return known.range

    def read(self, depth: int, mask: Sequence[str]) -> str:
        if depth == len(self.keys):
            return self._entry(mask)
        key, column, by = self.keys[depth], self.columns[depth], self.wanted[depth]
        if column.text:
            return self.read(depth + 1, [*mask, f"EXACT({column.range},{by.cell})"])
        x, points = converted(by.cell, by.unit, column.unit), self._numbers(column)
        noise = f"{literal(NOISE)}*ABS({x})"
        if key.between == "exact" and "hold" not in (key.below, key.above):
            return self.read(depth + 1, [*mask, f"(ABS({points}-{x})<={noise})"])
        under = "*".join(("1", *mask, f"({points}<={x}+{noise})"))
        over = "*".join(("1", *mask, f"({points}>={x}-{noise})"))
        below = f"SUMPRODUCT(MAX({points}*{under}-{_FAR}*(1-{under})))"
        above = f"SUMPRODUCT(MIN({points}*{over}+{_FAR}*(1-{over})))"
        first = when(f"SUMPRODUCT({under})>0", below, above if key.below == "hold" else UNKNOWN)
        x_1 = self._cell("xlsx_below", column, "1", first)
        second = when(f"SUMPRODUCT({over})>0", above, x_1 if key.above == "hold" else UNKNOWN)
        x_2 = self._cell("xlsx_above", column, "2", second)
        if key.between != "linear":
            point = {"lower": f"MIN({x_1},{x_2})", "upper": f"MAX({x_1},{x_2})"}
            at = point.get(key.between, when(f"{x_1}={x_2}", x_1))
            at = self._cell("xlsx_point", column, "", at)
            return self.read(depth + 1, [*mask, f"({points}={at})"])
        ys = []
        for side, point_ in (("1", x_1), ("2", x_2)):
            self.path.append(side)
            inner = self.read(depth + 1, [*mask, f"({points}={point_})"])
            ys.append(self._cell("xlsx_entry", self.values, "", inner))
            self.path.pop()
        y_1, y_2 = ys
        return when(f"{x_1}={x_2}", y_1, f"{y_1}+({y_2}-{y_1})*({x}-{x_1})/({x_2}-{x_1})")

    def _entry(self, mask: Sequence[str]) -> str:
        """An error unless the rows with these keys hold one and the same value."""
        values = self.values.range
        rows = "*".join((*mask, _filled(self.logic, self.values)))
        last = f"SUMPRODUCT(MAX({rows}*(ROW({values})-ROW({self.values.at(0)})+1)))"
        row = self._cell("xlsx_entry_row", self.values, "", last)
        entry = f"INDEX({values},{row})"
        alone = f"SUMPRODUCT({rows}*({values}<>{entry}))=0"
        return when(f"{row}>0", when(alone, entry))
