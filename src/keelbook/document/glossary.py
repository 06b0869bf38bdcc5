"""The symbols that the book has explained so far."""

from __future__ import annotations

from collections.abc import Collection
from dataclasses import dataclass, field

from keelbook.base.language import Language
from keelbook.document.blocks import Inline
from keelbook.record.model import Record


@dataclass(frozen=True)
class Term:
    symbol: str
    meaning: str
    unit: str


@dataclass
class Use:
    values: set[str] = field(default_factory=set)
    """The keys of the values that it has stood for."""
    places: set[tuple[int, ...]] = field(default_factory=set)
    """The numbers of the headings under which it has."""


@dataclass
class Glossary:
    doubled: Collection[str] = ()
    """The symbols that have two meanings in this book."""
    terms: dict[Term, Inline] = field(default_factory=dict)
    """Those that a formula reads, each with the place where its value is first found."""
    uses: dict[Term, Use] = field(default_factory=dict)
    row: object = None
    """The row that the steps under the present heading are working."""
    _place: tuple[int, ...] = ()
    _meanings: dict[str, str] = field(default_factory=dict)
    _values: dict[str, str] = field(default_factory=dict)
    _near: set[tuple[str, str]] = field(default_factory=set)

    def knows(self, term: Term) -> bool:
        """A symbol that has meant something else is explained again, and in each chapter."""
        return self._meanings.get(term.symbol) == term.meaning

    def is_near(self, term: Term, key: str) -> bool:
        """Whether this very value has been found or cited under the present heading."""
        return self.knows(term) and (term.symbol, key) in self._near

    def is_same(self, term: Term, key: str) -> bool:
        """Whether the symbol stood for this very value when it was last met."""
        return self._values.get(term.symbol) == key

    def explain(self, term: Term, key: str) -> None:
        self._meanings[term.symbol], self._values[term.symbol] = term.meaning, key
        self._near.add((term.symbol, key))
        use = self.uses.setdefault(term, Use())
        use.values.add(key)
        use.places |= {self._place} - {()}

    def turn(self, place: tuple[int, ...]) -> None:
        """A new heading starts. One under which nothing is worked has no ``place``."""
        if place[:1] != self._place[:1]:
            self._meanings = {s: m for s, m in self._meanings.items() if s not in self.doubled}
        self._place = place
        self._near.clear()
        self.row = None


def doubled_symbols(record: Record, language: Language) -> set[str]:
    meanings: dict[str, set[str]] = {}
    for section in {each.method: each for each in record.walk()}.values():
        columns = (each for table in section.tables.values() for each in table.columns.values())
        for each in (*section.values.values(), *columns):
            meanings.setdefault(each.symbol(language), set()).add(each.label(language))
    return {symbol for symbol, labels in meanings.items() if len(labels) > 1}
