"""Labels: how they are set, and where they find room."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from keelbook.document.drawings.ink import Letters, Paint, Points, Stroke
from keelbook.document.drawings.outlines import along, distances, spans
from keelbook.document.typeset import atoms, boxes
from keelbook.document.typeset.tree import Token

WIDTH = 450.0
"""Of the paper that a drawing may use."""
_LEADING, _ASCENT, _PAD = 1.15, 0.8, 1.0
_MARGIN = 120
_SIDES = {"above": (0, 1), "right": (1, 0), "below": (0, -1), "left": (-1, 0)}
_WAYS = np.array([*_SIDES.values(), (1, 1), (-1, 1), (1, -1), (-1, -1)], dtype=float)
_WAYS = np.vstack([_WAYS, [(a, b) for a in (1, -1) for b in (0.45, -0.45)]])
_WAYS = np.vstack([_WAYS, _WAYS[8:, ::-1]])
_NEAR = 6.0
"""A label further than this from its point gets a leader."""
_LETTERED = 40


@dataclass(frozen=True)
class Label:
    lines: tuple[boxes.Box, ...]
    size: float
    turned: bool = False

    @cached_property
    def half(self) -> Points:
        """Half its width and half its height on the paper."""
        half = np.array([max(line.width for line in self.lines), _LEADING * len(self.lines)])
        return np.asarray(half[:: -1 if self.turned else 1] * self.size / 2 + _PAD)

    def letters(self, centre: Points) -> Iterator[Letters]:
        top = _LEADING * len(self.lines) / 2
        for index, line in enumerate(self.lines):
            for run in line.marks:
                if isinstance(run, boxes.Run):
                    right = (run.x - line.width / 2) * self.size
                    up = (top - index * _LEADING - _ASCENT - run.y) * self.size
                    x, y = centre + ((-up, right) if self.turned else (right, up))
                    yield Letters(x, y, run.text, run.size * self.size, run.italic, self.turned)


def _line(text: str) -> boxes.Box:
    pieces = enumerate(re.split(r"\$([^$]*)\$", text))
    nodes = [atoms.symbol(piece) if index % 2 else Token(piece) for index, piece in pieces if piece]
    return boxes.beside([boxes.lay(node) for node in nodes])


def label(text: str, size: float, room: float = WIDTH - 40, *, turned: bool = False) -> Label:
    """Broken between words, so that no line is longer than ``room`` if that can be."""
    lines: list[str] = []
    for paragraph in text.split("\n"):
        first, *words = re.findall(r"(?:\$[^$]*\$|[^ ])+", paragraph) or [""]
        lines.append(first)
        for word in words:
            if _line(longer := f"{lines[-1]} {word}").width * size <= room:
                lines[-1] = longer
            else:
                lines.append(word)
    return Label(tuple(map(_line, lines)), size, turned)


def _sampled(points: Points) -> Points:
    """About two to each point of the paper's length."""
    return along(points, np.linspace(0, 1, min(int(2 * distances(points)[-1]) + 2, 20_000)))


