"""A two-way table whose rows and columns are numbered, such as stations down and waterlines across.

The case gives the spacings, which turn the numbers into lengths.
"""

from __future__ import annotations

import re
import unicodedata
from dataclasses import replace

from keelbook.base.errors import KeelbookError
from keelbook.cases.tables.headers import Wanted
from keelbook.cases.tables.sheet import Row, Sheet, cell_at
from keelbook.cases.tables.source import Source
from keelbook.rules.values import in_words, read_value

_LABEL = re.compile(
    r"(?:[^\W\d_]+\.?[\s_№#-]*)?(?P<minus>[-−])?(?P<whole>\d+(?:[.,]\d+)?)??"
    r"\s*(?:(?P<over>\d)[/⁄](?P<under>[1-9]))?(?:\s*[^\W\d_]{2,3})?"
)
_BASELINE = ("bl", "base", "baseline", "оп", "ол")


def label_number(cell: object) -> float | None:
    """The number in "WL-3", "Ст. 9½" or "1 1/2". A hyphen after a word is no minus."""
    if type(cell) in (int, float):
        return float(str(cell))
    text = unicodedata.normalize("NFKC", re.sub("([¼-¾])", r" \1", str(cell))).strip()
    if text.lower() in _BASELINE:
        return 0.0
    found = _LABEL.fullmatch(text) if len(text) < 30 else None
    if not found or not (found["whole"] or found["over"]):
        return None
    number = float((found["whole"] or "0").replace(",", "."))
    number += int(found["over"]) / int(found["under"]) if found["over"] else 0
    return -number if found["minus"] else number


def header_of(sheet: Sheet) -> int | None:
    """The first row with two or more numbered labels after its corner."""
    counts = (sum(label_number(cell) is not None for cell in row[1:]) for row in sheet.rows[:10])
    return next((index for index, count in enumerate(counts) if count > 1), None)


def require_spacings(sheet: Sheet, wanted: Wanted) -> None:
    """For a table that could not be read: if its headers are such as WL 1, say what it needs."""
    if wanted.usually_across == "z" and (header := header_of(sheet)) is not None:
        words = {re.sub(r"[\W\d_]", "", str(cell)).lower() for cell in sheet.rows[header][1:]}
        if words & {"wl", "вл", "waterline"}:
            raise KeelbookError(
                "its waterlines are numbered, so the case must give the spacings, as in "
                '{ file = "…", spacing = { x = "7 m", z = "1 m" }, units = { y = "m" } }'
            ) from None


def with_spacings(sheet: Sheet, wanted: Wanted, source: Source) -> Sheet:
    """The sheet as if its labels had been lengths."""
    across = wanted.across or wanted.usually_across
    down = next((name for name in source.spacing if name != across), "")
    if not (down and across in source.spacing and len(source.spacing) == 2):
        raise KeelbookError(
            'spacing names the column that runs down and the one across, as in { x = "7 m", '
            'z = "1 m" }'
        )
    if (header := header_of(sheet)) is None:
        raise KeelbookError("no row holds numbered headers, such as WL 0, WL 1, WL 2")
    columns = {column.short: column for column in wanted.columns}

    def length(name: str, row: int, position: int) -> float:
        if (number := label_number(cell := cell_at(rows[row], position))) is None:
            place = sheet.at(header + row, sheet.letter(position))
            mend = 'number it, or leave it out with range = "…"'
            raise KeelbookError(f"{sheet.quote(cell)} holds no number; {mend}", place)
        step, start = (
            float(read_value(each.get(name, f"0 {columns[name].unit}"), columns[name])[0])
            for each in (source.spacing, source.start)
        )
        return round(start + number * step, 9)

    rows: list[Row] = list(sheet.rows[header:])
    if label_number(rows[0][0]) is not None and len(rows[0]) < max(map(len, rows)):
        rows[0] = ["", *rows[0]]
    corner = " \\ ".join(f"{name} [{columns[name].unit}]" for name in (down, across))
    labels = [c if c == "" else length(across, 0, p) for p, c in enumerate(rows[0]) if p]
    body = [[length(down, index, 0), *row[1:]] for index, row in enumerate(rows) if index]
    for name, step in source.spacing.items():
        called, said = columns[name].called, in_words(step, columns[name])
        sheet.note(
            f"{called.en} by numbers, {said.en} apart", f"{called.ru} по номерам с шагом {said.ru}"
        )
    return replace(sheet, rows=[[corner, *labels], *body], lines=sheet.lines[header:])
