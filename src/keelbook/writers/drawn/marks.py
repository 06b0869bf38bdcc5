"""What a drawing is made of. Lengths are in points; y runs down from its top left corner."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import NamedTuple, TypeAlias

from keelbook.document.typeset.boxes import Stroke
from keelbook.document.typeset.fonts import Face

BLACK, WHITE = "#000000", "#ffffff"


class Undrawable(Exception):
    """What only WeasyPrint can set: a letter from another font, or a block that must be split."""


class Text(NamedTuple):
    x: float
    y: float
    text: str
    face: Face
    size: float
    colour: str = BLACK
    stretch: float = 1.0
    kerned: bool = True
    upward: bool = False


class Fill(NamedTuple):
    x: float
    y: float
    width: float
    height: float
    colour: str = BLACK


class Outlines(NamedTuple):
    lines: Sequence[tuple[Sequence[Sequence[float]], bool]]
    """Each with its points, and whether it is closed."""
    thickness: float
    dashes: Sequence[float]
    colour: str
    fill: str


class PageNumber(NamedTuple):
    """Of the page with the anchor. It takes the place of the text, and ends where that starts."""

    text: Text
    anchor: str


class Link(NamedTuple):
    x: float
    y: float
    width: float
    height: float
    anchor: str


class Anchor(NamedTuple):
    name: str


class Placed(NamedTuple):
    x: float
    y: float
    drawing: Drawing


Mark: TypeAlias = Text | Fill | Stroke | Outlines | PageNumber | Link | Anchor


class Drawing(NamedTuple):
    width: float
    height: float
    marks: Sequence[Mark | Placed] = ()
    """In the order of reading, which is the order in which a PDF's text is extracted."""


class Spaced(NamedTuple):
    """A drawing with its margins."""

    drawing: Drawing
    above: float = 0.0
    below: float = 0.0
    indent: float = 0.0


def stacked(parts: Sequence[Spaced], width: float) -> Spaced:
    """One under another. As in CSS, margins that meet overlap, and the outer ones stay outside."""
    y, below, marks = 0.0, 0.0, list[Placed]()
    for part in parts:
        y += max(below, part.above) if marks else 0
        marks.append(Placed(part.indent, y, part.drawing))
        y, below = y + part.drawing.height, part.below
    return Spaced(Drawing(width, y, marks), parts[0].above if parts else 0, below)


def flattened(drawing: Drawing, x: float = 0, y: float = 0) -> Iterator[tuple[float, float, Mark]]:
    """Each mark, with the corner from which it is measured."""
    for mark in drawing.marks:
        if isinstance(mark, Placed):
            yield from flattened(mark.drawing, x + mark.x, y + mark.y)
        else:
            yield x, y, mark
