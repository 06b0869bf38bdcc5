"""Plots, compiled."""

from __future__ import annotations

from keelbook.base.errors import KeelbookError
from keelbook.expressions.units.spelling import parse_unit
from keelbook.record.model import Axis
from keelbook.rules import schema
from keelbook.rules.draft import Draft
from keelbook.rules.figure_model import FigureRule, LimitRule, SeriesRule
from keelbook.rules.model import (
    Expression,
    Quantity,
    Test,
)
from keelbook.rules.quantities import other_unit
from keelbook.rules.scope import Scope
from keelbook.rules.steps import common


def figure(scope: Scope, draft: Draft) -> FigureRule:
    entry: schema.FigureEntry = draft.entry
    *across, y = (
        scope.in_own_units(
            Quantity(
                name="axis",
                unit=parse_unit(axis.unit),
                source_unit=other_unit(axis.unit, axis.source_unit),
            )
        )
        for axis in (*entry.x, entry.y)
    )
    panels = [Axis(label=a.label, unit=str(x.unit)) for a, x in zip(entry.x, across, strict=True)]
    share = Quantity(name="shade")
    series = []
    for each in entry.series:
        if len(each.x) != len(each.y):
            raise KeelbookError("a series needs as many x as y")
        if each.panel > len(across):
            raise KeelbookError(f"there is no panel {each.panel}; list an axis in x for each")
        x = across[each.panel - 1]
        table = scope.table_of([*each.x, *each.y, *filter(None, (each.shade, each.text))])
        series.append(
            SeriesRule(
                label=each.label,
                style=each.style,
                table=table,
                x=tuple(scope.expression(text, table, x) for text in each.x),
                y=tuple(scope.expression(text, table, y) for text in each.y),
                group=each.group and scope.find(each.group, table).name,
                shade=scope.expression(each.shade, table, share) if each.shade else None,
                text=each.text and scope.find(each.text, table).name,
                applies=scope.optional_test(each.applies, table),
                panel=each.panel - 1,
            )
        )
    limits = []
    for limit in entry.limit:
        if bool(limit.x) == bool(limit.y):
            raise KeelbookError("a limit has either x or y")
        limits.append(
            LimitRule(
                label=limit.label,
                axis="x" if limit.x else "y",
                value=scope.expression(limit.x or limit.y, "", across[0] if limit.x else y),
                applies=scope.optional_test(limit.applies),
            )
        )
    reads: list[Test | Expression | str | None] = []
    for drawn in series:
        reads += [*drawn.x, *drawn.y, drawn.group, drawn.shade, drawn.text, drawn.applies]
    for line in limits:
        reads += [line.value, line.applies]
    return FigureRule(
        **common(scope, draft, reads),
        x=panels[0],
        panels=tuple(panels) if len(panels) > 1 else (),
        y=Axis(label=entry.y.label, unit=str(y.unit)),
        series=tuple(series),
        limits=tuple(limits),
        equal=entry.equal,
        low=entry.low,
        same_scale=entry.same_scale,
        scale=entry.scale,
    )
