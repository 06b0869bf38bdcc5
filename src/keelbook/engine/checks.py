"""Checks: met, not met, or not applicable with the reason."""

from __future__ import annotations

from typing import Any

import numpy as np

from keelbook.engine.entries import applicable, item_fields, not_applicable, undefined_rows
from keelbook.engine.run import NoValue, Run
from keelbook.engine.substitutions import facts
from keelbook.engine.view import View
from keelbook.expressions import digits, numeric
from keelbook.record.model import Check, Margin
from keelbook.record.rows import Rows
from keelbook.rules.model import CheckRule, Compare


def perform(run: Run, rule: CheckRule) -> dict[str, Any]:
    if run.lacks(rule.table):
        return {}
    try:
        fields = _judge(applicable(run, rule), rule)
    except NoValue as absent:
        fields = {"verdict": "fail" if absent.undefined else "none", "reason": absent.reason}
    run.items[id(rule)] = Check(
        **item_fields(run, rule), require=rule.require.text, advice=rule.advice, **fields
    )
    return {}


def _judge(view: View, rule: CheckRule) -> dict[str, Any]:
    logic = rule.require.logic
    met, unmet = view.split(logic)
    size = view.run.need(rule.table) if rule.table else 1
    verdicts = np.full(size, "none", dtype=object)
    verdicts[met.rows], verdicts[unmet.rows] = "pass", "fail"
    fields: dict[str, Any] = {}
    if rule.table and (lacking := undefined_rows(view.run, rule)):
        without = lacking[0] & (verdicts == "none")
        if rule.applies:
            _, exempt = View.of(view.run, rule.table, view.step).split(rule.applies.logic)
            without[exempt.rows] = False
        if without.any():
            verdicts[without], fields["reason"] = "fail", lacking[1]
    if not (len(met) or len(unmet)):
        raise NoValue(fields.get("reason") or not_applicable(rule), undefined="reason" in fields)
    governing = unmet if len(unmet) else met
    row = int(governing.rows[0])
    columns: dict[str, Any] = {"verdict": verdicts.tolist()}
    if isinstance(logic, Compare) and logic.left.kind == "number" and logic.sign[0] in "<>":
        left, right, judged = view.sides(logic)
        margins, unit = _margins(left, logic, right)
        for name, values in (("left", left), ("right", right), ("margin", margins)):
            cells = np.full(size, None, dtype=object)
            cells[judged.rows] = values
            columns[name] = cells.tolist()
        row = int(governing.rows[np.argmin(margins[np.isin(judged.rows, governing.rows)])])
        least = columns["margin"][row]
        text = digits.result(least, decimals=1 if unit == "%" else None)
        fields["margin"] = Margin(value=least, unit=unit, printed=text)
    if rule.table:
        fields |= {"row": row, "rows": Rows(columns)}
    failed = "reason" in fields or len(unmet)
    return fields | {"verdict": "fail" if failed else "pass", "facts": facts(view.at(row), [logic])}


def _margins(left: Any, logic: Compare, right: Any) -> tuple[Any, str]:
    """The right side is the limit."""
    spare = right - left if "<" in logic.sign else left - right
    spare = np.where(numeric.compare(left, "==", right), 0.0, spare)
    if logic.left.unit.offset or np.any(np.abs(right) < 1e-200):
        return spare, str(logic.left.unit)
    return 100 * spare / np.abs(right), "%"
