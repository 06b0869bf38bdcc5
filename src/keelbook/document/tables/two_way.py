"""A long table made shorter: as a two-way table, or in blocks side by side."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace

from keelbook.document.blocks import TableBlock, TableRow
from keelbook.record.model import Table
from keelbook.record.rows import Cell

_MOST_COLUMNS, _FEWEST_ROWS = 12, 8


@dataclass(frozen=True)
class Layout:
    heads: Sequence[int]
    """A row for each value of the column that runs across."""
    lines: Sequence[Sequence[int | None]]
    """For each line, the row under each head."""
    keys: Sequence[str]
    """The columns that are the same along each line."""


def layout(table: Table) -> Layout | None:
    """None if the rows do not make a grid that is at least half full."""
    across = table.rows.columns.get(table.across, ())
    heads = {cell: row for row, cell in reversed(list(enumerate(across)))}
    ordered = sorted(heads, key=lambda c: c if isinstance(c, float) else heads[c])
    for lines in (_by_runs(across), _by_occurrence(across)):
        keys = [
            short
            for short, cells in table.rows.columns.items()
            if short != table.across
            and all(len({cells[r] for r in l.values()}) == 1 for l in lines)
        ]
        named = {tuple(table.rows.columns[k][min(l.values())] for k in keys) for l in lines}
        full = 2 * len(across) >= len(lines) * len(heads)
        if keys and full and len(named) == len(lines) < len(across) and None not in heads:
            return Layout(
                [heads[cell] for cell in ordered],
                [[line.get(cell) for cell in ordered] for line in lines],
                keys,
            )
    return None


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


def folded(table: TableBlock) -> TableBlock:
    """A long and narrow table of plain numbers, in blocks that stand side by side."""
    plain = set(table.align) == {"r"} and all(row.role == "plain" for row in table.rows)
    count = min(_MOST_COLUMNS // len(table.align), len(table.rows) // _FEWEST_ROWS, 3)
    if not plain or count < 2:
        return table
    height = math.ceil(len(table.rows) / count)
    blank = TableRow(((),) * len(table.align))
    rows = [*table.rows, *[blank] * count]
    lines = [rows[start : count * height : height] for start in range(height)]
    return replace(
        table,
        header=table.header * count,
        rows=tuple(
            TableRow(sum((row.cells for row in line), ()), changed=any(r.changed for r in line))
            for line in lines
        ),
        align=table.align + f"s{table.align[1:]}" * (count - 1),
    )
