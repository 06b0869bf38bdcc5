"""The governing floodings of each damage case in full: levers, openings and flooded spaces."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator, Mapping
from functools import lru_cache

import numpy as np

from keelbook.base.errors import KeelbookError
from keelbook.base.language import Text
from keelbook.base.progress import counted
from keelbook.record.model import Residual
from keelbook.ship.curve import Curve
from keelbook.ship.damage import Flooding, flooded_ship, points_of, sides, water_in
from keelbook.ship.hull import Hull
from keelbook.ship.spaces import Part, floodable
from keelbook.ship.subdivision.stages import Variant
from keelbook.solvers import slots
from keelbook.solvers.buoyancy.given_hull import hull_of
from keelbook.solvers.contract import Slot, Solver, Values
from keelbook.solvers.general.listing import Row, as_columns, differing_cells, rows_of
from keelbook.solvers.subdivision.damage_layout import LAST_HEEL, SHIP, TABULATED_HEELS, study_of
from keelbook.solvers.subdivision.damage_screening import phase

_LEVERS = {"of_lever": slots.WORDS, "phase": slots.WORDS, "factor": slots.NUMBERS}
_LEVERS |= {"theta": slots.SOME_ANGLES, "GZ": slots.SOME_LENGTHS}
_OPENINGS = {"of_opening": slots.WORDS, "opening": slots.NUMBERS, "theta_i": slots.SOME_ANGLES}
_SPACES = {"of_space": slots.WORDS, "compartment": slots.WORDS, "V": slots.SOME_VOLUMES}
_SPACES |= dict.fromkeys(("x_c", "y_c", "z_c"), slots.SOME_LENGTHS)
_RATED = (
    {
        "of_case": slots.WORDS,
        "variant": slots.NUMBERS,
        "stage": slots.WORDS,
        "fill": slots.NUMBERS,
        "s": slots.NUMBERS,
    }
    | {
        "loss": slots.WORDS,
        "towards": slots.SOME_WORDS,
        "theta_e": slots.SOME_ANGLES,
        "V_w": slots.SOME_VOLUMES,
    }
    | dict.fromkeys(("GZ_max", "x_w", "y_w", "z_w"), slots.SOME_LENGTHS)
)
_SEARCH = 2.5
"""Degrees between the heels at which the openings are looked at."""


def _governing(given: Values) -> list[tuple[Row, Variant]]:
    """In each phase of each case, the least s and then the least lever. What sinks has no curve."""
    keys = [key for key in _RATED if key in given]
    rows = [{"towards": ""} | dict(zip(keys, row, strict=True)) for row in rows_of(given, *keys)]
    phases: dict[tuple[str, str], list[Row]] = {}
    for row in rows:
        row |= {"name": f"{row['of_case']} ({row['variant']:g})", "phase": phase(row)}
        phases.setdefault((row["of_case"], row["phase"]), []).append(row)
    worst = [min(each, key=_severity) for each in phases.values()]
    worst = [row for row in worst if row["loss"] != "sinks"]
    names, numbers = ([row[key] for row in worst] for key in ("of_case", "variant"))
    return list(zip(worst, study_of(given).recorded(names, numbers), strict=True))


def _severity(row: Row) -> tuple[float, float]:
    return round(row["s"], 9), round(float(np.nan_to_num(row["GZ_max"])), 6)


def _afloat(given: Values) -> list[tuple[Row, Variant]]:
    return [(row, each) for row, each in _governing(given) if row["loss"] != "capsizes"]


@lru_cache(maxsize=1 << 12)
def _curve(hull: Hull, flooding: Flooding, towards: str) -> Curve:
    """Shared by the three tables, so that each heel is floated once."""
    ship = flooded_ship(hull, flooding)
    if ship is None:
        raise KeelbookError("a flooding that sinks the ship is stated as leaving her afloat")
    if towards:
        return Curve(ship, 1 if towards == "starboard" else -1)
    return Curve(ship, min(sides(hull, flooding), key=lambda each: each.range).side)


def _levers(given: Values) -> Iterator[Row]:
    hull = hull_of(given)
    for row, variant in counted(_governing(given), "lever curves"):
        curve = _curve(hull, variant.flooding, row["towards"])
        own = {"of_lever": row["name"], "phase": row["phase"], "factor": row["s"]}
        found = curve.lever(curve.at(TABULATED_HEELS)).tolist()
        for heel, lever in zip(TABULATED_HEELS, found, strict=True):
            yield own | {"theta": heel, "GZ": round(lever, 6) + 0.0}


def _openings(given: Values) -> Iterator[Row]:
    hull, heels = hull_of(given), np.arange(0, LAST_HEEL + _SEARCH / 2, _SEARCH)
    for row, variant in counted(_afloat(given), "openings"):
        curve = _curve(hull, variant.flooding, row["towards"])
        beyond = np.r_[row["theta_e"], heels[heels > row["theta_e"] + 1e-6]]
        points = dict(zip(variant.openings, points_of(variant.flooding.openings), strict=True))
        for k in range(len(given["z_o"])):
            angle = curve.immersion(points[k][None], beyond) if k in points else math.nan
            yield {"of_opening": row["name"], "opening": k + 1, "theta_i": angle}


def _heights(given: Values, found: Values) -> list[Residual]:
    """Held at its stated angle, an opening is at the water, unless it starts under it."""
    hull, errors = hull_of(given), [0.0]
    chosen = {row["name"]: (row, each.flooding) for row, each in _afloat(given)}
    points = dict(enumerate(rows_of(given, "x_o", "y_o", "z_o"), 1))
    for name, number, angle in rows_of(found, *_OPENINGS):
        if name in chosen and number in points and not math.isnan(angle):
            row, flooding = chosen[name]
            curve, theta_e = _curve(hull, flooding, row["towards"]), row["theta_e"]
            height = curve.at(angle).heights(np.array([points[number]])).item()
            errors.append(abs(height) if angle > theta_e else max(height, 0.0))
    label = Text(
        "height of an opening at its angle of immersion",
        "возвышение отверстия при угле входа в воду",
    )
    return [Residual(label=label, value=np.max(errors), limit=1e-3, unit="m")]


def _spaces(given: Values) -> Iterator[Row]:
    hull = hull_of(given)
    for row, variant in counted(_afloat(given), "flooded compartments"):
        rest = _curve(hull, variant.flooding, row["towards"]).at(row["theta_e"])
        spaces: dict[str, list[Part]] = {}
        for index, box in zip(sorted(variant.flooded), variant.flooding.parts, strict=True):
            spaces.setdefault(given["space"][index], []).append(box)
        for name, boxes in spaces.items():
            volume, centre = water_in(hull, floodable(hull, boxes), rest)
            x, y, z = (round(each, 6) + 0.0 for each in centre)
            own = {"of_space": row["name"], "compartment": name}
            yield own | {"V": volume, "x_c": x, "y_c": y, "z_c": z}


def _sums(given: Values, found: Values) -> list[Residual]:
    """The compartments must add up to the floodwater that balances the ship."""
    hull = hull_of(given)
    left = {
        row["name"]: np.nan_to_num(row["V_w"] * np.array([1, row["x_w"], row["y_w"], row["z_w"]]))
        for row, _ in _afloat(given)
    }
    for name, volume, *centre in rows_of(found, "of_space", "V", "x_c", "y_c", "z_c"):
        left[name] = left.get(name, 0) - np.nan_to_num(volume * np.array([1, *centre]))
    scale = hull.volume * np.array([1, hull.length, hull.breadth, hull.breadth])
    label = Text(
        "relative sum of the volumes and of their moments",
        "относительная по сумме объёмов и их моментов",
    )
    worst = max((np.abs(each / scale).max() for each in left.values()), default=0.0)
    return [Residual(label=label, value=worst, limit=1e-4)]


def _table(
    description: Text,
    equations: tuple[str, ...],
    gives: Mapping[str, Slot],
    rows: Callable[[Values], Iterator[Row]],
    tests: Callable[[Values, Values], list[Residual]] = lambda given, found: [],
) -> Solver:
    """Besides its own tests each cell is compared, to what the floating of a ship leaves open."""

    def solve(given: Values) -> Values:
        return as_columns(gives, list(rows(given)))

    def residuals(given: Values, found: Values) -> list[Residual]:
        return [*tests(given, found), differing_cells(solve(given), found, within=1e-4)]

    return Solver(
        description=description,
        equations=equations,
        takes=SHIP | _RATED,
        gives=gives,
        solve=solve,
        residuals=residuals,
    )


levers = _table(
    Text(
        "For each damage case, the flooding with the least s among its final stages, among its "
        "states before cross-flooding, and among its stages of partial filling. Heels are towards "
        "the side that the table of damaged stability names, or on which the ship capsizes. "
        "A flooding that sinks her has no curve, and a dash means that no trim balances her. "
        "Levers past the end of the range earn no credit.",
        "Для каждого случая повреждения приведены затопления с наименьшим фактором s среди "
        "конечных стадий, среди состояний до перетока и среди стадий частичного заполнения. Крен "
        "отсчитывается на борт, указанный в таблице аварийной остойчивости, или на борт "
        "опрокидывания. Если судно тонет, диаграмма не приводится; прочерк означает, что нет "
        "равновесия по дифференту. Плечи за пределами протяжённости в расчёт не принимаются.",
    ),
    (),
    _LEVERS,
    _levers,
)
openings = _table(
    Text(
        "In each of those floodings that has an equilibrium, the ship is heeled on from it, "
        "at free trim, until the opening reaches the water. Openings are numbered as in their "
        "table, which gives their kind. One that is under water at equilibrium has the heel of "
        "equilibrium. A dash means that it is dry up to 50°, or does not count in this flooding.",
        "В каждом из этих затоплений, имеющем положение равновесия, судно накреняется от него "
        "при свободном дифференте до входа отверстия в воду. Номера и виды отверстий указаны в "
        "таблице отверстий. Для отверстия, погружённого в положении равновесия, приведён угол "
        "равновесия. Прочерк означает, что отверстие не входит в воду до 50° или при данном "
        "затоплении не учитывается.",
    ),
    (),
    _OPENINGS,
    _openings,
    _heights,
)
spaces = _table(
    Text(
        "The part of each flooded compartment that lies under the surface of the floodwater "
        "at equilibrium, times its permeability.",
        "Часть каждого затопленного отсека ниже уровня влившейся воды в положении равновесия, "
        "умноженная на его проницаемость.",
    ),
    ("V_w == sum(V)",),
    _SPACES,
    _spaces,
    _sums,
)
