"""The rows of a table that are worked with numbers: the governing one, and those that fail."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace

import numpy as np

from keelbook.cases.supply import blanks
from keelbook.engine import formulas, lookups
from keelbook.engine.run import Run
from keelbook.record.model import MOST_FAILURES_WORKED, Check, Operand, Step, Worked
from keelbook.rules.model import Formula, LookupStep, UseStep


def work_governing_rows(run: Run) -> None:
    """A row step is first worked for whichever row comes first. Only now is the right one known."""
    worked = run.method.outline.worked
    steps = [
        entry
        for entry in run.method.entries
        if isinstance(entry, Formula | LookupStep) and entry.table and id(entry) in run.items
    ]
    # The tables that a chosen row reads come before it, and are worked for the rows that it reads.
    chosen: dict[str, int] = {}
    for table in reversed(dict.fromkeys(step.table for step in steps)):
        own = [step for step in steps if step.table == table and run.has(step.name)]
        judging = [i for i in run.items.values() if isinstance(i, Check) and i.table == table]
        checks = sorted((c for c in judging if c.row is not None), key=lambda c: c.severity)
        behind = [_behind(run, check.depends) for check in checks]
        # A step that no check needs is worked for the row that a later max or min takes from it.
        picks = _picks(run, own) if checks else []
        followed = table in run.followed and not checks
        rows_read = run.followed if followed else chosen
        marked = [rows_read[table]] if table in rows_read else _marked(run, table, worked)
        unjudged = marked + _extreme(run, own) + _fullest(run, own)
        for step in own:
            served = [c for c, names in zip(checks, behind, strict=True) if step.name in names]
            picked = [row for row, names in picks if step.name in names]
            rows = _judged(served) or picked[:2] or _judged(checks)[:1] or unjudged[:1]
            if step.name in worked and blanks(run.known[step.name])[rows].all():
                rows = _marked(run, step.name, worked)
            _work(run, step, rows, needed=bool(served) or followed)
            for read, row in _entries(run, step, marked[0]) if marked and not checks else ():
                if followed or read not in worked:
                    rows_read.setdefault(read, row)
        if checks:
            run.followed.pop(table, None)


def follow_marked_rows(run: Run) -> None:
    """A used method is run again, now that a later step has shown which of its rows to follow."""
    marks = run.method.outline.followed
    uses = {e.name: e for e in run.method.entries if isinstance(e, UseStep) and id(e) in run.items}
    for path in marks:
        if rows := _marked(run, path, marks):
            run.followed.setdefault(path, rows[0])
        if rows and "/" in path and (use := uses.get(path.partition("/")[0])):
            run.operations.perform(run, use)


def _entries(run: Run, entry: Formula | LookupStep, row: int) -> Iterator[tuple[str, int]]:
    """The table that a look-up reads for this row, and the first entry that it takes."""
    step = run.items[id(entry)]
    if isinstance(step, Step) and step.lookup:
        read = step.lookup.table
        yield from ((read, w.entries[0]) for w in step.worked if w.row == row and w.entries)


def _picks(run: Run, steps: Sequence[Formula | LookupStep]) -> list[tuple[int, set[str]]]:
    """Each row that is picked from one of these columns, with all that the column rests on."""
    found: dict[int, set[str]] = {}
    for operand in _extremes(run):
        for step in steps:
            if operand.row is not None and operand.name.endswith(f"({step.name})"):
                found.setdefault(operand.row, set()).update(_behind(run, [step.name]))
    return list(found.items())


def _behind(run: Run, wanted: Iterable[str]) -> set[str]:
    names = set(wanted)
    for entry in reversed(run.method.entries):
        if names.intersection(entry.gives):
            names.update(entry.needs)
    return names


def _judged(checks: Sequence[Check]) -> list[int]:
    """The worst check's row, then the worst of those that fail."""
    failing: list[tuple[float, int]] = []
    for columns in (check.rows.columns for check in checks if check.rows):
        margins = columns.get("margin") or [None] * len(columns["verdict"])
        failing += [
            (margin if isinstance(margin, float) else 0.0, row)
            for row, (verdict, margin) in enumerate(zip(columns["verdict"], margins, strict=True))
            if verdict == "fail"
        ]
    rows = [*(check.row or 0 for check in checks[:1]), *(row for _, row in sorted(failing))]
    return list(dict.fromkeys(rows))[:MOST_FAILURES_WORKED]


def _marked(run: Run, table: str, marks: Mapping[str, str]) -> list[int]:
    """The outline's row. A zero shows nothing of how a formula works, so it is passed over."""
    marked = marks.get(table, "")
    name = marked.lstrip("-") if "/" in table else f"{table.partition('.')[0]}.{marked.lstrip('-')}"
    cells = run.known[name] * (1 if marked[0] == "-" else -1) if run.has(name) else np.empty(0)
    if "." in table and len(cells):
        # The mark of one step chooses among the rows that take that step.
        cells = np.where(blanks(run.known[table]), np.nan, cells)
    rows = np.flatnonzero(~np.isnan(cells) & (cells != 0))
    return [int(rows[np.argmin(cells[rows])])] if len(rows) else []


def _extremes(run: Run) -> list[Operand]:
    """The cells that a formula picks as the greatest or the least, the last first."""
    return [
        operand
        for item in reversed(run.items.values())
        if isinstance(item, Step) and not item.table
        for operand in (o for each in item.worked for w in each.workings for o in w.operands)
        if operand.name.startswith(("max(", "min(", "at_")) and operand.value not in (0, 1)
    ]


def _extreme(run: Run, steps: Sequence[Formula | LookupStep]) -> list[int]:
    """The rows whose results a later formula picks."""
    return [
        operand.row
        for operand in _extremes(run)
        if operand.row is not None and any(step.name in operand.name for step in steps)
    ]


def _fullest(run: Run, steps: Sequence[Formula | LookupStep]) -> list[int]:
    """The first of the rows with the most results that are not blank, 0 or 1."""
    columns = [cells for step in steps if (cells := run.known[step.name]).dtype != object]
    telling = [~np.isnan(cells) & (cells != 0) & (np.abs(cells - 1) > 1e-9) for cells in columns]
    return [int(np.argmax(np.sum(telling, axis=0)))] if telling and len(telling[0]) else []


def _rows(
    run: Run, entry: Formula | LookupStep, step: Step, rows: Sequence[int]
) -> Iterator[Worked]:
    done = {each.row: each for each in step.worked}
    for row in rows:
        if row in done:
            yield done[row]
        elif isinstance(entry, Formula):
            yield from formulas.worked_row(run, entry, row)
        else:
            yield from lookups.worked_row(run, entry, row)


def _work(run: Run, entry: Formula | LookupStep, rows: Sequence[int], *, needed: bool) -> None:
    """Each case of a formula keeps a worked row. A zero is shown only if a check ``needed`` it."""
    step = run.items[id(entry)]
    assert isinstance(step, Step)
    first = [
        each
        for each in _rows(run, entry, step, rows)
        if each.workings and (needed or each.workings[-1].value != 0)
    ]
    if first:
        cases, last = {each.case for each in first}, first[0].workings[-1]
        run.items[id(entry)] = replace(
            step,
            worked=(*first, *(each for each in step.worked if each.case not in cases)),
            arithmetic=last.arithmetic or None if isinstance(entry, Formula) else None,
            printed=last.printed,
        )
