"""The forms of GOST 2.104 round a sheet, as boxes that any format can draw."""

from __future__ import annotations

import textwrap
from dataclasses import dataclass
from typing import Literal

from keelbook.document.blocks import Document
from keelbook.document.look import MM
from keelbook.document.typeset import fonts
from keelbook.expressions.units.words import unbroken

LEADING = 1.15
THICK_MM, THIN_MM = 0.5, 0.2
_ROWS = 5
_CHANGES = ((0, 7), (7, 10), (17, 23), (40, 15), (55, 10))
_FILING = (25, 35, 25, 25, 35)
"""The heights of boxes 19 to 23, from the foot of the sheet up."""
_APPROVES = ("утв", "approv")


@dataclass(frozen=True)
class Box:
    """A cell of a form, in millimetres from the form's top left corner."""

    x: int
    y: int
    width: int
    height: int
    text: str = ""
    points: float = 8
    side: Literal["center", "left", "upward"] = "center"
    thin: bool = False
    """Whether the line above it is."""
    counts: Literal["", "sheet", "sheets"] = ""
    """What it shows in place of a text."""
    wraps: bool = False

    def lettering(self) -> tuple[list[str], float]:
        """Its lines, and the size of type at which they fit."""
        if self.side == "upward":
            return [self.text], fitted(self.text, self.height - 1, self.points)
        if not self.wraps:
            return [self.text], fitted(self.text, self.width - 1, self.points)
        points, _ = boxed(self.text, self.width - 2, self.height - 2, self.points)
        lines = _lines(self.text, self.width - 2, points)
        return lines, min(fitted(line, self.width - 1, points) for line in lines or [""])


def following(document: Document) -> list[Box]:
    """Form 2a, for each sheet of text but the first.

    A book of a prescribed form, such as a stability booklet, has the number of sheets on each.
    """
    total = 15 if any(each.outline.divisions for each in document.record.sections) else 0
    boxes = [
        *_changes(document),
        Box(65, 0, 110 - total, 15, document.record.book.number, 16),
        Box(175 - total, 0, 10, 7, document.words("gost_sheet")),
        Box(175 - total, 7, 10, 8, points=10, counts="sheet"),
    ]
    if total:
        boxes += [
            Box(170, 0, total, 7, document.words("gost_sheets")),
            Box(170, 7, total, 8, points=10, counts="sheets"),
        ]
    return boxes


def first(document: Document) -> list[Box]:
    """Form 2."""
    words, book, boxes = document.words, document.record.book, _changes(document)
    signed = [*signatories(document), *[("", "")] * _ROWS]
    for y, (role, name) in zip(range(15, 40, 5), signed, strict=False):
        cells = ((0, 17, role), (17, 23, name), (40, 15, ""), (55, 10, ""))
        boxes += (Box(x, y, width, 5, text, side="left", thin=y > 15) for x, width, text in cells)
    return [
        *boxes,
        Box(65, 0, 120, 15, book.number, 16),
        Box(65, 15, 70, 25, unbroken(document.title), 12, wraps=True),
        Box(135, 15, 15, 5, words("gost_letter")),
        Box(150, 15, 15, 5, words("gost_sheet")),
        Box(165, 15, 20, 5, words("gost_sheets")),
        *(Box(x, 20, 5, 5) for x in (135, 140, 145)),
        Box(135, 25, 50, 15, words.text(book.organisation), 10, wraps=True),
        Box(150, 20, 15, 5, points=9, counts="sheet"),
        Box(165, 20, 20, 5, points=9, counts="sheets"),
    ]


def _changes(document: Document) -> list[Box]:
    """The revision stands above the first heading, in box 14."""
    boxes = []
    for (x, width), head in zip(_CHANGES, document.words.phrases["gost_changes"], strict=True):
        revision = document.record.book.revision * (x == 0)
        boxes += [Box(x, 0, width, 5), Box(x, 5, width, 5, revision, thin=True)]
        boxes.append(Box(x, 10, width, 5, head))
    return boxes


def filing(document: Document) -> list[Box]:
    """Boxes 19 to 23, in the filing margin. The archive fills them in."""
    boxes, y = [], sum(_FILING)
    for height, head in zip(_FILING, document.words.phrases["gost_filing"], strict=True):
        y -= height
        boxes += [Box(0, y, 5, height, head, side="upward"), Box(5, y, 7, height)]
    return boxes


def extent(boxes: list[Box]) -> tuple[int, int]:
    return max(box.x + box.width for box in boxes), max(box.y + box.height for box in boxes)


def _signatures(document: Document) -> list[tuple[str, str]]:
    text = document.words.text
    return [(text(each.role), text(each.name)) for each in document.record.book.signatures]


def signatories(document: Document) -> list[tuple[str, str]]:
    """The block has five rows. The lowest is for approval; the title sheet lists everyone."""
    if not (signatures := _signatures(document)):
        return [(role, "") for role in document.words.phrases["gost_roles"]]
    *others, last = signatures
    if len(others) < _ROWS and not last[0].lower().startswith(_APPROVES):
        return [*others, last]
    padded = [*others, *[("", "")] * _ROWS]
    return [*padded[: _ROWS - 1], last]


def approval(document: Document) -> list[str]:
    """The lines at the head of the title sheet: the word, the post, the signature and the date."""
    words, blank = document.words, "_" * 16
    names = [name for role, name in _signatures(document) if role.lower().startswith(_APPROVES)]
    signed = f"{'_' * 12} {names[-1] if names and names[-1] else blank}"
    return [words("gost_approve"), "_" * 29, signed, words("gost_approved_on")]


def year(document: Document) -> str:
    return document.record.book.date[:4] or "20____"


def fitted(text: str, width: float, points: float) -> float:
    """For one line in ``width`` millimetres."""
    return round(min(points, width * MM / (fonts.width(text) or 1e-9)), 1)


def _lines(text: str, width: float, points: float) -> list[str]:
    letter = fonts.width(text) / len(text) if text else 1
    most = max(int(0.95 * width * MM / (points * (letter or 1))), 1)
    return textwrap.wrap(text, most, break_long_words=most > 20, break_on_hyphens=False)


def boxed(text: str, width: float, height: float, points: float) -> tuple[float, float]:
    """The size for several lines in a box, and the millimetres that are left above them."""
    while True:
        spare = height - len(_lines(text, width, points)) * points * LEADING / MM
        if spare >= 0 or points <= 3:
            return points, round(max(spare, 0) / 2, 2)
        points -= 0.5
