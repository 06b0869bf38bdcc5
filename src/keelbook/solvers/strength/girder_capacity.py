"""What the hull girder can carry between the sections that were checked."""

from __future__ import annotations

import numpy as np

from keelbook.base.errors import KeelbookError
from keelbook.base.language import Text
from keelbook.solvers.contract import Slot, Values
from keelbook.solvers.general.listing import Row, listing
from keelbook.solvers.slots import LENGTH, LENGTHS, SOME_LENGTHS

_UNITS = {"M_hog": "kN*m", "M_sag": "kN*m", "F_pos": "kN", "F_neg": "kN"}
_KINKS = np.array([0.2, 0.3, 0.4, 0.5, 0.6, 0.65, 0.7, 0.85])
"""Where the wave loads' diagrams bend, as shares of the length, and amidships."""


def _rows(given: Values) -> list[Row]:
    checked = ((np.r_[given["x_m"], given.get("x", [])] - given["x_L"]) / given["L"]).round(9)
    if len(np.unique(checked)) < len(checked):
        raise KeelbookError("two sections are at the same x; the midship section needs no row")
    reach = (min(checked.min(), 0.3) <= _KINKS) & (max(checked.max(), 0.7) >= _KINKS)
    places = np.union1d(checked, _KINKS[reach])
    # The midship scantlings reach each end of 0.4L, unless a section on the way has others.
    kept = [end for end in (0.3, 0.7) if not any(0 < (x - 0.5) / (end - 0.5) <= 1 for x in checked)]
    known_at = np.r_[checked, kept]
    order = np.argsort(known_at)
    amidships = (abs(places - 0.5) < 0.2 + 1e-9) & ~np.isin(places, checked)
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
        "stands for 0.4L amidships, and bounds the capacity there.",
        "Между проверенными сечениями несущая способность изменяется линейно. Миделевое сечение "
        "представляет среднюю часть длиной 0,4L и ограничивает несущую способность в её пределах.",
    ),
    (),
    {"L": LENGTH, "x_L": LENGTH, "x_m": LENGTH, "x": SOME_LENGTHS}
    | {name: Slot(unit, optional=True) for name, unit in _UNITS.items()}
    | {f"{name}_i": Slot(unit, column=True, optional=True) for name, unit in _UNITS.items()},
    {"x": LENGTHS}
    | {name: Slot(unit, column=True, optional=True) for name, unit in _UNITS.items()},
    _rows,
)
