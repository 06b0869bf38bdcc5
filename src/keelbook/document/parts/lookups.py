"""A look-up with its bracketing entries, and with the others that read the same rows."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace

from keelbook.document.blocks import Block, Display, Inline, Paragraph, TableBlock, TableRow
from keelbook.document.names import Names
from keelbook.document.numbering import listed
from keelbook.document.origins import explain, origin_of
from keelbook.document.parts import substitutions
from keelbook.document.parts.columns import cell_texts, column_header, header
from keelbook.document.parts.legends import where_blocks
from keelbook.document.parts.units import unit_notes
from keelbook.document.typeset import tree
from keelbook.document.typeset.tree import Token
from keelbook.expressions.symbols import default_symbol
from keelbook.record.model import Lookup, Step, Worked


def lookup_parts(names: Names, step: Step, lookup: Lookup) -> list[Block]:
    parts: list[Block] = []
    for worked in step.worked:
        parts += _worked(names, step, lookup, worked)
    keys = [key for worked in step.worked for key in worked.keys if not isinstance(key.value, str)]
    done = [working for worked in step.worked for working in worked.workings]
    return [*parts, *where_blocks(names, keys), *unit_notes(names, done)]


def _table_read(names: Names, lookup: Lookup) -> Inline:
    """A key that is computed stands in a later table than the inputs that are read by it."""
    columns = names.section.tables[lookup.table].columns
    made = (key.column for key in lookup.keys if columns[key.column].origin == "computed")
    for short in [] if columns[lookup.column].origin == "computed" else made:
        if not columns[short].source and not names.is_plumbing(f"step {lookup.table}.{short}"):
            return origin_of(names, f"{lookup.table}.{short}", tabulated=True)
    return origin_of(names, f"{lookup.table}.{lookup.column}", tabulated=True)


def _worked(names: Names, step: Step, lookup: Lookup, worked: Worked) -> Iterator[Block]:
    words, symbol = names.words, names.symbol(step.name)
    numeric = [key for key in worked.keys if not isinstance(key.value, str)]
    stated = substitutions.worded(names, worked.keys) + [
        (substitutions.stated(names, k),) for k in numeric
    ]
    source: Inline = ()
    if names.section.tables[lookup.table].origin != "rule":
        source = _table_read(names, lookup)
    lead: Inline = (
        *substitutions.sentence(names, stated, substitutions.opening(names, step, worked)),
        ".",
    )
    interpolated = worked.workings[-1].expr != "y"
    if interpolated or source:
        where = (" (", *source, ")") if source else ()
        lead += (" ", words("interpolated" if interpolated else "entry"), *where, ":")
    if numeric and names.pages.style == "gost":
        yield Paragraph((*lead, " ", *_entries_in_words(names, lookup, worked), "."), "lead")
    else:
        yield Paragraph(lead, "lead")
        yield from [_entries(names, lookup, worked)] if numeric else []
    if worked.held:
        yield Paragraph((words("held"),), "note")
    for index, working in enumerate(worked.workings, 1):
        last = index == len(worked.workings)
        setter = replace(names.setter(), symbol=default_symbol)
        chain = substitutions.sides(names, working, step.name, setter)
        number = substitutions.number(names) if last and worked is step.worked[0] else ""
        head = symbol if last else tree.Scripts(tree.Fence(symbol), Token(str(index)))
        yield Display((*[head][substitutions.is_text(names, step.name) :], *chain[1:]), number)


def _cells(names: Names, lookup: Lookup, short: str, worked: Worked) -> list[Inline]:
    cells = names.section.tables[lookup.table].rows.columns[short]
    return cell_texts(names, f"{lookup.table}.{short}", [cells[row] for row in worked.entries])


def _entries(names: Names, lookup: Lookup, worked: Worked) -> TableBlock:
    """The entries that bracket the keys, one to a column."""
    rows = (
        (column_header(names, f"{lookup.table}.{short}"), *_cells(names, lookup, short, worked))
        for short in (*(key.column for key in lookup.keys), lookup.column)
    )
    return TableBlock((), tuple(map(TableRow, rows)), "l" + "r" * len(worked.entries))


def _entries_in_words(names: Names, lookup: Lookup, worked: Worked) -> Inline:
    """GOST allows no table without a number."""
    table, stated = names.section.tables[lookup.table], []
    for short in (lookup.column, *(key.column for key in lookup.keys)):
        if short == lookup.column or not table.rows.has_text(short):
            symbol, cells = (
                names.symbol(f"{lookup.table}.{short}"),
                _cells(names, lookup, short, worked),
            )
            unit = header(names, "", table.units[short])[2:]
            unit = ("\u00a0", *unit) if unit else ()
            stated.append([(symbol, " = ", *cell, *unit) for cell in cells])
    entries = zip(*stated, strict=True)
    return listed(((*value, names.words("at"), *listed(keys)) for value, *keys in entries), "; ")


def same_reading(step: Step) -> object:
    """Alike for the single values that are interpolated between the same two rows."""
    if not (step.lookup and len(step.worked) == 1) or step.table or step.note:
        return None
    (worked,) = step.worked
    simple = len(worked.keys) == 1 and len(worked.entries) == 2 and len(worked.workings) == 1
    return (step.lookup.table, worked.keys, worked.entries) if simple else None


def further_readings(names: Names, steps: Sequence[Step]) -> TableBlock:
    """What else is read between the rows of a look-up that has just been worked."""
    pages, words, rows = names.pages, names.words, []
    number, anchor = pages.numbered("table", [names.key(step.name) for step in steps])
    for step in steps:
        assert step.lookup is not None
        value, (worked,) = names.section.values[step.name], step.worked
        column = f"{step.lookup.table}.{step.lookup.column}"
        cells = (
            (words.text(step.label) or step.name,),
            column_header(names, column),
            *_cells(names, step.lookup, step.lookup.column, worked),
            (substitutions.stated(names, step.name, value),),
            listed([origin_of(names, column, tabulated=True), pages.cite(step.citation)], "; "),
        )
        rows.append(TableRow(cells, changed=names.changed([step.name])))
        explain(names, step.name)
    assert step.lookup is not None
    key = f"{step.lookup.table}.{step.lookup.keys[0].column}"
    bounds = _cells(names, step.lookup, step.lookup.keys[0].column, worked)
    unit = header(names, "", names.section.tables[step.lookup.table].units[key.partition(".")[2]])
    tops = [
        (names.symbol(key), " = ", *cell, *([" ", *unit[2:]] * len(unit[2:]))) for cell in bounds
    ]
    return TableBlock(
        header=(
            (words("quantity"),),
            (words("symbol"),),
            *tops,
            (words("value"),),
            (words("origin"),),
        ),
        rows=tuple(rows),
        align="llrrll",
        number=number,
        caption=(words("read_at"), substitutions.stated(names, worked.keys[0]), names.caption("")),
        anchor=anchor,
    )
