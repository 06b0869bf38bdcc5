"""Where the side of a hull meets her deck, found in her sections."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from keelbook.ship.body import Array

FLATTEST = 0.58
"""The tangent of 30°. What faces up and is flatter across the ship than this is deck."""
_LEDGE = 0.015
"""A flat narrower than this share of its section is a fender or a bulwark's rail."""


def edges_of(section: Array) -> Array:
    """The deck edge to starboard and to port, as rows of x, y and z, in a ``Solid.section``."""
    mirror = np.array([1, -1, 1])
    return np.array([_edge(section), _edge(section[:, ::-1] * mirror) * mirror])


def _edge(section: Array) -> Array:
    """The outer end of the outermost flat that is open to the sky."""
    deck = _under_the_sky(section)
    deck = deck[np.argsort(-deck[:, 0, 1])]
    width = np.ptp(section[..., 1])
    breaks = np.abs(deck[1:, 0] - deck[:-1, 1]).max(axis=1, initial=0) > 1e-3 * width
    for run in np.split(deck, np.flatnonzero(breaks) + 1):
        if len(run) and run[0, 0, 1] - run[-1, 1, 1] >= _LEDGE * width:
            return np.asarray(run[0, 0])
    points = section.reshape(-1, 3)
    return np.asarray(points[np.lexsort([points[:, 2], points[:, 1].round(6)])[-1]])


def _under_the_sky(section: Array) -> Array:
    """The flat pieces that face up, but not the floor of a tunnel or the top of a covered bulb."""
    inboard, rise = section[:, 0, 1] - section[:, 1, 1], section[:, 1, 2] - section[:, 0, 2]
    flats = section[np.abs(rise) < FLATTEST * inboard]
    roofs, span, climb = (each[inboard > 0] for each in (section[:, 0], inboard, rise))
    middles = flats.mean(axis=1)
    share = (roofs[:, 1] - middles[:, 1:2]) / span
    over = (share >= 0) & (share <= 1) & (roofs[:, 2] + share * climb > middles[:, 2:] + 1e-6)
    return np.asarray(flats[~over.any(axis=1)])


def deck_line(sections: Sequence[Array]) -> Array:
    """The deck edges of the sections, less the narrow top of a bulb or a skeg."""
    edges = np.array([edges_of(each) for each in sections])
    spans = edges[:, 0, 1] - edges[:, 1, 1]
    widths = np.array([_plan_width(each) for each in sections])
    heights = edges[..., 2].min(axis=1)
    wide = widths >= widths.max() / 2
    sunken = (widths < widths.max() / 4) & (heights < heights[wide].min() - 1e-6)
    kept = (spans >= spans.max() / 4 - 1e-6) & ~sunken
    return np.vstack([edges[kept, 0], edges[kept, 1]])


def _plan_width(section: Array) -> float:
    return float(np.abs(section[:, 0, 1] - section[:, 1, 1]).sum()) / 2
