"""The buckling formulas against the theory behind them, and at the boundaries of their cases."""

from math import cos, cosh, pi, sin, sinh, sqrt

import numpy as np
import pytest
from scipy.optimize import brentq

import keelbook
from support import refusal

E = 206_000
STEEL = {"R_eH": "315 MPa"}
PLATE = STEEL | {"s": "12 mm", "a": "2.4 m", "b": "0.8 m", "psi": 1}
PANEL = STEEL | {"s": "12 mm", "a": "3.2 m", "b": "3.2 m", "k": 3}
DECK = STEEL | {"scheme": "two_girders", "B_1": "18 m", "a": "3 m"}
LONGITUDINALS = {"sigma_E": "900 MPa", "I": "5000 cm^4", "b": "0.8 m", "K": 8}
GIRDER = DECK | {"nearer": "side", "kappa_1": 0, "kappa_2": 0, "l": "24 m", "I_t": "60000 cm^4"}
GIRDER |= {"I_g0": "300000 cm^4", "I_dl": "0 cm^4", "S_g": "1500 cm^2", "sigma_c": "150 MPa"}


def value(method, name, inputs):
    return keelbook.calc(f"buckling.{method}", inputs, want=[name]).value(name)


def support_stiffness(share):
    """K·a³/(π⁴EI) of the supports at which an endless column carries that share of its load."""
    u = pi * sqrt(share)
    # Each wave number of the buckled shape comes with its aliases, which the supports cannot tell
    # from it.
    waves = np.linspace(0.001, 0.999, 500)[:, None] * u + 2 * pi * np.arange(-20, 21)
    return float(np.max(-1 / np.sum(1 / (waves**4 - u**2 * waves**2), axis=1))) / pi**4


@pytest.mark.parametrize(
    ("method", "name", "inputs", "key", "at", "unit", "jump"),
    [
        ("critical_stress", "sigma_cr", STEEL, "sigma_E", 157.5, "MPa", 0),
        ("critical_shear", "tau_cr", STEEL, "tau_E", 157.5 / sqrt(3), "MPa", 0),
        ("plate", "sigma_E", PLATE | {"psi": 0.4}, "a", 0.8, "m", 0),
        ("plate", "sigma_E", PLATE | {"psi": -0.6}, "a", 0.8, "m", 0),
        ("plate", "sigma_E", PLATE, "psi", 0, "", 0.005),
        ("plate", "sigma_E", PLATE | {"a": "0.5 m"}, "psi", 0, "", 0.005),
        ("plate", "sigma_E", PLATE | {"a": "0.5 m"}, "f_1", 6, "mm", 0),
        ("tripping", "kappa", {"sigma_0": "1 MPa", "sigma_Epl": "2 MPa"}, "alpha", 0.2, "", 0.006),
        ("tripping", "kappa", {"sigma_0": "1 MPa", "sigma_Epl": "2 MPa"}, "alpha", 1, "", 0),
        ("panel", "K_1", {"gamma": 1}, "epsilon", 30, "", 0),
        ("panel", "K_1", {"gamma": 2}, "epsilon", 30, "", 0),
        ("panel", "K_1", {"gamma": 1}, "epsilon", 50, "", 0),
        ("panel", "K_1", {"epsilon": 20}, "gamma", 1, "", 0),
        ("deck_transverses", "R_2", STEEL | {"sigma_g": "1 MPa", "K": 8}, "lamda", 0.5, "", 0.003),
        ("deck_transverses", "R_2", STEEL | {"sigma_g": "1 MPa", "K": 8}, "lamda", 0.8, "", 0.011),
        ("transverse_grillage", "lamda", {"I_cr": "1 cm^4", "chi": 3.665}, "I", 1, "cm^4", 0.006),
        ("web_coefficients", "n_sigma", {"psi": -1}, "gamma", 2 / 3, "", 0),
        ("web_coefficients", "n_tau", {}, "gamma", 1, "", 0),
    ],
)
def test_cases_meet(method, name, inputs, key, at, unit, jump):
    below, above = (
        value(method, name, inputs | {key: f"{at + step:.9f} {unit}".strip()})
        for step in (-1e-7, 1e-7)
    )
    assert below == pytest.approx(above, rel=jump + 1e-5)


def test_a_plate_needs_only_its_five_inputs_and_gives_no_verdict():
    result = keelbook.calc("buckling.plate", PLATE)
    theory = 4 * pi**2 * E / (12 * 0.91) * (12 / 800) ** 2
    assert result.value("sigma_E") / theory == pytest.approx(1.074, abs=5e-4)
    assert result.verdict == "none"


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"psi": -1.2}, "psi"),
        ({"s": "0 mm"}, "s"),
        ({"f_1": "3 mm"}, "transverse framing"),
        ({"a": "0.5 m", "f_1": "13 mm"}, "up to the thickness"),
    ],
)
def test_a_plate_outside_the_rule_is_refused(changes, words):
    assert words in refusal(keelbook.calc, "buckling.plate", PLATE | changes)


def test_combined_stress_tends_to_each_load_alone():
    plate = {"psi": -0.3, "sigma_E": "300 MPa", "tau_E": "200 MPa"}
    for sigma, tau, expected in ((100, 0, 300), (0.00001, 100, 200 * sqrt(3))):
        stresses = {"sigma_c": f"{sigma:f} MPa", "tau": f"{tau} MPa"}
        assert value("combined_stress", "sigma_eqE", plate | stresses) == pytest.approx(expected)


