"""The known units: their spellings and, through pint, their sizes and dimensions."""

from __future__ import annotations

import tomllib
from dataclasses import dataclass
from fractions import Fraction
from functools import cache
from pathlib import Path
from typing import TYPE_CHECKING, Any

from keelbook.base.language import Text

if TYPE_CHECKING:
    import pint


@dataclass(frozen=True)
class Measure:
    scale: float
    """The size of the unit in metres, kilograms, seconds, kelvins, amperes and radians."""
    roots: tuple[tuple[str, Fraction], ...]
    offset: float = 0.0


@cache
def _data() -> dict[str, Any]:
    return tomllib.loads(Path(__file__).with_suffix(".toml").read_text(encoding="utf-8"))


@cache
def spellings() -> dict[str, str]:
    """Each spelling, with the symbol or product of symbols that it stands for."""
    known: dict[str, str] = dict(_data()["joined"])
    for symbol, entry in _data()["unit"].items():
        for word in (entry.get("en"), entry.get("ru"), *entry.get("also", ()), symbol):
            if word:
                known[word] = symbol
                if word.isascii() and len(word) > 2 and word.islower():
                    known.setdefault(word + "s", symbol)
    return known


def label(symbol: str) -> Text:
    entry = _data()["unit"][symbol]
    return Text(entry.get("en", symbol), entry.get("ru", ""))


@cache
def registry() -> pint.UnitRegistry[Any]:
    import pint

    units: pint.UnitRegistry[Any] = pint.UnitRegistry(None)
    for symbol, entry in _data()["unit"].items():
        aliases = [word for word in entry.get("also", ()) if word.isascii() and "delta" not in word]
        units.define(" = ".join([symbol, entry["is"], *(["_", *aliases] if aliases else [])]))
    return units


@cache
def measure(symbol: str) -> Measure:
    zero, one = (registry().Quantity(x, symbol).to_root_units() for x in (0.0, 1.0))
    roots = tuple((name, Fraction(str(power))) for name, power in one.unit_items())
    return Measure(one.magnitude - zero.magnitude, roots, zero.magnitude)
