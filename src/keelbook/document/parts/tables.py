"""A section's tables as blocks. The numbers of a column share their decimals."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

from keelbook.document.blocks import Inline, Paragraph, Ref, TableBlock, TableRow, Where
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
_FEWEST_ALIKE = 6
_WIDEST_MARGIN = 100


@dataclass(frozen=True)
class Printed:
    """A column ready to print."""

    header: Inline
    cells: Sequence[Inline]
    align: str = "r"
    total: Inline = ()
    name: str = ""
    decimals: int | None = None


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
    return Printed(column_header(names, name), shown, total=footer, name=name, decimals=decimals)


def margin_text(names: Names, share: float) -> Inline:
    """A margin in %, without its sign of per cent."""
    if abs(share) > _WIDEST_MARGIN:
        return (f"{'>' if share > 0 else '<'}\u00a0{'−' * (share < 0)}{_WIDEST_MARGIN}",)
    return (atoms.number(digits.result(share, decimals=1), names.words.language),)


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
        margins, title = columns["margin"], header(names, names.words("margin"), check.margin.unit)
        if check.margin.unit != "%":
            yield Printed(
                title, _numbers(names, _texts(margins, _decimals(_floats(margins), None)))
            )
        elif not check.nominal:
            yield Printed(
                title, [margin_text(names, m) if isinstance(m, float) else BLANK for m in margins]
            )
    # A row's verdict covers all its checks, so that no row that fails anything reads "Met".
    size = len(names.section.tables[check.table].rows)
    own, whole = check.row_outcomes(size), names.section.row_outcomes(check.table)
    marks: list[Inline] = []
    for this, overall in ((own[row], whole[row]) for row in names.printed_rows(check.table)):
        mark = names.pages.mark(overall, of_several=this != overall)
        other = this != overall == "fail"
        marks.append(
            BLANK if overall == "none" else (mark, *[f" ({names.words('by_other_check')})"] * other)
        )
    yield Printed((names.words("verdict"),), marks, "l")


def table_blocks(
    names: Names,
    table: str,
    columns: Sequence[Printed],
    caption: Inline,
    *,
    failing: Iterable[int] = (),
    source: bool = False,
    totals: Sequence[str] = (),
    group: str = "",
) -> list[TableBlock]:
    """The table or, if it runs two ways, one for each of its quantities.

    With ``source``, this is where the columns come from, and not only where they are listed.
    """
    kept = names.printed_rows(table)
    if grids := list(_two_way_blocks(names, table, columns, caption, source)):
        return grids
    leading = _leading(names, table, source)
    taken = {column.name for column in leading} | {f"{table}.{group}"}
    rest = [column for column in columns if not column.name or column.name not in taken]
    # The last column is the table's result, and stays even if it is the same throughout.
    spare = [c for c in rest if c is not rest[-1] or set(c.cells) == {BLANK}]
    alike = [] if source or names.pages.full else [c for c in spare if _is_constant(names, c)]
    if len(rest) <= max(len(alike), _FEWEST_ALIKE):
        alike = [column for column in alike if set(column.cells) == {BLANK} and len(rest) > 1]
    rest = [column for column in rest if column not in alike]
    part, failed = [*leading, *rest], set(failing)
    own = [c.name for c in part if c.name.startswith(f"{table}.") and names.described(c.name)]
    number, anchor = _numbered(names, [*own, *(column.name for column in alike)], source)
    lines = {
        row: TableRow(
            tuple(column.cells[index] for column in part),
            "fail" if row in failed else "plain",
            names.changed([table, *own], row),
        )
        for index, row in enumerate(kept)
    }
    block = TableBlock(
        header=tuple(column.header for column in part),
        rows=tuple(_with_totals(names, table, part, lines, totals, group)),
        align="".join(column.align for column in part),
        number=number,
        caption=caption,
        anchor=anchor,
        legend=(*_legend(names, table, own, source), *_constants(names, alike)),
        holds="data" if source else "values",
    )
    return [folded(block, BLANK if names.pages.style == "gost" else ())]


def _leading(names: Names, table: str, source: bool) -> list[Printed]:
    """The rows' names, and their numbers where the text may need them. GOST has no such column."""
    short, kept = names.name_column(table), names.printed_rows(table)
    named = [printed_column(names, f"{table}.{short}")] if short else []
    if not source and (names.has_unique_names(table) or names.on_sheet):
        return named
    if names.pages.style != "gost":
        return [Printed((names.words("row_sign"),), [(str(row + 1),) for row in kept]), *named]
    return [
        replace(
            c, cells=[(f"{row + 1}\u00a0", *cell) for row, cell in zip(kept, c.cells, strict=True)]
        )
        for c in named
    ]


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
        if _is_text(names, column.name):
            stated.append((f"{term.meaning}: ", *column.cells[0]))
        else:
            unit = atoms.unit_alone(term.unit, names.words.language)
            amount = (*column.cells[0], *(("\u00a0", unit) if term.unit else ()))
            stated.append((f"{term.meaning} ", names.symbol(column.name), " = ", *amount))
    said = (names.words("in_every_row"), *listed(stated, "; "), ".")
    return [Paragraph(said, "note")] if stated else []


