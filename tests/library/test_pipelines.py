"""Properties of the pipeline methods: equilibrium, limits, closed forms and units."""

import json
import tomllib
from math import cos, pi, tan

import numpy as np
import pytest
from scipy.integrate import solve_ivp

import keelbook
from keelbook.base.resources import FORMULAS
from keelbook.solvers.pipeline import lay, lay_motion
from support import refusal, run

G = 9.80665
STINGER = {"d_o": "0.72 m", "d_i": "0.688 m", "D_c": "0.84 m", "m": "674.176 kg/m"}
STINGER |= {"rho_w": "1000 kg/m^3", "E": "2.1e10 kgf/m^2"}
STINGER |= {"r": "372 m", "alpha": "14 deg", "l_k": "50 m"}
LAY = STINGER | {"N_0": "50000 kgf"}
WALL = {"D_o": "720 mm", "p": "5.5 MPa", "sigma_u": "510 MPa", "K_1": 1.47, "K_n": 1}
BARE = {"D_o": "720 mm", "t_n": "12 mm", "t_ins": "4 mm", "t_c": "0 mm", "K_d": 1.2}
BARE |= {"rho_ins": "1300 kg/m^3", "rho_b": "2400 kg/m^3", "rho_w": "1025 kg/m^3"}
PROBLEM = {"EJ": 4.5e8, "w": 6600.0, "q": 5400.0, "N_0": 5e5, "r": 372.0, "s": 1.0}
PROBLEM |= {"alpha": 0.24, "beta": 0.38, "phi": 0.0, "core": 0.17}


def test_the_wall_needs_only_its_five_inputs():
    given = [f"{name}={value}" for name, value in WALL.items()]
    found = run("calc", "pipeline.wall", *given, "--want", "delta", "--json").json()
    delta = found["sections"][0]["values"]["delta"]
    assert delta["unit"] == "mm"
    assert 1.1 * 5.5 * (720 - 2 * delta["value"]) / (2 * delta["value"]) == pytest.approx(
        510 * 0.6 / 1.47
    )


@pytest.mark.parametrize(
    ("method", "inputs", "name", "units"),
    [
        ("pipeline.wall", WALL, "delta", ("mm", "cm")),
        ("pipeline.s_lay", LAY, "M_max", ("kN*m", "kgf*m")),
    ],
)
def test_both_systems_of_units_give_the_same_quantities(write, method, inputs, name, units):
    lines = "\n".join(f"inputs.{key} = {json.dumps(value)}" for key, value in inputs.items())
    section = f'[[section]]\nmethod = "{method}"\nwant = ["{name}"]\n{lines}'
    si, source = (
        keelbook.check(write("case.toml", f'book.units = "{system}"\n{section}'))
        for system in ("SI", "source")
    )
    ours, theirs = (each.record.sections[0].values for each in (si, source))
    assert (ours[name].unit, theirs[name].unit) == units
    for key in ours.keys() - {"model"}:
        assert source.value(key, ours[key].unit) == pytest.approx(si.value(key), rel=1e-7), key


@pytest.mark.parametrize(
    "changes", [{}, {"s": "10 m", "phi": "2 deg"}, {"model": "effective", "s": "25 m"}]
)
def test_the_reactions_balance_the_forces_at_lift_off(changes):
    result = keelbook.calc("pipeline.s_lay", LAY | changes)
    top = result.table("shape")[0]
    assert (result.value("T_K"), result.value("V_K")) == pytest.approx((top["T"], top["V"]))


def test_the_book_gives_its_model_and_the_age_of_the_source():
    source = keelbook.calc("pipeline.s_lay", LAY | {"s": "10 m"}).text()
    effective = keelbook.calc("pipeline.s_lay", LAY | {"s": "10 m", "model": "effective"}).text()
    assert "The source's equations are used" in source
    assert "The effective-tension model is used" in effective
    assert "The source's equations are used" not in effective
    assert "dates from 1981" in source


