"""Numbers and units as people type them."""

from __future__ import annotations

import math
import re
import unicodedata
from fractions import Fraction
from functools import lru_cache

from keelbook.base import limits
from keelbook.base.errors import KeelbookError, nearest
from keelbook.expressions.units.catalogue import own_definition, second_meaning, spellings
from keelbook.expressions.units.compound import as_one_number, worked_out
from keelbook.expressions.units.unit import KELVIN, ONE, Unit, convert

_SUPERSCRIPTS = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁻", "0123456789-")
_SIGNS = str.maketrans(
    "−–‒‐‑—º˚０１２３４５６７８９．", "------°°0123456789.", "\u200b\u200e\u200f\u2060\ufeff"
)
_UNIT_TOKEN = re.compile(
    r"""\s*(?:(?P<word>[^\W\d]+\{[^{}]*\}|(?:long|short)\ tons?f?|(?:US|imp|UK)\ gal(?:lons?)?
    |л\.\s?с\.?|°\s?[CСFR](?![^\W\d])|[°%‰℃]|[^\W\d]+)\.?(?P<glued>-?\d)?
    |(?:\^|\*\*)\s*(?P<power>-?\d{1,2}(?:\.\d{1,17})?|\(\s*-?\d{1,2}(?:/[1-9]\d{0,2})?\s*\))
    |(?P<sign>[*·⋅×∙/()])|(?P<one>1))""",
    re.VERBOSE,
)
_WIDE = re.compile("[！-～㎀-㏟]+")
"""Letters and units as East Asian keyboards type them: ｍｍ, ㎡."""
_SQUARE_OR_CUBIC = re.compile(r"\b(кв|куб|sq|cu)(?:\. ?| )([^\W\d]+)\.?")
_AS_CYRILLIC = str.maketrans("aceopxABCEHKMOPTXk", "асеорхАВСЕНКМОРТХк")
_NO_UNIT = ("", "-", "—", "1", "dimensionless", "шт", "шт.", "pcs", "чел", "чел.", "persons")
_NUMBER = re.compile(
    r"[-+]?(?:(?:\d{1,3}(?:[ '’]\d{3})+(?!\d)|\d+)(?:[.,]\d*)?|[.,]\d+)(?:[eE][-+]?\d+)?", re.ASCII
)


@lru_cache(maxsize=1024)
def parse_unit(text: str, like: Unit | None = None) -> Unit:
    """Read a unit. ``like`` settles a spelling that is ambiguous in its case, such as KN."""
    _require_short(text)
    text = _WIDE.sub(lambda wide: unicodedata.normalize("NFKC", wide[0]), text).replace("∕", "/")
    spelt = re.sub("[⁰¹²³⁴⁵⁶⁷⁸⁹⁻]+", lambda m: "^" + m[0].translate(_SUPERSCRIPTS), text)
    spelt = _SQUARE_OR_CUBIC.sub(
        lambda m: f"{m[2]}^{3 if len(m[1]) == 3 or m[1] == 'cu' else 2}", spelt
    )
    spelt = re.sub(r"(?<=[^\W\d])-(?=[^\W\d])", "*", spelt.translate(_SIGNS)).strip()
    if text.strip() in spellings():
        return _word(text.strip(), like)
    if spelt in _NO_UNIT:
        return ONE
    unreadable = KeelbookError(f'"{text}" is not a unit; write it like kN*m, t/m^3 or кгс/см²')
    # One frame per open bracket: the product so far, its last factor and that factor's sign.
    frames: list[tuple[Unit, Unit | None, int]] = [(ONE, None, 1)]
    position = 0
    while position < len(spelt):
        token = _UNIT_TOKEN.match(spelt, position)
        if token is None:
            raise unreadable
        position = token.end()
        product, last, sign = frames.pop()
        closed = product if last is None else product * last**sign
        if token["word"] or token["one"] or token["sign"] == "(":
            if last is not None and sign < 0:
                raise KeelbookError(f'"{text}" is ambiguous; put brackets round the divisor')
            if token["sign"]:
                frames += [(closed, None, sign), (ONE, None, 1)]
            else:
                word = _word(token["word"], like) if token["word"] else ONE
                frames.append((closed, word ** int(token["glued"] or 1), sign))
        elif last is None:
            raise unreadable
        elif token["power"]:
            power = Fraction(token["power"].strip("() ")).limit_denominator(999)
            frames.append((product, last**power, sign))
        elif token["sign"] == ")":
            if not frames:
                raise unreadable
            outer, _, outer_sign = frames.pop()
            frames.append((outer, closed, outer_sign))
        else:
            frames.append((closed, None, -1 if token["sign"] == "/" else 1))
    product, last, sign = frames.pop()
    if frames or last is None:
        raise unreadable
    unit = product * last**sign
    # Where a moment or a pressure is wanted, the pound of ft-lb and lb/in² is a force.
    forces = Unit(tuple(("lbf" if name == "lb" else name, power) for name, power in unit.powers))
    return forces if like and forces != unit and forces.dimension == like.dimension else unit


