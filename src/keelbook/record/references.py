"""The user's approved or independent figures, set beside the book's own in one unit."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from keelbook.base.errors import KeelbookError
from keelbook.expressions.units.spelling import parse_quantity, parse_unit
from keelbook.expressions.units.unit import Unit, convert
from keelbook.record.addresses import number_at
from keelbook.record.model import Section

METHOD, GIVEN, MADE = "validation.comparison", "references", "figures"
_UNITS = ("m", "m^2", "m^3", "m^4", "t", "t*m", "deg", "m*rad", "kN", "kN*m", "MPa", "s", "t/cm")
_PERCENT = Unit.of("percent")
_KIND_UNITS = {"flooding_angle": "deg", "heel": "deg", "area": "m*rad", "MCT": "t*m/cm"}
_KIND_UNITS |= dict.fromkeys(("x", "z", "y", "KN", "draught", "GM", "GM_L", "GZ", "clearance"), "m")
"""The units of the kinds whose tolerance has a least value, or that the trade does not reduce."""


def figure(row: Mapping[str, Any], sections: Mapping[str, Section]) -> dict[str, Any]:
    """A row of the method's table ``figures``, from one of its ``references``."""
    value, described = number_at(row["of"], sections)
    own, kind = parse_unit(described.unit), row.get("kind") or "other"
    listed = [text for text in _UNITS if parse_unit(text).roots == own.roots]
    name = _KIND_UNITS.get(kind) or next(iter(listed), "own" if own else "1")
    unit = own if name == "own" else parse_unit(name)

    def read(column: str) -> float:
        number, typed = parse_quantity(row[column], unit)
        if unit and not typed:
            raise KeelbookError(f"the {column} {row[column]} has no unit; add one, such as {unit}")
        return convert(number, typed, unit)

    made = {"name": row["name"], "origin": row["origin"], "kind": kind, "unit": name}
    made |= {"ours": convert(value, own, unit), "theirs": read("reference")}
    if row.get("base"):
        made["base"] = read("base")
    if within := row.get("within"):
        number, typed = parse_quantity(within, unit)
        made |= {"own_share": number} if typed == _PERCENT else {"own_least": read("within")}
    elif kind == "other":
        raise KeelbookError('give its kind, or a tolerance of your own, as in within = "1 %"')
    return made