def test_the_source_equations_integrated_up_from_the_seabed_reach_the_stinger():
    shape = lay.span.solve(PROBLEM)

    def rates(_, u):
        theta, t, v, m = u
        c, s = np.cos(theta), np.sin(theta)
        return [-m / 4.5e8, -2700 * np.sin(2 * theta), 5400 * c**2 - 6600, v * c - t * s]

    start = [0, shape["T"][-1], shape["V"][-1], 0]
    top = solve_ivp(rates, (shape["l"][-1], 0), start, rtol=1e-10, atol=1e-10).y[:, -1]
    assert top == pytest.approx([0.38, shape["T"][0], shape["V"][0], shape["M"][0]], rel=1e-5)


def test_effective_tension_tends_to_the_catenary():
    w, r, alpha, beta = 1200, 372, 0.24, 0.38
    drop = r * (cos(alpha) - cos(beta))
    a = (5e5 - w * drop) * cos(beta) / w
    catenary = np.array([drop + a * (1 / cos(beta) - 1), a * tan(beta), 1 / a])
    errors = []
    for stiffness in (4.5e8, 4.5e6, 4.5e4):
        shape = lay.span.solve(PROBLEM | {"w": w, "q": 0, "EJ": stiffness, "s": 0.01})
        found = [shape["y"][-1], shape["l"][-1], shape["M"].max() / stiffness]
        errors.append(np.abs(found / catenary - 1).max())
    # The error goes as the bending length √(EJ/T), which falls tenfold each time.
    assert errors[2] < errors[1] / 5 < errors[0] / 25
    assert errors[2] < 0.01


@pytest.mark.parametrize("diameter", [0.168, 0.53, 1.22])
@pytest.mark.parametrize("tension", [3e4, 3e5, 2e6])
@pytest.mark.parametrize(("alpha", "beta"), [(0, 0.08), (0.3, 0.8)])
def test_other_pipes_converge_and_keep_the_first_integral(diameter, tension, alpha, beta):
    stiffness = 2.06e11 * pi / 64 * (diameter**4 - (diameter - 0.03) ** 4)
    q = 1025 * G * pi * (diameter + 0.1) ** 2 / 4
    given = PROBLEM | {"EJ": stiffness, "w": 1.25 * q, "q": q, "N_0": tension * diameter}
    given |= {"r": 450 * diameter, "alpha": alpha, "beta": beta}
    shape = lay.span.solve(given)
    assert all(each.value <= each.limit for each in lay.span.residuals(given, shape))
    axial = shape["T"] * np.cos(shape["theta"]) + shape["V"] * np.sin(shape["theta"])
    constant = axial + shape["M"] ** 2 / (2 * stiffness) + given["w"] * shape["y"]
    assert np.ptp(constant) < 1e-6 * np.abs(axial).max()


@pytest.mark.parametrize("name", ["l", "x", "y", "theta", "T", "V", "M"])
def test_a_tampered_shape_fails_its_residuals(name):
    shape = lay.span.solve(PROBLEM)
    shape[name][12] *= 1.001
    assert any(each.value > each.limit for each in lay.span.residuals(PROBLEM, shape))


def test_a_true_shape_for_another_tension_or_without_its_peak_fails_them():
    shape = lay.span.solve(PROBLEM)
    below_peak = shape["M"] < 0.99 * shape["M"].max()
    cut = {name: column[below_peak] for name, column in shape.items()}
    for given, found in ((PROBLEM | {"N_0": 5.01e5}, shape), (PROBLEM, cut)):
        assert any(each.value > each.limit for each in lay.span.residuals(given, found))


@pytest.mark.parametrize("model", ["source", "effective"])
def test_the_tension_found_reaches_the_depth(model):
    given = STINGER | {"model": model}
    tension = keelbook.calc("pipeline.lay_tension", given | {"depth": "70 m"}).value("N_0")
    reached = keelbook.calc("pipeline.s_lay", given | {"N_0": f"{tension} kN"}, want="H")
    assert reached.value("H") == pytest.approx(70)


