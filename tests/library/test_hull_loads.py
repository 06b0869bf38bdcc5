"""Sloshing and slamming against mechanics, since their source has no worked example."""

import math

import numpy as np
import pytest

import keelbook
from support import refusal


def value(method, name, **inputs):
    return keelbook.calc(f"hull.{method}", inputs, want=[name]).value(name)


@pytest.mark.parametrize(
    ("name", "varied", "boundary", "others"),
    [
        ("C_1", "C_DF", "{}:0.8", {}),
        ("xi_4", "K_FL", "{}:2", {}),
        ("C_6", "T_1v", "{} s:1", {"tau": "1 s"}),
        ("C_6", "T_1v", "{} s:2.5", {"tau": "1 s"}),
        *(
            (name, "z_ef", "{} m:10", {"D_FB": "10 m", "D_FL": "8 m", "K_FL": 2})
            for name in ("F_3", "xi_5", "xi_6", "xi_7")
        ),
    ],
)
def test_cases_meet(name, varied, boundary, others):
    form, _, at = boundary.partition(":")
    below, above = (
        value("slamming_forces", name, **others, **{varied: form.format(float(at) + step)})
        for step in (-1e-7, 1e-7)
    )
    assert above == pytest.approx(below, rel=2e-4)


def test_loads_are_continuous_where_the_flare_leaves_the_water():
    ship = {"L": "150 m", "B": "22 m", "d": "8 m", "C_b": 0.6, "Delta": "16000 t", "K_FL": 2}
    ship |= {"D_FB": "10 m", "D_FL": "4 m", "C_DF": 0.8, "l_F": "4 m", "gamma": "50 deg"}
    ship |= {"T_e": "8 s", "T_1v": "0.8 s"}
    dry, wet = (
        keelbook.calc("hull.slamming_forces", ship | {"z_ef": z}, want=["J_ef", "R_ef"])
        for z in ("5.999999 m", "6.000001 m")
    )
    assert dry.value("J_ef") == pytest.approx(wet.value("J_ef"), rel=1e-4)
    assert dry.value("J_ef") > 0
    assert dry.value("R_ef") == 0
    assert wet.value("R_ef") == pytest.approx(0, abs=0.01)


@pytest.mark.parametrize("amplitude", [5, 9, 13])
def test_immersion_function_is_the_momentum_of_a_straight_flare(amplitude):
    deck, height, flare = 10, 8, 1.8
    t = (np.arange(200_000) + 0.5) / 400_000
    z = -amplitude * np.cos(2 * np.pi * t)
    breadth = 1 / (flare - 1) + (z - deck + height) / height
    rate = 2 * np.sin(2 * np.pi * t) ** 2 * breadth * ((deck - height < z) & (z < deck))
    expected = np.pi**2 * amplitude / deck * (deck / height) * rate.mean() / 2
    bow = {"D_FB": f"{deck} m", "D_FL": f"{height} m", "K_FL": flare, "z_ef": f"{amplitude} m"}
    # The rule writes 0.333 for a third.
    assert value("slamming_forces", "F_3", **bow) == pytest.approx(expected, rel=1e-3)


def test_factors_are_those_of_a_uniform_free_beam():
    beam = {"L": "100 m", "Delta": "8000 t", "I": "15 m^4", "C_m": 1, "C_s": 0}
    beam["rho_e"] = 12**-0.5
    period = 2 * math.pi / 4.730**2 * math.sqrt(16000 * 100**3 / (2.06e8 * 15))
    assert value("slamming", "T_1v", **beam) == pytest.approx(period, rel=0.02)
    # The first mode is 2 at the ends and has a curvature of 1.588 amidships.
    assert value("slamming", "K_1v", **beam) == pytest.approx(2 * 1.588 / 4.730**2, rel=0.01)
    assert value("slamming", "K_qs", **beam) == pytest.approx(1, rel=0.01)


