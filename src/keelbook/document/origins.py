"""Where a value is first found, the link that leads there, and whether the reader has met it."""

from __future__ import annotations

import re
from collections.abc import Iterable

from keelbook.document.blocks import Inline, Ref
from keelbook.document.names import Names
from keelbook.document.roles import outline_key, relayed
from keelbook.record.model import Operand, Step

_MOST_HOPS = 100


def _linked(names: Names, source: str) -> tuple[Names, str]:
    """The section and the name that "ID.NAME" stands for."""
    id, _, name = source.rpartition(".")
    sections = names.pages.record.sections
    index = [section.id for section in sections].index(id)
    return Names(names.pages, sections[index], str(index)), name


def _before(names: Names, name: str) -> tuple[Names, str] | None:
    """Where a value was before it was handed on under this name."""
    known, step = names.described(name), names.makers.get(name)
    table = names.section.tables.get(name.rpartition(".")[0])
    if known is None:
        return None
    if known.origin == "passed" and names.parent:
        return names.parent, known.source
    if known.origin == "linked" and table:
        other, theirs = _linked(names, table.source)
        column = known.source.removeprefix(f"{other.section.id}.")
        return other, column if "." in column else theirs + name[name.index(".") :]
    if known.origin == "linked":
        return _linked(names, known.source)
    if step and step.use and step.use.sections and not step.table:
        return names.parts(step)[0], step.use.results.get(name, "")
    if step and not step.use and (names.role(step) == "relay" or _picks(names, step)):
        return names, relayed(step)
    return (names, known.source) if table and known.origin == "computed" else None


def _picks(names: Names, step: Step) -> bool:
    """Whether it only decides which number to take, of those that the book has elsewhere."""
    if names.role(step) != "decision":
        return False
    if step.table:
        read = names.described(relayed(step)) if step.lookup else None
        return bool(read and read.origin == "computed" and names.is_plumbing(outline_key(step)))
    if step.lookup:
        key = names.pages.aliases.get(names.key(step.name), names.key(step.name))
        own = names.section.tables[step.lookup.table].origin != "rule"
        return own and key not in names.pages.targets
    source = names.section.values.get(relayed(step))
    return source is not None and not isinstance(source.value, str)


def first_found(names: Names, name: str) -> tuple[Names, str]:
    for _ in range(_MOST_HOPS):
        before = _before(names, name)
        if before is None or before[0].described(before[1]) is None:
            break
        names, name = before
    return names, name


def is_picked(names: Names, name: str) -> bool:
    """Whether the rule has chosen it from several values, which have symbols of their own."""
    for _ in range(_MOST_HOPS):
        step, before = names.makers.get(name), _before(names, name)
        if before is None or before[0].described(before[1]) is None:
            break
        if step and not (step.use or step.lookup or step.table) and _picks(names, step):
            return True
        names, name = before
    return False


def origin_of(names: Names, name: str, *, tabulated: bool = False) -> Inline:
    """A link to the step that gives a value or, if ``tabulated``, the table that lists it."""
    owner, first = first_found(names, name)
    known, key = owner.described(first), owner.key(first)
    table = owner.section.tables.get(first.rpartition(".")[0])
    if known is None or names.on_sheet:
        return ()
    if owner.parent and known.origin in ("default", "passed"):
        by = owner.parent.section.method
        own = any(file.method == by and not file.library for file in names.pages.record.rules)
        stated = "departure_passed" if own else "origin_rule"
        return (names.words("origin_default" if known.origin == "default" else stated),)
    if table and all(c is None for c in table.rows.columns[first.partition(".")[2]]):
        return ()
    if counted := _counted(owner, first):
        return (Ref(f"{owner.key(counted)} table"),)
    # A column's step is worked for one row, which need not be the one that was handed on.
    other_row = first.partition(".")[0] != name.partition(".")[0] or "." not in name
    looked_up = name in names.makers and names.makers[name].lookup is not None
    if looked_up and first != name:
        other_row = owner is not names or not _reads_followed(names, names.makers[name])
    if key in names.pages.cells and not (tabulated or looked_up):
        return (Ref(f"{key} row"),)
    key = names.pages.aliases.get(key, key)
    wanted = [f"{key} table", key][:: 1 if table and (tabulated or other_row) else -1]
    unprinted = (step := owner.makers.get(first)) and owner.is_plumbing(outline_key(step))
    if unprinted or _is_unlisted(owner, first) or (not table and key in names.pages.omitted):
        # A table that a later chapter shows has no number yet.
        coming = (owner.path, f"table {first.partition('.')[0]}") in names.pages.placed
        known_place = {f"{key} table"} if coming and unprinted else set()
        wanted = [each for each in wanted if each in names.pages.targets or each in known_place]
    return next(((Ref(each),) for each in wanted if each not in names.pages.omitted), ())


