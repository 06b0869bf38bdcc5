"""Drawings and sketches, compiled."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import replace
from functools import cache

from keelbook.base.errors import KeelbookError, hint, located
from keelbook.base.files import parse_toml
from keelbook.base.language import Text
from keelbook.base.resources import SKETCHES
from keelbook.base.validation import validate
from keelbook.expressions.units.spelling import parse_unit
from keelbook.record.model import Axis
from keelbook.record.shapes import Pen, Shape
from keelbook.rules import schema
from keelbook.rules.calls import slots_filled
from keelbook.rules.draft import Draft
from keelbook.rules.drawing_schema import ShapeEntry
from keelbook.rules.figure_model import FigureRule, Illustration, MarkRule, ShapeRule
from keelbook.rules.model import CheckRule, Entry, Expression, Quantity, Test
from keelbook.rules.scope import Scope
from keelbook.rules.steps import common
from keelbook.solvers.contract import find_illustrator

QUOTED = re.compile(r"\{([^\W\d][\w.]*)\}")
"""A value's name in a label. A symbol's own braces follow _ or ^, and are not looked at."""

_SYMBOL = re.compile(r"(\$[^$]*\$)")
_POINTS = {"level": 1, "plumb": 1, "text": 1, "support": 1, "box": 2, "circle": 2, "leader": 2}
_POINTS |= {"dimension": 2, "load": 2, "arc": 3, "angle": 3, "moment": 3}
_OUTLINES = ("line", "curve", "area", "ground", "arrow")
_PENS: dict[str, Pen] = {"level": "axis", "plumb": "axis"}
_PENS |= dict.fromkeys(("leader", "dimension", "angle", "load"), "thin")


@cache
def library_sketch(name: str) -> schema.SketchEntry:
    known = sorted(path.stem for path in SKETCHES.glob("*.toml"))
    if name not in known:
        raise KeelbookError(f'the library has no sketch "{name}"' + hint(name, known))
    data = parse_toml((SKETCHES / f"{name}.toml").read_text(encoding="utf-8"))
    return validate(schema.SketchEntry, data, f"formulas/sketches/{name}.toml")


def sketch(scope: Scope, draft: Draft) -> FigureRule:
    entry: schema.SketchEntry = draft.entry
    if bool(entry.drawn_from) == bool(entry.shapes):
        raise KeelbookError('a sketch has either shapes, or from = "a sketch of the library"')
    drawn = library_sketch(entry.drawn_from) if entry.drawn_from else entry
    shapes: list[ShapeRule] = []
    for number, each in enumerate(drawn.shapes, 1):
        with located(f"{draft.place}, shape {number}"):
            numbers = [[c for c in point if isinstance(c, float)] for point in each.at]
            if numbers != each.at or each.group or each.match or each.filled or each.applies:
                raise KeelbookError("a sketch holds only numbers; for values, make it a drawing")
            look, (x, y) = _look(scope, each, []), _axes(each, rows=False)
            look = replace(look, x=tuple(map(float, x)), y=tuple(map(float, y)))
            look = replace(
                look, number=each.numbered * (sum(s.look.number > 0 for s in shapes) + 1)
            )
            shapes.append(ShapeRule(look=look, mirror=each.mirror))
    fields = common(scope, draft, ())
    fields |= {"label": entry.label or drawn.label, "note": entry.note or drawn.note}
    return FigureRule(**fields, shapes=tuple(shapes), sketch=True)


def drawing(scope: Scope, draft: Draft) -> FigureRule:
    entry: schema.DrawingEntry = draft.entry
    length = Quantity(name="coordinate", unit=parse_unit(entry.unit))
    if not (entry.shapes or entry.function):
        raise KeelbookError("a drawing needs shapes, or a function that makes them")
    if (entry.marks or entry.share or entry.arguments) and not entry.function:
        raise KeelbookError("marks, share and with go with a function")
    if entry.function and (entry.unit != "m" or entry.views):
        raise KeelbookError("a function has its own views and unit; leave those keys out")
    illustration = _illustration(scope, entry) if entry.function else None
    shapes = []
    for number, each in enumerate(entry.shapes, 1):
        with located(f"{draft.place}, shape {number}"):
            shapes.append(_shape(scope, each, length, list(entry.views)))
    reads: list[Expression | Test | str | None] = [n for shape in shapes for n in shape.needs]
    if illustration:
        reads += illustration.arguments.values()
        reads += [read for mark in illustration.marks for read in (mark.table, mark.applies)]
    return FigureRule(
        **common(scope, draft, reads),
        illustration=illustration,
        x=Axis(label=entry.x, unit=entry.unit),
        y=Axis(label=entry.y, unit=entry.unit),
        equal=True,
        shapes=tuple(shapes),
        views=tuple(entry.views.values()),
    )


def _illustration(scope: Scope, entry: schema.DrawingEntry) -> Illustration:
    illustrator = find_illustrator(entry.function)
    arguments, units = slots_filled(scope, entry, illustrator.takes)
    marks = []
    for mark in entry.marks:
        if bool(mark.table) == bool(mark.failing):
            raise KeelbookError("a mark names either a table or, with failing, some checks")
        table = mark.table and scope.table(mark.table).name
        look = {"pen": mark.pen, "fill": mark.fill, "key": mark.key}
        marks.append(
            MarkRule(
                look={name: value for name, value in look.items() if value},
                table=table,
                applies=scope.optional_test(mark.applies, table),
                failing=tuple(mark.failing),
            )
        )
    return Illustration(
        illustrator=illustrator, arguments=arguments, units=units, marks=tuple(marks)
    )


def require_marked_checks(entries: Sequence[Entry]) -> None:
    known = [entry.name for entry in entries if isinstance(entry, CheckRule) and entry.table]
    for entry in entries:
        marks = (
            entry.illustration.marks if isinstance(entry, FigureRule) and entry.illustration else ()
        )
        for name in (name for mark in marks for name in mark.failing if name not in known):
            message = f'there is no check "{name}" on a table' + hint(name, known)
            raise KeelbookError(message, entry.place)


def _axes(entry: ShapeEntry, *, rows: bool) -> tuple[list[float | str], list[float | str]]:
    """The shape's x and its y. With ``rows``, one point may stand for a column of them."""
    kind, count = entry.kind, len(entry.at)
    if kind in ("level", "plumb"):
        if [len(point) for point in entry.at] != [1]:
            raise KeelbookError(f"a {kind} is one coordinate")
        return ([], entry.at[0]) if kind == "level" else (entry.at[0], [])
    if any(len(point) != 2 for point in entry.at):
        raise KeelbookError("write each point as [x, y]")
    if count != _POINTS.get(kind, count):
        raise KeelbookError(f"a {kind} has {_POINTS[kind]} point(s), and this has {count}")
    if kind in _OUTLINES and count < 2 and not rows:
        raise KeelbookError(f"a {kind} needs more than one point")
    return [point[0] for point in entry.at], [point[1] for point in entry.at]


