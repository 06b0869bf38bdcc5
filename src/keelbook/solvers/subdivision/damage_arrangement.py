"""What the lines and the compartments give before any damage: volumes, KM, bulkheads and decks."""

from __future__ import annotations

import itertools

import numpy as np

from keelbook.base.errors import KeelbookError, Problems
from keelbook.base.language import Text
from keelbook.expressions.digits import as_typed
from keelbook.ship.hull import Hull
from keelbook.ship.spaces import capacity
from keelbook.ship.subdivision import arrangement
from keelbook.ship.subdivision.arrangement import Spaces
from keelbook.ship.subdivision.bulkheads import bulkheads as planes
from keelbook.ship.subdivision.symmetry import Fitting, without_twin
from keelbook.ship.subdivision.zones import CLOSE, SIDES, zone_limits
from keelbook.ship.upright import upright
from keelbook.solvers import slots
from keelbook.solvers.buoyancy.given_hull import HULL, hull_of
from keelbook.solvers.contract import Solver, Values
from keelbook.solvers.general.listing import Row, differing_cells, listing, rows_of
from keelbook.solvers.subdivision.damage_slots import OPENINGS, SPACES, ZONES
from keelbook.solvers.subdivision.damage_spaces import spaces_of

_UNFILLED = 1e-3
"""The share of the hull that may lie in no compartment."""
_MISFIT = 0.01
"""The share by which the stated length and breadth may differ from those of the lines."""


def _require_apart(hull: Hull, spaces: Spaces) -> None:
    problems = Problems()
    for i, j in arrangement.overlaps(hull, spaces):
        problems.add(
            f"rows {i + 1} and {j + 1} of the table compartments overlap; mend their limits"
        )
    problems.raise_any()


def _capacities(given: Values) -> list[Row]:
    hull, spaces = hull_of(given), spaces_of(given)
    _require_apart(hull, spaces)
    found = [capacity(hull, box) for box in spaces.parts]
    for row, (volume, _) in enumerate(found):
        if volume <= 0:
            raise KeelbookError(
                f"row {row + 1} of the table compartments ({spaces.names[row]}) is outside the "
                "hull; check its limits, and that x has the origin of the offsets"
            )
    filled = sum(volume for volume, _ in found)
    if filled < (1 - _UNFILLED) * hull.moulded.volume:
        raise KeelbookError(
            f"the compartments hold {filled:.0f} m³ of the hull's {hull.moulded.volume:.0f} m³, "
            "and the rest would never flood; add what is missing. A box may reach outside the hull"
        )
    return [dict(zip(("V", "x_c", "y_c", "z_c"), (V, *at), strict=True)) for V, at in found]


capacities = listing(
    Text(
        "The moulded volume of the part of each box that lies in the hull, and its centre. "
        "The boxes fill the hull and do not overlap.",
        "Теоретический объём части каждого параллелепипеда, лежащей внутри корпуса, и его центр. "
        "Параллелепипеды заполняют весь корпус и не перекрываются.",
    ),
    ("V == integral(A_x, x, x_1, x_2)",),
    HULL | SPACES,
    {"V": slots.VOLUMES} | dict.fromkeys(("x_c", "y_c", "z_c"), slots.LENGTHS),
    _capacities,
)


def _intact(given: Values) -> list[Row]:
    hull = hull_of(given)
    found = [upright(hull, d, trim) for d, trim in rows_of(given, "d", "trim")]
    return [{"V": each.volume, "KM": each.km} for each in found]


intact = listing(
    Text(
        "The immersed volume of the intact hull and the height of its metacentre, from the lines.",
        "Объёмное водоизмещение неповреждённого корпуса и возвышение метацентра по теоретическому "
        "чертежу.",
    ),
    ("KM == KB + I_T/V",),
    HULL | {"d": slots.LENGTHS, "trim": slots.LENGTHS},
    {"V": slots.VOLUMES, "KM": slots.LENGTHS},
    _intact,
)


def _require_fit(hull: Hull, limits: list[float], given: Values) -> None:
    slack = _MISFIT * (hull.x[-1] - hull.x[0])
    if max(abs(limits[0] - hull.x[0]), abs(limits[-1] - hull.x[-1])) > slack:
        raise KeelbookError(
            f"the zones run from {as_typed(limits[0])} to {as_typed(limits[-1])} m, and the "
            f"offsets from {as_typed(hull.x[0])} to {as_typed(hull.x[-1])} m; give both "
            "from one origin, and to the terminals of the subdivision length"
        )
    heights = np.linspace(0, given["d_s"], 11)[1:]
    breadth = 2 * max(hull.half_breadth(hull.x, z).max() for z in heights)
    if abs(breadth - given["B"]) > _MISFIT * breadth:
        raise KeelbookError(
            f"B is {as_typed(given['B'])} m, but the offsets are {breadth:.2f} m wide "
            "up to the deepest subdivision draught; check both"
        )


def _asymmetry(hull: Hull, spaces: Spaces, given: Values) -> str:
    """What makes the two sides differ, if anything does."""
    if not hull.symmetric:
        return "the hull is not symmetric"
    linked = {name for pair in rows_of(given, "connected", "space") if pair[0] for name in pair}
    traits = [
        (
            *(str(given[key][row]) for key in ("kind", "mu") if key in given),
            spaces.names.count(name),
            name in linked,
        )
        for row, name in enumerate(spaces.names)
    ]
    openings = [Fitting(*each) for each in rows_of(given, "x_o", "y_o", "z_o", "kind_o")]
    if (x := without_twin(hull, spaces, traits, openings)) is None:
        return ""
    return f"the compartment or opening at x = {as_typed(x)} m has no twin on the other side"


