"""The variants of a sweep: the rows of a table, or all combinations of some ranges."""

from __future__ import annotations

import itertools
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal
from pathlib import Path

from keelbook.base import limits
from keelbook.base.errors import KeelbookError, located
from keelbook.base.files import read_bytes
from keelbook.cases.case import LoadedCase
from keelbook.cases.tables.headers import Wanted
from keelbook.cases.tables.numbers import shown_quantity
from keelbook.cases.tables.opening import open_sheet
from keelbook.cases.tables.sheet import Fault, Merged, Percent, Suffixed, cell_at
from keelbook.cases.tables.source import read_source
from keelbook.cases.tables.totals import TOTAL_NAME
from keelbook.cases.variant import takers
from keelbook.expressions import digits
from keelbook.expressions.units.unit import convert
from keelbook.rules.model import Quantity
from keelbook.rules.values import read_number

_NAMING = ("name", "variant", "вариант", "наименование")
_HEADER = re.compile(r"([^\s,\[]+?(?:\.\w+\[[^\]]+\])?)\s*(?:\[(.*)\]|,(.*))?")


@dataclass(frozen=True)
class Variant:
    name: str
    changes: Mapping[str, str]


def values_of(text: str) -> list[str]:
    """``100 m..120 m..5 m`` is a range with its step, and ``A; B`` a list."""
    if ".." not in text or ";" in text:
        return [each.strip() for each in text.split(";") if each.strip()]
    if len(parts := text.split("..")) != 3:
        raise KeelbookError('write a range as FROM..TO..STEP, as in "100 m..120 m..5 m"')
    (start, unit), *rest = (read_number(part.strip()) for part in parts)
    end, step = convert(*rest[0], unit), abs(rest[1][0])
    if rest[1][1].dimension != unit.dimension or not step:
        raise KeelbookError("the step must be above zero, in a unit like that of the bounds")
    step *= rest[1][1].factor(unit)
    count = abs(end - start) / step + 1e-9
    _require_few(count)
    first, size = (Decimal(f"{x:.15g}") for x in (start, step if end >= start else -step))
    return [
        f"{digits.significant(float(first + i * size), 15)} {unit}".strip()
        for i in range(int(count) + 1)
    ]


def _require_few(count: float) -> None:
    if count > limits.VARIANTS:
        raise KeelbookError(f"a sweep may have {limits.VARIANTS} variants; take a larger step")


def combined(ranges: Mapping[str, str | Sequence[object]]) -> list[Variant]:
    lists, count = {}, 1
    for name, values in ranges.items():
        with located(name):
            lists[name] = values_of(values) if isinstance(values, str) else list(map(str, values))
            _require_few(count := count * len(lists[name]))
    return [
        Variant(str(number), dict(zip(lists, values, strict=True)))
        for number, values in enumerate(itertools.product(*lists.values()), 1)
    ]


def tabulated(table: str, case: LoadedCase) -> list[Variant]:
    """Each header is an input's name, perhaps with a unit. A blank cell keeps the case's value."""
    known = {n for s in case.content.section if s.method for n in case.method(s.method).names()}
    columns = [
        Quantity(name=f"variants.{name}", kind="text") for name in sorted({*known, *_NAMING})
    ]
    source = read_source(table, "variants", (), table)
    data = read_bytes(Path(source.file))
    with located(table):
        sheet = open_sheet(data, source, table, "variants", Wanted(columns, frozenset(), {}), False)
        # Titles may stand above the header.
        starts = (_HEADER.fullmatch(_text(row[0])) for row in sheet.rows)
        top = next((i for i, m in enumerate(starts) if m and m[1].lower() in _NAMING), 0)
        if len(sheet.rows) < top + 2:
            raise KeelbookError("give a header of inputs' names, and a row for each variant")
        _require_few(len(sheet.rows) - 1)
        headers = [_header(_text(cell), case) for cell in sheet.rows[top]]
        if len(named := [each[0] for each in headers if each]) > len(set(named)):
            raise KeelbookError("two columns have one name; keep one")
    variants = []
    for index, row in enumerate(sheet.rows[top + 1 :], top + 1):
        if any(_text(cell) and not cell_at(headers, at) for at, cell in enumerate(row)):
            raise KeelbookError("a cell has no header above it", sheet.at(index))
        cells = {
            h[0]: (_text(c), h[1]) for h, c in zip(headers, row, strict=False) if h and _text(c)
        }
        name = cells.pop("", (str(index - top), ""))[0]
        if TOTAL_NAME.fullmatch(name):
            continue
        # A cell that has a unit of its own keeps it.
        changes = {
            key: f"{text} {unit}".strip() if text[-1].isdigit() else text
            for key, (text, unit) in cells.items()
        }
        variants.append(Variant(name, changes))
    return variants


def _header(text: str, case: LoadedCase) -> tuple[str, str] | None:
    if not text or text.lower() in _NAMING:
        return ("", "") if text else None
    found = _HEADER.fullmatch(text)
    name, unit = (found[1], found[2] or found[3] or "") if found else (text, "")
    takers(case, name)
    return name, unit.strip()


def _text(cell: object) -> str:
    match cell:
        case Fault(cause):
            return cause
        case Percent(shown):
            return f"{shown} %"
        case Merged(value):
            return _text(value)
        case Suffixed():
            number, unit = shown_quantity(cell)
            return f"{digits.significant(number, 15)} {unit}".strip()
        case float():
            return digits.significant(cell, 15)
    return str(cell)
