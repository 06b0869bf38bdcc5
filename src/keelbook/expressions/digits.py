"""Numbers as a book prints them: rounded in decimal, half away from zero.

The text is Python's own syntax (``-1.25e-6``); the typesetter adds signs, commas and spaces.
"""

from __future__ import annotations

from decimal import ROUND_HALF_UP, Context, Decimal
from functools import lru_cache

DEFAULT_DIGITS = 4
ALL_DIGITS = 17
NOISE = 1e-12
"""Two numbers that differ by less than this share of the larger are the same number."""

_WIDE = Context(prec=700, rounding=ROUND_HALF_UP)
_PLAIN_EXPONENTS = range(-4, 7)


def clean(value: float) -> float:
    """The value without the binary noise in its last two digits."""
    return float(f"{value:.15g}") + 0.0


def is_exact(text: str, value: float) -> bool:
    return abs(float(text) - value) <= NOISE * abs(value) / 10


@lru_cache(maxsize=4096)
def significant(value: float, digits: int = DEFAULT_DIGITS, *, trim: bool = True) -> str:
    """At least ``digits`` significant digits, and never a zero that only holds a place.

    With ``trim``, a value that needs fewer digits gets fewer: 1.5, not 1.500.
    """
    if value == 0:
        return "0"
    number = Decimal(repr(float(value)) if digits > 15 else f"{value:.15g}")
    last = number.adjusted() - digits + 1
    if number.adjusted() in _PLAIN_EXPONENTS:
        last = min(last, 0)
    rounded = _round(number, last)
    if rounded.adjusted() > number.adjusted() and last != 0:
        rounded = _round(rounded, last + 1)
    if trim and is_exact(str(rounded), value):
        rounded = rounded.normalize(_WIDE)
    if rounded.adjusted() in _PLAIN_EXPONENTS:
        return f"{rounded:f}"
    return f"{rounded:e}".replace("e+", "e")


def fixed(value: float, decimals: int) -> str:
    rounded = _round(Decimal(f"{value:.15g}"), -decimals)
    return f"{abs(rounded) if rounded == 0 else rounded:f}"


def result(value: float, digits: int = DEFAULT_DIGITS, decimals: int | None = None) -> str:
    """A step's result. Fixed decimals give way where they would print it as zero."""
    if decimals is None:
        # One more digit is worth having where it makes the number exact: 141.75, not 141.8.
        longer = significant(value, digits + 1)
        exact = digits == DEFAULT_DIGITS and is_exact(longer, value)
        return longer if exact else significant(value, digits)
    text = fixed(value, decimals)
    return significant(value, 2) if value and not float(text) else text


def as_typed(value: float) -> str:
    """An input: in full if it is short, as a typed number is; else to six digits."""
    text = significant(value, 10)
    return text if is_exact(text, value) else significant(value, 6)


@lru_cache(maxsize=4096)
def count(text: str) -> int:
    """How many significant digits a printed number has."""
    return len(Decimal(text).as_tuple().digits)


@lru_cache(maxsize=4096)
def last_place(text: str) -> float:
    """One unit of a printed number's last digit."""
    return 10.0 ** int(Decimal(text).as_tuple().exponent)


def _round(number: Decimal, last: int) -> Decimal:
    return number.quantize(Decimal(1).scaleb(last), context=_WIDE)
