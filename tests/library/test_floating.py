"""A loading is judged at her own trim and list, and to the worse side."""

import math

import numpy as np
import pytest
from hull_shapes import under
from pytest import approx
from scipy.integrate import quad
from scipy.optimize import brentq, fsolve

import keelbook

BARGE = {
    **{"L": "100 m", "B": "16 m", "D": "10 m", "area": "unrestricted", "A_k": "0 m^2"},
    **{"x_AP": "0 m", "d_1": "5.5 m", "d_2": "6.5 m", "n_d": 2},
    "offsets": "x [m],z [m],y [m]\n0,0,8\n0,10,8\n100,0,8\n100,10,8",
}
LOADED = {"name": "A", "Delta": "9840 t", "KG": "6.2 m", "A_v": "800 m^2", "z_v": "7 m"}
SECTION = [(-8, 0), (8, 0), (8, 10), (-8, 10)]


def sides(condition, **more):
    """The values and the failed checks of each side that is judged."""
    record = keelbook.calc("stability.booklet", **BARGE | more, conditions=[condition]).record
    return [
        (
            {name: each.value for name, each in section.values.items()},
            {check.name for check in section.checks if check.verdict == "fail"},
        )
        for section in record.walk()
        if section.method == "stability.intact"
    ]


def kn(polygon, area, heel):
    level = brentq(lambda level: under(polygon, heel, level)[0] - area, -40, 40, xtol=1e-12)
    _, m_y, m_z = under(polygon, heel, level)
    return (m_y * math.cos(math.radians(heel)) + m_z * math.sin(math.radians(heel))) / area


def positive_area(polygon, kg, tcg, end):
    def lever(heel):
        angle = math.radians(heel)
        return max(kn(polygon, 96, heel) - kg * math.sin(angle) - tcg * math.cos(angle), 0)

    return math.radians(quad(lever, 0, end, epsabs=1e-4)[0])


def test_a_ship_by_the_stern_floods_sooner():
    """By slices: the heel at which she balances with the vent on the water."""

    def unbalance(state):
        heel, slope = state
        cos, sin = math.cos(math.radians(heel)), math.sin(math.radians(heel))
        x = np.arange(0.5, 100)
        cuts = [under(SECTION, heel, 11.3 * cos - 7 * sin + slope * (each - 5)) for each in x]
        area, m_y, m_z = np.array(cuts).T
        rise = (m_z.sum() * cos - m_y.sum() * sin) / area.sum() - 6.2 * cos
        return area.sum() - 9600, area @ x / area.sum() - 46.6 + slope * rise

    vent = [{"x": "5 m", "y": "7 m", "z": "11.3 m"}]
    ((values, failed),) = sides(LOADED | {"LCG": "46.6 m"}, openings=vent)
    assert values["theta_f"] == approx(fsolve(unbalance, [30, -0.02])[0], abs=0.01)
    assert (values["theta_f"], values["A_40"]) == (approx(29.9, abs=0.05), approx(0.086, abs=5e-4))
    assert "area_40" in failed


@pytest.mark.parametrize("tcg", [0.25, -0.25])
def test_a_listed_ship_has_the_areas_beyond_her_list(tcg):
    ((values, failed),) = sides(LOADED | {"TCG": f"{tcg} m", "theta_f": "45 deg"})
    areas = [positive_area(SECTION, 6.2, 0.25, end) for end in (30, 40)]
    assert [values["A_30"], values["A_40"]] == approx(areas, abs=2e-4)
    assert areas == approx([0.016, 0.069], abs=5e-4)
    assert values["theta_list"] == approx(21.5, abs=0.06)
    assert {"area_30", "area_40"} <= failed


def test_the_roll_to_windward_meets_the_list_too():
    """For GZ = sin θ − 0.1·cos θ the area from θ_0 to θ_g has a closed form."""
    kn = "theta [deg],KN [m]\n" + "\n".join(
        f"{heel},{7 * math.sin(math.radians(heel)):.7f}" for heel in range(5, 65, 5)
    )
    given = {"kn": kn, "KG": "6 m", "h": "1 m", "l_w1": "0.04 m", "theta_r": "25 deg"}
    result = keelbook.calc(
        "stability.intact", want=["a"], **given, TCG="0.1 m", area="unrestricted", theta_f="60 deg"
    )
    steady, gust = (math.atan(0.1) + math.asin(each / math.hypot(1, 0.1)) for each in (0.04, 0.06))
    area = quad(lambda t: 0.06 - math.sin(t) + 0.1 * math.cos(t), steady - math.radians(25), gust)
    assert result.record.sections[0].values["a"].value == approx(area[0], abs=1e-6)


