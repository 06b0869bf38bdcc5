"""The rows under a header, seen roughly: what each is called and what numbers it holds."""

from __future__ import annotations

import math
from dataclasses import dataclass
from functools import cached_property

from keelbook.base.errors import KeelbookError
from keelbook.cases.tables.layout import Layout
from keelbook.cases.tables.numbers import Style, is_blank, is_number, read_cell
from keelbook.cases.tables.sheet import Sheet, cell_at, text_of


@dataclass
class Body:
    """A list of integers here holds positions in a row."""

    sheet: Sheet
    layout: Layout
    style: Style
    required: list[int]

    @cached_property
    def numeric(self) -> list[int]:
        found = [p for p, match in self.layout.found.items() if match.column.kind == "number"]
        return found + list(self.layout.spread.points if self.layout.spread else ())

    @cached_property
    def read(self) -> list[int]:
        return sorted({*self.layout.found, *self.numeric})

    @cached_property
    def naming(self) -> list[int]:
        """Where a row's name may stand: the first text column, or at the left."""
        texts = [p for p, match in self.layout.found.items() if match.column.kind == "text"]
        return list(dict.fromkeys((*texts[:1], *range(self.read[0] + 1))))

    def cell(self, index: int, position: int) -> object:
        return cell_at(self.sheet.rows[index], position)

    def names(self, index: int) -> list[str]:
        texts = (" ".join(text_of(self.cell(index, p)).split()) for p in self.naming)
        return [text for text in texts if not is_blank(text) and not is_number(text)]

    def name(self, index: int) -> str:
        return next(iter(self.names(index)), "")

    def value(self, index: int, position: int) -> float:
        """A cell's number, or NaN for whatever is not one."""
        cell = self.cell(index, position)
        try:
            if not isinstance(cell, str):
                return float(cell) if isinstance(cell, int | float) else math.nan
            if not cell.strip(self.style.characters):
                return float(cell.replace(",", "."))
            return read_cell(cell, self.style)[0]
        except (KeelbookError, ValueError, OverflowError):
            return math.nan

    def skipping(self, index: int) -> str:
        """How a case leaves the row out, for a message."""
        return f'{{ file = "…", skip = {self.sheet.lines[index]} }}'
