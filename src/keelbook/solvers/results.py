"""What solvers do alike with their results: clear them of noise, and test them."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from typing import Any

import numpy as np

from keelbook.base.language import Text
from keelbook.record.model import Residual
from keelbook.solvers.contract import Slot, Solver, Values


def denoised(values: Any, noise: float = 1e-9) -> Any:
    """What is zero by symmetry becomes exactly zero."""
    return np.where(np.abs(values) < noise, 0.0, values)


def largest(errors: Any) -> float:
    """NaN, which fails any limit, if one of them is."""
    return float(np.max(np.abs(errors), initial=0.0))


def volume_error(errors: Any) -> Residual:
    label = Text("relative error of the volume", "относительная невязка объёма")
    return Residual(label=label, value=largest(errors), limit=1e-6)


def trim_error(levers: Any) -> Residual:
    label = Text("unbalanced trimming lever", "невязка дифферентующего плеча")
    return Residual(label=label, value=largest(levers), limit=1e-4, unit="m")


def lever_error(errors: Any) -> Residual:
    label = Text("error of the lever", "невязка плеча")
    return Residual(label=label, value=largest(errors), limit=1e-4, unit="m")


def repeat_error(found: Values, expected: Values) -> Residual:
    """The largest relative difference of the results that were kept from what they should be."""

    def error(kept: Any, due: Any) -> float:
        if isinstance(due, str):
            return float(kept != due)
        if np.shape(kept) != np.shape(due):
            return 1.0
        return largest((kept - due) / np.maximum(np.abs(due), 1))

    errors = [error(found[name], due) for name, due in expected.items() if name in found]
    label = Text("difference from a fresh integration", "расхождение с повторным интегрированием")
    return Residual(label=label, value=largest(errors), limit=1e-7)


def repeated(
    description: Text,
    takes: Mapping[str, Slot],
    gives: Mapping[str, Slot],
    solve: Callable[[Values], Values],
    equations: tuple[str, ...] = (),
) -> Solver:
    """A solver with no unknown, whose results are tested by working them out again."""
    return Solver(
        description=description,
        equations=equations,
        takes=takes,
        gives=gives,
        solve=solve,
        residuals=lambda given, found: [repeat_error(found, solve(given))],
    )
