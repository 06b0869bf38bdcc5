"""The files of a ready-made book, as a folder that stands alone."""

from __future__ import annotations

import re
from pathlib import Path

from keelbook.base.errors import KeelbookError
from keelbook.base.resources import REPORTS

_SHARED_SHIP = re.compile(rb'^ship = "\.\./([^/"]+)/', re.MULTILINE)


def ready_made_files(name: str) -> dict[str, bytes]:
    """The files of a ship that it shares with other books come along, beside the case."""
    files = _within(REPORTS / name)
    if found := _SHARED_SHIP.search(files["case.toml"]):
        files["case.toml"] = files["case.toml"].replace(found[0], b'ship = "')
        shared = _within(REPORTS / found[1].decode())
        if both := sorted(files.keys() & shared.keys()):
            raise KeelbookError(f"the book and its ship both have {', '.join(both)}", name)
        files |= shared
    return files


def _within(folder: Path) -> dict[str, bytes]:
    return {
        path.relative_to(folder).as_posix(): path.read_bytes()
        for path in sorted(folder.rglob("*"))
        if path.is_file() and path.suffix not in (".pdf", ".html")
    }
