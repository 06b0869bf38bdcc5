"""Entries that stand for plainer ones: functions, diagrams, and the choice of a row.

Each is written out before it is compiled, so the book, the workbook and `verify` see only formulas.
"""

from __future__ import annotations

import itertools
import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Any

from pydantic import BaseModel

from keelbook.base.errors import KeelbookError, located
from keelbook.base.language import LANGUAGES, Text
from keelbook.expressions import nodes
from keelbook.expressions.ambiguities import LOGARITHM
from keelbook.expressions.parse import (
    MAX_LENGTH,
    NAME,
    is_called,
    is_name,
    parse_expression,
    pieces,
)
from keelbook.rules import schema
from keelbook.rules.draft import Draft
from keelbook.rules.model import Quantity
from keelbook.rules.quantities import constant
from keelbook.rules.scope import Scope
from keelbook.rules.values import read_number

_HOLD_EXPRESSIONS = {
    *("expr", "when", "valid", "applies", "require", "where", "equation", "holds", "between"),
    *("by", "at", "values", "x", "y", "case", "series", "limit", "column", "error", "always"),
}
_DEEPEST = 20


def with_functions(draft: Draft, functions: Mapping[str, schema.FunctionEntry]) -> Draft:
    def written(value: Any) -> Any:
        if isinstance(value, str):
            return _calls_written_out(value, functions, 0)
        if isinstance(value, list | tuple):
            return type(value)(map(written, value))
        if isinstance(value, dict):
            return {key: written(each) for key, each in value.items()}
        if isinstance(value, BaseModel):
            fields = _HOLD_EXPRESSIONS & value.model_fields_set
            return value.model_copy(update={key: written(getattr(value, key)) for key in fields})
        return value

    with located(draft.place):
        return replace(draft, entry=written(draft.entry)) if functions else draft


def with_natural_logarithms(draft: Draft) -> Draft:
    """The rule files in a book of 0.1.0 may write ``log``, which is now refused."""
    if draft.library or not re.search(r"\blog\s*\(", repr(draft.entry)):
        return draft
    written = with_functions(draft, {"log": schema.FunctionEntry(of=["x"], expr="ln(x)")})
    return draft if written == draft else replace(written, readings=(LOGARITHM,))


def require_sound(name: str, function: schema.FunctionEntry) -> None:
    if name in nodes.TOTALS | nodes.RUNNING | nodes.CALCULUS | nodes.FUNCTIONS or name == "given":
        raise KeelbookError(f'"{name}" is a function of the language; choose another name')
    if not all(map(is_name, (name, *function.of))) or len({*function.of}) < len(function.of):
        raise KeelbookError('give its arguments as different names, as in of = ["a", "b"]')


def _calls_written_out(text: str, functions: Mapping[str, schema.FunctionEntry], depth: int) -> str:
    if depth > _DEEPEST or len(text) > MAX_LENGTH:
        raise KeelbookError("its functions call themselves, or make too long a formula")
    rest, done = pieces(text), ""
    while rest:
        name = rest.pop(0)
        if name not in functions or not is_called(rest):
            done += name
            continue
        function, given = functions[name], _arguments(rest)
        if len(given) != len(function.of):
            raise KeelbookError(f"{name} takes {len(function.of)} argument(s)")
        passed = {own: f"({text})" for own, text in zip(function.of, given, strict=True)}
        body = "".join(passed.get(piece, piece) for piece in pieces(function.expr))
        done += f"({_calls_written_out(body, functions, depth + 1)})"
    return done


def _arguments(rest: list[str]) -> list[str]:
    """Takes a bracketed list off the front."""
    del rest[: rest.index("(") + 1]
    found, level = [""], 0
    while rest:
        piece = rest.pop(0)
        if level == 0 and piece == ")":
            return found
        level += (piece == "(") - (piece == ")")
        found += [""] if level == 0 and piece == "," else [found.pop() + piece]
    raise KeelbookError("a bracket is not closed")


