"""A breach as the floodings that it leads to: its extents, the state of its tanks, its stages."""

from __future__ import annotations

import itertools
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace

from keelbook.base.errors import KeelbookError
from keelbook.ship.damage import Flooding, Opening
from keelbook.ship.hull import Hull
from keelbook.ship.subdivision.arrangement import Rows, Spaces
from keelbook.ship.subdivision.zones import CLOSE

_MOST_TANKS = 10


@dataclass(frozen=True)
class Variant:
    """One flooding of a damage case."""

    flooded: Rows
    final: bool
    openings: tuple[int, ...]
    """The rows of the openings that count, in the order of ``flooding.openings``."""
    flooding: Flooding


@dataclass(frozen=True)
class Passage:
    """An opening, with a row of each of the spaces that it joins."""

    point: Opening
    into: int | None = None
    out_of: int | None = None


@dataclass(frozen=True)
class Loading:
    intact: Flooding
    """With nothing flooded yet."""
    mu: tuple[float, ...]
    """The permeability of each row."""


@dataclass(frozen=True, kw_only=True)
class Layout:
    hull: Hull
    spaces: Spaces
    tanks: Rows
    """The rows that are tried both empty and full."""
    every_state: bool
    """Whether each combination of them is tried, or only those of whole sides."""
    links: tuple[tuple[int, int], ...]
    """Pairs of rows that cross-flood."""
    passages: tuple[Passage, ...]
    stages: int
    """How many stages of partial filling there are."""

    def variants(self, loading: Loading, extents: Iterable[Rows]) -> list[Variant]:
        """The first is the final stage of the first extent."""
        found: dict[Flooding, Variant] = {}
        for rows in extents:
            for variant in self._stages(loading, self.spaces.whole(rows)):
                found.setdefault(variant.flooding, variant)
                if variant.final:
                    found[variant.flooding] = variant
        return list(found.values())

    def _stages(self, loading: Loading, breached: Rows) -> Iterator[Variant]:
        equalised = self._spread(breached)
        steps = self.stages + 1
        for full in self._full_tanks(equalised):
            first = self._variant(loading, breached, full)
            yield self._variant(loading, equalised, full)
            if equalised != breached:
                yield replace(first, final=False)
            for step in range(1, steps if first.flooded else 0):
                partly = replace(first.flooding, stage=step / steps)
                yield replace(first, final=False, flooding=partly)

    def _full_tanks(self, rows: Rows) -> list[Rows]:
        """The states to try, the first with none full. Tanks that cross-flood share their state."""
        tanks = rows & self.tanks
        units = list(
            dict.fromkeys(self._spread(self.spaces.whole([row])) & tanks for row in sorted(tanks))
        )
        states = [[], units]
        if not self.every_state:
            states += [[u for u in units if side * self._offset(u) <= CLOSE] for side in (1, -1)]
        elif len(units) > _MOST_TANKS:
            raise KeelbookError(
                f"one damage opens {len(units)} tanks, and every state is tried for at most "
                f'{_MOST_TANKS}; give tanks = "sides", or limit the groups with n_max'
            )
        else:
            states += [
                list(some)
                for count in range(1, len(units))
                for some in itertools.combinations(units, count)
            ]
        return list(dict.fromkeys(frozenset[int]().union(*state) for state in states))

    def _offset(self, rows: Rows) -> float:
        """Positive if the boxes reach further to starboard than to port."""
        widest, boxes = self.hull.breadth / 2, [self.spaces.boxes[row] for row in rows]
        return min(max(b.y_2 for b in boxes), widest) + max(min(b.y_1 for b in boxes), -widest)

    def _spread(self, rows: Rows) -> Rows:
        """With all that cross-flooding reaches."""
        joined = self.spaces.whole(
            [*rows, *(row for link in self.links if rows.intersection(link) for row in link)]
        )
        return rows if joined == rows else self._spread(joined)

    def _variant(self, loading: Loading, rows: Rows, full: Rows) -> Variant:
        """The tanks in ``full`` take no water."""
        flooded = rows - full
        boxes = tuple(
            self.spaces.boxes[row]._replace(mu=loading.mu[row]) for row in sorted(flooded)
        )
        counting = tuple(
            row
            for row, each in enumerate(self.passages)
            if each.into not in flooded and (each.out_of is None or each.out_of in rows)
        )
        points = tuple(self.passages[row].point for row in counting)
        flooding = replace(loading.intact, boxes=boxes, openings=points)
        return Variant(flooded=flooded, final=True, openings=counting, flooding=flooding)
