"""The hydrostatic particulars of the intact hull without heel."""

from __future__ import annotations

from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from keelbook.base.errors import KeelbookError
from keelbook.expressions.digits import as_typed
from keelbook.ship.body import Array, Immersion, immerse
from keelbook.ship.floating import Layer, Ship, settle, sink
from keelbook.ship.hull import Hull, section_at

_FIN = 2e-4
"""Where a waterline is narrower than this share of its breadth, it has ended."""


@dataclass(frozen=True)
class Upright:
    """The waterplane's figures are those of its plan on the base plane."""

    d: float
    trim: float
    volume: float
    lcb: float
    kb: float
    area: float
    lcf: float
    i_t: float
    i_l: float
    length: float
    breadth: float
    """Over all the hulls."""
    net_breadth: float
    """Without the water between twin hulls."""
    midship_area: float

    @property
    def km(self) -> float:
        return self.kb + self.i_t / self.volume


def surface(hull: Hull, d: float, trim: float, heel: float = 0) -> tuple[Array, Array, Array]:
    """Heel in radians, level and slope, from the draught and the trim read on the centreline."""
    cos = np.cos(np.radians(heel))
    slope = trim * cos / hull.length
    return np.radians([heel]), np.array([d * cos - slope * hull.middle]), np.array([slope])


def draught_and_trim(
    hull: Hull, level: float, slope: float, heel: float = 0
) -> tuple[float, float]:
    cos = float(np.cos(np.radians(heel)))
    return float(level + slope * hull.middle) / cos, float(slope) * hull.length / cos


def _wet(hull: Hull, d: float, trim: float) -> Immersion:
    wet = immerse(hull.body, *surface(hull, d, trim))
    if not wet.volume[0] > 1e-12 * hull.volume:
        raise KeelbookError(
            f"at a draught of {as_typed(d)} m the hull is out of the water: its lowest point is at "
            f"z = {as_typed(round(hull.solid.low[2], 3))} m"
        )
    if not wet.area[0] > 1e-9:
        raise KeelbookError(
            f"at a draught of {as_typed(d)} m the whole hull is under water: its deck reaches "
            f"z = {as_typed(round(hull.solid.high[2], 3))} m. Give the hull up to the deck edge"
        )
    return wet


def upright(hull: Hull, d: float, trim: float = 0.0) -> Upright:
    wet = _wet(hull, d, trim)
    volume, area, lcf = float(wet.volume[0]), float(wet.area[0]), float(wet.s_x[0] / wet.area[0])
    _, level, slope = surface(hull, d, trim)
    pieces = hull.solid.trace([-slope[0], 0, 1], level[0])
    length, breadth, net_breadth = _waterline(pieces)
    # Plating would make a body of a fin that has no breadth, as between a stem and a bulb.
    if hull.solid is not hull.moulded and len(
        lines := hull.moulded.trace([-slope[0], 0, 1], level[0])
    ):
        length = _waterline(lines)[0]
    return Upright(
        d=d,
        trim=trim,
        volume=volume,
        lcb=float(wet.m_x[0]) / volume,
        kb=float(wet.m_zeta[0]) / volume,
        area=area,
        lcf=lcf,
        i_t=float(wet.i_eta[0] - wet.s_eta[0] ** 2 / area),
        i_l=float(wet.i_xx[0]) - area * lcf**2,
        length=length,
        breadth=breadth,
        net_breadth=net_breadth,
        midship_area=float(section_areas(hull, hull.middle, np.array([d]))[0]),
    )


def section_areas(hull: Hull, x: float, draughts: Array) -> Array:
    """A Bonjean curve."""
    (y_1, z_1), (y_2, z_2) = section_at(hull.solid, x)[..., 1:].transpose(1, 2, 0)
    low, high = (np.minimum(z, draughts[:, None]) for z in (z_1, z_2))
    share = ((low + high) / 2 - z_1) / np.where(z_1 == z_2, 1, z_2 - z_1)
    return np.asarray(((y_1 + share.clip(0, 1) * (y_2 - y_1)) * (high - low)).sum(axis=1))


def _waterline(pieces: Array) -> tuple[float, float, float]:
    """Its length, its breadth over all, and the most of a section's breadth that is hull."""
    x, y = pieces[..., 0].round(9), pieces[..., 1]
    breadth, stops = float(np.ptp(y)), np.unique(x)
    # Each piece that is not square to the centreline bounds the strips between its two ends.
    first, last = np.sort(np.searchsorted(stops, x), axis=1).T
    piece = np.repeat(np.arange(len(x)), last - first)
    strip = np.arange(len(piece)) - np.repeat(np.cumsum(last - first) - last, last - first)
    (x_1, x_2), (y_1, y_2) = x[piece].T, y[piece].T
    sides = [y_1 + (stops[strip + k] - x_1) / (x_2 - x_1) * (y_2 - y_1) for k in (0, 1)]
    widths = np.maximum(*(np.bincount(strip, np.sign(x_1 - x_2) * side) for side in sides))
    wet = np.flatnonzero(widths >= min(_FIN * breadth, widths.max() / 2))
    net = breadth if widths.max() > 0.98 * breadth else float(widths.max())
    return float(stops[wet[-1] + 1] - stops[wet[0]]), breadth, net


@lru_cache(maxsize=512)
def intact_ship(hull: Hull, d: float, trim: float = 0.0, kg: float | None = None) -> Ship:
    """With G on the vertical through the centre of buoyancy, and without ``kg`` at that centre."""
    wet = _wet(hull, d, trim)
    volume = float(wet.volume[0])
    kb = float(wet.m_zeta[0]) / volume
    z_g = kb if kg is None else kg
    x_g = float(wet.m_x[0]) / volume - trim / hull.length * (z_g - kb)
    return Ship(hull, (Layer(hull.body, volume),), x_g, z_g)


@lru_cache(maxsize=512)
def waterline_for(
    hull: Hull, volume: float, trim: float = 0.0, lcg: float | None = None, kg: float | None = None
) -> tuple[float, float]:
    """The draught and the trim at a volume of displacement, with that trim or else with that G."""
    if not 0 < volume < hull.volume * (1 - 1e-9):
        raise KeelbookError(
            f"the ship does not float: she displaces {volume:.6g} m³, and her hull up to the deck "
            f"holds {hull.volume:.6g} m³. Check the displacement and the units of the hull"
        )
    layer, slope = Layer(hull.body, volume), np.array([trim / hull.length])
    level, wet = sink(layer, np.zeros(1), slope)
    if lcg is None:
        return draught_and_trim(hull, level[0], slope[0])[0], trim
    z_g = float(wet.m_zeta[0]) / volume if kg is None else kg
    found = settle(Ship(hull, (layer,), lcg, z_g), 0)
    if np.isnan(found.slope[0]):
        raise KeelbookError(
            f"no trim balances a centre of gravity at x = {as_typed(lcg)} m: on an even keel the "
            f"centre of buoyancy is at x = {wet.m_x[0] / volume:.2f} m. Use the hull's origin"
        )
    return draught_and_trim(hull, found.levels[0, 0], found.slope[0])
