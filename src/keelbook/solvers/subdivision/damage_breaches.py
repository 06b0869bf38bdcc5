"""The compartments that each damage opens, in its full extent and in each lesser one."""

from __future__ import annotations

import itertools
import math
from collections.abc import Iterable, Iterator, Sequence

import numpy as np

from keelbook.base.errors import KeelbookError
from keelbook.base.language import Text
from keelbook.ship.lines import Hull
from keelbook.solvers.buoyancy.hull_form import OFFSETS, hull_of
from keelbook.solvers.contract import Slot, Values
from keelbook.solvers.general.listing import (
    LENGTH,
    LENGTHS,
    NUMBERS,
    SOME_LENGTHS,
    SOME_NUMBERS,
    SOME_WORDS,
    WORDS,
    Row,
    listing,
    rows_of,
)
from keelbook.solvers.subdivision.damage_arrangement import waterline
from keelbook.solvers.subdivision.damage_spaces import BOXES, Spaces, outer_face, written
from keelbook.solvers.subdivision.damage_zones import (
    CLOSE,
    SIDES,
    distinct,
    run_name,
    runs,
    zone_limits,
    zones_of,
)

_BREACHES = dict.fromkeys(("name", "draught", "opened"), WORDS)
_ZONES = {"aft": LENGTHS, "forward": LENGTHS}
_DRAUGHTS = {"condition": WORDS, "d": LENGTHS}


def _opened(spaces: Spaces, extents: Iterable[Iterable[int]]) -> str:
    return "; ".join(dict.fromkeys(written(spaces.whole(rows)) for rows in extents))


def _extents(
    spaces: Spaces, rows: Sequence[int], d: float, tops: Sequence[float]
) -> Iterator[list[int]]:
    """Up to each of ``tops``: from the baseline, and from each deck under water."""
    floors = distinct([spaces.boxes[row].z_1 for row in rows])
    for top in tops:
        for bottom in [-math.inf, *(z for z in floors if CLOSE < z <= d and z < top)]:
            yield [
                row
                for row in rows
                if spaces.boxes[row].z_1 < top - CLOSE and spaces.boxes[row].z_2 > bottom + CLOSE
            ]


def _depths(given: Values, spaces: Spaces) -> dict[tuple[str, int], dict[int, float]]:
    """For each side and zone, the penetration past which each box is opened."""
    hull, found = hull_of(given), {}
    listed = rows_of(given, "y_b", "distance", "zone", "bulkhead_side")
    for zone, ends in enumerate(itertools.pairwise(zone_limits(given["aft"], given["forward"]))):
        least = waterline(hull, *ends, given["d_s"])[1]
        for side in SIDES["both"]:
            own = [(y, b) for y, b, j, s in listed if j == zone + 1 and s in (side, "both")]
            depths = {}
            for row, box in spaces.between(*ends):
                face = outer_face(box, side)
                unlisted = 0.0 if least - face <= CLOSE else math.inf
                depths[row] = next((b for y, b in own if abs(y - face) <= CLOSE), unlisted)
            found[side, zone] = depths
    return found


def _of_cases(given: Values) -> list[Row]:
    spaces = Spaces.of(given)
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
                spaces, _extents(spaces, reached[damage], d, [math.inf if last == "yes" else H])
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
    OFFSETS
    | BOXES
    | _ZONES
    | _DRAUGHTS
    | {"d_s": LENGTH, "y_b": SOME_LENGTHS, "distance": SOME_LENGTHS, "zone": SOME_NUMBERS}
    | {"bulkhead_side": SOME_WORDS, "j": NUMBERS, "n": NUMBERS, "b": LENGTHS, "H": LENGTHS}
    | dict.fromkeys(("damage", "side", "of_case", "of_damage", "uppermost"), WORDS),
    _BREACHES,
    _of_cases,
)


def _at_any_height(spaces: Spaces, damages: dict[str, list[int]], given: Values) -> list[Row]:
    rows = []
    for draught, d in rows_of(given, "condition", "d"):
        for name, reached in damages.items():
            floors = distinct([spaces.boxes[row].z_1 for row in reached])
            tops = [given["H"], *(z for z in reversed(floors) if CLOSE < z < given["H"])]
            opened = _opened(spaces, filter(None, _extents(spaces, reached, d, tops)))
            rows += [{"name": f"{name}/{draught}", "draught": draught, "opened": opened}]
    return [row for row in rows if row["opened"]]


def _at_bow(given: Values) -> list[Row]:
    spaces = Spaces.of(given)
    reached = [row for row, _ in spaces.between(given["x_bow"], math.inf)]
    return _at_any_height(spaces, {"F": reached}, given)


at_bow = listing(
    Text(
        "All the compartments that reach forward of the limit, from side to side.",
        "Все отсеки от борта до борта, хотя бы частично лежащие в нос от границы.",
    ),
    ("x_2 > x_bow",),
    BOXES | _DRAUGHTS | {"x_bow": LENGTH, "H": LENGTH},
    _BREACHES,
    _at_bow,
)


