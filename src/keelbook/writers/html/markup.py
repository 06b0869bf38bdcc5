"""A document as HTML, through the templates. The PDF is made of the same HTML."""

from __future__ import annotations

import re
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

import jinja2
from markupsafe import Markup, escape

from keelbook.base.errors import KeelbookError
from keelbook.document import sandbox, title_block
from keelbook.document.blocks import (
    Block,
    Display,
    Document,
    FigureBlock,
    Heading,
    Inline,
    Mark,
    Ref,
    StepBlock,
    TableBlock,
)
from keelbook.document.drawings import figures
from keelbook.document.tables.widths import Fit, fit
from keelbook.document.typeset import fonts
from keelbook.document.typeset.inline import to_html
from keelbook.expressions.units.words import unbroken
from keelbook.record.model import Picture
from keelbook.writers.drawn import flow, forms
from keelbook.writers.drawn.headings import contents_line, heading_text
from keelbook.writers.drawn.inked import inked
from keelbook.writers.drawn.marks import Anchor, Drawing, Undrawable
from keelbook.writers.drawn.rows import rows_of
from keelbook.writers.drawn.running import Running
from keelbook.writers.html.mathml import to_mathml
from keelbook.writers.html.svg import to_svg

_SHORT_TABLE = 20
"""For users' templates, which may keep a table of so many rows on one page."""


@dataclass(frozen=True)
class Drawings:
    """What Keelbook sets itself for a PDF, by the address under which the HTML names it."""

    blocks: bool
    """Whether whole blocks are drawn, or only formulas, which no style sheet reaches into."""
    margins: bool = False
    """Whether the running head and foot are drawn."""
    named: dict[str, Drawing] = field(default_factory=dict)

    def image(self, drawing: Drawing, classes: str = "", anchor: str = "") -> Markup:
        address = f"drawing:{len(self.named)}"
        marks = [Anchor(anchor), *drawing.marks] if anchor else drawing.marks
        self.named[address] = drawing._replace(marks=marks)
        # Not an <img>, which a user's style sheet may resize for the sake of a logo.
        return Markup(f'<embed class="drawn {escape(classes)}" src="{address}">')


@dataclass(frozen=True)
class _Filters:
    document: Document
    paged: bool
    drawings: Drawings | None

    def inline(self, content: Inline) -> Markup:
        pieces = []
        for piece in content:
            if isinstance(piece, str):
                pieces.append(escape(unbroken(piece)))
            elif isinstance(piece, Ref):
                anchor, text = (
                    self.document.target(piece.key).anchor,
                    self.document.link_text(piece),
                )
                pieces.append(Markup('<a href="#{}">{}</a>').format(anchor, text))
            elif isinstance(piece, Mark):
                pieces.append(
                    Markup('<span class="mark {}">{}</span>').format(piece.verdict, piece.text)
                )
            else:
                pieces.append(Markup(to_html(piece)))
        return Markup("").join(pieces)

    def math(self, display: Display) -> Markup:
        if self.drawings:
            with suppress(Undrawable):
                return self.drawings.image(flow.formula(display, self.document))
        lines = flow.lines_of(display, self.document)
        return Markup(
            to_svg(lines, self.document.look.text_size) if self.paged else to_mathml(lines)
        )

    def drawn(self, block: Block) -> Markup:
        anchor = getattr(block, "anchor", "")
        return self._image(lambda: flow.whole(block, self.document), self._classes(block), anchor)

    def long(self, block: Block) -> bool:
        """Whether it may be divided between pages."""
        if not self.paged:
            return False
        try:
            flow.whole(block, self.document)
        except Undrawable as cause:
            return isinstance(cause, flow.TooTall)
        return False

    def _classes(self, block: Block) -> str:
        if isinstance(block, StepBlock):
            return f"step check {block.verdict}" if block.verdict else "step"
        if isinstance(block, TableBlock):
            return (
                "table" + " landscape" * self.fit(block).landscape + " entries" * (not block.number)
            )
        # An item's drawing has its dash and its indent already.
        return f"paragraph {getattr(block, 'role', '')}".removesuffix(" item")

    def captioned(self, block: TableBlock | FigureBlock) -> Markup:
        if isinstance(block, TableBlock):
            content, turned, align = self.document.caption(block), self.fit(block).landscape, 0.0
        else:
            name = self.document.words("figure", number=block.number)
            content, turned, align = (name, " ", *block.caption), False, 0.5
        image = self._image(
            lambda: flow.caption(content, self.document, turned=turned, align=align)
        )
        return image or self.inline(content)

    def drawn_rows(self, table: TableBlock, fit: Fit) -> tuple[Markup, list[Markup]] | None:
        """A long table's header and rows as images."""
        if self.drawings and self.drawings.blocks and table.rows:
            with suppress(Undrawable):
                rows, image = rows_of(table, fit, self.document), self.drawings.image
                return image(rows.header) if rows.header else Markup(), [*map(image, rows.body)]
        return None

    def together(self, images: list[Markup]) -> Markup:
        """Images of one style as one element, which is quicker to lay out than many."""
        addresses = " ".join(re.findall(r"drawing:\d+", "".join(images)))
        element = '<keelbook-drawings class="drawn" data-addresses="{}"></keelbook-drawings>'
        return Markup(element).format(addresses)

    def continued(self, table: TableBlock) -> tuple[Markup, float]:
        """The caption for a long table's further sheets, and its height."""
        look, turned = self.document.look, self.fit(table).landscape
        # A link there would lead from the first sheet too, where the caption is hidden.
        content = tuple(
            self.document.link_text(piece) if isinstance(piece, Ref) else piece
            for piece in self.document.caption(table, continued=True)
        )
        if self.drawings:
            with suppress(Undrawable):
                drawing = flow.caption(content, self.document, turned=turned)
                return self.drawings.image(drawing), drawing.height + look.part_below
        short = self.document.caption(replace(table, caption=()), continued=True)
        return self.inline(short), look.caption_size * look.text_leading + look.part_below

    def _image(self, draw: Callable[[], Drawing], classes: str = "", anchor: str = "") -> Markup:
        """As one image; or nothing, and then the templates set it."""
        if self.drawings and self.drawings.blocks:
            with suppress(Undrawable):
                return self.drawings.image(draw(), classes, anchor)
        return Markup()

    def form(self, boxes: list[title_block.Box]) -> Markup:
        return self._image(lambda: forms.form(boxes))

    def headed(self, heading: Heading) -> Markup:
        return self._image(lambda: heading_text(heading, self.document))

    def listed(self, heading: Heading) -> Markup:
        return self._image(lambda: contents_line(heading, self.document), f"level-{heading.level}")

    def drawing(self, block: FigureBlock) -> Markup:
        figure, words = block.drawing, self.document.words
        if isinstance(figure, Picture):
            return Markup('<img src="{}" alt="">').format(_address(figure))
        known = self.document.record.book.translations
        image = self._image(lambda: inked(figures.ink_of(figure, words, known)))
        return image or Markup(figures.svg(figure, words, known))

    def fit(self, table: TableBlock) -> Fit:
        return fit(table, self.document)


