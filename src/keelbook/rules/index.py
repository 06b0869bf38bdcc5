"""What the library holds, found without loading it."""

from __future__ import annotations

import re
from functools import cache
from pathlib import Path
from typing import Any

import tomli

from keelbook.base.resources import COVERAGE, FORMULAS, REPORTS, SKETCHES

_DECLARED = re.compile(r"^\[(?:input|declared|table)\.(\w+)(?:\.column\.(\w+))?\]", re.MULTILINE)
_INLINE = re.compile(r"^(?:input\.|column\.)?(\w+) = \{ label", re.MULTILINE)
"""An input or a column that is declared on one line."""


@cache
def builtin_files() -> dict[str, Path]:
    paths = [p for p in sorted(FORMULAS.glob("*/*.toml")) if p.parent not in (COVERAGE, SKETCHES)]
    return {f"{path.parent.name}.{path.stem}": path for path in paths}


@cache
def library_table(file: str) -> dict[str, Any]:
    """One of the files beside the library's folders, such as sources.toml."""
    return tomli.loads((FORMULAS / file).read_text(encoding="utf-8"))


@cache
def builtin_inputs() -> tuple[frozenset[str], frozenset[str]]:
    """The names of all the library's inputs and tables, and those of the tables' columns."""
    text = "\n".join(path.read_text(encoding="utf-8") for path in builtin_files().values())
    found, inline = _DECLARED.findall(text), frozenset(_INLINE.findall(text))
    return inline.union(name for name, _ in found), inline.union(c for _, c in found if c)


def ready_made() -> list[str]:
    return sorted(path.parent.name for path in REPORTS.glob("*/case.toml"))
