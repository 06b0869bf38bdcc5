"""The one closed surface of a hull: from her offsets, sections or file, with her appendages."""

from __future__ import annotations

import numpy as np

from keelbook.base.errors import KeelbookError
from keelbook.base.language import Text
from keelbook.record.model import Residual
from keelbook.ship import appendages
from keelbook.ship.carving import difference, union
from keelbook.ship.fairing import faired
from keelbook.ship.mending.edges import groups
from keelbook.ship.named import NamedSolid, digest, named
from keelbook.ship.offsets import offsets_of, solid_from
from keelbook.ship.outlines import solid_from_table
from keelbook.ship.solid import Solid, box, filled
from keelbook.solvers.buoyancy.given_hull import NO_HULL
from keelbook.solvers.buoyancy.space_rows import LIMITS
from keelbook.solvers.contract import SOLID, SOLIDS, Slot, Solver, Values
from keelbook.solvers.results import largest, repeated
from keelbook.solvers.slots import LENGTHS, SOME_LENGTHS, SOME_WORDS, WORD

_SOURCES = {"x": "offsets", "x_s": "sections", "hull": "hull"}
_THIN = 0.03
"""The share of its box that the slenderest hull, a trimaran's, is sure to fill."""
_SUNK = 0.15
"""The share of the volume that keels and domes may have under the baseline."""
_ASIDE = 0.001
"""The share of her breadth by which a symmetric hull may miss the centreline."""
_MOST_KEPT = 8
_MADE: dict[str, Values] = {}


def _bare(given: Values) -> NamedSolid:
    if len(found := [name for slot, name in _SOURCES.items() if slot in given]) != 1:
        raise KeelbookError(
            f"the hull is given twice, as {' and as '.join(found)}; keep one" if found else NO_HULL
        )
    fair = given.get("fair") == "yes"
    if fair and "x" not in given:
        raise KeelbookError("only a table of offsets can be faired; leave out fair")
    if "hull" in given:
        hull: NamedSolid = given["hull"]
        _require_upright(hull.bare)
        return hull
    if "x" in given:
        offsets = offsets_of(given["x"], given["z"], given["y"])
        offsets = faired(offsets) if fair else offsets
        return named("", solid_from(offsets), stations=offsets.x)
    parts = given["part"].tolist() if "part" in given else [""] * len(given["x_s"])
    solid = solid_from_table(given["x_s"], given["y_s"], given["z_s"], parts)
    return named("", solid, stations=np.unique(given["x_s"].round(9)))


def _require_upright(hull: Solid) -> None:
    length, breadth, depth = hull.high - hull.low
    if min(hull.high[1], -hull.low[1]) < 0.02 * breadth:
        raise KeelbookError(
            f"the hull lies to one side of the centreline, from y = {hull.low[1]:.4g} to "
            f"{hull.high[1]:.4g} m; add half = true if it is a half, or else check axes and origin"
        )
    middle = (hull.low[1] + hull.high[1]) / 2
    if abs(middle) > _ASIDE * breadth and abs(hull.centre[1] - middle) < abs(middle) / 10:
        raise KeelbookError(
            f"the hull's plane of symmetry is at y = {middle:.4g} m, and must be her centreline; "
            f'say where that is in the file, as in origin = ["0 m", "{middle:.4g} m", "0 m"]'
        )
    hollow = any(hull.body.wholes[rows, 0].sum() < 0 for rows in groups(hull.faces))
    if hollow or hull.volume < _THIN * length * breadth * depth:
        raise KeelbookError(
            f"the hull is hollow and holds {hull.volume:.4g} m³, as if the file were of her "
            "plating with its thickness; export the outer surface alone"
        )
    if hull.size > 2.5 * length:
        size = " × ".join(f"{each:.4g}" for each in hull.high - hull.low)
        raise KeelbookError(
            f"the hull's length, breadth and depth come out as {size} m; say which of the file's "
            'axes run forward, to starboard and up, as in axes = "y,x,z"'
        )
    if (share := filled(hull, 0).volume[0] / hull.volume) > _SUNK:
        raise KeelbookError(
            f"{100 * share:.0f} % of the hull lies under z = 0, which must be her baseline; say "
            f'where that is in the file, as in origin = ["0 m", "0 m", "{hull.low[2]:.4g} m"]'
        )


