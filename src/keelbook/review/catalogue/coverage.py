"""Which numbered formulas and tables of each source are entered, and why the others are not."""

from __future__ import annotations

from collections.abc import Iterator
from pathlib import Path

from keelbook.base.files import parse_toml
from keelbook.base.language import NO_TEXT
from keelbook.base.resources import COVERAGE
from keelbook.base.validation import OneOrMore, Schema, Wording, validate
from keelbook.document.blocks import Block, Inline, Paragraph, Ref, TableBlock, TableRow
from keelbook.document.numbering import Pages, listed


class Coverage(Schema):
    source: str
    part: Wording = NO_TEXT
    entered: dict[str, OneOrMore[str]] = {}  # noqa: RUF012
    """Each as "method: name", or a whole method."""
    omitted: dict[str, Wording] = {}  # noqa: RUF012


def read_coverage(path: Path) -> Coverage:
    return validate(Coverage, parse_toml(path.read_text(encoding="utf-8")), path.name)


def all_coverage() -> list[Coverage]:
    return [read_coverage(path) for path in sorted(COVERAGE.glob("*.toml"))]


def coverage_blocks(pages: Pages, parts: list[Coverage], printed: set[str]) -> Iterator[Block]:
    """``printed`` are the methods that this catalogue holds."""
    words = pages.words
    if parts:
        yield pages.heading(1, words("coverage"), new_page=True)
        yield Paragraph((words("coverage_lead"),))
    for part in parts:
        rows = [
            TableRow(((words.clause(item),), listed((_place(p, printed) for p in places), "; ")))
            for item, places in part.entered.items()
        ]
        if part.omitted:
            rows.append(TableRow(((words("coverage_omitted"),),), "group"))
        rows += [TableRow(((words.clause(i),), (words.text(r),))) for i, r in part.omitted.items()]
        number, anchor = pages.numbered("table")
        counts = words("coverage_counts", entered=len(part.entered), omitted=len(part.omitted))
        yield TableBlock(
            header=((words("coverage_item"),), (words("coverage_place"),)),
            rows=tuple(rows),
            align="ll",
            number=number,
            caption=(Ref(f"source {part.source}"), f" {words.text(part.part)} ({counts})"),
            anchor=anchor,
        )


def _place(place: str, printed: set[str]) -> Inline:
    method, _, name = (each.strip() for each in place.partition(":"))
    return (Ref(f"{method} {name}".strip(), place) if method in printed else place,)
