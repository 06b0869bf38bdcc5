"""A section's tables as blocks, with their legends."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import pairwise

from keelbook.base.language import Text
from keelbook.document.blocks import Inline, Paragraph, Ref, TableBlock, TableRow, Where
from keelbook.document.names import Names
from keelbook.document.numbering import listed
from keelbook.document.origins import explain, first_found, is_near, origin_of
from keelbook.document.parts.columns import (
    BLANK,
    Printed,
    column_header,
    holds_text,
    is_cut,
    printed_column,
)
from keelbook.document.parts.totals import with_totals
from keelbook.document.tables.folding import folded
from keelbook.document.tables.two_way import layout
from keelbook.document.typeset import atoms
from keelbook.record.outline import Part

_FEWEST_ALIKE, _MOST_JOINED = 6, 16
_FRAME = re.compile(r"-?\d+")
_UNGROUPED = Part(kind="table")


def table_blocks(
    names: Names,
    table: str,
    columns: Sequence[Printed],
    caption: Inline,
    *,
    failing: Iterable[int] = (),
    idle: Sequence[int] = (),
    source: bool = False,
    part: Part = _UNGROUPED,
) -> list[TableBlock]:
    """The table or, if it runs two ways, one for each of its quantities.

    With ``source``, this is where the columns come from, and not only where they are listed.
    """
    kept, group = names.printed_rows(table), part.group
    if grids := list(_two_way_blocks(names, table, columns, caption, source)):
        return grids
    leading = _leading(names, table, source)
    if group and group == names.name_column(table):
        # Each group's heading names its rows.
        leading = []
    taken = {column.name for column in leading} | {f"{table}.{group}"}
    rest = [column for column in columns if not column.name or column.name not in taken]
    # The last column is the table's result, and stays even if it is the same throughout.
    spare = [c for c in rest if c is not rest[-1] or set(c.cells) == {BLANK}]
    alike = [] if names.pages.full else [c for c in spare if _is_constant(names, c)]
    if source or len(rest) <= max(len(alike), _FEWEST_ALIKE):
        alike = [column for column in alike if set(column.cells) == {BLANK} and len(rest) > 1]
    rest = [column for column in rest if column not in alike]
    shown, failed = [*leading, *rest], set(failing)
    own = [c.name for c in shown if c.name.startswith(f"{table}.") and names.described(c.name)]
    number, anchor = _numbered(names, [*own, *(column.name for column in alike)], source)
    lines = {
        row: TableRow(
            tuple(column.cells[index] for column in shown),
            "fail" if row in failed else "plain",
            names.changed([table, *own], row),
        )
        for index, row in enumerate(kept)
        if row not in idle
    }
    block = TableBlock(
        header=tuple(column.header for column in shown),
        rows=tuple(with_totals(names, table, shown, lines, part)),
        align="".join(column.align for column in shown),
        number=number,
        caption=caption,
        anchor=anchor,
        legend=(*_legend(names, table, own, source, anchor), *_constants(names, alike)),
        holds="data" if source or names.section.tables[table].origin == "rule" else "values",
    )
    block = folded(block, BLANK if names.pages.style == "gost" else ())
    named_by_group = group and group == names.name_column(table)
    return _parted(names, block) if named_by_group and len(block.rows) > _MOST_JOINED else [block]


def _parted(names: Names, block: TableBlock) -> list[TableBlock]:
    """A table for each group, so that no further sheet has rows without their name."""
    starts = [index for index, row in enumerate(block.rows) if row.role == "group"]
    if starts[:1] != [0] or any(row.role == "total" for row in block.rows):
        return [block]
    tables = []
    for start, end in pairwise([*starts, len(block.rows)]):
        caption = (*block.caption, ": ", *block.rows[start].cells[0])
        own = replace(block, rows=block.rows[start + 1 : end], caption=caption)
        if start:
            number, anchor = names.pages.numbered("table")
            own = replace(own, number=number, anchor=anchor, legend=())
        tables.append(own)
    return tables


def _leading(names: Names, table: str, source: bool) -> list[Printed]:
    """The rows' names, and their numbers where the text may need them. GOST has no such column."""
    short, kept = names.name_column(table), names.printed_rows(table)
    named = [printed_column(names, f"{table}.{short}")] if short else []
    if not source and (names.has_unique_names(table) or names.on_sheet):
        return named
    numbers = [names.row_number(table, row) for row in kept]
    if names.pages.style != "gost":
        return [Printed((names.words("row_sign"),), [(str(n),) for n in numbers]), *named]
    if not named:
        return []
    cells = named[0].cells
    if all(_FRAME.fullmatch(str(cell[0])) for cell in cells):
        # Names that are numbers, as those of frames are, need no others.
        return [replace(named[0], cells=[(str(cell[0]).replace("-", "−"),) for cell in cells])]
    gap = ")\u00a0" if any(str(cell[0])[:1].isdigit() for cell in cells) else "\u00a0"
    numbered = [(f"{n}{gap}", *cell) for n, cell in zip(numbers, cells, strict=True)]
    return [replace(named[0], cells=numbered)]


def _is_constant(names: Names, column: Printed) -> bool:
    if not names.described(column.name) or "." not in column.name or column.total:
        return False
    cells = names.section.tables[column.name.partition(".")[0]].rows.columns
    found = set(cells[column.name.partition(".")[2]])
    return found == {None} or (len(found) == 1 and len(column.cells) >= _FEWEST_ALIKE)


