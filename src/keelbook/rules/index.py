"""What the library holds, found without loading it."""

from __future__ import annotations

import re
import tomllib
from functools import cache
from pathlib import Path

from keelbook.base.language import Text
from keelbook.base.resources import COVERAGE, FORMULAS, REPORTS

_HEAD = re.compile(r"^\[method\]$.*?(?=\n\n\[|\Z)", re.MULTILINE | re.DOTALL)


@cache
def builtin_files() -> dict[str, Path]:
    paths = [path for path in sorted(FORMULAS.glob("*/*.toml")) if path.parent != COVERAGE]
    return {f"{path.parent.name}.{path.stem}": path for path in paths}


def builtin_titles() -> dict[str, Text]:
    """Only the head of each file is parsed."""
    titles = {}
    for id, path in builtin_files().items():
        (head,) = _HEAD.findall(path.read_text(encoding="utf-8"))
        titles[id] = Text(**tomllib.loads(head)["method"]["title"])
    return titles


def ready_made() -> list[str]:
    return sorted(path.parent.name for path in REPORTS.glob("*/case.toml"))
