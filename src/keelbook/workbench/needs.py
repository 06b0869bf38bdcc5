"""Which inputs a method needs whatever the others are. This orders a form, and decides nothing."""

from __future__ import annotations

from collections.abc import Iterable
from pathlib import Path

from keelbook.base.errors import KeelbookError
from keelbook.cases.case import case_of_one
from keelbook.cases.folder import Folder
from keelbook.engine.evaluate import evaluate
from keelbook.engine.section import all_targets
from keelbook.rules.model import CheckRule, Compare, Entry, Formula, LookupStep, Method, Root
from keelbook.workbench.faults import wanted_input


def surely_needed(method: Method) -> set[str]:
    tables = {
        name for name, table in method.tables.items() if table.is_input and not table.optional
    }
    return tables | _asked_for_at_once(method) | _on_every_branch(method)


def _asked_for_at_once(method: Method) -> set[str]:
    """A run with no inputs sees into used methods, but stops at each condition."""
    try:
        evaluate(case_of_one(method, {}, [], Folder(Path(), "strict")))
    except KeelbookError as error:
        return {name for problem in error.problems if (name := wanted_input(problem, method))}
    return set()


def _on_every_branch(method: Method) -> set[str]:
    behind = {
        name: {name}
        for name, known in method.quantities.items()
        if known.is_input and not (known.table or known.optional or name in method.makers)
        if known.default is None
    }

    def of_names(names: Iterable[str]) -> set[str]:
        return set[str]().union(*(behind.get(name, ()) for name in names))

    def of_entry(entry: Entry) -> set[str]:
        table = method.tables.get(entry.table)
        if entry.applies or (table and (table.optional or table.drawn_from)):
            return set()
        if isinstance(entry, Formula):
            ways = [of_names(b.expression.names) for b in entry.branches if b.expression]
            return set.intersection(*ways) if ways else set()
        compared = isinstance(entry, CheckRule) and isinstance(entry.require.logic, Compare)
        return of_names(entry.needs) if compared or isinstance(entry, LookupStep | Root) else set()

    # Each entry follows those that it needs.
    for entry in method.entries:
        behind |= {name: of_entry(entry) for name in entry.gives if not method.is_input(name)}
    targets = all_targets(method)
    return set[str]().union(
        *(of_names([t]) if isinstance(t, str) else of_entry(t) for t in targets)
    )
