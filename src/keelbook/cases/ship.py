"""A ship file: the particulars and tables of one ship, which several cases share."""

from __future__ import annotations

import posixpath
import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from pathlib import PureWindowsPath
from typing import Any

from keelbook.base.errors import KeelbookError, located
from keelbook.base.files import decode, parse_toml
from keelbook.base.language import NO_TEXT, Text
from keelbook.base.validation import validate
from keelbook.cases.folder import ALLOW, Folder
from keelbook.cases.schema import ShipSchema

LINK = "ship."
"""How ``{ from = "…" }`` starts when it names an entry of the ship file."""
_FILE = re.compile(
    r"[^\n{]*\.(csv|tsv|txt|ods|(stl|obj|gf)(\s*\[\w+\])?|xls[xm]?([#!:].*)?)", re.IGNORECASE
)


@dataclass(frozen=True)
class ShipFile:
    file: str = ""
    """As the case names it."""
    name: Text = NO_TEXT
    inputs: Mapping[str, Any] = field(default_factory=dict)
    """The files among them are named from the case's folder."""
    translations: Mapping[str, Text] = field(default_factory=dict)

    def files(self) -> Iterator[str]:
        return _files(list(self.inputs.values()))


def read_ship(file: str, folder: Folder) -> ShipFile:
    data, place = folder.read(file, "ship"), str(folder.locate(file))
    if file in folder.files and folder.is_foreign(file) and not _is_ship_file(data):
        raise KeelbookError(
            f'"{file}" does not read as a ship file. It lies outside the case\'s folder, so it is '
            f"not quoted; for the cause, name its folder in the variable {ALLOW}"
        )
    return parse_ship(file, data, place)


def parse_ship(file: str, data: bytes, place: str) -> ShipFile:
    with located(place):
        content = validate(ShipSchema, parse_toml(decode(data, file=place)[0]), place)
    inputs = {name: _moved(raw, file) for name, raw in content.inputs.items()}
    return ShipFile(file, content.ship.name, inputs, content.translations)


def beside(name: str, other: str) -> str:
    """A path that is relative to another file's folder, as the case would write it."""
    if PureWindowsPath(name).anchor or name.startswith("~"):
        return name
    folder = posixpath.dirname(other.replace("\\", "/"))
    return posixpath.join(folder, name.replace("\\", "/")) if folder else name


def _is_ship_file(data: bytes) -> bool:
    try:
        content = parse_toml(decode(data)[0])
    except KeelbookError:
        return False
    return "ship" in content and content.keys() <= ShipSchema.model_fields.keys()


def _moved(raw: Any, ship: str, key: str = "") -> Any:
    if isinstance(raw, dict):
        return {name: _moved(each, ship, name) for name, each in raw.items()}
    if isinstance(raw, list):
        return [_moved(each, ship) for each in raw]
    return beside(raw, ship) if _is_file(raw, key) else raw


def _files(raw: Any, key: str = "") -> Iterator[str]:
    if _is_file(raw, key):
        yield raw
    elif isinstance(raw, dict | list):
        for name, each in raw.items() if isinstance(raw, dict) else enumerate(raw):
            yield from _files(each, str(name))


def _is_file(raw: object, key: str) -> bool:
    return isinstance(raw, str) and "\n" not in raw and bool(key == "file" or _FILE.fullmatch(raw))
