"""What a section takes from the sections before it."""

from __future__ import annotations

from contextlib import suppress
from dataclasses import dataclass

import numpy as np

from keelbook.base.errors import KeelbookError, Problems, already_reported, hint
from keelbook.cases.case import LoadedCase
from keelbook.cases.supply import Grid, Supplied
from keelbook.cases.tables import wanted_columns
from keelbook.expressions.units.spelling import parse_unit
from keelbook.expressions.units.unit import convert
from keelbook.record import references
from keelbook.record.model import Section
from keelbook.rules.model import Method
from keelbook.rules.values import read_text, require_fit
from keelbook.ship.named import NamedSolid

Earlier = dict[str, Section | None]
"""The sections so far, by their ids. One that has no result is None."""


@dataclass(frozen=True)
class Links:
    case: LoadedCase
    method: Method
    earlier: Earlier

    def linked(self, name: str, link: str, place: str) -> Supplied:
        id, _, theirs = link.rpartition(".")
        if id not in self.earlier:
            raise KeelbookError(
                f'"{link}" must be an earlier section\'s id, a point and a name'
                + hint(id, self.earlier)
            )
        section = self.earlier[id]
        if section is None:
            if (known := self._names_in(id)) and theirs not in known:
                raise KeelbookError(f'section {id} has no "{theirs}"' + hint(theirs, known))
            raise already_reported()
        available = section.tables if name in self.method.tables else section.values
        if theirs not in available:
            raise KeelbookError(f'section {id} has no "{theirs}"' + hint(theirs, available))
        if name in self.method.tables:
            return Supplied(self._linked_table(name, section, link), place, "linked", source=link)
        value, quantity = section.values[theirs], self.method.quantities[name]
        kinds = isinstance(value.value, str), isinstance(value.value, NamedSolid)
        if kinds != (quantity.kind != "number", quantity.kind == "solid"):
            raise KeelbookError(f"{link} is not a {quantity.kind}")
        if isinstance(value.value, str):
            return Supplied(read_text(value.value, quantity), place, "linked", source=link)
        number = convert(value.value, parse_unit(value.unit), quantity.unit)
        require_fit(number, quantity)
        return Supplied(number, place, "linked", source=link)

    def _names_in(self, id: str) -> list[str]:
        """All that a section may come to hold; none if that is not known without running it."""
        for entry in self.case.content.section:
            if entry.id == id and entry.method and entry.rows is None:
                with suppress(KeelbookError):
                    method = self.case.method(entry.method)
                    return [*(n for n in method.quantities if "." not in n), *method.tables]
        return []

    def _linked_table(self, name: str, section: Section, link: str) -> Grid:
        table = section.tables[link.rpartition(".")[2]]
        columns = {}
        for column, required in wanted_columns(self.method, name):
            cells = table.rows.columns.get(column.short)
            if cells is None and required:
                raise KeelbookError(f'{link} has no column "{column.short}"')
            if cells is None:
                continue
            if column.kind == "solid" and not all(isinstance(c, NamedSolid) for c in cells if c):
                raise KeelbookError(f'the column "{column.short}" of {link} holds no solids')
            if column.kind != "number":
                texts = [read_text(cell, column) if cell else "" for cell in cells]
                columns[column.short] = np.array(texts, dtype=object)
            elif any(isinstance(cell, str) for cell in cells):
                raise KeelbookError(f'the column "{column.short}" of {link} holds text')
            else:
                unit = parse_unit(table.units[column.short])
                columns[column.short] = convert(np.array(cells, dtype=float), unit, column.unit)
        return Grid(
            columns=columns,
            size=len(table.rows),
            place=lambda row: f"{link}, row {row + 1}",
            sources={short: f"{link}.{short}" for short in columns},
        )

    def found_in(self, name: str) -> str:
        """The id of an earlier section that works out this very quantity."""
        ours = self.method.quantities.get(name)
        for entry in self.case.content.section:
            if ours and ours.label and entry.method and entry.id in self.earlier:
                with suppress(KeelbookError):
                    method = self.case.method(entry.method)
                    theirs = method.quantities.get(name)
                    if theirs and name in method.makers and str(theirs.label) == str(ours.label):
                        return entry.id
        return ""

    def compared(self, grid: Grid) -> Grid:
        """The book's own figures, beside those that a table of references names."""
        if None in self.earlier.values():
            raise already_reported()
        sections = {id: section for id, section in self.earlier.items() if section}
        rows, problems = [], Problems()
        for index in range(grid.size):
            with problems.at(grid.place(index)):
                row = {name: cells[index] for name, cells in grid.columns.items()}
                rows.append(references.figure(row, sections))
        problems.raise_any()
        columns = {}
        for column in self.method.columns(references.MADE):
            if any(column.short in row for row in rows):
                blank = np.nan if column.kind == "number" else ""
                cells = [row.get(column.short, blank) for row in rows]
                columns[column.short] = np.array(
                    cells, float if column.kind == "number" else object
                )
        return Grid(columns=columns, size=grid.size, place=grid.place)
