"""The slots of formulas, look-ups and solvers' results, and of steps that gave nothing."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from itertools import accumulate
from typing import Any

from keelbook.expressions.nodes import shape
from keelbook.expressions.parse import parse_expression
from keelbook.record.model import Case, Skipped, Step
from keelbook.record.precise.sheet import Sheet
from keelbook.writers.excel.logic import NOTHING, Logic, lapses
from keelbook.writers.excel.lookups import lookup_formula
from keelbook.writers.excel.part import Part
from keelbook.writers.excel.slots import ABSENT, UNKNOWN, Slot, call, literal, when
from keelbook.writers.excel.watching import held, in_gap, solver_holds, unchanged


def _cases(
    logic: Logic, name: str, applies: str, cases: Sequence[Case], *, open_: bool = False
) -> str:
    """A case that the rule refuses, and the lack of any that holds, are errors."""
    formula = UNKNOWN
    reached = accumulate((case.when for case in cases), Logic.after, initial=logic.after(applies))
    for here, case in reversed(list(zip(reached, cases, strict=False))):
        value = logic.undefined if case.no_result else UNKNOWN
        if case.unchecked:
            value = NOTHING if open_ else UNKNOWN
        if case.expr:
            value = here.after(case.when).case(case, exact_zero=name in logic.part.set_against_zero)
        formula = here.branch(case.when, value, formula)
    return logic.branch(applies, formula, logic.absent)


def _statement(part: Part, applies: str, cases: Sequence[Case]) -> str:
    words, lines = part.words, []
    for case in cases:
        line = part.stated(case.expr) if case.expr else words.text(case.no_result)
        line = line or words("xlsx_refused")
        if case.when:
            line += f",  {words('if')} {part.condition(case.when)}"
        elif len(cases) > 1:
            line += f",  {words('otherwise')}"
        if case.empirical:
            units = [
                part.stated(key) + words("in_unit") + words.unit(unit)
                for key, unit in case.units.items()
                if unit
            ]
            line += f"  ({', '.join(units)})" if units else ""
        lines.append(line)
    return "\n".join([*lines, *applying(part, applies)])


def applying(part: Part, applies: str) -> list[str]:
    return [part.words("xlsx_applies", condition=part.condition(applies))] if applies else []


def computed(part: Part, step: Step) -> Slot:
    """A formula or a look-up."""
    known, logic = part.names.described(step.name), Logic.of(part, step.table)
    logic = replace(logic, absent=logic.lacking(step.depends), whole_column=True)
    statement = _statement(part, step.applies, step.cases)
    blank = in_gap(part, step) if step.table else "FALSE"
    if step.lookup:
        formula = lookup_formula(logic, step, step.lookup, known.unit if known else "", blank)
        table = part.section.tables.get(step.lookup.table)
        title = (table and part.words.text(table.label)) or step.lookup.table
        keys = ", ".join(part.symbol(key.by) for key in step.lookup.keys)
        statement = f"{part.words('xlsx_read', table=title, keys=keys)}\n{statement}".strip()
    else:
        open_ = bool(step.gaps and not step.table)
        formula = _cases(logic, step.name, step.applies, step.cases, open_=open_)
        formula = when(blank, NOTHING, formula)
    if known is None:
        label = part.words.text(step.label)
        return without_value(
            part, step.name, formula, not step.gaps, label=label, statement=statement
        )
    slot = part.quantity(step.name, formula=formula, statement=statement, **lapses(part, formula))
    slot.text = slot.text or _gives_text(part, step.cases)
    if slot.undefined and step.table:
        slot.recorded = _with_undefined_rows(part, step, slot)
    return slot


def _with_undefined_rows(part: Part, step: Step, slot: Slot) -> list[Any]:
    """The Record leaves a row blank both where a step does not apply and where it has no result."""
    mark, sheet = part.words("xlsx_undefined"), Sheet(part.section)
    read = [
        s
        for s in map(part.slot, step.depends)
        if s and s.table and s.name.startswith(f"{step.table}.")
    ]

    def has_none(row: int) -> bool:
        if any(each.recorded[row] == mark for each in read):
            return True
        reached = step.undefined and sheet.holds(step.applies, row)
        cases = (c for c in step.cases if reached and sheet.holds(c.when, row) is not False)
        return bool((case := next(cases, Case())).no_result) and not case.unchecked

    return [mark if c == ABSENT and has_none(row) else c for row, c in enumerate(slot.recorded)]


def _gives_text(part: Part, cases: Sequence[Case]) -> bool:
    nodes = [parse_expression(case.expr) for case in cases if case.expr]
    named = [part.slot(case.expr) for case in cases if case.expr in case.units]
    return any(shape(node)[0] == "word" for node in nodes) or any(s and s.text for s in named)


def without_value(part: Part, name: str, formula: str, undefined: bool, **fields: Any) -> Slot:
    """For a name that has no value in the Record, and so no unit: it may be a mark, or an error."""
    mark = part.model.said("xlsx_undefined")
    formula = when(call("OR", (f"{formula}={each}" for each in (NOTHING, mark))), formula)
    return part.add(
        **{"name": name, "symbol": part.symbol(name), "role": "helper"} | fields,
        formula=formula,
        recorded=[part.words("xlsx_undefined") if undefined else ABSENT],
        absent=True,
        undefined=True,
        valueless=True,
    )


def solved(part: Part, step: Step, name: str) -> Slot:
    holds, statement = solver_holds(part, step), part.words("xlsx_fixed")
    if part.names.described(name) is None:
        formula = when(holds, part.model.said("xlsx_undefined"))
        label = part.words.text(step.label)
        return without_value(part, name, formula, True, label=label, statement=statement)
    cells = part.cells(name)
    return part.quantity(
        name,
        "fixed",
        cells=[held(holds, cell) for cell in cells],
        statement=statement,
        absent=None in cells,
        steady=holds,
    )


def skipped(part: Part, entry: Skipped, name: str) -> Slot:
    """A formula for a single value comes to life when it applies. Other steps then say so."""
    key = f"skipped {entry.name}"
    if known := part.known.get(key):
        return known
    logic, label = Logic.of(part), part.words.text(entry.label)
    mark = part.words("xlsx_undefined") if entry.undefined else ABSENT
    statement = _statement(part, entry.applies, entry.cases)
    if entry.cases and not entry.table:
        formula = _cases(logic, entry.name, entry.applies, entry.cases)
        return part.add(
            name=name,
            label=label,
            symbol=part.symbol(name),
            unit=entry.unit,
            statement=statement,
            formula=formula,
            recorded=[mark],
            text=_gives_text(part, entry.cases),
            **lapses(part, formula),
        )
    needs = [need for need in entry.needs if need not in entry.gives]
    lacked = [s for s in map(part.slot, needs) if s and not s.table and s.recorded[0] == mark]
    # A step with one way to go lacks a value for as long as one of its operands does.
    direct = entry.kind == "lookup" or (len(entry.cases) == 1 and not entry.cases[0].when)
    asleep = call("OR", (f"{s.cell}={literal(mark)}" for s in lacked))
    asleep = asleep if direct and lacked and not entry.applies else unchanged(part, needs)
    formula = when(asleep, literal(mark))
    if not entry.table:
        formula = logic.branch(entry.applies, formula, NOTHING)
    slot = without_value(
        part, name, part.fit(formula), entry.undefined, label=label, statement=statement
    )
    part.known[key] = slot
    return slot
