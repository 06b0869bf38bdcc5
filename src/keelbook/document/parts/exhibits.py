"""What an outline sets out without working: labelled values, a figure, a run's criteria."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from operator import itemgetter

from keelbook.base.language import Text
from keelbook.document.blocks import (
    Block,
    FigureBlock,
    Inline,
    Mark,
    Paragraph,
    TableBlock,
    TableRow,
    Target,
)
from keelbook.document.drawings.common_scale import to_common_scale
from keelbook.document.names import Names
from keelbook.document.numbering import listed
from keelbook.document.origins import explain, first_found
from keelbook.document.parts.account import unchecked_row
from keelbook.document.parts.checks import (
    check_key,
    check_title,
    checks_table,
    reason_of,
    summary_row,
)
from keelbook.document.parts.columns import cell_texts
from keelbook.document.parts.inputs import value_cells
from keelbook.document.parts.steps import note_of
from keelbook.document.typeset import atoms
from keelbook.record.gathering import left_open
from keelbook.record.model import Check, Figure, Note
from keelbook.record.rows import Cell

_MOST_IN_ONE_COLUMN = 5


def values_table(
    names: Names,
    found: Iterable[tuple[Names, str]],
    title: str,
    *,
    source: bool = False,
    blanks: Mapping[str, Text] | None = None,
) -> Iterator[Block]:
    """A line for each value, in two blocks if there are many. With ``source``, links lead here.

    A form keeps a line for each of its ``blanks``, and is the place of its texts.
    """
    pages, words, blanks = names.pages, names.words, blanks or {}
    known = [(owner, n) for owner, n in found if n in blanks or _held(owner, n) is not None]
    if not known:
        return
    yield from pages.opened()
    number, anchor = pages.numbered("table")
    lines: list[tuple[Inline, Inline]] = []
    for owner, name in known:
        if _held(owner, name) is None:
            lines.append(((words.text(blanks[name]),), (Mark("unchecked", words("left_blank")),)))
            continue
        if name in blanks and isinstance(_held(owner, name), str):
            pages.said.add(("input", owner.key(name)))
        lines.append(_line(owner, name))
        if "." in name:
            maker, first = first_found(owner, name)
            if maker.is_gathered(first):
                place = Target(anchor, words("ref_table", number=number))
                pages.targets.setdefault(f"{maker.key(first)} row", place)
                pages.cells.add(maker.key(first))
        elif source:
            pages.targets[owner.key(name)] = Target(anchor, words("ref_table", number=number))
            explain(owner, name)
        elif not names.on_sheet:
            # Its working may be plumbing. If that is printed, links lead there instead.
            maker, first = first_found(owner, name)
            place = Target(anchor, words("ref_table", number=number))
            pages.targets.setdefault(f"{maker.key(first)} table", place)
    blocks = 1 if len(lines) <= _MOST_IN_ONE_COLUMN or blanks else 2
    height = math.ceil(len(lines) / blocks)
    filler: Inline = ("–",) if pages.style == "gost" else ()
    lines.append((filler, filler))
    changed = [owner.changed([name]) for owner, name in known]
    rows = (
        TableRow(sum(lines[i : blocks * height : height], ()), changed=any(changed[i::height]))
        for i in range(height)
    )
    header = ((words("quantity"),), (words("value"),)) * blocks
    caption = (names.caption(title),)
    origins = (each.origin for owner, n in known if (each := owner.described(n)))
    given = "computed" not in origins
    align, holds = "ll" if blanks else "lwtw"[: 2 * blocks], "data" if given else "values"
    yield TableBlock(header, tuple(rows), align, number, caption, anchor, holds=holds)


def _held(names: Names, name: str) -> Cell:
    """A single value, or a column's cell in the row that is followed."""
    table, _, short = name.rpartition(".")
    if not table:
        return value.value if (value := names.section.values.get(name)) else None
    row = names.section.tables[table].followed if names.described(name) else None
    return None if row is None else names.section.tables[table].rows.columns[short][row]


