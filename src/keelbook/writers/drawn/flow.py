"""Blocks that no page break divides: a step, a short table, a few lines of text."""

from __future__ import annotations

from dataclasses import dataclass, replace

from keelbook.document import blocks
from keelbook.document.blocks import Block, Document, Inline
from keelbook.document.look import MM, Look
from keelbook.document.tables.widths import fit
from keelbook.document.typeset import fonts
from keelbook.document.typeset.boxes import Run, Stroke
from keelbook.document.typeset.lines import Line, arranged, break_chain
from keelbook.writers.drawn.marks import (
    BLACK,
    Anchor,
    Drawing,
    Placed,
    Spaced,
    Text,
    Undrawable,
    stacked,
)
from keelbook.writers.drawn.prose import Type, prose
from keelbook.writers.drawn.rows import rows_of

_DASH = "–\u00a0\u00a0"
_MOST_ROWS = 30
"""No table of more can be short, so it need not be measured."""
_MOST_LINES = 7
"""A longer paragraph may have to be divided between pages."""


class TooTall(Undrawable):
    """Kept in one piece, the block could leave much of a page empty."""


def lines_of(display: blocks.Display, document: Document) -> list[Line]:
    width = document.look.formula_width()
    return break_chain(display.chain, width, repeat=document.words.language == "ru")


def formula(display: blocks.Display, document: Document) -> Drawing:
    box, size = arranged(lines_of(display, document)), document.look.text_size
    return Drawing(box.width * size, box.ascent * size, [_scaled(mark, size) for mark in box.marks])


def _scaled(mark: Run | Stroke, size: float) -> Text | Stroke:
    x, y = mark.x * size, mark.y * size
    if isinstance(mark, Stroke):
        steps = tuple(tuple(length * size for length in step) for step in mark.steps)
        return Stroke(x, y, steps, mark.thickness * size)
    if not fonts.can_set(mark.text, mark.face):
        raise Undrawable
    return Text(x, y, mark.text, mark.face, mark.size * size, BLACK, mark.stretch, False)


def caption(content: Inline, document: Document, *, turned: bool, align: float = 0) -> Drawing:
    look = document.look
    kind, width = Type(look.caption_size, look.text_leading), look.width(turned=turned)
    return prose(content, document, kind, [width], align=align)._replace(width=width)


def whole(block: Block, document: Document) -> Drawing:
    """Without the margins and the frame, which the style sheet gives it."""
    look = document.look
    column, tallest = _Column(document, look.width()), look.undivided_share * look.height()
    match block:
        case blocks.StepBlock():
            drawing = column.step(block)
        case blocks.TableBlock():
            if fit(block, document).landscape:
                column = replace(column, width=look.width(turned=True))
            drawing = column.table(block).drawing
        case blocks.Paragraph(role="text" | "lead" | "note" | "author") | blocks.Where():
            drawing = column.part(block).drawing
            tallest = _MOST_LINES * look.text_size * look.text_leading
        case blocks.Paragraph(content, "item"):
            size = look.text_size
            left, hang = look.item_indent_em * size, look.item_hang_em * size
            drawing = column.text((_DASH, *content), size, left + column.indent - hang, left)
            drawing = drawing._replace(width=column.width)
            tallest = _MOST_LINES * size * look.text_leading
        case _:
            raise Undrawable
    if drawing.height > tallest:
        raise TooTall
    if not drawing.height:
        raise Undrawable
    return drawing


