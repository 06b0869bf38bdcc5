"""The spaces of a drawing, each with what is in it: cargo, a liquid, or the sea."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from keelbook.base.language import NO_TEXT, Text
from keelbook.record.shapes import Fill
from keelbook.ship.hull import Hull
from keelbook.ship.solid import Solid, filled
from keelbook.ship.spaces import cut, whole
from keelbook.solvers.buoyancy.space_rows import PARTS, parts_of
from keelbook.solvers.contract import Slot, Values
from keelbook.solvers.drawings.conventions import filled_in, number
from keelbook.solvers.slots import SOME_NUMBERS, SOME_WORDS
from keelbook.solvers.subdivision.damage_spaces import read, written

SLOTS = {
    "space": SOME_WORDS,
    "flooded": SOME_WORDS,
    "intact": SOME_WORDS,
    "opened": Slot(text=True, optional=True),
    "numbered": Slot(text=True, optional=True),
    "item": SOME_WORDS,
    "P": Slot("t", column=True, optional=True),
    "fill": SOME_NUMBERS,
    "tank": SOME_WORDS,
    "tank_fill": SOME_NUMBERS,
}
WEIGHED = Text("{}\n{} t", "{}\n{} т")
_SOUNDED = Text("{}\n{} %")
_FLOODED = Text("Flooded space", "Затопленное помещение")
_SPARED = Text("Floods only through an opening", "Затапливается только через отверстие")
_LIQUID = Text("Liquid", "Жидкость")
_CARGO = Text("Load; its height is not shown", "Груз (уровень не показан)")


@dataclass(frozen=True)
class Space:
    name: str
    row: int
    solid: Solid
    label: Text
    pieces: tuple[Solid, ...] = ()
    fill: Fill = "none"
    key: Text = NO_TEXT
    level: float | None = None
    """Of a liquid, with the ship upright."""
    flooded: bool = False
    tag: str = ""


def cells(given: Values, *names: str) -> list[tuple[Any, ...]]:
    """The rows of some columns, of which all but the first may have been left out."""
    first = given.get(names[0], ())
    return list(zip(*(given.get(name, [math.nan] * len(first)) for name in names), strict=True))


def _level(solid: Solid, share: float) -> float:
    heights = np.linspace(solid.low[2], solid.high[2], 25)
    volumes = np.r_[0, filled(solid, heights[1:-1]).volume, solid.volume]
    return float(np.interp(share * solid.volume, volumes, heights))


def _empty(hull: Hull, given: Values) -> Iterator[Space]:
    """Rows of one name make one space, but for those that stay dry when the others flood."""
    # Another method's table of this name may give no shapes at all.
    shaped = any(str(cell) not in ("", "nan") for name in PARTS for cell in given.get(name, ()))
    parts = parts_of(given) if shaped else ()
    names = given.get("space", [""] * len(parts))
    wet = {row for row, name in enumerate(names) if name in given.get("flooded", ())}
    for extent in given["opened"].split(";") if "opened" in given else ():
        wet |= read(extent, len(parts))
    spared = {row for row, flag in enumerate(given.get("intact", ())) if flag == "yes"}
    wet -= spared
    rows: dict[tuple[str | int, bool], list[int]] = {}
    for row, name in enumerate(names[: len(parts)]):
        rows.setdefault((name or row, row in wet), []).append(row)
    for (_, flooded), own in rows.items():
        solid, name = whole(hull, [parts[row] for row in own]), names[own[0]]
        if solid.volume > 0:
            space = Space(
                name,
                own[0],
                solid,
                Text(name),
                tuple(cut(hull, parts[r]) for r in own),
                flooded=flooded,
                tag=written(own) if given.get("numbered") == "yes" else "",
            )
            yield replace(space, fill="grey", key=_SPARED) if own[0] in spared else space


def spaces_in(hull: Hull, given: Values) -> list[Space]:
    """Where some are flooded or laden, only those are named."""
    spaces = [_laden(space, given) for space in _empty(hull, given)]
    if any(space.fill != "none" for space in spaces):
        return [s if s.fill != "none" else replace(s, label=NO_TEXT) for s in spaces]
    return spaces


def _laden(space: Space, given: Values) -> Space:
    if space.flooded:
        return replace(space, fill="cross", key=_FLOODED)
    loads = [(P, fill) for name, P, fill in cells(given, "item", "P", "fill") if name == space.name]
    loads += [(math.nan, fill) for n, fill in cells(given, "tank", "tank_fill") if n == space.name]
    masses, shares = np.array(loads, dtype=float).reshape(-1, 2).T
    if (share := float(np.nansum(shares))) > 0:
        label = filled_in(_SOUNDED, space.label, number(100 * share, 0))
        level = _level(space.solid, share)
        return replace(space, label=label, fill="water", key=_LIQUID, level=level)
    if (mass := float(np.nansum(masses))) > 0:
        label = filled_in(WEIGHED, space.label, number(mass, 0))
        return replace(space, label=label, fill="hatch", key=_CARGO)
    return space
