"""Text in a case that is still a ready-made book's, and so describes that book's ship."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cache
from typing import Any

from keelbook.base.files import parse_toml
from keelbook.base.resources import REPORTS


@dataclass(frozen=True)
class Prose:
    """One text of a case, in one language."""

    owner: str | int
    """``book``, ``ship`` or a section's index."""
    key: str
    language: str
    """Empty for a text that serves both."""
    text: str

    @property
    def place(self) -> str:
        owner = self.owner if isinstance(self.owner, str) else f"section {self.owner + 1}"
        return f"{owner} {self.key}"


def _prose(content: Mapping[str, Any]) -> Iterator[Prose]:
    parts: list[tuple[str | int, Any, tuple[str, ...]]] = [
        ("book", content.get("book"), ("subject", "organisation", "number", "conclusion")),
        ("ship", content.get("ship"), ("name",)),
        *((i, each, ("text", "remarks")) for i, each in enumerate(content.get("section", []))),
    ]
    for owner, part, keys in parts:
        for key in keys if isinstance(part, dict) else ():
            texts = part[key] if isinstance(part.get(key), dict) else {"": part.get(key)}
            for language, text in texts.items():
                if isinstance(text, str) and text.strip():
                    yield Prose(owner, key, language, " ".join(text.split()))


@cache
def _samples() -> dict[str, list[str]]:
    """Each text, with the folders that have it."""
    found: dict[str, list[str]] = {}
    for path in sorted([*REPORTS.glob("*/case.toml"), *REPORTS.glob("*/ship.toml")]):
        for each in _prose(parse_toml(path.read_text(encoding="utf-8"))):
            found.setdefault(each.text, []).append(path.parent.name)
    return found


def sample_texts(*contents: Mapping[str, Any]) -> dict[Prose, list[str]]:
    """Those of a case file and a ship file, each with the ready-made folders that it is from."""
    texts = (each for content in contents for each in _prose(content))
    return {each: _samples()[each.text] for each in texts if each.text in _samples()}
