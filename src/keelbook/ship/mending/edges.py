"""Which faces of a mesh meet along which edges."""

from __future__ import annotations

import numpy as np

from keelbook.ship.body import Array, Indices


class NotClosed(Exception):
    """Its text says where, and how to mend it."""


def place(point: Array) -> str:
    x, y, z = (point.round(2) + 0.0).tolist()
    return f"x = {x:g} m, y = {y:g} m, z = {z:g} m"


def sides(faces: Indices) -> tuple[Indices, Indices, Indices]:
    """Three for each face: the ends, the number of the edge, and 1 or −1 for the way along it."""
    ends = np.stack([faces, np.roll(faces, -1, axis=1)], axis=2).reshape(-1, 2)
    keys = ends.min(axis=1) * (faces.max(initial=0) + 1) + ends.max(axis=1)
    return ends, np.unique(keys, return_inverse=True)[1], np.where(ends[:, 0] < ends[:, 1], 1, -1)


def unpaired(faces: Indices) -> Indices:
    """The ends of each side that no other runs back along. A closed surface has none."""
    ends, edge, sense = sides(faces)
    net = np.bincount(edge, sense).astype(np.intp)
    over = np.flatnonzero(net[edge] * sense > 0)
    over = over[np.unique(edge[over], return_index=True)[1]]
    return np.repeat(ends[over], np.abs(net[edge[over]]), axis=0)


def components(count: int, links: Indices) -> Indices:
    """For each of so many things, the least one that rows of pairs link it with."""
    labels = np.arange(count)
    while len(links := labels[links][labels[links[:, 0]] != labels[links[:, 1]]]):
        np.minimum.at(labels, links.max(axis=1), links.min(axis=1))
        while ((further := labels[labels]) != labels).any():
            labels = further
    return labels


def groups(faces: Indices, *, forks: bool = True) -> list[Indices]:
    """The rows of each set of faces that hang together by their edges.

    Without ``forks``, an edge of more than two faces joins none: two bodies may share it.
    """
    _, edge, _ = sides(faces)
    order = np.argsort(edge, kind="stable")
    order = order[forks | (np.bincount(edge)[edge[order]] == 2)]
    links = np.column_stack([order[:-1], order[1:]])[np.diff(edge[order]) == 0] // 3
    labels = components(len(faces), links)
    order = np.argsort(labels, kind="stable")
    return np.split(order, np.flatnonzero(np.diff(labels[order])) + 1)


def loops(ends: Indices) -> list[Indices]:
    """The closed chains that unpaired sides make, none through a point twice."""
    onward: dict[int, list[int]] = {}
    for start, end in ends.tolist():
        onward.setdefault(start, []).append(end)
    found = []
    for start in list(onward):
        path = {start: 0}
        while len(path) > 1 or onward[start]:
            if (point := onward[next(reversed(path))].pop()) in path:
                loop = [path.popitem()[0] for _ in range(len(path) - path[point] - 1)]
                found.append(np.array([point, *loop[::-1]]))
            else:
                path[point] = len(path)
    return found
