"""Formulas typed on the spot: worked, and written as a rule file so that a book can keep them."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import tomli_w

from keelbook.base.errors import KeelbookError
from keelbook.base.language import Language
from keelbook.cases.case import case_of_one
from keelbook.cases.folder import Folder
from keelbook.document.wording import Wording, read_wording
from keelbook.engine.evaluate import evaluate
from keelbook.record.model import Section
from keelbook.rules.typed import free_names, spot_method
from keelbook.workbench.messages import worded
from keelbook.workbench.preview import previewed


@dataclass(frozen=True)
class Typed:
    text: str
    """A formula or a check on each line."""
    values: Mapping[str, str]
    unit: str = ""
    empirical: bool = False


def worked(typed: Typed, language: Language) -> dict[str, Any]:
    """``names`` are the values to ask for. Once each is given, there is a working or a fault."""
    words = read_wording(language)
    lines = [line.strip() for line in typed.text.splitlines() if line.strip()]
    names = None
    try:
        names = free_names(lines)
        given = {name: typed.values.get(name, "").strip() for name in names}
        if not lines or not all(given.values()):
            return {"names": names, "faults": []}
        method = spot_method(lines, given, typed.unit.strip() or None, empirical=typed.empirical)
        record = evaluate(case_of_one(method, given, [], Folder(Path(), "strict")))
    except KeelbookError as error:
        faults = [
            {"name": each.place if each.place in (names or ()) else ""}
            | worded(each.message, language)
            for each in error.problems
        ]
        return {"names": names, "faults": faults}
    rule = _rule_file(record.sections[0], names, typed.empirical, words)
    return {"names": names, "faults": [], "rule": rule, "inputs": given} | previewed(
        record, language
    )


def _rule_file(section: Section, names: list[str], empirical: bool, words: Wording) -> str:
    formulas = {
        step.name: {"unit": section.values[step.name].unit, "expr": step.cases[0].expr}
        | ({"empirical": True} if empirical else {})
        for step in section.steps
    }
    content = {
        "format": 1,
        "method": {"title": words.phrases["workbench"]["own_method"], "results": list(formulas)},
        "input": {name: {"unit": section.values[name].unit} for name in names},
        "formula": formulas,
        "check": {check.name: {"require": check.require} for check in section.checks},
    }
    return tomli_w.dumps({key: part for key, part in content.items() if part})
