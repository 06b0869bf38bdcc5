"""The deterministic damage cases of a ship, and the spaces and liquids of each."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import replace

from keelbook.base.errors import KeelbookError
from keelbook.base.language import Text
from keelbook.ship.subdivision.arrangement import Rows
from keelbook.ship.subdivision.positions import Placing, Positions
from keelbook.ship.subdivision.symmetry import Fitting, likeness
from keelbook.solvers import slots
from keelbook.solvers.buoyancy.given_hull import HULL, hull_of
from keelbook.solvers.contract import Slot, Values
from keelbook.solvers.general.listing import Row, listing, rows_of
from keelbook.solvers.subdivision.damage_slots import SPACES
from keelbook.solvers.subdivision.damage_spaces import read, spaces_of, written

_KINDS = {"side": "l_side", "bottom": "z_bottom", "raking": "b_raking", "ice": "h_ice"}
"""Each kind of damage, and an extent that is given only if that kind applies."""
_EXTENTS = (
    *_KINDS.values(),
    *("b_side", "x_fore", "l_fore", "b_fore", "l_rest", "b_rest", "x_raking"),
    *("x_ice", "l_ice_fore", "l_ice_rest", "b_ice", "z_ice"),
)
_MASSES = Slot("t", column=True, optional=True)
_LIQUIDS = {"tank": slots.SOME_WORDS, "m": _MASSES} | dict.fromkeys(
    ("x_m", "y_m", "z_m"), slots.SOME_LENGTHS
)
_MOST_CASES = 1000


def _fittings(given: Values) -> list[Fitting]:
    behind = given.get("leads_to", [""] * len(given["x_o"]))
    points = zip(rows_of(given, "x_o", "y_o", "z_o", "weathertight"), behind, strict=True)
    return [
        *(Fitting(x, y, z, m, tank) for tank, m, x, y, z in rows_of(given, *_LIQUIDS)),
        *(Fitting(x, y, z, tight, space) for (x, y, z, tight), space in points),
    ]


def _opened(kind: str, positions: Positions, machinery: Rows, given: Values) -> Iterator[list[int]]:
    def placing(length: str, start: str = "") -> Placing:
        between = given["ice_position" if kind == "ice" else "position"] == "between"
        alone = machinery if kind != "ice" and given["engine"] != "damaged" else frozenset()
        return Placing(given[length], between, alone, given.get(start, -math.inf))

    if kind == "side":
        by_section_3 = given.get("rules") != "section_4"
        count = int(given.get("compartments", 0))
        side = replace(placing("l_side"), compartments=count, peaks=by_section_3)
        yield from positions.side(side, given["b_side"])
        yield positions.bow() if by_section_3 else []
    elif kind == "bottom":
        yield from positions.bottom(placing("l_rest"), given["b_rest"], given["z_bottom"])
        yield from positions.bottom(placing("l_fore", "x_fore"), given["b_fore"], given["z_bottom"])
    elif kind == "raking":
        yield from positions.raking(given["x_raking"], given["b_raking"], given["z_bottom"])
    else:
        for each in (placing("l_ice_rest"), placing("l_ice_fore", "x_ice")):
            yield from positions.shell(each, given["h_ice"], given["b_ice"], given["z_ice"])


def _cases(given: Values) -> list[Row]:
    spaces = spaces_of(given)
    if any(given.get("of_case", ())) or any(given.get("of_liquid", ())):
        raise KeelbookError(
            "this method lists the cases itself; leave out the column case, and give each space "
            "and each liquid once, or use subdivision.hull_cases"
        )
    for row, tank in enumerate(given.get("tank", ())):
        spaces.row_of(tank, f"row {row + 1} of the table outflow")
    positions = Positions(hull_of(given), spaces, given["d_s"])
    key = likeness(positions.hull, spaces, given["mu"], _fittings(given))
    engine = given.get("machinery")
    machinery = spaces.whole([spaces.row_of(engine, "the input machinery_space")] if engine else [])

    def to_port(rows: Rows) -> bool:
        return sum(spaces.parts[row].y_1 + spaces.parts[row].y_2 for row in rows) < 0

    listed, cases = set(), []
    by_section_3 = given.get("rules") != "section_4"
    kinds = [kind for kind, extent in _KINDS.items() if extent in given]
    for kind in kinds if by_section_3 else ["side"]:
        # An icebreaker's ice damage has a criterion of its own, which no other case stands for.
        by_s = kind == "ice" and given.get("arctic") == "no"
        sets = {spaces.whole(rows) for rows in _opened(kind, positions, machinery, given) if rows}
        if given.get("ice_engine" if kind == "ice" else "engine") == "spared":
            sets = {rows for rows in sets if not rows & machinery}
        new = []
        for rows in sorted(sets, key=lambda rows: (to_port(rows), sorted(rows))):
            if (key(rows), by_s) not in listed:
                listed.add((key(rows), by_s))
                new.append(rows)
        for number, rows in enumerate(new, 1):
            name, greatest = f"{kind[0].upper()}{number}", not any(rows < each for each in sets)
            steps = int(given["stages"]) + 1 if greatest and by_section_3 and not by_s else 1
            named = "; ".join(dict.fromkeys(given["space"][row] for row in sorted(rows)))
            cases += [
                {"name": f"{name}.{step}" if step < steps else name, "kind": kind, "spaces": named}
                | {"opened": written(rows), "k": step / steps, "by_s": "yes" * by_s}
                for step in range(steps, 0, -1)
            ]
    if not 0 < len(cases) <= _MOST_CASES:
        raise KeelbookError(
            f"the rules give this ship {len(cases)} damage cases, and from 1 to {_MOST_CASES} are "
            "taken; check her type and ice class, or list the cases for subdivision.hull_cases"
        )
    return cases


cases = listing(
    Text(
        "Each damage is moved along and across the ship, at its full size and at every lesser "
        "length, depth and height. Each set of spaces that it opens is listed once, under the "
        "first kind of damage that opens it. Mirror images are left out if the spaces, liquids and "
        "openings are symmetric. The sets that are not part of a larger one of their kind also "
        "get intermediate stages.",
        "Каждая пробоина полного размера и всех меньших длин, глубин и высот перемещается по длине "
        "и ширине судна. Каждое сочетание вскрываемых помещений приводится один раз, при первом "
        "виде повреждения, который его даёт. Если помещения, жидкие грузы и отверстия симметричны, "
        "зеркальные случаи опускаются. Для сочетаний, не входящих в более крупное того же вида, "
        "добавлены промежуточные стадии.",
    ),
    (),
    HULL
    | SPACES
    | _LIQUIDS
    | {
        "mu": slots.NUMBERS,
        "d_s": slots.LENGTH,
        "stages": slots.NUMBER,
        "weathertight": slots.WORDS,
    }
    | {"compartments": slots.SOME_NUMBER}
    | dict.fromkeys(("x_o", "y_o", "z_o"), slots.LENGTHS)
    | dict.fromkeys(("leads_to", "of_case", "of_liquid"), slots.SOME_WORDS)
    | dict.fromkeys(_EXTENTS, slots.SOME_LENGTH)
    | dict.fromkeys(
        ("machinery", "position", "engine", "ice_position", "ice_engine", "rules", "arctic"),
        slots.SOME_WORD,
    ),
    dict.fromkeys(("name", "kind", "opened", "spaces"), slots.WORDS)
    | {"k": slots.NUMBERS, "by_s": slots.SOME_WORDS},
    _cases,
)


_BOX = ("name", "aft", "forward", "port", "starboard", "bottom", "top", "permeability")


def _boxes(given: Values) -> list[Row]:
    rows = rows_of(given, "space", "x_1", "x_2", "y_1", "y_2", "z_1", "z_2", "mu")
    opened = spaces_of(given).whole(read(given["opened"], len(rows)))
    return [dict(zip(_BOX, rows[row], strict=True)) for row in sorted(opened)]


# The library takes a case's boxes by `taken`; rule files of users may call this one.
boxes = listing(
    Text("The boxes that this case opens.", "Помещения, вскрываемые в данном случае."),
    (),
    SPACES | {"opened": slots.WORD, "mu": slots.NUMBERS},
    dict.fromkeys(_BOX, slots.LENGTHS) | {"name": slots.WORDS, "permeability": slots.NUMBERS},
    _boxes,
)


def _taken(given: Values) -> list[Row]:
    spaces = given["space"]
    opened = {spaces[row] for row in read(given["opened"], len(spaces))}
    behind = set(given.get("leads_to", ())) - opened if given["progressive"] == "yes" else set()
    return [
        {"taken": "yes" if name in opened | behind else "no", "intact": "yes" * (name in behind)}
        for name in spaces
    ]


taken = listing(
    Text(
        "The spaces that this case opens, and any that may flood through an opening.",
        "Помещения, вскрываемые в данном случае, и те, которые могут быть затоплены через "
        "отверстия.",
    ),
    (),
    dict.fromkeys(("opened", "progressive"), slots.WORD)
    | {"space": slots.WORDS, "leads_to": slots.SOME_WORDS},
    {"taken": slots.WORDS, "intact": slots.SOME_WORDS},
    _taken,
)


def _damaged(given: Values) -> list[Row]:
    spaces = given["space"]
    opened = {spaces[row] for row in read(given["opened"], len(spaces))}
    return [{"damaged": "yes" if name in opened else "no"} for name in given["name"]]


damaged = listing(
    Text(
        "A liquid is lost if the case opens its tank.",
        "Жидкий груз выливается, если его цистерна вскрыта в данном случае.",
    ),
    (),
    {"opened": slots.WORD, "space": slots.WORDS, "name": slots.WORDS},
    {"damaged": slots.WORDS},
    _damaged,
)
