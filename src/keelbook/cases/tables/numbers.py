"""Numbers in cells, where a comma or a point may be the decimal mark or may part thousands."""

from __future__ import annotations

import re
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass

from keelbook.base.errors import KeelbookError
from keelbook.base.progress import notice
from keelbook.cases.tables.sheet import Percent, Suffixed
from keelbook.expressions.digits import clean
from keelbook.expressions.units.spelling import (
    could_be_thousands,
    is_russian,
    parse_unit,
    require_one_meaning,
    split_quantity,
    to_float,
)
from keelbook.expressions.units.unit import ONE, Unit

NOT_A_NUMBER = frozenset(("nan", "n/a", "na", "null", "none", "н/д"))
_DASHES = frozenset(("", "-", "--", "–", "—", "−"))
_NUMBER = re.compile(r"[-+−–]?[.,]?\d[\d\s.,'’]*(?:[eE][-+]?\d+)?")
_OTHER = {".": ",", ",": "."}
# A mark is surely decimal unless it has one to three digits before it and just three after.
_DECIMAL = {
    mark: re.compile(rf"(?<![\d.,])(?![1-9]\d{{0,2}}\{mark}\d{{3}}(?!\d))\d*\{mark}\d+(?![\d.,])")
    for mark in _OTHER
}
_GROUPED = {
    mark: re.compile(rf"(?<![\d.,])[1-9]\d{{0,2}}(?:\{other}\d{{3}})+(?:\{mark}\d+)?(?![\d.,])")
    for mark, other in _OTHER.items()
}


@dataclass(frozen=True)
class Style:
    mark: str
    """The decimal mark; empty where both are in use."""
    grouped: bool = False
    """Whether the other mark is known to part thousands."""
    stated: bool = False

    @property
    def characters(self) -> str:
        """Those of a number that needs no more care than ``float`` gives it."""
        return "0123456789+-eE" + self.mark


POINT = Style(".")


def is_number(cell: object) -> bool:
    if isinstance(cell, str):
        return _NUMBER.fullmatch(cell) is not None
    return isinstance(cell, int | float | Percent) and not isinstance(cell, bool)


def is_blank(cell: object) -> bool:
    return isinstance(cell, str) and (cell in _DASHES or cell.lower() in NOT_A_NUMBER)


def joined(cells: Iterable[object]) -> str:
    """The text of many cells, so that one search serves for them all."""
    return "\n".join([cell for cell in cells if type(cell) is str])


def style_shown(text: str) -> Style | None:
    """The style that some of these numbers prove, if any does."""
    marks = {mark for mark in _OTHER if mark in text and _DECIMAL[mark].search(text)}
    grouped = {
        mark
        for mark, other in _OTHER.items()
        if other in text
        and any(mark in found or found.count(other) > 1 for found in _GROUPED[mark].findall(text))
    }
    if len(marks | grouped) == 1:
        return Style((marks | grouped).pop(), bool(grouped))
    return Style("") if marks | grouped else None


def read_cell(text: str, style: Style) -> tuple[float, str]:
    """A cell's number, and the text of the unit after it."""
    # Spreadsheets keep a number as text by writing '12.5 or ="12.5".
    text = text[2:-1] if text.startswith('="') and text.endswith('"') else text.removeprefix("'")
    for mark, other in _OTHER.items():
        found = _GROUPED[mark].search(text) if other in text else None
        if found and found.start() < 2 and (style.mark == mark or not style.stated):
            sure = mark in found[0] or found[0].count(other) > 1
            if sure or (style.grouped and style.mark == mark):
                text = text.replace(found[0], found[0].replace(other, ""), 1)
    number, unit = split_quantity(text)
    for mark in _OTHER:
        if mark in number and mark != style.mark:
            if style.stated:
                raise KeelbookError(f'"{text}" does not have the decimal mark "{style.mark}"')
            if could_be_thousands(number, mark) and not (mark == "," and is_russian(unit)):
                raise Ambiguous(
                    f'"{text}" may mean {number.replace(",", ".")} or {number.replace(mark, "")}'
                )
    return to_float(number), unit


def shown_quantity(cell: Suffixed, like: Unit = ONE) -> tuple[float, Unit]:
    """Text that is no unit, such as "aft", is passed over with a notice."""
    first = cell.suffix.split()[0]
    if not first.strip("\"″”'′’"):
        if like.dimension != parse_unit("m").dimension:
            raise KeelbookError("the cell's format shows a bare ' or \"; name the unit instead")
        return clean(cell * cell.scale), parse_unit("ft" if first in ("'", "′", "’") else "inch")
    for spelt in (cell.suffix, first):
        with suppress(KeelbookError):
            return clean(cell * cell.scale), parse_unit(spelt, like)
    require_one_meaning(first)
    notice(f'cells are shown with "{cell.suffix[:40]}", which is no known unit and is passed over')
    return float(cell), ONE


class Ambiguous(KeelbookError):
    """A number such as 1,234."""
