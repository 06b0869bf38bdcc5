"""Each value that stands in place of the rule's own, beside what the rule would give."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any, NoReturn

import numpy as np

from keelbook.base.errors import KeelbookError
from keelbook.cases.supply import Grid, Supplied, Supply, blanks
from keelbook.engine.run import Run
from keelbook.engine.substitutions import printed, scalar
from keelbook.expressions import digits, numeric
from keelbook.expressions.units.unit import convert
from keelbook.record.account import Departure
from keelbook.rules.model import Quantity, Scalar


@dataclass(frozen=True)
class _Without:
    """A supply that holds one value or column back."""

    supply: Supply
    name: str

    @property
    def place(self) -> str:
        return self.supply.place

    def offer(self, name: str) -> Supplied | None:
        table, _, column = self.name.rpartition(".")
        offered = None if name == self.name else self.supply.offer(name)
        if offered and name == table and isinstance(grid := offered.value, Grid):
            kept = {short: cells for short, cells in grid.columns.items() if short != column}
            return replace(offered, value=replace(grid, columns=kept))
        return offered

    def missing(self, name: str, description: str) -> NoReturn:
        self.supply.missing(name, description)

    def absence(self, name: str) -> Exception | None:
        return None


def departures(run: Run) -> Iterator[Departure]:
    method = run.method
    for name, supplied in list(run.supplied.items()):
        if not run.has(name):
            continue
        given = supplied.origin == "input" or (supplied.relayed and not supplied.by_author)
        how: Any = "given" if given else supplied.origin
        if not isinstance(grid := supplied.value, Grid):
            if _replaces(run, method.quantities[name], supplied):
                yield from _departure(run, method.quantities[name], how)
        elif not method.is_input(name) and supplied.by_author:
            table, maker = method.tables[name], method.makers.get(name)
            cited = maker.citation if maker and not table.citation.clause else table.citation
            yield Departure(
                name=name, label=table.label, clause=cited.clause, source=cited.source, how=how
            )
        else:
            for column in method.columns(name):
                if column.short in grid.columns and _replaces(run, column, supplied):
                    yield from _departure(run, column, how)
    for ours, theirs in method.replacing:
        if run.has(ours):
            yield from _inline(run, method.quantities[ours], theirs)


def _replaces(run: Run, quantity: Quantity, supplied: Supplied) -> bool:
    """What one library method hands to another is the library's own design."""
    if quantity.prescribed:
        return supplied.by_author or supplied.relayed
    return supplied.by_author and not quantity.is_input and quantity.name in run.method.makers


def _rule_value(run: Run, name: str) -> Any:
    table = name.rpartition(".")[0]
    trial = replace(run.scratch(), supply=_Without(run.supply, name))
    for held in (trial.known, trial.supplied):
        held.pop(name, None)
    trial.supplied.pop(table, None)
    trial.outcomes.pop(id(run.method.makers.get(name)), None)
    try:
        trial.get(name)
    except KeelbookError:
        return None
    return trial.known[name] if trial.has(name) else None


def _departure(run: Run, quantity: Quantity, how: Any) -> Iterator[Departure]:
    name = quantity.name
    ours, rule, row = run.get(name), _rule_value(run, name), None
    if isinstance(ours, np.ndarray):
        rules = (
            [None] * len(ours)
            if rule is None
            else [None if e else c for c, e in zip(rule.tolist(), blanks(rule), strict=True)]
        )
        rows = [
            int(index)
            for index in np.flatnonzero(~blanks(ours))
            if _departs(quantity, scalar(ours[index]), rules[index])
        ]
        if not rows:
            return
        row = max(rows, key=lambda index: _distance(scalar(ours[index]), rules[index]))
        ours, rule = scalar(ours[row]), rules[row]
    elif not _departs(quantity, ours, rule):
        return
    maker = run.method.makers.get(name)
    cited = maker.citation if maker and maker.citation.clause else quantity.citation
    yield Departure(
        name=name,
        label=quantity.label,
        symbol=quantity.symbol,
        clause=cited.clause,
        source=cited.source,
        how=how,
        unit=str(quantity.unit),
        value=ours,
        printed=printed(run, name, ours),
        rule_value=rule,
        rule_printed="" if rule is None else _printed(quantity, rule),
        choices={key: text for key, text in quantity.choices.items() if key in (ours, rule)},
        row=row,
    )


def _printed(quantity: Quantity, value: Scalar) -> str:
    if isinstance(value, str):
        return value
    return digits.result(value, quantity.digits, quantity.decimals)


def _departs(quantity: Quantity, ours: Scalar, rule: Scalar | None) -> bool:
    if rule is None or not quantity.prescribed:
        return True
    if isinstance(ours, str) or isinstance(rule, str):
        return ours != rule
    sign = {"exact": "==", "least": ">=", "most": "<="}[quantity.prescribed]
    return not numeric.compare(ours, sign, rule)


def _distance(ours: Scalar, rule: Scalar | None) -> float:
    if isinstance(ours, float) and isinstance(rule, float):
        return abs(ours - rule) / (max(abs(ours), abs(rule)) or 1)
    return float(rule is not None and ours != rule)


def _inline(run: Run, ours: Quantity, theirs: Quantity) -> Iterator[Departure]:
    """The step that it replaces is no part of this method, so only a constant can be quoted."""
    cells = np.atleast_1d(run.known[ours.name])
    for row in np.flatnonzero(~blanks(cells))[:1]:
        value = scalar(cells[row])
        value = convert(value, ours.unit, theirs.unit) if isinstance(value, float) else value
        if ours.table or _departs(theirs, value, theirs.default):
            yield Departure(
                name=theirs.name,
                label=theirs.label,
                symbol=theirs.symbol,
                clause=theirs.citation.clause,
                source=theirs.citation.source,
                how="passed",
                unit=str(theirs.unit),
                value=value,
                printed=_printed(theirs, value),
                rule_value=theirs.default,
                rule_printed="" if theirs.default is None else _printed(theirs, theirs.default),
            )
