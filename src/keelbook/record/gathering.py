"""The whole book's lists of unchecked requirements and departures, from those of its sections."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace

from keelbook.base.language import Text
from keelbook.expressions.units.spelling import parse_unit
from keelbook.expressions.units.unit import convert
from keelbook.record.account import Departure, Unchecked, Where
from keelbook.record.model import Record, Section, Value


def with_account(record: Record) -> Record:
    sections = record.sections
    found = [each for number, top in enumerate(sections) for each in _open(number, top, sections)]
    listed = {(each.method, each.name) for each in found if _stands(each)}
    found = [e for e in found if e.cause != "not_wanted" or (e.method, e.name) not in listed]
    return replace(
        record,
        unchecked=tuple(each for each in found if each.supplied_in is None),
        supplied=tuple(each for each in found if each.supplied_in is not None),
        departures=tuple(each for n, top in enumerate(sections) for each in _departures(n, top)),
    )


def _stands(each: Unchecked) -> bool:
    """What a method never covers is listed once, not again for a run that wants only values."""
    return each.cause == "not_covered" and each.supplied_in is None


def placed(
    section: Section, within: tuple[str, ...] = ()
) -> Iterator[tuple[Section, tuple[str, ...]]]:
    yield section, within
    for step in section.steps:
        for part in step.use.sections if step.use else ():
            row = () if part.row is None else (row_name(section, step.table, part.row),)
            yield from placed(part, (*within, *row))


def row_name(section: Section, table: str, row: int) -> str:
    data = section.tables[table]
    names = (
        cells[row] for key, cells in data.rows.columns.items() if not data.columns[key].choices
    )
    return next((name for name in names if isinstance(name, str)), str(row + 1))


def _where(section: Section, within: tuple[str, ...], table: str, rows: Sequence[int]) -> Where:
    if rows and table in section.tables:
        return tuple((*within, row_name(section, table, row)) for row in rows)
    return (within,) if within else ()


def _own(section: Section) -> Iterator[Unchecked]:
    for item in (*section.checks, *section.steps):
        for gap in item.gaps:
            yield Unchecked(
                name=item.name,
                label=item.label or Text(getattr(item, "require", item.name)),
                clause=item.citation.clause,
                source=item.citation.source,
                cause=gap.cause,
                reason=gap.reason,
                of_step=item in section.steps,
                table=item.table,
                rows=gap.rows,
            )
    yield from section.unchecked


def _open(number: int, top: Section, book: Sequence[Section]) -> list[Unchecked]:
    """A requirement that stays open for one reason in many rows is listed once."""
    merged: dict[tuple[object, ...], Unchecked] = {}
    for section, within in placed(top):
        for each in _own(section):
            supplier = _supplier(each, section, book)
            key = section.method, each.name, each.reason, each.of_step, supplier
            where = _where(section, within, each.table, each.rows)
            merged[key] = replace(
                each,
                rows=(),
                method=section.method,
                section=number,
                where=tuple(dict.fromkeys((*merged[key].where, *where)))
                if key in merged
                else where,
                supplied_in=supplier,
            )
    told = {each.reason for each in merged.values() if not each.of_step}
    listed = []
    for each in merged.values():
        if not (each.of_step and each.reason in told):
            listed.append(each)
            told.add(each.reason)
    return listed


def left_open(run: Section) -> list[Unchecked]:
    """What keeps one run among others from being fully checked, unless its check says why."""
    told = {(part.method, c.name, c.reason) for part in run.walk() for c in part.checks}
    return [
        each
        for each in _open(0, run, ())
        if each.cause != "not_covered" and (each.method, each.name, each.reason) not in told
    ]


def _supplier(wanted: Unchecked, owner: Section, book: Sequence[Section]) -> int | None:
    claim = f"{owner.method}: {wanted.name}"
    for number, top in enumerate(book):
        if claim in top.supplies and top.verdict != "none":
            return number
        for section in top.walk() if wanted.supplied_by else ():
            if section is not owner and _checks(section, wanted) and _agree(owner, section, wanted):
                return number
    return None


def _checks(section: Section, wanted: Unchecked) -> bool:
    """Whether this method is named for it, and has given a verdict, a checklist or the table."""
    for method, _, name in (each.partition(":") for each in wanted.supplied_by):
        if method.strip() == section.method:
            answered = section.verdict != "none" or section.declarations
            if not name and answered and not section.partial:
                return True
            if any(c.name == name.strip() and c.verdict != "none" for c in section.checks):
                return True
            if name.strip() in section.tables and not section.partial:
                return True
    return False


def _agree(ours: Section, theirs: Section, wanted: Unchecked) -> bool:
    """A check of another pipe or ship supplies nothing."""
    return all(
        other in theirs.values and _equal(ours.values[name], theirs.values[other], wanted.within)
        for name, other in wanted.same.items()
        if name in ours.values
    )


def _equal(one: Value, other: Value, within: float) -> bool:
    if isinstance(one.value, str) or isinstance(other.value, str):
        return one.value == other.value
    converted = convert(other.value, parse_unit(other.unit), parse_unit(one.unit))
    return math.isclose(one.value, converted, rel_tol=within)


def _departures(number: int, top: Section) -> list[Departure]:
    merged: dict[Departure, Where] = {}
    for section, within in placed(top):
        for each in section.departures:
            rows = () if each.row is None else (each.row,)
            where = _where(section, within, each.name.partition(".")[0], rows)
            key = replace(each, method=section.method, section=number)
            merged[key] = (*merged.get(key, ()), *where)
    return [replace(each, where=where) for each, where in merged.items()]