def choosing(draft: Draft) -> list[Draft]:
    """The rows that will do, a check that there is one, and the least or the greatest of them."""
    entry = draft.entry
    if draft.kind != "table" or not entry.choose:
        return [draft]
    found = re.fullmatch(rf"\s*(min|max)\(\s*({NAME})\s*\)\s*", entry.choose)
    if not (found and entry.drawn_from and found[2] in entry.column):
        message = 'choose = "min(mass)" needs from = "another table", and mass among its columns'
        raise KeelbookError(message, draft.place)
    name, (function, column) = f"{draft.key}_adequate", found.groups()
    label = entry.label or Text(draft.key)

    def worded(english: str, russian: str) -> Text:
        return Text(
            *(f"{label(n)}: {t}" for n, t in zip(LANGUAGES, (english, russian), strict=True))
        )

    adequate = entry.model_copy(update={"label": worded("adequate rows", "подходящие варианты")})
    chosen = {"drawn_from": name, "where": f"{column} == {function}({name}.{column})"}
    check = schema.CheckEntry(
        label=worded("one is adequate", "имеется подходящий вариант"),
        clause=entry.clause,
        source=entry.source,
        require=f"count({name}.{column}) >= 1",
    )
    return [
        replace(draft, key=name, entry=adequate),
        replace(draft, kind="check", entry=check),
        replace(draft, entry=entry.model_copy(update=chosen)),
    ]


def diagram(scope: Scope, draft: Draft) -> Draft:
    """A look-up whose key, points or values are expressions becomes a formula with cases."""
    entry = draft.entry
    if draft.kind != "lookup" or entry.read or not all(isinstance(key, str) for key in entry.by):
        return draft
    with located(draft.place):
        keys = list(entry.by)
        axes = [entry.at] if len(keys) == 1 and entry.at else entry.at
        result = scope.quantities[draft.name]
        if all(is_name(part) for key in keys for part in key.split(".")):
            columns = [*(scope.find(key, draft.table) for key in keys), result]
            numeric = [each for each in columns[:-1] if each.kind == "number"]
            points = zip(axes, numeric, strict=False) if len(axes) == len(numeric) else ()
            if not any(_is_expression(*pair) for pair in (*points, (entry.values, result))):
                return draft
        cases = [*_Diagram(scope, draft, keys).cases(axes)]
    fields = {
        name: getattr(entry, name)
        for name in entry.model_fields_set
        if name in schema.FormulaEntry.model_fields
    }
    formula = schema.FormulaEntry().model_copy(update=fields | {"case": cases})
    return replace(draft, kind="formula", entry=formula)


def _is_expression(cell: Any, column: Quantity) -> bool:
    if isinstance(cell, list | dict):
        cells = cell.values() if isinstance(cell, dict) else cell
        return any(_is_expression(each, column) for each in cells)
    if column.kind != "number" or not isinstance(cell, str):
        return False
    try:
        constant(cell, column)
    except KeelbookError as error:
        try:
            parse_expression(cell)
        except KeelbookError:
            raise error from None
        return True
    return False


