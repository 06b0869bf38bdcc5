"""The compartments that each damage opens, in its full extent and in each lesser one."""

from __future__ import annotations

import itertools
import math
from collections.abc import Iterable

from keelbook.base.errors import KeelbookError
from keelbook.base.language import Text
from keelbook.ship.subdivision import breaches
from keelbook.ship.subdivision.arrangement import Spaces
from keelbook.ship.subdivision.zones import (
    CLOSE,
    SIDES,
    between_bulkheads,
    run_name,
    runs,
    zone_limits,
    zones_of,
)
from keelbook.solvers import slots
from keelbook.solvers.buoyancy.given_hull import HULL, hull_of
from keelbook.solvers.contract import Values
from keelbook.solvers.general.listing import Row, listing, rows_of
from keelbook.solvers.subdivision.damage_slots import BULKHEADS, DRAUGHTS, GROUP, SPACES, ZONES
from keelbook.solvers.subdivision.damage_spaces import spaces_of, written

_BREACHES = dict.fromkeys(("name", "draught", "opened"), slots.WORDS)


def _opened(spaces: Spaces, extents: Iterable[Iterable[int]]) -> str:
    return "; ".join(dict.fromkeys(written(spaces.whole(rows)) for rows in extents))


def _depths(given: Values, spaces: Spaces) -> dict[tuple[str, int], dict[int, float]]:
    """For each side and zone, the penetration past which each box is opened."""
    hull, found = hull_of(given), {}
    known = {"b_least": [math.nan] * len(given.get("y_b", ())), **given}
    listed = rows_of(known, "y_b", "b_least", "distance", "zone", "bulkhead_side")
    for zone, ends in enumerate(itertools.pairwise(zone_limits(given["aft"], given["forward"]))):
        for side in SIDES["both"]:
            own = [
                (y, least, b)
                for y, least, b, j, s in listed
                if j == zone + 1 and s in (side, "both")
            ]
            found[side, zone] = breaches.depths(hull, spaces, ends, side, given["d_s"], own)
    return found


def _of_cases(given: Values) -> list[Row]:
    spaces = spaces_of(given)
    depths = _depths(given, spaces)
    reached = {
        damage: [
            row
            for zone in zones_of(j, n)
            for row, depth in depths[side, zone].items()
            if depth < b - CLOSE
        ]
        for damage, side, j, n, b in rows_of(given, "damage", "side", "j", "n", "b")
    }
    return [
        {
            "name": case,
            "draught": draught,
            "opened": _opened(
                spaces,
                breaches.extents(spaces, reached[damage], d, [math.inf if last == "yes" else H]),
            ),
        }
        for case, draught, damage, d, H, last in rows_of(
            given, "of_case", "condition", "of_damage", "d", "H", "uppermost"
        )
    ]


of_cases = listing(
    Text(
        "The compartments that lie in a case's zones, within its depth and below its height.",
        "Отсеки, лежащие в зонах данного случая в пределах его глубины и ниже его высоты.",
    ),
    ("z_1 < H",),
    HULL
    | SPACES
    | ZONES
    | DRAUGHTS
    | BULKHEADS
    | GROUP
    | dict.fromkeys(("y_b", "b_least"), slots.SOME_LENGTHS)
    | {"d_s": slots.LENGTH, "b": slots.LENGTHS, "H": slots.LENGTHS}
    | dict.fromkeys(("damage", "side", "of_case", "of_damage", "uppermost"), slots.WORDS),
    _BREACHES,
    _of_cases,
)


def _at_any_height(spaces: Spaces, damages: dict[str, list[list[int]]], given: Values) -> list[Row]:
    rows = []
    for draught, d in rows_of(given, "condition", "d"):
        for name, reached in damages.items():
            extents = (breaches.at_any_height(spaces, each, d, given["H"]) for each in reached)
            opened = _opened(spaces, itertools.chain(*extents))
            rows += [{"name": f"{name}/{draught}", "draught": draught, "opened": opened}]
    return [row for row in rows if row["opened"]]


def _at_bow(given: Values) -> list[Row]:
    spaces = spaces_of(given)
    reached = [row for row, _ in spaces.between(given["x_bow"], math.inf)]
    return _at_any_height(spaces, {"F": [reached]}, given)


at_bow = listing(
    Text(
        "All the compartments that reach forward of the limit, from side to side.",
        "Все отсеки от борта до борта, хотя бы частично лежащие в нос от границы.",
    ),
    ("x_2 > x_bow",),
    SPACES | DRAUGHTS | {"x_bow": slots.LENGTH, "H": slots.LENGTH},
    _BREACHES,
    _at_bow,
)


def _along_side(given: Values) -> list[Row]:
    hull, spaces = hull_of(given), spaces_of(given)
    limits = zone_limits(given["aft"], given["forward"])
    placed = runs if given["anywhere"] == "yes" else between_bulkheads
    damages = {}
    for side, zones in itertools.product(SIDES[given["sides"]], placed(limits, given["l"])):
        run = limits[zones[0] : zones[-1] + 2]
        reached = breaches.beside(hull, spaces, run, side, given["d_s"], given["l"], given["b"])
        damages[f"{side[0].upper()}{run_name(zones)}"] = list(reached)
    return _at_any_height(spaces, damages, given)


along_side = listing(
    Text(
        "The zones that the damage can open together, and in them the compartments that come "
        "within its depth of the shell. A case is named by its side, zones and draught.",
        "Зоны, которые повреждение может затронуть одновременно, и отсеки в них, отстоящие от "
        "обшивки борта меньше чем на его глубину. Случай обозначен бортом, зонами и осадкой.",
    ),
    ("z_1 < H",),
    HULL
    | SPACES
    | ZONES
    | DRAUGHTS
    | dict.fromkeys(("d_s", "l", "b", "H"), slots.LENGTH)
    | dict.fromkeys(("sides", "anywhere"), slots.WORD),
    _BREACHES,
    _along_side,
)


def _along_bottom(given: Values) -> list[Row]:
    hull, spaces = hull_of(given), spaces_of(given)
    parts = rows_of(given, *ZONES)
    damages: dict[str, list[float]] = {}
    for ends, reach in breaches.along_bottom(hull, spaces, given["l"], given["h"], parts):
        width = given["b_fore"] if ends[1] > given["x_fore"] else given["b_aft"]
        extents = breaches.under(hull, spaces, ends, given["l"], width, given["h"])
        if opened := _opened(spaces, filter(None, extents)):
            damages.setdefault(opened, []).extend(reach)
    if not damages:
        raise KeelbookError(
            "no compartment is within reach of a bottom damage in the parts of the table "
            "single_bottom; check their limits"
        )
    return [
        {"name": f"B{number}/{draught}", "draught": draught, "opened": opened}
        | {"position": f"B{number}", "x_aft": min(reach), "x_forward": max(reach)}
        for draught in given["condition"]
        for number, (opened, reach) in enumerate(damages.items(), 1)
    ]


along_bottom = listing(
    Text(
        "Every set of compartments that a bottom damage of this size or less can open, "
        "wherever it touches the parts listed.",
        "Все сочетания отсеков, которые может вскрыть повреждение днища этого или меньшего "
        "размера, затрагивающее перечисленные участки.",
    ),
    ("z_1 < h",),
    HULL
    | SPACES
    | ZONES
    | {"condition": slots.WORDS}
    | dict.fromkeys(("l", "b_fore", "b_aft", "h", "x_fore"), slots.LENGTH),
    _BREACHES | {"position": slots.WORDS, "x_aft": slots.LENGTHS, "x_forward": slots.LENGTHS},
    _along_bottom,
)
