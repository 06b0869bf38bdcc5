"""The engine's messages in the page's words.

The engine speaks English, and of case files. ``templates/workbench/messages.LANGUAGE.toml`` says
them afresh. In a key, ``{}`` is a part that is carried over and ``*`` a part that is dropped. In
its text, ``{1}`` is the first part as it is, and ``{1!}`` is that part said afresh in its turn.
"""

from __future__ import annotations

import re
from functools import cache

from keelbook.base.files import parse_toml
from keelbook.base.language import Language
from keelbook.base.resources import TEMPLATES

_HOLES = {"{}": "(.*?)", "*": ".*?"}
_LONGEST = 2000


@cache
def catalogue(language: Language) -> dict[str, str]:
    path = TEMPLATES / "workbench" / f"messages.{language}.toml"
    return parse_toml(path.read_text(encoding="utf-8"))


@cache
def _patterns(language: Language) -> list[tuple[re.Pattern[str], str]]:
    def pattern(key: str) -> re.Pattern[str]:
        parts = re.split(r"(\{\}|\*)", key)
        return re.compile("".join(_HOLES.get(p) or re.escape(p) for p in parts), re.DOTALL)

    return [(pattern(key), text) for key, text in catalogue(language).items()]


def _afresh(message: str, language: Language) -> str | None:
    """By the first key that fits, and whose inner parts can be said too."""
    for pattern, text in _patterns(language) if len(message) < _LONGEST else ():
        if (found := pattern.fullmatch(message)) and (said := _filled(text, found, language)):
            return said
    return None


def _filled(text: str, found: re.Match[str], language: Language) -> str | None:
    inner = {n: _afresh(found[int(n)], language) for n in re.findall(r"\{(\d)!\}", text)}
    if not all(inner.values()):
        return None
    return re.sub(r"\{(\d)!?\}", lambda hole: inner.get(hole[1]) or found[int(hole[1])], text)


def worded(message: str, language: Language) -> dict[str, str]:
    """A message that the catalogue lacks stays English, and is marked so."""
    said = _afresh(message, language)
    return {"message": said or message, "lang": language if said else "en"}
