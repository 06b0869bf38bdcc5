"""The input data: each value and table that a section starts from, with where it came from."""

from __future__ import annotations

import re
from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace
from itertools import islice

from keelbook.base.language import Text
from keelbook.document.blocks import Block, Inline, Paragraph, Ref, TableBlock, TableRow
from keelbook.document.names import Names
from keelbook.document.numbering import Pages, listed
from keelbook.document.origins import explain, first_found, origin_of
from keelbook.document.parts.columns import BLANK
from keelbook.document.parts.substitutions import stated
from keelbook.document.parts.tables import whole_table
from keelbook.document.typeset import atoms
from keelbook.record.model import Described, File, Table, Value

_COPY = re.compile(r"outside/[0-9a-f]{8}/")


def input_chapter(pages: Pages, sections: Sequence[Names]) -> Iterator[Block]:
    calculated = [names for names in sections if names.section.values or names.section.tables]
    printed: list[tuple[Names, str]] = []
    common = _common_values(calculated)
    if common:
        yield from pages.opened()
        yield _common_table(pages, common, calculated)
    for names in calculated:
        listed_ = {name for (name, _), users in common.items() if any(u is names for u in users)}
        tables = []
        for name, table in names.section.tables.items():
            own = table.origin in ("input", "given", "linked") and (pages.full or not table.hidden)
            if own and not _printed_before(names, name, printed):
                tables.append(name)
        rest = [value for name, value in _stated(names).items() if name not in listed_]
        # What all comes from earlier sections is cited there, and needs no table.
        if not (tables or pages.full) and all(value.origin == "linked" for value in rest):
            continue
        if tables or rest:
            yield from pages.opened()
            yield from [pages.heading(2, names.title)] if len(calculated) > 1 else []
        yield from input_values(names, listed_)
        for name in tables:
            yield from input_table(names, name)
            printed.append((names, name))


def files_table(pages: Pages, sections: Sequence[Names]) -> Iterator[Block]:
    """The copies that the book carries of files from elsewhere are listed only in full detail."""
    words = pages.words
    read = [f for f in pages.record.files if pages.full or not _COPY.match(f.name)]
    if files := [file for file in read if file.role != "picture" or file.reading]:
        number, anchor = pages.numbered("table")
        columns: dict[str, list[Inline]] = {
            "file_role": [_held_in(pages, file, sections) for file in files],
            "file": [(file.name,) for file in files],
            "file_reading": [_reading(pages, file) or BLANK for file in files],
            "sha256": [(file.sha256[:16],) for file in files],
        }
        columns = {key: cells for key, cells in columns.items() if set(cells) != {BLANK}}
        yield TableBlock(
            header=tuple((words(key),) for key in columns),
            rows=tuple(map(TableRow, zip(*columns.values(), strict=True))),
            align="l" * len(columns),
            number=number,
            caption=(words("files"),),
            anchor=anchor,
            holds="files",
        )


def _held_in(pages: Pages, file: File, sections: Sequence[Names]) -> Inline:
    """The first table that prints it, or else its kind."""
    for names in sections:
        for name, table in names.section.tables.items():
            key = names.key(f"{name}.{[*_own_columns(table), ''][0]} table")
            if table.file == file.name and table.label and key in names.pages.targets:
                return (_title(names, name), " (", Ref(key), ")")
    kind = pages.words(f"role_{file.role}")
    return (kind[:1].upper() + kind[1:],)


def _reading(pages: Pages, file: File) -> Inline:
    """The usual encoding needs no mention."""
    notes = pages.words.translated(file.reading).split("; ")
    said = "; ".join(each for each in notes if each != "utf-8")
    return (said,) if said else ()


def _stated(names: Names) -> dict[str, Value]:
    return {
        name: value
        for name, value in names.section.values.items()
        if value.origin != "computed"
        and all(name != d.name for d in names.section.declarations)
        and not _needs_no_line(names, name, value)
    }


