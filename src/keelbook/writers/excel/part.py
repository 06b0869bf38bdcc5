"""The slots of one section, or of one run of a used method, each made when it is first needed."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

from keelbook.document.names import Names
from keelbook.document.numbering import Pages
from keelbook.document.typeset.inline import to_plain
from keelbook.document.wording import Wording
from keelbook.expressions.nodes import Comparison, atoms, shape
from keelbook.expressions.parse import parse_condition, parse_expression
from keelbook.record.model import Check, Citation, Item, Section, Skipped, Step
from keelbook.record.rows import Cell
from keelbook.writers.excel.slots import ABSENT, TOKEN, UNKNOWN, Role, Slot, literal, when

_LONGEST, _DEEPEST = 950, 20
"""A cell repeats pieces of this size eight times at most, and so stays within Excel's 8192
characters and 64 levels."""
_SHEET_NAME = 34
_FAILED = literal("×")


@dataclass
class Model:
    """All that the workbook holds."""

    pages: Pages
    make: Callable[[Part, str], Slot | None]
    slots: list[Slot] = field(default_factory=list)
    sections: list[Part] = field(default_factory=list)
    common: list[Slot] = field(default_factory=list)
    """The inputs that several sections share."""
    comparisons: list[Slot] = field(default_factory=list)
    """Columns that say which cells of another are as recorded."""

    def __post_init__(self) -> None:
        self.validity = self.new(role="verdict", recorded=[self.words("xlsx_valid")])
        record = self.pages.record
        conditional = record.findings and record.outcome == "pass"
        issued = self.words("overall_conditional" if conditional else record.outcome)
        self.verdict = self.new(role="verdict", recorded=[issued])

    @property
    def words(self) -> Wording:
        return self.pages.words

    def new(self, **fields: Any) -> Slot:
        self.slots.append(Slot(id=len(self.slots), **fields))
        return self.slots[-1]

    def said(self, phrase: str) -> str:
        """A phrase inside a formula."""
        return literal(self.words(phrase))


@dataclass(frozen=True)
class Judged:
    check: Check
    verdict: Slot
    sign: str = ""
    figures: tuple[Slot, ...] = ()
    """For an inequality, its left side, its right side and its margin."""


@dataclass(eq=False)
class Part:
    model: Model
    names: Names
    parent: Part | None = None
    active: str = "TRUE"
    """The condition that its method is still used."""
    inputs: list[Slot] = field(default_factory=list)
    steps: list[Slot] = field(default_factory=list)
    checks: list[Slot] = field(default_factory=list)
    closing: list[Slot] = field(default_factory=list)
    pieces: list[Slot] = field(default_factory=list)
    moved: dict[str, str] = field(default_factory=dict)
    """The formula of each piece, by the text that stands for it."""
    columns: dict[str, list[Slot]] = field(default_factory=dict)
    judged: list[Judged] = field(default_factory=list)
    children: dict[str, list[Part]] = field(default_factory=dict)
    known: dict[str, Slot | None] = field(default_factory=dict)

    @property
    def section(self) -> Section:
        return self.names.section

    @property
    def words(self) -> Wording:
        return self.model.words

    @cached_property
    def makers(self) -> dict[str, Step | Skipped]:
        entries: tuple[Step | Skipped, ...] = (*self.section.latent.skipped, *self.section.steps)
        return {name: entry for entry in entries for name in entry.gives}

    @cached_property
    def set_against_zero(self) -> set[str]:
        """The names that a condition compares with 0, where noise would decide it."""
        section = self.section
        texts = [*(item.applies for item in section.items()), *section.latent.ranges.values()]
        texts += [check.require for check in section.checks]
        texts += [case.when for step in section.steps for case in step.cases]
        texts += [table.where for table in section.tables.values()]
        found = (atom for text in filter(None, texts) for atom in atoms(parse_condition(text)))
        return {
            side.name
            for atom in found
            if isinstance(atom, Comparison)
            for side, other in ((atom.left, atom.right), (atom.right, atom.left))
            if side.is_Symbol and shape(other)[:2] == ("number", "0")
        }

    def walk(self) -> Iterator[Part]:
        yield self
        for children in self.children.values():
            for child in children:
                yield from child.walk()

    def slot(self, name: str) -> Slot | None:
        """Of a name or a function of a column. None if the Record tells nothing of it."""
        if name not in self.known:
            self.known[name] = self.model.make(self, name)
        return self.known[name]

    def size(self, table: str) -> int:
        return len(self.section.tables[table].rows) if table else 1

    def add(self, to: list[Slot] | None = None, /, **fields: Any) -> Slot:
        slot = self.model.new(**fields)
        slot.formula = self.moved.get(slot.formula, slot.formula)
        home = self.steps if to is None else to
        (self.columns.setdefault(slot.table, []) if slot.table else home).append(slot)
        return slot

    def cells(self, name: str) -> Sequence[Cell]:
        table, _, column = name.rpartition(".")
        if table:
            return self.section.tables[table].rows.columns[column]
        return [self.section.values[name].value]

    def quantity(self, name: str, role: Role = "formula", /, **fields: Any) -> Slot:
        """The slot of a recorded value or column."""
        known, cells = self.names.described(name), self.cells(name)
        assert known is not None
        maker = self.makers.get(name) if known.origin == "computed" else None
        options = self.section.latent.options.get(name, ())
        described = {
            "label": self.words.text(known.label),
            "symbol": self.symbol(name),
            "unit": known.unit,
            "recorded": [ABSENT if c is None and role != "input" else c for c in cells],
            "text": bool(options) or any(isinstance(cell, str) for cell in cells),
            "options": options,
            "decimals": getattr(known, "decimals", None),
            **(self.placed(maker) if isinstance(maker, Step) else {}),
            **({"clause": self.cited(known.citation)} if known.citation.clause else {}),
        }
        home = None if known.origin == "computed" else self.inputs
        table = name.rpartition(".")[0]
        return self.add(home, name=name, table=table, role=role, **(described | fields))

    def placed(self, item: Item) -> dict[str, Any]:
        return {"clause": self.cited(item.citation), "topic": self.words.text(item.topic)}

    def fit(self, formula: str, table: str = "") -> str:
        """The formula or, if it is growing too long or too deep, a cell that holds it."""
        named = (self.model.slots[int(token[0])] for token in TOKEN.findall(formula))
        length = len(formula) + sum(_SHEET_NAME * (slot.table != table) + 4 for slot in named)
        if length < _LONGEST and (formula.count("(") < _DEEPEST or _depth(formula) < _DEEPEST):
            return formula
        # In a case that does not apply it may fail, and that is no fault to show as an error.
        label, quiet = self.words("xlsx_piece"), f"IFERROR({formula},{_FAILED})"
        cell = self.add(self.pieces, table=table, role="piece", label=label, formula=quiet).cell
        self.moved[reference := when(f"{cell}={_FAILED}", UNKNOWN, cell)] = formula
        return reference

    def symbol(self, name: str) -> str:
        return to_plain(self.names.symbol(name))

    def stated(self, expression: str) -> str:
        return to_plain(self.names.setter()(parse_expression(expression)))

    def condition(self, text: str) -> str:
        return to_plain(self.names.setter().condition(parse_condition(text), lambda _, key: key))

    def cited(self, citation: Citation) -> str:
        sources = list(self.model.pages.record.sources)
        parts = [f"[{sources.index(citation.source) + 1}]"] if citation.source in sources else []
        parts += [self.words.clause(citation.clause)]
        parts += [self.words(citation.status)] if citation.status != "as printed" else []
        return ", ".join(filter(None, parts))


def _depth(formula: str) -> int:
    depth = deepest = 0
    for bracket in re.findall(r'"[^"]*"|[()]', formula):
        depth += {"(": 1, ")": -1}.get(bracket, 0)
        deepest = max(deepest, depth)
    return deepest
