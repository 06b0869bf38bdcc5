"""The library's table of contents: its fields, and the jobs and parts in each."""

from __future__ import annotations

import re
import tomllib
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import cache
from typing import TYPE_CHECKING, Any

from keelbook.base.language import Text
from keelbook.base.resources import FORMULAS
from keelbook.rules.index import builtin_files

if TYPE_CHECKING:
    from keelbook.rules.load import Document

_HEAD = re.compile(r"^\[method\]$.*?(?=\n\n\[|\Z)", re.MULTILINE | re.DOTALL)
_OWN = "own"


@dataclass(frozen=True)
class Listed:
    id: str
    field: str
    title: Text
    purpose: Text
    edition: Text

    @property
    def is_job(self) -> bool:
        """Whether a user would start it. A method with no purpose is a part of others."""
        return bool(self.purpose) or self.field == _OWN


@cache
def _table(file: str) -> dict[str, Any]:
    return tomllib.loads((FORMULAS / file).read_text(encoding="utf-8"))


def _text(given: str | Mapping[str, str]) -> Text:
    return Text(given) if isinstance(given, str) else Text(**given)


def _edition(source: str) -> Text:
    return _text(_table("sources.toml").get(source, {}).get("edition", source))


def field_title(field: str) -> Text:
    return _text(_table("fields.toml").get(field, field.capitalize()))


def listed(document: Document) -> Listed:
    head = document.content.method
    field = document.id.partition(".")[0] if document.id in builtin_files() else _OWN
    edition = document.content.source.get(head.source) or _edition(head.source)
    return Listed(document.id, field, head.title, head.purpose, edition)


def builtin_contents() -> list[Listed]:
    """Only the head of each file is parsed."""
    found = []
    for id, path in builtin_files().items():
        (text,) = _HEAD.findall(path.read_text(encoding="utf-8"))
        head = tomllib.loads(text)["method"]
        title, purpose = (_text(head.get(key, "")) for key in ("title", "purpose"))
        found.append(Listed(id, path.parent.name, title, purpose, _edition(head.get("source", ""))))
    return found


def by_field(methods: Iterable[Listed]) -> dict[str, list[Listed]]:
    """In the order of formulas/fields.toml, with each field's jobs before its parts."""
    fields: dict[str, list[Listed]] = {field: [] for field in _table("fields.toml")}
    for each in sorted(methods, key=lambda each: not each.is_job):
        fields.setdefault(each.field, []).append(each)
    return {field: held for field, held in fields.items() if held}
