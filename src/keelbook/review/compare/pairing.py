"""Which section or row of the newer record is which of the older."""

from __future__ import annotations

import difflib
import itertools
from collections.abc import Callable, Hashable, Iterator, Sequence
from typing import TypeVar

from keelbook.record.model import Table
from keelbook.review.compare.origins import Place

T = TypeVar("T")
Pairs = list[tuple[int | None, int | None]]


def _by_keys(old: Sequence[T], new: Sequence[T], *keys: Callable[[T], Hashable]) -> Pairs:
    """Each key pairs what the keys before it left over. A false key pairs nothing."""
    partner: dict[int, int] = {}
    for key in keys:
        free: dict[Hashable, list[int]] = {}
        taken = set(partner.values())
        for index in reversed(range(len(old))):
            if index not in taken:
                free.setdefault(key(old[index]), []).append(index)
        for index, item in enumerate(new):
            if index not in partner and key(item) and free.get(key(item)):
                partner[index] = free[key(item)].pop()
    gone = sorted({*range(len(old))} - {*partner.values()})
    return [*((partner.get(i), i) for i in range(len(new))), *((i, None) for i in gone)]


def row_name(table: Table, row: int) -> str:
    short = table.name_column
    name = short and table.rows.columns[short][row]
    shared = short and name and table.rows.columns[short].count(name) > 1
    return f"{name} ({row + 1})" if shared else str(name or row + 1)


def paired_rows(old: Table, new: Table) -> Pairs:
    """By their names where each has its own; else so that an inserted row moves no other."""
    short = new.name_column
    if short and short in old.columns:
        names = old.rows.columns[short], new.rows.columns[short]
        if all(len(set(each)) == len(each) and None not in each for each in names):
            return _by_keys(*names, lambda name: name)
    if len(old.rows) == len(new.rows):
        return [(row, row) for row in range(len(new.rows))]
    shared = [s for s, c in new.columns.items() if s in old.columns and c.origin != "computed"]
    shared = shared or [short for short in new.columns if short in old.columns][:1]
    rows = [list(zip(*(t.rows.columns[s] for s in shared), strict=True)) for t in (old, new)]
    return [
        pair
        for _, a, b, c, d in difflib.SequenceMatcher(None, rows[0], rows[1]).get_opcodes()
        for pair in itertools.zip_longest(range(a, b), range(c, d))
    ]


def paired_sections(
    old: Sequence[Place], new: Sequence[Place]
) -> Iterator[tuple[Place | None, Place | None]]:
    """Outer sections before those within them."""
    pairs = _by_keys(
        old,
        new,
        lambda p: p.section.id and (p.section.id, p.section.method),
        lambda p: (p.section.method, p.section.title),
        lambda p: (p.section.method,),
    )
    for a, b in pairs:
        yield from _with_parts(None if a is None else old[a], None if b is None else new[b])


def _with_parts(
    old: Place | None, new: Place | None
) -> Iterator[tuple[Place | None, Place | None]]:
    yield old, new
    if old is None or new is None:
        return
    for name in dict.fromkeys([*new.parts, *old.parts]):
        sides = [{part.section.row: part for part in p.parts.get(name, ())} for p in (old, new)]
        step = next((part.step for side in sides for part in side.values()), None)
        table = step.table if step else ""
        if not (table in old.section.tables and table in new.section.tables):
            pairs = itertools.zip_longest(sides[0].values(), sides[1].values())
            yield from (each for a, b in pairs for each in _with_parts(a, b))
            continue
        for a_row, b_row in paired_rows(old.section.tables[table], new.section.tables[table]):
            if sides[0].get(a_row) or sides[1].get(b_row):
                yield from _with_parts(sides[0].get(a_row), sides[1].get(b_row))
