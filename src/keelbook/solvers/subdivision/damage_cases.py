"""The lists behind the attained index: groups of zones, penetrations, and damage cases.

A case is named as ``S3-4.2.1/p``: the side, the zones, the penetration k, the height m and the
draught. The probabilities themselves are formulas of the rule files.
"""

from __future__ import annotations

import itertools

import numpy as np

from keelbook.base.errors import KeelbookError
from keelbook.base.language import Text
from keelbook.base.limits import DAMAGE_CASES
from keelbook.expressions.digits import as_typed
from keelbook.ship.subdivision.zones import (
    CLOSE,
    SIDES,
    distinct,
    run_name,
    runs,
    zone_limits,
    zones_meant,
    zones_of,
)
from keelbook.solvers import slots
from keelbook.solvers.contract import Values
from keelbook.solvers.general.listing import Row, listing, rows_of
from keelbook.solvers.subdivision.damage_slots import BULKHEADS, GROUP, ZONES

_LIMITS = ("x_1", "x_a", "x_f", "x_2")


def _groups(given: Values) -> list[Row]:
    edges = zone_limits(given["aft"], given["forward"])
    limits = [edge - edges[0] for edge in edges]
    if abs(limits[-1] - given["L_s"]) > CLOSE:
        raise KeelbookError(
            f"the zones are {as_typed(limits[-1])} m long together, and L_s is "
            f"{as_typed(given['L_s'])} m; they must run from one terminal to the other"
        )
    # The rule tells an end zone by equality with L_s.
    limits[-1] = given["L_s"]
    return [
        {
            "name": run_name(zones),
            "j": zones[0] + 1,
            "n": len(zones),
            "x_1": limits[zones[0]],
            "x_a": limits[zones[0] + 1],
            "x_f": limits[zones[-1]],
            "x_2": limits[zones[-1] + 1],
        }
        for zones in runs(limits, given["longest"])
        if len(zones) <= given.get("most", len(limits))
    ]


groups = listing(
    Text(
        "Every zone, and every run of adjacent zones that the longest damage can open.",
        "Все зоны и все группы смежных зон, которые может затронуть самое длинное повреждение.",
    ),
    ("x_f - x_a < longest",),
    {
        **ZONES,
        "L_s": slots.LENGTH,
        "longest": slots.LENGTH,
        "most": slots.SOME_NUMBER,
    },
    {"name": slots.WORDS, **GROUP, **dict.fromkeys(_LIMITS, slots.LENGTHS)},
    _groups,
)


def _penetrations(given: Values) -> dict[tuple[str, int], list[float]]:
    """The bulkheads of each side of each zone."""
    count = int(max(given["j"]))
    found: dict[tuple[str, int], list[float]] = {
        key: [] for key in itertools.product(SIDES["both"], range(count))
    }
    for b, number, side in rows_of(given, "distance", "zone", "bulkhead_side"):
        zones = zones_meant(number, count, "bulkheads")
        for key in itertools.product(SIDES["both"] if side == "both" else [side], zones):
            found[key] += [b] if CLOSE < b < given["B"] / 2 - CLOSE else []
    for zone in range(count if given["sides"] == "symmetric" else 0):
        if distinct(found["starboard", zone]) != distinct(found["port", zone]):
            raise KeelbookError(
                f'the bulkheads of zone {zone + 1} differ between the sides; give sides = "both"'
            )
    return found


def _damages(given: Values) -> list[Row]:
    bulkheads, rows = _penetrations(given), []
    for side in SIDES[given["sides"]]:
        for group, j, n, *limits in rows_of(given, "group", "j", "n", *_LIMITS):
            met = [b for zone in zones_of(j, n) for b in bulkheads[side, zone]]
            layers = itertools.pairwise([0.0, *distinct(met), given["B"] / 2])
            rows += [
                {"name": f"{side[0].upper()}{group}.{k}", "side": side, "in_group": group}
                | {"first": j, "count": n, "b_0": b_0, "b": b}
                | dict(zip(("from_1", "from_a", "to_f", "to_2"), limits, strict=True))
                for k, (b_0, b) in enumerate(layers, 1)
            ]
            _require_few(rows)
    return rows


def _require_few(rows: list[Row]) -> None:
    if len(rows) > DAMAGE_CASES:
        raise KeelbookError(
            f"there are over {DAMAGE_CASES} damage cases, which is the limit; give fewer "
            "zones, bulkheads or decks, or set n_max"
        )


