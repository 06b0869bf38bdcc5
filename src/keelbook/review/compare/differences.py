"""The changes within one section."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from typing import Any, TypeVar

from keelbook.base.errors import KeelbookError
from keelbook.base.language import Text
from keelbook.expressions import digits
from keelbook.expressions.units.spelling import parse_unit
from keelbook.expressions.units.unit import convert
from keelbook.record.changes import Change, Kind, Shown
from keelbook.record.model import Check, Described, Section, Step, Table
from keelbook.record.rows import Cell
from keelbook.review.compare.origins import check_name
from keelbook.review.compare.pairing import paired_rows, row_name

T = TypeVar("T")
_KINDS: dict[str, Kind] = {"computed": "result", "rule": "formula"}
_FROM_ELSEWHERE = ("passed", "linked")


@dataclass(frozen=True)
class Difference:
    change: Change
    old_rows: tuple[int, ...] = ()
    listed: bool = True
    """False for a copy of a value whose change is listed where it is made."""


def differences(old: Section, new: Section) -> Iterator[Difference]:
    for name, a, b in _both(old.values, new.values):
        described = b or a
        assert described is not None
        origins = {each.origin for each in (a, b) if each}
        swapped = len(origins) > 1 and "computed" in origins
        if sides := _sides(a.value if a else None, a, b.value if b else None, b, always=swapped):
            kind = _kind(origins)
            change = Change(kind=kind, name=name, label=described.label, old=sides[0], new=sides[1])
            yield Difference(change, listed=not origins <= {*_FROM_ELSEWHERE})
    for name, before, after in _both(old.tables, new.tables):
        yield from _table(name, before, after)
    yield from map(Difference, _formulas(old, new))
    yield from map(Difference, _verdicts(old, new))
    yield from map(Difference, _refusals(old, new))
    if (old.before, old.after, old.title) != (new.before, new.after, new.title):
        yield Difference(Change(kind="text", name="text"))


def _both(old: Mapping[str, T], new: Mapping[str, T]) -> Iterator[tuple[str, T | None, T | None]]:
    return ((name, old.get(name), new.get(name)) for name in dict.fromkeys([*new, *old]))


def _kind(origins: set[Any]) -> Kind:
    return _KINDS.get(origins.copy().pop(), "input") if len(origins) == 1 else "input"


def _sides(
    old: Cell, a: Described | None, new: Cell, b: Described | None, *, always: bool = False
) -> tuple[Shown | None, Shown | None] | None:
    """Both values, with the digits that tell them apart; None if they are the same."""
    if old is None and new is None:
        return None
    if isinstance(old, float | int) and isinstance(new, float | int) and a and b:
        try:
            old, a = (
                convert(float(old), parse_unit(a.unit), parse_unit(b.unit)),
                replace(a, unit=b.unit),
            )
        except KeelbookError:
            return _shown(old, a), _shown(new, b)
        same = abs(old - new) <= (1e-9 if b.origin == "computed" else digits.NOISE) * abs(new)
        if same:
            return (_shown(old, a), _shown(new, b)) if always else None
        for count in range(digits.DEFAULT_DIGITS, digits.ALL_DIGITS + 1):
            sides = _shown(old, a, count), _shown(new, b, count)
            if len({float(side.number) for side in sides if side}) == 2:
                break
        return sides
    return (_shown(old, a), _shown(new, b)) if always or old != new else None


def _shown(cell: Cell, of: Described | None, count: int = digits.DEFAULT_DIGITS) -> Shown | None:
    if cell is None or of is None:
        return None
    if isinstance(cell, str):
        return Shown(words=of.choices.get(cell) or Text(cell))
    typed = of.origin != "computed" and count < 10
    return Shown(
        number=digits.as_typed(cell) if typed else digits.significant(cell, count), unit=of.unit
    )


def _table(name: str, old: Table | None, new: Table | None) -> Iterator[Difference]:
    table = new or old
    assert table is not None
    kind = _kind({each.origin for each in (old, new) if each})
    listed = table.origin not in _FROM_ELSEWHERE
    there = Shown(words=Text("present", "имеется"))
    if old is None or new is None:
        change = Change(
            kind=kind,
            name=name,
            label=table.label,
            old=there if old else None,
            new=there if new else None,
        )
        # A rule's table comes and goes with the step that reads it.
        yield Difference(change, listed=listed and table.origin != "rule")
        return
    pairs = paired_rows(old, new)
    for a, b in pairs:
        if a is None or b is None:
            change = Change(
                kind=kind,
                name=name,
                label=new.label,
                row=row_name(old, a or 0) if b is None else row_name(new, b),
                rows=() if b is None else (b,),
                old=None if a is None else there,
                new=None if b is None else there,
            )
            yield Difference(change, () if a is None else (a,), listed and kind != "result")
    kept = [(a, b) for a, b in pairs if a is not None and b is not None]
    for short, before, after in _both(old.columns, new.columns):
        column = after or before
        assert column is not None
        origins = {each.origin for each in (before, after) if each}
        cells = old.rows.columns.get(short), new.rows.columns.get(short)
        found = []
        for a, b in kept:
            x, y = (each[row] if each else None for each, row in zip(cells, (a, b), strict=True))
            alike = x == y and before and after and before.unit == after.unit
            if not alike and (sides := _sides(x, before, y, after)):
                size = abs(x - y) if isinstance(x, float) and isinstance(y, float) else float("inf")
                found.append((size, a, b, sides))
        # Each typed cell is a change; a computed column is one, shown where it is largest.
        groups = [found] if found and _kind(origins) == "result" else [[each] for each in found]
        for group in groups:
            _, _, b, sides = max(group, key=lambda each: each[0])
            change = Change(
                kind=_kind(origins),
                name=f"{name}.{short}",
                label=column.label,
                row=row_name(new, b),
                rows=tuple(each[2] for each in group),
                old=sides[0],
                new=sides[1],
            )
            copied = origins <= {*_FROM_ELSEWHERE} or bool(column.source)
            yield Difference(change, tuple(each[1] for each in group), not copied)


def _statements(item: Step | Check) -> list[str]:
    """What a step or a check is, apart from any numbers."""
    stated = [item.applies]
    if isinstance(item, Check):
        return [*stated, item.require]
    for case in item.cases:
        units = ", ".join(f"{k} [{u}]" for k, u in case.units.items()) if case.empirical else ""
        stated += [case.when, case.expr, units and f"({units})"]
    if item.lookup:
        stated += [f"({k.by}: {k.between}, {k.below}, {k.above})" for k in item.lookup.keys]
    if item.solution:
        stated += [f"({item.solution.function})", *item.solution.equations]
    if item.use:
        stated += [f"({item.use.method})", *(f"({k} = {v})" for k, v in item.use.arguments.items())]
    return stated


def _formulas(old: Section, new: Section) -> Iterator[Change]:
    def items(section: Section) -> dict[str, Step | Check]:
        return {s.name: s for s in section.steps} | {check_name(c): c for c in section.checks}

    for name, a, b in _both(items(old), items(new)):
        if a is None or b is None or (old.each_row and new.each_row):
            continue
        before, after = _statements(a), _statements(b)
        if before != after:
            gone, come = (
                "; ".join(text for text in own if text and text not in other)
                or "; ".join(filter(None, own))
                for own, other in ((before, after), (after, before))
            )
            yield Change(
                kind="formula", name=name, label=b.label, old=Shown(expr=gone), new=Shown(expr=come)
            )


def _refusals(old: Section, new: Section) -> Iterator[Change]:
    """A declaration has a verdict only when its answer is "no"."""
    stated = [{each.name: each for each in section.declarations} for section in (old, new)]
    for name, a, b in _both(*stated):
        before, after = (
            Shown(verdict="fail") if each and each.answer == "no" else None for each in (a, b)
        )
        if before != after:
            label = next(each.label for each in (b, a) if each)
            yield Change(kind="verdict", name=name, label=label, old=before, new=after)


def _verdicts(old: Section, new: Section) -> Iterator[Change]:
    checks = [{check_name(check): check for check in section.checks} for section in (old, new)]
    for name, a, b in _both(*checks):
        before, after = (Shown(verdict=check.outcome) if check else None for check in (a, b))
        label = next(check.label for check in (b, a) if check)
        change = Change(kind="verdict", name=name, label=label, old=before, new=after)
        if before != after:
            yield change
        elif a and b and a.rows and b.rows and a.table == b.table:
            table = new.tables[b.table]
            was, now = a.row_outcomes(len(a.rows)), b.row_outcomes(len(b.rows))
            for x, y in paired_rows(old.tables[a.table], table):
                if x is not None and y is not None and was[x] != now[y]:
                    before, after = Shown(verdict=was[x]), Shown(verdict=now[y])
                    yield replace(change, row=row_name(table, y), rows=(y,), old=before, new=after)
