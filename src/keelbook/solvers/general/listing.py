"""Solvers that only list or add up rows, and so have no equation to converge on."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any

import numpy as np

from keelbook.base.language import Text
from keelbook.record.model import Residual
from keelbook.solvers.contract import Slot, Solver, Values

Row = dict[str, Any]


def as_columns(slots: Iterable[str], rows: Sequence[Mapping[str, Any]]) -> dict[str, list[Any]]:
    return {name: [_without_noise(row[name]) for row in rows] for name in slots}


def _without_noise(cell: Any) -> Any:
    """Binary noise round a zero would set a whole column of the book in powers of ten."""
    return 0.0 if isinstance(cell, float) and abs(cell) < 1e-11 else cell


def rows_of(given: Values, *names: str) -> list[tuple[Any, ...]]:
    """The rows of some columns; none if their table was left out."""
    return list(zip(*(given[name] for name in names), strict=True)) if names[0] in given else []


def is_blank(cell: Any) -> bool:
    return bool(cell == "" or cell != cell)


def rows_with(given: Values, prefix: str) -> list[Row]:
    """The rows of the table whose slots have that prefix, without their blank cells."""
    columns = {n.removeprefix(prefix): c for n, c in given.items() if n.startswith(prefix)}
    return [
        {name: cell for name, cell in zip(columns, row, strict=True) if not is_blank(cell)}
        for row in zip(*columns.values(), strict=True)
    ]


def differing_cells(expected: Values, found: Values, within: float = 1e-9) -> Residual:
    count = 0
    for name in expected.keys() & found.keys():
        ours, theirs = expected[name], found[name]
        count += abs(len(ours) - len(theirs))
        count += sum(not _same(a, b, within) for a, b in zip(ours, theirs, strict=False))
    label = Text(
        "cells that do not follow from the data", "число ячеек, не следующих из исходных данных"
    )
    return Residual(label=label, value=count, limit=0)


def _same(a: Any, b: Any, within: float) -> bool:
    if isinstance(a, str) or isinstance(b, str):
        return bool(a == b)
    return bool(abs(a - b) <= within * max(abs(a), 1) or (np.isnan(a) and np.isnan(b)))


def listing(
    description: Text,
    equations: tuple[str, ...],
    takes: Mapping[str, Slot],
    gives: Mapping[str, Slot],
    rows: Callable[[Values], Iterable[Mapping[str, Any]]],
) -> Solver:
    """A list is tested by drawing it up again, which costs next to nothing."""

    def solve(given: Values) -> Values:
        return as_columns(gives, list(rows(given)))

    return Solver(
        description=description,
        equations=equations,
        takes=takes,
        gives=gives,
        solve=solve,
        residuals=lambda given, found: [differing_cells(solve(given), found)],
    )


pairs = listing(
    Text("Each value of one list with each of the other.", "Все сочетания значений двух списков."),
    (),
    {"a": Slot(None, column=True), "b": Slot(None, column=True)},
    {"first": Slot("{a}", column=True), "second": Slot("{b}", column=True)},
    lambda given: [{"first": a, "second": b} for a in given["a"] for b in given["b"]],
)
