"""The library, and new cases made from it."""

from __future__ import annotations

from collections.abc import Iterable
from pathlib import Path

from keelbook.api.arguments import open_library
from keelbook.base.errors import KeelbookError, hint
from keelbook.base.files import AnyPath, write_atomically
from keelbook.base.language import Language
from keelbook.cases.blank import blank_case
from keelbook.cases.ready_made import ready_made_files
from keelbook.rules.index import ready_made
from keelbook.rules.library import Library
from keelbook.rules.model import Method


def methods(rules: Iterable[AnyPath] = ()) -> list[Method]:
    """The library's methods, and those of the given rule files."""
    library = Library(map(Path, rules))
    return [library.method(id) for id in library.ids()]


def show(method: AnyPath, *, rules: Iterable[AnyPath] = (), lang: Language = "en") -> str:
    """A method's inputs, formulas and checks, as text."""
    from keelbook.review.catalogue.synopsis import synopsis

    id, _, library = open_library(method, rules)
    return synopsis(library.method(id), lang)


def new(name: AnyPath, directory: AnyPath) -> Path:
    """Start a case in ``directory``: a ready-made book, or a blank for a method.

    Returns the case file. No file that is there already is replaced.
    """
    if str(name) in ready_made():
        files = ready_made_files(str(name))
    else:
        id, folder, library = open_library(name, ())
        if id not in library.ids():
            known = [*ready_made(), *library.ids()]
            raise KeelbookError(
                f'there is no book or method "{name}"' + (hint(id, known) or "; see keelbook list")
            )
        files = {Path(file).name: data for file, data in folder.contents.items()}
        blank = blank_case(library.method(id), list(files))
        files |= {file: text.encode() for file, text in blank.items()}
    if taken := [file for file in files if (Path(directory) / file).exists()]:
        raise KeelbookError(
            f"it already holds {', '.join(taken)}; choose another folder", str(directory)
        )
    for file, data in files.items():
        write_atomically(Path(directory) / file, data)
    return Path(directory) / "case.toml"
