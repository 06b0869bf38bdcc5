"""Functions of a whole column: totals, extremes, and a row's neighbours. Blanks are passed over."""

from __future__ import annotations

from typing import Any

import numpy as np

from keelbook.base.language import Text
from keelbook.cases.supply import Cells, blanks
from keelbook.engine.run import Run
from keelbook.engine.voids import NO_VOIDS, NoValue
from keelbook.expressions.nodes import RUNNING, Expr, shape
from keelbook.expressions.numeric import CANCELLED


def column_function(run: Run, node: Expr) -> tuple[Any, int | None]:
    """The value, and the row in which it stands if it is one row's."""
    _, function, arguments = shape(node)
    names = [argument.name for argument in arguments]
    if function == "previous" and names[0] in run.ahead:
        return _running(function, run.ahead[names[0]]), None
    cells, measured = run.need(names[0]), run.need(names[-1])
    for name in names if function != "row_number" else ():
        run.voids.get(name, NO_VOIDS).refuse_undefined()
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
    if why := run.voids_of(names[-1]).heaviest():
        raise why.again()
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
