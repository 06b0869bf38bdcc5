"""One section's quantities: what they are called, and where the book has them."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

from keelbook.base.language import Text
from keelbook.document.blocks import Inline, Ref
from keelbook.document.glossary import Term
from keelbook.document.numbering import Pages
from keelbook.document.roles import Role, outline_key, relayed, role_of
from keelbook.document.tables.cuts import chosen_row, telling_rows
from keelbook.document.tables.two_way import layout
from keelbook.document.typeset import atoms
from keelbook.document.typeset.formulas import Setter
from keelbook.document.typeset.inline import to_plain
from keelbook.document.typeset.tree import Node, Token
from keelbook.document.wording import Wording
from keelbook.expressions import digits
from keelbook.expressions.symbols import default_symbol
from keelbook.record.model import MOST_FAILURES_WORKED, Described, Operand, Section, Step

_MOST_HOPS = 100
_SOLID = re.compile(r"(?:(.+) )?#[0-9a-f]{16}")
"""Its file, if it has one, and the digest of its shape."""
_YES_NO = {"yes": Text("yes", "да"), "no": Text("no", "нет")}


@dataclass(frozen=True)
class Names:
    pages: Pages
    section: Section
    path: str
    parent: Names | None = None
    step: Step | None = None
    """The parent's step that uses this section's method."""
    on_sheet: bool = False
    """Whether it is seen on the sheet of its condition, which has results but no working."""

    @property
    def words(self) -> Wording:
        return self.pages.words

    def key(self, name: str) -> str:
        return f"{self.path} {name}"

    def changed(self, names: Iterable[str], row: int | None = None) -> bool:
        """Whether any of these differs from the earlier book; with ``row``, in that row."""
        changed = self.pages.changed
        if not changed:
            return False
        if self._is_new():
            return True
        for name in names:
            known, (table, _, _) = self.described(name), name.rpartition(".")
            if known and self.parent and self.step and known.origin == "passed" and not table:
                if self.parent.changed([known.source], self.section.row):
                    return True
            elif (rows := changed.get(self.key(name))) is not None and (
                row is None or not rows or row in rows
            ):
                return True
        return False

    def _is_new(self) -> bool:
        return self.path in self.pages.changed or bool(self.parent and self.parent._is_new())

    def parts(self, step: Step) -> list[Names]:
        sections = step.use.sections if step.use else ()
        path = f"{self.path}/{step.name}"
        return [
            Names(self.pages, section, f"{path}/{index}", self, step, self.on_sheet)
            for index, section in enumerate(sections)
        ]

    def shown_parts(self, step: Step) -> list[Names]:
        """The runs that are worked in full: the governing one, and the worst of those that fail."""
        parts = self.parts(step)
        if step.use is None or step.use.show == "all" or self.pages.full:
            return parts
        checks = ((part.section.governing(), index) for index, part in enumerate(parts))
        worst = sorted((check.severity, index) for check, index in checks if check)
        failed = [index for (met, _), index in worst[:MOST_FAILURES_WORKED] if not met]
        shown = failed or [index for _, index in worst[:1]]
        if not shown:
            row = chosen_row(self.section, step.table)
            shown = [i for i, part in enumerate(parts) if part.section.row == row] or [0]
        return [parts[index] for index in shown]

    def within(self, path: str) -> tuple[Names | None, str]:
        """The method that "intact/h" leads to, if it was run, and the name there."""
        step, slash, rest = path.partition("/")
        if not slash:
            return self, path
        found = [part for s in self.section.steps if s.name == step for part in self.parts(s)]
        return found[0].within(rest) if found else (None, rest)

    def is_plumbing(self, key: str) -> bool:
        """By this method's outline, or by that of one which uses it."""
        if key in self.section.outline.plumbing:
            return not self.pages.full
        return self.is_left_out(key)

    def is_left_out(self, key: str) -> bool:
        """By the outline of a method that uses this one."""
        return bool(
            self.parent and self.step and self.parent.is_plumbing(f"{self.step.name}/{key}")
        )

    def role(self, step: Step) -> Role:
        """What the book was asked for is always stated."""
        if self.pages.full:
            return "equation"
        role = role_of(self.section, step)
        if role != "equation" and self.is_result(step.name):
            value = self.section.values.get(step.name)
            return "equation" if value and not isinstance(value.value, str) else "decision"
        return role

    def is_gathered(self, name: str) -> bool:
        """Whether it is a column that a solver fills, or the runs of a repeated method."""
        step = self._makers.get(name)
        return bool(step and (step.solution or (step.use and step.table)))

    def followed(self, table: str) -> int | None:
        """The one row for which the steps of this table are worked, if the outline follows one."""
        data = self.section.tables.get(table)
        return data.followed if data and not self.pages.full else None

    def _leader(self, table: str) -> str:
        """The table from whose followed row look-ups have led to this one's."""
        for step in self.section.steps:
            led = step.lookup and step.lookup.table == table and step.table != table
            if led and self.followed(step.table) is not None:
                return self._leader(step.table)
        return table

    def is_result(self, name: str) -> bool:
        return self.parent is None and name in self.section.results

    @cached_property
    def _makers(self) -> dict[str, Step]:
        return {name: step for step in self.section.steps for name in step.gives}

    def printed_rows(self, table: str) -> Sequence[int]:
        """All of a table's rows or, if it is too long, those that the text names or that fail."""
        key = self.key(table)
        if key not in self.pages.cuts:
            data, longest = self.section.tables[table], self.pages.record.book.longest_table
            size = len(data.rows)
            # A two-way table is as long as its printed lines.
            grid = layout(data) if longest < size <= 20 * longest else None
            short = (len(grid.lines) if grid else size) <= longest
            self.pages.cuts[key] = (
                range(size) if short else telling_rows(self.section, table, longest)
            )
        return self.pages.cuts[key]

    def walk(self, *, hidden: bool = False) -> Iterator[Names]:
        yield self
        for step in self.section.steps:
            for part in self.parts(step) if hidden else self.shown_parts(step):
                yield from part.walk(hidden=hidden)

    @property
    def title(self) -> str:
        if not (self.parent and self.step):
            return self.words.text(self.section.title)
        title, row = self.words.text(self.step.label), self.section.row
        if row is None:
            return title
        name = self.parent.row_name(self.step.table, row)
        return name[:1].upper() + name[1:] if self.parent.section.each_row else f"{title}: {name}"

    def place(self) -> str:
        """The condition or the case within which this section is run, if there is one."""
        above = self.parent.place() if self.parent else ""
        return "; ".join(filter(None, [above, "" if self.section.row is None else self.title]))

    def repetition(self) -> str:
        """The title of a method's second use, which tells its checks from those of the first."""
        if not (self.parent and self.step) or self.section.row is not None:
            return ""
        first = next(p for p in self.parent.section.parts() if p.method == self.section.method)
        return self.parent.repetition() if first is self.section else self.title

    def run_name(self) -> str:
        """The name alone of the condition or the case within which this section is run."""
        if not (self.parent and self.step):
            return ""
        row = self.section.row
        own = "" if row is None else self.parent.row_name(self.step.table, row)
        return ", ".join(filter(None, [self.parent.run_name(), own]))

    def caption(self, text: str) -> str:
        name = self.run_name()
        # A run that is known by a number needs no name in a caption that quotes that number.
        number = re.search(r"[−\d].*", " ".join(name.split()))
        quoted = number and f" {number[0]}" in " ".join(text.split()) and number[0][-1].isalpha()
        return self.words("run_caption", text=text, name=name) if name and not quoted else text

    def described(self, name: str) -> Described | None:
        table, _, column = name.rpartition(".")
        if not table:
            return self.section.values.get(name)
        return (
            self.section.tables[table].columns.get(column) if table in self.section.tables else None
        )

    def symbol_text(self, name: str) -> str:
        known = self.described(name)
        if known and self.parent and self._is_misnamed(name, known):
            return self.parent.symbol_text(known.source)
        symbol = known.symbol if known else self.section.symbols.get(name, Text())
        return self.words.text(symbol) or default_symbol(name.rpartition(".")[2])

    def _is_misnamed(self, name: str, known: Described) -> bool:
        """Whether the using method has passed another of its values for one of this name."""
        theirs = self.parent.section.values if self.parent else {}
        if known.origin != "passed" or not {name, known.source} <= theirs.keys():
            return False
        return known.source != name and theirs[name].symbol == known.symbol

    def symbol(self, name: str) -> Node:
        return atoms.symbol(self.symbol_text(name))

    def label(self, name: str) -> Text:
        known = self.described(name)
        return known.label if known else Text()

    def word(self, name: str, value: str) -> str:
        """A choice's label; other text as it is, unless the case translates it or its items."""
        if solid := not self.pages.full and _SOLID.fullmatch(value):
            filed = solid[1] and self.words.language == "en"
            return solid[1] if filed else self.words("solid_read" if solid[1] else "solid_made")
        known = self.described(name)
        label = (known.choices.get(value) if known else None) or (
            _YES_NO.get(value) if name else None
        )
        own = self.pages.record.book.translations
        if whole := label or own.get(value):
            return self.words.text(whole)
        return "; ".join(self.words.text(own.get(each) or Text(each)) for each in value.split("; "))

    def quantity(self, name: str, value: float | str, printed: str, unit: str) -> Node:
        if isinstance(value, str):
            return Token(self.word(name, value))
        return atoms.quantity(printed, unit, self.words.language)

    def setter(
        self, operands: Mapping[str, Operand] | None = None, *, units: bool = True
    ) -> Setter:
        return Setter(self.words.language, self.symbol_text, operands, units)

    def name_column(self, table: str) -> str | None:
        """The first column of free text, which names the rows."""
        data = self.section.tables[table]
        for short, column in data.columns.items():
            if not column.choices and data.rows.has_text(short):
                return short
        return None

    def has_unique_names(self, table: str) -> bool:
        short = self.name_column(table)
        cells = self.section.tables[table].rows.columns[short] if short else (None,)
        return None not in cells and len(set(cells)) == len(cells)

    def row_name(self, table: str, row: int, *, numbered: bool = False) -> str:
        """With ``numbered``, as a sentence has it: quoted or, if that is not enough, by number."""
        short, followed = self.name_column(table), row == self.followed(table)
        if followed and not short and (leader := self._leader(table)) != table:
            return self.row_name(leader, self.followed(leader) or 0, numbered=numbered)
        name = self.section.tables[table].rows.columns[short][row] if short else None
        name = name and self.word("", str(name))
        number = self.words("row", number=row + 1)
        if (
            numbered
            and name
            and (followed or self.has_unique_names(table) or self.is_plumbing(f"table {table}"))
        ):
            return self.words("named_row", name=name)
        if not short and (numbered or not self.section.each_row):
            name = self._first_cell(table, row)
        return number if not name else f"{number} ({name})" if numbered else str(name)

    def key_column(self, table: str) -> str:
        """The first column that is not worked out here."""
        columns = self.section.tables[table].columns
        return min(columns, key=lambda s: columns[s].origin == "computed" and not columns[s].source)

    def _first_cell(self, table: str, row: int) -> str:
        """Rows without names are known by their first column: "x = 12 m"."""
        data = self.section.tables[table]
        short = self.key_column(table)
        cell, symbol = data.rows.columns[short][row], to_plain(self.symbol(f"{table}.{short}"))
        if isinstance(cell, str):
            return self.word(f"{table}.{short}", cell)
        label = self.words.running(data.columns[short].label)
        if not isinstance(cell, float) or ("_" in symbol and not label):
            return ""
        value = atoms.quantity(
            digits.result(cell, decimals=data.columns[short].decimals),
            data.units[short],
            self.words.language,
        )
        return f"{label} {to_plain(value)}" if "_" in symbol else f"{symbol} = {to_plain(value)}"

    def linked(self, source: str) -> tuple[Names, str]:
        """The section and the name that "ID.NAME" stands for."""
        id, _, name = source.rpartition(".")
        sections = self.pages.record.sections
        index = [section.id for section in sections].index(id)
        return Names(self.pages, sections[index], str(index)), name

    def _before(self, name: str) -> tuple[Names, str] | None:
        """Where a value was before it was handed on under this name."""
        known, step = self.described(name), self._makers.get(name)
        table = self.section.tables.get(name.rpartition(".")[0])
        if known is None:
            return None
        if known.origin == "passed" and self.parent:
            return self.parent, known.source
        if known.origin == "linked" and table:
            other, theirs = self.linked(table.source)
            column = known.source.removeprefix(f"{other.section.id}.")
            return other, column if "." in column else theirs + name[name.index(".") :]
        if known.origin == "linked":
            return self.linked(known.source)
        if step and step.use and step.use.sections and not step.table:
            return self.parts(step)[0], step.use.results.get(name, "")
        if step and not step.use and (self.role(step) == "relay" or self._picks(step)):
            return self, relayed(step)
        return (self, known.source) if table and known.origin == "computed" else None

    def _picks(self, step: Step) -> bool:
        """Whether it only decides which number to take, of those that the book has elsewhere."""
        if self.role(step) != "decision":
            return False
        if step.table:
            read = self.described(relayed(step)) if step.lookup else None
            return bool(read and read.origin == "computed" and self.is_plumbing(outline_key(step)))
        if step.lookup:
            key = self.pages.aliases.get(self.key(step.name), self.key(step.name))
            own = self.section.tables[step.lookup.table].origin != "rule"
            return own and key not in self.pages.targets
        source = self.section.values.get(relayed(step))
        return source is not None and not isinstance(source.value, str)

    def first_found(self, name: str) -> tuple[Names, str]:
        names = self
        for _ in range(_MOST_HOPS):
            before = names._before(name)
            if before is None or before[0].described(before[1]) is None:
                break
            names, name = before
        return names, name

    def origin(self, name: str, *, tabulated: bool = False) -> Inline:
        """A link to the step that gives a value or, if ``tabulated``, the table that lists it."""
        names, first = self.first_found(name)
        known, key = names.described(first), names.key(first)
        table = names.section.tables.get(first.rpartition(".")[0])
        if known is None or self.on_sheet:
            return ()
        if names.parent and known.origin in ("default", "passed"):
            by = names.parent.section.method
            own = any(file.method == by and not file.library for file in self.pages.record.rules)
            stated = "departure_passed" if own else "origin_rule"
            return (self.words("origin_default" if known.origin == "default" else stated),)
        if table and all(c is None for c in table.rows.columns[first.partition(".")[2]]):
            return ()
        if counted := names._counted(first):
            return (Ref(f"{names.key(counted)} table"),)
        # A column's step is worked for one row, which need not be the one that was handed on.
        other_row = first.partition(".")[0] != name.partition(".")[0] or "." not in name
        looked_up = name in self._makers and self._makers[name].lookup is not None
        if looked_up and first != name:
            other_row = names is not self or not self._reads_followed(self._makers[name])
        if key in self.pages.cells and not (tabulated or looked_up):
            return (Ref(f"{key} row"),)
        key = self.pages.aliases.get(key, key)
        wanted = [f"{key} table", key][:: 1 if table and (tabulated or other_row) else -1]
        unprinted = (step := names._makers.get(first)) and names.is_plumbing(outline_key(step))
        if unprinted or names._is_unlisted(first) or (not table and key in self.pages.omitted):
            # A table that a later chapter shows has no number yet.
            coming = (names.path, f"table {first.partition('.')[0]}") in self.pages.placed
            known_place = {f"{key} table"} if coming and unprinted else set()
            wanted = [each for each in wanted if each in self.pages.targets or each in known_place]
        return next(((Ref(each),) for each in wanted if each not in self.pages.omitted), ())

    def rows_origin(self, column: str) -> Inline:
        """A link to the table with just this column's rows: a selection, if that is printed."""
        table, key = self.section.tables.get(column.rpartition(".")[0]), f"{self.key(column)} table"
        if table and table.where and key in self.pages.targets and not self.on_sheet:
            return (Ref(key),)
        return self.origin(column, tabulated=True)

    def _reads_followed(self, step: Step) -> bool:
        """Whether a look-up leads from one followed row to another, whose working is printed."""
        row, read = self.followed(step.table), step.lookup and self.followed(step.lookup.table)
        return row is not None and any(w.row == row and w.entries == (read,) for w in step.worked)

    def _counted(self, name: str) -> str:
        """A column of the table whose rows a step counts, if that step is not printed."""
        step = self._makers.get(name)
        if step is None or not self.is_plumbing(outline_key(step)):
            return ""
        done = (working.expr for each in step.worked for working in each.workings)
        found = re.fullmatch(r"count\((\w+\.\w+)\)", next(done, ""))
        return found[1] if found else ""

    def _is_unlisted(self, name: str) -> bool:
        """Whether the outline leaves this column, or its table, out, and no formula shows it."""
        (table, _, short), step = name.rpartition("."), self._makers.get(name)
        if step and step.solution and self.is_plumbing(f"table {table}"):
            stated = re.findall(r"\w+", " ".join(step.solution.equations))
            return step.solution.results.get(name) not in stated
        listed = None if self.pages.full else self.section.outline.columns.get(table)
        unseen = step and (step.solution or self.key(name) in self.pages.omitted)
        return bool(listed and unseen and short not in listed)

    def term(self, name: str) -> Term:
        known = self.described(name)
        meaning = self.words.running(self.label(name))
        return Term(self.symbol_text(name), meaning, known.unit if known else "")

    def _first_key(self, name: str) -> str:
        names, first = self.first_found(name)
        return names.key(first)

    def explain(self, name: str) -> None:
        """The reader has just been told what this is."""
        self.pages.glossary.explain(self.term(name), self._first_key(name))

    def is_same(self, name: str) -> bool:
        return self.pages.glossary.is_same(self.term(name), self._first_key(name))

    def is_near(self, name: str) -> bool:
        near = self.pages.glossary.is_near(self.term(name), self._first_key(name))
        return near and not (self.pages.legends or self.on_sheet)
