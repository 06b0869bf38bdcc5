"""One evaluation of one method. Each value is worked out when it is first needed."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from keelbook.base.errors import KeelbookError, Problem
from keelbook.base.language import Text
from keelbook.cases.supply import Cells, Grid, Supplied, Supply, blank_column, blanks
from keelbook.engine.memory import Memory
from keelbook.engine.voids import NO_VOIDS, Indices, NoValue, Voids, not_given
from keelbook.record.citation import Citation
from keelbook.record.model import Item, Origin, Step
from keelbook.rules.model import Entry, Method, Quantity, Table

MOST_ROWS_REPORTED = 20
_VALUES = (float, np.ndarray, str, int)


@dataclass(frozen=True)
class Operations:
    """What a run needs done, by the modules that themselves need a run."""

    perform: Callable[[Run, Entry], Mapping[str, Any]]
    validate: Callable[[Run, str], None]
    pick: Callable[[Run, Table], Indices]
    memory: Memory | None = None
    source_units: bool = False


@dataclass
class Run:
    method: Method
    supply: Supply
    operations: Operations
    recording: bool = True
    in_row: bool = False
    """Whether it is for one row of the user's list, whose other rows can be judged without it."""
    followed: dict[str, int] = field(default_factory=dict)
    """The row to work of a table, or as "use/table" of one in a used method."""
    on_trial: bool = False
    """Whether it is a trial of a search, which need not tell a missing input from an exemption."""
    known: dict[str, Any] = field(default_factory=dict)
    """A number, text, a column, a table's size, a NoValue, an error, or None if not given."""
    supplied: dict[str, Supplied] = field(default_factory=dict)
    picked: dict[str, Indices] = field(default_factory=dict)
    voids: dict[str, Voids] = field(default_factory=dict)
    """Of the computed columns."""
    skipped_rows: dict[int, Voids] = field(default_factory=dict)
    """For each use of a method, the rows for which it could not be run."""
    ahead: dict[str, Any] = field(default_factory=dict)
    """Found before their steps are worked: columns that run from row to row, and joint roots."""
    outcomes: dict[int, Mapping[str, Any] | Exception] = field(default_factory=dict)
    items: dict[int, Item] = field(default_factory=dict)

    def trial(self, name: str, value: float, moving: Iterable[str]) -> Run:
        """An unrecorded copy in which ``name`` has a trial value."""
        stale = {*moving}
        entries = {id(self.method.makers[n]) for n in stale if n in self.method.makers}
        return replace(
            self,
            recording=False,
            on_trial=True,
            known={n: v for n, v in self.known.items() if n not in stale} | {name: value},
            supplied=dict(self.supplied),
            picked=dict(self.picked),
            voids={n: v for n, v in self.voids.items() if n not in stale},
            skipped_rows={},
            ahead={n: v for n, v in self.ahead.items() if n not in stale},
            outcomes={key: v for key, v in self.outcomes.items() if key not in entries},
            items={},
        )

    def scratch(self) -> Run:
        """An unrecorded copy."""
        held = ("known", "supplied", "picked", "voids", "ahead", "outcomes")
        copies: dict[str, Any] = {name: dict(getattr(self, name)) for name in held}
        return replace(self, recording=False, items={}, skipped_rows={}, **copies)

    def get(self, name: str) -> Any:
        """The value; None for an input that was not given; or a NoValue."""
        if name not in self.known:
            try:
                self.known[name] = self._resolve(name)
                if self.has(name):
                    self.operations.validate(self, name)
            except (NoValue, KeelbookError) as outcome:
                self.known[name] = outcome
        if isinstance(value := self.known[name], KeelbookError):
            raise KeelbookError(value.problems)
        return value

    def has(self, name: str) -> bool:
        """Whether a value is there already."""
        return (value := self.known.get(name)) is not None and not isinstance(value, Exception)

    def lacks(self, table: str) -> bool:
        """Whether this is an optional table that was left out, or one drawn from such."""
        known = self.method.tables.get(table)
        if known is None or self.get(table) is not None:
            return False
        return known.optional or self.lacks(known.drawn_from)

    def absence(self, name: str) -> NoValue:
        """Why an input, a table or a cell of an input column is not there."""
        table = name.rpartition(".")[0]
        if table and self.get(table) is None:
            return self.absence(table)
        own = self.method.quantities.get(name) or self.method.tables[name]
        if isinstance(own, Table) and own.drawn_from:
            return self.absence(own.drawn_from)
        if isinstance(handed := self.supply.absence(name), NoValue):
            return handed.again()
        why = not_given(own.label or Text(name))
        return NoValue(why.reason) if own.exempts else why

    def voids_of(self, column: str) -> Voids:
        """Why cells of a column that is there are blank, the user's own included."""
        if not self.method.is_input(column):
            return self.voids.get(column, NO_VOIDS)
        rows = np.flatnonzero(blanks(self.known[column]))
        return Voids.of(rows, self.absence(column)) if len(rows) else NO_VOIDS

    def is_listed(self, table: str) -> bool:
        """Whether its rows are the user's, each a thing of its own, and not points of a curve."""
        known = self.method.tables.get(table)
        return known is not None and (known.is_input or self.is_listed(known.drawn_from))

    def need(self, name: str) -> Any:
        if isinstance(value := self.known.get(name), _VALUES):
            return value
        value = self.get(name)
        if isinstance(value, NoValue):
            raise value.again()
        if value is None:
            name = name.partition(".")[0]
            label = str((self.method.quantities.get(name) or self.method.tables[name]).label)
            self.supply.missing(name, f'"{name}"' + (f" ({label})" if label else ""))
        return value

    def need_all(self, names: Iterable[str]) -> None:
        """Need each, and report what is wrong with all of them."""
        errors: list[KeelbookError] = []
        absent: list[NoValue] = []
        for name in names:
            try:
                self.need(name)
            except KeelbookError as error:
                errors.append(error)
            except NoValue as outcome:
                absent.append(outcome)
        if errors:
            raise KeelbookError([problem for error in errors for problem in error.problems])
        if absent:
            raise max(absent, key=lambda outcome: outcome.weight)

    def perform(self, entry: Entry) -> Mapping[str, Any]:
        if id(entry) not in self.outcomes:
            try:
                self.outcomes[id(entry)] = self.operations.perform(self, entry)
            except (NoValue, KeelbookError) as outcome:
                self.outcomes[id(entry)] = outcome
        outcome_or_values = self.outcomes[id(entry)]
        if isinstance(outcome_or_values, Exception):
            raise outcome_or_values
        return outcome_or_values

    def citation_of(self, name: str) -> Citation | None:
        """The clause of the step that found a value, here or in the method that handed it over."""
        steps = (item for item in self.items.values() if isinstance(item, Step))
        if step := next((step for step in steps if step.name == name), None):
            return step.citation
        return self.supplied[name].citation if name in self.supplied else None

    def is_supplied(self, name: str) -> bool:
        table, _, column = name.rpartition(".")
        if table:
            grid = self.grid(table) if self.is_supplied(table) else None
            return grid is not None and column in grid.columns
        if name not in self.supplied and (offered := self.supply.offer(name)):
            self.supplied[name] = offered
        return name in self.supplied

    def grid(self, table: str) -> Grid | None:
        value = self.supplied[table].value if table in self.supplied else None
        return value if isinstance(value, Grid) else None

    def origin(self, name: str) -> Origin:
        table, _, column = name.rpartition(".")
        if name in self.supplied:
            return self.supplied[name].origin
        if table and (grid := self.grid(table)) and column in grid.columns:
            origin = self.supplied[table].origin
            return "given" if origin == "input" and not self.method.is_input(name) else origin
        if name in self.method.makers:
            return "computed"
        owner = self.method.tables.get(table or name)
        if owner and owner.constants is not None:
            return "rule"
        return "computed" if owner and owner.drawn_from else "default"

    def _resolve(self, name: str) -> Any:
        quantity = self.method.quantities.get(name)
        if quantity and quantity.table:
            return self._column(quantity)
        if self.is_supplied(name):
            value = self.supplied[name].value
            return value.size if isinstance(value, Grid) else value
        if name in self.method.makers:
            return self.perform(self.method.makers[name]).get(name)
        if quantity:
            return quantity.default
        table = self.method.tables[name]
        if table.constants is not None:
            return len(next(iter(table.constants.values())))
        if table.drawn_from and self.get(table.drawn_from) is not None:
            self.picked[name] = self.operations.pick(self, table)
            return len(self.picked[name])
        return None

    def _column(self, column: Quantity) -> Any:
        size = self.get(column.table)
        if size is None or isinstance(size, NoValue):
            return size
        table, grid = self.method.tables[column.table], self.grid(column.table)
        maker = self.method.makers.get(column.name)
        if grid and column.short in grid.columns:
            return self._completed(column, grid.columns[column.short])
        if maker and not (grid and column.table in maker.gives):
            return self.perform(maker)[column.name]
        if table.constants is not None:
            cells = blank_column(column, size)
            for row, cell in enumerate(table.constants[column.short]):
                cells[row] = cells[row] if cell is None else cell
            return cells
        if table.drawn_from and not grid:
            source, rows = f"{table.drawn_from}.{column.short}", self.picked[table.name]
            copied = self.need(source)[rows]
            self.voids[column.name] = self.voids_of(source).picked(rows)
            return copied
        return self._completed(column, blank_column(column, size))

    def _completed(self, column: Quantity, cells: Cells) -> Cells:
        empty = blanks(cells)
        if column.default is not None:
            cells = cells.copy()
            cells[empty] = column.default
        elif column.is_input and not column.optional and empty.any():
            raise self.blank_cells(column.name, np.flatnonzero(empty), "fill it in")
        return cells

    def blank_cells(self, name: str, rows: Indices, mend: str) -> KeelbookError:
        table, _, column = name.rpartition(".")
        grid = self.grid(table)
        if grid and column not in grid.columns and self.supplied[table].origin != "passed":
            label = str(self.method.quantities[name].label)
            message = f'the column "{column}"{label and f" ({label})"} is needed, and was not found'
            message += f". In this table {grid.doubt}" * bool(grid.doubt)
            return KeelbookError(message, grid.place(0).rpartition(", row ")[0])
        return KeelbookError(
            Problem(f"the cell is empty; {mend}", f"{self.row_place(table, row)}, column {column}")
            for row in rows[:MOST_ROWS_REPORTED]
        )

    def row_place(self, table: str, row: int) -> str:
        if grid := self.grid(table):
            return grid.place(row)
        if table in self.picked:
            return self.row_place(self.method.tables[table].drawn_from, self.picked[table][row])
        return self.place(f"table {table}, row {row + 1}")

    def place(self, within: str) -> str:
        return f"{self.supply.place}, {within}" if self.supply.place else within
