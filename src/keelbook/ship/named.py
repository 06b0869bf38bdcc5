"""A solid as a value of a calculation: a name that the book prints, with the shape behind it."""

from __future__ import annotations

import hashlib

from keelbook.base.language import Text
from keelbook.ship.body import Array
from keelbook.ship.solid import Solid


class NamedSolid(str):
    """The name ends in a digest of the shape, so two different shapes never have the same."""

    solid: Solid
    moulded: Solid
    bare: Solid
    """These three are one, but for a hull with appendages or plating; see ``Hull``."""
    stations: Array | None
    spec: str
    """How a case gives it, as an inline table of TOML; empty for one that a solver has made."""
    repairs: tuple[Text, ...]


Solids = dict[str, NamedSolid]


def named(
    label: str,
    solid: Solid,
    *,
    code: str = "",
    moulded: Solid | None = None,
    bare: Solid | None = None,
    stations: Array | None = None,
    spec: str = "",
    repairs: tuple[Text, ...] = (),
) -> NamedSolid:
    """A solver gives as ``code`` a digest of its arguments, which no rounding in it can move."""
    made = NamedSolid(
        f"{label} #{code or digest(solid.vertices, solid.faces.astype(float))}".strip()
    )
    made.solid, made.moulded, made.bare = solid, moulded or solid, bare or moulded or solid
    made.stations, made.spec, made.repairs = stations, spec, repairs
    return made


def digest(*parts: Array | str) -> str:
    whole = hashlib.sha256()
    for part in parts:
        data = part.encode() if isinstance(part, str) else (part.round(7) + 0.0).tobytes()
        whole.update(len(data).to_bytes(8) + data)
    return whole.hexdigest()[:16]
