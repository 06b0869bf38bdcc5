"""Lines of mathematics as one SVG of real text, for a formula with letters of other fonts."""

from __future__ import annotations

from collections.abc import Sequence
from html import escape

from keelbook.document.typeset import fonts
from keelbook.document.typeset.boxes import Run, Stroke
from keelbook.document.typeset.lines import Line, arranged

_EM = 100
"""Drawing units to the em; text at a size this large is placed without rounding."""


def to_svg(lines: Sequence[Line], points: float) -> str:
    """``points`` is the size of the type."""
    box = arranged(lines)
    width, height, marks = box.width, box.ascent, box.marks
    strokes = "".join(_path(mark) for mark in marks if isinstance(mark, Stroke))
    texts = "".join(_text(mark) for mark in marks if isinstance(mark, Run))
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{width * points:.2f}pt" '
        f'height="{height * points:.2f}pt" viewBox="0 0 {_n(width)} {_n(height)}" '
        f'font-family="{fonts.ROMAN.family},{fonts.MATH.family}" font-size="{_EM}">'
        f"{texts}{strokes}</svg>"
    )


def _n(ems: float) -> str:
    return f"{ems * _EM:.1f}".removesuffix(".0")


def _text(run: Run) -> str:
    where = f'x="{_n(run.x)}" y="{_n(run.y)}"'
    if run.stretch != 1:
        where = (
            f'transform="translate({_n(run.x)} {_n(run.y)}) scale(1 {run.stretch:.3f})" x="0" y="0"'
        )
    size = "" if run.size == 1 else f' font-size="{_n(run.size)}"'
    style = ' font-style="italic"' if run.italic else ""
    # SVG would drop or merge plain spaces.
    return f"<text {where}{size}{style}>{escape(run.text.replace(' ', chr(0xA0)))}</text>"


def _path(stroke: Stroke) -> str:
    steps = "".join(("l" if len(s) == 2 else "q") + " ".join(map(_n, s)) for s in stroke.steps)
    return (
        f'<path d="M{_n(stroke.x)} {_n(stroke.y)}{steps}" fill="none" stroke="#000" '
        f'stroke-width="{_n(stroke.thickness)}" stroke-linejoin="round"/>'
    )
