"""The names of a draft's files: which are safe, and where a case mentions them."""

from __future__ import annotations

import posixpath
import re
import unicodedata
from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass
from pathlib import PureWindowsPath
from typing import Any

from keelbook.base.devices import is_device
from keelbook.base.errors import KeelbookError
from keelbook.cases.ship import beside, parse_ship
from keelbook.workbench.limits import NAME_CHARACTERS

_IN_WORKBOOK = re.compile(r"(.*\.(?:xls[xm]?|ods))([#!:].*)", re.IGNORECASE)
_SOLID = re.compile(r"""(?:^|(?<=[,;\t"']))[^,;\t"'\n\0]{1,200}\.(?:stl|obj|gf)\b""", re.I | re.M)
_TEXT_ENDINGS = (".csv", ".tsv", ".txt", ".toml")


def sanitised(name: str) -> str:
    """An uploaded file's name, without its folders, and fit for any system and for a case file."""
    last = unicodedata.normalize("NFC", name).replace("\\", "/").rpartition("/")[2]
    clean = re.sub(r"[^\w .()+-]", "_", last).strip(" .") or "file"
    stem, ending = posixpath.splitext(clean)
    clean = (stem[: NAME_CHARACTERS - 10] + ending[:10]).rstrip(" .")
    return f"_{clean}" if is_device(clean) else clean


def normal(name: str) -> str:
    return posixpath.normpath(name.replace("\\", "/"))


def require_inside(name: str) -> None:
    parts = name.split("/")
    if (
        name != normal(name)
        or PureWindowsPath(name).anchor
        or re.search(r"[\x00-\x1f:]", name)
        or any(not part.strip(". ") or is_device(part) for part in parts)
    ):
        raise KeelbookError(f"{name!r} cannot be the name of a file in the case; rename it")


@dataclass(frozen=True)
class Mention:
    """Text in a case that may name a file. Only a method knows which of its inputs are tables."""

    field: str
    """As the page names it: ``2/members``, ``shared/offsets`` or ``book/logo``."""
    holder: Any
    key: str | int

    def _parts(self) -> tuple[str, str]:
        found = _IN_WORKBOOK.fullmatch(text := self.holder[self.key])
        return (found[1], found[2]) if found else (text, "")

    @property
    def name(self) -> str:
        return self._parts()[0]

    def rename(self, name: str) -> None:
        self.holder[self.key] = name + self._parts()[1]


def mentions(case: dict[str, Any]) -> Iterator[Mention]:
    """The case has passed its schema, or at least has its shape."""
    yield from _within("book/rules", case, "rules")
    yield from _within("book/ship", case, "ship")
    yield from _within("book/logo", case.get("book", {}), "logo")
    for name in case.get("inputs", {}):
        yield from _within(f"shared/{name}", case["inputs"], name)
    for index, section in enumerate(case.get("section", [])):
        yield from _within(f"{index}/@rows", section, "rows")
        yield from _within(f"{index}/@pictures", section, "pictures")
        for name in section.get("inputs", {}):
            yield from _within(f"{index}/{name}", section["inputs"], name)


def ship_mentions(file: str, content: dict[str, Any]) -> list[tuple[str, str]]:
    """Each field of a ship file that may name a file, with that name from the case's folder."""
    found = mentions({"inputs": content.get("inputs", {})})
    return [(mention.field, beside(mention.name, file)) for mention in found]


def of_ship(case: dict[str, Any], files: Mapping[str, bytes]) -> list[str]:
    """The files that the case's ship file names. Its faults wait for the calculation."""
    with suppress(KeyError, KeelbookError):
        ship = normal(str(case["ship"]))
        named = parse_ship(ship, files[ship], ship).files()
        return [normal(Mention("", [name], 0).name) for name in named]
    return []


def of_cells(files: Mapping[str, bytes]) -> list[str]:
    """The solids that cells of these tables, or of the case's own rows, may name."""
    texts = {name: data for name, data in files.items() if name.lower().endswith(_TEXT_ENDINGS)}
    return [
        normal(beside(found.strip(), name))
        for name, data in texts.items()
        for found in _SOLID.findall(data.decode(errors="replace"))
    ]


def _within(field: str, holder: Any, key: str | int) -> Iterator[Mention]:
    value = holder.get(key) if isinstance(holder, dict) else holder[key]
    if isinstance(value, str) and value and "\n" not in value and "\0" not in value:
        yield Mention(field, holder, key)
    elif isinstance(value, dict):
        yield from _within(field, value, "file")
    elif isinstance(value, list):
        for index in range(len(value)):
            yield from _within(field, value, index)
