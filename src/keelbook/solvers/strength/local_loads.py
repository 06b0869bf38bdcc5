"""The greatest mass that any loading condition puts on each structure."""

from __future__ import annotations

import math

from keelbook.base.language import Text
from keelbook.solvers.contract import Slot, Values
from keelbook.solvers.general.listing import Row, listing
from keelbook.solvers.slots import SOME_WORDS, WORDS


def _rows(given: Values) -> list[Row]:
    # The items are the loads with the contents of the tanks and holds.
    table = "items" if "items_P" in given else "loads"
    masses = given.get(f"{table}_P", [])
    conditions = given.get(f"{table}_condition", [""] * len(masses))
    kinds = given.get(f"{table}_category", [""] * len(masses))
    listed = zip(given.get(f"{table}_name", []), conditions, masses, kinds, strict=True)
    # A light-ship item of that name is the structure itself.
    loads = [load for *load, kind in listed if kind != "light_ship"]
    rows = []
    for structure in given["structure"]:
        own = [(condition, mass) for name, condition, mass in loads if name == structure]
        totals = [sum(mass for within, mass in own if within in ("", each)) for each, _ in own]
        rows.append({"P": max(totals, default=math.nan)})
    return rows


_MASSES = Slot("t", column=True, optional=True)

heaviest = listing(
    Text(
        "The loads that bear a structure's name are added up in each condition, and the greatest "
        "sum is taken.",
        "В каждом случае загрузки суммируются статьи, названные так же, как конструкция; принята "
        "наибольшая сумма.",
    ),
    (),
    {"structure": WORDS, "loads_P": _MASSES, "items_P": _MASSES}
    | {
        f"{table}_{column}": SOME_WORDS
        for table in ("loads", "items")
        for column in ("name", "condition", "category")
    },
    {"P": _MASSES},
    _rows,
)
