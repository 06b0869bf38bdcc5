"""One section's quantities: what they and their rows are called, and which are printed."""

from __future__ import annotations

import math
import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

from keelbook.base.language import NO_TEXT, YES_NO, Text
from keelbook.document.glossary import Term
from keelbook.document.numbering import Pages
from keelbook.document.roles import Role, role_of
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

_SOLID = re.compile(r"(?:(.+) )?#[0-9a-f]{16}")
"""Its file, if it has one, and the digest of its shape."""

_LEADING_COLUMNS = 3


def _look_alike(one: object, other: object, decimals: int | None) -> bool:
    if not (isinstance(one, float) and isinstance(other, float)):
        return one == other
    if decimals is None:
        return math.isclose(one, other, rel_tol=1e-3)
    return round(one, decimals) == round(other, decimals)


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
        step = self.makers.get(name)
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
    def makers(self) -> dict[str, Step]:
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

    def namesake(self) -> str:
        """What tells this section from others of the same method: its title, up to any colon."""
        if self.parent:
            return self.parent.namesake()
        alike = [s for s in self.pages.record.sections if s.method == self.section.method]
        heads = {self.words.text(each.title).partition(":")[0] for each in alike}
        own = self.title.partition(":")[0] if len(heads) == len(alike) else self.title
        return own if len(alike) > 1 else ""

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
            YES_NO.get(value) if name else None
        )
        own = self.pages.record.book.translations
        if whole := label or own.get(value):
            return self.words.text(whole)
        return "; ".join(self.words.text(own.get(each) or Text(each)) for each in value.split("; "))

    def phrase(self, name: str, value: str) -> str:
        """The rule file's own words for a choice, if it has them in this language."""
        known = self.described(name)
        said = known.phrases.get(value, NO_TEXT) if known else NO_TEXT
        return said.ru if self.words.language == "ru" else said.en

    def statement(self, name: str, value: str) -> str:
        """A choice within a sentence. A flag that is set is stated by its label alone."""
        label, word = self.words.running(self.label(name)), self.word(name, value)
        if own := self.phrase(name, value):
            return own
        if label and word == self.words.text(YES_NO["yes"]):
            return label
        return self.words("chosen", label=label or name.rpartition(".")[2], choice=word)

    def quantity(self, name: str, value: float | str, printed: str, unit: str) -> Node:
        if isinstance(value, str):
            return Token(self.word(name, value))
        return atoms.quantity(printed, unit, self.words.language)

    def setter(
        self, operands: Mapping[str, Operand] | None = None, *, units: bool = True
    ) -> Setter:
        return Setter(self.words.language, self.symbol_text, operands, units)

    def name_column(self, table: str) -> str | None:
        return self.section.tables[table].name_column

    def has_unique_names(self, table: str) -> bool:
        short = self.name_column(table)
        cells = self.section.tables[table].rows.columns[short] if short else (None,)
        return None not in cells and len(set(cells)) == len(cells)

    def row_number(self, table: str, row: int) -> int:
        """Rows that a condition picks from an input table keep the numbers that they have there."""
        names, data, first = self, self.section.tables[table], row
        while True:
            if data.origin == "passed" and names.parent and not data.picked:
                names = names.parent
            elif data.where:
                first = data.picked[first]
            else:
                return (first if data.origin == "input" else row) + 1
            if data.source not in names.section.tables:
                return row + 1
            data = names.section.tables[data.source]

    def row_name(
        self, table: str, row: int, *, in_sentence: bool = False, form: str = "named_row"
    ) -> str:
        """With ``in_sentence``, by what tells it from the others, and by number if nothing does.

        ``form`` is the phrase that quotes its name.
        """
        short, followed = self.name_column(table), row == self.followed(table)
        if followed and not short and (leader := self._leader(table)) != table:
            led = self.followed(leader) or 0
            return self.row_name(leader, led, in_sentence=in_sentence, form=form)
        name = self.section.tables[table].rows.columns[short][row] if short else None
        name = name and self.word("", str(name))
        number = self.words("row", number=self.row_number(table, row))
        if in_sentence and name and self.is_named(table, row):
            return self.words(form, name=name)
        if not short and in_sentence and (grid := layout(self.section.tables[table])):
            # A two-way table prints no numbers for its rows.
            cells = [self._cell(table, each, row) for each in (grid.keys[0], grid.across)]
            if all(cells):
                return ", ".join(cells)
        if in_sentence and (name or not short) and (argument := self._argument(table, row)):
            return f"{self.words(form, name=name)}, {argument}" if name else argument
        if not short and (in_sentence or not self.section.each_row):
            name = self._cell(table, self.key_column(table), row)
        return number if not name else f"{number} ({name})" if in_sentence else str(name)

    def is_named(self, table: str, row: int) -> bool:
        """Whether its name alone will do: no other row has it, or the reader meets no other."""
        if row == self.followed(table):
            return bool(self.name_column(table) or self._leader(table) != table)
        short = self.name_column(table)
        cells = self.section.tables[table].rows.columns[short] if short else None
        if cells is None or not cells[row]:
            return False
        return cells.count(cells[row]) == 1 or self.is_plumbing(f"table {table}")

    def _argument(self, table: str, row: int) -> str:
        """A leading cell that no other row of the same name would print alike."""
        data, short = self.section.tables[table], self.name_column(table)
        columns = data.rows.columns
        rivals = [r for r in range(len(data.rows)) if r != row]
        keys = [self.key_column(table)]
        if short:
            rivals = [r for r in rivals if columns[short][r] == columns[short][row]]
            keys = [key for key in data.columns if key != short][:_LEADING_COLUMNS]
        for key in keys:
            cells, decimals = columns[key], data.columns[key].decimals
            if not any(_look_alike(cells[row], cells[other], decimals) for other in rivals):
                return self._cell(table, key, row, in_sentence=True)
        return ""

    def key_column(self, table: str) -> str:
        """The first column that is not worked out here."""
        columns = self.section.tables[table].columns
        return min(columns, key=lambda s: columns[s].origin == "computed" and not columns[s].source)

    def _cell(self, table: str, short: str, row: int, *, in_sentence: bool = False) -> str:
        """Rows without names are known by a cell: "x = 12 m"."""
        data = self.section.tables[table]
        cell, symbol = data.rows.columns[short][row], to_plain(self.symbol(f"{table}.{short}"))
        if isinstance(cell, str):
            return (self.statement if in_sentence else self.word)(f"{table}.{short}", cell)
        label = self.words.running(data.columns[short].label)
        if not isinstance(cell, float) or ("_" in symbol and not label):
            return ""
        value = atoms.quantity(
            digits.result(cell, decimals=data.columns[short].decimals),
            data.units[short],
            self.words.language,
        )
        return f"{label} {to_plain(value)}" if "_" in symbol else f"{symbol} = {to_plain(value)}"

    def term(self, name: str) -> Term:
        known = self.described(name)
        meaning = self.words.running(self.label(name))
        return Term(self.symbol_text(name), meaning, known.unit if known else "")
