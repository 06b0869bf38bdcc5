"""A coarse table of offsets made finer by monotone cubics, which keep flats and never bulge."""

from __future__ import annotations

import itertools

import numpy as np

from keelbook.ship.body import Array
from keelbook.ship.offsets import Offsets, side_and_deck

_FINEST_X, _FINEST_Z = 80, 40
"""No spacing is left longer than the length, or the depth, over these."""
_DECK = np.linspace(0, 1, 5)[1:]


def _curve(x: Array, y: Array, at: Array) -> Array:
    from scipy.interpolate import PchipInterpolator

    return np.asarray(PchipInterpolator(x, y)(at))


def _finer(points: Array, count: int) -> Array:
    parts = np.ceil(np.diff(points) / np.ptp(points) * count - 0.01).clip(1).astype(int)
    spans = zip(itertools.pairwise(points), parts, strict=True)
    return np.unique(np.hstack([np.linspace(a, b, n + 1) for (a, b), n in spans]).round(9))


def faired(offsets: Offsets) -> Offsets:
    """Each station is faired from keel to deck edge, and then each share of that height along."""
    sides, crowns = [], []
    for frame in offsets.frames:
        deck = side_and_deck(frame)[1]
        side = frame[: len(frame) - len(deck) + 1] if deck[-1, 1] > deck[0, 1] else frame
        sides.append(side)
        crowns.append(np.interp(deck[0, 0] * (1 - _DECK), *deck[::-1].T) - deck[0, 1])
    shares = [_shares(side) for side in sides]
    levels = np.unique(np.hstack(shares).round(9))
    if len(levels) > _FINEST_Z:
        levels = np.linspace(0, 1, _FINEST_Z + 1) ** 1.5
    levels = _finer(levels, _FINEST_Z)
    widths = [
        _curve(share, np.resize(side[:, 0], len(share)), levels)
        for share, side in zip(shares, sides, strict=True)
    ]
    x = _finer(offsets.x, _FINEST_X)
    # The keel and the deck edge stay straight, since a rake or a break of the deck is no curve.
    keel, edge = (np.interp(x, offsets.x, [side[end, 1] for side in sides]) for end in (0, -1))
    along = (_curve(offsets.x, np.array(each), x) for each in (widths, crowns))
    frames = []
    for low, high, y, crown in zip(keel, edge, *along, strict=True):
        frame = np.column_stack([y.clip(0), low + levels * (high - low)])
        if crown[-1] > 1e-9 and y[-1] > 0:
            frame = np.vstack([frame, np.column_stack([y[-1] * (1 - _DECK), high + crown])])
        frames.append(frame.round(9) if high > low else frame[-1:])
    return Offsets(x, tuple(frames))


def _shares(side: Array) -> Array:
    """Of the height, rising strictly, so that a ledge stays one."""
    if len(side) < 2:
        return np.array([0.0, 1.0])
    z = side[:, 1] + 1e-6 * np.cumsum(np.r_[False, np.diff(side[:, 1]) == 0])
    return np.asarray((z - z[0]) / (z[-1] - z[0]))


def faired_volume(offsets: Offsets) -> float:
    """The volume if monotone cubics joined the offsets, which shows what straight lines cut off."""
    from scipy.interpolate import PchipInterpolator

    def under(x: Array, y: Array) -> float:
        if len(x) < 3 or (np.diff(x) == 0).any():
            return float(np.trapezoid(y, x))
        return float(PchipInterpolator(x, y).integrate(x[0], x[-1]))

    return under(offsets.x, np.array([2 * under(f[:, 1], f[:, 0]) for f in offsets.frames]))
