"""A case with some inputs changed. Its book carries a case file that says just that."""

from __future__ import annotations

import copy
from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

import tomli_w

from keelbook.base.errors import KeelbookError, hint
from keelbook.base.files import decode, parse_toml
from keelbook.base.validation import validate
from keelbook.cases.case import LoadedCase, read_case
from keelbook.cases.cells import column_of
from keelbook.cases.schema import CaseSchema
from keelbook.rules.each_row import for_each_row
from keelbook.rules.model import Quantity

Taker = tuple[int, str, Quantity | None]


def takers(case: LoadedCase, name: str) -> list[Taker]:
    """Each section that the name is an input of: its index, its own name for it, and what it is.

    A computed value is replaced only if no section has an input of that name.
    """
    found, computed, known = list[Taker](), list[Taker](), list[str]()
    for index, section in enumerate(case.content.section):
        if not section.method:
            continue
        method, own = case.method(section.method), name.removeprefix(f"{section.id}.")
        known += method.names()
        tabled = for_each_row(method) if section.rows is not None else method
        typed = section.inputs.get(own)
        if own == name and isinstance(typed, dict) and "from" in typed:
            continue
        if column := column_of(own, tabled):
            found.append((index, own, column))
        elif own in method.names():
            given = method.is_input(own) or own in section.inputs
            (found if given else computed).append((index, own, method.quantities.get(own)))
    if not (found or computed):
        rows = any(section.rows is not None for section in case.content.section)
        mend = "; a cell of a section's rows is each_row.COLUMN[ROW]" * (rows and "." in name)
        raise KeelbookError(
            f'no section has an input "{name}"' + (mend or hint(name, known)), case.file
        )
    if not found and len(computed) > 1:
        raise KeelbookError(
            f'several sections compute "{name}"; say which, as ID.{name}', case.file
        )
    return found or computed


def read_variant(path: Path, changes: Mapping[str, object], *, strict: bool = False) -> LoadedCase:
    case = read_case(path, strict=strict)
    if not changes:
        return case
    file = next(name for name, each in case.folder.files.items() if each.role == "case")
    raw: dict[str, Any] = copy.deepcopy(parse_toml(decode(case.folder.contents[file])[0]))
    for name, value in changes.items():
        for index, own, _ in takers(case, name):
            raw["section"][index].setdefault("inputs", {})[own] = value
        if name in raw.get("inputs", {}):
            raw["inputs"][name] = value
    case.folder.rewrite(file, tomli_w.dumps(raw).encode())
    return replace(case, content=validate(CaseSchema, raw, case.file))
