"""Figures and notes. A series that has no result is left out; the step that lacks it says why."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from typing import Any

import numpy as np

from keelbook.base.language import Text
from keelbook.engine.drawings import drawing, worded
from keelbook.engine.entries import applicable, item_fields
from keelbook.engine.run import Run
from keelbook.engine.view import View
from keelbook.engine.voids import NoValue
from keelbook.record.model import Figure, Limit, Note, Series
from keelbook.rules.figure_model import FigureRule, SeriesRule
from keelbook.rules.model import NoteRule


def note(run: Run, rule: NoteRule) -> dict[str, Any]:
    if len(applicable(run, rule)):
        run.items[id(rule)] = Note(**item_fields(run, rule), kind=rule.kind, text=rule.text)
    return {}


def figure(run: Run, rule: FigureRule) -> dict[str, Any]:
    if rule.drawn:
        return drawing(run, rule)
    view = applicable(run, rule)
    series: list[Series] = []
    for each in rule.series:
        with suppress(NoValue):
            series += _series(View.of(run, each.table, view.step).where(each.applies), each)
    limits = []
    for limit in rule.limits:
        with suppress(NoValue):
            values = View.of(run, "", view.step).where(limit.applies).evaluate(limit.value)[0]
            limits += [Limit(label=limit.label, axis=limit.axis, value=float(v)) for v in values]
    if series:
        run.items[id(rule)] = Figure(
            **item_fields(run, rule),
            x=rule.x,
            y=rule.y,
            series=tuple(series),
            limits=tuple(limits),
            equal=rule.equal,
            low=rule.low,
            same_scale=rule.same_scale,
            scale=rule.scale,
            panels=rule.panels,
        )
    return {}


def _series(view: View, rule: SeriesRule) -> Iterator[Series]:
    """Several points for each row make a shape for each row; else the rows make one series."""
    every = view.rows
    for expression in filter(None, (*rule.x, *rule.y, rule.shade)):
        view = view.evaluate(expression)[1]
    if not len(view):
        return
    x, y = (np.column_stack([view.evaluate(e)[0] for e in axis]) for axis in (rule.x, rule.y))
    shades = view.evaluate(rule.shade)[0].tolist() if rule.shade else [None] * len(view)
    texts = _cells(view, rule.text) if rule.text else [""] * len(view)
    groups: list[tuple[Text, Any]] = [(rule.label, np.ones(len(view), dtype=bool))]
    if rule.group:
        cells = _cells(view, rule.group)
        groups = [(_group_label(view.run, rule, key), cells == key) for key in dict.fromkeys(cells)]
    for label, rows in groups:
        chosen = np.flatnonzero(rows)
        apart = len(rule.x) > 1 or (rule.text and rule.style == "points")
        shapes = list(chosen.reshape(-1, 1)) if apart else [chosen]
        if rule.style == "dashed" and not (apart or rule.group):
            # A limit is not drawn across rows in which it has no value.
            steps = np.diff(np.flatnonzero(np.isin(every, view.rows)))
            shapes = np.split(chosen, np.flatnonzero(steps > 1) + 1)
        for shape in filter(len, shapes):
            yield Series(
                label=label,
                style=rule.style,
                x=tuple(x[shape].ravel().tolist()),
                y=tuple(y[shape].ravel().tolist()),
                panel=rule.panel,
                shade=shades[shape[0]],
                text=worded(view.run, rule.text, texts[shape[0]]),
            )


def _cells(view: View, name: str) -> Any:
    value = view.run.need(name)
    return value[view.rows] if isinstance(value, np.ndarray) else np.full(len(view), value)


def _group_label(run: Run, rule: SeriesRule, key: Any) -> Text:
    if not rule.label:
        return rule.label
    text = worded(run, rule.group, key)
    return Text(*(rule.label(lang).replace("{}", text(lang)) for lang in ("en", "ru")))
