"""The free surfaces of a ship's tanks: the design combination, and the shift of the liquids."""

from __future__ import annotations

import math
from collections.abc import Iterator
from itertools import chain

import numpy as np

from keelbook.base.errors import KeelbookError
from keelbook.base.language import Text
from keelbook.solvers.contract import Slot, Values
from keelbook.solvers.general.listing import Row, listing, rows_with
from keelbook.solvers.slots import (
    ANGLE,
    ANGLES,
    SOME_NUMBERS,
    SOME_VOLUMES,
    SOME_WORDS,
    WORDS,
    prefixed,
)
from keelbook.solvers.stability.tank_rows import (
    DENSITIES,
    INERTIAS,
    SLOTS,
    Listed,
    Tanks,
    tanks_of,
)

_MOMENTS = Slot("t*m", column=True, optional=True)
_HEELS = np.arange(0.0, 91.0, 5.0)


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


def design_combination(tanks: Tanks) -> set[str]:
    """Of each liquid, the tank or group whose free surfaces have the greatest moment upright."""

    def moment(group: list[Listed]) -> float:
        return float(sum(e.stated["rho_l"] * e.tank.greatest_inertia(*e.bounds) for e in group))

    return {each.name for own in _groups(tanks) for each in max(own, key=moment)}


_SURFACES = dict.fromkeys(("tank", "liquid", "design"), SOME_WORDS)
_SURFACES |= {"density": DENSITIES, "V": SOME_VOLUMES, "i_max": INERTIAS, "i_heel": INERTIAS}


def _surfaces(given: Values) -> list[Row]:
    tanks = tanks_of(given)
    design = design_combination(tanks)
    return [
        {"tank": each.name, "liquid": each.stated.get("liquid", ""), "V": each.tank.capacity}
        | {"design": "yes" if each.name in design else "no"}
        | {"density": each.stated.get("rho_l", math.nan)}
        | {"i_max": each.tank.greatest_inertia(*each.bounds)}
        | {"i_heel": _moment_at(each, given["heel"])}
        for each in tanks.all
        if each.stated.get("category") != "dry_cargo"
    ]


greatest = listing(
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
    SLOTS | {"heel": ANGLE},
    _SURFACES,
    _surfaces,
)


def _shifted(each: Listed, row: Row, full: float) -> np.ndarray:
    tank = each.tank
    if row["counted"] == "max":
        return tank.greatest_shift_moments(*each.bounds, _HEELS)
    return tank.shift_moments(
        full * tank.capacity if row["counted"] == "full" else row["V"], _HEELS
    )


def _greatest_moments(each: Listed) -> np.ndarray:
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
    most = {each.name: _greatest_moments(each) for own in groups for group in own for each in group}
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
                sum((most[name] - own.get(name, none) * (name not in idle) for name in g), none)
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
    | prefixed("liquids_", dict.fromkeys(("condition", "tank", "counted", "design"), WORDS))
    | prefixed("liquids_", {"stated": SOME_WORDS, "category": SOME_WORDS, "fill": SOME_NUMBERS})
    | prefixed("liquids_", {"V": SOME_VOLUMES, "rho_l": DENSITIES, "correction": _MOMENTS})
    | {"full": Slot()},
    {"condition": WORDS, "theta": ANGLES, "M": _MOMENTS, "M_0": _MOMENTS},
    _shifts,
)
