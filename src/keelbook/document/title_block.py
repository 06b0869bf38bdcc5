"""What fills the GOST title block, and the size of type at which it fits there."""

from __future__ import annotations

import textwrap

from keelbook.document.blocks import Document
from keelbook.document.look import MM
from keelbook.document.typeset import fonts

_LEADING = 1.15
_ROWS = 5


def signatories(document: Document) -> list[tuple[str, str]]:
    """The block has five rows. The lowest is for approval; the title sheet lists everyone."""
    words, signatures = document.words, document.record.book.signatures
    if not signatures:
        return [(role, "") for role in words.phrases["gost_roles"]]
    *others, last = [(words.text(each.role), words.text(each.name)) for each in signatures]
    if len(others) < _ROWS and not last[0].lower().startswith(("утв", "approv")):
        return [*others, last]
    padded = [*others, *[("", "")] * _ROWS]
    return [*padded[: _ROWS - 1], last]


def fitted(text: str, width: float, points: float) -> float:
    """For one line in ``width`` millimetres."""
    return round(min(points, width * MM / (fonts.width(text) or 1e-9)), 1)


def boxed(text: str, width: float, height: float, points: float) -> tuple[float, float]:
    """The size for several lines in a box, and the millimetres that are left above them."""
    letter = fonts.width(text) / len(text) if text else 1
    while True:
        lines = len(textwrap.wrap(text, max(int(0.95 * width * MM / (points * letter)), 1)))
        spare = height - lines * points * _LEADING / MM
        if spare >= 0 or points <= 3:
            return points, round(max(spare, 0) / 2, 2)
        points -= 0.5
