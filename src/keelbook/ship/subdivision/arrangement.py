"""The spaces of a whole ship, and the bulkheads and decks that they make."""

from __future__ import annotations

import itertools
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from keelbook.base.errors import KeelbookError, hint
from keelbook.ship.boxes import Box, capacity
from keelbook.ship.hull import Hull
from keelbook.ship.subdivision.zones import CLOSE, Ends, distinct

Rows = frozenset[int]


@dataclass(frozen=True)
class Spaces:
    """One entry for each row of a table. The rows of one name are one space, and flood together."""

    names: tuple[str, ...]
    boxes: tuple[Box, ...]

    def between(self, aft: float, forward: float) -> Iterator[tuple[int, Box]]:
        for row, box in enumerate(self.boxes):
            if box.x_1 < forward - CLOSE and box.x_2 > aft + CLOSE:
                yield row, box

    def whole(self, rows: Iterable[int]) -> Rows:
        """These rows, with the rest of their spaces."""
        names = {self.names[row] for row in rows}
        return frozenset(row for row, name in enumerate(self.names) if name in names)

    def row_of(self, name: str, place: str) -> int:
        if name not in self.names:
            raise KeelbookError(
                f'{place} names "{name}", which is not a compartment' + hint(name, self.names)
            )
        return self.names.index(name)

    def floors(self, rows: Iterable[int]) -> list[float]:
        return distinct([self.boxes[row].z_1 for row in rows])


class Bulkhead(NamedTuple):
    """A longitudinal one, with its mean and its least distance from the shell at a waterline."""

    y: float
    """From the centreline, towards its own side."""
    mean: float
    least: float


def outer_face(box: Box, side: str) -> float:
    """How far the box reaches from the centreline towards that side."""
    return box.y_2 if side == "starboard" else -box.y_1


def waterline(hull: Hull, aft: float, forward: float, d: float) -> tuple[float, float]:
    """The mean and the least half-breadth over a length."""
    x = np.unique(np.clip([aft, forward, *hull.x], aft, forward))
    inside = (hull.x[0] <= x) & (x <= hull.x[-1])
    y = np.where(inside, hull.half_breadth(x.clip(hull.x[0], hull.x[-1]), d), 0.0)
    return float(np.sum(np.diff(x) * (y[1:] + y[:-1]) / 2) / (forward - aft)), float(y.min())


def bulkheads(hull: Hull, spaces: Spaces, ends: Ends, side: str, d: float) -> list[Bulkhead]:
    """From the shell inwards, the faces that stay inside the waterline from end to end."""
    mean, least = waterline(hull, *ends, d)
    faces = distinct([outer_face(box, side) for _, box in spaces.between(*ends)])
    return [Bulkhead(y, mean - y, least - y) for y in reversed(faces) if least - y > CLOSE]


def decks(spaces: Spaces, ends: Ends, top: float) -> list[float]:
    floors = spaces.floors(row for row, _ in spaces.between(*ends))
    return [height for height in floors if CLOSE < height < top - CLOSE]


def overlaps(hull: Hull, spaces: Spaces) -> Iterator[tuple[int, int]]:
    """The pairs of rows that share a part of the hull."""
    for (i, a), (j, b) in itertools.combinations(enumerate(spaces.boxes), 2):
        low, high = np.maximum(a[0:6:2], b[0:6:2]), np.minimum(a[1:6:2], b[1:6:2])
        common = Box(*np.column_stack([low, high]).ravel().tolist())
        if (high - low > CLOSE).all() and capacity(hull, common)[0] > 0:
            yield i, j
