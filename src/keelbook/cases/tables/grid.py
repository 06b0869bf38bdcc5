"""A sheet, or rows written in the case itself, to the grid that a method takes."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence

import numpy as np

from keelbook.base.errors import KeelbookError, Problems, hint, located
from keelbook.base.spreadsheets import csv_text
from keelbook.cases import frames
from keelbook.cases.supply import Cells, Grid, blanks
from keelbook.cases.tables.body import Body
from keelbook.cases.tables.columns import ColumnReader
from keelbook.cases.tables.headers import Match, Wanted, bare, is_unit, suits
from keelbook.cases.tables.items import item_rows
from keelbook.cases.tables.layout import Layout, find_layout
from keelbook.cases.tables.numbers import Style, joined, style_shown
from keelbook.cases.tables.sheet import Row, Sheet, require_size
from keelbook.cases.tables.source import Source
from keelbook.expressions.units.spelling import parse_unit
from keelbook.expressions.units.unit import Unit, require_convertible

_NO_ROWS = "the table has no rows"


def grid_of_rows(rows: Sequence[Mapping[str, object]], wanted: Wanted, place: str) -> Grid:
    if not rows:
        raise KeelbookError(_NO_ROWS, place)
    require_size(len(rows), 1)
    known = {column.short: column for column in wanted.columns}
    present = dict.fromkeys(name for row in rows for name in row)
    problems, columns = Problems(), {}
    for name in present:
        with problems.at(place):
            if name not in known:
                raise KeelbookError(f'there is no column "{name}"' + hint(str(name), known))
            cells = ["" if (cell := row.get(name)) is None else cell for row in rows]
            reader = ColumnReader(known[name], _numbered(place, name), locate=wanted.locate)
            columns[name] = reader.read([c.strip() if isinstance(c, str) else c for c in cells])
    for name in known:
        if name in wanted.required and name not in present:
            problems.add(f'the column "{name}" is missing', place)
    problems.raise_any()
    return Grid(columns=columns, size=len(rows), place=lambda row: f"{place}, row {row + 1}")


def _numbered(place: str, column: str) -> Callable[[int], str]:
    return lambda row: f"{place}, row {row + 1}, column {column}"


def grid_of_sheet(sheet: Sheet, wanted: Wanted, source: Source) -> Grid:
    if not sheet.rows:
        raise KeelbookError(_NO_ROWS)
    layout = find_layout(sheet, wanted)
    if not layout.found:
        raise KeelbookError("no header names a column of the table", sheet.at(layout.header))
    style = _style(sheet, layout, source)
    needed = [p for p, match in layout.found.items() if match.column.short in wanted.required]
    items = item_rows(Body(sheet, layout, style, needed), source)
    if not items:
        raise KeelbookError(_NO_ROWS)
    if units := ", ".join(f"{name} [{unit}]" for name, unit in source.units.items()):
        sheet.note(f"units from the case: {units}", f"единицы по заданию: {units}")
    rows = [sheet.rows[index] for index in items]
    problems, columns = Problems(), {}

    def read(match: Match, cells: Row, place: Callable[[int], str], key: bool = False) -> Cells:
        name = match.column.short
        in_frames = frames.is_along(match.column) and frames.is_heading(
            bare(match.unit or source.units.get(name, ""))
        )
        with located(sheet.at(layout.header, name)):
            unit = None if in_frames else _unit(match, source, sheet)
        # One column may have been pasted in from another program.
        own = None if style.mark else style_shown(joined(cells))
        required = key and match.column.short in wanted.required
        repeats = key and layout.spread is not None
        reader = ColumnReader(
            match.column,
            place,
            unit,
            own or style,
            required,
            repeats,
            sheet.foreign,
            wanted.locate,
            in_frames,
        )
        found = reader.read(cells)
        if reader.framed:
            sheet.note("positions by frame numbers", "абсциссы заданы номерами шпангоутов")
        return found

    def down(name: str) -> Callable[[int], str]:
        return lambda row: sheet.at(items[row], name)

    spread = layout.spread
    for position, match in layout.found.items():
        name, cells = match.column.short, _column(rows, position)
        with problems.at():
            columns[name] = read(match, cells, down(name), key=True)
    if not spread:
        problems.raise_any()
        return Grid(columns=columns, size=len(items), place=lambda row: sheet.at(items[row]))
    letters = list(map(sheet.letter, spread.points))
    count, value = len(letters), spread.value.column.short

    def in_header(point: int) -> str:
        return sheet.at(spread.row, letters[point])

    def in_body(cell: int) -> str:
        return sheet.at(items[cell // count], f"{letters[cell % count]} ({value})")

    with problems.at():
        points = read(spread.across, list(spread.points.values()), in_header)
        if (twin := _repeated([points])) is not None:
            raise KeelbookError("an earlier column has the same header", in_header(twin))
    with problems.at():
        by_row = zip(*(_column(rows, position) for position in spread.points), strict=True)
        values = read(spread.value, [cell for row in by_row for cell in row], in_body)
    problems.raise_any()
    if (twin := _repeated(list(columns.values()))) is not None:
        raise KeelbookError(
            f"an earlier row has the same {', '.join(columns)}. If another column tells them "
            'apart, name it with columns = { … }, or choose one block with range = "…"',
            sheet.at(items[twin]),
        )
    kept = np.flatnonzero(~np.isnan(values))
    if not kept.size:
        raise KeelbookError(_NO_ROWS)
    if empty := values.size - kept.size:
        sheet.note(f"empty cells passed over: {empty}", f"пропущено пустых ячеек: {empty}")
    columns = {name: cells[kept // count] for name, cells in columns.items()}
    columns |= {spread.across.column.short: points[kept % count], value: values[kept]}
    return Grid(columns=columns, size=kept.size, place=lambda r: sheet.at(items[kept[r] // count]))


def _column(rows: Sequence[Row], position: int) -> list[object]:
    return [row[position] if position < len(row) else "" for row in rows]


def _repeated(columns: Sequence[Cells]) -> int | None:
    """The first row that is the same as an earlier one."""
    seen: dict[tuple[object, ...], int] = {}
    keys = zip(*(cells.tolist() for cells in columns), strict=True)
    return next((row for row, key in enumerate(keys) if seen.setdefault(key, row) != row), None)


def _style(sheet: Sheet, layout: Layout, source: Source) -> Style:
    """The decimal mark: as the case states, else as the numbers prove, else as the file's kind."""
    positions = [p for p, match in layout.found.items() if match.column.kind == "number"]
    points = layout.spread.points if layout.spread else {}
    body = sheet.rows[layout.body :]
    texts = [joined(_column(body, position)) for position in (*positions, *points)]
    text = "\n".join((*texts, joined(points.values())))
    if source.decimal:
        style = Style(source.decimal, grouped=True, stated=True)
    elif shown := style_shown(text):
        style = shown
    else:
        # Spreadsheets part cells with semicolons just where the comma is the decimal mark.
        style = Style("," if sheet.separator == ";" and "." not in text else ".")
    if style.mark == "," and "," in text:
        sheet.note("decimal comma", "десятичная запятая")
    if style.mark == "." and "." in text and sheet.separator == ";":
        sheet.note("decimal point", "десятичная точка")
    if style.grouped and {".": ",", ",": "."}[style.mark] in text:
        sheet.note("thousands are separated", "разряды разделены")
    return style