@dataclass
class Paper:
    """What has been drawn, and how much each square point of it minds being written over."""

    height: float
    strokes: list[Stroke] = field(default_factory=list)
    letters: list[Letters] = field(default_factory=list)
    corners: list[Points] = field(default_factory=list)

    def __post_init__(self) -> None:
        self._taken = np.zeros((int(WIDTH) + 1, int(self.height) + 2 * _MARGIN), dtype=np.int16)

    def _cells(self, points: Points) -> tuple[Points, ...]:
        cells = (points + np.array([0, _MARGIN])).astype(int)
        return tuple(np.minimum(np.maximum(cells, 0), np.array(self._taken.shape) - 1).T)

    def draw(self, stroke: Stroke, *, minds: bool = True) -> None:
        self.strokes.append(stroke)
        self.corners.append(stroke.points)
        if minds and stroke.paint.width:
            points = np.vstack([stroke.points, stroke.points[: stroke.closed]])
            cells = self._cells(_sampled(points))
            self._taken[cells] = np.maximum(self._taken[cells], 1)  # type: ignore[index]

    def _under(self, centre: Points, half: Points) -> Points | None:
        (x, y), (dx, dy) = centre.tolist(), half.tolist()
        if x < dx or x + dx > WIDTH or not dy - _MARGIN < y < self.height + _MARGIN - dy - 1:
            return None
        y += _MARGIN
        return self._taken[round(x - dx) : round(x + dx), round(y - dy) : round(y + dy)]  # type: ignore[return-value]

    def cost(self, text: Label, centre: Points) -> float:
        under = self._under(centre, text.half)
        return 1e9 if under is None else float(under.sum())

    def write(self, text: Label, centre: Points, *, cleared: bool = False) -> None:
        """With ``cleared``, on white."""
        half = text.half
        if cleared:
            patch = centre + (half - _PAD / 2) * np.array([(-1, -1), (1, -1), (1, 1), (-1, 1)])
            self.strokes.append(Stroke(patch, Paint(fill="#fff"), closed=True))
        if (under := self._under(centre, half)) is not None:
            under[:] = _LETTERED
        self.corners.append(np.array([centre - half, centre + half]))
        self.letters += text.letters(centre)

    def write_beside(
        self, text: Label, spots: Points, way: Points | None, gap: float, *, led: bool = False
    ) -> None:
        """By one of the spots, the first if it can and on the side ``way``; else with a leader.

        With ``led`` it has a leader wherever it stands.
        """
        half, best = text.half, (np.inf, spots[0], spots[0], 0.0)
        # A leader that is square to its line would read as a part of the structure.
        ways = np.roll(_WAYS, -4 * led, axis=0)
        units = [turn / np.hypot(*turn) for turn in (ways if way is None else (way, *ways))]
        offsets = half * np.clip(1.6 * np.array(units), -1, 1)
        for reach in (0.0, 4.0, 8.0, 15.0, 24.0, 36.0, 52.0)[2 * led :]:
            for index, spot in enumerate(spots):
                for rank, unit in enumerate(units):
                    cost = (
                        0.6 * reach
                        + 1.5 * index
                        + (0.2 * rank if way is None else (5 + 9 * led) * bool(rank))
                    )
                    if cost >= best[0]:
                        break
                    end = spot + unit * (gap + reach)
                    centre = end + offsets[rank]
                    cost += 2 * self.cost(text, centre)
                    if reach > _NEAR and cost < best[0]:
                        leader = self._cells(_sampled(np.array([spot + 3 * unit, end])))
                        cost += self._taken[leader].sum() / 3  # type: ignore[index]
                    if cost < best[0]:
                        best = (cost, centre, np.array([spot, end]), reach)
        _, centre, leader_line, reach = best
        if reach > _NEAR:
            self.draw(Stroke(leader_line, Paint(0.3)))
        self.write(text, centre, cleared=self.cost(text, centre) > 0)

    def write_on(self, text: Label, spots: Points) -> bool:
        """In a gap in the line through these spots, where it hides least, if there is room."""
        own = self._cells(_sampled(spots))
        kept = self._taken[own]  # type: ignore[index]
        self._taken[own] = np.where(kept == 1, 0, kept)  # type: ignore[index]
        spots = _sampled(spots)
        spots = spots[len(spots) // 12 : len(spots) - len(spots) // 12 : 5]
        bias = 3 * np.abs(np.linspace(-1.4, 0.6, len(spots)))
        costs = [self.cost(text, spot) for spot in spots] + bias
        self._taken[own] = kept  # type: ignore[index]
        best = spots[costs.argmin()]
        under = self._under(best, text.half)
        if clear := under is not None and under.max(initial=0) < _LETTERED:
            self.write(text, best, cleared=True)
        return bool(clear)

    def room_inside(self, text: Label, outline: Points) -> Points | None:
        """The clear place within an outline that is nearest its middle."""
        low, high, half = outline.min(axis=0), outline.max(axis=0), text.half
        if np.any((high - low) / 2 < half - 0.5):
            return None
        middle, play = (low + high) / 2, np.maximum((high - low) / 2 - half - 1, 0)
        for rise in (0, 0.25, -0.25, 0.5, -0.5, 0.75, -0.75, 1, -1):
            y = middle[1] + rise * play[1]
            for start, end in spans(outline, y):
                for shift in (0, -0.5, 0.5, -1, 1) if end - start >= 2 * half[0] else ():
                    x = (start + end) / 2 + shift * max((end - start) / 2 - half[0] - 1, 0)
                    under = self._under(np.array([x, y]), half - _PAD / 2)
                    if under is not None and not under.any():
                        return np.array([x, y])
        return None


def way_of(side: str) -> Points | None:
    return np.array(_SIDES[side], dtype=float) if side in _SIDES else None