def _needs_no_line(names: Names, name: str, value: Value) -> bool:
    """A default that needs no mention, or a text that the book has printed in its place."""
    worded = isinstance(value.value, str) and not value.choices
    if worded and ("input", names.key(name)) in names.pages.said and not names.pages.full:
        return True
    return (worded or value.origin == "default") and names.is_plumbing(f"input {name}")


def _common_values(sections: Sequence[Names]) -> dict[tuple[str, object], list[Names]]:
    """The values that several sections have alike, with those sections.

    One that would stand alone in its section's table joins them.
    """
    users: dict[tuple[str, object], list[Names]] = {}
    for names in sections:
        for name, v in _stated(names).items():
            alike = (v.value, v.unit, v.origin, v.source, v.symbol, v.label, v.note, v.citation)
            users.setdefault((name, alike), []).append(names)
    common = {key: found for key, found in users.items() if len(found) > 1}
    for names in sections if common else ():
        own = [key for key, found in users.items() if len(found) == 1 and found[0] is names]
        if len(own) == 1 and names.section.values[own[0][0]].origin != "linked":
            common[own[0]] = [names]
    return common


def _common_table(
    pages: Pages, common: dict[tuple[str, object], list[Names]], sections: Sequence[Names]
) -> TableBlock:
    """Where another section has its own, a value stands under the sections that use it."""
    lots: dict[tuple[str, ...], list[tuple[Names, str]]] = {(): []}
    for (name, _), users in common.items():
        value = users[0].section.values[name].value
        others = (each for each in sections if not any(each is user for user in users))
        methods = {user.section.method for user in users}
        disputed = len(users) == 1 or any(
            _has_another(each, name, value)
            or (each.section.method in methods and name not in each.section.values)
            for each in others
        )
        paths = tuple(names.path for names in users if disputed)
        lots.setdefault(paths, []).append((users[0], name))
    keys = [names.key(name) for (name, _), users in common.items() for names in users]
    shown = [each for lot in lots.values() for each in lot]
    table = _values_table(pages, shown, keys, pages.words("common_values"))
    rows, values = [], iter(table.rows)
    for paths, lot in lots.items():
        title = (pages.words("used_by"), " ", *pages.in_sections(paths), pages.words("of_book"))
        rows += [TableRow((title,), "group")] * bool(paths) + [*islice(values, len(lot))]
    return replace(table, rows=tuple(rows))


def _has_another(names: Names, name: str, value: float | str) -> bool:
    runs = names.section.parts() if names.section.each_row else ()
    found = (each.values.get(name) for each in (names.section, *runs))
    return any(each and each.value != value for each in found)


def _own_columns(table: Table) -> list[str]:
    return [short for short, column in table.columns.items() if column.origin != "computed"]


def _printed_before(names: Names, name: str, printed: Sequence[tuple[Names, str]]) -> bool:
    """Whether an earlier section has the same table. If so, links lead there."""
    table, targets = names.section.tables[name], names.pages.targets
    if table.origin == "linked" and not names.pages.full:
        return True
    for other, other_name in printed:
        earlier = other.section.tables[other_name]
        if table.file == earlier.file and all(
            short in _own_columns(earlier)
            and table.units[short] == earlier.units[short]
            and table.rows.columns[short] == earlier.rows.columns[short]
            for short in _own_columns(table)
        ):
            for short in _own_columns(table):
                target = targets[other.key(f"{other_name}.{short}")]
                key = names.key(f"{name}.{short}")
                targets[key] = targets[f"{key} table"] = target
            return True
    return False


def _names_files(pages: Pages) -> bool:
    """A Russian or a GOST book has the names of files in its appendix alone."""
    return pages.legends or (pages.style != "gost" and pages.words.language == "en")


def input_table(names: Names, name: str) -> list[TableBlock]:
    table = names.section.tables[name]
    about = [
        (table.file.rpartition("../")[2],) if table.file and _names_files(names.pages) else (),
        names.pages.cite(table.citation) if table.origin == "rule" else (),
    ]
    if table.origin == "linked":
        id, _, theirs = table.source.rpartition(".")
        index = next(i for i, section in enumerate(names.pages.record.sections) if section.id == id)
        about.append((Ref(f"{index} {theirs}.{[*table.columns, ''][0]} table"),))
    if table.origin == "given":
        about.append((names.words("origin_given"),))
    return whole_table(names, name, _own_columns(table), listed(about), _title(names, name))


