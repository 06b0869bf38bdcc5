"""Areas, heights and first moments of a hull section's members, from the tables that give them."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator, Mapping
from itertools import combinations
from typing import Any

import numpy as np

from keelbook.base.errors import KeelbookError
from keelbook.base.language import Text
from keelbook.ship.panels import TOUCHING, nearest, overlapping, widest_panels
from keelbook.ship.scantlings import Profile, Strips, flat, profile_row, rolled, strips
from keelbook.solvers.contract import Slot, Values
from keelbook.solvers.general.listing import Row, listing, rows_with
from keelbook.solvers.slots import (
    LENGTH,
    LENGTHS,
    SOME_LENGTHS,
    SOME_NUMBERS,
    SOME_WORDS,
    WORDS,
    prefixed,
)

_DIRECTIONS = {"up": 1j, "down": -1j, "inboard": -1 + 0j, "outboard": 1 + 0j}
_ENDS = ("y_1", "z_1", "y_2", "z_2")
_STRESSES = Slot("MPa", column=True, optional=True)
_AREAS = Slot("m^2", column=True, optional=True)


def _slots(prefix: str, words: str, lengths: str, **others: Slot) -> dict[str, Slot]:
    slots = dict.fromkeys(words.split(), SOME_WORDS) | dict.fromkeys(lengths.split(), SOME_LENGTHS)
    return prefixed(prefix, slots | others | {"R": _STRESSES})


_PLATES = _slots("p_", "name role", "y_1 z_1 y_2 z_2 r t")
_PROFILES = _slots("l_", "name shape web", "y z a_y a_z h t b_f t_f", count=SOME_NUMBERS)
_LISTED = _slots("m_", "name shape", "t b r z y a_y a_z", count=SOME_NUMBERS, F=_AREAS)
_ALL = _PLATES | _PROFILES | _LISTED | {"B": LENGTH, "D": LENGTH}


def _needed(cells: Row, *names: str) -> list[float]:
    if blank := [name for name in names if name not in cells]:
        raise KeelbookError(f"it needs {' and '.join(blank)}")
    return [cells[name] for name in names]


def _ends(cells: Row) -> tuple[complex, complex]:
    return complex(cells["y_1"], cells["z_1"]), complex(cells["y_2"], cells["z_2"])


def _plate(cells: Row) -> Strips:
    a, b = _ends(cells)
    if a == b:
        raise KeelbookError("its two ends are the same point")
    return rolled(a, b, cells["r"], cells["t"]) if "r" in cells else flat(a, b, cells["t"])


def _step(cells: Row) -> complex:
    return complex(cells.get("a_y", 0), cells.get("a_z", 0))


def _profiles(cells: Row) -> Strips:
    step, towards = _step(cells), _DIRECTIONS[cells["web"]]
    if cells["count"] > 1 and not step:
        raise KeelbookError("a row of several needs the step to the next, a_y or a_z")
    if step:
        normal = 1j * step / abs(step)
        if abs(lean := (normal / towards).real) < 0.05:
            raise KeelbookError(f"its webs cannot point {cells['web']}, along their own row")
        towards = normal * math.copysign(1, lean)
    flange = (0.0, 0.0) if cells["shape"] == "flat_bar" else _needed(cells, "b_f", "t_f")
    if not 0 <= flange[1] < cells["h"]:
        raise KeelbookError("its flange must be thinner than its height h")
    profile = Profile(cells["h"], cells["t"], flange[0], flange[1], cells["shape"] == "tee")
    return profile_row(profile, complex(cells["y"], cells["z"]), step, int(cells["count"]), towards)


def _listed(cells: Row) -> Strips:
    """A row of the table that gives each member by its centroid."""
    centre = 1j * cells["z"]
    if cells["shape"] == "profile":
        return strips(centre, centre, cells["count"] * _needed(cells, "F")[0])
    t, b = _needed(cells, "t", "b")
    if cells["shape"] == "bilge":
        (r,) = _needed(cells, "r")
        arc = rolled(0j, complex(r, r), r, t)
        shift = centre - 1j * arc.height - r
        return strips(arc.start + shift, arc.end + shift, cells["count"] * t * b / len(arc.areas))
    rise = 0.5j * b if cells["shape"] == "vertical" else 0
    return strips(centre - rise, centre + rise, cells["count"] * t * b)


_KINDS: Mapping[str, tuple[str, Callable[[Row], Strips]]] = {
    "p_": ("plates", _plate),
    "l_": ("longitudinals", _profiles),
    "m_": ("members", _listed),
}


def _shaped(given: Values, prefix: str) -> Iterator[tuple[Row, Strips]]:
    table, shape = _KINDS[prefix]
    for cells in rows_with(given, prefix):
        try:
            member = shape(cells)
            y, z = member.points.real, member.points.imag
            off = z.min() < -0.2 * given["D"] or z.max() > 1.6 * given["D"]
            if off or (prefix != "m_" and (y.min() < -0.2 or y.max() > 0.51 * given["B"])):
                raise KeelbookError(
                    "it lies outside the half section, of breadth B/2 and depth D; check its "
                    "coordinates and their units"
                )
        except KeelbookError as error:
            raise KeelbookError(f'"{cells["name"]}" in the table {table}: {error}') from None
        if member.area > 0:
            yield cells, member


def _members(given: Values) -> list[tuple[str, Row, Strips]]:
    found = [(prefix, *each) for prefix in _KINDS for each in _shaped(given, prefix)]
    if "p_name" in given and not len(given["p_name"]):
        raise KeelbookError(
            "no row of other_plates is for this section; give its plates there, with its name in "
            "the column section"
        )
    if not found:
        raise KeelbookError(
            "the section has no members; give the tables plates and longitudinals, or members"
        )
    return found


def _drawn(prefix: str, cells: Row, member: Strips) -> Row:
    """What the drawing of the section takes; a row of profiles is shown by its webs."""
    if prefix == "l_":
        webs = member.start[::2].mean(), member.end[::2].mean()
        ends = dict(zip(_ENDS, (c for end in webs for c in (end.real, end.imag)), strict=True))
        return {k: cells[k] for k in ("count", "a_y", "a_z") if k in cells} | ends
    return cells | ({"shape": "bilge"} if prefix == "p_" and "r" in cells else {})


_DRAWN = ("count", "b", "r", "y", "z", "a_y", "a_z", *_ENDS)


def _refuse_doubles(members: list[tuple[str, Row, Strips]]) -> None:
    """Steel that is entered twice would count twice in the section modulus."""
    plates = [(cells["name"], plate) for prefix, cells, plate in members if prefix == "p_"]
    pair = overlapping([plate for _, plate in plates])
    doubles = [(plates[pair[0]][0], plates[pair[1]][0])] if pair else []
    rows = [
        (cells["name"], (row.start[::2] + row.end[::2]) / 2, cells["t"])
        for prefix, cells, row in members
        if prefix == "l_"
    ]
    doubles += [
        (name, other)
        for (name, webs, t), (other, theirs, _) in combinations(rows, 2)
        if abs(webs[:, None] - theirs).min() < t
    ]
    if doubles:
        raise KeelbookError(
            f'"{doubles[0][0]}" and "{doubles[0][1]}" take up the same place in the section, and '
            "would count twice; check their coordinates"
        )


def _parts(given: Values) -> Iterator[Row]:
    members = _members(given)
    _refuse_doubles(members)
    for prefix, cells, member in members:
        top = member.points.imag.max()
        if prefix == "m_":
            # Without a duty, a member is a coaming or a trunk if it stands clear of any camber.
            reach = cells["b"] / 4 if cells["shape"] == "vertical" else -given["B"] / 40
            raised = cells["z"] + reach > given["D"]
            outermost = cells["y"] if cells["shape"] == "vertical" and "y" in cells else None
        else:
            clear = prefix == "p_" and top > given["D"] + given["B"] / 40
            raised = clear or cells.get("role") in ("coaming", "above_deck")
            outermost = member.points.real.max()
        drawn = _drawn(prefix, cells, member)
        yield {name: drawn.get(name, math.nan) for name in _DRAWN} | {
            "name": cells["name"],
            "shape": drawn.get("shape", "vertical"),
            "A": member.area,
            "z_c": member.height,
            "i_0": member.inertia,
            "z_low": member.points.imag.min(),
            "z_top": top,
            "y_top": (given["B"] / 2 if outermost is None else outermost) if raised else math.nan,
            "R": cells.get("R", given["R_eH"]),
        }


parts = listing(
    Text(
        "A plate is a strip of its thickness about the line between its ends, straight or an arc. "
        "A profile is a web and a flange. A member in the centreplane enters with half its area.",
        "Лист рассматривается как полоса своей толщины вдоль прямой или дуги между его кромками, "
        "профиль – как стенка с пояском. Связи в диаметральной плоскости вводятся половиной "
        "площади.",
    ),
    (),
    _ALL | {"R_eH": Slot("MPa")},
    {"name": WORDS, "shape": WORDS, "A": Slot("m^2", column=True), "i_0": Slot("m^4", column=True)}
    | dict.fromkeys(("z_c", "z_low", "z_top"), LENGTHS)
    | dict.fromkeys(("y_top", *_DRAWN[1:]), SOME_LENGTHS)
    | {"count": SOME_NUMBERS, "R": Slot("MPa", column=True)},
    _parts,
)


def _by_centroid(prefix: str, cells: Row, member: Strips) -> Row:
    centre = np.average((member.start + member.end).real / 2, weights=member.areas)
    run = member.end[-1] - member.start[0]
    width, rise = float(abs(member.end - member.start).sum()), abs(run.imag)
    placed = {"z": member.height, "y": centre}
    if prefix == "m_":
        return cells
    if prefix == "l_":
        steps = {name: cells[name] for name in ("a_y", "a_z") if cells.get(name)}
        each = {"count": cells["count"], "F": member.area / cells["count"]}
        return placed | steps | each | {"shape": "profile"}
    plate = placed | {"count": member.area / (width * cells["t"]), "t": cells["t"], "b": width}
    if (
        "r" in cells
        and run.real > 0
        and math.isclose(width, cells["r"] * math.pi / 2, rel_tol=0.05)
    ):
        return plate | {"shape": "bilge", "r": cells["r"]}
    if rise < width / 10:
        return plate | {"shape": "horizontal"}
    return plate | {"shape": "vertical", "b": rise, "t": cells["t"] * width / rise}


_BEAM = ("t", "b", "r", "z", "y", "a_y", "a_z")

beam = listing(
    Text(
        "Each member keeps its area and its centroid. A sloping plate becomes a vertical one of "
        "the same height.",
        "Площадь и центр тяжести каждой связи сохраняются. Наклонный лист заменяется вертикальным "
        "той же высоты.",
    ),
    (),
    _ALL,
    {"name": WORDS, "shape": WORDS, "count": SOME_NUMBERS, "F": _AREAS}
    | dict.fromkeys(_BEAM, SOME_LENGTHS),
    lambda given: (
        dict.fromkeys((*_BEAM, "F"), math.nan) | {"name": each[1]["name"]} | _by_centroid(*each)
        for each in _members(given)
    ),
)


def _strakes(given: Values) -> Iterator[Row]:
    whole = [member for *_, member in _members(given)]
    feet = [foot for _, each in _shaped(given, "l_") for foot in each.start[::2].tolist()]
    plates = list(_shaped(given, "p_"))
    framed = [cells.get("framing") == "longitudinal" for cells, _ in plates]
    bays = widest_panels([plate for _, plate in plates], feet, framed)
    for (_, plate), bay, along in zip(plates, bays, framed, strict=True):
        z, run = plate.points.imag, plate.end - plate.start
        level = float(np.clip(given["e"], z.min(), z.max()))
        # A deck or a bottom that lies at the level itself loads the strake beside it.
        level += math.copysign(1e-9, given["e"] - level)
        yield {
            "z_low": z.min(),
            "z_top": z.max(),
            "width": abs(run).sum(),
            "bay": bay if along else math.nan,
            "alpha": np.degrees(np.arctan2(abs(run.imag), abs(run.real))).min(),
            "S": 2 * sum(member.moment_above(level, given["e"]) for member in whole),
        }


strakes = listing(
    Text(
        "The first moment S is that of both halves of the section, above the level of the strake "
        "that is nearest to the neutral axis.",
        "Статический момент S определён для обеих половин сечения выше того уровня пояса, который "
        "ближе всего к нейтральной оси.",
    ),
    (),
    _ALL | {"e": LENGTH, "p_framing": SOME_WORDS},
    dict.fromkeys(("z_low", "z_top", "width"), LENGTHS)
    | {"bay": SOME_LENGTHS}
    | {"alpha": Slot("deg", column=True), "S": Slot("m^3", column=True)},
    _strakes,
)


def _standing(given: Values) -> Iterator[Row]:
    plates = list(_shaped(given, "p_"))
    for cells, profiles in _shaped(given, "l_"):
        under: list[dict[str, Any]] = []
        feet = profiles.start[::2]
        distances = (nearest(plate, feet)[0] for _, plate in plates)
        for foot, *gaps in zip(feet.tolist(), *distances, strict=True):
            if min(gaps, default=math.inf) > TOUCHING:
                raise KeelbookError(
                    f'"{cells["name"]}" in the table longitudinals stands on no plate at '
                    f"y = {foot.real:.3f} m, z = {foot.imag:.3f} m; check its place, count and step"
                )
            under.append(plates[int(np.argmin(gaps))][0])
        weakest = min(under, key=lambda plate: plate["t_b"])
        panels = [p["l"] for p in under if "l" in p and p.get("framing") == "longitudinal"]
        z, run = profiles.points.imag, profiles.end[0] - profiles.start[0]
        yield {
            "z_low": z.min(),
            "z_top": z.max(),
            "alpha": math.degrees(math.atan2(abs(run.imag), abs(run.real))),
            "t_p": weakest["t_b"],
            "sigma_Ep": min(plate.get("sigma_E", 0.0) for plate in under),
            "l_p": min(panels, default=math.nan),
        }


standing = listing(
    Text(
        "Of the plates on which a row of longitudinals stands, the least net thickness and the "
        "least elastic buckling stress are taken.",
        "Из листов, на которых установлен ряд продольных балок, приняты наименьшая нетто-толщина и "
        "наименьшее эйлерово напряжение.",
    ),
    (),
    _PLATES
    | _PROFILES
    | {"B": LENGTH, "D": LENGTH, "p_t_b": SOME_LENGTHS, "p_sigma_E": _STRESSES}
    | {"p_l": SOME_LENGTHS, "p_framing": SOME_WORDS},
    dict.fromkeys(("z_low", "z_top", "t_p"), LENGTHS)
    | {
        "alpha": Slot("deg", column=True),
        "sigma_Ep": Slot("MPa", column=True),
        "l_p": SOME_LENGTHS,
    },
    _standing,
)
