"""One column's cells, as the values that the method wants."""

from __future__ import annotations

import datetime
import math
import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field

import numpy as np

from keelbook.base.errors import KeelbookError, Problems
from keelbook.base.spreadsheets import unguarded
from keelbook.cases import frames
from keelbook.cases.folder import ALLOW
from keelbook.cases.supply import Cells
from keelbook.cases.tables.numbers import (
    NOT_A_NUMBER,
    POINT,
    Ambiguous,
    Style,
    is_blank,
    read_cell,
    shown_quantity,
)
from keelbook.cases.tables.sheet import MOST_REPORTED, Fault, Merged, Percent, Suffixed
from keelbook.expressions.digits import clean
from keelbook.expressions.units.spelling import parse_unit
from keelbook.expressions.units.unit import ONE, Unit, convert, require_convertible
from keelbook.rules.model import Quantity
from keelbook.rules.values import read_number, read_text, require_fit

_PER_CENT = Unit.of("percent")
_INCH = parse_unit("in")
_FRACTION = re.compile(r"(?:\d+[ -]?)?(?:\d+/\d+|[¼-¾⅐-⅞])")


class _Plain(KeelbookError):
    """A message that quotes nothing of the file."""


@dataclass
class ColumnReader:
    column: Quantity
    place: Callable[[int], str]
    unit: Unit | None = None
    """That of a bare number; None if nothing has said it."""
    style: Style = POINT
    required: bool = False
    repeats: bool = False
    """Whether a number that is merged down over several rows holds for each."""
    foreign: bool = False
    locate: frames.Locate = frames.no_table
    in_frames: bool = False
    """Whether the header says that bare cells are frames."""
    framed: bool = False
    """Set once a cell has been read as a frame."""
    _texts: dict[str, str] = field(default_factory=dict)
    _own_units: dict[Unit, list[int]] = field(default_factory=dict)

    def read(self, cells: Sequence[object]) -> Cells:
        if self.column.kind != "number":
            return np.array(self._each(cells, self._remembered_text, ""), dtype=object)
        numbers = None if self.in_frames else self._plain(cells)
        values = np.array(numbers or self._each(cells, self._number, math.nan), dtype=float)
        bare = ~np.isnan(values)
        with np.errstate(all="ignore"):
            for unit, rows in self._own_units.items():
                bare[rows] = False
                values[rows] = self._converted(values[rows], unit)
            if bare.any():
                values[bare] = self._converted(values[bare], self._bare_unit(int(bare.argmax())))
        unfit = np.isinf(values)
        if self.column.integer:
            unfit |= np.isfinite(values) & (values != np.round(values))
        if unfit.any():
            self._each(np.where(unfit, values, 0).tolist(), self._require_fit, "")
        values += 0.0  # no minus zero
        return values

    def _plain(self, cells: Sequence[object]) -> list[float] | None:
        """The numbers of a column that holds nothing else, at the speed of ``float`` itself."""
        mark, kinds = self.style.mark, set(map(type, cells))
        texts = [cell for cell in cells if isinstance(cell, str)]
        if kinds - {str, int, float} or "".join(texts).strip(self.style.characters):
            return None
        if mark == ",":
            cells = [cell.replace(",", ".") if isinstance(cell, str) else cell for cell in cells]
        try:
            return [float(cell) if cell != "" else math.nan for cell in cells]  # type: ignore[arg-type]
        except (ValueError, OverflowError):
            return None

    def _each(
        self, cells: Sequence[object], read: Callable[[int, object], object], blank: object
    ) -> list[object]:
        values, problems = [], Problems()
        for row, cell in enumerate(cells):
            try:
                values.append(blank if isinstance(cell, str) and not cell else read(row, cell))
            except KeelbookError as error:
                if len(problems.found) == MOST_REPORTED:
                    problems.add("more cells of this column are at fault", self.place(row))
                    break
                problems.add(self._message(error), self.place(row))
        problems.raise_any()
        return values

    def _message(self, error: KeelbookError) -> str:
        hidden = self.foreign and not isinstance(error, _Plain)
        if isinstance(error, Ambiguous):
            cause = "the mark in the number may be decimal or may part thousands"
            return (
                f"{cause if hidden else error}; write it so, or state the decimal mark, as in "
                '{ file = "…", decimal = "," }'
            )
        if not hidden:
            return str(error)
        column = self.column
        kind = f"one of {', '.join(column.choices)}" if column.choices else f"a {column.kind}"
        kind = "a whole number" if column.integer else kind
        return (
            f"the cell is not {kind}{f' in {column.unit} or a like unit' if column.unit else ''} "
            f"(a file outside the case's folder is not quoted; see {ALLOW})"
        )

    def _remembered_text(self, _: int, cell: object) -> str:
        if not isinstance(cell, str):
            return self._text(cell)
        if cell not in self._texts:
            self._texts[cell] = self._text(cell)
        return self._texts[cell]

    def _text(self, cell: object) -> str:
        if isinstance(cell, Merged):
            cell = "" if cell.sideways else cell.value
        if isinstance(cell, Fault):
            raise _Plain(cell.cause)
        if isinstance(cell, str):
            cell = unguarded(cell)
        elif isinstance(cell, Percent):
            cell = f"{cell.shown:g} %"
        elif isinstance(cell, float):
            cell = "" if math.isnan(cell) else f"{cell:.15g}"
        elif isinstance(cell, datetime.datetime) and cell.time() == datetime.time():
            cell = cell.date()
        if self.column.kind == "solid":
            return "" if is_blank(cell) else read_text(cell, self.column)
        if is_blank(cell) and self.column.kind != "text":
            try:
                return read_text(cell, self.column)  # A choice may be called "none".
            except KeelbookError:
                return ""
        return " ".join(read_text(cell, self.column).split())

    def _number(self, row: int, cell: object) -> float:
        if isinstance(cell, Merged):
            if cell.sideways or not self.repeats:
                raise _Plain("the cell is merged with another; give each its own number")
            cell = cell.value
        if isinstance(cell, Fault):
            raise _Plain(cell.cause)
        if isinstance(cell, datetime.date | datetime.time | datetime.timedelta):
            raise _Plain(
                "the cell holds a date or a time, into which a spreadsheet may have turned a "
                "number; format it as a number and type it again"
            )
        if (frame := self._frame(cell)) is not None:
            number, unit, self.framed = self.locate(frame), self.column.unit, True
        elif isinstance(cell, Percent):
            number, unit = cell.shown, _PER_CENT
        elif isinstance(cell, Suffixed):
            number, unit = shown_quantity(cell, self.column.unit)
        elif isinstance(cell, str):
            if is_blank(cell):
                if self.required and cell.lower() in NOT_A_NUMBER:
                    raise _Plain(f"the cell says {cell}; this column needs a number in each row")
                return math.nan
            if self.unit == _INCH and _FRACTION.fullmatch(cell):
                cell += " in"
            number, spelt = read_cell(cell, self.style)
            unit = parse_unit(spelt, self.column.unit) if spelt else ONE
        elif isinstance(cell, float) and math.isnan(cell):
            return math.nan
        else:
            number, unit = read_number(cell)
        if unit:
            if unit not in self._own_units:
                require_convertible(unit, self.column.unit)
            self._own_units.setdefault(unit, []).append(row)
        return number

    def _frame(self, cell: object) -> str | None:
        if (frame := frames.frame_in(cell, self.column)) or not self.in_frames or is_blank(cell):
            return frame
        return f"{cell:.15g}" if isinstance(cell, float) else str(cell)

    def _require_fit(self, _: int, value: object) -> None:
        require_fit(float(str(value)), self.column)

    def _bare_unit(self, row: int) -> Unit:
        if self.unit is None and self.column.unit:
            name, unit = self.column.short, self.column.unit
            raise KeelbookError(
                f'the number has no unit; head the column "{name} [{unit}]", or add '
                f'units = {{ {name} = "{unit}" }} to {{ file = "…" }} in the case',
                self.place(row),
            )
        return self.unit or ONE

    def _converted(self, values: Cells, unit: Unit) -> Cells:
        if unit == self.column.unit:
            return values
        return np.array(list(map(clean, convert(values, unit, self.column.unit).tolist())))
