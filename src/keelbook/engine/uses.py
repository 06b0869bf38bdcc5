"""One method used by another, once or for each row of a table."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any, NoReturn

import numpy as np

from keelbook.base.errors import KeelbookError, Problem, located
from keelbook.base.language import Text
from keelbook.cases.supply import Grid, Supplied, blank_column, blanks
from keelbook.engine import searching
from keelbook.engine.dispatch import Done, Task, dispatch
from keelbook.engine.entries import applicable, item_fields, lacking
from keelbook.engine.run import MOST_ROWS_REPORTED, Run
from keelbook.engine.substitutions import scalar
from keelbook.engine.view import View
from keelbook.engine.voids import NO_VOIDS, NoValue, Voids
from keelbook.expressions import numeric
from keelbook.expressions.units.unit import Unit, convert
from keelbook.expressions.write import to_text
from keelbook.record.model import Step, Use
from keelbook.rules.model import PassedTable, Quantity, UseStep
from keelbook.rules.values import read_text, require_fit

_EXEMPT = Text("it does not apply to this case", "к данному случаю не применяется")


@dataclass(frozen=True)
class Passed:
    """What the using method hands over. Nothing is worked out until the used one asks for it."""

    row: View
    step: UseStep

    @property
    def place(self) -> str:
        return self.row.place()

    def _cell(self, name: str) -> Any:
        """The value here; None if it is blank, not given or does not apply."""
        run = self.row.run
        value = run.get(name)
        if isinstance(value, NoValue) and value.undefined:
            raise value
        if not isinstance(value, np.ndarray):
            return value if run.has(name) else None
        run.voids.get(name, NO_VOIDS).among(self.row.rows).refuse_undefined()
        return None if blanks(value[self.row.rows])[0] else scalar(value[self.row.rows])

    def offer(self, name: str) -> Supplied | None:
        if name in self.step.tables:
            table = _chosen(self.row.run, self.step.tables[name])
            if self._cell(table.table) is None:
                return None
            grid = self._grid(name, table)
            return Supplied(grid, self.place, "passed", **self._from(table.table))
        expression = self.step.arguments.get(name)
        if expression is None or any(self._cell(each) is None for each in expression.names):
            return None
        source = to_text(expression.written)
        own = self.row.run.supplied.get(source)
        place = own.place if own else f"{self.place}, input {name}"
        value = scalar(self.row.evaluate(expression)[0])
        with located(place):
            value = _as(value, expression.unit, self.step.method.quantities[name])
        citation = self.row.run.citation_of(source)
        return Supplied(value, place, "passed", citation=citation, **self._from(source))

    def _from(self, source: str) -> dict[str, Any]:
        run = self.row.run
        own, quantity = (
            run.supplied.get(source.partition(".")[0]),
            run.method.quantities.get(source),
        )
        # A value that is listed as a departure here is not listed there again.
        plain = quantity is None or (quantity.is_input and not quantity.prescribed)
        relayed = bool(own and plain and (own.by_author or own.relayed))
        return {"source": source, "by_author": self.step.authored, "relayed": relayed}

    def absence(self, name: str) -> NoValue | None:
        run, (table, _, column) = self.row.run, name.rpartition(".")
        names: tuple[str, ...] = ()
        if name in self.step.arguments:
            names = self.step.arguments[name].names
        elif (table or name) in self.step.tables:
            passed = _chosen(run, self.step.tables[table or name])
            names = tuple(filter(None, [passed.columns.get(column) if table else passed.table]))
        used = self.step.method
        if (used.quantities.get(name) or used.tables[name]).exempts:
            names = tuple(each for each in names if not run.method.is_input(each))
        if not names:
            return None
        whole = table and run.has(names[0])
        voids = (run.voids_of(each) if whole else self.row.voids(each) for each in names)
        return sum(voids, NO_VOIDS).heaviest() or NoValue(_EXEMPT)

    def _grid(self, name: str, table: PassedTable) -> Grid:
        run = self.row.run
        run.need_all([*table.columns.values(), *table.match, *table.match.values()])
        keep = np.ones(run.need(table.table), dtype=bool)
        for column, other in table.match.items():
            cells, wanted = run.need(column), self._cell(other)
            same = (
                numeric.compare(cells, "==", wanted)
                if isinstance(wanted, float)
                else cells == wanted
            )
            keep &= same | blanks(cells)
        rows = np.flatnonzero(keep)
        columns = {}
        for theirs, ours in table.columns.items():
            run.voids.get(ours, NO_VOIDS).among(rows).refuse_undefined()
            target = self.step.method.quantities[f"{name}.{theirs}"]
            with located(self.place):
                columns[theirs] = _as(
                    run.need(ours)[rows], run.method.quantities[ours].unit, target
                )
        return Grid(
            columns=columns,
            size=len(rows),
            place=lambda row: run.row_place(table.table, rows[row]),
            picked=tuple(rows.tolist()) if table.match else (),
            sources=table.columns,
        )

    def missing(self, name: str, description: str) -> NoReturn:
        if name in self.step.tables:
            self.row.run.need(self.step.tables[name].table)
        elif name in self.step.arguments and not len(
            self.row.evaluate(self.step.arguments[name])[1]
        ):
            raise self.absence(name) or NoValue(_EXEMPT)
        raise KeelbookError(
            f"{self.step.method.id} needs {description}; pass it in with = {{…}}", self.step.place
        )


def _chosen(run: Run, first: PassedTable) -> PassedTable:
    """The first of the alternatives that is there."""
    table: PassedTable | None = first
    while table and first.otherwise:
        found = run.get(table.table)
        if run.has(table.table) or (isinstance(found, NoValue) and found.undefined):
            return table
        table = table.otherwise
    return first


def _as(value: Any, unit: Unit, target: Quantity) -> Any:
    if target.kind == "number":
        value = convert(value, unit, target.unit)
        if isinstance(value, float):
            require_fit(value, target)
        return value
    if isinstance(value, str):
        return read_text(value, target)
    return np.array([cell and read_text(cell, target) for cell in value], dtype=object)


def _require_matches(view: View, step: UseStep) -> None:
    """A row that names no row of the step's table would silently be left out of every run."""
    run = view.run
    for table in (
        _chosen(run, each) for each in step.tables.values() if each.match or each.otherwise
    ):
        for column, other in table.match.items():
            if not (other.startswith(f"{step.table}.") and run.get(table.table) is not None):
                continue
            if isinstance(absent := run.get(table.table), NoValue) and not absent.undefined:
                continue
            cells, known = run.need(column), run.need(other)
            if cells.dtype != object:
                continue
            naming = run.method.quantities[other]
            if len(table.match) == 1 and naming.is_input and naming.short == "name":
                _require_unique(run, step.table, known[view.rows], view.rows)
            strays = np.flatnonzero(~blanks(cells) & ~np.isin(cells, known))
            if len(strays):
                raise KeelbookError(
                    Problem(
                        f'"{cells[row]}" is not in the table {step.table}; '
                        f"choose from {', '.join(dict.fromkeys(known))}",
                        f"{run.row_place(table.table, row)}, column {column.partition('.')[2]}",
                    )
                    for row in strays[:MOST_ROWS_REPORTED]
                )


