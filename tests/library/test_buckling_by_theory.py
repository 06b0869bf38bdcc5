"""Members that the source passes and elastic theory does not, and a seeded hunt for more."""

from math import pi, sqrt
from random import Random

import pytest
from library import elastic_buckling as ritz
from library import holed_web
from scipy.optimize import brentq

import keelbook
from results import failed, unchecked

ROUNDING = 0.2 / 0.1862
"""The source rounds the plate coefficient up; its safety factor covers that."""
STEEL = {"R_eH": "315 MPa"}
# Far above every Euler stress here, so that a critical stress is the elastic one.
ELASTIC = {"R_eH": "1e6 MPa"}
GIRDER = STEEL | {"scheme": "centre_girder", "B_1": "8 m", "B_2": "14 m", "h": "12 m", "a": "3 m"}
GIRDER |= {"I_t": "25000 cm^4", "I_n": "25000 cm^4", "I_v": "200000 cm^4", "l": "28 m"}
GIRDER |= {"I_g0": "90000 cm^4", "I_dl": "15000 cm^4", "S_g": "900 cm^2", "sigma_c": "190 MPa"}


def mm(**sizes):
    return {name: f"{size} mm" for name, size in sizes.items()}


def calc(method, inputs, *want):
    return keelbook.calc(f"buckling.{method}", inputs, want=want)


def capacity(method, inputs, load="sigma_c", ratios=("u",)):
    """The stress at which the worst of the ratios reaches 1."""
    result = calc(method, ELASTIC | inputs | {load: "1 MPa"}, *ratios)
    return 1 / max(map(result.value, ratios))


def test_a_panel_bent_across_its_stiffeners():
    panel = STEEL | mm(s=10, a=3200, b=3200) | {"load": "across", "k": 3, "I": "2500 cm^4"}
    result = calc("panel", panel | {"psi": -1, "sigma_c": "170 MPa"})
    assert ritz.compressed(10, 800, 3200, -1) == pytest.approx(83, abs=0.5)
    assert result.value("sigma_E") <= 83
    assert "compression" in failed(result)


def test_the_plating_between_stiffeners():
    panel = STEEL | mm(s=8, a=2400, b=3200) | {"load": "along", "k": 3, "I": "2500 cm^4"}
    result = calc("panel", panel | {"S": "22 cm^2", "sigma_c": "200 MPa"})
    assert result.value("sigma_crp") == pytest.approx(80)
    assert failed(result) == {"plating"}


def test_a_girder_in_two_half_waves():
    result = calc("girder", GIRDER)
    assert result.value("sigma_cr") == 315
    assert result.value("sigma_crd") == pytest.approx(214, abs=0.5)
    assert "girder" in failed(result)


@pytest.mark.parametrize("beta", [0.2, 3, 30, 400, 3000])
@pytest.mark.parametrize("euler", [8, 60, 300])
def test_a_girder_against_every_number_of_half_waves(euler, beta):
    def stress(m):
        def excess(x):
            return euler * (4 * x * (1 - x) * m**2 + beta / m**2) - 315 * x

        return 315 * brentq(excess, 0, 1e4)

    span = euler * (28 / 3) ** 2
    least = min(315 * (1 - 315 / (4 * span)), *map(stress, range(1, 30)))
    result = calc("girder", GIRDER | {"sigma_E": f"{euler} MPa", "beta": beta}, "sigma_crd")
    assert result.value("sigma_crd") == pytest.approx(least)


@pytest.mark.parametrize("gamma", [0.03, 0.08, 0.15, 0.25, 0.5, 0.7, 2.5])
def test_no_plate_is_credited_with_more_than_theory(gamma):
    for psi in (-1, -0.6, -0.3, 0, 0.4, 0.9):
        plate = mm(s=2, a=1000 * gamma, b=1000) | {"psi": psi}
        theory = ritz.compressed(2, 1000 * gamma, 1000, psi, terms=40)
        assert capacity("plate", plate) <= 1.02 * ROUNDING * theory
        assert psi < 0 or capacity("plate", plate) >= 0.92 * ROUNDING * theory


def test_a_wide_plate_keeps_the_result_of_the_source_and_fails_by_theory():
    plate = STEEL | mm(s=8, a=600, b=6000) | {"psi": 0, "sigma_c": "58 MPa"}
    result = calc("plate", plate)
    assert result.value("sigma_cr") == pytest.approx(0.2 * 2.1 / 1.1 * 10.1**2 * (8 / 6) ** 2)
    assert ritz.compressed(8, 600, 6000, 0) < 58 < 0.9 * result.value("sigma_cr")
    assert result.verdict == "fail"


