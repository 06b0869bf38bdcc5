"""From the fillings of a ship's tanks to the items of her loading conditions."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Iterator
from itertools import chain

import numpy as np

from keelbook.base.errors import KeelbookError
from keelbook.base.language import Text
from keelbook.solvers.contract import Slot, Values
from keelbook.solvers.general.listing import Row, listing
from keelbook.solvers.slots import SOME_LENGTHS, SOME_NUMBERS, SOME_WORDS, WORDS
from keelbook.solvers.stability.tank_rows import (
    DENSITIES,
    INERTIAS,
    SLOTS,
    VOLUMES,
    Listed,
    Tanks,
    rows_with,
    tanks_of,
)

_MASSES, _MOMENTS = Slot("t", column=True, optional=True), Slot("t*m", column=True, optional=True)
_PLACE = dict.fromkeys(("x", "y", "z", "x_1", "x_2"), SOME_LENGTHS)
_ROUNDING = 0.15, 0.001
"""Tonnes, and a share of the tank, by which a rounded mass may exceed a full tank's."""
_HEELS = np.arange(0.0, 91.0, 5.0)


def _prefixed(prefix: str, slots: dict[str, Slot]) -> dict[str, Slot]:
    return {prefix + name: slot for name, slot in slots.items()}


def _blank(slots: dict[str, Slot]) -> Row:
    return {name: "" if slot.text else math.nan for name, slot in slots.items()}


def _moment_at(each: Listed, heel: float) -> float:
    """The greatest of the shift, for a unit density. Without a model the sides are vertical."""
    if each.tank.solid:
        return float(each.tank.greatest_shift_moments(*each.bounds, np.array([heel])).max())
    angle = math.radians(heel)
    inertia = each.tank.greatest_inertia(*each.bounds)
    return inertia * math.sin(angle) * (1 + math.tan(angle) ** 2 / 2)


def _groups(tanks: Tanks) -> list[list[list[Listed]]]:
    """For each liquid, the tanks and the groups of tanks that may be slack."""
    groups: dict[str, dict[str, list[Listed]]] = {}
    for each in (each for each in tanks.all if "liquid" in each.stated):
        if "rho_l" not in each.stated:
            raise KeelbookError(f'"{each.name}" has a liquid in the table tanks; give its rho_l')
        of_liquid = groups.setdefault(each.stated["liquid"], {})
        of_liquid.setdefault(each.stated.get("group", each.name), []).append(each)
    return [list(own.values()) for own in groups.values()]


def _combination(tanks: Tanks) -> set[str]:
    """Of each liquid, the tank or group whose free surfaces have the greatest moment upright."""

    def moment(group: list[Listed]) -> float:
        return float(sum(e.stated["rho_l"] * e.tank.greatest_inertia(*e.bounds) for e in group))

    return {each.name for own in _groups(tanks) for each in max(own, key=moment)}


_SURFACES = dict.fromkeys(("tank", "liquid", "design"), SOME_WORDS)
_SURFACES |= {"density": DENSITIES, "V": VOLUMES, "i_max": INERTIAS, "i_heel": INERTIAS}


def _surfaces(given: Values) -> list[Row]:
    tanks = tanks_of(given)
    design = _combination(tanks)
    return [
        {"tank": each.name, "liquid": each.stated.get("liquid", ""), "V": each.tank.capacity}
        | {"design": "yes" if each.name in design else "no"}
        | {"density": each.stated.get("rho_l", math.nan)}
        | {"i_max": each.tank.greatest_inertia(*each.bounds)}
        | {"i_heel": _moment_at(each, given["heel"])}
        for each in tanks.all
        if each.stated.get("category") != "dry_cargo"
    ]


surfaces = listing(
    Text(
        "The inertia and the moment of the shift are the greatest within the tank's working range. "
        "A tank that is known only by its soundings is taken as wall-sided. Of each liquid, the "
        "tank or group with the greatest moment of inertia, times the density, joins the design "
        "combination.",
        "Момент инерции и момент от перетекания – наибольшие в рабочем диапазоне заполнения. "
        "Цистерна, заданная только калибровочной таблицей, считается прямостенной. В расчётную "
        "комбинацию по каждому виду жидкости входит цистерна или группа с наибольшим произведением "
        "момента инерции на плотность.",
    ),
    (),
    SLOTS | {"heel": Slot("deg")},
    _SURFACES,
    _surfaces,
)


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
    design, names = _combination(tanks), [condition["name"] for condition in conditions]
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
_FILLINGS |= {"P": _MASSES, "V": VOLUMES, "fill": SOME_NUMBERS, "H": SOME_LENGTHS}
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
    | _prefixed("fillings_", _FILLINGS)
    | _prefixed("conditions_", _CONDITIONS)
    | {"full": Slot(), "heel": Slot("deg")},
    dict.fromkeys(("condition", "tank", "category", "stated", "design"), SOME_WORDS)
    | {"density": DENSITIES, "V": VOLUMES, "fill": SOME_NUMBERS, "P": _MASSES}
    | {"misprints": SOME_NUMBERS}
    | dict.fromkeys(("H", "x", "y", "z", "aft", "forward"), SOME_LENGTHS)
    | dict.fromkeys(("i_x", "i_max", "i_full"), INERTIAS),
    lambda given: list(_contents(given)),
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
    _prefixed("loads_", _ITEMS) | _prefixed("liquids_", _ITEMS),
    _ITEMS,
    _items,
)


