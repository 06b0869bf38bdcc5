"""Patches sewn together, and their faces turned one way."""

from __future__ import annotations

import numpy as np

from keelbook.ship.body import Array, Indices
from keelbook.ship.mending.edges import components, sides


def _free(faces: Indices) -> tuple[Indices, Indices]:
    """The sides that have their edge to themselves: their numbers and their ends."""
    ends, edge, _ = sides(faces)
    alone = np.flatnonzero(np.bincount(edge)[edge] == 1)
    return alone, ends[alone]


def sewn(vertices: Array, faces: Indices, reach: float) -> tuple[Indices, list[float]]:
    """With the widths of the widest gaps that were closed."""
    widths = []
    for sew in (_merged, _divided):
        if len(_free(faces)[0]):
            faces, width = sew(vertices, faces, reach)
            widths += [] if width is None else [width]
    return faces, widths


def _merged(vertices: Array, faces: Indices, reach: float) -> tuple[Indices, float | None]:
    """Near points of the rims become one, unless they are the two ends of an edge."""
    from scipy.spatial import KDTree

    ends = _free(faces)[1]
    rim = np.unique(ends)
    pairs = rim[KDTree(vertices[rim]).query_pairs(reach, output_type="ndarray")]
    keys = [len(vertices), 1]
    pairs = pairs[~np.isin(pairs @ keys, np.sort(ends, axis=1) @ keys)]
    labels = components(len(vertices), pairs)
    moves = np.linalg.norm(vertices[labels] - vertices, axis=1)
    labels = np.where(moves <= 2 * reach, labels, np.arange(len(vertices)))
    faces = labels[faces]
    width = float(moves[moves <= 2 * reach].max()) if len(pairs) else None
    return faces[(faces != np.roll(faces, 1, axis=1)).all(axis=1)], width


def _divided(vertices: Array, faces: Indices, reach: float) -> tuple[Indices, float | None]:
    """A free side is divided at each point of another rim that lies along it."""
    from scipy.spatial import KDTree

    widest = None
    for _ in range(3):  # a face's sides are taken one at a time
        numbers, ends = _free(faces)
        if not len(numbers):
            break
        rim, (starts, stops) = np.unique(ends), vertices[ends.T]
        lengths = np.linalg.norm(stops - starts, axis=1)
        near = KDTree(vertices[rim]).query_ball_point((starts + stops) / 2, lengths / 2)
        side = np.repeat(np.arange(len(ends)), [len(each) for each in near])
        point = rim[np.concatenate(near).astype(np.intp)]
        along, off = (stops - starts)[side], vertices[point] - starts[side]
        share = (off * along).sum(axis=1) / lengths[side] ** 2
        miss = np.linalg.norm(off - share[:, None] * along, axis=1)
        lies = (miss <= np.minimum(reach, lengths[side] / 10)) & (share > 0) & (share < 1)
        lies &= (faces[numbers[side] // 3] != point[:, None]).all(axis=1)
        order = np.flatnonzero(lies)[np.lexsort([share[lies], side[lies]])]
        if not len(order):
            break
        fans: dict[int, Indices] = {}
        for run in np.split(order, np.flatnonzero(np.diff(side[order])) + 1):
            face, turn = divmod(int(numbers[side[run[0]]]), 3)
            a, b, apex = np.roll(faces[face], -turn)
            chain = np.r_[a, point[run], b]
            fan = np.column_stack([chain[:-1], chain[1:], np.full(len(run) + 1, apex)])
            fans.setdefault(face, fan)
        faces = np.vstack([np.delete(faces, list(fans), axis=0), *fans.values()])
        widest = max(float(miss[order].max()), widest or 0.0)
    return faces, widest


def aligned(faces: Indices) -> tuple[Indices, int]:
    """Each face turned as most of those that it hangs together with, and how many were turned.

    A face is linked twice over, as it is and reversed, so its two states fall into two groups.
    """
    _, edge, sense = sides(faces)
    count, order = len(faces), np.argsort(edge, kind="stable")
    one, other = order[np.bincount(edge)[edge[order]] == 2].reshape(-1, 2).T
    clash = (sense[one] == sense[other]) * count
    links = np.column_stack([one // 3, other // 3 + clash])
    labels = components(2 * count, np.vstack([links, (links + count) % (2 * count)]))
    kept, reverse = labels[:count], labels[count:]
    votes = np.bincount(kept, minlength=2 * count)
    turn = (votes[kept] < votes[reverse]) | ((votes[kept] == votes[reverse]) & (reverse < kept))
    return np.where(turn[:, None], faces[:, ::-1], faces), int(turn.sum())
