"""One section's quantities: what they are called, and where the book has them."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

from keelbook.base.language import Text
from keelbook.document.blocks import Inline, Ref, Where
from keelbook.document.numbering import Pages, listed
from keelbook.document.tables.cuts import telling_rows
from keelbook.document.tables.two_way import layout
from keelbook.document.typeset import atoms
from keelbook.document.typeset.formulas import Setter
from keelbook.document.typeset.inline import to_plain
from keelbook.document.typeset.tree import Node, Token
from keelbook.document.wording import Wording
from keelbook.expressions import digits
from keelbook.expressions.nodes import shape
from keelbook.expressions.parse import parse_expression
from keelbook.expressions.symbols import default_symbol
from keelbook.record.model import Check, Described, Operand, Section, Step

_MOST_FAILURES_WORKED = 5
_YES_NO = {"yes": Text("yes", "да"), "no": Text("no", "нет")}


@dataclass(frozen=True)
class Names:
    pages: Pages
    section: Section
    path: str
    parent: Names | None = None
    step: Step | None = None
    """The parent's step that uses this section's method."""

    brief: bool = False
    """Whether its steps are left out, because another row of the parent's table shows them."""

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
        return [
            Names(self.pages, section, f"{self.path}/{step.name}/{index}", self, step, self.brief)
            for index, section in enumerate(sections)
        ]

    def shown_parts(self, step: Step) -> list[Names]:
        """Where only the first run of a method is worked in full, so are the worst."""
        parts = self.parts(step)
        if step.use is None or step.use.show == "all":
            return parts
        if step.use.show == "brief":
            full = [
                index == 0 or part.section.verdict == "fail" for index, part in enumerate(parts)
            ]
            return [
                p if whole else replace(p, brief=True) for p, whole in zip(parts, full, strict=True)
            ]
        checks = ((part.section.governing(), index) for index, part in enumerate(parts))
        worst = sorted((check.severity, index) for check, index in checks if check)
        failed = [index for (met, _), index in worst[:_MOST_FAILURES_WORKED] if not met]
        shown = {0, *failed, *(index for _, index in worst[:1])}
        return [part for index, part in enumerate(parts) if index in shown]

    def judged(self) -> Iterator[tuple[Names, list[Check]]]:
        """The checks that the summary lists: those worked in full, and each that fails."""
        shown = {names.path for names in self.walk()}
        for names in self.walk(hidden=True):
            checks = [c for c in names.section.checks if names.path in shown or c.verdict == "fail"]
            if checks:
                yield names, checks

    def printed_rows(self, table: str) -> Sequence[int]:
        """All of a table's rows or, if it is too long, those that the text names or that fail."""
        key = self.key(table)
        if key not in self.pages.cuts:
            data, longest = self.section.tables[table], self.pages.record.book.longest_table
            size = len(data.rows)
            # A two-way table is as long as its printed lines.
            grid = layout(data) if data.across and longest < size <= 20 * longest else None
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

    def described(self, name: str) -> Described | None:
        table, _, column = name.rpartition(".")
        if not table:
            return self.section.values.get(name)
        return (
            self.section.tables[table].columns.get(column) if table in self.section.tables else None
        )

    def symbol_text(self, name: str) -> str:
        known = self.described(name)
        symbol = known.symbol if known else self.section.symbols.get(name, Text())
        return self.words.text(symbol) or default_symbol(name.rpartition(".")[2])

    def symbol(self, name: str) -> Node:
        return atoms.symbol(self.symbol_text(name))

    def label(self, name: str) -> Text:
        known = self.described(name)
        return known.label if known else Text()

    def word(self, name: str, value: str) -> str:
        """A choice's label; other text as it is, unless the case translates it."""
        known = self.described(name)
        label = (known.choices.get(value) if known else None) or (
            _YES_NO.get(value) if name else None
        )
        return self.words.text(
            label or self.pages.record.book.translations.get(value) or Text(value)
        )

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

    def row_name(self, table: str, row: int, *, numbered: bool = False) -> str:
        short = self.name_column(table)
        name = self.section.tables[table].rows.columns[short][row] if short else None
        name = name and self.word("", str(name))
        number = self.words("row", number=row + 1)
        if numbered and not short:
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
        if not isinstance(cell, float) or "_" in symbol:
            return ""
        value = atoms.quantity(digits.result(cell), data.units[short], self.words.language)
        return f"{symbol} = {to_plain(value)}"

    def origin(self, name: str, *, tabulated: bool = False) -> Inline:
        """A link to the step that gives a value or, if ``tabulated``, the table that lists it."""
        known = self.described(name)
        table = self.section.tables.get(name.rpartition(".")[0])
        if known and table and self.parent and known.origin == "passed" and not table.picked:
            return self.parent.origin(known.source, tabulated=tabulated)
        if known and table and known.origin == "default" and table.origin == "passed":
            return (self.words("origin_default"),)
        if table and not any(
            c is not None for c in table.rows.columns.get(name.partition(".")[2], ())
        ):
            return ()
        key = self.key(name)
        return (Ref(f"{key} table" if tabulated else key),) if known else ()

    def where(self, operands: Iterable[Operand | str]) -> list[Where]:
        """The meaning and the origin of each operand, once."""
        entries: dict[str, tuple[Node, Inline]] = {}
        for operand in operands:
            key = operand if isinstance(operand, str) else operand.name
            node = parse_expression(key)
            if node.is_Symbol:
                meaning = listed([self._running(key), self._unit(operand), self.origin(key)])
            else:
                _, function, columns = shape(node)
                label = self.words.running(self.label(columns[0].name))
                phrase = self.words(
                    f"of_{function}", of=self.words.running(self.label(columns[-1].name))
                )
                row = None if isinstance(operand, str) else operand.row
                table = columns[0].name.rpartition(".")[0]
                at = "" if row is None else self.row_name(table, row, numbered=True)
                lead = f"{label}, {phrase}" if label and function != "row_number" else phrase
                origin = self.origin(columns[0].name, tabulated=True)
                meaning = listed([(lead,), self._unit(operand), origin, (at,) if at else ()])
            if meaning:
                entries.setdefault(key, (self.setter()(node), meaning))
        return [Where(tuple(entries.values()))] if entries else []

    def _unit(self, operand: Operand | str) -> Inline:
        """Where numbers are put in bare, the meanings give their units."""
        known = self.described(operand) if isinstance(operand, str) else operand
        if self.pages.style != "gost" or known is None or not known.unit:
            return ()
        return (atoms.unit_alone(known.unit, self.words.language),)

    def _running(self, name: str) -> Inline:
        label = self.words.running(self.label(name))
        known = self.described(name)
        given = f" ({self.words('origin_given')})" if known and known.origin == "given" else ""
        return (label + given,) if label else ()
