"""The digits of a substitution: enough that a calculator gives the printed result from them."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np

from keelbook.engine.columns import column_function
from keelbook.engine.run import Run
from keelbook.engine.view import View
from keelbook.expressions import digits, numeric
from keelbook.expressions.nodes import OPPOSITE, Expr, Literal, shape
from keelbook.expressions.write import to_python, to_text
from keelbook.record.model import Fact, Operand, Working
from keelbook.rules.model import Compare, Expression, Logic, Scalar

_WITHIN = 0.9
"""Of a unit of the last digit; the rest is room for the reader's own rounding."""
_MORE_DIGITS = range(digits.DEFAULT_DIGITS, digits.ALL_DIGITS + 1)


def scalar(value: object) -> Scalar:
    cell = value[0] if isinstance(value, np.ndarray) else value
    return cell if isinstance(cell, str) else float(cell)  # type: ignore[arg-type]


def printed(run: Run, name: str, value: Scalar) -> str:
    """A value as the book first shows it."""
    if isinstance(value, str):
        return value
    quantity = run.method.quantities.get(name)
    if quantity is None:
        return digits.result(value)
    if run.origin(name) in ("computed", "passed", "linked"):
        return digits.result(value, quantity.digits, quantity.decimals)
    return digits.as_typed(value)


def _longer(text: str, value: float, count: int) -> str:
    enough = digits.count(text) >= count or float(text) == value
    return text if enough else digits.significant(value, count, trim=count <= 15)


def operands_of(view: View, expression: Expression) -> list[Operand]:
    found = []
    for key, cells in view.operands(expression)[0].items():
        node, value, unit = expression.operands[key], scalar(cells), expression.units[key]
        as_shown = unit == view.natural_unit(expression, key)
        found.append(
            Operand(
                name=key,
                value=value,
                unit=str(unit),
                printed=printed(view.run, key if as_shown else "", value),
                row=None if node.is_Symbol else column_function(view.run, node)[1],
            )
        )
    return found


def work(expression: Expression, operands: Sequence[Operand], value: Scalar, text: str) -> Working:
    """``text`` is the result as it is printed."""
    arithmetic = ""
    if not isinstance(value, str):
        texts, guarded = _operand_digits(expression.plain, operands, value, text)
        operands = [
            o if o.printed == texts[o.name] else replace(o, printed=texts[o.name]) for o in operands
        ]
        arithmetic = to_python(expression.plain, texts, guarded=guarded)
    return Working(
        expr=to_text(expression.written),
        operands=tuple(operands),
        value=value,
        unit=str(expression.unit),
        printed=text,
        arithmetic=arithmetic,
        empirical=expression.empirical,
        leaves=str(expression.leaves),
        conversions=expression.conversions,
    )


def _operand_digits(
    plain: Expr, operands: Sequence[Operand], value: float, text: str
) -> tuple[dict[str, str], bool]:
    unit = digits.last_place(text)
    if digits.is_exact(text, value):
        # 0.03 stands for 0.03000, and is held to that.
        unit = min(unit, digits.last_place(digits.significant(value or 1, trim=False)))

    def passes(texts: Mapping[str, str], guarded: bool) -> bool:
        try:
            keyed = {name: float(each) for name, each in texts.items()}
            result = numeric.evaluate(plain, keyed, forgiving=guarded)
        except numeric.Undefined:
            return False
        return bool(abs(result - float(text)) <= _WITHIN * unit)

    short = texts = {operand.name: operand.printed for operand in operands}
    for guarded in (False, True):
        for count in (0, *_MORE_DIGITS):
            texts = {o.name: _longer(o.printed, float(o.value), count) for o in operands}
            if passes(texts, guarded):
                for name in [name for name in texts if texts[name] != short[name]]:
                    if passes(texts | {name: short[name]}, guarded):
                        texts[name] = short[name]
                return texts, guarded
    return texts, True


def apart(texts: Sequence[str], values: Sequence[float], sign: str) -> Sequence[str]:
    """Two printed numbers, lengthened until they compare as their values do."""
    for count in (0, *_MORE_DIGITS):
        left, right = (_longer(t, v, count) for t, v in zip(texts, values, strict=True))
        if numeric.compare(float(left), sign, float(right)):
            return left, right
    return texts


def fact(view: View, compare: Compare, *, as_stated: bool = False) -> Fact:
    """The comparison in one row or, if it is false there, its opposite."""
    sides = (compare.left, compare.right)
    holds = as_stated or len(view.split(compare)[0])
    sign = compare.sign if holds else OPPOSITE[compare.sign]
    values = [scalar(cells) for cells in view.sides(compare)[:2]]
    texts: Sequence[str] = [_first_text(view, s, v) for s, v in zip(sides, values, strict=True)]
    if compare.left.kind == "number" and not as_stated:
        texts = apart(texts, [float(value) for value in values], sign)
    if as_stated and "0" in texts and all(abs(float(value)) < 1e-6 for value in values):
        # What is left at a root is noise, which only operands of 17 digits would reproduce.
        texts = ["0", "0"]
    left, right = (
        work(side, _side_operands(view, side, text), value, text)
        for side, value, text in zip(sides, values, texts, strict=True)
    )
    return Fact(left=left, sign=sign, right=right)


def _first_text(view: View, side: Expression, value: Scalar) -> str:
    if isinstance(side.plain, Literal):
        return side.plain.text
    return printed(view.run, to_text(side.plain), value)


def _side_operands(view: View, side: Expression, text: str) -> list[Operand]:
    operands = operands_of(view, side)
    alone = shape(side.plain)[0] in ("name", "column")
    return [replace(operands[0], printed=text)] if alone else operands


def facts(view: View, conditions: Sequence[Logic]) -> tuple[Fact, ...]:
    """What settles these conditions in one row."""
    found = [fact(view, compare) for logic in conditions for compare in view.deciding(logic)]
    return tuple(dict.fromkeys(found))