class _Diagram:
    def __init__(self, scope: Scope, draft: Draft, keys: Sequence[str]) -> None:
        self.entry: schema.LookupEntry = draft.entry
        self.keys, self.result = keys, scope.quantities[draft.name]
        self.by_row = bool(draft.table)
        self.kinds = [
            scope.find(key, draft.table)
            if all(map(is_name, key.split(".")))
            else Quantity(name=key, unit=scope.expression(key, draft.table).unit)
            for key in keys
        ]

    def _option(self, name: str, depth: int) -> Any:
        options = getattr(self.entry, name) or [""]
        if len(options) not in (1, len(self.keys)):
            raise KeelbookError(f"give one {name} for all keys, or one for each")
        return options[depth % len(options)]

    def cases(self, axes: Sequence[Any]) -> Iterator[schema.CaseEntry]:
        numeric = [depth for depth, kind in enumerate(self.kinds) if kind.kind == "number"]
        if len(axes) != len(numeric) or not all(isinstance(a, list) and a[1:] for a in axes):
            raise KeelbookError(
                "give at = […], with two points or more, for each key that is a number"
            )
        self.points = {}
        for depth, axis in zip(numeric, axes, strict=True):
            key, unit = self.keys[depth], self._option("at_unit", depth)
            at = [_term(point, unit or str(self.kinds[depth].declared_unit)) for point in axis]
            self.points[depth] = at
            pairs = zip(itertools.pairwise(axis), itertools.pairwise(at), strict=True)
            if disorder := [f"{a} > {b}" for typed, (a, b) in pairs if not _rise(*typed)]:
                refusal = "the points of at must rise"
                yield schema.CaseEntry(when=" or ".join(disorder), refuse=refusal)
            for side, sign, end in (("below", "<", at[0]), ("above", ">", at[-1])):
                if self._option(side, depth) == "refuse":
                    yield self._outside(f"{key} {sign} {end}", key)
        *first, (conditions, last) = self._branches(self.entry.values, 0)
        yield from (schema.CaseEntry(when=" and ".join(when), expr=expr) for when, expr in first)
        choices = [each for each in conditions if "==" in each]
        yield schema.CaseEntry(when=" and ".join(choices), expr=last)

    def _outside(self, when: str, key: str) -> schema.CaseEntry:
        reason = Text(f"{key} is outside the table", f"величина {key} вне пределов таблицы")
        if self.by_row:
            return schema.CaseEntry(when=when, not_checked=reason)
        return schema.CaseEntry(when=when, refuse=reason.en)

    def _branches(self, values: Any, depth: int) -> list[tuple[tuple[str, ...], str]]:
        """Each with its conditions. The first whose conditions hold applies."""
        if depth == len(self.keys):
            if isinstance(values, list | dict):
                raise KeelbookError("values is nested deeper than by has keys")
            return [((), _term(values, str(self.result.declared_unit)))]
        key = self.keys[depth]
        if depth not in self.points:
            if not isinstance(values, dict):
                raise KeelbookError(
                    f"give values by the choices of {key}, as in {{ a = …, b = … }}"
                )
            return [
                ((f"{key} == '{choice}'", *when), expr)
                for choice, nested in values.items()
                for when, expr in self._branches(nested, depth + 1)
            ]
        at, between = self.points[depth], self._option("between", depth)
        if not isinstance(values, list) or len(values) != len(at):
            raise KeelbookError(f"give one of values for each of the {len(at)} points of at")
        nested = [self._branches(each, depth + 1) for each in values]
        if between == "exact":
            return [
                ((f"{key} == {x}", *w), e) for x, ys in zip(at, nested, strict=True) for w, e in ys
            ]
        sign = "<" if between == "lower" else "<="
        found = [((f"{key} <= {at[0]}", *when), expr) for when, expr in nested[0]]
        for (x_1, lows), (x_2, highs) in itertools.pairwise(zip(at, nested, strict=True)):
            for (when, y_1), (_, y_2) in zip(lows, highs, strict=True):
                expr = {"lower": y_1, "upper": y_2}.get(between) or _linear(key, x_1, x_2, y_1, y_2)
                found.append(((f"{key} {sign} {x_2}", *when), expr))
        if self._option("above", depth) == "hold" or between == "lower":
            found += [((f"{key} >= {at[-1]}", *when), expr) for when, expr in nested[-1]]
        return found


def _rise(first: Any, second: Any) -> bool:
    """Whether two points are plain numbers in order, which the book need not compare."""
    return isinstance(first, int | float) and isinstance(second, int | float) and first <= second


def _term(cell: Any, unit: str) -> str:
    """A bare number is in ``unit``, as in any other look-up."""
    try:
        number, own = read_number(cell)
    except KeelbookError:
        return f"({cell})"
    if str(own) in ("L", "l"):
        raise KeelbookError(f'write "{cell}" with its *, since L alone after a number is the litre')
    unit = str(own) or unit
    digits = repr(number).removesuffix(".0")
    return (
        "0"
        if not number and "deg" not in unit
        else f"({digits} [{unit}])"
        if unit
        else f"({digits})"
    )


def _linear(x: str, x_1: str, x_2: str, y_1: str, y_2: str) -> str:
    if y_1 == y_2:
        return y_1
    span = x_2 if x_1 == "0" else f"({x_2} - {x_1})"
    if x_2.startswith(begun := f"{x_1[:-1]} + "):
        span = f"({x_2.removeprefix(begun)}"
    rise = f"({x})" if x_1 == "0" else f"({x} - {x_1})"
    if y_1 == "0":
        return ("" if y_2 == "(1)" else f"{y_2}*") + f"{rise}/{span}"
    if y_2 == "0":
        return ("" if y_1 == "(1)" else f"{y_1}*") + f"({x_2} - ({x}))/{span}"
    return f"{y_1} + ({y_2} - {y_1})*{rise}/{span}"
