"""A solid that a case gives: an STL, OBJ or GHS file, in any unit and axes.

spec ─> meshes or ghs ─> ship.mending ─> a named solid; stored keeps it in the Record.
"""

from __future__ import annotations

import textwrap
from collections.abc import Callable
from dataclasses import replace
from functools import lru_cache
from pathlib import PurePosixPath

import numpy as np

from keelbook.base.errors import KeelbookError, located
from keelbook.base.language import Text
from keelbook.cases.folder import Folder, joined_texts
from keelbook.cases.ship import beside
from keelbook.cases.solids import ghs, meshes
from keelbook.cases.solids.spec import Spec, read_spec
from keelbook.cases.solids.stored import on_grid
from keelbook.cases.supply import Grid
from keelbook.expressions.units.spelling import parse_unit
from keelbook.rules.model import Method
from keelbook.ship.mending import Mended, mended
from keelbook.ship.named import NamedSolid, named
from keelbook.ship.solid import Solid

_LARGEST = 2000
"""Metres. What is larger has most likely been read in the wrong unit."""
_NOT_FEET = Text(
    "read in the unit that the case gives, although GHS writes feet whatever it displays; check "
    "the dimensions",
    "принята единица, заданная в расчёте, хотя GHS всегда записывает футы; следует проверить "
    "размерения",
)


def read_solid(raw: object, folder: Folder, place: str, table_file: str = "") -> NamedSolid:
    """A file that a table's cell names is looked for beside that table."""
    spec = read_spec(raw, place)
    if "\n" in spec.file:
        return _solid(textwrap.dedent(spec.file).encode(errors="replace"), spec, "")[0]
    spec = spec.model_copy(update={"file": beside(spec.file, table_file)})
    label = PurePosixPath(spec.file.replace("\\", "/")).name
    with located(place):
        meshes.require_mesh_format(label)
        data = folder.read(spec.file, "solid")
    with located(str(folder.locate(spec.file))):
        solid, reading = _solid(data, spec, label)
    folder.understood(spec.file, reading)
    return solid


def repairs_of(solid: NamedSolid) -> Text:
    said, name = joined_texts(solid.repairs), solid.rpartition(" #")[0] or solid
    return Text(f"In {name}: {said.en}.", f"В модели {name}: {said.ru}.")


def with_solids(grid: Grid, method: Method, table: str, read: Callable[[str, str], str]) -> Grid:
    """The cells of each column of solids, read by ``read`` from their text and their place."""
    columns = dict(grid.columns)
    for name in (c.short for c in method.columns(table) if c.kind == "solid"):
        if name in columns:
            columns[name] = cells = columns[name].copy()
            for row in np.flatnonzero(cells != "").tolist():
                with located(place := f"{grid.place(row)}, column {name}"):
                    cells[row] = read(cells[row], place)
    return replace(grid, columns=columns)


@lru_cache(maxsize=64)
def _solid(data: bytes, spec: Spec, label: str) -> tuple[NamedSolid, Text]:
    if ghs.is_ghs(data):
        kind, (solid, spec, repairs) = "GHS", ghs.read_ghs(data, spec)
        if parse_unit(spec.unit) != parse_unit("ft"):
            repairs = (*repairs, _NOT_FEET)
        points = spec.placed(solid.vertices)
        made = Mended(Solid(points, solid.faces[:, :: spec.handedness]), repairs)
        _require_size(points, spec)
    elif spec.part:
        raise KeelbookError("only a GHS file has parts; leave out part, and export that body alone")
    else:
        kind, triangles = meshes.read_mesh(data)
        triangles = spec.placed(triangles)
        _require_size(triangles, spec)
        made = mended(triangles, half=spec.half)
    solid = on_grid(made.solid)
    count, axes = len(solid.faces), ", ".join(spec.axes.replace(",", " ").split()) or "x, y, z"
    reading = [
        Text(f"{kind}, unit {spec.unit}, axes {axes}", f"{kind}, единица {spec.unit}, оси {axes}"),
        *[Text("a half, mirrored", "половина, отражена относительно ДП")] * spec.half,
        *made.repairs,
        Text(f"{count} triangles", f"треугольников: {count}"),
    ]
    return named(label, solid, spec=spec.text, repairs=made.repairs), joined_texts(reading)


def _require_size(points: np.ndarray, spec: Spec) -> None:
    if not (size := float(np.abs(points).max())) <= _LARGEST:
        raise KeelbookError(
            f"in the unit {spec.unit} it reaches {size:.6g} m from the origin; check the unit"
        )