def _title(names: Names, table: str) -> str:
    """The list for each of whose rows a section is run has no label of its own."""
    if names.section.each_row and names.title and table == "each_row":
        return names.words("items_of", title=names.title)
    return names.words.text(names.section.tables[table].label) or table


def input_values(names: Names, but: Collection[str] = ()) -> Iterator[Block]:
    if own := [name for name in _stated(names) if name not in but]:
        shown, caption = [(names, name) for name in own], names.words("input_values")
        if len(names.pages.record.sections) > 1 and names.title:
            caption = names.words("inputs_of", title=names.title)
        yield _values_table(names.pages, shown, [names.key(name) for name in own], caption)


def assumed(names: Names) -> Iterator[Paragraph]:
    """What a used method takes by default or as a constant, and so no table of inputs lists."""
    found: list[Inline] = []
    for name, value in _stated(names).items():
        if first_found(names, name)[0] is not names or names.is_plumbing(f"input {name}"):
            continue
        term = names.term(name)
        if isinstance(value.value, str):
            labelled = f"{term.meaning or name} – {names.word(name, value.value)}"
            said: Inline = (names.phrase(name, value.value) or labelled,)
        else:
            said = (f"{term.meaning} ", stated(names, name, value))
        if names.pages.first_time(said):
            found.append(said)
            explain(names, name)
    if found:
        yield Paragraph((names.words("assumed"), *listed(found, "; "), "."))


def value_cells(names: Names, name: str) -> tuple[Inline, ...]:
    """Quantity, symbol, value and unit."""
    words, value = names.words, names.section.values[name]
    blank: Inline = ("–",) if names.pages.style == "gost" else ()
    title = (words.text(value.label) or name,)
    if isinstance(value.value, str):
        return title, blank, (names.word(name, value.value),), blank
    unit = (atoms.unit_alone(value.unit, words.language),) if value.unit else blank
    return (
        title,
        (names.symbol(name),),
        (names.quantity(name, value.value, value.printed, ""),),
        unit,
    )


def _values_table(
    pages: Pages, shown: Sequence[tuple[Names, str]], keys: Sequence[str], caption: str
) -> TableBlock:
    words = pages.words
    number, anchor = pages.numbered("table", keys)
    rows, notes = [], []
    for names, name in shown:
        value = names.section.values[name]
        cells = (*value_cells(names, name), _origin(names, name, value))
        rows.append(TableRow(cells, changed=names.changed([name])))
        if value.note and pages.first_time(value.note):
            subject = cells[0] if isinstance(value.value, str) else cells[1]
            notes.append(
                Paragraph(
                    listed([subject, words.prose(Text(words.running(value.note)))], ": "), "note"
                )
            )
    header = tuple((words(key),) for key in ("quantity", "symbol", "value", "unit", "origin"))
    return TableBlock(
        header, tuple(rows), "lcwll", number, (caption,), anchor, tuple(notes), holds="data"
    )


def _origin(names: Names, name: str, value: Value) -> Inline:
    words = names.words
    if value.origin == "passed":
        return origin_of(names, name) or (Ref(names.path),)
    linked = value.origin == "linked"
    parts: list[Inline] = [_giver(names, name) if linked else (words(f"origin_{value.origin}"),)]
    if value.typed:
        number, _, unit = value.typed.partition(" ")
        parts[0] += (": ", atoms.quantity(number, unit, words.language))
    return listed([*parts, _cited(names, value)])


def _giver(names: Names, name: str) -> Inline:
    """Where a linked value is printed or, if nowhere, the section that finds it."""
    owner = first_found(names, name)[0]
    while owner.parent:
        owner = owner.parent
    return origin_of(names, name) or (Ref(owner.path, owner.title),)


def _cited(names: Names, value: Described) -> Inline:
    return names.pages.cite(value.citation) if value.citation.clause else ()
