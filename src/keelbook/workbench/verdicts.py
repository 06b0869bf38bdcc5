"""What the page shows of a result before its book is composed."""

from __future__ import annotations

from typing import Any

from keelbook.document.parts.account import headline
from keelbook.document.wording import Wording
from keelbook.record.model import Record
from keelbook.studies.verdicts import checks_of


def banner(record: Record, words: Wording) -> dict[str, str]:
    """``outcome`` is the book's own headline; ``verdict`` speaks only of the checks made."""
    said = headline(record, words)
    return {"verdict": record.verdict, "outcome": said.verdict, "sentence": said.text}


def summary(record: Record, words: Wording) -> dict[str, Any]:
    sections = [
        {"verdict": section.verdict, "outcome": _outcome(record, index)}
        for index, section in enumerate(record.sections)
    ]
    return {**banner(record, words), "sections": sections, "checks": check_labels(record, words)}


def check_labels(record: Record, words: Wording) -> dict[str, str]:
    made = (check for check in checks_of(record) if check.verdict != "none")
    return {check.name: words.text(check.label) or check.require for check in made}


def _outcome(record: Record, index: int) -> str:
    """A section that calls for repairs gets no tick."""
    outcome, parts = record.outcome_of(index), record.sections[index].walk()
    repairs = any(note.kind == "finding" for part in parts for note in part.notes)
    return "unchecked" if repairs and outcome != "fail" else outcome
