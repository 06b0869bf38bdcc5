"""What closes the openings of one shell: a deck over the top, and a patch on each small hole."""

from __future__ import annotations

import numpy as np

from keelbook.base.language import Text
from keelbook.ship.body import Array, Indices
from keelbook.ship.carving import triangulated
from keelbook.ship.mending.edges import NotClosed, loops, place, sides, unpaired
from keelbook.ship.solid import Solid

SMALL = 2e-3
"""The share of a shell's area that may be patched, in all its holes together."""
_TILT = 0.05
"""The mean slope across the ship that a deck may have."""
_MEND = "close it in the CAD system, and export it again"


def closed(shell: Solid) -> tuple[Solid, list[Text]]:
    vertices, rim = shell.vertices, unpaired(shell.faces)
    if not len(rim):
        return shell, []
    chains = loops(rim[:, ::-1])
    lids = [_lid(vertices, chain) for chain in chains]
    solid = Solid(vertices, np.vstack([shell.faces, *lids]))
    areas = [_area(vertices, lid) for lid in lids]
    allowed = SMALL * _area(vertices, shell.faces)
    decks = [_is_deck(solid, lid) and area > allowed for lid, area in zip(lids, areas, strict=True)]
    holes = [index for index, is_deck in enumerate(decks) if not is_deck]
    repairs = []
    if any(decks):
        z = vertices[np.hstack([c for c, is_deck in zip(chains, decks, strict=True) if is_deck]), 2]
        least = f"{z.min():.2f}"
        repairs.append(
            Text(
                f"the open top is closed by a deck without camber, lowest at z = {least} m",
                "открытый верх замкнут палубой без погиби, её наименьшая аппликата "
                f"{least.replace('.', ',')} м",
            )
        )
    if holes:
        total, worst = sum(areas[i] for i in holes), max(holes, key=areas.__getitem__)
        points = vertices[chains[worst]]
        if total > allowed:
            _require_one_skin(shell, chains[worst])
            raise NotClosed(
                f"the surface has a hole of {float(f'{areas[worst]:.3g}'):g} m² around "
                f"{place((points.min(axis=0) + points.max(axis=0)) / 2)}, with its rim through "
                f"{place(points[points[:, 2].argmin()])}; {_MEND}"
            )
        area = f"{total:.3f}".replace(".", ",")
        repairs.append(
            Text(
                f"small holes patched: {len(holes)}, of {total:.3f} m² in all",
                f"заделано малых отверстий: {len(holes)}, общей площадью {area} м²",
            )
        )
    return solid, repairs


def _require_one_skin(shell: Solid, chain: Indices) -> None:
    ends, edge, _ = sides(shell.faces)
    if len(forks := np.intersect1d(ends[np.bincount(edge)[edge] > 2], chain)) > len(chain) / 2:
        raise NotClosed(
            f"three faces meet along an edge at {place(shell.vertices[forks[0]])}, as where a "
            "bulkhead meets the shell; export the outer skin alone"
        )


def _normals(vertices: Array, faces: Indices) -> Array:
    """Each as long as its face is large."""
    a, b, c = vertices[faces.T]
    return np.asarray(np.cross(b - a, c - a) / 2)


def _area(vertices: Array, faces: Indices) -> float:
    return float(np.linalg.norm(_normals(vertices, faces), axis=1).sum())


def _is_deck(solid: Solid, lid: Indices) -> bool:
    """It faces up, is level across the ship, and lies in the upper half of the shell."""
    normals = _normals(solid.vertices, lid) * np.sign(solid.volume)
    up, (along, across, _) = normals[:, 2].sum(), np.abs(normals).sum(axis=0)
    height = solid.vertices[lid][..., 2].mean(axis=1) @ normals[:, 2]
    low, depth = solid.low[2], solid.high[2] - solid.low[2]
    high = height > up * (low + depth / 2) and solid.vertices[lid][..., 2].min() > low + depth / 4
    return bool(up > 2 * along and across < _TILT * up and high)


def _lid(vertices: Array, chain: Indices) -> Indices:
    points = vertices[chain] - vertices[chain].mean(axis=0)
    normal = np.cross(points, np.roll(points, -1, axis=0)).sum(axis=0)
    axis, length = int(np.abs(normal).argmax()), np.linalg.norm(normal)
    flat = np.abs(points @ normal).max() <= 1e-5 * length * np.ptp(points)
    if axis == 2 and not flat and (zipped := _zipped(points)) is not None:
        return np.asarray(chain[zipped])
    plan = points[:, [(axis + 1) % 3, (axis + 2) % 3]]
    return np.asarray(chain[triangulated(plan if normal[axis] >= 0 else plan[:, ::-1])])


def _zipped(points: Array) -> Indices | None:
    """Triangles from one side of a rim straight across to the other, which follows any sheer."""
    count, (x, y, _) = len(points), points.T
    starboard = y > (y.min() + y.max()) / 2 + 1e-9
    turns = np.flatnonzero(starboard != np.roll(starboard, -1))
    if not len(turns):
        return None
    # Each end of the rim is its point that is nearest to the middle line.
    ends = np.stack([turns, (turns + 1) % count])
    ends = ends[np.abs(y[ends] - (y.min() + y.max()) / 2).argmin(axis=0), np.arange(len(turns))]
    aft, fore = ends[x[ends].argmin()], ends[x[ends].argmax()]
    if aft == fore:
        return None
    one = (aft + np.arange((fore - aft) % count + 1)) % count
    other = (aft - np.arange((aft - fore) % count + 1)) % count
    girths = [np.cumsum(np.hypot(*np.diff(points[s][:, ::2], axis=0).T)) for s in (one, other)]
    # Of two steps that are level, the one of each side keeps its order.
    order = np.argsort(np.hstack([girth / girth[-1] for girth in girths]).round(9), kind="stable")
    on_one = order < len(one) - 1
    i: Indices = np.cumsum(on_one) - on_one
    j = np.arange(len(order)) - i
    onward = np.where(
        on_one, one[np.minimum(i + 1, len(one) - 1)], other[np.minimum(j + 1, len(other) - 1)]
    )
    faces = np.column_stack([one[i], onward, other[j]])
    return np.asarray(faces[(faces != np.roll(faces, 1, axis=1)).all(axis=1)])
