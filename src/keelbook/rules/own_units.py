"""The units that a rule file defines for itself, written out wherever it uses them."""

from __future__ import annotations

import re
from typing import Any

from keelbook.base.errors import KeelbookError, located
from keelbook.expressions.digits import clean
from keelbook.expressions.units.catalogue import spellings
from keelbook.expressions.units.spelling import parse_quantity

_WORD = re.compile(r"[^\W\d]+")
_UNITS = {"unit", "source_unit", "at_unit", "units", "default", "given", "expect"}
_PROSE = {"label", "note", "evidence", "text", "title", "summary", "advice", "reason", "clause"}


def with_own_units(data: dict[str, Any]) -> dict[str, Any]:
    stated = data.get("unit")
    if not isinstance(stated, dict):
        return data
    own: dict[str, str] = {}

    def spelt(text: str) -> str:
        return _WORD.sub(lambda word: own.get(word[0], word[0]), text)

    def written(value: Any, *, as_unit: bool) -> Any:
        if isinstance(value, str):
            return spelt(value) if as_unit else re.sub(r"\[[^\]]*\]", lambda m: spelt(m[0]), value)
        if isinstance(value, list):
            return [written(each, as_unit=as_unit) for each in value]
        if isinstance(value, dict):
            return {
                key: each
                if key in _PROSE and not isinstance(each, list) and not _is_entry(each)
                else written(each, as_unit=as_unit or key in _UNITS)
                for key, each in value.items()
            }
        return value

    for name, size in stated.items():
        with located(f"unit {name}"):
            own[name] = _symbol(name, spelt(str(size)))
    return dict(written({key: data[key] for key in data if key != "unit"}, as_unit=False))


def _is_entry(value: Any) -> bool:
    """`[note.NAME]` holds entries, where the key ``note`` of an entry holds prose."""
    return isinstance(value, dict) and any(isinstance(each, dict) for each in value.values())


def _symbol(name: str, size: str) -> str:
    if not _WORD.fullmatch(name) or name in spellings():
        raise KeelbookError("name it with letters alone, and unlike any unit that Keelbook has")
    number, unit = parse_quantity(size)
    whole = all(power.denominator == 1 and abs(power) < 10 for power in unit.roots.values())
    if number <= 0 or unit.offset or not whole:
        raise KeelbookError('give its size as a positive quantity, such as "20.1168 m"')
    roots = "".join(f" {root}^{power}" for root, power in unit.roots.items())
    return f"{name}{{{clean(number * unit.scale)!r}{roots}}}"
