"""The open hopper, against a section of a prismatic barge that is cut into strips."""

from math import cos, radians, sin, tan

import numpy as np
import pytest
from scipy.optimize import brentq

import keelbook
from support import assert_all_steps_recompute, refusal

RHO, SHIP = 1.025, 1200
BARGE = {
    "offsets": "x [m],z [m],y [m]\n0,0,6\n0,6,6\n50,0,6\n50,6,6",
    "hopper": "x_1 [m],x_2 [m],y_1 [m],y_2 [m],z_1 [m],z_2 [m]\n10,40,-4,4,1,6",
    "overflow": "x [m],y [m],z [m]\n10,4,6\n40,4,6",
    "openings": "x [m],y [m],z [m]\n25,3,9",
    "L": "50 m",
    "B": "12 m",
    "D": "6 m",
    "area": "R1",
    "A_k": "0 m^2",
    "A_v": "150 m^2",
    "z_v": "4 m",
    "P_ship": f"{SHIP} t",
    "x_ship": "25 m",
    "z_ship": "3 m",
}


def by_strips(heel, volume, density, flows):
    """The righting moment and the displacement. A surface is z = height + y·tan θ."""
    angle = radians(heel)

    def under(length, half, bottom, height, top=6):
        y = (np.arange(4000) + 0.5) * half / 2000 - half
        depth = (height + y * tan(angle)).clip(bottom, top) - bottom
        volumes = length * depth * half / 2000
        return np.array(
            [volumes.sum(), volumes @ (y * cos(angle) + (bottom + depth / 2) * sin(angle))]
        )

    brim, floor = 6 - 4 * tan(angle), 1 + volume / 240
    if flows:
        kept = min(volume, under(30, 4, 1, brim)[0])
        spoil = under(30, 4, 1, brentq(lambda z: under(30, 4, 1, z)[0] - kept, -20, 20))
    else:
        spoil = volume * np.array([1, (1 + floor) / 2 * sin(angle)])

    def weight(sea):
        inside = max(sea, brim) if volume else sea
        water = under(30, 4, 1, inside) - spoil if flows else under(30, 4, floor, inside)
        return SHIP * np.array([1, 3 * sin(angle)]) + density * spoil + RHO * water

    sea = brentq(lambda z: RHO * under(50, 6, 0, z)[0] - weight(z)[0], -20, 20)
    return RHO * under(50, 6, 0, sea)[1] - weight(sea)[1], weight(sea)[0]


@pytest.mark.parametrize(
    ("volume", "density", "flows"),
    [(1200, 1.3, True), (600, 1.2, True), (720, 1.8, False), (0, 1, False)],
)
def test_the_levers_with_outflow_and_inflow(volume, density, flows):
    spoil = {"V_spoil": f"{volume} m^3"} | ({"rho_spoil": f"{density} t/m^3"} if volume else {})
    result = keelbook.calc("stability.hopper", BARGE | spoil)
    upright = by_strips(0, volume, density, flows)[1]
    intact = next(s for s in result.record.walk() if s.method == "stability.intact")
    levers = {row["theta"]: row["GZ"] for row in intact.tables["gz"].rows}
    for heel in (5, 20, 40, 60):
        moment, mass = by_strips(heel, volume, density, flows)
        divisor = (max(upright, mass) if moment > 0 else upright) if volume else SHIP
        assert levers[heel] == pytest.approx(moment / divisor, abs=1e-4)
    slope = by_strips(0.01, volume, density, flows)[0] / radians(0.01)
    assert result.value("h") == pytest.approx(slope / result.value("Delta"), abs=1e-3)
    assert "hopper" not in {each.name for each in result.unchecked}
    assert_all_steps_recompute(result.record)


def test_spoil_above_the_overflow_is_refused():
    given = BARGE | {"V_spoil": "1300 m^3", "rho_spoil": "1.2 t/m^3"}
    assert "overflow" in refusal(keelbook.calc, "stability.hopper", given)
