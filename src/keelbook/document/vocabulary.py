"""A method's symbols and choices in one language, before any case."""

from __future__ import annotations

from dataclasses import dataclass

from keelbook.document.typeset import atoms
from keelbook.document.typeset.formulas import Setter
from keelbook.document.typeset.tree import Node
from keelbook.document.wording import Wording
from keelbook.expressions.parse import parse_condition
from keelbook.rules.model import Method, Test


@dataclass(frozen=True)
class Vocabulary:
    method: Method
    words: Wording

    def symbol_text(self, name: str) -> str:
        """A table has no symbol, and goes by its name."""
        known = self.method.quantities.get(name)
        return self.words.text(known.symbol) if known else f'"{name}"'

    def symbol(self, name: str) -> Node:
        return atoms.symbol(self.symbol_text(name))

    def word(self, name: str, choice: str) -> str:
        known = self.method.quantities.get(name)
        label = known.choices.get(choice) if known else None
        return self.words.text(label) if label else choice

    @property
    def setter(self) -> Setter:
        return Setter(self.words.language, self.symbol_text)

    def condition(self, test: Test) -> Node:
        return self.setter.condition(parse_condition(test.text), self.word)
