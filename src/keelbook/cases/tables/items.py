"""Which rows under the header are items. Totals, headings and footnotes are not."""

from __future__ import annotations

import re
from collections.abc import Sequence
from itertools import takewhile

from keelbook.base.errors import KeelbookError, Problems
from keelbook.base.language import Text
from keelbook.cases.tables.body import Body
from keelbook.cases.tables.numbers import is_blank
from keelbook.cases.tables.sheet import MOST_REPORTED, Merged, listed, shortened
from keelbook.cases.tables.source import Source
from keelbook.cases.tables.totals import totals

_REMARK = re.compile(r"#|//|\*|```|(notes?|source|примечани[ея]|источник)\b", re.IGNORECASE)

_TOTAL = Text("totals", "итоги")
_HEADING = Text("headings or notes", "заголовки или примечания")
_HIDDEN = Text("hidden", "скрытые")
_SKIPPED = Text("as the case says", "по заданию")


def item_rows(body: Body, source: Source) -> list[int]:
    """The indices of the items. The sheet's notes say which rows were left out, and why."""
    sheet, skipped = body.sheet, set(source.skip)
    rows: Sequence[int] = range(body.layout.body, len(sheet.rows))
    rows = _without(body, rows, [i for i in rows if sheet.lines[i] in skipped], _SKIPPED)
    if hidden := [index for index in rows if sheet.lines[index] in sheet.hidden]:
        lines = listed(sheet.lines[index] for index in hidden)
        if not source.hidden:
            raise KeelbookError(
                f"hidden or filtered rows ({lines}) may or may not belong to the table; show them, "
                'or say which with { file = "…", hidden = "read" } or hidden = "skip"',
                sheet.at(hidden[0]),
            )
        if source.hidden == "skip":
            rows = _without(body, rows, hidden, _HIDDEN)
        else:
            sheet.note(f"hidden rows read: {lines}", f"учтены скрытые строки: {lines}")
    rows = _without(body, rows, _headings(body, rows), _HEADING)
    if source.totals:
        rows = _without(body, rows, totals(body, rows), _TOTAL)
    items = [index for index in rows if _is_filled(body, index)]
    _require_whole(body, items)
    return items


def _without(body: Body, rows: Sequence[int], out: Sequence[int], why: Text) -> Sequence[int]:
    if not out:
        return rows
    sheet, one, left_out = body.sheet, len(out) == 1, set(out)
    names = ("" if sheet.foreign else shortened(body.name(index)) for index in out)
    lines = listed(
        f"{sheet.lines[index]}{name and f' ({name})'}"
        for index, name in zip(out, names, strict=True)
    )
    sheet.note(
        f"{'row' if one else 'rows'} {lines} left out: {why.en}",
        f"{'не учтена строка' if one else 'не учтены строки'} {lines}: {why.ru}",
    )
    return [index for index in rows if index not in left_out]


def _headings(body: Body, rows: Sequence[int]) -> list[int]:
    """The header again, a row of column numbers, a heading merged across, a footnote."""
    cells, lines = body.sheet.rows, body.sheet.lines
    header = cells[body.layout.header : body.layout.body]
    found = {index for index in rows if cells[index] in header}
    if rows and _numbers_the_columns(body, rows):
        found.add(rows[0])
    for index in rows if len(body.read) > 1 or body.numeric else ():
        if text := _lone_text(body, index):
            merged = any(getattr(body.cell(index, p), "sideways", False) for p in body.numeric)
            if merged or _REMARK.match(text):
                found.add(index)
    # Words without numbers, after an empty row, end the table: a date, or signatures.
    tail = list(takewhile(lambda index: _is_words(body, index), reversed(rows)))
    if gaps := [index for index in tail if lines[index] - lines[index - 1] > 1]:
        found |= {index for index in tail if index >= gaps[-1]}
    return sorted(found)


def _lone_text(body: Body, index: int) -> str:
    """The row's only cell, if that is text."""
    row = body.sheet.rows[index]
    if len(row) > 1 and row[0] != "" and row[-1] != "" and type(row[-1]) is not Merged:
        return ""
    own = [cell for cell in row if cell != "" and not isinstance(cell, Merged)]
    return own[0] if len(own) == 1 and _is_word(own[0]) and isinstance(own[0], str) else ""


def _is_word(cell: object) -> bool:
    return isinstance(cell, str) and not is_blank(cell) and not re.match(r"\W*\d|#[A-Z]", cell)


def _is_words(body: Body, index: int) -> bool:
    first, cell = next((p, c) for p, c in enumerate(body.sheet.rows[index]) if c != "")
    empty = all(body.cell(index, p) == "" for p in body.numeric if p != first)
    return bool(body.numeric) and empty and _is_word(cell)


def _numbers_the_columns(body: Body, rows: Sequence[int]) -> bool:
    """Russian tables number their columns in a row under the header."""
    first = [str(cell) for cell in body.sheet.rows[rows[0]] if cell != ""]
    if len(first) < 3 or first != [str(number + 1) for number in range(len(first))]:
        return False
    if any(map(body.name, rows[1:6])):
        return True
    if len(first) > 4:
        raise KeelbookError(
            "this row may only number the columns; if so, leave it out: "
            f"{body.skipping(rows[0])}. If it is an item, put it after another",
            body.sheet.at(rows[0]),
        )
    return False


def _is_filled(body: Body, index: int) -> bool:
    """Whether the row has something in a column that is read."""
    row = body.sheet.rows[index]
    if len(row) > body.read[0] and row[body.read[0]] not in ("", "-", "–", "—"):
        return True
    return not all(is_blank(body.cell(index, position)) for position in body.read)


def _require_whole(body: Body, rows: Sequence[int]) -> None:
    """A stray or lost separator moves every cell after it into the wrong column."""
    sheet, problems = body.sheet, Problems()
    width = max(map(len, sheet.rows[body.layout.header : body.layout.body]))
    # Some programs end every row with a separator; then all are one cell longer.
    uneven = sheet.separator == "," and len({len(sheet.rows[index]) for index in rows}) > 1
    numbers = any(position in body.numeric for position in body.required)
    short = []
    for index in rows:
        row = sheet.rows[index]
        if numbers and (text := _lone_text(body, index)):
            fault = (
                f"the row holds only {sheet.quote(text)}; fill in its numbers or, if it is a "
                f"heading, leave it out: {body.skipping(index)}"
            )
        elif not sheet.separator or len(row) == width:
            continue
        elif any(row[width:]) or (len(row) > width and uneven):
            mend = "put quotes round a cell with a comma in it, or use decimal points"
            mend = mend if sheet.separator == "," else "head each column"
            fault = f"the row has {len(row)} cells under {width} headers; {mend}"
        elif len(row) <= max(body.required, default=0):
            fault = f"the row has {len(row)} cells under {width} headers; add what is missing"
        else:
            short += [sheet.lines[index]] if len(row) <= body.read[-1] else []
            continue
        problems.add(fault, sheet.at(index))
        if len(problems.found) == MOST_REPORTED:
            break
    problems.raise_any()
    if short:
        sheet.note(
            f"short rows, with their last cells taken as empty: {listed(short)}",
            f"неполные строки, последние ячейки приняты пустыми: {listed(short)}",
        )
