"""The rows of a long table as a grid, with the values of one column running across."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

from keelbook.record.model import Table
from keelbook.record.rows import Cell

_FEWEST_POINTS, _MOST_ODD = 40, 3


@dataclass(frozen=True)
class Layout:
    across: str
    heads: Sequence[int]
    """A row for each value of the column that runs across."""
    lines: Sequence[Sequence[int | None]]
    """For each line, the row under each head."""
    others: Sequence[Sequence[int]]
    """For each line, its rows under no head: a station's keel and deck edge, say."""
    firsts: Sequence[int]
    keys: Sequence[str]
    """The columns that are the same along each line."""


def layout(table: Table) -> Layout | None:
    """None if the rows do not make a grid that is at least half full.

    A long input of three numeric columns, such as offsets, is tried without being asked.
    """
    cells = table.rows.columns
    points = len(cells) == 3 and table.origin == "input" and len(table.rows) >= _FEWEST_POINTS
    if table.across or not points or any(map(table.rows.has_text, cells)):
        return _layout(table, table.across) if table.across in cells else None
    return _layout(table, list(cells)[1])


def _layout(table: Table, short_across: str) -> Layout | None:
    across = table.rows.columns[short_across]
    first_rows = {cell: row for row, cell in reversed(list(enumerate(across)))}
    ordered = sorted(first_rows, key=lambda c: c if isinstance(c, float) else first_rows[c])
    counts = Counter(across)
    for lines in (_by_runs(across), _by_occurrence(across), _by_first_column(table, across)):
        keys = [
            short
            for short, cells in table.rows.columns.items()
            if short != short_across
            and all(len({cells[r] for r in l.values()}) == 1 for l in lines)
        ]
        named = {tuple(table.rows.columns[k][min(l.values())] for k in keys) for l in lines}
        if not (keys and 0 < len(named) == len(lines) < len(across)) or None in counts:
            continue
        for heads in (ordered, [cell for cell in ordered if 3 * counts[cell] >= len(lines)]):
            placed = sum(counts[cell] for cell in heads)
            few_left = len(across) - placed <= min(_MOST_ODD * len(lines), placed)
            if 2 * placed >= len(lines) * len(heads) and few_left:
                return Layout(
                    short_across,
                    [first_rows[cell] for cell in heads],
                    [[line.get(cell) for cell in heads] for line in lines],
                    [[row for cell, row in line.items() if cell not in heads] for line in lines],
                    [min(line.values()) for line in lines],
                    keys,
                )
    return None


def _by_first_column(table: Table, across: Sequence[Cell]) -> list[dict[Cell, int]]:
    """Nothing, if a line would have two rows under one head."""
    lines: dict[Cell, dict[Cell, int]] = {}
    for row, key in enumerate(next(iter(table.rows.columns.values()))):
        lines.setdefault(key, {})[across[row]] = row
    return list(lines.values()) if sum(map(len, lines.values())) == len(across) else []


def _by_runs(across: Sequence[Cell]) -> list[dict[Cell, int]]:
    lines: list[dict[Cell, int]] = []
    for row, cell in enumerate(across):
        if not lines or cell in lines[-1]:
            lines.append({})
        lines[-1][cell] = row
    return lines


def _by_occurrence(across: Sequence[Cell]) -> list[dict[Cell, int]]:
    lines: dict[int, dict[Cell, int]] = {}
    seen: Counter[Cell] = Counter()
    for row, cell in enumerate(across):
        lines.setdefault(seen[cell], {})[cell] = row
        seen[cell] += 1
    return list(lines.values())
