"""Every set of spaces that a damage of the deterministic rules, or a lesser one, can open."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from keelbook.ship.boxes import Box
from keelbook.ship.lines import Hull
from keelbook.solvers.contract import Values
from keelbook.solvers.subdivision.damage_arrangement import waterline
from keelbook.solvers.subdivision.damage_breaches import cuts, reach_of, under
from keelbook.solvers.subdivision.damage_spaces import Rows, Spaces, outer_face
from keelbook.solvers.subdivision.damage_zones import CLOSE, SIDES, distinct, runs

Ends = tuple[float, float]


@dataclass(frozen=True)
class Positions:
    hull: Hull
    spaces: Spaces
    given: Values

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

    @cached_property
    def machinery(self) -> Rows:
        if not (name := self.given.get("machinery")):
            return frozenset()
        return self.spaces.whole([self.spaces.row_of(name, "the input machinery_space")])

    def side(self) -> Iterator[list[int]]:
        given = self.given
        for ends in self._placed(given["l_side"], given["position"], given["engine"]):
            near = list(self.spaces.between(*ends))
            breadths = [
                waterline(self.hull, max(ends[0], box.x_1), min(ends[1], box.x_2), given["d_s"])
                for _, box in near
            ]
            # In a tapering hull, a space that is reached at one end may stay dry at the other.
            for side in SIDES["both"]:
                for halves in zip(*breadths, strict=True):
                    pairs = zip(near, halves, strict=True)
                    depths = {row: half - outer_face(box, side) for (row, box), half in pairs}
                    yield from self._lesser(depths, given["b_side"], math.inf, math.inf)
        # 3.2.2: all that is forward of the collision bulkhead.
        bow = max(self.main_bulkheads, default=-math.inf)
        yield [row for row, _ in self.spaces.between(bow, math.inf)]

    def bottom(self) -> Iterator[list[int]]:
        given = self.given
        for region, start in (("rest", -math.inf), ("fore", given["x_fore"])):
            for ends in self._placed(given[f"l_{region}"], given["position"], given["engine"]):
                if ends[1] > start:
                    width = given[f"b_{region}"]
                    yield from under(self.hull, self.spaces, ends, width, given["z_bottom"])

    def raking(self) -> Iterator[list[int]]:
        """It breaches the outer bottom alone."""
        given, boxes = self.given, self.spaces.boxes
        limits = cuts(self.limits, given["x_raking"], self.limits[-1])
        for cells in runs(limits, math.inf):
            ends = limits[cells[0]], limits[cells[-1] + 1]
            for rows in under(self.hull, self.spaces, ends, given["b_raking"], given["z_bottom"]):
                yield [row for row in rows if boxes[row].z_1 <= self._keel(boxes[row]) + CLOSE]

    def ice(self) -> Iterator[list[int]]:
        given, depth = self.given, self.given["b_ice"]
        for region, start in (("rest", -math.inf), ("fore", given["x_ice"])):
            for ends in self._placed(given[f"l_ice_{region}"], given["ice_position"], "damaged"):
                if ends[1] <= start:
                    continue
                yield from under(self.hull, self.spaces, ends, given["h_ice"], depth)
                near = list(self.spaces.between(*ends))
                for side in SIDES["both"]:
                    depths = {
                        row: self._shell(box, ends) - outer_face(box, side) for row, box in near
                    }
                    yield from self._lesser(depths, depth, given["h_ice"], given["z_ice"])

    def _keel(self, box: Box) -> float:
        x = np.clip(self.hull.x, box.x_1, box.x_2)
        return float(np.interp(x, self.hull.x, self.hull.keel).max())

    def _shell(self, box: Box, ends: Ends) -> float:
        """The least half-breadth, taken one depth of damage below the box for a flared side."""
        if box.z_1 < self.given["b_ice"]:
            # What opens so low a space from beneath is listed as damage to the bottom.
            height = min(box.z_2, self.given["d_s"])
        else:
            height = max(box.z_1 - self.given["b_ice"], CLOSE)
        return waterline(self.hull, max(ends[0], box.x_1), min(ends[1], box.x_2), height)[1]

    def _placed(self, length: float, position: str, engine: str) -> Iterator[Ends]:
        """The stretch in which a breach can lie, for each run of cells that it may open."""
        limits, main = self.limits, self.main_bulkheads
        for cells in runs(limits, length):
            crossed = [x for x in main if limits[cells[0]] < x < limits[cells[-1] + 1]]
            if position == "between" and not all(self._too_close(x, length) for x in crossed):
                continue
            ends = reach_of(limits, cells, length)
            inside = self.machinery.intersection(row for row, _ in self.spaces.between(*ends))
            if not (engine != "damaged" and crossed and inside):
                yield ends

    def _too_close(self, x: float, length: float) -> bool:
        """3.1.4: a short compartment, unless it is a peak, floods with a neighbour."""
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
