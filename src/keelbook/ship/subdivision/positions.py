"""Every set of spaces that a damage of a given size, or a lesser one, can open."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from keelbook.ship.boxes import Box
from keelbook.ship.hull import Hull
from keelbook.ship.subdivision.arrangement import Rows, Spaces, outer_face, waterline
from keelbook.ship.subdivision.breaches import reach_of, under
from keelbook.ship.subdivision.zones import CLOSE, SIDES, Ends, cuts, distinct, runs


@dataclass(frozen=True)
class Placing:
    """Where along the ship a breach may lie."""

    length: float
    between_bulkheads: bool = False
    alone: Rows = frozenset()
    """Spaces whose main bulkheads it does not cross."""
    forward_of: float = -math.inf
    """It reaches past this x."""


@dataclass(frozen=True)
class Positions:
    hull: Hull
    spaces: Spaces
    d: float
    """The draught at which the depth of a side damage is measured."""

    @cached_property
    def limits(self) -> list[float]:
        edges = (x for box in self.spaces.boxes for x in box[:2])
        return cuts(edges, self.hull.x[0], self.hull.x[-1])

    @cached_property
    def main_bulkheads(self) -> list[float]:
        """The planes that no space passes through, so a stepped bulkhead is not among them."""

        def names(aft: float, forward: float) -> set[str]:
            return {self.spaces.names[row] for row, _ in self.spaces.between(aft, forward)}

        return [x for x in self.limits[1:-1] if not names(-math.inf, x) & names(x, math.inf)]

    def side(self, placing: Placing, depth: float) -> Iterator[list[int]]:
        for ends in self._placed(placing):
            near = list(self.spaces.between(*ends))
            breadths = [
                waterline(self.hull, max(ends[0], box.x_1), min(ends[1], box.x_2), self.d)
                for _, box in near
            ]
            # In a tapering hull, a space that is reached at one end may stay dry at the other.
            for side in SIDES["both"]:
                for halves in zip(*breadths, strict=True):
                    pairs = zip(near, halves, strict=True)
                    depths = {row: half - outer_face(box, side) for (row, box), half in pairs}
                    yield from self._lesser(depths, depth, math.inf, math.inf)

    def bow(self) -> list[int]:
        """All that is forward of the foremost main bulkhead."""
        start = max(self.main_bulkheads, default=-math.inf)
        return [row for row, _ in self.spaces.between(start, math.inf)]

    def bottom(self, placing: Placing, width: float, height: float) -> Iterator[list[int]]:
        for ends in self._placed(placing):
            yield from under(self.hull, self.spaces, ends, width, height)

    def raking(self, start: float, width: float, height: float) -> Iterator[list[int]]:
        """It breaches the outer bottom alone, anywhere forward of ``start``."""
        boxes = self.spaces.boxes
        limits = cuts(self.limits, start, self.limits[-1])
        for cells in runs(limits, math.inf):
            ends = limits[cells[0]], limits[cells[-1] + 1]
            for rows in under(self.hull, self.spaces, ends, width, height):
                yield [row for row in rows if boxes[row].z_1 <= self._keel(boxes[row]) + CLOSE]

    def shell(
        self, placing: Placing, girth: float, depth: float, top: float
    ) -> Iterator[list[int]]:
        """A shallow damage, square to the shell, anywhere from the keel up to ``top``."""
        for ends in self._placed(placing):
            yield from under(self.hull, self.spaces, ends, girth, depth)
            near = list(self.spaces.between(*ends))
            for side in SIDES["both"]:
                depths = {
                    row: self._shell(box, ends, depth) - outer_face(box, side) for row, box in near
                }
                yield from self._lesser(depths, depth, girth, top)

    def _keel(self, box: Box) -> float:
        x = np.clip(self.hull.x, box.x_1, box.x_2)
        return float(np.interp(x, self.hull.x, self.hull.keel).max())

    def _shell(self, box: Box, ends: Ends, depth: float) -> float:
        """The least half-breadth, taken one depth of damage below the box for a flared side."""
        # What opens a lower space than that from beneath is listed as damage to the bottom.
        height = min(box.z_2, self.d) if box.z_1 < depth else max(box.z_1 - depth, CLOSE)
        return waterline(self.hull, max(ends[0], box.x_1), min(ends[1], box.x_2), height)[1]

    def _placed(self, placing: Placing) -> Iterator[Ends]:
        """The stretch in which a breach can lie, for each run of cells that it may open."""
        limits, main, length = self.limits, self.main_bulkheads, placing.length
        for cells in runs(limits, length):
            crossed = [x for x in main if limits[cells[0]] < x < limits[cells[-1] + 1]]
            if placing.between_bulkheads and not all(self._too_close(x, length) for x in crossed):
                continue
            ends = reach_of(limits, cells, length)
            inside = placing.alone.intersection(row for row, _ in self.spaces.between(*ends))
            if ends[1] > placing.forward_of and not (crossed and inside):
                yield ends

    def _too_close(self, x: float, length: float) -> bool:
        """A short compartment, unless it is a peak, floods with a neighbour."""
        return any(CLOSE < abs(x - other) < length - 1e-9 for other in self.main_bulkheads)

    def _lesser(
        self, depths: dict[int, float], depth: float, height: float, top: float
    ) -> Iterator[list[int]]:
        """``depths`` are the distances of boxes from the shell."""
        boxes = self.spaces.boxes
        reached = {row: max(b, 0.0) for row, b in depths.items() if b < depth - CLOSE}
        edges = (z for row in reached for z in boxes[row][4:6])
        levels = cuts(edges, self.hull.keel.min(), min(top, self.hull.deck.max()))
        for cells in runs(levels, height):
            low, high = levels[cells[0]] + CLOSE, levels[cells[-1] + 1] - CLOSE
            for deepest in distinct(list(reached.values())):
                yield [
                    row
                    for row, b in reached.items()
                    if b <= deepest + CLOSE and boxes[row].z_1 < high and boxes[row].z_2 > low
                ]
