"""The files of one case. Each is read once, here, so that the book can name and carry it.

A case may come from another person, and the book carries what the case reads. So a file outside
the case's folder, and outside the folders of ``KEELBOOK_ALLOW``, is *foreign*: it is taken only
as what it was asked for, no message quotes it, and of a table the book carries only the cells read.
"""

from __future__ import annotations

import hashlib
import os
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path, PurePosixPath, PureWindowsPath
from typing import Literal

from keelbook.base import limits
from keelbook.base.errors import KeelbookError
from keelbook.base.files import as_stored, read_bytes
from keelbook.base.language import LANGUAGES, Text
from keelbook.base.progress import notice
from keelbook.record.provenance import File, Role

ALLOW = "KEELBOOK_ALLOW"
_FOREIGN_ENDINGS = {
    "table": (".csv", ".tsv", ".txt", ".xlsx", ".xlsm", ".xls", ".ods"),
    "ship": (".toml",),
    "rules": (".toml",),
    "solid": (".stl", ".obj", ".gf", ".gf1", ".gft"),
    "picture": (".png", ".jpg", ".jpeg", ".svg"),
}
_MOST_BYTES = {
    "table": limits.FILE_BYTES,
    "picture": limits.FILE_BYTES,
    "solid": limits.SOLID_BYTES,
}
_OUTSIDE = Text("outside the case's folder", "вне папки расчёта")


@dataclass
class Folder:
    path: Path
    access: Literal["own", "guarded", "strict"] = "own"
    """Who chose the names. ``own``: the user, who may read anything. ``guarded``: a case file.
    ``strict``: a stranger, who gets nothing outside the folder."""
    files: dict[str, File] = field(default_factory=dict)
    contents: dict[str, bytes] = field(default_factory=dict)
    """What the book carries. Written out under these names, it makes the same book again."""
    _data: dict[str, bytes] = field(default_factory=dict)
    _readings: dict[str, list[Text]] = field(default_factory=dict)

    def locate(self, name: str) -> Path:
        path = self.path / os.path.expanduser(name.replace("\\", "/"))  # noqa: PTH111 (never raises)
        return path if _is_on_network(name) else as_stored(path)

    def is_foreign(self, name: str) -> bool:
        if self.access == "own":
            return False
        allowed = os.environ.get(ALLOW, "").split(os.pathsep) if self.access == "guarded" else []
        roots = [self.path, *(Path(os.path.expanduser(root)) for root in allowed if root)]  # noqa: PTH111
        if _is_on_network(name):
            # Even resolving such a name would call the server.
            path = PureWindowsPath(name)
            return ".." in path.parts or not any(map(path.is_relative_to, roots))
        return not any(_real(self.locate(name)).is_relative_to(_real(root)) for root in roots)

    def stand_in(self, name: str, copy: str) -> str:
        """The name to read: that of the copy that a book carried, where the file is not to hand."""
        if self.access == "own" or not os.path.isfile(self.locate(copy)):  # noqa: PTH113
            return name
        barred = self.is_foreign(name) and (self.access == "strict" or _is_on_network(name))
        return copy if barred or not os.path.isfile(self.locate(name)) else name  # noqa: PTH113

    def read(self, name: str, role: Role) -> bytes:
        copy = copy_name(name)
        if (chosen := self.stand_in(name, copy)) != name:
            return self.read(chosen, role)
        if name not in self._data:
            foreign = role != "case" and self.is_foreign(name)
            if foreign:
                self._admit(name, role)
            limit = _MOST_BYTES.get(role, limits.TOML_BYTES)
            data = self._data[name] = read_bytes(self.locate(name), limit, suggest=not foreign)
            self.files[name] = _file(name, role, data)
            if role != "case":
                part = "the cells that are read" if foreign and role == "table" else "a copy"
                self.tell_if_outside(name, part)
            if self.access == "own" or not (foreign or _leaves_folder(name)):
                self.contents[name] = data
            else:
                outside = not _real(self.locate(name)).is_relative_to(_real(self.path))
                if outside and not name.startswith("../"):
                    self.understood(name, _OUTSIDE)
                if not (foreign and role == "table"):
                    self.carry(copy, data, name, Text("a copy of", "копия файла"))
        return self._data[name]

    def tell_if_outside(self, name: str, carried: str) -> None:
        """The user may not know what a case from another person names."""
        if self.access != "own" and not _real(self.locate(name)).is_relative_to(_real(self.path)):
            notice(f'"{name}" lies outside the case\'s folder; a PDF book carries {carried}')

    def rewrite(self, name: str, data: bytes) -> None:
        """Let the book carry this in place of what the file holds."""
        self.contents[name] = self._data[name] = data
        self.files[name] = _file(name, self.files[name].role, data)

    def carry(self, copy: str, data: bytes, original: str, relation: Text) -> None:
        """Put into the book what stands for a file that does not lie in the folder."""
        self.contents[copy] = data
        self.files[copy] = _file(copy, self.files[original].role, data)
        self.understood(copy, Text(f"{relation.en} {original}", f"{relation.ru} {original}"))

    def understood(self, name: str, reading: Text | str) -> None:
        """Note how a file was understood: its encoding, its sheet, a row that was left out."""
        name = name if name in self.files else copy_name(name)
        if name not in self.files:
            # Only the cells that a book carried were read in its place.
            return
        readings = self._readings.setdefault(name, [])
        if (text := Text(reading) if isinstance(reading, str) else reading) not in readings:
            readings.append(text)
        self.files[name] = replace(self.files[name], reading=joined_texts(readings))

    def _admit(self, name: str, role: Role) -> None:
        outside = f'"{name}" lies outside the case\'s folder'
        mend = f"copy it beside the case, or name its folder in the variable {ALLOW}"
        if self.access == "strict":
            raise KeelbookError(f"{outside}; copy it beside the case")
        if _is_on_network(name):
            raise KeelbookError(f"{outside}, on a network; {mend}")
        real, endings = _real(self.locate(name)), _FOREIGN_ENDINGS[role]
        if real.suffix.lower() not in endings or real.name.startswith("."):
            raise KeelbookError(f"{outside} and is not a {', '.join(endings)} file; {mend}")


def copy_name(name: str, purpose: str = "") -> str:
    """The name under which a book carries a file from elsewhere, or the CSV made for a purpose."""
    key = hashlib.sha256(f"{name}\n{purpose}".encode(errors="replace")).hexdigest()[:8]
    path = PurePosixPath(name.replace("\\", "/"))
    return f"outside/{key}/{f'{path.stem}.csv' if purpose else path.name}"


def joined_texts(texts: Sequence[Text]) -> Text:
    return Text(*("; ".join(text(language) for text in texts) for language in LANGUAGES))


def _file(name: str, role: Role, data: bytes) -> File:
    return File(name=name, role=role, sha256=hashlib.sha256(data).hexdigest())


def _real(path: Path | str) -> Path:
    try:
        return Path(os.path.realpath(path))
    except (OSError, ValueError):
        raise KeelbookError(f"{str(path)!r} cannot be the name of a file") from None


def _leaves_folder(name: str) -> bool:
    path = PureWindowsPath(name)
    return bool(path.anchor) or ".." in path.parts or name.startswith("~")


def _is_on_network(name: str) -> bool:
    return os.name == "nt" and name.replace("\\", "/").startswith("//")


def case_file(path: Path) -> Path:
    """A case may be named by its folder."""
    return path / "case.toml" if path.is_dir() else path