@pytest.mark.parametrize(
    ("ratio", "low", "high"),
    [(0.15, 0.92, 1), (0.4, 1, 1.25), (0.7, 0.99, 1.02), (2.5, 0.99, 1.01), (10, 0.95, 1)],
)
def test_duration_factor_follows_the_response_to_a_half_sine_pulse(ratio, low, high):
    def peak(period):
        t = np.linspace(0, 1, 5001)
        turn = np.exp(2j * np.pi * t / period)
        state = turn * np.cumsum(np.sin(np.pi * t) / turn)
        return max(np.abs(state.imag).max(), abs(state[-1]))

    pulse = {"T_1v": f"{ratio} s", "tau": "1 s"}
    fitted = value("slamming_forces", "C_6", **pulse, n_6=1.3)
    assert low < fitted * peak(1) / peak(ratio) < high
    assert ratio > 1 or value("slamming_forces", "C_6", **pulse) > peak(ratio) / peak(1)


def test_quasi_static_moment_is_in_equilibrium(write):
    rows = "".join(f"{x},0,0,0\n" for x in (-50, 0, 50))
    stations = write("s.csv", "x [m],M_ws [MN*m],M_wh [MN*m],M_sw [MN*m]\n" + rows)
    inputs = {"L": "100 m", "l_R": 0.44, "stations": stations}
    result = keelbook.calc("hull.slamming", inputs, want=["stations.phi_qs"])
    shape = [row["phi_qs"] for row in result.table("stations")]
    assert shape == pytest.approx([0, 1 / 8 - 0.44 / 2, 0], abs=1e-12)


def test_a_full_ship_is_outside_the_slamming_method():
    assert "C_b" in refusal(value, "slamming", "K_Fr", L="200 m", v="15 knot", C_b=0.82)


def sloshing(write, **changes):
    points = write("p.csv", "name,x [m],y [m],z [m]\nLow,0,0,0\nHigh,0,0,30\n")
    tank = {"L": "200 m", "v": "0 knot", "T_roll": "20 s", "rho": "1 t/m^3", "KG": "10 m"}
    tank |= {"l": "30 m", "b": "24 m", "x_t": "0 m", "z_t": "0 m", "H_0": "10 m"}
    return keelbook.calc("hull.sloshing_level", tank | {"points": points} | changes)


def test_the_middle_of_a_tank_has_only_its_accelerated_head(write):
    result = sloshing(write)
    low, high = result.table("points")
    assert low["q"] == pytest.approx(10 * (9.81 + max(low["a_h"], low["a_b"])))
    assert high["q"] is None
    assert "unbounded at resonance" not in result.text(steps=False)


def test_resonance_is_a_warning(write):
    assert "unbounded at resonance" in sloshing(write, T_roll="6.6 s").text(steps=False)


@pytest.mark.parametrize(("height", "fillings"), [(10, ["60 %", "80 %"]), (16, ["80 %"]), (25, [])])
def test_liquid_that_reaches_the_deck_leaves_its_impact_unchecked(height, fillings):
    # The surface rises by √((12·0.33)² + (16·0.084)²) = 4.18 m.
    given = {"L": "180 m", "B": "28 m", "KG": "9 m", "v": "15 knot", "T_roll": "13 s"}
    given |= {"l": "32 m", "b": "24 m", "x_t": "30 m", "z_t": "2 m", "h_t": f"{height} m"}
    points = "name,x [m],y [m],z [m]\nCorner,46,12,0"
    result = keelbook.calc("hull.sloshing", given, rho="1.025 t/m^3", points=points)
    places = [each.where for each in result.unchecked if each.name == "impact"]
    assert [name for where in places for (name,) in where] == fillings


def test_the_resonant_filling_is_found_and_other_fillings_are_not_checked():
    # Half full, 0.9·√(π·9.81/24·tanh(π·8/24)) = 0.9011 1/s, which is a period of 6.973 s.
    given = {"L": "180 m", "B": "28 m", "KG": "9 m", "v": "15 knot", "rho": "1.025 t/m^3"}
    given |= {"l": "32 m", "b": "24 m", "x_t": "30 m", "z_t": "2 m", "h_t": "16 m"}
    given["points"] = "name,x [m],y [m],z [m]\nCorner,46,12,0"
    result = keelbook.calc("hull.sloshing", given, T_roll="6.973 s")
    assert result["fill_b"].m == pytest.approx(50, abs=0.1)
    assert "other_fillings" in {each.name for each in result.unchecked}
    assert "with roll at" not in keelbook.calc("hull.sloshing", given, T_roll="6 s").text()
