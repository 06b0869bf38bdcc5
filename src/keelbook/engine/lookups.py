"""Reading a table by one or more keys, interpolating in the last key first."""

from __future__ import annotations

import bisect
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from keelbook.base.errors import KeelbookError, Problems, hint
from keelbook.base.language import Text
from keelbook.cases.supply import Cells, blank_column, blanks
from keelbook.engine.entries import applicable, item_fields, outcome
from keelbook.engine.run import MOST_ROWS_REPORTED, Run
from keelbook.engine.substitutions import operands_of, printed, scalar, work
from keelbook.engine.view import View
from keelbook.engine.voids import NO_VOIDS, NoValue, OutOfRange, Voids
from keelbook.expressions import digits, nodes, numeric
from keelbook.expressions.parse import parse_expression
from keelbook.expressions.units.unit import Unit, convert
from keelbook.expressions.units.words import unit_words
from keelbook.record.model import Conversion, Key, Lookup, Operand, Step, Worked, Working
from keelbook.rules.model import Expression, LookupStep, Scalar

_LINEAR = "y_1 + (y_2 - y_1)*(x - x_1)/(x_2 - x_1)"


@dataclass
class _Trace:
    entries: list[int] = field(default_factory=list)
    held: bool = False
    lines: list[tuple[Key, dict[str, float], float]] = field(default_factory=list)


class _Table:
    """The rows, nested by each key in turn."""

    def __init__(self, run: Run, step: LookupStep) -> None:
        self.run, self.step, self.keys = run, step, step.lookup.keys
        table = step.lookup.table
        names = [
            f"{table}.{column}" for column in (*(k.column for k in self.keys), step.lookup.column)
        ]
        run.need_all(names)
        self.read_name = names[-1]
        *self.columns, self.values = [run.need(name) for name in names]
        *self.units, self.unit = [run.method.quantities[name].unit for name in names]
        self.empty = blanks(self.values)
        whole = [not any(row) for row in zip(*map(blanks, self.columns), strict=True)]
        self.tree = self._nest([row for row, keyed in enumerate(whole) if keyed], 0)

    def _nest(self, rows: list[int], depth: int) -> Any:
        if depth == len(self.keys):
            if len({self.values[row] for row in rows if not self.empty[row]}) > 1:
                places = " and ".join(self._place(row) for row in rows[:2])
                raise KeelbookError(f"{places} have the same keys but differ; remove one")
            return min(rows, key=lambda row: self.empty[row])
        groups: dict[Scalar, list[int]] = {}
        for row in rows:
            groups.setdefault(scalar(self.columns[depth][row]), []).append(row)
        points = sorted(groups)
        return points, [self._nest(groups[point], depth + 1) for point in points]

    def _place(self, row: int) -> str:
        return self.run.row_place(self.step.lookup.table, row)

    def read(self, node: Any, wanted: Sequence[Scalar], trace: _Trace) -> Scalar:
        depth = len(self.keys) - len(wanted)
        if not wanted:
            if self.empty[node]:
                self.run.voids.get(self.read_name, NO_VOIDS).among(
                    np.array([node])
                ).refuse_undefined()
                cause = f"{self._place(node)} has no {self.step.lookup.column}"
                reason = Text(
                    "the table has no value for this case", "в таблице нет нужного значения"
                )
                raise OutOfRange(cause + self._mend(), reason)
            trace.entries.append(node)
            return scalar(self.values[node])
        (points, branches), x = node, wanted[0]
        found = self._bracket(points, x, depth, trace)
        ys = [self.read(branches[index], wanted[1:], trace) for index in found]
        if len(ys) == 1:
            return ys[0]
        x_1, x_2, y_1, y_2 = points[found[0]], points[found[1]], float(ys[0]), float(ys[1])
        y = y_1 + (y_2 - y_1) * (float(x) - x_1) / (x_2 - x_1)
        numbers = {"y_1": y_1, "y_2": y_2, "x": float(x), "x_1": x_1, "x_2": x_2}
        trace.lines.append((self.keys[depth], numbers, y))
        return float(y)

    def _bracket(self, points: list[Any], x: Scalar, depth: int, trace: _Trace) -> list[int]:
        key, unit = self.keys[depth], self.units[depth]
        name = key.by.rpartition(".")[2]
        if isinstance(x, str) or not points:
            if x not in points:
                mend = "" if self._is_rule() else hint(str(x), map(str, points))
                raise self._no_entry(f"the table has no entry for {name} = {x}{mend}")
            return [points.index(x)]
        after = bisect.bisect_left(points, x)
        for index in (after, after - 1):
            if 0 <= index < len(points) and numeric.compare(points[index], "==", x):
                return [index]
        here = f"{name} = {digits.as_typed(x)} {unit}".strip()
        if after in (0, len(points)):
            if (key.above if after else key.below) == "refuse":
                span = f"{digits.as_typed(points[0])} to {digits.as_typed(points[-1])} {unit}"
                cause = f"{here} is outside the table, which covers {span.strip()}"
                raise OutOfRange(cause + self._mend(), self._outside(key, points, unit))
            trace.held = True
            return [max(after - 1, 0)]
        if key.between == "exact":
            raise self._no_entry(f"the table has no entry for {here}")
        return {"linear": [after - 1, after], "lower": [after - 1], "upper": [after]}[key.between]

    def _is_rule(self) -> bool:
        return self.run.origin(self.step.lookup.table) == "rule"

    def _outside(self, key: Key, points: list[Any], unit: Unit) -> Text:
        """The same for every row that is outside, so that they are listed together."""
        label = self.run.method.quantities[key.by].label or Text(key.by.rpartition(".")[2])
        low, high = digits.result(points[0]), digits.result(points[-1])
        english = f"{low} to {high} {unit_words(str(unit), 'en') if unit else ''}"
        russian = f"от {low} до {high} ".replace(".", ",") + (
            unit_words(str(unit), "ru") if unit else ""
        )
        return Text(
            f"“{label('en')}” is outside the table, which covers {english.strip()}",
            f"величина «{label('ru')}» вне пределов таблицы ({russian.strip()})",
        )

    def _mend(self) -> str:
        if not self._is_rule():
            return f"; extend the table {self.step.lookup.table}"
        return "" if self.step.table else f"; give {self.step.name} itself"

    def _no_entry(self, cause: str) -> KeelbookError:
        return KeelbookError(cause + self._mend())


