"""What is added to a hull or taken from it: superstructures, hatches, tunnels, shell plating."""

from __future__ import annotations

import numpy as np

from keelbook.base.errors import KeelbookError
from keelbook.ship.body import Array
from keelbook.ship.deck import edges_of
from keelbook.ship.hull import section_at, stations_of
from keelbook.ship.loft import lofted, prism
from keelbook.ship.solid import Solid, solid_of

_SIDES = 48
_SUNK = 1e-3
"""Metres by which a superstructure is let into the deck at side, so that the two unite."""
_MOST_SHIFT = 3
"""In thicknesses: how far a sharp edge, such as the stem, moves when the plating is put on."""


def cylinder(low: Array, high: Array, axis: int) -> Solid:
    """The one along that axis that fits a box. Its polygon has the true ellipse's area."""
    angles = np.linspace(0, 2 * np.pi, _SIDES, endpoint=False)
    radius = np.sqrt(angles[1] / np.sin(angles[1]))
    unit = prism(radius * np.column_stack([np.cos(angles), np.sin(angles)]), -1, 1)
    points = np.roll(unit.vertices, axis, axis=1)
    return Solid((low + high) / 2 + points * (high - low) / 2, unit.faces)


def superstructure(bare: Solid, x_1: float, x_2: float, top: float) -> Solid:
    """From side to side: upright walls on the deck edge, and a level top."""
    x_1, x_2 = max(x_1, bare.low[0]), min(x_2, bare.high[0])
    inside = [x for x in stations_of(bare).tolist() if x_1 + _SUNK < x < x_2 - _SUNK]
    x, rings = [], []
    for station in [x_1, *inside, x_2] if x_1 < x_2 else []:
        if len(section := section_at(bare, station)):
            (_, y_s, z_s), (_, y_p, z_p) = edges_of(section)
            # A bulb or a skeg that reaches past the deck is not built upon.
            if min(z_s, z_p) > (bare.low[2] + bare.high[2]) / 2:
                z_s, z_p = min(z_s, top) - _SUNK, min(z_p, top) - _SUNK
                middle = ((y_s + y_p) / 2, min(z_s, z_p) - 0.02 * np.ptp(section[..., 2]))
                x.append(station)
                rings.append(np.array([middle, (y_s, z_s), (y_s, top), (y_p, top), (y_p, z_p)]))
    if len(x) < 2:
        raise KeelbookError("it does not stand on the deck; check x_1 and x_2")
    places = np.repeat(np.arange(6.0)[:, None], 2, axis=1)
    return solid_of(lofted(x, rings, [places] * (len(x) - 1)))


def plated(moulded: Solid, thickness: float) -> Solid:
    """Each point moves so that its faces move out by the thickness, as nearly as can be."""
    corners = moulded.triangles
    onward, back = np.roll(corners, -1, axis=1) - corners, np.roll(corners, 1, axis=1) - corners
    normals = np.cross(onward[:, 0], back[:, 0])
    twice = np.linalg.norm(normals, axis=1)
    normals /= np.maximum(twice, 1e-30)[:, None]
    angles = np.arctan2(twice[:, None], (onward * back).sum(axis=2)) * (twice > 1e-9)[:, None]
    spread, mean = np.zeros((len(moulded.vertices), 3, 3)), np.zeros_like(moulded.vertices)
    weighted = angles[..., None] * normals[:, None]
    np.add.at(spread, moulded.faces, weighted[..., None] * normals[:, None, None])
    np.add.at(mean, moulded.faces, weighted)
    shifts = (np.linalg.pinv(spread, rcond=0.02, hermitian=True) @ mean[..., None])[..., 0]
    shifts /= np.maximum(np.linalg.norm(shifts, axis=1) / _MOST_SHIFT, 1)[:, None]
    return Solid(moulded.vertices + thickness * shifts, moulded.faces)
