"""Books that were made earlier: verified, or compared with the draft."""

from __future__ import annotations

import json
from dataclasses import replace
from typing import Any

from keelbook.base.language import Language
from keelbook.document.wording import Wording, read_wording
from keelbook.record.account import Departure, Unchecked
from keelbook.record.model import Record
from keelbook.record.storage import short
from keelbook.review.verify.opening import open_book
from keelbook.review.verify.verification import examine
from keelbook.workbench import jobs, opening
from keelbook.workbench.draft import written
from keelbook.workbench.messages import placed, worded
from keelbook.workbench.verdicts import banner


def verified(name: str, data: bytes, language: Language) -> dict[str, Any]:
    """``said`` holds the lists in the page's language."""
    words = read_wording(language)
    with written({name: data}) as folder:
        book = open_book(folder / name)
        found = examine(book)
    # A book of the first release has no list of what is not checked; verification supplies it.
    record = replace(book.record, unchecked=found.unchecked, departures=found.departures)
    said = {
        "mismatches": [
            {"place": placed(each.place, language), **worded(each.message, language)}
            for each in found.mismatches
        ],
        "unchecked": [
            {"place": _title(each, words), "message": words.text(each.reason)}
            for each in found.unchecked
        ],
        "departures": [
            {"place": _title(each, words), "message": f"{each.printed} {each.unit}".strip() or "–"}
            for each in found.departures
        ],
        "own_formulas": [_formula(each, language) for each in found.own_formulas],
        "given_values": [_formula(each, language) for each in found.given_values],
        "remarks": [worded(each, language) for each in (*found.remarks, *found.corrections)],
    }
    return {
        **json.loads(found.to_json()),
        **banner(record, words),
        "fingerprint": short(found.fingerprint),
        "said": said,
    }


def _formula(text: str, language: Language) -> dict[str, str]:
    return {"message": worded(text, language)["message"]}


def _title(each: Unchecked | Departure, words: Wording) -> str:
    clause = each.clause and f" ({words.clause(each.clause)})"
    return (words.text(each.label) or each.name) + clause


def earlier_record(name: str, data: bytes) -> Record:
    """A book is taken as it was printed; a saved case is calculated."""
    if not opening.is_book(data):
        return jobs.record_of(opening.from_upload(name, data))
    with written({name: data}) as folder:
        return open_book(folder / name).record
