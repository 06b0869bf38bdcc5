"""When a section's tables are printed, and with which columns."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field

from keelbook.document.blocks import Block, Paragraph
from keelbook.document.names import Names
from keelbook.document.numbering import listed
from keelbook.document.origins import first_found, origin_of_rows
from keelbook.document.parts import checks, inputs, substitutions, tables
from keelbook.document.parts.columns import BLANK, Printed, printed_column
from keelbook.document.roles import is_intermediate, relayed
from keelbook.document.tables.cuts import failing_rows
from keelbook.record.model import Check, Item, Step, Table
from keelbook.record.outline import Part

_ROOM = 6
"""A table of results repeats its operands' columns while it has fewer columns than this."""


def _tables_in(names: Iterable[str]) -> list[str]:
    return list(dict.fromkeys(name.partition(".")[0] for name in names if "." in name))


def _filled_by(names: Names, item: Item) -> list[str]:
    if isinstance(item, Check):
        return [item.table] if item.rows is not None else []
    if not isinstance(item, Step):
        return []
    if item.use and not item.table:
        # A table taken whole from another method has been printed there.
        return [t for t in _tables_in(item.gives) if t in names.section.outline.columns]
    return [] if item.use and item.use.show == "table" else _tables_in(item.gives)


def is_printed(names: Names, table: str) -> bool:
    data = names.section.tables.get(table)
    if data is None or data.hidden or names.is_plumbing(f"table {table}"):
        return False
    return names.pages.full or not is_intermediate(names.section, table)


