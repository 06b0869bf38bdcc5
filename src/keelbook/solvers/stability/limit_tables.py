"""The trims of a booklet's limiting diagrams."""

from __future__ import annotations

import numpy as np

from keelbook.base.language import Text
from keelbook.solvers.contract import Slot, Values
from keelbook.solvers.general.listing import Row, listing
from keelbook.solvers.slots import LENGTH, LENGTHS, SOME_LENGTHS, WORDS

_SAME = 1e-6


def _trims(given: Values) -> list[Row]:
    """Those that enclose each condition's trim, where it is not near the first diagram's."""
    own, first = given.get("trims", np.empty(0)), given["first"]
    if "chosen" in given:
        return [{"trim": trim} for trim in given["chosen"] if abs(trim - first) > _SAME]
    own = own[given["loading"] != "light_ship"] if own.size else own
    far = own[np.abs(own - first) > given["near"] * given["L"]]
    tabulated = np.unique(given.get("tabulated", ()))
    if not (tabulated := tabulated[~np.isnan(tabulated)]).size:
        tabulated = np.arange(-20, 21) * given["step"] * given["L"]
    if not far.size:
        return []
    low = tabulated[tabulated <= min(far.min(), first) + _SAME].max(initial=tabulated[0])
    high = tabulated[tabulated >= max(far.max(), first) - _SAME].min(initial=tabulated[-1])
    low, high = (first if far.min() > first else low), (first if far.max() < first else high)
    kept = tabulated[(low <= tabulated) & (tabulated <= high) & (abs(tabulated - first) > _SAME)]
    return [{"trim": round(float(trim), 9)} for trim in kept]


trims = listing(
    Text(
        "The trims of the ship's tables, or with a hull steps of the length, that span the "
        "trims of the loading conditions.",
        "Дифференты таблиц судна (по корпусу – с шагом в долях длины), охватывающие дифференты "
        "случаев нагрузки.",
    ),
    (),
    {"trims": SOME_LENGTHS, "tabulated": SOME_LENGTHS, "first": LENGTH, "L": LENGTH}
    | {"chosen": SOME_LENGTHS, "loading": WORDS, "near": Slot(), "step": Slot()},
    {"trim": LENGTHS},
    _trims,
)
