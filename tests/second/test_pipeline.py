"""R 412-81, formulas (1) to (62), in the library against their second transcription."""

from itertools import product
from math import cos, pi, sin
from random import Random
from types import SimpleNamespace

import pytest
from second import pipeline_reading as r

import keelbook

STRESS, LOAD, DENSITY = "kgf/cm^2", "kgf/m", "kg/m^3"
SOILS = ["rock", "gravel", "sand", "silt", "clay"]
JOINTS = ["parent", "machine", "manual", "flash", "flash_dressed", "root_defect"]
PARTS = ["pipeline", "riser"]
# A kilogram weighs a kilogram-force, but the source's g in its drag and frequency is 9.81.
ROUNDED_G = 4e-4

# Name: (least, greatest, unit).
STEEL = {"D_o": (30, 80, "cm"), "t": (0.8, 2.5, "cm"), "E": (2e6, 2.1e6, STRESS)}
STEEL |= {"sigma_u": (5e3, 6e3, STRESS), "sigma_y": (3e3, 4.5e3, STRESS)}
STEEL |= {"K_1": (1.1, 1.5, ""), "K_n": (1, 1.1, ""), "p_op": (40, 100, STRESS)}
STEEL |= {"rho_w": (1e3, 1030, DENSITY), "H": (1e3, 2e4, "cm"), "eta": (0, 500, "cm")}
STEEL |= {"sigma_l": (-2e3, 2e3, STRESS), "M_t": (0, 1e6, "kgf*cm"), "Q": (0, 3e4, "kgf")}
STEEL |= {"theta": (0, pi, "rad"), "sigma_c": (0, 2e3, STRESS), "R": (3e3, 4e4, STRESS)}
STEEL |= {"phi_s": (0.8, 0.93, ""), "sigma_1": (1.5e3, 3e3, STRESS)}
STEEL |= {"sigma_max": (1e3, 2e3, STRESS), "sigma_min": (-1e3, 1e3, STRESS)}
STEEL |= {"D_max": (50, 51, "cm"), "D_min": (49, 50, "cm")}
STEEL |= {"p": (40, 100, STRESS), "p_w": (1, 20, STRESS)}
COATED = {"D_o": (0.7, 1, "m"), "t_n": (0.01, 0.015, "m"), "t_ins": (0.002, 0.008, "m")}
COATED |= {"t_c": (0.02, 0.05, "m"), "rho_w": STEEL["rho_w"], "rho_s": (7800, 7900, DENSITY)}
COATED |= {"rho_ins": (1e3, 1900, DENSITY), "rho_b": (2300, 3e3, DENSITY), "K_d": (1.15, 1.2, "")}
COATED |= {"m_g": (1e3, 4e3, "kg"), "rho_g": (2500, 2800, DENSITY), "W": (30, 200, "percent")}
COATED |= {"D_c": (0.8, 1.2, "m"), "m": (700, 1500, "kg/m")}
SECTION = {"h": (2, 6, "m"), "lambda_w": (60, 120, "m"), "phi": (0, 1.2, "rad")}
SECTION |= {"V": (0.5, 1, "m/s"), "beta": (0, 1.2, "rad"), "alpha": (1, 1.3, "")}
SECTION |= dict.fromkeys(["theta_x", "epsilon_x", "delta_xi", "delta_xv"], (0.1, 1, ""))
SECTION |= {"C_x": (0.7, 1.2, ""), "C_z": (0.5, 1, "")}
SPAN = {"EJ": (3e7, 7e7, "kgf*m^2"), "N_0": (3e4, 6e4, "kgf"), "l_n": (150, 250, "m")}
SPAN |= {name: COATED[name] for name in ("D_c", "m", "rho_w")}
SPAN |= {"omega": (0.7, 1.3, "1/s"), "V": (0.3, 1.5, "m/s"), "k_p": (0.2, 0.9, "")}
BARGE = {"L": (80, 130, "m"), "l_st": (40, 100, "m"), "y_st": (0, 10, "m"), "h_1": (10, 30, "m")}
BARGE |= {"M_st": (1e5, 2e5, "kgf*m"), "M_cur": (1e4, 4e4, "kgf*m")}
BARGE |= {"F": (0.03, 0.05, "m^2"), "W": (0.005, 0.009, "m^3")}
MOTION = {"h": (1, 4, "m"), "psi": (0, 0.01, "rad"), "theta": (0, 0.05, "rad")}
MOTION |= {"a_z": (0.1, 0.7, "m"), "a_y": (0.1, 0.7, "m")}
TOW = {"rho_w": STEEL["rho_w"], "d": (0.5, 1.2, "m"), "L": (40, 300, "m"), "V": (2, 5, "m/s")}
TOW |= {"S_w": (100, 900, "m^2"), "S_p": (5, 40, "m^2"), "K_l": (1, 1.3, ""), "K_f": (1, 2, "")}
TOW |= {"h": (0.5, 2, "m"), "h_3": (0.5, 2, "m"), "lambda_w": (15, 40, "m")}
TOW |= {"G": (1e3, 9e3, "kgf"), "K_s": (1.5, 2, ""), "beta": (0.53, 1.57, "rad")}
TOW |= {"C_x": (0.5, 1.2, ""), "C_p": (1, 1.7, "")}


