"""A drawing laid out: its views to one scale, their rulers, the labels and the key underneath."""

from __future__ import annotations

import itertools
import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

import numpy as np

from keelbook.base.language import Text
from keelbook.document.drawings.ink import Ink, Points, Stroke
from keelbook.document.drawings.lettering import WIDTH, Label, Paper, label
from keelbook.document.drawings.shapes import CLOSED, THIN, Drawn, dot, draw
from keelbook.document.look import MM
from keelbook.document.typeset import atoms
from keelbook.document.wording import Wording
from keelbook.record.model import Figure
from keelbook.record.shapes import Shape

_TALLEST = 235.0
_BETWEEN, _TITLE, _TICKS = 15.0, 24.0, 9.0
_TYPE, _SKETCH_TYPE = 8.0, 10.0
_SAMPLE = 20.0


@dataclass(frozen=True)
class _View:
    title: str
    shapes: Sequence[Shape]
    low: Points
    high: Points
    scale: float = 1.0
    origin: tuple[float, float] = (0.0, 0.0)

    def on_paper(self, points: Points) -> Points:
        return np.asarray((points - self.low) * self.scale + self.origin)

    def points(self, shape: Shape) -> Points:
        low, high = self.on_paper(self.low) - 7, self.on_paper(self.high) + 7
        own = self.on_paper(np.column_stack([shape.x or shape.y, shape.y or shape.x]))
        if shape.kind == "level":
            return np.array([(low[0], own[0, 1]), (high[0], own[0, 1])])
        if shape.kind == "plumb":
            return np.array([(own[0, 0], low[1]), (own[0, 0], high[1])])
        return own


def _reach(shape: Shape) -> tuple[Sequence[float], Sequence[float]]:
    if shape.kind != "circle":
        return shape.x, shape.y
    radius = float(np.hypot(shape.x[1] - shape.x[0], shape.y[1] - shape.y[0]))
    return [shape.x[0] + s for s in (radius, -radius)], [shape.y[0] + s for s in (radius, -radius)]


def _views(figure: Figure, words: Wording) -> tuple[list[_View], float]:
    """One under another, with x in common; and their height."""
    views = []
    across = [x for shape in figure.shapes for x in _reach(shape)[0]]
    for index, title in enumerate(figure.views or [Text()]):
        shapes = [shape for shape in figure.shapes if shape.view == index]
        if any(shape.x and shape.y for shape in shapes):
            up = [y for shape in shapes for y in _reach(shape)[1]]
            low, high = (np.array([end(across), end(up)]) for end in (min, max))
            views.append(_View(words.text(title), shapes, low, high))
    width, height = max(across) - min(across), sum(view.high[1] - view.low[1] for view in views)
    room = WIDTH - (30 if figure.sketch else 75), _TALLEST * (1.5 if figure.sketch else 1)
    scale = min(room[0] / (width or 1e-9), room[1] / (height or 1e-9))
    scale = min(scale, MM) if figure.sketch or not (width or height) else scale
    left, top = (WIDTH - width * scale) / 2, 0.0
    for index, view in reversed(list(enumerate(views))):
        top += _TICKS * any(shape.sign == "tick" for shape in view.shapes)
        views[index] = replace(view, scale=scale, origin=(left, top))
        top += (view.high[1] - view.low[1]) * scale + _BETWEEN + _TITLE * bool(view.title)
    return views, top


def _ruler(paper: Paper, view: _View, axis: int, words: Wording, at: float) -> Points:
    """Along the bottom or the left of a view, at ``at`` on the paper. Its far end is returned."""
    least = (22, 17)[axis] / view.scale
    power = 10 ** np.floor(np.log10(least))
    step = next(power * each for each in (1, 2, 5, 10) if power * each >= least)
    out = np.array([(0, -1), (-1, 0)][axis])

    def spot(value: float) -> Points:
        point = view.on_paper(np.array([value, value]))
        point[1 - axis] = at
        return point

    own = [value for shape in view.shapes for value in _reach(shape)[axis]]
    paper.draw(Stroke(np.array([spot(min(own)), spot(max(own))]), THIN))
    for count in np.arange(np.ceil(min(own) / step - 1e-3), max(own) / step + 1e-3):
        point = spot(count * step)
        paper.draw(Stroke(np.array([point, point + 2.5 * out]), THIN))
        number = f"{count * step + 0:.{max(0, -int(np.floor(np.log10(step))))}f}"
        text = label(atoms.decimal(number, words.language), _TYPE)
        paper.write(text, point + out * (3 + text.half))
    return spot(max(own))


