"""What a book must own up to: requirements that are not checked, departures, and findings."""

from __future__ import annotations

from collections.abc import Iterator

from keelbook.record.model import Record, Section
from keelbook.rules.corrections import precedes
from keelbook.rules.index import builtin_files
from keelbook.rules.library import Library

_FIRST_WITH_LISTS = "0.2.0"


def predates_lists(record: Record) -> bool:
    """A later record does not become an early one by naming an early version."""
    if record.standings or not precedes(record.keelbook, _FIRST_WITH_LISTS):
        return False
    for file in (file for file in record.rules if file.method in builtin_files()):
        installed = Library().document(file.method)
        if installed.content.unchecked and installed.fingerprint == file:
            return False
    return True


def left_out(ours: Section, again: Section) -> Iterator[str]:
    """What the section owns up to when it is made again, but not as it is recorded."""
    told = set(_owned(ours))
    return (each for each in dict.fromkeys(_owned(again)) if each not in told)


def _owned(section: Section) -> Iterator[str]:
    gaps = [(each.name, each.rows) for each in section.unchecked]
    gaps += [(i.name, gap.rows) for i in (*section.checks, *section.steps) for gap in i.gaps]
    for name, rows in gaps:
        for place in [f" in row {row + 1}" for row in rows] or [""]:
            yield f"that {name} is not checked{place}"
    for departure in section.departures:
        yield f"that {departure.name} departs from the rule"
    for note in (note for note in section.notes if note.kind == "finding"):
        yield f"the finding {note.name}"
