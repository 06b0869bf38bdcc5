"""The book as the page shows it: its own blocks, with links that lead to the form's fields."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from keelbook.base.language import Language
from keelbook.document.blocks import Document, Ref, StepBlock, Target, Where
from keelbook.document.compose import compose, compose_changes
from keelbook.document.typeset import tree
from keelbook.document.typeset.inline import to_plain
from keelbook.record.model import Record, Section
from keelbook.review.compare.changes import changes_between
from keelbook.rules.each_row import TABLE as EACH_ROW
from keelbook.writers.html.markup import render

_TYPED = ("input", "default", "given")


def previewed(record: Record, language: Language) -> dict[str, Any]:
    document = compose(record, language, on_screen=True)
    targets = {**document.targets, **dict(_fields(document))}
    for index, section in enumerate(record.sections):
        _follow(section, str(index), record, targets)
    document = replace(document, targets=targets)
    return {
        "html": _html(document),
        "origins": {
            block.anchor: _origins(block, document)
            for block in document.blocks
            if isinstance(block, StepBlock)
        },
        "anchors": [
            target and target.anchor
            for index in range(len(record.sections))
            for target in [document.targets.get(str(index))]
        ],
    }


def change_list(earlier: Record, record: Record, language: Language) -> dict[str, Any]:
    changes = changes_between(earlier, record)
    return {"count": len(changes.changes), "html": _html(compose_changes(changes, language))}


def _html(document: Document) -> str:
    """The page's policy allows no style attribute, so its script applies these."""
    html = render(document, None, "workbench/preview.html", paged=False)
    return re.sub(r'(<[a-z][^<>]*?) style="', r'\1 data-style="', html)


def _fields(document: Document) -> Iterator[tuple[str, Target]]:
    """What the user gives has its origin in the form, not in the book's table of inputs."""
    said = document.words.phrases["workbench"]["origin_field"]
    for index, section in enumerate(document.record.sections):
        for name, value in section.values.items():
            if value.origin in _TYPED:
                text = document.words("origin_default") if value.origin == "default" else said
                yield f"{index} {name}", Target(f"field/{index}/{name}", text)
        for name, table in section.tables.items():
            field = f"field/{index}/{'@rows' if name == EACH_ROW else name}"
            for short, column in table.columns.items():
                if table.origin in _TYPED and column.origin in _TYPED:
                    yield f"{index} {name}.{short}", Target(field, said)


def _follow(section: Section, path: str, record: Record, targets: dict[str, Target]) -> None:
    """Lead a linked or passed value to its first origin, past the tables that only repeat it."""
    for name, value in section.values.items():
        source = ""
        if value.origin == "linked":
            id, _, theirs = value.source.rpartition(".")
            source = f"{[each.id for each in record.sections].index(id)} {theirs}"
        elif value.origin == "passed":
            source = f"{path.rsplit('/', 2)[0]} {value.source}"
        if source and source in targets:
            targets[f"{path} {name}"] = targets[source]
    for step in section.steps:
        for index, part in enumerate(step.use.sections if step.use else ()):
            _follow(part, f"{path}/{step.name}/{index}", record, targets)


def _origins(step: StepBlock, document: Document) -> dict[str, str]:
    """Each symbol that the step explains, with its anchor. One that has two gets neither."""
    found: dict[str, set[str]] = {}
    for part in step.parts:
        for symbol, meaning in part.entries if isinstance(part, Where) else ():
            anchors = {document.target(ref.key).anchor for ref in meaning if isinstance(ref, Ref)}
            found.setdefault(_spelling(symbol), set()).update(anchors)
    return {symbol: anchors.pop() for symbol, anchors in found.items() if len(anchors) == 1}


def _spelling(node: tree.Node) -> str:
    """As origins.js spells what it finds in the page."""
    match node:
        case tree.Row(items):
            return "".join(map(_spelling, items))
        case tree.Scripts(base, below, above):
            scripts = (("_", below), ("^", above))
            return _spelling(base) + "".join(mark + _spelling(s) for mark, s in scripts if s)
        case tree.Fence(body, left, right):
            return left + _spelling(body) + right
    return re.sub(r"\s", "", to_plain(node))