def _bounds(paper: Paper) -> tuple[Points, Points]:
    corners = np.vstack(paper.corners or [np.zeros(2)])
    return corners.min(axis=0), corners.max(axis=0)


def _inside(paper: Paper, shape: Shape, drawn: Drawn, text: str, size: float) -> bool:
    """Write a label within its region, across it or upwards, if there is room."""
    assert drawn.outline is not None
    for turned in (False, True)[: 1 + (len(text) > 2)]:
        for said, share in ((text, 1), (text.replace("\n", ", "), 1), (text, 0.6)):
            room = share * np.ptp(drawn.outline[:, int(turned)]) - 3
            written = label(said, size, room, turned=turned)
            if (centre := paper.room_inside(written, drawn.outline)) is not None:
                paper.write(
                    written, centre, cleared=shape.fill in ("dark", "hatch", "cross", "water")
                )
                return True
    return False


def _is_free(shape: Shape) -> bool:
    return shape.kind != "text" and shape.sign != "tick"


def _letter(
    paper: Paper, labelled: Sequence[tuple[Shape, Drawn, str]], size: float
) -> dict[str, str]:
    """Write the labels. Those that are written as numbers are returned, for the key."""
    listed = {str(shape.number): text for shape, _, text in labelled if shape.number > 0}
    numbers: dict[str, str] = {}

    def numbered(shape: Shape, text: str) -> str:
        free = max((int(each) for each in listed if each.isdecimal()), default=0) + 1
        numbers[text] = number = shape.tag or numbers.get(text, str(free))
        listed[number] = text
        return number

    outside = []
    for shape, drawn, text in sorted(labelled, key=lambda entry: entry[0].number < 0):
        text = numbered(shape, text) if shape.number < 0 else str(shape.number or text)
        if drawn.outline is None or shape.side:
            outside.append((shape, drawn, text))
        elif text in numbers or not _inside(paper, shape, drawn, text, size):
            # A name too long for its region gives way to a number.
            if len(text.replace("$", "")) > 5 and not shape.number:
                text = numbered(shape, text)
                if _inside(paper, shape, drawn, text, size):
                    continue
            outside.append((shape, drawn, text))
    # Those that have the least choice of place go first.
    for shape, drawn, text in sorted(outside, key=lambda e: (_is_free(e[0]), len(e[1].spots))):
        written = label(text, size, 150)
        if shape.kind == "text" and not shape.side:
            paper.write(written, drawn.spots[0])
        elif shape.sign == "tick":
            if not paper.cost(written, centre := drawn.spots[0] - (0, 4 + written.half[1])):
                paper.write(written, centre)
        elif not (
            shape.side == "on"
            and drawn.strokes
            and paper.write_on(written, drawn.strokes[0].points)
        ):
            led = bool(shape.number) or (drawn.outline is not None and not shape.side)
            if led and drawn.outline is not None:
                paper.draw(dot(drawn.spots[0]))
            paper.write_beside(written, drawn.spots, drawn.way, drawn.gap, led=led)
    return {tag: listed[tag] for tag in sorted(listed, key=_in_order)}


def _in_order(tag: str) -> tuple[bool, list[int]]:
    return not tag[0].isdecimal(), [int(number) for number in re.findall(r"\d+", tag)]


def _sample(shape: Shape, at: Points) -> Drawn:
    if shape.kind in CLOSED:
        return draw(replace(shape, kind="box", filled=1), at + np.array([(0, -4), (16, 4)]))
    if shape.kind == "mark":
        return draw(shape, at + np.array([(8, 0)]))
    return draw(replace(shape, kind="line", sign=""), at + np.array([(0, 0), (16, 0)]))


def _list_beside(paper: Paper, entries: Sequence[Label]) -> bool:
    """On the right of a narrow drawing, if there is room."""
    low, high = _bounds(paper)
    width, height = (
        2 * max(text.half[0] for text in entries),
        sum(2 * t.half[1] - 1 for t in entries),
    )
    if high[0] - low[0] + 12 + width > WIDTH or height > 1.1 * (high[1] - low[1]):
        return False
    top = (low[1] + high[1] + height) / 2
    for text in entries:
        paper.write(text, np.array([high[0] + 12 + text.half[0], top - text.half[1]]))
        top -= 2 * text.half[1] - 1
    return True