damages = listing(
    Text(
        "Each group is divided in depth at the longitudinal bulkheads of all its zones.",
        "Каждая группа делится по глубине продольными переборками всех входящих в неё зон.",
    ),
    ("0 <= b_0 < b <= B/2",),
    {
        "group": slots.WORDS,
        **GROUP,
        **dict.fromkeys(_LIMITS, slots.LENGTHS),
        "B": slots.LENGTH,
        "sides": slots.WORD,
        **BULKHEADS,
    },
    dict.fromkeys(("name", "side", "in_group"), slots.WORDS)
    | dict.fromkeys(("first", "count"), slots.NUMBERS)
    | dict.fromkeys(("from_1", "from_a", "to_f", "to_2", "b_0", "b"), slots.LENGTHS),
    _damages,
)


def _spans(given: Values) -> list[Row]:
    wanted = set()
    for n, x_1, x_a, x_f, x_2, *depths in rows_of(given, "n", *_LIMITS, "outer", "inner"):
        terms = [(x_1, x_2), (x_1, x_f), (x_a, x_2), (x_a, x_f)][: {1: 1, 2: 3}.get(n, 4)]
        wanted |= {(*term, *depths) for term in terms}
    return [dict(zip(("start", "end", "b_0", "b"), key, strict=True)) for key in sorted(wanted)]


spans = listing(
    Text(
        "The limits and depths for which p and r are needed, each listed once.",
        "Границы и глубины, для которых нужны факторы p и r, без повторений.",
    ),
    ("start < end",),
    {"n": slots.NUMBERS} | dict.fromkeys((*_LIMITS, "outer", "inner"), slots.LENGTHS),
    dict.fromkeys(("start", "end", "b_0", "b"), slots.LENGTHS),
    _spans,
)


def _deck_heights(given: Values) -> list[list[float]]:
    """The horizontal boundaries of each zone."""
    tops = given["top"]
    found: list[list[float]] = [[] for _ in tops]
    for height, number in rows_of(given, "height", "zone"):
        for zone in zones_meant(number, len(tops), "decks"):
            if height <= tops[zone] + CLOSE:
                found[zone].append(height)
            elif not np.isnan(number):
                raise KeelbookError(
                    f"a deck of zone {zone + 1} is at {as_typed(height)} m, above the zone's "
                    f"uppermost boundary at {as_typed(tops[zone])} m; check the table decks"
                )
    return found


def _cases(given: Values) -> list[Row]:
    decks, rows = _deck_heights(given), []
    for draught, d in rows_of(given, "condition", "condition_d"):
        for damage, group, j, n in rows_of(given, "of_damage", "of_group", "j", "n"):
            zones = zones_of(j, n)
            top = max(given["top"][zone] for zone in zones)
            if top <= d:
                raise KeelbookError(
                    f"the uppermost boundary of zone {group} is not above the draught of "
                    f"{as_typed(d)} m; check H in the table zones"
                )
            levels = distinct([h for zone in zones for h in decks[zone] if h < top - CLOSE])
            above = [h for h in levels if h > d]
            rows += [
                {"name": f"{damage}.{m}/{draught}", "damage": damage, "group": group}
                | {"draught": draught, "d": d, "H_0": lower, "H": upper}
                | {"uppermost": "yes" if upper == top else "no"}
                | {"lesser": len(levels) - len(above)}
                for m, (lower, upper) in enumerate(itertools.pairwise([np.nan, *above, top]), 1)
            ]
            _require_few(rows)
    return rows


cases = listing(
    Text(
        "At each draught, each damage is divided in height at the decks above the waterline. "
        "Each deck at or below the waterline adds a lesser extent, which starts at that deck.",
        "При каждой осадке повреждение делится по высоте палубами выше ватерлинии. Каждая палуба "
        "на уровне ватерлинии или ниже даёт повреждение меньшего размера, начинающееся от неё.",
    ),
    ("d < H_0 < H",),
    {
        "of_damage": slots.WORDS,
        "of_group": slots.WORDS,
        **GROUP,
        "condition": slots.WORDS,
        "condition_d": slots.LENGTHS,
        "top": slots.LENGTHS,
        "height": slots.SOME_LENGTHS,
        "zone": slots.SOME_NUMBERS,
    },
    dict.fromkeys(("name", "damage", "group", "draught", "uppermost"), slots.WORDS)
    | {"d": slots.LENGTHS, "H_0": slots.SOME_LENGTHS, "H": slots.LENGTHS, "lesser": slots.NUMBERS},
    _cases,
)
