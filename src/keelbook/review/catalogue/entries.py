"""A method's inputs and entries as blocks, before any case."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from keelbook.document.blocks import (
    Block,
    Display,
    Inline,
    Paragraph,
    StepBlock,
    TableBlock,
    TableRow,
    Target,
    Where,
)
from keelbook.document.numbering import Pages, listed
from keelbook.document.typeset import atoms, tree
from keelbook.document.typeset.tree import Node
from keelbook.document.vocabulary import Vocabulary
from keelbook.expressions import digits
from keelbook.expressions.parse import parse_condition
from keelbook.expressions.symbols import default_symbol
from keelbook.record.model import Citation
from keelbook.rules import model as rules

_MOST_ACROSS = 12


@dataclass(frozen=True)
class Entries(Vocabulary):
    pages: Pages

    def _unit(self, unit: object) -> Inline:
        return (atoms.unit_alone(str(unit), self.words.language),) if unit else ()

    def _cell(self, name: str, cell: rules.Scalar | None) -> Inline:
        if isinstance(cell, float):
            return (atoms.number(digits.as_typed(cell), self.words.language),)
        return (self.word(name, cell) if cell else "–",)

    def inputs(self, title: str, quantities: Sequence[rules.Quantity]) -> Iterator[Block]:
        words, rows = self.words, []
        for each in quantities:
            remarks: list[Inline] = [(", ".join(each.choices),)] if each.choices else []
            if each.name in self.method.validity:
                remarks.append((self.condition(self.method.validity[each.name]),))
            if each.default is not None:
                remarks.append(
                    (f"{words('origin_default')} ", *self._cell(each.name, each.default))
                )
            elif each.optional or each.name in self.method.makers:
                remarks.append((words("optional"),))
            cited = self.pages.cite(each.citation) if each.citation.clause else ()
            about = [(words.text(t),) for t in (each.label, each.note, each.citation.evidence) if t]
            symbol = (self.symbol(each.name),) if each.kind == "number" else ()
            about = [(str(text).rstrip("."),) for (text,) in about]
            described = listed([*about, cited], ". ")
            cells = ((each.short,), symbol, described, self._unit(each.unit), listed(remarks, "; "))
            rows.append(TableRow(cells))
        if rows:
            number, anchor = self.pages.numbered("table")
            keys = ("case_name", "symbol", "quantity", "unit", "range")
            header = tuple((words(key),) for key in keys)
            yield TableBlock(header, tuple(rows), "lclll", number, (title,), anchor)

    def constants(self, name: str) -> Iterator[Block]:
        """A table of the rule's own, lying down if it has few columns."""
        table, words = self.method.tables[name], self.words
        assert table.constants is not None
        heads, columns = [], []
        for each in self.method.columns(name):
            if each.short in table.constants:
                title = self.symbol(each.name) if each.kind == "number" else words.text(each.label)
                heads.append(listed([(title or each.short,), self._unit(each.unit)]))
                columns.append([self._cell(each.name, c) for c in table.constants[each.short]])
        numeric = all(not isinstance(c, str) for cells in table.constants.values() for c in cells)
        if not (numeric and len(columns) <= 3):
            rows = tuple(map(TableRow, zip(*columns, strict=True)))
            yield TableBlock(tuple(heads), rows, "w" * len(heads))
            return
        for start in range(0, len(columns[0]), _MOST_ACROSS):
            lines = [
                (h, *c[start : start + _MOST_ACROSS]) for h, c in zip(heads, columns, strict=True)
            ]
            yield TableBlock((), tuple(map(TableRow, lines)), "l" + "r" * (len(lines[0]) - 1))

    def entry(self, entry: rules.Entry) -> Iterator[Block]:
        pages, words = self.pages, self.words
        parts = list(self._statement(entry))
        if entry.applies:
            parts.append(Paragraph((words("applies_if"), " ", self.condition(entry.applies), ".")))
        for name in (name for name in entry.gives if name in self.method.validity):
            valid = self.condition(self.method.validity[name])
            parts.append(Paragraph((words("valid_for"), " ", valid, ".")))
        if not isinstance(entry, rules.UseStep | rules.NoteRule | rules.DeclaredRule):
            parts += self._where([*entry.gives, *entry.needs])
        if entry.note:
            parts.append(Paragraph(words.prose(entry.note), "note"))
        parts += self._evidence(entry.citation)
        anchor = pages.anchor()
        for name in (entry.name, entry.name.rpartition(".")[2]):
            pages.targets.setdefault(f"{self.method.id} {name}", Target(anchor, name))
        title = words.text(entry.label) or (
            words(f"note_{entry.kind}") if isinstance(entry, rules.NoteRule) else entry.name
        )
        yield StepBlock(title, self._cited(entry.citation), anchor, tuple(parts))
        if isinstance(entry, rules.LookupStep) and self.method.tables[entry.lookup.table].constants:
            yield from self.constants(entry.lookup.table)

    def _cited(self, citation: Citation) -> Inline:
        plain = (self.words("as_printed"),) * (citation.status == "as printed")
        return (
            listed([self.pages.cite(citation), plain])
            if citation.clause
            else self.pages.cite(citation)
        )

    def _evidence(self, citation: Citation) -> list[Paragraph]:
        text = self.words.prose(citation.evidence)
        return (
            [Paragraph(text, "warning" if citation.status == "unconfirmed" else "note")]
            if text
            else []
        )

    def _where(self, names: Sequence[str]) -> list[Where]:
        known = [
            self.method.quantities[n] for n in dict.fromkeys(names) if n in self.method.quantities
        ]
        entries = [
            (
                self.symbol(q.name),
                listed([(self.words.running(q.label),), self._unit(q.unit)]),
            )
            for q in known
            if q.kind == "number" and q.label and self._is_stated(q)
        ]
        return [Where(tuple(entries))] if entries else []

    def _is_stated(self, quantity: rules.Quantity) -> bool:
        """A rule's own table names its columns itself."""
        return not (quantity.table and self.method.tables[quantity.table].constants)

    def _statement(self, entry: rules.Entry) -> Iterator[Block]:
        words, number = self.words, self.pages.formula_number
        head = self.symbol(entry.name)
        match entry:
            case rules.Formula():
                yield from self._branches(entry, head)
            case rules.LookupStep(lookup=lookup):
                keys = [self.symbol(key.by) for key in lookup.keys]
                arguments = tree.joined(keys, tree.Operator(";", tree.SEPARATOR))
                yield Display(
                    (head, tree.row(tree.Token("f", "variable"), tree.Fence(arguments))), number()
                )
                said = [words(f"between_{key.between}") for key in lookup.keys]
                said += [
                    words(f"held_{end}")
                    for k in lookup.keys
                    for end in ("below", "above")
                    if getattr(k, end) == "hold"
                ]
                table = words.text(self.method.tables[lookup.table].label)
                yield Paragraph(
                    (words("looked_up", table=table, how="; ".join(dict.fromkeys(said))),), "note"
                )
            case rules.Root(equation=test):
                yield Paragraph((words("solved_for"), " ", head, ":"), "lead")
                yield Display((self.condition(test),), number())
            case rules.CheckRule(require=test):
                yield Paragraph((words("required"),), "lead")
                yield Display((self.condition(test),), number())
            case rules.SolverStep(solver=solver):
                bound = {slot: e.names[0] for slot, e in entry.arguments.items() if e.names}
                bound |= {slot: name for name, slot in entry.results.items()}
                setter = replace(
                    self.setter,
                    symbol=lambda slot: (
                        self.symbol_text(bound[slot]) if slot in bound else default_symbol(slot)
                    ),
                )
                yield Paragraph((words.text(solver.description),), "lead")
                for equation in solver.equations:
                    yield Display((setter.condition(parse_condition(equation), self.word),))
            case rules.UseStep(method=used):
                yield Paragraph((words("uses_method", id=used.id, title=words.text(used.title)),))
            case rules.DeclaredRule():
                yield Paragraph((words("is_declared", name=entry.name),))
            case rules.NoteRule(text=text):
                yield Paragraph(words.prose(text))

    def _branches(self, formula: rules.Formula, head: Node) -> Iterator[Block]:
        words = self.words
        for branch in formula.branches:
            if len(formula.branches) > 1 or branch.when:
                when = (
                    (words("case_if"), " ", self.condition(branch.when))
                    if branch.when
                    else (words("case_else"),)
                )
                yield Paragraph((*when, ":"), "lead")
            if (expression := branch.expression) is None:
                reason = words.text(branch.no_result) or branch.refusal
                yield Paragraph((words("undefined", reason=reason),))
                continue
            stated = self.setter(expression.written)
            if expression.kind != "number" and not expression.operands:
                stated = tree.Token(self.word(formula.name, expression.written.text))
            yield Display((head, stated), self.pages.formula_number())
            units = {self.setter(expression.operands[k]): u for k, u in expression.units.items()}
            units[head] = expression.leaves or expression.unit
            fixed = [(s, words("in_unit"), *self._unit(unit)) for s, unit in units.items() if unit]
            if expression.empirical and fixed:
                yield Paragraph((words("empirical"), " ", *listed(fixed, "; "), "."), "note")
            if branch.citation != formula.citation:
                yield Paragraph(self.pages.cite(branch.citation), "note")
                if branch.citation.evidence != formula.citation.evidence:
                    yield from self._evidence(branch.citation)
