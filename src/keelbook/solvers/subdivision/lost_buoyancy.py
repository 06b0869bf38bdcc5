"""Damaged stability from the offsets: one case with its curve of levers, or a table of cases."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from keelbook.base.errors import KeelbookError, hint
from keelbook.base.language import Text
from keelbook.base.progress import counted
from keelbook.record.model import Residual
from keelbook.ship.curve import Curve
from keelbook.ship.damage import (
    Damaged,
    Flooding,
    Needs,
    Opening,
    flood,
    flooded_ship,
    held_at,
    reached,
)
from keelbook.ship.floating import surfaces, unbalance
from keelbook.ship.heeling import Stated, range_errors
from keelbook.ship.hull import Hull
from keelbook.ship.spaces import Part, capacity
from keelbook.ship.upright import surface
from keelbook.solvers import slots
from keelbook.solvers.buoyancy.given_hull import HULL, hull_of, quadrature
from keelbook.solvers.buoyancy.space_rows import PARTS, parts_of
from keelbook.solvers.contract import NoResult, Slot, Solver, Values
from keelbook.solvers.general.listing import differing_cells
from keelbook.solvers.results import denoised, largest, lever_error, trim_error, volume_error
from keelbook.solvers.subdivision.damage_slots import OPENINGS
from keelbook.solvers.subdivision.damage_spaces import NOTHING

_STEP = 2.5
_SIDES = {1: "starboard", -1: "port"}
_BOXES = PARTS | {"mu": slots.NUMBERS}
_OPENINGS = OPENINGS | {"weathertight": slots.SOME_WORDS}
_PASSAGES = dict.fromkeys(("room", "intact", "leads_to"), slots.SOME_WORDS)
_NEEDS = {
    "range_min": Slot("deg", optional=True),
    "GZ_min": slots.SOME_LENGTH,
    "A_min": Slot("m*rad", optional=True),
}
_RESULTS = {
    "outcome": slots.WORD,
    "side": slots.WORD,
    "theta_e": slots.ANGLE,
    "d_m": slots.LENGTH,
    "trim_e": slots.LENGTH,
    "v": Slot("m^3"),
    "h_0": slots.LENGTH,
    "h_e": slots.LENGTH,
    "f_deck": slots.LENGTH,
    "f_opening": slots.LENGTH,
    "theta_max": slots.ANGLE,
    "GZ_max": slots.LENGTH,
    "theta_v": slots.ANGLE,
    "range": slots.ANGLE,
    "ends": slots.WORD,
}
_SINGLE = {name: slot for name, slot in _RESULTS.items() if name != "f_opening"}
_AT_REST = ("d_m", "trim_e", "v", "h_0", "h_e", "f_deck", "f_opening")


def _boxes(given: Values) -> list[Part]:
    return [p._replace(mu=float(mu)) for p, mu in zip(parts_of(given), given["mu"], strict=True)]


def _words(given: Values, name: str, like: str) -> list[str]:
    return list(given.get(name, [""] * len(given.get(like, ()))))


def _openings(given: Values) -> list[Opening]:
    columns = [_words(given, name, "x_o") for name in (*_OPENINGS, "opening", "leads_to")]
    return [
        Opening(float(x), float(y), float(z), tight == "yes", str(name), room)
        for x, y, z, tight, name, room in zip(*columns, strict=True)
    ]


def _needs(given: Values) -> Needs | None:
    if "range_min" not in given or "GZ_min" not in given:
        return None
    return Needs(given["range_min"], given["GZ_min"], given.get("A_min", 0.0))


def _flooded(given: Values, rows: Sequence[int], intact: Flooding) -> tuple[Flooding, set[str]]:
    """With the names of the spaces that are flooded in the end. Their openings do not count."""
    boxes, rooms = _boxes(given), _words(given, "room", "mu")
    spared = _words(given, "intact", "mu")
    breached = [row for row in rows if spared[row] != "yes"]
    names = {rooms[row] for row in breached} - {""}
    spare: dict[str, list[Part]] = {}
    for row in (row for row in rows if spared[row] == "yes"):
        if rooms[row] in ("", *names):
            raise KeelbookError(
                f"row {row + 1} of the table flooded is intact, so it needs a name of its own, "
                "to which an opening can lead"
            )
        spare.setdefault(rooms[row], []).append(boxes[row])
    openings = _openings(given)
    first = replace(intact, parts=tuple(boxes[row] for row in breached), openings=tuple(openings))
    later = reached(hull_of(given), first, spare)
    more = [part for name in sorted(later) for part in spare[name] if first.stage == 1]
    counting = tuple(each for each in openings if each.into not in names | later)
    return replace(first, parts=(*first.parts, *more), openings=counting), names | later


def _row(found: Damaged) -> dict[str, Any]:
    numbers = {
        "theta_e": found.theta_e,
        "d_m": found.d_m,
        "trim_e": found.trim,
        "v": found.water,
        "h_0": found.upright_gm,
        "h_e": found.gm,
        "f_deck": found.deck_height,
        "f_opening": min(found.heights, default=np.nan),
        "theta_max": found.theta_max,
        "GZ_max": found.gz_max,
        "theta_v": found.theta_v,
        "range": found.range,
    }
    return {name: float(denoised(value)) for name, value in numbers.items()} | {
        "outcome": found.outcome,
        "side": _SIDES[found.side] if found.outcome in ("afloat", "capsizes") else "",
        "ends": found.ends if found.outcome == "afloat" else "",
    }


def _misfit(stated: Any, true: Any) -> float:
    if isinstance(true, str):
        return float(stated != true)
    if np.isnan(stated) or np.isnan(true):
        return float(np.isnan(stated) != np.isnan(true))
    return float(abs(stated - true) / max(abs(true), 1))


def _errors(
    hull: Hull, flooding: Flooding, needs: Needs | None, row: Mapping[str, Any]
) -> list[float]:
    """Of the volume, the trim, the levers, and all else. Only a lost ship is worked out again."""
    ship = flooded_ship(hull, flooding)
    if row["outcome"] != "afloat" or ship is None:
        true = _row(flood(hull, flooding, needs))
        return [0, 0, 0, max(_misfit(row[name], true.get(name, NOTHING)) for name in row)]
    side, theta_e = (-1 if row["side"] == "port" else 1), row["theta_e"]
    waterline = surface(hull, row["d_m"], row["trim_e"], side * theta_e)
    excess, trimming, lever = unbalance(ship, *waterline)[:, 0]
    curve = Curve(ship, side)
    stated = Stated(theta_e, row["theta_max"], row["GZ_max"], row["theta_v"])
    peak, end = range_errors(curve, stated, flooding.unprotected, flooding.limit)
    true = _row(replace(held_at(curve, flooding, theta_e), theta_v=row["theta_v"]))
    misfits = [_misfit(row[name], true[name]) for name in (*_AT_REST, "range") if name in row]
    if row.get("ending", NOTHING) != NOTHING:
        named = replace(
            flooding, openings=tuple(o for o in flooding.openings if o.name == row["ending"])
        )
        end = max(end, range_errors(curve, stated, named.unprotected, flooding.limit)[1])
        misfits.append(float(not named.openings or row.get("ends", "opening") != "opening"))
    if row.get("ends") in ("lever", "opening") and row["theta_v"] > theta_e:
        vanished = abs(curve.at(row["theta_v"]).lever[0]) < 1e-5
        misfits.append(float(vanished != (row["ends"] == "lever")))
    return [excess, trimming, largest([lever, peak, end]), largest(misfits)]


def _residuals(errors: Sequence[Sequence[float]]) -> list[Residual]:
    excess, trimming, lever, other = np.reshape(errors, (-1, 4)).T
    label = Text("misfit of the other results", "невязка прочих результатов")
    return [
        volume_error(excess),
        trim_error(trimming),
        lever_error(lever),
        Residual(label=label, value=largest(other), limit=1e-3),
    ]


def _flooding(given: Values) -> tuple[Flooding, set[str]]:
    intact = Flooding(
        d=given["d"],
        kg=given["KG"],
        trim=given.get("trim", 0.0),
        tcg=given.get("TCG", 0.0),
        stage=given.get("stage", 1.0),
        parts=(),
    )
    return _flooded(given, range(len(given["mu"])), intact)


def _require_inside(hull: Hull, boxes: Sequence[Part]) -> None:
    if boxes and not any(capacity(hull, box)[0] for box in boxes):
        raise KeelbookError(
            f"the box with {boxes[0]} holds nothing of the hull, which runs from x = {hull.x[0]:g} "
            f"to {hull.x[-1]:g} m; measure the boxes from the origin of the offsets"
        )


def _dipping(flooding: Flooding, found: Damaged) -> str:
    """The name of the opening that ends the range, if one does."""
    if found.ends != "opening":
        return NOTHING
    heels = np.where([each.weathertight for each in flooding.openings], np.nan, found.immersion)
    return flooding.openings[int(np.nanargmin(heels))].name or NOTHING


def _one(given: Values) -> Values:
    hull, flooding = hull_of(given), _flooding(given)[0]
    _require_inside(hull, flooding.parts)
    found = flood(hull, flooding, _needs(given))
    missing = NoResult(found.reason)
    results: dict[str, Any] = {
        name: missing if value == "" or value != value else value
        for name, value in _row(found).items()
        if name in _SINGLE
    }
    results["ending"] = _dipping(flooding, found)
    ship = flooded_ship(hull, flooding)
    if ship is None or found.outcome == "plunges":
        return results | dict.fromkeys(("theta", "GZ", "level", "psi"), missing)
    curve = Curve(ship, found.side)
    start = _STEP * np.floor(np.fmin(0, found.theta_e) / _STEP)
    heels = np.arange(start, np.fmax(90, found.theta_v) + _STEP - 1e-6, _STEP)
    if found.ends == "plunge":
        heels = np.union1d(heels, [found.theta_v])
    for block in np.array_split(heels, 5):
        curve.at(block)
    heels = heels[np.cumsum(np.isnan(curve.at(heels).lever)) == 0]
    floated = curve.at(heels)
    columns = denoised([heels, curve.lever(floated), *floated.waterlines(hull)])
    return results | dict(zip(("theta", "GZ", "level", "psi"), columns, strict=True))


def _one_residuals(given: Values, found: Values) -> list[Residual]:
    hull, flooding = hull_of(given), _flooding(given)[0]
    if not {*_SINGLE, *_CURVE} <= found.keys():
        true = {name: each for name, each in _one(given).items() if not isinstance(each, NoResult)}
        found = true | dict(found)
    stated = {name: found[name] for name in (*_RESULTS, "ending") if name in found}
    errors = [_errors(hull, flooding, _needs(given), stated)]
    if "GZ" in found and (ship := flooded_ship(hull, flooding)):
        side = -1 if found["side"] == "port" else 1
        waterlines = surfaces(hull, side * found["theta"], found["level"], found["psi"])
        excess, trimming, lever = unbalance(ship, *waterlines)
        errors.append([largest(excess), largest(trimming), largest(side * lever - found["GZ"]), 0])
    return _residuals(errors)


_CURVE = {
    "theta": slots.ANGLES,
    "GZ": slots.LENGTHS,
    "level": slots.LENGTHS,
    "psi": slots.ANGLES,
}
_ONE = {
    **HULL,
    **{"d": slots.LENGTH, "KG": slots.LENGTH, "trim": slots.SOME_LENGTH, "TCG": slots.SOME_LENGTH},
    "stage": slots.SOME_NUMBER,
    **_BOXES,
    **_OPENINGS,
    **_PASSAGES,
}
one = Solver(
    description=Text(
        "Lost buoyancy: the intact volume of displacement V and the centre of gravity G stay as "
        "they were, and at each heel the ship sinks and trims freely. A is a section's wet area, a "
        "the part of it in flooded spaces, and B the centre of the buoyancy that is left. The "
        "equilibrium is the first heel past which the lever rights the ship; the range runs from "
        "there until the lever vanishes or an unprotected opening dips. She is heeled to both "
        "sides, and the worse is given.",
        "Метод постоянного водоизмещения: объёмное водоизмещение V и центр тяжести G остаются "
        "такими же, как до повреждения; при каждом угле крена погружение и дифферент свободны. "
        "A – погружённая площадь шпангоута, a – её часть в затопленных помещениях, B – центр "
        "оставшегося объёма. Угол равновесия – первый угол, за которым плечо становится "
        "восстанавливающим; протяжённость отсчитывается от него до заката диаграммы или до входа "
        "в воду открытого отверстия. Судно накреняется на оба борта; приведён худший.",
    ),
    equations=(
        "V == integral(A - mu*a, x, x_min, x_max)",
        "x_B - x_G == ((y_B - y_G)*sin(theta) + (z_G - z_B)*cos(theta))*tan(psi)",
        "GZ == (y_B - y_G)*cos(theta) + (z_B - z_G)*sin(theta)",
    ),
    takes=_ONE | _NEEDS | {"opening": slots.SOME_WORDS},
    gives=_SINGLE | _CURVE | {"ending": slots.WORD},
    solve=_one,
    residuals=_one_residuals,
)


def _spreading(given: Values) -> Values:
    names = _flooding(given)[1]
    rooms, spared = _words(given, "room", "mu"), _words(given, "intact", "mu")
    later = any(flag == "yes" and room in names for room, flag in zip(rooms, spared, strict=True))
    return {
        "counts": ["no" if each.into in names else "yes" for each in _openings(given)],
        "progresses": "yes" if later else "no",
    }


def _spreading_residuals(given: Values, found: Values) -> list[Residual]:
    true, stated = ({k: np.atleast_1d(v) for k, v in e.items()} for e in (_spreading(given), found))
    return [differing_cells(true, stated)]


spreading = Solver(
    description=Text(
        "An intact space floods if an opening that leads to it is under water at equilibrium, and "
        "the ship is then floated again. An opening into a flooded space does not count.",
        "Неповреждённое помещение затапливается, если ведущее в него отверстие погружено в "
        "положении равновесия, после чего посадка находится заново. Отверстие, ведущее в "
        "затопленное помещение, не учитывается.",
    ),
    equations=(),
    takes=_ONE,
    gives={"counts": slots.WORDS, "progresses": slots.WORD},
    solve=_spreading,
    residuals=_spreading_residuals,
)


def _floodings(given: Values) -> list[Flooding]:
    _require_inside(hull_of(given), _boxes(given))
    damages = list(dict.fromkeys(given["part_of"]))
    rows = {name: np.flatnonzero(given["part_of"] == name).tolist() for name in damages}
    floodings = []
    for damage, d, kg, trim, stage in zip(*(given[name] for name in _CASES), strict=True):
        if damage not in rows:
            raise KeelbookError(f'no box belongs to the damage "{damage}"' + hint(damage, damages))
        intact = Flooding(d=d, kg=kg, trim=trim, stage=stage, parts=())
        floodings.append(_flooded(given, rows[damage], intact)[0])
    return floodings


def _many(given: Values) -> Values:
    hull, floodings = hull_of(given), counted(_floodings(given), "damage cases")
    rows = [_row(flood(hull, each, _needs(given))) for each in floodings]
    return {name: [row[name] for row in rows] for name in _RESULTS}


def _many_residuals(given: Values, found: Values) -> list[Residual]:
    if not _RESULTS.keys() <= found.keys():
        found = {**_many(given), **found}
    hull, floodings = hull_of(given), _floodings(given)
    return _residuals(
        [
            _errors(hull, flooding, _needs(given), {name: found[name][index] for name in _RESULTS})
            for index, flooding in enumerate(counted(floodings, "damage cases tested"))
        ]
    )


_CASES = {
    "damage": slots.WORDS,
    **dict.fromkeys(("d", "KG", "trim"), slots.LENGTHS),
    "stage": slots.NUMBERS,
}
many = replace(
    one,
    takes={
        **HULL,
        **_CASES,
        "part_of": slots.WORDS,
        **_BOXES,
        **_OPENINGS,
        **_PASSAGES,
        **_NEEDS,
    },
    gives={name: replace(slot, column=True, optional=True) for name, slot in _RESULTS.items()},
    solve=_many,
    residuals=_many_residuals,
)

volumes = quadrature(
    Text(
        "The moulded volume of each box inside the hull; a is the area of its section.",
        "Теоретический объём каждого помещения в пределах корпуса; a – площадь его сечения.",
    ),
    ("v == integral(a, x, x_1, x_2)",),
    _BOXES,
    {"v": slots.VOLUMES},
    lambda given: {"v": np.array([capacity(hull_of(given), box)[0] for box in _boxes(given)])},
)
