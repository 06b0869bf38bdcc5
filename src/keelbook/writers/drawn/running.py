"""The running head and foot of the plain style, as print.css states them."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass

from keelbook.document.blocks import Document
from keelbook.document.look import MM
from keelbook.writers.drawn.marks import BLACK, Drawing, Fill, Placed
from keelbook.writers.drawn.prose import Type, prose

_LEADING, _GREY, _RULE_COLOUR = 1.0, "#555555", "#777777"
_RULE, _ABOVE_RULE, _BELOW_RULE = 0.4, 2.0, 6 * MM
_TITLE_SHARE = 0.68


@dataclass(frozen=True)
class Running:
    document: Document
    words: Mapping[str, str]
    """The attributes of the book's body."""
    mark: str

    def on(self, number: int, count: int, width: float, height: float) -> Drawing:
        """The margins of a whole page."""
        look, words, turned = self.document.look, self.words, width > height
        top, _, bottom, left = (MM * side for side in look.margins_mm(turned=turned))
        room, rule = look.width(turned=turned), top - _BELOW_RULE - _RULE

        def text(content: str, share: float, align: float, colour: str = BLACK) -> Drawing:
            kind = Type(look.running_size, _LEADING, colour=colour)
            return prose((content,), self.document, kind, [share * room], align=align)

        marks: list[Fill | Placed] = []
        if number > 1:
            title = text(words["data-title"], _TITLE_SHARE, 0)
            name = text(words["data-number"], 1 - _TITLE_SHARE, 1)
            marks += [
                Fill(left, rule, room, _RULE, _RULE_COLOUR),
                Placed(left, rule - _ABOVE_RULE - title.height, title),
                Placed(left + _TITLE_SHARE * room, rule - _ABOVE_RULE - name.height, name),
            ]
        page = f"{words['data-page']} {number} {words['data-of']} {count}"
        foot = (
            text(words["data-foot"], 1, 0, _GREY),
            text(self.mark, 1, 0.5, _GREY),
            text(page, 1, 1),
        )
        marks += (Placed(left, height - (bottom + each.height) / 2, each) for each in foot)
        return Drawing(width, height, marks)
