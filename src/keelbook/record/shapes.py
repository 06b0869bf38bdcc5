"""The parts of a drawing. docs/drawings.md says what each kind makes of its points."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Literal, TypeAlias

from keelbook.base.language import NO_TEXT, Text

ShapeKind: TypeAlias = Literal[
    "line",
    "curve",
    "area",
    "box",
    "circle",
    "arc",
    "ground",
    "level",
    "plumb",
    "mark",
    "support",
    "text",
    "leader",
    "dimension",
    "angle",
    "arrow",
    "load",
    "moment",
]
Pen: TypeAlias = Literal[
    "none", "thin", "medium", "thick", "heavy", "double", "dashed", "dotted", "axis", "water"
]
Fill: TypeAlias = Literal["none", "white", "light", "grey", "dark", "hatch", "cross", "water"]
Sign: TypeAlias = Literal[
    "",
    "dot",
    "ring",
    "cross",
    "square",
    "triangle",
    "tick",
    "seam",
    "water",
    "pin",
    "roller",
    "spring",
]
Side: TypeAlias = Literal["", "above", "below", "left", "right", "on"]


@dataclass(frozen=True, kw_only=True)
class Shape:
    kind: ShapeKind
    x: tuple[float, ...] = ()
    y: tuple[float, ...] = ()
    view: int = 0
    pen: Pen = "medium"
    fill: Fill = "none"
    filled: float = 1.0
    """The share of an area's height that its fill reaches."""
    sign: Sign = ""
    size: tuple[float, ...] = ()
    """In millimetres of paper: a dimension's offset, an angle's radius, a load's arrows."""
    label: Text = NO_TEXT
    """What stands between two $ is a symbol."""
    side: Side = ""
    number: int = 0
    """If not 0, it is written in place of the label, which goes into the list underneath.

    A negative one stands for the next that is free.
    """
    tag: str = ""
    """What is written in place of the next free number: that of its rows in a table."""
    key: Text = NO_TEXT
    """What shapes that look like this one stand for."""