@dataclass(frozen=True)
class _Column:
    document: Document
    width: float
    in_check: bool = False

    @property
    def look(self) -> Look:
        return self.document.look

    @property
    def indent(self) -> float:
        """Of a paragraph's first line. A check has its frame instead."""
        return 0 if self.in_check else self.look.paragraph_indent_mm * MM

    def step(self, step: blocks.StepBlock) -> Drawing:
        look = self.look
        rule = look.frame(step.verdict)
        width = self.width - 2 * (rule + look.check_padding) * bool(step.verdict)
        inside = replace(self, width=width, in_check=bool(step.verdict))
        parts = [inside._title(step)] if step.title or step.citation else []
        drawing, above, below, _ = stacked([*parts, *map(inside.part, step.parts)], width)
        if not step.verdict:
            return drawing
        return Drawing(width, above + drawing.height + below, [Placed(0, above, drawing)])

    def part(self, block: Block) -> Spaced:
        look = self.look
        match block:
            case blocks.Display():
                return self._display(block)
            case blocks.Where():
                return Spaced(self._where(block), below=look.part_below)
            case blocks.Paragraph(content, role) if role != "warning":
                size, hang = look.small_size if role == "note" else look.text_size, 0.0
                if role == "item":
                    content, hang = (_DASH, *content), look.item_hang_em * size
                text = self.text(content, size, self.indent, hang)
                return _anchored(Spaced(text, below=look.part_below), block.anchor)
            case blocks.TableBlock() if not fit(block, self.document).landscape:
                return _anchored(self.table(block), block.anchor)
        raise Undrawable

    def table(self, table: blocks.TableBlock) -> Spaced:
        if len(table.rows) > _MOST_ROWS:
            raise TooTall
        look = self.look
        indent = 0 if table.number else look.formula_indent_em * look.text_size
        inside = replace(self, width=self.width - indent)
        rows = rows_of(table, fit(table, self.document), self.document)
        bands = [Spaced(band) for band in (rows.header, *rows.body) if band]
        grid = stacked(bands, inside.width)._replace(below=look.rows_below)
        parts, around = [grid, *map(inside.part, table.legend)], (look.entries_above, grid.below)
        if table.number:
            caption = self.document.caption(table)
            parts.insert(0, Spaced(inside.text(caption, look.caption_size), 0, look.part_below))
            around = look.table_above, look.table_below
        return Spaced(stacked(parts, inside.width).drawing, *around, indent)

    def text(self, content: Inline, size: float, indent: float = 0, hang: float = 0) -> Drawing:
        kind = Type(size, self.look.text_leading, bold_verdicts=self.in_check)
        return prose(content, self.document, kind, [self.width], indent=indent, hang=hang)

    def _title(self, step: blocks.StepBlock) -> Spaced:
        look = self.look
        room, small = look.citation_share * self.width, Type(look.citation_size, look.text_leading)
        cited = prose(step.citation, self.document, small, [room], align=1)
        cited_lines = round(cited.height / (small.size * small.leading))
        beside = [self.width - cited.width - look.citation_gap_em * small.size] * cited_lines
        bold = Type(look.text_size, look.text_leading, bold=True)
        title = prose((step.title,), self.document, bold, [*beside, self.width], indent=self.indent)
        marks = [Placed(0, 0, title), Placed(self.width - room, 0, cited)]
        return Spaced(
            Drawing(self.width, max(title.height, cited.height), marks), 0, look.part_below
        )

    def _display(self, display: blocks.Display) -> Spaced:
        look, drawing = self.look, formula(display, self.document)
        kind = Type(look.text_size, look.text_leading)
        number = prose((display.number,), self.document, kind, [self.width], align=1)
        marks = [
            Placed(look.formula_indent_em * look.text_size, 0, drawing),
            Placed(0, (drawing.height - number.height) / 2, number),
        ]
        around = look.formula_around
        return Spaced(Drawing(self.width, drawing.height, marks), around, around)

    def _where(self, where: blocks.Where) -> Drawing:
        size, last = self.look.small_size, len(where.entries) - 1
        entries: list[Inline] = [
            (symbol, "\u00a0– ", *meaning, "." if index == last else "; ")
            for index, (symbol, meaning) in enumerate(where.entries)
        ]
        lead = self.document.words("where") + " "
        if self.document.style != "gost" or not entries:
            return self.text((lead, *(piece for entry in entries for piece in entry)), size)
        hang = fonts.width(lead) * size
        first = self.text((lead, *entries[0]), size, 0, hang)
        rest = [self.text(entry, size, hang, hang) for entry in entries[1:]]
        return stacked([*map(Spaced, (first, *rest))], self.width).drawing


def _anchored(part: Spaced, anchor: str) -> Spaced:
    marks = [Anchor(anchor), *part.drawing.marks] if anchor else part.drawing.marks
    return part._replace(drawing=part.drawing._replace(marks=marks))
