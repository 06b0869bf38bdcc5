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


def by_strips(heel, volume, density, flows, aside=0):
    """The righting moment and the displacement. A surface is z = height + y·tan θ.

    The middle of the hopper lies ``aside`` of the centreline, towards the heel.
    """
    angle = radians(heel)

    def under(length, half, bottom, height, top=6):
        y = (np.arange(4000) + 0.5) * half / 2000 - half + aside * (half == 4)
        depth = (height + y * tan(angle)).clip(bottom, top) - bottom
        volumes = length * depth * half / 2000
        return np.array(
            [volumes.sum(), volumes @ (y * cos(angle) + (bottom + depth / 2) * sin(angle))]
        )

    brim, floor = 6 - (4 + aside) * tan(angle), 1 + volume / 240
    if flows:
        kept = min(volume, under(30, 4, 1, brim)[0])
        spoil = under(30, 4, 1, brentq(lambda z: under(30, 4, 1, z)[0] - kept, -20, 20))
    else:
        spoil = volume * np.array([1, aside * cos(angle) + (1 + floor) / 2 * sin(angle)])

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


def offset_hopper(aside, **more):
    port, starboard = aside - 4, aside + 4
    corners = "".join(f"\n{x},{y},6" for x in (10, 40) for y in (port, starboard))
    hopper = BARGE["hopper"].replace("-4,4", f"{port},{starboard}")
    spoil = {"V_spoil": "720 m^3", "rho_spoil": "1.8 t/m^3"}
    return BARGE | spoil | {"hopper": hopper, "overflow": "x [m],y [m],z [m]" + corners} | more


def test_a_hopper_to_port_fails_to_port_and_not_to_starboard():
    result = keelbook.calc("stability.hopper", offset_hopper(-0.8))
    assert result["side"] == "port"
    sides = [each for each in result.record.walk() if each.method == "stability.intact"]
    assert [each.verdict == "fail" for each in sides] == [True, False]
    upright = by_strips(0, 720, 1.8, False, 0.8)
    for side, aside in zip(sides, (0.8, -0.8), strict=True):
        levers = {row["theta"]: row["GZ"] for row in side.tables["gz"].rows}
        for heel in (20, 40):
            moment, mass = by_strips(heel, 720, 1.8, False, aside)
            # Away from her list she gets no credit for it.
            credit = (aside < 0) * -upright[0] / upright[1] * cos(radians(heel))
            lever = moment / (max(upright[1], mass) if moment > 0 else upright[1]) - credit
            assert levers[heel] == pytest.approx(lever, abs=1e-4)
    assert_all_steps_recompute(result.record)


def test_an_asymmetric_hopper_needs_the_overflow_of_both_sides():
    given = offset_hopper(1, overflow=BARGE["overflow"])
    assert "both its sides" in refusal(keelbook.calc, "stability.hopper", given)


def test_spoil_above_the_overflow_is_refused():
    given = BARGE | {"V_spoil": "1300 m^3", "rho_spoil": "1.2 t/m^3"}
    assert "overflow" in refusal(keelbook.calc, "stability.hopper", given)
