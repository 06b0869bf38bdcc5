"""Requirements that the designer declares to be met, since they cannot be computed."""

from __future__ import annotations

from typing import Any

from keelbook.engine.entries import applicable, item_fields
from keelbook.engine.run import Run
from keelbook.record.model import Declaration
from keelbook.rules.model import DeclaredRule


def perform(run: Run, rule: DeclaredRule) -> dict[str, Any]:
    view = applicable(run, rule)
    answer: Any = run.get(rule.name) or ""
    run.items[id(rule)] = Declaration(**item_fields(run, rule), answer=answer)
    always = rule.always
    return {"always": always if isinstance(always, bool) else len(view.where(always)) > 0}
