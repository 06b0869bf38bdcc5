"""A section's tables as blocks. The numbers of a column share their decimals."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass

from keelbook.document.blocks import Inline, Paragraph, TableBlock, TableRow, Where
from keelbook.document.names import Names
from keelbook.document.numbering import listed
from keelbook.document.tables.two_way import folded, layout
from keelbook.document.typeset import atoms
from keelbook.document.typeset.tree import Node
from keelbook.expressions import digits, numeric
from keelbook.expressions.nodes import OPPOSITE
from keelbook.record.model import Check, Column, Operand
from keelbook.record.rows import Cell

BLANK: Inline = ("–",)
_MOST_DIGITS = 8
_MOST_COLUMNS, _MOST_ACROSS = 13, 19


@dataclass(frozen=True)
class Printed:
    """A column ready to print."""

    header: Inline
    cells: Sequence[Inline]
    align: str = "r"
    total: Inline = ()
    name: str = ""


def _decimals(values: Sequence[float], column: Column | None) -> int | None:
    """The decimals that a column shares; None where it needs powers of ten."""
    sizes = [abs(value) for value in values if value]
    if not sizes:
        return 0
    top, low = (math.floor(math.log10(size)) for size in (max(sizes), min(sizes)))
    if not -5 < top < 9:
        return None
    typed = column is not None and column.origin in ("input", "given", "rule", "default")
    if column and column.decimals is not None and not typed:
        return column.decimals
    shown = column.digits if column else digits.DEFAULT_DIGITS
    usual = max(
        shown - 1 - top, min(1 - low, shown + 1 - top), min(-low, _MOST_DIGITS - 1 - top), 0
    )
    most = max(_MOST_DIGITS - 1 - top, 0) if typed else usual
    for decimals in range(most + 1):
        if all(abs(round(size, decimals) - size) <= digits.NOISE * size for size in sizes):
            return decimals
    return max(usual, 5 - top) if typed else usual


def _texts(values: Sequence[Cell], decimals: int | None) -> list[str]:
    return [
        ""
        if value is None or isinstance(value, str)
        else digits.significant(value, trim=False)
        if decimals is None
        else digits.result(value, decimals=decimals)
        for value in values
    ]


def _numbers(names: Names, texts: Iterable[str]) -> list[Inline]:
    return [(atoms.number(text, names.words.language),) if text else BLANK for text in texts]


def _floats(cells: Iterable[Cell]) -> list[float]:
    return [cell for cell in cells if cell is not None and not isinstance(cell, str)]


def cell_texts(
    names: Names, name: str, cells: Sequence[Cell], decimals: int | None = None
) -> list[Inline]:
    if any(isinstance(cell, str) for cell in cells):
        return [BLANK if cell is None else (names.word(name, str(cell)),) for cell in cells]
    column = names.described(name)
    if decimals is None:
        decimals = _decimals(_floats(cells), column if isinstance(column, Column) else None)
    return _numbers(names, _texts(cells, decimals))


def header(names: Names, symbol: Node | str, unit: str) -> Inline:
    return listed([(symbol,), (atoms.unit_alone(unit, names.words.language),) if unit else ()])


def _cells(names: Names, name: str) -> Sequence[Cell]:
    table, _, short = name.rpartition(".")
    return _kept(names, table, names.section.tables[table].rows.columns[short])


def _kept(names: Names, table: str, cells: Sequence[Cell]) -> Sequence[Cell]:
    rows = names.printed_rows(table)
    return cells if len(rows) == len(cells) else [cells[row] for row in rows]


def _is_cut(names: Names, table: str) -> bool:
    return len(names.printed_rows(table)) < len(names.section.tables[table].rows)


def _is_text(names: Names, name: str) -> bool:
    return any(isinstance(cell, str) for cell in _cells(names, name))


def column_header(names: Names, name: str) -> Inline:
    column = names.described(name)
    if _is_text(names, name):
        return (names.words.text(names.label(name)) or name.rpartition(".")[2],)
    return header(names, names.symbol(name), column.unit if column else "")


def _sum_as_used(names: Names, name: str) -> Operand | None:
    """The column's sum, with the most digits that any step gives it."""
    used = [
        operand
        for working in names.section.workings()
        for operand in working.operands
        if operand.name == f"sum({name})"
    ]
    return min(used, key=lambda operand: digits.last_place(operand.printed), default=None)


