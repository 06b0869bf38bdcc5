"""The triangles of an STL or OBJ file, as they stand in it.

They are read here, and not by a mesh library, so that a file cut short is refused and not taken in
part, and so that a message can give the line.
"""

from __future__ import annotations

import re
from pathlib import PurePosixPath

import numpy as np

from keelbook.base import limits
from keelbook.base.errors import KeelbookError
from keelbook.base.files import decode
from keelbook.ship.body import Array
from keelbook.ship.carving import triangulated

_CAD = {".step": "STEP", ".stp": "STEP", ".igs": "IGES", ".iges": "IGES", ".3dm": "Rhino 3DM"}
_FACET = np.dtype([("normal", "<f4", 3), ("points", "<f4", (3, 3)), ("colour", "<u2")])
_HEAD = 84
_VERTEX = re.compile(rb"^[ \t]*vertex[ \t]+([^\r\n]*)", re.MULTILINE)
_AGAIN = "export it again"


def require_mesh_format(name: str) -> None:
    if kind := _CAD.get(PurePosixPath(name).suffix.lower()):
        raise _cad(kind)


def _cad(kind: str) -> KeelbookError:
    return KeelbookError(
        f"{kind} files are not read; export the surface from the CAD system as STL, with a chord "
        "tolerance of a few millimetres"
    )


def read_mesh(data: bytes) -> tuple[str, Array]:
    """The format's name and the triangles. The content decides, since people rename files."""
    count = int.from_bytes(data[80:_HEAD], "little")
    end = _HEAD + count * _FACET.itemsize
    # Some programs pad the file with zeros.
    if count and end <= len(data) and len(data[end:].rstrip(b"\0")) < _FACET.itemsize:
        _require_count(count)
        with np.errstate(invalid="ignore"):
            kind, triangles = (
                "STL",
                np.frombuffer(data, _FACET, count, _HEAD)["points"] * np.ones(1),
            )
    else:
        kind, triangles = _read_text(data)
    if not np.isfinite(triangles).all():
        raise KeelbookError(f"a coordinate is not a number; {_AGAIN}")
    return kind, triangles


def _read_text(data: bytes) -> tuple[str, Array]:
    if data.startswith(b"3D Geometry File"):
        raise _cad(_CAD[".3dm"])
    if data.startswith((b"\xff\xfe", b"\xfe\xff")):
        data = decode(data)[0].encode()
    if b"\0" in data[:4096]:
        raise KeelbookError(f"this is not a whole STL file: it may have been cut short; {_AGAIN}")
    if b"ISO-10303" in data[:200] or re.match(rb".{72}S[ 0]{6}1", data):
        raise _cad("STEP and IGES")
    data = data.removeprefix(b"\xef\xbb\xbf").replace(b"\r\n", b"\n").replace(b"\r", b"\n").lower()
    if rows := _VERTEX.findall(data):
        return "STL", _text_stl(rows, data)
    if re.search(rb"^[ \t]*v[ \t]", data, re.MULTILINE):
        return "OBJ", _obj(data)
    raise KeelbookError("this is not an STL, OBJ or GHS geometry file, or it holds no triangles")


def _text_stl(rows: list[bytes], data: bytes) -> Array:
    _require_count(len(rows) // 3)
    if len(rows) != 3 * data.count(b"endloop") or b"endsolid" not in data.rpartition(b"endloop")[2]:
        raise KeelbookError(f"the STL file is cut short, or a facet is no triangle; {_AGAIN}")
    try:
        numbers = np.array(b" ".join(rows).replace(b",", b".").split(), dtype=float)
        return numbers.reshape(len(rows) // 3, 3, 3)
    except ValueError:
        raise KeelbookError(f"a vertex does not have three numbers; {_AGAIN}") from None


def _obj(data: bytes) -> Array:
    points: list[tuple[float, float, float]] = []
    polygons: list[list[int]] = []
    for number, line in enumerate(data.replace(b"\\\n", b" ").split(b"\n"), 1):
        key, *words = line.partition(b"#")[0].split() or [b""]
        try:
            if key == b"v":
                x, y, z = (float(word.replace(b",", b".")) for word in words[:3])
                points.append((x, y, z))
            elif key == b"f":
                indices = [int(word.partition(b"/")[0]) for word in words]
                polygons.append([i - 1 if i >= 0 else len(points) + i for i in indices])
                if len(indices) < 3 or not 0 <= min(polygons[-1]) <= max(polygons[-1]) < len(
                    points
                ):
                    raise ValueError
        except ValueError:
            what = "three numbers" if key == b"v" else "three or more of the vertices above it"
            raise KeelbookError(f"line {number} does not give {what}; {_AGAIN}") from None
    if not polygons:
        raise KeelbookError("the OBJ file holds no faces; export a polygon mesh, and not NURBS")
    _require_count(sum(len(each) - 2 for each in polygons))
    vertices = np.array(points)
    faces = [face for each in polygons for face in _triangles(vertices, each)]
    return np.asarray(vertices[np.array(faces)])


def _triangles(vertices: Array, polygon: list[int]) -> list[list[int]]:
    if len(polygon) <= 4:
        return [[polygon[0], *polygon[i : i + 2]] for i in range(1, len(polygon) - 1)]
    points = np.nan_to_num(vertices[polygon], posinf=0, neginf=0)
    normal = np.cross(points, np.roll(points, -1, axis=0)).sum(axis=0)
    axis = int(np.abs(normal).argmax())
    plan = points[:, [(axis + 1) % 3, (axis + 2) % 3]]
    corners = triangulated(plan if normal[axis] >= 0 else plan[:, ::-1])
    return [[polygon[corner] for corner in face] for face in corners]


def _require_count(count: int) -> None:
    if count > limits.TRIANGLES:
        raise KeelbookError(
            f"it has {count} triangles, past the limit of {limits.TRIANGLES}; export it with a "
            "coarser tolerance. 50 000 are ample for a hull"
        )
