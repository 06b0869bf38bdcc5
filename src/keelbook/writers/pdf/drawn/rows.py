"""A table's header and rows, with their rules and shading."""

from __future__ import annotations

import itertools
from collections.abc import Sequence
from dataclasses import dataclass

from keelbook.document.blocks import Document, Inline, TableBlock, TableRow
from keelbook.document.tables.widths import Fit
from keelbook.writers.pdf.drawn.marks import (
    BLACK,
    Drawing,
    Fill,
    Placed,
    Spaced,
    Undrawable,
    stacked,
)
from keelbook.writers.pdf.drawn.prose import Type, prose

_LEADING = 1.22
_ABOVE, _BESIDE, _BELOW = 0.24, 0.5, 0.18
"""A cell's padding, in ems."""
_HEAVY, _MEDIUM, _LIGHT, _CHANGE_BAR = 0.8, 0.5, 0.3, 2.5
_HEADER, _FAILED, _RULE = "#edf0f4", "#e4e4e4", "#bbbbbb"
_ALIGN = {"l": 0.0, "c": 0.5, "r": 1.0, "w": 1.0, "s": 1.0}
_TALLEST = 300.0


@dataclass(frozen=True)
class Rows:
    header: Drawing | None
    body: Sequence[Drawing]
    """A page may end after each. A group's title goes with the next row, a total with the last."""


def rows_of(table: TableBlock, fit: Fit, document: Document) -> Rows:
    grid = _Grid(table, fit.points, [width * fit.points for width in fit.widths], document)
    pieces: list[list[Spaced]] = []
    for index, row in enumerate(table.rows):
        if not (index and (row.role == "total" or table.rows[index - 1].role == "group")):
            pieces.append([])
        pieces[-1].append(Spaced(grid.row(row, index)))
    body = [stacked(piece, sum(grid.widths)).drawing for piece in pieces]
    if any(piece.height > _TALLEST for piece in body):
        raise Undrawable
    return Rows(grid.header() if table.header else None, body)


@dataclass(frozen=True)
class _Grid:
    table: TableBlock
    size: float
    widths: Sequence[float]
    document: Document

    def header(self) -> Drawing:
        shade = "" if self.document.style == "gost" else _HEADER
        return self._band(self.table.header, "header", (_HEAVY, _MEDIUM), BLACK, shade)

    def row(self, row: TableRow, index: int) -> Drawing:
        first, last = index == 0 and not self.table.number, index == len(self.table.rows) - 1
        above = _HEAVY if first else _MEDIUM if row.role == "total" else 0
        colour = BLACK if last or self.document.style == "gost" else _RULE
        shade = _FAILED if row.role == "fail" else ""
        band = self._band(row.cells, row.role, (above, _HEAVY if last else _LIGHT), colour, shade)
        if row.changed and row.role != "group":
            bar = Fill(band.width - _CHANGE_BAR, 0, _CHANGE_BAR, band.height)
            return band._replace(marks=[*band.marks, bar])
        return band

    def _band(
        self,
        cells: Sequence[Inline],
        role: str,
        rules: tuple[float, float],
        colour: str,
        shade: str,
    ) -> Drawing:
        """``rules`` are above and below it, and ``colour`` is that of the lower."""
        whole, size = sum(self.widths), self.size
        widths, aligns = ([whole], "l") if role == "group" else (self.widths, self.table.align)
        edges = [0.0, *itertools.accumulate(widths)]
        kind = Type(size, _LEADING, bold=role in ("total", "group"))
        texts = [
            prose(
                cell,
                self.document,
                kind,
                [width - 2 * _BESIDE * size],
                align=_ALIGN[align],
                wraps=align != "r" or role == "header",
            )
            for cell, width, align in zip(cells, widths, aligns, strict=False)
        ]
        top, tallest = rules[0] + _ABOVE * size, max((text.height for text in texts), default=0)
        height = top + tallest + _BELOW * size + rules[1]
        marks: list[Fill | Placed] = [Fill(0, 0, whole, height, shade)] if shade else []
        marks.append(Fill(0, height - rules[1], whole, rules[1], colour))
        if rules[0]:
            marks.append(Fill(0, 0, whole, rules[0]))
        marks += (Fill(edges[i], 0, _HEAVY, height) for i, a in enumerate(aligns) if a == "s")
        if self.document.style == "gost":
            marks += (Fill(max(x - _LIGHT, 0), 0, _LIGHT, height) for x in edges)
        marks += (
            Placed(x + _BESIDE * size, top + (tallest - text.height) * (role == "header"), text)
            for x, text in zip(edges, texts, strict=False)
        )
        return Drawing(whole, height, marks)
