"""What is worked in full: its operands, its printed digits and its arithmetic."""

from __future__ import annotations

import re
from collections.abc import Sequence
from decimal import Decimal

from keelbook.expressions.nodes import OPPOSITE, Condition
from keelbook.expressions.write import to_text
from keelbook.record.model import Fact, Operand, Working
from keelbook.record.precise.calculator import keyed
from keelbook.record.precise.formulas import formula
from keelbook.record.precise.measures import convert, factor
from keelbook.record.precise.mismatch import Mismatch, require
from keelbook.record.precise.numbers import NOISE, Value, attainable, compare, mp, same, shown
from keelbook.record.precise.sheet import Row, Sheet

_NUMBER = re.compile(r"(?<![\w.])\d+\.?\d*(?:e-?\d+)?")


def _last_place(printed: str) -> Value:
    exponent = int(Decimal(printed).as_tuple().exponent)
    require(abs(exponent) < 400, f"{printed} is not a number")
    return mp.mpf(10) ** exponent


def check_printed(name: str, printed: str | None, value: Value) -> None:
    if printed is None or value is None or isinstance(value, str):
        right = printed == value
    else:
        room = _last_place(printed) / 2 + NOISE * abs(value)
        right = abs(mp.mpf(printed) - value) <= room and (mp.mpf(printed) != 0 or abs(value) < 1e-9)
    require(right, f"{name} is {shown(value)}, but is printed as {printed}")


def check_operand(sheet: Sheet, operand: Operand, row: Row) -> None:
    """An operand is the earlier result that it cites."""
    name = operand.name
    if not attainable(
        operand.value, lambda shake: convert(*sheet.operand(name, row, shake), operand.unit)
    ):
        cited = shown(convert(*sheet.operand(name, row), operand.unit))
        raise Mismatch(
            f"it takes {name} as {shown(operand.value)}, but {name} is recorded as {cited}"
        )
    stands = sheet.derived(name, row).row if "(" in name else None
    require(operand.row == stands, f"{name} does not stand in the row that is named for it")
    check_printed(name, operand.printed, operand.value)


def check_working(working: Working) -> None:
    """A working against its own operands."""
    stated = formula(working)
    known = {operand.name: (operand.value, operand.unit) for operand in working.operands}
    require(known.keys() == {*stated.operands}, f"the operands are not those of {working.expr}")
    if not attainable(working.value, lambda shake: stated.value(known, working.unit, shake)):
        found = shown(stated.value(known, working.unit))
        raise Mismatch(f"{working.expr} gives {found}, but {shown(working.value)} is recorded")
    check_printed(working.expr, working.printed, working.value)
    for each in working.conversions:
        true = factor(each.source, each.target)
        require(
            same(each.factor, true),
            f"1 {each.source} is {shown(true)} {each.target}, not {shown(each.factor)}",
        )
    if not isinstance(working.value, str):
        _check_arithmetic(working)


def _check_arithmetic(working: Working) -> None:
    arithmetic, printed = working.arithmetic, working.printed
    found = keyed(arithmetic)
    require(
        abs(found - mp.mpf(printed)) <= _last_place(printed) + NOISE * abs(found),
        f"{arithmetic} gives {shown(found)}, but {printed} is printed",
    )
    operands = {abs(float(operand.printed)) for operand in working.operands}
    allowed = operands | {float(number) for number in _NUMBER.findall(working.expr)}
    if re.search("floor|ceil", arithmetic):
        allowed |= {0.5, 1e-9}
    if "sign(" in working.expr:
        allowed.add(1.0)
    numbers = {float(number) for number in _NUMBER.findall(arithmetic)}
    factors = [conversion.factor for conversion in working.conversions]
    require(
        operands <= numbers and all(any(same(n, f) for f in factors) for n in numbers - allowed),
        f"{arithmetic} is not {working.expr} with its printed operands",
    )


def check_sides(sheet: Sheet, fact: Fact, row: Row) -> None:
    for side in (fact.left, fact.right):
        for operand in side.operands:
            check_operand(sheet, operand, row)
        check_working(side)
    require(fact.left.unit == fact.right.unit, "the two sides are in different units")


def check_facts(
    sheet: Sheet, facts: Sequence[Fact], conditions: Sequence[Condition], row: Row
) -> None:
    """The facts are the comparisons that settle these conditions, each stated as it is true."""
    for fact in facts:
        check_sides(sheet, fact, row)
        left, right = fact.left, fact.right
        sides = [s.printed if isinstance(s.value, str) else float(s.printed) for s in (left, right)]
        require(
            compare(left.value, fact.sign, right.value) and compare(sides[0], fact.sign, sides[1]),
            f"it states that {left.printed} {fact.sign} {right.printed}, which is false",
        )
    stated = {(fact.left.expr, fact.sign, fact.right.expr) for fact in facts}
    settling = [
        {
            (to_text(each.left), sign, to_text(each.right))
            for sign in (each.sign, OPPOSITE[each.sign])
        }
        for condition in conditions
        for each in sheet.deciding(condition, row)
    ]
    require(
        all(stated & either for either in settling) and stated <= set().union(*settling),
        "the comparisons that are shown are not those that settle its condition",
    )
