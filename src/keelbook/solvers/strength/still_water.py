"""Shear force and bending moment in still water, signed as in IACS UR S11."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from keelbook.base.errors import KeelbookError
from keelbook.base.language import Text
from keelbook.record.model import Residual
from keelbook.ship.body import Array
from keelbook.ship.girder import (
    Bonjean,
    Spread,
    balanced,
    bonjean_from,
    bonjean_of,
    centred,
    through,
)
from keelbook.solvers.buoyancy.given_hull import hull_of
from keelbook.solvers.contract import SOLID, Slot, Solver, Values
from keelbook.solvers.results import repeated
from keelbook.solvers.slots import LENGTH, LENGTHS, SOME_LENGTHS, WORDS

_SEARCHED, _PLOTTED, _MOST_STEPS = 401, 61, 80
_LIMITS = ("at", "M_min", "M_max", "Q_min", "Q_max")
_OVERHANG = 0.05
"""The share of her length by which a load, such as a rudder, may reach past the hull."""


@dataclass(frozen=True)
class _Beam:
    weight: Spread
    buoyancy: Spread
    g: float

    def at(self, x: Array, just_before: bool = False) -> Array:
        """Rows: weight and buoyancy per length, shear force and bending moment."""
        down, up = (self.g * each.abaft(x, just_before) for each in (self.weight, self.buoyancy))
        return np.array([down[0], up[0], *(down - up)[1:]])

    def both_sides(self, x: Array) -> Array:
        """As ``at``, for each x twice: just abaft it, and just before it."""
        return np.stack([self.at(x), self.at(x, True)], axis=2).reshape(4, -1)


def _hull(given: Values) -> Bonjean:
    if "A" in given:
        return bonjean_from(given["x_b"], given["d_b"], given["A"])
    if "hull" not in given:
        raise KeelbookError(
            'the hull is missing; give the table "bonjean", "offsets" or "sections", or '
            'hull = { file = "hull.stl", unit = "mm" }'
        )
    return bonjean_of(hull_of(given))


def _loads(given: Values, hull: Bonjean) -> Spread:
    blank = np.full(len(given["P"]), np.nan)
    aft, fore, centre = (given.get(name, blank) for name in ("x_1", "x_2", "x_p"))
    point = np.isnan(aft) & np.isnan(fore)
    aft, fore = np.where(point, centre, aft), np.where(point, centre, fore)
    centre = np.where(np.isnan(centre) | (given["P"] == 0), (aft + fore) / 2, centre)
    faults = {
        "give both its ends, x_1 and x_2": np.isnan(aft + fore),
        "x_1 is its aft end, and must not be greater than x_2": aft > fore,
        "its centre x lies outside its ends": (centre < aft - 1e-9) | (centre > fore + 1e-9),
        _OFF.format(*hull.x[[0, -1]]): _is_off(hull, aft) | _is_off(hull, fore),
    }
    for mend, rows in faults.items():
        if rows.any():
            raise KeelbookError(f'the load "{given["name"][rows.argmax()]}": {mend}')
    return centred(given["P"], aft, fore, centre.clip(aft, fore))


_OFF = "it lies outside the hull, which runs from x = {:.6g} to {:.6g} m; use the hull's origin"


def _is_off(hull: Bonjean, x: Array) -> NDArray[np.bool_]:
    return np.asarray(abs(x - hull.x[[0, -1]].mean()) > (0.5 + _OVERHANG) * np.ptp(hull.x))


def _weight(given: Values, hull: Bonjean) -> Spread:
    weight = _loads(given, hull)
    if "P_s" in given:
        strips = {"P": given["P_s"], "x_1": given["x_1s"], "x_2": given["x_2s"]}
        strips["name"] = [f"light ship, row {row + 1}" for row in range(len(given["P_s"]))]
        weight += _loads(strips | ({"x_p": given["x_s"]} if "x_s" in given else {}), hull)
    if given.get("P_ice"):
        ends = {
            "x_1": np.array([weight.aft.min(initial=hull.x[0])]),
            "x_2": np.array([weight.fore.max(initial=hull.x[-1])]),
            "x_p": np.array([given.get("x_ice", np.nan)]),
        }
        weight += _loads({"name": ["ice"], "P": np.array([given["P_ice"]])} | ends, hull)
    if "m_m" in given:
        ordinates = np.array([given[name] for name in ("m_a", "m_m", "m_m", "m_f")])
        weight += through(np.linspace(given["x_AP"], given["x_FP"], 4), ordinates)
    return weight


def _limits(given: Values) -> Values:
    """The columns of the table that holds where the ship is."""
    ending = "_h" if given["state"] == "harbour" else "_s"
    columns = {name: given.get(name + ending, np.nan) for name in _LIMITS}
    limits = {name: cells for name, cells in columns.items() if not np.isnan(cells).all()}
    if limits and (len(limits["at"]) < 2 or (np.diff(limits["at"]) <= 0).any()):
        raise KeelbookError("the permissible values need two rows or more, with x rising")
    for name in "MQ":
        if {f"{name}_min", f"{name}_max"} & limits.keys() and not np.all(
            (limits.get(f"{name}_max", 0) > 0) & (limits.get(f"{name}_min", 0) < 0)
        ):
            raise KeelbookError(
                f"each row of the permissible values needs a {name}_max above zero and a "
                f"{name}_min below zero"
            )
    return limits


def _permitted(limits: Values, name: str, x: Array, values: Array) -> Array:
    """The size of the limit that has each value's sign; NaN where none is given."""
    if f"{name}_max" not in limits:
        return np.full(len(x), np.nan)
    most, least = (
        np.interp(x, limits["at"], limits[name + end], np.nan, np.nan) for end in ("_max", "_min")
    )
    return np.where(values >= 0, most, -least)


