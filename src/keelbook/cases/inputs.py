"""A section's inputs, read as its method wants them."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from functools import cached_property, partial
from typing import NoReturn

import numpy as np

from keelbook.base.errors import KeelbookError, Problems, already_reported, hint, located, nearest
from keelbook.base.language import Text, quoted
from keelbook.cases import frames
from keelbook.cases.case import Case
from keelbook.cases.cells import cells_note, column_of, with_cells
from keelbook.cases.ship import LINK
from keelbook.cases.solids import read_solid, repairs_of, with_solids
from keelbook.cases.supply import Grid, Supplied
from keelbook.cases.tables import read_table, wanted_columns
from keelbook.expressions.units.spelling import parse_unit
from keelbook.expressions.units.unit import convert
from keelbook.record import references
from keelbook.record.model import Origin, Section
from keelbook.rules.index import builtin_inputs
from keelbook.rules.model import Method
from keelbook.rules.values import read_text, read_value, require_fit
from keelbook.ship.named import NamedSolid


@dataclass
class SectionInputs:
    case: Case
    method: Method
    place: str
    raw: Mapping[str, tuple[object, str]]
    """Each value as typed, with its place."""
    earlier: Mapping[str, Section | None]
    misspelt: frozenset[str] = frozenset()
    _read: dict[str, Supplied] = field(default_factory=dict)
    _mended: list[Text] = field(default_factory=list)

    def offer(self, name: str) -> Supplied | None:
        if (self.method.id, name) == (
            references.METHOD,
            references.MADE,
        ) and name not in self._read:
            self._read[name] = self._figures()
        if name == frames.TABLE and not self.method.is_input(name):
            # The ship's frames only place positions, whatever else a method means by the word.
            return None
        if name in self.raw and name not in self._read:
            raw, place = self.raw[name]
            with located(place):
                self._read[name] = self._supplied(name, raw, place)
        return self._read.get(name)

    def doubts(self) -> Iterator[Text]:
        yield from self._mended
        for name, supplied in self._read.items():
            if isinstance(grid := supplied.value, Grid) and grid.doubt:
                yield doubt_about(grid, name)

    def absence(self, name: str) -> None:
        return None

    def missing(self, name: str, description: str) -> NoReturn:
        if name in self.misspelt:
            raise already_reported()
        known = self.method.quantities.get(name)
        if known is None:
            sample = f"{name}.csv"
        elif known.kind == "solid":
            sample = f"{{file='{name}.stl', unit='mm'}}"
        elif known.kind == "number":
            sample = f"… {known.unit}".strip()
        else:
            sample = " | ".join(known.choices) or "…"
        equals = " = " if self.case.file else "="
        source = self._found_in(name)
        value = f'{{ from = "{source}.{name}" }}' if source else f'"{sample}"'
        raise KeelbookError(
            f"the input {description} is missing; add {name}{equals}{value}", self.place
        )

    def _found_in(self, name: str) -> str:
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

    def _supplied(self, name: str, raw: object, place: str) -> Supplied:
        if isinstance(raw, dict) and set(raw) == {"from"}:
            link = str(raw["from"])
            if not (self.case.ship.file and link.startswith(LINK)):
                return self._linked(name, link, place)
            raw = self._of_ship(link.removeprefix(LINK))
        origin: Origin = "input" if self.method.is_input(name) else "given"
        if name in self.method.tables:
            # A ship's table serves several methods, so it may hold the columns of others.
            shared = any(raw is each for each in self.case.ship.inputs.values())
            others = builtin_inputs()[1] if shared else frozenset()
            locate = frames.no_table if name == frames.TABLE else self._locate
            grid = read_table(raw, self.method, name, self.case.folder, place, locate, others)
            grid = self._with_cells(name, grid)
            grid = with_solids(grid, self.method, name, partial(self._solid, table_file=grid.file))
            return Supplied(grid, place, origin)
        if self.method.quantities[name].kind == "solid":
            return Supplied(self._solid(raw, place), place, origin)
        if frame := frames.frame_in(raw, self.method.quantities[name]):
            return Supplied(self._locate(frame), place, origin)
        value, typed = read_value(raw, self.method.quantities[name])
        return Supplied(value, place, origin, typed)

    def _figures(self) -> Supplied:
        given = self.offer(references.GIVEN)
        if references.MADE in self.raw or not (given and isinstance(grid := given.value, Grid)):
            message = f"give the table {references.GIVEN}; the book finds its own figures"
            raise KeelbookError(message, self.place)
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
        return Supplied(Grid(columns=columns, size=grid.size, place=grid.place), given.place)

    def _solid(self, raw: object, place: str, table_file: str = "") -> str:
        solid = read_solid(raw, self.case.folder, place, table_file)
        self._mended += [repairs_of(solid)] * bool(solid.repairs)
        return solid

    def _of_ship(self, name: str) -> object:
        inputs = self.case.ship.inputs
        if name not in inputs:
            raise KeelbookError(f'the ship file has no "{name}"' + hint(name, inputs))
        return inputs[name]

    @cached_property
    def _frames(self) -> frames.Frames | None:
        if frames.TABLE not in self.raw:
            return None
        (raw, place), method = self.raw[frames.TABLE], self.case.method(frames.METHOD)
        return frames.Frames.of(read_table(raw, method, frames.TABLE, self.case.folder, place))

    def _locate(self, frame: str) -> float:
        return self._frames.locate(frame) if self._frames else frames.no_table(frame)

    def _with_cells(self, table: str, grid: Grid) -> Grid:
        for key, (raw, place) in self.raw.items():
            if (column := column_of(key, self.method)) and column.table == table:
                with located(place):
                    grid = with_cells(grid, key, raw, column)
                if grid.file:
                    self.case.folder.understood(grid.file, cells_note(key, raw, column))
        return grid

    def _linked(self, name: str, link: str, place: str) -> Supplied:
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


def distribute(
    case: Case, methods: Sequence[Method | None], problems: Problems
) -> tuple[list[dict[str, tuple[object, str]]], frozenset[str], list[Text]]:
    """Each section's typed values, the names that were misspelt, and warnings about [inputs].

    A shared value stands in for a section's computed one only when no section has that name as
    an input: the K of one method is seldom the K of another.
    """
    shared, ship = case.content.inputs, case.ship
    loaded = [method for method in methods if method]
    inputs = {name for method in loaded for name in method.names() if method.is_input(name)}
    _require_known(case, inputs, problems)
    raws, misspelt, warnings, wanting = [], set[str](), [], []
    for number, (section, method) in enumerate(zip(case.content.section, methods, strict=True), 1):
        names = [*method.names(), frames.TABLE] if method else []
        taken = {frames.TABLE, *filter(method.is_input, method.names())} if method else set()
        raw: dict[str, tuple[object, str]] = {
            name: (ship.inputs[entry], f"{case.folder.locate(ship.file)}, inputs.{entry}")
            for name in sorted(taken)
            if (entry := _in_ship(name, method)) in ship.inputs
        }
        for name in sorted(raw.keys() & {*shared, *section.inputs}):
            case.folder.understood(ship.file, _replaced(name, method))
        for name in (name for name in shared if method and name in names):
            if name not in inputs or name in taken:
                raw[name] = shared[name], case.place(f"inputs.{name}")
            elif name not in section.inputs:
                warnings.append(_computed_anyway(name, section.method))
        where = section_place(case, number)
        for name, value in section.inputs.items():
            column = column_of(name, method) if method else None
            given = {**ship.inputs, **shared, **section.inputs}
            typed = given.get(column.table) if column else None
            own = typed is not None and not (isinstance(typed, dict) and "from" in typed)
            if column and not (own or section.rows is not None):
                problems.add(f"{name} needs the table {column.table} to be given here", where)
            elif name in names or column:
                raw[name] = value, f"{where}, input {name}" if where else name
            elif method:
                free = [known for known in names if known not in section.inputs]
                misspelt.add(near := nearest(name, free) or nearest(name, names) or "")
                mend = f'did you mean "{near}"?' if near else f"see keelbook show {method.id}"
                problems.add(f'{method.id} has no input "{name}"; {mend}', where)
        wanting += [name for name in names if name not in raw and name in taken]
        # A blank case lists each input, and what is left empty is not given.
        raws.append({n: each for n, each in raw.items() if not _is_empty(each[0])})
    for name in (name for name in shared if name != frames.TABLE):
        if len(loaded) == len(methods) and not any(name in method.names() for method in loaded):
            if similar := nearest(name, wanting):
                misspelt.add(similar)
                message = f'no section has an input "{name}"; did you mean "{similar}"?'
                problems.add(message, case.place("inputs"))
            else:
                warnings.append(_unused(name))
    return raws, frozenset(misspelt), warnings


def _in_ship(name: str, method: Method | None) -> str:
    quantity = method.quantities.get(name) if method else None
    return name if quantity is None or quantity.in_ship is None else quantity.in_ship


def _require_known(case: Case, inputs: set[str], problems: Problems) -> None:
    """A ship file holds much that one case does not use, so only an unheard-of name is a slip."""
    if unused := [name for name in case.ship.inputs if name not in inputs]:
        links = {
            str(raw.get("from"))
            for part in (case.content.inputs, *(each.inputs for each in case.content.section))
            for raw in part.values()
            if isinstance(raw, dict)
        }
        known = sorted({*inputs, *builtin_inputs()[0]})
        for name in unused:
            if name not in known and LINK + name not in links and (near := nearest(name, inputs)):
                message = f'no method has an input "{name}"; did you mean "{near}"?'
                problems.add(message, f"{case.folder.locate(case.ship.file)}, inputs")


def doubt_about(grid: Grid, name: str) -> Text:
    table = grid.file or name
    return Text(f"In {table}, {grid.doubt.en}.", f"В таблице {table} {grid.doubt.ru}.")


def _is_empty(raw: object) -> bool:
    return isinstance(raw, str) and not raw.strip()


def section_place(case: Case, number: int) -> str:
    method = case.content.section[number - 1].method
    return case.file and case.place(f"section {number}" + (f" ({method})" if method else ""))


def _replaced(name: str, method: Method | None) -> Text:
    known = method and (method.quantities.get(name) or method.tables.get(name))
    called = quoted((known and known.label) or Text(name))
    return Text(
        f"this calculation has its own {called.en}", f"для расчёта задано отдельно: {called.ru}"
    )


def _unused(name: str) -> Text:
    return Text(
        f"The case gives {name}, which no section uses.",
        f"В исходных данных задана величина {name}, которая в расчёте не используется.",
    )


def _computed_anyway(name: str, method: str) -> Text:
    return Text(
        f"The case gives {name} as an input of other sections; {method} computes its own {name}.",
        f"Величина {name} задана для других разделов; в расчёте {method} она вычисляется заново.",
    )
