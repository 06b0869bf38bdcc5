"""The capacities and soundings of one space, or of all a ship's spaces."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from keelbook.base.errors import KeelbookError
from keelbook.base.language import Text
from keelbook.ship import contents
from keelbook.ship.solid import Solid
from keelbook.solvers.buoyancy.given_hull import HULL, hull_of
from keelbook.solvers.buoyancy.space_rows import HOLDS, PARTS, TANKS, solids_of
from keelbook.solvers.contract import SOLID, Slot, Values
from keelbook.solvers.general.listing import Row, is_blank, listing
from keelbook.solvers.results import repeated
from keelbook.solvers.slots import LENGTH, LENGTHS, SOME_NUMBERS, SOME_WORDS, VOLUMES, WORDS

_MOMENTS = Slot("m^4", column=True)
_CENTRES = dict.fromkeys(("x_c", "y_c", "z_c"), LENGTHS)
_LEVELS = {"H": LENGTHS, "V": VOLUMES} | _CENTRES
_SHIP = HULL | PARTS | {"space": WORDS, "kind": WORDS, "net": SOME_NUMBERS}
_SHIP |= {"rho_l": Slot("t/m^3", column=True, optional=True)}


def _centre(centre: np.ndarray) -> Row:
    return dict(zip(_CENTRES, centre.round(9).tolist(), strict=True))


def _soundings(solid: Solid, share: float, step: float, fill: float = 1.0) -> Iterator[Row]:
    """A row is added at the share ``fill`` of the volume, if no other lies between it and full."""
    heights = contents.levels(solid, step)
    if fill < 1 and (last := contents.level_of(solid, fill * solid.volume)) > heights[-2] + 1e-3:
        heights = np.insert(heights, -1, last)
    found = contents.sounded(solid, heights)
    for H, V, centre, i_x in zip(heights, found.volume, found.centre, found.i_t, strict=True):
        yield {"H": H, "V": share * V, "i_x": share * i_x} | _centre(centre)


def _grain(solid: Solid, share: float, step: float, slope: float) -> list[Row]:
    """A full hold has no moment here, since its voids follow from the deck's girders."""
    rows = list(_soundings(solid, share, step))
    moments = [share * contents.grain_moment(solid, row["V"] / share, slope) for row in rows[:-1]]
    return [row | {"M": M} for row, M in zip(rows, [*moments, np.nan], strict=True)]


def _stated(given: Values, column: str, name: str, default: object) -> object:
    """What the rows of one space say. A blank cell agrees with any other."""
    cells = zip(given["space"], given.get(column, ()), strict=False)
    stated = {cell for own, cell in cells if own == name and not is_blank(cell)}
    if len(stated) > 1:
        raise KeelbookError(f'the rows of "{name}" differ in the column {column}; make them agree')
    return next(iter(stated), default)


def _spaces(given: Values, kinds: tuple[str, ...] = ()) -> Iterator[tuple[str, Solid, float]]:
    for name, solid in solids_of(hull_of(given), given).items():
        if _stated(given, "kind", name, "") in kinds or not kinds:
            yield name, solid, float(str(_stated(given, "net", name, 1.0)))


def _plan(given: Values) -> list[Row]:
    rows = []
    for name, solid, share in _spaces(given):
        kind = _stated(given, "kind", name, "")
        inertia = share * contents.greatest_inertia(solid) if kind in TANKS else np.nan
        rows.append(
            {"name": name, "use": kind, "aft": solid.low[0], "forward": solid.high[0]}
            | {"V": solid.volume, "share": share, "i_x": inertia}
            | {"density": _stated(given, "rho_l", name, np.nan)}
            | _centre(solid.centre)
        )
    return rows


plan = listing(
    Text(
        "The rows of one name are joined and cut by the moulded hull. The inertia is the greatest "
        "that the free surface has at any level, upright.",
        "Строки с одним наименованием объединяются и обрезаются теоретическими обводами корпуса. "
        "Момент инерции – наибольший для свободной поверхности при любом уровне, без крена.",
    ),
    (),
    _SHIP,
    {"name": WORDS, "use": SOME_WORDS, "aft": LENGTHS, "forward": LENGTHS, "V": VOLUMES}
    | {"share": SOME_NUMBERS, "i_x": replace(_MOMENTS, optional=True), "density": _SHIP["rho_l"]}
    | _CENTRES,
    _plan,
)

