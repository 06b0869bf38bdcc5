"""A ship in profile and plan: her spaces, what is in them, her openings and her waterline."""

from __future__ import annotations

import itertools
import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import lru_cache

import numpy as np

from keelbook.base.language import NO_TEXT, Text
from keelbook.record.shapes import Shape
from keelbook.ship.body import Array
from keelbook.ship.carving import outlines
from keelbook.ship.hull import Hull
from keelbook.ship.solid import Solid
from keelbook.solvers.buoyancy.given_hull import hull_of
from keelbook.solvers.buoyancy.space_rows import PARTS
from keelbook.solvers.contract import Drawn, Illustrator, Slot, Values
from keelbook.solvers.drawings import drawn_spaces, points
from keelbook.solvers.drawings.conventions import PROFILE, SURFACE, filled_in, number, through
from keelbook.solvers.drawings.drawn_spaces import Space
from keelbook.solvers.slots import SOME_LENGTH

_MOST_PLANS = 3
_OFF_CENTRE = 1e-3
"""Metres to starboard, where the profile is cut so that it misses a centreline bulkhead."""
_PLAN = Text("Plan", "План")
_PLAN_AT = Text("Plan at {} m above the baseline", "План на высоте {} м от основной плоскости")
_SECTION = Text("$x$ = {} m,\nlooking forward", "$x$ = {} м,\nвид в нос")
_BRIEFLY_AT = Text("Plan at\n$z$ = {} m", "План при\n$z$ = {} м")
_UNCUT = Text("Space above or below the plan", "Помещение выше или ниже секущей плоскости")
_CASE = Text("Case {}", "Случай {}")
_SIDES = (Text("P", "ЛБ"), Text("S", "ПрБ"))
_WATERLINE = Text("WL", "ВЛ")


@lru_cache(maxsize=2048)
def _rings(solid: Solid, axis: int, at: float | None, within: float) -> list[Array]:
    """Seen from starboard, from astern, or from above with starboard at the bottom."""
    return [ring * (1, -1 if axis == 2 else 1) for ring in outlines(solid, axis, at, within)]


def _drawn(hull: Hull, solid: Solid, axis: int, at: float | None = None) -> Iterator[Shape]:
    fine = hull.length / 1500
    for ring in _rings(solid, axis, at, fine):
        if np.ptp(ring, axis=0).min() > fine:
            yield through("area", ring.round(2))


def _looking(space: Space, shape: Shape, *, upright: bool) -> Shape:
    """In an upright view the contents reach their level."""
    share = 1.0
    if upright and space.level is not None:
        share = min(max((space.level - min(shape.y)) / np.ptp(shape.y), 0), 1)
    return replace(shape, pen="thin", fill=space.fill, filled=round(share, 3), key=space.key)


def _in_profile(hull: Hull, solid: Solid) -> bool:
    """Whether the profile shows it well enough to bear its name."""
    central = solid.low[1] < -_OFF_CENTRE < _OFF_CENTRE < solid.high[1]
    return bool(central and solid.high[2] - solid.low[2] > hull.length / 35)


def _heights(hull: Hull, spaces: Sequence[Space], most: int) -> list[float]:
    """Where to cut the plans, from the top down, so as to show most of what the profile hides."""
    pieces = [piece for space in spaces for piece in space.pieces if piece.volume > 0]
    hidden = [piece for piece in pieces if not _in_profile(hull, piece)]
    edges = np.unique([round(end[2], 3) for piece in pieces for end in (piece.low, piece.high)])
    middles = [float(a + b) / 2 for a, b in itertools.pairwise(edges) if b - a > 0.05]
    options = [round(z, 1 if min(abs(edges - z)) > 0.1 else 2) for z in middles]

    def cut(solids: Sequence[Solid], z: float) -> list[Solid]:
        return [solid for solid in solids if solid.low[2] < z < solid.high[2]]

    def merit(z: float) -> tuple[float, ...]:
        wide = sum(solid.volume for solid in cut(hidden, z)) / hull.volume
        return sum(bool(cut(s.pieces, z)) for s in unseen), round(wide, 3), len(cut(pieces, z)), z

    found: list[float] = []
    unseen = [space for space in spaces if not _in_profile(hull, space.solid)]
    while options and len(found) < most:
        best = max(options, key=merit)
        # A plan that adds no space may still show a double bottom.
        if found and not merit(best)[0] and (len(found) > 1 or merit(best)[1] < 0.04):
            break
        found.append(best)
        hidden = [solid for solid in hidden if solid not in cut(hidden, best)]
        unseen = [space for space in unseen if not cut(space.pieces, best)]
    return sorted(found, reverse=True)


def _space(hull: Hull, space: Space, heights: Sequence[float], *, cut: bool) -> Iterator[Drawn]:
    """It is named once: in the profile if it is tall there, and else in its widest plan."""
    # What is flooded must show, wherever it lies across the ship.
    side = _drawn(hull, space.solid, 1, _OFF_CENTRE if cut and not space.flooded else None)
    upright = [Drawn(_looking(space, shape, upright=True), space.row) for shape in side]
    level = [
        Drawn(_looking(space, shape, upright=False), space.row, view)
        for view, height in enumerate(heights, 1)
        for shape in _drawn(hull, space.solid, 2, height)
    ]
    tall = _in_profile(hull, space.solid)
    if not level and not tall and (space.label or space.fill != "none"):
        for shape in _drawn(hull, space.solid, 2):
            yield Drawn(replace(shape, pen="dashed", key=_UNCUT), view=1)
            filling = replace(_looking(space, shape, upright=False), pen="none")
            level.append(Drawn(filling, space.row, 1))
    choice = upright if upright and (tall or not level) else level
    named = max(choice, key=lambda p: float(np.ptp(p.shape.y)) / (1 + p.view / 4), default=None)
    for part in (*upright, *level):
        lettered = replace(part.shape, label=space.label, tag=space.tag)
        yield replace(part, shape=lettered) if part is named else part


