"""The points at which a method tabulates something."""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import Any

import numpy as np

from keelbook.base.language import Text
from keelbook.record.model import Residual
from keelbook.solvers.contract import Slot, Solver, Values

_WRONG = Text("points missing or out of place", "число пропущенных или лишних точек")


def _grid(description: Text, takes: dict[str, Slot], points: Callable[[Values], Any]) -> Solver:
    def residuals(given: Values, found: Values) -> list[Residual]:
        due, there = points(given), found["points"]
        wrong = np.sum(~np.isclose(due, there)) if len(due) == len(there) else len(due)
        return [Residual(label=_WRONG, value=float(wrong), limit=0)]

    return Solver(
        description=description,
        equations=(),
        takes=takes,
        gives={"points": Slot(f"{{{next(iter(takes))}}}", column=True)},
        solve=lambda given: {"points": points(given)},
        residuals=residuals,
    )


def _spread(given: Values) -> Any:
    a, b, parts = given["a"], given["b"], given["n"]
    if b <= a:
        return np.array([a])
    # The inner points are round numbers, to two digits of the step.
    decimals = 1 - math.floor(math.log10((b - a) / parts))
    return np.r_[a, np.linspace(a, b, int(parts) + 1)[1:-1].round(decimals), b]


distinct = _grid(
    Text("The values that the table has.", "Значения, имеющиеся в таблице."),
    {"x": Slot(None, column=True)},
    lambda given: np.unique(given["x"]),
)
spread = _grid(
    Text("Values at nearly even steps over the range.", "Значения с примерно равным шагом."),
    {"a": Slot(None), "b": Slot("{a}"), "n": Slot()},
    _spread,
)