@dataclass
class Tabulation:
    """Columns that have been worked for one row, and wait to be tabulated."""

    names: Names
    _waiting: dict[str, list[Item]] = field(default_factory=dict)
    _introduced: set[str] = field(default_factory=set)
    _tabled: set[str] = field(default_factory=set)
    """Printed as the outline has them. Columns that come later make a table of their own."""
    _done: set[int] = field(default_factory=set)

    def _designed(self, table: str) -> tuple[str, ...]:
        return () if self.names.pages.full else self.names.section.outline.columns.get(table, ())

    def before(self, item: Item, coming: Sequence[Item]) -> Iterator[Block]:
        """The tables that an entry reads as a whole, and those to which nothing more is coming."""
        own, read = [item.table, *_filled_by(self.names, item)], _tables_in(item.depends)
        apart = isinstance(item, Step) and item.use and not item.table
        for table, items in list(self._waiting.items()):
            growing = (table in _filled_by(self.names, each) for each in coming)
            done = isinstance(items[-1], Check) or not any(growing)
            if apart or done or (table in read and table not in own):
                yield from self._flush(table)
        looked_up = item.lookup.table if isinstance(item, Step) and item.lookup else ""
        yield from self.introduce(item.depends, looked_up)

    def add(self, item: Item) -> None:
        self._done.add(id(item))
        for table in _filled_by(self.names, item):
            if is_printed(self.names, table):
                self._waiting.setdefault(table, []).append(item)
            elif isinstance(item, Step):
                keys = [self.names.key(name) for name in item.gives if name.startswith(f"{table}.")]
                self.names.pages.omitted.update(f"{key} table" for key in keys)
                self.names.pages.omitted.update(set(keys) - self.names.pages.targets.keys())
            elif isinstance(item, Check) and item.outcome != "pass":
                self._waiting.setdefault(table, []).append(item)

    def flush(self, *, last: bool = False) -> Iterator[Block]:
        for table in list(self._waiting):
            yield from self._flush(table, last=last)

    def _flush(self, table: str, *, last: bool = False) -> Iterator[Block]:
        names, designed = self.names, self._designed(table)
        if designed and not last:
            wanted = {f"{table}.{short}" for short in designed}
            coming = [s for s in names.section.steps if wanted.intersection(s.gives)]
            judging = [c for c in names.section.checks if c.table == table and c.rows]
            if any(id(item) not in self._done for item in (*coming, *judging)):
                return
        items = self._waiting.pop(table)
        steps = [item for item in items if isinstance(item, Step)]
        failed = [item for item in items if isinstance(item, Check) and item.outcome != "pass"]
        placed = (names.path, f"table {table}") in names.pages.placed
        if designed and not placed and table not in self._tabled:
            self._tabled.add(table)
            if not self._were_tabulated(table, items):
                yield from designed_table(names, Part(kind="table", table=table, names=designed))
        elif failed or not placed:
            yield from self._blocks(table, items)
        given = [name for step in steps for name in step.gives if name.startswith(f"{table}.")]
        keys = {f"{names.key(name)} table" for name in given}
        names.pages.omitted |= set() if placed else keys - names.pages.targets.keys()
        note = names.section.tables[table].note
        if note and any(table in step.gives for step in steps) and names.pages.first_time(note):
            yield Paragraph(names.words.prose(note), "note")

    def _were_tabulated(self, table: str, items: Sequence[Item]) -> bool:
        """Whether an earlier section has worked out these very columns, and printed them."""
        names, pages = self.names, self.names.pages
        wanted = {f"{table}.{short}" for short in self._designed(table)}
        steps = [item for item in items if isinstance(item, Step)]
        made = (first_found(names, name) for s in steps for name in s.gives if name in wanted)
        keys = [pages.aliases.get(owner.key(name), owner.key(name)) for owner, name in made]
        repeated = any(
            not key.startswith(f"{names.path} {table}.") and key in pages.aliases.values()
            for key in keys
        )
        return (
            len(steps) == len(items)
            and repeated
            and all(f"{k} table" in pages.targets for k in keys)
        )

    def _blocks(self, table: str, items: Sequence[Item]) -> Iterator[Block]:
        names, prefix, data = self.names, f"{table}.", self.names.section.tables[table]

        def own(found: Iterable[str]) -> list[str]:
            shown = (n for n in dict.fromkeys(found) if not names.is_plumbing(f"column {n}"))
            return [n for n in shown if n.startswith(prefix) and names.described(n)]

        check = next((item for item in items if isinstance(item, Check)), None)
        judged = list(checks.row_columns(names, check)) if check else []
        computed = own(name for item in items if isinstance(item, Step) for name in item.gives)
        firsts = (names.pages.aliases.get(key, key) for key in map(names.key, computed))
        copies = all(isinstance(i, Step) and names.role(i) == "relay" and relayed(i) for i in items)
        if copies and table not in names.section.results:
            return
        if not check and all(f"{key} table" in names.pages.targets for key in firsts):
            return
        needed = own(name for item in items for name in item.depends)
        first = [] if names.name_column(table) else [prefix + names.key_column(table)]
        worded = any(data.rows.has_text(name[len(prefix) :]) for name in computed)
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
        shown = [printed_column(names, n) for n in (*read, *computed) if n not in repeated]
        only = items[0] if len(items) == 1 else check
        topic = items[0].topic if len({item.topic for item in items}) == 1 else None
        caption = names.words.text((only and only.label) or topic or data.label) or table
        yield from names.pages.opened()
        yield from tables.table_blocks(
            names,
            table,
            [*shown, *judged],
            (names.caption(caption),),
            failing=failing_rows([check] if check else []),
        )

    def introduce(self, read: Iterable[str], looked_up: str = "") -> Iterator[Block]:
        """Print a table that is neither an input nor a step's result, when first it is read."""
        names, pages = self.names, self.names.pages
        for name in dict.fromkeys(needed.partition(".")[0] for needed in read):
            table = names.section.tables.get(name)
            if (
                not table
                or name in self._introduced
                or (name == looked_up and table.origin == "rule")
            ):
                continue
            self._introduced.add(name)
            if not is_printed(names, name) or (names.path, f"table {name}") in pages.placed:
                continue
            if self._designed(name) and table.origin == "computed" and table.where:
                if not any(name in _filled_by(names, step) for step in names.section.steps):
                    yield from designed_table(names, Part(kind="table", table=name))
                continue
            worked_on = any(s.table == name for s in names.section.steps) and not pages.full
            if table.origin == "rule" and not (worked_on and _repeats(table, self._designed(name))):
                if pages.first_time(table.label, table.citation, *table.rows.columns.values()):
                    yield from pages.opened()
                    yield from inputs.input_table(names, name)
            elif table.origin == "passed" and table.picked and not worked_on:
                yield from pages.opened()
                yield from inputs.input_table(names, name)
            elif (
                table.origin == "computed"
                and table.where
                and not (worked_on and _is_flagged(table))
            ):
                yield from pages.opened()
                yield from _selection(names, name, tabulated=not worked_on)


