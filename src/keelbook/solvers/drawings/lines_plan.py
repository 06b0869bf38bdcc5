"""The lines of a hull: her body plan, and her buttocks and waterlines."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from keelbook.base.language import Text
from keelbook.record.shapes import Shape
from keelbook.ship.body import Array
from keelbook.ship.carving import outlines
from keelbook.ship.hull import Hull
from keelbook.ship.solid import Solid
from keelbook.solvers.buoyancy.given_hull import hull_of
from keelbook.solvers.contract import Drawn, Illustrator, Values
from keelbook.solvers.drawings.conventions import (
    CENTRELINE,
    PROFILE,
    SURFACE,
    filled_in,
    number,
    through,
)

_MOST_STATIONS = 33
_HALF_BREADTH = Text("Half-breadth plan", "Полуширота")
_SPACED = {
    1: Text("Buttocks every {} m", "Батоксы через {} м"),
    2: Text("Waterlines every {} m", "Ватерлинии через {} м"),
}
_NUMBERS = Text(
    "Each station is marked with its position along the ship, in metres",
    "У каждого шпангоута указана его абсцисса в метрах",
)


def _stations(hull: Hull) -> Array:
    """Those that she was given by, if they are few; else round ones, closer at the ends."""
    if 5 <= len(hull.x) <= _MOST_STATIONS:
        return hull.x
    power = 10 ** np.floor(np.log10(hull.length / 21))
    step = next(power * n for n in (1, 2, 3, 4, 5, 6, 8, 10) if 21 * power * n >= hull.length)
    halves = np.arange(np.ceil(2 * hull.x[0] / step), 2 * hull.x[-1] / step + 1e-9)
    x = halves * step / 2
    return np.asarray(x[(halves % 2 == 0) | (np.abs(x - hull.middle) > 0.39 * hull.length)])


def _half(ring: Array, side: int) -> Iterator[Array]:
    """The stretches of a station's outline on one side of the centreplane."""
    points = []
    for a, b in zip(ring, np.roll(ring, -1, axis=0), strict=True):
        points.append(a)
        if a[0] * b[0] < 0:
            points.append([0.0, a[1] + (b[1] - a[1]) * a[0] / (a[0] - b[0])])
    ring = np.array(points)
    beyond = side * ring[:, 0] < -1e-9
    if not beyond.any():
        yield np.vstack([ring, ring[:1]])
        return
    start = -int(beyond.argmax())
    ring, beyond = np.roll(ring, start, axis=0), np.roll(beyond, start)
    yield from (run[1:] for run in np.split(ring, np.flatnonzero(beyond)) if len(run) > 2)


def _station(solid: Solid, x: float, side: int, fine: float) -> list[Array]:
    """One side's outlines, each from the keel up, the largest first."""
    at = float(np.clip(x, solid.low[0] + 1e-5, solid.high[0] - 1e-5))
    runs = [run for ring in outlines(solid, 0, at, fine) for run in _half(ring, side)]
    return [run[:: 1 if run[0, 1] < run[-1, 1] else -1] for run in runs]


def _shell(line: Array, *, with_top: bool = False) -> Array:
    """Without the flat of bottom and the deck, which all stations share."""
    while len(line) > 2 and abs(line[0, 0]) < 1e-9 and abs(line[-1, 0]) < abs(line[-2, 0]):
        across, up = np.abs(line[-1] - line[-2])
        if with_top or up > 0.15 * across:
            break
        line = line[:-1]
    while len(line) > 2 and np.abs(line[:2, 1]).max() < 1e-6:
        line = line[1:]
    return line


def _flats(line: Array, above: float) -> list[int]:
    """The points, above that height, from which the outline runs inwards as a deck does."""
    inward, up = -np.diff(np.abs(line[:, 0])), np.abs(np.diff(line[:, 1]))
    return np.flatnonzero((up < 0.15 * inward) & (line[:-1, 1] > above)).tolist()


def _parted(line: Array, above: float) -> list[Array]:
    """The side, which bears the station's name, and the deck with what stands on it, if drawn."""
    flat = _flats(line, above)
    if abs(line[-1, 0]) > 1e-9 or not flat or not flat[0]:
        return [line]
    return [line[: flat[0] + 1], line[flat[0] :]]


