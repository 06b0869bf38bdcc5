"""A rule file's derivation as the Record holds it: stated in full, but not yet proved."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from typing import Any

import sympy

from keelbook.base.errors import KeelbookError, hint, located
from keelbook.base.language import Text
from keelbook.expressions import nodes, numeric
from keelbook.expressions.nodes import Comparison, Expr, shape
from keelbook.expressions.parse import is_name, parse_condition, parse_expression
from keelbook.expressions.symbols import default_symbol
from keelbook.expressions.units.spelling import parse_unit
from keelbook.expressions.units.unit import DEGREE, ONE, Unit, convert
from keelbook.expressions.write import to_text
from keelbook.record.citation import Citation
from keelbook.record.derivation import Derivation, Equation, Symbol
from keelbook.rules import schema
from keelbook.rules.draft import Draft
from keelbook.rules.model import Compare, Expression, Formula, Method, Quantity, Root
from keelbook.rules.values import read_number

Sides = tuple[Expr, Expr]


def state(draft: Draft, method: Method, find: Callable[[str], Method]) -> Derivation:
    entry: schema.DerivationEntry = draft.entry
    with located(draft.place):
        names = _Names(method, find, entry.symbols)
        # Library formulas come first, because they bring their own symbols with them.
        cited = {id(p): names.library(p) for p in entry.premises if p.formula}
        ending = []
        if entry.formula:
            last = schema.PremiseEntry(formula=entry.formula, case=entry.case, method=entry.method)
            ending = [names.approximate(names.library(last), entry)]
        if not (entry.lines or ending):
            raise KeelbookError("a derivation needs lines, or the formula in which it ends")
        premises = [cited.get(id(each)) or names.written(each) for each in entry.premises]
        lines = [names.line(line) for line in entry.lines]
        return Derivation(
            name=draft.key,
            method=method.id,
            label=entry.label,
            text=entry.text,
            citation=draft.citation(),
            symbols=names.used,
            premises=tuple(premises),
            lines=(*lines, *ending),
        )


@dataclass
class _Names:
    """A derivation knows each quantity by its short name, column or not."""

    method: Method
    find: Callable[[str], Method]
    declared: Mapping[str, schema.SymbolEntry]
    used: dict[str, Symbol] = field(default_factory=dict)

    def note(self, name: str, owner: Method, quantity: Quantity | None) -> None:
        own = self.declared.get(name, schema.SymbolEntry())
        test = owner.validity.get(quantity.name) if quantity else None
        bounds = nodes.atoms(parse_condition(test.text)) if test and " or " not in test.text else ()
        positive = quantity is not None and any(_says_positive(b, quantity.name) for b in bounds)
        self.used.setdefault(
            name,
            Symbol(
                label=own.label or (quantity.label if quantity else Text()),
                symbol=own.symbol or (quantity.symbol if quantity else Text(default_symbol(name))),
                assume=own.assume or ("positive" if positive else ""),
                column=own.column or bool(quantity and quantity.table),
                of=own.of,
            ),
        )

    def typed(self, node: Expr) -> Expr:
        """An expression of the derivation's own, with each of its names known."""
        if node.is_Pow and not node.exp.is_Number and not node.free_symbols:
            _require_finite(node)
        if not node.is_Symbol:
            return nodes.rebuild(node, [self.typed(child) for child in node.args])
        name = node.name.rpartition(".")[2]
        quantities = self.method.quantities
        like = [q for q in quantities.values() if q.short == name]
        quantity = quantities.get(node.name) or (like[0] if like else None)
        if not (quantity or name in self.used or name in self.declared):
            known = [*self.declared, *(q.short for q in quantities.values())]
            mend = hint(name, known)
            mend = mend if "did you mean" in mend else f"; add symbols.{name} = {{ label = … }}"
            raise KeelbookError(f'unknown name "{name}"{mend}')
        self.note(name, self.method, quantity)
        return nodes.symbol(name)

    def written(self, entry: schema.PremiseEntry | schema.LineEntry) -> Equation:
        stated = parse_condition(entry.equation) if entry.equation else None
        if not isinstance(stated, Comparison) or stated.sign != "==":
            raise KeelbookError('write an equation as "left == right", or name a library formula')
        sides = self.typed(stated.left), self.typed(stated.right)
        return _equation(sides, (_in_si(sides[0]), _in_si(sides[1])), text=entry.text)

    def line(self, entry: schema.LineEntry) -> Equation:
        line = replace(
            self.written(entry),
            by=entry.by,
            variable=entry.variable and self._name(entry.variable),
            at={self._name(name): self._exact(text) for name, text in entry.at.items()},
        )
        return self.approximate(line, entry)

    def approximate(self, line: Equation, entry: schema.Approximate) -> Equation:
        over = {
            self._name(name): (self._exact(low), self._exact(high))
            for name, (low, high) in entry.over.items()
        }
        within = convert(*read_number(entry.within), ONE) if entry.within else None
        return replace(line, within=within, over=over)

    def _name(self, name: str) -> str:
        if not is_name(name):
            raise KeelbookError(f'"{name}" is not a name')
        return to_text(self.typed(nodes.symbol(name)))

    def _exact(self, text: str) -> str:
        return to_text(_in_si(self.typed(parse_expression(text))))

    def library(self, entry: schema.PremiseEntry) -> Equation:
        owner = self.find(entry.method) if entry.method else self.method
        step = _step(owner, entry.formula)
        result = owner.quantities[step.name]
        put = {name: self.typed(parse_expression(text)) for name, text in entry.arguments.items()}
        if entry.renamed:
            renamed = replace(result, symbol=Text(default_symbol(entry.renamed)))
            self.note(entry.renamed, owner, renamed)
            put[result.short] = nodes.symbol(entry.renamed)
        seen: dict[str, str] = {}

        def named(node: Expr, exact: bool) -> Expr:
            quantity = owner.quantities[node.name]
            maker = owner.makers.get(node.name)
            if isinstance(maker, Formula) and not quantity.label and ".of_" in node.name:
                terms = maker.branches[0].expression
                assert terms is not None
                return side(terms, exact)
            if seen.setdefault(quantity.short, node.name) != node.name:
                raise KeelbookError(
                    f'{entry.formula} reads two quantities named "{quantity.short}"'
                )
            if quantity.short in put:
                return _in_si(put[quantity.short]) if exact else put[quantity.short]
            self.note(quantity.short, owner, quantity)
            return nodes.symbol(quantity.short)

        def side(expression: Expression, exact: bool) -> Expr:
            def walk(node: Expr) -> Expr:
                return named(node, exact) if node.is_Symbol else _over_children(node, walk)

            def entering(node: Expr) -> Expr:
                if to_text(node) not in expression.units:
                    return _over_children(node, entering)
                return nodes.quotient(walk(node), _scale(expression.units[to_text(node)]))

            if exact and expression.empirical:
                return nodes.product(entering(expression.plain), _scale(expression.unit))
            return walk(_in_si(expression.written) if exact else expression.written)

        right, citation = _right_side(step, entry.case)
        logic = step.equation.logic if isinstance(step, Root) else None
        shown, exact = (
            (
                side(logic.left, flag)
                if isinstance(logic, Compare)
                else named(nodes.symbol(step.name), flag),
                side(right, flag),
            )
            for flag in (False, True)
        )
        if unread := [name for name in entry.arguments if name not in seen]:
            raise KeelbookError(
                f'{entry.formula} does not read "{unread[0]}"' + hint(unread[0], seen)
            )
        units = {owner.quantities[n].short: str(u) for n, u in right.units.items() if "(" not in n}
        units[entry.renamed or result.short] = str(right.leaves or right.unit)
        return _equation(
            shown,
            exact,
            text=entry.text or step.label,
            formula=f"{owner.id}: {step.name}",
            citation=citation,
            units={n: u for n, u in units.items() if u} if right.empirical else {},
        )


