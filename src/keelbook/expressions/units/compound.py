"""Values that are written with more than one number: 5 ft 6 in, 3/8 in, 12°30′, 0.97*92.7 m."""

from __future__ import annotations

import ast
import operator
import re
import unicodedata
from fractions import Fraction

from keelbook.base.errors import KeelbookError

_DECIMAL = r"\d+(?:[.,]\d+)?"
_MIXED = rf"(?:(?:\d+[ -])?\d+/\d+|{_DECIMAL})"
_MINUTES, _SECONDS = "['′’]", "(?:\"|″|”|''|′′)"
_FEET, _INCHES = rf"(?:ft\.?|feet|foot|{_MINUTES})", rf"(?:in\.?|inch|inches|{_SECONDS})"
_FORMS: tuple[tuple[str, str, tuple[Fraction | int, ...], int], ...] = (
    (
        rf"(?P<sign>[-+]?)(?P<a>{_DECIMAL}) ?(?:°|deg) ?(?P<b>{_DECIMAL}) ?{_MINUTES}"
        rf"(?: ?(?P<c>{_DECIMAL}) ?{_SECONDS})?",
        "deg",
        (1, Fraction(1, 60), Fraction(1, 3600)),
        60,
    ),
    (
        rf"(?P<sign>[-+]?)(?P<a>\d+) ?{_FEET}[ -]{{0,3}}(?P<b>{_MIXED}) ?{_INCHES}",
        "in",
        (12, 1),
        12,
    ),
    (rf"(?P<sign>[-+]?)(?P<a>{_MIXED}) ?{_INCHES}", "in", (1,), 0),
    (rf"(?P<sign>[-+]?)(?P<a>(?:\d+[ -])?\d+/\d+) ?{_FEET}", "ft", (1,), 0),
)
_VULGAR = re.compile("[¼-¾⅐-⅞]")
_OPERATIONS = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
    ast.Div: operator.truediv,
}


def as_one_number(text: str) -> str:
    """The same value as a number and a unit; any other text as it is."""
    if not re.search("[/'′’\"″”¼-¾⅐-⅞]|ft|feet|foot", text):
        return text
    spelt = _VULGAR.sub(lambda m: " " + unicodedata.normalize("NFKC", m[0]), text)
    spelt = " ".join(spelt.replace("⁄", "/").split())
    for form, unit, sizes, limit in _FORMS:
        if found := re.fullmatch(form, spelt):
            parts = [_fraction(part, text) for part in found.groups("0")[1:]]
            if any(part >= limit for part in parts[1:]):
                raise KeelbookError(f'in "{text}", each part after the first must be under {limit}')
            total = sum(part * size for part, size in zip(parts, sizes, strict=True))
            return f"{found['sign']}{float(total)!r} {unit}"
    return text


def _fraction(part: str, text: str) -> Fraction:
    try:
        return sum(map(Fraction, re.split("[ -]", part.replace(",", "."))), Fraction(0))
    except ZeroDivisionError:
        raise KeelbookError(f'"{text}" divides by zero') from None


def worked_out(text: str) -> str:
    """Arithmetic before the unit, done. A minus needs its spaces, since 10-12 may be a range."""
    found = re.fullmatch(r"([-+*/()\d., ]*[\d)])\s*(.*)", text.replace("×", "*"))
    if not found or not re.search(r"[*/+](?<!^\+)|[\d)] - ", found[1]):
        return text
    # A comma is decimal beside a Russian unit, and wherever it cannot part thousands.
    unsure = re.search(r"(?<![\d.,])[1-9]\d{0,2},\d{3}(?!\d)", found[1])
    if unsure and not re.search("[а-яА-Я]", found[2]):
        one, other = unsure[0].replace(",", "."), unsure[0].replace(",", "")
        raise KeelbookError(f'"{unsure[0]}" may mean {one} or {other}; write one of those')
    try:
        tree = ast.parse(found[1].strip().replace(",", "."), mode="eval")
        return f"{float(_value(tree.body))!r} {found[2]}"
    except (SyntaxError, ValueError):
        return text
    except (ZeroDivisionError, OverflowError):
        raise KeelbookError(f'"{text}" has no value') from None


def _value(node: ast.expr) -> Fraction:
    match node:
        case ast.Constant(int() | float() as number):
            return Fraction(str(number))
        case ast.UnaryOp(ast.USub(), operand):
            return -_value(operand)
        case ast.BinOp(left, sign, right) if type(sign) in _OPERATIONS:
            result: Fraction = _OPERATIONS[type(sign)](_value(left), _value(right))
            return result
    raise ValueError(node)
