"""What the functions of the API make of their arguments."""

from __future__ import annotations

from collections.abc import Iterable
from pathlib import Path

from keelbook.base.files import AnyPath
from keelbook.cases.case import read_case
from keelbook.cases.folder import Folder
from keelbook.engine.evaluate import evaluate
from keelbook.record.model import Record
from keelbook.rules.library import Library


def several(names: str | Iterable[str]) -> list[str]:
    return [names] if isinstance(names, str) else list(names)


def open_library(method: AnyPath, rules: Iterable[AnyPath]) -> tuple[str, Folder, Library]:
    folder, library, id = Folder(Path()), Library(), str(method)
    for name in map(str, rules):
        library.add(folder.read(name, "rules"), Path(name))
    if id.lower().endswith(".toml"):
        id = library.add(folder.read(id, "rules"), Path(id))
    return id, folder, library


def record_of(path: AnyPath) -> Record:
    from keelbook.review.verify.opening import open_book

    is_case = Path(path).is_dir() or Path(path).suffix.lower() == ".toml"
    return evaluate(read_case(Path(path))) if is_case else open_book(path).record
