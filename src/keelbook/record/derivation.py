"""A derivation, with the outcome of proving each of its lines."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal, TypeAlias

from keelbook.base.language import NO_TEXT, Text
from keelbook.record.citation import NO_CITATION, Citation

Assumption: TypeAlias = Literal["", "positive", "integer"]
Move: TypeAlias = Literal["", "substitution", "rearrangement", "differentiation", "integration"]
Outcome: TypeAlias = Literal[
    "", "proved", "false", "not proved", "contradiction", "too long", "circular", "other move"
]


@dataclass(frozen=True, kw_only=True)
class Symbol:
    label: Text = NO_TEXT
    symbol: Text = NO_TEXT
    assume: Assumption = ""
    column: bool = False
    of: str = ""
    """The variable of which it is an unknown function."""


@dataclass(frozen=True, kw_only=True)
class Equation:
    left: str
    right: str
    exact: tuple[str, str]
    """Both sides in bare numbers of base units, as they are proved."""
    text: Text = NO_TEXT
    formula: str = ""
    """The library formula that it is, as "method: name"."""
    citation: Citation = NO_CITATION
    units: Mapping[str, str] = field(default_factory=dict)
    """For an empirical formula, the unit of each symbol."""
    by: Move = ""
    variable: str = ""
    """The line before is differentiated by this."""
    at: Mapping[str, str] = field(default_factory=dict)
    """The line before is taken at these values."""
    within: float | None = None
    """The share by which an approximation may be off."""
    over: Mapping[str, tuple[str, str]] = field(default_factory=dict)
    outcome: Outcome = ""
    error: float | None = None
    """The share by which the right side exceeds the left, at its worst."""
    counterexample: Mapping[str, float] = field(default_factory=dict)
    """Values in base units, with those of the "left side" and the "right side"."""


@dataclass(frozen=True, kw_only=True)
class Derivation:
    name: str
    method: str
    proved: bool = False
    label: Text = NO_TEXT
    text: Text = NO_TEXT
    citation: Citation = NO_CITATION
    symbols: Mapping[str, Symbol] = field(default_factory=dict)
    premises: tuple[Equation, ...] = ()
    lines: tuple[Equation, ...] = ()