def _shifted(each: Listed, row: Row, full: float) -> np.ndarray:
    tank = each.tank
    if row["counted"] == "max":
        return tank.greatest_shift_moments(*each.bounds, _HEELS)
    return tank.shift_moments(
        full * tank.capacity if row["counted"] == "full" else row["V"], _HEELS
    )


def _greatest(each: Listed) -> np.ndarray:
    """At each heel, to each side. A tank without a shape counts by its upright inertia."""
    if each.tank.solid:
        moments = each.tank.greatest_shift_moments(*each.bounds, _HEELS)
    else:
        moments = each.tank.greatest_inertia(*each.bounds) * np.sin(np.radians([_HEELS, _HEELS]))
    return np.asarray(each.stated["rho_l"] * moments)


def _is_idle(row: Row, full: float) -> bool:
    """Whether a tank counts only because it is in the design combination."""
    pressed = row["fill"] >= full and row.get("category") != "cargo"
    return row["design"] == "yes" and row.get("stated") != "max" and (pressed or not row["fill"])


def _shifts(given: Values) -> Iterator[Row]:
    listed, liquids, full = tanks_of(given), rows_with(given, "liquids_"), given["full"]
    tanks, groups = {each.name: each for each in listed.all}, _groups(listed)
    greatest = {each.name: _greatest(each) for own in groups for group in own for each in group}
    none = np.zeros((2, len(_HEELS)))
    for condition in dict.fromkeys(row["condition"] for row in liquids):
        rows = [row for row in liquids if row["condition"] == condition]
        own = {}
        for row in (row for row in rows if row["correction"]):
            if not tanks[row["tank"]].tank.solid:
                raise KeelbookError(
                    f'the shift of the liquid in "{row["tank"]}" needs its shape; give it among '
                    'the compartments, without soundings, or say lever_correction = "inertia"'
                )
            own[row["tank"]] = row["rho_l"] * _shifted(tanks[row["tank"]], row, full)
        moments = sum(own.values(), none)
        idle = {row["tank"] for row in rows if _is_idle(row, full)} & own.keys()
        for choices in groups if any(row["design"] == "yes" for row in rows) else ():
            # At this heel another tank of the liquid may do more than the one chosen upright.
            names = [[each.name for each in group] for group in choices]
            freed = sum((own[name] for name in chain(*names) if name in idle), none)
            gains = [
                sum((greatest[name] - own.get(name, none) * (name not in idle) for name in g), none)
                for g in names
            ]
            moments = moments + np.maximum(np.max(gains, axis=0) - freed, 0)
        upright = sum(row["correction"] for row in rows)
        for heel, moment in zip(_HEELS, moments.max(axis=0), strict=True):
            yield {"condition": condition, "theta": heel, "M": moment, "M_0": upright}


shifts = listing(
    Text(
        "Each liquid keeps its volume, and its surface stays level. A tank that counts with its "
        "greatest moment has, at each heel, the worst filling of its range. The design combination "
        "is chosen again at each heel. The worse side counts.",
        "Объём жидкости сохраняется, её поверхность горизонтальна. Для цистерны, учитываемой по "
        "наибольшему моменту, при каждом крене принято худшее заполнение. Расчётная комбинация "
        "выбирается для каждого угла крена заново. Принят худший борт.",
    ),
    (),
    SLOTS
    | _prefixed("liquids_", dict.fromkeys(("condition", "tank", "counted", "design"), WORDS))
    | _prefixed("liquids_", {"stated": SOME_WORDS, "category": SOME_WORDS, "fill": SOME_NUMBERS})
    | _prefixed("liquids_", {"V": VOLUMES, "rho_l": DENSITIES, "correction": _MOMENTS})
    | {"full": Slot()},
    {"condition": WORDS, "theta": Slot("deg", column=True), "M": _MOMENTS, "M_0": _MOMENTS},
    lambda given: list(_shifts(given)),
)
