"""Drawings as WeasyPrint's own images. Nothing else in Keelbook lays a hand on its boxes."""

from __future__ import annotations

from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass
from functools import cache, partial
from types import SimpleNamespace
from typing import Any, NamedTuple

from keelbook.document.typeset import fonts
from keelbook.writers.drawn.marks import Anchor, Undrawable
from keelbook.writers.pdf.operators import Content, Glyphs, font_name

_PIXELS = 96 / 72
"""To the point."""
_MARGINS = "keelbook margins"


class Layout(NamedTuple):
    sizes: Sequence[tuple[float, float]]
    """Of each page, in points."""
    numbers: Mapping[str, int]
    """The page of each anchor."""


class Contents(NamedTuple):
    drawings: Mapping[str, Content]
    margins: Sequence[Content]
    """For each page, if its running head and foot are drawn."""
    glyphs: Mapping[str, Glyphs]
    """By the file of each font."""


def layout_of(document: Any) -> Layout:
    return Layout(
        [(page.width / _PIXELS, page.height / _PIXELS) for page in document.pages],
        {name: number for number, page in enumerate(document.pages, 1) for name in page.anchors},
    )


class Images:
    """Until the pages are laid out, only the size of each drawing is needed."""

    def __init__(self, sizes: Mapping[str, tuple[float, float]], margins: bool) -> None:
        """``margins`` says whether the running head and foot are drawn too."""
        _install()
        self.cache: dict[str, Any] = {at: _Image(*size, at, self) for at, size in sizes.items()}
        """WeasyPrint looks for an address here before it fetches anything."""
        self.cache[_MARGINS] = margins
        self._styles: dict[Hashable, Any] = {}
        self.contents = Contents({}, (), {})
        self._names: dict[bytes, bytes] = {}

    def shared(self, style: Any) -> Any:
        """The first style that has the same parent and declarations, and so the same values."""
        declared = ((name, id(value), weight) for name, (value, weight) in style.cascaded.items())
        return self._styles.setdefault((id(style.parent_style), *declared), style)

    def fill(self, document: Any, contents: Contents) -> None:
        self.contents = contents
        first_pages: dict[Any, Any] = {}
        for page in document.pages:
            for box in page._page_box.descendants():
                if isinstance(image := getattr(box, "replacement", None), _Image):
                    _add_links(page, box, contents.drawings[image.address])
                # A continued table's caption is repeated with its header, from its second sheet on.
                again = box.element is not None and box.element.get("class") == "continued"
                if again and first_pages.setdefault(box.element, page) is page:
                    box.children = ()
        for page, margins in zip(document.pages, contents.margins, strict=False):
            page.paint = partial(self._paint, page, margins)

    def _paint(self, page: Any, margins: Content, stream: Any, scale: float = 1) -> None:
        type(page).paint(page, stream, scale)
        with stream.stacked():
            stream.transform(a=scale * _PIXELS, d=scale * _PIXELS)
            self.write(margins, stream, page._page_box.style)

    def write(self, content: Content, stream: Any, style: Any) -> None:
        """The fonts are those that WeasyPrint embeds for the rest of the text."""
        for face in () if self._names else fonts.FACES:
            if glyphs := self.contents.glyphs.get(face.file):
                font = _font(stream, style, face)
                for glyph, (letter, width) in glyphs.items():
                    font.widths.setdefault(glyph, width)
                    font.to_unicode.setdefault(glyph, letter)
                self._names[font_name(face).encode()] = f"/{font.hash} ".encode()
        operators = content.operators
        for ours, theirs in self._names.items():
            operators = operators.replace(ours, theirs)
        stream.stream.append(operators)


@dataclass(eq=False)
class _Image:
    width: float
    height: float
    address: str
    images: Images

    def get_intrinsic_size(self, _resolution: float, _font_size: float) -> tuple[float, ...]:
        return self.width * _PIXELS, self.height * _PIXELS, self.width / self.height

    def draw(self, stream: Any, width: float, height: float, style: Any) -> None:
        stream.transform(a=width / self.width, d=height / self.height)
        self.images.write(self.images.contents.drawings[self.address], stream, style)


@cache
def _install() -> None:
    """Spare WeasyPrint the work that drawings do not need. Other documents are laid out as ever."""
    from weasyprint import html, layout

    embed, margin_boxes = html.HTML_HANDLERS["embed"], layout.make_margin_boxes

    def one(element: Any, box: Any, image_at: Any, base: Any) -> Any:
        if isinstance(image := _cache_of(image_at).get(element.get("src")), _Image):
            box.style = image.images.shared(box.style)
            return [html.make_replaced_box(element, box, image)]
        return embed(element, box, image_at, base)

    def margins(context: Any, *page: Any) -> Any:
        drawn = _cache_of(context.get_image_from_uri).get(_MARGINS)
        return () if drawn else margin_boxes(context, *page)

    html.HTML_HANDLERS |= {"embed": one, "keelbook-drawings": _several}
    layout.make_margin_boxes = margins


def _cache_of(image_at: Any) -> dict[str, Any]:
    known = getattr(image_at, "keywords", {}).get("cache")
    return known if isinstance(known, dict) else {}


def _several(element: Any, box: Any, image_at: Any, _base: Any) -> list[Any]:
    """A box for each drawing that the element names. They share one style, computed once."""
    from weasyprint.html import make_replaced_box

    known = _cache_of(image_at)
    found = (known.get(each) for each in element.get("data-addresses", "").split())
    return [make_replaced_box(element, box, each) for each in found if isinstance(each, _Image)]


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


def _add_links(page: Any, box: Any, content: Content) -> None:
    for left, top, mark in content.links:
        x, y = box.content_box_x() + left * _PIXELS, box.content_box_y() + top * _PIXELS
        if isinstance(mark, Anchor):
            page.anchors.setdefault(mark.name, (x, y, x, y))
        else:
            x, y = x + mark.x * _PIXELS, y + mark.y * _PIXELS
            area = (x, y, x + mark.width * _PIXELS, y + mark.height * _PIXELS)
            page.links.append(("internal", mark.anchor, area, SimpleNamespace()))