def _require_unique(run: Run, table: str, names: Any, rows: Any) -> None:
    """Two rows of one name would both take the same matched rows."""
    first: dict[str, int] = {}
    for name, row in zip(names, rows, strict=True):
        if name and first.setdefault(name, row) != row:
            message = f'"{name}" also names {run.row_place(table, first[name])}; rename one'
            raise KeelbookError(message, run.row_place(table, row))


def perform(run: Run, step: UseStep) -> dict[str, Any]:
    if step.unmet:
        return searching.perform(run, step, Passed)
    view = applicable(run, step)
    _require_matches(view, step)
    taken = {ours: theirs for ours, theirs in step.results.items() if not run.is_supplied(ours)}
    whole = step.whole and run.recording
    task = Task(
        taken=tuple(taken.values()),
        figures=tuple(each.name for each in step.figures) if run.recording else (),
        whole=whole,
        recording=run.recording,
        on_trial=run.on_trial,
        in_row=run.in_row or run.is_listed(step.table),
        followed=tuple(
            (path.partition("/")[2], row)
            for path, row in run.followed.items()
            if path.startswith(f"{step.name}/")
        ),
    )
    supplies = [Passed(view.only([index]), step) for index in range(len(view))]
    children = dispatch(run, step.method, task, supplies, _unrecorded(view, step), str(step.label))
    if step.table:
        others = np.setdiff1d(np.arange(run.need(step.table)), view.rows)
        run.skipped_rows[id(step)] = lacking(run, step, others)
        values = {ours: _column(view, step, children, ours) for ours in taken}
    else:
        values = {ours: _taken(run, step, ours, children[0]) for ours in taken}
    if run.recording:
        sections = tuple(
            replace(child.section, row=view.only([index]).row)
            for index, child in enumerate(children)
            if child.section
        )
        arguments = {name: to_text(each.written) for name, each in step.arguments.items()}
        for name, table in step.tables.items():
            sources = (
                s.tables[name].source for s in sections if name in s.tables and table.otherwise
            )
            arguments[name] = next(sources, table.table)
        run.items[id(step)] = Step(
            **item_fields(run, step),
            kind="use",
            gives=tuple(taken),
            use=Use(
                method=step.method.id,
                arguments=arguments,
                results=taken,
                show=step.show,
                sections=sections,
            ),
        )
    return values


def _unrecorded(view: View, step: UseStep) -> Iterator[Passed]:
    aside = replace(view, run=view.run.scratch())
    for index in range(len(view)):
        yield Passed(aside.only([index]), step)


def _taken(run: Run, step: UseStep, ours: str, child: Done) -> Any:
    theirs = step.results[ours]
    value = child.values[theirs]
    if isinstance(value, np.ndarray):
        run.voids[ours] = child.voids[theirs]
    if isinstance(value, float) and ours in run.method.quantities:
        return convert(value, step.method.quantities[theirs].unit, run.method.quantities[ours].unit)
    return value.again() if isinstance(value, NoValue) else value


def _column(view: View, step: UseStep, children: list[Done], ours: str) -> Any:
    run, theirs = view.run, step.results[ours]
    cells = blank_column(run.method.quantities[ours], run.need(step.table))
    voids = run.skipped_rows[id(step)]
    for row, child in zip(view.rows, children, strict=True):
        value = child.absences.get(theirs, child.values[theirs])
        if isinstance(value, NoValue):
            voids += Voids.of([row], value)
        else:
            cells[row] = value
    if voids:
        run.voids[ours] = voids
    return cells