def _address(picture: Picture) -> str:
    return f"data:{picture.media_type};base64,{picture.data}"


def render(
    document: Document,
    templates: Path | None,
    name: str,
    *,
    paged: bool,
    drawings: Drawings | None = None,
) -> str:
    environment = sandbox.environment(templates)
    filters = _Filters(document, paged, drawings)
    named: dict[str, Callable[..., Any]] = {
        "inline": filters.inline,
        "math": filters.math,
        "drawn": filters.drawn,
        "drawn_rows": filters.drawn_rows,
        "captioned": filters.captioned,
        "together": filters.together,
        "drawing": filters.drawing,
        "fit": filters.fit,
        "fitted": title_block.fitted,
        "boxed": title_block.boxed,
        "address": _address,
        "text": document.words.text,
        "ems": fonts.width,
        "long": filters.long,
        "continued": filters.continued,
        "form": filters.form,
        "headed": filters.headed,
        "listed": filters.listed,
        "extent": title_block.extent,
        "kind": lambda block: type(block).__name__,
    }
    environment.filters |= {key: sandbox.unfolded(each) for key, each in named.items()}
    environment.globals |= {
        "document": document,
        "book": document.record.book,
        "words": document.words,
        "paged": paged,
        "running": Running(document),
        "margins_drawn": bool(drawings and drawings.margins),
        "look": document.look,
        "short_table": _SHORT_TABLE,
        "faces": fonts.FACES,
        "signatories": title_block.signatories(document),
    }
    environment.globals["gost"] = {
        "first": title_block.first(document),
        "following": title_block.following(document),
        "filing": title_block.filing(document),
        "approval": title_block.approval(document),
        "year": title_block.year(document),
        "thick": title_block.THICK_MM,
        "thin": title_block.THIN_MM,
        "leading": title_block.LEADING,
    }
    name = "gost.html" if name == "book.html" and document.style == "gost" else name
    try:
        return environment.get_template(name).render()
    except Exception as error:
        # A user's template can fail in any way; without one, a failure is ours.
        if templates is None:
            raise
        line = f", line {error.lineno}" if isinstance(error, jinja2.TemplateSyntaxError) else ""
        place = f"{getattr(error, 'filename', None) or templates}{line}"
        raise KeelbookError(f"the template cannot be printed: {error}", place) from None
