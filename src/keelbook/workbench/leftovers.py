"""A ready-made book's own words, in a draft that is no longer that book."""

from __future__ import annotations

from keelbook.base.resources import REPORTS
from keelbook.cases.ready_made import ready_made_files
from keelbook.cases.samples import sample_texts
from keelbook.workbench.draft import Draft


def leftovers(draft: Draft) -> list[dict[str, str]]:
    ship = draft.ship()
    found = sample_texts(draft.case, {"ship": ship["content"].get("ship")} if ship else {})
    books = {name for names in found.values() for name in names}
    held = set(draft.folder().values())
    for name in (name for name in books if (REPORTS / name / "case.toml").is_file()):
        if held <= set(ready_made_files(name).values()):
            return []
    return [
        {
            "field": f"{each.owner}/{'@' * isinstance(each.owner, int)}{each.key}",
            "language": each.language,
            "text": each.text,
        }
        for each in found
    ]
