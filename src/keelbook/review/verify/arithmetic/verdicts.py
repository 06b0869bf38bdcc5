"""Checks: each row's verdict, the governing row and the margin."""

from __future__ import annotations

from functools import partial

from keelbook.expressions.nodes import Comparison
from keelbook.expressions.parse import parse_condition
from keelbook.record.model import Check
from keelbook.record.precise.measures import zero
from keelbook.record.precise.mismatch import Mismatch, require
from keelbook.record.precise.numbers import Shake, Value, attainable, same, shown, steady
from keelbook.record.precise.sheet import Row, Sheet, in_row
from keelbook.review.verify.arithmetic.steps import gap_rows
from keelbook.review.verify.arithmetic.substitutions import check_facts, check_printed

WORDS = {"pass": "met", "fail": "not met", "none": "not applicable"}


def worst(verdicts: list[Value]) -> str:
    return next((verdict for verdict in ("fail", "pass") if verdict in verdicts), "none")


def _verdict(sheet: Sheet, check: Check, row: Row, shake: Shake) -> str:
    holds = (
        sheet.holds(check.require, row, shake) if sheet.holds(check.applies, row, shake) else None
    )
    return "none" if holds is None else "pass" if holds else "fail"


def check_verdict(sheet: Sheet, check: Check, *, undefined: bool) -> None:
    """``undefined`` says that some step has no result, which fails the checks that need it."""
    rows = sheet.rows(check.table)
    recorded = list(check.rows.columns["verdict"]) if check.rows else [check.verdict] * len(rows)
    require(len(recorded) == len(rows), "it does not judge each row of its table")
    lacking, judged = undefined and check.reason, {}
    open_ = gap_rows(sheet, check)
    # A total over rows that are not all known proves nothing either way.
    unknown = any(step.gaps for step in sheet.section.steps)
    for row, verdict in zip(rows, recorded, strict=True):
        if row in open_:
            require(verdict == "none", f"{in_row(row)}it is both checked and not checked")
            hidden = _verdict(sheet, check, row, steady) == "fail" and not unknown
            require(
                not hidden,
                f"{in_row(row)}{check.require} is not met, but is recorded as not checked",
            )
        elif attainable(verdict, partial(_verdict, sheet, check, row)):
            judged[row] = verdict
        elif (found := _verdict(sheet, check, row, steady)) != "none" or not (
            lacking and verdict == "fail"
        ):
            stated = WORDS.get(str(verdict), verdict)
            raise Mismatch(
                f"{in_row(row)}{check.require} is {WORDS[found]}, but is recorded as {stated}"
            )
    found = worst(recorded) if rows else "fail" if lacking and check.verdict == "fail" else "none"
    require(
        check.verdict == found, f"it is {WORDS[found]}, but is recorded as {WORDS[check.verdict]}"
    )
    governing = worst(list(judged.values()))
    if governing == "none":
        require(
            check.reason and not (check.facts or check.margin), "it has no reason, or has sides"
        )
        return
    require(judged.get(check.row) == governing, "the row that is worked is not the governing one")
    condition = parse_condition(check.require)
    check_facts(sheet, check.facts, [condition], check.row)
    inequality = isinstance(condition, Comparison) and condition.sign[0] in "<>"
    if isinstance(condition, Comparison) and inequality and check.facts[0].left.arithmetic:
        _check_margins(sheet, check, condition, {r: v for r, v in judged.items() if v != "none"})
    else:
        require(check.margin is None, "only an inequality has a margin")


def _check_margins(
    sheet: Sheet, check: Check, condition: Comparison, judged: dict[Row, Value]
) -> None:
    if check.margin is None:
        raise Mismatch("its margin is not recorded")
    unit = check.facts[0].left.unit
    limits = [sheet.value(condition.right, row, unit) for row in judged]
    bare = {row for row, limit in zip(judged, limits, strict=True) if abs(limit) < 1e-200}
    cells = check.rows.columns["margin"] if check.rows else ()
    # In the first release, one limit of zero put every row's margin in the unit.
    relative = not zero(unit) and all(row is not None and cells[row] is None for row in bare)
    in_unit = not relative or check.row in bare
    require(check.margin.unit == (unit if in_unit else "%"), "its margin is in the wrong unit")

    def figure(row: Row, name: str, shake: Shake) -> Value:
        if row not in judged:
            return None
        left, right = (sheet.value(s, row, unit, shake) for s in (condition.left, condition.right))
        spare = (right - left) * (not same(left, right)) * (1 if "<" in condition.sign else -1)
        margin = spare if not relative else None if row in bare else 100 * spare / abs(right)
        return {"left": left, "right": right, "margin": margin, "spare": spare}[name]

    recorded: list[tuple[Row, str, Value]] = [
        (check.row, "spare" if in_unit else "margin", check.margin.value)
    ]
    for name in ("left", "right", "margin") if check.rows else ():
        cells = check.rows.columns[name] if check.rows else ()
        recorded += [(row, name, cell) for row, cell in enumerate(cells)]
    for row, name, value in recorded:
        if not attainable(value, partial(figure, row, name)):
            found = shown(figure(row, name, steady))
            raise Mismatch(f"{in_row(row)}its {name} is {found}, but {shown(value)} is recorded")
    alike = [row for row in judged if judged[row] == judged[check.row] and row is not None]
    margins = [margin for row in alike if isinstance(margin := cells[row], float)]
    least = check.margin.value == min(margins, default=check.margin.value)
    if relative and check.row in bare:
        least = check.margin.value <= 0
    require(least, "the row that is worked has not the least margin")
    check_printed("the margin", check.margin.printed, check.margin.value)
