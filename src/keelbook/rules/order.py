"""The order of a method's entries: as written, except that each follows those it needs."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

from keelbook.base.errors import KeelbookError
from keelbook.rules.model import Compare, Entry, Formula, Joined, Logic, Root
from keelbook.rules.scope import Scope


def makers_of(entries: Sequence[Entry]) -> dict[str, Entry]:
    makers: dict[str, Entry] = {}
    for entry in entries:
        for name in entry.gives:
            if makers.setdefault(name, entry) is not entry:
                raise KeelbookError(f'"{name}" is computed twice; rename one', entry.place)
    return makers


def _upstream(name: str, scope: Scope, makers: Mapping[str, Entry]) -> Sequence[str]:
    if name in makers:
        return makers[name].needs
    owner, _, column = name.rpartition(".")
    if owner:
        source = scope.tables[owner].drawn_from
        return [owner, f"{source}.{column}"] if source else [owner]
    table = scope.tables.get(name)
    if table is None or not table.drawn_from:
        return []
    return [table.drawn_from, *(table.where.names if table.where else ())]


def _closure(names: Sequence[str], scope: Scope, makers: Mapping[str, Entry]) -> list[str]:
    found = dict.fromkeys(names)
    pending = list(names)
    while pending:
        new = [name for name in _upstream(pending.pop(), scope, makers) if name not in found]
        found |= dict.fromkeys(new)
        pending += new
    return list(found)


def _settle(root: Root, scope: Scope, makers: Mapping[str, Entry]) -> Root:
    """A root needs all that its equation reads, except what moves with the unknown."""
    read = _closure(root.equation.names, scope, makers)
    moving = [name for name in read if root.name in _closure([name], scope, makers)]
    if root.name not in moving:
        raise KeelbookError(f"the equation does not depend on {root.name}", root.place)
    fixed = [name for name in read if name not in moving]
    return replace(root, moving=tuple(moving), needs=tuple(dict.fromkeys((*root.needs, *fixed))))


def _with_systems(entries: Sequence[Entry], scope: Scope) -> list[Entry]:
    """Roots whose equations read one another form a system."""
    roots = {e.name: e for e in entries if isinstance(e, Root) and not e.step}
    if len(roots) < 2:
        return list(entries)
    makers = makers_of(entries) | {n: replace(r, needs=r.equation.names) for n, r in roots.items()}
    read = {name: _closure([name], scope, makers) for name in roots}
    for name, root in roots.items():
        system = [other for other in roots if other in read[name] and name in read[other]]
        if len(system) > 1:
            shaken = (n for n in read[name] if name in _closure([n], scope, makers))
            roots[name] = replace(root, system=tuple(system), shaken=tuple(shaken))
    return [roots.get(e.name, e) if isinstance(e, Root) else e for e in entries]


def _read_now(formula: Formula) -> set[str]:
    """All that it reads other than in the row before."""

    def read(logic: Logic) -> Iterator[tuple[str, Sequence[str]]]:
        if isinstance(logic, Joined):
            yield from (each for part in logic.parts for each in read(part))
        elif isinstance(logic, Compare):
            yield from (*logic.left.reads, *logic.right.reads)
        else:
            yield "", [logic.name]

    tests = filter(None, (formula.applies, *(branch.when for branch in formula.branches)))
    found = [each for test in tests for each in read(test.logic)]
    found += [each for b in formula.branches if b.expression for each in b.expression.reads]
    return {formula.table, *(n for by, names in found if by != "previous" for n in names)}


def _with_loops_cut(entries: list[Entry], scope: Scope) -> list[Entry]:
    """A row may rest on the row before, even in its own column."""
    makers, cut = makers_of(entries), dict[str, list[str]]()
    for entry in (each for each in entries if isinstance(each, Formula) and each.table):
        before = sorted({*entry.needs} - _read_now(entry))
        if looping := [n for n in before if entry.name in _closure([n], scope, makers)]:
            cut[entry.name] = looping
    for index, step in enumerate(entries):
        if step.name in cut and isinstance(step, Formula):
            reached = _closure([step.name], scope, makers)
            loop = (n for n in reached if n in cut and step.name in _closure([n], scope, makers))
            entries[index] = replace(
                step,
                needs=tuple(name for name in step.needs if name not in cut[step.name]),
                carried=tuple(dict.fromkeys(name for member in loop for name in cut[member])),
            )
    return entries


def ordered(entries: Sequence[Entry], scope: Scope) -> tuple[Entry, ...]:
    entries = _with_systems(entries, scope)
    for index, entry in enumerate(entries):
        if isinstance(entry, Root):
            entries[index] = _settle(entry, scope, makers_of(entries))
    entries = _with_loops_cut(entries, scope)
    makers = makers_of(entries)
    position = {id(entry): index for index, entry in enumerate(entries)}
    placed: dict[int, Entry] = {}
    done: set[str] = set()

    def in_file_order(names: Sequence[str]) -> list[str]:
        return sorted(names, key=lambda name: position.get(id(makers.get(name)), -1), reverse=True)

    for entry in entries:
        # Depth first, with a stack of its own, because a chain of steps may be long.
        path: list[str] = []
        pending = [in_file_order(entry.needs)]
        while pending:
            if not pending[-1]:
                pending.pop()
                if path:
                    done.add(name := path.pop())
                    if name in makers:
                        placed.setdefault(id(makers[name]), makers[name])
            elif (name := pending[-1].pop()) in path:
                circle = " → ".join([*path[path.index(name) :], name])
                raise KeelbookError(f"these need each other in a circle: {circle}", entry.place)
            elif name not in done:
                path.append(name)
                pending.append(in_file_order(_upstream(name, scope, makers)))
        placed.setdefault(id(entry), entry)
    return tuple(placed.values())
