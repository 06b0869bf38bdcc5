"""How a table fits the page: its columns' widths, and whether it must turn landscape."""

from __future__ import annotations

import math
from dataclasses import dataclass

from keelbook.document.blocks import Document, Inline, Mark, Ref, TableBlock, TableRow
from keelbook.document.typeset import fonts
from keelbook.document.typeset.boxes import lay
from keelbook.expressions.units.words import unbroken

_LONGEST_WORD, _COMFORTABLE = 13.0, 11.0
_SLACK = 0.1
_FAIR = 1.4
"""Each column gets so many times its mean cell before any gets room for its longest."""


@dataclass(frozen=True)
class Fit:
    widths: tuple[float, ...]
    """In ems of the table's type."""
    points: float
    landscape: bool


def _measure(
    content: Inline, document: Document, *, bold: bool, wraps: bool
) -> tuple[float, float]:
    """A cell's width when broken wherever it can be, and when not broken at all."""
    words = [0.0]
    for piece in content:
        if isinstance(piece, str | Ref | Mark):
            text = unbroken(piece) if isinstance(piece, str) else piece.text
            if isinstance(piece, Ref):
                text = document.link_text(piece)
            if isinstance(piece, Mark):
                words[-1] += (
                    fonts.width(text.upper() if piece.verdict == "fail" else text, fonts.BOLD) + 0.8
                )
                continue
            first, *rest = (
                fonts.width(w, fonts.BOLD if bold else fonts.ROMAN) for w in text.split(" ")
            )
            words[-1] += first
            words += rest
        else:
            words[-1] += lay(piece).width * (1.08 if bold else 1.0)
    whole = sum(words) + 0.25 * (len(words) - 1)
    return (min(max(words), _LONGEST_WORD) if wraps else whole), whole


def fit(table: TableBlock, document: Document) -> Fit:
    if id(table) not in document.measured:
        # The table is kept too, so that no other takes its identity.
        document.measured[id(table)] = table, _fit(table, document)
    found: Fit = document.measured[id(table)][1]
    return found


def height(table: TableBlock, document: Document) -> float:
    """An estimate, in points, with the caption and without the legend."""
    look, fitted = document.look, fit(table, document)
    lines = 2
    for row in (TableRow(table.header), *table.rows):
        cells = zip(row.cells, fitted.widths, table.align, strict=False)
        lengths = (
            _measure(cell, document, bold=False, wraps=True)[1] / max(width - 1, 1)
            for cell, width, align in cells
            if align in "lwt" and row.role != "group"
        )
        lines += max(math.ceil(max(lengths, default=1)), 1)
    padding = (len(table.rows) + 1) * (look.cell_above_em + look.cell_below_em)
    return (lines * look.table_leading + padding) * fitted.points


def _fit(table: TableBlock, document: Document) -> Fit:
    look = document.look
    padding, smallest = 2 * look.cell_beside_em + _SLACK, look.table_least_size / look.table_size
    # A table without a caption is indented, as a formula is.
    indent = 0 if table.number else look.formula_indent_em * look.text_size
    upright, turned = ((look.width(turned=t) - indent) / look.table_size for t in (False, True))
    least, easy, fair, most, titles = [], [], [], [], []
    for index, align in enumerate(table.align):
        cells = [
            _measure(row.cells[index], document, bold=row.role != "plain", wraps=align in "lwt")
            for row in table.rows
            if row.role != "group"
        ]
        heads = [
            _measure(cell, document, bold=True, wraps=True)
            for cell in table.header[index : index + 1]
        ]
        low = max((narrow for narrow, _ in cells + heads), default=0) + padding
        body = max((whole for _, whole in cells), default=0) + padding
        titles.append(max((whole for _, whole in heads), default=0) + padding)
        least.append(low)
        # A few long cells wrap, so as not to take the room of a column that is long throughout.
        usual = sum(whole for _, whole in cells) / (len(cells) or 1) + padding
        easy.append(max(low, min(body, _COMFORTABLE, usual)))
        fair.append(max(low, min(body, _FAIR * usual)))
        most.append(max(low, body))
    landscape = sum(easy) * smallest > upright
    room = turned if landscape else upright
    scale = min(1.0, max(room / sum(easy), smallest), room / sum(least))
    room /= scale
    if sum(most) <= room:
        # A table with a caption spreads a little, and one that nearly fills the page fills it.
        spread = 1.2 if not table.number else 1.7 if sum(most) < 0.4 * room else room / sum(most)
        spare = min(room, spread * sum(most)) - sum(most)
        # What is spare goes first to keeping the headers on one line.
        wanted = [max(head - each, 0) for head, each in zip(titles, most, strict=True)]
        share = 1.0 if sum(wanted) <= room - sum(most) else 0.0
        spare = max(spare - share * sum(wanted), 0)
        widths = [
            each + share * more + spare * each / sum(most)
            for each, more in zip(most, wanted, strict=True)
        ]
    else:
        stages = ((fair, most), (easy, fair), (least, easy))
        low_, high = next((each for each in stages if sum(each[0]) <= room), stages[-1])
        share = (room - sum(low_)) / (sum(high) - sum(low_) or 1)
        widths = [a + (b - a) * share for a, b in zip(low_, high, strict=True)]
    points = int(100 * look.table_size * scale) / 100
    return Fit(tuple(int(width * 100) / 100 for width in widths), points, landscape)
