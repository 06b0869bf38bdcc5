"""The entries under one heading, without their plumbing and without what has been said before."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence

from keelbook.document.blocks import Block
from keelbook.document.names import Names
from keelbook.document.origins import first_found
from keelbook.document.parts import checks, exhibits
from keelbook.document.parts.checklists import checklist
from keelbook.document.parts.decisions import decision_blocks, make_a_table
from keelbook.document.parts.following import followed_steps
from keelbook.document.parts.lookups import further_readings, same_reading
from keelbook.document.parts.solutions import listed_results
from keelbook.document.parts.steps import step_block
from keelbook.document.parts.tabulation import Tabulation, is_printed
from keelbook.document.roles import outline_key, telling_equations
from keelbook.expressions.parse import parse_expression
from keelbook.record.model import Check, Declaration, Figure, Item, Note, Step

_FEWEST_READ_TOGETHER = 3


def is_omitted(names: Names, item: Item) -> bool:
    """Plumbing, a step that applied to no row or only feeds a figure, or a note for elsewhere."""
    if not isinstance(item, Step):
        placed = (names.path, outline_key(item)) in names.pages.placed
        elsewhere = isinstance(item, Note) and item.kind in ("reading", "conclusion")[: 2 - placed]
        return elsewhere or (
            isinstance(item, Note | Figure) and names.is_plumbing(outline_key(item))
        )
    tables = [names.section.tables.get(name.partition(".")[0]) for name in item.gives]
    if tables and all(table and table.hidden for table in tables):
        return True
    if not (item.worked or item.solution or (item.use and item.use.sections)):
        return True
    if names.is_plumbing(outline_key(item)):
        return not (item.use and any(part.outcome != "none" for part in item.use.sections))
    if item.solution and not (names.pages.full or item.undefined or telling_equations(item)):
        made = {name.partition(".")[0] for name in item.gives}
        return not any(name in names.section.values or is_printed(names, name) for name in made)
    return names.role(item) == "relay"


def _is_repeated(names: Names, item: Item) -> bool:
    """Whether the same numbers have been put into the same formula before. Links lead there."""
    if not isinstance(item, Step) or item.use or names.pages.full:
        return False
    stated = tuple((names.symbol_text(name), _content(names, name)) for name in item.gives)
    filled = item.solution and any("." in name for name in item.gives)
    if filled or any(held is None for _, held in stated) or any(map(names.is_result, item.gives)):
        return False
    # The working of a sum or a least value does not show the column that it was taken from.
    read = [_content(names, n) for n in item.depends if item.solution or item.table or "." in n]
    same = (item.label, item.citation, item.worked, stated, *read)
    keys = tuple(map(names.key, item.gives))
    firsts = names.pages.firsts.setdefault(same, keys)
    pairs, targets = dict(zip(keys, firsts, strict=True)), names.pages.targets
    names.pages.aliases |= pairs
    targets |= {key: targets[first] for key, first in pairs.items() if first in targets}
    return firsts != keys


def _content(names: Names, name: str) -> object:
    table, _, short = name.rpartition(".")
    if table in names.section.tables:
        return names.section.tables[table].rows.columns.get(short)
    return value.value if (value := names.section.values.get(name)) else None


def _reads(names: Names, step: Step) -> set[str]:
    """What a decision has looked at, under its own name and under the one it was found by."""
    sides = (side for w in step.worked for f in w.facts for side in (f.left, f.right))
    done = (*sides, *(working for each in step.worked for working in each.workings))
    read = [*(o for w in done for o in w.operands), *(k for w in step.worked for k in w.keys)]
    found = {node.name for o in read for node in parse_expression(o.name).free_symbols}
    found |= {f"{step.lookup.table}.{step.lookup.column}"} if step.lookup else set()
    return found | {first_found(names, name)[1] for name in found}


def _lots(names: Names, items: Sequence[Item]) -> list[list[Item]]:
    """Decisions, declarations and readings of the same rows each join the first of their kind.

    A decision joins earlier ones only if it needs nothing that is found in between.
    """
    lots: list[list[Item]] = []
    open_lots: dict[object, list[Item]] = {}
    since: set[str] = set()
    readings = [same_reading(item) for item in items if isinstance(item, Step)]
    for item in items:
        kind: object = None
        if isinstance(item, Declaration):
            kind = "declarations"
        elif isinstance(item, Step) and names.role(item) == "decision":
            kind = "decisions"
            if since & _reads(names, item) or kind not in open_lots:
                open_lots.pop(kind, None)
                since = set()
        elif isinstance(item, Step) and not names.pages.full:
            alike = readings.count(same_reading(item)) >= _FEWEST_READ_TOGETHER
            kind = same_reading(item) if alike else None
        if isinstance(item, Step) and kind != "decisions":
            since.update(item.gives)
        if kind is None or kind not in open_lots:
            lots.append([])
            open_lots[kind] = lots[-1]
        open_lots[kind].append(item)
    return [part for lot in lots for part in _unless_few(names, lot)]


def _unless_few(names: Names, lot: list[Item]) -> list[list[Item]]:
    """Decisions too few for a table stay in their places."""
    steps = [i for i in lot if isinstance(i, Step) and names.role(i) == "decision"]
    return [[item] for item in lot] if steps and not make_a_table(steps) else [lot]


def entry_blocks(
    tabulation: Tabulation, items: Sequence[Item], use: Callable[[Step], Iterator[Block]]
) -> Iterator[Block]:
    """``use`` prints a step that uses another method."""
    names, pages = tabulation.names, tabulation.names.pages
    omitted = {id(item) for item in items if is_omitted(names, item)}
    kept = [item for item in items if id(item) not in omitted and not _is_repeated(names, item)]
    exempt = [c for c in kept if isinstance(c, Check) and c.outcome == "none" and not pages.full]
    lots = {id(lot[0]): lot for lot in _lots(names, [i for i in kept if i not in exempt])}
    for index, item in enumerate(items):
        lot = lots.get(id(item), [])
        for each in lot:
            yield from tabulation.before(each, items[index:])
        if isinstance(item, Step) and id(item) in omitted:
            pages.omitted.update(map(names.key, item.gives))
        elif lot and not (isinstance(item, Step) and item.use):
            yield from _lot(names, lot)
        tabulation.add(item)
        if lot and isinstance(item, Step) and item.use:
            # What the runs have found stands before their sheets and their working.
            yield from tabulation.flush() if item.table else ()
            yield from use(item)
    yield from tabulation.flush()
    yield from exhibits.exemptions(names, exempt)


def _was_described(names: Names, step: Step) -> bool:
    """A solver that only fills tables is described once. Links lead to that place."""
    pages = names.pages
    if pages.full or step.undefined or not step.solution or step.gaps:
        return False
    if not step.gives or any("." not in name for name in step.gives):
        return False
    keys = tuple(map(names.key, step.gives))
    firsts = pages.firsts.setdefault((step.label, step.solution.function, step.gives), keys)
    for key, first in zip(keys, firsts, strict=True) if firsts != keys else ():
        if first in pages.targets:
            pages.targets[key] = pages.targets[first]
        else:
            pages.omitted.add(key)
    return firsts != keys


def _lot(names: Names, lot: Sequence[Item]) -> Iterator[Block]:
    first, steps = lot[0], [item for item in lot if isinstance(item, Step)]
    if isinstance(first, Figure):
        yield from exhibits.figure_blocks(names, first)
        return
    if isinstance(first, Note):
        yield from exhibits.note_blocks(names, first)
        return
    if isinstance(first, Step) and _was_described(names, first):
        return
    decided = isinstance(first, Step) and names.role(first) == "decision"
    if steps and not (steps := followed_steps(names, steps)):
        return
    yield from names.pages.opened()
    match first:
        case Declaration():
            yield checklist(names, [item for item in lot if isinstance(item, Declaration)])
        case Check():
            yield checks.check_block(names, first)
        case Step() if decided:
            yield from decision_blocks(names, steps)
        case Step():
            yield step_block(names, steps[0])
            found = ((names, name) for name in listed_results(names, first))
            title = names.words.text(first.label) or names.words("results")
            yield from exhibits.values_table(names, found, title, source=True)
            yield from [further_readings(names, steps[1:])] if steps[1:] else []
