"""Each kind of shape as strokes, with the places where its label may stand."""

from __future__ import annotations

import itertools
from collections.abc import Iterator
from dataclasses import dataclass, field, replace

import numpy as np

from keelbook.document.drawings.ink import Paint, Points, Stroke
from keelbook.document.drawings.lettering import way_of
from keelbook.document.drawings.outlines import along, hatching, spans
from keelbook.document.look import MM
from keelbook.record.shapes import Shape

PENS = {
    "none": Paint(),
    "thin": Paint(0.35),
    "medium": Paint(0.7),
    "thick": Paint(1.4),
    "heavy": Paint(3.8, colour="#9c2f1f"),
    "double": Paint(5.0),
    "dashed": Paint(0.6, (4, 2)),
    "dotted": Paint(0.6, (0.8, 1.6)),
    "water": Paint(0.8, colour="#1f5c99"),
    "axis": Paint(0.5, (9, 2, 1.5, 2)),
}
THIN = PENS["thin"]
_TINTS = {"white": "#fff", "light": "#eee", "grey": "#ccc", "dark": "#555", "water": "#c5dbee"}
_RULINGS = {"hatch": (45,), "cross": (45, -45), "water": (0,)}
_RULING = Paint(0.3, colour="#444")
_SOLID = Paint(0.3, fill="#000")
_BOLD = {"heavy": "blot", "double": "ring"}
"""The sign that stands out as each of these pens does."""
CLOSED = ("area", "box", "circle")


@dataclass
class Drawn:
    strokes: list[Stroke]
    spots: Points
    """Where the label may stand, the best first."""
    way: Points | None = None
    gap: float = 2.0
    outline: Points | None = None
    """Of a region, which takes its label inside."""
    ground: list[Stroke] = field(default_factory=list)
    """Tints and hatching, which lie under all lines and do not keep a label away."""


def _unit(vector: Points) -> Points:
    length = float(np.hypot(*vector))
    return vector / length if length > 1e-9 else np.array([1.0, 0.0])


def _left(vector: Points) -> Points:
    return np.array([-vector[1], vector[0]])


def _turned(points: Points, way: Points) -> Points:
    """The points with their x running along ``way``."""
    return np.asarray(points @ np.array([way, _left(way)]))


def _line(*points: Points, paint: Paint = THIN) -> Stroke:
    return Stroke(np.array(points), paint)


def _head(tip: Points, tail: Points, length: float = 6.0) -> Stroke:
    barbs = np.array([(0, 0), (-1, 0.2), (-1, -0.2)]) * length
    return Stroke(tip + _turned(barbs, _unit(tip - tail)), _SOLID, closed=True)


def _arc(centre: Points, radius: float, start: float = 0, sweep: float = 2 * np.pi) -> Points:
    count = int(min(abs(sweep) * max(np.sqrt(abs(radius)), 2.5), 90)) + 3
    angles = start + np.linspace(0, sweep, count)
    return np.asarray(centre + radius * np.column_stack([np.cos(angles), np.sin(angles)]))


def dot(at: Points) -> Stroke:
    """Where a leader starts."""
    return Stroke(_arc(at, 0.8), _SOLID, closed=True)


def _swept(points: Points) -> tuple[float, float]:
    """Anticlockwise about the first point, from the second to the third."""
    start, end = (float(np.arctan2(*(point - points[0])[::-1])) for point in points[1:])
    return start, (end - start) % (2 * np.pi)


def _smooth(points: Points) -> Points:
    """A Catmull-Rom spline, which needs no heavy library."""
    padded = np.vstack([2 * points[0] - points[1], points, 2 * points[-1] - points[-2]])
    t = np.linspace(0, 1, 10, endpoint=False)[:, None] ** np.arange(4)
    weights = t @ np.array([[0, 2, 0, 0], [-1, 0, 1, 0], [2, -5, 4, -1], [-1, 3, -3, 1]]) / 2
    return np.vstack([*(weights @ padded[i : i + 4] for i in range(len(points) - 1)), points[-1]])


def _below(outline: Points, height: float) -> Points:
    kept = []
    for a, b in zip(outline, np.roll(outline, -1, axis=0), strict=True):
        kept += [a] * bool(a[1] <= height)
        if (a[1] <= height) != (b[1] <= height):
            kept.append(a + (b - a) * (height - a[1]) / (b[1] - a[1]))
    return np.array(kept)


