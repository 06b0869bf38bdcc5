"""Pipelines that must not get an all-clear, and changes for the worse that must not earn a pass.

True exceptions, which are not varied here:

- A greater pressure can lower the equivalent stress of a wall in longitudinal tension.
- Deeper water relieves the internal pressure, and a lower yield stress raises the endurance factor
  while the allowable static stress is held.
- A thinner wall bends to the stinger's radius under a smaller moment, and either more or less
  tension can ease a lay. Any change of the span can move it away from a resonance.
"""

from random import Random

import pytest

import keelbook
from results import unchecked, verdicts
from support import refusal

WALL = {"D_o": "610 mm", "t": "12.7 mm", "p_op": "5 MPa", "sigma_u": "535 MPa", "K_1": 1.4}
WALL |= {"K_n": 1, "E": "207 GPa", "H": "370 m", "eta": "0 m", "rho_w": "1025 kg/m^3"}
STRESS = {"D_o": "720 mm", "t": "16 mm", "p": "7 MPa", "sigma_y": "350 MPa", "K_1": 1.15, "K_n": 1}
STRESS |= {"M_t": "0 kN*m", "Q": "0 kN", "part": "pipeline", "loads": "operating"}
COATED = {"D_o": "530 mm", "t_n": "16 mm", "t_ins": "4 mm", "t_c": "45 mm", "K_d": 1.15}
COATED |= {"rho_ins": "1300 kg/m^3", "rho_b": "3000 kg/m^3", "rho_w": "1030 kg/m^3"}
CHANNEL = {"name": "Channel", "H": "20 m", "h": "6 m", "lambda_w": "108 m", "phi": "10 deg"}
CHANNEL |= {"V": "0.9 m/s", "beta": "0 deg", "soil": "silt", "l_s": "1500 m", "theta_x": 0.5}
CHANNEL |= {"epsilon_x": 0.1, "delta_xi": 1, "delta_xv": 0.05, "C_x": 1.2, "C_z": 0.8}
STINGER = {"d_o": "0.72 m", "d_i": "0.688 m", "D_c": "0.84 m", "m": "674.176 kg/m"}
STINGER |= {"rho_w": "1000 kg/m^3", "E": "2.1e10 kgf/m^2", "s": "5 m"}
STINGER |= {"r": "372 m", "alpha": "14 deg", "l_k": "50 m"}
BARGE = {"d_o": "800 mm", "d_i": "764 mm", "D_c": "0.88 m", "E": "2e6 kgf/cm^2", "m": "880 kg/m"}
BARGE |= {"N_0": "45000 kgf", "l_n": "222 m", "rho_w": "1000 kg/m^3", "omega": "1.12 1/s"}
BARGE |= {"L": "107 m", "l_st": "100 m", "y_st": "10 m", "h_1": "25 m", "V": "1 m/s"}
BARGE |= {"M_st": "212000 kgf*m"}
BARGE["motions"] = "h [m],psi [rad],theta [rad],a_z [m],a_y [m]\n3,0.013,0.048,0.72,0.64\n"
STRING = {"rho_w": "1025 kg/m^3", "d": "1 m", "S_w": "300 m^2", "surface": "smooth", "n": 0}
STRING |= {"V": "2 m/s"}


def undecided(result, check):
    return verdicts(result)[check] == "none" and check in unchecked(result)


def test_a_wall_leaves_collapse_to_a_check_of_the_same_pipe_in_the_same_water(write):
    def book(pressure):
        shared = "\n".join(f"{name} = {value!r}" for name, value in WALL.items())
        text = f'[inputs]\n{shared}\n[[section]]\nid = "wall"\nmethod = "pipeline.wall"\n'
        text += '[[section]]\nmethod = "pipeline.buckling"\ninputs.product = "gas"\n'
        return keelbook.check(write("case.toml", f"{text}inputs.p_w = {pressure}"))

    alone = keelbook.calc("pipeline.wall", WALL)
    assert (alone.verdict, "collapse" in unchecked(alone)) == ("pass", True)
    same, shallower = book('{ from = "wall.p_w" }'), book('"0.5 MPa"')
    assert (same.verdict, "collapse" in unchecked(same)) == ("fail", False)
    assert (shallower.verdict, "collapse" in unchecked(shallower)) == ("pass", True)


