"""The ship's tanks, from her sounding tables or her spaces, under the names that she gives them."""

from __future__ import annotations

import math
import re
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from keelbook.base.errors import KeelbookError, hint
from keelbook.ship.tanks import Tank, modelled, tabulated
from keelbook.solvers.buoyancy.given_hull import HULL, hull_of
from keelbook.solvers.buoyancy.space_rows import HOLDS, PARTS, solids_of
from keelbook.solvers.contract import Slot, Values
from keelbook.solvers.general.listing import Row, is_blank, rows_with
from keelbook.solvers.slots import SOME_LENGTHS, SOME_NUMBERS, SOME_VOLUMES, SOME_WORDS, prefixed

DENSITIES = Slot("t/m^3", column=True, optional=True)
INERTIAS = Slot("m^4", column=True, optional=True)
_LISTED = dict.fromkeys(("name", "number", "sheet", "category", "liquid", "group"), SOME_WORDS)
_LISTED |= {"x_1": SOME_LENGTHS, "x_2": SOME_LENGTHS, "rho_l": DENSITIES}
_LISTED |= {"fill_min": SOME_NUMBERS, "fill_max": SOME_NUMBERS}
_SOUNDED = {"tank": SOME_WORDS, "V": SOME_VOLUMES, "i_x": INERTIAS} | dict.fromkeys(
    "Hxyz", SOME_LENGTHS
)
_SPACES = {"space": SOME_WORDS, "kind": SOME_WORDS, "net": SOME_NUMBERS, "rho_l": DENSITIES}
SLOTS = HULL | PARTS | _SPACES
SLOTS |= prefixed("tanks_", _LISTED) | prefixed("soundings_", _SOUNDED)
_BY_KIND = {"liquid": "", "liquid_cargo": "cargo"}
_BY_KIND |= dict.fromkeys(HOLDS, "dry_cargo")


@dataclass(frozen=True)
class Listed:
    name: str
    stated: Row
    """Its cells in the table of tanks, and else in the table of spaces."""
    tank: Tank

    @property
    def bounds(self) -> tuple[float, float]:
        """The volumes between which it is used."""
        least, most = self.stated.get("fill_min", 0.0), self.stated.get("fill_max", 1.0)
        return least * self.tank.capacity, most * self.tank.capacity


@dataclass(frozen=True)
class Tanks:
    all: list[Listed]

    def called(self, name: str, place: str) -> Listed:
        found = [each for each in self.all if name in (each.name, each.stated.get("number"))]
        found = found or [each for each in self.all if name == _bracketed(each.name)]
        if len(found) > 1:
            raise KeelbookError(f'{place}: several tanks are called "{name}"; use its number')
        if not found:
            known = hint(name, [each.name for each in self.all])
            raise KeelbookError(
                f'{place}: "{name}" has no soundings, and is no tank or hold{known}'
            )
        return found[0]


def _bracketed(name: str) -> str:
    """The number in a title such as "Fore peak (201)"."""
    return found[1].strip() if (found := re.search(r"\(([^()]+)\)\s*$", name)) else ""


def _rising(volumes: list[float]) -> list[int]:
    """The most rows, up to the last, in which the volume never falls."""
    if volumes == sorted(volumes):
        return list(range(len(volumes)))
    chains: list[list[int]] = []
    for row, volume in enumerate(volumes):
        before = (chain for chain in chains if volumes[chain[-1]] <= volume)
        chains.append([*max(before, key=len, default=[]), row])
    return chains[-1]


def _sounded(name: str, rows: list[Row]) -> tuple[Row, Tank]:
    """A few misprinted volumes are passed over, and counted."""
    table = np.array(sorted([row[c] for c in ("H", "V", *"xyz", "i_x")] for row in rows))
    kept = _rising(table[:, 1].tolist())
    if len(kept) < 0.9 * len(table) or (len(table) > 1 and table[-1, 1] < table[-2, 1]):
        falls = np.flatnonzero(np.diff(table[:, 1]) < 0)
        raise KeelbookError(
            f'in the soundings of "{name}" the volume falls at H = {table[falls[0] + 1, 0]:g} m; '
            "mend that row. H is the depth of the liquid, not the ullage"
        )
    if (twins := np.flatnonzero(np.diff(table[:, 0]) == 0)).size:
        raise KeelbookError(f'"{name}" has two soundings at H = {table[twins[0], 0]:g} m; keep one')
    if len(table) < 2 or table[-1, 1] <= 0:
        raise KeelbookError(f'the soundings of "{name}" need two rows or more, up to the full tank')
    table = table[kept]
    tank = tabulated(table[:, 0], table[:, 1], table[:, 2:5], table[:, 5])
    return {"misprints": len(rows) - len(kept)}, tank


def _modelled(given: Values) -> Iterator[tuple[str, Row, Tank]]:
    if "hull" not in given or all(map(is_blank, given.get("kind", ()))):
        return
    stated: dict[str, Row] = {}
    for row in rows_with({f"_{name}": given[name] for name in _SPACES if name in given}, "_"):
        stated[row["space"]] = row | stated.get(row["space"], {})
    for name, solid in solids_of(hull_of(given), given).items():
        if (own := stated[name]).get("kind") in _BY_KIND:
            ends = {"x_1": solid.low[0], "x_2": solid.high[0], "category": _BY_KIND[own["kind"]]}
            yield name, own | ends, modelled(solid, float(own.get("net", 1.0)))


def tanks_of(given: Values) -> Tanks:
    """A tank's own soundings come before the model's."""
    soundings: dict[str, list[Row]] = {}
    for row in rows_with(given, "soundings_"):
        soundings.setdefault(row["tank"], []).append(row)
    found = {name: (own, tank) for name, own, tank in _modelled(given)}
    for name, rows in soundings.items():
        own, tank = _sounded(name, rows)
        found[name] = (found[name][0] if name in found else {}) | own, tank
    listed, taken = [], set[str]()
    rows = rows_with(given, "tanks_")
    names = [row["name"] for row in rows]
    for number, row in enumerate(rows, 1):
        keys = [row[key] for key in ("sheet", "number", "name") if key in row]
        titles = [key for key in keys if key in found]
        titles += [title for title in found if _bracketed(title) in keys]
        if not titles and "liquid" in row:
            raise KeelbookError(
                f'row {number} of the table tanks gives "{row["name"]}" a liquid, but it has no '
                "soundings and is no tank among the compartments, so its free surface is unknown"
                + hint(row["name"], found)
            )
        if not titles:
            continue
        if titles[0] in taken:
            raise KeelbookError(f'row {number} of the table tanks names "{titles[0]}" again')
        if row.get("x_2", math.inf) <= row.get("x_1", -math.inf):
            raise KeelbookError(f"in row {number} of the table tanks, x_2 must lie forward of x_1")
        taken.add(titles[0])
        own, tank = found[titles[0]]
        twin = names.count(row["name"]) > 1 and "number" in row
        listed.append(
            Listed(row["name"] + (f" ({row['number']})" if twin else ""), own | row, tank)
        )
    return Tanks(listed + [Listed(n, *each) for n, each in found.items() if n not in taken])
