"""The solids that a case gives, packed into its Record, which can then be verified alone."""

from __future__ import annotations

import base64
import zlib
from collections.abc import Iterable, Iterator, Mapping

import numpy as np

from keelbook.base import limits
from keelbook.base.errors import KeelbookError
from keelbook.record.model import Section, StoredSolid
from keelbook.ship.named import NamedSolid, named
from keelbook.ship.solid import Solid

_GRID = 1e6
"""Points are kept to a micrometre."""


def on_grid(solid: Solid) -> Solid:
    return Solid(np.rint(solid.vertices * _GRID) / _GRID + 0.0, solid.faces)


def solids_in(sections: Iterable[Section]) -> Iterator[NamedSolid]:
    """Those that were read from files, in sections that have just been worked out."""
    for section in sections:
        cells: list[object] = [value.value for value in section.values.values()]
        for rows in (table.rows for table in section.tables.values()):
            cells += [c for name, each in rows.columns.items() if rows.has_text(name) for c in each]
        yield from (cell for cell in cells if isinstance(cell, NamedSolid) and cell.spec)


def packed(sections: Iterable[Section]) -> dict[str, StoredSolid]:
    return {
        str(each): StoredSolid(
            spec=each.spec,
            vertices=_pack(np.rint(each.solid.vertices * _GRID)),
            faces=_pack(each.solid.faces),
        )
        for each in dict.fromkeys(solids_in(sections))
    }


def unpacked(stored: Mapping[str, StoredSolid]) -> dict[str, NamedSolid]:
    """Without any whose triangles are not those that its name stands for."""
    solids = {}
    for name, each in stored.items():
        try:
            solid = Solid(_unpack(each.vertices) / _GRID, _unpack(each.faces))
        except (ValueError, zlib.error):
            raise KeelbookError(f"the record's solid {name} is damaged") from None
        made = named(name.rpartition("#")[0].strip(), solid, spec=each.spec)
        if made == name and 0 <= solid.faces.min() <= solid.faces.max() < len(solid.vertices):
            solids[name] = made
    return solids


def _pack(rows: np.ndarray) -> str:
    steps = np.diff(rows.astype("<i8").T.ravel(), prepend=0)
    return base64.b64encode(zlib.compress(steps.view(np.uint8).reshape(-1, 8).T.tobytes())).decode()


def _unpack(text: str) -> np.ndarray:
    data = zlib.decompressobj().decompress(base64.b64decode(text), 4 * 24 * limits.TRIANGLES)
    if not data:
        raise ValueError
    steps = np.frombuffer(data, np.uint8).reshape(8, -1).T.copy().view("<i8").ravel()
    return np.ascontiguousarray(np.cumsum(steps).reshape(3, -1).T)
