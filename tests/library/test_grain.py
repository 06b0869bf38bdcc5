"""The voids of a filled hold, against sections that are cut into strips."""

from math import radians, tan

import numpy as np
import pytest
from scipy.optimize import brentq

import keelbook

HOLD = {"name": "A", "l": "10 m", "b": "20 m", "b_h": "10 m", "d_g": "0.8 m", "d_e": "1 m"}


def bay(low, high, slope, area=None, depth=None):
    """The area and the moment of a void that has this area, or this depth at its high wall."""
    y = low + (np.arange(20000) + 0.5) * (step := (high - low) / 20000)

    def void(depth):
        return (depth - (high - y) * tan(radians(slope))).clip(0) * step

    if depth is None or (area is not None and void(depth).sum() > area):
        depth = brentq(lambda depth: void(depth).sum() - area, 0, 50)
    return void(depth).sum(), void(depth) @ y


def shifted(slope, *bays):
    """Each bay is its walls, its void, and the depth of its high wall; the excess passes on."""
    carried = moment = 0
    for low, high, area, depth in bays:
        held, own = bay(low, high, slope, area + carried, depth)
        carried, moment = area + carried - held, moment + own
    return 10 * moment


def corner():
    """The mean section of the void over a corner of 10 × 5 m, under a cone of 30°."""
    x, y = np.meshgrid((np.arange(1000) + 0.5) / 100, (np.arange(500) + 0.5) / 100)
    return 5 * (1 + np.hypot(x, y).mean() * tan(radians(30)))


SIDE, SLOPED = 5 * (0.43 + 0.15), 5 * (0.8 + 2.5 * tan(radians(30)))
CORNER, END = 5 * (0.59 + 0.16 + 0.15), 10 * (0.59 + 0.16 + 0.3)
HATCH = {"place": "hatch", "trimmed": "yes", "h_c": "0.2 m", "v_c": "0.1 m"}
PATTERNS = [
    (HATCH, 15, [(-10, -5, SIDE, 0.8), (-5, 5, 2.5, 1), (5, 10, SIDE, None)]),
    (
        HATCH | {"divided": "yes"},
        15,
        [(-10, -5, SIDE, 0.8), (-5, 0, 1.25, None), (0, 5, 1.25, 1), (5, 10, SIDE, None)],
    ),
    (
        HATCH | {"trimmed": "no"},
        25,
        [(-10, -5, SLOPED, 0.8), (-5, 5, 2.5, 1), (5, 10, SLOPED, None)],
    ),
    ({"place": "end", "trimmed": "yes"}, 15, [(-10, 10, END + 2 * CORNER, None)]),
    (
        {"place": "end", "trimmed": "yes", "divided": "yes"},
        15,
        [(-10, 0, END / 2 + CORNER, None), (0, 10, END / 2 + CORNER, None)],
    ),
    (
        {"place": "end", "trimmed": "yes", "girders": "yes"},
        15,
        [(-10, -5, CORNER, 0.8), (-5, 5, END, 0.8), (5, 10, CORNER, None)],
    ),
    (
        {"place": "end", "trimmed": "no"},
        25,
        [(-10, 10, 10 * (1 + 5 * tan(radians(30))) + 2 * corner(), None)],
    ),
]


@pytest.mark.parametrize(("part", "slope", "bays"), PATTERNS)
def test_the_moment_of_a_filled_hold(part, slope, bays):
    result = keelbook.calc("stability.grain_filled", parts=[HOLD | part])
    assert result.value("M") == pytest.approx(shifted(slope, *bays), rel=1e-5)
