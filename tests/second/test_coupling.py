"""The couplings in the library against their second transcription."""

from random import Random
from types import SimpleNamespace

import pytest
from second import coupling_reading as r

import keelbook

# Name: (least, greatest, unit).
RANGES = {
    "P": (200, 3000, "kW"),
    "L_B": (15, 40, "m"),
    "B_B": (7, 14, "m"),
    "L_p": (20, 80, "m"),
    "B_p": (8, 12, "m"),
    "d_p": (1, 4, "m"),
    "A_WL": (200, 900, "m^2"),
    "L": (130, 350, "m"),
    "h": (5, 10, "m"),
    "A_M": (2, 12, "cm^2"),
    "l": (2, 5, "m"),
    "beta": (0, 9, "deg"),
    "alpha": (0, 150, "deg"),
    "A": (2, 12, "m^2"),
    "V": (8, 20, "km/h"),
    "F_rope": (100, 500, "kN"),
    "F_pull": (20, 90, "kN"),
    "F_hold": (100, 500, "kN"),
    "phi": (0, 0.2, "deg"),
}
ONLY = {1: ("B_B", "d_p", "waters", "barge_winch"), 2: ("alpha", "A", "V")}


def method_1(v):
    F_B = r.f_1_1_2(v.P, v.L_B, v.B_B, r.K_DANUBE_ELBE)
    F_p = r.f_1_1_3(v.P, v.n, v.B_p, r.K_DANUBE_ELBE, v.L_B, v.L_p, v.L)
    force = (F_B, v.B_B) if v.joint == "pusher" else (F_p, v.B_p)
    values = {"F_B": F_B, "F_y": r.f_1_1_4(v.P)} | ({"F_p": F_p} if v.joint == "barges" else {})
    if v.coupling == "ropeless":
        return values | {"F_x": r.f_1_3_1(*force, v.h)}
    if v.n_3 == 3:
        values["F_Hp"] = r.f_1_2_4_2(v.L_p, v.B_p, v.d_p)
    return values | {
        "F_Br": r.f_1_2_1(*force, v.n_1, v.h),
        "F_v0": r.f_1_2_2(*force, v.h, v.A_M, v.n_4, v.l),
        "F_v_min": r.f_1_2_2_3(v.P),
    }


def method_2(v):
    F_Q = r.f_2_1_2_1_4(v.P, v.alpha) + r.f_2_1_2_1_5(v.A, v.V)
    M = r.f_2_1_2_1_1(F_Q, v.L_B, v.L)
    values = {"F_Q": F_Q, "F_y": r.f_2_1_3(F_Q), "k_1": r.f_2_1_2_1_2(v.L), "M_B": M}
    if v.joint == "barges":
        values["M_p"] = r.f_2_1_2_2(F_Q, v.L_B, v.L_p, v.L, v.n)
        M = max(M, values["M_p"])
    if v.coupling == "ropeless":
        return values | {"F_x": r.f_2_3_1(M, v.h)}
    return values | {
        "F_Br": r.f_2_2_1(M, v.n_1, v.h),
        "F_v0": r.f_2_2_2_1(M, v.h, v.A_M, v.n_4, v.l),
        "F_v_min": r.f_2_2_2_2(v.P, v.A, v.V),
    }


@pytest.mark.parametrize("joint", ["pusher", "barges"])
@pytest.mark.parametrize("coupling", ["ropes", "ropeless"])
@pytest.mark.parametrize(("number", "reading"), [(1, method_1), (2, method_2)])
def test_both_readings_agree(number, reading, coupling, joint):
    random = Random(f"{number}{coupling}{joint}")
    for turn in range(6):
        drawn = {name: random.uniform(low, high) for name, (low, high, _) in RANGES.items()}
        plain = {"n": turn + 1, "n_4": 6 - turn, "n_1": 3 + turn, "n_2": 1 + turn % 2}
        plain |= {"n_3": 2 + turn % 3, "lead": ("fixed", "sheaves")[turn % 2]}
        plain |= {"joint": joint, "coupling": coupling}
        plain |= {"waters": "danube_elbe", "barge_winch": "yes"}
        v = SimpleNamespace(**drawn, **plain)
        sigma, tau = random.uniform(50, 200), random.uniform(20, 90)
        stress = r.f_1_2_5(sigma, tau)
        R_eH = stress / r.SHARE_OF_YIELD * (1.001 if turn % 2 else 0.999)
        part = {"name": "Pin", "sigma": f"{sigma} MPa", "tau": f"{tau} MPa", "R_eH": f"{R_eH} MPa"}
        given = plain | {name: f"{x} {RANGES[name][2]}" for name, x in drawn.items()}
        given = {name: x for name, x in given.items() if name not in ONLY[3 - number]}
        given |= {"steering_known": "yes"} if number == 2 else {}
        result = keelbook.calc(f"coupling.method_{number}", given, parts=[part])

        values = reading(v) | {"F_z": r.f_1_1_5(v.L_p, v.A_WL)}
        met = {"stress": bool(turn % 2)}
        if coupling == "ropes":
            F_v = max(values["F_v0"], values["F_v_min"])
            values |= {"F_t": r.f_1_2_3(F_v, v.n_2, v.n_3, v.lead == "sheaves"), "F_H": v.F_rope}
            met |= {"span": v.l >= r.SHORTEST_ROPE, "parallel": v.beta <= r.MOST_DIVERGENCE}
            if v.lead == "fixed":
                met["turns"] = v.n_3 <= r.MOST_FALLS_ON_BOLLARDS
        else:
            values["phi_allow"] = r.f_1_3_3(v.n_4)
        assert {name: result.value(name) for name in values} == pytest.approx(values)
        assert result.table("parts")[0]["sigma_v"] == pytest.approx(stress)
        checks = result.record.sections[0].checks
        assert {c.name: c.verdict == "pass" for c in checks if c.name in met} == met
