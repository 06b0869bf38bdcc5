"""How a case, or the command line, names a table and says how to read it."""

from __future__ import annotations

import os
import re
from collections.abc import Mapping, Sequence
from typing import Annotated, Any, Literal

from pydantic import BeforeValidator, Field, StrictInt

from keelbook.base.errors import KeelbookError, hint
from keelbook.base.files import parse_toml
from keelbook.base.validation import OneOrMore, Schema, validate

_IN_WORKBOOK = re.compile(r"(.*\.(?:xls[xm]?|ods))[#!:](.*)", re.IGNORECASE)
CELL_RANGE = re.compile(r"([A-Z]{1,3})(\d{0,7}):([A-Z]{1,3})(\d{0,7})|(\d{1,7}):(\d{1,7})")


class Source(Schema):
    file: Annotated[str, BeforeValidator(lambda v: os.fspath(v) if _is_path(v) else v)]
    sheet: Annotated[str, BeforeValidator(lambda v: str(v) if type(v) is int else v)] = ""
    range: str = ""
    columns: dict[str, StrictInt | str] = Field(default_factory=dict)
    """A method's column, and the file's header or column number for it; "" if the file has none."""
    units: dict[str, str] = Field(default_factory=dict)
    across: str = ""
    spacing: dict[str, str] = Field(default_factory=dict)
    """For a two-way table with numbered rows and columns, the length of one number of each."""
    start: dict[str, str] = Field(default_factory=dict)
    """Where their number 0 lies."""
    decimal: Literal["", ".", ","] = ""
    encoding: str = ""
    hidden: Literal["", "read", "skip"] = ""
    skip: OneOrMore[int] = Field(default_factory=list)
    totals: bool = True
    marks: str = ""
    """Signs after numbers to pass over, in a workbook with a sheet for each tank."""


def _is_path(value: object) -> bool:
    return isinstance(value, os.PathLike)


def read_source(raw: object, table: str, columns: Sequence[str], place: str) -> Source:
    if isinstance(raw, str) and raw.lstrip().startswith("{"):
        raw = parse_toml(f"table = {raw.strip()}")["table"]
    if isinstance(raw, str | os.PathLike):
        raw = {"file": os.fspath(raw)}
    if not isinstance(raw, Mapping) or raw.get("file") == "":
        raise KeelbookError(f'this is a table; give its file, as in "{table}.csv"')
    source = validate(Source, _with_sheet(raw), place)
    mapped = dict(_right_way_round(key, header, columns) for key, header in source.columns.items())
    ours = {header: name for name, header in mapped.items()}
    units = {key if key in columns else ours.get(key, key): u for key, u in source.units.items()}
    for name in (*mapped, *units, *source.spacing, *source.start, *filter(None, [source.across])):
        if name not in columns:
            raise KeelbookError(f'the table {table} has no column "{name}"' + hint(name, columns))
    if len(mapped) < len(source.columns):
        raise KeelbookError("columns gives two headers for one column; keep one")
    return source.model_copy(update={"columns": mapped, "units": units})


def _with_sheet(raw: Mapping[str, Any]) -> dict[str, Any]:
    """``book.xlsx#Sheet!A1:F20``, taken apart."""
    if not (isinstance(file := raw.get("file"), str) and (named := _IN_WORKBOOK.fullmatch(file))):
        return dict(raw)
    sheet, _, cells = named[2].rpartition("!")
    if not sheet and not CELL_RANGE.fullmatch(cells.upper().replace("$", "")):
        sheet, cells = cells, ""
    return {"sheet": sheet.strip("'"), "range": cells, **raw, "file": named[1]}


def _right_way_round(key: str, header: int | str, columns: Sequence[str]) -> tuple[str, int | str]:
    return (str(header), key) if key not in columns and header in columns else (key, header)
