"""One number of a book, by its address: ``ID.name``, ``ID.table.column[row]``, ``ID[run].name``."""

from __future__ import annotations

import math
import re
from collections.abc import Mapping

from keelbook.base.errors import KeelbookError, hint
from keelbook.record.gathering import placed, row_name
from keelbook.record.model import Described, Section

_ADDRESS = re.compile(r"([^.\[\]]+)(?:\[([^\]]+)\])?\.([^.\[\]]+)(?:\.([^.\[\]]+)\[([^\]]+)\])?")


def number_at(address: str, sections: Mapping[str, Section]) -> tuple[float, Described]:
    if not (found := _ADDRESS.fullmatch(address.strip())):
        raise KeelbookError(f'write "{address}" as ID.name, ID.table.column[row] or ID[run].name')
    id, run, name, column, row = found.groups()
    if id not in sections:
        raise KeelbookError(f'no earlier section has the id "{id}"' + hint(id, sections))
    parts = list(placed(sections[id])) if run else [(sections[id], ())]
    runs = dict.fromkeys(each for _, within in parts for each in within)
    if run and run not in runs:
        raise KeelbookError(f'section {id} has no run "{run}"' + hint(run, runs))
    holdings = [
        (s, s.tables if column else s.values) for s, within in parts if not run or run in within
    ]
    section = next((section for section, held in holdings if name in held), None)
    if section is None:
        known = dict.fromkeys(key for _, held in holdings for key in held)
        raise KeelbookError(f'section {id} has no "{name}"' + hint(name, known))
    value, described = (
        _cell(section, name, column, row)
        if column
        else (section.values[name].value, section.values[name])
    )
    if not isinstance(value, float):
        raise KeelbookError(f"{address} is not a number")
    return value, described


def _cell(section: Section, name: str, column: str, row: str) -> tuple[object, Described]:
    """A row is given by its name, or as ``theta=30`` in that column's unit."""
    table, (key, keyed, wanted) = section.tables[name], row.partition("=")
    for each in (column, key.strip()) if keyed else (column,):
        if each not in table.columns:
            raise KeelbookError(f'{name} has no column "{each}"' + hint(each, table.columns))
    if keyed:
        cells = table.rows.columns[key.strip()]
        rows = [index for index, cell in enumerate(cells) if _is(cell, wanted.strip())]
    else:
        rows = [i for i in range(len(table.rows)) if row_name(section, name, i) == row.strip()]
    if len(rows) != 1:
        raise KeelbookError(f'{name} has {len(rows) or "no"} rows "{row}", and one is needed')
    return table.rows.columns[column][rows[0]], table.columns[column]


def _is(cell: object, text: str) -> bool:
    if isinstance(cell, float) and re.fullmatch(r"-?\d+(\.\d*)?", text):
        return math.isclose(cell, float(text), abs_tol=1e-9)
    return cell == text
