"""What the page asks of the engine. Each job has the draft in a folder of its own."""

from __future__ import annotations

import io
import json
import zipfile
from typing import Any

from keelbook.api import verify
from keelbook.base.errors import KeelbookError
from keelbook.base.language import Language
from keelbook.base.validation import validate
from keelbook.cases.case import own_rules, read_case
from keelbook.cases.folder import Folder
from keelbook.cases.schema import CaseSchema
from keelbook.document.wording import read_wording
from keelbook.engine.memory import Memory
from keelbook.record.storage import short
from keelbook.rules.library import Library
from keelbook.studies.calculation import result_of
from keelbook.workbench.draft import Draft, written
from keelbook.workbench.faults import faults
from keelbook.workbench.forms import form
from keelbook.workbench.preview import working
from keelbook.workbench.shelf import method_entry

_MEMORY = Memory()
"""Jobs run one at a time."""


def calculated(draft: Draft, language: Language) -> dict[str, Any]:
    """The working or, for a case that is not yet right, its faults."""
    try:
        with written(draft.folder()) as folder:
            record = result_of(read_case(folder / draft.name, strict=True), _MEMORY).record
    except KeelbookError as error:
        return {"faults": faults(error, draft, read_wording(language))}
    return {"faults": [], **working(record, language)}


def forms(draft: Draft, language: Language) -> dict[str, Any]:
    """The form of each section's method, and the case's own methods.

    A method that does not load has no form; the calculation says why.
    """
    words, found = read_wording(language), dict[str, Any]()
    in_source_units = draft.case.get("book", {}).get("units") == "source"
    with written(draft.folder()) as folder:
        try:
            rules = {"rules": draft.case.get("rules", []), "section": [{}]}
            library = own_rules(validate(CaseSchema, rules, ""), Folder(folder, "strict"))
        except KeelbookError:
            library = Library()
        for id in {section.get("method", "") for section in draft.case.get("section", [])} - {""}:
            try:
                found[id] = form(library.method(id, source_units=in_source_units), words)
            except KeelbookError:
                found[id] = None
    return {"forms": found, "own": [method_entry(library, id, words) for id in library.own]}


def book(draft: Draft, ending: str, language: Language, style: str) -> bytes:
    with written(draft.folder()) as folder, written({}) as out:
        result = result_of(read_case(folder / draft.name, strict=True), _MEMORY)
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


def verified(name: str, data: bytes) -> dict[str, Any]:
    with written({name: data}) as folder:
        outcome = verify(folder / name)
    return {**json.loads(outcome.to_json()), "fingerprint": short(outcome.fingerprint)}
