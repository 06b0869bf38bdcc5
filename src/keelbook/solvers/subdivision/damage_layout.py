"""The ship, her loadings and her breaches, as the solvers of many floodings read them."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from functools import lru_cache

from keelbook.base.errors import KeelbookError
from keelbook.ship.damage import Flooding, Opening
from keelbook.ship.subdivision.arrangement import Rows, Spaces
from keelbook.ship.subdivision.stages import Layout, Loading, Passage, Variant
from keelbook.solvers import slots
from keelbook.solvers.buoyancy.given_hull import HULL, hull_of
from keelbook.solvers.contract import Values
from keelbook.solvers.general.listing import rows_of
from keelbook.solvers.subdivision.damage_slots import DRAUGHTS, OPENINGS, SPACES
from keelbook.solvers.subdivision.damage_spaces import read, spaces_of

LAST_HEEL = 50.0
"""Degrees. The rules credit no more than 16° of range beyond a heel of 30°, or 20° beyond 15°."""
TABULATED_HEELS = tuple(map(float, range(0, int(LAST_HEEL) + 1, 5)))
_LEADING = ("unprotected", "weathertight", "piping")
"""The kinds of opening whose only harm is the water that they let in."""

SHIP = (
    HULL
    | SPACES
    | {"kind": slots.WORDS, "connected": slots.SOME_WORDS}
    | dict.fromkeys(("mu", "mu_s", "mu_p", "mu_l"), slots.SOME_NUMBERS)
    | OPENINGS
    | dict.fromkeys(("kind_o", "into", "out_of"), slots.SOME_WORDS)
    | DRAUGHTS
    | {"t": slots.LENGTHS, "KG": slots.LENGTHS}
    | {"breach": slots.WORDS, "at": slots.WORDS, "opened": slots.WORDS, "stages": slots.NUMBER}
    | {"tanks": slots.WORD, "progressive": slots.SOME_WORD}
)


@dataclass(frozen=True)
class Study:
    layout: Layout
    loadings: Mapping[str, Loading]
    breaches: Mapping[str, tuple[str, str]]
    """The draught of each, and its extents as they are written."""
    roro: Rows

    def variants(self, breach: str) -> list[Variant]:
        draught, opened = self.breaches[breach]
        if draught not in self.loadings:
            raise KeelbookError(f"the table loadings has no row for the draught {draught}")
        return _variants(self.layout, self.loadings[draught], opened)

    def recorded(self, names: Iterable[str], numbers: Iterable[float]) -> Iterator[Variant]:
        """The flooding that each row of results stands for."""
        for name, number in zip(names, numbers, strict=True):
            listed = self.variants(name) if name in self.breaches else []
            if not 1 <= number <= len(listed):
                raise KeelbookError(f"the case {name} has no flooding {number:g}")
            yield listed[int(number) - 1]


@lru_cache(maxsize=2048)
def _variants(layout: Layout, loading: Loading, opened: str) -> list[Variant]:
    extents = [read(text, len(layout.spaces.names)) for text in opened.split(";")]
    return layout.variants(loading, extents)


def study_of(given: Values) -> Study:
    spaces, kinds = spaces_of(given), list(enumerate(given["kind"]))
    own = [float(mu) for mu in given.get("mu", [math.nan] * len(kinds))]
    layout = Layout(
        hull=hull_of(given),
        spaces=spaces,
        tanks=frozenset(row for row, kind in kinds if kind == "liquid" and math.isnan(own[row])),
        every_state=given["tanks"] != "sides",
        links=tuple(
            (row, spaces.row_of(name, f"row {row + 1} of the table compartments"))
            for row, name in enumerate(given.get("connected", ()))
            if name
        ),
        passages=tuple(_passages(given, spaces)),
        stages=int(given["stages"]),
    )
    loadings = {
        name: Loading(
            Flooding(d=float(d), trim=float(t), kg=float(kg), parts=(), limit=LAST_HEEL),
            tuple(
                float(given[f"mu_{name}"][row]) if math.isnan(mu) else mu
                for row, mu in enumerate(own)
            ),
        )
        for name, d, t, kg in rows_of(given, "condition", "d", "t", "KG")
    }
    breaches: dict[str, tuple[str, str]] = {}
    for name, draught, opened in rows_of(given, "breach", "at", "opened"):
        if name in breaches:
            raise KeelbookError(f'two rows of the table breaches are named "{name}"; rename one')
        breaches[name] = draught, opened
    return Study(layout, loadings, breaches, frozenset(r for r, kind in kinds if kind == "roro"))


def _passages(given: Values, spaces: Spaces) -> Iterator[Passage]:
    for row, (x, y, z, kind) in enumerate(rows_of(given, "x_o", "y_o", "z_o", "kind_o")):
        into, out_of = (
            spaces.row_of(given[key][row], f"row {row + 1} of the table openings")
            if key in given and given[key][row]
            else None
            for key in ("into", "out_of")
        )
        point = Opening(float(x), float(y), float(z), kind != "unprotected", kind)
        followed = given.get("progressive") == "yes" and kind in _LEADING
        yield Passage(point, into, out_of, followed and into is not None)
