"""Evaluation with numpy, of one set of numbers or of whole columns at once."""

from __future__ import annotations

import math
from collections.abc import Mapping
from functools import reduce
from typing import Any

import numpy as np

from keelbook.expressions.digits import NOISE
from keelbook.expressions.nodes import Expr, Literal, shape
from keelbook.expressions.write import to_text

Numbers = Any
"""A number, or an array with a number for each row."""

CANCELLED = 1e-15
"""A sum this much smaller than its terms is only their rounding errors: 0.1 + 0.2 − 0.3 is 0."""

_FUNCTIONS = {
    **{name: getattr(np, name) for name in ("cbrt", "exp", "abs", "sign", "sinh", "cosh", "tanh")},
    **{"atan": np.arctan, "radians": np.radians, "degrees": np.degrees},
}


class Undefined(ArithmeticError):
    """The expression has no value. ``row`` counts within the columns that were passed."""

    def __init__(self, cause: str, row: int) -> None:
        super().__init__(cause)
        self.row = row


def evaluate(plain: Expr, values: Mapping[str, Numbers], *, forgiving: bool = True) -> Numbers:
    """The value of a unit-free expression.

    Without ``forgiving``, binary noise is left as it is, as Python itself would leave it.
    """
    if plain.is_Symbol:
        return _finite(_numbers(values[plain.name])) + 0.0
    if isinstance(plain, Literal):
        return np.float64(plain.text)
    with np.errstate(all="ignore"):
        return _finite(_Evaluation(values, NOISE if forgiving else 0.0).value(plain)) + 0.0


def compare(left: Numbers, sign: str, right: Numbers) -> Any:
    """A comparison that binary noise cannot tip."""
    if isinstance(left, float) and isinstance(right, float):
        equal = np.bool_(abs(left - right) <= NOISE * max(abs(left), abs(right)))
    else:
        equal = np.abs(left - right) <= NOISE * np.maximum(np.abs(left), np.abs(right))
    if sign in ("==", "!="):
        return equal if sign == "==" else ~equal
    beyond = left < right if "<" in sign else left > right
    return beyond | equal if "=" in sign else beyond & ~equal


def _numbers(value: Any) -> Numbers:
    """A single one is no array, since numpy's arithmetic is ten times slower on those."""
    return np.float64(value) if isinstance(value, float) else np.asarray(value, dtype=np.float64)


def _refuse(where: Any, cause: str) -> None:
    if where.any() if isinstance(where, np.ndarray) else where:
        raise Undefined(cause, int(np.argmax(where)))


def _finite(value: Numbers) -> Numbers:
    if not (np.isfinite(value).all() if isinstance(value, np.ndarray) else math.isfinite(value)):
        _refuse(~np.isfinite(value), "the result is too large a number")
    return value


def _least(value: Numbers) -> Numbers:
    return value.min(initial=np.inf) if isinstance(value, np.ndarray) else value


class _Evaluation:
    def __init__(self, values: Mapping[str, Numbers], noise: float) -> None:
        self.values = values
        self.noise = noise

    def value(self, node: Expr) -> Numbers:
        match shape(node):
            case ("number", text, _):
                return np.float64(text)
            case ("pi",):
                return np.float64(math.pi)
            case ("name", name):
                return _numbers(self.values[name])
            case ("column", *_):
                return _numbers(self.values[to_text(node)])
            case ("neg", operand):
                return -self.value(operand)
            case ("sum", signed):
                return self._sum([(sign, self.value(term)) for sign, term in signed])
            case ("mul", left, right):
                return self.value(left) * self.value(right)
            case ("div", left, right):
                dividend, divisor = self.value(left), _finite(self.value(right))
                _refuse(divisor == 0, "division by zero")
                return dividend / divisor
            case ("pow", left, right):
                base, exponent = _finite(self.value(left)), _finite(self.value(right))
                if exponent.ndim or exponent < 0:
                    _refuse((base == 0) & (exponent < 0), "division by zero")
                if exponent.ndim or exponent % 1:
                    fractional = (base < 0) & (exponent % 1 != 0)
                    _refuse(fractional, "a fractional power of a negative number")
                return _finite(np.asarray(base) ** exponent)
            case ("call", name, arguments):
                return self._call(name, [_finite(self.value(each)) for each in arguments])
        raise TypeError(node)

    def _sum(self, terms: list[tuple[str, Numbers]]) -> Numbers:
        total = np.float64(0)
        for sign, value in terms:
            total = total - value if sign == "-" else total + value
        if not self.noise or all(sign == "+" and _least(value) >= 0 for sign, value in terms):
            return total
        cancelled = np.abs(total) < CANCELLED * sum(np.abs(value) for _, value in terms)
        return np.where(cancelled, 0.0, total) if cancelled.any() else total

    def _call(self, name: str, arguments: list[Numbers]) -> Numbers:
        x = arguments[0]
        match name:
            case "min" | "max":
                extreme = np.minimum if name == "min" else np.maximum
                return reduce(extreme, arguments)
            case "sqrt":
                _refuse(x < 0, "the root of a negative number")
                return np.sqrt(x)
            case "ln" | "log10":
                _refuse(x <= 0, "the logarithm of a number that is not positive")
                return np.log(x) if name == "ln" else np.log10(x)
            case "asin" | "acos":
                _refuse(np.abs(x) > 1 + self.noise, f"{name} of a number outside -1 … 1")
                return (np.arcsin if name == "asin" else np.arccos)(np.clip(x, -1, 1))
            case "sin" | "cos":
                return self._wave(name, x)
            case "tan":
                _refuse(self._wave("cos", x) == 0, "the tangent of a right angle")
                return np.where(self._wave("sin", x) == 0, 0.0, np.tan(x))
            case "atan2":
                _refuse((x == 0) & (arguments[1] == 0), "the direction of a vector of no length")
                return np.arctan2(x, arguments[1])
            case "floor" | "ceil":
                return self._whole(name, x)
            case "round_to" | "round_up" | "round_down":
                step = arguments[1]
                _refuse(step <= 0, "a rounding step that is not positive")
                if name == "round_to":
                    return np.sign(x) * self._whole("floor", np.abs(x) / step + 0.5) * step
                return self._whole("ceil" if name == "round_up" else "floor", x / step) * step
        return _FUNCTIONS[name](x)

    def _wave(self, name: str, angle: Numbers) -> Numbers:
        """Sine or cosine, with the exact zeros that π's own rounding would hide."""
        value = np.sin(angle) if name == "sin" else np.cos(angle)
        noise = CANCELLED * np.minimum(np.abs(angle), 100) if self.noise else 0
        return np.where(np.abs(value) < noise, 0.0, value)

    def _whole(self, name: str, x: Numbers) -> Numbers:
        nearest = np.round(x)
        x = np.where(np.abs(x - nearest) <= self.noise * np.abs(x), nearest, x)
        return np.floor(x) if name == "floor" else np.ceil(x)
