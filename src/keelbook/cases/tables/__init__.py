"""A table that a case gives: a CSV or TSV file, a workbook, or rows written in the case itself.

source ─> opening (delimited, workbooks) ─> sheet ─> layout (headers, wide) ─> items ─> grid
"""

from __future__ import annotations

import textwrap
from collections.abc import Mapping
from dataclasses import replace

from keelbook.base.errors import KeelbookError, located
from keelbook.base.language import Text
from keelbook.cases.folder import Folder, copy_name, joined_texts
from keelbook.cases.frames import Locate, no_table
from keelbook.cases.supply import Grid
from keelbook.cases.tables.grid import grid_of_rows, grid_of_sheet, to_csv
from keelbook.cases.tables.headers import Wanted
from keelbook.cases.tables.numbered import require_spacings, with_spacings
from keelbook.cases.tables.opening import open_sheet
from keelbook.cases.tables.sheet import Sheet
from keelbook.cases.tables.source import Source, read_source
from keelbook.cases.tables.stacked import stacked
from keelbook.rules.model import Method, Quantity

__all__ = ["read_table", "wanted_columns"]

_CELLS_OF = Text("the cells read from", "ячейки, прочитанные из файла")


def wanted_columns(method: Method, table: str) -> list[tuple[Quantity, bool]]:
    """The columns that a given table may have, and whether it must."""
    columns = method.columns(table)
    if method.tables[table].is_input:
        return [(c, not c.optional and c.default is None) for c in columns if c.is_input]
    # A computed table may come with the columns that row steps would add to it, or without.
    maker = method.makers.get(table)
    return [(c, method.makers.get(c.name, maker) is maker and not c.optional) for c in columns]


def read_table(
    raw: object,
    method: Method,
    table: str,
    folder: Folder,
    place: str,
    locate: Locate = no_table,
    others: frozenset[str] = frozenset(),
) -> Grid:
    columns = wanted_columns(method, table)
    wanted = Wanted(
        [column for column, _ in columns],
        frozenset(column.short for column, required in columns if required),
        {},
        usually_across=method.tables[table].across,
        locate=locate,
        others=others,
    )
    if isinstance(raw, list | tuple) and all(isinstance(row, Mapping) for row in raw):
        return grid_of_rows(raw, wanted, place)
    with located(place):
        source = read_source(raw, table, [column.short for column in wanted.columns], place)
        if "\n" in source.file:
            text = textwrap.dedent(source.file).encode(errors="replace")
            return _read(text, source, wanted, table, place)[0]
    purpose = f"{method.id} {table} {source.model_dump_json(exclude_defaults=True)}"
    return _from_file(source, wanted, table, folder, purpose)


def _from_file(source: Source, wanted: Wanted, table: str, folder: Folder, purpose: str) -> Grid:
    name, excerpt = source.file, copy_name(source.file, purpose)
    if folder.stand_in(name, excerpt) == excerpt:
        source = Source(file=excerpt, decimal=".", totals=False)
    data = folder.read(source.file, "table")
    foreign = source.file in folder.files and folder.is_foreign(source.file)
    with located(place := str(folder.locate(source.file))):
        if foreign:
            _require_named_numbers(source, wanted)
        grid, sheet = _read(data, source, wanted, table, place, foreign)
    folder.understood(source.file, joined_texts(sheet.notes))
    if source.file != name:
        folder.understood(excerpt, Text(f"{_CELLS_OF.en} {name}", f"{_CELLS_OF.ru} {name}"))
    if foreign:
        folder.carry(excerpt, to_csv(grid, wanted), name, _CELLS_OF)
    return replace(grid, file=name)


def _read(
    data: bytes, source: Source, wanted: Wanted, table: str, place: str, foreign: bool = False
) -> tuple[Grid, Sheet]:
    wanted = replace(wanted, mapping=source.columns, across=source.across)
    stack = stacked(data, source, wanted, place, foreign)
    grid, sheet = stack or _one_sheet(data, source, wanted, table, place, foreign)
    return replace(grid, doubt=next(iter(sheet.doubts), Text())), sheet


def _one_sheet(
    data: bytes, source: Source, wanted: Wanted, table: str, place: str, foreign: bool
) -> tuple[Grid, Sheet]:
    sheet = open_sheet(data, source, place, table, wanted, foreign)
    with located(sheet.place):
        if source.spacing:
            sheet = with_spacings(sheet, wanted, source)
        try:
            grid = grid_of_sheet(sheet, wanted, source)
        except KeelbookError:
            require_spacings(sheet, wanted)
            raise
    return grid, sheet


def _require_named_numbers(source: Source, wanted: Wanted) -> None:
    """Any file at all would read as a table of one text column, taken by its number."""
    numbered = {name for name, header in source.columns.items() if isinstance(header, int)}
    if any(column.kind != "number" and column.short in numbered for column in wanted.columns):
        raise KeelbookError(
            "a text column of a file outside the case's folder is named by its header, not by its "
            "number; do that, or copy the file beside the case"
        )
