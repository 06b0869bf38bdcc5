"""A figure's data as ink, drawn to be read in black and white too."""

from __future__ import annotations

import itertools
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from functools import cache, lru_cache
from typing import Any

import numpy as np

from keelbook.base.language import Language
from keelbook.document.drawings.canvas import TYPE_SIZE, blank_sheet
from keelbook.document.drawings.ink import Ink, Points
from keelbook.document.drawings.outlines import along
from keelbook.document.typeset import atoms, fonts
from keelbook.document.typeset.inline import to_plain
from keelbook.document.wording import Wording
from keelbook.expressions import digits
from keelbook.record.model import Figure, Series

_INK = ("#12355b", "#9c2f1f", "#2e6b3a", "#6b4c9a", "#8a6d1b", "#444444")
_DASHES = ("-", (0, (6, 2)), (0, (5, 1.5, 1, 1.5)), (0, (1, 1.5)))
_SHARES = np.linspace(0, 1, 101)
_FINE = 200
"""The points of a smooth curve."""
_MARKERS = "os^Dvx+<>p*h"
_HATCHES = ("////", "\\\\\\\\", "....", "xxxx")


@contextmanager
def _plotted(figure: Figure, words: Wording) -> Iterator[Any]:
    # A low plot is still as tall as the title of its upright axis.
    lowest = max(1.85, 1.35 + 0.055 * len(words.text(figure.y.label)))
    size = (6.3, min(lowest, 3.3) if figure.low else 3.3)
    with blank_sheet(figsize=size, layout="constrained", frameon=False) as sheet:
        if figure.panels:
            _in_panels(sheet, figure, words)
            yield sheet
            return
        if _is_crowded(figure, words):
            sheet.set_figheight(4.8)
        axes = sheet.add_subplot()
        legend = _draw(axes, figure, words, named=_is_family(figure, words))
        _dress(axes, figure, words)
        if figure.span:
            axes.set_ylim(*figure.span)
        if figure.equal:
            _to_scale(sheet, axes, bool(legend))
        if any(series.shade is not None for series in figure.series):
            _key_to_shades(sheet, axes, figure, words)
        if legend:
            sheet.legend(
                list(legend.values()),
                list(legend),
                loc="outside lower center",
                ncols=_legend_columns(list(legend), 72 * size[0]),
                frameon=False,
            )
        yield sheet


def _legend_columns(labels: Sequence[str], room: float) -> int:
    """As many as fit in the room, in points. A sample takes 2.8 em, and a gap 2 em."""
    widths = np.array([fonts.kerned_width(label, fonts.ROMAN) for label in labels])
    for count in range(2 if max(map(len, labels)) > 28 else 3, 1, -1):
        columns = [each.max() + 2.8 for each in np.array_split(widths, count) if len(each)]
        if (sum(columns) + 2 * (len(columns) - 1)) * TYPE_SIZE <= room:
            return count
    return 1


def plot(figure: Figure, words: Wording) -> Ink:
    from keelbook.document.drawings.tracing import traced

    with _plotted(figure, words) as sheet:
        return traced(sheet)


