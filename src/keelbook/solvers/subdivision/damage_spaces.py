"""A ship's compartments as the damage solvers read them: boxes, of which those of one name flood
together. A set of boxes is written by their row numbers, as "3–5, 9"."""

from __future__ import annotations

import itertools
import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from keelbook.base.errors import KeelbookError, hint
from keelbook.ship.boxes import Box
from keelbook.solvers.contract import Values
from keelbook.solvers.general.listing import LENGTHS, WORDS, rows_of
from keelbook.solvers.subdivision.damage_zones import CLOSE

_EDGES = ("x_1", "x_2", "y_1", "y_2", "z_1", "z_2")
BOXES = {"space": WORDS} | dict.fromkeys(_EDGES, LENGTHS)
NOTHING = "–"

Rows = frozenset[int]


@dataclass(frozen=True)
class Spaces:
    names: tuple[str, ...]
    boxes: tuple[Box, ...]

    @staticmethod
    def of(given: Values) -> Spaces:
        boxes = (Box(*map(float, edges)) for edges in rows_of(given, *_EDGES))
        return Spaces(tuple(given["space"]), tuple(boxes))

    def between(self, aft: float, forward: float) -> Iterator[tuple[int, Box]]:
        for row, box in enumerate(self.boxes):
            if box.x_1 < forward - CLOSE and box.x_2 > aft + CLOSE:
                yield row, box

    def whole(self, rows: Iterable[int]) -> Rows:
        """These boxes, with the rest of their compartments."""
        names = {self.names[row] for row in rows}
        return frozenset(row for row, name in enumerate(self.names) if name in names)

    def row_of(self, name: str, place: str) -> int:
        if name not in self.names:
            raise KeelbookError(
                f'{place} names "{name}", which is not a compartment' + hint(name, self.names)
            )
        return self.names.index(name)


def outer_face(box: Box, side: str) -> float:
    """How far the box reaches from the centreline towards that side."""
    return box.y_2 if side == "starboard" else -box.y_1


def written(rows: Iterable[int]) -> str:
    parts = []
    for _, run in itertools.groupby(enumerate(sorted(rows)), lambda pair: pair[1] - pair[0]):
        numbers = [str(row + 1) for _, row in run]
        parts += [f"{numbers[0]}–{numbers[-1]}"] if len(numbers) > 2 else numbers
    return ", ".join(parts) or NOTHING


def read(text: str, count: int) -> Rows:
    rows: set[int] = set()
    for part in [] if text.strip() == NOTHING else text.split(","):
        found = re.fullmatch(r"\s*(\d+)(?:\s*[–-]\s*(\d+))?\s*", part)
        if not (found and 1 <= int(found[1]) <= int(found[2] or found[1]) <= count):
            raise KeelbookError(
                f'"{text}" is not a list of rows of the table compartments, which has {count}; '
                'write it as "3-5, 9"'
            )
        rows.update(range(int(found[1]) - 1, int(found[2] or found[1])))
    return frozenset(rows)
