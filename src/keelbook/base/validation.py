"""The shared parts of the schemas of case files and rule files."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Annotated, Any, TypeVar, get_args

from pydantic import BaseModel, BeforeValidator, ConfigDict, PlainValidator, ValidationError

from keelbook.base.errors import KeelbookError, Problem, hint
from keelbook.base.language import LANGUAGES, Text


def _text(value: object) -> Text:
    if isinstance(value, Text):
        return value
    if isinstance(value, str):
        return Text(value)
    if isinstance(value, dict) and all(
        key in LANGUAGES and isinstance(text, str) for key, text in value.items()
    ):
        return Text(**value)
    raise ValueError('write text in quotes, or as { en = "…", ru = "…" }')


Wording = Annotated[Text, PlainValidator(_text)]
T = TypeVar("T")
OneOrMore = Annotated[list[T], BeforeValidator(lambda v: v if isinstance(v, list) else [v])]


def named(key: str) -> BeforeValidator:
    """A bare text stands for a table with that one key."""
    return BeforeValidator(lambda v: {key: v} if isinstance(v, str) else v)


class Schema(BaseModel):
    model_config = ConfigDict(extra="forbid", frozen=True, defer_build=True)


S = TypeVar("S", bound=Schema)


def validate(schema: type[S], data: dict[str, Any], file: str) -> S:
    try:
        return schema.model_validate(data)
    except ValidationError as error:
        problems = []
        for fault in error.errors():
            path = fault["loc"]
            message = fault["msg"].removeprefix("Value error, ")
            if fault["type"] == "extra_forbidden":
                message = f'unknown key "{path[-1]}"' + hint(str(path[-1]), _keys(schema, path))
                path = path[:-1]
            elif fault["type"] == "missing":
                message, path = f'the key "{path[-1]}" is missing', path[:-1]
            where = "".join(f" {p + 1}" if isinstance(p, int) else f".{p}" for p in path)
            place = f"{file}, {where[1:]}" if where else file
            problems.append(Problem(message[:1].lower() + message[1:], place))
        raise KeelbookError(problems) from None


def _keys(schema: type[Schema], path: tuple[int | str, ...]) -> list[str]:
    """The keys that may stand where the last one of ``path`` does."""
    entry_name = False
    for key in path[:-1]:
        if entry_name or isinstance(key, int):
            entry_name = False
            continue
        fields = {field.alias or name: field for name, field in schema.model_fields.items()}
        if key in fields:
            schema = next(_schemas(fields[key].annotation), schema)
            entry_name = getattr(fields[key].annotation, "__origin__", None) is dict
    return [field.alias or name for name, field in schema.model_fields.items()]


def _schemas(annotation: object) -> Iterator[type[Schema]]:
    if isinstance(annotation, type) and issubclass(annotation, Schema):
        yield annotation
    for argument in get_args(annotation):
        yield from _schemas(argument)
