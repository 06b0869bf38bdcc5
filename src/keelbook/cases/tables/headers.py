"""Which of a method's columns a header names, and in what unit."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache

from keelbook.base import limits
from keelbook.base.errors import KeelbookError
from keelbook.cases import frames
from keelbook.expressions.units.spelling import parse_unit
from keelbook.expressions.units.unit import require_convertible
from keelbook.rules.model import Quantity

MAPPED, NAME, ALIAS, FOLDED_NAME, FOLDED_ALIAS = range(5)
"""How a header names a column, from the surest way to the least."""

# In every method these mean the same, and one that was missed would quietly take its default.
_USUAL_HEADERS = {
    "name": ("item", "description", "наименование", "название"),
    "count": ("quantity", "qty", "pcs", "количество", "кол-во", "кол.", "число", "шт.", "штук"),
    "trim": ("дифферент",),
}
_LOOKALIKES = str.maketrans("АВЕКМНОРСТХаеорсхуёЁ∆", "ABEKMHOPCTXaeopcxyeEΔ")
_FOLDED_LOOKALIKES = str.maketrans("вкмнт", "bkmht")
_MARKED_UNIT = (
    re.compile(r"(.*?)[\s,]*\[([^\[\]]*)\]"),
    re.compile(r"(.*?)[\s,]*\((.*)\)"),
    re.compile(r"(.*),\s*(.*)"),
)
_LOOSE_UNIT = (re.compile(r"(.*) (\S+)"), re.compile(r"(.*?) ?/ ?(.+)"), re.compile(r"(.*?)([°%])"))


@dataclass(frozen=True)
class Match:
    column: Quantity
    rank: int
    unit: str
    header: str

    @property
    def order(self) -> tuple[int, bool]:
        return self.rank, bool(self.unit) and not suits(self.unit, self.column)


@dataclass(frozen=True)
class Wanted:
    """The columns that a table may have, and the headers by which each is known."""

    columns: Sequence[Quantity]
    required: frozenset[str]
    mapping: Mapping[str, int | str]
    across: str = ""
    """The column whose values, the case says, stand across the top of the table."""
    usually_across: str = ""
    """The one that the rule file prints so."""
    locate: frames.Locate = frames.no_table
    others: frozenset[str] = frozenset()
    """Columns of other methods, which may stand unread without raising a doubt."""

    @cached_property
    def _exact(self) -> dict[str, list[tuple[Quantity, int]]]:
        known: dict[str, list[tuple[Quantity, int]]] = {}
        for column in self.columns:
            header = self.mapping.get(column.short)
            if header is None:
                names = [(column.short, NAME), *((name, ALIAS) for name in _aliases(column))]
            else:
                names = [(header, MAPPED)] if isinstance(header, str) else []
            for name, rank in names:
                known.setdefault(_plain(name), []).append((column, rank))
        return known

    @cached_property
    def _folded(self) -> dict[str, list[tuple[Quantity, int]]]:
        known: dict[str, list[tuple[Quantity, int]]] = {}
        for name, entries in self._exact.items():
            for column, rank in entries:
                looser = {MAPPED: NAME, NAME: FOLDED_NAME, ALIAS: FOLDED_ALIAS}[rank]
                known.setdefault(fold(name), []).append((column, looser))
        return known

    def matches(self, header: str) -> list[Match]:
        """The best way in which the header names each column that it may name."""
        best: dict[str, Match] = {}
        for name, unit, marked in _readings(header):
            for column, rank in (*self._exact.get(name, ()), *self._folded.get(fold(name), ())):
                # A header that the case gives in full may still end in its unit.
                own = own_unit(header, column) if column.short in self.mapping else ""
                match = Match(
                    column, rank, (unit or own) if column.kind == "number" else "", header
                )
                # "S [m2]" is not a thickness s; nor is "z top" a z.
                chance = not marked or (rank >= FOLDED_NAME and len(name) < 3)
                if not (unit and chance and not suits(unit, column)):
                    known = best.get(column.short, match)
                    best[column.short] = min(known, match, key=lambda m: m.order)
        return list(best.values())


def _aliases(column: Quantity) -> Iterator[str]:
    yield from (*column.headers, *_USUAL_HEADERS.get(column.short, ()))
    symbols = {re.sub(r'[{}"]', "", symbol) for symbol in (column.symbol.en, column.symbol.ru)}
    yield from filter(None, symbols)
    for label in filter(None, (column.label.en, column.label.ru, *column.headers)):
        yield label
        for symbol in filter(None, (column.short, *symbols)):
            yield from (f"{label} {symbol}", f"{label}, {symbol}", f"{label} ({symbol})")


@lru_cache(maxsize=16384)
def _plain(text: str) -> str:
    """Without what cannot be seen: odd spaces, and Cyrillic letters that look like Latin ones."""
    text = re.sub("[\u200b-\u200f\u2060\ufeff\xad]", "", unicodedata.normalize("NFKC", text))
    return " ".join(text.split()).translate(_LOOKALIKES)


@lru_cache(maxsize=16384)
def fold(text: str) -> str:
    lowered = _plain(text).lower().translate(_LOOKALIKES).translate(_FOLDED_LOOKALIKES)
    return re.sub(r"[\s_.:*-]", "", lowered)


def _splits(header: str) -> Iterator[tuple[str, str, bool]]:
    text = " ".join(header.split())
    yield text, "", True
    for marked, patterns in ((True, _MARKED_UNIT), (False, _LOOSE_UNIT)):
        for pattern in patterns:
            if found := pattern.fullmatch(text):
                yield found[1], found[2].strip(), marked


@lru_cache(maxsize=4096)
def _readings(header: str) -> tuple[tuple[str, str, bool], ...]:
    """Each name that a header may hold, its unit, and whether a mark sets that unit apart."""
    if len(header) > limits.QUANTITY_CHARACTERS:
        return ()
    found = []
    for name, unit, marked in _splits(header):
        halves = name.split("/")
        # Two languages, as in "Осадка/Draft"; but "B/d" is a ratio, and "mass, t/m" has a unit.
        bilingual = len(halves) == 2 and halves[0].isascii() != halves[1].isascii()
        for each in (name, *(halves if bilingual and not re.search(r"[,\[(]", name) else ())):
            if fold(each):
                found.append((_plain(each), unit, marked))
    return tuple(found)


def own_unit(header: str, column: Quantity) -> str:
    """The unit that ends a header which is known to be this column's."""
    for _, unit, marked in _splits(header[-limits.QUANTITY_CHARACTERS :]):
        if unit and (header.endswith("]") or (is_unit(unit) if marked else suits(unit, column))):
            return unit
    return ""


def unit_in(header: str, column: Quantity) -> str:
    """The unit that ends a heading over other headers, if it suits the column."""
    units = (unit for _, unit, marked in _splits(header[-limits.QUANTITY_CHARACTERS :]) if marked)
    return next((unit for unit in units if unit and suits(unit, column)), "")


def bare(text: str) -> str:
    """A unit without the brackets round it."""
    return text[1:-1].strip() if text[:1] + text[-1:] in ("[]", "()") else text


@lru_cache(maxsize=4096)
def is_unit(text: str) -> bool:
    try:
        return bool(parse_unit(bare(text)))
    except KeelbookError:
        return False


def suits(unit: str, column: Quantity) -> bool:
    if frames.is_heading(bare(unit)):
        return frames.is_along(column)
    try:
        require_convertible(parse_unit(bare(unit), column.unit), column.unit)
    except KeelbookError:
        return False
    return True
