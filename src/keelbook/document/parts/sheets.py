"""The sheet of one condition or case: its results and its criteria, without the working."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

from keelbook.document.blocks import Block, Paragraph
from keelbook.document.names import Names
from keelbook.document.parts import exhibits
from keelbook.document.parts.checklists import checklist
from keelbook.document.parts.checks import check_block
from keelbook.document.parts.steps import step_block
from keelbook.document.parts.tabulation import designed_table, is_printed
from keelbook.document.roles import outline_key
from keelbook.record.model import Check, Figure, Item, Note, Step
from keelbook.record.outline import Part


def named_items(names: Names, part: Part) -> Iterator[tuple[Names, Item]]:
    for path in part.names:
        owner, key = names.within(path)
        items = owner.section.items() if owner else ()
        yield from ((owner, item) for item in items if owner and outline_key(item) == key)


def exhibit(names: Names, part: Part) -> Iterator[Block]:
    """A part's text, and what it shows besides entries."""
    words = names.words
    if part.text:
        yield from names.pages.opened()
        yield Paragraph(words.prose(part.text))
    tables = [part.table] if part.table else [n for n in part.names if part.kind == "entries"]
    for owner, key in map(names.within, tables):
        table = key.removeprefix("table ")
        if not owner or not (part.table or key != table) or names.is_left_out(f"table {table}"):
            continue
        if _is_new(owner, key, part):
            wanted = part if part.table else Part(kind="table", label=part.label)
            yield from designed_table(owner, replace(wanted, table=table))
    if part.kind == "values" and _is_new(names, "", part):
        found = ((owner, name) for owner, name in map(names.within, part.names) if owner)
        title = words.text(part.label) or words("results")
        yield from exhibits.values_table(names, found, title, blanks=part.blanks)
    if part.kind == "criteria":
        yield from exhibits.criteria_table(names, words.text(part.label))


def _is_new(names: Names, key: str, part: Part) -> bool:
    """The working of a run does not repeat a table of its sheet."""
    return names.pages.first_time(names.key(key), part.label, part.names)


def starts_a_page(run: Names) -> bool:
    """Without the drawing that should open it, a sheet no longer fills its pages."""
    outline = run.section.outline
    opening = [part for part in outline.sheet[:1] if part.kind == "entries"]
    return outline.sheet_on_new_page and all(any(named_items(run, part)) for part in opening)


def sheet_blocks(run: Names) -> Iterator[Block]:
    """Whatever its outline leaves out, a sheet has the run's criteria and warnings."""
    names = replace(run, on_sheet=True)
    parts = names.section.outline.sheet or tuple(_usual_sheet(run))
    if all(part.kind != "criteria" for part in parts):
        parts += (Part(kind="criteria"),)
    for part in parts:
        yield from exhibit(names, part)
        for owner, item in named_items(names, part) if part.kind == "entries" else ():
            yield from _entry(owner, item)
    for each in names.walk(hidden=True):
        for note in (n for n in each.section.notes if n.kind in ("warning", "finding")):
            yield from exhibits.note_blocks(each, note)
        if refused := [d for d in each.section.declarations if d.answer == "no"]:
            yield from names.pages.opened()
            yield checklist(each, refused)


def _entry(names: Names, item: Item) -> Iterator[Block]:
    if isinstance(item, Figure):
        yield from exhibits.figure_blocks(names, item)
    elif isinstance(item, Note):
        yield from names.pages.opened()
        yield from [Paragraph(names.words.prose(item.text))] * (item.kind != "warning")
    elif isinstance(item, Check) and item.outcome != "none":
        yield from names.pages.opened()
        yield check_block(names, item)
    elif isinstance(item, Step) and (item.worked or item.solution):
        yield from names.pages.opened()
        yield step_block(names, item)


def _usual_sheet(names: Names) -> Iterator[Part]:
    """The run's own tables, the values that it finds, and its figures."""
    section = names.section
    for name, table in section.tables.items():
        if (table.picked or table.origin == "computed") and is_printed(names, name):
            yield Part(kind="table", table=name)
    steps = [s for s in section.steps if not names.is_plumbing(outline_key(s))]
    found = [name for s in steps if s.use or names.role(s) != "relay" for name in s.gives]
    yield Part(kind="values", names=tuple(dict.fromkeys([*found, *section.results])))
    for each in names.walk():
        path = "".join(f"{step}/" for step in each.path.removeprefix(names.path).split("/")[1::2])
        figures = [f for f in each.section.figures if not each.is_plumbing(outline_key(f))]
        yield Part(kind="entries", names=tuple(path + outline_key(f) for f in figures))
