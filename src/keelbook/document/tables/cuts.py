"""The rows that are kept of a table too long to print."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

from keelbook.record.model import Check, Section


def telling_rows(section: Section, table: str, most: int) -> list[int]:
    """Each row that a step or a check names, and at most ``most`` of those that fail."""
    named = {0, len(section.tables[table].rows) - 1, *_named(section, table)}
    failing = dict.fromkeys(failing_rows(c for c in section.checks if c.table == table))
    for step in section.steps:
        if step.use and step.table == table:
            failing |= {part.row or 0: None for part in step.use.sections if part.verdict == "fail"}
    return sorted(named.union(list(failing)[:most]))


def failing_rows(checks: Iterable[Check]) -> list[int]:
    verdicts = (check.rows.columns["verdict"] for check in checks if check.rows)
    return [row for each in verdicts for row, verdict in enumerate(each) if verdict == "fail"]


def chosen_row(section: Section, table: str) -> int | None:
    """The row that the method's outline asks to have worked, or else one that a formula picks."""
    marked, data = section.outline.worked.get(table, ""), section.tables.get(table)
    cells = data.rows.columns.get(marked.lstrip("-"), ()) if data else ()
    sign = 1 if marked.startswith("-") else -1
    ranked = [
        (sign * cell, row) for row, cell in enumerate(cells) if isinstance(cell, float) and cell
    ]
    return (
        min(ranked)[1] if ranked else next(_picked(section, table, ("max(", "min(", "at_")), None)
    )


def _picked(section: Section, table: str, functions: tuple[str, ...] = ("",)) -> Iterator[int]:
    for operand in (each for working in section.workings() for each in working.operands):
        ours = f"({table}." in operand.name and operand.name.startswith(functions)
        if ours and operand.row is not None:
            yield operand.row


def _named(section: Section, table: str) -> Iterator[int]:
    yield from [row] if (row := section.tables[table].followed) is not None else []
    for step in section.steps:
        for worked in step.worked:
            if step.table == table and worked.row is not None:
                yield worked.row
            if step.lookup and step.lookup.table == table:
                yield from worked.entries
        if step.use and step.table == table:
            checks = ((part.governing(), part.row or 0) for part in step.use.sections)
            yield from (row for _, row in sorted((c.severity, r) for c, r in checks if c)[:1])
    yield from (c.row for c in section.checks if c.table == table and c.row is not None)
    yield from _picked(section, table)
