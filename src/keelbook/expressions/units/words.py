"""Units and amounts as running text has them: "1.524 m", «8,6 года»."""

from __future__ import annotations

import re
from functools import cache

from keelbook.base.language import LANGUAGES, Language, Text
from keelbook.expressions.units.catalogue import label, labels
from keelbook.expressions.units.spelling import parse_unit

_RAISED = str.maketrans("0123456789-", "⁰¹²³⁴⁵⁶⁷⁸⁹⁻")
COUNTED = ("day", "month", "year")
"""The units that are written as whole words, and so have a plural."""
_SPELT_OUT = {"days", "months", "years", "knots", "miles", "года", "лет", "миль", "узлов"}


def unit_words(unit: str, language: Language, number: str = "") -> str:
    """A unit that is a whole word agrees with the ``number`` before it."""
    if unit in COUNTED and language == "en":
        return unit + "s" * (number != "1")
    if unit == "year":
        return _years(number)
    powers = parse_unit(unit).powers
    above, below = (
        [
            label(symbol)(language) + (str(abs(power)).translate(_RAISED) * (abs(power) != 1))
            for symbol, power in powers
            if sign * power > 0
        ]
        for sign in (1, -1)
    )
    divisor = f"({'·'.join(below)})" if len(below) > 1 else "".join(below)
    return ("·".join(above) or "1") + (f"/{divisor}" if below else "")


def unbroken(text: str) -> str:
    """With no line break between a number and its unit."""
    return _gap().sub("\u00a0", text) if " " in text else text


@cache
def _gap() -> re.Pattern[str]:
    units = "|".join(map(re.escape, sorted((labels() | _SPELT_OUT) - {"at", "in"})))
    return re.compile(rf"(?<=\d) (?=(?:{units})(?:[²³⁴]|(?!\w)))")


def _years(number: str) -> str:
    """In Russian: 1 год, 24 года, 25 лет, 11 лет, 2,5 года."""
    if not number.lstrip("-").isdecimal():
        return "года" if "." in number and "e" not in number else "лет"
    count = abs(int(number)) % 100
    last = 0 if 10 < count < 15 else count % 10
    return "год" if last == 1 else "года" if 1 < last < 5 else "лет"


def amount(number: str, unit: str) -> Text:
    mantissa, _, exponent = number.partition("e")
    whole, point, part = mantissa.replace("-", "−").partition(".")
    if len(whole.lstrip("−")) > 4:
        whole = re.sub(r"(?<=\d)(?=(?:\d{3})+$)", "\u202f", whole)
    power = f"·10{str(int(exponent)).translate(_RAISED)}" if exponent else ""
    gap = "" if unit == "deg" else "\u00a0"
    return Text(
        *(
            f"{whole}{mark * bool(point)}{part}{power}"
            + (unit and gap + unit_words(unit, language, number))
            for language, mark in zip(LANGUAGES, ".,", strict=True)
        )
    )
