"""Values quoted in a note, a piece of advice or a caption: "{h}" becomes "1.524 m"."""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import replace
from typing import Any, TypeVar

import numpy as np

from keelbook.base.errors import KeelbookError
from keelbook.base.language import LANGUAGES, YES_NO, Language, Text
from keelbook.engine.run import Run
from keelbook.engine.substitutions import printed
from keelbook.expressions.units.words import amount
from keelbook.record.model import Check, Item, Section
from keelbook.record.outline import Outline, Part

T = TypeVar("T", bound=Item)

_QUOTE = re.compile(r"(?<![_^])\{([^\W\d][\w.′″]*)\}")
"""Braces after _ or ^ belong to a symbol."""
_TEXTS = ("label", "note", "text", "advice", "reason")
_NONE = Text("–")


def _filled(text: Text, find: Callable[[str], Text | None]) -> Text:
    """What is not the name of a value stays as it was typed."""
    if "{" not in text.en and "{" not in text.ru:
        return text

    def fill(language: Language) -> str:
        return _QUOTE.sub(lambda m: (find(m[1]) or Text(m[0]))(language), text(language))

    whole = Text(*map(fill, LANGUAGES))
    return text if all(whole(each) == text(each) for each in LANGUAGES) else whole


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
        return quantity.choices.get(value) or YES_NO.get(value) or Text(value) or _NONE
    if value is None or np.isnan(value):
        return _NONE
    return amount(printed(run, quantity.name, float(value)), str(quantity.unit))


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
                return value.choices.get(value.value) or YES_NO.get(value.value, Text(value.value))
            return amount(value.printed, value.unit)
        return None

    return _filled(text, find)
