"""The rows of a table of spaces, as every solver reads them."""

from __future__ import annotations

import math
from collections.abc import Mapping

import numpy as np

from keelbook.base.errors import RowError
from keelbook.ship.hull import Hull
from keelbook.ship.solid import Solid
from keelbook.ship.spaces import Part, Side, cut, meshed, sloping, whole
from keelbook.solvers.contract import SOLIDS, Values
from keelbook.solvers.slots import SOME_LENGTHS

LIMITS = ("x_1", "x_2", "y_1", "y_2", "z_1", "z_2")
_SLOPES = ("y_1_top", "y_2_top", "y_1_fore", "y_2_fore")
TANKS, HOLDS = ("liquid", "liquid_cargo"), ("dry_cargo", "containers", "roro")
"""The kinds of space."""
PARTS = dict.fromkeys((*LIMITS, *_SLOPES), SOME_LENGTHS) | {"mesh": SOLIDS}
"""A rule file fills these with ``share = ["its table"]``."""


def parts_of(given: Values) -> tuple[Part, ...]:
    columns = {name: given[name] for name in (*LIMITS, *_SLOPES) if name in given}
    count = max((len(given[name]) for name in PARTS if name in given), default=0)
    parts = []
    for row, mesh in enumerate(given.get("mesh", [""] * count)):
        stated = {name: float(c[row]) for name, c in columns.items() if not math.isnan(c[row])}
        if mesh:
            corners = np.column_stack([mesh.solid.low - 1, mesh.solid.high + 1]).ravel().tolist()
            around = dict(zip(LIMITS, corners, strict=True))
            parts.append(meshed(mesh.solid, _part(around | stated, row + 1)))
        else:
            parts.append(_part(stated, row + 1))
    return tuple(parts)


def _part(stated: Mapping[str, float], number: int) -> Part:
    if missing := [name for name in LIMITS if name not in stated]:
        raise RowError(
            f"row {number} of the table of spaces lacks {', '.join(missing)}; give all six "
            "limits, which may lie outside the hull, or a mesh",
            number - 1,
            PARTS,
        )
    port, starboard = (
        Side(stated[y], stated.get(f"{y}_top", stated[y]), stated.get(f"{y}_fore", stated[y]))
        for y in ("y_1", "y_2")
    )
    along, up = (stated["x_1"], stated["x_2"]), (stated["z_1"], stated["z_2"])
    widths = [b - a for a, b in zip(port, starboard, strict=True)]
    if stated.keys() & _SLOPES and (min(widths) < 0 or along[1] <= along[0] or up[1] <= up[0]):
        raise RowError(
            f"in row {number} of the table of spaces a first limit lies beyond the second; "
            "y_1 is the port side, at the bottom, at the top and at the forward end",
            number - 1,
            PARTS,
        )
    return sloping(along, port, starboard, up)


def solids_of(hull: Hull, given: Values) -> dict[str, Solid]:
    """Each space, of all the rows that bear its name in the column ``space``."""
    named: dict[str, list[Part]] = {}
    for row, (name, part) in enumerate(zip(given["space"], parts_of(given), strict=True), 1):
        if not cut(hull, part).volume > 0:
            raise RowError(
                f"row {row} of the table of spaces ({name}) is outside the hull; check its "
                "limits, and that x has the origin of the hull",
                row - 1,
                PARTS,
            )
        named.setdefault(name, []).append(part)
    return {name: whole(hull, parts) for name, parts in named.items()}
