"""What is marked on a ship's profile and plan: loads, openings, frames and what stands on deck."""

from __future__ import annotations

import math
from collections.abc import Collection, Iterator
from dataclasses import replace

import numpy as np

from keelbook.base.language import Text
from keelbook.record.shapes import Shape, Sign
from keelbook.ship.hull import Hull
from keelbook.solvers.contract import Drawn, Values
from keelbook.solvers.drawings.conventions import filled_in, number, through
from keelbook.solvers.drawings.drawn_spaces import WEIGHED, cells
from keelbook.solvers.slots import SOME_LENGTHS, SOME_WORDS
from keelbook.solvers.subdivision.damage_spaces import written

SLOTS = dict.fromkeys(
    ("x_p", "y_p", "z_p", "x_o", "y_o", "z_o", "x_f", "along", "up"), SOME_LENGTHS
)
SLOTS |= dict.fromkeys(("opening", "kind_o", "frame", "part"), SOME_WORDS)
_MOST_NAMED, _MOST_FRAMES = 24, 22
_LOAD = Text("Centre of gravity of a load", "Центр тяжести статьи нагрузки")
_OPEN = Text("Opening that counts as open", "Открытое отверстие")
_WEATHERTIGHT = Text("Weathertight opening", "Отверстие, непроницаемое при воздействии моря")
_OTHER = Text("Other opening", "Прочее отверстие")
_FRAMES = Text("The numbers under the keel are frames", "Под килем указаны номера шпангоутов")
_NUMBERS = Text(
    "Spaces and, in brackets, openings are numbered as in the input data",
    "Номера помещений и (в скобках) отверстий – по таблицам исходных данных",
)
_KINDS: dict[object, tuple[Sign, Text]] = {
    **dict.fromkeys(("", "no", "unprotected"), ("triangle", _OPEN)),
    **dict.fromkeys(("yes", "weathertight"), ("square", _WEATHERTIGHT)),
}


def loads(given: Values, stowed: Collection[str]) -> Iterator[Drawn]:
    """Those that are in no space of the drawing. Of very many, only the heaviest are named."""
    rows = [row for row in cells(given, "item", "P", "x_p", "y_p", "z_p") if row[0] not in stowed]
    rows = [row for row in rows if row[1] > 0 and math.isfinite(row[2] + row[4])]
    named = sorted(rows, key=lambda row: -row[1])[:_MOST_NAMED]
    for row in rows:
        name, mass, x, y, z = row
        mark = Shape(kind="mark", x=(x,), y=(z,), sign="ring", key=_LOAD)
        label = filled_in(WEIGHED, Text(name), number(mass, 0 if mass >= 10 else 1))
        yield Drawn(replace(mark, label=label, number=-1) if row in named else mark)
        if y and not math.isnan(y):
            yield Drawn(replace(mark, y=(-y,)), view=1)


def openings(given: Values) -> Iterator[Drawn]:
    """They are named in the first plan; of a pair, the one to starboard."""
    rows = cells(given, "x_o", "y_o", "z_o", "kind_o", "opening")
    numbered = given.get("numbered") == "yes"
    for x, y, z, kind, name in rows:
        sign, key = _KINDS.get(kind if isinstance(kind, str) else "", ("ring", _OTHER))
        mark = Shape(kind="mark", x=(float(x),), y=(float(z),), sign=sign, key=key)
        yield Drawn(mark)
        twin = float(y) < 0 and (x, -float(y), z, name) in [(*row[:3], row[4]) for row in rows]
        if isinstance(name, str) and name and not twin and len(rows) <= 2 * _MOST_NAMED:
            pair = ((x, y, z, name), (x, -abs(float(y)), z, name))
            own = [k for k, row in enumerate(rows) if (*row[:3], row[4]) in pair]
            mark = replace(mark, label=Text(name), number=-1, tag=f"({written(own)})" * numbered)
        yield Drawn(replace(mark, y=(-float(y),)), view=1)
    if numbered and rows and "opening" in given:
        yield Drawn(Shape(kind="text", x=(float(rows[0][0]),), y=(0.0,), key=_NUMBERS))


def frames(hull: Hull, given: Values) -> Iterator[Drawn]:
    """Every fifth, tenth or twentieth. Between two numbered rows they are evenly spaced."""
    numbered = []
    for name, x in cells(given, "frame", "x_f"):
        if (text := str(name).replace("−", "-")).removeprefix("-").isdecimal():
            numbered.append((int(text), float(x)))
    if len(numbered) < 2:
        return
    numbers, places = np.array(sorted(numbered)).T
    step = next((s for s in (1, 2, 5, 10, 20, 50) if np.ptp(numbers) <= s * _MOST_FRAMES), 100)
    keel = (float(hull.moulded.low[2]),)
    for frame in np.arange(math.ceil(numbers[0] / step) * step, numbers[-1] + 0.5, step).tolist():
        x = float(np.interp(frame, numbers, places))
        tick = Shape(kind="mark", x=(x,), y=keel, sign="tick", label=number(frame, 0))
        yield Drawn(tick)
    yield Drawn(Shape(kind="text", x=(hull.middle,), y=keel, key=_FRAMES))


def erections(given: Values) -> Iterator[Drawn]:
    """The points of one name are an outline, or two corners of a rectangle."""
    outlines: dict[str, list[tuple[float, float]]] = {}
    for name, x, z in cells(given, "part", "along", "up"):
        outlines.setdefault(name, []).append((x, z))
    for name, corners in outlines.items():
        shape = through("box" if len(corners) == 2 else "area", np.array(corners))
        yield Drawn(replace(shape, pen="thin", fill="light", label=Text(name)))
