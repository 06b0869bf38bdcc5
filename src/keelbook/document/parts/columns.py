"""A table's columns, ready to print. The numbers of a column share their decimals."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass

from keelbook.document.blocks import Inline
from keelbook.document.names import Names
from keelbook.document.numbering import listed
from keelbook.document.typeset import atoms
from keelbook.document.typeset.tree import Node
from keelbook.expressions import digits, numeric
from keelbook.expressions.nodes import OPPOSITE
from keelbook.record.model import Check, Column, Operand
from keelbook.record.rows import Cell

BLANK: Inline = ("–",)
_MOST_DIGITS = 8
_TRACE_BESIDE = 2000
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


def number_texts(values: Sequence[Cell], decimals: int | None) -> list[str]:
    return [
        ""
        if value is None or isinstance(value, str)
        else digits.significant(value, trim=False)
        if decimals is None
        else digits.result(value, decimals=decimals)
        for value in values
    ]


def number_cells(names: Names, texts: Iterable[str]) -> list[Inline]:
    return [(atoms.number(text, names.words.language),) if text else BLANK for text in texts]


def numbers_among(cells: Iterable[Cell]) -> list[float]:
    return [cell for cell in cells if cell is not None and not isinstance(cell, str)]


def cell_texts(
    names: Names, name: str, cells: Sequence[Cell], decimals: int | None = None
) -> list[Inline]:
    if any(isinstance(cell, str) for cell in cells):
        return [BLANK if cell is None else (names.word(name, str(cell)),) for cell in cells]
    column = names.described(name)
    if decimals is None:
        decimals = _decimals(numbers_among(cells), column if isinstance(column, Column) else None)
    return number_cells(names, number_texts(cells, decimals))


def header(names: Names, symbol: Node | str, unit: str) -> Inline:
    return listed([(symbol,), (atoms.unit_alone(unit, names.words.language),) if unit else ()])


def _cells(names: Names, name: str) -> Sequence[Cell]:
    table, _, short = name.rpartition(".")
    return _kept(names, table, names.section.tables[table].rows.columns[short])


def _kept(names: Names, table: str, cells: Sequence[Cell]) -> Sequence[Cell]:
    rows = names.printed_rows(table)
    return cells if len(rows) == len(cells) else [cells[row] for row in rows]


def is_cut(names: Names, table: str) -> bool:
    return len(names.printed_rows(table)) < len(names.section.tables[table].rows)


def holds_text(names: Names, name: str) -> bool:
    return any(isinstance(cell, str) for cell in _cells(names, name))


def column_header(names: Names, name: str) -> Inline:
    column = names.described(name)
    if holds_text(names, name):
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
    if holds_text(names, name) or not isinstance(column, Column):
        return Printed(column_header(names, name), cell_texts(names, name, cells), "l", name=name)
    if not column.unit and "unit" in names.section.tables[name.rpartition(".")[0]].columns:
        # Each row has its own unit, so the rows cannot share their decimals.
        texts = ["" if c is None else digits.result(float(c), column.digits) for c in cells]
        return Printed(column_header(names, name), number_cells(names, texts), name=name)
    decimals, total = _decimals(numbers_among(cells), column), _sum_as_used(names, name)
    footer: Inline = ()
    if total:
        # A reader who adds up the printed cells must arrive at the sum that the next step uses.
        for _ in range(0 if is_cut(names, name.partition(".")[0]) else digits.ALL_DIGITS):
            added = math.fsum(float(text) for text in number_texts(cells, decimals) if text)
            near = abs(added - float(total.printed)) <= digits.last_place(total.printed)
            if decimals is None or near:
                break
            decimals += 1
        footer = number_cells(names, number_texts([total.value], decimals))[0]
    if column.decimals is not None and column.origin == "computed":
        cells = _without_traces(cells, decimals or 0)
    shown = number_cells(names, number_texts(cells, decimals))
    return Printed(column_header(names, name), shown, total=footer, name=name, decimals=decimals)


def _without_traces(cells: Sequence[Cell], decimals: int) -> list[Cell]:
    """What rounds to zero is printed as zero where the column also has far greater numbers."""
    half = 0.5 * 10.0**-decimals
    if max(map(abs, numbers_among(cells)), default=0) < _TRACE_BESIDE * half:
        return list(cells)
    return [0.0 if isinstance(cell, float) and abs(cell) < half else cell for cell in cells]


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
        first = _decimals(numbers_among([*left, *right]), None)
        for decimals in range(first or 0, 330):
            texts = number_texts(left, decimals), number_texts(right, decimals)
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
                header(names, side, working.unit), number_cells(names, shown), name=working.expr
            )
        margins, title = columns["margin"], header(names, names.words("margin"), check.margin.unit)
        if check.margin.unit != "%":
            yield Printed(
                title,
                number_cells(names, number_texts(margins, _decimals(numbers_among(margins), None))),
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
        exempt = this == "none" and overall in ("none", "pass")
        marks.append(BLANK if exempt else (mark, *[f" ({names.words('by_other_check')})"] * other))
    yield Printed((names.words("verdict"),), marks, "l")
