"""A flooded ship by the method of lost buoyancy: her equilibrium and her residual stability."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import Literal, NamedTuple
from weakref import WeakKeyDictionary

import numpy as np
from numpy.typing import ArrayLike

from keelbook.base.errors import KeelbookError
from keelbook.base.language import NO_TEXT, Text
from keelbook.ship.body import Array, Body, combined, immerse
from keelbook.ship.curve import Curve
from keelbook.ship.floating import Attitudes, Layer, Ship, settle
from keelbook.ship.heeling import (
    Ending,
    equilibrium,
    next_equilibrium,
    positive_range,
)
from keelbook.ship.hull import Hull
from keelbook.ship.spaces import Part, floodable
from keelbook.ship.upright import draught_and_trim, intact_ship

Outcome = Literal["afloat", "sinks", "plunges", "capsizes"]

_REASONS: dict[Outcome, Text] = {
    "afloat": NO_TEXT,
    "sinks": Text(
        "the ship sinks: the buoyancy that is left is less than her weight",
        "судно тонет: оставшейся плавучести недостаточно для его веса",
    ),
    "plunges": Text(
        "the ship sinks by the head or by the stern: no trim up to 45° balances her",
        "судно тонет с дифферентом: равновесия нет при углах дифферента до 45°",
    ),
    "capsizes": Text(
        "the ship capsizes: the righting lever is not positive at any heel up to 90°",
        "судно опрокидывается: плечо остойчивости не становится положительным при крене до 90°",
    ),
}
_AMPLE = 2.0
"""A listing ship that has so many times what she needs on both sides is given towards her list."""
_BALANCED = 1e-9
"""A lever, in metres, that heels the upright ship to neither side."""


@dataclass(frozen=True)
class Opening:
    x: float
    y: float
    z: float
    weathertight: bool = False
    name: str = ""
    into: str = ""
    """The space to which it leads."""


@dataclass(frozen=True, kw_only=True)
class Flooding:
    d: float
    kg: float
    parts: tuple[Part, ...]
    trim: float = 0.0
    tcg: float = 0.0
    openings: tuple[Opening, ...] = ()
    stage: float = 1.0
    """Under 1, that share of the final floodwater, of fixed volume and with one free surface."""
    limit: float = 180.0
    """The heel past which the range is not followed."""

    @property
    def unprotected(self) -> Array:
        return points_of([each for each in self.openings if not each.weathertight])


@dataclass(frozen=True, kw_only=True)
class Damaged:
    """Heels are towards ``side``, so a list to the other side is negative."""

    outcome: Outcome
    side: int = 1
    theta_e: float = np.nan
    d_m: float = np.nan
    trim: float = np.nan
    gm: float = np.nan
    """The slope of the curve of levers at the equilibrium."""
    upright_gm: float = np.nan
    gz_max: float = 0.0
    theta_max: float = np.nan
    theta_v: float = np.nan
    ends: Ending = "lever"
    heights: tuple[float, ...] = ()
    """Of each opening above the water, at equilibrium."""
    immersion: tuple[float, ...] = ()
    """The heel at which each opening dips, if it does within the range."""
    deck_height: float = np.nan
    water: float = np.nan
    water_centre: tuple[float, float, float] = (np.nan, np.nan, np.nan)

    @property
    def range(self) -> float:
        return self.theta_v - self.theta_e if self.outcome == "afloat" else 0.0

    @property
    def reason(self) -> Text:
        return _REASONS[self.outcome]


_FLOATED: WeakKeyDictionary[Hull, dict[Flooding, tuple[Damaged, ...]]] = WeakKeyDictionary()
_MOST_FLOATED = 1 << 15


class Needs(NamedTuple):
    """What the two sides are compared by: a range, and a lever and an area within that range."""

    range: float
    lever: float
    area: float
    """In metre-radians; zero if none is needed."""


@lru_cache(maxsize=4096)
def _final_water(hull: Hull, final: Flooding) -> float:
    """A ship that is lost fills her compartments."""
    ship = flooded_ship(hull, final)
    room = _room(hull, final.parts)
    if ship is not None:
        curve = _curves(ship, final)[0]
        if not isinstance(heel := equilibrium(curve), str):
            return water_in(hull, room, curve.at(heel))[0]
    return room.volume


@lru_cache(maxsize=16)
def _room(hull: Hull, parts: tuple[Part, ...]) -> Body:
    return floodable(hull, parts)


def flooded_ship(hull: Hull, flooding: Flooding) -> Ship | None:
    """None if she has too little buoyancy left to float."""
    if not 0 < flooding.stage <= 1:
        raise KeelbookError("a stage of flooding is a share of the final water: over 0, up to 1")
    intact = intact_ship(hull, flooding.d, flooding.trim, flooding.kg)
    room = _room(hull, flooding.parts)
    if flooding.stage == 1:
        layers = [Layer(combined([(1, hull.body), (-1, room)]), intact.volume)]
    else:
        final = replace(flooding, stage=1.0, openings=())
        water = flooding.stage * _final_water(hull, final)
        layers = [Layer(hull.body, intact.volume + water)]
        layers += [Layer(room, water, -1)] if water > 1e-9 * intact.volume else []
    if layers[0].body.volume <= layers[0].volume * (1 + 1e-9):
        return None
    return replace(intact, layers=tuple(layers), y_g=flooding.tcg)


def _curves(ship: Ship, flooding: Flooding) -> list[Curve]:
    """Towards the list; or, with none, towards each side that differs."""
    starboard = Curve(ship)
    lever = float(starboard.at(0).lever[0])
    if abs(lever) > _BALANCED:
        return [starboard if lever < 0 else starboard.reversed()]
    mirrored = {part.mirrored() for part in flooding.parts}
    symmetric = ship.hull.symmetric and mirrored == set(flooding.parts) and not flooding.tcg
    port = starboard.mirrored() if symmetric else starboard.reversed()
    points = {(each.x, each.y, each.z, each.weathertight) for each in flooding.openings}
    alike = symmetric and points == {(x, -y, z, tight) for x, y, z, tight in points}
    return [starboard] if alike else [starboard, port]


def flood(hull: Hull, flooding: Flooding, needs: Needs | None = None) -> Damaged:
    """To her worse side: the one that is lost, or dips an opening, or has the least reserve."""
    found = _sides(hull, flooding, screened=False)
    if len(found) == 1:
        return found[0][1]
    listing = found[0][0] is not None and _lists(found[0][0])

    def merit(side: tuple[Curve | None, Damaged]) -> tuple[bool, bool, float, float]:
        curve, each = side
        afloat, dry = each.outcome == "afloat", all(height > 0 for height in each.heights)
        share = _share(curve, each, needs) if afloat and curve and needs else 0.0
        reserve = 0.0 if needs and listing else round(each.gz_max * each.range, 4)
        return afloat, dry, min(round(share, 3), _AMPLE), reserve

    return min(found, key=merit)[1]


def sides(hull: Hull, flooding: Flooding) -> tuple[Damaged, ...]:
    """Towards the list, and the other way too unless that is clearly no worse."""
    known = floated(hull)
    if flooding not in known:
        known[flooding] = tuple(found for _, found in _sides(hull, flooding, screened=True))
    return known[flooding]


def floated(hull: Hull) -> dict[Flooding, tuple[Damaged, ...]]:
    """What ``sides`` remembers. What another process has found may be added to it."""
    known = _FLOATED.setdefault(hull, {})
    if len(known) > _MOST_FLOATED:
        known.clear()
    return known


def _sides(
    hull: Hull, flooding: Flooding, *, screened: bool
) -> Sequence[tuple[Curve | None, Damaged]]:
    ship = flooded_ship(hull, flooding)
    if ship is None:
        return [(None, _lost("sinks", 1, flooding))]
    found = [
        (each, _towards(each, flooding, equilibrium(each))) for each in _curves(ship, flooding)
    ]
    curve, first = found[0]
    if _lists(curve) and first.range > 0 and not (screened and _spared(curve, first, flooding)):
        other = curve.reversed()
        back = _towards(other, flooding, -first.theta_e)
        if back.ends == "lever" and back.upright_gm < 0:
            # A lolling ship does not capsize as she comes upright; she lolls to the other side.
            loll = next_equilibrium(other, back.theta_v)
            back = back if loll is None else _towards(other, flooding, loll)
        found.append((other, back))
    return found


def _lists(curve: Curve) -> bool:
    return bool(abs(curve.at(0).lever[0]) > _BALANCED)


def _spared(curve: Curve, first: Damaged, flooding: Flooding) -> bool:
    """Whether, heeled as far away from her list, she is still dry and has no less a lever."""
    heels = np.unique([0, 5 * round(first.theta_v / 10), first.theta_max, first.theta_v])
    known = curve.at(heels)
    if not known.stiffness[0] > 0:
        return False
    away = settle(curve.ship, -known.heel, np.vstack([known.levels, known.slope]))
    levers, heights = -curve.lever(away), away.heights(flooding.unprotected)
    return bool(levers.min() > 0 and levers.max() >= first.gz_max and (heights > 0).all())


def _share(curve: Curve, found: Damaged, needs: Needs) -> float:
    """The least of range, lever and area, each over what is needed.

    Away from a list they count up to the same heel as towards it, since she first comes upright.
    """
    heels = np.linspace(found.theta_e, min(found.theta_v, abs(found.theta_e) + needs.range), 11)
    levers = curve.lever(curve.at(heels))
    shares = [
        found.range / needs.range,
        (levers.max() if needs.area else found.gz_max) / needs.lever,
    ]
    area = np.radians(np.diff(heels)) @ (levers[1:] + levers[:-1]) / 2
    return float(min(*shares, area / needs.area if needs.area else np.inf))


def reached(hull: Hull, flooding: Flooding, spare: Mapping[str, Sequence[Part]]) -> set[str]:
    """The spare spaces that flood in turn, through openings that are under water at equilibrium."""
    names: set[str] = set()
    while spare.keys() - names:
        parts = (*flooding.parts, *(part for name in sorted(names) for part in spare[name]))
        openings = tuple(each for each in flooding.openings if each.into in spare.keys() - names)
        found = sides(hull, replace(flooding, parts=parts, openings=openings, stage=1.0))
        if not (more := {openings[index].into for index in immersed(found)}):
            break
        names |= more
    return names


def immersed(found: Sequence[Damaged]) -> list[int]:
    """The openings that are under water in any of these equilibria."""
    return sorted({k for each in found for k, height in enumerate(each.heights) if height <= 0})


def _lost(outcome: Outcome, side: int, flooding: Flooding) -> Damaged:
    unknown = (np.nan,) * len(flooding.openings)
    return Damaged(outcome=outcome, side=side, heights=unknown, immersion=unknown)


def points_of(openings: Sequence[Opening]) -> Array:
    return np.array([(each.x, each.y, each.z) for each in openings], dtype=float).reshape(-1, 3)


def _towards(curve: Curve, flooding: Flooding, theta_e: float | Outcome) -> Damaged:
    if isinstance(theta_e, str):
        return _lost(theta_e, curve.side, flooding)
    points = points_of(flooding.openings)
    unprotected = np.flatnonzero([not each.weathertight for each in flooding.openings])
    found = positive_range(curve, theta_e, points[unprotected], flooding.limit)
    immersion = _immersion(curve, found.heels, points)
    if found.ends == "opening":
        lowest = unprotected[curve.at(found.theta_v).heights(points[unprotected]).argmin()]
        immersion[int(lowest)] = found.theta_v
    return replace(
        held_at(curve, flooding, theta_e),
        gz_max=found.gz_max,
        theta_max=found.theta_max,
        theta_v=found.theta_v,
        ends=found.ends,
        immersion=tuple(immersion),
    )


def held_at(curve: Curve, flooding: Flooding, theta_e: float) -> Damaged:
    """All that follows from the heel of equilibrium alone."""
    upright_gm = float(curve.at([0, theta_e]).stiffness[0])
    hull, rest = curve.ship.hull, curve.at(theta_e)
    d_m, trim = draught_and_trim(hull, rest.levels[0, 0], rest.slope[0], theta_e)
    water, centre = water_in(hull, _room(hull, flooding.parts), rest)
    return Damaged(
        outcome="afloat",
        side=curve.side,
        theta_e=theta_e,
        d_m=d_m,
        trim=trim,
        gm=float(rest.stiffness[0]),
        upright_gm=upright_gm,
        heights=tuple(rest.heights(points_of(flooding.openings))[0].tolist()),
        deck_height=float(rest.heights(hull.deck_edge).min()),
        water=water,
        water_centre=centre,
    )


def _immersion(curve: Curve, heels: Array, points: Array) -> list[float]:
    """Interpolated between the heels of the search, to a few hundredths of a degree."""
    angles = []
    for heights in curve.at(heels).heights(points).T:
        under = np.flatnonzero(heights <= 0)
        if len(under) and under[0]:
            pair = [under[0], under[0] - 1]
            angles.append(float(np.interp(0, heights[pair], heels[pair])))
        else:
            angles.append(float(heels[0]) if len(under) else np.nan)
    return angles


def water_in(hull: Hull, room: Body, rest: Attitudes) -> tuple[float, tuple[float, float, float]]:
    heel = np.radians(rest.heel)
    wet = immerse(room, heel, rest.levels[-1], rest.slope)
    volume = float(wet.volume[0])
    if volume <= 1e-12 * hull.volume:
        return 0.0, (np.nan, np.nan, np.nan)
    cos, sin = np.cos(heel[0]), np.sin(heel[0])
    x, eta, zeta = (float(moment[0]) / volume for moment in (wet.m_x, wet.m_eta, wet.m_zeta))
    return volume, (x, float(eta * cos - zeta * sin), float(eta * sin + zeta * cos))


def levers_at(hull: Hull, flooding: Flooding, heels: ArrayLike) -> Array:
    """GZ, positive when it rights a heel to starboard; NaN where the ship does not float."""
    ship = flooded_ship(hull, flooding)
    return np.full(np.size(heels), np.nan) if ship is None else Curve(ship).at(heels).lever
