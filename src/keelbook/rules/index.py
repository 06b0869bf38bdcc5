"""What the library holds, found without loading it."""

from __future__ import annotations

import re
from functools import cache
from pathlib import Path

from keelbook.base.resources import COVERAGE, FORMULAS, REPORTS, SKETCHES

_DECLARED = re.compile(r"^\[(?:input|declared|table)\.(\w+)(?:\.column\.(\w+))?\]", re.MULTILINE)


@cache
def builtin_files() -> dict[str, Path]:
    paths = [p for p in sorted(FORMULAS.glob("*/*.toml")) if p.parent not in (COVERAGE, SKETCHES)]
    return {f"{path.parent.name}.{path.stem}": path for path in paths}


@cache
def builtin_inputs() -> tuple[frozenset[str], frozenset[str]]:
    """The names of all the library's inputs and tables, and those of the tables' columns."""
    texts = (path.read_text(encoding="utf-8") for path in builtin_files().values())
    found = [each for text in texts for each in _DECLARED.findall(text)]
    return frozenset(name for name, _ in found), frozenset(column for _, column in found if column)


def ready_made() -> list[str]:
    return sorted(path.parent.name for path in REPORTS.glob("*/case.toml"))
