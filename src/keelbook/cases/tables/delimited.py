"""CSV and TSV text to a sheet."""

from __future__ import annotations

import csv
import io
import re
from collections.abc import Callable, Iterator, Sequence
from itertools import islice

from keelbook.base import limits
from keelbook.base.errors import KeelbookError
from keelbook.base.language import Text
from keelbook.cases.tables.sheet import Row, Sheet, Window, require_size

_SEPARATORS = {
    "\t": Text("tabs", "табуляция"),
    ";": Text("semicolons", "точка с запятой"),
    ",": Text("commas", "запятая"),
    "|": Text("bars", "вертикальная черта"),
}
_DECLARED = re.compile(r'"?sep=([^\w\n"])"?[;,\t ]*\n', re.IGNORECASE)
_SAMPLE_ROWS = 100


def read_delimited(
    text: str, place: str, window: Window, fit: Callable[[Sequence[Row]], float]
) -> Sheet:
    """``fit`` says how well some first rows hold the header; the separator is the best by it."""
    require_size(text.count("\n"), 1, max(map(text.count, _SEPARATORS)))
    if declared := _DECLARED.match(text):
        separator, text = declared[1], "\n" + text[declared.end() :]
    else:
        marks = [mark for mark in _SEPARATORS if mark in text or mark == "\t"]
        separator = max(marks, key=lambda mark: _merit(text, mark, window, fit))
    rows, lines, widest = [], [], 0
    for line, row in _rows(text, separator, window):
        rows.append(row)
        lines.append(line)
        if len(row) > widest or not line % 10_000:
            widest = max(widest, len(row))
            require_size(len(rows), widest)
    sheet = Sheet(place=place, rows=rows, lines=lines, left=window.left, separator=separator)
    if separator != "," and widest > 1:
        name = _SEPARATORS.get(separator, Text(separator, separator))
        sheet.note(name.en, f"разделитель – {name.ru}")
    return sheet


def _merit(
    text: str, mark: str, window: Window, fit: Callable[[Sequence[Row]], float]
) -> tuple[float, bool]:
    rows: list[Row] = []
    try:
        for _, row in islice(_rows(text, mark, window), _SAMPLE_ROWS):
            rows.append(row[: limits.TABLE_COLUMNS])
    except KeelbookError:
        pass  # If this is the separator, reading with it will say what is wrong.
    score = fit(rows)
    # With no header in sight, the message lists what was found, and a likely split reads best.
    return score, not score and any(len(row) > 1 for row in rows[:3])


def _rows(text: str, separator: str, window: Window) -> Iterator[tuple[int, list[str]]]:
    # An open quote would swallow the rows after it. It swallows this last line too, and so shows.
    end = "\x1a"
    reader = csv.reader(
        io.StringIO(f"{text}\n{end}"), delimiter=separator, skipinitialspace=separator != " "
    )
    line = 0
    try:
        for line, cells in enumerate(reader, 1):
            if line > window.bottom or cells == [end]:
                return
            if cells and cells[-1].endswith("\n" + end):
                break
            row = list(map(str.strip, cells[window.left : window.right + 1]))
            if len(row) > limits.TABLE_COLUMNS and not any(row[limits.TABLE_COLUMNS :]):
                del row[limits.TABLE_COLUMNS :]
            if line >= window.top and any(row):
                yield line, row
    except csv.Error:
        line += 1
    raise KeelbookError(f'row {line} opens a quote (") that is never closed, or is far too long')
