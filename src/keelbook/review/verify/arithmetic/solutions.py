"""Numerical steps are not solved again: their recorded results must satisfy their equations.

Only a solid is made again, since the record holds no more of it than its name.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any

from keelbook.expressions.nodes import Comparison
from keelbook.expressions.parse import parse_condition, parse_expression
from keelbook.expressions.write import to_text
from keelbook.record.model import Residual, Solution, Step
from keelbook.record.precise.measures import convert
from keelbook.record.precise.mismatch import require
from keelbook.record.precise.numbers import NOISE, Value, compare, mp, same, shown
from keelbook.record.precise.sheet import Sheet
from keelbook.review.verify.arithmetic.substitutions import check_facts, check_printed, check_sides
from keelbook.ship.named import NamedSolid, Solids
from keelbook.solvers.contract import Slot, find_solver


def check_solution(
    sheet: Sheet, step: Step, solution: Solution, solids: Solids, *, replayed: bool
) -> None:
    """``solids`` are those of the record, and gain each that this step makes.

    Another version's solver is judged by its results alone, where those are ``replayed``.
    """
    require(sheet.applicable(step), f"it is made although {step.applies} is false")
    _require_small(solution.residuals)
    if solution.function in ("root", "boundary"):
        _check_root(sheet, step, solution)
    elif solution.function == "checks":
        # Its trials are not recorded; they are made again when the method is replayed.
        return
    elif not replayed:
        _check_solver(sheet, step, solution, solids)


def _require_small(residuals: Sequence[Residual]) -> None:
    for residual in residuals:
        require(
            abs(residual.value) <= residual.limit,
            f"its results do not satisfy its equations: the {residual.label} is "
            f"{residual.value:.3g}, over the limit of {residual.limit:.3g} {residual.unit}".strip(),
        )


def _check_root(sheet: Sheet, step: Step, solution: Solution) -> None:
    root, unit = sheet.cell(step.name), sheet.unit(step.name)
    require((root is None) == bool(step.undefined), "it both has a root and has none")
    check_printed(step.name, step.printed, root)
    if root is None:
        return
    limits = {
        name: sheet.value(parse_expression(text), None, unit)
        for name, text in solution.arguments.items()
    }
    bounds = limits["from"], limits["to"]
    require(
        compare(min(bounds), "<=", root) and compare(root, "<=", max(bounds)),
        f"the root {shown(root)} is outside the range that is searched",
    )
    equation = parse_condition(solution.equations[0])
    if solution.function == "boundary":
        nearest = mp.nint(root / limits["step"]) * limits["step"]
        require(same(root, nearest), f"{shown(root)} is not a multiple of the search's step")
        require(sheet.holds(equation, None), f"{solution.equations[0]} is false at {shown(root)}")
        check_facts(sheet, step.worked[0].facts, [equation], None)
        return
    ((fact,),), (residual,) = [worked.facts for worked in step.worked], solution.residuals
    require(
        isinstance(equation, Comparison)
        and (to_text(equation.left), "==", to_text(equation.right))
        == (fact.left.expr, fact.sign, fact.right.expr),
        "the equation that is worked is not the one that is stated",
    )
    check_sides(sheet, fact, None)
    left, right = float(fact.left.value), float(fact.right.value)
    require(
        abs(left - right - residual.value) <= NOISE * max(abs(left), abs(right)),
        f"the sides of its equation differ by {left - right:.3g}, not by {residual.value:.3g}",
    )


def _slot_value(
    sheet: Sheet, text: str, slot: Slot, units: dict[str, str], name: str, solids: Solids
) -> Any:
    """As a solver takes it: in its slot's unit, and a column as an array with NaN for a blank."""
    import numpy as np

    cells, unit = (
        (sheet.column(text), sheet.unit(text)) if slot.column else sheet.argument(text, None)
    )
    named = {key: f"({each or 1})" for key, each in units.items()}
    units[name] = unit if slot.unit is None else slot.unit.format_map(named)

    def plain(cell: Value) -> Any:
        if slot.solid and cell:
            require(cell in solids, f"the solid {cell} is not the one that the record's data make")
            return solids[cell]
        if slot.text:
            return cell or ""
        return float("nan" if cell is None else convert(cell, unit, units[name]))

    if slot.column:
        return np.array([plain(cell) for cell in cells], dtype=object if slot.text else float)
    return plain(cells)


def _check_solver(sheet: Sheet, step: Step, solution: Solution, solids: Solids) -> None:
    solver, units = find_solver(solution.function), dict[str, str]()
    given = {
        name: _slot_value(sheet, solution.arguments[name], slot, units, name, solids)
        for name, slot in solver.takes.items()
        if name in solution.arguments or not slot.optional
    }
    # A column is not given to an optional table that was left out.
    tables = {"", *step.gives, *sheet.section.tables}
    ours = {
        name: theirs
        for name, theirs in solution.results.items()
        if name in step.gives and name.rpartition(".")[0] in tables
    }
    if made := [theirs for theirs in ours.values() if solver.gives[theirs].solid]:
        again = solver.solve(given)
        for each in (again[theirs] for theirs in made):
            cells = [each] if isinstance(each, str) else each
            solids.update({cell: cell for cell in cells if isinstance(cell, NamedSolid)})
    found: Mapping[str, Any] = {
        theirs: _slot_value(sheet, name, solver.gives[theirs], units, theirs, solids)
        for name, theirs in ours.items()
        if sheet.described(name)
    }
    require(step.undefined or all(map(sheet.described, ours)), "one of its results is not recorded")
    _require_small(solver.residuals(given, found) if found else ())