_UPRIGHT = Text(
    "The space is cut by a level surface at each height above its lowest point, without heel or "
    "trim. Volumes and moments are net. An empty or a full space has no free surface.",
    "Помещение рассекается горизонтальной плоскостью на каждом уровне от его нижней точки, без "
    "крена и дифферента. Объёмы и моменты даны за вычетом набора. У пустого и у полного помещения "
    "свободной поверхности нет.",
)
tanks = listing(
    _UPRIGHT,
    (),
    _SHIP | {"step": LENGTH, "fill": Slot()},
    {"name": WORDS} | _LEVELS | {"i_x": _MOMENTS},
    lambda given: [
        {"name": name} | row
        for name, solid, share in _spaces(given, TANKS)
        for row in _soundings(solid, share, given["step"], given["fill"])
    ],
)

_SHIFTED = Text(
    "At each level the grain keeps its volume, and its surface tilts to the worse side as one "
    "plane. The moment is that volume times the shift of its centre across the ship.",
    "На каждом уровне объём зерна сохраняется, а его поверхность наклоняется как одна плоскость на "
    "худший борт. Момент равен произведению объёма на поперечное смещение его центра.",
)
holds = listing(
    _SHIFTED,
    (),
    _SHIP | {"step": LENGTH, "slope": Slot("deg")},
    {"name": WORDS} | _LEVELS | {"M": replace(_MOMENTS, optional=True)},
    lambda given: [
        {"name": name} | row
        for name, solid, share in _spaces(given, HOLDS)
        for row in _grain(solid, share, given["step"], given["slope"])
    ],
)


def _whole(given: Values) -> Values:
    solid = given["space"].solid
    inertia = given["mu"] * contents.greatest_inertia(solid)
    return {"V": solid.volume, "i_x": inertia} | _centre(solid.centre)


whole = repeated(
    Text(
        "The volume that the closed surface holds, and its centre. The inertia is the greatest "
        "that the free surface has at any level, upright, and is net.",
        "Объём, ограниченный замкнутой поверхностью, и его центр. Момент инерции – наибольший для "
        "свободной поверхности при любом уровне, без крена, за вычетом набора.",
    ),
    {"space": SOLID, "mu": Slot()},
    {"V": Slot("m^3"), "i_x": Slot("m^4")} | dict.fromkeys(_CENTRES, LENGTH),
    _whole,
)
_ONE = {"space": SOLID, "mu": Slot(), "step": LENGTH}
soundings = listing(
    _UPRIGHT,
    (),
    _ONE,
    _LEVELS | {"i_x": _MOMENTS},
    lambda given: list(_soundings(given["space"].solid, given["mu"], given["step"])),
)
grain = listing(
    _SHIFTED,
    (),
    _ONE | {"slope": Slot("deg")},
    _LEVELS | {"M": replace(_MOMENTS, optional=True)},
    lambda given: _grain(given["space"].solid, given["mu"], given["step"], given["slope"]),
)


def _shift(given: Values) -> list[Row]:
    solid, heels = given["space"].solid, np.arange(0.0, 91.0, 5.0)
    centres = contents.shifted(solid, given["fill"] * solid.volume, heels, given["psi"])
    return [{"theta": heel} | _centre(each) for heel, each in zip(heels, centres, strict=True)]


shift = listing(
    Text(
        "The liquid keeps its volume, and its surface stays level as the ship heels to starboard "
        "at that trim. Its centre is given in the ship's axes.",
        "Объём жидкости сохраняется, а её поверхность остаётся горизонтальной при крене на правый "
        "борт и заданном дифференте. Центр дан в осях судна.",
    ),
    (),
    {"space": SOLID, "fill": Slot(), "psi": Slot("deg")},
    {"theta": Slot("deg", column=True)} | _CENTRES,
    _shift,
)
