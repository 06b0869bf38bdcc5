"""The righting moments of a hopper dredger or barge, with outflow and inflow."""

from __future__ import annotations

import math

import numpy as np

from keelbook.base.errors import KeelbookError
from keelbook.base.language import Text
from keelbook.record.model import Residual
from keelbook.ship.body import Array
from keelbook.ship.contents import level_of
from keelbook.ship.hopper import Balance, HopperShip
from keelbook.ship.solid import Solid
from keelbook.solvers.buoyancy.given_hull import HULL, hull_of
from keelbook.solvers.buoyancy.space_rows import PARTS, parts_of, solids_of
from keelbook.solvers.contract import Slot, Solver, Values
from keelbook.solvers.results import denoised, repeat_error, repeated, trim_error, volume_error
from keelbook.solvers.slots import ANGLES, LENGTH, LENGTHS, SOME_LENGTH, SOME_WORD, WORD
from keelbook.solvers.stability.cross_curves import OPENINGS, side_of, unprotected

_HEELS = np.arange(0.0, 81.0, 2.5)
_NUDGE = 0.02
"""Degrees: the heel from which the slope of the curve is taken."""
_SLACK = 0.005
"""Metres by which rounded heights may disagree."""
_SINKS = "with this hopper and spoil the ship sinks or plunges; check her mass and its centre"


def _overflow(given: Values, hopper: Solid) -> Array:
    """Each point of a symmetric hopper stands for a pair."""
    edge = np.column_stack([given["x_e"], given["y_e"], given["z_e"]])
    if hopper.symmetric:
        return np.vstack([edge, edge * [1, -1, 1]])
    if not edge[:, 1].min() < hopper.centre[1] < edge[:, 1].max():
        raise KeelbookError(
            "the hopper is not symmetric, so the table overflow needs the points of both its "
            "sides; y is negative to port"
        )
    return edge


def _ship(given: Values) -> HopperShip:
    hull = hull_of(given)
    hopper = solids_of(hull, {**given, "space": ["hopper"] * len(parts_of(given))})["hopper"]
    edge = _overflow(given, hopper)
    lowest, volume = float(edge[:, 2].min()), given["V"]
    if lowest > hopper.high[2] + _SLACK:
        raise KeelbookError(
            f"the hopper ends at z = {hopper.high[2]:.4g} m, under its overflow; carry it up, and "
            "add its coaming to the hull in the table appendages"
        )
    if volume > 1.001 * hopper.volume or (
        volume and hopper.low[2] + level_of(hopper, min(volume, hopper.volume)) > lowest + _SLACK
    ):
        raise KeelbookError(f"{volume:.5g} m³ of spoil would stand above the hopper's overflow")
    return HopperShip(
        hull,
        hopper,
        edge,
        rho=given["rho"],
        mass=given["P"],
        centre=(given["LCG"], given.get("TCG", 0.0), given["KG"]),
        volume=min(volume, hopper.volume),
        density=given.get("rho_spoil", 0.0),
        flows=given.get("flows") == "yes",
    )


def _afloat(ship: HopperShip, heel: float, near: Balance | None = None) -> Balance:
    if (found := ship.settled(heel, near)) is None:
        raise KeelbookError(_SINKS)
    return found


def _stiffness(ship: HopperShip, upright: Balance) -> float:
    """The lesser of the two sides', which differ where a full hopper overflows unevenly."""
    return min(
        (_afloat(ship, heel, upright).righting - upright.righting) / math.radians(heel)
        for heel in ((_NUDGE,) if ship.symmetric else (_NUDGE, -_NUDGE))
    )


