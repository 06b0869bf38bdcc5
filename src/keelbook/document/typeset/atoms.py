"""Numbers, units and symbols as each language prints them."""

from __future__ import annotations

import re
import unicodedata
from fractions import Fraction as Ratio
from functools import lru_cache

from keelbook.base.language import Language
from keelbook.document.typeset.tree import (
    ACCENTS,
    SPACE,
    THIN,
    Fence,
    Node,
    Row,
    Scripts,
    Token,
    joined,
    row,
)
from keelbook.expressions.nodes import FUNCTIONS
from keelbook.expressions.units.catalogue import label
from keelbook.expressions.units.spelling import parse_unit
from keelbook.expressions.units.words import COUNTED, unit_words

_PIECE = re.compile(
    rf"(?P<base>(?:[^\W\d_][{ACCENTS}]*)+|[\d.,]+|.)(?P<primes>[′″*]*)"
    r"(?:_(?P<below>\{[^}]*\}|[\w′\u0300-\u036f]+(?:[,.]\w+)*))?(?:\^(?P<above>\{[^}]*\}|[\w.]+|\*))?"
)
_ACCENTED = re.compile("[\u0100-\u024f\u1e00-\u1fff]")
"""Reading a file joins y and its bar into one such letter, which the fonts may lack."""
_INDICES = ("i", "j", "k", "n", "x", "y", "z")


def decimal(text: str, language: Language) -> str:
    """A printed number without its exponent: a real minus, thin spaces, the language's comma."""
    whole, point, part = text.lstrip("-").partition(".")
    if len(whole) > 4:
        whole = re.sub(r"(?<=\d)(?=(?:\d{3})+$)", THIN, whole)
    mark = "," if language == "ru" else "."
    return "−" * text.startswith("-") + whole + (mark + part if point else "")


@lru_cache(maxsize=4096)
def number(text: str, language: Language) -> Node:
    mantissa, _, exponent = text.partition("e")
    digits = Token(decimal(mantissa, language), "number")
    if not exponent:
        return digits
    power = Scripts(Token("10", "number"), None, Token(decimal(str(int(exponent)), "en"), "number"))
    return power if mantissa == "1" else row(digits, Token("·" if language == "ru" else "×"), power)


@lru_cache(maxsize=512)
def unit(text: str, language: Language) -> Node:
    def factor(symbol: str, power: Ratio) -> Node:
        name = Token(label(symbol)(language) if len(powers) == 1 else _in_product(symbol, language))
        exponent = Token(str(power).replace("-", "−"), "number")
        return name if power == 1 else Scripts(name, None, exponent)

    powers = parse_unit(text).powers
    above = [factor(symbol, power) for symbol, power in powers if power > 0]
    if not above:
        return joined([factor(*each) for each in powers], Token("·")) if powers else Row(())
    below = [factor(symbol, -power) for symbol, power in powers if power < 0]
    divisor = (
        [Token("/"), below[0] if len(below) == 1 else Fence(joined(below, Token("·")))]
        if below
        else []
    )
    return row(joined(above, Token("·")), *divisor)


def _in_product(symbol: str, language: Language) -> str:
    return ("град" if language == "ru" else "deg") if symbol == "deg" else label(symbol)(language)


def unit_alone(text: str, language: Language) -> Node:
    """A unit without a number, as in a table's header, where a lone ° would be lost."""
    if text in COUNTED:
        return Token(unit_words(text, language))
    return Token(_in_product(text, language)) if text == "deg" else unit(text, language)


@lru_cache(maxsize=4096)
def quantity(text: str, unit_text: str, language: Language) -> Node:
    if not unit_text:
        return number(text, language)
    if unit_text in COUNTED:
        return row(number(text, language), SPACE, Token(unit_words(unit_text, language, text)))
    gap = () if unit_text == "deg" else (SPACE,)
    return row(number(text, language), *gap, unit(unit_text, language))


@lru_cache(maxsize=2048)
def symbol(text: str) -> Node:
    """``σ_cr``, ``l_{w 1}``, ``K^*`` or ``B/d``: letters italic, descriptive subscripts upright.

    Words in double quotes stand upright, as they are.
    """
    if text.startswith('"'):
        return Token(text.strip('"'))
    pieces: list[Node] = []
    for piece in _PIECE.finditer(_ACCENTED.sub(_apart, text)):
        *leading, last = _letters(piece["base"])
        base = row(last, Token(piece["primes"])) if piece["primes"] else last
        below, above = (_script(piece[where]) for where in ("below", "above"))
        pieces += [*leading, Scripts(base, below, above) if below or above else base]
    return row(*pieces)


def _apart(letter: re.Match[str]) -> str:
    return unicodedata.normalize("NFD", letter[0])


def _letters(text: str) -> list[Node]:
    if not text[0].isalpha() or text in FUNCTIONS:
        return [Token(text)]
    runs = re.findall(f"[Α-Ω][Α-Ω{ACCENTS}]*|[^Α-Ω]+", text)
    return [Token(run, "upright" if "Α" <= run[0] <= "Ω" else "variable") for run in runs]


def _script(text: str | None) -> Node | None:
    if not text:
        return None
    text = text.strip("{}").replace("_", ",")
    return Token(text, "variable" if text in _INDICES else "upright")
