"""Drawings and sketches. A shape whose values cannot be had is left out: it asks for no input."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from typing import Any

import numpy as np

from keelbook.base.errors import KeelbookError
from keelbook.base.language import LANGUAGES, Language, Text
from keelbook.cases.supply import blanks
from keelbook.engine.entries import applicable, item_fields
from keelbook.engine.illustrations import illustrated, is_there
from keelbook.engine.run import Run
from keelbook.engine.substitutions import printed
from keelbook.engine.view import View
from keelbook.engine.voids import NoValue
from keelbook.record.model import Figure, Item, Section, Step
from keelbook.record.shapes import Shape
from keelbook.rules.drawings import QUOTED, pieces
from keelbook.rules.figure_model import FigureRule, ShapeRule
from keelbook.rules.model import Entry, Expression, Method


def drawing(run: Run, rule: FigureRule) -> dict[str, Any]:
    view = applicable(run, rule)
    if not run.recording:
        return {}
    shapes, views = illustrated(view, rule.illustration) if rule.illustration else ([], rule.views)
    for each in rule.shapes if len(view) and (shapes or not rule.illustration) else ():
        with suppress(NoValue):
            for shape in [each.look] if rule.sketch else _shapes(run, each, view.step):
                shapes.append(shape)
                if each.mirror:
                    other = tuple(0 - x for x in shape.x)
                    shapes.append(replace(shape, x=other, label=Text(), number=0))
    if any(shape.x and shape.y for shape in shapes):
        run.items[id(rule)] = Figure(
            **item_fields(run, rule),
            x=rule.x,
            y=rule.y,
            equal=rule.equal,
            shapes=tuple(shapes),
            views=views,
            sketch=rule.sketch,
        )
    return {}


def needs_in_print(method: Method, entry: Entry) -> Sequence[str]:
    """A drawing forgives a step that fails, so it is not what a printed step is worked out for."""
    if not (isinstance(entry, FigureRule) and entry.drawn):
        return entry.needs
    hidden = {name for name, table in method.tables.items() if table.hidden}
    return [name for name in entry.needs if name.partition(".")[0] in hidden]


def with_sketches_lifted(items: Sequence[Item]) -> Iterator[Item]:
    """Those under no topic come first. Those of a method run for each row precede the rows."""
    seen = {item.shapes for item in items if isinstance(item, Figure) and item.sketch}
    for item in sorted(
        items, key=lambda i: not (isinstance(i, Figure) and i.sketch and not i.topic)
    ):
        if isinstance(item, Step) and item.use and item.table:
            parts = item.use.sections
            for figure in (each for part in parts for each in part.figures if each.sketch):
                if figure.shapes not in seen:
                    seen.add(figure.shapes)
                    name, topic = f"{item.name}.{figure.name}", item.topic
                    yield replace(figure, name=name, topic=topic, table="", applies="", depends=())
            item = replace(item, use=replace(item.use, sections=tuple(map(_unsketched, parts))))
        yield item


def _unsketched(section: Section) -> Section:
    """The items that are left close up."""
    gone = [figure.order for figure in section.figures if figure.sketch]
    moved: dict[str, Any] = {
        name: tuple(
            replace(each, order=each.order - sum(order < each.order for order in gone))
            for each in items
            if each.order not in gone
        )
        for name, items in vars(section).items()
        if gone and isinstance(items, tuple) and items and isinstance(items[0], Item)
    }
    return replace(section, **moved)


def worded(run: Run, name: str, cell: Any) -> Text:
    """A cell as a label shows it."""
    if isinstance(cell, str):
        return (cell and run.method.quantities[name].choices.get(cell)) or Text(str(cell))
    text = "" if np.isnan(cell) else printed(run, name, float(cell))
    return Text(text, text.replace(".", ","))


def _filled_in(view: View, names: Sequence[str]) -> View:
    """The rows that have each of these."""
    for name in names:
        if not is_there(view.run, name):
            raise NoValue(Text())
        if name.startswith(f"{view.table}."):
            view = view.only(~blanks(view.run.need(name)[view.rows]))
    return view


def _rows_with(view: View, expressions: Sequence[Expression]) -> View:
    view = _filled_in(view, [name for each in expressions for name in each.names])
    for expression in expressions:
        view = view.evaluate(expression)[1]
    return view


def _applying(view: View, rule: ShapeRule) -> View:
    try:
        return view.where(rule.applies)
    except KeelbookError:
        if rule.applies and not all(is_there(view.run, name) for name in rule.applies.names):
            raise NoValue(Text()) from None
        raise


def _shapes(run: Run, rule: ShapeRule, step: str) -> Iterator[Shape]:
    if not all(is_there(run, table) for table in (rule.table, rule.owner) if table):
        return
    said = [*rule.match.values(), *([rule.filled] if rule.filled else [])]
    owners = _rows_with(_applying(View.of(run, rule.owner, step), rule), said)
    points = _rows_with(View.of(run, rule.table, step) if rule.match else owners, rule.x + rule.y)
    if not (len(points) and len(owners)):
        return
    points = _filled_in(points, [*rule.match, *filter(None, [rule.group])])
    x, y = (np.array([points.evaluate(e)[0] for e in axis]).T for axis in (rule.x, rule.y))
    labelled = set[int]()
    for row, chosen in sorted(_runs(rule, owners, points), key=lambda run: -_extent(x, y, run[1])):
        owner = owners.at(row)
        # Of the several outlines of one row, the largest bears the label.
        first = row not in labelled
        labelled.add(row)
        yield replace(
            rule.look,
            x=tuple(x[chosen].round(9).ravel().tolist()) if x.size else (),
            y=tuple(y[chosen].round(9).ravel().tolist()) if y.size else (),
            filled=float(owner.evaluate(rule.filled)[0][0]) if rule.filled else 1.0,
            label=_quoting(owner, rule, rule.look.label) if first else Text(),
            number=row + 1 if rule.numbered else 0,
            key=_quoting(owner, rule, rule.look.key),
        )


def _extent(x: Any, y: Any, chosen: Any) -> float:
    return round(float(np.ptp(x[chosen]) * np.ptp(y[chosen])), 4) if x.size and y.size else 0.0


def _runs(rule: ShapeRule, owners: View, points: View) -> Iterator[tuple[int, Any]]:
    """Each shape's row, and which of the points are its own."""
    run = points.run

    def split(chosen: Any) -> Any:
        if not rule.joined:
            return chosen.reshape(-1, 1)
        groups = run.need(rule.group)[points.rows[chosen]] if rule.group else np.zeros(len(chosen))
        return [chosen[groups == group] for group in dict.fromkeys(groups)]

    if not rule.match:
        yield from ((int(points.rows[each[0]]), each) for each in split(np.arange(len(points))))
        return
    pairs = [(run.need(n)[points.rows], owners.evaluate(e)[0]) for n, e in rule.match.items()]
    for index, row in enumerate(owners.rows):
        own = np.all([cells == wanted[index] for cells, wanted in pairs], axis=0)
        yield from ((int(row), each) for each in split(np.flatnonzero(own)))


def _quoting(row: View, rule: ShapeRule, text: Text) -> Text:
    if not rule.quotes:
        return text
    cells = {}
    for short, name in rule.quotes.items():
        value = row.run.need(name) if is_there(row.run, name) else ""
        cell = value[row.rows[0]] if isinstance(value, np.ndarray) else value
        cells[short] = worded(row.run, name, cell)

    def said(language: Language) -> str:
        parts = pieces(text(language))
        parts[::2] = [QUOTED.sub(lambda m: cells[m[1]](language), words) for words in parts[::2]]
        return "".join(parts)

    return Text(*map(said, LANGUAGES))