@pytest.mark.parametrize(
    ("method", "inputs", "words"),
    [
        ("pipeline.s_lay", LAY | {"m": "500 kg/m"}, "the pipe floats"),
        ("pipeline.s_lay", LAY | {"l_k": "600 m"}, "below 90°"),
        ("pipeline.s_lay", LAY | {"phi": "30 deg"}, "above that of the seabed"),
        ("pipeline.lay_tension", STINGER | {"depth": "10 m"}, "no tension gives"),
    ],
)
def test_an_impossible_lay_yields_no_result(method, inputs, words):
    assert words in refusal(keelbook.calc, method, inputs)


@pytest.mark.parametrize("name", ["a", "M"])
def test_a_tampered_vibration_fails_its_residuals(name):
    given = {"EJ": 6.6e8, "N": 4.4e5, "l": 222, "m": 1488, "c": 308, "omega": 1.12}
    given |= {"b": np.array([0, 3.2]), "psi": np.array([0, 0.013])}
    found = lay_motion.vertical.solve(given)
    assert all(each.value <= each.limit for each in lay_motion.vertical.residuals(given, found))
    found[name][1] *= 1.001
    assert any(each.value > each.limit for each in lay_motion.vertical.residuals(given, found))


def test_the_vibration_of_a_long_flexible_span_is_a_travelling_wave():
    given = {"EJ": 4e6, "N": 2e5, "l": 5000, "m": 90, "c": 70, "omega": 1}
    (moment,) = lay_motion.horizontal.solve(given | {"b": np.array([0.1])})["M"]
    assert moment == pytest.approx(0.1 * (4e6 * 90) ** 0.5, rel=0.02)


def test_the_ballast_added_in_deep_water_just_meets_the_flotation_check():
    route = "name,H [m],h [m],lambda_w [m],phi [deg],V [m/s],beta [deg],soil,C_x,C_z\n"
    route += "Deep,80,5,100,0,0,0,sand,1,1\n"
    (row,) = keelbook.calc("pipeline.route", BARE | {"m_g": "2 t", "route": route}).table("route")
    for ballast in ({"m_g": "2 t", "l_g": f"{row['l_b']} m"}, {"t_c": f"{row['t_add']} mm"}):
        assert keelbook.calc("pipeline.ballast", BARE | ballast).value("K_f") == pytest.approx(1.2)


def test_the_ballast_needed_just_meets_the_flotation_check():
    bare = keelbook.calc("pipeline.ballast", BARE | {"m_g": "2 t", "l_g": "1 m"})
    weights = {"m_g": "2 t", "l_g": f"{bare.value('l_b')} m"}
    assert keelbook.calc("pipeline.ballast", BARE | weights).value("K_f") == pytest.approx(1.2)
    coated = keelbook.calc("pipeline.ballast", BARE | {"t_c": f"{bare.value('t_b')} mm"})
    # The printed 1.28 for 4/π leaves the coating just short.
    assert 1.197 < coated.value("K_f") < 1.2


def test_the_current_moment_tends_to_that_of_a_simple_beam():
    given = {"EJ": "1e6 kN*m^2", "N_0": "0.1 kN", "l_n": "50 m", "p_c": "2 kN/m", "k_p": 1}
    result = keelbook.calc("pipeline.lay_current", given, want=["M_cur", "y_cur"])
    assert result.value("M_cur") == pytest.approx(2 * 50**2 / 8, rel=1e-4)
    assert result.value("y_cur") == pytest.approx(5 * 2 * 50**4 / 384e6, rel=1e-3)


def test_the_pontoon_factor_is_continuous_at_thirty():
    factors = [keelbook.calc("pipeline.tow_ahead", {"n": n}, want="K_p") for n in (30, 31)]
    assert factors[0].value("K_p") == pytest.approx(factors[1].value("K_p"), abs=0.005)


def test_every_numbered_formula_and_table_is_accounted_for():
    coverage = tomllib.loads((FORMULAS / "coverage/r412-81-pipelines.toml").read_text("utf-8"))
    numbered = {f"({n})" for n in range(1, 97)} | {f"table {n}" for n in range(1, 8)}
    assert numbered <= coverage["entered"].keys() | coverage["omitted"].keys()


def test_a_method_with_no_water_in_it_does_not_ask_for_its_density():
    assert keelbook.calc("pipeline.limits", {"DN": "500 mm", "p_op": "7 MPa"}).verdict != "fail"
