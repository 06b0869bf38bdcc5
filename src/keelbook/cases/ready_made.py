"""The files of a ready-made book, as a folder that stands alone."""

from __future__ import annotations

import re
from pathlib import Path

from keelbook.base.resources import REPORTS

_SHARED_SHIP = re.compile(rb'^ship = "\.\./([^/"]+)/', re.MULTILINE)


def ready_made_files(name: str) -> dict[str, bytes]:
    """The folder of a ship that it shares with other books comes along, as ``ship/``."""
    files = _within(REPORTS / name)
    if found := _SHARED_SHIP.search(files["case.toml"]):
        files["case.toml"] = files["case.toml"].replace(found[0], b'ship = "ship/')
        shared = _within(REPORTS / found[1].decode())
        files |= {f"ship/{file}": data for file, data in shared.items()}
    return files


def _within(folder: Path) -> dict[str, bytes]:
    return {
        path.relative_to(folder).as_posix(): path.read_bytes()
        for path in sorted(folder.rglob("*"))
        if path.is_file() and path.suffix not in (".pdf", ".html")
    }
