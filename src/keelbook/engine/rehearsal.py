"""A run without its costly steps, which finds in a moment most of what a case lacks.

A step that is left out has no known result, so all that rests on it is left out too. What remains
is a part of the real run, and each fault that it meets would stop that run as well.
"""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from keelbook.base.errors import already_reported
from keelbook.engine.entries import applicable
from keelbook.engine.run import Operations, Run
from keelbook.engine.section import all_targets, evaluate_targets
from keelbook.engine.uses import Passed
from keelbook.rules.figure_model import FigureRule
from keelbook.rules.model import Entry, Method, Root, SolverStep, UseStep


def is_costly(method: Method) -> bool:
    """Formulas alone are quick enough for the run itself to tell what they lack."""
    return any(
        isinstance(entry, SolverStep)
        or (isinstance(entry, UseStep) and (entry.search or is_costly(entry.method)))
        for entry in method.entries
    )


def rehearsing(operations: Operations) -> Operations:
    def perform(run: Run, entry: Entry) -> Mapping[str, Any]:
        if isinstance(entry, FigureRule):
            return {}
        if not isinstance(entry, Root | SolverStep | UseStep):
            return operations.perform(run, entry)
        view = applicable(run, entry)
        if isinstance(entry, SolverStep):
            slots = entry.solver.takes
            needed = (each for slot, each in entry.arguments.items() if not slots[slot].optional)
            run.need_all(name for each in needed for name in each.names)
        elif isinstance(entry, UseStep) and len(view) and not entry.unmet:
            _first_row(run, entry, Passed(view.only([0]), entry))
        raise already_reported()

    return replace(operations, perform=perform, memory=None)


def _first_row(run: Run, step: UseStep, supply: Passed) -> None:
    in_row = run.in_row or run.is_listed(step.table)
    used = Run(step.method, supply, run.operations, recording=False, in_row=in_row)
    taken = [theirs for ours, theirs in step.results.items() if not run.is_supplied(ours)]
    evaluate_targets(used, [*(all_targets(step.method) if step.whole else ()), *taken])
