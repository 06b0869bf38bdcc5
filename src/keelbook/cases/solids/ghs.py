"""A GHS geometry file: shapes made of sections, components that place them, and parts.

Lines of one, two and three asterisks begin a shape, a component and a part; four end the file.
Its x runs aft, y to starboard and z up, always in feet: the line P:M is only for display.
"""

from __future__ import annotations

import re
from dataclasses import dataclass, field

import numpy as np

from keelbook.base.errors import KeelbookError, hint
from keelbook.base.files import decode
from keelbook.base.language import Text
from keelbook.cases.solids.spec import Spec
from keelbook.ship.carving import difference, union
from keelbook.ship.outlines import solid_from_outlines
from keelbook.ship.solid import Solid

_SHAPE = re.compile(rb"^\*[ \t]*\n[^\n]*\n[ \t]*\d+[ \t]*$", re.MULTILINE)
_DISPLACER = 1
"""The class of a part that is buoyant."""


@dataclass
class _Block:
    """The lines after one line of asterisks, with their numbers, to be taken in turn."""

    lines: list[tuple[int, str]] = field(default_factory=list)
    start: int = 0
    taken: int = 0

    def text(self) -> str:
        if self.taken == len(self.lines):
            raise KeelbookError(f"the block that begins on line {self.start} is cut short")
        self.taken += 1
        return self.lines[self.taken - 1][1]

    def numbers(self, count: int) -> list[float]:
        words = self.text().replace(",", " ").split()[:count]
        try:
            if len(words) == count and np.isfinite(found := [float(w) for w in words]).all():
                return found
        except ValueError:
            pass
        line = self.lines[self.taken - 1][0]
        raise KeelbookError(
            f"line {line} does not begin with {count} number(s); write the file again"
        )

    def count(self) -> int:
        return int(self.numbers(1)[0])


def is_ghs(data: bytes) -> bool:
    text = decode(data)[0].encode() if data.startswith((b"\xff\xfe", b"\xfe\xff")) else data
    return bool(_SHAPE.search(text[:20_000].replace(b"\r\n", b"\n").replace(b"\r", b"\n")))


def read_ghs(data: bytes, spec: Spec) -> tuple[Solid, Spec, tuple[Text, ...]]:
    """In the file's own unit and axes, which the spec that is returned then states."""
    blocks = _blocks(decode(data)[0])
    shapes, components, parts = (
        {block.text().partition("\\")[0].upper(): block for block in blocks[stars]}
        for stars in ("*", "**", "***")
    )
    added, removed, remarks = list[Solid](), list[Solid](), []
    for name in _chosen(parts, spec.part):
        if name not in components:
            raise KeelbookError(f"a part names the component {name[:40]}, which the file lacks")
        block = _Block(components[name].lines, components[name].start, 1)
        side, share, shift = block.count(), block.numbers(1)[0], block.numbers(3)
        if (shape := block.text().upper()) not in shapes:
            raise KeelbookError(f"the component {name[:40]} names a shape that the file lacks")
        solid, plated = _shape(_Block(shapes[shape].lines, shapes[shape].start, 1), side, spec.half)
        (added if share > 0 else removed).append(solid.moved(shift))
        if abs(share) != 1 and not spec.part:
            raise KeelbookError(
                f"the component {name[:40]} counts by {abs(share):g} of its volume, and a hull's "
                "must count whole; mend that, or take the volume away by the table appendages"
            )
        remarks += [_UNPLATED] * plated + [_WHOLE] * (abs(share) != 1)
    if not added:
        raise KeelbookError('the file has no buoyant part; name the one to read, as part = "HULL"')
    stated = spec.model_copy(update={"unit": spec.unit or "ft", "axes": spec.axes or "-x,y,z"})
    return difference(union(*added), *removed), stated, tuple(dict.fromkeys(remarks))


_UNPLATED = Text(
    "its shell thicknesses are not read; give t_shell",
    "толщины обшивки из файла не учтены; следует задать t_shell",
)
_WHOLE = Text("its permeability is not read", "коэффициент проницаемости из файла не учтён")


def _blocks(text: str) -> dict[str, list[_Block]]:
    block = _Block()
    blocks: dict[str, list[_Block]] = {"*": [], "**": [], "***": []}
    for number, line in enumerate((line.strip() for line in text.splitlines()), 1):
        if line == "****":
            return blocks
        if line.startswith("*"):
            blocks.setdefault(line, []).append(block := _Block(start=number))
        elif line:
            block.lines.append((number, line))
    raise KeelbookError("the GHS file is cut short: it does not end with a line of four asterisks")


def _chosen(parts: dict[str, _Block], wanted: str) -> list[str]:
    """The components of the part that is wanted, or else of all that are buoyant."""
    if wanted and wanted.upper() not in parts:
        raise KeelbookError(f'there is no part "{wanted}"' + hint(wanted.upper(), parts))
    names = []
    for name, block in parts.items():
        _, kind, _, _ = block.text(), block.count(), block.text(), block.text()
        if name == wanted.upper() if wanted else kind == _DISPLACER:
            names += [block.text().upper() for _ in range(block.count())]
    return names


def _shape(block: _Block, side: int, half: bool) -> tuple[Solid, bool]:
    """``side`` is 1 for the shape as it stands, −1 for its mirror image, and 0 for both."""
    x, rings = [], []
    for _ in range(block.count()):
        station, count = block.numbers(2)
        x.append(station)
        rings.append(np.array([block.numbers(2) for _ in range(max(int(count), 1))]))
    if len(x) < 2 or (np.diff(x) < 0).any():
        raise KeelbookError(f"the shape on line {block.start} needs sections in order from the bow")
    plated = block.taken < len(block.lines) and any(block.numbers(3))
    # Two sections at one place make a step.
    stations = np.array(x) + 1e-5 * np.cumsum(np.r_[False, np.diff(x) == 0])
    both = half or side == 0
    if both and all((ring[:, 0] >= 0).all() for ring in rings):
        rings = [_to_centreline(ring) for ring in rings] if side == 0 else rings
        return solid_from_outlines(stations, rings, half=True), plated
    solid = solid_from_outlines(stations, rings, half=False)
    if both:
        return union(solid, solid.mirrored()), plated
    return (solid if side > 0 else solid.mirrored()), plated


def _to_centreline(ring: np.ndarray) -> np.ndarray:
    """A half-section that does not return to its first point is closed across the ship."""
    if len(ring) > 1 and (ring[0] == ring[-1]).all():
        return ring
    return np.vstack([(0, ring[0, 1]), ring, (0, ring[-1, 1])])