def _key(paper: Paper, entries: Sequence[tuple[Shape | None, Label]], *, columns: bool) -> None:
    """Under all that has been drawn: down columns, or else along centred lines."""
    if not entries:
        return
    widths = [2 * text.half[0] + _SAMPLE * bool(shape) + 10 for shape, text in entries]
    lines: list[list[int]] = [[]]
    if columns:
        for depth in range(1, len(entries) + 1):
            stacks = [widths[start : start + depth] for start in range(0, len(widths), depth)]
            if sum(map(max, stacks)) <= WIDTH:
                break
        widths = [max(stack) for stack in stacks for _ in stack]
        lines = [list(range(row, len(entries), depth)) for row in range(depth)]
    for index in () if columns else range(len(entries)):
        if lines[-1] and sum(widths[i] for i in (*lines[-1], index)) > WIDTH:
            lines.append([])
        lines[-1].append(index)
    low, high = _bounds(paper)
    top = low[1] - 4
    for line in lines:
        x = (low[0] + high[0] - sum(widths[i] for i in (lines[0] if columns else line)) + 10) / 2
        half = max(entries[i][1].half[1] for i in line)
        for index in line:
            shape, text = entries[index]
            at = np.array([x, top - half])
            for stroke in (*(d := _sample(shape, at)).ground, *d.strokes) if shape else ():
                paper.draw(stroke)
            paper.write(text, at + np.array([text.half[0] + _SAMPLE * bool(shape), 0]))
            x += widths[index]
        top -= 2 * half - columns


def _drawn(shape: Shape, view: _View) -> Drawn:
    """A region's label that will not fit in it goes outwards, clear of the other regions."""
    drawn = draw(shape, view.points(shape))
    if drawn.outline is None or shape.side:
        return drawn
    below = drawn.spots[0, 1] < view.on_paper((view.low + view.high) / 2)[1]
    below &= not any(each.sign == "tick" for each in view.shapes)
    return replace(drawn, way=np.array([0.35, -1 if below else 1]))


def lay_out(figure: Figure, words: Wording, translated: Callable[[Text], str]) -> Ink:
    views, height = _views(figure, words)
    paper, size = Paper(height), _SKETCH_TYPE if figure.sketch else _TYPE
    drawn = [(shape, _drawn(shape, view)) for view in views for shape in view.shapes]
    # In a sketch a later shape hides an earlier one; in a drawing no fill hides a line.
    layers = [[each] for _, each in drawn] if figure.sketch else [[each for _, each in drawn]]
    for layer in layers:
        for stroke in itertools.chain(*(each.ground for each in layer)):
            paper.draw(stroke, minds=False)
        for stroke in itertools.chain(*(each.strokes for each in layer)):
            paper.draw(stroke)
    left = views[0].on_paper(views[0].low)[0] - 12
    for view in views:
        if figure.y.label:
            _ruler(paper, view, 1, words, left)
        heading = view.title
        if heading or figure.y.label:
            text = label(heading or words.axis(figure.y), size + bool(heading))
            top = view.on_paper(view.high)[1] + 9 + text.half[1]
            spots = [np.array([left - 14 + text.half[0], top + rise]) for rise in (0, 22)]
            paper.write(text, min(spots, key=lambda spot: bool(paper.cost(text, spot))))
    labelled = [(shape, each, translated(shape.label)) for shape, each in drawn if shape.label]
    listed = _letter(paper, labelled, size)
    if figure.x.label:
        end = _ruler(paper, views[-1], 0, words, _bounds(paper)[0][1] - 4)
        text = label(words.axis(figure.x), _TYPE)
        centre = end + np.array([10 + text.half[0], -3 - text.half[1]])
        if len(views) == 1 or paper.cost(text, centre):
            centre = np.array([WIDTH / 2, _bounds(paper)[0][1] - text.half[1]])
        paper.write(text, centre)
    named = [f"{number} – {text}".replace("\n", ", ") for number, text in listed.items()]
    if len(named) > 4 and _list_beside(paper, [label(text, _TYPE, 170) for text in named]):
        named = []
    keys: dict[str, Shape | None] = {}
    # A line explains a look better than a sign does, and a remark comes last.
    for shape, _ in sorted(drawn, key=lambda e: (e[0].kind == "text", e[0].kind == "mark")):
        if shape.key:
            keys.setdefault(translated(shape.key), None if shape.kind == "text" else shape)
    if len(named) <= 4:
        keys, named = dict.fromkeys(named) | keys, []
    _key(paper, [(shape, label(text, _TYPE)) for text, shape in keys.items()], columns=False)
    _key(paper, [(None, label(text, _TYPE, 205)) for text in named], columns=True)
    low, high = _bounds(paper)
    low, high = low - 3, high + 3
    return Ink(
        float(high[0] - low[0]),
        float(high[1] - low[1]),
        tuple(replace(stroke, points=stroke.points - low) for stroke in paper.strokes),
        tuple(replace(run, x=run.x - low[0], y=run.y - low[1]) for run in paper.letters),
    )
