"""From the fillings of a ship's tanks to the items of her loading conditions."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Iterator

from keelbook.base.errors import KeelbookError
from keelbook.base.language import Text
from keelbook.solvers.contract import Slot, Values
from keelbook.solvers.general.listing import Row, listing, rows_with
from keelbook.solvers.slots import (
    ANGLE,
    SOME_LENGTHS,
    SOME_NUMBERS,
    SOME_VOLUMES,
    SOME_WORDS,
    WORDS,
    prefixed,
)
from keelbook.solvers.stability.free_surfaces import design_combination
from keelbook.solvers.stability.tank_rows import (
    DENSITIES,
    INERTIAS,
    SLOTS,
    Listed,
    tanks_of,
)

_MASSES, _MOMENTS = Slot("t", column=True, optional=True), Slot("t*m", column=True, optional=True)
_PLACE = dict.fromkeys(("x", "y", "z", "x_1", "x_2"), SOME_LENGTHS)
_ROUNDING = 0.15, 0.001
"""Tonnes, and a share of the tank, by which a rounded mass may exceed a full tank's."""


def _blank(slots: dict[str, Slot]) -> Row:
    return {name: "" if slot.text else math.nan for name, slot in slots.items()}


def _volume(each: Listed, row: Row, place: str) -> tuple[float, float, float]:
    """With the density and the mass."""
    tank, stated = each.tank, [name for name in ("P", "V", "fill", "H") if name in row]
    density = row.get("rho_l", each.stated.get("rho_l"))
    if not stated or len(stated) > 1 + ("P" in row):
        raise KeelbookError(f"{place}: give one of P, V, fill and H")
    if row.get("H", 0) > tank.heights[-1] + 0.005:
        raise KeelbookError(f'{place}: "{each.name}" is sounded only to {tank.heights[-1]:.4g} m')
    volume = row.get("V", row["fill"] * tank.capacity if "fill" in row else None)
    volume = tank.volume_at(row["H"]) if "H" in row else volume
    if density is None:
        if "P" not in row or not volume:
            raise KeelbookError(f"{place}: give the density rho_l, or both P and fill")
        density = row["P"] / volume
    slack = _ROUNDING[0] / density + _ROUNDING[1] * tank.capacity
    if "P" in row and volume is not None and abs(row["P"] / density - volume) > 5 * slack:
        raise KeelbookError(f"{place}: P and {stated[1]} disagree at this density; keep one")
    volume = float(row["P"] / density if "P" in row else volume or 0)
    if volume > tank.capacity + slack:
        raise KeelbookError(
            f'{place}: "{each.name}" holds {tank.capacity:.5g} m³, or '
            f"{density * tank.capacity:.5g} t, and is given {volume:.5g} m³"
        )
    return min(volume, tank.capacity), density, row.get("P", density * volume)


def _filled(each: Listed, row: Row, place: str, given: Values) -> Row:
    tank, (volume, density, mass) = each.tank, _volume(each, row, place)
    fill, category = volume / tank.capacity, each.stated.get("category", "")
    nominal = given["full"] * tank.capacity
    heeled = tank.solid and category in ("", "cargo") and volume >= nominal * (1 - 1e-9)
    return (
        {"condition": row.get("condition", ""), "tank": each.name, "category": category}
        | {"stated": row.get("free_surface", ""), "density": density, "V": volume, "fill": fill}
        | {"H": tank.height_at(volume), "P": mass, "i_x": tank.inertia_at(volume)}
        | {"i_max": max(tank.greatest_inertia(*each.bounds), tank.inertia_at(volume))}
        | {
            "i_full": tank.heeled_inertia(nominal, given["heel"])
            if heeled
            else tank.inertia_at(nominal)
        }
        | {"misprints": each.stated.get("misprints", 0)}
        | dict(zip("xyz", tank.centre_at(volume), strict=True))
        | {"aft": each.stated.get("x_1", math.nan), "forward": each.stated.get("x_2", math.nan)}
    )


