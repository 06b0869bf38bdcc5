"""Cross curves of stability from the hull, and the heels at which deck and openings dip."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from keelbook.base.errors import KeelbookError
from keelbook.base.language import Text
from keelbook.base.progress import counted
from keelbook.record.model import Residual
from keelbook.ship.body import Array
from keelbook.ship.curve import Curve
from keelbook.ship.floating import Ship, surfaces, unbalance
from keelbook.ship.upright import intact_ship, waterline_for
from keelbook.solvers.buoyancy.given_hull import HULL, hull_of
from keelbook.solvers.contract import Slot, Solver, Values
from keelbook.solvers.results import denoised, largest, lever_error, trim_error, volume_error
from keelbook.solvers.slots import ANGLES, LENGTHS, SOME_LENGTH

HEELS = np.arange(0.0, 91.0, 5.0)
_NOISE = 5e-5
"""Metres of lever that the triangles of a symmetric hull may leave when she is upright."""
_COMPARED, _TRIED = 40, 4
"""The heel up to which the sides are compared, and at how many displacements."""
_UPRIGHT, _ALIKE = 0.001, 0.005
"""Metres: a lever that makes no list, and a difference of the sides that a mesh alone may cause."""
_LOADING = {
    "rho": Slot("t/m^3"),
    "trim": SOME_LENGTH,
    "KG": SOME_LENGTH,
    "side": Slot(text=True, optional=True),
}
_ONE = {**HULL, "Delta": Slot("t"), **_LOADING}
_MANY = {**HULL, "Delta": Slot("t", column=True), **_LOADING}
OPENINGS = {f"{axis}_o": Slot("m", column=True, optional=True) for axis in "xyz"}
OPENINGS |= dict.fromkeys(("kind", "weathertight"), Slot(column=True, text=True, optional=True))


def _ships(given: Values) -> Iterator[Ship]:
    hull = hull_of(given)
    for mass in counted(np.atleast_1d(given["Delta"]).tolist(), "displacements"):
        d, trim = waterline_for(hull, mass / given["rho"], given.get("trim", 0.0))
        yield intact_ship(hull, d, trim, given.get("KG"))


def side_of(given: Values) -> int:
    return -1 if given.get("side") == "port" else 1


def _kn(curve: Curve) -> Array:
    return np.asarray(curve.lever(curve.at(HEELS)) + curve.ship.z_g * np.sin(np.radians(HEELS)))


def _levers(given: Values) -> Values:
    columns = []
    for ship in _ships(given):
        found = (curve := Curve(ship, side_of(given))).at(HEELS)
        if np.isnan(found.lever).any():
            raise KeelbookError(
                f"at {ship.volume * given['rho']:.6g} t and a heel of "
                f"{HEELS[np.isnan(found.lever)][0]:g}° no trim up to 45° balances the ship: too "
                "little of her hull is above the water. Use a smaller displacement"
            )
        columns.append([denoised(_kn(curve), _NOISE), *denoised(found.waterlines(ship.hull))])
    lever, level, psi = np.hstack(columns)
    return {
        "mass": np.repeat(given["Delta"], len(HEELS)),
        "theta": np.tile(HEELS, len(columns)),
        "KN": lever,
        "level": level,
        "psi": psi,
    }


def _lever_residuals(given: Values, found: Values) -> list[Residual]:
    """Each recorded waterline must hold the volume, balance the trim and give the lever."""
    if not {"theta", "KN", "level", "psi"} <= found.keys():
        found = {**_levers(given), **found}
    masses = np.repeat(given["Delta"], len(HEELS))
    if len(found["theta"]) != len(masses):
        return [volume_error(1.0)]
    waterlines = np.array([side_of(given) * found["theta"], found["level"], found["psi"]])
    parts = []
    for index, ship in enumerate(_ships(given)):
        rows = waterlines[:, index * len(HEELS) : (index + 1) * len(HEELS)]
        heel, level, slope = surfaces(ship.hull, *rows)
        parts.append(unbalance(ship, heel, level, slope))
        parts[-1][2] += ship.gravity(heel)[0]
    excess, trimming, lever = np.hstack(parts)
    return [
        volume_error([excess, found.get("mass", masses) / masses - 1]),
        trim_error(trimming),
        lever_error(side_of(given) * lever - found["KN"]),
    ]


one = Solver(
    description=Text(
        "At each heel the ship sinks and trims until she displaces her mass and her centre of "
        "buoyancy B lies in one vertical transverse plane with her centre of gravity G. A is a "
        "section's area under the inclined waterline. G stays on the upright ship's vertical "
        "through B; unless its height is given, it is at the upright B.",
        "При каждом угле крена подбираются погружение и дифферент, при которых сохраняется "
        "водоизмещение, а центр величины B лежит в одной вертикальной поперечной плоскости с "
        "центром тяжести G. A – площадь шпангоута под наклонной ватерлинией. Точка G лежит на "
        "вертикали, проходящей через центр величины прямого судна; если её аппликата не задана, "
        "она совмещена с ним.",
    ),
    equations=(
        "Delta == rho*integral(A, x, x_min, x_max)",
        "x_B - x_G == (y_B*sin(theta) + (z_G - z_B)*cos(theta))*tan(psi)",
        "KN == y_B*cos(theta) + z_B*sin(theta)",
    ),
    takes=_ONE,
    gives={
        "mass": Slot("t", column=True),
        "theta": ANGLES,
        "KN": LENGTHS,
        "level": LENGTHS,
        "psi": ANGLES,
    },
    solve=_levers,
    residuals=_lever_residuals,
)
many = replace(one, takes=_MANY)


def _sides(given: Values) -> Values:
    """Over a few of the displacements: the largest figures, and the side that is worse in sum."""
    masses, centres, differences = np.atleast_1d(given["Delta"]), [], []
    tried = np.unique(masses[np.linspace(0, len(masses) - 1, _TRIED).astype(int)])
    for ship in _ships({**given, "Delta": tried}):
        starboard, port = (np.nan_to_num(_kn(Curve(ship, side))) for side in (1, -1))
        centres.append(starboard[0])
        differences.append(starboard - port - 2 * starboard[0] * np.cos(np.radians(HEELS)))
    centre = float(denoised(max(centres, key=abs), _NOISE))
    list_lever = given.get("TCG", 0.0) - centre
    lead = np.sum(np.array(differences)[:, HEELS <= _COMPARED])
    apart = largest(differences)
    to_port = list_lever < 0 if abs(list_lever) > _UPRIGHT else lead > 0 and apart > _ALIKE
    return {"TCB": centre, "apart": apart, "side": "port" if to_port else "starboard"}


def _side_residuals(given: Values, found: Values) -> list[Residual]:
    again = _sides(given)
    errors = [float(v != again[k]) if k == "side" else v - again[k] for k, v in found.items()]
    return [lever_error(errors)]


sides = Solver(
    description=Text(
        "The hull is heeled to both sides. The worse is the side of her list or, if she floats "
        "upright, the side with the lesser area under KN up to 40°.",
        "Корпус наклоняется на оба борта. Худшим считается борт начального крена, а при его "
        "отсутствии – борт с меньшей площадью под кривой плеч формы до 40°.",
    ),
    equations=(),
    takes=_ONE | {"TCG": SOME_LENGTH},
    gives={"TCB": Slot("m"), "apart": Slot("m"), "side": Slot(text=True)},
    solve=_sides,
    residuals=_side_residuals,
)
sides_of_many = replace(sides, takes=_MANY)


def _points(given: Values, ship: Ship) -> Array:
    """The unprotected openings, each on the low side, or else the deck edge."""
    return unprotected(given) if "x_o" in given else ship.hull.deck_edge


def unprotected(given: Values) -> Array:
    points = np.column_stack([given["x_o"], side_of(given) * np.abs(given["y_o"]), given["z_o"]])
    closed = np.zeros(len(points), dtype=bool) | (given.get("weathertight") == "yes")
    return np.asarray(points[~closed & np.isin(given.get("kind", ""), ["", "unprotected"])])


def _immersion(given: Values) -> Values:
    found = [
        Curve(ship, side_of(given)).immersion(_points(given, ship), HEELS) for ship in _ships(given)
    ]
    theta = np.nan_to_num(found, nan=HEELS[-1])
    return {"theta": theta.reshape(np.shape(given["Delta"])), "mass": given["Delta"]}


def _immersion_residuals(given: Values, found: Values) -> list[Residual]:
    """Only at 0° may a point be under water, and only at 90° may all be dry."""
    errors = [largest(found.get("mass", given["Delta"]) - given["Delta"])]
    for ship, theta in zip(_ships(given), np.atleast_1d(found.get("theta", [])), strict=False):
        height = (
            Curve(ship, side_of(given)).at(theta).heights(_points(given, ship)).min(initial=1.0)
        )
        errors.append(max(height if theta < HEELS[-1] else 0, -height if theta > 0 else 0))
    label = Text("height of the point above the water", "возвышение точки над водой")
    return [Residual(label=label, value=largest(errors), limit=1e-4, unit="m")]


immersion = Solver(
    description=Text(
        "The least heel, with free trim, at which one of the points reaches the water: h is the "
        "waterline's height over the keel point amidships, and ψ the angle of trim. If none "
        "does, 90° is taken.",
        "Наименьший угол крена (при свободном дифференте), при котором одна из точек входит в "
        "воду; h – возвышение ватерлинии над точкой киля на миделе, ψ – угол дифферента. Если "
        "точки в воду не входят, принимается 90°.",
    ),
    equations=("z*cos(theta) - y*sin(theta) == h + (x - (x_AP + x_FP)/2)*tan(psi)",),
    takes=_ONE | OPENINGS,
    gives={"theta": Slot("deg")},
    solve=_immersion,
    residuals=_immersion_residuals,
)
immersions = replace(
    immersion, takes=_MANY | OPENINGS, gives={"mass": Slot("t", column=True), "theta": ANGLES}
)
