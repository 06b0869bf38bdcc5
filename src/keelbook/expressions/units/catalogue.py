"""The known units: their spellings and, through pint, their sizes and dimensions."""

from __future__ import annotations

import re
from dataclasses import dataclass
from fractions import Fraction
from functools import cache
from pathlib import Path
from typing import TYPE_CHECKING, Any

import tomli

from keelbook.base.language import LANGUAGES, Text

if TYPE_CHECKING:
    import pint

OWN = r"([^\W\d]+)\{(\d[\d.]*(?:e[-+]?\d+)?)((?: (?:m|kg|s|K|A|rad)\^-?\d)*)\}"


@dataclass(frozen=True)
class Measure:
    scale: float
    """The size of the unit in metres, kilograms, seconds, kelvins, amperes and radians."""
    roots: tuple[tuple[str, Fraction], ...]
    offset: float = 0.0


@cache
def _data() -> dict[str, Any]:
    return tomli.loads(Path(__file__).with_suffix(".toml").read_text(encoding="utf-8"))


@cache
def spellings() -> dict[str, str]:
    """Each spelling, with the symbol or product of symbols that it stands for."""
    known: dict[str, str] = dict(_data()["joined"])
    for symbol, entry in _data()["unit"].items():
        for word in (entry.get("en"), entry.get("ru"), *entry.get("also", ()), symbol):
            if word and (symbol != "K_abs" or "abs" in word):
                known[word] = symbol
                if word.isascii() and len(word) > 2 and word.islower():
                    known.setdefault(word + "s", symbol)
    return known


def second_meaning(word: str) -> str:
    return str(_data()["second"].get(word, ""))


def own_definition(symbol: str) -> tuple[str, str, list[tuple[str, int]]] | None:
    """A rule file's own unit is written with its size, as ``chain{20.1168 m^1}``.

    So a record needs no list of them. This gives its name, its number and its base units.
    """
    if not (found := re.fullmatch(OWN, symbol)):
        return None
    powers = (each.split("^") for each in found[3].split())
    return found[1], found[2], [(root, int(power)) for root, power in powers]


def label(symbol: str) -> Text:
    if own := own_definition(symbol):
        return Text(own[0])
    entry = _data()["unit"][symbol]
    return Text(entry.get("en", symbol), entry.get("ru", ""))


def labels() -> set[str]:
    """The units as they are printed, in every language."""
    return {text for symbol in _data()["unit"] for text in map(label(symbol), LANGUAGES) if text}


def _empty_registry() -> pint.UnitRegistry[Any]:
    import pint

    return pint.UnitRegistry(None)


_measuring = cache(_empty_registry)


@cache
def _knowing(symbol: str) -> pint.UnitRegistry[Any]:
    """A registry that has at least this unit. To define them all would slow every command."""
    known = _data()["unit"]
    for other in known.keys() & re.findall(r"\w+", known[symbol]["is"]):
        _knowing(other)
    _measuring().define(f"{symbol} = {known[symbol]['is']}")
    return _measuring()


@cache
def registry() -> pint.UnitRegistry[Any]:
    units = _empty_registry()
    for symbol, entry in _data()["unit"].items():
        aliases = [
            word
            for word in entry.get("also", ())
            if word.isidentifier() and word.isascii() and "delta" not in word
        ]
        units.define(" = ".join([symbol, entry["is"], *(["_", *aliases] if aliases else [])]))
    return units


@cache
def measure(symbol: str) -> Measure:
    if own := own_definition(symbol):
        return Measure(float(own[1]), tuple((root, Fraction(power)) for root, power in own[2]))
    zero, one = (_knowing(symbol).Quantity(x, symbol).to_root_units() for x in (0.0, 1.0))
    roots = tuple((name, Fraction(str(power))) for name, power in one.unit_items())
    return Measure(one.magnitude - zero.magnitude, roots, zero.magnitude)
