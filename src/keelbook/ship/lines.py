"""A table of offsets as a closed surface.

The surface is straight between offsets. Neighbouring stations are joined along waterlines where
both reach, and keel to keel and deck edge to deck edge beyond; a flat deck closes each section.
"""

from __future__ import annotations

import itertools
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cached_property, lru_cache

import numpy as np
from numpy.typing import ArrayLike

from keelbook.base.errors import KeelbookError
from keelbook.expressions.digits import as_typed
from keelbook.ship.body import Array, Body, body_of

_STRIPS = 40
"""No strip of the integration is longer than this share of the hull."""
_GAUSS = (0.5 - 3**-0.5 / 2, 0.5 + 3**-0.5 / 2)
"""Two sections in a strip integrate a cubic exactly."""


@dataclass(frozen=True, eq=False)
class Hull:
    x: Array
    frames: tuple[Array, ...]
    """For each station, rows of half-breadth and height from the keel to the deck edge."""
    x_ap: float
    x_fp: float
    cuts: dict[tuple[float, ...], Body] = field(default_factory=dict, repr=False)
    """The parts of it that boxes have cut out already."""

    @property
    def length(self) -> float:
        return self.x_fp - self.x_ap

    @property
    def middle(self) -> float:
        return (self.x_ap + self.x_fp) / 2

    @property
    def volume(self) -> float:
        return self.body.volume

    @cached_property
    def keel(self) -> Array:
        return np.array([frame[0, 1] for frame in self.frames])

    @cached_property
    def deck(self) -> Array:
        return np.array([frame[-1, 1] for frame in self.frames])

    @cached_property
    def breadth(self) -> float:
        return 2 * max(float(frame[:, 0].max()) for frame in self.frames)

    @cached_property
    def deck_edge(self) -> Array:
        """Rows of x, y and z, on both sides. The narrow top of a bulb or a skeg is no deck."""
        starboard = np.column_stack([self.x, [frame[-1] for frame in self.frames]])
        starboard = starboard[starboard[:, 1] >= starboard[:, 1].max() / 4]
        return np.vstack([starboard, starboard * [1, -1, 1]])

    @cached_property
    def body(self) -> Body:
        strips = self.strips(self.x[0], self.x[-1])
        return body_of([section for strip in strips for section in self.sections(*strip)])

    @cached_property
    def _joined(self) -> list[tuple[Array, Array]]:
        return [_join(aft, fore) for aft, fore in itertools.pairwise(self.frames)]

    @cached_property
    def _grid(self) -> Array:
        parts = np.ceil(np.diff(self.x) / np.ptp(self.x) * _STRIPS - 0.25).clip(1).astype(int)
        spans = zip(self.x[:-1], self.x[1:], parts, strict=True)
        return np.unique(np.hstack([np.linspace(a, b, count + 1) for a, b, count in spans]))

    def strips(self, x_1: float, x_2: float) -> list[tuple[float, float]]:
        return list(itertools.pairwise(np.unique(self._grid.clip(x_1, x_2)).tolist()))

    def sections(self, x_1: float, x_2: float) -> Iterator[tuple[float, float, Array]]:
        """What stands for one strip: each section's x, weight and whole outline."""
        for share in _GAUSS:
            x = x_1 + share * (x_2 - x_1)
            yield x, (x_2 - x_1) / 2, outline(self.frame(x))

    def frame(self, x: float) -> Array:
        """The half-section anywhere between the end stations."""
        index = min(max(int(np.searchsorted(self.x, x, "right")) - 1, 0), len(self.x) - 2)
        share = (x - self.x[index]) / (self.x[index + 1] - self.x[index])
        aft, fore = self._joined[index]
        return np.asarray(aft + share * (fore - aft))

    def half_breadth(self, x: ArrayLike, z: ArrayLike) -> Array:
        """Zero off the hull."""
        widths = []
        for along, height in zip(*np.broadcast_arrays(np.atleast_1d(x), z), strict=True):
            ys, zs = self.frame(along).T
            inside = self.x[0] <= along <= self.x[-1]
            widths.append(np.interp(height, zs, ys, left=0, right=0) if inside else 0.0)
        return np.array(widths)


def faired_volume(hull: Hull) -> float:
    """The volume if monotone cubics joined the offsets, which shows what straight lines cut off."""
    from scipy.interpolate import PchipInterpolator

    def under(x: Array, y: Array) -> float:
        if len(x) < 3 or (np.diff(x) == 0).any():
            return float(np.trapezoid(y, x))
        return float(PchipInterpolator(x, y).integrate(x[0], x[-1]))

    return under(hull.x, np.array([2 * under(frame[:, 1], frame[:, 0]) for frame in hull.frames]))


