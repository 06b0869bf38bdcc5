"""Checks, their margins, and the verdicts of a section."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import replace
from decimal import Decimal

from keelbook.document.parts.checks import check_title
from keelbook.document.typeset.formulas import SIGNS
from keelbook.expressions.nodes import Comparison
from keelbook.expressions.parse import parse_condition
from keelbook.expressions.units.spelling import parse_unit
from keelbook.expressions.write import to_text
from keelbook.record.model import Check, Declaration
from keelbook.record.rows import Cell
from keelbook.writers.excel.arithmetic import compared
from keelbook.writers.excel.logic import NOTHING, Logic, Sides, lapses
from keelbook.writers.excel.part import Judged, Model, Part
from keelbook.writers.excel.slots import ABSENT, UNKNOWN, Slot, call, literal, span, when
from keelbook.writers.excel.steps import applying
from keelbook.writers.excel.watching import in_gap

_AFTER_WORK = "overall_conditional"


def worst(model: Model, blocks: Sequence[str], errors: str = "0") -> str:
    """The verdict of the verdicts in some ranges. What is unknown is never met."""

    def count(phrase: str) -> str:
        return call("SUM", (f"COUNTIF({block},{model.said(phrase)})" for block in blocks))

    formula = model.said("none")
    for phrase in ("pass", _AFTER_WORK, "unchecked", "xlsx_recalculate", "fail"):
        more = f"+{errors}" if phrase == "xlsx_recalculate" and errors != "0" else ""
        formula = when(f"{count(phrase)}{more}>0", model.said(phrase), formula)
    return formula


def given_valid_inputs(model: Model, verdict: str) -> str:
    unknown = model.said("xlsx_recalculate")
    valid = f"{model.validity.cell}={model.said('xlsx_valid')}"
    return f"IFERROR({when(valid, verdict, unknown)},{unknown})"


def _verdict(part: Part, formula: str) -> str:
    return given_valid_inputs(part.model, when(part.active, formula, part.model.said("none")))


def _unless_open(part: Part, open_: str, formula: str) -> str:
    if open_ == "FALSE":
        return formula
    formula, unmet = part.fit(formula), part.model.said("fail")
    doubted = when(f"IFERROR({formula}={unmet},FALSE)", unmet, part.model.said("unchecked"))
    return when(open_, doubted, formula)


def _left_open(model: Model, method: str, check: Check) -> Check:
    """Without the gaps that another section of the book fills."""
    record = model.pages.record
    filled, left = (
        any((each.method, each.name) == (method, check.name) for each in listed)
        for listed in (record.supplied, record.unchecked)
    )
    return replace(check, gaps=()) if filled and not left else check


def add_check(part: Part, check: Check) -> None:
    check = _left_open(part.model, part.section.method, check)
    model, words, title = part.model, part.words, check_title(part.names, check)
    met, unmet, none = (model.said(phrase) for phrase in ("pass", "fail", "none"))
    statement = "\n".join([part.condition(check.require), *applying(part, check.applies)])
    condition, figures, sign = parse_condition(check.require), list[Slot](), ""
    rows = part.slot(check.table) if check.table else None
    if check.table and (rows is None or rows.valueless):
        formula = Logic(part, "", none, unmet).guarded([rows], UNKNOWN) if rows else UNKNOWN
    elif rows and not part.size(check.table):
        formula = when(rows.steady, model.said(check.verdict))
    else:
        logic = Logic(part, check.table, none, unmet)
        logic = replace(logic, absent=logic.lacking(check.depends))
        inequality = isinstance(condition, Comparison) and condition.sign[0] in "<>"
        sides = logic.sides(condition) if isinstance(condition, Comparison) and inequality else None
        if isinstance(condition, Comparison) and sides and sides.unit is not None:
            figures, sign = _figures(part, check, condition, sides), SIGNS[condition.sign]
            test = compared(figures[0].cell, condition.sign, figures[1].cell)
            formula = logic.guarded(figures[:2], when(test, met, unmet))
        else:
            formula = logic.branch(condition, met, unmet)
        formula = logic.branch(check.applies, formula, none)
        if check.table:
            formula = _unless_open(part, in_gap(part, check), formula)
            verdicts = check.row_outcomes(part.size(check.table))
            column = part.add(
                table=check.table,
                role="verdict",
                label=title,
                statement=statement,
                formula=_verdict(part, formula),
                recorded=[words(str(each)) for each in verdicts],
                **part.placed(check),
            )
            figures, formula = _governing(part, check, figures), worst(model, [column.range])
    formula = _unless_open(part, literal(bool(check.gaps)), formula)
    verdict = part.add(
        part.checks,
        name=f"check {check.name}",
        role="verdict",
        label=words("verdict"),
        statement=statement,
        formula=_verdict(part, formula),
        recorded=[words(check.outcome)],
        clause=part.cited(check.citation),
    )
    for slot in (*figures, verdict):
        slot.topic = title
    part.judged.append(Judged(check, verdict, sign, tuple(figures)))


def _recorded(check: Check) -> list[Cell]:
    """The left side, the right side and the margin of the governing row."""
    if not (check.margin and check.facts):
        return [ABSENT] * 3
    if check.rows and check.row is not None:
        cells = (check.rows.columns[name][check.row] for name in ("left", "right", "margin"))
        return [ABSENT if cell is None else cell for cell in cells]
    return [check.facts[0].left.value, check.facts[0].right.value, check.margin.value]


def _decimals(check: Check, figure: str, unit: str) -> int | None:
    """Where a value is close to its limit, as many as the book needs to tell them apart."""
    if check.margin and check.margin.unit == "%" and 0 < abs(check.margin.value) < 0.2:
        sides = check.facts[0].left.printed, check.facts[0].right.printed
        printed = (check.margin.printed,) if figure == "margin" else sides
        return max(0, *(-int(Decimal(text).as_tuple().exponent) for text in printed))
    return 1 if figure == "margin" and unit == "%" else None


def _figures(part: Part, check: Check, condition: Comparison, sides: Sides) -> list[Slot]:
    logic, unit = Logic.of(part, check.table), sides.unit or ""

    def add(index: int, key: str, symbol: str, unit: str, formula: str) -> Slot:
        size, rows = part.size(check.table), check.rows.columns if check.rows else {}
        cells = rows.get(key) or [_recorded(check)[index]] * size
        # A side is blank in a failed row only for want of a result.
        blanks = [
            part.words("xlsx_undefined") if verdict == "fail" and key != "margin" else ABSENT
            for verdict in rows.get("verdict") or [check.verdict] * size
        ]
        return part.add(
            part.checks,
            name=f"check {check.name} {key}",
            table=check.table,
            label=part.words(f"xlsx_{key}"),
            symbol=symbol,
            unit=unit,
            formula=formula,
            recorded=[b if c in (None, ABSENT) else c for c, b in zip(cells, blanks, strict=True)],
            decimals=_decimals(check, key, unit),
            **lapses(part, formula),
        )

    def side(formula: str) -> str:
        return logic.branch(check.applies, logic.guarded(sides.operands, formula), NOTHING)

    left = add(0, "left", part.stated(to_text(condition.left)), unit, side(sides.left))
    right = add(1, "right", part.stated(to_text(condition.right)), unit, side(sides.right))
    relative = sides.right != "0" and not parse_unit(unit).offset
    relative = check.margin.unit == "%" and (unit != "%" or relative) if check.margin else relative
    more, less = (right, left) if "<" in condition.sign else (left, right)
    spare = when(compared(left.cell, "==", right.cell), "0", f"{more.cell}-{less.cell}")
    spare = (
        when(f"{right.cell}=0", NOTHING, f"100*{spare}/ABS({right.cell})") if relative else spare
    )
    margin = replace(logic, undefined=NOTHING).guarded([left, right], spare)
    return [left, right, add(2, "margin", "", "%" if relative else unit, margin)]


def _governing(part: Part, check: Check, columns: Sequence[Slot]) -> list[Slot]:
    """The figures of the row with the least margin."""
    found = []
    for column, recorded in zip(columns, _recorded(check), strict=False):
        margins = columns[2].range
        cell = f"INDEX({column.range},MATCH(MIN({margins}),{margins},0))"
        found.append(
            part.add(
                part.checks,
                name=f"{column.name} governing",
                label=part.words("xlsx_governing", figure=column.label),
                symbol=column.symbol,
                unit=column.unit,
                decimals=column.decimals,
                formula=when(f"SUMPRODUCT(--({margins}<>{NOTHING}))>0", cell, NOTHING),
                recorded=[recorded],
            )
        )
    return found


def add_declaration(part: Part, declared: Declaration) -> None:
    """Only "no" counts: a declaration proves nothing."""
    answer, model = part.slot(declared.name), part.model
    if answer is None or answer.valueless:
        return
    refused = when(f'{answer.cell}="no"', model.said("fail"), NOTHING)
    part.add(
        part.checks,
        role="verdict",
        label=part.words.text(declared.label),
        topic=part.words("checklist"),
        clause=part.cited(declared.citation),
        formula=_verdict(part, Logic.of(part).branch(declared.applies, refused, NOTHING)),
        recorded=[part.words("fail") if declared.answer == "no" else ABSENT],
    )


def add_verdict(part: Part, parts: Sequence[tuple[Part, Slot]]) -> Slot:
    """Of the checks, the used methods, and all the cells that cannot be worked out."""
    model, words = part.model, part.words
    for child, verdict in parts:
        label = child.names.title or child.section.method
        part.add(
            part.checks,
            role="verdict",
            label=label,
            topic=words("xlsx_parts"),
            formula=verdict.cell,
            recorded=verdict.recorded,
        )
    record = model.pages.record
    number = None if part.parent else model.sections.index(part)
    left = [each for each in record.unchecked if each.section == number]
    for each in left:
        part.add(
            part.checks,
            role="verdict",
            label=words.text(each.label),
            topic=words("unchecked_list"),
            statement=words.text(each.reason),
            formula=model.said("unchecked"),
            recorded=[words("unchecked")],
        )
    open_ = left or any(
        _left_open(model, each.method, check).gaps
        for each in part.section.walk()
        for check in each.checks
    )
    outcome: str = "unchecked" if open_ and part.section.verdict != "fail" else part.section.verdict
    blocks = [span(home) for home in (part.inputs, part.steps, part.checks) if home]
    for table, columns in part.columns.items():
        whole = [column for column in columns if column.role != "piece"]
        blocks += [span(whole)] if whole and part.size(table) else []
    terms = [f"SUMPRODUCT(--ISERROR({block}))" for block in blocks]
    terms += [f"COUNTIF({span(part.steps)},{model.said('xlsx_recalculate')})"] if part.steps else []
    errors = part.add(
        part.closing,
        role="helper",
        label=words("xlsx_errors"),
        formula=total(part, terms),
        recorded=[0.0],
        decimals=0,
    )
    formula = worst(model, [span(part.checks)] if part.checks else [], errors.cell)
    if any(note.kind == "finding" for each in part.section.walk() for note in each.notes):
        formula = when(f"{formula}={model.said('pass')}", model.said(_AFTER_WORK), formula)
        outcome = _AFTER_WORK if outcome == "pass" else outcome
    return part.add(
        part.closing,
        name="section verdict",
        role="verdict",
        label=words("xlsx_section_verdict"),
        formula=_verdict(part, formula),
        recorded=[words(outcome)],
    )


def total(part: Part, terms: Iterable[str]) -> str:
    formula = ""
    for term in terms:
        formula = f"{part.fit(formula)}+{term}" if formula else term
    return formula or "0"
