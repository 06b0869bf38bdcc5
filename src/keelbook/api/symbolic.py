"""A method's formulas as ordinary sympy expressions, with pint units."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any

import sympy

from keelbook.api.arguments import open_library
from keelbook.base.errors import KeelbookError, hint
from keelbook.base.files import AnyPath
from keelbook.document.typeset import tree
from keelbook.document.typeset.latex import to_latex
from keelbook.document.vocabulary import Vocabulary
from keelbook.document.wording import read_wording
from keelbook.expressions.algebraic import ordinary
from keelbook.expressions.nodes import Expr, Given, Word, shape
from keelbook.expressions.units.registries import to_pint
from keelbook.expressions.units.unit import ONE, Unit, convert
from keelbook.expressions.write import to_text
from keelbook.rules import model as rules


@dataclass(frozen=True)
class Formula:
    """With each symbol a number in its ``units``, ``expr`` is the result in ``unit``."""

    name: str
    label: str
    clause: str
    expr: Any
    """It is NaN where the rule gives no value."""
    unit: Any
    units: Mapping[str, Any]
    choices: Mapping[str, Mapping[str, int]]
    """The number that stands for each choice of a symbol, or of the result."""
    latex: str

    def _repr_latex_(self) -> str:
        return f"${self.latex}$"


class _Unknown(KeelbookError, KeyError):
    pass


@dataclass(frozen=True, eq=False)
class Rule(Mapping[str, Formula]):
    """A row formula is named as ``table.column``, or by its column alone."""

    method: rules.Method = field(repr=False)
    registry: Any = field(repr=False)

    def _steps(self) -> dict[str, rules.Formula]:
        return {e.name: e for e in self.method.entries if isinstance(e, rules.Formula)}

    def __iter__(self) -> Iterator[str]:
        return iter(self._steps())

    def __len__(self) -> int:
        return len(self._steps())

    def __getitem__(self, name: str) -> Formula:
        steps = self._steps()
        short = [step for key, step in steps.items() if key.rpartition(".")[2] == name]
        if name not in steps and len(short) != 1:
            raise _Unknown(f'{self.method.id} has no formula "{name}"' + hint(name, steps))
        return _Translation(self.method, steps.get(name) or short[0]).formula(self.registry)

    def __repr__(self) -> str:
        return f"<Formulas of {self.method.id}: {', '.join(self)}>"


def rule(method: AnyPath, *, rules: Iterable[AnyPath] = (), registry: Any = None) -> Rule:
    """The units are of ``registry``, which by default is pint's application registry."""
    import pint

    id, _, library = open_library(method, rules)
    return Rule(library.method(id), registry or pint.application_registry.get())  # type: ignore[no-untyped-call]


@dataclass
class _Translation:
    method: rules.Method
    step: rules.Formula
    units: dict[str, Unit] = field(default_factory=dict)
    choices: dict[str, dict[str, int]] = field(default_factory=dict)

    def formula(self, registry: Any) -> Formula:
        own = self.method.quantities[self.step.name]
        pieces = [
            (
                self._value(each.expression, own) if each.expression else sympy.nan,
                self._holds(each.when.logic) if each.when else sympy.true,
            )
            for each in self.step.branches
        ]
        return Formula(
            name=own.short,
            label=str(own.label),
            clause=self.step.citation.clause,
            expr=sympy.Piecewise(*pieces),
            unit=to_pint(own.unit, registry),
            units={name: to_pint(unit, registry) for name, unit in self.units.items()},
            choices=self.choices,
            latex=" ".join(to_latex(self._printed(own)).split()),
        )

    def _short(self, text: str) -> str:
        """A column of the step's own table goes by its own name, unless a value has that."""

        def short(found: re.Match[str]) -> str:
            return found[0] if found[1] in self.step.needs else found[1]

        return (
            re.sub(rf"\b{re.escape(self.step.table)}\.(\w+)", short, text)
            if self.step.table
            else text
        )

    def _quantity(self, node: Expr) -> rules.Quantity:
        if node.is_Symbol:
            return self.method.quantities[node.name]
        if shape(node)[1] in ("count", "row_number"):
            return rules.Quantity(name=to_text(node))
        return self.method.quantities[node.args[0].name]

    def _value(self, expression: rules.Expression, beside: rules.Quantity) -> Any:
        def operand(node: Expr) -> Any:
            if isinstance(node, Word):
                return self._code(node.text, beside)
            quantity, name = self._quantity(node), self._short(to_text(node))
            self.units[name], symbol = quantity.unit, sympy.Symbol(name)
            if quantity.kind not in ("number", "date"):
                self.choices[name] = self._codes(quantity)
            if quantity.kind != "number":
                return (
                    symbol if quantity.kind == "date" else self._recoded(symbol, quantity, beside)
                )
            zero, one = (
                convert(x, quantity.unit, expression.units[to_text(node)]) for x in (0.0, 1.0)
            )
            return symbol if (zero, one) == (0, 1) else (one - zero) * symbol + zero

        return ordinary(expression.plain, operand)

    def _codes(self, quantity: rules.Quantity) -> dict[str, int]:
        known = {choice: code for code, choice in enumerate(quantity.choices)}
        return self.choices.setdefault(self._short(quantity.name), known)

    def _code(self, word: str, of: rules.Quantity) -> Any:
        """A date is the number 20200731."""
        if of.kind == "date":
            return sympy.Integer(word.replace("-", ""))
        codes = self._codes(of)
        return sympy.Integer(codes.setdefault(word, len(codes)))

    def _recoded(self, symbol: Any, its: rules.Quantity, beside: rules.Quantity) -> Any:
        codes = self._codes(its)
        if its is beside or codes == self._codes(beside):
            return symbol
        pieces = [(self._code(word, beside), sympy.Eq(symbol, n)) for word, n in codes.items()]
        return sympy.Piecewise(*pieces, (sympy.nan, True))

    def _holds(self, logic: rules.Logic) -> Any:
        match logic:
            case rules.Joined(word, parts):
                return (sympy.And if word == "and" else sympy.Or)(*map(self._holds, parts))
            case Given(name, wanted):
                self.units[flag := f"given({self._short(name)})"] = ONE
                return sympy.Eq(sympy.Symbol(flag), int(wanted))
            case rules.Compare(left, sign, right):
                named = [*left.operands.values(), *right.operands.values()]
                beside = self._quantity(named[0]) if named else rules.Quantity(name="")
                return sympy.Rel(self._value(left, beside), self._value(right, beside), sign)

    def _printed(self, own: rules.Quantity) -> tree.Node:
        said, rows = Vocabulary(self.method, read_wording("en")), []
        for branch in self.step.branches:
            if branch.expression:
                written = branch.expression.written
                worded = isinstance(written, Word)
                value = (
                    tree.Token(said.word(own.name, written.text))
                    if worded
                    else said.setter(written)
                )
                when = branch.when and said.condition(branch.when)
                rows.append((value, when or tree.Token("otherwise")))
        alone = len(rows) == 1 and not any(branch.when for branch in self.step.branches)
        right = rows[0][0] if alone else tree.Cases(tuple(rows))
        return tree.row(said.symbol(own.name), tree.EQUALS, right)
