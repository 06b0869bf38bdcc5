"""Values and tables that come from elsewhere: another table, section or method."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

from keelbook.base.errors import KeelbookError
from keelbook.record.model import Described, Step, Table, Use
from keelbook.record.precise.measures import convert
from keelbook.record.precise.mismatch import require
from keelbook.record.precise.numbers import Value
from keelbook.record.precise.sheet import Row, Sheet, require_same
from keelbook.rules.model import Quantity
from keelbook.rules.values import read_text


def _received(value: Value, unit: str, recorded: Value, target: Described) -> Value:
    """Text is taken as a choice by its name or its label, and as a date in either form."""
    if not isinstance(value, str) or value == recorded:
        return convert(value, unit, target.unit)
    try:
        taken = Quantity(
            name="", kind="choice" if target.choices else "date", choices=target.choices
        )
        return read_text(value, taken)
    except KeelbookError:
        return value


def _check_value(sheet: Sheet, name: str, value: Value, unit: str, origin: str) -> None:
    target = sheet.section.values[name]
    require_same(name, [target.value], [_received(value, unit, target.value, target)], origin)


def _check_column(
    sheet: Sheet, name: str, other: Sheet, source: str, rows: Sequence[Row], *, defaults: bool
) -> None:
    """With ``defaults``, the rule's own default may fill a blank."""
    recorded, target, unit = sheet.column(name), sheet.described(name), other.unit(source)
    if target is None:
        return
    require(len(recorded) == len(rows), f"{name} does not have the rows of {source}")
    cells = [other.cell(source, row) for row in rows]
    found = [
        ours if cell is None and defaults else _received(cell, unit, ours, target)
        for ours, cell in zip(recorded, cells, strict=True)
    ]
    require_same(name, recorded, found, source)


def check_drawn(sheet: Sheet, name: str, table: Table) -> None:
    rows = [row for row in sheet.rows(table.source) if sheet.holds(table.where, row)]
    require(
        list(table.picked) == rows and len(table.rows) == len(rows),
        f"its rows are not those of {table.source} where {table.where or 'any'}",
    )
    for short, column in table.columns.items():
        if column.source:
            _check_column(sheet, f"{name}.{short}", sheet, column.source, rows, defaults=False)


def check_linked(sheet: Sheet, name: str, link: str, earlier: Mapping[str, Sheet]) -> None:
    id, _, theirs = link.rpartition(".")
    require(id in earlier, f"it is taken from {link}, which no earlier section has")
    if name in sheet.section.values:
        _check_value(sheet, name, *earlier[id].operand(theirs, None), link)
        return
    for short, column in sheet.section.tables[name].columns.items():
        if column.origin == "linked":
            rows, source = earlier[id].rows(theirs), column.source.removeprefix(f"{id}.")
            _check_column(sheet, f"{name}.{short}", earlier[id], source, rows, defaults=True)


def check_passed(sheet: Sheet, use: Use, part: Sheet) -> None:
    """What a used method holds is what the using one handed it."""
    row = part.section.row
    for name, value in part.section.values.items():
        handed = sheet.argument(use.arguments[name], row) if name in use.arguments else (None, "")
        if value.origin == "passed" or handed[0] is not None:
            stated = (value.origin, value.source) == ("passed", use.arguments.get(name))
            require(stated, f"{name} is not what is passed for it")
            _check_value(part, name, handed[0], handed[1], value.source)
    for name, table in part.section.tables.items():
        if table.origin == "passed" or use.arguments.get(name) in sheet.section.tables:
            stated = (table.origin, table.source) == ("passed", use.arguments.get(name))
            require(stated, f"{name} is not the table that is passed for it")
            rows = table.picked or (sheet.rows(table.source) if len(table.rows) else ())
            require(len(set(rows)) == len(rows), f"{name} has a row twice")
            for short, column in table.columns.items():
                if column.origin == "passed":
                    _check_column(
                        part, f"{name}.{short}", sheet, column.source, rows, defaults=True
                    )


def check_taken(sheet: Sheet, step: Step, use: Use, parts: Sequence[Sheet]) -> None:
    by_row = {part.section.row: part for part in parts}
    require(
        [part.section.row for part in parts] == sheet.applicable(step),
        f"{use.method} is not run once for each row to which it applies",
    )
    require({part.section.method for part in parts} <= {use.method}, "it runs another method")
    for ours, theirs in use.results.items():
        if sheet.described(ours) is None:
            continue
        unit, origin = sheet.unit(ours), f"{theirs} of {use.method}"
        if step.table or "." not in ours:
            rows = sheet.rows(step.table)
            found = [by_row[r].handed(theirs, None, unit) if r in by_row else None for r in rows]
            require_same(ours, [sheet.cell(ours, row) for row in rows], found, origin)
        else:
            rows = parts[0].rows(theirs.partition(".")[0])
            _check_column(sheet, ours, parts[0], theirs, rows, defaults=False)
