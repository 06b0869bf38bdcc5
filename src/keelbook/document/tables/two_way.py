"""A long table made shorter: as a two-way table, or in blocks side by side."""

from __future__ import annotations

import itertools
import math
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace

from keelbook.document.blocks import Inline, TableBlock, TableRow
from keelbook.record.model import Table
from keelbook.record.rows import Cell

_MOST_COLUMNS, _FEWEST_ROWS = 14, 16
_FEWEST_CODES, _LONGEST_CODE = 80, 12
_STARTING = str.maketrans("rl", "st")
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


def _has_codes(table: TableBlock) -> bool:
    """Whether it fills pages, and its rows have names as short as a number."""
    names = (row.cells[0] for row in table.rows)
    short = all(len(n) == 1 and isinstance(n[0], str) and len(n[0]) <= _LONGEST_CODE for n in names)
    return table.align.startswith("l") and len(table.rows) >= _FEWEST_CODES and short


def folded(table: TableBlock, filler: Inline = ()) -> TableBlock:
    """A long and narrow table of plain numbers, in blocks that stand side by side.

    Under each heading of a group the blocks start afresh.
    """
    first, coded, roles = table.align[:1], _has_codes(table), {row.role for row in table.rows}
    plain = set(table.align[coded:]) == {"r"} and roles <= {"plain", "group"}
    count = min(_MOST_COLUMNS // len(table.align), 3)
    if not plain or count < 2 or len(table.rows) < _FEWEST_ROWS:
        return table
    blank, lines = TableRow((filler,) * len(table.align)), list[TableRow]()
    for role, lot in itertools.groupby(table.rows, lambda row: row.role):
        rows = list(lot)
        lines += rows if role == "group" else _side_by_side(rows, count, blank)
    return replace(
        table,
        header=table.header * count,
        rows=tuple(lines),
        align=table.align + (first.translate(_STARTING) + table.align[1:]) * (count - 1),
    )


def _side_by_side(rows: Sequence[TableRow], count: int, blank: TableRow) -> list[TableRow]:
    height, padded = math.ceil(len(rows) / count), [*rows, *[blank] * count]
    return [
        TableRow(sum((row.cells for row in line), ()), changed=any(row.changed for row in line))
        for line in (padded[start : count * height : height] for start in range(height))
    ]
