"""Between the written trees, which sympy leaves alone, and expressions that it can work on."""

from __future__ import annotations

import re
from collections.abc import Callable
from typing import Any

import sympy
from sympy.printing.str import StrPrinter

from keelbook.expressions.nodes import Expr, shape

_SAME_NAME = "sqrt cbrt exp floor sign sin cos tan asin acos atan atan2 sinh cosh tanh"
FUNCTIONS: dict[str, Callable[..., Any]] = {
    **{name: getattr(sympy, name) for name in _SAME_NAME.split()},
    **{"ln": sympy.log, "abs": sympy.Abs, "ceil": sympy.ceiling},
    **{"min": sympy.Min, "max": sympy.Max, "diff": sympy.Derivative},
    "log10": lambda x: sympy.log(x, 10),
    "radians": lambda x: x * sympy.pi / 180,
    "degrees": lambda x: x * 180 / sympy.pi,
    "integral": lambda f, x, a, b: sympy.Integral(f, (x, a, b)),
}
_RENAMED = {"log": "ln", "Abs": "abs", "Min": "min", "Max": "max", "ceiling": "ceil"}
_NUDGE = sympy.Float("1e-9")
"""Binary fractions must not tip a rounding: 1.1/0.1 is a little over 11."""
_ROUNDINGS: dict[str, Callable[..., Any]] = {
    "ceil": lambda x: sympy.ceiling(x - _NUDGE),
    "floor": lambda x: sympy.floor(x + _NUDGE),
    "round_up": lambda x, step: sympy.ceiling(x / step - _NUDGE) * step,
    "round_down": lambda x, step: sympy.floor(x / step + _NUDGE) * step,
    "round_to": lambda x, step: (
        sympy.sign(x) * sympy.floor(abs(x) / step + sympy.S.Half + _NUDGE) * step
    ),
}


def ordinary(plain: Expr, operand: Callable[[Expr], Any]) -> Any:
    """A unit-free tree as an evaluated expression. ``operand`` gives each name's stand-in."""

    def of(node: Expr) -> Any:
        match shape(node):
            case ("number", text, _):
                return sympy.Integer(text) if text.isdecimal() else sympy.Float(text)
            case ("name" | "column" | "word", *_):
                return operand(node)
            case ("neg", inner):
                return -of(inner)
            case ("sum", signed):
                return sympy.Add(*(-of(term) if sign == "-" else of(term) for sign, term in signed))
            case ("mul", left, right):
                return of(left) * of(right)
            case ("div", left, right):
                return of(left) / of(right)
            case ("pow", base, exponent):
                return of(base) ** of(exponent)
            case ("call", name, arguments):
                return (FUNCTIONS | _ROUNDINGS)[name](*map(of, arguments))
        return sympy.pi

    return of(plain)


def name_of(symbol: object) -> str:
    """``\\\\sigma_{cr}`` is sigma_cr."""
    return re.sub(r"[\\{}]", "", str(symbol))


class _Printer(StrPrinter):  # type: ignore[misc]
    def _print(self, expr: Any, **settings: Any) -> str:
        if isinstance(expr, sympy.Symbol):
            return name_of(expr.name)
        if isinstance(expr, sympy.Float):
            return repr(float(expr))
        if expr is sympy.E:
            return "exp(1)"
        if (kind := type(expr).__name__) in _RENAMED:
            return f"{_RENAMED[kind]}({', '.join(map(self._print, expr.args))})"
        if isinstance(expr, sympy.And | sympy.Or):
            return f" {kind.lower()} ".join(f"({self._print(each)})" for each in expr.args)
        if isinstance(expr, sympy.Not):
            return f"not ({self._print(expr.args[0])})"
        if isinstance(expr, sympy.Rel):
            return f"{self._print(expr.lhs)} {expr.rel_op} {self._print(expr.rhs)}"
        if kind == "Quantity":
            return f"(1 [{expr.name}])"
        return str(super()._print(expr, **settings))


def rule_text(expr: Any) -> str:
    """A user's sympy expression or condition, in the rule language."""
    return str(_Printer().doprint(expr))