def _key_expression(run: Run, key: Key, unit: Unit) -> Expression:
    node, kind = nodes.symbol(key.by), run.method.quantities[key.by].kind
    return Expression(
        written=node,
        plain=node,
        kind=kind,
        operands={key.by: node},
        units={key.by: unit},
        names=(key.by,),
    )


def _keyed_as_given(view: View, step: LookupStep) -> LookupStep:
    """The step with the first of its sets of keys for which the table has the columns."""
    if not step.alternatives:
        return step
    run, options = view.run, (step.lookup, *step.alternatives)

    def read(lookup: Lookup) -> set[str]:
        return {name for k in lookup.keys for name in (k.by, f"{lookup.table}.{k.column}")}

    for lookup in options:
        if not any(blanks(run.need(f"{lookup.table}.{k.column}")).all() for k in lookup.keys):
            unread = {name for other in options for name in read(other)} - read(lookup)
            unread -= {*(step.applies.names if step.applies else ())}
            unread -= {f"{lookup.table}.{lookup.column}"}
            needs = tuple(name for name in step.needs if name not in unread)
            return replace(step, lookup=lookup, needs=needs)
    wanted = ", or ".join(" and ".join(k.column for k in lookup.keys) for lookup in options)
    raise KeelbookError(f"the table {step.lookup.table} needs the columns {wanted}", view.place())


