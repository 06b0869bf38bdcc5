"""The equilibrium and the levers of every flooding of many damage cases, from the lines."""

from __future__ import annotations

import math
from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np

from keelbook.base.language import Text
from keelbook.base.progress import counted
from keelbook.base.workers import ahead
from keelbook.record.model import Residual
from keelbook.ship.damage import (
    Damaged,
    Flooding,
    balance_errors,
    floated,
    levers_at,
    sides,
    survival_errors,
)
from keelbook.ship.spaces import cut
from keelbook.ship.subdivision.stages import Variant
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
from keelbook.solvers.subdivision.damage_spaces import written

_GIVES = (
    dict.fromkeys(("name", "draught", "flooded", "stage", "roro", "loss"), slots.WORDS)
    | {"towards": slots.SOME_WORDS}
    | {
        "variant": slots.NUMBERS,
        "fill": slots.NUMBERS,
        "open": slots.SOME_NUMBERS,
        "closed": slots.SOME_NUMBERS,
    }
    | dict.fromkeys(("d_m", "trim", "GM", "GZ_max", "x_w", "y_w", "z_w"), slots.SOME_LENGTHS)
    | dict.fromkeys(
        ("theta_e", "theta_max", "range", "theta_open", "theta_closed"), slots.SOME_ANGLES
    )
    | {"V_w": slots.SOME_VOLUMES}
)
_ONLY_FINAL = ("opening", "evacuation_route")
"""The losses that the rule files may count in the final stage alone, the graver first."""


def _loss(variant: Variant, found: Damaged) -> str:
    """Of several things under water, the one that counts in the most stages."""
    if found.outcome != "afloat":
        return "capsizes" if found.outcome == "capsizes" else "sinks"
    under = [
        "opening" if point.name in ("unprotected", "weathertight") else point.name
        for point, height in zip(variant.flooding.openings, found.heights, strict=True)
        if height <= 0
    ]
    return min(under, key=lambda kind: [kind == each for each in _ONLY_FINAL[::-1]], default="none")


def _first_immersed(variant: Variant, found: Damaged, closed: bool) -> tuple[float, float]:
    points = zip(variant.flooding.openings, found.immersion, variant.openings, strict=True)
    dipping = [
        (round(angle, 6), row + 1.0)
        for point, angle, row in points
        if point.weathertight == closed and not math.isnan(angle)
    ]
    return min(dipping, default=(math.nan, math.nan))


def _rows(study: Study, name: str, number: int, variant: Variant) -> list[Row]:
    """A row for each side that may give the least s."""
    found = sides(study.layout.hull, variant.flooding)
    first, *others = (_row(study, name, number, variant, each) for each in found)
    if not others:
        return [first]
    (other,) = others
    if first["loss"] != other["loss"]:
        return [first, other]
    if math.isnan(first["range"]) or _no_better(first, other):
        return [first]
    return [other] if _no_better(other, first) else [first, other]


def _row(study: Study, name: str, number: int, variant: Variant, found: Damaged) -> Row:
    afloat = found.outcome == "afloat"
    row = {
        "name": name,
        "draught": study.breaches[name][0],
        "variant": number,
        "flooded": written(variant.flooded),
        "stage": "final" if variant.final else "intermediate",
        "fill": variant.flooding.stage,
        "roro": "yes" if variant.flooded & study.roro else "no",
        "loss": _loss(variant, found),
        "towards": ("starboard" if found.side > 0 else "port") if afloat else "",
        "d_m": found.d_m,
        "trim": found.trim,
        "theta_e": found.theta_e,
        "GM": found.gm,
        "GZ_max": found.gz_max if afloat else math.nan,
        "theta_max": found.theta_max,
        "range": found.range if afloat else math.nan,
        "V_w": found.water,
    }
    for key, closed in (("open", False), ("closed", True)):
        row[f"theta_{key}"], row[key] = _first_immersed(variant, found, closed)
    row |= dict(zip(("x_w", "y_w", "z_w"), found.water_centre, strict=True))
    # What the iteration leaves of a zero must not decide which flooding governs.
    return {k: 0.0 if isinstance(v, float) and abs(v) < 1e-7 else v for k, v in row.items()}


def _passing(given: Values) -> tuple[str, ...]:
    """The losses that an intermediate stage survives: 2.5.5.3.4 of 2024 takes one away."""
    stricter = given.get("edition") == "2024" and given.get("ship_type") != "cargo"
    return _ONLY_FINAL[1:] if stricter else _ONLY_FINAL


def _no_better(a: Row, b: Row) -> bool:
    """Whether s of ``a`` cannot exceed s of ``b``. The rule asks most of a final stage."""
    return bool(
        (b["stage"] != "final" or (a["stage"] == "final" and a["roro"] in ("yes", b["roro"])))
        and abs(a["theta_e"]) >= abs(b["theta_e"])
        and a["GZ_max"] <= b["GZ_max"]
        and a["range"] <= b["range"]
    )


def _governing(rows: Iterator[Row], passing: tuple[str, ...]) -> list[Row]:
    """Those that may give the least s. After a loss there is no need to go on."""
    kept: list[Row] = []
    for row in rows:
        if row["loss"] != "none" and (row["stage"] == "final" or row["loss"] not in passing):
            return [row] if row["stage"] == "final" else [*_finals(kept)[:1], row]
        if not any(_no_better(other, row) for other in kept):
            kept = [*(other for other in kept if not _no_better(row, other)), row]
    return kept


def _finals(rows: list[Row]) -> list[Row]:
    return [row for row in rows if row["stage"] == "final"]


def phase(row: Row) -> str:
    if row["stage"] == "final":
        return "final"
    return "unequalised" if row["fill"] == 1 else "filling"


