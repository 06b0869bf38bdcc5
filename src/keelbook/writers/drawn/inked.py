"""A figure, straight from its strokes. WeasyPrint is slow to read it as SVG."""

from __future__ import annotations

from keelbook.document.drawings.ink import Ink
from keelbook.document.typeset import fonts
from keelbook.writers.drawn.marks import Drawing, Outlines, Text, Undrawable


def inked(ink: Ink) -> Drawing:
    marks: list[Outlines | Text] = []
    for batch in ink.batches():
        paint = batch[0].paint
        lines = [
            ((each.points * (1, -1) + (0, ink.height)).tolist(), each.closed) for each in batch
        ]
        fill = "" if paint.fill == "none" else paint.fill
        marks.append(Outlines(lines, paint.width, paint.dashes, paint.colour, fill))
    for run in ink.letters:
        face = fonts.ITALIC if run.italic else fonts.ROMAN
        if not fonts.can_set(run.text, face):
            raise Undrawable
        marks.append(
            Text(run.x, ink.height - run.y, run.text, face, run.size, run.colour, upward=run.turned)
        )
    return Drawing(ink.width, ink.height, marks)
