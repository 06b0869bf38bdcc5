"""Blocks that no page break divides: a step, a short table, a few lines of text."""

from __future__ import annotations

from dataclasses import dataclass, replace

from keelbook.document import blocks
from keelbook.document.blocks import Block, Document, Inline
from keelbook.document.tables.widths import fit
from keelbook.document.typeset import fonts
from keelbook.document.typeset.boxes import Run, Stroke
from keelbook.document.typeset.lines import Line, arranged, break_chain
from keelbook.writers.pdf.drawn.marks import (
    Anchor,
    Drawing,
    Placed,
    Spaced,
    Text,
    Undrawable,
    stacked,
)
from keelbook.writers.pdf.drawn.prose import Type, prose
from keelbook.writers.pdf.drawn.rows import rows_of

POINTS = 10.5
SHORT_TABLE = 20
"""The most rows that are kept on one page."""

_FORMULA_WIDTH = 40.0
"""In ems: the text's 170 mm, less the indent and the formula's number."""
_MM = 72 / 25.4
_WIDTHS = {"plain": (170 * _MM, 257 * _MM), "gost": (175 * _MM, 262 * _MM)}
"""Of the text, upright and in landscape."""
_TALLEST, _TALLEST_IN_LANDSCAPE = 620.0, 400.0
_SMALL, _CITATION, _CAPTION = 9.2, 9.5, 10.0
_INDENT = 1.6 * POINTS
_PADDING = 6.0
"""Between a check's frame and its text."""
_GOST_WHERE = {"ru": 1.66, "en": 2.87}


def lines_of(display: blocks.Display, document: Document) -> list[Line]:
    return break_chain(display.chain, _FORMULA_WIDTH, repeat=document.words.language == "ru")


def formula(display: blocks.Display, document: Document) -> Drawing:
    box = arranged(lines_of(display, document))
    return Drawing(box.width * POINTS, box.ascent * POINTS, [_scaled(mark) for mark in box.marks])


def _scaled(mark: Run | Stroke) -> Text | Stroke:
    x, y = mark.x * POINTS, mark.y * POINTS
    if isinstance(mark, Stroke):
        steps = tuple(tuple(length * POINTS for length in step) for step in mark.steps)
        return Stroke(x, y, steps, mark.thickness * POINTS)
    if not fonts.can_set(mark.text, mark.face):
        raise Undrawable
    return Text(x, y, mark.text, mark.face, mark.size * POINTS, stretch=mark.stretch, kerned=False)


def whole(block: Block, document: Document) -> Drawing:
    """Without the margins and the frame, which the style sheet gives it."""
    column, tallest = _Column(document, _WIDTHS[document.style][0]), _TALLEST
    match block:
        case blocks.StepBlock():
            drawing = column.step(block)
        case blocks.TableBlock():
            if fit(block, document).landscape:
                column = replace(column, width=_WIDTHS[document.style][1])
                tallest = _TALLEST_IN_LANDSCAPE
            drawing = column.table(block).drawing
        case blocks.Paragraph(role="text" | "lead" | "note" | "author") | blocks.Where():
            # A longer paragraph may have to be split between pages.
            drawing, tallest = column.part(block).drawing, 4.5 * POINTS
        case _:
            raise Undrawable
    if not 0 < drawing.height <= tallest:
        raise Undrawable
    return drawing


