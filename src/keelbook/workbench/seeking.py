"""The limit of one of a draft's inputs, with the verdict of the whole case at that limit."""

from __future__ import annotations

import os
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from keelbook.base.language import Language
from keelbook.cases.variant import read_variant
from keelbook.document.typeset import atoms
from keelbook.document.typeset.inline import to_plain
from keelbook.document.wording import read_wording
from keelbook.engine.evaluate import evaluate
from keelbook.expressions import digits
from keelbook.studies.seek import WARNING, seek
from keelbook.studies.verdicts import warnings_of
from keelbook.workbench.draft import Draft, content_of, written
from keelbook.workbench.messages import worded
from keelbook.workbench.verdicts import banner, check_labels


@dataclass(frozen=True)
class Question:
    name: str
    low: str
    high: str
    step: str = ""
    check: str = ""


def limits_of(
    draft: Draft, asked: Question, language: Language, stopped: Callable[[], bool]
) -> dict[str, Any]:
    """Each limit comes with the ``case`` that adopts it."""
    words, limits = read_wording(language), []
    with written(draft.folder()) as folder:
        path, checks = folder / draft.name, [asked.check] * bool(asked.check)
        bounds = (asked.low, asked.high)
        found = seek(
            path, asked.name, bounds, checks, asked.step or None, strict=True, stopped=stopped
        )
        for limit in found.limits:
            variant = read_variant(path, {asked.name: found.typed(limit.value)}, strict=True)
            record = evaluate(variant)
            value = atoms.quantity(digits.significant(limit.value, 15), found.unit, language)
            case = content_of(variant.folder.contents[draft.name])
            limits.append(
                {
                    "side": limit.side,
                    "value": to_plain(value),
                    "check": check_labels(record, words).get(limit.check, limit.label),
                    "warnings": [words.text(text) for text in warnings_of(record)],
                    "case": _still_shared(case, draft.case, asked.name),
                    **banner(record, words),
                }
            )
        said = [each.replace(f"{folder}{os.sep}", "") for each in found.remarks]
    remarks = [worded(each, language) for each in said if not each.startswith(WARNING)]
    return {"limits": limits, "remarks": remarks}


def _still_shared(case: dict[str, Any], before: dict[str, Any], name: str) -> dict[str, Any]:
    """A variant copies a shared value into each section, which would part them in the form."""
    for section, earlier in zip(case["section"], before["section"], strict=True):
        if name in case.get("inputs", {}) and name not in earlier.get("inputs", {}):
            section.get("inputs", {}).pop(name, None)
    return case
