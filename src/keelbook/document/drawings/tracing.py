"""A sheet of matplotlib's as ink, so that a plot is printed in the same way as a drawing."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from matplotlib.backend_bases import FigureCanvasBase, RendererBase
from matplotlib.transforms import Affine2D

from keelbook.document.drawings.ink import Ink, Letters, Paint, Points, Stroke
from keelbook.document.drawings.outlines import hatching
from keelbook.document.typeset import fonts

_FINER = 6.0
"""Matplotlib turns curves into lines to within part of a unit, and a whole point would show."""
_HATCH_WIDTH = 0.3
_HATCH_ANGLES = {"/": (45,), "\\": (-45,), "x": (45, -45), ".": (0,)}
_ASCENT, _DESCENT = 0.72, 0.22


def traced(sheet: Any) -> Ink:
    """Nothing is clipped, so all that is plotted must lie within its axes."""
    sheet.set_dpi(72)
    tracer = _Tracer(*sheet.bbox.size)
    _Canvas(sheet, tracer)
    sheet.draw(tracer)
    strokes = (*tracer.tints, *tracer.strokes)
    return Ink(float(tracer.width), float(tracer.height), strokes, tuple(tracer.letters))


class _Canvas(FigureCanvasBase):
    def __init__(self, sheet: Any, tracer: _Tracer) -> None:
        super().__init__(sheet)
        self._tracer = tracer

    def get_renderer(self) -> _Tracer:
        return self._tracer


class _Tracer(RendererBase):
    def __init__(self, width: float, height: float) -> None:
        super().__init__()
        self.width, self.height = width, height
        self.tints: list[Stroke] = []
        """What is transparent lies under all else instead."""
        self.strokes: list[Stroke] = []
        self.letters: list[Letters] = []

    def flipy(self) -> bool:
        return False

    def get_canvas_width_height(self) -> tuple[float, float]:
        return self.width, self.height

    def get_text_width_height_descent(self, s: str, prop: Any, ismath: Any) -> Any:
        size = prop.get_size_in_points()
        return (
            fonts.kerned_width(s, fonts.ROMAN) * size,
            (_ASCENT + _DESCENT) * size,
            _DESCENT * size,
        )

    def draw_text(
        self, gc: Any, x: float, y: float, s: str, prop: Any, angle: float, *_: Any, **__: Any
    ) -> None:
        size, colour = prop.get_size_in_points(), _on_white(gc.get_rgb())
        self.letters.append(Letters(x, y, s, size, turned=angle == 90, colour=colour))

    def draw_path(self, gc: Any, path: Any, transform: Any, rgbFace: Any = None) -> None:
        pen, dashes = gc.get_rgb(), gc.get_dashes()[1]
        width = round(float(gc.get_linewidth()), 2) if pen[3] else 0.0
        opacity = 0 if rgbFace is None else (*rgbFace, 1)[3]
        fill = _on_white(rgbFace) if opacity == 1 else "none"
        paint = Paint(
            width, () if dashes is None or not width else tuple(dashes), fill, _on_white(pen)
        )
        for outline in path.to_polygons(transform + Affine2D().scale(_FINER), closed_only=False):
            points = outline / _FINER
            if 0 < opacity < 1:
                self.tints.append(Stroke(points, Paint(fill=_on_white(rgbFace))))
            if hatch := gc.get_hatch():
                self.strokes += _hatch_strokes(points, hatch[0], paint.colour)
            if width or fill != "none":
                closed = len(points) > 2 and bool((points[0] == points[-1]).all())
                self.strokes.append(Stroke(points, paint, closed))


def _on_white(colour: Any) -> str:
    *parts, opacity = (*colour, 1)[:4]
    return "#" + "".join(f"{round(255 * (1 - opacity * (1 - part))):02x}" for part in parts)


def _hatch_strokes(outline: Points, sign: str, colour: str) -> Iterator[Stroke]:
    paint = (
        Paint(0.7, (0.7, 3.3), colour=colour) if sign == "." else Paint(_HATCH_WIDTH, colour=colour)
    )
    return (
        Stroke(ends, paint) for angle in _HATCH_ANGLES[sign] for ends in hatching(outline, angle)
    )
