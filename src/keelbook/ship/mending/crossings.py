"""A surface that passes through itself, and so would count some of its volume twice."""

from __future__ import annotations

import numpy as np

from keelbook.base.errors import KeelbookError
from keelbook.ship.mending.edges import place
from keelbook.ship.solid import Solid

_STATIONS = 61
_HEIGHTS = 31
_SLIGHT = 1e-3
"""The share of the volume that may be miscounted, as it is where sewn patches lap."""


def require_simple(solid: Solid) -> None:
    """Along lines across it, the surface must be entered and left by turns."""
    size = solid.high - solid.low
    heights = solid.low[2] + (np.arange(_HEIGHTS) + 0.4871) * size[2] / _HEIGHTS
    inside, wrong, worst = 0.0, 0.0, (0.0, solid.low)
    for x in solid.low[0] + (np.arange(_STATIONS) + 0.4871) * size[0] / _STATIONS:
        (y_1, z_1), (y_2, z_2) = solid.section(0, x)[..., 1:].transpose(1, 2, 0)
        line, side = np.nonzero((z_1 < heights[:, None]) != (z_2 < heights[:, None]))
        y = y_1[side] + (heights[line] - z_1[side]) * (y_2 - y_1)[side] / (z_2 - z_1)[side]
        order = np.lexsort([y, line])
        # The count is back at zero at the end of each line, so one sum serves for all of them.
        count = np.cumsum(np.sign(z_1 - z_2)[side[order]])[:-1]
        y, widths = y[order], np.diff(y[order])
        excess = np.abs(count - (count > 0)) * widths
        inside, wrong = inside + widths[count > 0].sum(), wrong + excess.sum()
        if excess.max(initial=0) > worst[0]:
            at = excess.argmax()
            worst = excess[at], np.array([x, y[at] + widths[at] / 2, heights[line[order][at]]])
    if wrong > _SLIGHT * inside:
        raise KeelbookError(
            f"the surface passes through itself at {place(worst[1])}, so that its volume would be "
            "miscounted; unite or trim the bodies in the CAD system, and export it again"
        )
