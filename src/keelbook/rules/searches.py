"""A use that asks its method's checks: which is not met, or from what value of an input on."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace

from keelbook.base.errors import KeelbookError, hint
from keelbook.base.language import Text
from keelbook.rules import schema
from keelbook.rules.draft import Draft
from keelbook.rules.model import (
    CheckRule,
    Criterion,
    Entry,
    Method,
    Omission,
    Quantity,
    Search,
    UseStep,
)
from keelbook.rules.quantities import quantity
from keelbook.rules.scope import Scope

_UNMET = Text("Limiting criterion", "Лимитирующее требование")
_UNJUDGED = Text("The limit does not allow for", "В предельном значении не учтено")
_REST = "..."


def _paths(method: Method, wanted: Callable[[Entry], bool]) -> Iterator[tuple[Entry, ...]]:
    for entry in method.entries:
        if wanted(entry):
            yield (entry,)
        elif isinstance(entry, UseStep) and entry.whole and not entry.unmet:
            yield from ((entry, *path) for path in _paths(entry.method, wanted))


def _omissions(used: Method) -> Iterator[tuple[Entry, ...]]:
    """A doubt speaks through the checks that it names."""
    return _paths(used, lambda entry: isinstance(entry, Omission) and not entry.checks)


def _requirements(entry: schema.UseEntry, used: Method) -> tuple[Criterion, ...]:
    kept = (path for path in _omissions(used) if path[-1].name not in entry.apart)
    return (*(Criterion(f"no_{path[-1].name}", path) for path in kept), *criteria(entry, used))


def criteria(entry: schema.UseEntry, used: Method) -> tuple[Criterion, ...]:
    """Unlike checks of one name are told apart by the use that makes the later one."""
    found, labels = [], dict[str, Text]()
    for path in _paths(used, lambda each: isinstance(each, CheckRule)):
        name = path[-1].name
        if labels.setdefault(name, path[-1].label) != path[-1].label and name not in entry.order:
            name = f"{path[-2].name}_{name}"
        found.append(Criterion(name, path))
    left_out = {path[-1].name for path in _omissions(used)}
    bounds = entry.search.bounds.values() if entry.search else ()
    apart = (name for name in entry.apart if name not in left_out)
    named = [*entry.order, *apart, *(name for each in bounds for name in each.checks)]
    for name in (name for name in named if name not in (*labels, _REST)):
        raise KeelbookError(f'{used.id} has no check "{name}"' + hint(name, labels))
    ranks = {name: rank for rank, name in enumerate(entry.order)}
    kept = (each for each in found if each.path[-1].name not in entry.apart)
    return tuple(sorted(kept, key=lambda each: ranks.get(each.name, len(ranks))))


def _naming(name: str, label: Text, among: Sequence[Criterion], draft: Draft) -> Quantity:
    choices = {c.name: c.path[-1].label or Text(c.name) for c in reversed(among)}
    choices = dict(reversed(choices.items())) | {"none": Text("none", "нет")}
    made = quantity(name, schema.QuantityEntry(type="text"), draft.citation())
    symbol = Text(f'"{label.en}"', f'"{label.ru}"')
    return replace(made, label=label, symbol=symbol, kind="choice", choices=choices)


def declare(scope: Scope, draft: Draft, used: Method) -> None:
    entry: schema.UseEntry = draft.entry
    if draft.table or entry.take or entry.inline or not entry.unmet:
        raise KeelbookError("a use with unmet, or search and unmet, has no table, take or inline")
    scope.declare(_naming(entry.unmet, _UNMET, criteria(entry, used), draft))
    if search := entry.search:
        if search.unjudged:
            scope.declare(_naming(search.unjudged, _UNJUDGED, _requirements(entry, used), draft))
        for name in (n for n in (*search.over, *search.jumps) if n not in used.quantities):
            raise KeelbookError(f'{used.id} has no "{name}"' + hint(name, used.quantities))
        unit = used.quantities[search.over[0]].unit
        for name, bound in search.bounds.items():
            scope.declare(replace(quantity(name, bound, draft.citation()), unit=unit))


def search(scope: Scope, entry: schema.UseEntry, used: Method) -> Search | None:
    if not (stated := entry.search):
        return None
    names = {each.name for each in criteria(entry, used)}
    rest = names - {name for each in stated.bounds.values() for name in each.checks}
    like = used.quantities[stated.over[0]]
    return Search(
        over=tuple(stated.over),
        range=tuple(scope.expression(text, "", like) for text in (*stated.between, stated.step)),
        optional=stated.optional,
        unjudged=stated.unjudged,
        requirements=_requirements(entry, used),
        jumps=tuple(stated.jumps),
        bounds={
            name: frozenset(rest if each.checks == [_REST] else each.checks or names)
            for name, each in stated.bounds.items()
        },
    )
