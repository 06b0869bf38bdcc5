"""Unevaluated sympy trees that keep a formula as it was written.

Every written number is a `Literal`, which sympy will not fold. A bare ``-1`` therefore only ever
marks a negation or a division, and `shape` can give the written structure back.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cache
from typing import Any, TypeAlias

import sympy

Expr: TypeAlias = Any

FUNCTIONS: dict[str, int | None] = {
    **dict.fromkeys(("sqrt", "cbrt", "exp", "ln", "log10", "abs", "floor", "ceil"), 1),
    **dict.fromkeys(("sin", "cos", "tan", "asin", "acos", "atan", "sinh", "cosh", "tanh"), 1),
    **dict.fromkeys(("radians", "degrees", "sign"), 1),
    **dict.fromkeys(("atan2", "round_to", "round_up", "round_down"), 2),
    "min": None,
    "max": None,
}
"""Each function with its number of arguments; None is two or more."""

CALCULUS = {"integral": 4, "diff": 2}
"""integral(f, x, a, b) and diff(f, x): for stating equations, never for evaluating."""

TOTALS = {
    **dict.fromkeys(("sum", "mean", "min", "max", "count", "first", "last"), 1),
    **dict.fromkeys(("at_min", "at_max"), 2),
}
"""Functions that make one value of a column."""

RUNNING = dict.fromkeys(("previous", "next", "running_sum", "row_number"), 1)
"""Functions that make a column of a column."""


class Literal(sympy.AtomicExpr):
    """A number with the digits and the unit that the rule gives it."""

    __slots__ = ("text", "unit")
    is_commutative = True
    text: str
    unit: str

    def __new__(cls, text: str, unit: str = "") -> Any:
        node = super().__new__(cls)
        node.text, node.unit = text, unit
        return node

    def __getnewargs__(self) -> tuple[str, str]:
        return self.text, self.unit

    def _hashable_content(self) -> tuple[str, str]:
        return self.text, self.unit

    def _sympystr(self, _printer: object) -> str:
        return f"{self.text} [{self.unit}]" if self.unit else self.text


class Word(Literal):
    """Quoted text: a choice, or a date."""

    __slots__ = ()

    def _sympystr(self, _printer: object) -> str:
        return f"'{self.text}'"


@cache
def _function(name: str) -> Any:
    return sympy.Function(name, commutative=True)


def symbol(name: str) -> Expr:
    return sympy.Symbol(name)


def call(name: str, *arguments: Expr) -> Expr:
    return _function(name)(*arguments, evaluate=False)


def negative(operand: Expr) -> Expr:
    return sympy.Mul(sympy.S.NegativeOne, operand, evaluate=False)


def total(terms: Sequence[tuple[str, Expr]]) -> Expr:
    signed = [negative(term) if sign == "-" else term for sign, term in terms]
    return sympy.Add(*signed, evaluate=False)


def product(left: Expr, right: Expr) -> Expr:
    return sympy.Mul(left, right, evaluate=False)


def quotient(left: Expr, right: Expr) -> Expr:
    return product(left, power(right, sympy.S.NegativeOne))


def power(base: Expr, exponent: Expr) -> Expr:
    return sympy.Pow(base, exponent, evaluate=False)


def shape(node: Expr) -> tuple[Any, ...]:
    """The node as a tuple to match on.

    One of ("number", text, unit), ("word", text), ("pi",), ("name", name),
    ("column", function, arguments), ("call", function, arguments), ("neg", x),
    ("sum", [(sign, term), …]), ("mul", a, b), ("div", a, b) and ("pow", a, b).
    """
    if node.is_Symbol:
        return "name", node.name
    if isinstance(node, Literal):
        return ("word", node.text) if isinstance(node, Word) else ("number", node.text, node.unit)
    if node is sympy.pi:
        return ("pi",)
    if node.is_Add:
        first, *rest = node.args
        signed = [("-", term.args[1]) if _is_negative(term) else ("+", term) for term in rest]
        return "sum", [("+", first), *signed]
    if node.is_Mul:
        left, right = node.args
        if _is_negative(node):
            return "neg", right
        if right.is_Pow and right.args[1] is sympy.S.NegativeOne:
            return "div", left, right.args[0]
        return "mul", left, right
    if node.is_Pow:
        return "pow", *node.args
    name = node.func.__name__
    on_column = (TOTALS.get(name) or RUNNING.get(name)) == len(node.args)
    return "column" if on_column else "call", name, node.args


def _is_negative(node: Expr) -> bool:
    return bool(node.is_Mul and node.args[0] is sympy.S.NegativeOne)


def rebuild(node: Expr, children: Sequence[Expr]) -> Expr:
    """The same node over other children."""
    return node if tuple(children) == node.args else node.func(*children, evaluate=False)


def operands(node: Expr) -> Iterator[Expr]:
    """The names and column functions of an expression, in written order, with repeats."""
    if node.is_Symbol or (node.is_Function and shape(node)[0] == "column"):
        yield node
    else:
        for child in node.args:
            yield from operands(child)


@dataclass(frozen=True)
class Comparison:
    left: Expr
    sign: str
    """One of < <= > >= == !=."""
    right: Expr


@dataclass(frozen=True)
class Junction:
    word: str
    """Either "and" or "or"."""
    parts: tuple[Condition, ...]


@dataclass(frozen=True)
class Given:
    """Whether an optional input, or a step that may not apply, has a value."""

    name: str
    wanted: bool = True


Condition: TypeAlias = Comparison | Junction | Given

OPPOSITE = {"<": ">=", "<=": ">", ">": "<=", ">=": "<", "==": "!=", "!=": "=="}


def negate(condition: Condition) -> Condition:
    match condition:
        case Comparison(left, sign, right):
            return Comparison(left, OPPOSITE[sign], right)
        case Junction(word, parts):
            return Junction("or" if word == "and" else "and", tuple(map(negate, parts)))
        case Given(name, wanted):
            return Given(name, not wanted)


def atoms(condition: Condition) -> Iterator[Comparison | Given]:
    if isinstance(condition, Junction):
        for part in condition.parts:
            yield from atoms(part)
    else:
        yield condition
