"""A loaded method's plots, drawings and sketches."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, Literal

from keelbook.base.language import NO_TEXT, Text
from keelbook.expressions.units.unit import Unit
from keelbook.record.model import (
    Axis,
    Style,
)
from keelbook.record.shapes import Shape
from keelbook.rules.model import Entry, Expression, Test
from keelbook.solvers.contract import Illustrator


@dataclass(frozen=True, kw_only=True)
class SeriesRule:
    label: Text
    style: Style
    table: str
    x: tuple[Expression, ...]
    y: tuple[Expression, ...]
    group: str = ""
    shade: Expression | None = None
    text: str = ""
    applies: Test | None = None
    panel: int = 0


@dataclass(frozen=True, kw_only=True)
class LimitRule:
    label: Text
    axis: Literal["x", "y"]
    value: Expression
    applies: Test | None = None


@dataclass(frozen=True, kw_only=True)
class ShapeRule:
    look: Shape
    """All of it that no value decides."""
    mirror: bool = False
    table: str = ""
    x: tuple[Expression, ...] = ()
    y: tuple[Expression, ...] = ()
    joined: bool = False
    """Whether the rows are the points of one shape, and not a shape each."""
    group: str = ""
    owner: str = ""
    """The table whose rows are labelled and chosen; ``match`` finds the points of each."""
    match: Mapping[str, Expression] = field(default_factory=dict)
    filled: Expression | None = None
    quotes: Mapping[str, str] = field(default_factory=dict)
    """The quantity for each name that its label or key has in braces."""
    numbered: bool = False
    applies: Test | None = None
    needs: tuple[str, ...] = ()


@dataclass(frozen=True, kw_only=True)
class MarkRule:
    """Another look for the rows of ``table`` where ``applies`` holds, or for those that fail."""

    look: Mapping[str, Any]
    table: str = ""
    applies: Test | None = None
    failing: tuple[str, ...] = ()


@dataclass(frozen=True, kw_only=True)
class Illustration:
    illustrator: Illustrator
    arguments: Mapping[str, Expression]
    units: Mapping[str, Unit]
    marks: tuple[MarkRule, ...] = ()


@dataclass(frozen=True, kw_only=True)
class FigureRule(Entry):
    x: Axis = field(default_factory=Axis)
    y: Axis = field(default_factory=Axis)
    series: tuple[SeriesRule, ...] = ()
    limits: tuple[LimitRule, ...] = ()
    low: bool = False
    same_scale: bool = False
    equal: bool = False
    scale: Text = NO_TEXT
    panels: tuple[Axis, ...] = ()
    shapes: tuple[ShapeRule, ...] = ()
    views: tuple[Text, ...] = ()
    sketch: bool = False
    illustration: Illustration | None = None

    @property
    def drawn(self) -> bool:
        return bool(self.shapes or self.illustration)
