"""The verdict of some or all of a record's checks."""

from __future__ import annotations

from collections.abc import Sequence

from keelbook.base.errors import KeelbookError, hint
from keelbook.base.language import Language, Text
from keelbook.record.account import Departure
from keelbook.record.model import Check, Record


def checks_of(record: Record, names: Sequence[str] = ()) -> list[Check]:
    """Those of these names, each with or without its section's id before it; by default all."""
    found = [(top.id, c) for top in record.sections for part in top.walk() for c in part.checks]
    for name in names:
        if not any(name in (check.name, f"{id}.{check.name}") for id, check in found):
            known = dict.fromkeys(check.name for _, check in found)
            raise KeelbookError(f'the case has no check "{name}"' + hint(name, known))
    return [c for id, c in found if not names or {c.name, f"{id}.{c.name}"}.intersection(names)]


def governing(checks: Sequence[Check]) -> Check | None:
    """A count or a fixed size that is met exactly says nothing of a design, so it comes last."""
    made = [check for check in checks if check.verdict != "none"]
    made = [check for check in made if check.severity != (True, 0)] or made
    return min(made, key=lambda check: check.severity, default=None)


def warnings_of(record: Record) -> tuple[Text, ...]:
    """A verdict without these could mislead."""
    notes = (note for section in record.walk() for note in section.notes)
    said = [note.text for note in notes if note.kind in ("warning", "finding")]
    said += [
        Text(
            f"Not checked: {each.label('en')}: {each.reason('en')}.",
            f"Не проверено: {each.label('ru')}: {each.reason('ru')}.",
        )
        for each in record.unchecked
    ]
    said += [Text(_departure(each, "en"), _departure(each, "ru")) for each in record.departures]
    return tuple(dict.fromkeys(said))


def _departure(departure: Departure, language: Language) -> str:
    """Without the value taken, so that the variants of a sweep share one line."""
    said = {"en": "Departure from the rules", "ru": "Отступление от норм"}[language]
    return f"{said}: {departure.label(language) or departure.name}."
