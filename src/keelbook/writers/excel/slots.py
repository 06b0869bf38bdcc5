"""A workbook's values and columns before they have addresses, and the text of its formulas.

A formula names a slot by a token, which becomes an address when the sheets are laid out.
"""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Literal, TypeAlias

from keelbook.expressions.units.spelling import parse_unit
from keelbook.record.rows import Cell
from keelbook.writers.office import fit_for_xml

Role: TypeAlias = Literal["input", "rule", "formula", "fixed", "helper", "piece", "verdict"]

UNKNOWN = "NA()"
"""For all that the workbook cannot work out. Unlike a blank, it spreads to what depends on it."""
ABSENT = "–"
"""In the cell of a step that does not apply."""
TOKEN = re.compile("\x01(\\d+)([:@~]?)(\\d*)\x02")

_LONGEST_LITERAL = 120
"""Excel allows 255 UTF-16 units, and one character may take two."""
_MOST_ARGUMENTS = 200


@dataclass(frozen=True)
class Formula:
    text: str


@dataclass(eq=False, kw_only=True)
class Slot:
    """One value or, with a ``table``, one column."""

    id: int
    name: str = ""
    table: str = ""
    role: Role = "formula"
    label: str = ""
    symbol: str = ""
    unit: str = ""
    statement: str = ""
    clause: str = ""
    topic: str = ""
    formula: str = ""
    """The same in each row. Without it, ``cells`` has each row's own content."""
    cells: Sequence[Cell | Formula] = ()
    recorded: Sequence[Cell | bool] = ()
    """What it holds with the book's own inputs, where that is known."""
    decimals: int | None = None
    text: bool = False
    options: tuple[str, ...] = ()
    absent: bool = False
    """Whether it may say that it does not apply."""
    undefined: bool = False
    """Whether it may say that no result exists."""
    strict: bool = False
    """Whether it is an input or a copy of one, so that a blank is an error where it is needed."""
    valueless: bool = False
    """Whether the Record has no value for it, and so it is only ever a mark or an error."""
    steady: str = ""
    """The condition that it is as recorded, once that has been needed."""
    validity: Slot | None = None
    constant: str = ""
    """For what no input can change: it has no cell, and is written into formulas as this."""

    @property
    def cell(self) -> str:
        """For a column, the cell in the same row as the formula."""
        return self.constant or f"\x01{self.id}\x02"

    @property
    def range(self) -> str:
        return f"\x01{self.id}:\x02"

    def upto(self, row: int) -> str:
        return f"\x01{self.id}:{row}\x02"

    def at(self, row: int | None) -> str:
        return f"\x01{self.id}@{row}\x02" if self.table and row is not None else self.cell

    @property
    def is_date(self) -> bool:
        texts = [str(cell) for cell in self.recorded if cell not in (None, ABSENT)]
        return bool(texts) and all(re.fullmatch(r"\d{4}-\d\d-\d\d", text) for text in texts)


def span(slots: Sequence[Slot]) -> str:
    """The block from the first of some neighbouring slots to the last."""
    return f"\x01{slots[0].id}~{slots[-1].id}\x02"


def printable(text: str) -> str:
    return fit_for_xml(text.replace("\r\n", "\n").replace("\r", "\n"))


def literal(value: Cell | bool) -> str:
    if isinstance(value, bool):
        return str(value).upper()
    if isinstance(value, float | int):
        return repr(float(value)).removesuffix(".0").upper()
    text = printable(value or "")
    pieces = [text[i : i + _LONGEST_LITERAL] for i in range(0, len(text) or 1, _LONGEST_LITERAL)]
    joined = "&".join('"' + piece.replace('"', '""') + '"' for piece in pieces)
    return f"({joined})" if len(pieces) > 1 else joined


def call(function: str, arguments: Iterable[str]) -> str:
    """AND, OR, SUM, MIN or MAX of any number of arguments."""
    given = list(arguments)
    while len(given) > _MOST_ARGUMENTS:
        given = [call(function, given[:_MOST_ARGUMENTS]), *given[_MOST_ARGUMENTS:]]
    if len(given) > 1:
        return f"{function}({','.join(given)})"
    return given[0] if given else {"AND": "TRUE", "OR": "FALSE"}.get(function, "0")


def when(condition: str, then: str, otherwise: str = UNKNOWN) -> str:
    if condition in ("TRUE", "FALSE"):
        return then if condition == "TRUE" else otherwise
    return (
        condition
        if (then, otherwise) == ("TRUE", "FALSE")
        else f"IF({condition},{then},{otherwise})"
    )


def every(conditions: Iterable[str]) -> str:
    return call("AND", (each for each in dict.fromkeys(conditions) if each != "TRUE"))


def converted(atom: str, source: str, target: str) -> str:
    """A cell or a bracketed formula in another unit; again one that needs no brackets."""
    old, new = parse_unit(source), parse_unit(target)
    if old != new and (old.offset or new.offset):
        shift = literal((old.offset - new.offset) / new.scale)
        return f"ROUND({atom}*{literal(old.scale / new.scale)}+({shift}),10)"
    return atom if old == new or old.factor(new) == 1 else f"({atom}*{literal(old.factor(new))})"
