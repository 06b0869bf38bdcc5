"""What the hull girder can carry between the sections that were checked."""

from __future__ import annotations

import numpy as np

from keelbook.base.errors import KeelbookError
from keelbook.base.language import Text
from keelbook.solvers.contract import Slot, Values
from keelbook.solvers.general.listing import Row, listing
from keelbook.solvers.slots import LENGTH, LENGTHS, NUMBER, NUMBERS, SOME_LENGTHS

_UNITS = {"M_hog": "kN*m", "M_sag": "kN*m", "F_pos": "kN", "F_neg": "kN"}


def _rows(given: Values) -> list[Row]:
    checked = ((np.r_[given["x_m"], given.get("x", [])] - given["x_L"]) / given["L"]).round(9)
    if len(np.unique(checked)) < len(checked):
        raise KeelbookError("two sections are at the same x; the midship section needs no row")
    bends, half = given["bends"], given["middle"] / 2
    ends = round(0.5 - half, 9), round(0.5 + half, 9)
    reach = (min(checked.min(), ends[0]) <= bends) & (max(checked.max(), ends[1]) >= bends)
    places = np.union1d(checked, bends[reach])
    # The midship scantlings reach each end of the middle part, unless a section on the way differs.
    kept = [end for end in ends if not any(0 < (x - 0.5) / (end - 0.5) <= 1 for x in checked)]
    known_at = np.r_[checked, kept]
    order = np.argsort(known_at)
    amidships = (abs(places - 0.5) < half + 1e-9) & ~np.isin(places, checked)
    columns = {"x": given["x_L"] + places * given["L"]}
    for name in _UNITS:
        middle = given.get(name, np.nan)
        known = np.r_[middle, given.get(f"{name}_i", np.full(len(checked) - 1, np.nan))]
        known = np.r_[known, np.full(len(kept), middle)]
        between = np.interp(places, known_at[order], known[order]) + 0 * known.sum()
        columns[name] = np.where(amidships, np.minimum(between, middle), between)
    return [dict(zip(columns, cells, strict=True)) for cells in zip(*columns.values(), strict=True)]


along = listing(
    Text(
        "The capacity is taken as straight between the sections checked. The midship section "
        "stands for the midship part, and bounds the capacity there.",
        "Между проверенными сечениями несущая способность изменяется линейно. Миделевое сечение "
        "представляет среднюю часть судна и ограничивает несущую способность в её пределах.",
    ),
    (),
    {"L": LENGTH, "x_L": LENGTH, "x_m": LENGTH, "x": SOME_LENGTHS}
    # As shares of L: the midship part, and the places at which the capacity is also wanted.
    | {"middle": NUMBER, "bends": NUMBERS}
    | {name: Slot(unit, optional=True) for name, unit in _UNITS.items()}
    | {f"{name}_i": Slot(unit, column=True, optional=True) for name, unit in _UNITS.items()},
    {"x": LENGTHS}
    | {name: Slot(unit, column=True, optional=True) for name, unit in _UNITS.items()},
    _rows,
)
