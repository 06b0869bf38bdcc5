"""The tree laid out from the fonts' metrics. Lengths are in ems; y runs down from the baseline."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import NamedTuple

from keelbook.document.typeset import fonts, tree
from keelbook.document.typeset.tree import Node

_ASCENT, _DESCENT, _AXIS = 0.72, 0.22, 0.26
_RULE = 0.05
_SCRIPT = 0.72
_THICK, _MEDIUM = "\u2004", "\u2005"


class Run(NamedTuple):
    x: float
    y: float
    text: str
    size: float
    italic: bool = False
    stretch: float = 1.0
    """How much taller than usual a growing bracket is."""

    @property
    def face(self) -> fonts.Face:
        return fonts.ITALIC if self.italic else fonts.ROMAN

    @property
    def width(self) -> float:
        return self.size * fonts.width(self.text, self.face)

    def moved(self, x: float, y: float) -> Run:
        return Run(self.x + x, self.y + y, self.text, self.size, self.italic, self.stretch)


class Stroke(NamedTuple):
    """A line from (x, y). Each step is relative: two numbers if straight, four if curved."""

    x: float
    y: float
    steps: tuple[tuple[float, ...], ...]
    thickness: float

    def moved(self, x: float, y: float) -> Stroke:
        return Stroke(self.x + x, self.y + y, self.steps, self.thickness)


@dataclass(frozen=True)
class Box:
    width: float
    ascent: float
    descent: float
    marks: tuple[Run | Stroke, ...] = ()

    def at(self, x: float, y: float = 0) -> tuple[Run | Stroke, ...]:
        return tuple([mark.moved(x, y) for mark in self.marks]) if x or y else self.marks


def beside(boxes: Sequence[Box]) -> Box:
    x, marks = 0.0, list[Run | Stroke]()
    for box in boxes:
        marks += box.at(x)
        x += box.width
    ascent = max((box.ascent for box in boxes), default=0)
    return Box(x, ascent, max((box.descent for box in boxes), default=0), tuple(marks))


def _text(text: str, size: float, *, italic: bool = False) -> Box:
    run = Run(0, 0, text, size, italic)
    overhang = size * (0.12 if text[-1:] in "fVWTYP" else 0.03) if italic else 0
    lead = size * 0.1 if italic and text[:1] in "fj" else 0
    marks = (run.moved(lead, 0),)
    ascent = max(_ASCENT, fonts.accented_height(text, run.face))
    return Box(lead + run.width + overhang, ascent * size, _DESCENT * size, marks)


@lru_cache(maxsize=4096)
def lay(node: Node, size: float = 1.0) -> Box:
    match node:
        case tree.Token("∫", _):
            return Box(
                0.75 * size, 1.15 * size, 0.6 * size, (Run(0, 0.15 * size, "∫", size, stretch=1.5),)
            )
        case tree.Token(text, kind):
            return _text(text, size, italic=kind == "variable")
        case tree.Operator(text, level):
            gap = _THICK if level == tree.RELATION else _MEDIUM
            gap = "" if size < 1 or text == "/" else gap
            return _text(text + _MEDIUM if level == tree.SEPARATOR else gap + text + gap, size)
        case tree.Row(items):
            return beside([lay(item, size) for item in items])
        case tree.Fraction(above, below):
            return _fraction(lay(above, size), lay(below, size), size)
        case tree.Scripts():
            return _scripts(node, size)
        case tree.Radical(body, index):
            return _radical(lay(body, size), index, size)
        case tree.Fence(body, left, right, whole):
            tall = lay(whole or body, size)
            return beside(
                [_bracket(left, tall, size), lay(body, size), _bracket(right, tall, size)]
            )
        case tree.Stack(lines):
            return _stack([lay(line, size) for line in lines], size)
        case tree.Cases(rows):
            return _cases([(lay(value, size), lay(when, size)) for value, when in rows], size)


def _fraction(above: Box, below: Box, size: float) -> Box:
    pad, gap, bar = 0.12 * size, 0.14 * size, -_AXIS * size
    width = max(above.width, below.width) + 3 * pad
    up, down = bar - gap - above.descent, bar + gap + below.ascent + 0.04 * size
    marks = (
        *above.at((width - above.width) / 2, up),
        Stroke(pad / 2, bar, ((width - pad, 0),), _RULE * size),
        *below.at((width - below.width) / 2, down),
    )
    return Box(width, above.ascent - up, down + below.descent, marks)


def _scripts(node: tree.Scripts, size: float) -> Box:
    base = lay(node.base, size)
    small = max(size * _SCRIPT, 0.55)
    width, ascent, descent, marks = base.width, base.ascent, base.descent, base.marks
    if node.below is not None:
        below = lay(node.below, small)
        y = base.descent + (0.04 if node.above is not None else -0.03) * size
        last = marks[-1] if marks else None
        x = last.x + last.width if isinstance(last, Run) and last.italic else base.width
        marks += below.at(x, y)
        width, descent = max(width, x + below.width), max(descent, y + below.descent)
    if node.above is not None:
        above = lay(node.above, small)
        y = 0.33 * size - base.ascent - max(0, above.descent - _DESCENT * small)
        marks += above.at(base.width, y)
        width, ascent = max(width, base.width + above.width), max(ascent, above.ascent - y)
    return Box(width + 0.03 * size, ascent, descent, marks)


def _radical(body: Box, index: int, size: float) -> Box:
    top, bottom = -body.ascent - 0.16 * size, body.descent
    hook = min(0.45 * (bottom - top), 0.7 * size)
    label = _text(str(index), 0.55 * size) if index != 2 else Box(0, 0, 0)
    x, length = 0.05 * size + label.width / 3, body.width + 0.18 * size
    start = (x, bottom - hook + 0.08 * size)
    steps = (
        (0.13 * size, -0.08 * size),
        (0.2 * size, hook),
        (0.33 * size, top - bottom),
        (length, 0),
    )
    marks = (
        *label.at(0.06 * size, bottom - hook - 0.12 * size),
        Stroke(*start, steps, _RULE * size),
        Stroke(x + 0.13 * size, bottom - hook, ((0.19 * size, hook - 0.06 * size),), 0.085 * size),
        *body.at(x + 0.74 * size),
    )
    return Box(x + 0.72 * size + length, 0.08 * size - top, bottom + 0.04 * size, marks)


def _bracket(sign: str, inner: Box, size: float) -> Box:
    if not sign:
        return Box(0, 0, 0)
    plain = _text(sign, size)
    height = inner.ascent + inner.descent
    if height <= 1.3 * size:
        return plain
    # The glyph is 0.93 em tall, about the axis; stretched, it stays text that can be searched.
    wider = size * min(1.25, 0.9 + 0.15 * height / size)
    stretch = (height + 0.1 * size) / (0.93 * wider)
    middle = (inner.descent - inner.ascent) / 2
    run = Run(0.05 * size, middle + _AXIS * wider * stretch, sign, wider, stretch=stretch)
    return Box(
        run.width + 0.1 * size, inner.ascent + 0.05 * size, inner.descent + 0.05 * size, (run,)
    )


def _stack(lines: Sequence[Box], size: float) -> Box:
    gap = 0.25 * size
    height = sum(line.ascent + line.descent for line in lines) + gap * (len(lines) - 1)
    y = top = -_AXIS * size - height / 2
    marks: list[Run | Stroke] = []
    for line in lines:
        marks += line.at(0, y + line.ascent)
        y += line.ascent + line.descent + gap
    return Box(max(line.width for line in lines), -top, height + top, tuple(marks))


def _cases(rows: Sequence[tuple[Box, Box]], size: float) -> Box:
    gap, indent = 0.4 * size, 0.85 * size
    column = indent + max(value.width for value, _ in rows) + 1.2 * size
    lines = [beside([replace(value, width=column - indent), when]) for value, when in rows]
    height = sum(line.ascent + line.descent for line in lines) + gap * (len(lines) - 1)
    y = top = -_AXIS * size - height / 2
    r = 0.25 * size
    arm = (0.0, height / 2 - 2 * r)
    brace = ((-r, 0, -r, r), arm, (0, r, -r, r), (r, 0, r, r), arm, (0, r, r, r))
    marks: list[Run | Stroke] = [Stroke(2.4 * r, top, brace, 0.06 * size)]
    for line in lines:
        marks += line.at(indent, y + line.ascent)
        y += line.ascent + line.descent + gap
    return Box(indent + max(line.width for line in lines), -top, height + top, tuple(marks))
