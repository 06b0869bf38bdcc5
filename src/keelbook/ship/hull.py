"""A hull: the solid that floats, her perpendiculars, and the lines that are read from her."""

from __future__ import annotations

from collections.abc import Hashable
from dataclasses import dataclass, field
from functools import cached_property, lru_cache

import numpy as np
from numpy.typing import ArrayLike

from keelbook.base.errors import KeelbookError
from keelbook.expressions.digits import as_typed
from keelbook.ship.body import Array, Body
from keelbook.ship.deck import deck_line, edges_of
from keelbook.ship.named import NamedSolid
from keelbook.ship.offsets import offsets_of, solid_from
from keelbook.ship.solid import Solid

_MOST_STATIONS = 161
_NUDGE = 1e-8
"""Metres aside from a station, to tell the section just abaft a step from that just before it."""


@dataclass(frozen=True, eq=False)
class Hull:
    solid: Solid
    """All that displaces water, with the shell plating."""
    moulded: Solid
    """The same inside the plating: what spaces are cut from."""
    bare: Solid
    """The moulded hull with nothing added or taken away, which has the deck edge and the depth."""
    x: Array
    """Stations from end to end, between which the lines may be taken as straight."""
    x_ap: float
    x_fp: float
    cuts: dict[Hashable, Solid] = field(default_factory=dict, repr=False)
    """The spaces that have been cut from it. They go with it to another process."""
    _sections: dict[float, Array] = field(default_factory=dict, repr=False)

    @property
    def length(self) -> float:
        return self.x_fp - self.x_ap

    @property
    def middle(self) -> float:
        return (self.x_ap + self.x_fp) / 2

    @property
    def body(self) -> Body:
        return self.solid.body

    @property
    def volume(self) -> float:
        return self.solid.volume

    @property
    def symmetric(self) -> bool:
        return self.solid.symmetric

    @property
    def breadth(self) -> float:
        return float(self.bare.high[1] - self.bare.low[1])

    @cached_property
    def depth(self) -> float:
        """The height of the deck at side amidships, or at the nearest station that has a deck."""
        if len(section := section_at(self.bare, self.middle)):
            return float(edges_of(section)[:, 2].min())
        return float(self.deck_edge[np.abs(self.deck_edge[:, 0] - self.middle).argmin(), 2])

    @property
    def keel(self) -> Array:
        """The lowest point of each station."""
        return np.asarray(self._profile[0])

    @property
    def deck(self) -> Array:
        """The highest point of each station."""
        return np.asarray(self._profile[1])

    @cached_property
    def _profile(self) -> Array:
        heights = {x: self.section(x)[..., 2] for x in self.x.tolist()}
        x, *lines = np.array([(x, z.min(), z.max()) for x, z in heights.items() if z.size]).T
        return np.array([np.interp(self.x, x, line) for line in lines]).round(6)

    @cached_property
    def deck_edge(self) -> Array:
        """Rows of x, y and z: the starboard side from aft forward, and then the port side."""
        places = np.add.outer(self.x, [-_NUDGE, _NUDGE]).ravel()
        sections = [self.bare.section(0, x) for x in places.tolist()]
        line = deck_line([each for each in sections if len(each)]).round(7)
        return np.asarray(line[np.r_[True, np.abs(np.diff(line, axis=0)).max(axis=1) > 1e-6]])

    def section(self, x: float) -> Array:
        """The moulded outline, as ``Solid.section`` gives it."""
        if x not in self._sections:
            self._sections[x] = section_at(self.moulded, x)
        return self._sections[x]

    def half_breadth(self, x: ArrayLike, z: ArrayLike, side: int = 0) -> Array:
        """Of the outermost shell to starboard (1), to port (−1) or either; zero off the hull."""
        widths = []
        for along, height in zip(*np.broadcast_arrays(np.atleast_1d(x), z), strict=True):
            (y_1, z_1), (y_2, z_2) = self.section(float(along))[..., 1:].transpose(1, 2, 0)
            meets = (np.minimum(z_1, z_2) - 1e-7 <= height) & (
                height <= np.maximum(z_1, z_2) + 1e-7
            )
            share = ((height - z_1) / np.where(z_1 == z_2, 1, z_2 - z_1)).clip(0, 1)
            y = (y_1 + share * (y_2 - y_1))[meets]
            widths.append((side * y if side else np.abs(y)).max(initial=0.0))
        return np.array(widths)


def section_at(solid: Solid, x: float) -> Array:
    """As ``Solid.section``, but a flat end counts as a section too."""
    if abs(x - solid.low[0]) < _NUDGE / 100:
        x = solid.low[0] + _NUDGE / 100
    return solid.section(0, min(x, solid.high[0]) if x < solid.high[0] + _NUDGE else x)


def stations_of(solid: Solid) -> Array:
    """Wherever it has points or, if those places are too many, evenly spaced."""
    x = np.unique(solid.vertices[:, 0].round(9))
    return x if len(x) <= _MOST_STATIONS else np.linspace(x[0], x[-1], _MOST_STATIONS)


def hull_from(
    bare: Solid,
    x_ap: float | None = None,
    x_fp: float | None = None,
    *,
    stations: Array | None = None,
    moulded: Solid | None = None,
    plated: Solid | None = None,
) -> Hull:
    """The perpendiculars are the ends of the bare hull unless given."""
    moulded = moulded or bare
    stations = stations_of(bare) if stations is None else stations
    aft = float(stations[0] if x_ap is None else x_ap)
    fore = float(stations[-1] if x_fp is None else x_fp)
    slack = 0.1 * np.ptp(stations)
    if not stations[0] - slack <= aft < fore <= stations[-1] + slack:
        raise KeelbookError(
            f"perpendiculars at {as_typed(aft)} and {as_typed(fore)} m do not fit a hull that runs "
            f"from {stations[0]:.6g} to {stations[-1]:.6g} m; measure x forward, from one origin"
        )
    if moulded is not bare:
        # What is added may begin with a step, which takes a station on each side of it.
        added = np.setdiff1d(moulded.vertices[:, 0].round(6), bare.vertices[:, 0].round(6))
        added = added[np.linspace(0, len(added) - 1, min(len(added), 60)).astype(int)]
        steps = np.r_[added - 1e-5, added + 1e-5, moulded.low[0], moulded.high[0]]
        stations = np.union1d(stations, steps.clip(moulded.low[0], moulded.high[0]))
    return Hull(plated or moulded, moulded, bare, stations, aft, fore)


@lru_cache(maxsize=4)
def hull_named(surface: NamedSolid, x_ap: float | None = None, x_fp: float | None = None) -> Hull:
    stations, moulded = surface.stations, surface.moulded
    return hull_from(
        surface.bare, x_ap, x_fp, stations=stations, moulded=moulded, plated=surface.solid
    )


def hull_from_offsets(
    x: ArrayLike, z: ArrayLike, y: ArrayLike, x_ap: float | None = None, x_fp: float | None = None
) -> Hull:
    """The rows may come in any order. The perpendiculars are the end stations unless given."""
    return _from_offsets(np.array([x, z, y], dtype=float).tobytes(), x_ap, x_fp)


@lru_cache(maxsize=4)
def _from_offsets(table: bytes, x_ap: float | None, x_fp: float | None) -> Hull:
    offsets = offsets_of(*np.frombuffer(table).reshape(3, -1))
    return hull_from(solid_from(offsets), x_ap, x_fp, stations=offsets.x)
