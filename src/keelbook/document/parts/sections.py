"""A section's body: its steps in order, each run of row steps followed by its table."""

from __future__ import annotations

import itertools
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

from keelbook.document.blocks import Block, FigureBlock, Paragraph, Target
from keelbook.document.names import Names
from keelbook.document.numbering import paragraphs
from keelbook.document.parts import brief, checks, inputs
from keelbook.document.parts import substitutions as workings
from keelbook.document.parts.checklists import checklist
from keelbook.document.parts.runs import tabulated_runs
from keelbook.document.parts.steps import note_of, step_block
from keelbook.document.tables import composing as tables
from keelbook.record.model import Check, Declaration, Figure, Item, Note, Passage, Section, Step

_DEEPEST_HEADING = 4
_ROOM = 6
"""A table of results repeats its operands' columns while it has fewer columns than this."""


@dataclass
class _Pending:
    """Columns that have been worked for one row, and wait to be tabulated."""

    names: Names
    table: str = ""
    steps: list[Step] = field(default_factory=list)
    check: Check | None = None

    def flush(self) -> Iterator[Block]:
        data = self.names.section.tables.get(self.table)
        if data and not data.hidden:
            yield from self._blocks()
        self.table, self.steps, self.check = "", [], None

    def _blocks(self) -> Iterator[Block]:
        names, prefix = self.names, f"{self.table}."

        def own(found: Sequence[str]) -> list[str]:
            return [n for n in dict.fromkeys(found) if n.startswith(prefix) and names.described(n)]

        judged = list(checks.row_columns(names, self.check)) if self.check else []
        computed = own([name for step in self.steps for name in step.gives])
        items: list[Item] = [*self.steps, *([self.check] if self.check else [])]
        needed = own([name for item in items for name in item.depends])
        data = names.section.tables[self.table]
        first = [] if names.name_column(self.table) else [prefix + names.key_column(self.table)]
        worded = any(
            isinstance(cell, str) for n in computed for cell in data.rows.columns[n[len(prefix) :]]
        )
        read = [
            name
            for name in needed
            if name not in computed and (worded or not data.columns[name[len(prefix) :]].choices)
        ]
        readers = Counter(name for item in items for name in item.depends)
        room = max(_ROOM - len(computed) - len(judged), 0)
        kept = sorted(read, key=lambda name: -readers[name])[:room]
        kept += [name for name in first if name not in computed]
        read = [prefix + short for short in data.columns if prefix + short in kept]
        repeated = {column.name for column in judged}
        shown = [tables.printed_column(names, n) for n in (*read, *computed) if n not in repeated]
        only = items[0] if len(items) == 1 else self.check if not computed else None
        topic = items[0].topic if len({item.topic for item in items}) == 1 else None
        caption = (only and only.label) or topic or data.label
        verdicts = self.check.rows.columns["verdict"] if self.check and self.check.rows else ()
        yield from tables.table_blocks(
            names,
            self.table,
            [*shown, *judged],
            (names.words.text(caption) or self.table,),
            failing=[row for row, verdict in enumerate(verdicts) if verdict == "fail"],
        )
        if data.note and any(self.table in step.gives for step in self.steps):
            yield Paragraph(names.words.prose(data.note), "note")


def section_blocks(names: Names, level: int) -> Iterator[Block]:
    pages, words, section = names.pages, names.words, names.section
    if not (section.items() or section.before or section.after or section.values or section.tables):
        return
    if names.brief and names.parent and names.parent.brief and section.row is None:
        pages.targets[names.path] = pages.targets[names.parent.path]
    else:
        yield pages.heading(min(level, _DEEPEST_HEADING), names.title, names.path)
    repeated = names.parent and (section.row or names.parent.section.each_row)
    if section.summary and not (repeated or names.brief):
        yield Paragraph(words.prose(section.summary), "lead")
    yield from _passages(names, section.before)
    if names.parent and not names.parent.brief:
        yield from inputs.input_values(names)
    pending, topic, introduced = _Pending(names), None, set[str]()
    for item, declared in _grouped(section):
        hidden = isinstance(item, Step) and len(names.shown_parts(item)) < len(names.parts(item))
        table = _tabulated_in(item, hidden)
        if table != pending.table or pending.check or item.topic != topic:
            yield from pending.flush()
        if item.topic and item.topic != topic and level < _DEEPEST_HEADING and not names.brief:
            yield pages.heading(level + 1, words.text(item.topic))
        topic = item.topic
        looked_up = item.lookup.table if isinstance(item, Step) and item.lookup else ""
        yield from _introduce(names, item.depends, introduced, looked_up)
        if declared:
            yield checklist(names, declared)
        yield from _item(names, item, level + 1 + bool(topic))
        yield from _further_tables(names, item, table)
        pending.table = table
        if isinstance(item, Check) and table:
            pending.check = item
        elif isinstance(item, Step) and table:
            pending.steps.append(item)
    yield from pending.flush()
    listed = [name for name in section.results if name in section.tables]
    yield from _introduce(names, listed, introduced)
    if names.brief:
        yield from brief.outcome(names)
    yield from _passages(names, section.after)


def _further_tables(names: Names, item: Item, first: str) -> Iterator[Block]:
    """A solver may fill several tables. Only the first waits for the row steps that follow."""
    if isinstance(item, Step) and item.solution:
        for table in dict.fromkeys(name.partition(".")[0] for name in item.gives if "." in name):
            if table != first:
                yield from _Pending(names, table, [item]).flush()