@pytest.mark.parametrize("y", [(-8, -4), (4, 8)])
def test_a_deckhouse_on_one_side_does_not_help_the_other(y):
    house = f"name,x_1 [m],x_2 [m],y_1 [m],y_2 [m],z_1 [m],z_2 [m]\nH,0,100,{y[0]},{y[1]},10,14"
    (bare, _), (housed, _) = sides(LOADED | {"theta_f": "60 deg"}, appendages=house)
    polygon = [(-8, 0), (8, 0), (8, 14), (4, 14), (4, 10), (-8, 10)]
    assert bare["A_40"] == approx(positive_area(SECTION, 6.2, 0, 40), abs=3e-4)
    assert housed["A_40"] == approx(positive_area(polygon, 6.2, 0, 40), abs=3e-4)


def test_cross_curves_of_one_side_pass_no_asymmetric_hull():
    """Deep in the water, she has the lever only to the side of her deckhouse."""

    def judged(y_1, y_2, polygon):
        house = f"name,x_1 [m],x_2 [m],y_1 [m],y_2 [m],z_1 [m],z_2 [m]\nH,0,100,{y_1},{y_2},10,14"
        rows = (f"13120,{heel},{kn(polygon, 128, heel)}" for heel in range(5, 65, 5))
        deep = {"Delta": "13120 t", "KG": "5.9 m", "trim": "0 m", "theta_f": "60 deg"}
        table = "\n".join(["Delta [t],theta [deg],KN [m]", *rows])
        given = BARGE | {"appendages": house, "kn": table, "conditions": [LOADED | deep]}
        result = keelbook.calc("stability.booklet", given)
        found = {c.name: c.outcome for s in result.record.walk() for c in s.checks}
        return found["lever"], found["gm"], result.table("conditions")[0].get("KG_perm")

    assert max(kn(SECTION, 128, t) - 5.9 * math.sin(math.radians(t)) for t in range(30, 61)) < 0.2
    housed = [(-8, 0), (8, 0), (8, 14), (4, 14), (4, 10), (-8, 10)]
    assert judged(4, 8, housed) == ("unchecked", "pass", None)
    assert judged(-8, 8, [(-8, 0), (8, 0), (8, 14), (-8, 14)])[:2] == ("pass", "pass")


@pytest.mark.parametrize(("name", "y"), [("static", 0.5446), ("dynamic", 0.1613)])
def test_the_curves_end_at_the_flooding_angle(name, y):
    """GZ = sin θ, whose area is 1 − cos θ."""
    rows = (f"{heel},{7 * math.sin(math.radians(heel))}" for heel in range(5, 65, 5))
    given = {"kn": "\n".join(["theta [deg],KN [m]", *rows]), "KG": "6 m", "KM": "7 m"}
    ship = {key: BARGE[key] for key in ("L", "B", "D", "area", "A_k")}
    ship |= {key: LOADED[key] for key in ("Delta", "A_v", "z_v")}
    ship |= {"L_wl": "100 m", "d": "6 m", "C_b": 1, "theta_f": "33 deg", "theta_deck": "26 deg"}
    (section,) = keelbook.calc("stability.intact", given | ship).record.sections
    curve = next(each for each in section.figures if each.name == name).series[0]
    assert (curve.x[-1], curve.y[-1]) == approx((33, y), abs=1e-4)


def test_a_hull_that_is_wider_to_starboard_lists_to_port():
    polygon = [(-7.8, 0), (8.2, 0), (8.2, 10), (-7.8, 10)]
    rows = [{"x": f"{x} m", "y": f"{y} m", "z": f"{z} m"} for x in (0, 100) for y, z in polygon]
    ((values, _),) = sides(LOADED | {"theta_f": "45 deg"}, offsets="", sections=rows)
    assert values["A_40"] == approx(positive_area(SECTION, 6.2, 0.2, 40), abs=2e-4)


def test_the_edge_of_a_cambered_deck_is_at_the_side():
    offsets = "x [m],z [m],y [m]\n" + "".join(f"{x},0,6\n{x},4,6\n{x},4.1,0\n" for x in (0, 60))
    ship = {"L": "60 m", "B": "12 m", "D": "4 m", "d_1": "2.6 m", "d_2": "3.4 m"}
    loaded = {"name": "A", "Delta": "2214 t", "KG": "3.7 m", "A_v": "1400 m^2", "z_v": "9 m"}
    ((values, failed),) = sides(loaded | {"theta_f": "50 deg"}, **ship, offsets=offsets)
    assert values["theta_deck"] == approx(math.degrees(math.atan(1 / 6)), abs=1e-3)
    assert "wind_heel" in failed


def test_an_opening_that_the_trim_puts_under_water_fails_her():
    vent = [{"x": "0 m", "y": "0 m", "z": "7 m"}]
    ((_, failed),) = sides(LOADED | {"LCG": "46.6 m"}, openings=vent)
    assert {"area_30", "weather"} <= failed


def test_only_an_unprotected_opening_floods_her():
    openings = "kind,x [m],y [m],z [m]\nweathertight,50,8,10\n,50,-8,10.5\nunprotected,50,4,12"
    given = {"offsets": BARGE["offsets"], "Delta": "8200 t", "openings": openings}
    tight = keelbook.calc("stability.cross_curves", **given).value("theta_f")
    assert tight == approx(math.degrees(math.atan(5.5 / 8)), abs=1e-3)
