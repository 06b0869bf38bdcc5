"""Formula steps, in every row."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial

from keelbook.expressions.parse import parse_condition, parse_expression
from keelbook.record.model import Case, Item, Step, Worked
from keelbook.record.precise.formulas import Operands, formula, of_node
from keelbook.record.precise.measures import convert
from keelbook.record.precise.mismatch import Mismatch, require
from keelbook.record.precise.numbers import Shake, Value, attainable, same, shown, steady
from keelbook.record.precise.sheet import Row, Sheet, in_row
from keelbook.review.verify.arithmetic.substitutions import (
    check_facts,
    check_operand,
    check_working,
)


def gap_rows(sheet: Sheet, item: Item) -> set[Row]:
    return {row for gap in item.gaps for row in gap.rows or sheet.rows(item.table)}


def check_rows(sheet: Sheet, step: Step, compute: Callable[[Row, Shake], Value], by: str) -> None:
    """Each of a step's results against ``compute``, and blank where it does not apply."""

    def result(row: Row, shake: Shake) -> Value:
        return compute(row, shake) if sheet.holds(step.applies, row, shake) else None

    require(step.gives == (step.name,), "it does not give the value that it is named for")
    require(sheet.described(step.name) or step.undefined, "its result is not recorded")
    require(step.table == step.name.rpartition(".")[0], "it is not on the table of its result")
    filled, open_ = False, gap_rows(sheet, step)
    for row in sheet.rows(step.table):
        recorded = sheet.cell(step.name, row)
        filled |= recorded is not None
        if row in open_:
            require(recorded is None, f"{in_row(row)}it has a value, and a reason for having none")
        elif not attainable(recorded, partial(result, row)):
            try:
                found = shown(result(row, steady))
            except ArithmeticError:
                found = "no value"
            raise Mismatch(f"{in_row(row)}{by} gives {found}, but {shown(recorded)} is recorded")
    shown_in_full = [worked for worked in step.worked if worked.workings]
    require(shown_in_full or not filled, "no working is recorded for it")
    for worked in shown_in_full:
        last, cell = worked.workings[-1], sheet.cell(step.name, worked.row)
        require(
            same(last.value, cell) and last.unit == sheet.unit(step.name),
            f"{in_row(worked.row)}its working ends in {shown(last.value)} {last.unit}, "
            f"but {shown(cell)} {sheet.unit(step.name)} is recorded",
        )
    printed = shown_in_full[0].workings[-1].printed if shown_in_full else None
    require(step.printed == printed, f"it prints {step.printed}, but its working gives {printed}")


def _chosen(sheet: Sheet, step: Step, row: Row, shake: Shake = steady) -> int | None:
    for index, case in enumerate(step.cases):
        holds = sheet.holds(case.when, row, shake)
        if holds is None:
            return None
        if holds and (case.expr or case.no_result):
            return index
        if holds:
            break
    raise ArithmeticError("the rule gives no value")


def _entering(sheet: Sheet, case: Case, row: Row, shake: Shake) -> Operands:
    return {
        key: (convert(*sheet.operand(key, row, shake), unit), unit)
        for key, unit in case.units.items()
    }


def check_formula(sheet: Sheet, step: Step) -> None:
    unit = sheet.unit(step.name)
    stated = {index: formula(case) for index, case in enumerate(step.cases) if case.expr}

    def compute(row: Row, shake: Shake) -> Value:
        if (index := _chosen(sheet, step, row, shake)) is None or index not in stated:
            return None
        return stated[index].value(_entering(sheet, step.cases[index], row, shake), unit, shake)

    for worked in step.worked:
        for operand in (operand for working in worked.workings for operand in working.operands):
            check_operand(sheet, operand, worked.row)
    check_rows(sheet, step, compute, step.cases[0].expr if len(step.cases) == 1 else "the formula")
    for worked in step.worked:
        _check_worked(sheet, step, worked)
    arithmetic = next((each.workings[-1].arithmetic for each in step.worked if each.workings), "")
    require((step.arithmetic or "") == arithmetic, "its arithmetic is not that of its working")


def _check_worked(sheet: Sheet, step: Step, worked: Worked) -> None:
    row, index = worked.row, worked.case or 0
    require(
        attainable(worked.case, partial(_chosen, sheet, step, row)),
        f"{in_row(row)}the case that is worked is not the one that applies",
    )
    conditions = [parse_condition(each.when) for each in step.cases[: index + 1] if each.when]
    check_facts(sheet, worked.facts, conditions, row)
    case = step.cases[index]
    if not case.expr:
        require(step.undefined and not worked.workings, "it has a result where the rule gives none")
        return
    (working,) = worked.workings
    units = {operand.name: operand.unit for operand in working.operands}
    require(
        (working.expr, working.empirical, working.leaves, units)
        == (case.expr, case.empirical, case.leaves, case.units),
        f"it states {case.expr}, but works {working.expr}, or works it in other units",
    )
    check_working(working)
    plain = of_node(parse_expression(case.plain))
    bare = {operand.name: (operand.value, "") for operand in working.operands}
    require(
        attainable(working.value, lambda shake: plain.value(bare, None, shake)),
        f"{case.plain} is not {case.expr} with the right conversion factors",
    )
