"""Loose triangles, as a CAD system exports them, made into a solid. Each repair is reported.

edges (what joins what) ─> seams (gaps, reversed faces) ─> lids (deck, small holes) ─> shells;
where that fails, slices rebuilds a plain hull from her stations. crossings checks the result.
"""

from __future__ import annotations

from contextlib import suppress
from dataclasses import dataclass

import numpy as np

from keelbook.base.errors import KeelbookError
from keelbook.base.language import Text
from keelbook.ship.body import Array, Indices
from keelbook.ship.carving import difference, union
from keelbook.ship.mending import lids, seams
from keelbook.ship.mending.crossings import require_simple
from keelbook.ship.mending.edges import NotClosed, groups, unpaired
from keelbook.ship.mending.slices import rebuilt
from keelbook.ship.solid import Solid, compact, unique_rows, welded

GAP = 2e-4
"""The widest gap that is sewn up, as a share of the greatest dimension: 20 mm in 100 m."""


@dataclass(frozen=True)
class Mended:
    solid: Solid
    repairs: tuple[Text, ...]


def mended(triangles: Array, *, half: bool = False) -> Mended:
    """``half`` says that they are one side of the centreplane, open or closed there."""
    gap = GAP * float(np.ptp(triangles.reshape(-1, 3), axis=0).max())
    remarks: list[Text] = []
    if half:
        triangles = _mirrored(triangles, gap)
        if (clear := float(np.abs(triangles[..., 1]).min(initial=np.inf))) > gap:
            remarks.append(
                Text(
                    f"the half stands {clear:.3g} m clear of the centreplane; unless it is one of "
                    "a pair, check its origin",
                    f"половина отстоит от ДП на {clear:.3g}".replace(".", ",")
                    + " м; если это не одно из двух парных тел, следует проверить начало координат",
                )
            )
    vertices, faces = welded(triangles)
    if not len(faces):
        raise KeelbookError("its triangles have no size; check the unit, and export it again")
    if not half:
        _require_whole(vertices, faces, gap)
    repairs: list[Text] = []
    try:
        closed = _closed(vertices, faces, gap, repairs)
        require_simple(closed)
        return Mended(closed, (*remarks, *repairs))
    except NotClosed as hole:
        if (solid := rebuilt(Solid(vertices, faces))) is None:
            raise KeelbookError(str(hole)) from None
    said = Text(
        "its patches do not join, so the hull is rebuilt from the outer outlines of its stations, "
        "with a flat deck and flat ends",
        "участки поверхности не стыкуются, поэтому корпус восстановлен по наружным контурам "
        "шпангоутов с плоскими палубой и торцами",
    )
    return Mended(solid, (*remarks, said))


def _mirrored(triangles: Array, gap: float) -> Array:
    y = np.where(np.abs(triangles[..., 1]) <= gap / 4, 0, triangles[..., 1])
    if min(y.max(), -y.min()) > gap:
        raise KeelbookError(
            f"it is not a half: it reaches from y = {y.min():.4g} to {y.max():.4g} m. Leave out "
            "half = true, or check axes and origin"
        )
    y = (y if y.max() > gap else -y).clip(0)
    half = np.stack([triangles[..., 0], y, triangles[..., 2]], axis=-1)[y.any(axis=1)]
    return np.vstack([half, half[:, ::-1] * [1, -1, 1]])


def _require_whole(vertices: Array, faces: Indices, gap: float) -> None:
    y = vertices[:, 1]
    if min(y.max(), -y.min()) <= gap:
        rim = vertices[unpaired(faces)].reshape(-1, 2, 3)
        axial = rim[(np.abs(rim[..., 1]) <= gap).all(axis=1)]
        if len(axial) and len(unpaired(seams.aligned(faces)[0])) and _spans(axial, vertices):
            raise KeelbookError(
                "it lies to one side of the centreplane and is open there; add half = true"
            )


def _spans(edges: Array, vertices: Array) -> bool:
    """Whether they reach over most of the depth, as the rim of a half hull does."""
    return bool(np.ptp(edges[..., 2]) > np.ptp(vertices[:, 2]) / 2)


def _closed(vertices: Array, faces: Indices, gap: float, repairs: list[Text]) -> Solid:
    single = faces[np.sort(unique_rows(np.sort(faces, axis=1))[0])]
    if len(single) < len(faces) and (len(unpaired(faces)) or 2 * len(single) <= len(faces)):
        count = len(faces) - len(single)
        repairs.append(
            Text(f"doubled faces dropped: {count}", f"удалено повторных граней: {count}")
        )
        faces = single
    if not len(unpaired(faces)):
        shells = groups(faces, forks=False)
        if len(shells) > 1 and any(len(unpaired(faces[rows])) for rows in shells):
            shells = groups(faces)
        return _united([compact(vertices, faces[rows]) for rows in shells], repairs)
    # No more is sewn than it takes to make one shell, so that small faces stay whole.
    for reach in (0, gap / 100, gap / 20, gap / 4):
        sewn, widths = seams.sewn(vertices, faces, reach) if reach else (faces, [])
        if len(groups(sewn)) == 1 or not len(unpaired(seams.aligned(sewn)[0])):
            with suppress(NotClosed):
                return _lidded(vertices, sewn, widths, repairs)
    return _lidded(vertices, *seams.sewn(vertices, faces, gap), repairs)


def _lidded(vertices: Array, faces: Indices, widths: list[float], repairs: list[Text]) -> Solid:
    faces, turned = seams.aligned(faces)
    shells, said = [], []
    if widths:
        size = max(round(max(widths) * 1000), 1)
        said.append(Text(f"gaps of up to {size} mm closed", f"закрыты зазоры до {size} мм"))
    if turned:
        said.append(Text(f"reversed faces turned: {turned}", f"развёрнуто граней: {turned}"))
    for rows in groups(faces):
        shell, more = lids.closed(compact(vertices, faces[rows]))
        shells.append(shell)
        said += more
    solid = _united(shells, said)
    repairs += dict.fromkeys(said)
    return solid


def _united(shells: list[Solid], repairs: list[Text]) -> Solid:
    """A shell that lies inside the largest, and faces the other way, is a cavity."""
    shells = [each for each in shells if abs(each.volume) > 1e-12 * each.size**3]
    if not shells:
        raise NotClosed("it encloses no volume; export a closed solid, or a hull open at the deck")
    shells.sort(key=lambda each: -abs(each.volume))
    sense = np.sign(shells[0].volume)
    outward = [Solid(s.vertices, s.faces[:, :: int(np.sign(s.volume))]) for s in shells]
    cavities = [
        each
        for shell, each in zip(shells, outward, strict=True)
        if shell.volume * sense < 0 and not len(difference(each, outward[0]).faces)
    ]
    if len(bodies := [each for each in outward if each not in cavities]) > 1:
        repairs.append(Text(f"{len(bodies)} bodies united", f"объединено тел: {len(bodies)}"))
    return difference(union(*bodies), *cavities)
