"""A long and narrow table, in blocks side by side."""

from __future__ import annotations

import itertools
import math
from collections.abc import Iterator, Sequence
from dataclasses import replace

from keelbook.document.blocks import Inline, TableBlock, TableRow

_MOST_COLUMNS, _FEWEST_ROWS = 14, 16

_FEWEST_CODES, _LONGEST_CODE = 80, 12

_LONGEST_RUN = 24
"""Lines. A run stays on one page, so a longer one could leave half a page empty."""

_STARTING = str.maketrans("rl", "st")


def _has_codes(table: TableBlock) -> bool:
    """Whether it fills pages, and its rows have names as short as a number."""
    names = (row.cells[0] for row in table.rows)
    short = all(len(n) == 1 and isinstance(n[0], str) and len(n[0]) <= _LONGEST_CODE for n in names)
    return table.align.startswith("l") and len(table.rows) >= _FEWEST_CODES and short


def folded(table: TableBlock, filler: Inline = ()) -> TableBlock:
    """A long and narrow table of plain numbers, in blocks that stand side by side.

    Under each heading of a group the blocks start afresh, and so they do after each run of lines.
    No page ends within a run, so each page reads in order.
    """
    first, coded, roles = table.align[:1], _has_codes(table), {row.role for row in table.rows}
    plain = set(table.align[coded:]) == {"r"} and roles <= {"plain", "group"}
    count = min(_MOST_COLUMNS // len(table.align), 3)
    if not plain or count < 2 or len(table.rows) < _FEWEST_ROWS:
        return table
    blank, lines = TableRow((filler,) * len(table.align)), list[TableRow]()
    for role, lot in itertools.groupby(table.rows, lambda row: row.role):
        rows = list(lot)
        lines += rows if role == "group" else _in_runs(rows, count, blank)
    return replace(
        table,
        header=table.header * count,
        rows=tuple(lines),
        align=table.align + (first.translate(_STARTING) + table.align[1:]) * (count - 1),
    )


def _in_runs(rows: Sequence[TableRow], count: int, blank: TableRow) -> Iterator[TableRow]:
    """The fewest runs, of nearly equal length. Only the last may have blanks."""
    lines, padded = math.ceil(len(rows) / count), [*rows, *[blank] * count]
    runs = math.ceil(lines / _LONGEST_RUN)
    for top, end in itertools.pairwise(math.ceil(lines * run / runs) for run in range(runs + 1)):
        for index in range(end - top):
            line = padded[count * top + index : count * end : end - top]
            yield TableRow(
                sum((row.cells for row in line), ()),
                changed=any(row.changed for row in line),
                tied=index > 0,
                ruled=top > 0 and index == 0,
            )
