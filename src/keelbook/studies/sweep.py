"""A case over many variants, on all cores. One that cannot be calculated stops no other."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping, Sequence
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass, field, replace
from functools import partial
from pathlib import Path

from keelbook.base.errors import KeelbookError
from keelbook.base.language import Language, Text
from keelbook.base.progress import counted, noticing, shown_on
from keelbook.base.workers import cores, keep_to_one_core
from keelbook.cases.variant import read_variant
from keelbook.engine.memory import Memory
from keelbook.record.model import Check, Record, Value, Verdict
from keelbook.studies.calculation import result_of
from keelbook.studies.variants import Variant
from keelbook.studies.verdicts import checks_of, governing, warnings_of

_MOST_JOBS = 61
"""Windows refuses a larger pool."""
_MEMORY = Memory()
"""Each process's own."""


@dataclass(frozen=True)
class Outcome:
    variant: Variant
    verdict: Verdict = "none"
    error: str = ""
    values: Mapping[str, Value] = field(default_factory=dict)
    governing: Check | None = None
    warnings: tuple[Text, ...] = ()
    book: Path | None = None
    unchecked: int = 0
    """How many requirements the verdict does not speak of."""
    notices: tuple[str, ...] = ()
    """For the terminal, which another process cannot reach."""
    departures: int = 0
    findings: int = 0
    """How many things must be done although no check fails."""


@dataclass(frozen=True)
class Books:
    folder: Path
    ending: str = ".pdf"
    language: Language | None = None
    style: str = "plain"


def sweep(
    path: Path,
    variants: Sequence[Variant],
    show: Sequence[str],
    books: Books | None,
    jobs: int | None,
) -> list[Outcome]:
    work = partial(_outcome, path, show, books)
    jobs = min(jobs or cores(), len(variants), _MOST_JOBS)
    if jobs <= 1:
        return list(counted(map(work, enumerate(variants, 1)), "Variants", len(variants)))
    pool = ProcessPoolExecutor(jobs, initializer=keep_to_one_core)
    try:
        return list(counted(pool.map(work, enumerate(variants, 1)), "Variants", len(variants)))
    finally:
        pool.shutdown(cancel_futures=True)


def _outcome(
    path: Path, show: Sequence[str], books: Books | None, numbered: tuple[int, Variant]
) -> Outcome:
    number, variant = numbered
    try:
        with shown_on(None), noticing() as notices:
            result = result_of(read_variant(path, variant.changes), _MEMORY)
        worst = governing(checks_of(result.record))
        outcome = Outcome(
            variant,
            result.verdict,
            unchecked=len(result.unchecked),
            departures=len(result.departures),
            findings=len(result.record.findings),
            values=dict(_values(result.record, show)),
            notices=tuple(notices),
            warnings=warnings_of(result.record),
            governing=worst and replace(worst, rows=None),
        )
        if books is None:
            return outcome
        name = re.sub(r"[^\w-]+", "-", variant.name).strip("-")[:60]
        stem = f"{number:03}" + (f"-{name}" if name and name != str(number) else "")
        file = books.folder / f"{stem}{books.ending}"
        return replace(outcome, book=result.save(file, books.language, books.style))
    except KeelbookError as error:
        return Outcome(variant, error=str(error))


def _values(record: Record, show: Sequence[str]) -> Iterator[tuple[str, Value]]:
    """By default the principal results. Among several sections, a name says which."""
    for number, section in enumerate(record.sections, 1):
        prefix = f"{section.id or number}." * (len(record.sections) > 1)
        for name, value in section.values.items():
            asked = {name, f"{section.id}.{name}", f"{number}.{name}"}.intersection(show)
            if asked if show else name in section.results:
                yield prefix + name, value
