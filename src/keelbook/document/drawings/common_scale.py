"""One scale for the plots of all the conditions, so that they can be compared by eye."""

from __future__ import annotations

import itertools
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from keelbook.base.language import NO_TEXT
from keelbook.record.model import Figure, Record, Series

_POINTS_OF_A_CUT_LINE = 240


def to_common_scale(figure: Figure, record: Record) -> Figure:
    """The range is that of the first series and the limits. What lies beyond it is cut off."""
    alike = [f for s in record.walk() for f in s.figures if f.same_scale and f.name == figure.name]
    if len(alike) < 2:
        return figure
    heights = [y for each in alike for y in each.series[0].y]
    limits = [limit.value for each in alike for limit in each.limits if limit.axis == "y"]
    high = max([*heights, *limits])
    # Far below the axis a curve is of no interest, and would flatten the others.
    lowest = min(each.series[0].y[0] for each in alike) - high / 4 if high > 0 else -np.inf
    low = min([max(min(heights), lowest), *limits])
    spare = (high - low) / 20 or 1.0
    span = (low - spare, high + spare)
    series = (piece for each in figure.series for piece in _within(each, *span))
    # A line of one point is not seen, but keeps the axis of x as long as the uncut curves'.
    across = [x for each in alike for x in each.series[0].x]
    ends = (
        Series(label=NO_TEXT, style="line", x=(x,), y=(low,)) for x in (min(across), max(across))
    )
    return replace(figure, span=span, series=(*series, *ends))


def _within(series: Series, low: float, high: float) -> Iterator[Series]:
    x, y = np.array(series.x), np.array(series.y)
    if low <= y.min() and y.max() <= high:
        yield series
        return
    if series.style in ("line", "dashed"):
        corners = np.arange(len(x))
        along = np.union1d(corners, np.linspace(0, len(x) - 1, _POINTS_OF_A_CUT_LINE))
        x, y = np.interp(along, corners, x), np.interp(along, corners, y)
    points = zip(x.tolist(), y.tolist(), strict=True)
    for inside, run in itertools.groupby(points, lambda point: low <= point[1] <= high):
        if inside:
            across, up = zip(*run, strict=True)
            yield replace(series, x=across, y=up)
