"""A case made of a Record's own inputs, for a book that carries none."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

import tomli_w

from keelbook.base.errors import KeelbookError
from keelbook.base.language import Text
from keelbook.base.spreadsheets import csv_text
from keelbook.cases.solids.stored import unpacked
from keelbook.record.model import Record, Section, Table
from keelbook.record.rows import Cell
from keelbook.rules import each_row
from keelbook.rules import typed as spot
from keelbook.ship.solid import Solid
from keelbook.writers.pdf import enclosures

_TYPED = ("input", "given")


_TITLE_PAGE = (
    "title",
    "subject",
    "organisation",
    "number",
    "revision",
    "date",
    "language",
    "units",
)


def restated(record: Record, rules: list[str]) -> dict[str, bytes]:
    """The case file with its tables and solids. ``rules`` are the rule files that go with it."""
    if any(section.method == spot.ID for section in record.sections):
        raise KeelbookError("a formula typed on the spot has no case; verify lists the formula")
    # A JSON record names the author's rule files, but does not carry them.
    rules = rules or [file.name for file in record.files if file.role == "rules"]
    solids = unpacked(record.solids)
    files = {_solid_file(name): _obj(each.solid) for name, each in solids.items()}
    named: dict[Cell, str] = {name: f"{_solid_file(name)} [m]" for name in solids}
    case = _stated(
        format=1,
        rules=[enclosures.inside(name) for name in rules],
        book=_stated(**{key: getattr(record.book, key) for key in _TITLE_PAGE}),
        section=[
            _section(section, f"{number}-" * (len(record.sections) > 1), files, named)
            for number, section in enumerate(record.sections, 1)
            if section.method
        ],
    )
    text = f"# Restated from the inputs in a book's record.\n{tomli_w.dumps(case)}"
    return {"case.toml": text.encode(), **files}


def _stated(**keys: Any) -> dict[str, Any]:
    """Without those that are empty."""
    return {
        key: {"en": value.en, "ru": value.ru} if isinstance(value, Text) else value
        for key, value in keys.items()
        if value
    }


def _section(
    section: Section, prefix: str, files: dict[str, bytes], solids: Mapping[Cell, str]
) -> dict[str, Any]:
    """Its tables are added to ``files``."""
    inputs: dict[str, object] = {}
    for name, value in section.values.items():
        if value.origin == "linked":
            inputs[name] = {"from": value.source}
        elif value.origin in _TYPED:
            inputs[name] = solids.get(value.value) or f"{value.value} {value.unit}".strip()
    for name, table in section.tables.items():
        if table.origin == "linked":
            inputs[name] = {"from": table.source}
        elif table.origin in _TYPED:
            inputs[name] = file = enclosures.inside(f"{prefix}{name}.csv")
            files[file] = _csv(table, solids)
    return _stated(
        method=section.method,
        id=section.id,
        want=[*section.results, *(check.name for check in section.checks)] * section.partial,
        supplies=section.supplies,
        rows=section.each_row and inputs.pop(each_row.TABLE, ""),
        inputs=inputs,
    )


def _solid_file(name: str) -> str:
    return f"solid-{name.rpartition('#')[2]}.obj"


def _obj(solid: Solid) -> bytes:
    """As it was mended: in metres and in the ship's axes."""
    lines = [f"v {x} {y} {z}\n" for x, y, z in solid.vertices.tolist()]
    return "".join(lines + [f"f {a} {b} {c}\n" for a, b, c in (solid.faces + 1).tolist()]).encode()


def _csv(table: Table, solids: Mapping[Cell, str]) -> bytes:
    typed = {short: each for short, each in table.columns.items() if each.origin in _TYPED}
    header = [f"{short} [{c.unit}]" if c.unit else short for short, c in typed.items()]
    rows = ([solids.get(row[short], row[short]) for short in typed] for row in table.rows)
    return csv_text([header, *rows]).encode()
