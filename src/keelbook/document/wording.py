"""The book's fixed words in one language, from templates/wording."""

from __future__ import annotations

import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cache, cached_property
from pathlib import Path
from typing import Any

from keelbook.base.errors import KeelbookError, hint, located
from keelbook.base.files import decode, parse_toml
from keelbook.base.language import Language, Text
from keelbook.base.progress import notice
from keelbook.base.resources import TEMPLATES
from keelbook.document.rewording import is_adverse, keeps_meaning, reverses
from keelbook.document.typeset import atoms
from keelbook.document.typeset.inline import to_plain
from keelbook.document.typeset.tree import Node
from keelbook.record.model import Axis

_SYMBOL = re.compile(r"(?<![\w.])([A-Za-zΑ-ω][′″]?_(?:[^\W_]{1,3}|[а-я]{4}))(?!\w)")


@dataclass(frozen=True)
class Wording:
    language: Language
    phrases: Mapping[str, Any]
    translations: Mapping[str, Text] = field(default_factory=dict)
    """The case's own, for the names and the words that a note quotes."""

    def __call__(self, key: str, /, **values: object) -> str:
        return re.sub(r"\{(\w+)\}", lambda m: str(values.get(m[1], m[0])), self.phrases[key])

    def text(self, text: Text) -> str:
        return text(self.language)

    def prose(self, text: Text) -> tuple[str | Node, ...]:
        """A rule's note, in which a letter with a short subscript, such as σ_E, is a symbol."""
        pieces = enumerate(_SYMBOL.split(self.translated(text)))
        return tuple(atoms.symbol(piece) if i % 2 else piece for i, piece in pieces if piece)

    def translated(self, text: Text) -> str:
        """With the case's translations of the names that it quotes."""
        said = self.text(text)
        if self._foreign:
            return self._foreign.sub(lambda m: self.text(self.translations[m[0]]), said)
        return said

    @cached_property
    def _foreign(self) -> re.Pattern[str] | None:
        """What is translated and has a word of the other language, and so can only be a quote."""
        word = "[a-z]{3}" if self.language == "ru" else "[а-я]{3}"
        keys = sorted((k for k in self.translations if re.search(word, k)), key=len, reverse=True)
        return re.compile(rf"(?<!\w)(?:{'|'.join(map(re.escape, keys))})(?!\w)") if keys else None

    def running(self, text: Text) -> str:
        """A label in mid-sentence: without its capital, unless it starts with a name."""
        label = self.text(text)
        first = re.match(r"\w*", label)
        word = first[0] if first else ""
        ordinary = word[1:].islower() or word in self.phrases["one_letter_words"]
        if not ordinary or word in self.phrases["proper_names"]:
            return label
        return label[0].lower() + label[1:]

    def clause(self, clause: str) -> str:
        """Rule files cite in English: "table 3.5", "2.2, item 5"."""
        words = self.phrases["clause"]
        return re.sub(r"[A-Za-z]{2,}\.?", lambda m: str(words.get(m[0].lower(), m[0])), clause)

    def unit(self, unit: str) -> str:
        """Without a number, as plain text."""
        return to_plain(atoms.unit_alone(unit, self.language))

    def axis(self, axis: Axis) -> str:
        return ", ".join(filter(None, (self.text(axis.label), self.unit(axis.unit))))

    def designation(self, number: str, revision: str) -> str:
        """As "1234-020, rev. B"."""
        return ", ".join(
            filter(None, (number, revision and f"{self('revision_short')} {revision}"))
        )

    def date(self, iso: str) -> str:
        return ".".join(reversed(iso.split("-"))) if self.language == "ru" else iso


@cache
def _own_phrases(language: Language) -> dict[str, Any]:
    """Those of ``LANGUAGE.toml``, and of each ``SUBJECT.LANGUAGE.toml`` beside it."""
    phrases: dict[str, Any] = {}
    for path in sorted((TEMPLATES / "wording").glob(f"*{language}.toml")):
        more = parse_toml(path.read_text(encoding="utf-8"))
        assert not more.keys() & phrases.keys(), (path.name, more.keys() & phrases.keys())
        phrases |= more
    return phrases


def read_wording(language: Language, templates: Path | None = None) -> Wording:
    """The user's own ``wording/LANGUAGE.toml`` replaces the phrases that it has."""
    name = f"wording/{language}.toml"
    phrases = dict(_own_phrases(language))
    if templates:
        from keelbook.document.sandbox import own_template

        with located(str(templates / name)):
            for key, phrase in parse_toml(decode(own_template(templates, name) or b"")[0]).items():
                if key not in phrases and key in _released():
                    notice(f'{name}: the phrase "{key}" is no longer printed')
                    continue
                _admit(key, phrase, language)
                phrases[key] = phrase
    return Wording(language, phrases)


def _released() -> list[str]:
    text = (TEMPLATES / "wording" / "released.toml").read_text(encoding="utf-8")
    return list(parse_toml(text)["keys"])


def _admit(key: str, theirs: Any, language: Language) -> None:
    ours = _own_phrases(language).get(key)
    if type(theirs) is not type(ours):
        raise KeelbookError(
            f'"{key}" is not one of the phrases' + hint(key, _own_phrases(language))
        )
    if is_adverse(key, _own_phrases("en")[key]) and reverses(str(theirs), str(ours)):
        raise KeelbookError(f'"{theirs}" cannot stand for "{ours}"; remove the line for {key}')
    if theirs != ours and doubtful_phrases(language, {key: theirs}):
        notice(f'a book whose own wording prints "{theirs}" for "{ours}" will not verify')


def doubtful_phrases(language: Language, theirs: Mapping[str, Any]) -> list[str]:
    """The keys of those of an author's phrases that a verified book may not print."""
    ours, english = _own_phrases(language), _own_phrases("en")
    return [key for key in theirs if not keeps_meaning(key, theirs[key], ours[key], english[key])]
