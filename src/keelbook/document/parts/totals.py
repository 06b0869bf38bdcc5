"""A table's rows gathered into lots, with their lines of totals."""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping, Sequence

from keelbook.document.blocks import Inline, TableRow
from keelbook.document.names import Names
from keelbook.document.parts.columns import (
    BLANK,
    Printed,
    cell_texts,
    number_cells,
    number_texts,
    numbers_among,
)
from keelbook.record.model import Table
from keelbook.record.outline import Part


def _amount(data: Table, short: str, rows: Sequence[int], weight: str) -> float | None:
    """The sum of a column or, with a ``weight``, its mean if every row that weighs has a value."""
    own = data.rows.columns[short]
    if not weight:
        amounts = numbers_among(own[row] for row in rows)
        return math.fsum(amounts) if amounts else None
    weights = data.rows.columns[weight]
    pairs = [numbers_among((weights[row], own[row])) for row in rows if weights[row]]
    if any(len(pair) < 2 for pair in pairs) or not (whole := math.fsum(w for w, _ in pairs)):
        return None
    # Port and starboard may cancel but for the last bits.
    moments = [w * value for w, value in pairs]
    moment = math.fsum(moments)
    return 0.0 if abs(moment) < 1e-9 * max(map(abs, moments)) else moment / whole


def with_totals(
    names: Names, table: str, columns: Sequence[Printed], lines: Mapping[int, TableRow], part: Part
) -> Iterator[TableRow]:
    """The rows, gathered by the part's ``group``, with the sums that are asked for or used."""
    data = names.section.tables[table]
    summed = {f"{table}.{short}": short for short in (*part.totals, *part.means)}
    filler = BLANK if names.pages.style == "gost" else ()

    def total(title: Inline, rows: Sequence[int]) -> Iterator[TableRow]:
        whole = len(rows) == len(data.rows)
        cells = [c.total if whole else () for c in columns]
        for index, column in enumerate(columns):
            if (short := summed.get(column.name)) and not cells[index]:
                amount = _amount(data, short, rows, part.means.get(short, ""))
                cells[index] = number_cells(names, number_texts([amount], column.decimals))[0]
        if any(cells):
            spare = [i for i, c in enumerate(columns) if not cells[i]]
            place = next((i for i in spare if columns[i].align == "l"), [*spare, 0][0])
            cells[place] = (*title, " ", *cells[place]) if cells[place] else title
            yield TableRow(tuple(cell or filler for cell in cells), "total")

    def was_printed(lot: object, rows: Sequence[int]) -> bool:
        """Whether these very rows stand in an earlier table, and none fails or has changed."""
        stated = {*part.totals, *part.means, names.name_column(table)}
        cells = (data.rows.columns[s] for s in sorted(data.rows.columns) if s in stated)
        content = (tuple(column[row] for row in rows) for column in cells)
        plain = all(row in lines and lines[row] == TableRow(lines[row].cells) for row in rows)
        return not names.pages.first_time("lot", lot, *content) and plain

    kinds = data.rows.columns.get(part.group) or [None] * len(data.rows)
    lots = dict.fromkeys(kinds[row] for row in lines)
    for lot in lots:
        rows = [row for row in range(len(data.rows)) if kinds[row] == lot]
        titled = len(lots) > 1 and lot is not None and (len(rows) > 1 or lot != next(iter(lots)))
        brief = lot in part.once and was_printed(lot, rows)
        if titled:
            (title,) = cell_texts(names, f"{table}.{part.group}", [lot])
            first = title[0]
            title = (first[:1].upper() + first[1:],) if isinstance(first, str) else title
            if brief:
                yield from total(title, rows)
                continue
            yield TableRow((title,), "group")
        yield from (lines[row] for row in rows if row in lines)
        if titled and len(rows) > 1:
            yield from total((names.words("subtotal"),), rows)
    yield from total((names.words("total"),), range(len(data.rows)))
