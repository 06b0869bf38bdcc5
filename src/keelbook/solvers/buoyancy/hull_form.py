"""The upright hull: dimensions, hydrostatic particulars and Bonjean curves."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from keelbook.base.errors import KeelbookError
from keelbook.base.language import Text
from keelbook.record.model import Residual
from keelbook.ship.body import Array
from keelbook.ship.fairing import faired_volume
from keelbook.ship.hull import Hull
from keelbook.ship.offsets import offsets_of
from keelbook.ship.solid import lines_of
from keelbook.ship.upright import intact_ship, section_areas, upright, waterline_for
from keelbook.solvers.buoyancy.given_hull import HULL, hull_of, quadrature
from keelbook.solvers.contract import Slot, Solver, Values
from keelbook.solvers.results import denoised, repeat_error, trim_error, volume_error
from keelbook.solvers.slots import LENGTH, LENGTHS, SOME_LENGTH, WORD

_MOST_DRAWN, _MOST_WATERLINES = 51, 500
_ELEMENTS = {
    "V": ("volume", "m^3"),
    "LCB": ("lcb", "m"),
    "KB": ("kb", "m"),
    "A_w": ("area", "m^2"),
    "LCF": ("lcf", "m"),
    "I_T": ("i_t", "m^4"),
    "I_L": ("i_l", "m^4"),
    "L_wl": ("length", "m"),
    "B_wl": ("breadth", "m"),
    "B_net": ("net_breadth", "m"),
    "A_m": ("midship_area", "m^2"),
}
_INTEGRALS = (
    "V == integral(A, x, x_min, x_max)",
    "LCB == integral(A*x, x, x_min, x_max)/V",
    "KB == integral(A*c, x, x_min, x_max)/V",
    "A_w == integral(b, x, x_min, x_max)",
    "LCF == integral(b*x, x, x_min, x_max)/A_w",
    "I_T == integral(i, x, x_min, x_max)",
    "I_L == integral(b*(x - LCF)**2, x, x_min, x_max)",
)
_INTEGRATION = Text(
    "The hull's closed surface is cut by the waterplane and integrated exactly. A is a section's "
    "wet area and c the height of its centroid; b is the breadth of the hull in the waterplane, "
    "and i the second moment of that breadth about the waterplane's own fore-and-aft axis.",
    "Замкнутая поверхность корпуса рассекается плоскостью ватерлинии и интегрируется точно. "
    "A – погружённая площадь шпангоута, c – аппликата её центра тяжести, b – ширина корпуса по "
    "ватерлинии, i – момент инерции этой ширины относительно центральной продольной оси.",
)


def _dimensions(given: Values) -> Values:
    hull = hull_of(given)
    fair = _fair_volume(given)["V_fair"] if "x" in given else hull.volume
    return {"B": hull.breadth, "D": hull.depth, "V": hull.volume, "V_fair": fair}


dimensions = quadrature(
    Text(
        "The bare hull's greatest breadth and its depth at side amidships, and the volume of the "
        "whole buoyant body; A is the area of a whole section.",
        "Наибольшая ширина и высота борта на миделе голого корпуса, а также полный "
        "водонепроницаемый объём; A – полная площадь шпангоута.",
    ),
    _INTEGRALS[:1],
    {},
    {"B": LENGTH, "D": LENGTH, "V": Slot("m^3"), "V_fair": Slot("m^3")},
    _dimensions,
)


def _fair_volume(given: Values) -> Values:
    hull = hull_of(given)
    fair = faired_volume(offsets_of(given["x"], given["z"], given["y"]))
    return {"V_fair": hull.volume - hull.bare.volume + fair}


fair_volume = quadrature(
    Text(
        "The volume with monotone cubics through the offsets, only to show whether there are "
        "enough of them.",
        "Для оценки достаточности числа ординат объём вычислен также по монотонным кубическим "
        "сплайнам.",
    ),
    (),
    dict.fromkeys("xzy", LENGTHS),
    {"V_fair": Slot("m^3")},
    _fair_volume,
)


def _ends(given: Values) -> Values:
    hull = hull_of(given)
    return {"x_min": hull.x_ap, "x_max": hull.x_fp}


ends = quadrature(
    Text("The ends of the bare hull.", "Крайние точки голого корпуса."),
    (),
    {},
    {"x_min": LENGTH, "x_max": LENGTH},
    _ends,
)


def _symmetry(given: Values) -> Values:
    return {"symmetric": "yes" if hull_of(given).symmetric else "no"}


symmetry = quadrature(
    Text(
        "The hull's volumes and moments under the same waterlines to port and to starboard are "
        "compared.",
        "Сравниваются объёмы и моменты корпуса при одинаковых наклонениях на левый и правый борт.",
    ),
    (),
    {},
    {"symmetric": WORD},
    _symmetry,
)


def _elements(hull: Hull, d: float, trim: float) -> dict[str, float]:
    found = upright(hull, d, trim)
    return {name: getattr(found, field) for name, (field, _) in _ELEMENTS.items()}


def _draughts(given: Values) -> Array:
    if not given["d_min"] < given["d_max"]:
        raise KeelbookError("the least draught d_min must be under the greatest, d_max")
    return np.linspace(given["d_min"], given["d_max"], round(given["n"]))


def _table(given: Values) -> Values:
    hull, draughts = hull_of(given), _draughts(given)
    rows = [_elements(hull, d, given.get("trim", 0.0)) for d in draughts.tolist()]
    return {"d": draughts} | {name: np.array([row[name] for row in rows]) for name in _ELEMENTS}


_SLOTS = {"d": LENGTH} | {name: Slot(unit) for name, (_, unit) in _ELEMENTS.items()}
table = quadrature(
    _INTEGRATION,
    _INTEGRALS,
    {
        "trim": SOME_LENGTH,
        "d_min": LENGTH,
        "d_max": LENGTH,
        "n": Slot(),
    },
    {name: replace(slot, column=True) for name, slot in _SLOTS.items()},
    _table,
)


at_draught = quadrature(
    _INTEGRATION,
    _INTEGRALS[:1],
    {"d": LENGTH},
    {"V": Slot("m^3")},
    lambda given: {"V": upright(hull_of(given), given["d"]).volume},
)


def _afloat(given: Values) -> Values:
    hull = hull_of(given)
    d, trim = waterline_for(hull, given["V"], given.get("trim", 0.0))
    return {"d": d} | _elements(hull, d, trim)


def _afloat_residuals(given: Values, found: Values) -> list[Residual]:
    d = found["d"] if "d" in found else _afloat(given)["d"]
    expected = _elements(hull_of(given), d, given.get("trim", 0.0))
    return [volume_error(expected["V"] / given["V"] - 1), repeat_error(found, expected)]


afloat = Solver(
    description=Text(
        f"The draught at which the hull displaces the given volume. {_INTEGRATION.en}",
        f"Осадка, при которой корпус вытесняет заданный объём. {_INTEGRATION.ru}",
    ),
    equations=_INTEGRALS,
    takes={**HULL, "V": Slot("m^3"), "trim": SOME_LENGTH},
    gives={name: slot for name, slot in _SLOTS.items() if name != "V"},
    solve=_afloat,
    residuals=_afloat_residuals,
)
draught = replace(
    afloat,
    description=Text(
        "The draught at which the hull displaces the given volume; A is a section's wet area.",
        "Осадка, при которой корпус вытесняет заданный объём; A – погружённая площадь шпангоута.",
    ),
    equations=_INTEGRALS[:1],
    gives={"d": LENGTH},
    solve=lambda given: {"d": _afloat(given)["d"]},
)


def _balance(given: Values) -> Values:
    return {"trim": waterline_for(hull_of(given), given["V"], 0, given["LCG"], given.get("KG"))[1]}


def _balance_residuals(given: Values, found: Values) -> list[Residual]:
    hull = hull_of(given)
    d, trim = waterline_for(hull, given["V"], found["trim"])
    return [trim_error(intact_ship(hull, d, trim, given.get("KG")).x_g - given["LCG"])]


balance = Solver(
    description=Text(
        "The trim at which the centre of buoyancy (x_B, z_B) lies on the vertical through the "
        "centre of gravity; ψ is the angle of trim.",
        "Дифферент, при котором центр величины (x_B, z_B) лежит на одной вертикали с центром "
        "тяжести; ψ – угол дифферента.",
    ),
    equations=("x_B - LCG == (KG - z_B)*tan(psi)", "trim == (x_FP - x_AP)*tan(psi)"),
    takes={**HULL, "V": Slot("m^3"), "LCG": LENGTH, "KG": SOME_LENGTH},
    gives={"trim": LENGTH},
    solve=_balance,
    residuals=_balance_residuals,
)


def _body_plan(given: Values) -> Values:
    hull = hull_of(given)
    x = hull.x if len(hull.x) <= _MOST_DRAWN else np.linspace(hull.x[0], hull.x[-1], 23)[1:-1]
    rows = [np.empty((0, 3))]
    for station in x.tolist():
        side = 1 if station >= hull.middle else -1
        lines = lines_of(hull.section(station))
        for line in (line for line in lines if (side * line[:, 1]).max() > 0):
            rows.append(np.column_stack([np.full(len(line), station), line[:, 1:]]))
            rows[-1][:, 1] = side * (side * line[:, 1]).clip(0)
    return dict(zip(("station", "across", "up"), np.vstack(rows).T, strict=True))


body_plan = quadrature(
    Text(
        "The stations in order from keel to deck, the after ones to the left of the centreline.",
        "Точки шпангоутов от киля до палубы; кормовые – слева от диаметральной плоскости.",
    ),
    (),
    {},
    dict.fromkeys(("station", "across", "up"), LENGTHS),
    _body_plan,
)


def _stations(given: Values) -> tuple[Hull, Array]:
    """Evenly spaced and numbered from the forward perpendicular."""
    hull = hull_of(given)
    return hull, np.linspace(hull.x_fp, hull.x_ap, round(given["n"]) + 1)


def _bonjean(given: Values) -> Values:
    hull, stations = _stations(given)
    step = given["step"]
    heights = step * np.arange(np.floor(hull.keel.min() / step), hull.deck.max() / step + 1 - 1e-9)
    if len(heights) > _MOST_WATERLINES:
        raise KeelbookError(f"that makes {len(heights)} waterlines; space them further apart")
    return {
        "station": np.repeat(stations, len(heights)),
        "d": np.tile(heights, len(stations)),
        "A": denoised(np.hstack([section_areas(hull, x, heights) for x in stations.tolist()])),
    }


_AREA = ("A == integral(b, z, z_min, d)",)
_AREAS = {"d": LENGTHS, "A": Slot("m^2", column=True)}
bonjean = quadrature(
    Text(
        "The area of each of the evenly spaced sections of the buoyant hull, up to each waterline.",
        "Площади равноотстоящих шпангоутов водонепроницаемого корпуса по каждую ватерлинию.",
    ),
    _AREA,
    {"step": LENGTH, "n": Slot()},
    {"station": LENGTHS, **_AREAS},
    _bonjean,
)


def _wet_sections(given: Values) -> Values:
    hull, stations = _stations(given)
    draughts = np.linspace(given["d_F"], given["d_A"], len(stations))
    areas = [section_areas(hull, x, np.array([d])) for x, d in zip(stations, draughts, strict=True)]
    return {"i": np.arange(float(len(stations))), "d": draughts, "A": denoised(np.hstack(areas))}


wet_sections = quadrature(
    Text(
        "The area of each section under a straight waterline through the two draughts.",
        "Площади шпангоутов под ватерлинией, проведённой через осадки носом и кормой.",
    ),
    ("d == d_F + (d_A - d_F)*i/n", *_AREA),
    {"d_F": LENGTH, "d_A": LENGTH, "n": Slot()},
    {"i": Slot(column=True), **_AREAS},
    _wet_sections,
)
