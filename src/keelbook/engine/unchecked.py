"""The requirements of one run that have no check in its section to speak for them."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

import numpy as np

from keelbook.base.language import Text
from keelbook.engine.entries import applicable, lacking
from keelbook.engine.run import Run
from keelbook.engine.voids import NO_VOIDS, NoValue, Voids
from keelbook.record.account import Gap, Unchecked
from keelbook.record.model import Declaration
from keelbook.rules.model import CheckRule, DeclaredRule, Entry, Omission, UseStep
from keelbook.rules.omissions import reading_label

_NOT_WANTED = Gap(
    cause="not_wanted",
    reason=Text("only some values were asked for", "запрошена лишь часть величин расчёта"),
)
_UNANSWERED = Gap(
    cause="missing",
    reason=Text(
        "it cannot be computed, and the designer has made no statement",
        "расчётом не проверяется, заявление проектанта отсутствует",
    ),
)
_NOT_EXEMPT = Gap(
    cause="missing",
    reason=Text(
        "the designer declares that it does not apply, but the rule makes no exemption",
        "заявлено как неприменимое, но нормы исключений не предусматривают",
    ),
)


def perform(run: Run, omission: Omission) -> dict[str, Any]:
    """What the method leaves out, where that concerns this case."""
    rows = applicable(run, omission).rows
    why = NoValue(omission.reason, cause=omission.cause)
    if omission.table:
        others = np.setdiff1d(np.arange(run.need(omission.table)), rows)
        rows = np.union1d(rows, lacking(run, omission, others).that(lambda w: w.cause).rows)
        return {"gaps": Voids.of(rows, why).gaps()}
    return {"gaps": (why.gap(),)}


def judges(entry: Entry) -> bool:
    """Whether it stands for a requirement, itself or in a method that it uses."""
    if isinstance(entry, UseStep):
        return entry.whole and any(map(judges, entry.method.entries))
    return isinstance(entry, CheckRule | DeclaredRule | Omission)


def unchecked(run: Run, *, partial: bool) -> Iterator[Unchecked]:
    for entry in run.method.entries:
        omitted = entry if isinstance(entry, Omission) else None
        for gap in _gaps(run, entry, partial):
            yield Unchecked(
                name=entry.name,
                label=entry.label
                or Text(entry.require.text if isinstance(entry, CheckRule) else entry.name),
                clause=entry.citation.clause,
                source=entry.citation.source,
                cause=gap.cause,
                reason=gap.reason,
                supplied_by=omitted.supplied_by if omitted else _elsewhere(run, entry, gap),
                same=omitted.same if omitted else _inputs(run) if gap is _NOT_WANTED else {},
                within=omitted.within if omitted else Unchecked.within,
                of_step=not judges(entry),
                table=entry.table if gap.rows else "",
                rows=gap.rows,
            )
        for reading in entry.readings if id(entry) in run.outcomes else ():
            yield Unchecked(
                name=f"reading_{entry.name}",
                label=reading_label(entry.label or Text(entry.name)),
                clause=entry.citation.clause,
                source=entry.citation.source,
                cause="not_covered",
                reason=reading,
            )


def _elsewhere(run: Run, entry: Entry, gap: Gap) -> tuple[str, ...]:
    """What one section does not want, a whole run of the method on the same inputs supplies."""
    return (run.method.id,) if gap is _NOT_WANTED else ()


def _inputs(run: Run) -> dict[str, str]:
    return {name: name for name in run.supplied if name in run.method.quantities}


def _gaps(run: Run, entry: Entry, partial: bool) -> tuple[Gap, ...]:
    outcome, item = run.outcomes.get(id(entry)), run.items.get(id(entry))
    if outcome is None:
        return (_NOT_WANTED,) if partial and judges(entry) else ()
    if isinstance(outcome, NoValue):
        if not outcome.cause or item or not (judges(entry) or (outcome.undefined and entry.gives)):
            return ()
        if isinstance(entry, Omission):
            return (Gap(cause=entry.cause, reason=entry.reason),)
        return (outcome.gap(),)
    if isinstance(item, Declaration):
        if item.answer == "not_applicable" and isinstance(outcome, dict) and outcome["always"]:
            return (_NOT_EXEMPT,)
        return () if item.answer else (_UNANSWERED,)
    if isinstance(entry, Omission) and not isinstance(outcome, Exception):
        return tuple(outcome["gaps"])
    if isinstance(entry, UseStep) and entry.table and judges(entry):
        return run.skipped_rows.get(id(entry), NO_VOIDS).gaps()
    return ()
