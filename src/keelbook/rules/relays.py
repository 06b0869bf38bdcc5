"""Inputs that a used method offers to the methods that use it, so that none has to list them."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import replace

from keelbook.rules import schema
from keelbook.rules.draft import Draft
from keelbook.rules.model import Method


def with_relayed(drafts: Sequence[Draft], used: Mapping[str, Method]) -> list[Draft]:
    """Each use with ``relay`` shares the offered inputs. Those that are not here are added."""
    made = list(drafts)
    inputs = {draft.key for draft in drafts if draft.kind == "input"}
    tables = {draft.key: at for at, draft in enumerate(drafts) if draft.kind == "table"}
    for at, use in enumerate(drafts):
        if use.kind != "use" or not use.entry.relay:
            continue
        shared, columns = [], dict[str, schema.InputEntry]()
        rows = made[tables[use.table]] if use.table in tables else None
        for theirs in used[use.key].drafts:
            if theirs.kind != "input" or not theirs.entry.offered:
                continue
            if theirs.key in use.entry.arguments:
                continue
            if use.table and theirs.entry.offered == "row":
                if not (rows and rows.entry.column) or rows.entry.drawn_from:
                    continue
                if theirs.key not in rows.entry.column:
                    columns[theirs.key] = _copy(theirs)
            elif theirs.key not in inputs:
                inputs.add(theirs.key)
                made.append(replace(theirs, entry=_copy(theirs)))
            shared.append(theirs.key)
        if rows and columns:
            entry = rows.entry.model_copy(update={"column": rows.entry.column | columns})
            made[tables[use.table]] = replace(rows, entry=entry)
        share = list(dict.fromkeys([*use.entry.share, *shared]))
        made[at] = replace(use, entry=use.entry.model_copy(update={"share": share}))
    return made


def _copy(draft: Draft) -> schema.InputEntry:
    """The method that needs the value has its default, tests its range and lists a departure."""
    entry: schema.InputEntry = draft.entry
    plain = {"valid": "", "prescribed": False, "default": None, "optional": True}
    return entry.model_copy(update=plain | {"source": draft.citation().source})