def _contents(given: Values) -> Iterator[Row]:
    tanks, conditions = tanks_of(given), rows_with(given, "conditions_")
    design, names = design_combination(tanks), [condition["name"] for condition in conditions]
    rows = []
    for number, row in enumerate(rows_with(given, "fillings_"), 1):
        place = f"row {number} of the table fillings"
        if "condition" in row and row["condition"] not in names:
            raise KeelbookError(
                f'{place}: "{row["condition"]}" is not in the table conditions; '
                f"choose from {', '.join(names)}"
            )
        rows.append(_filled(tanks.called(row["tank"], place), row, place, given))
    for condition in conditions:
        own = [row for row in rows if row["condition"] in ("", condition["name"])]
        counted = Counter(row["tank"] for row in own)
        if twice := [name for name, count in counted.items() if count > 1]:
            raise KeelbookError(
                f'the table fillings has "{twice[0]}" twice in "{condition["name"]}"; keep one row'
            )
        if "Delta" in condition and not any(row["condition"] for row in own):
            continue
        applied = condition.get("docking") != "yes" and condition.get("loading") != "light_ship"
        combination = design if applied else set()
        absent = (each for each in tanks.all if each.name in combination - counted.keys())
        for row in (*own, *(_filled(each, {"P": 0.0}, "", given) for each in absent)):
            flag = "yes" if row["tank"] in combination else "no"
            yield row | {"condition": condition["name"], "design": flag}


_FILLINGS = dict.fromkeys(("condition", "tank", "free_surface"), SOME_WORDS)
_FILLINGS |= {"P": _MASSES, "V": SOME_VOLUMES, "fill": SOME_NUMBERS, "H": SOME_LENGTHS}
_FILLINGS |= {"rho_l": DENSITIES}
_CONDITIONS = {"name": WORDS, "docking": SOME_WORDS, "loading": SOME_WORDS, "Delta": _MASSES}
contents = listing(
    Text(
        "Each tank's soundings are interpolated linearly in the volume, for the upright ship on an "
        "even keel. The free surface keeps its last tabulated inertia until the tank is full.",
        "Калибровочные таблицы интерполируются линейно по объёму для судна без крена и дифферента. "
        "Последнее табличное значение момента инерции сохраняется до полного заполнения.",
    ),
    (),
    SLOTS
    | prefixed("fillings_", _FILLINGS)
    | prefixed("conditions_", _CONDITIONS)
    | {"full": Slot(), "heel": ANGLE},
    dict.fromkeys(("condition", "tank", "category", "stated", "design"), SOME_WORDS)
    | {"density": DENSITIES, "V": SOME_VOLUMES, "fill": SOME_NUMBERS, "P": _MASSES}
    | {"misprints": SOME_NUMBERS}
    | dict.fromkeys(("H", "x", "y", "z", "aft", "forward"), SOME_LENGTHS)
    | dict.fromkeys(("i_x", "i_max", "i_full"), INERTIAS),
    _contents,
)

_ITEMS = dict.fromkeys(("name", "condition", "category"), SOME_WORDS) | _PLACE
_ITEMS |= {"P": _MASSES, "fill": SOME_NUMBERS, "correction": _MOMENTS}
_ORDER = ("light_ship", "cargo", "stores", "ballast", "")


def _items(given: Values) -> list[Row]:
    rows = [
        _blank(_ITEMS) | row
        for prefix in ("loads_", "liquids_")
        for row in rows_with(given, prefix)
    ]
    for row in rows:
        if row["category"] == "dry_cargo":
            # An item with a filling is a liquid, and is drawn as one.
            row |= {"category": "cargo", "fill": math.nan}
        # A load without an ordinate is on the centreline, as it is in a ship without tanks.
        row["y"] = 0.0 if math.isnan(row["y"]) else row["y"]
    return sorted(rows, key=lambda row: _ORDER.index(row["category"]))


items = listing(
    Text("The loads and the tanks in one list.", "Статьи нагрузки и цистерны в одном перечне."),
    (),
    prefixed("loads_", _ITEMS) | prefixed("liquids_", _ITEMS),
    _ITEMS,
    _items,
)