def draw(random, ranges):
    numbers = {name: random.uniform(low, high) for name, (low, high, _) in ranges.items()}
    texts = {name: f"{numbers[name]!r} {unit}".strip() for name, (_, _, unit) in ranges.items()}
    return SimpleNamespace(**numbers), texts


def csv(ranges, rows):
    units = {name: f"{name} [{unit}]" for name, (_, _, unit) in ranges.items() if unit}
    lines = [[units.get(name, name) for name in rows[0]], *(row.values() for row in rows)]
    return "".join(",".join(map(str, line)) + "\n" for line in lines)


def wall(v):
    p_w = r.f4(v.rho_w * 1e-6, r.f5(v.H, v.eta))
    delta = r.f1(r.f3(v.p_op, p_w), v.D_o, r.f2(v.sigma_u, v.K_1, v.K_n))
    return {"delta cm": delta, "delta_e cm": r.f6(p_w, (v.D_o - v.t) / 2, v.E)}


def stress(v):
    case = v.part, v.loads == "combined"
    hoop = r.OVERLOAD * v.p * (v.D_o - 2 * v.t) / (2 * v.t)
    return {
        f"sigma_e {STRESS}": r.f9(v.sigma_l, hoop, r.f10(v.M_t, v.Q, v.D_o, v.t, v.theta)),
        f"R_2 {STRESS}": r.f8(v.sigma_y, r.STRENGTH_M[case], v.K_1, v.K_n),
        "C": r.DEFORMATION_C[case],
        "C_h": r.LIMITS["3.19 C for hoop stress"],
    }


def buckling(v):
    radius = (v.D_o - v.t) / 2
    return {
        f"sigma_h {STRESS}": r.f12_hoop(v.p_w, v.D_o, v.t),
        f"sigma_02 {STRESS}": r.f13(v.E, v.t, radius),
        f"sigma_01 {STRESS}": r.f12_axial(v.phi_s, v.R, v.E, v.t, radius),
        "k_m": r.BUCKLING_M[v.part],
    }


def collapse(v):
    return {"k_h": r.HOOP_RATIO[v.product]}


def fatigue(v):
    beta = r.TABLE_1[JOINTS.index(v.joint)][v.medium == "sea"]
    limit = r.f15(v.sigma_u, v.sigma_1 / beta, v.sigma_min / v.sigma_max)
    return {f"sigma_rk {STRESS}": limit, "gamma": r.f14(limit, v.sigma_y)}


def ovality(v):
    radius = r.LIMITS["3.32 radius, diameters"][v.straightened == "yes"]
    return {
        "f percent": 100 * r.f7(v.D_max, v.D_min),
        "r_least cm": radius * v.D_o,
        "l_f cm": r.LIMITS["3.33 free span, diameters"] * v.D_o,
    }


