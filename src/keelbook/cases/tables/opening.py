"""From a file's bytes to the one sheet that is meant."""

from __future__ import annotations

from dataclasses import replace

from keelbook.base.errors import KeelbookError, hint, located
from keelbook.base.files import decode
from keelbook.base.language import Text
from keelbook.cases.tables.delimited import read_delimited
from keelbook.cases.tables.headers import Wanted, fold
from keelbook.cases.tables.layout import find_layout, fit
from keelbook.cases.tables.sheet import Sheet, Window, listed, parse_window
from keelbook.cases.tables.source import Source
from keelbook.cases.tables.workbooks import Workbook, open_workbook

_SAMPLE_ROWS = 30


def open_sheet(
    data: bytes, source: Source, place: str, table: str, wanted: Wanted, foreign: bool
) -> Sheet:
    if book := open_workbook(data):
        sheet = _from_workbook(book, source, place, table, wanted, foreign)
    elif source.sheet:
        raise KeelbookError(f'this is not a workbook, so it has no sheet "{source.sheet}"')
    else:
        text, encoding = decode(data, source.encoding, file="" if foreign else place)
        window = parse_window(source.range)
        sheet = read_delimited(text, place, window, lambda rows: fit(rows, wanted, window.left))
        sheet.notes.insert(0, Text(encoding))
    if source.range:
        sheet.note(f"range {source.range}", f"диапазон {source.range}")
    return replace(sheet, foreign=foreign)


def _from_workbook(
    book: Workbook, source: Source, place: str, table: str, wanted: Wanted, foreign: bool
) -> Sheet:
    title, cells = source.sheet, source.range
    if "!" in cells:
        title, _, cells = cells.replace("'", "").rpartition("!")
    if title and not _titled(book, title) and not cells and book.named_range(title, ""):
        title, cells = "", title
    title = title and _required_title(book, title, foreign)
    if cells and ":" not in cells and (named := book.named_range(cells, title)):
        title, cells = named
    window = parse_window(cells)
    title = title or _only_sheet(book, table, window, wanted, foreign)
    with located(place := f"{place}, sheet {title}"):
        sheet = book.sheet(title, place, window)
    sheet.note(f"sheet {title}", f"лист {title}")
    return sheet


def _titled(book: Workbook, title: str) -> list[str]:
    return [title] if title in book.titles else [t for t in book.titles if fold(t) == fold(title)]


def _required_title(book: Workbook, title: str, foreign: bool) -> str:
    if len(found := _titled(book, title)) != 1:
        others = "; check its name" if foreign else hint(title, book.titles)
        raise KeelbookError(f'there is no sheet "{title}"{others}')
    return found[0]


def _only_sheet(book: Workbook, table: str, window: Window, wanted: Wanted, foreign: bool) -> str:
    samples = samples_of(book, window)
    filled = [title for title, sheet in samples.items() if sheet.rows] or book.visible[:1]
    fitting = [title for title in filled if holds(samples[title], wanted)]
    for found in (filled, [title for title in _titled(book, table) if title in filled], fitting):
        if len(found) == 1:
            return found[0]
    titles = "" if foreign else f" ({listed(fitting or filled)})"
    raise KeelbookError(
        f"{'more than one' if fitting else 'none'} of its sheets{titles} has the columns of the "
        f'table {table}; name one, as in {{ file = "…", sheet = "…" }} or file.xlsx#Sheet'
    )


def samples_of(book: Workbook, window: Window) -> dict[str, Sheet]:
    """The first rows of each visible sheet."""
    return {title: book.sheet(title, "", window, _SAMPLE_ROWS) for title in book.visible}


def holds(sheet: Sheet, wanted: Wanted) -> bool:
    try:
        return bool(sheet.rows and find_layout(sheet, wanted).found)
    except KeelbookError:
        return False
