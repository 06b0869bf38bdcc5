"""The widths of plating between the longitudinal members that support it. Points are y + iz."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from keelbook.ship.body import Array
from keelbook.ship.scantlings import Strips

TOUCHING = 0.05
"""Metres from a plate's middle line, within which the foot of a profile stands on that plate."""
_LAP = 0.2
"""Metres by which two plates may overlap, as at a sharp junction or through rounded coordinates."""
_KNUCKLE = math.radians(30)
"""Two plates that meet at a greater angle support each other; at a smaller one, that is a seam."""


def nearest(plate: Strips, points: ArrayLike) -> tuple[Array, Array]:
    """Each point's distance from a plate, and how far along the plate its nearest point is."""
    run, point = plate.end - plate.start, np.asarray(points, dtype=complex)[:, None]
    share = ((point - plate.start) / run).real.clip(0, 1)
    gaps = abs(plate.start + run * share - point)
    rows, at, lengths = np.arange(len(point)), gaps.argmin(axis=1), abs(run)
    before = np.concatenate([[0], lengths.cumsum()])
    return gaps[rows, at], before[at] + lengths[at] * share[rows, at]


def overlapping(plates: Sequence[Strips]) -> tuple[int, int] | None:
    """The first two plates that run inside each other, and do not just meet, cross or touch."""
    points, owners = [], []
    for index, plate in enumerate(plates):
        reach = np.concatenate([[0], abs(plate.end - plate.start).cumsum()])
        along = np.arange(TOUCHING / 2, reach[-1], TOUCHING)
        points += np.interp(along, reach, [*plate.start, plate.end[-1]]).tolist()
        owners += [index] * len(along)
    for index, plate in enumerate(plates):
        inside = nearest(plate, points)[0] < plate.thickness[0] / 2
        counts = np.bincount(np.array(owners, dtype=int)[inside], minlength=len(plates))
        counts[index] = 0
        if counts.max() * TOUCHING > _LAP:
            return index, int(counts.argmax())
    return None


@dataclass(frozen=True)
class _Edge:
    plate: int
    point: complex
    inwards: complex


def widest_panels(
    plates: Sequence[Strips], feet: Sequence[complex], longitudinal: Sequence[bool]
) -> list[float]:
    """For each plate. A panel runs on over a seam, into plating that is framed longitudinally."""
    edges = [
        _Edge(index, point, run / abs(run))
        for index, p in enumerate(plates)
        for point, run in (
            (p.start[0], p.end[0] - p.start[0]),
            (p.end[-1], p.start[-1] - p.end[-1]),
        )
    ]
    touched = [nearest(plate, [edge.point for edge in edges])[0] <= TOUCHING for plate in plates]
    stretches = []
    for index, plate in enumerate(plates):
        width = float(abs(plate.end - plate.start).sum())
        own = [_seam(edge, edges) for edge in edges[2 * index : 2 * index + 2]]
        ends = [edge.point for edge in edges if edge.plate != index and edge not in own]
        # An edge that stands on another plate is supported, whether or not a plate carries it on.
        ends += [
            edges[at].point
            for at, seam in enumerate(own, 2 * index)
            for number, touches in enumerate(touched)
            if number not in (index, seam and seam.plate) and touches[at]
        ]
        distances, along = nearest(plate, [*feet, *ends])
        supports = sorted(along[distances <= TOUCHING])
        stretches.append(np.diff([0, *supports, width]).tolist())

    def beyond(number: int, seen: frozenset[int]) -> float:
        """The plating that is unsupported beyond an edge."""
        edge = edges[number]
        mirrored = abs(edge.point.real) < 1e-9 and abs(edge.inwards.real) > 0.5
        other = edge if mirrored else _seam(edge, edges)
        if other is None or number in seen or not longitudinal[other.plate]:
            return 0.0
        there, gaps = edges.index(other), stretches[other.plate]
        further = beyond(there ^ 1, seen | {number}) if len(gaps) == 1 else 0.0
        return float(gaps[-(there % 2)]) + further

    widest = []
    for index, gaps in enumerate(stretches):
        whole = list(gaps)
        for end in (0, 1):
            if gaps[-end] > TOUCHING:
                whole[-end] += beyond(2 * index + end, frozenset())
        widest.append(max(whole))
    return widest


def _seam(edge: _Edge, edges: Sequence[_Edge]) -> _Edge | None:
    """The edge of the plate that carries this one on."""
    for other in edges:
        meets = other.plate != edge.plate and abs(other.point - edge.point) <= TOUCHING
        if meets and abs(np.angle(-other.inwards / edge.inwards)) < _KNUCKLE:
            return other
    return None
