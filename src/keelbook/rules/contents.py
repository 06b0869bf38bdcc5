"""The library's table of contents: its fields, and the jobs and parts in each."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import cache
from typing import TYPE_CHECKING, Any

import tomli

from keelbook.base.language import Text
from keelbook.rules.index import builtin_files, library_table

if TYPE_CHECKING:
    from keelbook.rules.load import Document

_HEAD = re.compile(r"^\[method\]$.*?(?=\n\n\[|\Z)", re.MULTILINE | re.DOTALL)
_USE = re.compile(r"^\[use\.\w+\]$.*?(?=\n\[|\Z)", re.MULTILINE | re.DOTALL)
_USED = re.compile(r'^method = "(.+)"', re.MULTILINE)
_CITES = re.compile(r'source = "([^"]+)"[,\s]+(?:[\w.]+\.)?instead_of = "([^"]+)"')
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


def _text(given: str | Mapping[str, str]) -> Text:
    return Text(given) if isinstance(given, str) else Text(**given)


def _edition(source: str) -> Text:
    return _text(library_table("sources.toml").get(source, {}).get("edition", source))


def field_title(field: str) -> Text:
    return _text(library_table("fields.toml").get(field, field.capitalize()))


def listed(document: Document) -> Listed:
    head = document.content.method
    if document.id in builtin_files():
        field, edition = document.id.partition(".")[0], _followed(document.id)
    else:
        named = document.content.source | document.content.edition
        field, edition = _OWN, named.get(head.source) or _edition(head.source)
    return Listed(document.id, field, head.title, head.purpose, edition)


def builtin_contents() -> list[Listed]:
    """Only the head of each file is parsed."""
    skimmed, found = _skimmed(), []
    for id, path in builtin_files().items():
        title, purpose = (_text(skimmed[id].head.get(key, "")) for key in ("title", "purpose"))
        found.append(Listed(id, path.parent.name, title, purpose, _followed(id)))
    return found


@dataclass(frozen=True)
class _Skimmed:
    head: dict[str, Any]
    checks: int
    parts: tuple[str, ...]
    """The methods whose checks become its own."""
    later: dict[str, str]
    """The later edition that a case may choose in place of a source."""


@cache
def _skimmed() -> dict[str, _Skimmed]:
    found = {}
    for id, path in builtin_files().items():
        text = path.read_text(encoding="utf-8")
        (top,) = _HEAD.findall(text)
        head = tomli.loads(top)["method"]
        uses = [use for use in _USE.findall(text) if "\nwhole = false" not in use]
        parts = (*head.get("include", ()), *(name for use in uses for name in _USED.findall(use)))
        later = {old: new for new, old in _CITES.findall(text)}
        found[id] = _Skimmed(head, text.count("\n[check."), parts, later)
    return found


def _followed(id: str) -> Text:
    """The source of most of its checks, else its own, and any later edition that it serves."""
    skimmed, reached = _skimmed(), [id]
    for each in reached:
        reached += [part for part in dict.fromkeys(skimmed[each].parts) if part not in reached]
    counts = Counter({skimmed[id].head.get("source", ""): 0})
    for each in reached:
        counts[skimmed[each].head.get("source", "")] += skimmed[each].checks
    ((source, _),) = counts.most_common(1)
    later = {skimmed[each].later.get(source, "") for each in reached} - {""}
    names = [_edition(each) for each in (source, *sorted(later))]
    return Text(*(_together([name(language) for name in names]) for language in ("en", "ru")))


def _together(editions: list[str]) -> str:
    """What a later edition's name shares with the first is said once: "Part V, 2020 / 2024"."""
    stem = editions[0].rpartition(" ")[0] + " "
    return " / ".join([editions[0], *(each.removeprefix(stem) for each in editions[1:])])


def by_field(methods: Iterable[Listed]) -> dict[str, list[Listed]]:
    """In the order of formulas/fields.toml, with each field's jobs before its parts."""
    fields: dict[str, list[Listed]] = {field: [] for field in library_table("fields.toml")}
    for each in sorted(methods, key=lambda each: not each.is_job):
        fields.setdefault(each.field, []).append(each)
    return {field: held for field, held in fields.items() if held}