def _governing_by_phase(rows: list[Row], passing: tuple[str, ...]) -> list[Row]:
    """Appendix 1, 2.3.2 asks for the intermediate states even where the final one is worse."""
    kept = [
        row
        for own in dict.fromkeys(map(phase, rows))
        for row in _governing((each for each in rows if phase(each) == own), passing)
    ]
    return sorted(kept, key=lambda row: row["variant"])


class _Job(NamedTuple):
    study: Study
    names: list[str]
    keep_all: bool
    by_phase: bool
    passing: tuple[str, ...]

    def rows(self, name: str, variants: list[Variant]) -> list[Row]:
        numbered = enumerate(variants, 1)
        rows = (row for each in numbered for row in _rows(self.study, name, *each))
        if self.keep_all:
            return list(rows)
        if self.by_phase:
            return _governing_by_phase(list(rows), self.passing)
        return _governing(rows, self.passing)


def _floated(job: _Job, index: int) -> list[tuple[Damaged, ...] | None]:
    """For a worker: each flooding of one case, or None where it was not needed."""
    variants = job.study.variants(job.names[index])
    job.rows(job.names[index], variants)
    return [floated(job.study.layout.hull).get(each.flooding) for each in variants]


def _solve(given: Values) -> Values:
    study = study_of(given)
    keep_all, by_phase = given["keep"] == "all", given["details"] == "all"
    job = _Job(study, list(study.breaches), keep_all, by_phase, _passing(given))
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


def _residuals(given: Values, found: Values) -> list[Residual]:
    """The balance and the curve are tested at the stated heels; the other cells are compared."""
    hull, expected, errors = hull_of(given), [], [np.zeros(5)]
    study = study_of(given)
    variants = list(study.recorded(found["name"], found["variant"]))
    for index, variant in enumerate(counted(variants, "residuals")):
        row = {key: cells[index] for key, cells in found.items()}
        both = _rows(study, row["name"], row["variant"], variant)
        expected.append(next((r for r in both if r["towards"] == row["towards"]), both[0]))
        if row["loss"] not in ("sinks", "capsizes"):
            side, heel = 1 if row["towards"] == "starboard" else -1, row["theta_e"]
            balance = balance_errors(hull, variant.flooding, row["d_m"], row["trim"], side * heel)
            end = min(heel + row["range"] + 1e-12, max(heel, LAST_HEEL)) if row["range"] else heel
            peak = float(np.clip(row["theta_max"], heel, end))
            curve = survival_errors(hull, variant.flooding, side, heel, peak, row["GZ_max"], end)
            errors.append(np.abs([*balance, *curve]))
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
        "She is heeled to both sides; a list away from the side named is negative. "
        "The range ends where the lever vanishes, where an unprotected opening dips, or at 50°.",
        "Для каждого затопления посадка найдена методом постоянного водоизмещения при свободном "
        "дифференте: объём V_d по аварийную ватерлинию за вычетом влившейся воды равен исходному "
        "V_0. Цистерны принимаются как пустыми, так и заполненными. Промежуточные "
        "стадии: состояние до перетока и равные доли воды с одной свободной поверхностью. "
        "Судно накреняется на оба борта; крен на борт, противоположный указанному, отрицателен. "
        "Диаграмма заканчивается при нулевом плече, погружении открытого отверстия или при 50°.",
    ),
    equations=("V_d - V_w == V_0", "GZ == 0"),
    takes=SHIP
    | dict.fromkeys(("keep", "details"), slots.WORD)
    | dict.fromkeys(("edition", "ship_type"), slots.SOME_WORD),
    gives=_GIVES,
    solve=_solve,
    residuals=_residuals,
)


def _curves(given: Values) -> list[Row]:
    hull, rows = hull_of(given), []
    results = rows_of(given, "s", "GZ_max", "of_case", "variant", "towards", "theta_e", "range")
    surviving = sorted(row for row in results if row[0] > 0)
    study = study_of(given)
    variants = list(study.recorded([r[2] for r in surviving], [r[3] for r in surviving]))
    heels = np.array(TABULATED_HEELS)
    for draught in given["condition"]:
        worst: dict[Flooding, tuple[Any, ...]] = {}
        for result, variant in zip(surviving, variants, strict=True):
            if study.breaches[result[2]][0] == draught and variant.final:
                worst.setdefault(variant.flooding, result)
        firsts = {result[2]: result for result in reversed(worst.values())}
        for rank, (flooding, result) in enumerate(list(worst.items())[: int(given["count"])], 1):
            _, _, name, number, towards, theta_e, span = result
            side = 1 if towards == "starboard" else -1
            shown = heels[heels < theta_e + span + 5]
            rows += [
                {"name": f"{name} ({number:g})", "draught": draught, "rank": rank}
                | {"worst": "yes" if firsts[name] is result else "no"}
                | {"theta": heel, "GZ": round(side * lever, 9) + 0.0}
                for heel, lever in zip(shown, levers_at(hull, flooding, side * shown), strict=True)
                if not math.isnan(lever)
            ]
    return rows


curves = listing(
    Text(
        "The levers of the final stages that are survived with the least s at each draught, "
        "as far as the first tabulated heel past the end of the range.",
        "Плечи остойчивости в конечных стадиях с наименьшим ненулевым фактором s при каждой "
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
    },
    {
        "name": slots.WORDS,
        "draught": slots.WORDS,
        "rank": slots.NUMBERS,
        "worst": slots.WORDS,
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
    heels, side = np.array(sorted({*marked, *usual})), 1 if towards == "starboard" else -1
    levers = levers_at(hull_of(given), variant.flooding, side * heels)
    return [
        {"name": name, "theta": heel, "GZ": round(side * lever, 5) + 0.0}
        for heel, lever in zip(heels, levers, strict=True)
        if not math.isnan(lever)
    ]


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
