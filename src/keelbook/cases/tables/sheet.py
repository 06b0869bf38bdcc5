"""The cells of a file, before anything is known of what they mean."""

from __future__ import annotations

import re
import string
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field

from keelbook.base import limits
from keelbook.base.errors import KeelbookError
from keelbook.base.language import Text
from keelbook.cases.tables.source import CELL_RANGE

MOST_REPORTED = 10
"""Faults of one kind in a table; the rest are most likely the same."""

Row = Sequence[object]
"""Text without white space round it, "" for a blank, a number, a date, or one of the below."""


@dataclass(frozen=True)
class Fault:
    """A cell that has no value. It matters only if it is in a column that is read."""

    cause: str


@dataclass(frozen=True)
class Percent:
    """A number that the spreadsheet shows as this many per cent."""

    shown: float


class Suffixed(float):
    """A number that the spreadsheet shows, times ``scale``, with text after it: perhaps a unit."""

    suffix: str
    scale: float

    def __new__(cls, value: float, suffix: str = "", scale: float = 1) -> Suffixed:
        number = super().__new__(cls, value)
        number.suffix, number.scale = suffix, scale
        return number


@dataclass(frozen=True)
class Merged:
    """A cell that is covered by the one above it or, if ``sideways``, to its left."""

    value: object
    sideways: bool


@dataclass(frozen=True)
class Window:
    """A range of cells. Rows count from 1 and columns from 0; both ends are inside."""

    top: int = 1
    bottom: int = 2**31
    left: int = 0
    right: int = 2**31


@dataclass(frozen=True, kw_only=True)
class Sheet:
    place: str
    rows: Sequence[Row]
    """Those that are not empty. They may differ in length."""
    lines: Sequence[int]
    """The number of each row, as a spreadsheet shows it."""
    left: int = 0
    """How many columns a range has cut off."""
    separator: str = ""
    hidden: frozenset[int] = frozenset()
    foreign: bool = False
    """Whether messages must not quote it."""
    notes: list[Text] = field(default_factory=list)
    """What the book says of how it was read."""

    doubts: list[Text] = field(default_factory=list)
    """What the summary page says of it."""

    def note(self, en: str, ru: str) -> None:
        if (note := Text(en, ru)) not in self.notes:
            self.notes.append(note)

    def at(self, index: int, column: str = "") -> str:
        return f"{self.place}, row {self.lines[index]}" + (column and f", column {column}")

    def letter(self, position: int) -> str:
        letters, number = "", self.left + position + 1
        while number:
            number, rest = divmod(number - 1, 26)
            letters = string.ascii_uppercase[rest] + letters
        return letters

    def quote(self, text: object) -> str:
        return '"…"' if self.foreign else f'"{shortened(str(text))}"'


def cell_at(row: Row, position: int) -> object:
    return row[position] if position < len(row) else ""


def text_of(cell: object) -> str:
    """The text that a cell shows, if it holds text."""
    value = cell.value if isinstance(cell, Merged) else cell
    return value if isinstance(value, str) else ""


def shortened(text: str) -> str:
    text = " ".join(text.split())
    return text if len(text) <= 60 else text[:59] + "…"


def listed(items: Iterable[object], most: int = 12) -> str:
    texts = list(map(str, items))
    return ", ".join(texts[:most]) + (f" … ({len(texts)})" if len(texts) > most else "")


def parse_window(text: str) -> Window:
    if not text:
        return Window()
    if found := CELL_RANGE.fullmatch(re.sub(r"[$\s]", "", text.upper())):
        first, last = found[2] or found[5], found[4] or found[6]
        columns = (_position(found[1]), _position(found[3])) if found[1] else ()
        window = Window(int(first or 1), int(last or Window.bottom), *columns)
        if window.top <= window.bottom and window.left <= window.right:
            return window
    raise KeelbookError(f'"{text}" is not a range; write it as "A3:F40", "B:F" or "3:40"')


def _position(letters: str) -> int:
    return sum((ord(letter) - 64) * 26**power for power, letter in enumerate(letters[::-1])) - 1


def require_size(rows: int, columns: int, cells: int = 0) -> None:
    for count, limit, what in (
        (rows, limits.TABLE_ROWS, "rows"),
        (columns, limits.TABLE_COLUMNS, "columns"),
        (max(cells, rows * columns), limits.TABLE_CELLS, "cells"),
    ):
        if count > limit:
            raise KeelbookError(
                f"the table is past the limit of {limit} {what}; save only the part that is needed"
            )
