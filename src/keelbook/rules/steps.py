"""Formulas, roots, checks, declarations and notes, compiled."""

from __future__ import annotations

import re
from collections.abc import Iterable
from typing import Any

from keelbook.base.errors import KeelbookError, located
from keelbook.base.language import Text
from keelbook.rules import schema
from keelbook.rules.draft import Draft
from keelbook.rules.model import (
    Branch,
    CheckRule,
    Compare,
    DeclaredRule,
    Expression,
    Formula,
    NoteRule,
    Omission,
    Root,
    Test,
)
from keelbook.rules.scope import Scope


def common(
    scope: Scope,
    draft: Draft,
    reads: Iterable[Test | Expression | str | None],
    gives: Iterable[str] = (),
) -> dict[str, Any]:
    """The fields that every entry has. ``reads`` is what it needs besides its own condition."""
    entry: schema.StepEntry = draft.entry
    table = draft.table and scope.table(draft.table).name
    applies = scope.optional_test(entry.applies, table)
    needs = [table] if table else []
    for read in filter(None, (applies, *reads)):
        needs += [read] if isinstance(read, str) else read.names
    own = scope.quantities.get(draft.name) if isinstance(entry, schema.QuantityEntry) else None
    return {
        "name": own.name if own else draft.key,
        "label": entry.label or (own.label if own else entry.label),
        "note": entry.note,
        "topic": draft.topic,
        "citation": draft.citation(),
        "table": table,
        "applies": applies,
        "otherwise": entry.otherwise,
        "gives": tuple(gives),
        "needs": tuple(dict.fromkeys(needs)),
        "place": draft.place,
    }


def formula(scope: Scope, draft: Draft) -> Formula:
    entry: schema.FormulaEntry = draft.entry
    if bool(entry.expr) == bool(entry.case):
        raise KeelbookError('a formula has either expr = "…" or a list of cases')
    cases = entry.case or [schema.CaseEntry(expr=entry.expr)]
    branches = []
    for number, case in enumerate(cases, 1):
        with located(f"{draft.place}, case {number}" if entry.case else draft.place):
            if not case.when and number < len(cases):
                raise KeelbookError('only the last case may go without when = "…"')
            branches.append(_branch(scope, draft, case))
    reads = [part for branch in branches for part in (branch.when, branch.expression)]
    return Formula(**common(scope, draft, reads, [draft.name]), branches=tuple(branches))


def _branch(scope: Scope, draft: Draft, case: schema.CaseEntry) -> Branch:
    entry: schema.FormulaEntry = draft.entry
    if sum(map(bool, (case.expr, case.refuse, case.no_result, case.not_checked))) != 1:
        raise KeelbookError("a case has one of expr, refuse, no_result and not_checked")
    empirical = bool(entry.empirical if case.empirical is None else case.empirical)
    inherited = entry.units if empirical or not entry.empirical else {}
    expression = None
    if case.expr:
        target = scope.quantities[draft.name]
        expression = scope.expression(
            case.expr, draft.table, target, empirical=empirical, units=inherited | case.units
        )
    return Branch(
        when=scope.optional_test(case.when, draft.table),
        expression=expression,
        refusal=case.refuse,
        no_result=case.no_result or case.not_checked,
        unchecked=bool(case.not_checked),
        citation=draft.citation(case),
    )


def root(scope: Scope, draft: Draft) -> Root:
    entry: schema.RootEntry = draft.entry
    if draft.table:
        raise KeelbookError("a root is one value; for each row, put it in a method and use that")
    if bool(entry.equation) == bool(entry.holds) or bool(entry.holds) != bool(entry.step):
        raise KeelbookError('a root has either equation = "…", or holds = "…" and step = "…"')
    equation = scope.test(entry.equation or entry.holds)
    logic = equation.logic
    step = scope.expression(entry.step, "", scope.quantities[draft.name]) if entry.step else None
    if not (
        step or (isinstance(logic, Compare) and logic.sign == "==" and logic.left.kind == "number")
    ):
        raise KeelbookError('write the equation as "left == right"')
    low, high = (scope.expression(b, "", scope.quantities[draft.name]) for b in entry.between)
    return Root(
        **common(scope, draft, (low, high, step), [draft.name]),
        equation=equation,
        bounds=(low, high),
        step=step,
        no_root=entry.no_root,
    )


def check(scope: Scope, draft: Draft) -> CheckRule:
    require = scope.test(draft.entry.require, draft.table)
    margin = draft.entry.margin
    doubts = (_within_error(scope, draft, require),) if draft.entry.error else ()
    if (limit := draft.entry.clause_of) and limit not in require.names:
        raise KeelbookError("clause_of must name a value that the check compares")
    return CheckRule(
        **common(scope, draft, [require, *(each.applies for each in doubts)]),
        doubts=doubts,
        require=require,
        advice=draft.entry.advice,
        clause_of=limit,
        nominal=_counts(scope, require) if margin is None else not margin,
    )


def _within_error(scope: Scope, draft: Draft, require: Test) -> Omission:
    """The doubt about a pass by less than the error of interpolation."""
    sides = re.split(r"([<>])=?", draft.entry.require)
    if not isinstance(require.logic, Compare) or len(sides) != 3:
        raise KeelbookError("a check with an error must be one inequality")
    left, sign, right = (each.strip() for each in sides)
    worse, beyond = ("+", ">") if sign == "<" else ("-", "<")
    test = scope.test(f"{left} {worse} ({draft.entry.error}) {beyond} {right}", draft.table)
    fields = common(scope, draft, ())
    fields |= {"name": f"coarse_{draft.key}", "applies": test, "needs": test.names}
    fields["place"] += ", error"
    return Omission(
        **fields,
        reason=Text(
            "the margin is within the error of interpolation; give the table at closer steps",
            "запас не превышает погрешности интерполяции; нужна таблица с меньшим шагом",
        ),
        cause="coarse",
        checks=(draft.key,),
        about=require.logic.left.names,
    )


def _counts(scope: Scope, test: Test) -> bool:
    """Whether what is judged is a whole number, or a number of rows."""
    judged = test.logic.left.operands if isinstance(test.logic, Compare) else {}
    return bool(judged) and all(
        name.startswith("count(") or scope.operand(node).integer for name, node in judged.items()
    )


def declared(scope: Scope, draft: Draft) -> DeclaredRule:
    always = draft.entry.always
    test = scope.test(always, "") if isinstance(always, str) else None
    return DeclaredRule(**common(scope, draft, [draft.key, test]), always=test or always)


def note(scope: Scope, draft: Draft) -> NoteRule:
    return NoteRule(**common(scope, draft, ()), kind=draft.entry.kind, text=draft.entry.text)