def _governing(limits: Values, name: str, x: Array, values: Array) -> dict[str, float]:
    """Where a curve comes nearest to its limits or, without any, is greatest."""
    permitted = _permitted(limits, name, x, values)
    used = abs(values) if np.isnan(permitted).all() else np.nan_to_num(abs(values) / permitted)
    worst = np.nanargmax(np.where(np.isnan(permitted), used - 1e-9, used))
    return {f"x_{name}": float(x[worst]), f"{name}_g": float(values[worst])}


def _solve(given: Values) -> Values:
    hull = _hull(given)
    weight = _weight(given, hull)
    draughts, buoyancy = balanced(hull, weight, given["rho"])
    beam = _Beam(weight, buoyancy, given["g"])
    limits = _limits(given)
    stations, knots = given.get("x", np.empty(0)), limits.get("at", np.empty(0))
    for what, places in ("a station", stations), ("a row of the permissible values", knots):
        if (off := _is_off(hull, places)).any():
            place = f"{what} is at x = {places[off][0]:g} m: "
            raise KeelbookError(place + _OFF.format(*hull.x[[0, -1]]))

    steps = np.union1d(weight.aft, weight.fore)
    aft, fore = min(hull.x[0], steps[0]), max(hull.x[-1], steps[-1])
    x = np.unique(np.r_[np.linspace(aft, fore, _SEARCHED), steps, stations, knots])
    shear = beam.at(x)[2]
    turns = np.flatnonzero(shear[:-1] * shear[1:] < 0)
    x = np.union1d(x, x[turns] - shear[turns] * np.diff(x)[turns] / np.diff(shear)[turns])
    x, (*_, shear, moment) = x.repeat(2), beam.both_sides(x)

    plotted = np.linspace(aft, fore, _PLOTTED)
    largest = np.argsort(-abs(weight.mass), kind="stable")[: _MOST_STEPS // 2]
    plotted = np.unique(np.r_[plotted, weight.aft[largest], weight.fore[largest]])
    # A load may step at a station, and then the side with the greater force is the one to print.
    sides = beam.both_sides(stations).reshape(4, -1, 2)
    forward = (abs(sides[2, :, 1]) > abs(sides[2, :, 0]) + 1e-6) | (stations <= aft)
    ends = np.array([given.get("x_AP", hull.x[0]), given.get("x_FP", hull.x[-1])])
    d_a, d_f = np.polyval(np.polyfit(hull.x, draughts, 1), ends)
    _, mass, lever = weight.abaft(np.array([fore]), True)[:, 0]
    found = {
        **dict(zip("wbQM", np.where(forward, sides[..., 1], sides[..., 0]), strict=True)),
        **dict(zip(("w_c", "b_c", "Q_c", "M_c"), beam.both_sides(plotted), strict=True)),
        **{"Delta": mass, "LCG": fore - lever / mass, "d_A": d_a, "d_F": d_f},
        **{"Q_pos": shear.max(), "Q_neg": -shear.min(), "Q_end": shear[-1]},
        **{"M_hog": moment.max(), "M_sag": -moment.min(), "M_end": moment[-1]},
    }
    # Binary noise round a zero would set a whole column of the book in powers of ten.
    return {
        **{name: np.round(value, 5) + 0.0 for name, value in found.items()},
        **{f"{name}_p": _permitted(limits, name, stations, found[name]) for name in "QM"},
        **{"x_c": plotted.repeat(2), "x_aft": aft, "x_fore": fore},
        "x_peak": float(x[abs(shear).round(5).argmax()]),
        **_governing(limits, "Q", x, shear.round(5)),
        **_governing(limits, "M", x, moment.round(5)),
    }


def _residuals(given: Values, found: Values) -> list[Residual]:
    again, errors = _solve(given), [0.0]
    for name, value in found.items():
        if np.shape(value) != np.shape(again[name]):
            errors.append(1.0)
        else:
            ours, theirs = (np.nan_to_num(each) for each in (again[name], value))
            errors.append(np.max(abs(ours - theirs), initial=0) / np.max(abs(ours), initial=100))
    weight = again["Delta"] * given["g"]
    length = again["x_fore"] - again["x_aft"]
    return [
        Residual(
            label=Text("unbalanced share of the weight", "неуравновешенная доля веса"),
            value=float(max(abs(again["Q_end"]), abs(again["M_end"]) / length) / weight),
            limit=1e-6,
        ),
        Residual(
            label=Text("difference from a second integration", "расхождение с повторным расчётом"),
            value=float(max(errors)),
            limit=1e-5,
        ),
    ]


def _some(unit: str) -> Slot:
    return Slot(unit, column=True, optional=True)


_TABLES = {
    "state": Slot(text=True),
    **dict.fromkeys(("at_s", "at_h"), SOME_LENGTHS),
    **dict.fromkeys(("Q_min_s", "Q_max_s", "Q_min_h", "Q_max_h"), _some("kN")),
    **dict.fromkeys(("M_min_s", "M_max_s", "M_min_h", "M_max_h"), _some("kN*m")),
}


def _limit_there(given: Values, name: str) -> float:
    x, value = (np.array([given[key]]) for key in (f"x_{name}", f"{name}_g"))
    return float(np.nan_to_num(_permitted(_limits(given), name, x, value)[0]))


limits_there = repeated(
    Text(
        "The limit that has the sign of the load is interpolated at the governing section.",
        "Допускаемое значение того же знака, что и нагрузка, найдено в определяющем сечении "
        "линейной интерполяцией.",
    ),
    _TABLES | {"x_M": LENGTH, "M_g": Slot("kN*m"), "x_Q": LENGTH, "Q_g": Slot("kN")},
    {"M_lim": Slot("kN*m"), "Q_lim": Slot("kN")},
    lambda given: {f"{name}_lim": _limit_there(given, name) for name in "MQ"},
)

curves = Solver(
    description=Text(
        "Each item of the loading table is a trapezoid between its ends, or a triangle if its "
        "centre lies outside their middle third. The ship is sunk and trimmed until her buoyancy "
        "balances the weight and its moment. The wet area A is straight between stations, and the "
        "load is integrated exactly. Permissible loads, where set, only pick the governing "
        "sections.",
        "Каждая статья нагрузки распределена между своими границами по трапеции, а если её центр "
        "тяжести лежит вне средней трети, – по треугольнику. Посадка найдена из равенства "
        "сил и моментов веса и поддержания. Погружённая площадь A между шпангоутами изменяется "
        "линейно; нагрузка интегрируется точно. По допускаемым нагрузкам, если они заданы, "
        "выбираются только определяющие сечения.",
    ),
    equations=(
        "b == rho*g*A",
        "Q == integral(w - b, x, x_aft, x)",
        "M == integral(Q, x, x_aft, x)",
    ),
    takes={
        "hull": replace(SOLID, optional=True),
        "rho": Slot("t/m^3"),
        "g": Slot("m/s^2"),
        "name": WORDS,
        "P": Slot("t", column=True),
        "P_s": _some("t"),
        "A": _some("m^2"),
        **dict.fromkeys(("x", "x_1", "x_2", "x_p", "x_b", "d_b"), SOME_LENGTHS),
        **dict.fromkeys(("x_1s", "x_2s", "x_s"), SOME_LENGTHS),
        **dict.fromkeys(("x_AP", "x_FP", "x_ice"), Slot("m", optional=True)),
        "P_ice": Slot("t", optional=True),
        **dict.fromkeys(("m_a", "m_m", "m_f"), Slot("t/m", optional=True)),
        **_TABLES,
    },
    gives={
        "Delta": Slot("t"),
        "x_c": LENGTHS,
        "Q_p": _some("kN"),
        "M_p": _some("kN*m"),
        **dict.fromkeys(("LCG", "d_A", "d_F", "x_aft", "x_fore", "x_Q", "x_M", "x_peak"), LENGTH),
        **dict.fromkeys(("w", "b", "w_c", "b_c"), Slot("kN/m", column=True)),
        **dict.fromkeys(("Q", "Q_c"), Slot("kN", column=True)),
        **dict.fromkeys(("M", "M_c"), Slot("kN*m", column=True)),
        **dict.fromkeys(("Q_pos", "Q_neg", "Q_end", "Q_g"), Slot("kN")),
        **dict.fromkeys(("M_hog", "M_sag", "M_end", "M_g"), Slot("kN*m")),
    },
    solve=_solve,
    residuals=_residuals,
)