def _unit(match: Match, source: Source, sheet: Sheet) -> Unit | None:
    """The unit of a column's bare numbers. The case supplies one, but never overrules the file."""
    column, stated = match.column, source.units.get(match.column.short)
    if column.kind != "number" or (stated is None and not match.unit):
        return None
    if stated is None and sheet.foreign and not suits(match.unit, column):
        raise KeelbookError(f"the header's unit cannot be converted to {column.unit.name()}")
    unit = parse_unit(bare(match.unit if stated is None else stated), column.unit)
    require_convertible(unit, column.unit)
    if stated is not None and is_unit(match.unit):
        own = parse_unit(bare(match.unit), column.unit)
        if not suits(match.unit, column) or (own.factor(unit), own.offset) != (1, unit.offset):
            raise KeelbookError(
                f"the file gives the unit {own} and the case {unit.name()}; mend one of them"
            )
    return unit


def to_csv(grid: Grid, wanted: Wanted) -> bytes:
    """The cells that were read, under the method's own headers and to the last digit."""
    units = {column.short: column.unit for column in wanted.columns}
    header = [f"{name} [{units[name]}]" if units[name] else name for name in grid.columns]
    cells = (np.where(blanks(cells), "", cells.astype(object)) for cells in grid.columns.values())
    return csv_text([header, *zip(*cells, strict=True)]).encode()
