"""The rule language as ordinary sympy, and what sympy can say of an expression."""

from __future__ import annotations

import random
from collections.abc import Callable, Iterator, Mapping
from functools import reduce
from itertools import islice
from operator import add, mul
from typing import Any

import sympy
from sympy.core.function import AppliedUndef

from keelbook.expressions.algebraic import FUNCTIONS
from keelbook.expressions.nodes import Expr, shape
from keelbook.expressions.parse import parse_expression

_SAMPLES = 12


def to_sympy(text: str, symbols: Mapping[str, Expr]) -> Expr:
    """Every number is exact. A function that sympy lacks, such as a column's sum, stays opaque."""

    def built(node: Expr) -> Expr:
        match shape(node):
            case ("number", digits, _):
                return sympy.Rational(digits)
            case ("name", name):
                return symbols[name]
            case ("neg", operand):
                return -built(operand)
            case ("sum", signed):
                return sympy.Add(*(-built(t) if sign == "-" else built(t) for sign, t in signed))
            case ("mul", left, right):
                return built(left) * built(right)
            case ("div", left, right):
                return built(left) / built(right)
            case ("pow", base, exponent):
                return built(base) ** built(exponent)
            case ("call", name, arguments) if name in FUNCTIONS:
                return FUNCTIONS[name](*map(built, arguments))
            case ("call" | "column", name, arguments):
                return sympy.Function(name, real=True)(*map(built, arguments))
        return node

    return built(parse_expression(text))


class Opaque:
    """Stands a symbol for each sum over rows, unknown function and integral that will not solve."""

    def __init__(self, columns: list[Expr]) -> None:
        self.columns = columns
        self.known: dict[Expr, Expr] = {}

    def _symbol(self, node: Expr) -> Expr:
        if node not in self.known:
            self.known[node] = sympy.Dummy(str(node), real=True)
        return self.known[node]

    def _sum(self, node: Expr) -> Expr:
        terms = sympy.Add.make_args(sympy.expand(node.args[0]))
        parts = (term.as_independent(*self.columns, as_Add=False) for term in terms)
        return sympy.Add(*(factor * self._symbol(node.func(rest)) for factor, rest in parts))

    def __call__(self, node: Expr) -> Expr:
        node = node.replace(lambda n: isinstance(n, AppliedUndef) and n.name == "sum", self._sum)
        hidden = node.atoms(AppliedUndef, sympy.Derivative, sympy.Integral, sympy.Subs)
        return node.xreplace({each: self._symbol(each) for each in sorted(hidden, key=str)})


def integrated(node: Expr) -> Expr:
    """With the integrals of polynomials done term by term, so that no coefficient is expanded."""

    def of_polynomial(each: Expr) -> bool:
        if not isinstance(each, sympy.Integral) or [*map(len, each.limits)] != [3]:
            return False
        return bool(each.function.is_polynomial(*each.variables))

    def by_terms(integral: Expr) -> Expr:
        x, low, high = integral.limits[0]
        terms = sympy.Add.make_args(integral.function)
        parts = (term.as_independent(x, as_Add=False) for term in terms)
        rising = sympy.Add(*(factor * sympy.integrate(rest, x) for factor, rest in parts))
        return rising.subs(x, high) - rising.subs(x, low)

    return node.replace(of_polynomial, by_terms)


def cancels(node: Expr) -> bool:
    """Whether it is zero as a ratio of polynomials in its symbols and square roots.

    That is the commonest proof, and sympy's polynomials give it far sooner than its expressions.
    """
    symbols = sorted(node.free_symbols, key=str)
    if not symbols or number(node, next(_points(symbols))) not in (0, None):
        return False
    halves = (p for p in node.atoms(sympy.Pow) if p.exp.is_Rational and p.exp.q == 2)
    roots = {base: sympy.Dummy() for base in sorted({p.base for p in halves}, key=str)}
    fractions, *letters = sympy.field([*roots.values(), *symbols], sympy.QQ)
    known = dict(zip(fractions.symbols, letters, strict=True))

    def fraction(part: Expr) -> Any:
        if part not in known:
            if part.is_Add or part.is_Mul:
                known[part] = reduce(add if part.is_Add else mul, map(fraction, part.args))
            elif part.is_Pow and part.exp.is_Integer:
                known[part] = fraction(part.base) ** part.exp.p
            elif part.is_Pow and part.exp.is_Rational and part.exp.q == 2:
                known[part] = known[roots[part.base]] ** part.exp.p
            elif part.is_Rational:
                known[part] = fractions(part)
            else:
                raise _NoFraction
        return known[part]

    try:
        whole = fraction(node)
        squares = [(known[root] ** 2 - fraction(base)).numer for base, root in roots.items()]
    except (_NoFraction, ZeroDivisionError):
        return False
    return not whole.numer.rem(squares) and bool(whole.denom.rem(squares))


class _NoFraction(Exception):
    """A part is neither a number, a symbol nor a square root."""


def is_zero(node: Expr) -> bool:
    """True only if sympy shows it to be zero."""
    ways: tuple[Callable[[Expr], Expr], ...] = (
        lambda e: sympy.expand(sympy.numer(sympy.together(e))),
        lambda e: sympy.simplify(e),
        lambda e: sympy.simplify(sympy.expand_trig(sympy.expand_log(e))),
        lambda e: sympy.simplify(e.replace(lambda n: n.is_Pow, _factored_base)),
        lambda e: sympy.expand(sympy.numer(sympy.together(e.rewrite(sympy.exp)))),
    )
    if node.has(sympy.nan, sympy.zoo):
        return False
    return node == 0 or (not _plainly_not_zero(node) and any(way(node) == 0 for way in ways))


def _plainly_not_zero(node: Expr) -> bool:
    """One sample spares a long search for a proof that cannot exist."""
    symbols = sorted(node.free_symbols, key=str)
    if any(symbol.is_nonpositive for symbol in symbols):
        return False
    return any(abs(number(node, point) or 0) > 1e-9 for point in islice(_points(symbols), 3))


def _factored_base(power: Expr) -> Expr:
    return sympy.factor(power.base) ** power.exp


def number(node: Expr, point: Mapping[Expr, Expr]) -> float | None:
    value = node.xreplace(point).evalf(30, chop=1e-25)
    return float(value) if value.is_Number and value.is_finite else None


def _points(symbols: list[Expr]) -> Iterator[dict[Expr, Expr]]:
    chance = random.Random(0)
    for attempt in range(_SAMPLES):
        signs = (1,) if attempt < _SAMPLES * 2 // 3 else (1, -1)
        yield {
            symbol: sympy.Rational(chance.randint(1, 19), 1 if symbol.is_integer else 10)
            * (1 if symbol.is_positive else chance.choice(signs))
            for symbol in symbols
        }


def counterexample(left: Expr, right: Expr, solved: list[tuple[Expr, Expr]]) -> dict[str, float]:
    """Values at which the sides differ. ``solved`` gives the unknowns that were eliminated."""
    free = sympy.Tuple(left, right).free_symbols
    if any("Integral(" in symbol.name for symbol in free):
        # An integral that sympy cannot do still has one value, and may not be given another.
        return {}
    bound = [
        value for unknown, value in solved if unknown.is_positive and value.free_symbols <= free
    ]
    for point in _points(sorted(free, key=str)):
        a, b = number(left, point), number(right, point)
        allowed = all((number(value, point) or 0) > 0 for value in bound)
        if allowed and a is not None and b is not None and abs(a - b) > 1e-13 * max(abs(a), abs(b)):
            values = {symbol.name: float(value) for symbol, value in point.items()}
            return values | {"left side": a, "right side": b}
    return {}