def test_bilge_is_a_classical_cylinder():
    shell = {"s": "18 mm", "r": "3 m", "a": "5 m", "b": "4.7 m"}
    axial = 210_000 / sqrt(3 * 0.91) * 18 / 3000
    assert value("bilge", "sigma_E", shell) == pytest.approx(axial, rel=0.001)
    pressure = 0.92 * 200_000 * (18 / 3000) ** 1.5 * 18 / 5000
    assert value("bilge", "q_E", shell) == pytest.approx(pressure, rel=0.006)


def test_a_section_with_no_flange_trips_as_a_flat_bar():
    bar = {"h": "20 cm", "s_w": "1 cm", "l": "30 m", "b_f": "0.001 cm", "s_f": "0.001 cm"}
    bar |= {"S_0": "20 cm^2", "I_0": "666.7 cm^4", "I_y": "1.667 cm^4", "y_0": "10 cm"}
    tee, flat = (value("tripping", "sigma_0", bar | {"profile": p}) for p in ("tee", "flat"))
    assert tee == pytest.approx(flat, rel=0.025)


def test_stiffeners_of_no_size_leave_the_plate_as_it_was():
    ribs = {"load": "along", "I": "0.000001 cm^4", "S": "0.000001 cm^2"}
    assert value("panel", "sigma_E", PANEL | ribs) == pytest.approx(0.8 * (12 / 3.2) ** 2)


def test_what_the_scan_has_lost_is_asked_for():
    soft = PANEL | {"load": "across", "I": "100 cm^4"}
    assert "fig. 12.2-2" in refusal(value, "panel", "sigma_E", soft)


@pytest.mark.parametrize("thickness", [6, 16])
def test_a_web_outside_the_presumption_of_its_formula_is_flagged(thickness):
    web = {"s": f"{thickness} mm", "h": "1.5 m", "a": "1.5 m", "psi": -1}
    result = keelbook.calc("buckling.web", STEEL | web | {"sigma_c": "40 MPa", "tau": "0 MPa"})
    assert ("(14.3) presumes" in result.text()) == (thickness == 6)


@pytest.mark.parametrize("kappa", [0.1, 0.3, 0.5, 0.7, 0.9])
def test_fixity_against_a_beam_with_elastic_ends(kappa):
    spring = 2 * kappa / (1 - kappa)

    def equation(mu):
        x = mu / 2
        return 2 * mu * cos(x) * cosh(x) + spring * (sin(x) * cosh(x) + cos(x) * sinh(x))

    found = value("beam_fixity", "mu", {"kappa_1": kappa, "kappa_2": kappa})
    assert found == pytest.approx(brentq(equation, pi, 4.74), rel=0.03)


@pytest.mark.parametrize("share", [0.2, 0.35, 0.5, 0.65, 0.8, 0.9, 0.99])
def test_required_stiffness_against_a_column_on_elastic_supports(share):
    inputs = STEEL | {"sigma_g": "1 MPa", "K": 8, "lamda": share}
    found = value("deck_transverses", "R_2", inputs)
    assert found == pytest.approx(support_stiffness(share), rel=0.1)


@pytest.mark.parametrize("share", [0.3, 0.5, 0.65, 0.8, 0.9, 0.99])
def test_flexible_beams_against_a_strip_on_elastic_supports(share):
    chi = support_stiffness(share) / 0.1092
    found = value("transverse_grillage", "lamda", {"chi": chi, "I": "1 cm^4", "I_cr": "2 cm^4"})
    assert found == pytest.approx(share, rel=0.05) if chi >= 1 else found < share


def test_the_deck_is_no_weaker_with_stiffer_transverses():
    found = [
        value("grillage_capacity", "sigma_act", DECK | LONGITUDINALS | {"I_t": f"{i} cm^4"})
        for i in (500, 4000, 12_000, 20_000, 26_000, 60_000)
    ]
    assert found == sorted(found)
    assert found[-1] == pytest.approx(315 * (1 - 315 / 3600))


def test_foundation_of_a_girder_against_beam_theory():
    spring = 162 / 5 * 60_000 / 18**3 / 3
    theory = spring * 24**4 / (pi**4 * 300_000)
    assert value("girder", "beta", GIRDER) == pytest.approx(theory, rel=0.004)


@pytest.mark.parametrize(("moment", "listed"), [("0 kN*m", False), ("5 kN*m", True)])
def test_plastic_hinges_are_unchecked_only_under_a_lateral_load(moment, listed):
    given = {"R_eH": "315 MPa", "l": "3.2 m", "b": "0.8 m", "b_max": "0.8 m", "s": "10 mm"}
    given |= {"S_0": "30 cm^2", "I_0": "1200 cm^4", "y_0": "13 cm", "sigma_c": "100 MPa"}
    given |= {"M": moment, "f": "0 cm", "S_r": "83 cm^2", "W": "300 cm^3"}
    result = keelbook.calc("buckling.longitudinal", given)
    assert any(each.name == "limit_state" for each in result.unchecked) == listed
