"""Line breaking. A short step takes one line; a long one aligns on its equals signs."""

from __future__ import annotations

import itertools
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

from keelbook.document.typeset import tree
from keelbook.document.typeset.boxes import Box, Run, Stroke, lay
from keelbook.document.typeset.tree import EQUALS, Fence, Node, Operator, Row, Scripts, Token, row

_INDENT = Token("\u2003", "space")
_LEADING, _MARGIN = 0.45, 0.1
_NARROWEST = 6.0
_BRACKET = 0.55
"""The most room that one takes."""


@dataclass(frozen=True)
class Line:
    """The heads of a display's lines align on their right, and the bodies on their left."""

    head: Node
    body: Node


def break_chain(chain: Sequence[Node], width: float, *, repeat: bool = False) -> list[Line]:
    """Lines for ``a = b = c`` within ``width`` ems.

    With ``repeat``, the sign at a break also ends the line before it, as Russian books have it.
    A word between conditions is not repeated.
    """
    whole = tree.joined(list(chain), EQUALS)
    if _width(whole) <= width:
        return [Line(Row(()), whole)]
    head, *rest = chain
    if not rest or lay(head).width > width / 3:
        head, bodies = Row(()), _wrap(whole, width - 1.5, repeat)
    else:
        room = width - lay(head).width - 1.5
        bodies = []
        for index, side in enumerate(rest, 1):
            merged = row(*bodies[-1:], EQUALS, side)
            if index == len(rest) and bodies and _width(merged) <= room:
                bodies[-1] = merged
            else:
                bodies += _wrap(row(EQUALS, side), room, repeat)
    return [
        Line(head if index == 0 else Row(()), body)
        for index, body in enumerate(_finished(bodies, repeat))
    ]


def _width(node: Node) -> float:
    """Without laying out a row that may then be broken."""
    return sum(lay(item, 1.0).width for item in tree.members(node))


def arranged(lines: Sequence[Line]) -> Box:
    """The lines one under another, measured from the top left corner."""
    boxes = [(lay(line.head), lay(line.body)) for line in lines]
    column = _MARGIN + max(head.width for head, _ in boxes)
    marks: list[Run | Stroke] = []
    y = _MARGIN
    for head, body in boxes:
        y += max(head.ascent, body.ascent)
        marks += [*head.at(column - head.width, y), *body.at(column, y)]
        y += max(head.descent, body.descent) + _LEADING
    width, height = column + max(body.width for _, body in boxes) + _MARGIN, y - _LEADING + _MARGIN
    runs = _merged([mark for mark in marks if isinstance(mark, Run)])
    return Box(width, height, 0, (*runs, *(mark for mark in marks if isinstance(mark, Stroke))))


def _merged(runs: Sequence[Run]) -> list[Run]:
    """Neighbours in one style become one, so that a search finds them together."""
    merged = list(runs[:1])
    for run in runs[1:]:
        last = merged[-1]
        alike = (run.y, *run[3:]) == (last.y, *last[3:])
        if alike and abs(last.x + last.width - run.x) < 1e-6:
            merged[-1] = Run(last.x, last.y, last.text + run.text, *last[3:])
        else:
            merged.append(run)
    return merged


def _finished(bodies: list[Node], repeat: bool) -> Iterator[Node]:
    for index, body in enumerate(bodies):
        if index and (first := tree.members(body)[0]) != EQUALS:
            body = row(_INDENT, _at_break(first), *tree.members(body)[1:])
        following = tree.members(bodies[index + 1])[0] if index + 1 < len(bodies) else None
        if repeat and isinstance(following, Operator) and not following.text.isalpha():
            body = row(body, _at_break(following))
        yield body


def _at_break(node: Node) -> Node:
    """A dot is too easily missed at the end of a line."""
    return Operator("×", tree.ADDITION) if node == tree.TIMES else node


@dataclass(frozen=True, eq=False)
class _Open:
    """A fence that a line break may divide."""

    fence: Fence
    scripts: Scripts | None = None


class _Piece(NamedTuple):
    """What no line break divides, with the fences round it, from the outermost in."""

    node: Node
    within: tuple[_Open, ...]
    width: float


def _wrap(node: Node, width: float, repeat: bool) -> list[Node]:
    pieces = list(_opened(node, max(width - 3.5, _NARROWEST), (), repeat))
    lines: list[Node] = []
    start = 0
    while start < len(pieces):
        end = start + _count(pieces[start:], width - bool(lines), width)
        # The sign at a break goes before the fences that the line carries on.
        signs = [pieces[start].node] * isinstance(pieces[start].node, Operator)
        lines.append(row(*signs, *_closed(pieces, range(start + len(signs), end), 0)))
        start = end
    return lines


