"""Look-ups, compiled. One written in place becomes a table of the rule's, so all are read alike."""

from __future__ import annotations

import itertools
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any, TypeVar

from keelbook.base.errors import KeelbookError
from keelbook.expressions.units.spelling import parse_unit
from keelbook.expressions.units.unit import require_convertible
from keelbook.record.model import Key, Lookup
from keelbook.rules import schema
from keelbook.rules.draft import Draft
from keelbook.rules.model import LookupStep, Quantity, Scalar, Table
from keelbook.rules.quantities import constant
from keelbook.rules.scope import Scope
from keelbook.rules.steps import common

T = TypeVar("T")


def lookup(scope: Scope, draft: Draft) -> LookupStep:
    options = [by for by in draft.entry.by if isinstance(by, dict)] or [draft.entry.by]
    first, *others = (
        _lookup(scope, replace(draft, entry=draft.entry.model_copy(update={"by": by})))
        for by in options
    )
    needs = dict.fromkeys(name for each in (first, *others) for name in each.needs)
    return replace(first, alternatives=tuple(each.lookup for each in others), needs=tuple(needs))


def _lookup(scope: Scope, draft: Draft) -> LookupStep:
    entry = draft.entry
    result = scope.quantities[draft.name]
    names = list(entry.by.values() if isinstance(entry.by, dict) else entry.by)
    by = [scope.find(name, draft.table) for name in names]
    if not by or any(key.table not in ("", draft.table) for key in by):
        raise KeelbookError("by names values, or columns of this step's own table")
    if bool(entry.read) == bool(entry.values):
        raise KeelbookError('a look-up has either values = […] or read = "table.column"')
    read = scope.find(entry.read) if entry.read else _inline_table(scope, draft, by, result)
    if not read.table:
        raise KeelbookError(f'read names a column, and "{entry.read}" is not one')
    shorts = list(entry.by) if isinstance(entry.by, dict) else [key.short for key in by]
    columns = [scope.find(f"{read.table}.{short}") for short in shorts]
    for source, target in ((read, result), *zip(by, columns, strict=True)):
        if (source.kind == "number") != (target.kind == "number"):
            raise KeelbookError(f"{source.short} and {target.short} are not of one kind")
        require_convertible(source.unit, target.unit)
    if read.unit.offset and read.unit != result.unit:
        raise KeelbookError(f"give the result in {read.unit}, as its table does")
    keys = tuple(
        Key(
            column=column.short,
            by=key.name,
            between=between if key.kind == "number" else "exact",
            below=below,
            above=above,
        )
        for column, key, between, below, above in zip(
            columns,
            by,
            _for_each(entry.between, by, "between"),
            _for_each(entry.below, by, "below"),
            _for_each(entry.above, by, "above"),
            strict=True,
        )
    )
    if result.kind != "number" and any(key.between == "linear" for key in keys):
        raise KeelbookError(
            'text cannot be interpolated; set between = "lower", "upper" or "exact"'
        )
    reads = [quantity.name for quantity in (*by, *columns, read)]
    return LookupStep(
        **common(scope, draft, reads, [draft.name]),
        lookup=Lookup(table=read.table, column=read.short, keys=keys),
    )


def _for_each(options: Sequence[T], by: Sequence[Quantity], name: str) -> list[T]:
    if len(options) not in (1, len(by)):
        raise KeelbookError(f"give one {name} for all keys, or one for each")
    return list(options) * (len(by) // len(options))


def _inline_table(scope: Scope, draft: Draft, by: list[Quantity], result: Quantity) -> Quantity:
    entry: schema.LookupEntry = draft.entry
    name = draft.name.replace(".", "_") + "_table"
    units = _for_each(entry.at_unit or [""], by, "at_unit")
    columns = [
        replace(
            quantity,
            name=f"{name}.{quantity.short}",
            unit=parse_unit(unit) if unit else quantity.declared_unit,
            replaced_unit=None,
            is_input=False,
        )
        for quantity, unit in zip((*by, result), (*units, ""), strict=True)
    ]
    axes = [entry.at] if len(by) == 1 and entry.at else entry.at
    rows = [
        [constant(cell, column) for cell, column in zip(cells, columns, strict=True)]
        for cells in _cells(entry.values, axes, len(by))
    ]
    for axis, column in zip(axes, columns, strict=False):
        if column.kind == "number":
            _require_monotonic([constant(point, column) for point in axis])
    if len({tuple(row[:-1]) for row in rows}) < len(rows):
        raise KeelbookError("an entry stands twice")
    constants = {c.short: tuple(row[i] for row in rows) for i, c in enumerate(columns)}
    scope.declare(
        Table(name=name, label=result.label, citation=draft.citation(), constants=constants)
    )
    for column in columns:
        scope.declare(column)
    return columns[-1]


def _cells(values: Any, axes: Sequence[Any], depth: int) -> Iterator[tuple[Any, ...]]:
    """Each entry's keys and value. A list among the keys stands for each of its members."""
    if depth == 0:
        if isinstance(values, list | dict):
            raise KeelbookError("values is nested deeper than by has keys")
        yield (values,)
        return
    if isinstance(values, dict):
        pairs, inner = list(values.items()), axes
    elif axes and isinstance(values, list) and isinstance(axes[0], list):
        if len(values) != len(axes[0]):
            raise KeelbookError(f"at has {len(axes[0])} points where values has {len(values)}")
        pairs, inner = list(zip(axes[0], values, strict=True)), axes[1:]
    else:
        raise KeelbookError("give at = […] for each key, and values in the same shape")
    for keys, nested in pairs:
        for key in keys if isinstance(keys, list) else [keys]:
            yield from ((key, *rest) for rest in _cells(nested, inner, depth - 1))


def _require_monotonic(points: Sequence[Scalar | None]) -> None:
    numbers = [point for point in points if isinstance(point, float)]
    if len(numbers) < len(points) or len({a < b for a, b in itertools.pairwise(numbers)}) > 1:
        raise KeelbookError("the points of at must all rise or all fall; is one mistyped?")
