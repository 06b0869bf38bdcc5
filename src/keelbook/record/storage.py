"""The Record as JSON."""

from __future__ import annotations

import dataclasses
import hashlib
import json
import math
from collections.abc import Mapping
from functools import cache
from json.encoder import encode_basestring
from typing import Any, get_args

from keelbook.base.errors import KeelbookError
from keelbook.record.model import FORMAT, Record, Section, Verdict
from keelbook.record.rows import Rows

# Readers of the JSON rely on these, so they stand even when they are empty.
_ALWAYS = {"format", "verdict", "values", "tables", "steps", "checks", "status"}
_NESTED = {dict, list}
_SIMPLE = {str, float, int, bool, type(None)}
_line = json.JSONEncoder(ensure_ascii=False, allow_nan=False, check_circular=False).encode


def to_data(part: Any) -> Any:
    """Plain dicts and lists. A field at its default is left out."""
    if isinstance(part, tuple):
        return [item if type(item) in _SIMPLE else to_data(item) for item in part]
    if isinstance(part, Rows):
        return list(part)
    if fields := _defaults(part.__class__):
        return {
            name: value if type(value) in _SIMPLE else to_data(value)
            for name, default in fields
            if (value := getattr(part, name)) != default or name in _ALWAYS
        }
    if isinstance(part, Mapping):
        return {key: to_data(value) for key, value in part.items()}
    return part


@cache
def _defaults(kind: Any) -> list[tuple[str, Any]]:
    fields = dataclasses.fields(kind) if dataclasses.is_dataclass(kind) else ()
    return [(field.name, default_of(field)) for field in fields]


def default_of(field: dataclasses.Field[Any]) -> Any:
    return (
        field.default if field.default_factory is dataclasses.MISSING else field.default_factory()
    )


def digest(data: Mapping[str, Any]) -> str:
    """SHA-256 of a stored record, whatever its spacing, order of keys and spelling of numbers."""
    try:
        uniform = _uniform({key: value for key, value in data.items() if key != "fingerprint"})
    except RecursionError:
        raise _damaged("it is nested too deep") from None
    text = json.dumps(uniform, sort_keys=True, separators=(",", ":"), check_circular=False)
    return hashlib.sha256(text.encode()).hexdigest()


def _uniform(value: Any) -> Any:
    """10 and 10.0 are one number, and so are 0 and -0."""
    if isinstance(value, dict):
        return {
            key: item
            if type(item) is str
            else item + 0.0
            if type(item) is float
            else _uniform(item)
            for key, item in value.items()
        }
    if isinstance(value, (list, tuple)):
        return [item + 0.0 if type(item) is float else _uniform(item) for item in value]
    if value is None or isinstance(value, (str, bool)):
        return value
    return float(str(value)) + 0.0


def short(fingerprint: str) -> str:
    """As each page shows it."""
    return "-".join(fingerprint[start : start + 4] for start in (0, 4, 8))


def sealed(record: Record) -> dict[str, Any]:
    """The Record's data, with its fingerprint."""
    data: dict[str, Any] = to_data(record)
    return data | {"fingerprint": digest(data)}


def dump(data: Mapping[str, Any]) -> str:
    """Indented, but with a table's row, or any other part that has no parts, on one line."""
    return _lines(data, "\n") + "\n"


def _lines(value: Any, margin: str) -> str:
    if type(value) is str:
        return encode_basestring(value)
    if type(value) is int or (type(value) is float and math.isfinite(value)):
        return repr(value)
    inner = margin + " "
    if isinstance(value, dict) and not _NESTED.isdisjoint(map(type, value.values())):
        parts = [f"{encode_basestring(key)}: {_lines(item, inner)}" for key, item in value.items()]
        return f"{{{inner}{f',{inner}'.join(parts)}{margin}}}"
    if isinstance(value, list) and not _NESTED.isdisjoint(map(type, value)):
        return f"[{inner}{f',{inner}'.join([_lines(item, inner) for item in value])}{margin}]"
    return _line(value)


def to_json(record: Record) -> str:
    return dump(sealed(record))


@cache
def _adapter() -> Any:
    from pydantic import TypeAdapter

    return TypeAdapter(Record)


def _finite(text: str) -> float:
    if not math.isfinite(number := float(text)):
        raise ValueError(f"{text[:20]} is not a number")
    return number


def _unique(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    """Of two keys with one name, a person would read the first and a program the last."""
    if len(found := dict(pairs)) < len(pairs):
        raise ValueError("a key stands twice in one object")
    return found


def _damaged(cause: str) -> KeelbookError:
    return KeelbookError(f"the record is damaged ({cause}); ask for the book again, or rebuild it")


def load(text: str | bytes) -> dict[str, Any]:
    """The data of a stored record whose format this version reads."""
    try:
        data = json.loads(
            text, parse_float=_finite, parse_constant=_finite, object_pairs_hook=_unique
        )
    except (ValueError, RecursionError) as error:
        raise _damaged(f"not valid JSON: {error}") from None
    if not isinstance(data, dict) or type(data.get("format")) not in (int, float):
        raise KeelbookError("this is not a Keelbook record; give a book that Keelbook wrote")
    if data["format"] > FORMAT:
        raise KeelbookError(f"format {data['format']} needs a newer Keelbook; this reads {FORMAT}")
    if data["format"] != FORMAT:
        raise _damaged(f"there is no format {data['format']}")
    return data


def from_data(data: Mapping[str, Any]) -> Record:
    from pydantic import ValidationError

    try:
        record: Record = _adapter().validate_python(data)
    except ValidationError as error:
        first = error.errors()[0]
        raise _damaged(f"{'.'.join(map(str, first['loc']))}: {first['msg'].lower()}") from None
    # A table's cells may hold anything, so the schema does not see these.
    for check in (check for section in record.walk() for check in section.checks):
        if check.rows and not {*check.rows.columns.get("verdict", [None])} <= {*get_args(Verdict)}:
            raise _damaged(f"a row of the check {check.name} has no verdict")
    return dataclasses.replace(record, sections=tuple(map(_with_empty_columns, record.sections)))


def _with_empty_columns(section: Section) -> Section:
    """Stored by row, a table without rows does not say that it has columns."""
    replace = dataclasses.replace
    tables = {
        name: table
        if len(table.rows)
        else replace(table, rows=Rows(dict.fromkeys(table.columns, ())))
        for name, table in section.tables.items()
    }
    steps = tuple(
        replace(
            step, use=replace(step.use, sections=tuple(map(_with_empty_columns, step.use.sections)))
        )
        if step.use
        else step
        for step in section.steps
    )
    return replace(section, tables=tables, steps=steps)


def json_schema() -> dict[str, Any]:
    """The JSON Schema of a stored record; docs/record.schema.json is a copy."""
    schema: dict[str, Any] = _adapter().json_schema()
    schema["properties"]["fingerprint"] = {"type": "string", "pattern": "^[0-9a-f]{64}$"}
    schema["properties"]["format"] = {"const": FORMAT}
    schema["required"] = ["format", *schema["required"], "fingerprint"]
    return {"$schema": "https://json-schema.org/draft/2020-12/schema", **schema}


if __name__ == "__main__":
    print(dump(json_schema()), end="")
