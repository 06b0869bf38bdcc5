"""A ship's damage zones, and the runs of adjacent zones that one breach can open."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence

import numpy as np

from keelbook.base.errors import KeelbookError, Problems
from keelbook.expressions.digits import as_typed

Ends = tuple[float, float]

MOST_ZONES = 50
CLOSE = 1e-3
"""In metres. Boundaries nearer than this are one."""
SIDES = {
    "symmetric": ("starboard",),
    "both": ("starboard", "port"),
    "starboard": ("starboard",),
    "port": ("port",),
}
"""The sides that are damaged, for each way of treating them."""


def zone_limits(aft: Sequence[float], forward: Sequence[float]) -> list[float]:
    """The boundaries from aft to forward, one more than there are zones."""
    if len(aft) > MOST_ZONES:
        raise KeelbookError(
            f"the table zones has {len(aft)} rows, and at most {MOST_ZONES} are taken; "
            "join the shortest zones"
        )
    problems = Problems()
    for row, (start, end) in enumerate(zip(aft, forward, strict=True)):
        if end - start <= CLOSE:
            problems.add(f"zone {row + 1} has no length; x_2 must be forward of x_1")
        elif row and abs(start - forward[row - 1]) > CLOSE:
            problems.add(
                f"zone {row + 1} starts at {as_typed(start)} m, but zone {row} ends at "
                f"{as_typed(forward[row - 1])} m; list the zones from aft, without gaps or overlaps"
            )
    problems.raise_any()
    return [float(aft[0]), *map(float, forward)]


def runs(limits: Sequence[float], longest: float) -> Iterator[range]:
    """The cells between ``limits`` that a breach no longer than ``longest`` can open together."""
    cells = len(limits) - 1
    for count in range(1, cells + 1):
        for first in range(cells - count + 1):
            if limits[first + count - 1] - limits[first + 1] < longest - 1e-9:
                yield range(first, first + count)


def between_bulkheads(limits: Sequence[float], length: float) -> Iterator[range]:
    """Each zone; one that is shorter than the damage goes with its neighbours, on either side."""
    for zones in runs(limits, length):
        long = [limits[zone + 1] - limits[zone] >= length - 1e-9 for zone in zones]
        if sum(long) <= 1:
            yield zones


def run_name(zones: range) -> str:
    return f"{zones[0] + 1}-{zones[-1] + 1}" if len(zones) > 1 else str(zones[0] + 1)


def zones_of(first: float, count: float) -> range:
    """The rules number zones from 1, and Python from 0."""
    return range(int(first) - 1, int(first + count) - 1)


def zones_meant(number: float, count: int, table: str) -> range:
    """A blank cell stands for every zone."""
    if np.isnan(number):
        return range(count)
    if not 1 <= number <= count:
        raise KeelbookError(
            f"the table {table} names zone {as_typed(number)}; the zones are 1 to {count}, from aft"
        )
    return range(int(number) - 1, int(number))


def distinct(values: Sequence[float]) -> list[float]:
    """In rising order, keeping the least of those that nearly coincide."""
    kept: list[float] = []
    for value in sorted(values):
        if not kept or value - kept[-1] > CLOSE:
            kept.append(float(value))
    return kept


def cuts(edges: Iterable[float], low: float, high: float) -> list[float]:
    return distinct(np.clip([low, high, *edges], low, high).tolist())
