"""What a step is to a reader: an equation, a decision of the rule, or plumbing."""

from __future__ import annotations

import re
from typing import Literal, TypeAlias

from keelbook.expressions.nodes import Comparison, Condition, Expr, Junction, shape
from keelbook.expressions.parse import parse_condition, parse_expression
from keelbook.record.model import Check, Declaration, Fact, Figure, Item, Note, Section, Step

Role: TypeAlias = Literal["equation", "decision", "relay"]
"""A decision classifies, or picks a constant or an entry. A relay only renames or converts."""

_FRACTION = re.compile(r"\d+ ?/ ?\d+")
_KINDS = {Step: "step", Check: "check", Declaration: "declared", Figure: "figure", Note: "note"}


def outline_key(item: Item) -> str:
    """As an outline names it."""
    return f"{_KINDS.get(type(item), type(item).__name__.lower())} {item.name}"


def is_bare(node: Expr) -> bool:
    """Whether there is nothing in it to work out."""
    match shape(node):
        case ("name" | "number" | "word", *_) | ("column", "row_number" | "count", _):
            return True
        case ("neg", operand):
            return bool(shape(operand)[0] == "number")
    return False


def _is_plain(fact: Fact) -> bool:
    return all(is_bare(parse_expression(side.expr)) for side in (fact.left, fact.right))


def role_of(section: Section, step: Step) -> Role:
    if step.solution or step.use or not step.worked or not all(w.workings for w in step.worked):
        return "equation"
    done = [each.workings[-1] for each in step.worked]
    if step.lookup:
        between = any(key.between in ("lower", "upper") for key in step.lookup.keys)
        if between or any(working.expr != "y" for working in done):
            return "equation"
        table = section.tables[step.lookup.table]
        return "relay" if step.table and table.origin != "rule" else "decision"
    if all(isinstance(working.value, str) and not working.operands for working in done):
        return "decision"
    facts = [f for each in step.worked for f in each.facts if not isinstance(f.left.value, str)]
    plain = (is_bare(parse_expression(w.expr)) or _FRACTION.fullmatch(w.expr) for w in done)
    if not all(plain) or not all(map(_is_plain, facts)):
        return "equation"
    doubtful = step.citation.status == "unconfirmed"
    relays = all(working.operands and "count(" not in working.expr for working in done)
    return "relay" if relays and not (facts or step.note or doubtful) else "decision"


def relayed(step: Step) -> str:
    """The one value or column that a relay hands on, if it is the same for every row."""
    if step.lookup:
        return f"{step.lookup.table}.{step.lookup.column}"
    sources = {each.workings[-1].expr for each in step.worked}
    return sources.pop() if len(sources) == 1 else ""


def in_numbers(condition: Condition) -> Condition | None:
    """A condition without what only a program needs: its tests of choices and of presence."""
    if isinstance(condition, Junction):
        parts = tuple(filter(None, map(in_numbers, condition.parts)))
        if condition.word == "or" and len(parts) < len(condition.parts):
            return None
        return Junction(condition.word, parts) if parts[1:] else next(iter(parts), None)
    if isinstance(condition, Comparison):
        return (
            None if "word" in (shape(condition.left)[0], shape(condition.right)[0]) else condition
        )
    return None


def telling_equations(step: Step) -> list[str]:
    """A solver that only lists or sorts rows states bounds and identities, which tell nothing.

    In a system of differential equations they are its boundary conditions.
    """
    if step.solution is None:
        return []
    differential = sum("diff(" in text for text in step.solution.equations) > 1
    if differential or all("." not in name for name in step.gives):
        return list(step.solution.equations)
    return [
        text
        for text in step.solution.equations
        if isinstance(stated := parse_condition(text), Comparison)
        and stated.sign == "=="
        and not (is_bare(stated.left) and is_bare(stated.right))
    ]


def is_intermediate(section: Section, table: str) -> bool:
    """Whether a solver only lists its rows for other solvers, and nobody has asked for them."""
    prefix = f"{table}."

    def touches(names: tuple[str, ...]) -> bool:
        return any(name.startswith(prefix) for name in names)

    makers = [step for step in section.steps if touches(step.gives)]
    readers = [item for item in (*section.steps, *section.checks) if touches(item.depends)]
    return (
        table not in (*section.results, *section.outline.columns)
        and not touches(section.results)
        and all(step.solution and not telling_equations(step) for step in makers)
        and all(isinstance(r, Step) and not r.table and (r.solution or r.use) for r in readers)
        and bool(makers and (readers or section.tables[table].origin != "computed"))
    )
