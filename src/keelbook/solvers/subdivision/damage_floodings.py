"""The equilibrium and the levers of every flooding of many damage cases, from the lines."""

from __future__ import annotations

import math
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np

from keelbook.base.language import Text
from keelbook.base.progress import counted
from keelbook.base.workers import ahead
from keelbook.record.model import Residual
from keelbook.ship.body import Array
from keelbook.ship.curve import Curve
from keelbook.ship.damage import Damaged, Flooding, floated, flooded_ship, levers_at
from keelbook.ship.floating import unbalance
from keelbook.ship.heeling import Stated, range_errors
from keelbook.ship.hull import Hull
from keelbook.ship.spaces import cut
from keelbook.ship.subdivision.stages import Variant
from keelbook.ship.upright import surface
from keelbook.solvers import slots
from keelbook.solvers.buoyancy.given_hull import hull_of
from keelbook.solvers.contract import Solver, Values
from keelbook.solvers.general.listing import Row, as_columns, differing_cells, listing, rows_of
from keelbook.solvers.subdivision.damage_layout import (
    LAST_HEEL,
    SHIP,
    TABULATED_HEELS,
    Study,
    study_of,
)
from keelbook.solvers.subdivision.damage_screening import flooding_rows, screened, screened_by_phase

_GIVES = (
    dict.fromkeys(("name", "draught", "flooded", "stage", "roro", "loss"), slots.WORDS)
    | {"towards": slots.SOME_WORDS}
    | {
        "variant": slots.NUMBERS,
        "fill": slots.NUMBERS,
        "open": slots.SOME_NUMBERS,
        "closed": slots.SOME_NUMBERS,
        "nearest": slots.SOME_NUMBERS,
        "clearance": slots.SOME_LENGTHS,
    }
    | dict.fromkeys(("d_m", "trim", "GM", "GZ_max", "x_w", "y_w", "z_w"), slots.SOME_LENGTHS)
    | dict.fromkeys(
        ("theta_e", "theta_max", "range", "theta_open", "theta_closed"), slots.SOME_ANGLES
    )
    | {"V_w": slots.SOME_VOLUMES}
)


class _Job(NamedTuple):
    study: Study
    names: list[str]
    keep_all: bool
    by_phase: bool

    def rows(self, name: str, variants: list[Variant]) -> list[Row]:
        numbered = enumerate(variants, 1)
        rows = (row for each in numbered for row in flooding_rows(self.study, name, *each))
        if self.keep_all:
            return list(rows)
        return screened_by_phase(list(rows)) if self.by_phase else screened(rows)


def _floated(job: _Job, index: int) -> list[tuple[Damaged, ...] | None]:
    """For a worker: each flooding of one case, or None where it was not needed."""
    variants = job.study.variants(job.names[index])
    job.rows(job.names[index], variants)
    return [floated(job.study.layout.hull).get(each.flooding) for each in variants]


def _solve(given: Values) -> Values:
    study = study_of(given)
    keep_all, by_phase = given["keep"] == "all", given["details"] == "all"
    job = _Job(study, list(study.breaches), keep_all, by_phase)
    hull = study.layout.hull
    # Cut here once, so that every process floats the very same triangles.
    for part in study.layout.spaces.parts:
        cut(hull, part)
    found: list[Row] = []
    with ahead(_floated, job, len(job.names)) as answers:
        for index, name in enumerate(counted(job.names, "damage cases")):
            variants = study.variants(name)
            pairs = zip(variants, answers.get(index, ()), strict=False)
            floated(hull).update((each.flooding, both) for each, both in pairs if both)
            found += job.rows(name, variants)
    return as_columns(_GIVES, found)


_TESTED = ("towards", "theta_e", "d_m", "trim", "range", "theta_max", "GZ_max")