def _with_totals(
    names: Names,
    table: str,
    columns: Sequence[Printed],
    lines: Mapping[int, TableRow],
    totals: Sequence[str],
    group: str,
) -> Iterator[TableRow]:
    """The rows, gathered by the column ``group``, with the sums that are asked for or used."""
    data, summed = names.section.tables[table], {f"{table}.{short}" for short in totals}
    filler = BLANK if names.pages.style == "gost" else ()

    def total(title: str, rows: Sequence[int]) -> Iterator[TableRow]:
        whole = len(rows) == len(data.rows)
        cells = [c.total if whole else () for c in columns]
        for index, column in enumerate(columns):
            if column.name in summed and not cells[index]:
                own = data.rows.columns[column.name.partition(".")[2]]
                amounts = _floats(own[row] for row in rows)
                texts = _texts([math.fsum(amounts)] if amounts else [None], column.decimals)
                cells[index] = _numbers(names, texts)[0]
        if any(cells):
            spare = [i for i, c in enumerate(columns) if not cells[i]]
            place = next((i for i in spare if columns[i].align == "l"), [*spare, 0][0])
            cells[place] = (title, " ", *cells[place]) if cells[place] else (title,)
            yield TableRow(tuple(cell or filler for cell in cells), "total")

    kinds = data.rows.columns.get(group) or [None] * len(data.rows)
    lots = dict.fromkeys(kinds[row] for row in lines)
    for lot in lots:
        rows = [row for row in range(len(data.rows)) if kinds[row] == lot]
        titled = len(lots) > 1 and lot is not None and (len(rows) > 1 or lot != next(iter(lots)))
        if titled:
            (title,) = cell_texts(names, f"{table}.{group}", [lot])
            first = title[0]
            yield TableRow(
                ((first[:1].upper() + first[1:],) if isinstance(first, str) else title,), "group"
            )
        yield from (lines[row] for row in rows if row in lines)
        if titled and len(rows) > 1:
            yield from total(names.words("subtotal"), rows)
    yield from total(names.words("total"), range(len(data.rows)))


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
    grid = layout(data) if plain and not _is_cut(names, table) else None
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
            legend=_legend(names, table, own, source),
            holds="data" if source else "values",
        )


def _legend(
    names: Names, table: str, columns: Sequence[str], source: bool
) -> tuple[Paragraph | Where, ...]:
    """What the columns mean, but for those that the steps just above have explained."""
    entries, notes = [], []
    for name in columns:
        if not (_is_text(names, name) or names.is_near(name)):
            origin = () if source or names.is_gathered(name) else names.origin(name)
            here = names.key(name) + " table" in [r.key for r in origin if isinstance(r, Ref)]
            label = names.words.running(names.label(name))
            if meaning := listed([(label,) if label else (), () if here else origin]):
                entries.append((names.symbol(name), meaning))
            names.explain(name)
        if source and (column := names.described(name)) and column.note:
            subject = column_header(names, name) if _is_text(names, name) else (names.symbol(name),)
            notes.append((*subject, ": ", *names.words.prose(column.note)))
    notes = [names.words.prose(names.section.tables[table].note), *notes] if source else []
    small = [Paragraph(note, "note") for note in notes if note and names.pages.first_time(note)]
    if _is_cut(names, table):
        counts = len(names.printed_rows(table)), len(names.section.tables[table].rows)
        small.insert(0, Paragraph((names.words("cut", kept=counts[0], all=counts[1]),), "note"))
    return (*([Where(tuple(entries))] if entries else []), *small)


def whole_table(
    names: Names, table: str, columns: Iterable[str], about: Inline = ()
) -> list[TableBlock]:
    """Columns that no step computes: an input, or a table of the rule's own."""
    data = names.section.tables[table]
    title = names.caption(names.words.text(data.label) or table)
    caption = (title, *((" (", *about, ")") if about else ()))
    printed = [printed_column(names, f"{table}.{short}") for short in columns]
    return table_blocks(names, table, printed, caption, source=True)
