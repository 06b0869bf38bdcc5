"""Values and formulas as Python has them: pint quantities, arrays, and sympy expressions."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np
import sympy

from keelbook.base.errors import KeelbookError, located
from keelbook.expressions.algebraic import name_of, rule_text
from keelbook.expressions.units.registries import from_pint, is_quantity
from keelbook.expressions.units.unit import convert
from keelbook.rules.typed import Column, Line, WithCases
from keelbook.rules.values import read_number


def by_name(inputs: Mapping[Any, object] | None, values: Mapping[str, object]) -> dict[str, object]:
    """A key may be a sympy symbol."""
    named = {k if isinstance(k, str) else name_of(k): v for k, v in (inputs or {}).items()}
    return {name: as_table(value) for name, value in (named | dict(values)).items()}


def as_table(value: Any) -> Any:
    """A pandas frame as CSV text. Its units are in its headers, or in ``attrs["units"]``."""
    if not (hasattr(value, "to_csv") and hasattr(value, "columns")):
        return value
    units = value.attrs.get("units", {})
    headed = value.rename(columns={name: f"{name} [{u}]" for name, u in units.items() if u})
    return headed.to_csv(index=value.index.name is not None, lineterminator="\n")


def registry_of(values: Mapping[str, object]) -> Any:
    return next((getattr(v, "_REGISTRY", None) for v in values.values() if is_quantity(v)), None)


def columns_among(values: Mapping[str, Any]) -> dict[str, Column]:
    """The values that are arrays or lists of numbers. They must be of one length."""
    found = {}
    for name, value in values.items():
        if isinstance(value, list | tuple | range) or np.ndim(getattr(value, "magnitude", value)):
            with located(name):
                found[name] = _column(value)
    if len({len(each.numbers) for each in found.values()}) > 1:
        sizes = ", ".join(f"{name} has {len(each.numbers)}" for name, each in found.items())
        raise KeelbookError(f"the arrays must be of one length, but {sizes}")
    return found


def _column(value: Any) -> Column:
    cells, unit = from_pint(value) if is_quantity(value) else (value, None)
    if not len(cells) or any(np.ndim(getattr(cell, "magnitude", cell)) for cell in cells):
        raise KeelbookError("an array needs one dimension, and one element or more")
    read = [read_number(cell) for cell in cells]
    numbers = [convert(number, own, read[0][1]) for number, own in read]
    return Column(tuple(numbers), read[0][1] if unit is None else unit)


def rows_of(columns: Mapping[str, Column]) -> list[dict[str, object]]:
    cells = ([f"{x!r} {each.unit}".strip() for x in each.numbers] for each in columns.values())
    return [dict(zip(columns, row, strict=True)) for row in zip(*cells, strict=True)]


def lines_of(text: Any) -> list[Line]:
    several: Iterable[Any] = [text] if isinstance(text, str | sympy.Basic) else text
    return [each if isinstance(each, str) else _line(each) for each in several]


def _line(stated: Any) -> Line:
    name, value = "result", stated
    if isinstance(stated, sympy.Eq):
        sides = stated.args if stated.lhs.is_Symbol else stated.args[::-1]
        if not sides[0].is_Symbol:
            raise KeelbookError(f"{stated} needs one symbol on its left; use sympy.solve first")
        name, value = name_of(sides[0]), sides[1]
    elif not isinstance(stated, sympy.Expr):
        return rule_text(stated)
    if not isinstance(value := sympy.piecewise_fold(value), sympy.Piecewise):
        return f"{name} = {rule_text(value)}"
    cases = [
        ("" if when is sympy.true else rule_text(when), rule_text(e)) for e, when in value.args
    ]
    return WithCases(name, tuple(cases))
