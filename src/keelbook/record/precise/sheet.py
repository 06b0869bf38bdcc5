"""One section's recorded values, and what expressions and conditions make of them in one row."""

from __future__ import annotations

import itertools
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field

from keelbook.expressions.dimensions import on_one_scale
from keelbook.expressions.nodes import RUNNING, Comparison, Condition, Expr, Given, Junction, shape
from keelbook.expressions.parse import parse_condition, parse_expression
from keelbook.expressions.units.spelling import parse_unit
from keelbook.record.model import Described, Item, Section
from keelbook.record.precise import formulas
from keelbook.record.precise import numbers as precise
from keelbook.record.precise.measures import convert, scale
from keelbook.record.precise.mismatch import Mismatch
from keelbook.record.precise.numbers import Shake, Value, mp, steady

Row = int | None
"""None stands for the one row that single values make."""
_TEMPERATURES = ("degC", "degF", "K_abs")


@dataclass(frozen=True)
class _Derived:
    """A function of a column. ``size`` is that of the terms that were added to get it."""

    value: Value
    size: Value = 0
    row: Row = None


@dataclass
class Sheet:
    section: Section
    table: str = ""
    """The table whose rows are being worked, where that is known."""
    _derived: dict[str, _Derived | list[_Derived]] = field(default_factory=dict)

    def described(self, name: str) -> Described | None:
        table, _, column = name.rpartition(".")
        if not table:
            return self.section.values.get(name)
        held = self.section.tables.get(table)
        return held.columns.get(column) if held else None

    def unit(self, name: str) -> str:
        described = self.described(name)
        return described.unit if described else ""

    def rows(self, table: str) -> Sequence[Row]:
        if not table:
            return [None]
        return range(len(self.section.tables[table].rows)) if table in self.section.tables else []

    def column(self, name: str) -> Sequence[Value]:
        table, _, column = name.rpartition(".")
        held = self.section.tables.get(table)
        return (held.rows.columns.get(column) or [None] * len(held.rows)) if held else []

    def cell(self, name: str, row: Row = None) -> Value:
        """A single value, or a column's cell. None if it is blank or absent."""
        if "." not in name:
            return self.section.values[name].value if name in self.section.values else None
        cells = self.column(name)
        return cells[row] if cells and row is not None else None

    def operand(self, key: str, row: Row, shake: Shake = steady) -> tuple[Value, str]:
        if "(" not in key:
            return self.cell(key, row), self.unit(key)
        _, function, columns = shape(parse_expression(key))
        found = self.derived(key, row)
        unit = "" if function in ("count", "row_number") else self.unit(columns[0].name)
        return found.value + (shake(found.size) - found.size) if found.size else found.value, unit

    def derived(self, key: str, row: Row) -> _Derived:
        if key not in self._derived:
            _, function, names = shape(parse_expression(key))
            cells, measured = self.column(names[0].name), self.column(names[-1].name)
            self._derived[key] = (
                _running(function, cells)
                if function in RUNNING
                else _total(function, cells, measured)
            )
        found = self._derived[key]
        if isinstance(found, list):
            return found[row] if found and row is not None else _Derived(None)
        return found

    def value(self, node: Expr, row: Row, unit: str | None = None, shake: Shake = steady) -> Value:
        """Of an expression that is not empirical: in ``unit``, or else in SI."""
        return self._values([node], row, unit, shake)[0]

    def _values(self, nodes: list[Expr], row: Row, unit: str | None, shake: Shake) -> list[Value]:
        stated = [formulas.of_node(node) for node in nodes]
        known = {key: self.operand(key, row, shake) for each in stated for key in each.operands}
        if points := {key: parse_unit(u) for key, (_, u) in known.items() if u in _TEMPERATURES}:
            for key, to in on_one_scale(points, nodes, parse_unit(unit or "")).items():
                known[key] = convert(*known[key], str(to)), str(to)
        return [each.value(known, unit, shake) for each in stated]

    def argument(self, text: str, row: Row) -> tuple[Value, str]:
        """A name or a constant that one step hands to another, with its unit."""
        node = parse_expression(text)
        if node.is_Symbol:
            return self.operand(text, row)
        leaf = shape(node)[1] if shape(node)[0] == "neg" else node
        value = self.value(node, row)
        return value if isinstance(value, str) else value / scale(leaf.unit), leaf.unit

    def handed(self, text: str, row: Row, unit: str) -> Value:
        return convert(*self.argument(text, row), unit)

    def holds(self, condition: Condition | str, row: Row, shake: Shake = steady) -> bool | None:
        """None if a value that would settle it is absent. No condition at all holds."""
        match condition:
            case str():
                return self.holds(parse_condition(condition), row, shake) if condition else True
            case Given(name, wanted):
                return self._is_given(name, row) == wanted
            case Comparison(left, sign, right):
                sides = self._values([left, right], row, None, shake)
                if any(side is None for side in sides):
                    return None
                return precise.compare(sides[0], sign, sides[1])
            case Junction(word, parts):
                for part in parts:
                    if (found := self.holds(part, row, shake)) != (word == "and"):
                        return found
                return word == "and"

    def _is_given(self, name: str, row: Row) -> bool:
        if "." in name and (row is None or not name.startswith(self.table and f"{self.table}.")):
            return any(cell is not None for cell in self.column(name))
        return name in self.section.tables or self.cell(name, row) is not None

    def deciding(self, condition: Condition, row: Row) -> list[Comparison]:
        """The comparisons that settle a condition."""
        if not isinstance(condition, Junction):
            return [condition] if isinstance(condition, Comparison) else []
        for part in condition.parts:
            if bool(self.holds(part, row)) == (condition.word == "or"):
                return self.deciding(part, row)
        return [each for part in condition.parts for each in self.deciding(part, row)]

    def applicable(self, item: Item) -> list[Row]:
        return [row for row in self.rows(item.table) if self.holds(item.applies, row)]


