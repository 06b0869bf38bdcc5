"""Roots that depend on one another, found together."""

from __future__ import annotations

import itertools
from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from keelbook.base.errors import KeelbookError
from keelbook.engine.run import Run
from keelbook.engine.view import View
from keelbook.engine.voids import NoValue
from keelbook.rules.model import Compare, Root

_STARTS = (0.5, 0.15, 0.85)
_MOST_STARTS = 27
_SOLVED = 1e-11


def system_of(run: Run, step: Root) -> list[Root]:
    """Without those that the case gives."""
    makers = (run.method.makers[name] for name in step.system if not run.is_supplied(name))
    return [each for each in makers if isinstance(each, Root)]


def solve_together(run: Run, steps: Sequence[Root]) -> dict[str, float] | None:
    """Of the solutions that a grid of starts leads to, that nearest the last root's first bound."""
    from scipy.optimize import least_squares

    bounds = [[View.of(run, "", s.name).evaluate(b)[0][0] for b in s.bounds] for s in steps]
    low, high = np.array(bounds).T

    def errors(shares: NDArray[np.float64]) -> NDArray[np.float64]:
        values = (low + shares * (high - low)).tolist()
        trial = run.trial(steps[0].name, values[0], steps[0].shaken)
        trial.known.update({step.name: value for step, value in zip(steps, values, strict=True)})
        sides = [
            View.of(trial, "", step.name).sides(logic)[:2]
            for step in steps
            if isinstance(logic := step.equation.logic, Compare)
        ]
        return np.array(sides)[:, :, 0]

    solutions = []
    for start in itertools.islice(itertools.product(_STARTS, repeat=len(steps)), _MOST_STARTS):
        try:
            scale = np.abs(errors(np.array(start))).max(axis=1)
            scale[scale == 0] = 1
            found = least_squares(
                lambda shares, scale=scale: np.subtract(*errors(shares).T) / scale,
                start,
                bounds=(0, 1),
                method="dogbox",
                xtol=1e-15,
                ftol=1e-15,
                gtol=1e-15,
                max_nfev=60,
            )
        except (KeelbookError, NoValue):
            continue
        if np.abs(found.fun).max() < _SOLVED:
            solutions.append(found.x)
    if not solutions:
        return None
    first = min(solutions, key=lambda shares: np.round(shares[::-1], 6).tolist())
    values = (low + first * (high - low)).tolist()
    return {step.name: value for step, value in zip(steps, values, strict=True)}
