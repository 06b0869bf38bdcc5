"""Hydrostatics and cross curves against exact prisms and a Wigley hull's closed forms."""

import math
import random

import numpy as np
import pytest
from hull_shapes import BOX, BOX_ROWS, hull, prism, prism_kn, wigley
from pytest import approx

import keelbook
from keelbook.ship.curve import Curve
from keelbook.ship.upright import intact_ship, upright
from keelbook.solvers.buoyancy import hull_form
from keelbook.solvers.stability import cross_curves
from support import refusal

HEELS = np.arange(0, 91, 5.0)
FRAMES = {
    "box": BOX,
    "vee": [(0, 0), (10, 10)],
    "chine and tumblehome": [(3, 0), (10, 2), (10, 6), (7, 10)],
    "sponson": [(6, 0), (6, 4), (10, 4), (10, 10)],
    "trunk": [(10, 0), (10, 7), (5, 7), (5, 10)],
}


def kn(hull, d):
    ship = intact_ship(hull, d)
    return Curve(ship).at(HEELS).lever + ship.z_g * np.sin(np.radians(HEELS))


@pytest.mark.parametrize("d", [0.2, 4, 9.8])
@pytest.mark.parametrize("name", FRAMES)
def test_prism(name, d):
    expected = [prism_kn(FRAMES[name], d, heel) for heel in HEELS]
    assert kn(prism(FRAMES[name][::-1]), d) == approx(expected, abs=1e-7)


def test_box_with_its_bilge_out_floats_on_a_triangle():
    heel = math.radians(30)
    side = math.sqrt(2 * 20 * 0.5 / math.tan(heel))
    expected = (10 - side / 3) * math.cos(heel) + side * math.tan(heel) / 3 * math.sin(heel)
    assert kn(prism(), 0.5)[6] == approx(expected, abs=1e-8)


def test_wigley_hull():
    L, B, T = 100, 10, 6.25
    found = upright(hull(wigley()), T)
    assert found.volume == approx(4 / 9 * L * B * T, rel=1.3e-3)
    assert found.kb == approx(5 / 8 * T, rel=4e-4)
    assert found.area == approx(2 / 3 * L * B, rel=7e-4)
    assert found.i_t == approx(4 / 105 * L * B**3, rel=1.6e-3)
    assert found.i_l == approx(B * L**3 / 30, rel=1.1e-3)
    assert (found.lcb, found.lcf, found.length, found.breadth) == approx((0, 0, L, B), abs=1e-9)


def test_the_error_falls_with_the_square_of_the_spacing():
    coarse, fine = (upright(hull(wigley(n, n)), 6.25).volume - 25000 / 9 for n in (11, 21))
    assert coarse / fine == approx(4, rel=0.01)


def test_the_order_of_rows_and_points_on_straight_lines_change_nothing():
    points = [(0, 0, 0), (0, 10, 0), (30, 0, 10), (30, 10, 10), (100, 0, 10), (100, 10, 10)]
    more = [*points, (30, 0, 0), (30, 3.3, 10), (30, 10, 0), (100, 7, 10), (100, 7, 10)]
    random.Random(1).shuffle(more)
    assert kn(hull(more), 6) == approx(kn(hull(points), 6), abs=1e-9)


def test_rake_and_sheer():
    barge = hull([(0, 0, 10), (0, 12, 10), (80, 0, 10), (80, 10, 10), (100, 10, 10)])
    assert barge.volume == approx(20 * (80 * 11 + 20 * 10 / 2))
    found = upright(barge, 5)
    assert (found.volume, found.length) == approx((20 * (80 * 5 + 10 * 5 / 2), 90))


def test_with_free_trim_the_area_under_the_curve_is_the_rise_of_g_over_b():
    """The work of heeling is path-free only if the trim is balanced all the way."""
    from scipy.integrate import simpson

    from keelbook.ship.body import immerse

    ship = intact_ship(hull([(0, 0, 10), (0, 10, 10), (100, 0, 0), (100, 12, 4)]), 7, kg=6)
    found = Curve(ship).at(np.linspace(0, 60, 121))
    heel, cos_psi = np.radians(found.heel), 1 / np.hypot(1, found.slope)
    wet = immerse(ship.hull.body, heel, found.levels[0], found.slope)
    up = 6 * np.cos(heel) - wet.m_zeta / wet.volume
    rise = (up - found.slope * (ship.x_g - wet.m_x / wet.volume)) * cos_psi
    assert np.abs(found.slope).max() > 0.01
    assert simpson(found.lever * cos_psi, x=heel) == approx(rise[-1] - rise[0], abs=1e-5)
    assert np.gradient(found.lever, heel)[1:-1] == approx(found.stiffness[1:-1], abs=0.05)


@pytest.mark.parametrize(
    ("points", "message"),
    [
        ([(0, 0, 1), (0, 1, 1)], "two or more stations"),
        ([(0, 0, 0), (0, 1, 0), (5, 0, 0), (5, 1, 0)], "no volume"),
        ([(0, 0, 1), (0, 1, 1), (4.9, 1, 1), (5, 0, 1), (5, 1, 1)], "x = 4.9 m"),
        ([(0, 0, 1), (0, 1, -1), (5, 0, 1), (5, 1, 1)], "negative"),
    ],
)
def test_unfit_offsets(points, message):
    assert message in refusal(hull, points)


def test_too_heavy_a_ship_is_refused():
    message = refusal(keelbook.calc, "stability.cross_curves", offsets=BOX_ROWS, Delta="21000 t")
    assert "does not float" in message


def test_few_offsets_are_warned_of():
    def warnings(points):
        rows = [{"x": f"{x} m", "z": f"{z} m", "y": f"{y} m"} for x, z, y in points]
        return "give more stations" in keelbook.calc("buoyancy.lines", offsets=rows).text()

    assert warnings(wigley(7, 5))
    assert not warnings(wigley(21, 11))


@pytest.mark.parametrize(
    "solver",
    [
        cross_curves.one,
        cross_curves.immersion,
        hull_form.afloat,
        hull_form.balance,
        hull_form.dimensions,
    ],
)
def test_a_tampered_result_fails_its_residuals(solver):
    given = dict(zip("xzy", np.array(wigley(11, 5)).T, strict=True))
    given |= {"Delta": 2500.0, "rho": 1.025, "V": 2400.0, "LCG": 1.0, "trim": -0.5}
    found = {name: value for name, value in solver.solve(given).items() if name in solver.gives}

    def holds(results):
        return all(abs(each.value) <= each.limit for each in solver.residuals(given, results))

    assert holds(found)
    assert [name for name in found if holds(found | {name: found[name] * 1.001 + 0.01})] == []
