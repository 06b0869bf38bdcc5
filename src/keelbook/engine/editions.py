"""One method for several editions of a rule: the book cites the edition that the case chose."""

from __future__ import annotations

from dataclasses import fields, is_dataclass, replace
from typing import Any

from keelbook.engine.run import Run
from keelbook.record.citation import Citation
from keelbook.record.model import Section
from keelbook.rules.schema import Cites


def chosen_editions(run: Run) -> list[Cites]:
    return [
        quantity.cites[choice]
        for name, quantity in run.method.quantities.items()
        if quantity.cites and run.is_supplied(name) and (choice := run.get(name)) in quantity.cites
    ]


def recited(section: Section, editions: list[Cites]) -> Section:
    """The sections within it are changed too."""
    for edition in editions:
        section = _changed(section, edition)
    return section


def _changed(part: Any, edition: Cites) -> Any:
    """The same object, if nothing in it cites the earlier edition."""
    if isinstance(part, tuple) and part and is_dataclass(part[0]):
        made = tuple(_changed(each, edition) for each in part)
        return part if all(a is b for a, b in zip(made, part, strict=True)) else made
    if type(part) is dict and is_dataclass(next(iter(part.values()), None)):
        named = {key: _changed(each, edition) for key, each in part.items()}
        return part if all(named[key] is each for key, each in part.items()) else named
    if not is_dataclass(part) or isinstance(part, type):
        return part
    held = {field.name: getattr(part, field.name) for field in fields(part)}
    if held.get("source") == edition.instead_of and "clause" in held:
        cited = {"source": edition.source}
        cited["clause"] = edition.clauses.get(held["clause"], held["clause"])
        if isinstance(part, Citation) and part.status == "restored":
            return Citation(source=cited["source"], clause=cited["clause"])
        return replace(part, **cited)
    changes = {n: new for n, old in held.items() if (new := _changed(old, edition)) is not old}
    return replace(part, **changes) if changes else part
