"""What a method's author says of its place in a book: its chapters, its sheet and its plumbing.

An entry is named by its kind and its name, as "figure gz". What belongs to a method that is used
once follows the name of that step and a slash, as "intact/figure gz" or "intact/h".
"""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal

from keelbook.base.language import NO_TEXT, Text


@dataclass(frozen=True, kw_only=True)
class Part:
    """One thing that a chapter or a sheet shows."""

    kind: Literal["entries", "values", "table", "criteria", "sheets", "text", "rest", "other_rows"]
    label: Text = NO_TEXT
    text: Text = NO_TEXT
    names: tuple[str, ...] = ()
    """Entries or values; for a table, its columns and its checks."""
    table: str = ""
    totals: tuple[str, ...] = ()
    group: str = ""
    """The column by whose values the rows are gathered, each lot with its own totals."""
    means: Mapping[str, str] = field(default_factory=dict)
    """The columns whose line of totals has their mean, each with the column that weights it."""
    once: tuple[str, ...] = ()
    """The lots that are printed as one line of totals when their rows have been printed before."""
    blanks: Mapping[str, Text] = field(default_factory=dict)
    """The labels of the values that keep their line when they are not given."""


@dataclass(frozen=True, kw_only=True)
class Chapter:
    label: Text
    text: Text = NO_TEXT
    parts: tuple[Part, ...] = ()
    name: str = ""
    unless: str = ""
    """The method whose section, if the book has one, makes this chapter needless."""


@dataclass(frozen=True, kw_only=True)
class Division:
    """A main heading of a book of a prescribed form."""

    label: Text
    shows: tuple[str, ...] = ()
    """Each "method", for those of its chapters that no division names, or "method: chapter"."""


@dataclass(frozen=True, kw_only=True)
class Outline:
    chapters: tuple[Chapter, ...] = ()
    divisions: tuple[Division, ...] = ()
    title_page: Mapping[str, Text] = field(default_factory=dict)
    """The values that stand on the title page, with their labels."""
    sheet: tuple[Part, ...] = ()
    sheet_on_new_page: bool = False
    inputs_last: bool = False
    """A book that opens with this method has its input data in an appendix."""
    plumbing: tuple[str, ...] = ()
    """The entries, tables and columns that only the book in full detail prints."""
    columns: Mapping[str, tuple[str, ...]] = field(default_factory=dict)
    """For a table that is printed once and not after each run of steps, its columns and checks."""
    compared: tuple[str, ...] = ()
    """The values that are tabulated where the method runs for each row of a list."""
    worked: Mapping[str, str] = field(default_factory=dict)
    """For a table, the column whose greatest value marks the row to work; with "-", its least."""
    followed: Mapping[str, str] = field(default_factory=dict)
    """The same for a row that is worked alone, with the rows that its look-ups read.

    A used method's table, as "use/table", is marked by a "table.column" of this one.
    """


NO_OUTLINE = Outline()