def test_the_sign_of_the_wave_does_not_change_the_wall_required():
    crest, trough = (keelbook.calc("pipeline.wall", WALL | {"eta": x}) for x in ("8 m", "-8 m"))
    for name in ("t_req", "delta_e"):
        assert crest.value(name) == pytest.approx(trough.value(name))


def test_tension_is_not_passed_while_the_compressed_fibre_may_fail():
    # With a hoop stress of 165.6 MPa, +200 MPa gives 185 MPa and -200 MPa gives 317, against 274.
    bent = STRESS | {"sigma_l": "200 MPa"}
    assert undecided(keelbook.calc("pipeline.stress", bent), "strength")
    assert keelbook.calc("pipeline.stress", bent, sigma_l2="-200 MPa").verdict == "fail"
    pulled = keelbook.calc("pipeline.stress", bent, sigma_l2="200 MPa")
    assert verdicts(pulled)["strength"] == "pass"


def test_a_point_without_shear_does_not_pass_a_section_that_fails_in_it():
    sheared = STRESS | {"sigma_l": "0 MPa", "Q": "3000 kN"}
    assert keelbook.calc("pipeline.stress", sheared).verdict == "fail"
    assert undecided(keelbook.calc("pipeline.stress", sheared, theta="0 deg"), "strength")


def test_a_thick_wall_is_not_passed_on_its_elastic_strength_alone():
    pipe = {"D_o": "210 mm", "t": "10 mm", "p_w": "24 MPa", "E": "206 GPa", "product": "oil"}
    assert undecided(keelbook.calc("pipeline.buckling", pipe), "collapse")


def test_an_initial_ovality_is_judged_on_a_pipeline_too():
    pipe = {"D_o": "500 mm", "D_max": "501 mm", "D_min": "499 mm", "part": "pipeline"}
    assert keelbook.calc("pipeline.ovality", pipe, f_0="4 %").verdict == "fail"


def test_the_channel_fails_under_the_crest_whichever_phase_is_read():
    phases = [{}, {"delta_xi": 0, "delta_xv": 1}]
    route = [CHANNEL | {"name": str(i), "G_g": "0.3 kN/m"} | each for i, each in enumerate(phases)]
    result = keelbook.calc("pipeline.route", COATED, route=route)
    assert result.verdict == "fail"
    assert [row["G"] for row in result.table("route")] == pytest.approx([2.08, 2.08], abs=0.006)
    assert result.table("route")[0]["G_s"] == pytest.approx(1.64, abs=0.005)


def test_a_load_or_a_factor_in_place_of_the_source_s_is_a_departure():
    route = [CHANNEL | {"P_x0": "0.1 kN/m", "P_z0": "0.1 kN/m"}]
    given = keelbook.calc("pipeline.route", COATED, route=route).departures
    assert {each.name for each in given} == {"route.P_x0", "route.P_z0"}
    lowered = keelbook.calc("pipeline.wall", WALL, n=1, k_m=0.9).departures
    assert {each.name: each.rule_value for each in lowered} == {"n": 1.1, "k_m": 0.6}


def test_a_buried_section_needs_its_check_in_liquefied_soil():
    for buried in ("yes", "no"):
        route = [CHANNEL, CHANNEL | {"name": "Landfall", "buried": buried}]
        result = keelbook.calc("pipeline.route", COATED, route=route)
        assert ("liquefied" in unchecked(result)) == (buried == "yes")


BURIED = {"D_c": "0.628 m", "m": "458.8 kg/m", "rho_w": "1030 kg/m^3"}
BURIED |= {"rho_g": "2650 kg/m^3", "W": "194 %"}