def _line(names: Names, name: str) -> tuple[Inline, Inline]:
    held, known, words = _held(names, name), names.described(name), names.words
    label: Inline = (words.text(names.label(name)) or name,)
    if known and not isinstance(held, str):
        unit = (atoms.unit_alone(known.unit, words.language),) if known.unit else ()
        label = listed([(*label, " ", names.symbol(name)), unit], ",\u00a0")
    return label, cell_texts(names, name, [held])[0] if "." in name else value_cells(names, name)[2]


def figure_blocks(names: Names, figure: Figure) -> Iterator[Block]:
    """A sketch stands once in a book, and any other figure once for each run."""
    pages = names.pages
    which = figure.shapes if figure.sketch else names.key(figure.name)
    if which in pages.said:
        return
    pages.said.add(which)
    yield from pages.opened()
    number, anchor = pages.numbered("figure")
    title = names.words.text(figure.label)
    of = "" if figure.sketch or names.run_name() else names.namesake()
    caption = (title if figure.sketch else names.caption(title) + f" ({of})" * bool(of),)
    figure = to_common_scale(figure, pages.record) if figure.same_scale else figure
    yield FigureBlock(figure, number, caption, anchor, names.changed(figure.depends))
    yield from note_of(names, figure)


def note_blocks(names: Names, note: Note) -> Iterator[Block]:
    """A remark is made once; a warning wherever it applies."""
    pages = names.pages
    remark = note.kind in ("remark", "conclusion")
    if not pages.first_time(note.text, "" if remark else names.path):
        return
    cited = pages.cite(note.citation) if note.citation.clause else ()
    content: Inline = names.words.prose(note.text)
    if cited:
        sentence = Text(names.words.text(note.text).removesuffix("."))
        content = (*names.words.prose(sentence), " (", *cited, ").")
    yield from pages.opened()
    yield Paragraph(content, "text" if remark else "warning")


def exemptions(names: Names, checks: Sequence[Check]) -> Iterator[Block]:
    """The checks that do not apply, in one paragraph. The summary has them too."""
    pages, words, stated = names.pages, names.words, list[Inline]()
    top = names.path.partition("/")[0]
    # They make no chapter by themselves.
    checks = [check for check in checks if not names.section.leaves_open(check)]
    for check in () if pages.is_blank else checks:
        if pages.first_time(top, check.label, check.reason, check.citation, check.require):
            why = listed([reason_of(names, check), pages.cite(check.citation)], "; ")
            stated.append((words.running(Text(check_title(names, check))), " (", *why, ")"))
    if stated:
        yield from pages.opened()
        anchor = pages.anchor()
        for check in checks:
            pages.targets[check_key(names, check)] = Target(anchor, pages.here.text)
        yield Paragraph((f"{words('none')}: ", *listed(stated, "; "), "."), anchor=anchor)


def criteria_table(names: Names, title: str = "") -> Iterator[Block]:
    """Each check of this run or of a method that it uses; on a sheet, what is not checked too."""
    rows = [
        summary_row(each, check, "" if each.place() == names.place() else each.run_name())
        for each in names.walk(hidden=True)
        for check in each.section.checks
        if check.outcome != "none" and (each.place() == names.place() or check.outcome != "pass")
    ]
    if names.on_sheet:
        rows += [unchecked_row(names.pages, each) for each in left_open(names.section)]
    if rows:
        yield from names.pages.opened()
        caption = (names.caption(title or names.words("criteria")),)
        table = replace(checks_table(names.pages, rows), caption=caption)
        yield _narrowed(table) if names.on_sheet and names.pages.style == "gost" else table


def _narrowed(table: TableBlock) -> TableBlock:
    """Check, value, requirement and verdict, so that in large type each still takes one line."""
    kept = itemgetter(0, 2, 3, 5)
    rows = tuple(replace(row, cells=kept(row.cells)) for row in table.rows)
    header, align = kept(table.header), "".join(kept(table.align))
    return replace(table, header=header, rows=rows, align=align)