def pressure_test(v):
    factors, hours = r.LIMITS["5.7 pressure factor"], r.LIMITS["5.7 hours"]
    return {f"p_{i} {STRESS}": k * v.p_op for i, k in enumerate(factors, 1)} | {
        "T_1 s": 3600 * hours[0] if v.tested == "strings" else r.LIMITS["5.7 single pipe, s"],
        "T_2 h": hours[1 if v.fluid == "liquid" else 2],
    }


def ballast(v):
    D = v.D_o + 2 * v.t_ins
    G, R = r.f20(v.D_o, v.D_o - 2 * v.t_n, D, v.rho_s, v.rho_ins), r.f21(D, v.rho_w)
    G_b, ring = r.f22(v.K_d, R, G, v.rho_b, v.rho_w), pi * v.t_c * (D + v.t_c)
    volume = ring + v.m_g / v.rho_b / 5
    return {
        f"G_bw {LOAD}": r.f24(G_b, v.rho_b, v.rho_w),
        "l_b m": r.f25(v.m_g, G_b),
        "t_b m": r.f27(r.f26(D, G, v.K_d, v.rho_b, v.rho_w), D),
        "K_f": r.f19(G, volume * v.rho_b, R, volume * v.rho_w),
    }


def liquefaction(v):
    return {
        f"rho_req {DENSITY}": 1.1 * r.f40(v.rho_g, v.W / 100, v.rho_w),
        f"rho_T {DENSITY}": r.f41(v.m, 0, pi * v.D_c**2 / 4, 0),
    }


def resonance(v):
    mass = r.f44_mass(v.m, v.rho_w, v.D_c)
    span = v.n, v.l_n, v.EJ, mass / r.G, v.N_0
    return {"P 1/s": r.f45(*span), "P_h 1/s": r.f45_hinged(*span)}


def dynamic_factor(v):
    damping = 0.7 * v.rho_w * v.D_c / (2 * r.f44_mass(v.m, v.rho_w, v.D_c))
    return {"delta": r.f46(0.3, v.omega, damping)}


def current(v):
    load = r.f50(0.7, v.rho_w, v.D_c, v.V)
    span = v.l_n, v.EJ, v.N_0, v.k_p * load, (1 - v.k_p) * load
    x = max((v.l_n * i / 20000 for i in range(20000)), key=lambda x: r.f53(x, *span))
    return {"M_cur kgf*m": r.f53(x, *span), "y_cur m": r.f52(x, *span)}


def ahead(v):
    rho, pontoons = v.rho_w / r.G, (v.K_l, v.K_f, v.S_p)
    C_f, C_w = (2.5e-3, 20) if v.surface == "rough" else (1.5e-3, 4)
    return {
        "R_f kgf": r.f58_friction(C_f, rho, v.S_w, v.V),
        "R_r kgf": r.f58_pipe(rho, pi * v.d**2 / 4, v.V),
        "R_p kgf": r.f58_pontoons(rho, r.f58_count(v.n), *pontoons, v.V),
        "R_w kgf": r.f58_waves(C_w, rho, *pontoons, r.f58_encounter(v.lambda_w, v.V), v.h),
    }


def irregular(v):
    return {"R_w kgf": r.f62(v.rho_w / r.G, v.S_p, v.h_3, v.V)}


def dragging(v):
    return {"R_g kgf": r.f59(v.K_s, v.G, r.TABLE_7[SOILS.index(v.soil)][v.dragged == "chain"])}


def oblique(v):
    string, K = (v.rho_w / r.G, v.d, v.L, v.S_p), r.f58_encounter(v.lambda_w, v.V)
    return {
        "R_calm kgf": r.f60(v.C_x, v.C_p, *string, v.K_l, v.V, v.beta),
        "R_w kgf": r.f61(*string, K, v.h, v.beta),
    }


def each(**options):
    return [dict(zip(options, row, strict=True)) for row in product(*options.values())]


