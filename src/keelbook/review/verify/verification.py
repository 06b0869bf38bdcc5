"""Verifying a book. docs/review.md says what this proves, and what it does not."""

from __future__ import annotations

import dataclasses
import json
import math
from collections.abc import Mapping
from dataclasses import dataclass

from keelbook.record import storage
from keelbook.record.account import Departure, Unchecked
from keelbook.record.model import Record, Verdict
from keelbook.review.verify.arithmetic.sections import recompute
from keelbook.review.verify.arithmetic.verdicts import WORDS
from keelbook.review.verify.attachments import check_attachments, enclosed_files
from keelbook.review.verify.omissions import predates_lists
from keelbook.review.verify.opening import OpenBook
from keelbook.review.verify.pages.checking import check_pages
from keelbook.review.verify.replay import replay
from keelbook.review.verify.report import Disagreement, Report
from keelbook.rules.corrections import corrections_since
from keelbook.rules.index import builtin_files

_MOST_SHOWN = 10


@dataclass(frozen=True, kw_only=True)
class Verification:
    """True if the book agrees with itself and the library, whether or not its checks are met."""

    verdict: Verdict
    """The book's own."""
    fingerprint: str
    mismatches: tuple[Disagreement, ...]
    """The earliest step first."""
    own_formulas: tuple[str, ...]
    given_values: tuple[str, ...]
    """What the author gives in place of a step's result."""
    unchecked: tuple[Unchecked, ...] = ()
    departures: tuple[Departure, ...] = ()
    findings: tuple[str, ...] = ()
    """The work that the book calls for although no check fails, such as repairs."""
    corrections: tuple[str, ...] = ()
    """What has been changed in the book's methods since its version, if the library disagrees."""
    remarks: tuple[str, ...]
    counts: Mapping[str, int]
    """How much was examined."""

    def __bool__(self) -> bool:
        return not self.mismatches

    def to_json(self) -> str:
        data = {"verified": bool(self), **dataclasses.asdict(self)}
        return json.dumps(data, ensure_ascii=False, indent=1) + "\n"

    def __str__(self) -> str:
        if self.mismatches:
            first, *others = self.mismatches
            # A section's own results stand before those of the methods that it uses.
            others.sort(key=lambda each: each.place.count(",") if each.principal else math.inf)
            rest = [*map(str, others)]
            more = [f"… and {len(rest) - _MOST_SHOWN} more"] * (len(rest) > _MOST_SHOWN)
            lines = ["NOT VERIFIED. The first disagreement:", f"  {first}"]
            lines += _listed("Others, which may follow from it", [*rest[:_MOST_SHOWN], *more])
            lines += _listed(
                "Corrections to these methods since the book was made, which may be the cause",
                self.corrections,
            )
        else:
            examined = ", ".join(f"{what} {count}" for what, count in self.counts.items())
            lines = [
                f"Verified: record {storage.short(self.fingerprint)}.",
                f"Examined: {examined or 'nothing is calculated'}.",
                f"The book's own verdict: {WORDS[self.verdict]}"
                + " after the work listed below" * bool(self.findings and self.verdict == "pass")
                + (", of the checks that were made." if self.unchecked else "."),
            ]
        lines += _listed(
            "The author's own formulas, which are not the library's", self.own_formulas
        )
        lines += _listed("Work that the book calls for", self.findings)
        lines += _listed("Requirements that are not checked", [*map(str, self.unchecked)])
        lines += _listed("Departures from the rules", [*map(str, self.departures)])
        if not self.departures:
            # A record of the first release has no list of its own.
            lines += _listed("Given by the author instead of being computed", self.given_values)
        lines += _listed("Remarks", self.remarks)
        if not self.mismatches:
            lines += ["", "This does not show that the inputs are true, or who made the book."]
        return "\n".join(lines) + "\n"


def _listed(title: str, entries: list[str] | tuple[str, ...]) -> list[str]:
    return ["", f"{title}:", *(f"  {entry}" for entry in entries)] if entries else []


def examine(book: OpenBook) -> Verification:
    record, report = book.record, Report()
    solids = recompute(record, report)
    today = replay(record, enclosed_files(book), report, solids)
    account = today if predates_lists(record) else record
    if account is not record and (account.unchecked or account.departures):
        report.remark(
            "The book's version did not list what is not checked, or departures. The lists here "
            "are the installed library's, and the book's own all-clear does not cover them."
        )
    fingerprint = storage.digest(book.data)
    if fingerprint != book.data.get("fingerprint"):
        message = "it has been changed since it was written: its content has another fingerprint"
        report.add("fingerprint", "the record", message)
    if book.pdf:
        check_attachments(book, report)
        check_pages(book, book.pdf, report)
    return Verification(
        verdict=record.verdict,
        fingerprint=fingerprint,
        mismatches=tuple(dict.fromkeys(report.mismatches)),
        own_formulas=tuple(_own_formulas(record)),
        given_values=tuple(_given_values(record)),
        unchecked=account.unchecked,
        departures=account.departures,
        findings=tuple(map(str, record.findings)),
        corrections=tuple(_corrections(record, report)),
        remarks=tuple(report.remarks),
        counts=dict(sorted(report.counts.items())),
    )


def _corrections(record: Record, report: Report) -> list[str]:
    """They explain a mismatch and never excuse it, since a record may name any version."""
    if all(each.kind != "library" for each in report.mismatches):
        return []
    used = [file.method for file in record.rules if file.library]
    listed = [each for each in corrections_since(record.keelbook) if each.touches(used)]
    return [f"{', '.join(id for id in used if each.touches([id]))}: {each.what}" for each in listed]


def _given_values(record: Record) -> list[str]:
    found = []
    for section in record.walk():
        # What a section links or is passed may stand in for a step too, but has been recomputed.
        found += [
            f"{section.method}: {name} = {value.printed} {value.unit}".strip()
            for name, value in section.values.items()
            if value.origin == "given"
        ]
        for name, table in section.tables.items():
            if given := [short for short, each in table.columns.items() if each.origin == "given"]:
                found.append(f"{section.method}: the table {name} ({', '.join(given)})")
    return list(dict.fromkeys(found))


def _own_formulas(record: Record) -> list[str]:
    """Those that no library vouches for, each once."""
    found = []
    for section in (s for s in record.walk() if s.method not in builtin_files()):
        for step in section.steps:
            cases = [c.expr + (c.when and f" if {c.when}") for c in step.cases if c.expr]
            if step.lookup:
                cases = [f"read from the table {step.lookup.table}"]
            elif step.solution:
                cases = [f"solved from {'; '.join(step.solution.equations)}"]
            found += [f"{section.method}: {step.name} = {'; '.join(cases)}"] if cases else []
        found += [f"{section.method}: check {c.name}, {c.require}" for c in section.checks]
    return list(dict.fromkeys(found))