def _look(scope: Scope, entry: ShapeEntry, views: list[str]) -> Shape:
    if entry.view not in (views or [""]):
        raise KeelbookError(f'there is no view "{entry.view}"' + hint(entry.view, views))
    if entry.symbol and entry.label:
        raise KeelbookError("a shape has either a symbol or a label")
    label = entry.label
    if entry.symbol:
        symbol = scope.find(entry.symbol).symbol
        label = Text(f"${symbol('en')}$", f"${symbol('ru')}$")
    return Shape(
        kind=entry.kind,
        view=views.index(entry.view) if views else 0,
        pen=entry.pen or _PENS.get(entry.kind, "medium"),
        fill=entry.fill,
        sign=entry.sign,
        size=tuple(entry.size),
        label=label,
        side=entry.side,
        key=entry.key,
    )


def pieces(text: str) -> list[str]:
    """Words and symbols in turn."""
    return _SYMBOL.split(text)


def _shape(scope: Scope, entry: ShapeEntry, length: Quantity, views: list[str]) -> ShapeRule:
    look = _look(scope, entry, views)
    texts = [c for point in entry.at for c in point if isinstance(c, str)]
    quoted = [
        name
        for text in (look.label, look.key)
        for words in pieces(f"{text.en} {text.ru}")[::2]
        for name in QUOTED.findall(words)
    ]
    table = scope.table_of(texts)
    # With match, the points are rows of one table, and all else is said of the rows of another.
    owner = scope.table_of(entry.match.values()) if entry.match else table
    if entry.match and not (table and owner):
        raise KeelbookError("match pairs a column of the points' table with one of another table")
    x, y = (
        tuple(
            scope.expression(c if isinstance(c, str) else f"{c:f} [{length.unit}]", table, length)
            for c in axis
        )
        for axis in _axes(entry, rows=bool(table))
    )
    match = {}
    for column, other in entry.match.items():
        ours, theirs = scope.find(column, table), scope.expression(other, owner)
        if ours.table != table or (ours.kind == "number") != (theirs.kind == "number"):
            raise KeelbookError(
                f"{column} must be a column of {table}, of the same kind as {other}"
            )
        match[ours.name] = theirs
    quotes = {name: scope.find(name, owner) for name in quoted}
    group = scope.find(entry.group, table) if entry.group else None
    for quantity, within in ((group, table), *((each, owner) for each in quotes.values())):
        if quantity and quantity.table not in ("", within):
            raise KeelbookError(
                f"{quantity.name} is not of the table that this shape is drawn from"
            )
    filled = scope.expression(entry.filled, owner, Quantity(name="share")) if entry.filled else None
    applies = scope.optional_test(entry.applies, owner)
    reads: list[Expression | Test | None] = [*x, *y, *match.values(), filled, applies]
    names = [*match, *(each.name for each in (group, *quotes.values()) if each)]
    return ShapeRule(
        look=look,
        mirror=entry.mirror,
        table=table,
        x=x,
        y=y,
        joined=entry.kind in _OUTLINES and len(x) == 1,
        group=group.name if group else "",
        owner=owner,
        match=match,
        filled=filled,
        quotes={name: quantity.name for name, quantity in quotes.items()},
        numbered=entry.numbered,
        applies=applies,
        needs=tuple(dict.fromkeys([*names, *(n for read in reads if read for n in read.names)])),
    )
