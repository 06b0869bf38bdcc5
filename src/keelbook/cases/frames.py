"""Positions along the ship that are written as frame numbers: "fr 24", "#114 + 0.3 m", "шп. А"."""

from __future__ import annotations

import itertools
import re
from collections.abc import Callable
from dataclasses import dataclass

from keelbook.base.errors import KeelbookError
from keelbook.cases.supply import Grid
from keelbook.expressions.units.spelling import parse_quantity, parse_unit
from keelbook.expressions.units.unit import convert
from keelbook.rules.model import Quantity

TABLE, METHOD = "frames", "buoyancy.frames"
"""The input that holds the frame table, whatever the method; and the method that describes it."""

Locate = Callable[[str], float]
"""From a frame, without the word for one, to its x in metres."""

_WORD = r"frames?|frs?|шпангоут|шп|#(?!.*[!?]$|N/A$|Н/Д$)"
_MARKED = re.compile(rf"(?:{_WORD})\.?\s*(.+)|(.+?)\s*(?:шп|fr)\.?", re.IGNORECASE)
_HEADING = re.compile(rf"(?:{_WORD})\.?", re.IGNORECASE)
_OFFSET = re.compile(r"(.+?)\s*([-+])\s*(\d.*)")
_ALONG = re.compile(r"x(_.*)?|LC[BFG].*")
_MINUS = str.maketrans("−–", "--")
_LOOKALIKES = str.maketrans("АВЕКМНОРСТХ−–,", "ABEKMHOPCTX--.")


def is_along(quantity: Quantity) -> bool:
    """Whether it is a position along the ship, which a frame can state."""
    return bool(_ALONG.fullmatch(quantity.short)) and str(quantity.unit) == "m"


def is_heading(unit: str) -> bool:
    """Whether a column's unit says that its cells are frames."""
    return bool(_HEADING.fullmatch(unit))


def frame_in(raw: object, quantity: Quantity) -> str | None:
    """What follows the word for a frame, if the value is written as one."""
    found = _MARKED.fullmatch(raw.strip()) if isinstance(raw, str) and is_along(quantity) else None
    return (found[1] or found[2]) if found else None


def no_table(frame: str) -> float:
    raise KeelbookError(f'frame {frame} needs the frame table; add {TABLE} = "frames.csv"')


@dataclass(frozen=True)
class Frames:
    at: dict[str, float]
    """From aft forward."""

    @staticmethod
    def of(grid: Grid) -> Frames:
        at: dict[str, float] = {}
        before = -float("inf")
        for row, (frame, x) in enumerate(
            zip(grid.columns["frame"], grid.columns["x"], strict=True)
        ):
            if not frame or _plain(frame) in at or not x > before:
                raise KeelbookError(
                    "list each frame once, with its x, from aft forward", grid.place(row)
                )
            at[_plain(frame)] = before = float(x)
        return Frames(at)

    def locate(self, text: str) -> float:
        frame, offset = _plain(text), 0.0
        if frame not in self.at and (found := _OFFSET.fullmatch(text.translate(_MINUS).strip())):
            number, unit = parse_quantity(found[3], metre := parse_unit("m"))
            if not unit:
                raise KeelbookError(
                    f'the distance from the frame in "{text}" has no unit; add "m" or "mm"'
                )
            frame, offset = _plain(found[1]), convert(number, unit, metre)
            offset *= -1 if found[2] == "-" else 1
        return round(self._own(frame) + offset, 9)

    def _own(self, frame: str) -> float:
        """Between two numbered rows that follow each other, the frames are evenly spaced."""
        if frame in self.at:
            return self.at[frame]
        number = _number(frame)
        for (aft, x_aft), (fore, x_fore) in itertools.pairwise(self.at.items()):
            if (low := _number(aft)) <= number <= (high := _number(fore)) and low < high:
                return x_aft + (x_fore - x_aft) * (number - low) / (high - low)
        first, *_, last = [*self.at, *self.at]
        raise KeelbookError(
            f'the frame table, which runs from {first} to {last}, has no frame "{frame}"; '
            'add it, or give a distance from another, as in "fr 24 + 0.3 m"'
        )


def _plain(frame: str) -> str:
    return frame.strip().upper().translate(_LOOKALIKES)


def _number(frame: str) -> float:
    return float(frame) if re.fullmatch(r"-?\d+(\.\d+)?", frame) else float("nan")
