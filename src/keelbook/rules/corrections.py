"""What has been changed on purpose in the library since each release."""

from __future__ import annotations

import re
from collections.abc import Iterable
from fnmatch import fnmatchcase
from functools import cache

from pydantic import Field

from keelbook.base.validation import Schema, validate
from keelbook.rules.index import library_table


class Correction(Schema):
    """formulas/corrections.toml explains each key."""

    after: str
    methods: list[str]
    names: list[str] = Field(default_factory=list)
    within: float | None = None
    what: str

    def touches(self, methods: Iterable[str]) -> bool:
        return any(fnmatchcase(id, pattern) for id in methods for pattern in self.methods)

    def changes(self, name: str) -> bool:
        return any(fnmatchcase(name, pattern) for pattern in self.names)


@cache
def _all() -> list[Correction]:
    entries = library_table("corrections.toml")
    return [
        validate(Correction, entry, f"corrections.toml, {key}") for key, entry in entries.items()
    ]


def _order(version: str) -> list[int]:
    return [int(number) for number in re.findall(r"\d{1,9}", version)[:3]]


def precedes(version: str, other: str) -> bool:
    return _order(version) < _order(other)


def corrections_since(version: str) -> list[Correction]:
    return [each for each in _all() if not precedes(each.after, version)]
