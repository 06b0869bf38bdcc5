"""Drawings as WeasyPrint's own images. Nothing else in Keelbook lays a hand on its boxes."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import partial
from types import SimpleNamespace
from typing import Any

from keelbook.document.typeset import fonts
from keelbook.writers.drawn.marks import (
    Anchor,
    Drawing,
    Link,
    PageNumber,
    Text,
    Undrawable,
    flattened,
)
from keelbook.writers.drawn.running import Running
from keelbook.writers.pdf.operators import operators

_PIXELS = 96 / 72
"""To the point."""


@dataclass
class _Fonts:
    """Those that WeasyPrint embeds for the rest of the text, shared with it."""

    found: dict[fonts.Face, tuple[Any, set[str]]] = field(default_factory=dict)

    def embed(self, stream: Any, style: Any, face: fonts.Face, letters: str) -> str:
        if face not in self.found:
            self.found[face] = _font(stream, style, face), set()
        font, known = self.found[face]
        if not known.issuperset(letters):
            for letter in [letter for letter in letters if letter not in known]:
                known.add(letter)
                glyph = fonts.glyphs(face)[letter]
                font.widths.setdefault(glyph, round(1000 * fonts.advance(letter, face)))
                font.to_unicode.setdefault(glyph, letter)
        return str(font.hash)


def _font(stream: Any, style: Any, face: fonts.Face) -> Any:
    from weasyprint.text.line_break import Layout

    style = style.copy()
    style["font_family"] = (face.family,)
    style["font_style"] = "italic" if face.italic else "normal"
    style["font_weight"] = 700 if face.bold else 400
    style["font_size"] = 16
    layout = Layout(style)
    layout.set_text("x")
    font, _ = stream.add_font(layout.get_first_line()[0].runs[0].data.item.analysis.font)
    # A user's style sheet can put another font under the name, whose glyphs are numbered otherwise.
    if font.file_content != face.path.read_bytes():
        raise Undrawable
    return font


@dataclass(eq=False)
class _Image:
    drawing: Drawing
    fonts: _Fonts
    written: bytes = b""
    """Its operators, kept for the next page on which it stands."""

    def get_intrinsic_size(self, _resolution: float, _font_size: float) -> tuple[float, ...]:
        width, height = self.drawing.width * _PIXELS, self.drawing.height * _PIXELS
        return width, height, width / height

    def draw(self, stream: Any, width: float, height: float, style: Any) -> None:
        def embedded(face: fonts.Face, letters: str) -> str:
            return self.fonts.embed(stream, style, face, letters)

        stream.transform(a=width / self.drawing.width, d=height / self.drawing.height)
        self.written = self.written or operators(self.drawing, embedded)
        stream.stream.append(self.written)


class Images:
    def __init__(self, drawings: Mapping[str, Drawing]) -> None:
        self._fonts = _Fonts()
        self.cache = {address: _Image(each, self._fonts) for address, each in drawings.items()}
        """WeasyPrint looks for an address here before it fetches anything."""

    def finish_pages(self, document: Any, running: Running | None) -> None:
        """What must wait until it is known where on the pages each box stands."""
        _link_and_number(document)
        for number, page in enumerate(document.pages, 1):
            if running:
                size = page.width / _PIXELS, page.height / _PIXELS
                margins = _Image(running.on(number, len(document.pages), *size), self._fonts)
                page.paint = partial(_paint, page, margins)


def _paint(page: Any, margins: _Image, stream: Any, scale: float = 1) -> None:
    type(page).paint(page, stream, scale)
    with stream.stacked():
        margins.draw(stream, page.width * scale, page.height * scale, page._page_box.style)


def _link_and_number(document: Any) -> None:
    first_pages: dict[Any, Any] = {}
    numbers = {name: str(at) for at, page in enumerate(document.pages, 1) for name in page.anchors}
    for page in document.pages:
        for box in page._page_box.descendants():
            if isinstance(image := getattr(box, "replacement", None), _Image):
                _add_links(page, box, image.drawing)
                image.drawing = _numbered(image.drawing, numbers)
            # A continued table's caption is repeated with its header, from its second sheet on.
            again = box.element is not None and box.element.get("class") == "continued"
            if again and first_pages.setdefault(box.element, page) is page:
                box.children = ()


def _numbered(drawing: Drawing, numbers: Mapping[str, str]) -> Drawing:
    def text(mark: PageNumber) -> Text:
        place, number = mark.text, numbers.get(mark.anchor, "")
        return place._replace(x=place.x - fonts.width(number, place.face) * place.size, text=number)

    return drawing._replace(
        marks=[text(m) if isinstance(m, PageNumber) else m for m in drawing.marks]
    )


def _add_links(page: Any, box: Any, drawing: Drawing) -> None:
    for left, top, mark in flattened(drawing):
        if not isinstance(mark, Link | Anchor):
            continue
        x, y = box.content_box_x() + left * _PIXELS, box.content_box_y() + top * _PIXELS
        if isinstance(mark, Anchor):
            page.anchors.setdefault(mark.name, (x, y, x, y))
        else:
            x, y = x + mark.x * _PIXELS, y + mark.y * _PIXELS
            area = (x, y, x + mark.width * _PIXELS, y + mark.height * _PIXELS)
            page.links.append(("internal", mark.anchor, area, SimpleNamespace()))
