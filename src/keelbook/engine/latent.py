"""What a workbook must know of a run in order to follow a changed input."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from keelbook.base.language import Text
from keelbook.engine.run import Run
from keelbook.engine.voids import NoValue
from keelbook.record.model import Check, Item, Latent, Skipped
from keelbook.rules.figure_model import FigureRule
from keelbook.rules.model import (
    CheckRule,
    Entry,
    Formula,
    LookupStep,
    NoteRule,
    Omission,
    Root,
    SolverStep,
    UseStep,
)

_WORK = Text("Work that must be done", "Необходимые работы")


def latent(run: Run, recorded: Sequence[str]) -> Latent:
    method, there = run.method, {*recorded, *filter(run.has, run.method.tables)}
    handed = [method.quantities[name] for name in recorded if run.origin(name) != "computed"]
    return Latent(
        ranges={
            name: test.text
            for name, test in method.validity.items()
            if name in there or isinstance(run.known.get(name), NoValue)
        },
        integers=tuple(name for name in recorded if method.quantities[name].integer),
        options={each.name: tuple(each.choices) for each in handed if each.choices},
        shared=tuple(
            name
            for name, supplied in run.supplied.items()
            if supplied.origin != "passed" and supplied.place.endswith(f"inputs.{name}")
        ),
        not_given=tuple(
            name for name in (*method.quantities, *method.tables) if _left_out(run, name, there)
        ),
        carried=tuple(name for name in run.ahead if "." in name),
        skipped=tuple(_skipped(run)),
        watched={
            entry.name: names
            for entry in method.entries
            if id(entry) in run.items and (names := tuple(dict.fromkeys(_watched(run, entry))))
        },
    )


def _watched(run: Run, entry: Entry) -> Iterator[str]:
    if isinstance(entry, Root | SolverStep):
        yield from (name for name in entry.needs if isinstance(run.known.get(name), NoValue))
    for first in entry.tables.values() if isinstance(entry, UseStep) else ():
        table = first
        while not run.has(table.table) and table.otherwise:
            table = table.otherwise
        yield from (name for pair in table.match.items() for name in pair)


def _left_out(run: Run, name: str, there: set[str]) -> bool:
    if name in there or name in run.supplied:
        return False
    if name in run.known:
        return not isinstance(run.known[name], Exception)
    quantity = run.method.quantities.get(name)
    if quantity and (quantity.table or quantity.default is not None):
        return False
    return run.method.is_input(name) and name not in run.method.makers


def _is_met(item: Item | None) -> bool:
    return isinstance(item, Check) and item.outcome == "pass"


def _skipped(run: Run) -> Iterator[Skipped]:
    for entry in run.method.entries:
        outcome = run.outcomes.get(id(entry))
        finding = isinstance(entry, NoteRule) and entry.kind == "finding"
        silent = isinstance(entry, CheckRule | FigureRule | NoteRule) and not finding
        item = run.items.get(id(entry))
        # A doubt that does not hold now may hold with other inputs.
        for doubt in entry.doubts if isinstance(entry, CheckRule) and _is_met(item) else ():
            yield Skipped(
                name=doubt.name,
                kind="other",
                label=doubt.label,
                table=doubt.table,
                applies=doubt.applies.text if doubt.applies else "",
                needs=doubt.needs,
            )
        silent = silent or (isinstance(entry, Omission) and bool(getattr(outcome, "cause", "")))
        if isinstance(outcome, NoValue) and not silent and id(entry) not in run.items:
            quantity = run.method.quantities.get(entry.name)
            cases = entry.cases if isinstance(entry, Formula) else ()
            yield Skipped(
                name=entry.name,
                kind="formula" if cases else "lookup" if isinstance(entry, LookupStep) else "other",
                label=entry.label or (_WORK if finding else entry.label),
                unit=str(quantity.unit) if quantity else "",
                table=entry.table,
                applies=entry.applies.text if entry.applies else "",
                needs=tuple(entry.needs),
                gives=tuple(entry.gives),
                cases=cases,
                undefined=outcome.fails,
            )
