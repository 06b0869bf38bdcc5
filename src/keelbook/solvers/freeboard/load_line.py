"""The measurements of a freeboard calculation: the hull, her deck line and what stands on it."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from keelbook.base.errors import KeelbookError
from keelbook.base.language import Text
from keelbook.ship import load_line
from keelbook.ship.body import Array
from keelbook.ship.upright import upright
from keelbook.solvers.buoyancy.given_hull import hull_of
from keelbook.solvers.contract import SOLID, Slot, Values
from keelbook.solvers.results import repeated
from keelbook.solvers.slots import LENGTH, LENGTHS

_AREA, _VOLUME = Slot("m^2"), Slot("m^3")
_DECK = {
    "hull": replace(SOLID, optional=True),
    "x_t": replace(LENGTHS, optional=True),
    "z_t": replace(LENGTHS, optional=True),
    "x_L": LENGTH,
    "L": LENGTH,
}
"""The freeboard deck: a table of its sheer, or else the hull; and where the length L lies."""
_SLACK = 0.001
"""The share of L by which a rounded table may stop short of a perpendicular."""
_STEEPEST = float(np.tan(np.radians(15)))
"""What rises more steeply than this is a bulkhead, and not sheer (4.2.2.4.3)."""


least_depth = repeated(
    Text(
        "The lowest point of the deck at side, above the baseline.",
        "Низшая точка линии палубы у борта над основной плоскостью.",
    ),
    {"hull": SOLID},
    {"D": LENGTH},
    lambda given: {"D": float(load_line.deck_at_side(hull_of(given))[1].min())},
)


def _waterline(given: Values) -> Values:
    found = load_line.waterline(hull_of(given), given["d"])
    return {"x_aft": found.aft, "x_stem": found.stem, "V": found.volume}


waterline = repeated(
    Text(
        "The moulded hull is cut by the waterplane. Where the stem is concave above it, the "
        "waterline ends under the aftermost point of the stem.",
        "Теоретическая поверхность корпуса рассекается плоскостью ватерлинии. При вогнутом над "
        "ней форштевне носовой точкой считается проекция его крайней кормовой точки.",
    ),
    {"hull": SOLID, "d": LENGTH},
    {"x_aft": LENGTH, "x_stem": LENGTH, "V": _VOLUME},
    _waterline,
)


def _amidships(given: Values) -> Values:
    hull, middle = hull_of(given), given["x_L"] + given["L"] / 2
    if not len(section := hull.bare.section(0, middle)):
        raise KeelbookError("the middle of the length L lies outside the hull; check L and x_L")
    return {
        "D": float(np.interp(middle, *load_line.deck_at_side(hull))),
        "B": float(np.ptp(section[..., 1])),
        "A_w": load_line.waterplane(hull, given["d"]),
        "A_wf": load_line.waterplane(hull, given["d"], middle),
    }


amidships = repeated(
    Text(
        "The moulded hull is measured at the middle of the length L.",
        "Размеры сняты с теоретической поверхности корпуса на середине длины L.",
    ),
    {"hull": SOLID, "d": LENGTH, "x_L": LENGTH, "L": LENGTH},
    {"D": LENGTH, "B": LENGTH, "A_w": _AREA, "A_wf": _AREA},
    _amidships,
)


def _afloat(given: Values) -> Values:
    found = upright(hull_of(given), given["d"])
    return {"V": found.volume, "A_w": found.area}


afloat = repeated(
    Text(
        "The hull is cut by the waterplane, on an even keel.",
        "Корпус рассекается плоскостью ватерлинии при посадке на ровный киль.",
    ),
    {"hull": SOLID, "d": LENGTH},
    {"V": _VOLUME, "A_w": _AREA},
    _afloat,
)


def _typed_sheer(given: Values) -> tuple[Array, Array]:
    order = np.argsort(given["x_t"])
    x, z, length = given["x_t"][order] - given["x_L"], given["z_t"][order], given["L"]
    if (np.diff(x) <= 0).any():
        raise KeelbookError("two rows of the table sheer have the same x; keep one")
    if x[0] > _SLACK * length or x[-1] < (1 - _SLACK) * length:
        raise KeelbookError(
            f"the table sheer must reach both ends of L, x = {given['x_L']:.6g} and "
            f"{given['x_L'] + length:.6g} m; add the deck's height there"
        )
    near = np.abs(x - length / 2) <= _SLACK * length
    if z.min() > _SLACK * length or (np.abs(z[near]) > 0.005).any():
        raise KeelbookError(
            "z in the table sheer is measured from the deck at side amidships; give the row "
            f"x = {given['x_L'] + length / 2:.6g} m, z = 0 and measure the others from it"
        )
    place = int(np.searchsorted(x, length / 2))
    return (x, z) if near.any() else (np.insert(x, place, length / 2), np.insert(z, place, 0))


def _sheer(given: Values) -> tuple[Array, Array]:
    """From the aft end of L, and above the deck amidships."""
    if "x_t" in given:
        return _typed_sheer(given)
    if "hull" not in given:
        raise KeelbookError(
            'the sheer is missing; give the table "sheer" (x, z), or the hull. A deck without '
            "sheer has two rows, at the ends of L, with z = 0"
        )
    x, z = load_line.deck_at_side(hull_of(given))
    x = x - given["x_L"]
    within = (x[1:] > 0) & (x[:-1] < given["L"])
    if (steps := within & (np.abs(np.diff(z)) > _STEEPEST * np.diff(x) + 0.02)).any():
        raise KeelbookError(
            f"the hull's deck has a step near x = {x[1:][steps][0] + given['x_L']:.4g} m, as if "
            'it included a superstructure; give the freeboard deck in the table "sheer"'
        )
    return x, z - np.interp(given["L"] / 2, x, z)


def _ordinates(given: Values) -> Values:
    x, z = _sheer(given)
    along = np.r_[0, x[(x > 0) & (x < given["L"])], given["L"]]
    return {"z": np.interp(given["at"], x, z), "along": along, "up": np.interp(along, x, z)}


ordinates = repeated(
    Text(
        "The deck at side is taken as straight between its given points.",
        "Между заданными точками линия палубы у борта принята прямой.",
    ),
    {**_DECK, "at": LENGTHS},
    {"z": LENGTHS, "along": LENGTHS, "up": LENGTHS},
    _ordinates,
)


def _bow(given: Values) -> Values:
    (x, z), length = _sheer(given), given["L"]
    start = length - given["reach"]
    # Under a broken line, the parabola first touches at a corner or at its own end.
    corners = np.r_[x[(x > start + _SLACK * length) & (x < length)], length]
    heights = np.interp(corners, x, z) * (given["reach"] / (corners - start)) ** 2
    stem, back = np.interp([length, length - given["back"]], x, z).tolist()
    return {"z": stem, "z_back": back, "z_parabola": min(stem, max(float(heights.min()), 0.0))}


bow = repeated(
    Text(
        "The parabola is the highest that starts level with the deck amidships and nowhere rises "
        "above the deck at side.",
        "Принята наивысшая парабола, которая начинается на уровне палубы на миделе и нигде не "
        "проходит выше линии палубы у борта.",
    ),
    {**_DECK, "reach": LENGTH, "back": LENGTH},
    {"z": LENGTH, "z_back": LENGTH, "z_parabola": LENGTH},
    _bow,
)


def _side_area(given: Values) -> Values:
    (x, z), fore = _sheer(given), given["x_L"] + given["L"]
    deck = x + given["x_L"], z + given["D"]
    return {"A": load_line.side_area(hull_of(given), given["d"], fore - given["reach"], fore, deck)}


side_area = repeated(
    Text(
        "The hull's projection on the centreplane, between the waterline and the deck at side.",
        "Проекция корпуса на диаметральную плоскость между ватерлинией и линией палубы у борта.",
    ),
    {**_DECK, "hull": SOLID, "reach": LENGTH, "d": LENGTH, "D": LENGTH},
    {"A": _AREA},
    _side_area,
)


def _extents(given: Values) -> Values:
    order = np.argsort(given["x_1"])
    if (shared := given["x_2"][order][:-1] > given["x_1"][order][1:] + 0.001).any():
        first, second = order[shared.argmax() :][:2] + 1
        raise KeelbookError(
            f"rows {first} and {second} of the table superstructures overlap; enter each length "
            "of the first tier once, and leave out the tiers above it"
        )
    return {f"a_{end}": (given[f"x_{end}"] - given["x_L"]).clip(0, given["L"]) for end in "12"}


extents = repeated(
    Text(
        "Only what lies within the length L counts. It is measured from the aft end of L.",
        "Учитываются только части, лежащие в пределах длины L. Отсчёт ведётся от её кормового "
        "конца.",
    ),
    {"x_1": LENGTHS, "x_2": LENGTHS, "x_L": LENGTH, "L": LENGTH},
    {"a_1": LENGTHS, "a_2": LENGTHS},
    _extents,
)
