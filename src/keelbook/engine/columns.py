"""Functions of a whole column: totals, extremes, and a row's neighbours. Blanks are passed over."""

from __future__ import annotations

from typing import Any

import numpy as np

from keelbook.base.language import Text
from keelbook.cases.supply import Cells, blanks
from keelbook.engine.run import NoValue, Run
from keelbook.expressions.nodes import RUNNING, Expr, shape
from keelbook.expressions.numeric import CANCELLED


def column_function(run: Run, node: Expr) -> tuple[Any, int | None]:
    """The value, and the row in which it stands if it is one row's."""
    _, function, arguments = shape(node)
    names = [argument.name for argument in arguments]
    for name in names:
        if name in run.undefined_rows and run.undefined_rows[name][0].any():
            raise NoValue(run.undefined_rows[name][1], undefined=True)
    cells, measured = run.need(names[0]), run.need(names[-1])
    if function in RUNNING:
        return _running(function, cells), None
    rows = np.flatnonzero(~blanks(measured))
    if function == "count":
        return float(len(rows)), None
    if function == "sum" or (function == "mean" and len(rows)):
        total = float(cells[rows].sum())
        total = 0.0 if abs(total) < CANCELLED * np.abs(cells[rows]).sum() else total
        return total / (len(rows) if function == "mean" else 1), None
    if len(rows):
        if function in ("first", "last"):
            row = rows[0 if function == "first" else -1]
        else:
            row = rows[(np.argmin if function.endswith("min") else np.argmax)(measured[rows])]
        if not blanks(cells[row : row + 1])[0]:
            return cells[row], int(row)
    label = run.method.quantities[names[0]].label or Text(names[0])
    raise NoValue(
        Text(f"no row has a value for “{label('en')}”", f"нет ни одного значения «{label('ru')}»")
    )


def _running(function: str, cells: Cells) -> Cells:
    if function == "row_number":
        return np.arange(1.0, len(cells) + 1)
    if function == "running_sum":
        return np.nancumsum(cells)
    shifted = np.roll(cells, 1 if function == "previous" else -1)
    if len(cells):
        shifted[0 if function == "previous" else -1] = "" if cells.dtype == object else np.nan
    return shifted