@pytest.mark.parametrize(
    ("soil", "needed", "verdict"),
    [
        # The pipe has 1481 kg/m³. Spheres in cubic packing have 0.5236·2650 + 0.4764·1030.
        ({"soil": "sand"}, 1.1 * 1878.2, "fail"),
        ({"soil": "silt", "rho_sat": "1700 kg/m^3"}, 1870, "fail"),
        ({"rho_sat": "1250 kg/m^3"}, 1430, "pass"),
    ],
)
def test_a_water_content_cannot_make_a_soil_lighter_than_it_is(soil, needed, verdict):
    result = keelbook.calc("pipeline.liquefaction", BURIED | soil)
    assert result.value("rho_req") == pytest.approx(needed, abs=0.6)
    assert result.verdict == verdict
    assert "water_content" not in unchecked(result)


def warnings(result):
    return {note.name for note in result.record.sections[0].notes if note.kind == "warning"}


def test_a_pass_that_corrosion_would_undo_is_warned_of():
    # 2 mm off a 530 × 16 mm pipe is π·0.5·0.002·7850 = 24.66 kg/m, in 0.30975 m².
    worn = keelbook.calc("pipeline.liquefaction", BURIED, m_cor="24.66 kg/m")
    assert worn.value("rho_cor") == pytest.approx(1401.6, abs=0.1)
    assert warnings(worn) == {"corroded", "sand"}
    assert warnings(keelbook.calc("pipeline.liquefaction", BURIED, m_cor="0 kg/m")) == {"sand"}
    assert "corroded" in unchecked(keelbook.calc("pipeline.liquefaction", BURIED))


@pytest.mark.parametrize(
    ("method", "given"),
    [
        ("pipeline.ballast", {}),
        ("pipeline.route", {"route": [CHANNEL | {"H": "100 m", "V": "0 m/s"}]}),
    ],
)
def test_a_bare_pipe_is_too_light_without_its_allowance(method, given):
    # It displaces 227.2 kg/m. A wall of 22 mm weighs 275.6 kg/m, and one of 20 mm 251.5 kg/m.
    pipe = COATED | {"D_o": "530 mm", "t_n": "22 mm", "t_ins": "0 mm", "t_c": "0 mm"} | given
    worn = keelbook.calc(method, pipe, t="20 mm")
    assert worn.value("m_cor") == pytest.approx(24.07, abs=0.01)
    assert "corroded" in warnings(worn)
    assert "corroded" not in warnings(keelbook.calc(method, pipe, t="21.5 mm"))
    assert "corroded" in unchecked(keelbook.calc(method, pipe))


def test_a_loose_packing_of_sand_earns_no_pass():
    heavy = BURIED | {"soil": "sand", "D_c": "1 m", "m": "1650 kg/m"}
    assert "liquefied" in unchecked(keelbook.calc("pipeline.liquefaction", heavy))
    assert (
        keelbook.calc("pipeline.liquefaction", heavy | {"rho_sat": "2000 kg/m^3"}).verdict == "fail"
    )


@pytest.mark.parametrize("soil", [{}, {"soil": "silt"}])
def test_a_water_content_that_nothing_confirms_is_listed(soil):
    assert "water_content" in unchecked(keelbook.calc("pipeline.liquefaction", BURIED | soil))


def test_a_weak_current_in_deep_water_moves_a_small_pipe():
    # It weighs 0.023 kN/m in water; 1.1·(1.2/0.58 + 0.8)·1030·0.1·0.49²/2 is 0.039 kN/m.
    pipe = COATED | {"D_o": "100 mm", "t_n": "4.5 mm", "t_ins": "0 mm", "t_c": "0 mm"}
    route = [CHANNEL | {"H": "100 m", "V": "0.49 m/s"}]
    result = keelbook.calc("pipeline.route", pipe, route=route)
    assert result.value("G_need") == pytest.approx(0.039, abs=5e-4)
    assert result.verdict == "fail"


def test_the_source_lay_is_printed_beside_that_with_effective_tension():
    source, effective = (
        keelbook.calc("pipeline.s_lay", STINGER, N_0="50000 kgf", model=model)
        for model in ("source", "effective")
    )
    for ours, theirs in (("H_eff", "H"), ("span_eff", "span"), ("M_eff", "M_max")):
        assert source.value(ours) == pytest.approx(effective.value(theirs), rel=1e-6)
    assert source.value("H") < 0.85 * source.value("H_eff")
    needed = keelbook.calc("pipeline.lay_tension", STINGER, depth=f"{effective.value('H')} m")
    assert needed.value("N_eff", "kgf") == pytest.approx(50000)