AHEAD = "rho_w d V S_w S_p K_l K_f h lambda_w"
STRINGS = each(surface=["rough"], pontoons=["standard"], n=[5, 30, 31], C_p=[0.26])
STRINGS += each(surface=["smooth"], pontoons=["vertical"], n=[12], C_p=[0.26])
LOADS = each(part=PARTS, loads=["operating", "combined"])
CYCLES = each(joint=JOINTS, medium=["air", "sea"])
BENDS = each(part=["pipeline"], r_b=["30 m"], straightened=["yes", "no"])
TESTS = each(tested=["strings", "pipes"], fluid=["liquid", "gas"])
# The method, its second reading, the inputs drawn at random, and the cases.
READINGS = [
    ("wall", wall, STEEL, "D_o t E sigma_u K_1 K_n p_op rho_w H eta", [{}] * 3),
    ("stress", stress, STEEL, "D_o t p sigma_y K_1 K_n sigma_l M_t Q theta", LOADS),
    ("buckling", buckling, STEEL, "D_o t E p_w sigma_c R phi_s", each(part=PARTS * 3)),
    ("buckling", collapse, STEEL, "", each(product=["gas", "oil"])),
    ("fatigue", fatigue, STEEL, "sigma_u sigma_y sigma_1 sigma_max sigma_min", CYCLES),
    ("ovality", ovality, STEEL, "D_o D_max D_min", BENDS),
    ("pressure_test", pressure_test, STEEL, "p_op", TESTS),
    (
        "ballast",
        ballast,
        COATED,
        "D_o t_n t_ins t_c rho_w rho_s rho_ins rho_b K_d m_g",
        [{"l_g": "5 m"}] * 3,
    ),
    ("liquefaction", liquefaction, COATED, "D_c m rho_w rho_g W", [{}] * 2),
    ("lay_resonance", resonance, SPAN, "EJ N_0 l_n D_c m rho_w", each(n=[1, 3], d_o=["0.7 m"])),
    (
        "lay_resonance",
        dynamic_factor,
        SPAN,
        "D_c m rho_w omega",
        [{"P": "0.3 1/s", "d_o": "0.7 m"}],
    ),
    ("lay_current", current, SPAN, "EJ N_0 l_n D_c rho_w V k_p", [{"d_o": "0.7 m"}] * 2),
    ("tow_ahead", ahead, TOW, AHEAD, STRINGS),
    ("tow_ahead", irregular, TOW, "rho_w S_p h_3 V", each(n=[5, 40])),
    ("tow_ahead", dragging, TOW, "G K_s", each(soil=SOILS, dragged=["pipe", "chain"])),
    ("tow_oblique", oblique, TOW, "rho_w d L V S_p K_l h lambda_w beta C_x C_p", [{}] * 3),
]


@pytest.mark.parametrize("entry", READINGS, ids=lambda entry: entry[1].__name__)
def test_the_formulas_agree(entry):
    method, reading, ranges, names, cases = entry
    random = Random(412)
    for case in cases:
        v, given = draw(random, {name: ranges[name] for name in names.split()})
        expected = reading(SimpleNamespace(**vars(v), **case))
        want = [key.split()[0] for key in expected]
        result = keelbook.calc(f"pipeline.{method}", given | case, want=want)
        found = {key: result.value(*key.split()) for key in expected}
        rel = 2 * ROUNDED_G if ranges in (SPAN, TOW) else 1e-9
        assert found == pytest.approx(expected, rel=rel), case


def least_weight(v, s, phases):
    """In kgf/m, with the quotient that the last column of table 2 rounds."""
    zone, (m, f, _) = r.zone(s.H, s.lambda_w, s.h), r.TABLE_2[SOILS.index(s.soil)]
    wave = v.rho_w, v.D_c, s.h, s.lambda_w
    inertial, velocity = r.f34(*wave, s.theta_x), r.f35(*wave, s.epsilon_x)
    factor = {"deep": 0, "shallow": 1, "shore": s.alpha}[zone] * r.table_3(s.l_s, s.lambda_w)

    def weight(delta_xi, delta_xv):
        P_x, P_z = (
            r.f30(factor, load, s.phi, r.f36(C, v.rho_w, v.D_c, s.V), s.beta)
            for load, C in (
                (r.f32(inertial, delta_xi, velocity, delta_xv), s.C_x),
                (-r.f33(velocity, delta_xv), s.C_z),
            )
        )
        return r.f28(1.1, 1 / (m * f), P_x, P_z)

    flotation = (v.K_d - 1) * r.f21(v.D_c, v.rho_w) if zone == "deep" else 0
    return flotation + max(weight(*phase) for phase in phases)


