"""Inputs that replace cells of a table: ``"members.t[Deck plating]"``, or a whole column."""

from __future__ import annotations

import re
from dataclasses import replace

import numpy as np

from keelbook.base.errors import KeelbookError, hint
from keelbook.base.language import Text, quoted
from keelbook.cases.supply import Grid, blank_column
from keelbook.rules.model import Method, Quantity
from keelbook.rules.values import in_words, read_value

_KEY = re.compile(r"([^.\[]+\.[^.\[]+)(?:\[(.+)\])?")


def column_of(key: str, method: Method) -> Quantity | None:
    """The input column whose cells the key names."""
    found = _KEY.fullmatch(key)
    column = method.quantities.get(found[1]) if found else None
    return column if column and column.is_input else None


def with_cells(grid: Grid, key: str, raw: object, column: Quantity) -> Grid:
    if isinstance(raw, dict | list):
        raise KeelbookError("a cell takes one typed value; only a whole table can be linked")
    cells = grid.columns.get(column.short, blank_column(column, grid.size)).copy()
    cells[_rows(grid, _row_in(key))] = read_value(raw, column)[0]
    return replace(grid, columns={**grid.columns, column.short: cells})


def cells_note(key: str, raw: object, column: Quantity) -> Text:
    """Tells the reader where the book's table differs from its file."""
    row, called, value = _row_in(key), column.called, in_words(raw, column)
    named = Text(row, row) if row.isdecimal() else quoted(Text(row))
    en, ru = (f"in row {named.en}", f"в строке {named.ru}") if row else ("throughout", "всюду")
    return Text(f"{called.en} is taken as {value.en} {en}", f"{called.ru} {ru}: принято {value.ru}")


def _row_in(key: str) -> str:
    return key.partition("[")[2][:-1].strip()


def _rows(grid: Grid, row: str) -> list[int]:
    """By the name in the first column of text, or else by number from 1. No row means all."""
    names = next((cells for cells in grid.columns.values() if cells.dtype == object), np.array([]))
    if named := [index for index, name in enumerate(names) if name == row]:
        return named
    if not row:
        return list(range(grid.size))
    if row.isdecimal() and len(row) < 9 and 1 <= int(row) <= grid.size:
        return [int(row) - 1]
    mend = hint(row, map(str, names)) or f"; give its name, or its number from 1 to {grid.size}"
    raise KeelbookError(f'the table has no row "{row}"{mend}')