def test_a_lay_in_compression_is_not_passed():
    lay = keelbook.calc("pipeline.s_lay", STINGER, N_0="100 kN", sigma_allow="900 MPa")
    assert undecided(lay, "stress")


def test_a_lay_that_is_too_shallow_needs_negative_tension():
    words = "needs negative tension"
    assert words in refusal(keelbook.calc, "pipeline.lay_tension", STINGER | {"depth": "25 m"})
    # The source's model can reach this depth, and the other cannot.
    assert words in keelbook.calc("pipeline.lay_tension", STINGER, depth="41 m").text()


def test_a_pinned_tip_about_halves_the_dynamic_moment():
    # A separate model, stepped in time, gives 176 000 and 333 000 kgf·m. It takes the drag point
    # by point, which raises both, so the ratios are compared.
    result = keelbook.calc("pipeline.lay_weather", BARGE, want=["M_pinned", "M_clamped"])
    ratio = result.value("M_pinned") / result.value("M_clamped")
    assert ratio == pytest.approx(176 / 333, rel=0.05)


def test_the_band_holds_the_moment_of_each_frequency_in_it():
    def moments(name, **changes):
        result = keelbook.calc("pipeline.lay_weather", BARGE | changes, want=f"motions.{name}")
        return result.table("motions")[0][name]

    worst = moments("M_bv", omega_1="0.5 1/s", omega_2="2 1/s")
    each = [moments(n, omega=f"{x / 10} 1/s") for n in ("M_ev", "M_pv") for x in range(5, 21)]
    assert max(each) <= worst * (1 + 1e-6) < 1.05 * max(each)


@pytest.mark.parametrize("changes", [{}, {"dynamics": "legible"}])
def test_one_frequency_or_a_static_term_does_not_pass_the_weather(changes):
    given = BARGE | changes | {"sigma_allow": "2000 MPa", "h_work": "1 m"}
    assert undecided(keelbook.calc("pipeline.lay_weather", given), "weather")


def test_a_wave_at_the_very_limit_is_not_passed():
    given = BARGE | {"sigma_allow": "500 MPa", "omega_1": "1.1 1/s", "omega_2": "1.15 1/s"}
    given["motions"] = BARGE["motions"].replace("\n3,", "\n0,0,0,0,0\n3,")
    limit = keelbook.calc("pipeline.lay_weather", given).value("h_lim")
    near, clear = (
        keelbook.calc("pipeline.lay_weather", given, h_work=f"{k * limit} m") for k in (0.97, 0.8)
    )
    assert undecided(near, "weather")
    assert verdicts(clear)["weather"] == "pass"


def test_two_planes_that_pass_apart_fail_together():
    # Each plane has 200 MPa of bending, so the resultant has 283.
    given = {"F": "1 m^2", "W": "0.01 m^3", "M_st": "2000 kN*m", "M_cur": "2000 kN*m"}
    given |= {"c_dyn": "1 N*m/m", "sigma_allow": "250 MPa", "h_work": "1 m"}
    result = keelbook.calc("pipeline.lay_weather", BARGE | given)
    assert (result.value("h_src"), verdicts(result)["weather"]) == (3, "fail")


def test_a_tug_is_not_passed_without_the_waves_or_the_start():
    assert undecided(keelbook.calc("pipeline.tow_ahead", STRING, T_tug="50 kN"), "pull")
    dragged = {"h_3": "0 m", "G": "100 kN", "soil": "sand", "dragged": "pipe", "K_s": 1}
    assert undecided(keelbook.calc("pipeline.tow_ahead", STRING | dragged, T_tug="50 kN"), "pull")


