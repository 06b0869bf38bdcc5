"""How a case, a table's cell or the command line names a solid and says how to read it."""

from __future__ import annotations

import os
import re
from collections.abc import Mapping
from typing import Any

import numpy as np

from keelbook.base.errors import KeelbookError
from keelbook.base.files import parse_toml
from keelbook.base.validation import Schema, validate
from keelbook.expressions.units.spelling import parse_unit
from keelbook.expressions.units.unit import Unit, convert, require_convertible
from keelbook.rules.model import Quantity
from keelbook.rules.values import inline_table, read_value
from keelbook.ship.body import Array

_METRE = Unit.of("m")
_WITH_UNIT = re.compile(r"(.*\S)\s*\[(\w+)\]")
_AXIS = re.compile(r"([-+−]?)([xyz])")


class Spec(Schema):
    file: str
    unit: str = ""
    half: bool = False
    axes: str = ""
    """Which of the file's axes run forward, to starboard and up."""
    origin: tuple[str, str, str] | None = None
    """Where the ship's origin lies from the file's: forward, to starboard and up."""
    part: str = ""

    @property
    def text(self) -> str:
        return inline_table(self.model_dump(exclude_defaults=True))

    @property
    def turn(self) -> Array:
        """Rows that, times a point of the file, give the ship's x, y and z."""
        words = (self.axes or "x,y,z").lower().replace(",", " ").split()
        found = [each for word in words if (each := _AXIS.fullmatch(word))]
        if len(words) != 3 or sorted(each[2] for each in found) != ["x", "y", "z"]:
            raise KeelbookError(
                f'axes = "{self.axes}" must name the file\'s axes that run forward, to starboard '
                'and up, each once, as in "-x,z,y"'
            )
        signs = [[-1.0 if each[1] in ("-", "−") else 1.0] for each in found]
        return np.asarray(signs * np.eye(3)[["xyz".index(each[2]) for each in found]])

    @property
    def handedness(self) -> int:
        return round(float(np.linalg.det(self.turn)))

    def placed(self, points: Array) -> Array:
        """In metres, and in the ship's axes."""
        if not self.unit:
            raise KeelbookError(
                'the file does not state its unit; give it, as in { file = "…", unit = "mm" }, or '
                "in a table's cell as in tank.stl [mm]"
            )
        require_convertible(unit := parse_unit(self.unit, _METRE), _METRE)
        length = Quantity(name="origin", unit=_METRE)
        origin = [float(read_value(each, length)[0]) for each in self.origin or ("0 m",) * 3]
        return np.asarray(points @ self.turn.T * convert(1.0, unit, _METRE) - origin)


def read_spec(raw: object, place: str) -> Spec:
    if isinstance(raw, str) and raw.lstrip().startswith("{"):
        raw = parse_toml(f"solid = {raw.strip()}")["solid"]
    if isinstance(raw, str | os.PathLike):
        short = _WITH_UNIT.fullmatch(name := os.fspath(raw))
        raw = {"file": short[1], "unit": short[2]} if short else {"file": name}
    if not isinstance(raw, Mapping) or raw.get("file") == "":
        raise KeelbookError('this is a solid; give it as in { file = "hull.stl", unit = "mm" }')
    fields: dict[str, Any] = {
        key: os.fspath(value) if isinstance(value, os.PathLike) else value
        for key, value in raw.items()
    }
    return validate(Spec, fields, place)
