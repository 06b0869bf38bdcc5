"""A ready-made book's own words, in a draft that is no longer that book."""

from __future__ import annotations

import hashlib
from typing import Any

from keelbook.cases.samples import Prose, sample_texts
from keelbook.workbench.draft import Draft


def leftovers(draft: Draft) -> list[dict[str, Any]]:
    ship = draft.ship()
    files = [hashlib.sha256(data).hexdigest() for data in draft.folder().values()]
    return [
        {
            "field": _field(each),
            "language": each.language,
            "text": each.text,
            "kept": each.kept,
        }
        for each in sample_texts(draft.case, ship["content"] if ship else {}, files=files)
    ]


def _field(text: Prose) -> str:
    """The page tells a section's own keys from its inputs by an @."""
    own = isinstance(text.owner, int) and not text.is_input
    return f"{text.owner}/{'@' * own}{text.key}"
