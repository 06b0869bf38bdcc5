"""Look-ups: the bracket is found again, and the interpolation made again, in every row."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field

from keelbook.record.model import Key, Lookup, Step, Worked
from keelbook.record.precise.measures import convert
from keelbook.record.precise.mismatch import require
from keelbook.record.precise.numbers import Shake, Value, mp, same, steady
from keelbook.record.precise.sheet import Row, Sheet
from keelbook.review.verify.arithmetic.steps import check_rows
from keelbook.review.verify.arithmetic.substitutions import (
    check_operand,
    check_printed,
    check_working,
)


@dataclass
class _Reading:
    shake: Shake = steady
    entries: list[int] = field(default_factory=list)
    held: bool = False
    lines: list[dict[str, Value]] = field(default_factory=list)
    """The numbers of each interpolation, innermost first."""


class _Table:
    def __init__(self, sheet: Sheet, lookup: Lookup) -> None:
        self.sheet, self.keys = sheet, lookup.keys
        self.names = [f"{lookup.table}.{key.column}" for key in lookup.keys]
        self.columns = [sheet.column(name) for name in self.names]
        self.values = sheet.column(f"{lookup.table}.{lookup.column}")
        self.unit = sheet.unit(f"{lookup.table}.{lookup.column}")
        keyed = zip(*self.columns, strict=True)
        self.rows = tuple(row for row, cells in enumerate(keyed) if None not in cells)
        self._groups: dict[tuple[int, Sequence[int]], dict[Value, tuple[int, ...]]] = {}

    def read(self, row: Row, reading: _Reading) -> Value:
        wanted = [
            self.sheet.handed(key.by, row, self.sheet.unit(name))
            for key, name in zip(self.keys, self.names, strict=True)
        ]
        return None if None in wanted else self._read(self.rows, wanted, 0, reading)

    def _grouped(self, rows: Sequence[int], depth: int) -> dict[Value, tuple[int, ...]]:
        if (depth, rows) not in self._groups:
            groups: dict[Value, list[int]] = {}
            for row in rows:
                groups.setdefault(self.columns[depth][row], []).append(row)
            self._groups[depth, rows] = {point: tuple(groups[point]) for point in sorted(groups)}
        return self._groups[depth, rows]

    def _read(self, rows: Sequence[int], wanted: list[Value], depth: int, to: _Reading) -> Value:
        if depth == len(self.keys):
            filled = [row for row in rows if self.values[row] is not None]
            if len({self.values[row] for row in filled}) != 1:
                raise ArithmeticError("the table has no one entry there")
            to.entries.append(filled[0])
            return self.values[filled[0]]
        groups, x = self._grouped(rows, depth), wanted[depth]
        points = _bracket(list(groups), x, self.keys[depth], to)
        ys = [self._read(groups[point], wanted, depth + 1, to) for point in points]
        if len(ys) == 1:
            return ys[0]
        (x_1, x_2), (y_1, y_2) = map(mp.mpf, points), ys
        to.lines.append({"x": x, "x_1": x_1, "x_2": x_2, "y_1": y_1, "y_2": y_2})
        share = (to.shake(mp.mpf(x)) - x_1) / (x_2 - x_1)
        return to.shake((1 - share) * y_1) + to.shake(share * y_2)


def _bracket(points: list[Value], x: Value, key: Key, reading: _Reading) -> list[Value]:
    near = x if isinstance(x, str) else float(x)
    below, above = [p for p in points if p < near][-1:], [p for p in points if p >= near][:1]
    if hit := [point for point in (*above, *below) if same(point, near)]:
        return hit[:1]
    if not isinstance(x, str):
        if below and above and key.between != "exact":
            return {"linear": below + above, "lower": below, "upper": above}[key.between]
        if len(below + above) == 1 and (key.above if below else key.below) == "hold":
            reading.held = True
            return below + above
    raise ArithmeticError("the table has no entry there")


def check_lookup(sheet: Sheet, step: Step, lookup: Lookup) -> None:
    table, unit = _Table(sheet, lookup), sheet.unit(step.name)

    def compute(row: Row, shake: Shake) -> Value:
        return convert(table.read(row, _Reading(shake)), table.unit, unit)

    for worked in step.worked:
        require({k.name for k in worked.keys} == {k.by for k in lookup.keys}, "it shows other keys")
        for key in worked.keys:
            check_operand(sheet, key, worked.row)
    check_rows(sheet, step, compute, f"the table {lookup.table}")
    for worked in step.worked:
        _check_worked(table, worked)


def _check_worked(table: _Table, worked: Worked) -> None:
    reading = _Reading()
    value = table.read(worked.row, reading)
    require(
        (tuple(reading.entries), reading.held) == (worked.entries, worked.held),
        "the entries that are shown are not those that bracket its keys",
    )
    lines = reading.lines or [{"y": value}]
    size = max((abs(table.values[row]) for row in reading.entries if reading.lines), default=0)
    for working, numbers in zip(worked.workings, lines, strict=True):
        for operand in working.operands:
            true = numbers[operand.name]
            # An inner interpolation may cancel, and then keeps the noise of its entries.
            close = size and operand.name[0] == "y" and abs(true - operand.value) < 1e-13 * size
            require(close or same(operand.value, true), f"its {operand.name} is not the table's")
            check_printed(operand.name, operand.printed, operand.value)
        check_working(working)
