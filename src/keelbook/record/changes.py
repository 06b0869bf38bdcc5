"""How a record differs from an earlier one."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Literal, TypeAlias

from keelbook.base.language import NO_TEXT, Text

Kind: TypeAlias = Literal["verdict", "input", "formula", "result", "section", "text"]


@dataclass(frozen=True, kw_only=True)
class Shown:
    """One side of a change: a printed number, an expression, a verdict or words."""

    number: str = ""
    unit: str = ""
    expr: str = ""
    verdict: Literal["", "pass", "fail", "none", "unchecked"] = ""
    words: Text = NO_TEXT


@dataclass(frozen=True, kw_only=True)
class Change:
    kind: Kind
    path: str = ""
    """The section in the newer record: its index, then "/step/index" for each method within."""
    section: Text = NO_TEXT
    name: str = ""
    label: Text = NO_TEXT
    row: str = ""
    """The name or number of the row that ``old`` and ``new`` are from."""
    row_title: Text = NO_TEXT
    """That name, where either book translates it."""
    rows: tuple[int, ...] = ()
    """All the rows of the newer table that this change is in."""
    old: Shown | None = None
    new: Shown | None = None
    causes: tuple[int, ...] = ()
    """For a verdict, the changed inputs and formulas behind it, as indices among the changes."""


@dataclass(frozen=True, kw_only=True)
class Changes:
    number: str = ""
    revision: str = ""
    """The earlier book's number and revision."""
    changes: tuple[Change, ...] = ()
