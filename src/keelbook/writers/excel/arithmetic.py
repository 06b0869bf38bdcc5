"""An expression in bare numbers as a spreadsheet formula with the engine's own meaning.

Excel reads -x^2 as (-x)^2 and a^b^c from the left, takes ATAN2's x first, finds odd roots of
negative numbers, and has no 0^0. Only functions that Excel 2007 has are used.
"""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass

from keelbook.expressions.digits import NOISE
from keelbook.expressions.nodes import Expr, shape
from keelbook.expressions.numeric import CANCELLED
from keelbook.expressions.write import to_text
from keelbook.writers.excel.slots import UNKNOWN, call, literal, when

_SUM, _PRODUCT, _POWER, _ATOM = range(4)
_Written = tuple[str, int]
_NOISE = literal(NOISE)

_FUNCTIONS = {
    "cbrt": "(SIGN({0})*ABS({0})^(1/3))",
    "atan2": "IF(AND({0}=0,{1}=0),NA(),ATAN2({1},{0}))",
    # With the exact zeros that the binary π would hide.
    "cos": "IF(ABS(COS({0}))<1E-15*ABS({0}),0,COS({0}))",
    "sin": "IF(ABS(SIN({0}))<1E-15*ABS({0}),0,SIN({0}))",
    "tan": "IF(ABS(COS({0}))<1E-15,NA(),TAN({0}))",
    "asin": "ASIN(IF(ABS({0})>1,ROUND({0},12),{0}))",
    "acos": "ACOS(IF(ABS({0})>1,ROUND({0},12),{0}))",
    "floor": f"INT({{0}}+{_NOISE}*ABS({{0}}))",
    "ceil": f"(-INT({_NOISE}*ABS({{0}})-({{0}})))",
}


@dataclass(frozen=True)
class Arithmetic:
    operands: Mapping[str, str]
    """Each operand's formula, which needs no brackets."""
    fit: Callable[[str], str]
    """Moves a formula that is growing too long or too deep to a cell of its own."""

    def __call__(self, node: Expr, *, exact_zero: bool = False) -> str:
        """With ``exact_zero``, a sum that cancels is 0: Excel does that only outside brackets."""
        text = self._part(node, _SUM)
        if exact_zero and shape(node)[0] == "sum":
            size = call("SUM", (f"ABS({self(term)})" for _, term in shape(node)[1]))
            return self.fit(when(f"ABS({text})<{literal(CANCELLED)}*{self.fit(size)}", "0", text))
        return text

    def _part(self, node: Expr, least: int) -> str:
        text, level = self._write(node)
        fitted = self.fit(text)
        return f"({text})" if level < least and fitted == text else fitted

    def _write(self, node: Expr) -> _Written:
        match shape(node):
            case ("name" | "column", *_):
                return self.operands[to_text(node)], _ATOM
            case ("number", text, _):
                return literal(float(text)), _ATOM
            case ("word", text):
                return literal(text), _ATOM
            case ("pi",):
                return "PI()", _ATOM
            case ("neg", operand):
                return "-" + self._part(operand, _ATOM), _SUM
            case ("sum", [(_, first), *rest]):
                text = self._part(first, _SUM)
                for sign, term in rest:
                    text = self.fit(text) + sign + self._part(term, _PRODUCT)
                return text, _SUM
            case ("mul" | "div" as kind, left, right):
                sign = "*" if kind == "mul" else "/"
                return self._part(left, _PRODUCT) + sign + self._part(right, _POWER), _PRODUCT
            case ("pow", base, exponent):
                return self._power(self._part(base, _ATOM), exponent)
            case ("call", name, arguments):
                return self._call(name, arguments), _ATOM
        raise TypeError(node)

    def _power(self, base: str, exponent: Expr) -> _Written:
        raised = self._part(exponent, _ATOM)
        power = f"{base}^{raised}"
        try:
            constant = float(raised.strip("()"))
        except ValueError:
            constant = 0
        if constant and constant.is_integer():
            return power, _POWER
        if constant:
            return when(f"{base}<0", UNKNOWN, power), _ATOM
        real = when(f"AND({base}<0,{raised}<>INT({raised}))", UNKNOWN, power)
        return when(f"{raised}=0", f"1+0*{base}", real), _ATOM

    def _call(self, name: str, arguments: Sequence[Expr]) -> str:
        if name.startswith("round_"):
            x, step = (self._part(each, _POWER) for each in arguments)
            whole = {
                "round_up": _FUNCTIONS["ceil"].format(f"{x}/{step}"),
                "round_down": _FUNCTIONS["floor"].format(f"{x}/{step}"),
                "round_to": f"SIGN({x})*INT((ABS({x})/{step}+0.5)*(1+{_NOISE}))",
            }[name]
            return when(f"{step}>0", f"{whole}*{step}")
        given = [self(each) for each in arguments]
        if name in ("min", "max"):
            return call(name.upper(), given)
        return _FUNCTIONS.get(name, name.upper() + "({0})").format(*given)


def compared(left: str, sign: str, right: str) -> str:
    """A comparison of numbers that binary noise cannot tip."""
    if "0" in (left, right):
        return left + {"==": "=", "!=": "<>"}.get(sign, sign) + right
    noise = f"{_NOISE}*ABS({min(right, left, key=len)})"
    if sign in ("==", "!="):
        return f"ABS({left}-({right})){'<=' if sign == '==' else '>'}{noise}"
    return f"{left}{sign}{right}{'+' if sign in ('<=', '>') else '-'}{noise}"