def _filling(shape: Shape, outline: Points) -> Iterator[Stroke]:
    if shape.filled <= 0:
        return
    if shape.filled < 1:
        outline = _below(outline, outline[:, 1].min() + shape.filled * np.ptp(outline[:, 1]))
    if shape.fill in _TINTS:
        yield Stroke(outline, Paint(fill=_TINTS[shape.fill]), closed=True)
    for angle in _RULINGS.get(shape.fill, ()):
        paint = _RULING if angle else replace(_RULING, dashes=(3, 3), colour="#35618c")
        yield from (Stroke(ends, paint) for ends in hatching(outline, angle))
    if shape.filled < 1:
        top = outline[:, 1].max()
        yield from (Stroke(np.c_[ends, [top] * 2], THIN) for ends in spans(outline, top - 1e-6))


def _ground(points: Points) -> Iterator[Stroke]:
    """Hatching on the right of the way that the line runs."""
    for a, b in itertools.pairwise(points):
        way = _unit(b - a)
        for start in a + way * np.arange(3.5, np.hypot(*(b - a)) + 0.1, 3.5)[:, None]:
            yield _line(start, start - 3.5 * (way + _left(way)))


def _sign(name: str, at: Points, way: Points) -> Iterator[Stroke]:
    """A support stands on the side ``way`` of its point."""
    hollow = Paint(0.6, fill="#fff")

    def figure(paint: Paint, *corners: tuple[float, float]) -> Stroke:
        turned = _turned(np.array(corners, dtype=float), _left(way))
        return Stroke(at + turned, paint, closed=paint.fill != "none")

    def base(depth: float) -> Iterator[Stroke]:
        yield (line := figure(PENS["medium"], (-7, -depth), (7, -depth)))
        yield from _ground(line.points)

    match name:
        case "ring":
            yield Stroke(_arc(at, 2.4), hollow, closed=True)
        case "blot":
            yield Stroke(_arc(at, 2.8), Paint(fill=PENS["heavy"].colour), closed=True)
        case "cross":
            yield from (figure(Paint(1.2), (-3, -s), (3, s)) for s in (3, -3))
        case "square":
            yield figure(hollow, (-1.7, -1.7), (1.7, -1.7), (1.7, 1.7), (-1.7, 1.7))
        case "triangle":
            yield figure(_SOLID, (0, 2.8), (-2.6, -1.8), (2.6, -1.8))
        case "tick":
            yield figure(THIN, (0, 0), (0, -3))
        case "water":
            yield figure(hollow, (0, 0), (-3, 5), (3, 5))
        case "pin" | "roller":
            yield figure(hollow, (0, 0), (-4, -7), (4, -7))
            yield from base(7 if name == "pin" else 9.5)
        case "spring":
            coil = [(3.0 * (-1) ** turn, -3.5 - 2 * turn) for turn in range(5)]
            yield figure(PENS["medium"], (0, 0), (0, -2.5), *coil, (0, -12.5), (0, -15))
            yield from base(15)
        case _:
            yield Stroke(_arc(at, 1.5), _SOLID, closed=True)


def _dimension(points: Points, offset: float, pen: Paint) -> Drawn:
    way = _unit(points[1] - points[0])
    out = _left(way) * (np.sign(offset) or 1)
    a, b = points + _left(way) * offset
    strokes = [_line(p + out, q + 3 * out) for p, q in zip(points, (a, b), strict=True) if offset]
    # The arrows of a short dimension stand outside it.
    beyond = way * 10 * (np.hypot(*(b - a)) < 16)
    tails = (a - beyond, b + beyond) if beyond.any() else (b, a)
    strokes += [_line(a - beyond, b + beyond, paint=pen), *map(_head, (a, b), tails)]
    return Drawn(strokes, along(np.array([a, b]), (0.5, 0.35, 0.65, 0.2, 0.8)), out, 1.0)


def _load(points: Points, sizes: Points, pen: Paint) -> Drawn:
    """Arrows on the left of the way that the line runs: onto it or, if negative, away from it."""
    shares = np.linspace(0, 1, max(round(float(np.hypot(*(points[1] - points[0]))) / 13), 2) + 1)
    feet, out = along(points, shares), _left(_unit(points[1] - points[0]))
    lengths = sizes[0] + shares * (sizes[-1] - sizes[0])
    ends = feet + np.abs(lengths)[:, None] * out
    edge = list(ends[[0, -1]])
    if sizes[0] * sizes[-1] < 0:
        edge.insert(1, along(points, (sizes[0] / (sizes[0] - sizes[-1]),))[0])
    strokes = [_line(*edge, paint=pen)]
    for foot, end, length in zip(feet, ends, lengths, strict=True):
        strokes.append(_line(foot, end, paint=pen))
        if abs(length) > 5:
            strokes.append(_head(foot, end, 4.5) if length > 0 else _head(end, foot, 4.5))
    largest = np.argsort(-np.abs(lengths).round(6) + np.abs(shares - 0.5) * 1e-3, kind="stable")
    return Drawn(strokes, ends[largest[:2]], out)


