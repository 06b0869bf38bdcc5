"""A breach as the floodings that it leads to: its extents, the state of its tanks, its stages."""

from __future__ import annotations

import itertools
import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace

from keelbook.base.errors import KeelbookError
from keelbook.ship.damage import Flooding, Opening
from keelbook.solvers.buoyancy.hull_form import OFFSETS
from keelbook.solvers.contract import Slot, Values
from keelbook.solvers.general.listing import (
    LENGTHS,
    SOME_LENGTHS,
    SOME_NUMBERS,
    SOME_WORDS,
    WORDS,
    rows_of,
)
from keelbook.solvers.subdivision.damage_spaces import BOXES, Rows, Spaces, read
from keelbook.solvers.subdivision.damage_zones import CLOSE

LAST_HEEL = 50.0
"""Degrees. The rules credit no more than 16° of range beyond a heel of 30°, or 20° beyond 15°."""
TABULATED_HEELS = tuple(map(float, range(0, int(LAST_HEEL) + 1, 5)))

SHIP = (
    OFFSETS
    | BOXES
    | {"kind": WORDS, "connected": SOME_WORDS}
    | dict.fromkeys(("mu", "mu_s", "mu_p", "mu_l"), SOME_NUMBERS)
    | dict.fromkeys(("x_o", "y_o", "z_o"), SOME_LENGTHS)
    | dict.fromkeys(("kind_o", "into", "out_of"), SOME_WORDS)
    | {"condition": WORDS, "d": LENGTHS, "t": LENGTHS, "KG": LENGTHS}
    | {"breach": WORDS, "at": WORDS, "opened": WORDS, "stages": Slot()}
    | {"tanks": Slot(text=True)}
)
_MOST_TANKS = 10


@dataclass(frozen=True)
class Variant:
    """One flooding of a damage case."""

    flooded: Rows
    final: bool
    roro: bool
    openings: tuple[int, ...]
    """The rows of the openings that count, in the order of ``flooding.openings``."""
    flooding: Flooding


@dataclass(frozen=True)
class Layout:
    given: Values
    spaces: Spaces
    links: tuple[tuple[int, int], ...]
    openings: tuple[tuple[Opening, int | None, int | None], ...]
    """Each with the compartments that it leads into and out of."""
    intact: Mapping[str, Flooding]

    @staticmethod
    def of(given: Values) -> Layout:
        spaces = Spaces.of(given)
        links = [
            (row, spaces.row_of(name, f"row {row + 1} of the table compartments"))
            for row, name in enumerate(given.get("connected", ()))
            if name
        ]
        openings = []
        for row, (x, y, z, kind) in enumerate(rows_of(given, "x_o", "y_o", "z_o", "kind_o")):
            into, out_of = (
                spaces.row_of(given[key][row], f"row {row + 1} of the table openings")
                if key in given and given[key][row]
                else None
                for key in ("into", "out_of")
            )
            point = Opening(float(x), float(y), float(z), kind != "unprotected", kind)
            openings.append((point, into, out_of))
        intact = {
            name: Flooding(d=float(d), trim=float(t), kg=float(kg), boxes=(), limit=LAST_HEEL)
            for name, d, t, kg in rows_of(given, "condition", "d", "t", "KG")
        }
        return Layout(given, spaces, tuple(links), tuple(openings), intact)

    def variants(self, draught: str, opened: str) -> list[Variant]:
        """The first is the final stage of the full extent."""
        if draught not in self.intact:
            raise KeelbookError(f"the table loadings has no row for the draught {draught}")
        found: dict[Flooding, Variant] = {}
        for text in opened.split(";"):
            breached = self.spaces.whole(read(text, len(self.spaces.boxes)))
            for variant in self._stages(draught, breached):
                found.setdefault(variant.flooding, variant)
                if variant.final:
                    found[variant.flooding] = variant
        return list(found.values())

    def _stages(self, draught: str, breached: Rows) -> Iterator[Variant]:
        equalised = self._spread(breached)
        steps = int(self.given["stages"]) + 1
        for full in self._full_tanks(equalised):
            first = self._variant(draught, breached, full)
            yield self._variant(draught, equalised, full)
            if equalised != breached:
                yield replace(first, final=False)
            for step in range(1, steps if first.flooded else 0):
                partly = replace(first.flooding, stage=step / steps)
                yield replace(first, final=False, flooding=partly)

    def _full_tanks(self, rows: Rows) -> list[Rows]:
        """The states to try, the first with none full. Tanks that cross-flood share their state."""
        tanks = frozenset(filter(self._is_tank, rows))
        units = list(
            dict.fromkeys(self._spread(self.spaces.whole([row])) & tanks for row in sorted(tanks))
        )
        states = [[], units]
        if self.given["tanks"] == "sides":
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
        widest, boxes = float(self.given["y"].max()), [self.spaces.boxes[row] for row in rows]
        return min(max(b.y_2 for b in boxes), widest) + max(min(b.y_1 for b in boxes), -widest)

    def _spread(self, rows: Rows) -> Rows:
        """With all that cross-flooding reaches."""
        joined = self.spaces.whole(
            [*rows, *(row for link in self.links if rows.intersection(link) for row in link)]
        )
        return rows if joined == rows else self._spread(joined)

    def _own(self, row: int) -> float:
        return float(self.given["mu"][row]) if "mu" in self.given else math.nan

    def _is_tank(self, row: int) -> bool:
        return bool(self.given["kind"][row] == "liquid" and math.isnan(self._own(row)))

    def _variant(self, draught: str, rows: Rows, full: Rows) -> Variant:
        """The tanks in ``full`` take no water."""
        flooded = rows - full
        boxes = []
        for row in sorted(flooded):
            mu = self.given[f"mu_{draught}"][row] if math.isnan(self._own(row)) else self._own(row)
            boxes.append(self.spaces.boxes[row]._replace(mu=float(mu)))
        counting = tuple(
            row
            for row, (_, into, out_of) in enumerate(self.openings)
            if into not in flooded and (out_of is None or out_of in rows)
        )
        points = tuple(self.openings[row][0] for row in counting)
        return Variant(
            flooded=flooded,
            final=True,
            roro=any(self.given["kind"][row] == "roro" for row in flooded),
            openings=counting,
            flooding=replace(self.intact[draught], boxes=tuple(boxes), openings=points),
        )
