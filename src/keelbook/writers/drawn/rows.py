"""A table's header and rows, with their rules and shading."""

from __future__ import annotations

import itertools
from collections.abc import Sequence
from dataclasses import dataclass

from keelbook.document.blocks import Document, Inline, TableBlock, TableRow
from keelbook.document.tables.widths import Fit
from keelbook.writers.drawn.marks import (
    BLACK,
    WHITE,
    Drawing,
    Fill,
    Placed,
    Spaced,
    Undrawable,
    stacked,
)
from keelbook.writers.drawn.prose import Type, prose

_ALIGN = {"l": 0.0, "c": 0.5, "r": 1.0, "w": 1.0, "s": 1.0, "t": 0.0}
_TALLEST = 300.0
_TIED_SHARE = 0.85
"""Of a page. In very large type, tied rows must part rather than run off the sheet."""


@dataclass(frozen=True)
class Rows:
    header: Drawing | None
    body: Sequence[Drawing]
    """A page may end after each. A group's title goes with the next row, a total with the last."""


def rows_of(table: TableBlock, fit: Fit, document: Document) -> Rows:
    grid = _Grid(table, fit.points, [width * fit.points for width in fit.widths], document)
    pieces: list[list[Spaced]] = []
    tied = []
    for index, row in enumerate(table.rows):
        if not (index and (row.role == "total" or table.rows[index - 1].role == "group")):
            pieces.append([])
            tied.append(row.tied)
        pieces[-1].append(Spaced(grid.row(row, index)))
    body = [stacked(piece, sum(grid.widths)).drawing for piece in pieces]
    if any(piece.height > _TALLEST for piece in body):
        raise Undrawable
    runs: list[list[Spaced]] = []
    room = _TIED_SHARE * document.look.height(turned=fit.landscape)
    for piece, joins in zip(body, tied, strict=True):
        if not (joins and runs and piece.height + sum(p.drawing.height for p in runs[-1]) <= room):
            runs.append([])
        runs[-1].append(Spaced(piece))
    body = [stacked(run, sum(grid.widths)).drawing if run[1:] else run[0].drawing for run in runs]
    return Rows(grid.header() if table.header else None, body)


@dataclass(frozen=True)
class _Grid:
    table: TableBlock
    size: float
    widths: Sequence[float]
    document: Document

    def header(self) -> Drawing:
        look = self.document.look
        rules = look.heavy_rule, look.medium_rule
        return self._band(self.table.header, "header", rules, BLACK, look.header_colour)

    def row(self, row: TableRow, index: int) -> Drawing:
        first, last = index == 0 and not self.table.number, index == len(self.table.rows) - 1
        look = self.document.look
        above = look.medium_rule if row.role == "total" else 0
        above = look.heavy_rule if first or row.ruled else above
        below, colour = (look.heavy_rule, BLACK) if last else (look.light_rule, look.rule_colour)
        shade = look.failed_colour if row.role == "fail" else WHITE
        band = self._band(row.cells, row.role, (above, below), colour, shade)
        if row.changed and row.role != "group":
            bar = Fill(band.width - look.bar_rule, 0, look.bar_rule, band.height)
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
        whole, size, look = sum(self.widths), self.size, self.document.look
        widths, aligns = ([whole], "l") if role == "group" else (self.widths, self.table.align)
        edges = [0.0, *itertools.accumulate(widths)]
        kind = Type(size, look.table_leading, bold=role in ("total", "group"))
        texts = [
            prose(
                cell,
                self.document,
                kind,
                [width - 2 * look.cell_beside_em * size],
                align=_ALIGN[align],
                wraps=align != "r" or role == "header",
            )
            for cell, width, align in zip(cells, widths, aligns, strict=False)
        ]
        top, tallest = (
            rules[0] + look.cell_above_em * size,
            max((text.height for text in texts), default=0),
        )
        height = top + tallest + look.cell_below_em * size + rules[1]
        marks: list[Fill | Placed] = [Fill(0, 0, whole, height, shade)] * (shade != WHITE)
        marks.append(Fill(0, height - rules[1], whole, rules[1], colour))
        if rules[0]:
            marks.append(Fill(0, 0, whole, rules[0]))
        marks += (
            Fill(edges[i], 0, look.heavy_rule, height) for i, a in enumerate(aligns) if a in "st"
        )
        if rule := look.column_rule:
            marks += (Fill(max(x - rule, 0), 0, rule, height) for x in edges)
        marks += (
            Placed(
                x + look.cell_beside_em * size,
                top + (tallest - text.height) * (role == "header"),
                text,
            )
            for x, text in zip(edges, texts, strict=False)
        )
        return Drawing(whole, height, marks)
