"""What may stand in a drawing or a sketch. docs/drawings.md explains each key."""

from __future__ import annotations

from typing import Annotated, Any, get_args

from pydantic import BeforeValidator, Field, FiniteFloat, model_validator

from keelbook.base.errors import hint
from keelbook.base.language import NO_TEXT
from keelbook.base.validation import Schema, Wording
from keelbook.record.shapes import Fill, Pen, ShapeKind, Side, Sign

Coordinate = Annotated[FiniteFloat | str, Field(union_mode="left_to_right")]
Size = Annotated[FiniteFloat, Field(ge=-200, le=200)]


class ShapeEntry(Schema):
    kind: ShapeKind
    at: list[list[Coordinate]]
    view: str = ""
    pen: Pen | None = None
    fill: Fill = "none"
    filled: str = ""
    sign: Sign = ""
    size: Annotated[list[Size], BeforeValidator(lambda v: v if type(v) is list else [v])] = []
    label: Wording = NO_TEXT
    symbol: str = ""
    side: Side = ""
    numbered: bool = False
    key: Wording = NO_TEXT
    mirror: bool = False
    group: str = ""
    match: dict[str, str] = {}
    applies: str = ""

    @model_validator(mode="before")
    @classmethod
    def _kind_and_points(cls, entry: Any) -> Any:
        """A shape is written ``box = [[0, 0], [4, 2]]``; one point needs one pair of brackets."""
        if not isinstance(entry, dict):
            return entry
        kinds = [key for key in entry if key in get_args(ShapeKind)]
        if len(kinds) != 1:
            raise ValueError(
                f"a shape has one of the keys {', '.join(get_args(ShapeKind))}"
                + hint(next(iter(entry), ""), get_args(ShapeKind)) * (not kinds)
            )
        at = entry[kinds[0]]
        at = at if isinstance(at, list) else [at]
        at = at if any(isinstance(point, list) for point in at) else [at]
        return {k: v for k, v in entry.items() if k != kinds[0]} | {"kind": kinds[0], "at": at}


class MarkEntry(Schema):
    table: str = ""
    applies: str = ""
    failing: list[str] = []
    pen: Pen | None = None
    fill: Fill | None = None
    key: Wording
