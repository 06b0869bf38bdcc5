"""What may stand in a case file or a ship file. docs/cases.md explains each key."""

from __future__ import annotations

from decimal import Decimal
from typing import Annotated, Any, Literal

from pydantic import BeforeValidator, Field

from keelbook.base.errors import KeelbookError
from keelbook.base.language import NO_TEXT, Language
from keelbook.base.validation import OneOrMore, Schema, Wording
from keelbook.record.model import LONGEST_TABLE
from keelbook.rules.values import read_date


def _date(value: object) -> str:
    try:
        return read_date(value) if value != "" else ""
    except KeelbookError as error:
        raise ValueError(str(error)) from None


Date = Annotated[str, BeforeValidator(_date)]
Label = Annotated[str, BeforeValidator(lambda v: str(v) if type(v) in (int, Decimal) else v)]


class SignatureEntry(Schema):
    role: Wording
    name: Wording = NO_TEXT


class RevisionEntry(Schema):
    revision: Label
    date: Date = ""
    description: Wording = NO_TEXT


class BookEntry(Schema):
    title: Wording = NO_TEXT
    subject: Wording = NO_TEXT
    organisation: Wording = NO_TEXT
    number: Label = ""
    revision: Label = ""
    date: Date = ""
    language: Language = "en"
    units: Literal["SI", "source"] = "SI"
    longest_table: int = Field(default=LONGEST_TABLE, ge=1)
    sheets: Literal["all", "governing"] = "all"
    derivations: bool = False
    signatures: list[SignatureEntry] = []
    revisions: list[RevisionEntry] = []
    logo: str = ""
    templates: str = ""
    conclusion: Wording = NO_TEXT
    translations: dict[str, Wording] = {}


class PictureEntry(Schema):
    file: str
    caption: Wording = NO_TEXT


class SectionEntry(Schema):
    method: str = ""
    id: str = ""
    title: Wording = NO_TEXT
    inputs: dict[str, Any] = {}
    rows: Any = None
    want: OneOrMore[str] = []
    supplies: OneOrMore[str] = []
    text: Wording = NO_TEXT
    pictures: list[PictureEntry] = []
    remarks: Wording = NO_TEXT


class ShipEntry(Schema):
    name: Wording = NO_TEXT


class ShipSchema(Schema):
    format: Literal[1] = 1
    ship: ShipEntry
    inputs: dict[str, Any] = {}
    translations: dict[str, Wording] = {}


class CaseSchema(Schema):
    format: Literal[1] = 1
    ship: str = ""
    rules: OneOrMore[str] = []
    book: BookEntry = Field(default_factory=BookEntry)
    inputs: dict[str, Any] = {}
    section: list[SectionEntry] = Field(min_length=1)