def origin_of_rows(names: Names, column: str) -> Inline:
    """A link to the table with just this column's rows: a selection, if that is printed."""
    table, key = names.section.tables.get(column.rpartition(".")[0]), f"{names.key(column)} table"
    if table and table.where and key in names.pages.targets and not names.on_sheet:
        return (Ref(key),)
    return origin_of(names, column, tabulated=True)


def row_at_origin(names: Names, column: str, row: int) -> str:
    """A row as the table that `origin_of_rows` leads to has it: a passed table may be a part."""
    table = column.rpartition(".")[0]
    known, data = names.described(column), names.section.tables[table]
    source = known.source if known and known.origin == "passed" and not names.on_sheet else ""
    if names.parent and source.startswith(f"{data.source}.") and names.parent.described(source):
        return row_at_origin(names.parent, source, data.picked[row] if data.picked else row)
    if not names.name_column(table) and column == f"{table}.{names.key_column(table)}":
        # The column itself tells the rows apart, so its value has named the row already.
        return ""
    return names.row_name(table, row, in_sentence=True)


def origins_in_selection(names: Names, operands: Iterable[Operand]) -> dict[str, Inline]:
    """Links for a solver's cells whose own table is not printed: to a selection with their row."""
    cells: dict[str, tuple[str, object]] = {}
    for operand in operands:
        found, first = first_found(names, operand.name)
        (of, _, short), step = first.rpartition("."), found.makers.get(first)
        hidden = step and step.solution and found.is_plumbing(f"table {of}")
        if hidden and found.key(first) not in names.pages.cells:
            owner, source, cells[operand.name] = found, of, (short, operand.value)
    if not cells or names.on_sheet:
        return {}
    shorts, row = zip(*cells.values(), strict=True)
    for name, table in owner.section.tables.items():
        keys, columns = [f"{owner.key(f'{name}.{s}')} table" for s in shorts], table.rows.columns
        printed = table.source == source and all(key in names.pages.targets for key in keys)
        if printed and row in zip(*(columns[short] for short in shorts), strict=True):
            return {each: (Ref(key),) for each, key in zip(cells, keys, strict=True)}
    return {}


def _reads_followed(names: Names, step: Step) -> bool:
    """Whether a look-up leads from one followed row to another, whose working is printed."""
    row, read = names.followed(step.table), step.lookup and names.followed(step.lookup.table)
    return row is not None and any(w.row == row and w.entries == (read,) for w in step.worked)


def _counted(names: Names, name: str) -> str:
    """A column of the table whose rows a step counts, if that step is not printed."""
    step = names.makers.get(name)
    if step is None or not names.is_plumbing(outline_key(step)):
        return ""
    done = (working.expr for each in step.worked for working in each.workings)
    found = re.fullmatch(r"count\((\w+\.\w+)\)", next(done, ""))
    return found[1] if found else ""


def _is_unlisted(names: Names, name: str) -> bool:
    """Whether the outline leaves this column, or its table, out, and no formula shows it."""
    (table, _, short), step = name.rpartition("."), names.makers.get(name)
    if step and step.solution and names.is_plumbing(f"table {table}"):
        stated = re.findall(r"\w+", " ".join(step.solution.equations))
        return step.solution.results.get(name) not in stated
    listed = None if names.pages.full else names.section.outline.columns.get(table)
    unseen = step and (step.solution or names.key(name) in names.pages.omitted)
    return bool(listed and unseen and short not in listed)


def _first_key(names: Names, name: str) -> str:
    names, first = first_found(names, name)
    return names.key(first)


def explain(names: Names, name: str) -> None:
    """The reader has just been told what this is."""
    names.pages.glossary.explain(names.term(name), _first_key(names, name))


def is_same(names: Names, name: str) -> bool:
    return names.pages.glossary.is_same(names.term(name), _first_key(names, name))


def is_near(names: Names, name: str) -> bool:
    near = names.pages.glossary.is_near(names.term(name), _first_key(names, name))
    return near and not (names.pages.legends or names.on_sheet)
