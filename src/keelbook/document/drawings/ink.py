"""What a drawing comes down to: strokes and lettering, in points, with y running up."""

from __future__ import annotations

import itertools
import re
from dataclasses import dataclass
from html import escape
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from keelbook.document.typeset import fonts

Points: TypeAlias = NDArray[np.float64]


@dataclass(frozen=True)
class Paint:
    width: float = 0.0
    dashes: tuple[float, ...] = ()
    fill: str = "none"
    colour: str = "#000"


@dataclass(frozen=True)
class Stroke:
    points: Points
    paint: Paint
    closed: bool = False


@dataclass(frozen=True)
class Letters:
    x: float
    y: float
    text: str
    size: float
    italic: bool = False
    turned: bool = False
    """Whether they read upwards."""
    colour: str = "#000000"


@dataclass(frozen=True)
class Ink:
    """Its lower left corner is at the origin."""

    width: float
    height: float
    strokes: tuple[Stroke, ...]
    letters: tuple[Letters, ...]

    def batches(self) -> list[list[Stroke]]:
        """Neighbouring lines of one paint, which make one path. A filled shape stands alone."""
        runs = itertools.groupby(
            self.strokes, lambda s: s.paint if s.paint.fill == "none" else id(s)
        )
        return [list(run) for _, run in runs]


def to_svg(ink: Ink) -> str:
    """With real text, in the book's own fonts."""

    def spot(x: float, y: float) -> str:
        return f"{_n(x)} {_n(ink.height - y)}"

    parts = []
    for batch in ink.batches():
        paint = batch[0].paint
        steps = "".join(
            "M" + "L".join(spot(*point) for point in each.points.tolist()) + "Z" * each.closed
            for each in batch
        )
        pen = f' stroke="{paint.colour}" stroke-width="{paint.width}"' * bool(paint.width)
        pen += f' stroke-dasharray="{" ".join(map(_n, paint.dashes))}"' * bool(paint.dashes)
        parts.append(f'<path d="{steps}" fill="{paint.fill}"{pen}/>')
    for run in ink.letters:
        where = f'x="{_n(run.x)}" y="{_n(ink.height - run.y)}"'
        if run.turned:
            where = f'transform="translate({spot(run.x, run.y)}) rotate(-90)" x="0" y="0"'
        style = ' font-style="italic"' * run.italic
        style += f' fill="{run.colour}"' * (run.colour != "#000000")
        # SVG would drop a plain space at either end, and merge two.
        text = escape(re.sub("^ | $|(?<= ) ", "\u00a0", run.text))
        parts.append(f'<text {where} font-size="{_n(run.size)}"{style}>{text}</text>')
    width, height = _n(ink.width), _n(ink.height)
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}pt" height="{height}pt" '
        f'viewBox="0 0 {width} {height}" stroke-linejoin="round" text-anchor="start" '
        f'font-family="{fonts.ROMAN.family},{fonts.MATH.family}">{"".join(parts)}</svg>'
    )


def _n(value: float) -> str:
    return f"{round(value, 2) + 0:g}"
