"""A wide table of few rows is cut into bands of columns, so as to need no sheet of its own."""

from __future__ import annotations

import itertools
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

from keelbook.document.blocks import Block, Document, StepBlock, TableBlock, TableRow
from keelbook.document.look import own_look
from keelbook.document.tables.widths import fit

_FEW, _MANY = 20, 45
"""Rows. Between these, a sheet is turned only to spare the reader a third band."""
_MOST_NAMING = 3


def upright(document: Document) -> Document:
    """The user's own look is not asked, so that one Record always has one transcript."""
    usual = replace(document, look=own_look(document.style))
    parts = {name: tuple(_banded(part, usual)) for name, part in document.parts.items()}
    return replace(document, parts=parts)


def _banded(
    blocks: Iterable[Block], document: Document, *, within: bool = False
) -> Iterator[Block]:
    """No sheet turns ``within`` a step."""
    for block in blocks:
        if isinstance(block, StepBlock):
            yield replace(block, parts=tuple(_banded(block.parts, document, within=True)))
        elif not (isinstance(block, TableBlock) and fit(block, document).landscape):
            yield block
        elif within or not _worth_turning(block, document):
            yield from _bands(block, document)
        else:
            yield block


def _worth_turning(table: TableBlock, document: Document) -> bool:
    """A turned sheet cuts short the page before it, and nothing can follow the table on it."""
    if (
        len(table.rows) < _FEW
        or fit(table, document).points < document.look.table_least_size - 0.05
    ):
        return False
    return len(table.rows) >= _MANY or len(_bands(table, document)) > 2


def _bands(table: TableBlock, document: Document) -> list[TableBlock]:
    """The fewest that fit, with equal numbers of columns; or the table, if none do."""
    for columns in _divisions(table):
        last = len(columns) - 1
        bands = [_band(table, own, index == 0, index == last) for index, own in enumerate(columns)]
        if not any(fit(band, document).landscape for band in bands):
            return [_unfolded(bands)] if any(row.ruled for row in table.rows) else bands
    return [table]


def _unfolded(bands: Sequence[TableBlock]) -> TableBlock:
    """The blocks of a table that was folded in runs, one under another and run by run."""
    lines, rows = bands[0].rows, list[TableRow]()
    starts = [index for index, line in enumerate(lines) if not line.tied]
    for start, end in itertools.pairwise([*starts, len(lines)]):
        for band in bands[:1] if lines[start].role == "group" else bands:
            rows += (replace(row, tied=False, ruled=False) for row in band.rows[start:end])
    return replace(bands[0], rows=tuple(rows), legend=bands[-1].legend)


def _divisions(table: TableBlock) -> Iterator[list[Sequence[int]]]:
    total = len(table.align)
    if starts := [index for index, align in enumerate(table.align) if align in "st"]:
        yield [range(*ends) for ends in itertools.pairwise([0, *starts, total])]
        return
    naming = _naming(table)
    rest = total - naming
    for count in range(2, rest + 1):
        edges = [naming - (-rest * index // count) for index in range(count + 1)]
        yield [[*range(naming), *range(*ends)] for ends in itertools.pairwise(edges)]


def _naming(table: TableBlock) -> int:
    """How many of the first columns tell the rows apart. Each band repeats them."""
    rows = [row.cells for row in table.rows if row.role != "group"]
    least = 2 if table.align.startswith("rl") else 1
    for count in range(least, _MOST_NAMING + 1):
        if len({cells[:count] for cells in rows}) == len(rows):
            return count
    return least


def _band(table: TableBlock, columns: Sequence[int], first: bool, last: bool) -> TableBlock:
    rows = (
        row if row.role == "group" else replace(row, cells=tuple(row.cells[i] for i in columns))
        for row in table.rows
    )
    return replace(
        table,
        header=tuple(table.header[index] for index in columns if table.header),
        rows=tuple(rows),
        align="".join(table.align[index] for index in columns).replace("s", "r").replace("t", "l"),
        anchor=table.anchor if first else "",
        legend=table.legend if last else (),
        continues=not first,
    )
