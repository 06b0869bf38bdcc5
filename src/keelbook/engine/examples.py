"""A rule file's worked examples: expected against computed."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from keelbook.base.errors import KeelbookError
from keelbook.cases.case import case_of_one
from keelbook.cases.folder import Folder
from keelbook.engine.evaluate import evaluate
from keelbook.expressions import digits
from keelbook.expressions.units.spelling import parse_unit, split_quantity
from keelbook.expressions.units.unit import Unit, convert
from keelbook.record.model import Section
from keelbook.record.rows import Cell
from keelbook.rules.model import Method
from keelbook.rules.schema import Example
from keelbook.rules.values import read_number

_CELL = re.compile(r"(.*?)(?:\[(\d+)\])?")


@dataclass(frozen=True)
class Comparison:
    name: str
    expected: str
    computed: str
    agrees: bool


def run_example(method: Method, example: Example, folder: Path = Path()) -> list[Comparison]:
    return compared(worked(method, example, folder), example)


def _keys(example: Example) -> dict[str, tuple[Any, ...]]:
    return {key: found.groups() for key in example.expect if (found := _CELL.fullmatch(key))}


def worked(method: Method, example: Example, folder: Path = Path()) -> Section:
    if not (example.expect or example.verdicts):
        raise KeelbookError("an example needs expect or verdicts", method.id)
    want = [*(name for name, _ in _keys(example).values()), *example.verdicts]
    (section,) = evaluate(case_of_one(method, example.given, want, Folder(folder))).sections
    return section


def compared(section: Section, example: Example) -> list[Comparison]:
    """Unless the example says otherwise, a number must round to the digits that it prints."""
    verdicts = {each.name: "unchecked" for each in section.unchecked}
    verdicts |= {check.name: check.outcome for check in section.checks}
    return [
        *(
            comparison
            for key, (name, row) in _keys(example).items()
            for comparison in _compare(section, name, row, example.expect[key], example.within)
        ),
        *(
            Comparison(name, verdict, verdicts.get(name, "–"), verdicts.get(name) == verdict)
            for name, verdict in example.verdicts.items()
        ),
    ]


def _compare(
    section: Section, name: str, row: str | None, expected: object, within: str
) -> Iterator[Comparison]:
    table, _, column = name.rpartition(".")
    if not table:
        if name not in section.values:
            raise KeelbookError(f'expect names "{name}", which is not one value', section.method)
        value = section.values[name]
        yield _one(name, expected, value.value, parse_unit(value.unit), within)
        return
    cells, unit = (
        section.tables[table].rows.columns[column],
        parse_unit(section.tables[table].units[column]),
    )
    if row:
        cell = cells[int(row) - 1] if 0 < int(row) <= len(cells) else None
        yield _one(f"{name}[{row}]", expected, cell, unit, within)
    elif not isinstance(expected, list) or len(expected) != len(cells):
        raise KeelbookError(
            f"expect {name} as a list of {len(cells)}, or one row as {name}[1]", section.method
        )
    else:
        for number, (each, cell) in enumerate(zip(expected, cells, strict=True), 1):
            yield _one(f"{name}[{number}]", each, cell, unit, within)


def _one(name: str, expected: object, computed: Cell, unit: Unit, within: str) -> Comparison:
    if computed is None or isinstance(computed, str) or expected == "":
        return Comparison(name, str(expected), str(computed or ""), expected == (computed or ""))
    number, its_unit = read_number(expected, unit)
    value = convert(computed, unit, its_unit)
    text = split_quantity(str(expected))[0].replace(",", ".")
    allowed = digits.last_place(text) / 2
    if within:
        allowed = max(allowed, abs(number) * convert(*read_number(within), Unit()))
    shown = f"{digits.significant(value, digits.count(text) + 1, trim=False)} {its_unit}".strip()
    return Comparison(name, str(expected), shown, abs(value - number) <= allowed * (1 + 1e-9))