def _require_finite(power: Expr) -> None:
    """Sympy would work out all the digits of 9**9**9."""
    try:
        if not power.atoms(sympy.Function):
            numeric.evaluate(power, {})
    except numeric.Undefined as fault:
        raise KeelbookError(f"{fault} in {to_text(power)}") from None


def _step(method: Method, name: str) -> Formula | Root:
    steps = {e.name: e for e in method.entries if isinstance(e, Formula | Root)}
    like = [step for step in steps.values() if step.name.rpartition(".")[2] == name]
    if name not in steps and len(like) != 1:
        raise KeelbookError(f'{method.id} has no formula "{name}"' + hint(name, steps))
    return steps.get(name) or like[0]


def _right_side(step: Formula | Root, case: int | None) -> tuple[Expression, Citation]:
    if isinstance(step, Root):
        if step.step or not isinstance(step.equation.logic, Compare):
            raise KeelbookError(f"{step.name} is found from a condition, not an equation")
        return step.equation.logic.right, step.citation
    valued = {number: b for number, b in enumerate(step.branches, 1) if b.expression}
    branch = valued.get(case or 0) if case or len(valued) != 1 else next(iter(valued.values()))
    if branch is None or branch.expression is None or branch.expression.kind != "number":
        raise KeelbookError(f"say which case of {step.name}: one of {', '.join(map(str, valued))}")
    return branch.expression, branch.citation


def _equation(shown: Sides, exact: Sides, **fields: Any) -> Equation:
    left, right = map(to_text, shown)
    return Equation(left=left, right=right, exact=(to_text(exact[0]), to_text(exact[1])), **fields)


def _over_children(node: Expr, change: Callable[[Expr], Expr]) -> Expr:
    return nodes.rebuild(node, [change(child) for child in node.args])


def _scale(unit: Unit) -> Expr:
    if unit == DEGREE:
        return parse_expression("pi/180")
    return parse_expression(f"{unit.scale:.14g}")


def _in_si(node: Expr) -> Expr:
    """Each constant as a bare number of base units."""
    match shape(node) if node.is_Atom and not node.is_Number else ():
        case ("number", text, unit) if unit:
            return nodes.product(nodes.Literal(text), _scale(parse_unit(unit)))
    return _over_children(node, _in_si)


def _says_positive(bound: object, name: str) -> bool:
    if not isinstance(bound, Comparison):
        return False
    low, high = (bound.left, bound.right) if "<" in bound.sign else (bound.right, bound.left)
    if not (bound.sign[0] in "<>" and high == nodes.symbol(name) and shape(low)[0] == "number"):
        return False
    return float(low.text) > 0 or "=" not in bound.sign
