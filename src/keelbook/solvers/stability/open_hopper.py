"""The righting moments of a hopper dredger or barge, with outflow and inflow."""

from __future__ import annotations

import math

import numpy as np

from keelbook.base.errors import KeelbookError
from keelbook.base.language import Text
from keelbook.record.model import Residual
from keelbook.ship.contents import level_of
from keelbook.ship.hopper import Balance, HopperShip
from keelbook.solvers.buoyancy.given_hull import HULL, hull_of
from keelbook.solvers.buoyancy.space_rows import PARTS, parts_of, solids_of
from keelbook.solvers.contract import Slot, Solver, Values
from keelbook.solvers.results import denoised, repeat_error, trim_error, volume_error
from keelbook.solvers.slots import LENGTH, LENGTHS
from keelbook.solvers.stability.cross_curves import OPENINGS, unprotected

_HEELS = np.arange(0.0, 81.0, 2.5)
_NUDGE = 0.02
"""Degrees: the heel from which the slope of the curve is taken."""
_SLACK = 0.005
"""Metres by which rounded heights may disagree."""


def _ship(given: Values) -> HopperShip:
    hull = hull_of(given)
    hopper = solids_of(hull, {**given, "space": ["hopper"] * len(parts_of(given))})["hopper"]
    edge = np.column_stack([given["x_e"], np.abs(given["y_e"]), given["z_e"]])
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
        np.vstack([edge, edge * [1, -1, 1]]),
        rho=given["rho"],
        mass=given["P"],
        x_g=given["LCG"],
        z_g=given["KG"],
        volume=min(volume, hopper.volume),
        density=given.get("rho_spoil", 0.0),
        flows=given.get("flows") == "yes",
    )


def _solve(given: Values) -> Values:
    ship, curve = _ship(given), list[Balance]()
    for heel in _HEELS.tolist():
        if (found := ship.settled(heel, curve[-1] if curve else None)) is None:
            break
        curve.append(found)
    nudged = ship.settled(_NUDGE, curve[0]) if len(curve) > 2 else None
    if nudged is None:
        raise KeelbookError(
            "with this hopper and spoil the ship sinks or plunges; check her mass and its centre"
        )
    upright = curve[0]
    slopes = np.array([each.slope for each in curve])
    return {
        "theta": _HEELS[: len(curve)],
        "level": np.array([each.level for each in curve]) + slopes * ship.hull.middle,
        "psi": denoised(np.degrees(np.arctan(slopes)), 1e-6),
        "spoil": np.array([each.spoil for each in curve]),
        "water": denoised([each.water for each in curve], 1e-4),
        "M": denoised([each.righting for each in curve], 1e-4),
        "V_hull": upright.buoyancy / ship.rho,
        "trim": float(denoised(upright.slope * ship.hull.length, 1e-6)),
        "z_G": upright.vertical / upright.buoyancy,
        "stiffness": (nudged.righting - upright.righting) / math.radians(_NUDGE),
        "theta_deck": ship.immersion(curve, ship.hull.deck_edge),
        "theta_f": ship.immersion(
            curve, unprotected(given) if "x_o" in given else np.empty((0, 3))
        ),
    }


def _residuals(given: Values, found: Values) -> list[Residual]:
    ship, again = _ship(given), _solve(given)
    kept = {**again, **found}
    slopes = np.tan(np.radians(kept["psi"]))
    rows = zip(kept["theta"], kept["level"] - slopes * ship.hull.middle, slopes, strict=False)
    curve = [ship.at(*row) for row in rows]
    return [
        volume_error([each.excess / each.buoyancy for each in curve]),
        trim_error([each.trimming / each.buoyancy for each in curve]),
        repeat_error(found, again),
    ]


_ANGLES, _MASSES = Slot("deg", column=True), Slot("t", column=True)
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
    takes=HULL
    | PARTS
    | OPENINGS
    | dict.fromkeys(("x_e", "y_e", "z_e"), LENGTHS)
    | {"rho": Slot("t/m^3"), "P": Slot("t"), "LCG": LENGTH, "KG": LENGTH, "V": Slot("m^3")}
    | {"rho_spoil": Slot("t/m^3", optional=True), "flows": Slot(text=True, optional=True)},
    gives={"theta": _ANGLES, "level": LENGTHS, "psi": _ANGLES, "spoil": _MASSES, "water": _MASSES}
    | {"M": Slot("t*m", column=True), "V_hull": Slot("m^3"), "trim": LENGTH, "z_G": LENGTH}
    | {"stiffness": Slot("t*m"), "theta_deck": Slot("deg"), "theta_f": Slot("deg")},
    solve=_solve,
    residuals=_residuals,
)
