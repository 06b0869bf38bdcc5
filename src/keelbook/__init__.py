"""Keelbook: calculation books for classification societies.

>>> import keelbook
>>> keelbook.calc("subdivision.required_index", ship_type="cargo", L_s="120 m").value("R")
0.5294117647058824
"""

from __future__ import annotations

import importlib
from typing import TYPE_CHECKING, Any

from keelbook.base.errors import KeelbookError, Problem
from keelbook.base.version import __version__

if TYPE_CHECKING:
    from keelbook.api import (
        Result,
        build,
        calc,
        check,
        derive,
        diff,
        explain,
        formula,
        methods,
        new,
        show,
        verify,
        write_catalogue,
    )
    from keelbook.api.designing import seek, sweep
    from keelbook.api.symbolic import rule

__all__ = [
    "KeelbookError",
    "Problem",
    "Result",
    "__version__",
    "build",
    "calc",
    "check",
    "derive",
    "diff",
    "explain",
    "formula",
    "methods",
    "new",
    "rule",
    "seek",
    "show",
    "sweep",
    "verify",
    "write_catalogue",
]


def __getattr__(name: str) -> Any:
    """The API loads on first use, so that ``keelbook --help`` imports neither sympy nor pint."""
    if name in __all__:
        within = {"seek": ".designing", "sweep": ".designing", "rule": ".symbolic"}
        module = "keelbook.api" + within.get(name, "")
        return getattr(importlib.import_module(module), name)
    raise AttributeError(f"module 'keelbook' has no attribute '{name}'")
