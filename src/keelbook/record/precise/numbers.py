"""Arithmetic to 40 digits, with the rule language's own conventions on noise and rounding."""

from __future__ import annotations

import random
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import Any, TypeAlias

import mpmath

Number: TypeAlias = Any
Value: TypeAlias = Any
"""A number, text, or None for a blank."""

mp = mpmath.MPContext()
mp.dps = 40

NOISE = mp.mpf("1e-12")
"""Numbers this close, as a share of the larger, are equal."""
CANCELLED = mp.mpf("1e-15")
"""A sum this much smaller than its terms is 0."""
_LARGEST = mp.mpf("1e400")
_SHAKES = (2e-16, 1e-15, 1e-14) * 8

Shake: TypeAlias = Callable[[Number], Number]
"""Stands for the rounding of one operation."""


def steady(number: Number) -> Number:
    return number


def _shakes() -> Iterator[Shake]:
    yield steady
    draw = random.Random(0).uniform
    for size in _SHAKES:

        def shake(number: Number, size: float = size) -> Number:
            return number + number * draw(-size, size)

        yield shake


def same(a: Value, b: Value) -> bool:
    if a is None or b is None or isinstance(a, str) or isinstance(b, str):
        return bool(a == b)
    return bool(a == b or abs(a - b) <= NOISE * max(abs(a), abs(b)))


def attainable(recorded: Value, compute: Callable[[Shake], Value]) -> bool:
    """Whether the recorded value is the computed one, but for a double's rounding.

    Cancellation magnifies that rounding. How much is found by computing again with every
    operation shaken in its last digits, so a well-conditioned formula is held to twelve.
    """
    found = []
    for shake in _shakes():
        try:
            found.append(compute(shake))
        except ArithmeticError:
            continue
        if same(found[-1], recorded):
            return True
    numbers = [each for each in found if isinstance(each, mp.mpf)]
    return isinstance(recorded, float) and bool(numbers) and min(numbers) < recorded < max(numbers)


def compare(left: Value, sign: str, right: Value) -> bool:
    if same(left, right):
        return sign in ("==", "<=", ">=")
    return sign == "!=" or (sign != "==" and bool(left < right) == sign.startswith("<"))


def total(terms: Sequence[Number]) -> Number:
    result = mp.fsum(terms)
    return mp.zero if abs(result) < CANCELLED * mp.fsum(terms, absolute=True) else result


def real(number: Number) -> Number:
    if not isinstance(number, mp.mpf) or not abs(number) < _LARGEST:
        raise ArithmeticError("it has no real value")
    return number


def power(base: Number, exponent: Number) -> Number:
    return real(real(base) ** (_snapped(exponent) if base < 0 else real(exponent)))


def _snapped(x: Number) -> Number:
    return mp.nint(x) if same(x, mp.nint(x)) else x


def _wave(function: Callable[[Number], Number], x: Number) -> Number:
    value = function(x)
    return mp.zero if abs(value) < CANCELLED * min(abs(x), 100) else value


def _sine(x: Number) -> Number:
    return mp.sign(x) if same(abs(x), mp.one) else x


_FUNCTIONS: dict[str, Callable[..., Number]] = {
    **{
        name: getattr(mp, name)
        for name in ("sqrt", "exp", "ln", "log10", "atan", "atan2", "sinh", "cosh", "tanh")
    },
    "radians": mp.radians,
    "degrees": mp.degrees,
    "abs": abs,
    "sign": mp.sign,
    "min": min,
    "max": max,
    "log": mp.ln,
    "cbrt": lambda x: mp.sign(x) * mp.cbrt(abs(x)),
    "sin": lambda x: _wave(mp.sin, x),
    "cos": lambda x: _wave(mp.cos, x),
    "tan": lambda x: _wave(mp.sin, x) / _wave(mp.cos, x),
    "asin": lambda x: mp.asin(_sine(x)),
    "acos": lambda x: mp.acos(_sine(x)),
    "floor": lambda x: mp.floor(_snapped(x)),
    "ceil": lambda x: mp.ceil(_snapped(x)),
    "copysign": lambda x, y: -abs(x) if y < 0 else abs(x),
    "round_up": lambda x, step: mp.ceil(_snapped(x / step)) * step,
    "round_down": lambda x, step: mp.floor(_snapped(x / step)) * step,
    "round_to": lambda x, step: mp.sign(x) * mp.floor(_snapped(abs(x) / step + 0.5)) * step,
}


def call(name: str, arguments: Iterable[Number]) -> Number:
    return real(_FUNCTIONS[name](*map(real, arguments)))


def shown(value: Value) -> str:
    """A value in a message."""
    if value is None or isinstance(value, str):
        return "no value" if value is None else f'"{value}"'
    return f"{float(value):.13g}"