def printed_column(names: Names, name: str) -> Printed:
    cells, column = _cells(names, name), names.described(name)
    if _is_text(names, name) or not isinstance(column, Column):
        return Printed(column_header(names, name), cell_texts(names, name, cells), "l", name=name)
    decimals, total = _decimals(_floats(cells), column), _sum_as_used(names, name)
    footer: Inline = ()
    if total:
        # A reader who adds up the printed cells must arrive at the sum that the next step uses.
        for _ in range(0 if _is_cut(names, name.partition(".")[0]) else digits.ALL_DIGITS):
            added = math.fsum(float(text) for text in _texts(cells, decimals) if text)
            near = abs(added - float(total.printed)) <= digits.last_place(total.printed)
            if decimals is None or near:
                break
            decimals += 1
        footer = _numbers(names, _texts([total.value], decimals))[0]
    shown = _numbers(names, _texts(cells, decimals))
    return Printed(column_header(names, name), shown, total=footer, name=name)


def check_columns(
    names: Names, check: Check, sides: Sequence[Node], sign: str
) -> Iterator[Printed]:
    """Each row's two sides, with the digits that show its verdict; its margin; the verdict."""
    assert check.rows is not None
    columns = {key: _kept(names, check.table, cells) for key, cells in check.rows.columns.items()}
    if "left" in columns and check.margin:
        left, right, verdicts = columns["left"], columns["right"], columns["verdict"]
        first = _decimals(_floats([*left, *right]), None)
        for decimals in range(first or 0, 330):
            texts = _texts(left, decimals), _texts(right, decimals)
            if all(
                numeric.compare(float(a), sign if verdict == "pass" else OPPOSITE[sign], float(b))
                for a, b, verdict in zip(*texts, verdicts, strict=True)
                if a and b
            ):
                break
        for side, shown, working in zip(
            sides, texts, (check.facts[0].left, check.facts[0].right), strict=True
        ):
            yield Printed(
                header(names, side, working.unit), _numbers(names, shown), name=working.expr
            )
        margins = columns["margin"]
        places = 1 if check.margin.unit == "%" else _decimals(_floats(margins), None)
        title = header(names, names.words("margin"), check.margin.unit)
        yield Printed(title, _numbers(names, _texts(margins, places)))
    marks: list[Inline] = [
        BLANK if verdict == "none" else (names.pages.mark("pass" if verdict == "pass" else "fail"),)
        for verdict in columns["verdict"]
    ]
    yield Printed((names.words("verdict"),), marks, "l")