def perform(run: Run, step: LookupStep) -> dict[str, Any]:
    view = applicable(run, step)
    quantity = run.method.quantities[step.name]
    cells: Cells = blank_column(quantity, run.need(step.table) if step.table else 1)
    worked: list[Worked] = []
    voids = NO_VOIDS
    place, step = id(step), _keyed_as_given(view, step) if len(view) else step
    if len(view):
        run.need_all([step.lookup.table, *(key.by for key in step.lookup.keys)])
        table = _Table(run, step)
        keys = [_key_expression(run, *pair) for pair in zip(table.keys, table.units, strict=True)]
        for key in keys:
            view = view.evaluate(key)[1]
        problems = Problems()
        shown: tuple[tuple[bool, bool], tuple[int, _Trace, Scalar] | None] = (False, False), None
        columns = [view.evaluate(key)[0].tolist() for key in keys]
        for index, wanted in enumerate(zip(*columns, strict=True)):
            trace = _Trace()
            try:
                value = table.read(table.tree, wanted, trace)
            except NoValue as void:
                voids += Voids.of([view.rows[index]], void)
                continue
            except KeelbookError as error:
                if isinstance(error, OutOfRange) and (run.in_row or run.is_listed(step.table)):
                    voids += Voids.of([view.rows[index]], error.void)
                    continue
                problems.add(str(error), view.place(index))
                if len(problems.found) == MOST_ROWS_REPORTED:
                    break
                continue
            if not isinstance(value, str):
                value = convert(value, table.unit, quantity.unit)
            cells[view.rows[index]] = value
            # The first row that is interpolated, or at least not zero, shows most.
            if (rank := (bool(trace.lines), value != 0)) > shown[0] or shown[1] is None:
                shown = rank, (index, trace, value)
        problems.raise_any()
        if run.recording and shown[1]:
            index, trace, value = shown[1]
            worked.append(_worked(view.only([index]), table, keys, trace, value))
    result = outcome(run, step, cells, voids)
    if run.recording:
        run.items[place] = Step(
            **item_fields(run, step),
            kind="lookup",
            gives=step.gives,
            printed=worked[0].workings[-1].printed if worked else None,
            lookup=step.lookup,
            worked=tuple(worked),
        )
    return result


def worked_row(run: Run, step: LookupStep, row: int) -> Iterator[Worked]:
    """One more row of a column that is known already; nothing if its cell is blank."""
    view, cell = applicable(run, step), run.known[step.name][[row]]
    if not blanks(cell)[0]:
        table, trace, view = _Table(run, _keyed_as_given(view, step)), _Trace(), view.at(row)
        keys = [_key_expression(run, *pair) for pair in zip(table.keys, table.units, strict=True)]
        table.read(table.tree, tuple(view.evaluate(key)[0].tolist()[0] for key in keys), trace)
        yield _worked(view, table, keys, trace, scalar(cell))


def _worked(
    row: View, table: _Table, keys: list[Expression], trace: _Trace, value: Scalar
) -> Worked:
    """The interpolations, innermost first; or the entry itself, if it was read as it stands."""
    run, step = table.run, table.step
    read = {key.by: operands_of(row, e)[0] for key, e in zip(table.keys, keys, strict=True)}
    text, unit = printed(run, step.name, value), run.method.quantities[step.name].unit
    interpolated = {y for _, _, y in trace.lines}

    def entry(name: str, number: Scalar, in_unit: Unit) -> Operand:
        shown = number
        if not isinstance(shown, str):
            shown = digits.result(shown) if shown in interpolated else digits.as_typed(shown)
        return Operand(name=name, value=number, unit=str(in_unit), printed=shown)

    workings: list[Working] = []
    for number, (key, numbers, y) in enumerate(trace.lines, 1):
        key_unit = table.units[table.keys.index(key)]
        operands = [
            replace(read[key.by], name=name)
            if name == "x"
            else entry(name, each, table.unit if name[0] == "y" else key_unit)
            for name, each in numbers.items()
        ]
        if number == len(trace.lines):
            workings.append(work(_in_unit(_LINEAR, table.unit, unit), operands, value, text))
        else:
            line = _in_unit(_LINEAR, table.unit, table.unit)
            workings.append(work(line, operands, y, digits.result(y)))
    if not workings:
        only = entry("y", scalar(table.values[trace.entries[0]]), table.unit)
        workings.append(work(_in_unit("y", table.unit, unit), [only], value, text))
    return Worked(
        row=row.row,
        keys=tuple(read.values()),
        entries=tuple(trace.entries),
        held=trace.held,
        workings=tuple(workings),
    )


def _in_unit(text: str, source: Unit, target: Unit) -> Expression:
    node, factor = parse_expression(text), source.factor(target)
    if factor == 1:
        return Expression(written=node, plain=node, unit=target)
    return Expression(
        written=node,
        plain=nodes.product(node, nodes.Literal(repr(factor))),
        unit=target,
        conversions=(Conversion(source=str(source), target=str(target), factor=factor),),
    )
