"""The displacement and its longitudinal moment, by the draughts at the perpendiculars."""

from __future__ import annotations

import math
from collections.abc import Iterator

from keelbook.base.language import Text
from keelbook.ship.upright import upright
from keelbook.solvers.buoyancy.given_hull import HULL, hull_of
from keelbook.solvers.contract import Slot, Values
from keelbook.solvers.general.listing import Row, listing
from keelbook.solvers.slots import LENGTH, LENGTHS


def _waterlines(given: Values) -> Iterator[Row]:
    step = given["step"]
    draughts = [step * n for n in range(1, math.ceil(given["d_2"] / step) + 1)]
    for aft in draughts:
        for fore in (each for each in draughts if abs(each - aft) <= given["trim"] + 1e-9):
            if given["d_1"] - step <= (middle := (aft + fore) / 2) <= given["d_2"]:
                found = upright(hull_of(given), middle, fore - aft)
                yield {"d_A": aft, "d_F": fore, "V": found.volume, "LCB": found.lcb}


waterlines = listing(
    Text(
        "The hull is cut by the waterline through each pair of draughts.",
        "Корпус рассекается ватерлинией, проходящей через каждую пару осадок.",
    ),
    (),
    HULL | dict.fromkeys(("d_1", "d_2", "step", "trim"), LENGTH),
    {"d_A": LENGTHS, "d_F": LENGTHS, "V": Slot("m^3", column=True), "LCB": LENGTHS},
    _waterlines,
)
