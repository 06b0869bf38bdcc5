"""Every mass of a loading in one list, so that its total is the displacement."""

from __future__ import annotations

import math

from keelbook.base.language import Text
from keelbook.solvers.contract import Slot, Values
from keelbook.solvers.general.listing import Row, listing
from keelbook.solvers.slots import SOME_LENGTHS, SOME_NUMBERS, SOME_WORDS, WORDS

_MASSES = Slot("t", column=True, optional=True)
_PLACES = dict.fromkeys(("x_1", "x_2", "x"), SOME_LENGTHS)
_COLUMNS = {"name": WORDS, "category": SOME_WORDS, "P": _MASSES, "fill": SOME_NUMBERS} | _PLACES
_BLANK: Row = dict.fromkeys(_COLUMNS, math.nan) | {"category": ""}


def _table(given: Values, table: str) -> list[Row]:
    columns = {name: given[key] for name in _COLUMNS if (key := f"{table}_{name}") in given}
    return [dict(zip(columns, cells, strict=True)) for cells in zip(*columns.values(), strict=True)]


def _rows(given: Values) -> list[Row]:
    light = _table(given, "light_strips")
    if "P_light" in given:
        ends = {"x_1": given["x_AP"], "x_2": given["x_FP"]}
        light.append(ends | {"P": given["P_light"], "x": given["x_light"]})
    rows: list[Row] = [row | {"name": "light_ship", "category": "light_ship"} for row in light]
    rows += _table(given, "loads")
    if given.get("P_ice"):
        ice = {"name": "ice", "category": "ice", "P": given["P_ice"]}
        rows.append(
            ice | {"x_1": given["x_aft"], "x_2": given["x_fore"], "x": given.get("x_ice", math.nan)}
        )
    rows = [_BLANK | row for row in rows]
    return [
        row | {"x": (row["x_1"] + row["x_2"]) / 2} if math.isnan(row["x"]) else row for row in rows
    ]


masses = listing(
    Text(
        "The loads are listed together with the light ship and the ice.",
        "Статьи нагрузки сведены в одну таблицу с судном порожнем и льдом.",
    ),
    (),
    {f"loads_{name}": slot for name, slot in _COLUMNS.items()}
    | {f"light_strips_{name}": slot for name, slot in (_PLACES | {"P": _MASSES}).items()}
    | dict.fromkeys(("P_light", "P_ice"), Slot("t", optional=True))
    | dict.fromkeys(
        ("x_light", "x_ice", "x_AP", "x_FP", "x_aft", "x_fore"), Slot("m", optional=True)
    ),
    _COLUMNS,
    _rows,
)