@lru_cache(maxsize=4096)
def _errors(hull: Hull, flooding: Flooding, cells: tuple[Any, ...]) -> list[float]:
    """Of the volume, the levers that trim and heel, the largest lever and the end of the range.

    Verifying asks twice: when it tests the record, and when it repeats the calculation.
    """
    row = dict(zip(_TESTED, cells, strict=True))
    ship = flooded_ship(hull, flooding)
    if ship is None:
        return [1.0] * 5
    side, heel = _side(row["towards"]), row["theta_e"]
    balance = unbalance(ship, *surface(hull, row["d_m"], row["trim"], side * heel))[:, 0]
    end = min(heel + row["range"] + 1e-12, max(heel, LAST_HEEL)) if row["range"] else heel
    stated = Stated(heel, float(np.clip(row["theta_max"], heel, end)), row["GZ_max"], end)
    curve = range_errors(Curve(ship, side), stated, flooding.unprotected, flooding.limit)
    return [abs(error) for error in (*balance, *curve)]


def _side(towards: str) -> int:
    return 1 if towards == "starboard" else -1


def _residuals(given: Values, found: Values) -> list[Residual]:
    """The balance and the curve are tested at the stated heels; the other cells are compared."""
    study, expected, errors = study_of(given), [], [[0.0] * 5]
    variants = list(study.recorded(found["name"], found["variant"]))
    for index, variant in enumerate(counted(variants, "residuals")):
        row = {key: cells[index] for key, cells in found.items()}
        both = flooding_rows(study, row["name"], row["variant"], variant)
        expected.append(next((r for r in both if r["towards"] == row["towards"]), both[0]))
        if row["loss"] not in ("sinks", "capsizes"):
            tested = tuple(row[name] for name in _TESTED)
            errors.append(_errors(study.layout.hull, variant.flooding, tested))
    worst = np.max(errors, axis=0)
    covered = {name for name, stage in rows_of(found, "name", "stage") if stage == "final"}
    return [
        Residual(
            label=Text("relative volume", "относительная по объёму"), value=worst[0], limit=1e-4
        ),
        Residual(
            label=Text("lever at equilibrium", "плечо в положении равновесия"),
            value=worst[1:3].max(),
            limit=1e-3,
            unit="m",
        ),
        Residual(
            label=Text(
                "largest lever and end of the range", "максимальное плечо и закат диаграммы"
            ),
            value=worst[3:].max(),
            limit=1e-3,
            unit="m",
        ),
        Residual(
            label=Text("cases without a final stage", "число случаев без конечной стадии"),
            value=len(set(given["breach"]) - covered),
            limit=0,
        ),
        differing_cells(as_columns(_GIVES, expected), found, within=1e-5),
    ]


floodings = Solver(
    description=Text(
        "Each flooding is floated at constant displacement and free trim, by lost buoyancy: "
        "the volume V_d under the damaged waterline, less the floodwater, is the intact volume "
        "V_0. Tanks for liquids are tried empty and full. Intermediate stages are the "
        "state before cross-flooding, and equal shares of the floodwater under one free surface. "
        "She is heeled to both sides. Angles are positive towards the side of the heel, "
        "which need not be the damaged side. "
        "The range ends where the lever vanishes, where an unprotected opening dips, or at 50°.",
        "Для каждого затопления посадка найдена методом постоянного водоизмещения при свободном "
        "дифференте: объём V_d по аварийную ватерлинию за вычетом влившейся воды равен исходному "
        "V_0. Цистерны принимаются как пустыми, так и заполненными. Промежуточные "
        "стадии: состояние до перетока и равные доли воды с одной свободной поверхностью. "
        "Судно накреняется на оба борта. Углы положительны в сторону борта "
        "крена, который может не совпадать с повреждённым. "
        "Диаграмма заканчивается при нулевом плече, погружении открытого отверстия или при 50°.",
    ),
    equations=("V_d - V_w == V_0", "GZ == 0"),
    takes=SHIP | dict.fromkeys(("keep", "details"), slots.WORD),
    gives=_GIVES,
    solve=_solve,
    residuals=_residuals,
)


