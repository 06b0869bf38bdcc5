"""What all kinds of entry share: their rows, their results and their place in the Record."""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import NDArray

from keelbook.base.language import Text
from keelbook.cases.supply import Cells, blanks
from keelbook.engine.run import NoValue, Run
from keelbook.engine.substitutions import scalar
from keelbook.engine.view import View
from keelbook.rules.model import Entry


def applicable(run: Run, entry: Entry) -> View:
    """The rows to which an entry applies. A single value that does not apply raises NoValue."""
    view = View.of(run, entry.table, f"step {entry.name.rpartition('.')[2]}").where(entry.applies)
    if not entry.table and not len(view):
        raise NoValue(not_applicable(entry))
    return view


def not_applicable(entry: Entry) -> Text:
    if entry.otherwise:
        return entry.otherwise
    if entry.applies is None:
        return Text("no row has the values it needs", "нет строк с необходимыми значениями")
    return Text(
        f"applies only when {entry.applies.text}", f"применяется только при {entry.applies.text}"
    )


def undefined_rows(run: Run, entry: Entry) -> tuple[NDArray[np.bool_], Text] | None:
    """The rows of an entry's table in which something that it needs has no result."""
    found = [
        run.undefined_rows[name]
        for name in entry.needs
        if name in run.undefined_rows and name.startswith(f"{entry.table}.")
    ]
    return (np.any([mask for mask, _ in found], axis=0), found[0][1]) if found else None


def outcome(run: Run, entry: Entry, cells: Cells) -> dict[str, Any]:
    """A step's one result, as the run keeps it."""
    if not entry.table:
        if blanks(cells)[0]:
            raise NoValue(not_applicable(entry))
        return {entry.name: scalar(cells)}
    if lacking := undefined_rows(run, entry):
        run.undefined_rows[entry.name] = lacking[0] & blanks(cells), lacking[1]
    return {entry.name: cells}


def item_fields(run: Run, entry: Entry) -> dict[str, Any]:
    """The fields of the entry's Item. Its order is set when the section is put together."""
    return {
        "name": entry.name,
        "label": entry.label,
        "topic": entry.topic,
        "order": 0,
        "citation": entry.citation,
        "note": entry.note,
        "applies": entry.applies.text if entry.applies else "",
        "table": entry.table,
        "depends": tuple(name for name in entry.needs if run.has(name)),
    }