def _grouped(section: Section) -> Iterator[tuple[Item, list[Declaration]]]:
    """Each item that is printed. Neighbouring declarations go together, under the first."""
    hidden = {name for name, table in section.tables.items() if table.hidden}
    printed = (item for item in section.items() if not _is_silent(item, hidden))
    for _, run in itertools.groupby(printed, lambda i: (isinstance(i, Declaration), i.topic)):
        together = list(run)
        declared = [item for item in together if isinstance(item, Declaration)]
        yield from ((item, declared) for item in (declared[:1] or together))


def _is_silent(item: Item, hidden: set[str]) -> bool:
    """A row step that applied to no row or only feeds a figure; a note for the end of the book."""
    if isinstance(item, Step):
        if item.gives and all(name.partition(".")[0] in hidden for name in item.gives):
            return True
        return not (item.worked or item.solution or (item.use and item.use.sections))
    return isinstance(item, Note) and item.kind == "reading"


def _tabulated_in(item: Item, hidden: bool) -> str:
    if isinstance(item, Check):
        return item.table if item.rows is not None else ""
    if not isinstance(item, Step) or (item.use and item.use.show == "table" and hidden):
        return ""
    # A table taken whole from another method has been printed there.
    columns = [name for name in item.gives if "." in name and (item.table or not item.use)]
    return columns[0].partition(".")[0] if columns else ""


def _introduce(
    names: Names, read: Sequence[str], introduced: set[str], looked_up: str = ""
) -> Iterator[Block]:
    """Print a table that is neither an input nor a step's result, when first it is read."""
    for name in dict.fromkeys(needed.partition(".")[0] for needed in read):
        table = names.section.tables.get(name)
        if table is None or name in introduced or (name == looked_up and table.origin == "rule"):
            continue
        introduced.add(name)
        if table.hidden:
            continue
        if (table.origin == "rule" and not names.brief) or (
            table.origin == "passed" and table.picked
        ):
            yield from inputs.input_table(names, name)
        elif table.origin == "computed" and table.source:
            copied = [short for short, column in table.columns.items() if column.source]
            about = names.origin(table.columns[copied[0]].source, tabulated=True) if copied else ()
            if table.where and not len(table.rows):
                yield Paragraph((names.words("no_rows", title=names.words.text(table.label)),))
            elif table.where:
                about += (": ", workings.condition(names, table.where))
                yield from tables.whole_table(names, name, copied, about)
            if table.where:
                continue
            # A whole copy is not printed again; links lead to the original.
            for short, end in itertools.product(copied, ("", " table")):
                if target := names.pages.targets.get(names.key(table.columns[short].source) + end):
                    names.pages.targets[names.key(f"{name}.{short}") + end] = target


def _item(names: Names, item: Item, level: int) -> Iterator[Block]:
    pages, words = names.pages, names.words
    cases = tuple(each.case for each in item.worked) if isinstance(item, Step) else ()
    idle = isinstance(item, Check) and item.verdict == "none"
    key = (names.section.method, type(item), item.name, cases, idle)
    repeated = names.brief and (idle or key in pages.worked)
    pages.worked.add(key)
    match item:
        case Step(use=None) | Check() | Note(kind="remark") if repeated:
            pass
        case Step(use=None):
            yield step_block(names, item)
        case Step():
            yield from _use(names, item, level)
        case Check():
            yield checks.check_block(names, item)
        case Figure(sketch=True) if item.shapes in pages.worked:
            pass
        case Figure():
            pages.worked.add(item.shapes)
            number, anchor = pages.numbered("figure")
            yield FigureBlock(
                item, number, (words.text(item.label),), anchor, names.changed(item.depends)
            )
            yield from note_of(names, item)
        case Note():
            cited = pages.cite(item.citation) if item.citation.clause else ()
            content = (*words.prose(item.text), *((" (", *cited, ")") if cited else ()))
            yield Paragraph(content, "warning" if item.kind == "warning" else "text")


def _use(names: Names, step: Step, level: int) -> Iterator[Block]:
    assert step.use is not None
    targets, shown = names.pages.targets, names.shown_parts(step)
    yield from note_of(names, step)
    for part in shown:
        yield from section_blocks(part, level)
    if hidden := len(step.use.sections) - len(shown):
        yield Paragraph((names.words("other_rows", count=hidden),))
    if step.use.show == "brief" and len(shown) > 1 and level <= _DEEPEST_HEADING:
        label = names.words.text(names.section.tables[step.table].label)
        yield names.pages.heading(level, label or step.table)
    if hidden or step.use.show == "brief":
        yield from tabulated_runs(names, step)
    for ours, theirs in step.use.results.items():
        for suffix in ("", " table")[: 1 if step.table else 2]:
            found: Target | None = targets.get(shown[0].key(theirs) + suffix)
            targets[names.key(ours) + suffix] = found or targets[shown[0].path]


def _passages(names: Names, passages: Sequence[Passage]) -> Iterator[Block]:
    for passage in passages:
        text = names.words.text(passage.text)
        if passage.picture:
            number, anchor = names.pages.numbered("figure")
            yield FigureBlock(passage.picture, number, (text,), anchor)
        else:
            yield from paragraphs(text)