def _body(given: Values) -> Iterator[Drawn]:
    hull = hull_of(given)
    fine = hull.breadth / 3000
    # Lower down, what runs inwards is the top of a bulb.
    low = 0.75 * hull.depth
    for side in (-1, 1):
        stations = [x for x in _stations(hull).tolist() if side * (x - hull.middle) >= 0]
        alike: list[tuple[list[float], list[Array]]] = []
        edges = []
        for x in stations:
            runs, bare = (_station(solid, x, side, fine) for solid in (hull.moulded, hull.bare))
            # What stands on the deck is drawn with its top; the deck line stays on the bare hull.
            top, deck = (max((r[:, 1].max() for r in each), default=0) for each in (runs, bare))
            housed = top > deck + 8 * fine
            lines = [_shell(r, with_top=housed or bool(_flats(_shell(r), low))) for r in runs]
            if alike and _same(lines, alike[-1][1], 8 * fine):
                alike[-1][0].append(x)
            elif any(np.abs(line[:, 0]).max() > 8 * fine for line in lines):
                alike.append(([x], lines))
                if bare and hull.bare.low[0] - fine <= x <= hull.bare.high[0] + fine:
                    shell = _shell(bare[0])
                    edges.append(shell[[*_flats(shell, low), -1][0]])
        edges = [edge for edge in edges if abs(edge[0]) > 1e-9]
        if len(edges) > 1:
            yield Drawn(replace(through("line", np.array(edges)), pen="thin"))
        for places, lines in alike:
            first, last = (number(x, 1 if hull.length > 50 else 2) for x in (places[0], places[-1]))
            name = first if len(places) == 1 else filled_in(Text("{}…{}"), first, last)
            if places is alike[-1 if side < 0 else 0][0]:
                # The fullest shares its side with its neighbours, so it is named at the top.
                corner = _parted(lines[0], low)[0][-1:]
                yield Drawn(replace(through("text", corner), label=name, side="above"))
                name = Text()
            for index, line in enumerate([*_parted(lines[0], low), *lines[1:]]):
                shape = replace(through("line", line), side="on")
                yield Drawn(shape if index else replace(shape, label=name))
    yield Drawn(Shape(kind="plumb", x=(0.0,), pen="axis", label=CENTRELINE))
    yield Drawn(Shape(kind="level", y=(0.0,), label=Text("BL", "ОП")))
    yield Drawn(Shape(kind="text", x=(0.0,), y=(0.0,), key=_NUMBERS))


def _same(lines: list[Array], others: list[Array], within: float) -> bool:
    def measures(each: list[Array]) -> Array:
        points = np.vstack(each)
        area = sum(np.diff(line[:, 1]) @ (line[1:, 0] + line[:-1, 0]) / 2 for line in each)
        return np.array([*points.min(0), *points.max(0), area / (np.ptp(points[:, 1]) or 1)])

    return bool(lines and np.abs(measures(lines) - measures(others)).max() < within)


def _round_steps(extent: float, most: int) -> Array:
    power = 10 ** np.floor(np.log10(extent / most))
    step = next(power * each for each in (1, 2, 2.5, 5, 10) if power * each * most >= extent)
    return np.arange(step, extent - step / 10, step)


def _long_lines(given: Values) -> Iterator[Drawn]:
    hull = hull_of(given)
    solid, fine = hull.moulded, hull.length / 3000
    for axis, title, extent in ((1, PROFILE, solid.high[1]), (2, _HALF_BREADTH, hull.depth)):
        view = axis - 1
        steps = _round_steps(float(extent), 2 + 3 * axis)
        key = filled_in(_SPACED[axis], number(float(steps[0])))
        for at in (None, *steps.tolist()):
            for ring in outlines(solid, axis, at, fine):
                runs = [run[:, ::-1] for run in _half(ring[:, ::-1], 1)] if axis == 2 else []
                for line in runs if axis == 2 else [np.vstack([ring, ring[:1]])]:
                    shape = replace(through("line", line), pen="thin" if at else "medium")
                    yield Drawn(shape, view=view)
        yield Drawn(Shape(kind="text", x=(hull.middle,), y=(0.0,), key=key), view=view, title=title)
    ends = (float(solid.low[0]), float(solid.high[0]))
    yield Drawn(Shape(kind="line", x=ends, y=(0.0, 0.0), pen="axis"), view=1)
    for x, name in ((hull.x_ap, Text("AP", "КП")), (hull.x_fp, Text("FP", "НП"))):
        yield Drawn(Shape(kind="plumb", x=(x,), pen="axis", label=name))


body = Illustrator(takes=SURFACE, draw=_body)
sheer = Illustrator(takes=SURFACE, draw=_long_lines)
