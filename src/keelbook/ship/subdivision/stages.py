"""A breach as the floodings that it leads to: its extents, the state of its tanks, its stages."""

from __future__ import annotations

import itertools
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace

from keelbook.base.errors import KeelbookError
from keelbook.ship.damage import Flooding, Opening, immersed, sides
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
    floods: bool = False
    """Whether the water is followed through it, once it is under water."""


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
            states = self._progress(loading, equalised, full)
            later = states[-1] - equalised
            for rows in reversed(states):
                # If only tanks are left to flood, they may be full, and then this state is final.
                final = states[-1] - rows <= self.tanks
                yield replace(self._variant(loading, rows, full, later), final=final)
            first = self._variant(loading, breached, full, later)
            if equalised != breached:
                yield replace(first, final=False)
            for step in range(1, steps if first.flooded else 0):
                partly = replace(first.flooding, stage=step / steps)
                yield replace(first, final=False, flooding=partly)

    def _progress(self, loading: Loading, rows: Rows, full: Rows) -> list[Rows]:
        """These rows, and then each larger set that the water reaches through openings."""
        if not any(each.floods for each in self.passages):
            return [rows]
        variant = self._variant(loading, rows, full, frozenset())
        under = (
            self.passages[variant.openings[k]] for k in immersed(sides(self.hull, variant.flooding))
        )
        behind = [each.into for each in under if each.floods and each.into is not None]
        more = self._spread(self.spaces.whole([*rows, *behind]))
        return [rows] if more == rows else [rows, *self._progress(loading, more, full)]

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
        widest, parts = self.hull.breadth / 2, [self.spaces.parts[row] for row in rows]
        return min(max(b.y_2 for b in parts), widest) + max(min(b.y_1 for b in parts), -widest)

    def _spread(self, rows: Rows) -> Rows:
        """With all that cross-flooding reaches."""
        joined = self.spaces.whole(
            [*rows, *(row for link in self.links if rows.intersection(link) for row in link)]
        )
        return rows if joined == rows else self._spread(joined)

    def _variant(self, loading: Loading, rows: Rows, full: Rows, later: Rows) -> Variant:
        """The tanks in ``full`` take no water. The flooding of ``later`` is allowed for."""
        flooded = rows - full
        parts = tuple(
            self.spaces.parts[row]._replace(mu=loading.mu[row]) for row in sorted(flooded)
        )
        counting = tuple(
            row
            for row, each in enumerate(self.passages)
            if each.into not in flooded
            and not (each.floods and each.into in later)
            and (each.out_of is None or each.out_of in rows)
        )
        points = tuple(self.passages[row].point for row in counting)
        flooding = replace(loading.intact, parts=parts, openings=points)
        return Variant(flooded=flooded, final=True, openings=counting, flooding=flooding)
