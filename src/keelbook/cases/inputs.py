"""A section's inputs, read as its method wants them."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from functools import cached_property, partial
from typing import NoReturn

from keelbook.base.errors import KeelbookError, already_reported, hint, located
from keelbook.base.language import Text
from keelbook.cases import frames
from keelbook.cases.case import LoadedCase
from keelbook.cases.cells import cells_note, column_of, with_cells
from keelbook.cases.links import Earlier, Links
from keelbook.cases.ship import LINK
from keelbook.cases.solids import read_solid, repairs_of, with_solids
from keelbook.cases.supply import Grid, Supplied
from keelbook.cases.tables import read_table
from keelbook.record import references
from keelbook.record.model import Origin
from keelbook.rules.index import builtin_inputs
from keelbook.rules.model import Method
from keelbook.rules.values import read_value


@dataclass
class SectionInputs:
    case: LoadedCase
    method: Method
    place: str
    raw: Mapping[str, tuple[object, str]]
    """Each value as typed, with its place."""
    earlier: Earlier
    misspelt: frozenset[str] = frozenset()
    _read: dict[str, Supplied] = field(default_factory=dict, init=False)
    _mended: list[Text] = field(default_factory=list, init=False)

    def offer(self, name: str) -> Supplied | None:
        compares = self.method.id == references.METHOD and name == references.MADE
        if compares and name not in self._read:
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
        source = self._links.found_in(name)
        value = f'{{ from = "{source}.{name}" }}' if source else f'"{sample}"'
        raise KeelbookError(
            f"the input {description} is missing; add {name}{equals}{value}", self.place
        )

    def _supplied(self, name: str, raw: object, place: str) -> Supplied:
        if isinstance(raw, dict) and set(raw) == {"from"}:
            link = str(raw["from"])
            if not (self.case.ship.file and link.startswith(LINK)):
                return self._links.linked(name, link, place)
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

    @property
    def _links(self) -> Links:
        return Links(self.case, self.method, self.earlier)

    def _figures(self) -> Supplied:
        given = self.offer(references.GIVEN)
        if references.MADE in self.raw or not (given and isinstance(grid := given.value, Grid)):
            message = f"give the table {references.GIVEN}; the book finds its own figures"
            raise KeelbookError(message, self.place)
        return Supplied(self._links.compared(grid), given.place)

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
        grid = read_table(raw, method, frames.TABLE, self.case.folder, place)
        if grid.file:
            use = Text("gives the positions of the frames", "задаёт абсциссы шпангоутов")
            self.case.folder.understood(grid.file, use)
        return frames.Frames.of(grid)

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


def doubt_about(grid: Grid, name: str) -> Text:
    table = grid.file or name
    return Text(f"In {table}, {grid.doubt.en}.", f"В таблице {table} {grid.doubt.ru}.")
