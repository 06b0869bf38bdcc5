"""Checks: met, not met, not applicable or not checked, with the reason."""

from __future__ import annotations

from typing import Any

import numpy as np

from keelbook.engine.entries import applicable, item_fields, lacking, not_applicable
from keelbook.engine.run import Run
from keelbook.engine.substitutions import facts
from keelbook.engine.view import View
from keelbook.engine.voids import NO_VOIDS, Indices, NoValue, Voids
from keelbook.expressions import digits, numeric
from keelbook.expressions.nodes import Given
from keelbook.record.account import Gap
from keelbook.record.model import Check, Margin
from keelbook.record.rows import Rows
from keelbook.rules.model import CheckRule, Compare, Joined, Logic


def perform(run: Run, rule: CheckRule) -> dict[str, Any]:
    if run.lacks(rule.table):
        raise run.absence(rule.table)
    try:
        fields = _judge(applicable(run, rule), rule)
    except NoValue as absent:
        fields = _without_sides(absent)
    if rule.clause_of and (citation := run.citation_of(rule.clause_of)):
        fields["citation"] = citation
    run.items[id(rule)] = Check(
        **item_fields(run, rule) | fields,
        require=rule.require.text,
        advice=rule.advice,
        nominal=rule.nominal,
    )
    return {}


def gaps(run: Run, rule: CheckRule) -> tuple[Gap, ...]:
    """Why it is not checked, without the figures that a book would print."""
    if rule.table:
        perform(run, rule)
        return run.items[id(rule)].gaps
    logic = rule.require.logic
    met, _ = applicable(run, rule).split(logic)
    return (_doubts(run, rule, met.rows) + _met_by_omission(met, logic)).gaps()


def _without_sides(absent: NoValue) -> dict[str, Any]:
    gaps = (absent.gap(),) if absent.cause else ()
    verdict = "fail" if absent.fails else "none"
    return {"verdict": verdict, "reason": absent.reason, "only_if": absent.only_if, "gaps": gaps}


def _judge(view: View, rule: CheckRule) -> dict[str, Any]:
    run, logic = view.run, rule.require.logic
    met, unmet = view.split(logic)
    size = run.need(rule.table) if rule.table else 1
    voids = _doubts(run, rule, met.rows) + _met_by_omission(met, logic)
    met = met.only(~np.isin(met.rows, voids.rows))
    verdicts = np.full(size, "none", dtype=object)
    verdicts[met.rows], verdicts[unmet.rows] = "pass", "fail"
    if rule.table:
        voids += _unjudged(run, rule, np.flatnonzero(verdicts == "none"))
    failing = voids.that(lambda why: why.fails)
    verdicts[failing.rows] = "fail"
    why = voids.heaviest()
    if not (len(met) or len(unmet)):
        fields = _without_sides(why or not_applicable(rule))
        return fields | {"gaps": voids.gaps()} if rule.table else fields
    fields = {"gaps": voids.gaps()} | ({"reason": why.reason} if why and failing else {})
    governing = unmet if len(unmet) else met
    row = int(governing.rows[0])
    columns: dict[str, Any] = {"verdict": verdicts.tolist()}
    if isinstance(logic, Compare) and logic.left.kind == "number" and logic.sign[0] in "<>":
        judged = view.only(np.isin(view.rows, np.concatenate([met.rows, unmet.rows])))
        row, fields["margin"], figures = _figures(judged, logic, governing.rows, size)
        columns |= figures
    if rule.table:
        fields |= {"row": row, "rows": Rows(columns)}
    failed = failing or len(unmet)
    return fields | {"verdict": "fail" if failed else "pass", "facts": facts(view.at(row), [logic])}


def _unjudged(run: Run, rule: CheckRule, rows: Indices) -> Voids:
    """A row that the check exempts does not fail for want of a result."""
    voids = lacking(run, rule, rows)
    if rule.applies and voids:
        _, exempt = View.of(run, rule.table, rule.name).split(rule.applies.logic)
        failing = voids.that(lambda why: why.fails).among(np.setdiff1d(rows, exempt.rows))
        return failing + voids.that(lambda why: why.cause)
    return voids


def _met_by_omission(met: View, logic: Logic) -> Voids:
    """``not given(x) or …`` holds where x is left out, which shows nothing."""
    voids = NO_VOIDS
    parts = logic.parts if isinstance(logic, Joined) and logic.word == "or" else ()
    for part in parts if any(isinstance(part, Given) for part in parts) else ():
        holds, met = met.split(part)
        if isinstance(part, Given) and not part.wanted:
            voids += holds.voids(part.name).that(lambda why: why.cause)
    return voids


def _doubts(run: Run, rule: CheckRule, met: Indices) -> Voids:
    """A doubt takes a pass away, and never a failure."""
    voids = NO_VOIDS
    for doubt in rule.doubts if len(met) else ():
        if doubt.about and all(map(run.is_supplied, doubt.about)):
            continue
        try:
            rows = applicable(run, doubt).rows
        except NoValue as absent:
            voids += Voids.of(met, absent) if absent.unknown else NO_VOIDS
            continue
        if doubt.table != rule.table:
            rows = met if len(rows) else rows
        why = NoValue(doubt.reason, undefined=True, cause=doubt.cause)
        voids += Voids.of(np.intersect1d(rows, met), why)
    return voids


def _figures(
    judged: View, logic: Compare, governing: Indices, size: int
) -> tuple[int, Margin, dict[str, Any]]:
    """The governing row, its margin, and each row's sides and margin. The right is the limit.

    A limit of zero has no margin in per cent. Among other rows, such a row governs only if it
    fails, or if it has nothing to spare.
    """
    left, right, _ = judged.sides(logic)
    spare = right - left if "<" in logic.sign else left - right
    spare = np.where(numeric.compare(left, "==", right), 0.0, spare)
    zero = np.abs(right) < 1e-200
    absolute = bool(logic.left.unit.offset or zero.all())
    margins = spare if absolute else 100 * spare / np.where(zero, 1.0, np.abs(right))
    blank = zero & (not absolute)
    ranks = np.where(blank & (spare != 0), np.copysign(np.inf, spare), margins)
    among = np.flatnonzero(np.isin(judged.rows, governing))
    worst = among[np.lexsort((spare[among] * blank[among], ranks[among]))[0]]
    in_unit = absolute or blank[worst]
    value = float(spare[worst] if in_unit else margins[worst])
    unit = str(logic.left.unit) if in_unit else "%"
    printed = digits.result(value, decimals=1 if unit == "%" else None)
    columns = {}
    for name, values in (("left", left), ("right", right), ("margin", margins)):
        cells = np.full(size, None, dtype=object)
        cells[judged.rows] = values
        cells[judged.rows[blank & (name == "margin")]] = None
        columns[name] = cells.tolist()
    return int(judged.rows[worst]), Margin(value=value, unit=unit, printed=printed), columns
