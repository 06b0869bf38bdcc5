"""The greatest mass that any loading condition puts on each structure, and the cargo on none."""

from __future__ import annotations

import math
from typing import NamedTuple

from keelbook.base.language import Text
from keelbook.solvers.contract import Slot, Values
from keelbook.solvers.general.listing import Row, listing
from keelbook.solvers.slots import SOME_WORDS, WORDS


class _Load(NamedTuple):
    name: str
    condition: str
    mass: float
    kind: str


def _loads(given: Values) -> list[_Load]:
    # The items are the loads with the contents of the tanks and holds.
    table = "items" if "items_P" in given else "loads"
    masses = given.get(f"{table}_P", [])
    conditions = given.get(f"{table}_condition", [""] * len(masses))
    kinds = given.get(f"{table}_category", [""] * len(masses))
    listed = zip(given.get(f"{table}_name", []), conditions, masses, kinds, strict=True)
    # A light-ship item of that name is the structure itself.
    return [load for load in map(_Load._make, listed) if load.kind != "light_ship"]


def _greatest(loads: list[_Load], name: str) -> float:
    own = [load for load in loads if load.name == name]
    totals = [sum(o.mass for o in own if o.condition in ("", each.condition)) for each in own]
    return max(totals, default=math.nan)


def _carried(given: Values) -> list[Row]:
    loads = _loads(given)
    return [{"P": _greatest(loads, structure)} for structure in given["structure"]]


def _unlisted(given: Values) -> list[Row]:
    loads = _loads(given)
    cargo = (load.name for load in loads if load.kind in ("", "cargo") and load.mass > 0)
    names = [name for name in dict.fromkeys(cargo) if name not in list(given["structure"])]
    return [{"name": name, "P": _greatest(loads, name)} for name in names]


_MASSES = Slot("t", column=True, optional=True)
_TAKES = {"structure": WORDS, "loads_P": _MASSES, "items_P": _MASSES} | {
    f"{table}_{column}": SOME_WORDS
    for table in ("loads", "items")
    for column in ("name", "condition", "category")
}

heaviest = listing(
    Text(
        "The loads that bear a structure's name are added up in each condition, and the greatest "
        "sum is taken.",
        "В каждом случае загрузки суммируются статьи, названные так же, как конструкция; принята "
        "наибольшая сумма.",
    ),
    (),
    _TAKES,
    {"P": _MASSES},
    _carried,
)

unlisted = listing(
    Text(
        "A load is cargo unless it is marked as light ship, stores or ballast.",
        "Грузом считается каждая статья, не отнесённая к судну порожнем, запасам или балласту.",
    ),
    (),
    _TAKES,
    {"name": WORDS, "P": _MASSES},
    _unlisted,
)