@pytest.mark.parametrize("load", ["along", "across", "shear"])
def test_no_panel_is_credited_with_more_than_theory(load):
    random = Random(load)
    for _ in range(12):
        a, ribs = 2000 * 10 ** random.uniform(-0.3, 0.7), random.choice([3, 5])
        psi, area = random.uniform(-1, 1), random.uniform(300, 3000)
        inertia = 10 ** random.uniform(-0.5, 2.2) * 2000 * ritz.rigidity(10) / ritz.E
        panel = mm(s=10, a=a, b=2000) | {"load": load, "k": ribs, "psi": psi, "S": f"{area} mm^2"}
        if load == "along":
            # A flat bar: three quarters of its inertia is the transfer term, which the plate eases.
            eased = inertia * (1 - 0.75 * area / (area + 20_000 / (ribs + 1)))
            theory = ritz.compressed(10, a, 2000, psi, ribs, eased, area)
        elif load == "across":
            inertia = 0.41 * (2000 * (ribs + 1) / a) ** 3 * 2000 * ritz.rigidity(10) / ritz.E
            theory = ritz.compressed_across(10, a, 2000, psi, ribs, inertia)
        else:
            theory = ritz.sheared(10, a, 2000, ribs, inertia)
        stress = "tau" if load == "shear" else "sigma_c"
        found = capacity("panel", panel | {"I": f"{inertia} mm^4"}, stress, ("u", "u_p"))
        assert found <= 1.05 * ROUNDING * theory, panel


@pytest.mark.parametrize("tau", [80, 60])
def test_three_almost_rigid_stiffeners_buckle_with_their_plating(tau):
    inertia = 60 * 2000 * ritz.rigidity(5) / ritz.E
    panel = STEEL | mm(s=5, a=2000, b=2000) | {"load": "shear", "k": 3, "I": f"{inertia} mm^4"}
    theory = ritz.sheared(5, 2000, 2000, 3, inertia)
    result = calc("panel", panel | {"tau": f"{tau} MPa"})
    assert max(result.value("u"), result.value("u_p")) < 0.9
    assert (tau > 0.9 * theory) == ("shear" in unchecked(result)) == (tau == 80)


def test_the_plating_of_a_panel_under_several_loads():
    panel = mm(s=10, a=3200, c=800) | {"I": "9000 cm^4", "S_1": "110 cm^2", "tau": "0 MPa"}
    for along, across in ((100, 0), (100, 20), (30, 40), (0, 50)):
        waves = [(m / 4) ** 2 for m in range(1, 9)]
        theory = max((along * x + across) / (1 + x) ** 2 for x in waves) / (0.1862 * 12.5**2)
        result = calc(
            "panel_stiffener", panel | {"sigma_x": f"{along} MPa", "sigma_y": f"{across} MPa"}
        )
        assert result.value("u") == pytest.approx(theory, rel=0.01)
        assert failed(result) == ({"plating"} if theory > 0.9 else set())


def test_close_slender_stiffeners_in_shear():
    panel = mm(s=12, a=6000, c=300) | {"I": "300 cm^4", "S_1": "36 cm^2", "tau": "100 MPa"}
    result = calc("panel_stiffener", panel | {"sigma_x": "0 MPa", "sigma_y": "0 MPa"})
    assert ritz.sheared(12, 6000, 9000, ribs=29, inertia=3e6) < 100
    assert result.value("I_req") < 300
    assert failed(result) == {"inertia"}


@pytest.mark.parametrize("profile", ["flat", "tee"])
def test_no_stiffener_trips_below_its_credit(profile):
    random = Random(profile)
    for _ in range(12):
        span, b, s, s_w = (
            random.uniform(*r) for r in ((1500, 5000), (500, 900), (10, 45), (6, 14))
        )
        h = s_w * random.uniform(15, 45 if profile == "flat" else 75)
        b_f, s_f = (h * random.uniform(0.12, 0.5), 1.5 * s_w) if profile == "tee" else (0, 0)
        area = h * s_w + b_f * s_f
        y_0 = (h * s_w * h / 2 + b_f * s_f * h) / area
        bar = mm(l=span, b=b, s=s, h=h, s_w=s_w) | {"profile": profile}
        if b_f:
            bar |= mm(b_f=b_f, s_f=s_f, y_0=y_0) | {"S_0": f"{area} mm^2"}
            bar["I_0"] = f"{s_w * h**3 / 3 + b_f * s_f * h**2 - area * y_0**2} mm^4"
            bar["I_y"] = f"{(s_f * b_f**3 + h * s_w**3) / 12} mm^4"
        found = min(capacity("tripping", bar), 744_700 * (s / b) ** 2)
        assert found <= 1.05 * ROUNDING * ritz.tripped(span, b, s, h, s_w, b_f, s_f), bar


