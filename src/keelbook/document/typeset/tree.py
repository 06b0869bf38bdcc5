"""The presentation tree. Brackets, number format and break points are settled before it is made."""

from __future__ import annotations

import re
from dataclasses import dataclass
from typing import Literal, TypeAlias

THIN = "\u202f"
ACCENTS = "\u0300\u0301\u0302\u0303\u0304\u0305\u0306\u0307\u0308\u030a\u030c\u20d7"
"""The marks that stand over the letter before them: a bar, a hat, dots, an arrow and the like."""
_LAST_ACCENT = re.compile(f"(.*)([^{ACCENTS}][{ACCENTS}]*)([{ACCENTS}])([^{ACCENTS}]*)")


@dataclass(frozen=True)
class Token:
    text: str
    kind: Literal["variable", "number", "upright", "space"] = "upright"


@dataclass(frozen=True)
class Operator:
    """A spaced sign, at which a line may break. A lower ``level`` is a better place."""

    text: str
    level: int


RELATION, SEPARATOR, ADDITION, MULTIPLICATION = range(4)


@dataclass(frozen=True)
class Row:
    items: tuple[Node, ...]


@dataclass(frozen=True)
class Fraction:
    above: Node
    below: Node


@dataclass(frozen=True)
class Scripts:
    base: Node
    below: Node | None = None
    above: Node | None = None


@dataclass(frozen=True)
class Radical:
    body: Node
    index: int = 2


@dataclass(frozen=True)
class Fence:
    """One that a line break divides has a part on each line, and each lacks a sign."""

    body: Node
    left: str = "("
    right: str = ")"
    whole: Node | None = None
    """All that a divided one encloses, which gives both its signs their height."""


@dataclass(frozen=True)
class Stack:
    """The lines of what is too long for one and cannot be opened out, such as a numerator."""

    lines: tuple[Node, ...]


@dataclass(frozen=True)
class Cases:
    rows: tuple[tuple[Node, Node], ...]
    """Each value with its condition."""


Node: TypeAlias = Token | Operator | Row | Fraction | Scripts | Radical | Fence | Cases | Stack

EQUALS = Operator("=", RELATION)
TIMES = Operator("·", MULTIPLICATION)
SLASH = Operator("/", MULTIPLICATION)
SPACE = Token("\u00a0", "space")


def row(*nodes: Node) -> Node:
    items = tuple(item for node in nodes for item in members(node))
    return items[0] if len(items) == 1 else Row(items)


def members(node: Node) -> tuple[Node, ...]:
    return node.items if isinstance(node, Row) else (node,)


def joined(nodes: list[Node], between: Node) -> Node:
    return row(*[part for node in nodes for part in (between, node)][1:])


def last_accent(text: str) -> tuple[str, ...]:
    """What goes before, the letter with its other accents, the accent, and the rest; or nothing."""
    found = _LAST_ACCENT.fullmatch(text)
    return found.groups() if found else ()


def slashed(fraction: Fraction) -> Node:
    """The fraction on one line, with the brackets that it then needs."""

    def loose(node: Node, level: int) -> bool:
        return any(
            (isinstance(item, Operator) and item.level <= level)
            or isinstance(item, Fraction)
            or (isinstance(item, Token) and item.text in (SPACE.text, "/", "×", "·"))
            for item in members(node)
        )

    above, below = fraction.above, fraction.below
    summed = any(isinstance(i, Operator) and i.level <= ADDITION for i in members(above))
    negative = members(below)[0] == Token("−")
    below = Fence(below) if loose(below, MULTIPLICATION) or negative else below
    return row(Fence(above) if summed else above, SLASH, below)


def fenced_factors(items: tuple[Node, ...]) -> tuple[Node, ...]:
    """The brackets that fractions need on one line: (a/b)·c, not a/b·c; and c − (−a/b)."""

    def signed(before: Node | None, fraction: Fraction) -> bool:
        first = members(fraction.above)[0]
        negative = isinstance(first, Token) and first.text.startswith("−")
        operated = isinstance(before, Operator) and before.level >= ADDITION
        return negative and (operated or before == Token("−"))

    return tuple(
        Fence(item)
        if isinstance(item, Fraction) and (after == TIMES or signed(before, item))
        else item
        for before, item, after in zip((None, *items), items, (*items[1:], None), strict=False)
    )
