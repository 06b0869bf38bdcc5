"""The windage of a ship at each draught, from her hull and her profile."""

from __future__ import annotations

import numpy as np

from keelbook.base.errors import KeelbookError
from keelbook.base.language import Text
from keelbook.ship.windage import Patch, lateral_areas
from keelbook.solvers.buoyancy.given_hull import HULL, hull_of
from keelbook.solvers.contract import Slot, Values
from keelbook.solvers.general.listing import Row, listing
from keelbook.solvers.slots import LENGTH, LENGTHS, SOME_LENGTHS, SOME_NUMBERS, SOME_WORDS

_AREAS = Slot("m^2", column=True)


def _patches(given: Values) -> list[Patch]:
    patches = []
    for name in dict.fromkeys(given.get("part", ())):
        own = given["part"] == name
        points = np.column_stack([given["along"][own], given["up"][own]])
        if len(points) == 2:
            points = np.column_stack([points[[0, 1, 1, 0], 0], points[[0, 0, 1, 1], 1]])
        factors = given["factor"][own]
        factors = np.unique(factors[~np.isnan(factors)])
        if not np.ptp(points, axis=0).all() or len(factors) > 1 or _crosses(points):
            raise KeelbookError(
                f'"{name}" in the table profile is not one shape; give two opposite corners, or '
                "its points in order round it, with one factor and a name of its own"
            )
        patches.append(Patch(points, float(factors[0]) if len(factors) else 1.0))
    return patches


def _crosses(ring: np.ndarray) -> bool:
    """Whether two edges cross, as when the points are out of order."""
    edges = np.roll(ring, -1, axis=0) - ring
    to = ring[None] - ring[:, None]
    turns = edges[:, None, 0] * to[..., 1] - edges[:, None, 1] * to[..., 0]
    straddles = turns * np.roll(turns, -1, axis=1) < -1e-12
    return bool((straddles & straddles.T).any())


def _windage(given: Values) -> list[Row]:
    hull = hull_of(given)
    draughts = np.linspace(given["d_1"], given["d_2"], int(given["count"])).round(9).tolist()
    if not hull.solid.low[2] < draughts[0] < draughts[-1] < hull.solid.high[2]:
        raise KeelbookError("the draughts of the windage must rise, between the keel and the deck")
    found = lateral_areas(hull, _patches(given), draughts)
    return [
        {"d": d, "A": above.area, "x_A": above.x, "z_A": above.z, "A_u": under.area, "z_u": under.z}
        for d, (above, under) in zip(draughts, found, strict=True)
    ]


windage = listing(
    Text(
        "The hull and the parts of the profile are projected on the centreplane. Where they "
        "overlap the area counts once, with the greater factor.",
        "Корпус и части бокового вида проецируются на диаметральную плоскость. Перекрывающиеся "
        "площади учитываются один раз, с большим из коэффициентов.",
    ),
    (),
    HULL
    | {"part": SOME_WORDS, "along": SOME_LENGTHS, "up": SOME_LENGTHS, "factor": SOME_NUMBERS}
    | {"d_1": LENGTH, "d_2": LENGTH, "count": Slot()},
    dict.fromkeys(("d", "x_A", "z_A", "z_u"), LENGTHS) | {"A": _AREAS, "A_u": _AREAS},
    _windage,
)
