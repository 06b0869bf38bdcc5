"""Hulls with known answers, and plain calculations that share no code with Keelbook."""

import itertools
import math

import numpy as np
from scipy.optimize import brentq, fsolve

from keelbook.ship.hull import hull_from_offsets

BOX = [(10, 0), (10, 10)]
BOX_ROWS = [{"x": f"{x} m", "z": f"{z} m", "y": f"{y} m"} for x in (0, 100) for y, z in BOX]


def hull(points):
    return hull_from_offsets(*np.array(points, dtype=float).T)


def prism(frame=BOX):
    return hull([(x, z, y) for x in (0, 100) for y, z in frame])


def wigley(stations=41, waterlines=21, L=100, B=10, T=6.25, D=10):
    heights = [*np.linspace(0, T, waterlines), D]
    return [
        (x, z, B / 2 * (1 - (2 * x / L) ** 2) * (1 - (1 - min(z, T) / T) ** 2))
        for x in np.linspace(-L / 2, L / 2, stations)
        for z in heights
    ]


def under(polygon, heel, level):
    """The area of a polygon below a waterline, and its moments in y and z."""
    cos, sin = math.cos(math.radians(heel)), math.sin(math.radians(heel))
    wet = []
    for (y, z), (v, w) in itertools.pairwise([*polygon, polygon[0]]):
        a, b = z * cos - y * sin - level, w * cos - v * sin - level
        wet += [(y, z)] if a < 0 else []
        if (a < 0) != (b < 0):
            wet.append((y + (v - y) * a / (a - b), z + (w - z) * a / (a - b)))
    area = m_y = m_z = 0
    for (y, z), (v, w) in itertools.pairwise([*wet, *wet[:1]]):
        cross = y * w - v * z
        area, m_y, m_z = area + cross / 2, m_y + cross * (y + v) / 6, m_z + cross * (z + w) / 6
    return area, m_y, m_z


def prism_kn(frame, d, heel):
    polygon = [*frame, *((-y, z) for y, z in reversed(frame))]
    area = under(polygon, 0, d)[0]
    level = brentq(lambda level: under(polygon, heel, level)[0] - area, -40, 40, xtol=1e-13)
    _, m_y, m_z = under(polygon, heel, level)
    return (m_y * math.cos(math.radians(heel)) + m_z * math.sin(math.radians(heel))) / area


def barge_lever(d, kg, box, heel):
    """GZ of the 100 × 20 × 10 m barge with one box flooded, by slices and free trim."""
    cos, sin = math.cos(math.radians(heel)), math.sin(math.radians(heel))

    def buoyancy(level, slope):
        total = np.zeros(4)
        for x_1, x_2, y_1, y_2, z_1, z_2, mu in ((0, 100, -10, 10, 0, 10, -1), box[:7]):
            polygon = [(y_1, z_1), (y_2, z_1), (y_2, z_2), (y_1, z_2)]
            nodes, weights = np.polynomial.legendre.leggauss(100)
            for node, weight in zip(nodes.tolist(), weights.tolist(), strict=True):
                x = (x_1 + x_2 + node * (x_2 - x_1)) / 2
                area, m_y, m_z = under(polygon, heel, level + slope * (x - 50))
                total -= mu * weight * (x_2 - x_1) / 2 * np.array([area, area * x, m_y, m_z])
        return total[0], total[1:] / total[0] - [50, 0, kg]

    def unbalance(state):
        volume, (x, y, z) = buoyancy(*state)
        return volume / 2000 - d, x + state[1] * (z * cos - y * sin)

    _, (_, y, z) = buoyancy(*fsolve(unbalance, [d * cos, 0.01], xtol=1e-9))
    return y * cos + z * sin