def _in_panels(sheet: Any, figure: Figure, words: Wording) -> None:
    count = len(figure.panels)
    columns = 2 if count in (2, 4) else 3
    rows = -(-count // columns)
    sheet.set_figheight(max(2.75 * rows, 3.7) if rows < 3 else 7.2)
    first = None
    for index, axis in enumerate(figure.panels):
        axes = sheet.add_subplot(rows, columns, index + 1, sharey=first)
        first = first or axes
        series = tuple(each for each in figure.series if each.panel == index)
        limits = tuple(each for each in figure.limits if each.axis == "y" or not index)
        panel = replace(figure, x=axis, series=series, limits=limits)
        legend = _draw(axes, panel, words, named=True)
        _dress(axes, panel, words)
        axes.locator_params("x", nbins=4, steps=[1, 2, 5, 10])
        if index % columns:
            axes.set_ylabel("")
            axes.tick_params(labelleft=False)
        if legend and not index:
            axes.legend(list(legend.values()), list(legend), fontsize=8)


def _is_crowded(figure: Figure, words: Wording) -> bool:
    """More dashed curves than there are dashes, so that each needs a marker too."""
    names = {words.text(each.label) for each in figure.series if each.style == "dashed"}
    return len(names) >= len(_DASHES) and not _is_family(figure, words)


def _is_family(figure: Figure, words: Wording) -> bool:
    """Many curves with short names, which a legend of dashes would not tell apart."""
    names = {words.text(each.label) for each in figure.series if _kind(each.style) == "line"} - {""}
    return len(names) > len(_DASHES) and max(map(len, names)) <= 8


def _name_curves(axes: Any, curves: Sequence[tuple[str, Any]]) -> None:
    """Each in a gap in itself, where it is furthest from the other curves and names."""
    low, size = np.array(axes.dataLim.min), np.maximum(axes.dataLim.size, 1e-12)
    spots = [along((line.get_xydata() - low) / size, _SHARES) for _, line in curves]
    written: list[Any] = []
    for index, (name, line) in enumerate(curves):
        own = spots[index][6:-6]
        room = np.full(len(own), 0.15)
        for points, weight in (*((s, 1.0) for s in spots if s is not spots[index]), *written):
            room = np.minimum(room, weight * np.hypot(*(own[:, None] - points).T).min(axis=0))
        spot = own[np.argmax(room - 0.01 * np.abs(_SHARES[6:-6] - 0.5))]
        written.append((spot[None], 0.3))
        side = (
            "center"
            if len(name) <= 5 or 0.2 < spot[0] < 0.8
            else ("left", "right")[int(spot[0] > 0.5)]
        )
        gap = {"fc": "white", "ec": "none", "pad": 0.8}
        axes.text(
            *(low + spot * size),
            name,
            size=8.5,
            color=line.get_color(),
            ha=side,
            va="center",
            bbox=gap,
        )


def _draw(axes: Any, figure: Figure, words: Wording, *, named: bool) -> dict[str, Any]:
    """Series with one label paint alike, and share an entry in the legend.

    With ``named``, the curves bear their labels themselves.
    """
    legend: dict[str, Any] = {}
    looks: dict[tuple[str, str], int] = {}
    curves, crowded = [], _is_crowded(figure, words)
    for series in figure.series:
        label = words.text(series.label)
        kin = [key for key in looks if _kind(key[1]) == _kind(series.style)]
        index = looks.setdefault((label, series.style), len(kin))
        drawn = _series(axes, series, index)
        if named and label and _kind(series.style) == "line":
            curves.append((label, drawn))
            drawn.set(lw=1.0, ls=_DASHES[series.style == "dashed"])
        else:
            legend.setdefault(label, drawn)
            if crowded and series.style == "dashed":
                marker = _MARKERS[index % len(_MARKERS)]
                drawn.set(lw=0.7, marker=marker, ms=4, mfc="white", mew=0.7)
                drawn.set_markevery(max(len(series.x) // 10, 1))
        if series.text:
            _write(axes, series, words)
    if curves:
        _name_curves(axes, curves)
    if named:
        axes.minorticks_on()
        axes.grid(which="minor", color="#ececec", lw=0.3)
    limits: dict[str, Any] = {}
    styles = itertools.cycle((_DASHES[2], _DASHES[3], _DASHES[1]))
    for limit in figure.limits:
        label = words.text(limit.label)
        line = axes.axvline if limit.axis == "x" else axes.axhline
        if not (label or limit.value):
            line(0, color="black", lw=0.6)
            continue
        if label not in limits:
            limits[label] = next(styles)
        legend.setdefault(label, line(limit.value, color="black", lw=0.9, ls=limits[label]))
    legend.pop("", None)
    return legend


@cache
def _shades() -> Any:
    from matplotlib.colors import LinearSegmentedColormap

    return LinearSegmentedColormap.from_list("shades", ["#ffffff", "#2f5f96"])


def _key_to_shades(sheet: Any, axes: Any, figure: Figure, words: Wording) -> None:
    from matplotlib.cm import ScalarMappable
    from matplotlib.colors import Normalize

    key = sheet.colorbar(
        ScalarMappable(Normalize(0, 1), _shades()),
        ax=axes,
        label=words.text(figure.scale),
        boundaries=np.linspace(0, 1, 11),
        ticks=np.linspace(0, 1, 6),
        aspect=25,
    )
    key.ax.yaxis.set_major_formatter(lambda v, _: atoms.decimal(f"{v:.1f}", words.language))


def _write(axes: Any, series: Series, words: Wording) -> None:
    point = series.style == "points"
    corners = np.unique(np.column_stack([series.x, series.y]), axis=0)
    axes.annotate(
        words.text(series.text),
        corners.mean(axis=0),
        xytext=(0, 7 if point else 0),
        textcoords="offset points",
        ha="center",
        va="center",
        size=7.5,
        color="white" if (series.shade or 0) > 0.65 else "black",
    )


def _to_scale(sheet: Any, axes: Any, with_legend: bool) -> None:
    """The sheet is as tall as the drawing needs, within reason."""
    axes.set_aspect("equal", adjustable="datalim")
    ratio = axes.dataLim.height / (axes.dataLim.width or 1)
    sheet.set_figheight(min(max(5.6 * ratio, 0.9), 4.6) + 0.7 + 0.45 * with_legend)


def _kind(style: str) -> str:
    return "line" if style in ("line", "dashed", "curve") else style


def _series(axes: Any, series: Series, index: int) -> Any:
    x, y, ink = np.array(series.x), np.array(series.y), _INK[index % len(_INK)]
    marker = _MARKERS[index % len(_MARKERS)]
    if series.style == "points":
        return axes.plot(x, y, marker, color=ink, ms=4, mfc="white", mew=0.9, zorder=3)[0]
    if series.style in ("area", "bars"):
        paint = {
            "facecolor": ink + "18",
            "edgecolor": ink,
            "lw": 0.5,
            "hatch": _HATCHES[index % len(_HATCHES)],
        }
        if series.shade is not None:
            paint = {"facecolor": _shades()(series.shade), "edgecolor": "black", "lw": 0.3}
        if series.style == "area":
            return axes.fill(x, y, **paint)[0]
        gaps = np.diff(np.unique(x))
        return axes.bar(x, y, 0.8 * gaps.min() if len(gaps) else 0.8, **paint)
    if series.style == "curve" and 2 < len(x) < _FINE and np.all(np.diff(x) > 0):
        x, y = _smoothed(x, y)
    dashes = (
        _DASHES[1 + max(index - 1, 0) % 3]
        if series.style == "dashed"
        else _DASHES[index % len(_DASHES)]
    )
    return axes.plot(x, y, color=ink, lw=1.3, ls=dashes)[0]


def _smoothed(x: Points, y: Points) -> tuple[Points, Points]:
    """The cubic spline that the solvers use."""
    from scipy.interpolate import CubicSpline

    fine = np.linspace(x[0], x[-1], _FINE)
    return fine, CubicSpline(x, y)(fine)


@lru_cache(maxsize=256)
def _ticks(values: tuple[float, ...], language: Language) -> tuple[str, ...]:
    """With the decimals that the finest of them needs."""
    texts = [digits.significant(round(each, 12), 8) for each in values]
    if not any("e" in text for text in texts):
        decimals = max((len(text.partition(".")[2]) for text in texts), default=0)
        texts = [f"{round(each, 12) + 0:.{decimals}f}" for each in values]
    return tuple(to_plain(atoms.number(text, language)) for text in texts)


def _dress(axes: Any, figure: Figure, words: Wording) -> None:
    from matplotlib.ticker import Formatter

    class Numbers(Formatter):
        def __call__(self, x: float, pos: int | None = None) -> str:
            return self.format_ticks([x])[0]

        def format_ticks(self, values: Sequence[float]) -> list[str]:
            return list(_ticks(tuple(values), words.language))

    axes.set_xlabel(words.axis(figure.x))
    axes.set_ylabel(words.axis(figure.y), labelpad=8)
    for axis in (axes.xaxis, axes.yaxis):
        axis.set_major_formatter(Numbers())
    low, high = axes.dataLim.intervalx
    if 0 < high - low < 1e-6 * abs(high):
        # A constant is drawn as one, and not as its rounding errors.
        axes.set_xlim(high - 0.05 * abs(high), high + 0.05 * abs(high))
    if figure.low:
        axes.locator_params("y", nbins=6, steps=[1, 2, 2.5, 5, 10])
    axes.grid(color="#d9d9d9", lw=0.4)
    axes.set_axisbelow(True)
