"""What may stand in an outline, a chapter or a sheet. docs/outline.md explains each key."""

from __future__ import annotations

from typing import Annotated

from keelbook.base.language import NO_TEXT
from keelbook.base.validation import OneOrMore, Schema, Wording, named


class PartEntry(Schema):
    label: Wording = NO_TEXT
    text: Wording = NO_TEXT
    show: OneOrMore[str] = []
    values: list[str] = []
    table: str = ""
    columns: list[str] = []
    totals: list[str] = []
    group: str = ""
    means: dict[str, str] = {}
    once: list[str] = []
    blanks: bool = False
    criteria: bool = False
    other_rows: bool = False
    sheets: str = ""


class DivisionEntry(Schema):
    label: Wording
    show: OneOrMore[str] = []


class ChapterEntry(Schema):
    label: Wording = NO_TEXT
    name: str = ""
    unless: str = ""
    text: Wording = NO_TEXT
    show: OneOrMore[Annotated[PartEntry, named("show")]] = []


class OutlineEntry(Schema):
    plumbing: list[str] = []
    columns: dict[str, list[str]] = {}
    compared: list[str] = []
    worked: dict[str, str] = {}
    followed: dict[str, str] = {}
    sheet_on_new_page: bool = False
    inputs_last: bool = False
    title_page: list[str] = []
