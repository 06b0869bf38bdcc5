"""What the book's author gives beside the calculation: the title page, passages and pictures."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal

from keelbook.base.language import NO_TEXT, Language, Text

LONGEST_TABLE = 1000


@dataclass(frozen=True, kw_only=True)
class Picture:
    media_type: str
    data: str
    """Base64."""


@dataclass(frozen=True, kw_only=True)
class Passage:
    """The author's own text, or a picture with its caption."""

    text: Text = NO_TEXT
    picture: Picture | None = None


@dataclass(frozen=True, kw_only=True)
class Signature:
    role: Text
    name: Text = NO_TEXT


@dataclass(frozen=True, kw_only=True)
class Revision:
    revision: str
    date: str = ""
    description: Text = NO_TEXT


@dataclass(frozen=True, kw_only=True)
class Book:
    title: Text = NO_TEXT
    subject: Text = NO_TEXT
    organisation: Text = NO_TEXT
    number: str = ""
    revision: str = ""
    date: str = ""
    language: Language = "en"
    units: Literal["SI", "source"] = "SI"
    """With "source", each quantity that has a ``source_unit`` is held and printed in that."""
    longest_table: int = LONGEST_TABLE
    """A table with more rows is printed cut to those that fail or govern."""
    sheets: Literal["all", "governing"] = "all"
    """Whether every condition or case has a sheet, or only those that govern or do not pass."""
    signatures: tuple[Signature, ...] = ()
    revisions: tuple[Revision, ...] = ()
    logo: Picture | None = None
    conclusion: Text = NO_TEXT
    translations: Mapping[str, Text] = field(default_factory=dict)
    """What to print for the text of a table's cell, such as a member's name."""


BLANK_BOOK = Book()
