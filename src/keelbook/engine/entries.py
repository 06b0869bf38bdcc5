"""What all kinds of entry share: their rows, their results and their place in the Record."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

import numpy as np

from keelbook.base.errors import KeelbookError
from keelbook.base.language import Text
from keelbook.cases.supply import Cells, blanks
from keelbook.engine.run import Run
from keelbook.engine.substitutions import scalar
from keelbook.engine.view import View
from keelbook.engine.voids import NO_VOIDS, Indices, NoValue, Voids
from keelbook.expressions.nodes import Given
from keelbook.rules.model import Compare, Entry, Joined, Logic


def applicable(run: Run, entry: Entry) -> View:
    """The rows to which an entry applies. A single value that does not apply raises NoValue."""
    view = _all_rows(run, entry).where(entry.applies)
    if not entry.table and not len(view):
        raise _undecided(run, entry, view.rows)[1].heaviest() or not_applicable(entry)
    return view


def _all_rows(run: Run, entry: Entry) -> View:
    return View.of(run, entry.table, f"step {entry.name.rpartition('.')[2]}")


def not_applicable(entry: Entry) -> NoValue:
    if entry.otherwise:
        return NoValue(entry.otherwise)
    if entry.applies is None:
        return NoValue(
            Text("no row has the values it needs", "нет строк с необходимыми значениями")
        )
    asked = entry.applies.text
    reason = Text(f"applies only when {asked}", f"применяется только при {asked}")
    return NoValue(reason, only_if=asked)


def _undecided(run: Run, entry: Entry, settled: Indices) -> tuple[Indices, Voids]:
    """Of the other rows, those to which it would apply if nothing were missing; and what is."""
    view = _all_rows(run, entry)
    view = view.only(~np.isin(view.rows, settled)) if len(settled) else view
    if entry.applies is None or not len(view):
        return view.rows, NO_VOIDS
    if run.on_trial:
        return view.rows[:0], NO_VOIDS
    # This reads what the condition itself never reached, which the book must not print.
    possible, voids = _could_hold(replace(view, run=run.scratch()), entry.applies.logic)
    return possible.rows, voids.among(possible.rows)


def _could_hold(view: View, logic: Logic) -> tuple[View, Voids]:
    if not len(view):
        return view, NO_VOIDS
    if isinstance(logic, Joined):
        rows, voids = view.rows if logic.word == "and" else view.rows[:0], NO_VOIDS
        for part in logic.parts:
            within = _among(view, rows) if logic.word == "and" else view
            found, more = _could_hold(within, part)
            rows = found.rows if logic.word == "and" else np.union1d(rows, found.rows)
            voids += more
        return _among(view, rows), voids
    try:
        holds, _ = view.split(logic)
    except NoValue as absent:
        return (view, Voids.of(view.rows, absent)) if absent.cause else (view.none(), NO_VOIDS)
    except KeelbookError as error:
        if not error.problems:
            # It is not known yet, so neither is the reason why the entry has no result.
            raise
        return view, NO_VOIDS
    names = (*logic.left.names, *logic.right.names) if isinstance(logic, Compare) else (logic.name,)
    voids = sum((view.voids(name) for name in names), NO_VOIDS).that(lambda why: why.cause)
    if isinstance(logic, Given) and not logic.wanted:
        voids = voids.that(lambda why: why.undefined)
    if not voids:
        return holds, voids
    voids = voids.among(np.setdiff1d(view.rows, holds.rows))
    return _among(view, np.union1d(holds.rows, voids.rows)), voids


def _among(view: View, rows: Indices) -> View:
    """``rows`` are some of its own, each once."""
    if len(rows) in (0, len(view)):
        return view if len(rows) else view.none()
    return view.only(np.isin(view.rows, rows))


def lacking(run: Run, entry: Entry, blank: Indices) -> Voids:
    """Why these rows of an entry's table have no result, where it is no exemption."""
    if not len(blank):
        return NO_VOIDS
    columns = (name for name in entry.needs if name.startswith(f"{entry.table}."))
    inherited = sum((run.voids.get(name, NO_VOIDS) for name in columns), NO_VOIDS).among(blank)
    possible, own = _undecided(run, entry, np.setdiff1d(_all_rows(run, entry).rows, blank))
    return inherited.that(lambda why: why.fails) + (inherited + own).among(possible)


def outcome(run: Run, entry: Entry, cells: Cells, own: Voids = NO_VOIDS) -> dict[str, Any]:
    """A step's one result, as the run keeps it. ``own`` are the blanks that it left itself."""
    if not entry.table:
        if blanks(cells)[0]:
            raise own.heaviest() or not_applicable(entry)
        return {entry.name: scalar(cells)}
    if voids := own + lacking(run, entry, np.flatnonzero(blanks(cells))):
        run.voids[entry.name] = voids
    return {entry.name: cells}


def item_fields(run: Run, entry: Entry) -> dict[str, Any]:
    """The fields of the entry's Item. Its order is set when the section is put together."""
    voids = sum((run.voids.get(name, NO_VOIDS) for name in entry.gives), NO_VOIDS)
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
        "gaps": voids.that(lambda why: why.unknown).gaps() if entry.table else (),
    }
