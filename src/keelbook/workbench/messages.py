"""The engine's messages in the page's words.

The engine speaks English, and of case files. ``templates/workbench/messages/*.LANGUAGE.toml`` say
them afresh. In a key, ``{}`` is a part that is carried over and ``*`` a part that is dropped. In
its text, ``{1}`` is the first part as it is. ``{1!}`` is that part said afresh in its turn, and
the key fits only if it can be. ``{1?}`` is that part said afresh where it is a message or one of
the ``parts``, and else as it is. Of the keys that fit, the one with the most words is taken.
"""

from __future__ import annotations

import re
from functools import cache

from keelbook.base.files import parse_toml
from keelbook.base.language import Language
from keelbook.base.resources import TEMPLATES

FOLDER = TEMPLATES / "workbench" / "messages"
_HOLES = {"{}": "(.*?)", "*": ".*?"}
_HOLE = re.compile(r"\{(\d)([!?]?)\}")
_PROSE = re.compile(r"\b[a-z']{2,} [a-z']+ [a-z']{2,}\b")
_LONGEST = 2000


@cache
def catalogue(language: Language, *, parts: bool = False) -> dict[str, str]:
    paths = (p for p in FOLDER.glob(f"*.{language}.toml") if p.name.startswith("parts.") == parts)
    files = (parse_toml(path.read_text(encoding="utf-8")) for path in sorted(paths))
    return {key: text for each in files for key, text in each.items()}


@cache
def _patterns(language: Language, parts: bool) -> list[tuple[str, re.Pattern[str], str]]:
    """Each with its longest run of words, by which most keys are passed over at once."""
    found = []
    for key, text in catalogue(language, parts=parts).items():
        pieces = re.split(r"(\{\}|\*)", key)
        pattern = re.compile("".join(_HOLES.get(p) or re.escape(p) for p in pieces), re.DOTALL)
        # A beginning or an ending that many messages share is taken off first.
        wraps = "!}" in text and re.search(r"^\{\}[;.]|[,:] \{\}$", key)
        rank = not wraps, -len("".join(pieces[::2]))
        found.append((rank, max(pieces[::2], key=len), pattern, text))
    return [each[1:] for each in sorted(found, key=lambda each: each[0])]


def _afresh(message: str, language: Language, *, parts: bool = False) -> str | None:
    for words, pattern, text in _patterns(language, parts) if len(message) < _LONGEST else ():
        found = words in message and pattern.fullmatch(message)
        if found and (said := _filled(text, found, language)):
            return said
    return None if re.search("[A-Za-z]", message) else message


def _filled(text: str, found: re.Match[str], language: Language) -> str | None:
    said = {}
    for hole in _HOLE.finditer(text):
        part = found[int(hole[1])]
        if hole[2] == "!" and (part := _afresh(part, language)) is None:
            return None
        if hole[2] == "?":
            known = _afresh(part, language, parts=True) if ", " not in part else None
            part = known or _afresh(part, language) or placed(part, language)
        # A short key fits many a message that is not its own, and would leave it half English.
        loose = len(found.re.pattern) < 40 and f"«{hole[0]}»" not in text
        if loose and hole[2] != "!" and language != "en" and _PROSE.search(part):
            return None
        said[hole[0]] = part
    return _HOLE.sub(lambda hole: said[hole[0]], text)


def placed(place: str, language: Language) -> str:
    """A place, such as "loads.csv, row 3, column z"."""
    return ", ".join(_afresh(each, language, parts=True) or each for each in place.split(", "))


def worded(message: str, language: Language) -> dict[str, str]:
    """A message that the catalogue lacks stays English, and is marked so."""
    said = _afresh(message, language)
    return {"message": said or message, "lang": language if said else "en"}
