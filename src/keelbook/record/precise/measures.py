"""The size of each unit, worked out afresh from the definitions in the list of units."""

from __future__ import annotations

from functools import cache
from pathlib import Path

import tomli

from keelbook.expressions.units import catalogue
from keelbook.expressions.units.spelling import parse_unit
from keelbook.record.precise.calculator import keyed
from keelbook.record.precise.mismatch import require
from keelbook.record.precise.numbers import Number, Value, mp


@cache
def _definitions() -> dict[str, str]:
    text = Path(catalogue.__file__).with_suffix(".toml").read_text(encoding="utf-8")
    return {symbol: entry["is"] for symbol, entry in tomli.loads(text)["unit"].items()}


@cache
def _size(symbol: str) -> Number:
    if symbol == "deg":
        return mp.pi / 180
    if own := catalogue.own_definition(symbol):
        return mp.mpf(own[1])
    definition = _definitions()[symbol].partition(";")[0]
    return mp.one if definition.startswith("[") else keyed(definition, _size)


@cache
def scale(unit: str) -> Number:
    """In metres, kilograms, seconds, kelvins, amperes and radians."""
    powers = parse_unit(unit).powers
    return mp.fprod(_size(name) ** (mp.mpf(p.numerator) / p.denominator) for name, p in powers)


def zero(unit: str) -> Number:
    """Where a temperature scale starts, in kelvins."""
    return mp.mpf(_definitions().get(unit, "").partition("offset:")[2].strip() or 0)


@cache
def factor(source: str, target: str) -> Number:
    alike = parse_unit(source).dimension == parse_unit(target).dimension
    require(alike, f"{source or 'a pure number'} cannot become {target or 'a pure number'}")
    return scale(source) / scale(target)


def convert(value: Value, source: str, target: str) -> Value:
    if value is None or isinstance(value, str) or source == target:
        return value
    converted = value * factor(source, target)
    if shift := zero(source) - zero(target):
        # Temperatures are kept to ten decimals, so that 32 °F is 0 °C exactly.
        return mp.nint((converted + shift / scale(target)) * 10**10) / 10**10
    return converted
