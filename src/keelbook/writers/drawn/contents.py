"""A line of the contents. WeasyPrint would set each dot by itself, and the page twice."""

from __future__ import annotations

from keelbook.document.blocks import Document, Heading
from keelbook.document.typeset import fonts
from keelbook.writers.drawn.marks import Drawing, Link, PageNumber, Placed, Text
from keelbook.writers.drawn.prose import Type, prose

_DOT = " ."
_NUMBERS = 2.0
"""The ems that are kept for the page's number."""


def contents_line(heading: Heading, document: Document) -> Drawing:
    look, bold = document.look, heading.level == 1
    size, face = look.text_size, fonts.BOLD if bold else fonts.ROMAN
    width = look.width() - (heading.level - 1) * look.contents_indent_em * size
    room, kind = width - _NUMBERS * size, Type(size, look.text_leading, bold)
    title = prose((f"{heading.number}\u2002{heading.text}",), document, kind, [room - size])
    last = next(mark for mark in reversed(title.marks) if isinstance(mark, Text))
    dot = fonts.width(_DOT, face) * size
    count = int((room - last.x - fonts.kerned_width(last.text, face) * size) / dot)
    dots = last._replace(x=room - count * dot, text=_DOT * count, kerned=False)
    number = PageNumber(last._replace(x=width), heading.anchor)
    link = Link(0, 0, width, title.height, heading.anchor)
    return Drawing(width, title.height, [Placed(0, 0, title), dots, number, link])