def _section(hull: Hull, spaces: Sequence[Space], given: Values) -> Iterator[Drawn]:
    """Through the largest of the low flooded spaces, or amidships; it stands beyond the bow."""
    wet = [space.solid for space in spaces if space.flooded]
    wet = [solid for solid in wet if solid.low[2] < 0.5 * hull.depth] or wet
    x = round(float(max(wet, key=lambda s: s.volume).centre[0]) if wet else hull.middle, 1) + 1e-3
    centre = float(hull.moulded.high[0] + 0.05 * hull.length - hull.moulded.low[1])
    shapes = [
        _looking(space, shape, upright=True)
        for space in spaces
        for shape in _drawn(hull, space.solid, 0, x)
    ]
    shapes += _drawn(hull, hull.moulded, 0, x)
    if not shapes:
        return
    if "d" in given and "heel" in given:
        heel = given["heel"] * (-1 if given.get("side") == "port" else 1)
        y = np.array([-0.62, 0.62]) * hull.breadth
        z = _draught(hull, given, np.array(x)) + y * math.tan(math.radians(heel))
        if abs(heel) < 45:
            shapes.append(replace(through("line", np.column_stack([y, z])), pen="water"))
    lowest = min(min(shape.y) for shape in shapes)
    title = filled_in(_SECTION, number(x, 1))
    shapes.append(Shape(kind="text", x=(0.0,), y=(lowest,), label=title, side="below"))
    for shape in shapes:
        yield Drawn(replace(shape, x=tuple(centre + y for y in shape.x)))


def _draught(hull: Hull, given: Values, x: Array) -> Array:
    return np.asarray(given["d"] + given.get("trim", 0.0) * (x - hull.middle) / hull.length)


def _plans(hull: Hull, heights: Sequence[float], *, brief: bool) -> Iterator[Drawn]:
    """In a brief drawing the title stands beyond the bow."""
    low, high = hull.moulded.low, hull.moulded.high
    titles = [filled_in(_PLAN_AT, number(height)) for height in heights] or [_PLAN]
    for view, title in enumerate(titles, 1):
        for shape in _drawn(hull, hull.moulded, 2):
            yield Drawn(shape, view=view, title=NO_TEXT if brief else title)
        for side, y in zip(_SIDES, (low[1], high[1]), strict=True):
            at = np.array([[low[0] - 0.01 * hull.length, -0.85 * y]])
            yield Drawn(replace(through("text", at), label=side, side="left"), view=view)
        if brief and heights:
            at = np.array([[high[0] + 0.015 * hull.length, -0.15 * hull.breadth]])
            name = filled_in(_BRIEFLY_AT, number(heights[view - 1]))
            yield Drawn(replace(through("text", at), label=name, side="right"), view=view)


def _draw(given: Values) -> Iterator[Drawn]:
    hull = hull_of(given)
    spaces = drawn_spaces.spaces_in(hull, given)
    shown = [space for space in spaces if space.fill != "none"]
    damaged = any(space.flooded for space in shown)
    heights = _heights(hull, shown or spaces, 1 if damaged else _MOST_PLANS - bool(shown))
    brief = bool(shown) or "item" in given or "part" in given
    for shape in _drawn(hull, hull.moulded, 1):
        yield Drawn(shape, title=NO_TEXT if brief else PROFILE)
    marked = [*points.loads(given, {space.name for space in spaces}), *points.openings(given)]
    if spaces or any(part.view for part in marked):
        yield from _plans(hull, heights, brief=brief)
    # If the centreline misses every space, the profile shows them as seen from the side.
    cut = any(any(_drawn(hull, space.solid, 1, _OFF_CENTRE)) for space in spaces)
    for space in spaces:
        yield from _space(hull, space, heights, cut=cut)
    if "d" in given:
        x = (
            np.array([hull.moulded.low[0], hull.moulded.high[0]])
            + np.array([-0.02, 0.02]) * hull.length
        )
        ends = np.column_stack([x, _draught(hull, given, x)])
        yield Drawn(replace(through("line", ends), pen="water"))
        yield Drawn(replace(through("text", ends[:1]), label=_WATERLINE, side="left"))
    yield from marked
    yield from points.erections(given)
    if "damage" in given:
        remark = filled_in(_CASE, Text(given["damage"]))
        yield Drawn(Shape(kind="text", x=(hull.middle,), y=(0.0,), key=remark))
    yield from points.frames(hull, given)
    if damaged or abs(given.get("heel", 0)) >= 0.5:
        yield from _section(hull, spaces, given)


general = Illustrator(
    takes=SURFACE
    | PARTS
    | drawn_spaces.SLOTS
    | points.SLOTS
    | {"d": SOME_LENGTH, "trim": SOME_LENGTH, "heel": Slot("deg", optional=True)}
    | dict.fromkeys(("side", "damage"), Slot(text=True, optional=True)),
    draw=_draw,
    rows="space",
)
