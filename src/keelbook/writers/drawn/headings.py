"""A heading, and its line of the contents."""

from __future__ import annotations

from keelbook.document.blocks import Document, Heading
from keelbook.document.look import MM
from keelbook.document.typeset import fonts
from keelbook.writers.drawn.marks import Drawing, Link, PageNumber, Placed, Text, Undrawable
from keelbook.writers.drawn.prose import Type, prose

_DOT = " ."
_NUMBERS = 2.0
"""The ems that are kept for the page's number."""


def _numbered(heading: Heading) -> tuple[str]:
    return ("\u2002".join(filter(None, (heading.number, heading.text))),)


def heading_text(heading: Heading, document: Document) -> Drawing:
    look = document.look
    kind = Type(
        look.heading(heading.level)[0], look.heading_leading, True, False, look.accent_colour
    )
    indent = look.paragraph_indent_mm * MM
    text = prose(_numbered(heading), document, kind, [look.width()], indent=indent)
    if not text.height:
        raise Undrawable
    return text._replace(width=look.width())


def contents_line(heading: Heading, document: Document) -> Drawing:
    """WeasyPrint would set each dot by itself, and the page twice."""
    look, bold = document.look, heading.level == 1
    size, face = look.text_size, fonts.BOLD if bold else fonts.ROMAN
    width = look.width() - (heading.level - 1) * look.contents_indent_em * size
    room, kind = width - _NUMBERS * size, Type(size, look.text_leading, bold)
    title = prose(_numbered(heading), document, kind, [room - size])
    if not title.height:
        raise Undrawable
    last = next(mark for mark in reversed(title.marks) if isinstance(mark, Text))
    dot = fonts.width(_DOT, face) * size
    count = int((room - last.x - fonts.kerned_width(last.text, face) * size) / dot)
    dots = last._replace(x=room - count * dot, text=_DOT * count, kerned=False)
    number = PageNumber(last._replace(x=width), heading.anchor)
    link = Link(0, 0, width, title.height, heading.anchor)
    return Drawing(width, title.height, [Placed(0, 0, title), dots, number, link])
