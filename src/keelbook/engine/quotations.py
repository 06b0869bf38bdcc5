"""Values quoted in a note, a piece of advice or a caption: "{h}" becomes "1.524 m"."""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import replace
from typing import Any, TypeVar

import numpy as np

from keelbook.base.errors import KeelbookError
from keelbook.base.language import LANGUAGES, Language, Text
from keelbook.engine.run import Run
from keelbook.engine.substitutions import printed
from keelbook.expressions.units.catalogue import label
from keelbook.expressions.units.spelling import parse_unit
from keelbook.record.model import Check, Item, Section
from keelbook.record.outline import Outline, Part

T = TypeVar("T", bound=Item)

_QUOTE = re.compile(r"(?<![_^])\{([^\W\d][\w.′″]*)\}")
"""Braces after _ or ^ belong to a symbol."""
_TEXTS = ("label", "note", "text", "advice", "reason")
_RAISED = str.maketrans("0123456789-", "⁰¹²³⁴⁵⁶⁷⁸⁹⁻")
_YES_NO = {"yes": Text("yes", "да"), "no": Text("no", "нет")}
_NONE = Text("–")


def _filled(text: Text, find: Callable[[str], Text | None]) -> Text:
    """What is not the name of a value stays as it was typed."""
    if "{" not in text.en and "{" not in text.ru:
        return text

    def fill(language: Language) -> str:
        return _QUOTE.sub(lambda m: (find(m[1]) or Text(m[0]))(language), text(language))

    whole = Text(*map(fill, LANGUAGES))
    return text if all(whole(each) == text(each) for each in LANGUAGES) else whole


def unit_words(unit: str, language: Language) -> str:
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


def _amount(number: str, unit: str) -> Text:
    mantissa, _, exponent = number.partition("e")
    whole, point, part = mantissa.replace("-", "−").partition(".")
    if len(whole.lstrip("−")) > 4:
        whole = re.sub(r"(?<=\d)(?=(?:\d{3})+$)", "\u202f", whole)
    power = f"·10{str(int(exponent)).translate(_RAISED)}" if exponent else ""
    gap = "" if unit == "deg" else "\u00a0"
    return Text(
        *(
            f"{whole}{mark * bool(point)}{part}{power}"
            + (unit and gap + unit_words(unit, language))
            for language, mark in zip(LANGUAGES, ".,", strict=True)
        )
    )


def _quoted(run: Run, name: str, table: str = "", row: int | None = None) -> Text | None:
    """A check on a table may quote the cells of its governing row."""
    quantities = run.method.quantities
    quantity = quantities.get(f"{table}.{name}") or quantities.get(name)
    if quantity is None or quantity.table not in ("", table):
        return None
    with suppress(KeelbookError):
        run.get(quantity.name)
    value: Any = run.known.get(quantity.name) if run.has(quantity.name) else None
    if isinstance(value, np.ndarray):
        value = None if row is None else value[row]
    if isinstance(value, str):
        return quantity.choices.get(value) or _YES_NO.get(value) or Text(value) or _NONE
    if value is None or np.isnan(value):
        return _NONE
    return _amount(printed(run, quantity.name, float(value)), str(quantity.unit))


def quoting(run: Run, item: T) -> T:
    row = item.row if isinstance(item, Check) else None
    texts = {key: text for key in _TEXTS if isinstance(text := getattr(item, key, None), Text)}
    changed: dict[str, Any] = {
        key: filled
        for key, text in texts.items()
        if (filled := _filled(text, lambda name: _quoted(run, name, item.table, row))) is not text
    }
    return replace(item, **changed) if changed else item


def quoting_outline(run: Run) -> Outline:
    def fill(text: Text) -> Text:
        return _filled(text, lambda name: _quoted(run, name))

    def parts(found: Sequence[Part]) -> tuple[Part, ...]:
        return tuple(replace(part, label=fill(part.label), text=fill(part.text)) for part in found)

    outline = run.method.outline
    chapters = (
        replace(each, label=fill(each.label), text=fill(each.text), parts=parts(each.parts))
        for each in outline.chapters
    )
    return replace(outline, chapters=tuple(chapters), sheet=parts(outline.sheet))


def quoting_sections(text: Text, sections: Sequence[Section]) -> Text:
    """The case's own text may quote "{NAME}" from the first section that has it, or "{ID.NAME}"."""

    def find(quoted: str) -> Text | None:
        id, _, name = quoted.rpartition(".")
        for value in (s.values[name] for s in sections if id in ("", s.id) and name in s.values):
            if isinstance(value.value, str):
                return value.choices.get(value.value) or _YES_NO.get(value.value, Text(value.value))
            return _amount(value.printed, value.unit)
        return None

    return _filled(text, find)