def in_row(row: Row) -> str:
    """The start of a message."""
    return "" if row is None else f"in row {row + 1}, "


def require_same(name: str, recorded: Iterable[Value], found: Iterable[Value], origin: str) -> None:
    """A column, or one value as a column of one, against where it comes from."""
    recorded, found = list(recorded), list(found)
    if len(recorded) != len(found):
        raise Mismatch(f"{name} has {len(recorded)} rows, but {origin} gives {len(found)}")
    for row, (ours, theirs) in enumerate(zip(recorded, found, strict=True)):
        if not precise.same(ours, theirs):
            raise Mismatch(
                f"{in_row(row if len(found) > 1 else None)}{name} is recorded as "
                f"{precise.shown(ours)}, but {origin} gives {precise.shown(theirs)}"
            )


def _total(function: str, cells: Sequence[Value], measured: Sequence[Value]) -> _Derived:
    rows = [row for row, cell in enumerate(measured) if cell is not None]
    if function == "count":
        return _Derived(mp.mpf(len(rows)))
    if function == "sum" or (function == "mean" and rows):
        terms, count = [cells[row] for row in rows], len(rows) if function == "mean" else 1
        return _Derived(precise.total(terms) / count, mp.fsum(terms, absolute=True) / count)
    if not rows:
        return _Derived(None)
    if function in ("first", "last"):
        row = rows[0 if function == "first" else -1]
    else:
        row = (min if function.endswith("min") else max)(rows, key=lambda row: measured[row])
    return _Derived(cells[row], row=row)


def _running(function: str, cells: Sequence[Value]) -> list[_Derived]:
    if function == "running_sum":
        terms = [mp.mpf(cell or 0) for cell in cells]
        sums = zip(itertools.accumulate(terms), itertools.accumulate(map(abs, terms)), strict=True)
        return [_Derived(value, size) for value, size in sums]
    shifted = {
        "row_number": range(1, len(cells) + 1),
        "previous": [None, *cells[:-1]],
        "next": [*cells[1:], None],
    }
    return [_Derived(cell) for cell in shifted[function]]