def _repeats(table: Table, designed: Sequence[str]) -> bool:
    """Whether the table of results will show all of it: its rows' names, and those columns."""
    own = (s for s, c in table.columns.items() if c.origin != "computed" and s not in designed)
    return len([*own]) <= 1


def _is_flagged(table: Table) -> bool:
    """Whether its rows are picked by a flag, of which its label says all there is to say."""
    return bool(table.label and re.search(r"'|given\(", table.where))


def _selection(names: Names, name: str, *, tabulated: bool) -> Iterator[Block]:
    """The rows that a condition picks from another table."""
    table = names.section.tables[name]
    copied = [short for short, column in table.columns.items() if column.source]
    if not len(table.rows):
        yield Paragraph((names.words("no_rows", title=names.words.text(table.label)),))
        return
    about = origin_of_rows(names, table.columns[copied[0]].source) if copied else ()
    if names.pages.full or not _is_flagged(table):
        about = listed([about, (substitutions.condition(names, table.where),)], ": ")
    if tabulated:
        yield from tables.whole_table(names, name, copied, about)
    elif names.pages.full or not (copied and _picks_all(names, table, copied[0])):
        yield Paragraph((f"{names.words.text(table.label) or name} (", *about, ")."))


def _picks_all(names: Names, table: Table, short: str) -> bool:
    source = names.section.tables.get(table.columns[short].source.partition(".")[0])
    return source is not None and len(source.rows) == len(table.rows)


def _verdicts(names: Names, check: Check, *, alone: bool) -> Printed:
    """A verdict that stands ``alone`` is that of the whole row."""
    if alone:
        return [*checks.row_columns(names, check)][-1]
    own = check.row_outcomes(len(names.section.tables[check.table].rows))
    marks = [own[row] for row in names.printed_rows(check.table)]
    cells = [BLANK if mark == "none" else (names.pages.mark(mark),) for mark in marks]
    return Printed((checks.check_title(names, check),), cells, "l")


def designed_table(names: Names, part: Part) -> Iterator[Block]:
    """The columns that an outline asks for, and each check that some row does not meet."""
    table, words = part.table, names.words
    data = names.section.tables.get(table)
    if data is None:
        return
    title = words.text(part.label or data.label) or table
    if not len(data.rows):
        yield from names.pages.opened()
        yield Paragraph((words("no_rows", title=title),))
        return
    judging = {f"check {c.name}": c for c in names.section.checks if c.table == table and c.rows}
    everything = [s for s in data.columns if not names.is_plumbing(f"column {table}.{s}")]
    wanted = list(part.names or names.section.outline.columns.get(table) or everything)
    wanted += [key for key, check in judging.items() if check.outcome != "pass"]
    shown = [key for key in dict.fromkeys(wanted) if key in judging or key in data.columns]
    columns = []
    for key in shown:
        if key in judging:
            columns.append(_verdicts(names, judging[key], alone=len(judging) == 1))
        else:
            columns.append(printed_column(names, f"{table}.{key}"))
    found = [
        column
        for key, column in zip(shown, columns, strict=True)
        if key in judging or data.columns[key].origin == "computed"
    ]
    # A table of a check and its steps leaves out the rows that they do not concern.
    idle = [
        row
        for index, row in enumerate(names.printed_rows(table))
        if len(found) > 2
        and judging.keys() & {*shown}
        and all(column.cells[index] == BLANK for column in found)
    ]
    yield from names.pages.opened()
    yield from tables.table_blocks(
        names,
        table,
        columns,
        (names.caption(title),),
        failing=failing_rows(judging.values()),
        idle=() if part.totals or len(idle) == len(data.rows) else idle,
        part=part,
    )