def _require_short(text: str) -> None:
    if len(text) > limits.QUANTITY_CHARACTERS:
        raise KeelbookError(
            f'"{text[:20]}…" is past the limit of {limits.QUANTITY_CHARACTERS} characters for a '
            "number and its unit"
        )


def require_one_meaning(word: str) -> None:
    if word == "nm":
        raise KeelbookError('"nm" is ambiguous; write NM for nautical miles, N*m, or um')
    if word.lower() in ("ton", "tons", "mt"):
        raise KeelbookError(f'"{word}" is ambiguous; write t, tf, long_ton or short_ton')
    if word.lower() in ("mile", "miles"):
        raise KeelbookError(f'"{word}" is ambiguous; write NM for nautical miles, or mi')


def _word(word: str, like: Unit | None) -> Unit:
    known = spellings()
    if own := own_definition(word):
        if not 1e-100 < to_float(own[1]) < 1e100:
            raise KeelbookError(f"the unit {own[0]} is too large or too small")
        return Unit.of(word)
    for symbol, _ in like.powers if like else ():
        if symbol.startswith(f"{word}{{"):
            return Unit.of(symbol)
    second = second_meaning(word.upper() if word == "nm" else word)
    if second and like is not None and parse_unit(second).dimension == like.dimension:
        return parse_unit(second)
    require_one_meaning(word)
    word = word if word in known else word.replace(" ", "")
    word = "л.с." if word == "л.с" else word
    if word not in known and is_russian(word):
        word = word.translate(_AS_CYRILLIC)  # typed with the keyboard half switched, as "МПa"
    if word in known:
        meanings = {known[word]}
    elif word.isupper() or word[1:].islower() or word.islower():
        # Mixed case, as in mPa or mN, is deliberate, and is never folded.
        meanings = {
            symbol for spelling, symbol in known.items() if spelling.lower() == word.lower()
        }
    else:
        meanings = set()
    units = [parse_unit(name) if "*" in name else Unit.of(name) for name in sorted(meanings)]
    if len(units) > 1 and like is not None:
        units = [unit for unit in units if unit.dimension == like.dimension] or units
    if len(units) == 1:
        return units[0]
    if units:
        raise KeelbookError(f'"{word}" may be {" or ".join(map(str, units))}; write one of those')
    near = nearest(word, [each for each in known if is_russian(each) == is_russian(word)])
    if near and word[0] in "mм" and near == word[0].upper() + word[1:]:
        raise KeelbookError(f'unknown unit "{word}"; "{near}" has a capital, and means mega')
    near = near if near and is_russian(near) == is_russian(word) else None
    raise KeelbookError(f'unknown unit "{word}"' + (f'; did you mean "{near}"?' if near else ""))


def split_quantity(text: str) -> tuple[str, str]:
    """The number, still with its own decimal mark, and the unit's text."""
    _require_short(text)
    spelt = re.sub(r"\s", " ", text).translate(_SIGNS).strip()
    spelt = as_one_number(spelt)
    number = _NUMBER.match(spelt)
    rest = spelt[number.end() :].strip() if number else ""
    if number is None or re.match(r"[-+.,'’]|\d(?!\s*/)", rest):
        raise KeelbookError(f'"{text}" is not a number')
    return re.sub("[ '’]", "", number[0]), rest


def could_be_thousands(number: str, mark: str) -> bool:
    """Whether the mark in a number such as 1,025 could as well separate thousands."""
    return re.fullmatch(rf"[-+]?[1-9]\d{{0,2}}{re.escape(mark)}\d{{3}}", number) is not None


def is_russian(text: str) -> bool:
    return re.search("[а-яА-Я]", text) is not None


def to_float(number: str) -> float:
    value = float(number.replace(",", "."))
    if not math.isfinite(value):
        raise KeelbookError(f'"{number}" is too large a number')
    return value


def parse_quantity(text: str, like: Unit | None = None) -> tuple[float, Unit]:
    _require_short(text)
    number, unit = split_quantity(worked_out(as_one_number(text.translate(_SIGNS).strip())))
    if absolute := re.fullmatch(r"(.+?) ?\(?(?:abs|абс)\.?\)?", unit):
        scale = parse_unit(absolute[1])
        if scale.offset or scale.has("K"):
            return convert(parse_quantity(f"{number} {scale}")[0], scale, Unit.of("K_abs")), KELVIN
    # Beside a Russian unit a comma can only be the decimal mark.
    if could_be_thousands(number, ",") and not is_russian(unit):
        raise KeelbookError(
            f'"{text}" may mean {number.replace(",", ".")} or {number.replace(",", "")}; '
            "write one of those"
        )
    return to_float(number), parse_unit(unit, like)