def outline(frame: Array) -> Array:
    """Both sides of a section, anticlockwise, without the points that lie on a wall side."""
    y = frame[:, 0]
    corner = np.ones(len(y), dtype=bool)
    corner[1:-1] = (y[1:-1] != y[:-2]) | (y[1:-1] != y[2:])
    return np.vstack([frame[corner], frame[corner][::-1] * [-1, 1]])


def hull_from_offsets(
    x: ArrayLike, z: ArrayLike, y: ArrayLike, x_ap: float | None = None, x_fp: float | None = None
) -> Hull:
    """The rows may come in any order. The perpendiculars are the end stations unless given."""
    return _hull(np.array([x, z, y], dtype=float).tobytes(), x_ap, x_fp)


@lru_cache(maxsize=4)
def _hull(offsets: bytes, x_ap: float | None, x_fp: float | None) -> Hull:
    # Rounding makes one station of abscissae that differ by the noise of a change of unit.
    x, z, y = np.frombuffer(offsets).reshape(3, -1).round(9)
    if (y < 0).any():
        row = int(np.argmax(y < 0))
        raise KeelbookError(
            f"the half-breadth at x = {as_typed(x[row])} m, z = {as_typed(z[row])} m is negative; "
            "give the offsets of one side only, as distances from the centreline"
        )
    stations = np.unique(x)
    if len(stations) < 2:
        raise KeelbookError("the offsets need two or more stations, each with its own x")
    frames = tuple(_frame(np.column_stack([y, z])[x == station]) for station in stations)
    for station, frame in zip(stations[1:-1], frames[1:-1], strict=True):
        if frame[0, 1] == frame[-1, 1]:
            raise KeelbookError(
                f"the station at x = {as_typed(station)} m has offsets at one height only, which "
                "would pinch the hull there; give it from keel to deck edge, or mend its x"
            )
    aft = float(stations[0] if x_ap is None else x_ap)
    fore = float(stations[-1] if x_fp is None else x_fp)
    slack = 0.1 * np.ptp(stations)
    if not stations[0] - slack <= aft < fore <= stations[-1] + slack:
        raise KeelbookError(
            f"perpendiculars at {as_typed(aft)} and {as_typed(fore)} m do not fit offsets that run "
            f"from {as_typed(stations[0])} to {as_typed(stations[-1])} m; measure x forward, from "
            "one origin"
        )
    hull = Hull(stations, frames, aft, fore)
    if not hull.volume > 0:
        raise KeelbookError(
            "the offsets enclose no volume; a station needs half-breadths at two or more heights"
        )
    return hull


def _frame(points: Array) -> Array:
    """In rising order. A ledge, two points at one height, is walked the shorter way round."""
    heights = np.unique(points[:, 1])
    spans = [(ys.min(), ys.max()) for ys in (points[points[:, 1] == z, 0] for z in heights)]
    rows: list[tuple[float, float]] = []
    for index, (z, (inner, outer)) in enumerate(zip(heights, spans, strict=True)):
        if inner == outer or index in (0, len(heights) - 1):
            rows.append((outer, z))
            continue
        below, above = rows[-1][0], float(np.mean(spans[index + 1]))
        if index == len(heights) - 2:
            above = spans[-1][1]
        rows += [(inner, z), (outer, z)] if below <= above else [(outer, z), (inner, z)]
    return np.array(rows)


def _join(aft: Array, fore: Array) -> tuple[Array, Array]:
    """The two frames with as many points each, which pair off along the surface's rulings."""
    heights = np.union1d(aft[:, 1], fore[:, 1])
    pairs = np.hstack([_at_heights(aft, heights), _at_heights(fore, heights)])
    pairs = pairs[np.r_[True, np.diff(pairs, axis=0).any(axis=1)]]
    return pairs[:, :2], pairs[:, 2:]


def _at_heights(frame: Array, heights: Array) -> Array:
    """Two points for each height, which differ only on a ledge."""
    y, z = frame.T
    heights = heights.clip(z[0], z[-1])
    above = np.interp(heights, z, y)
    first = np.searchsorted(z, heights)
    below = np.where(z[first] == heights, y[first], above)
    return np.column_stack([np.column_stack([below, above]).ravel(), np.repeat(heights, 2)])