def table_blocks(
    names: Names,
    table: str,
    columns: Sequence[Printed],
    caption: Inline,
    *,
    failing: Iterable[int] = (),
    source: bool = False,
) -> list[TableBlock]:
    """The table, in several parts if it has too many columns for a page.

    With ``source``, this is where the columns come from, and not only where they are listed.
    """
    words, kept = names.words, names.printed_rows(table)
    if grids := list(_two_way_blocks(names, table, columns, caption, source)):
        return grids
    leading = [Printed((words("row_sign"),), [(str(row + 1),) for row in kept])]
    if short := names.name_column(table):
        leading.append(printed_column(names, f"{table}.{short}"))
    rest = [column for column in columns if column.name != leading[-1].name or not column.name]
    pieces = math.ceil(len(rest) / _MOST_COLUMNS) or 1
    step = math.ceil(len(rest) / pieces) or 1
    failed, blocks = set(failing), []
    for start in range(0, len(rest) or 1, step):
        part = [*leading, *rest[start : start + step]]
        own = [c.name for c in part if c.name.startswith(f"{table}.") and names.described(c.name)]
        number, anchor = _numbered(names, own, source)
        rows = [
            TableRow(
                tuple(column.cells[index] for column in part),
                "fail" if row in failed else "plain",
                names.changed([table, *own], row),
            )
            for index, row in enumerate(kept)
        ]
        if any(column.total for column in part):
            totals = [column.total for column in part]
            totals[len(leading) - 1] = (words("total"),)
            rows.append(TableRow(tuple(totals), "total"))
        blocks.append(
            folded(
                TableBlock(
                    header=tuple(column.header for column in part),
                    rows=tuple(rows),
                    align="".join(column.align for column in part),
                    number=number,
                    caption=_in_parts(names, caption, start // step + 1, pieces),
                    anchor=anchor,
                    legend=_legend(names, table, own, source),
                )
            )
        )
    return blocks


def _in_parts(names: Names, caption: Inline, part: int, parts: int) -> Inline:
    return (*caption, names.words("table_part", part=part, parts=parts)) if parts > 1 else caption


def _numbered(names: Names, columns: Sequence[str], source: bool) -> tuple[str, str]:
    suffixes = (" table", "")[: 1 + source]
    return names.pages.numbered("table", [names.key(c) + end for c in columns for end in suffixes])


def _two_way_blocks(
    names: Names, table: str, columns: Sequence[Printed], caption: Inline, source: bool
) -> Iterator[TableBlock]:
    """A table for each column that varies both ways; nothing if the columns do not suit that."""
    data = names.section.tables[table]
    plain = all(names.described(column.name) and not column.total for column in columns)
    grid = layout(data) if data.across and plain and not _is_cut(names, table) else None
    if grid is None:
        return
    across, printed = f"{table}.{data.across}", [column.name for column in columns]
    keys = [f"{table}.{short}" for short in grid.keys]
    leading = [printed_column(names, key) for key in keys if key in (*printed, *keys[:2])]
    heads = printed_column(names, across)
    firsts = [next(row for row in line if row is not None) for line in grid.lines]
    step = math.ceil(len(grid.heads) / math.ceil(len(grid.heads) / _MOST_ACROSS))
    for column in (column for column in columns if column.name not in (*keys, across)):
        own = [*(key.name for key in leading), across, column.name]
        stated = (*caption, ": ", *column.header, names.words("against"), *heads.header)
        for start in range(0, len(grid.heads), step):
            rows = [
                (
                    *(key.cells[first] for key in leading),
                    *(BLANK if r is None else column.cells[r] for r in line[start : start + step]),
                )
                for first, line in zip(firsts, grid.lines, strict=True)
            ]
            tops = [heads.cells[row] for row in grid.heads[start : start + step]]
            number, anchor = _numbered(names, own, source)
            yield TableBlock(
                header=(*(key.header for key in leading), *tops),
                rows=tuple(map(TableRow, rows)),
                align="".join(key.align for key in leading) + column.align * len(tops),
                number=number,
                caption=stated,
                anchor=anchor,
                legend=_legend(names, table, own, source),
            )


def _legend(
    names: Names, table: str, columns: Sequence[str], source: bool
) -> tuple[Paragraph | Where, ...]:
    entries, notes = [], []
    for name in columns:
        label = names.words.running(names.label(name))
        meaning = listed([(label,) if label else (), () if source else names.origin(name)])
        if meaning and not _is_text(names, name):
            entries.append((names.symbol(name), meaning))
        if source and (column := names.described(name)) and column.note:
            subject = column_header(names, name) if _is_text(names, name) else (names.symbol(name),)
            notes.append((*subject, ": ", *names.words.prose(column.note)))
    notes = [names.words.prose(names.section.tables[table].note), *notes] if source else []
    small = [Paragraph(note, "note") for note in notes if note]
    if _is_cut(names, table):
        counts = len(names.printed_rows(table)), len(names.section.tables[table].rows)
        small.insert(0, Paragraph((names.words("cut", kept=counts[0], all=counts[1]),), "note"))
    return (*([Where(tuple(entries))] if entries else []), *small)


def whole_table(
    names: Names, table: str, columns: Iterable[str], about: Inline = ()
) -> list[TableBlock]:
    """Columns that no step computes: an input, or a table of the rule's own."""
    data = names.section.tables[table]
    caption = (names.words.text(data.label) or table, *((" (", *about, ")") if about else ()))
    printed = [printed_column(names, f"{table}.{short}") for short in columns]
    return table_blocks(names, table, printed, caption, source=True)
