"""Places across the ship for members that have only a height: a schematic, and no more."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace


@dataclass(frozen=True, kw_only=True)
class Member:
    row: int
    shape: str
    z: float
    y: float | None = None
    count: float = 1.0
    b: float = 0.0
    r: float = 0.0
    a_y: float = 0.0
    a_z: float = 0.0
    """With ``a_y``, the step from one like member to the next; (y, z) is the middle of them all."""
    ends: tuple[float, ...] = ()

    @property
    def foot(self) -> float:
        return self.z - self.b / 2

    @property
    def head(self) -> float:
        return self.z + self.b / 2


def arranged(members: Sequence[Member], half_breadth: float) -> list[Member]:
    """Each with a y. Those that came with one keep it."""
    depth = max(member.z for member in members) or 1.0
    near = 0.012 * depth
    of = {s: [m for m in members if m.shape == s] for s in ("horizontal", "vertical", "bilge")}
    radius = max((member.r for member in of["bilge"]), default=0.0)
    levels = _levels([member for member in of["horizontal"] if member.count <= 1], near)
    widths = [_width(level) + radius * (level[0].z < near) for level in levels]
    side = half_breadth or max([*widths, 0.2 * depth]) or depth
    placed = {m.row: replace(m, y=side - m.r * (1 - 2 / math.pi)) for m in of["bilge"]}
    shell = _shell([m for m in of["vertical"] if m.count == 1 and m.y is None], radius, depth, near)
    placed |= {member.row: replace(member, y=side) for member in shell}
    inner = [member for member in of["vertical"] if member.row not in placed]
    inner = [member for member in inner if member.count <= 1 or member.b > 0.05 * depth]
    deck = max((level for level in levels if level[0].z > 0.9 * depth), key=_width, default=[])
    hatch = (side - _width(deck), deck[0].z) if deck and _width(deck) < 0.8 * side else None
    webs = list(_webs(inner, side - radius, hatch, near))
    placed |= {member.row: member for member in webs}
    for level in levels:
        placed |= {member.row: member for member in _laid(level, webs, side, radius, near)}
    placed |= {member.row: member for member in members if member.y is not None}
    plates = list(placed.values())
    for member in members:
        placed.setdefault(member.row, _stiffening(member, plates, side, 0.06 * depth))
    return [placed[member.row] for member in members]


def _width(plates: Sequence[Member]) -> float:
    return sum(plate.b for plate in plates)


def _levels(plates: Sequence[Member], near: float) -> list[list[Member]]:
    levels: list[list[Member]] = []
    for plate in sorted(plates, key=lambda member: member.z):
        if not levels or plate.z - levels[-1][0].z > near:
            levels.append([])
        levels[-1].append(plate)
    return levels


def _shell(plates: Sequence[Member], foot: float, head: float, near: float) -> list[Member]:
    """The strakes that, one on another, best fill the side from the bilge to the deck."""
    stacks: list[tuple[float, float, list[Member]]] = [(0.0, foot, [])]
    for plate in sorted(plates, key=lambda member: member.z):
        options = [
            (missed + abs(plate.foot - top), plate.head, [*stack, plate])
            for missed, top, stack in stacks
            if plate.foot > top - near or not stack
        ]
        stacks.append(min(options, key=lambda option: round(option[0], 3)))
    return min(stacks, key=lambda each: round(each[0] + abs(head - each[1]), 3))[2]


def _webs(
    plates: Sequence[Member], breadth: float, hatch: tuple[float, float] | None, near: float
) -> Iterator[Member]:
    """Plates that do not overlap in height share a plane.

    Half a plate is in the centreplane; if there is none, so is a girder on the bottom.
    ``hatch`` is the y and z of an open deck's edge, under which the tallest plane there stands.
    """
    planes: list[list[Member]] = []
    for plate in plates:
        if plate.y is not None:
            yield plate
        elif plate.count < 1:
            yield replace(plate, y=0.0)
        elif plate.count > 1:
            alike = math.ceil(plate.count)
            step = breadth / (plate.count + 0.5)
            yield replace(plate, y=breadth - step * alike / 2, a_y=step)
        else:
            free = (
                plane
                for plane in planes
                if all(plate.foot > m.head - near or plate.head < m.foot + near for m in plane)
            )
            if (plane := next(free, None)) is None:
                planes.append(plane := [])
            plane.append(plate)
    planes.sort(key=_width)
    under = [p for p in planes if hatch and any(abs(m.head - hatch[1]) < near for m in p)]
    if hatch and under:
        top = [plate for plate in under[-1] if plate.head > hatch[1] / 2]
        yield from (replace(plate, y=hatch[0]) for plate in top)
        planes = [left for plane in planes if (left := [m for m in plane if m not in top])]
    centred = any(plate.count < 1 or plate.y == 0 for plate in plates)
    keeled = planes and not centred and min(plate.foot for plate in planes[0]) < near
    if keeled:
        yield from (replace(plate, y=0.0) for plate in planes.pop(0))
    for index, plane in enumerate(planes, 1):
        yield from (replace(plate, y=breadth * index / (len(planes) + 1)) for plate in plane)


def _laid(
    level: Sequence[Member], webs: Sequence[Member], side: float, radius: float, near: float
) -> Iterator[Member]:
    """A flange goes on its web, a bottom out from the keel, and a deck in from the side."""
    bottom = level[0].z < near or (_width(level) > 0.8 * side and level[0].z < side / 4)
    start = 0.0 if bottom else side
    if 0 < level[0].z < radius and not bottom:
        start -= radius - math.sqrt(radius**2 - (radius - level[0].z) ** 2)
    for plate in sorted(level, key=lambda member: member.b):
        under = [web for web in webs if min(abs(plate.z - e) for e in (web.foot, web.head)) < near]
        if under and len(level) == 1 and plate.b < 0.1 * side:
            yield replace(plate, y=under[0].y)
            continue
        width = plate.b if bottom else -plate.b
        yield replace(plate, y=start + width / 2)
        start += width


def _stiffening(member: Member, plates: Sequence[Member], side: float, near: float) -> Member:
    """Along the deck that it is near; else by a web of its own height, or by the side."""
    flat = [m for m in plates if m.shape == "horizontal" and abs(m.z - member.z) < near]
    if flat and member.shape != "horizontal":
        nearest = min(abs(plate.z - member.z) for plate in flat)
        flat = [plate for plate in flat if abs(plate.z - member.z) < nearest + near / 5]
        edges = [(plate.y or 0.0) + s * plate.b / 2 for plate in flat for s in (-1, 1)]
        step = (max(edges) - min(edges)) / (member.count + 1)
        return replace(member, y=(min(edges) + max(edges)) / 2, a_y=step)
    if member.shape == "vertical":
        return replace(member, y=0.4 * side, a_y=0.7 * side / member.count)
    webs = [m for m in plates if m.shape == "vertical" and abs(m.z - member.z) < near / 5]
    at = (webs[0].y or 0.0) if webs else side
    off = member.b / 2 or near / 4
    return replace(member, y=at + off if at < side else at - off)
