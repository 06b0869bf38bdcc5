"""The files from which a Record was made."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Literal

from keelbook.base.language import NO_TEXT, Text

Role = Literal["case", "ship", "table", "rules", "picture", "solid"]


@dataclass(frozen=True, kw_only=True)
class File:
    """A file that the calculation read."""

    name: str
    role: Role
    sha256: str
    reading: Text = NO_TEXT
    """How it was understood: its encoding, separator or sheet."""


@dataclass(frozen=True, kw_only=True)
class StoredSolid:
    """A solid that was read from a file, as it was mended. docs/ship.md gives the packing."""

    spec: str
    """How the case gives it."""
    vertices: str
    faces: str


@dataclass(frozen=True, kw_only=True)
class RuleFile:
    method: str
    sha256: str
    library: bool
    """False for the user's own rules."""
