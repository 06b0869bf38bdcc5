"""What to evaluate in a method, and the Record's section made of what was found."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import replace
from typing import Any, TypeVar

import numpy as np

from keelbook.base.errors import KeelbookError, Problems
from keelbook.cases.supply import blanks
from keelbook.engine.departures import departures
from keelbook.engine.drawings import needs_in_print, with_sketches_lifted
from keelbook.engine.editions import chosen_editions, recited
from keelbook.engine.governing import follow_marked_rows, work_governing_rows
from keelbook.engine.latent import latent
from keelbook.engine.quotations import quoting, quoting_outline
from keelbook.engine.run import Run
from keelbook.engine.substitutions import printed
from keelbook.engine.unchecked import unchecked
from keelbook.engine.voids import NoValue
from keelbook.record import model as record
from keelbook.record.rows import Rows
from keelbook.rules.model import CheckRule, Compare, Entry, Formula, Method, Quantity, Root, UseStep

Target = str | Entry
T = TypeVar("T", bound=record.Item)


def all_targets(method: Method) -> list[Target]:
    """The declared results, each check, figure and note, and each step that nothing else needs."""
    needed = {name for entry in method.entries for name in needs_in_print(method, entry)}
    needed |= {name for test in method.validity.values() for name in test.names} - {
        *method.validity
    }
    targets: list[Target] = [*method.results]
    for entry in method.entries:
        if not entry.gives or (isinstance(entry, UseStep) and entry.whole):
            targets.append(entry)
        elif not needed.intersection(entry.gives):
            # An input's default is worked out only for a step that needs the input.
            targets += [name for name in entry.gives if not method.is_input(name)]
    return targets


def evaluate_targets(run: Run, targets: Sequence[Target]) -> None:
    """Work out each target, and raise the problems of all of them together."""
    problems = Problems()
    for target in [*_surely_needed(run, targets), *targets]:
        try:
            with problems.at(), suppress(NoValue):
                _evaluate(run, target)
        except RecursionError:
            message = "too long a chain of conditional steps; split the method in two"
            raise KeelbookError(message, run.place(run.method.id)) from None
    problems.raise_any()


def _evaluate(run: Run, target: Target) -> None:
    if isinstance(target, Entry):
        run.perform(target)
        # What a used method hands back is a result, even if no later step reads it.
        for name in target.gives:
            run.get(name)
    elif target in run.method.tables:
        if not run.lacks(target):
            run.need_all(column.name for column in run.method.columns(target))
    elif not (run.method.quantities[target].optional or run.lacks(target.rpartition(".")[0])):
        run.need(target)
    else:
        run.get(target)


def _surely_needed(run: Run, targets: Iterable[Target]) -> list[str]:
    """The plain formulas that lead to the targets, first to last.

    Working these out in order keeps a chain of hundreds of steps off the call stack.
    """
    needed = {n for t in targets for n in ([t] if isinstance(t, str) else _unconditional(t))}
    found = []
    for entry in reversed(run.method.entries):
        if isinstance(entry, Formula) and entry.name in needed and not entry.table:
            with suppress(KeelbookError, NoValue):
                if not run.is_supplied(entry.name):
                    found.append(entry.name)
                    needed.update(_unconditional(entry))
    return found[::-1]


def _unconditional(entry: Entry) -> Sequence[str]:
    plain = (isinstance(entry, Formula) and entry.branches[0].when is None) or (
        isinstance(entry, CheckRule)
        and isinstance(entry.require.logic, Compare)
        and not entry.doubts
    )
    return entry.needs if plain and not (entry.applies or entry.table) else ()


def to_section(run: Run, results: Iterable[str], *, partial: bool = False) -> record.Section:
    """``partial`` says that the case asked for only a part of the method."""
    method, editions = run.method, chosen_editions(run)
    follow_marked_rows(run)
    # A quoted value may have steps of its own, which then quote in their turn.
    outline, quoted = quoting_outline(run), set[int]()
    while fresh := run.items.keys() - quoted:
        run.items.update({key: quoting(run, run.items[key]) for key in fresh})
        quoted |= fresh
    # A step's other results, and a table's other given columns, belong in the Record too.
    for entry in method.entries:
        for name in (*entry.gives, *entry.carried) if id(entry) in run.items else ():
            run.get(name)
    for table in [name for name in method.tables if run.has(name)]:
        for column in method.columns(table):
            if column.name not in method.makers or run.is_supplied(column.name):
                run.get(column.name)
    work_governing_rows(run)
    items = [run.items[id(entry)] for entry in method.entries if id(entry) in run.items]
    items = [replace(item, order=order) for order, item in enumerate(with_sketches_lifted(items))]

    def of(kind: type[T]) -> tuple[T, ...]:
        return tuple(item for item in items if isinstance(item, kind))

    section = record.Section(
        method=method.id,
        title=method.title,
        summary=method.summary,
        outline=outline,
        values={
            name: _value(run, quantity)
            for name, quantity in method.quantities.items()
            if not quantity.table and run.has(name)
        },
        tables={name: _table(run, name) for name in method.tables if run.has(name)},
        steps=of(record.Step),
        checks=of(record.Check),
        declarations=of(record.Declaration),
        figures=of(record.Figure),
        notes=of(record.Note),
        symbols={
            name: method.quantities[name].symbol
            for entry in method.entries
            if id(entry) in run.items and isinstance(entry, Formula | CheckRule | Root)
            for name in (*entry.needs, *entry.gives)
            if name in method.quantities and not _is_recorded(run, method.quantities[name])
        },
        results=tuple(name for name in dict.fromkeys(results) if run.has(name)),
        partial=partial,
        unchecked=tuple(unchecked(run, partial=partial)),
        departures=tuple(departures(run)),
        latent=latent(run, [n for n, q in method.quantities.items() if _is_recorded(run, q)]),
    )
    verdicts = [each.verdict for each in section.checks] + [p.verdict for p in section.parts()]
    verdicts += ["fail" for each in section.declarations if each.answer == "no"]
    return recited(replace(section, verdict=record.overall(verdicts)), editions)


def _is_recorded(run: Run, quantity: Quantity) -> bool:
    """An input column that is all blank is left out of its table."""
    if not (run.has(quantity.name) and quantity.table and quantity.is_input):
        return run.has(quantity.name)
    return not (len(cells := run.known[quantity.name]) and blanks(cells).all())


def _described(run: Run, quantity: Quantity, used: Iterable[Any]) -> dict[str, Any]:
    origin = run.origin(quantity.name)
    # The conditions of checks and roots are printed, with the choices that they name.
    tests = (
        e.require if isinstance(e, CheckRule) else e.equation
        for e in (run.method.entries if quantity.choices else ())
        if isinstance(e, CheckRule | Root)
    )
    named = [word for t in tests if quantity.name in t.names for word in t.text.split("'")[1::2]]
    stated = origin != "computed" or quantity.name not in run.method.makers
    return {
        "unit": str(quantity.unit),
        "label": quantity.label,
        "symbol": quantity.symbol,
        "origin": origin,
        "choices": {k: label for k, label in quantity.choices.items() if k in {*used, *named}},
        "phrases": {k: phrase for k, phrase in quantity.phrases.items() if k in used},
        # A step carries its own note and citation.
        **(
            {"note": quantity.note, "citation": quantity.citation}
            if quantity.is_input and stated
            else {}
        ),
    }


def _value(run: Run, quantity: Quantity) -> record.Value:
    value, supplied = run.known[quantity.name], run.supplied.get(quantity.name)
    return record.Value(
        **_described(run, quantity, [value]),
        value=value,
        printed=printed(run, quantity.name, value),
        typed=supplied.typed if supplied else "",
        source=supplied.source if supplied else "",
    )


def _table(run: Run, name: str) -> record.Table:
    table, grid = run.method.tables[name], run.grid(name)
    columns, cells = {}, {}
    for column in run.method.columns(name):
        if not _is_recorded(run, column):
            continue
        values = run.known[column.name]
        empty = blanks(values)
        cells[column.short] = values.tolist()
        for row in np.flatnonzero(empty):
            cells[column.short][row] = None
        copied = name in run.picked and column.name not in run.method.makers
        source = grid.sources.get(column.short, "") if grid else ""
        columns[column.short] = record.Column(
            **_described(run, column, dict.fromkeys(values) if column.choices else ()),
            source=f"{table.drawn_from}.{column.short}" if copied else source,
            digits=column.digits,
            decimals=column.decimals,
        )
    drawn = name in run.picked
    return record.Table(
        units={short: column.unit for short, column in columns.items()},
        rows=Rows(cells),
        columns=columns,
        label=table.label,
        origin=run.origin(name),
        file=grid.file if grid else "",
        source=run.supplied[name].source if grid else table.drawn_from,
        picked=tuple(run.picked[name].tolist()) if drawn else grid.picked if grid else (),
        where=table.where.text if drawn and table.where else "",
        across=table.across,
        followed=run.followed.get(name),
        hidden=table.hidden,
        note=table.note,
        citation=table.citation,
    )
