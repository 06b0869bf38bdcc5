"""A used method's steps as row steps of the method that uses it, to be worked out by column."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Any

from keelbook.base.errors import KeelbookError, hint
from keelbook.expressions.parse import is_called, pieces
from keelbook.rules import schema
from keelbook.rules.draft import Draft
from keelbook.rules.figure_model import FigureRule
from keelbook.rules.model import Entry, Formula, LookupStep, Method
from keelbook.rules.scope import Scope

_WITH_EXPRESSIONS = ("expr", "when", "valid", "applies", "require", "error", "read")
_INLINED = ("formula", "lookup", "check", "unchecked", "note")


def inlined(scope: Scope, use: Draft, used: Method, drafts: Sequence[Draft]) -> list[Draft]:
    """``drafts`` are the used method's. What reads no column stays a single value."""
    entry: schema.UseEntry = use.entry
    if entry.tables:
        raise KeelbookError("inline passes single values and columns only")
    passed = {
        name: scope.find(text, use.table).name
        for name, text in ({name: name for name in entry.share} | entry.arguments).items()
    }
    taken = {take.name: (name, take) for name, take in entry.take.items()}
    for name in (*passed, *taken):
        if name not in used.quantities:
            raise KeelbookError(f'{used.id} has no "{name}"' + hint(name, used.names()))
    needed = _needed(used, passed, [*taken], entry.whole)
    by_row = {name for name, ours in passed.items() if "." in ours or not use.table} | {*taken}
    for each in used.entries:
        if by_row.intersection(each.needs) and not passed.keys() & each.gives:
            by_row.update(each.gives)
    names = {name: f"{name}_{use.key}" for name in (*used.quantities, *used.tables)}
    names |= {name: ours for name, (ours, _) in taken.items()}
    names = {n: use.named(new) if n in by_row else new for n, new in names.items()}
    names |= {
        name: f"{names[q.table]}.{q.short}" for name, q in used.quantities.items() if q.table
    } | passed
    columns = {q.short: names[name] for name, q in used.quantities.items() if q.table}
    doubts = [doubt for step in used.entries for doubt in getattr(step, "doubts", ())]
    steps = {step.place: step for step in (*used.entries, *doubts)}
    needed += doubts if entry.whole else []
    found = []
    for draft in drafts:
        step = steps.get(draft.place)
        if draft.key in passed or (step or draft.key) not in needed:
            continue
        if draft.kind == "range" or (draft.kind == "input" and draft.key in used.makers):
            continue
        constant = draft.kind == "table" and draft.entry.rows is not None
        if not (constant or draft.kind == "input" or (draft.kind in _INLINED and not draft.table)):
            raise KeelbookError(f"its {draft.kind} {draft.key} cannot be inline; leave inline out")
        changes = dict(_renamed(draft.entry, columns | names, used, step))
        key = names.get(draft.key, f"{draft.key}_{use.key}").rpartition(".")[2]
        if step and (by_row.intersection(step.needs) or by_row.intersection(step.gives)):
            conditions = filter(None, (entry.applies, changes.get("applies")))
            changes |= {"table": use.table, "applies": " and ".join(f"({c})" for c in conditions)}
        if draft.kind in ("input", "formula", "lookup"):
            changes |= _described(used, draft.key, taken.get(draft.key, ("", None))[1])
        if draft.kind == "unchecked":
            changes["checks"] = [
                names.get(n, f"{n}_{use.key}").rpartition(".")[2] for n in draft.entry.checks
            ]
            changes["same"] = {
                names[n]: theirs
                for n, theirs in draft.entry.same.items()
                if n in needed or n in passed
            }
        place = f"{use.place}, {draft.place}"
        changed = draft.entry.model_copy(update=changes)
        found.append(replace(draft, key=key, entry=changed, place=place, topic=use.topic))
    for name, test in used.validity.items():
        if name in passed:
            stated = _text(test.text, names), use.table
            found.append(replace(use, kind="range", key=passed[name], entry=stated))
    return found


def _needed(
    used: Method, passed: Mapping[str, str], taken: Sequence[str], whole: bool
) -> list[str | Entry]:
    """The names and entries that lead to what is taken and, if ``whole``, to the checks."""
    names = {*taken, *(n for p in passed if p in used.validity for n in used.validity[p].names)}
    entries = []
    for step in reversed(used.entries):
        judging = whole and not step.gives and not isinstance(step, FigureRule)
        if judging or (names - passed.keys()).intersection(step.gives):
            entries.append(step)
            names.update(step.needs)
            names.update(
                n for g in step.gives if g in used.validity for n in used.validity[g].names
            )
    return [*names, *(name.partition(".")[0] for name in names), *entries]


def _described(used: Method, name: str, take: schema.TakeEntry | None) -> dict[str, Any]:
    quantity = used.quantities[name]
    return {
        "label": (take and take.label) or quantity.label,
        "symbol": (take and take.symbol) or quantity.symbol,
        "unit": str(quantity.declared_unit),
    }


def _text(text: str, names: Mapping[str, str]) -> str:
    """A function keeps its name, even where a value has the same."""
    found = pieces(text)
    return "".join(
        piece if is_called(found[index + 1 :]) else names.get(piece, piece)
        for index, piece in enumerate(found)
    )


def _renamed(
    entry: Any, names: Mapping[str, str], used: Method, step: Entry | None
) -> Iterator[tuple[str, Any]]:
    """The entry's fields under the new names. Bare numbers keep the units that they were for."""
    for key in _WITH_EXPRESSIONS:
        if text := getattr(entry, key, ""):
            yield key, _text(text, names)
    if isinstance(entry, schema.LookupEntry):
        assert isinstance(step, LookupStep)
        by = {key.column: key.by for key in step.lookup.keys}
        renamed = {column: names[name] for column, name in by.items()}
        yield "by", renamed if entry.read else list(renamed.values())
        stated = (
            entry.at_unit * (len(by) // len(entry.at_unit)) if entry.at_unit else [""] * len(by)
        )
        own = [str(used.quantities[name].declared_unit) for name in by.values()]
        yield "at_unit", [unit or default for unit, default in zip(stated, own, strict=True)]
    if isinstance(entry, schema.FormulaEntry):
        assert isinstance(step, Formula)
        cases = []
        for case, branch in zip(
            entry.case or [schema.CaseEntry(expr=entry.expr)], step.branches, strict=True
        ):
            changes = dict(_renamed(case, names, used, None))
            if (expression := branch.expression) and expression.empirical:
                changes["units"] = {
                    names[name]: str(unit) for name, unit in expression.units.items() if unit
                } | ({names[step.name]: str(expression.leaves)} if expression.leaves else {})
            cases.append(case.model_copy(update=changes))
        yield from {"expr": "", "units": {}, "case": cases}.items()
