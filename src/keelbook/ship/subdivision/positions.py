"""Every set of spaces that a damage of a given size, or a lesser one, can open."""

from __future__ import annotations

import itertools
import math
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from keelbook.ship.hull import Hull
from keelbook.ship.spaces import Part
from keelbook.ship.subdivision.arrangement import Rows, Spaces, outer_face, waterline
from keelbook.ship.subdivision.breaches import reach_of, stretches, under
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
    compartments: int = 0
    """If not zero, it may run through so many. One shorter than ``length`` is not counted."""
    peaks: bool = True
    """Whether a peak is counted however short it is."""


@dataclass(frozen=True)
class Positions:
    hull: Hull
    spaces: Spaces
    d: float
    """The draught at which the depth of a side damage is measured."""

    @cached_property
    def limits(self) -> list[float]:
        edges = (x for box in self.spaces.parts for x in (box.x_1, box.x_2))
        return cuts(edges, self.hull.x[0], self.hull.x[-1])

    @cached_property
    def main_bulkheads(self) -> list[float]:
        """The planes that no space passes through, so a stepped bulkhead is not among them."""

        def names(aft: float, forward: float) -> set[str]:
            return {self.spaces.names[row] for row, _ in self.spaces.between(aft, forward)}

        return [x for x in self.limits[1:-1] if not names(-math.inf, x) & names(x, math.inf)]

    def side(self, placing: Placing, depth: float) -> Iterator[list[int]]:
        placed = self._placed(placing)
        for near in (each for ends in placed for each in stretches(self.spaces, ends)):
            for side in SIDES["both"]:
                breadths = [waterline(self.hull, p.x_1, p.x_2, self.d, side) for p in near.values()]
                # In a tapering hull, a space that is reached at one end may stay dry at the other.
                for halves in zip(*breadths, strict=True):
                    shell = dict(zip(near, halves, strict=True))
                    yield from self._lesser(near, shell, side, depth, math.inf, math.inf)

    def bow(self) -> list[int]:
        """All that is forward of the foremost main bulkhead."""
        start = max(self.main_bulkheads, default=-math.inf)
        return [row for row, _ in self.spaces.between(start, math.inf)]

    def bottom(self, placing: Placing, width: float, height: float) -> Iterator[list[int]]:
        for ends in self._placed(placing):
            yield from under(self.hull, self.spaces, ends, placing.length, width, height)

    def raking(self, start: float, width: float, height: float) -> Iterator[list[int]]:
        """It breaches the outer bottom alone, anywhere forward of ``start``."""
        boxes = self.spaces.parts
        limits = cuts(self.limits, start, self.limits[-1])
        for cells in runs(limits, math.inf):
            ends = limits[cells[0]], limits[cells[-1] + 1]
            for rows in under(self.hull, self.spaces, ends, math.inf, width, height):
                yield [row for row in rows if boxes[row].z_1 <= self._keel(boxes[row]) + CLOSE]

    def shell(
        self, placing: Placing, girth: float, depth: float, top: float
    ) -> Iterator[list[int]]:
        """A shallow damage, square to the shell, anywhere from the keel up to ``top``."""
        for ends in self._placed(placing):
            yield from under(self.hull, self.spaces, ends, placing.length, girth, depth)
            for near, side in itertools.product(stretches(self.spaces, ends), SIDES["both"]):
                shell = {row: self._shell(box, depth, side) for row, box in near.items()}
                yield from self._lesser(near, shell, side, depth, girth, top)

    def _keel(self, box: Part) -> float:
        x = np.clip(self.hull.x, box.x_1, box.x_2)
        return float(np.interp(x, self.hull.x, self.hull.keel).max())

    def _shell(self, box: Part, depth: float, side: str) -> float:
        """The least half-breadth, taken one depth of damage below the box for a flared side."""
        # What opens a lower space than that from beneath is listed as damage to the bottom.
        height = min(box.z_2, self.d) if box.z_1 < depth else max(box.z_1 - depth, CLOSE)
        return waterline(self.hull, box.x_1, box.x_2, height, side)[1]

    def _placed(self, placing: Placing) -> Iterator[Ends]:
        """The stretch in which a breach can lie, for each run of cells that it may open."""
        limits, main = self.limits, self.main_bulkheads
        length = math.inf if placing.compartments else placing.length
        for cells in runs(limits, length):
            crossed = [x for x in main if limits[cells[0]] < x < limits[cells[-1] + 1]]
            if placing.compartments:
                if self._counted(crossed, placing) > placing.compartments:
                    continue
            elif placing.between_bulkheads and not all(self._too_close(x, length) for x in crossed):
                continue
            ends = reach_of(limits, cells, length)
            inside = placing.alone.intersection(row for row, _ in self.spaces.between(*ends))
            if ends[1] > placing.forward_of and not (crossed and inside):
                yield ends

    def _counted(self, crossed: list[float], placing: Placing) -> int:
        """How many of the compartments on either side of these bulkheads count as such."""
        bounds = [self.limits[0], *self.main_bulkheads, self.limits[-1]]
        return sum(
            forward - aft >= placing.length - 1e-9
            or (placing.peaks and (aft == bounds[0] or forward == bounds[-1]))
            for aft, forward in itertools.pairwise(bounds)
            if aft in crossed or forward in crossed
        )

    def _too_close(self, x: float, length: float) -> bool:
        """A short compartment, unless it is a peak, floods with a neighbour."""
        return any(CLOSE < abs(x - other) < length - 1e-9 for other in self.main_bulkheads)

    def _lesser(
        self,
        parts: dict[int, Part],
        shell: dict[int, float],
        side: str,
        depth: float,
        height: float,
        top: float,
    ) -> Iterator[list[int]]:
        """``shell`` is the half-breadth from which the depth of each row is measured."""
        near = {r: p for r, p in parts.items() if shell[r] - outer_face(p, side) < depth - CLOSE}
        edges = [z for part in near.values() for z in (part.z_1, part.z_2)]
        levels = cuts(edges, self.hull.keel.min(), min(top, self.hull.deck.max()))
        if any(part.shaped for part in near.values()):
            # Halfway up a sloping side, a shallow damage opens the space outboard of it alone.
            levels = distinct([*levels, *np.convolve(levels, [0.5, 0.5], "valid")])
        for cells in runs(levels, height):
            low, high = levels[cells[0]] + CLOSE, levels[cells[-1] + 1] - CLOSE
            slices = ((row, part.between(low, high)) for row, part in near.items())
            depths = {row: max(shell[row] - outer_face(p, side), 0.0) for row, p in slices if p}
            for deepest in distinct([b for b in depths.values() if b < depth - CLOSE]):
                yield [row for row, b in depths.items() if b <= deepest + CLOSE]