# The fixed inputs, then each varied one as (its better end, its worse end, unit).
PIPE = {"D_o": "610 mm", "E": "207 GPa", "part": "pipeline"}
WORSE = {
    "wall": (
        {name: WALL[name] for name in ("D_o", "K_1", "K_n", "E", "H", "rho_w")},
        {"t": (20, 8, "mm"), "p_op": (8, 16, "MPa"), "sigma_u": (600, 400, "MPa")}
        | {"eta": (0, 10, "m")},
    ),
    "stress": (
        {name: STRESS[name] for name in ("D_o", "K_1", "K_n", "part", "loads")},
        {"t": (20, 10, "mm"), "p": (2, 9, "MPa"), "sigma_y": (450, 250, "MPa")}
        | {"sigma_l": (0, -200, "MPa"), "M_t": (0, 300, "kN*m"), "Q": (0, 500, "kN")},
    ),
    "buckling": (
        PIPE | {"phi_s": 0.9},
        {"t": (35, 12, "mm"), "p_w": (0, 9, "MPa"), "sigma_c": (0, 250, "MPa")}
        | {"R": (450, 220, "MPa"), "f": (0, 2, "%")},
    ),
    "fatigue": (
        {"sigma_y": "350 MPa", "joint": "manual", "medium": "air"},
        {"sigma_u": (600, 450, "MPa"), "R_2": (380, 200, "MPa"), "sigma_1": (300, 150, "MPa")}
        | {"sigma_max": (100, 250, "MPa"), "sigma_min": (50, -90, "MPa")},
    ),
    "pressure_test": (
        {"D_o": "610 mm", "tested": "pipes", "fluid": "liquid"},
        {"t": (16, 8, "mm"), "p_op": (4, 12, "MPa"), "sigma_y": (450, 250, "MPa")},
    ),
    "ballast": (
        {name: COATED[name] for name in ("D_o", "t_ins", "K_d", "rho_ins")},
        {"t_n": (16, 8, "mm"), "t_c": (60, 0, "mm"), "rho_b": (3000, 2300, "kg/m^3")}
        | {"rho_w": (1000, 1030, "kg/m^3")},
    ),
    "tow_ahead": (
        {"rho_w": "1025 kg/m^3", "d": "1 m", "surface": "rough", "n": 12, "S_1": "1.4 m^2"}
        | {"C_p": 0.26, "K_l": 1, "pontoons": "standard"},
        {"V": (2, 4, "m/s"), "h_3": (0, 2, "m"), "S_w": (200, 900, "m^2")}
        | {"T_tug": (150, 30, "kN")},
    ),
}


@pytest.mark.parametrize("method", WORSE)
def test_a_change_for_the_worse_never_turns_a_failure_into_a_pass(method):
    fixed, ranges = WORSE[method]
    random, seen = Random(method), set()

    def judged(shares):
        given = {
            name: f"{good + shares[name] * (bad - good)} {unit}"
            for name, (good, bad, unit) in ranges.items()
        }
        return verdicts(keelbook.calc(f"pipeline.{method}", fixed | given))

    for _ in range(3):
        shares, failed = {name: random.uniform(0, 0.3) for name in ranges}, set()
        for name in random.sample(list(ranges) * 3, 3 * len(ranges)):
            now = judged(shares)
            assert {now[check] for check in failed} <= {"fail"}, shares
            failed = {check for check, verdict in now.items() if verdict == "fail"}
            seen.add(bool(failed))
            shares[name] += random.uniform(0.2, 0.7) * (1 - shares[name])
    assert seen == {True, False}


def test_a_greater_load_never_lowers_the_weight_that_a_route_needs():
    random, route = Random(28), []
    loads = {"h": (1, 8, "m"), "V": (0, 1, "m/s"), "theta_x": (0, 1, ""), "epsilon_x": (0, 1, "")}
    for i in range(80):
        row = {name: random.uniform(low, high) for name, (low, high, _) in loads.items()}
        site = CHANNEL | {"H": f"{random.uniform(2, 80)} m", "alpha": 1.1}
        worse = random.choice(list(loads))
        for j, each in enumerate((row, row | {worse: 1.3 * row[worse]})):
            cells = {name: f"{x} {loads[name][2]}".strip() for name, x in each.items()}
            route.append(site | cells | {"name": f"{i}.{j}"})
    needed = [
        row["G_req"] for row in keelbook.calc("pipeline.route", COATED, route=route).table("route")
    ]
    assert all(before <= after for before, after in zip(needed[::2], needed[1::2], strict=True))