def test_the_route_agrees_in_each_zone_soil_and_span():
    random = Random(81)
    v, given = draw(random, {name: COATED[name] for name in list(COATED)[:9]})
    v.D_c = v.D_o + 2 * v.t_ins + 2 * v.t_c
    rows = []
    for case in each(H=[2.5, 20, 70], soil=SOILS[:4], l_s=[0.2, 0.4, 0.9, 2]):
        row = {"name": f"S{len(rows)}"} | vars(draw(random, SECTION)[0]) | case
        rows.append(row | {"l_s": row["l_s"] * row["lambda_w"]})
    given["route"] = csv(SECTION | dict.fromkeys(["H", "l_s"], (0, 0, "m")), rows)
    table = keelbook.calc("pipeline.route", given, want="route.G_req").table("route")
    wave = [(sin(i * pi / 400), cos(i * pi / 400) ** 2) for i in range(201)]
    for found, row in zip(table, rows, strict=True):
        s = SimpleNamespace(**row)
        # The source's formula squares the cosine for the inertial load too.
        oblique = [(inertial / abs(cos(s.phi)), drag) for inertial, drag in wave]
        for name, phases in (("G", [(0, 1)]), ("G_req", oblique)):
            expected = least_weight(v, s, [(s.delta_xi, s.delta_xv), *phases]) * 9.80665e-3
            assert found[name] == pytest.approx(expected, rel=ROUNDED_G)


@pytest.mark.parametrize("seed", range(3))
def test_the_barge_agrees_with_the_equation_of_motion_by_finite_differences(seed):
    random = Random(seed)
    ranges = {name: SPAN[name] for name in SPAN if name not in ("V", "k_p")} | BARGE
    (v, given), (s, _) = draw(random, ranges), draw(random, MOTION)
    given |= {"d_o": "0.7 m", "motions": csv(MOTION, [vars(s)])}
    (row,) = keelbook.calc("pipeline.lay_weather", given, want="motions.sigma").table("motions")
    span = v.omega, v.l_n, v.EJ, r.f44_mass(v.m, v.rho_w, v.D_c) / r.G, v.N_0
    planes = {
        "v": (r.f42(v.L, v.l_st, s.psi, s.a_z, v.y_st, s.theta), s.psi, v.M_st),
        "h": (r.f43(s.a_y, v.h_1, s.theta), 0, v.M_cur),
    }
    for plane, (b, psi, static) in planes.items():
        moment = row[f"M_d{plane}"] / 9.80665e-3
        assert row[f"b_{plane}"] == pytest.approx(b)
        # The library has one drag for the whole span, and its books state this 5 %.
        assert moment == pytest.approx(
            r.f44(b, psi, *span, r.f50(0.7, v.rho_w, v.D_c, 1)), rel=0.05
        )
        stress = r.f56(v.N_0, v.F, static + moment, v.W) * 9.80665e-6
        assert row[f"sigma_{plane}"] == pytest.approx(stress)


def test_slow_motion_gives_the_legible_term_of_47():
    given = {"EJ": "6.76e7 kgf*m^2", "N_0": "45000 kgf", "l_n": "222 m", "omega": "1e-4 1/s"}
    given |= {"m_0": "1488 kg/m", "c_d": "308 kg/m^2", "L": "107 m", "l_st": "100 m"}
    given["y_st"] = "10 m"
    given["motions"] = "h [m],psi [rad],theta [rad],a_z [m],a_y [m]\n3,0.013,0.048,0.72,0.64\n"
    solved, legible = (
        keelbook.calc("pipeline.lay_weather", given | {"dynamics": way}, want="motions.M_dv")
        for way in ("equation", "legible")
    )
    assert solved.table("motions")[0]["M_dv"] == pytest.approx(
        legible.table("motions")[0]["M_dv"], rel=1e-4
    )
