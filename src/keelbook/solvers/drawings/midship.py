"""The half midship section, from the table of its longitudinal members."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from keelbook.base.language import Text
from keelbook.record.shapes import Shape
from keelbook.solvers.contract import Drawn, Illustrator, Slot, Values
from keelbook.solvers.drawings.conventions import CENTRELINE, filled_in
from keelbook.solvers.drawings.members import Member, arranged
from keelbook.solvers.slots import SOME_LENGTHS, SOME_NUMBERS, WORDS

_SIZES = ("count", "b", "r", "y", "z", "a_y", "a_z", "y_1", "z_1", "y_2", "z_2")
_MOST_ALIKE, _MOST_NUMBERED, _MOST_DRAWN = 100, 72, 600
_PROFILE = Text("Rolled section, at its centroid", "Профиль (показан центр тяжести)")
_SCHEMATIC = Text(
    "Schematic: heights and widths are as in the table; positions across the ship are assumed",
    "Условная схема: размеры и высоты – по таблице, положение связей по ширине судна условно",
)
_CROWDED = Text("There is no room to number every member", "Пронумерованы не все связи")
_PARTLY = Text(
    "Schematic in part: positions across the ship are assumed for members {}",
    "Положение по ширине судна показано условно для связей {}",
)


def _members(given: Values) -> Iterator[Member]:
    for row, shape in enumerate(given["shape"]):
        cells = {name: float(given[name][row]) for name in _SIZES if name in given}
        sizes = {name: cell for name, cell in cells.items() if not math.isnan(cell)}
        ends = tuple(sizes.pop(name) for name in _SIZES[-4:] if name in sizes)
        if len(ends) == 4:
            sizes |= {"y": (ends[0] + ends[2]) / 2, "z": (ends[1] + ends[3]) / 2}
        if sizes.get("count", 1) > 0 and "z" in sizes:
            yield Member(row=row, shape=shape, ends=ends * (len(ends) == 4), **sizes)


def _arc(member: Member, y: float) -> tuple[list[float], list[float]]:
    """A bilge between its ends; else a quarter circle, from the baseline or about its centroid."""
    r = member.r or 2 * member.b / math.pi
    if member.ends:
        a, b = sorted((complex(*member.ends[:2]), complex(*member.ends[2:])), key=lambda p: p.real)
        half = min(abs(b - a) / (2 * r), 1.0) if r and a != b else 0.0
        if not half:
            return [a.real, b.real], [a.imag, b.imag]
        centre = (a + b) / 2 + 1j * (b - a) / 2 * math.sqrt(1 - half**2) / half
        points = centre + (a - centre) * np.exp(2j * math.asin(half) * np.linspace(0, 1, 17))
    else:
        # Tables often put the centroid of the bilge at half its radius.
        foot = 0.0 if member.z <= 0.55 * r else member.z - r * (1 - 2 / math.pi)
        centre = complex(y - 2 * r / math.pi, foot + r)
        points = centre + r * np.exp(0.5j * math.pi * np.linspace(-1, 0, 17))
    return points.real.tolist(), points.imag.tolist()


def _shapes(member: Member) -> Iterator[Shape]:
    assert member.y is not None
    alike = min(math.ceil(member.count), _MOST_ALIKE) if member.a_y or member.a_z else 1
    steps = np.arange(alike) - (alike - 1) / 2
    y, z = (member.y + member.a_y * steps).tolist(), (member.z + member.a_z * steps).tolist()
    if member.shape == "profile" or not (member.b or member.r or member.ends):
        key = _PROFILE if member.shape == "profile" else Text()
        yield Shape(kind="mark", x=tuple(y), y=tuple(z), sign="dot", key=key)
        return
    half = member.b / 2
    # The middle one comes first, and bears the number.
    for index in np.argsort(abs(steps), kind="stable"):
        across, up = y[index], z[index]
        if member.shape == "bilge":
            xs, ys = _arc(member, across)
        elif member.ends:
            xs = [end + across - member.y for end in member.ends[::2]]
            ys = [end + up - member.z for end in member.ends[1::2]]
        elif member.shape == "vertical":
            xs, ys = [across] * 2, [up - half, up + half]
        else:
            xs, ys = [across - half, across + half], [up] * 2
        yield Shape(
            kind="line", x=tuple(xs), y=tuple(ys), pen="thick", sign="seam" if alike == 1 else ""
        )


def _draw(given: Values) -> Iterator[Drawn]:
    members = list(_members(given))
    if not 0 < len(members) <= _MOST_DRAWN:
        return
    plates = [member for member in members if member.shape != "profile"]
    fewer = next((some for some in (members, plates) if len(some) <= _MOST_NUMBERED), [])
    numbered = {member.row for member in fewer}
    for member in arranged(members, given.get("B", 0.0) / 2):
        name = Text(given["name"][member.row])
        for index, shape in enumerate(_shapes(member)):
            named = replace(shape, label=name, number=member.row + 1)
            yield Drawn(shape if index or member.row not in numbered else named, member.row)
    yield Drawn(Shape(kind="plumb", x=(0.0,), pen="axis", label=CENTRELINE))
    if len(fewer) < len(members):
        yield Drawn(Shape(kind="text", x=(0.0,), y=(members[0].z,), key=_CROWDED))
    assumed = [str(member.row + 1) for member in members if member.y is None]
    if assumed:
        some = filled_in(_PARTLY, Text(", ".join(assumed)))
        remark = _SCHEMATIC if len(assumed) == len(members) or len(assumed) > 20 else some
        yield Drawn(Shape(kind="text", x=(0.0,), y=(members[0].z,), key=remark))


section = Illustrator(
    takes={"name": WORDS, "shape": WORDS, "count": SOME_NUMBERS, "B": Slot("m", optional=True)}
    | dict.fromkeys(_SIZES[1:], SOME_LENGTHS),
    draw=_draw,
    rows="name",
)
