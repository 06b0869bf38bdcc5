"""What each value of a record was worked out from."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from functools import cached_property

from keelbook.expressions.nodes import Expr, Given, atoms
from keelbook.expressions.parse import parse_condition, parse_expression
from keelbook.record.model import Check, Item, Record, Section, Step

Rows = frozenset[int] | None
"""The rows that matter; None for all."""


@dataclass(frozen=True, eq=False)
class Place:
    """A section, with where it stands in its record."""

    record: Record
    section: Section
    path: str
    parent: Place | None = None
    step: Step | None = None
    """The parent's step that uses this section's method."""
    earlier: dict[str, Place] = field(default_factory=dict)

    @cached_property
    def parts(self) -> dict[str, list[Place]]:
        return {
            step.name: [
                Place(self.record, part, f"{self.path}/{step.name}/{index}", self, step)
                for index, part in enumerate(step.use.sections)
            ]
            for step in self.section.steps
            if step.use
        }

    @cached_property
    def makers(self) -> dict[str, Step]:
        return {name: step for step in self.section.steps for name in step.gives}

    def walk(self) -> Iterator[Place]:
        yield self
        for part in (part for parts in self.parts.values() for part in parts):
            yield from part.walk()


Node = tuple[Place, str, Rows]


def places(record: Record) -> list[Place]:
    by_id: dict[str, Place] = {}
    found = [Place(record, s, str(i), earlier=by_id) for i, s in enumerate(record.sections)]
    by_id |= {place.section.id: place for place in found if place.section.id}
    return found


def check_name(check: Item) -> str:
    """A check may share its name with a value."""
    return f"check {check.name}"


def behind(start: Node, follow: Callable[[Node], bool] = lambda _: True) -> list[Node]:
    """The node, and all that it rests on by way of nodes that are to be followed."""
    found, pending = {start: None}, [start]
    while pending:
        new = [node for node in _read_by(*pending.pop()) if node not in found and follow(node)]
        found |= dict.fromkeys(new)
        pending += new
    return list(found)


def _read_by(place: Place, name: str, rows: Rows) -> Iterator[Node]:
    section, (owner, _, column) = place.section, name.rpartition(".")
    if check := next((c for c in section.checks if check_name(c) == name), None):
        yield from _reads(place, check, None)
        return
    table = section.tables.get(owner or name)
    known = table.columns.get(column) if table and owner else table or section.values.get(name)
    if known is None:
        return
    if owner:
        yield place, owner, rows
    if table and table.picked:
        rows = frozenset(table.picked[row] for row in rows or range(len(table.picked)))
    if known.origin == "passed" and place.parent and place.step:
        own_row = place.step.table and not table and section.row is not None
        for source in _names(parse_expression(known.source)):
            yield place.parent, source, frozenset([section.row or 0]) if own_row else rows
    elif known.origin == "linked":
        id = (table or known).source.rpartition(".")[0]
        if id in place.earlier:
            yield place.earlier[id], known.source.removeprefix(f"{id}."), rows
    elif name in place.makers and known.origin == "computed":
        yield from _made(place, place.makers[name], name, None if table and table.picked else rows)
    elif known.source:
        yield place, known.source, rows
        if table and table.where:
            yield from ((place, read, None) for read in _tested(table.where))


def _made(place: Place, step: Step, name: str, rows: Rows) -> Iterator[Node]:
    if step.use is None:
        yield from _reads(place, step, rows)
        return
    yield from ((place, read, rows) for read in _tested(step.applies))
    for part in place.parts[step.name]:
        if rows is None or part.section.row is None or part.section.row in rows:
            yield part, step.use.results[name], None


def _reads(place: Place, item: Step | Check, rows: Rows) -> Iterator[Node]:
    """A formula reads only the cases that it came to. A total reads all rows, whichever matter."""
    read, whole = set(item.depends), not isinstance(item, Step) or item.solution is not None
    if isinstance(item, Step) and item.cases:
        taken = [item.cases[worked.case or 0] for worked in item.worked]
        last = max((worked.case or 0 for worked in item.worked), default=-1)
        tests = [item.applies, *(case.when for case in item.cases[: last + 1])]
        terms = [parse_expression(case.expr) for case in taken if case.expr]
        read = {n for test in tests for n in _tested(test)} | {n for t in terms for n in _names(t)}
        whole = any(f"({item.table}." in text for text in (*tests, *(c.expr for c in taken)))
    for name in item.depends:
        if name in read:
            same_row = item.table and name.startswith(f"{item.table}.") and not whole
            yield place, name, rows if same_row else None
    if isinstance(item, Step) and item.solution and item.solution.function in ("root", "boundary"):
        yield from ((place, name, None) for name in _tested(item.solution.equations[0]))


def _names(node: Expr) -> list[str]:
    return sorted(symbol.name for symbol in node.free_symbols)


def _tested(condition: str) -> Iterator[str]:
    for atom in atoms(parse_condition(condition)) if condition else ():
        yield from (
            [atom.name] if isinstance(atom, Given) else _names(atom.left) + _names(atom.right)
        )
