"""Write the hull of the walk-throughs' coaster as a CAD system might: one side, open, in mm.

python scripts/coaster_hull.py docs/walk-throughs/coaster/hull.stl
"""

import struct
import sys
from itertools import pairwise
from math import cos, radians, sin
from pathlib import Path

Point = tuple[float, float, float]

DEPTH = 8.0
# x, the keel's height, half the flat of bottom, the half-breadth, and the top of the bilge, in m.
STATIONS = [
    (-3, 5.2, 0.5, 5.0, 7.5),
    (0, 4.4, 0.5, 5.8, 7.2),
    (5, 0, 0.2, 6.6, 7.0),
    (12, 0, 1.8, 7.3, 5.0),
    (20, 0, 4.8, 7.5, 2.6),
    (30, 0, 6.3, 7.5, 1.2),
    (66, 0, 6.3, 7.5, 1.2),
    (76, 0, 4.6, 7.2, 2.6),
    (84, 0, 2.0, 5.8, 4.6),
    (91, 0, 0.4, 3.2, 6.5),
    (96, 0, 0, 0, 7.5),
]


def outline(x: float, keel: float, flat: float, side: float, top: float) -> list[Point]:
    """From the centreline to the deck edge, with a quarter of an ellipse for the bilge."""
    angles = [radians(angle) for angle in range(0, 91, 15)]
    bilge = [(x, flat + (side - flat) * sin(a), top - (top - keel) * cos(a)) for a in angles]
    return [(x, 0, keel), *bilge, (x, side, DEPTH)]


def triangles() -> list[tuple[Point, Point, Point]]:
    outlines = [outline(*station) for station in STATIONS]
    transom = [(x, 0.0, z) for x, _, z in outlines[0]]
    return [
        face
        for aft, fore in pairwise([transom, *outlines])
        for (a, b), (c, d) in zip(pairwise(aft), pairwise(fore), strict=True)
        for face in ((a, c, d), (a, d, b))
        if len(set(face)) == 3
    ]


if __name__ == "__main__":
    faces = [[round(1000 * value) for point in face for value in point] for face in triangles()]
    body = b"".join(struct.pack("<12x9f2x", *face) for face in faces)
    Path(sys.argv[1]).write_bytes(struct.pack("<80sI", b"Coaster, 96 m", len(faces)) + body)
