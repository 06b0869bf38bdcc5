"""Lines and outlines on the paper: points along them, and the hatching within."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from keelbook.document.drawings.ink import Points

_HATCH_GAP = 4.0


def distances(points: Points) -> Points:
    """From the first point to each, along the line."""
    run, steps = np.zeros(len(points)), points[1:] - points[:-1]
    np.hypot(steps[:, 0], steps[:, 1]).cumsum(out=run[1:])
    return run


def along(points: Points, shares: Points | tuple[float, ...]) -> Points:
    """The points at these shares of a line's length."""
    run = distances(points)
    return np.column_stack([np.interp(np.array(shares) * run[-1], run, axis) for axis in points.T])


def spans(outline: Points, height: float) -> Points:
    """Where a level line enters and leaves an outline, in pairs."""
    a, b = outline, np.roll(outline, -1, axis=0)
    crossing = (a[:, 1] <= height) != (b[:, 1] <= height)
    a, b = a[crossing], b[crossing]
    at = a[:, 0] + (height - a[:, 1]) * (b[:, 0] - a[:, 0]) / (b[:, 1] - a[:, 1])
    return np.sort(at).reshape(-1, 2)


def hatching(outline: Points, degrees: float) -> Iterator[Points]:
    """The ends of each of the parallel lines within an outline."""
    cos, sin = np.cos(np.radians(degrees)), np.sin(np.radians(degrees))
    turn = np.array([[cos, -sin], [sin, cos]])
    level = outline @ turn
    low, high = level[:, 1].min() / _HATCH_GAP, level[:, 1].max() / _HATCH_GAP
    for height in _HATCH_GAP * np.arange(np.floor(low) + 1, high):
        for ends in spans(level, height):
            yield np.column_stack([ends, (height, height)]) @ turn.T