def _solve(given: Values) -> Values:
    ship, side, curve = _ship(given), side_of(given), list[Balance]()
    for heel in (side * _HEELS).tolist():
        if (found := ship.settled(heel, curve[-1] if curve else None)) is None:
            break
        curve.append(found)
    if len(curve) < 3:
        raise KeelbookError(_SINKS)
    upright = curve[0]
    openings = unprotected(given) if "x_o" in given else np.empty((0, 3))
    slopes = np.array([each.slope for each in curve])
    return {
        "theta": _HEELS[: len(curve)],
        "level": np.array([each.level for each in curve]) + slopes * ship.hull.middle,
        "psi": denoised(np.degrees(np.arctan(slopes)), 1e-6),
        "spoil": np.array([each.spoil for each in curve]),
        "water": denoised([each.water for each in curve], 1e-4),
        "M": denoised([side * each.righting for each in curve], 1e-4),
        "V_hull": upright.buoyancy / ship.rho,
        "trim": float(denoised(upright.slope * ship.hull.length, 1e-6)),
        "z_G": upright.vertical / upright.buoyancy,
        "stiffness": _stiffness(ship, upright),
        "theta_deck": abs(ship.immersion(curve, ship.hull.deck_edge)),
        "theta_f": abs(ship.immersion(curve, openings)),
    }


def _residuals(given: Values, found: Values) -> list[Residual]:
    ship, again = _ship(given), _solve(given)
    kept = {**again, **found}
    slopes = np.tan(np.radians(kept["psi"]))
    heels = side_of(given) * kept["theta"]
    rows = zip(heels, kept["level"] - slopes * ship.hull.middle, slopes, strict=False)
    curve = [ship.at(*row) for row in rows]
    return [
        volume_error([each.excess / each.buoyancy for each in curve]),
        trim_error([each.trimming / each.buoyancy for each in curve]),
        repeat_error(found, again),
    ]


_MASSES = Slot("t", column=True)
_SHIP = HULL | PARTS | dict.fromkeys(("x_e", "y_e", "z_e"), LENGTHS)
_SHIP |= {"rho": Slot("t/m^3"), "P": Slot("t"), "LCG": LENGTH, "TCG": SOME_LENGTH, "KG": LENGTH}
_SHIP |= {"V": Slot("m^3"), "rho_spoil": Slot("t/m^3", optional=True), "flows": SOME_WORD}
moments = Solver(
    description=Text(
        "At each heel the ship sinks and trims until she is in balance. Liquid spoil, and water "
        "over any spoil, run out down to the lowest point of the overflow. Once that point is "
        "under the sea, the hopper fills to the sea's level. Solid spoil stays where it is. "
        "Without spoil the hopper is always at the sea's level.",
        "При каждом угле крена подбираются погружение и дифферент равновесия. Жидкий грунт и вода "
        "над грунтом выливаются до низшей точки кромки перелива. После входа этой точки в воду "
        "трюм заполняется до уровня моря. Твёрдый грунт не смещается. Трюм без грунта свободно "
        "сообщается с забортной водой.",
    ),
    equations=(),
    takes=_SHIP | OPENINGS | {"side": SOME_WORD},
    gives={"theta": ANGLES, "level": LENGTHS, "psi": ANGLES, "spoil": _MASSES, "water": _MASSES}
    | {"M": Slot("t*m", column=True), "V_hull": Slot("m^3"), "trim": LENGTH, "z_G": LENGTH}
    | {"stiffness": Slot("t*m"), "theta_deck": Slot("deg"), "theta_f": Slot("deg")},
    solve=_solve,
    residuals=_residuals,
)


def _sides(given: Values) -> Values:
    ship = _ship(given)
    to_port = not ship.symmetric and denoised(_afloat(ship, 0).righting, 1e-4) > 0
    return {"alike": "yes" if ship.symmetric else "no", "side": "port" if to_port else "starboard"}


sides = repeated(
    Text(
        "The sides are alike if the hull and the hopper are symmetric, and the ship's own mass "
        "is on the centreline. She is heeled first towards her list.",
        "Борта равноценны, если корпус и трюм симметричны, а центр тяжести судна лежит в "
        "диаметральной плоскости. Сначала судно наклоняется на борт начального крена.",
    ),
    _SHIP,
    {"alike": WORD, "side": WORD},
    _sides,
)