def _between_bulkheads(limits: Sequence[float], length: float) -> Iterator[range]:
    """Each zone; one that is shorter than the damage goes with its neighbours, on either side."""
    for zones in runs(limits, length):
        long = [limits[zone + 1] - limits[zone] >= length - 1e-9 for zone in zones]
        if sum(long) <= 1:
            yield zones


def _along_side(given: Values) -> list[Row]:
    hull, spaces = hull_of(given), Spaces.of(given)
    limits = zone_limits(given["aft"], given["forward"])
    placed = runs if given["anywhere"] == "yes" else _between_bulkheads
    damages = {}
    for side, zones in itertools.product(SIDES[given["sides"]], placed(limits, given["l"])):
        damages[f"{side[0].upper()}{run_name(zones)}"] = [
            row
            for aft, forward in (limits[zone : zone + 2] for zone in zones)
            for row, box in spaces.between(aft, forward)
            if waterline(hull, max(aft, box.x_1), min(forward, box.x_2), given["d_s"])[1]
            < outer_face(box, side) + given["b"] - CLOSE
        ]
    return _at_any_height(spaces, damages, given)


along_side = listing(
    Text(
        "The zones that the damage can open together, and in them the compartments that come "
        "within its depth of the shell. A case is named by its side, zones and draught.",
        "Зоны, которые повреждение может затронуть одновременно, и отсеки в них, отстоящие от "
        "обшивки борта меньше чем на его глубину. Случай обозначен бортом, зонами и осадкой.",
    ),
    ("z_1 < H",),
    OFFSETS
    | BOXES
    | _ZONES
    | _DRAUGHTS
    | dict.fromkeys(("d_s", "l", "b", "H"), LENGTH)
    | dict.fromkeys(("sides", "anywhere"), Slot(text=True)),
    _BREACHES,
    _along_side,
)


def cuts(edges: Iterable[float], low: float, high: float) -> list[float]:
    return distinct(np.clip([low, high, *edges], low, high).tolist())


def under(
    hull: Hull, spaces: Spaces, ends: tuple[float, float], width: float, height: float
) -> Iterator[list[int]]:
    """What a bottom damage over this length opens, at each place across and each lesser height."""
    aft, forward = ends
    near = [(row, box) for row, box in spaces.between(aft, forward) if box.z_1 < height - CLOSE]
    x = np.clip([aft, forward, *hull.x], max(aft, hull.x[0]), min(forward, hull.x[-1]))
    half = float(hull.half_breadth(np.unique(x), height).max())
    across = cuts((y for _, box in near for y in box[2:4]), -half, half)
    for cells in runs(across, width):
        low, high = across[cells[0]] + CLOSE, across[cells[-1] + 1] - CLOSE
        for floor in reversed(distinct([box.z_1 for _, box in near])):
            yield [
                row
                for row, box in near
                if box.y_1 < high and box.y_2 > low and box.z_1 <= floor + CLOSE
            ]


def reach_of(limits: Sequence[float], cells: range, length: float) -> tuple[float, float]:
    """Where a breach of this length can lie while it opens just these cells."""
    return (
        max(limits[cells[0]], limits[cells[-1]] - length),
        min(limits[cells[-1] + 1], limits[cells[0] + 1] + length),
    )


def _along_bottom(given: Values) -> list[Row]:
    hull, spaces = hull_of(given), Spaces.of(given)
    low = [box for box in spaces.boxes if box.z_1 < given["h"] - CLOSE]
    limits = cuts((x for box in low for x in box[:2]), hull.x[0], hull.x[-1])
    damages = []
    for cells in runs(limits, given["l"]):
        aft, forward = limits[cells[0]], limits[cells[-1] + 1]
        reach = reach_of(limits, cells, given["l"])
        if any(a < reach[1] - CLOSE and f > reach[0] + CLOSE for a, f in rows_of(given, *_ZONES)):
            width = given["b_fore"] if forward > given["x_fore"] else given["b_aft"]
            extents = under(hull, spaces, (aft, forward), width, given["h"])
            damages.append(_opened(spaces, filter(None, extents)))
    if not (damages := list(dict.fromkeys(filter(None, damages)))):
        raise KeelbookError(
            "no compartment is within reach of a bottom damage in the parts of the table "
            "single_bottom; check their limits"
        )
    return [
        {"name": f"B{number}/{draught}", "draught": draught, "opened": opened}
        for draught in given["condition"]
        for number, opened in enumerate(damages, 1)
    ]


along_bottom = listing(
    Text(
        "Every set of compartments that a bottom damage of this size or less can open, "
        "wherever it touches the parts listed.",
        "Все сочетания отсеков, которые может вскрыть повреждение днища этого или меньшего "
        "размера, затрагивающее перечисленные участки.",
    ),
    ("z_1 < h",),
    OFFSETS
    | BOXES
    | _ZONES
    | {"condition": WORDS}
    | dict.fromkeys(("l", "b_fore", "b_aft", "h", "x_fore"), LENGTH),
    _BREACHES,
    _along_bottom,
)
