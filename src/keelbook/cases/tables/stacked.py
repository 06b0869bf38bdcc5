"""A workbook with a sheet for each tank, or each such thing, read as one long table."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from keelbook.base.errors import KeelbookError, Problems
from keelbook.cases.supply import Grid, blank_column
from keelbook.cases.tables.grid import grid_of_sheet
from keelbook.cases.tables.headers import Wanted
from keelbook.cases.tables.opening import holds, samples_of
from keelbook.cases.tables.sheet import Sheet, listed, parse_window, require_size
from keelbook.cases.tables.source import Source
from keelbook.cases.tables.workbooks import open_workbook

_BY_SHEET = ("tank", "hold")
"""The first columns for which sheets stand. Elsewhere, like sheets are usually alternatives."""


def stacked(
    data: bytes, source: Source, wanted: Wanted, place: str, foreign: bool
) -> tuple[Grid, Sheet] | None:
    """Where several sheets lack only the table's first column, their titles fill it."""
    first = wanted.columns[0]
    if source.sheet or first.short not in _BY_SHEET:
        return None
    if not (book := open_workbook(data)) or len(book.visible) < 2 or "!" in source.range:
        return None
    if first.short in source.columns or (source.range and ":" not in source.range):
        return None
    rest = replace(wanted, columns=wanted.columns[1:], required=wanted.required - {first.short})
    window = parse_window(source.range)
    samples = samples_of(book, window)
    titles = [title for title, sheet in samples.items() if holds(sheet, rest)]
    if len(titles) < 2 or any(holds(samples[t], wanted) for t in titles):
        return None
    problems, grids, sheets = Problems(), [], []
    for title in titles:
        with problems.at(at := f"{place}, sheet {title}"):
            sheets.append(replace(book.sheet(title, at, window), foreign=foreign))
            grids.append(grid_of_sheet(_without(source.marks, sheets[-1]), rest, source))
    problems.raise_any()
    rows = [(grid, row) for grid in grids for row in range(grid.size)]
    require_size(len(rows), len(wanted.columns))
    columns = {first.short: np.array(titles, dtype=object).repeat([g.size for g in grids])}
    for column in (c for c in rest.columns if any(c.short in grid.columns for grid in grids)):
        parts = [grid.columns.get(column.short, blank_column(column, grid.size)) for grid in grids]
        columns[column.short] = np.concatenate(parts)
    notes = list(dict.fromkeys(note for sheet in sheets for note in sheet.notes))
    whole = replace(sheets[0], notes=notes, doubts=[d for sheet in sheets for d in sheet.doubts])
    whole.note(f"{first.short} by the titles of {len(titles)} sheets", f"листов: {len(titles)}")
    if others := listed([title for title in book.titles if title not in titles]):
        whole.note(f"sheets not read: {others}", f"не прочитаны листы: {others}")
    grid = Grid(columns=columns, size=len(rows), place=lambda r: rows[r][0].place(rows[r][1]))
    return grid, whole


def _without(marks: str, sheet: Sheet) -> Sheet:
    if not marks:
        return sheet
    if any(mark.isalnum() or mark in ".,-−" for mark in marks):
        raise KeelbookError("marks takes signs such as ^ or *, and no part of a number")
    sheet.note(f"marks passed over: {marks}", f"пропущены пометки: {marks}")
    rows = [[c.rstrip(marks) if isinstance(c, str) else c for c in row] for row in sheet.rows]
    return replace(sheet, rows=rows)