@dataclass(frozen=True)
class _Column:
    document: Document
    width: float
    in_check: bool = False

    def step(self, step: blocks.StepBlock) -> Drawing:
        frame = 2 * (2.0 if step.verdict == "fail" else 0.5) + _PADDING if step.verdict else 0
        width = self.width - frame
        inside = replace(self, width=width - _PADDING, in_check=True) if frame else self
        parts = [inside._title(step)] if step.title or step.citation else []
        drawing, above, below, _ = stacked([*parts, *map(inside.part, step.parts)], width)
        if not frame:
            return drawing
        return Drawing(width, above + drawing.height + below, [Placed(0, above, drawing)])

    def part(self, block: Block) -> Spaced:
        match block:
            case blocks.Display():
                return self._display(block)
            case blocks.Where():
                return Spaced(self._where(block), below=2)
            case blocks.Paragraph(content, "item"):
                text = self._text(("–\u00a0\u00a0", *content), POINTS, hang=0.9 * POINTS)
                return _anchored(Spaced(text, below=2), block.anchor)
            case blocks.Paragraph(content, role) if role != "warning":
                text = self._text(content, _SMALL if role == "note" else POINTS)
                return _anchored(Spaced(text, below=2), block.anchor)
            case blocks.TableBlock() if not fit(block, self.document).landscape:
                return _anchored(self.table(block), block.anchor)
        raise Undrawable

    def table(self, table: blocks.TableBlock) -> Spaced:
        if len(table.rows) > SHORT_TABLE:
            raise Undrawable
        indent = 0 if table.number else _INDENT
        inside = replace(self, width=self.width - indent)
        rows = rows_of(table, fit(table, self.document), self.document)
        bands = [Spaced(band) for band in (rows.header, *rows.body) if band]
        parts = [stacked(bands, inside.width)._replace(below=4), *map(inside.part, table.legend)]
        if table.number:
            caption = (self.document.words("table", number=table.number), " ", *table.caption)
            parts.insert(0, Spaced(inside._text(caption, _CAPTION), below=2))
        above, below = (9, 11) if table.number else (3, 4)
        return Spaced(stacked(parts, inside.width).drawing, above, below, indent)

    def _text(self, content: Inline, size: float, hang: float = 0) -> Drawing:
        kind = Type(size, bold_verdicts=self.in_check)
        return prose(content, self.document, kind, [self.width], hang=hang)

    def _title(self, step: blocks.StepBlock) -> Spaced:
        room = 0.55 * self.width
        cited = prose(step.citation, self.document, Type(_CITATION), [room], align=1)
        cited_lines = round(cited.height / (_CITATION * Type(_CITATION).leading))
        beside = [self.width - cited.width - 1.5 * _CITATION] * cited_lines
        title = prose((step.title,), self.document, Type(POINTS, bold=True), [*beside, self.width])
        marks = [Placed(0, 0, title), Placed(self.width - room, 0, cited)]
        return Spaced(Drawing(self.width, max(title.height, cited.height), marks), below=2)

    def _display(self, display: blocks.Display) -> Spaced:
        drawing = formula(display, self.document)
        number = prose((display.number,), self.document, Type(POINTS), [self.width], align=1)
        marks = [Placed(_INDENT, 0, drawing), Placed(0, drawing.height / 2 - 0.67 * POINTS, number)]
        return Spaced(Drawing(self.width, drawing.height, marks), 4, 4)

    def _where(self, where: blocks.Where) -> Drawing:
        words, last = self.document.words, len(where.entries) - 1
        entries: list[Inline] = [
            (symbol, "\u00a0– ", *meaning, "." if index == last else "; ")
            for index, (symbol, meaning) in enumerate(where.entries)
        ]
        lead = words("where") + " "
        if self.document.style != "gost" or not entries:
            return self._text((lead, *(piece for entry in entries for piece in entry)), _SMALL)
        indent = _GOST_WHERE[words.language] * _SMALL
        inside = replace(self, width=self.width - indent)
        first = Spaced(self._text((lead, *entries[0]), _SMALL, indent))
        rest = [Spaced(inside._text(entry, _SMALL), indent=indent) for entry in entries[1:]]
        return stacked([first, *rest], self.width).drawing


def _anchored(part: Spaced, anchor: str) -> Spaced:
    marks = [Anchor(anchor), *part.drawing.marks] if anchor else part.drawing.marks
    return part._replace(drawing=part.drawing._replace(marks=marks))