def _appendage(given: Values, row: int, bare: Solid) -> Solid:
    limits = np.array([given[name][row] if name in given else np.nan for name in LIMITS])
    form = ("form" in given and given["form"][row]) or "box"
    if "solid" in given and given["solid"][row]:
        if np.isfinite(limits).any():
            raise KeelbookError("it has both a file and limits; keep one")
        solid: Solid = given["solid"][row].solid
        return solid
    needed = [0, 1, 5] if form == "superstructure" else list(range(6))
    if blank := [LIMITS[index] for index in needed if np.isnan(limits[index])]:
        raise KeelbookError(f"it needs {', '.join(blank)}, or a file in the column solid")
    if (limits[::2] >= limits[1::2]).any():
        raise KeelbookError("each of x_1, y_1 and z_1 must be less than x_2, y_2 or z_2")
    if form == "superstructure":
        if np.isfinite(limits[2:5]).any():
            raise KeelbookError("a superstructure stands on the deck edge; leave out y_1, y_2, z_1")
        return appendages.superstructure(bare, *limits[needed])
    if form == "box":
        return box(*limits)
    return appendages.cylinder(limits[::2], limits[1::2], "xyz".index(form[-1]))


def _with_appendages(given: Values, hull: NamedSolid) -> tuple[Solid, list[float]]:
    """In the order of the table, with the volume that each adds."""
    solid, changes = hull.moulded, []
    for row, effect in enumerate(given.get("effect", ())):
        try:
            before, part = solid.volume, _appendage(given, row, hull.bare)
            solid = union(solid, part) if effect == "add" else difference(solid, part)
            if abs(solid.volume - before) < 1e-9 * before or not solid.volume > 0:
                raise KeelbookError("it changes nothing, or leaves nothing; check its limits")
        except KeelbookError as error:
            raise KeelbookError(f"row {row + 1} of the table appendages: {error}") from None
        changes.append(solid.volume - before)
    return solid, changes


def _code(given: Values) -> str:
    def plain(value: object) -> np.ndarray | str:
        cells = np.atleast_1d(np.array(value, dtype=object))
        if all(isinstance(cell, str) for cell in cells):
            return "\n".join(cells)
        return np.asarray(np.nan_to_num(cells.astype(float), nan=1e9))

    return digest(*(part for name in sorted(given) for part in (name, plain(given[name]))))


def _surface(given: Values) -> Values:
    if (code := _code(given)) not in _MADE:
        if len(_MADE) >= _MOST_KEPT:
            _MADE.clear()
        _MADE[code] = _made(given, code)
    return _MADE[code]


def _made(given: Values, code: str) -> Values:
    surface = hull = _bare(given)
    moulded, changes = _with_appendages(given, hull)
    thickness = given.get("t", 0.0)
    if (changes or thickness) and hull.solid is not hull.moulded:
        raise KeelbookError("this hull has its plating already; give appendages and t_shell there")
    if changes or thickness or "hull" not in given:
        solid = appendages.plated(moulded, thickness) if thickness else moulded
        surface = named(
            "", solid, code=code, moulded=moulded, bare=hull.bare, stations=hull.stations
        )
    return {"surface": surface, "dV": np.array(changes)}


def _residuals(given: Values, found: Values) -> list[Residual]:
    again, errors = _surface(given), [0.0]
    for name, value in found.items():
        if isinstance(value, str) or np.shape(value) != np.shape(again[name]):
            errors.append(float(not isinstance(value, str) or value != again[name]))
        else:
            errors.append(
                np.max(np.abs(value - again[name]) / np.maximum(np.abs(value), 1), initial=0)
            )
    label = Text("difference from the surface made again", "расхождение с повторным построением")
    return [Residual(label=label, value=largest(errors), limit=1e-6)]


closed = Solver(
    description=Text(
        "The hull is held as a closed surface of triangles, which is integrated exactly. It is "
        "straight between offsets or outlines, unless it is faired by monotone cubics.",
        "Корпус представлен замкнутой поверхностью из треугольников, которая интегрируется точно. "
        "Между ординатами или контурами шпангоутов она линейчатая, если не сглажена монотонными "
        "кубическими сплайнами.",
    ),
    equations=(),
    takes={
        **dict.fromkeys(("x", "z", "y", "x_s", "y_s", "z_s", *LIMITS), SOME_LENGTHS),
        **dict.fromkeys(("part", "effect", "form"), SOME_WORDS),
        "hull": Slot(text=True, solid=True, optional=True),
        "solid": SOLIDS,
        "fair": Slot(text=True, optional=True),
        "t": Slot("m", optional=True),
    },
    gives={
        "surface": SOLID,
        "dV": Slot("m^3", column=True),
    },
    solve=_surface,
    residuals=_residuals,
)


def _trough(given: Values) -> Values:
    x, y, z = given["x"], given["y"], given["z"]
    axial = [(z[(x == at) & (y == 0)], z[x == at].max()) for at in np.unique(x)]
    most = np.mean([len({*own}) == 1 and own[0] < top for own, top in axial]) > 0.5
    return {"trough": "yes" if most and (y >= 0).all() else "no"}


trough = repeated(
    Text(
        "Whether most stations have just one point on the centreline, which is not their highest.",
        "Проверка того, что у большинства шпангоутов в диаметральной плоскости лежит лишь одна "
        "точка, и притом не верхняя.",
    ),
    dict.fromkeys("xyz", LENGTHS),
    {"trough": WORD},
    _trough,
)
