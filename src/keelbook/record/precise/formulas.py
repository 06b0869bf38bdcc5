"""A recorded expression as a function of its operands.

The engine evaluates a form with conversion factors put in. This takes the formula as the rule
writes it, in SI units throughout, so a wrong factor shows as a wrong result.
"""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import lru_cache
from typing import TypeAlias

from keelbook.expressions.nodes import Expr, operands, shape
from keelbook.expressions.parse import parse_expression
from keelbook.expressions.units.spelling import parse_unit
from keelbook.expressions.write import to_text
from keelbook.record.model import Case, Working
from keelbook.record.precise import numbers as precise
from keelbook.record.precise.measures import scale
from keelbook.record.precise.numbers import Shake, Value, mp

Operands: TypeAlias = Mapping[str, tuple[Value, str]]
"""Each operand's value and unit."""
_Function: TypeAlias = Callable[[Operands, Shake], Value]


@dataclass(frozen=True)
class Formula:
    operands: tuple[str, ...]
    function: _Function
    gives_angle: bool
    empirical: bool
    leaves: str
    """The unit in which an empirical formula gives its result, if not the one that is wanted."""

    def value(self, known: Operands, unit: str | None, shake: Shake = precise.steady) -> Value:
        """In ``unit``, or else in SI. Without an operand there is no value."""
        if any(known[name][0] is None for name in self.operands):
            return None
        value = self.function(known, shake)
        if isinstance(value, str) or unit is None:
            return value
        leaves = self.leaves or unit
        if self.empirical and not (self.gives_angle and parse_unit(leaves).is_angle):
            value *= scale(leaves)
        return value / scale(unit)


def formula(stated: Case | Working) -> Formula:
    return of_node(parse_expression(stated.expr), stated.empirical, stated.leaves)


@lru_cache(maxsize=4096)
def of_node(node: Expr, empirical: bool = False, leaves: str = "") -> Formula:
    """An empirical formula takes its operands as bare numbers, but for a sine's angle."""
    names = tuple(dict.fromkeys(map(to_text, operands(node))))
    size = (lambda _: mp.one) if empirical else scale
    function = _function(node, size, _angle_only if empirical else scale)
    return Formula(names, function, empirical and _angle_power(node) != 0, empirical, leaves)


def _angle_only(unit: str) -> Value:
    return scale(unit) if parse_unit(unit).is_angle else mp.one


def _angle_power(node: Expr) -> int:
    match shape(node):
        case ("call", "asin" | "acos" | "atan" | "atan2", _):
            return 1
        case ("call", "min" | "max" | "abs" | "round_to" | "round_up" | "round_down", parts):
            return max(map(_angle_power, parts))
        case ("sum", signed):
            return max(_angle_power(term) for _, term in signed)
        case ("neg", operand):
            return _angle_power(operand)
        case ("mul" | "div" as kind, left, right):
            return _angle_power(left) + _angle_power(right) * (1 if kind == "mul" else -1)
    return 0


def _function(
    node: Expr, size: Callable[[str], Value], in_sines: Callable[[str], Value]
) -> _Function:
    def part(child: Expr) -> _Function:
        return _function(child, size, in_sines)

    match shape(node):
        case ("word", text):
            return lambda known, shake: text
        case ("number", text, unit):
            constant = mp.mpf(text) * scale(unit)
            exact = not unit and constant == float(constant)
            return lambda known, shake: constant if exact else shake(constant)
        case ("pi",):
            return lambda known, shake: shake(+mp.pi)
        case ("name" | "column", *_):
            name = to_text(node)

            def operand(known: Operands, shake: Shake) -> Value:
                value, unit = known[name]
                return value if isinstance(value, str) else shake(size(unit) * value)

            return operand
        case ("neg", inner):
            negated = part(inner)
            return lambda known, shake: -negated(known, shake)
        case ("sum", signed):
            terms = [(-1 if sign == "-" else 1, part(term)) for sign, term in signed]
            return lambda known, shake: precise.total([s * f(known, shake) for s, f in terms])
        case ("mul" | "div" | "pow" as kind, left, right):
            a, b = part(left), part(right)
            operation = {"mul": mp.fmul, "div": mp.fdiv, "pow": precise.power}[kind]
            return lambda known, shake: shake(operation(a(known, shake), b(known, shake)))
        case ("call", called, arguments):
            inside = in_sines if called in ("sin", "cos", "tan") else size
            parts = [_function(argument, inside, in_sines) for argument in arguments]
            return lambda known, shake: shake(
                precise.call(called, [f(known, shake) for f in parts])
            )
    raise TypeError(node)
