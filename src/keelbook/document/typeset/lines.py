"""Line breaking. A short step takes one line; a long one aligns on its equals signs."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from keelbook.document.typeset import tree
from keelbook.document.typeset.boxes import Box, Run, Stroke, lay
from keelbook.document.typeset.tree import EQUALS, Fence, Node, Operator, Row, Scripts, Token, row

_INDENT = Token("\u2003", "space")
_LEADING, _MARGIN = 0.45, 0.1


@dataclass(frozen=True)
class Line:
    """The heads of a display's lines align on their right, and the bodies on their left."""

    head: Node
    body: Node


def break_chain(chain: Sequence[Node], width: float, *, repeat: bool = False) -> list[Line]:
    """Lines for ``a = b = c`` within ``width`` ems.

    With ``repeat``, the sign at a break also ends the line before it, as Russian books have it.
    """
    whole = tree.joined(list(chain), EQUALS)
    if lay(whole).width <= width:
        return [Line(Row(()), whole)]
    head, *rest = chain
    if not rest or lay(head).width > width / 3:
        head, bodies = Row(()), _wrap(whole, width - 1.5)
    else:
        room = width - lay(head).width - 1.5
        bodies = []
        for index, side in enumerate(rest, 1):
            merged = row(*bodies[-1:], EQUALS, side)
            if index == len(rest) and bodies and lay(merged).width <= room:
                bodies[-1] = merged
            else:
                bodies += _wrap(row(EQUALS, side), room)
    return [
        Line(head if index == 0 else Row(()), body)
        for index, body in enumerate(_finished(bodies, repeat))
    ]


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
        if repeat and isinstance(following, Operator) and following != tree.SLASH:
            body = row(body, _at_break(following))
        yield body


def _at_break(node: Node) -> Node:
    """A dot is too easily missed at the end of a line."""
    return Operator("×", tree.ADDITION) if node == tree.TIMES else node


def _wrap(node: Node, width: float) -> list[Node]:
    items = list(_opened(node, width - 3.5, 0))
    lines: list[Node] = []
    while items:
        used, count = (1.0 if lines else 0.0), 0
        breaks: list[tuple[tuple[bool, int, int, int], int]] = []
        for count, (item, depth) in enumerate(items):
            if isinstance(item, Operator) and count:
                # A separator ends its line; any other sign starts the next.
                at = count + (item.level == tree.SEPARATOR)
                breaks.append(((used < 0.45 * width, depth, item.level, -count), at))
            used += lay(item).width
            if used > width and count:
                count = min(breaks)[1] if breaks else count
                break
        else:
            count = len(items)
        lines.append(row(*(item for item, _ in items[:count])))
        items = items[count:]
    return lines


def _opened(node: Node, width: float, depth: int) -> Iterator[tuple[Node, int]]:
    """The items of a row, with each that is too wide for a line rewritten so that it can break."""
    for item in tree.members(node):
        if lay(item).width <= width:
            yield item, depth
            continue
        match item:
            case tree.Fraction():
                yield from _opened(tree.slashed(item), width, depth)
            case tree.Radical(body, index):
                root = Token(f"1/{index}", "number")
                yield from _opened(Scripts(Fence(body), None, root), width, depth)
            case Fence(body, left, right):
                yield Token(left), depth
                yield from _opened(body, width, depth + 1)
                yield Token(right), depth
            case Scripts(base, below, above) if above and lay(above).width > width / 2:
                raised = row(Scripts(base, below) if below else base, Token("^"), Fence(above))
                yield from _opened(raised, width, depth)
            case Scripts(Fence(body, left, right), _, _):
                yield Token(left), depth
                yield from _opened(body, width, depth + 1)
                yield replace(item, base=Token(right)), depth
            case Token(text, kind) if len(text) > 1:
                half = len(text) // 2
                yield from _opened(
                    row(Token(text[:half], kind), Token(text[half:], kind)), width, depth
                )
            case _:
                yield item, depth
