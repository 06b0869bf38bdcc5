"""The hull of a calculation, as every solver takes it."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import replace

from keelbook.base.errors import KeelbookError
from keelbook.base.language import Text
from keelbook.ship.hull import Hull, hull_from_offsets, hull_named
from keelbook.solvers.contract import SOLID, Slot, Solver, Values
from keelbook.solvers.results import repeated
from keelbook.solvers.slots import SOME_LENGTH, SOME_LENGTHS

HULL = {
    "hull": replace(SOLID, optional=True),
    **dict.fromkeys("xzy", SOME_LENGTHS),
    "x_AP": SOME_LENGTH,
    "x_FP": SOME_LENGTH,
}
"""A hull: her surface, or else bare offsets, and her perpendiculars."""
NO_HULL = (
    'the hull is missing; give the table "offsets", the table "sections", or '
    'hull = { file = "hull.stl", unit = "mm" }'
)


def hull_of(given: Values) -> Hull:
    ends = given.get("x_AP"), given.get("x_FP")
    if "hull" in given:
        return hull_named(given["hull"], *ends)
    if not {"x", "z", "y"} <= given.keys():
        raise KeelbookError(NO_HULL)
    return hull_from_offsets(given["x"], given["z"], given["y"], *ends)


def quadrature(
    description: Text,
    equations: tuple[str, ...],
    takes: Mapping[str, Slot],
    gives: Mapping[str, Slot],
    solve: Callable[[Values], Values],
) -> Solver:
    """A solver that only integrates or measures the hull."""
    return repeated(description, {**HULL, **takes}, gives, solve, equations)