def test_a_longitudinal_carries_all_its_unbuckled_plating():
    bar = STEEL | mm(l=4000, b=800, s=24, y_0=75, b_max=800) | {"breadth": "limit"}
    bar |= {"S_0": "18 cm^2", "I_0": "337.5 cm^4", "sigma_c": "130 MPa"}
    inertia = 337.5 + 192 * 2.4**2 / 12 + 18 * 192 / 210 * 8.7**2
    euler = pi**2 * ritz.E * inertia / (210 * 400**2)
    result = calc("longitudinal", bar)
    assert euler < 130 < 0.85 * result.value("sigma_cr")
    assert result.value("sigma_crt") == pytest.approx(euler, rel=0.002)
    assert result.verdict == "fail"


def test_a_bilge_near_its_critical_pressure():
    bilge = STEEL | mm(s=10, r=3000, a=3000, b=4700) | {"sigma_c": "30 MPa"}
    critical = 0.92 * 200_000 * (10 / 3000) ** 2.5
    result = calc("bilge", bilge | {"q": f"{0.96 * critical} MPa"})
    assert 30 / (ritz.E / sqrt(2.73) / 300) + 0.96 > 1
    assert failed(result) == {"shell"}


def test_the_finite_elements_give_the_classical_coefficients():
    assert holed_web.converged(1, 0) == pytest.approx([4, 25.5, 9.33], rel=0.005)


@pytest.mark.parametrize(("a", "hole"), [(0.45, 0.72), (0.9, 0.72), (1.1, 0.3), (1.7, 0.57)])
def test_a_web_with_a_hole_is_credited_with_less_than_theory(a, hole):
    web = mm(s=2, h=1000, a=1000 * a, h_1=1000 * hole * min(a, 1), h_2=0, h_3=0, a_c=0)
    found = [
        *(capacity("web_opening", web | {"psi": psi, "tau": "0 MPa"}) for psi in (1, -1)),
        capacity("web_opening", web | {"psi": 1, "sigma_c": "0 MPa"}, "tau"),
    ]
    theory = pi**2 * ritz.rigidity(2) / (2 * 1000**2) * holed_web.converged(a, hole)
    assert all(found <= theory)
    assert found[2] >= 0.9 * theory[2]


FLOOR = mm(s=16, h=1700, a=800, h_1=600, a_1=400, h_2=300, h_3=280, a_c=90)
FLOOR |= {"R_eH": "235 MPa", "psi": -1, "sigma_c": "60 MPa", "tau": "42 MPa"}


def test_a_floor_that_the_source_passes():
    # Finite elements give the coefficients 15.72 and 7.198, so 259.2 and 69.42 MPa with the slots.
    theory = 60 / (235 * (1 - 235 / (4 * 259.2))) + 42 / (135.68 * (1 - 135.68 / (4 * 69.42)))
    result = calc("web_opening", FLOOR)
    assert 60 / result.value("sigma_cr2") + 42 / result.value("tau_cr") < 0.9 < theory
    assert theory <= result.value("u") <= 1.04 * theory
    assert failed(result) == {"web"}


@pytest.mark.parametrize("change", [mm(h_1=700), mm(a_1=700), mm(a=9000)])
def test_a_hole_beyond_the_solutions_is_not_passed(change):
    result = calc("web_opening", FLOOR | mm(s=40) | change)
    assert result.value("u") < 0.9
    assert "web" in unchecked(result)


def test_a_hole_of_unknown_length_is_listed():
    floor = {name: value for name, value in FLOOR.items() if name != "a_1"}
    assert "long_hole" in unchecked(calc("web_opening", floor))
    assert not {"long_hole", "web"} & set(unchecked(calc("web_opening", FLOOR)))