def _symmetry(given: Values) -> Values:
    return {"symmetric": "no" if _asymmetry(hull_of(given), spaces_of(given), given) else "yes"}


_FITTED = (
    HULL
    | SPACES
    | {
        "kind": slots.WORDS,
        "mu": slots.SOME_NUMBERS,
        "connected": slots.SOME_WORDS,
        "kind_o": slots.SOME_WORDS,
    }
    | OPENINGS
)
symmetry = Solver(
    description=Text(
        "The hull, the compartments and the openings are compared with their mirror images.",
        "Корпус, отсеки и отверстия сравниваются со своими зеркальными отражениями.",
    ),
    equations=(),
    takes=_FITTED,
    gives={"symmetric": slots.WORD},
    solve=_symmetry,
    residuals=lambda given, found: [
        differing_cells({"flag": [_symmetry(given)["symmetric"]]}, {"flag": [found["symmetric"]]})
    ],
)


def _bulkheads(given: Values) -> list[Row]:
    hull, spaces = hull_of(given), spaces_of(given)
    limits = zone_limits(given["aft"], given["forward"])
    _require_fit(hull, limits, given)
    symmetric = given["sides"] == "symmetric"
    if symmetric and (reason := _asymmetry(hull, spaces, given)):
        raise KeelbookError(f'{reason}; mend that, or give sides = "both"')
    return [
        {"zone": zone, "side": "both" if symmetric else side, "y_b": each.y}
        | {"b_mean": each.mean, "b_least": each.least}
        for side in SIDES[given["sides"]]
        for zone, ends in enumerate(itertools.pairwise(limits), 1)
        for each in planes(hull, spaces, ends, side, given["d_s"])
        if each.least < given["B"] / 2 - CLOSE
    ]


bulkheads = listing(
    Text(
        "Each outboard face of a compartment that stays inside the waterline along a whole zone, "
        "with its distances from the shell at the deepest subdivision draught. A tapered or "
        "stepped face, of one compartment or several, is replaced by the tangent vertical plane "
        "that gives the greatest b.",
        "Все внешние грани отсеков, которые на всей длине зоны не выходят за ватерлинию, и их "
        "расстояния от обшивки борта на уровне самой высокой ватерлинии деления на отсеки. "
        "Сужающаяся или ступенчатая грань одного или нескольких отсеков заменяется касательной "
        "вертикальной плоскостью, дающей наибольшее b.",
    ),
    ("0 < b_least < B/2",),
    _FITTED | ZONES | {"d_s": slots.LENGTH, "B": slots.LENGTH, "sides": slots.WORD},
    {"zone": slots.NUMBERS, "side": slots.WORDS}
    | dict.fromkeys(("y_b", "b_mean", "b_least"), slots.LENGTHS),
    _bulkheads,
)


def _decks(given: Values) -> list[Row]:
    spaces = spaces_of(given)
    return [
        {"zone": zone, "H": height}
        for zone, (aft, forward, top) in enumerate(rows_of(given, "aft", "forward", "top"), 1)
        for height in arrangement.decks(spaces, (aft, forward), top)
    ]


decks = listing(
    Text(
        "The floor of each compartment of a zone, above the baseline.",
        "Нижние границы всех отсеков зоны, лежащие выше основной плоскости.",
    ),
    ("H == z_1",),
    SPACES | ZONES | {"top": slots.LENGTHS},
    {"zone": slots.NUMBERS, "H": slots.LENGTHS},
    _decks,
)


def _outlines(given: Values) -> list[Row]:
    """Forward along the lower and port edges of each box, and back along the others."""
    hull, rows = hull_of(given), []
    for number, box in enumerate(spaces_of(given).parts, 1):
        x = np.unique(hull.x.clip(max(box.x_1, hull.x[0]), min(box.x_2, hull.x[-1])))
        x = np.r_[x, x[::-1], x[0]]
        onward = np.r_[np.arange(len(x) - 1) < len(x) // 2, True]
        keel, deck = (np.interp(x, hull.x, line) for line in (hull.keel, hull.deck))
        z = np.clip(np.where(onward, box.z_1, box.z_2), keel, deck)
        half = hull.half_breadth(x, given["d_s"]) if box.z_1 < given["d_s"] <= box.z_2 else np.nan
        y = np.clip(np.where(onward, box.y_1, box.y_2), -half, half)
        rows += [
            {"box": number, "along": a, "across": b, "up": c}
            for a, b, c in zip(x, y, z, strict=True)
        ]
    return rows


outlines = listing(
    Text(
        "For the drawings, each box is cut by the hull's profile and by the waterline.",
        "Для рисунков каждый параллелепипед обрезается боковым контуром корпуса и ватерлинией.",
    ),
    ("x_1 <= along <= x_2",),
    HULL | SPACES | {"d_s": slots.LENGTH},
    {
        "box": slots.NUMBERS,
        "along": slots.LENGTHS,
        "across": slots.SOME_LENGTHS,
        "up": slots.LENGTHS,
    },
    _outlines,
)