def _constants(names: Names, columns: Sequence[Printed]) -> list[Paragraph]:
    """A column with one value throughout is said once, and a blank one not at all."""
    stated: list[Inline] = []
    for column in (column for column in columns if column.cells and column.cells[0] != BLANK):
        term = names.term(column.name)
        table, _, short = column.name.partition(".")
        if isinstance(cell := names.section.tables[table].rows.columns[short][0], str):
            stated.append((names.statement(column.name, cell),))
        else:
            unit = atoms.unit_alone(term.unit, names.words.language)
            after: Inline = ("°",) if term.unit == "deg" else ("\u00a0", unit) if term.unit else ()
            amount = (*column.cells[0], *after)
            stated.append((f"{term.meaning} ", names.symbol(column.name), " = ", *amount))
    said = (names.words("in_every_row"), *listed(stated, "; "))
    abbreviated = isinstance(said[-1], str) and said[-1].endswith(".")
    return [Paragraph(said if abbreviated else (*said, "."), "note")] if stated else []


def _numbered(names: Names, columns: Sequence[str], source: bool) -> tuple[str, str]:
    suffixes = (" table", "")[: 1 + source]
    keys = [names.key(column) + end for column in columns for end in suffixes]
    names.pages.omitted.difference_update(keys)
    return names.pages.numbered("table", keys)


def _two_way_blocks(
    names: Names, table: str, columns: Sequence[Printed], caption: Inline, source: bool
) -> Iterator[TableBlock]:
    """A table for each column that varies both ways; nothing if the columns do not suit that."""
    data = names.section.tables[table]
    plain = all(names.described(column.name) and not column.total for column in columns)
    grid = layout(data) if plain and not is_cut(names, table) else None
    if grid is None:
        return
    across, printed = f"{table}.{grid.across}", [column.name for column in columns]
    keys = [f"{table}.{short}" for short in grid.keys]
    leading = [printed_column(names, key) for key in keys if key in (*printed, *keys[:2])]
    heads = printed_column(names, across)
    for column in (column for column in columns if column.name not in (*keys, across)):
        own = [*(key.name for key in leading), across, column.name]
        tops = [*(key.header for key in leading), *(heads.cells[row] for row in grid.heads)]
        align = "".join(key.align for key in leading) + column.align * len(grid.heads)
        rows = [
            [*(key.cells[first] for key in leading)]
            + [BLANK if row is None else column.cells[row] for row in line]
            for first, line in zip(grid.firsts, grid.lines, strict=True)
        ]
        if any(grid.others):
            tops.append((names.words("other_points"), heads.header[0], ": ", column.header[0]))
            align += "l"
            for cells, odd in zip(rows, grid.others, strict=True):
                pairs = ((*heads.cells[row], ":\u00a0", *column.cells[row]) for row in odd)
                cells.append(listed(pairs, "; ") or BLANK)
        number, anchor = _numbered(names, own, source)
        yield TableBlock(
            header=tuple(tops),
            rows=tuple(TableRow(tuple(cells)) for cells in rows),
            align=align,
            number=number,
            caption=(*caption, ": ", *column.header, names.words("against"), *heads.header),
            anchor=anchor,
            legend=_legend(names, table, own, source, anchor),
            holds="data" if source else "values",
        )


def _legend(
    names: Names, table: str, columns: Sequence[str], source: bool, anchor: str
) -> tuple[Paragraph | Where, ...]:
    """What the columns mean, but for those that the steps just above have explained.

    Of the sheets that have the same table, only the first explains it.
    """
    entries, notes = [], []
    if names.on_sheet:
        columns = [c for c in columns if names.pages.first_time("legend", names.section.method, c)]
    for name in columns:
        if not (holds_text(names, name) or is_near(names, name)):
            origin = () if source or _is_found_here(names, name) else origin_of(names, name)
            keys, targets = (r.key for r in origin if isinstance(r, Ref)), names.pages.targets
            places = (targets.get(key) or targets.get(f"{key} table") for key in keys)
            here = any(place and place.anchor == anchor for place in places)
            label = names.words.running(names.label(name))
            if meaning := listed([(label,) if label else (), () if here else origin]):
                entries.append((names.symbol(name), meaning))
            explain(names, name)
        if source and (column := names.described(name)) and column.note:
            subject = (
                column_header(names, name) if holds_text(names, name) else (names.symbol(name),)
            )
            notes.append(
                (*subject, ": ", *names.words.prose(Text(names.words.running(column.note))))
            )
    notes = [names.words.prose(names.section.tables[table].note), *notes] if source else []
    small = [Paragraph(note, "note") for note in notes if note and names.pages.first_time(note)]
    if is_cut(names, table):
        counts = len(names.printed_rows(table)), len(names.section.tables[table].rows)
        small.insert(0, Paragraph((names.words("cut", kept=counts[0], all=counts[1]),), "note"))
    return (*([Where(tuple(entries))] if entries else []), *small)


def _is_found_here(names: Names, name: str) -> bool:
    """A solver's results stand in the first table that holds them, not in its equations."""
    owner, first = first_found(names, name)
    untabled = f"{owner.key(first)} table" in names.pages.omitted
    return names.is_gathered(name) or (untabled and owner.is_gathered(first))


def whole_table(
    names: Names, table: str, columns: Iterable[str], about: Inline = (), title: str = ""
) -> list[TableBlock]:
    """Columns that no step computes: an input, or a table of the rule's own."""
    data = names.section.tables[table]
    title = names.caption(title or names.words.text(data.label) or table)
    caption = (title, *((" (", *about, ")") if about else ()))
    printed = [printed_column(names, f"{table}.{short}") for short in columns]
    return table_blocks(names, table, printed, caption, source=True)
