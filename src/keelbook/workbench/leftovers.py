"""A ready-made book's own words, in a draft that is no longer that book."""

from __future__ import annotations

import hashlib
from typing import Any

from keelbook.cases.samples import sample_texts
from keelbook.workbench.draft import Draft


def leftovers(draft: Draft) -> list[dict[str, Any]]:
    ship = draft.ship()
    files = [hashlib.sha256(data).hexdigest() for data in draft.folder().values()]
    return [
        {
            "field": f"{each.owner}/{'@' * isinstance(each.owner, int)}{each.key}",
            "language": each.language,
            "text": each.text,
            "kept": each.kept,
        }
        for each in sample_texts(draft.case, ship["content"] if ship else {}, files=files)
    ]
