"""The engine's problems, each taken to the fields that it is about and put in the page's words."""

from __future__ import annotations

import re
from typing import Any

from keelbook.base.errors import KeelbookError, Problem
from keelbook.document.wording import Wording
from keelbook.rules.library import Library
from keelbook.rules.model import Method
from keelbook.workbench.draft import Draft
from keelbook.workbench.filenames import mentions, normal, ship_mentions
from keelbook.workbench.messages import placed, worded

_MISSING = re.compile(r'the input "([^"]+)".* is missing; add ', re.DOTALL)
_SECTION = re.compile(r"section (\d+)(?: \([^)]*\))?(?:[,.] ?|$)")
_IN_SECTION = re.compile(r"input ([^,]+)(?:, |$)|(rows|pictures|title|text|remarks)(?:, |$)")
_IN_CASE = re.compile(r"(inputs|book)\.([^,. ]+)(?:[,. ] ?|$)")
_STEP = re.compile(r"(?:^|, )step (\w+)$")
_MOST = 100


def wanted_input(problem: Problem, method: Method | None) -> str | None:
    """The input that would mend it: one that is missing, or whose default cannot be computed."""
    if found := _MISSING.match(problem.message):
        return found[1]
    found = _STEP.search(problem.place)
    return found[1] if found and method and method.is_input(found[1]) else None


def faults(error: KeelbookError, draft: Draft, words: Wording) -> list[dict[str, Any]]:
    return [_fault(problem, draft, words) for problem in error.problems[:_MOST]]


def _built_in(section: dict[str, Any]) -> Method | None:
    try:
        return Library().method(section.get("method", ""))
    except KeelbookError:
        return None


def _fault(problem: Problem, draft: Draft, words: Wording) -> dict[str, Any]:
    section, fields, detail = _located(problem.place, draft)
    missing = None
    if section is not None and not fields:
        # A longer place is inside a method that this one uses, whose names are its own.
        own = None if "," in detail else _built_in(draft.case["section"][section])
        if missing := wanted_input(problem, own):
            fields, detail = [f"{section}/{missing}"], ""
    cell = re.search(r"\brow (\d+)", detail)
    return {
        "section": section,
        "fields": fields,
        "missing": bool(missing),
        "explained": not _MISSING.match(problem.message),
        "row": cell and int(cell[1]),
        "place": placed(detail, words.language),
        **worded(problem.message, words.language),
    }


def _in_file(place: str, draft: Draft) -> tuple[list[str], str]:
    """The fields that name the file, and what is left to say of the place."""
    spelt, named = (
        place.replace("\\", "/") + ", ",
        [(m.field, m.name) for m in mentions(draft.case)],
    )
    if ship := draft.ship():
        if found := re.match(rf"{re.escape(ship['file'])}, inputs\.([^,]+), ", spelt):
            return [f"shared/{found[1]}"], place[found.end() :]
        named += ship_mentions(ship["file"], ship["content"])
    users = [
        f"file/{normal(name)}" if field in ("book/rules", "book/ship") else field
        for field, name in named
        if spelt.startswith(f"{normal(name)}, ")
    ]
    return users, place


def _located(place: str, draft: Draft) -> tuple[int | None, list[str], str]:
    """The section, the fields, and what the place says beyond them."""
    if place != draft.name and not place.startswith(f"{draft.name}, "):
        return None, *_in_file(place, draft)
    rest = place[len(draft.name) + 2 :]
    if rest in ("rules", "ship"):
        return None, [f"file/@{rest}"], ""
    if found := _IN_CASE.match(rest):
        owner = "shared" if found[1] == "inputs" else "book"
        return None, [f"{owner}/{found[2]}"], rest[found.end() :]
    if not (found := _SECTION.match(rest)):
        return None, [], rest
    section, rest = int(found[1]) - 1, rest[found.end() :]
    if found := _IN_SECTION.match(rest):
        return section, [f"{section}/{found[1] or '@' + found[2]}"], rest[found.end() :]
    return section, [], rest
