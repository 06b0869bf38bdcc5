"""What the page asks of the engine. Each job has the draft in a folder of its own."""

from __future__ import annotations

import io
import os
import zipfile
from dataclasses import replace
from functools import lru_cache
from pathlib import Path
from typing import Any

from keelbook.base.errors import KeelbookError
from keelbook.base.language import Language
from keelbook.base.progress import noticing
from keelbook.base.validation import validate
from keelbook.cases.case import own_rules, read_case
from keelbook.cases.folder import Folder
from keelbook.cases.schema import CaseSchema
from keelbook.document.wording import Wording, read_wording
from keelbook.engine.memory import Memory
from keelbook.record.model import Record
from keelbook.review.compare.changes import changes_between
from keelbook.rules.library import Library
from keelbook.studies.calculation import result_of
from keelbook.workbench.draft import Draft, written
from keelbook.workbench.faults import faults
from keelbook.workbench.forms import form
from keelbook.workbench.leftovers import leftovers
from keelbook.workbench.messages import worded
from keelbook.workbench.shelf import method_entry
from keelbook.workbench.verdicts import summary

_MEMORY = Memory()
"""Jobs run one at a time."""


def record_of(draft: Draft) -> Record:
    return _record(draft.name, tuple(draft.folder().items()))[0]


@lru_cache(maxsize=2)
def _record(name: str, files: tuple[tuple[str, bytes], ...]) -> tuple[Record, list[str]]:
    """With the notices on its files. The page asks for a verdict, and then for its book."""
    with written(dict(files)) as folder, noticing() as notices:
        record = result_of(read_case(folder / name, strict=True), _MEMORY).record
    return record, [each.replace(f"{folder}{os.sep}", "") for each in notices]


def judged(draft: Draft, language: Language) -> tuple[dict[str, Any], Record | None]:
    """The verdict or, for a case that is not yet right, its faults."""
    words, samples = read_wording(language), {"samples": leftovers(draft)}
    try:
        record, notices = _record(draft.name, tuple(draft.folder().items()))
    except KeelbookError as error:
        return {"faults": faults(error, draft, words), **samples}, None
    aside = {
        "unused_faults": _unused_faults(draft, record, words),
        "notices": [worded(each, language) for each in notices],
    }
    return {"faults": [], **samples, **aside, **summary(record, words)}, record


def _unused_faults(draft: Draft, record: Record, words: Wording) -> list[dict[str, Any]]:
    """Those of rule files that no section uses yet. They do not stop the calculation."""
    if not draft.case.get("rules"):
        return []
    try:
        with written(draft.folder()) as folder:
            library = _own_library(draft, folder)
            for id in sorted(library.own.keys() - {file.method for file in record.rules}):
                library.method(id)
    except KeelbookError as error:
        return faults(error, draft, words)
    return []


def _own_library(draft: Draft, folder: Path) -> Library:
    rules = {"rules": draft.case.get("rules", []), "section": [{}]}
    return own_rules(validate(CaseSchema, rules, ""), Folder(folder, "strict"))


def forms(draft: Draft, language: Language) -> dict[str, Any]:
    """The form of each section's method, and the case's own methods.

    A method that does not load has no form; the calculation says why.
    """
    words, found = read_wording(language), dict[str, Any]()
    in_source_units = draft.case.get("book", {}).get("units") == "source"
    with written(draft.folder()) as folder:
        try:
            library = _own_library(draft, folder)
        except KeelbookError:
            library = Library()
        for id in {section.get("method", "") for section in draft.case.get("section", [])} - {""}:
            try:
                found[id] = form(library.method(id, source_units=in_source_units), words)
            except KeelbookError:
                found[id] = None
    own = [
        method_entry(library, id, words)
        | {"job": True, "field": words.phrases["workbench"]["own_methods"]}
        | {"file": Path(document.file).relative_to(folder).as_posix()}
        for id, document in library.own.items()
    ]
    return {"forms": found, "own": own, "ship": draft.ship()}


def book(draft: Draft, ending: str, language: Language, style: str, since: Record | None) -> bytes:
    with written(draft.folder()) as folder, written({}) as out:
        result = result_of(read_case(folder / draft.name, strict=True), _MEMORY)
        if since:
            changes = changes_between(since, result.record)
            result = replace(result, record=replace(result.record, changes=changes))
        return result.save(out / f"book.{ending}", language, style).read_bytes()


def archive(draft: Draft) -> bytes:
    """The case with its files, finished or not."""
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as packed:
        for name, data in sorted(draft.folder().items()):
            entry = zipfile.ZipInfo(name)
            entry.external_attr = 0o644 << 16
            packed.writestr(entry, data, zipfile.ZIP_DEFLATED)
    return buffer.getvalue()
