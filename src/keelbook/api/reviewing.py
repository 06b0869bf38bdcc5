"""The reviewer's tools."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING

from keelbook.api.arguments import open_library, record_of
from keelbook.base.errors import KeelbookError
from keelbook.base.files import AnyPath, write_atomically
from keelbook.base.language import Language
from keelbook.record.changes import Changes
from keelbook.record.derivation import Derivation
from keelbook.review.compare.changes import changes_between
from keelbook.rules.library import Library
from keelbook.writers.result import Result

if TYPE_CHECKING:
    from keelbook.review.catalogue.handbook import Catalogue
    from keelbook.review.verify.verification import Verification


def verify(book: AnyPath) -> Verification:
    """Recompute a PDF book or a JSON record. The outcome is true if nothing disagrees."""
    from keelbook.review.verify.opening import open_book
    from keelbook.review.verify.verification import examine

    return examine(open_book(book))


def diff(old: AnyPath, new: AnyPath) -> Changes:
    """What changed between two PDF books, JSON records or cases."""
    return changes_between(record_of(old), record_of(new))


def explain(result: Result, name: str, lang: Language | None = None) -> str:
    """The steps from the inputs to one value, column or check, as text."""
    from keelbook.review.compare.explain import chain
    from keelbook.writers.text.terminal import to_terminal

    document = replace(result, record=chain(result.record, name)).document(
        lang, working=True, full=True
    )
    return to_terminal([*document.parts["inputs"], *document.parts["sections"]], document)


def derive(
    method: AnyPath | None = None, *, rules: Iterable[AnyPath] = ()
) -> tuple[Derivation, ...]:
    """Prove the derivations of a method and of those it builds on; by default, all."""
    from keelbook.rules.derivations.finding import prove, stated

    id, _, library = open_library(method or "", rules)
    ids = [file.method for file in library.method(id).files] if id else library.ids()
    return prove(stated(library, ids))


def write_catalogue(
    out: AnyPath,
    methods: Iterable[AnyPath] = (),
    *,
    rules: Iterable[AnyPath] = (),
    examples: bool = False,
    lang: Language = "en",
) -> Catalogue:
    """Write a PDF or HTML handbook of methods, fields or rule files; by default, of the library.

    With ``rules`` alone, it is of those files. With ``examples``, the worked examples are run.
    """
    from keelbook.review.catalogue.handbook import compose_catalogue
    from keelbook.writers.standalone import document_bytes

    path, names = Path(out), [str(name) for name in methods]
    if path.suffix.lower() not in (".pdf", ".html"):
        raise KeelbookError("the name of a catalogue ends in .pdf or .html", str(path))
    files = [name for name in names if name.lower().endswith(".toml")]
    library, ids = Library(map(Path, (*rules, *files))), list[str]()
    for name in names:
        if name in files:
            ids += [id for id, own in library.own.items() if Path(own.file) == Path(name)]
        else:
            ids += [id for id in library.ids() if id.startswith(f"{name}.")] or [name]
    # A method is printed with the files that it takes in.
    ids = [file.method for id in ids for file in library.method(id).files]
    ids = list(dict.fromkeys(ids or library.own or library.ids()))
    made = compose_catalogue(library, ids, lang, examples=examples)
    write_atomically(path, document_bytes(made.document, path.suffix.lower()))
    return made