def _turning(shape: Shape, points: Points, radius: float, pen: Paint) -> Drawn:
    start, sweep = _swept(points)
    if radius < 0:
        sweep -= 2 * np.pi
    arc = _arc(points[0], abs(radius), start, sweep)
    share = min(5 / (abs(radius * sweep) or 1), 1)
    strokes = [Stroke(arc, pen)]
    heads = list(map(_head, arc[[-1, 0]], along(arc, (1 - share, share))))
    strokes += heads[:1] if shape.kind == "moment" else heads * bool(share < 0.3)
    spots = along(arc, (0.5,))
    return Drawn(strokes, spots, _unit(spots[0] - points[0]))


def draw(shape: Shape, points: Points) -> Drawn:
    """``points`` are the shape's own, on the paper."""
    drawn = _draw(shape, points, PENS[shape.pen], np.array(shape.size) * MM)
    if shape.pen == "double":
        lines = [stroke for stroke in drawn.strokes if stroke.paint == PENS["double"]]
        drawn.strokes += [replace(line, paint=Paint(3.2, colour="#f5c85c")) for line in lines]
    return (
        replace(drawn, way=way_of(shape.side)) if shape.side and shape.kind != "support" else drawn
    )


def _draw(shape: Shape, points: Points, pen: Paint, sizes: Points) -> Drawn:
    down = np.array([0.0, -1.0])
    radius = float(np.hypot(*(points[1] - points[0]))) if len(points) > 1 else 0.0
    match shape.kind:
        case "text":
            return Drawn([], points, gap=0)
        case "mark":
            sign = _BOLD.get(shape.pen, shape.sign)
            signs = [stroke for point in points for stroke in _sign(sign, point, down)]
            return Drawn(
                signs,
                points[np.argsort(abs(np.arange(len(points)) - len(points) // 2))[:5]],
                gap=3.5,
            )
        case "support":
            way = down if (own := way_of(shape.side)) is None else own
            return Drawn(list(_sign(shape.sign or "pin", points[0], way)), points + 9 * way, gap=8)
        case "leader":
            strokes = [Stroke(points, pen), dot(points[0])]
            return Drawn(strokes, points[1:], _unit(points[1] - points[0]), 0.5)
        case "dimension":
            return _dimension(points, sizes[0] if len(sizes) else 0.0, pen)
        case "load":
            return _load(points, sizes if len(sizes) else np.array([6 * MM]), pen)
        case "angle" | "moment":
            return _turning(shape, points, sizes[0] if len(sizes) else radius, pen)
        case "arrow" if len(points) > 1:
            shaft = np.vstack([points[:-1], points[-1] - 4 * _unit(points[-1] - points[-2])])
            strokes = [Stroke(shaft, pen), _head(points[-1], points[-2], 5 + 2 * pen.width)]
            return Drawn(strokes, along(points, (0.5, 0.25, 0, 0.75)))
        case "box":
            (x_1, y_1), (x_2, y_2) = points
            points = np.array([(x_1, y_1), (x_2, y_1), (x_2, y_2), (x_1, y_2)])
        case "circle":
            points = _arc(points[0], radius)
        case "arc":
            points = _arc(points[0], radius, *_swept(points))
        case "curve" if len(points) > 2:
            points = _smooth(points)
    if shape.kind in CLOSED:
        edge = along(np.vstack([points, points[:1]]), np.linspace(0, 1, 9)[:-1] + 1 / 16)
        middle = (points.min(axis=0) + points.max(axis=0)) / 2
        inner = spans(points, middle[1])
        spot = np.array([[inner[0].mean(), middle[1]]]) if len(inner) else edge[:1]
        strokes = [Stroke(points, pen, closed=True)] * bool(pen.width)
        return Drawn(strokes, spot, outline=points, ground=list(_filling(shape, points)))
    strokes = [Stroke(points, pen)] * bool(pen.width)
    strokes += _ground(points) if shape.kind == "ground" else ()
    if shape.sign == "seam" and len(points) > 1:
        for end, inner in (points[:2], points[:-3:-1]):
            across = 2.6 * _left(_unit(inner - end))
            strokes += [_line(end - across, end + across)] * bool(np.ptp(points, axis=0).max() > 14)
    elif shape.sign:
        strokes += _sign(
            shape.sign, along(points, (0.02 if shape.kind == "level" else 0.85,))[0], down
        )
    if shape.kind in ("level", "plumb") and not shape.side:
        return Drawn(strokes, points[::-1], _unit(points[1] - points[0]))
    shares = (0.5, 0.35, 0.65, 0.2, 0.8, 0.05, 0.95)
    return Drawn(strokes, along(points, shares), gap=1.5 + pen.width / 2)