def _levers(hull: Hull, flooding: Flooding, towards: str, heels: Array) -> list[Row]:
    levers = _side(towards) * levers_at(hull, flooding, _side(towards) * heels)
    pairs = zip(heels, levers, strict=True)
    return [{"theta": heel, "GZ": round(GZ, 6) + 0.0} for heel, GZ in pairs if not math.isnan(GZ)]


def _curves(given: Values) -> list[Row]:
    study, heels, rows = study_of(given), np.array(TABULATED_HEELS), []
    results = rows_of(given, "s", "GZ_max", "of_case", "variant", "towards", "theta_e", "range")
    flags = zip(results, given.get("governs", ["yes"] * len(results)), strict=True)
    surviving = sorted(result for result, governs in flags if governs == "yes" and result[0] > 0)
    variants = list(study.recorded([r[2] for r in surviving], [r[3] for r in surviving]))
    for draught in given["condition"]:
        worst: dict[Flooding, tuple[Any, ...]] = {}
        for result, variant in zip(surviving, variants, strict=True):
            if study.breaches[result[2]][0] == draught:
                worst.setdefault(variant.flooding, result)
        for rank, (flooding, result) in enumerate(list(worst.items())[: int(given["count"])], 1):
            _, _, name, number, towards, theta_e, span = result
            own = {"name": f"{name} ({number:g})", "case": name, "draught": draught, "rank": rank}
            shown = heels[heels < theta_e + span + 5]
            rows += [own | each for each in _levers(study.layout.hull, flooding, towards, shown)]
    return rows


curves = listing(
    Text(
        "The levers of the cases that are survived with the least s at each draught, "
        "as far as the first tabulated heel past the end of the range.",
        "Плечи остойчивости в случаях с наименьшим ненулевым фактором s при каждой "
        "осадке, до первого табличного угла за пределами протяжённости.",
    ),
    ("s > 0",),
    SHIP
    | {
        "s": slots.NUMBERS,
        "GZ_max": slots.SOME_LENGTHS,
        "of_case": slots.WORDS,
        "variant": slots.NUMBERS,
    }
    | {
        "towards": slots.SOME_WORDS,
        "theta_e": slots.SOME_ANGLES,
        "range": slots.SOME_ANGLES,
        "count": slots.NUMBER,
        "governs": slots.SOME_WORDS,
    },
    {
        "name": slots.WORDS,
        "draught": slots.WORDS,
        "rank": slots.NUMBERS,
        "case": slots.WORDS,
        "theta": slots.SOME_ANGLES,
        "GZ": slots.LENGTHS,
    },
    _curves,
)


def _curve(given: Values) -> list[Row]:
    ((name, number, towards, theta_e, peak, span),) = rows_of(given, *_SHOWN)
    (variant,) = study_of(given).recorded([name], [number])
    marked = {round(heel, 6) for heel in (theta_e, peak, theta_e + span) if not math.isnan(heel)}
    usual = (
        heel
        for heel in TABULATED_HEELS
        if heel < theta_e + span + 5 and all(abs(heel - each) > 0.05 for each in marked)
    )
    levers = _levers(hull_of(given), variant.flooding, towards, np.array(sorted({*marked, *usual})))
    return [{"name": name} | each for each in levers]


_SHOWN = {"of_case": slots.WORDS, "variant": slots.NUMBERS, "towards": slots.WORDS}
_SHOWN |= dict.fromkeys(("theta_e", "theta_max", "range"), slots.SOME_ANGLES)
curve = listing(
    Text(
        "The levers of one flooding at every 5°, at equilibrium, at the largest lever and at the "
        "end of the range.",
        "Плечи остойчивости для одного затопления через 5°, в положении равновесия, при "
        "максимальном плече и в конце протяжённости.",
    ),
    (),
    SHIP | _SHOWN,
    {"name": slots.WORDS, "theta": slots.ANGLES, "GZ": slots.LENGTHS},
    _curve,
)
