"""Text in a case that is still a ready-made book's, and so describes that book's ship."""

from __future__ import annotations

import hashlib
import re
from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass, replace
from functools import cache
from typing import Any

from keelbook.base.files import parse_toml
from keelbook.base.resources import REPORTS
from keelbook.cases.ready_made import ready_made_files

_KINDS = {
    "tanker": "tanker|танкер",
    "tug": "tug|буксир(?:а|е|ом|у)?\\b",
    "fishing": "trawler|fishing|траулер|рыболовн|промыслов",
    "passenger": "passenger ship|ferry|пассажирск|паром",
    "cargo": "cargo ship|сухогруз",
}
"""The words for each kind of ship, by a part of the choices that say it."""
_FIGURE = r"(?<![\d.,])\d+(?:[.,]\d+)? (?:[mtмт]|kW|кВт)\b"
_LEAST_WORDS = 6
_SENTENCE = re.compile(r"[^\W\d]\S*(?: \S+){3,}")
"""An input that is text for the reader, and no choice, quantity, file or table."""
_ANSWERS = ("yes", "no", "not_applicable")


@dataclass(frozen=True)
class Prose:
    """One text of a case, in one language."""

    owner: str | int
    """``book``, ``ship``, ``shared`` for the inputs of all sections, or a section's index."""
    key: str
    language: str
    """Empty for a text that serves both."""
    text: str
    kept: tuple[str, ...] = ()
    """If it has been changed in part: the sample's sentences, figures and kind of ship in it."""
    is_input: bool = False


def _sections(content: Mapping[str, Any]) -> list[dict[str, Any]]:
    """A ship file that is being edited may hold anything."""
    found = content.get("section")
    return [each for each in found if isinstance(each, dict)] if isinstance(found, list) else []


def _prose(content: Mapping[str, Any]) -> Iterator[Prose]:
    parts: list[tuple[str | int, Any, str]] = [
        ("book", content.get("book"), "title subject organisation number conclusion"),
        ("ship", content.get("ship"), "name"),
        *((i, each, "title text remarks") for i, each in enumerate(_sections(content))),
    ]
    for owner, part, keys in parts:
        for key in keys.split() if isinstance(part, dict) else ():
            texts = part[key] if isinstance(part.get(key), dict) else {"": part.get(key)}
            for language, text in texts.items():
                if isinstance(text, str) and text.strip():
                    yield Prose(owner, key, language, " ".join(text.split()))
    for owner, name, value in _inputs(content):
        if isinstance(value, str) and _SENTENCE.fullmatch(value.strip()):
            yield Prose(owner, name, "", " ".join(value.split()), is_input=True)


def _inputs(content: Mapping[str, Any]) -> Iterator[tuple[str | int, str, Any]]:
    parts: list[tuple[str | int, Any]] = [("shared", content), *enumerate(_sections(content))]
    for owner, part in parts:
        if isinstance(inputs := part.get("inputs"), dict):
            yield from ((owner, name, value) for name, value in inputs.items())


def answers(*contents: Mapping[str, Any]) -> list[tuple[str | int, str]]:
    """The owner and the name of each input that is answered with yes, no or "not applicable"."""
    given = (each for content in contents for each in _inputs(content))
    return [(o, name) for o, name, value in given if isinstance(value, bool) or value in _ANSWERS]


@cache
def _samples() -> list[tuple[Prose, str]]:
    """Each text, with its folder."""
    paths = sorted([*REPORTS.glob("*/case.toml"), *REPORTS.glob("*/ship.toml")])
    return [
        (each, path.parent.name)
        for path in paths
        for each in _prose(parse_toml(path.read_text(encoding="utf-8")))
    ]


@cache
def _split(sample: str) -> list[str]:
    return re.split(r"(?<=[.!?]) (?=[A-ZА-Я])", sample)


def _sentences(text: str, sample: str) -> list[str]:
    """The beginning of each of the sample's that the text has whole."""
    found = (each.split() for each in _split(sample) if each in text)
    return [" ".join(w[:_LEAST_WORDS]).rstrip(",.") + "…" for w in found if len(w) >= _LEAST_WORDS]


def _marks(text: str, samples: list[str], kinds: Collection[str]) -> list[str]:
    """The figures that both have, and a kind of ship that the case's inputs do not bear out."""
    others = [words for kind, words in _KINDS.items() if not any(kind in each for each in kinds)]
    marks = re.compile("|".join([_FIGURE, *(rf"\b(?:{w})\w*" for w in others)]), re.IGNORECASE)
    own = marks.findall(text.lower())
    found = (each for sample in (samples if own else ()) for each in marks.findall(sample))
    return [each for each in found if each.lower() in own]


def _kinds(contents: tuple[Mapping[str, Any], ...]) -> set[str]:
    inputs = (each for content in contents for each in _inputs(content))
    return {value for _, name, value in inputs if "type" in name and isinstance(value, str)}


def sample_texts(*contents: Mapping[str, Any], files: Collection[str] = ()) -> list[Prose]:
    """Those of a case file and a ship file.

    ``files`` are the SHA-256 digests of the case's files. If they are all those of one ready-made
    book, then the case is that book, and its text is true.
    """
    texts = [each for content in contents for each in _prose(content)]
    alike = {each: [(s.text, f) for s, f in _samples() if s.key == each.key] for each in texts}
    folders = {
        folder
        for each in texts
        for sample, folder in alike[each]
        if sample == each.text or _sentences(each.text, sample)
    }
    found, kinds = [], _kinds(contents)
    for each in texts:
        samples = [sample for sample, folder in alike[each] if folder in folders]
        kept = _marks(each.text, samples, kinds)
        # A title names the job, and is the sample's only where it speaks of the ship.
        if each.key != "title":
            kept += [start for sample in samples for start in _sentences(each.text, sample)]
        if each.key != "title" and each.text in samples:
            found.append(each)
        elif kept:
            found.append(replace(each, kept=tuple(dict.fromkeys(kept))))
    return [] if found and files and any(set(files) <= _digests(f) for f in folders) else found


def _digests(folder: str) -> set[str]:
    if not (case := REPORTS / folder / "case.toml").is_file():
        return set()
    held = [case.read_bytes(), *ready_made_files(folder).values()]
    return {hashlib.sha256(data).hexdigest() for data in held}
