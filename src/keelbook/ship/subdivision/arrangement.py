"""The spaces of a whole ship, and the decks that they make."""

from __future__ import annotations

import itertools
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from keelbook.base.errors import KeelbookError, hint
from keelbook.ship.body import Array
from keelbook.ship.hull import Hull
from keelbook.ship.spaces import Part, overlap
from keelbook.ship.subdivision.zones import CLOSE, Ends, distinct

Rows = frozenset[int]


@dataclass(frozen=True)
class Spaces:
    """One entry for each row of a table. The rows of one name are one space, and flood together."""

    names: tuple[str, ...]
    parts: tuple[Part, ...]

    def between(self, aft: float, forward: float) -> Iterator[tuple[int, Part]]:
        for row, box in enumerate(self.parts):
            if box.x_1 < forward - CLOSE and box.x_2 > aft + CLOSE:
                yield row, box

    def pieces(self, aft: float, forward: float) -> dict[int, Part]:
        """What of each row lies between two places along the ship."""
        pieces = ((row, part.along(aft, forward)) for row, part in self.between(aft, forward))
        return {row: piece for row, piece in pieces if piece}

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
        """Where each space begins. One that stands on a part of itself has no floor there."""
        listed = list(rows)
        return distinct([self.parts[row].z_1 for row in listed if not self._rests(row, listed)])

    def levels(self, rows: Iterable[int]) -> list[float]:
        """The floors, and the tops of shaped parts, on which no floor need stand."""
        listed = list(rows)
        tops = [self.parts[row].z_2 for row in listed if self.parts[row].shaped]
        return distinct([*self.floors(listed), *tops])

    def _rests(self, row: int, others: Iterable[int]) -> bool:
        upper = self.parts[row]
        lower = [self.parts[each] for each in others if self.names[each] == self.names[row]]
        return any(
            abs(part.z_2 - upper.z_1) <= CLOSE
            and (part.shaped or upper.shaped)
            and all(part.limits[k] <= upper.limits[k] + CLOSE for k in (0, 2))
            and all(part.limits[k] >= upper.limits[k] - CLOSE for k in (1, 3))
            for part in lower
        )


def outer_face(box: Part, side: str) -> float:
    """How far the box reaches from the centreline towards that side."""
    return box.y_2 if side == "starboard" else -box.y_1


def half_breadths(hull: Hull, ends: Ends, d: float, side: str) -> tuple[Array, Array]:
    """The x and y of one side's waterline, at the ends and at each station between them."""
    sign = 1 if side == "starboard" else -1
    x = np.unique(np.clip([*ends, *hull.x], *ends))
    inside = (hull.x[0] <= x) & (x <= hull.x[-1])
    return x, np.where(inside, hull.half_breadth(x.clip(hull.x[0], hull.x[-1]), d, sign), 0.0)


@lru_cache(maxsize=1 << 12)
def waterline(hull: Hull, aft: float, forward: float, d: float, side: str) -> tuple[float, float]:
    """The mean and the least half-breadth of one side, over a length."""
    x, y = half_breadths(hull, (aft, forward), d, side)
    return float(np.sum(np.diff(x) * (y[1:] + y[:-1]) / 2) / (forward - aft)), float(y.min())


def decks(spaces: Spaces, ends: Ends, top: float) -> list[float]:
    floors = spaces.floors(row for row, _ in spaces.between(*ends))
    return [height for height in floors if CLOSE < height < top - CLOSE]


def overlaps(hull: Hull, spaces: Spaces) -> Iterator[tuple[int, int]]:
    """The pairs of rows that share a part of the hull."""
    for (i, a), (j, b) in itertools.combinations(enumerate(spaces.parts), 2):
        if overlap(hull, a, b) and (a.shaped or b.shaped or _depth(a, b) > CLOSE):
            yield i, j


def _depth(one: Part, other: Part) -> float:
    """By how much two boxes enter each other."""
    low = np.maximum(one.limits[::2], other.limits[::2])
    return float((np.minimum(one.limits[1::2], other.limits[1::2]) - low).min())
