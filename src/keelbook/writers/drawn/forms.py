"""A GOST form, but for the numbers of the sheets, which only WeasyPrint knows."""

from __future__ import annotations

from collections.abc import Iterator

from keelbook.document.look import MM
from keelbook.document.title_block import LEADING, THICK_MM, THIN_MM, Box, extent
from keelbook.document.typeset import fonts
from keelbook.document.typeset.boxes import Stroke
from keelbook.writers.drawn.marks import Drawing, Text, Undrawable

_MIDDLE = 0.26
"""From the middle of a line to its baseline, in ems."""


def form(boxes: list[Box]) -> Drawing:
    width, height = (MM * side for side in extent(boxes))
    marks: list[Stroke | Text] = [
        Stroke(0, 0, ((width, 0), (0, height), (-width, 0), (0, -height)), THICK_MM * MM)
    ]
    for box in boxes:
        x, y, above = box.x * MM, box.y * MM, THIN_MM if box.thin else THICK_MM
        marks += [Stroke(x, y, ((box.width * MM, 0),), above * MM)] * (box.y > 0)
        marks += [Stroke(x, y, ((0, box.height * MM),), THICK_MM * MM)] * (box.x > 0)
        marks += _lettering(box)
    return Drawing(width, height, marks)


def _lettering(box: Box) -> Iterator[Text]:
    lines, size = box.lettering()
    x, y = (box.x + box.width / 2) * MM, (box.y + box.height / 2) * MM
    for index, line in enumerate(lines):
        if not fonts.can_set(line, fonts.ROMAN):
            raise Undrawable
        half = fonts.kerned_width(line, fonts.ROMAN) * size / 2
        down = ((index - (len(lines) - 1) / 2) * LEADING + _MIDDLE) * size
        if box.side == "upward":
            yield Text(x + down, y + half, line, fonts.ROMAN, size, upward=True)
        else:
            left = (box.x + 0.7) * MM if box.side == "left" else x - half
            yield Text(left, y + down, line, fonts.ROMAN, size)
