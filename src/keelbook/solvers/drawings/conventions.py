"""What the illustrators of a ship take, write and draw alike."""

from __future__ import annotations

from dataclasses import replace

from keelbook.base.language import Text
from keelbook.record.shapes import Shape, ShapeKind
from keelbook.ship.body import Array
from keelbook.solvers.buoyancy.given_hull import HULL
from keelbook.solvers.contract import SOLID

SURFACE = {"hull": replace(SOLID, optional=False)} | {name: HULL[name] for name in ("x_AP", "x_FP")}
CENTRELINE = Text("CL", "ДП")
PROFILE = Text("Profile", "Вид сбоку")


def number(value: float, decimals: int = 2, *, padded: bool = False) -> Text:
    text = f"{round(value, decimals) + 0:.{decimals}f}".replace("-", "−")
    text = text if padded or not decimals else text.rstrip("0").rstrip(".")
    return Text(text, text.replace(".", ","))


def filled_in(pattern: Text, *values: Text) -> Text:
    en = pattern("en").format(*(value("en") for value in values))
    return Text(en, pattern("ru").format(*(value("ru") for value in values)))


def through(kind: ShapeKind, points: Array) -> Shape:
    return Shape(kind=kind, x=tuple(points[:, 0].tolist()), y=tuple(points[:, 1].tolist()))
