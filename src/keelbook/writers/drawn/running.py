"""The running head and foot. WeasyPrint is as slow over a page's margins as over its text."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import cache

from jinja2 import Environment
from jinja2.filters import do_truncate

from keelbook.document.blocks import Document
from keelbook.document.look import MM
from keelbook.document.typeset import fonts
from keelbook.writers.drawn.marks import BLACK, Drawing, Fill, Placed
from keelbook.writers.drawn.prose import Type, prose

_GREY, _RULE_COLOUR = "#555555", "#777777"
_RULE, _ABOVE_RULE, _BELOW_RULE = 0.4, 2.0, 6 * MM
_TITLE_SHARE = 0.68


class Running:
    def __init__(self, document: Document) -> None:
        book, words = document.record.book, document.words
        self._document = document
        self.title = _cut(document.title, 90)
        self.number = words.designation(_cut(book.number, 40), _cut(book.revision, 20))
        self.foot = words("made_with", version=document.record.keelbook)

    @property
    def can_be_drawn(self) -> bool:
        plain = self._document.style == "plain"
        return plain and fonts.can_set(self.title + self.number + self.foot, fonts.ROMAN)

    def on(self, sizes: Sequence[tuple[float, float]], mark: str) -> Iterator[Drawing]:
        """The margins of each page, as print.css has them."""
        look, words = self._document.look, self._document.words

        @cache
        def text(content: str, room: float, align: float, colour: str = BLACK) -> Drawing:
            kind = Type(look.running_size, 1.0, colour=colour)
            return prose((content,), self._document, kind, [room], align=align)

        for number, (width, height) in enumerate(sizes, 1):
            top, _, bottom, left = (MM * side for side in look.margins_mm(turned=width > height))
            room, rule = look.width(turned=width > height), top - _BELOW_RULE - _RULE
            marks: list[Fill | Placed] = []
            if number > 1:
                title = text(self.title, _TITLE_SHARE * room, 0)
                name = text(self.number, (1 - _TITLE_SHARE) * room, 1)
                marks += [
                    Fill(left, rule, room, _RULE, _RULE_COLOUR),
                    Placed(left, rule - _ABOVE_RULE - title.height, title),
                    Placed(left + _TITLE_SHARE * room, rule - _ABOVE_RULE - name.height, name),
                ]
            page = f"{words('page')} {number} {words('of')} {len(sizes)}"
            foot = (
                text(self.foot, room, 0, _GREY),
                text(mark, room, 0.5, _GREY),
                text(page, room, 1),
            )
            marks += (Placed(left, height - (bottom + each.height) / 2, each) for each in foot)
            yield Drawing(width, height, marks)


def _cut(text: str, length: int) -> str:
    return do_truncate(Environment(), text, length)