def _count(pieces: Sequence[_Piece], room: float, width: float) -> int:
    """How many go on the line."""
    used = 0.0
    breaks: list[tuple[tuple[bool, bool, int, int, int], int]] = []
    for count, (item, within, length) in enumerate(pieces):
        if isinstance(item, Operator) and count:
            # A separator or a slash ends its line; any other sign starts the next.
            slash = item == tree.SLASH
            at = count + (slash or item.level == tree.SEPARATOR)
            breaks.append(((slash, used < 0.45 * width, len(within), item.level, -count), at))
        used += length
        if used > room and count:
            return min(breaks)[1] if breaks else count
    return len(pieces)


def _closed(pieces: Sequence[_Piece], line: Sequence[int], depth: int) -> Iterator[Node]:
    """The pieces of one line, put back into their parts of the fences."""
    for around, group in itertools.groupby(line, lambda i: pieces[i].within[depth : depth + 1]):
        own = list(group)
        if not around:
            yield from (pieces[index].node for index in own)
            continue
        (opened,), body = around, row(*_closed(pieces, own, depth + 1))
        inside = [index for index, piece in enumerate(pieces) if opened in piece.within]
        left, right = own[0] == inside[0], own[-1] == inside[-1]
        whole = row(*(pieces[index].node for index in inside))
        part = Fence(body, opened.fence.left * left, opened.fence.right * right, whole)
        if right and opened.scripts:
            yield replace(opened.scripts, base=part)
        else:
            yield part if left or right else body


def _stacked(node: Node, width: float, repeat: bool) -> Node:
    if lay(node).width <= width:
        return node
    lines = tuple(_finished(_wrap(node, width - 1, repeat), repeat))
    return tree.Stack(lines) if lines[1:] else lines[0]


def _opened(node: Node, width: float, within: tuple[_Open, ...], repeat: bool) -> Iterator[_Piece]:
    """The items of a row, with each that is too wide for a line rewritten so that it can break."""

    def enclosed(opened: _Open) -> list[_Piece]:
        room = max(width - _BRACKET, _NARROWEST)
        pieces = list(_opened(opened.fence.body, room, (*within, opened), repeat))
        scripts = lay(replace(opened.scripts, base=Row(()))).width if opened.scripts else 0
        for index, more in ((0, _BRACKET), (-1, _BRACKET + scripts)):
            pieces[index] = pieces[index]._replace(width=pieces[index].width + more)
        return pieces

    def piece(item: Node) -> _Piece:
        return _Piece(item, within, lay(item).width)

    for item in tree.members(node):
        match item:
            case _ if lay(item).width <= width:
                yield piece(item)
            case tree.Fraction(above, below):
                yield piece(tree.Fraction(*(_stacked(n, width, repeat) for n in (above, below))))
            case tree.Radical(tree.Fraction() as body, index):
                yield piece(tree.Radical(_stacked(body, width, repeat), index))
            case tree.Radical(body, index):
                root = Token(f"1/{index}", "number")
                yield from enclosed(_Open(Fence(body), Scripts(Fence(body), None, root)))
            case Fence():
                yield from enclosed(_Open(item))
            case Scripts(base, below, above) if above and lay(above).width > width / 2:
                raised = row(Scripts(base, below) if below else base, Token("^"), Fence(above))
                yield from _opened(raised, width, within, repeat)
            case Scripts(Fence() as fence, _, _):
                yield from enclosed(_Open(fence, item))
            case tree.Cases(rows):
                yield piece(_narrowed(rows, width - 2, repeat))
            case Token(text, kind) if len(text) > 1:
                # At the space nearest to the middle, if it has one.
                spaces = [at + 1 for at, letter in enumerate(text[:-1]) if letter == " "]
                half = min(spaces or [len(text) // 2], key=lambda at: abs(2 * at - len(text)))
                halves = row(Token(text[:half], kind), Token(text[half:], kind))
                yield from _opened(halves, width, within, repeat)
            case _:
                yield piece(item)


def _narrowed(rows: Sequence[tuple[Node, Node]], width: float, repeat: bool) -> Node:
    """The values and the conditions share the width; one that needs less than half gives way."""
    values, conditions = (max(lay(node).width for node in side) for side in zip(*rows, strict=True))
    room = min(values, max(width - conditions, width / 2))
    return tree.Cases(
        tuple((_stacked(v, room, repeat), _stacked(c, width - room, repeat)) for v, c in rows)
    )
