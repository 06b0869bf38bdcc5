"""The symbols that the book has explained so far."""

from __future__ import annotations

from dataclasses import dataclass, field

from keelbook.document.blocks import Inline


@dataclass(frozen=True)
class Term:
    symbol: str
    meaning: str
    unit: str


@dataclass
class Glossary:
    terms: dict[Term, Inline] = field(default_factory=dict)
    """Those that a formula reads, each with the place where its value is first found."""
    row: object = None
    """The row that the steps under the present heading are working."""
    _meanings: dict[str, str] = field(default_factory=dict)
    _near: set[tuple[str, str]] = field(default_factory=set)

    def knows(self, term: Term) -> bool:
        """A symbol that has meant something else since is explained again."""
        return self._meanings.get(term.symbol) == term.meaning

    def is_near(self, term: Term, key: str) -> bool:
        """Whether this very value has been found or cited under the present heading."""
        return self.knows(term) and (term.symbol, key) in self._near

    def explain(self, term: Term, key: str) -> None:
        self._meanings[term.symbol] = term.meaning
        self._near.add((term.symbol, key))

    def turn(self) -> None:
        """A new heading starts."""
        self._near.clear()
        self.row = None
