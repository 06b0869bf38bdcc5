"""Each type of ship gets the same values, limits and verdicts from a second reading of Part IV."""

import math
import operator

import numpy as np
import pytest
from second.part_iv_reading import cos, criteria, sin, towing

import keelbook

SIGNS = {">=": operator.ge, "<=": operator.le, ">": operator.gt, "<": operator.lt}
UNITS = {
    "m": "L L_wl L_pp L_h B D d KM KG KG_0 z_v Z h_wave l_tow h_tow r_tow f_stern z_monitors "
    "z_thrusters f_0 y_spoil y_L z_L h_lift z_wind z_well TCG H_dock f_pontoon",
    "deg": "theta_f theta_deck theta_hatch theta_coaming theta_gear theta_bilge theta_fender "
    "theta_idle theta_cranes psi_cranes",
    "m^2": "A_v A_k A_p",
    "kN": "BP F_monitors F_thrusters",
    "t": "Delta P_L",
    "m/s": "V_0",
    "t*m": "M_p M_chute CBM M_cranes M_boom",
    "kN*m": "M_wind",
    "Pa": "p_storm",
    "m^3": "V_well V_recess",
    "m^4": "M_v i_well",
    "m^3/t": "mu",
}
UNIT = {name: unit for unit, names in UNITS.items() for name in names.split()}

# The curve has the initial slope h, and its maximum `lever` at the angle `peak`.
# A hollow at the angle `dip` gives it two maxima.
SHIP = {
    "ship_type": "tanker",
    "area": "unrestricted",
    "loading": "cargo",
    "icing": "none",
    "L": 95,
    "B": 16,
    "D": 9,
}
SHIP |= {
    "d": 6,
    "Delta": 6500,
    "C_b": 0.68,
    "KG": 6.2,
    "A_v": 600,
    "z_v": 7,
    "A_k": 28,
    "theta_f": 55,
    "theta_deck": 19,
}
SHIP |= {"h": 0.8, "lever": 0.5, "peak": 38}
BOAT = SHIP | {
    "L": 32,
    "B": 9,
    "D": 4.6,
    "d": 3.4,
    "Delta": 520,
    "C_b": 0.53,
    "KG": 3.6,
    "A_v": 110,
    "z_v": 4,
    "A_k": 7,
}
BOAT |= {"theta_deck": 16}
SMALL = BOAT | {
    "L": 19,
    "B": 6,
    "D": 2.6,
    "d": 2,
    "Delta": 120,
    "KG": 2.1,
    "A_v": 40,
    "A_k": 0,
    "theta_deck": 11.31,
}
WIDE = SHIP | {"B": 20, "D": 7, "d": 4.5, "KG": 5.5, "h": 1.5, "area": "R1", "theta_deck": 14}
DRY = SHIP | {"ship_type": "dry_cargo"}
RIVER = WIDE | {
    "ship_type": "river_sea",
    "area": "R2-RSN",
    "B": 14,
    "D": 6,
    "d": 3.2,
    "KG": 3,
    "A_k": 0,
    "Delta": 3500,
}
TIMBER = SHIP | {"ship_type": "timber", "loading": "timber"}
GRAIN = DRY | {"loading": "grain", "M_v": 900, "mu": 1.3}
LINER = SHIP | {"ship_type": "passenger", "M_p": 600, "V_0": 8}
BOXES = SHIP | {"ship_type": "container", "loading": "containers", "V_0": 8, "area": "R2"}
FISHER = BOAT | {"ship_type": "fishing", "single_deck": "yes", "processing_crew": "no"}
HAULING = FISHER | {"operation": "fishing", "theta_hatch": 21}
TUG = BOAT | {
    "ship_type": "tug",
    "BP": 350,
    "propulsion": "conventional",
    "l_tow": 11,
    "h_tow": 4.5,
}
TUG |= {"r_tow": 0.4, "L_h": 12, "L_pp": 30, "A_p": 95, "f_stern": 0.17, "h": 1.3, "lever": 0.7}
SUPPLY = WIDE | {"ship_type": "supply", "D": 8.5, "f_stern": 0.48}
BUCKETS = SHIP | {"ship_type": "bucket_dredger", "area": "R2"}
FIRE = SHIP | {"F_monitors": 150, "z_monitors": 22, "F_thrusters": 150, "z_thrusters": 1}
PONTOON = WIDE | {"ship_type": "pontoon", "L": 120, "h": 4, "lever": 0.8, "peak": 16}
HOPPER = SHIP | {
    "ship_type": "hopper",
    "hopper_levers": "yes",
    "area": "R1",
    "operation": "one_side",
}
CHUTE = SHIP | {"ship_type": "dredger", "operation": "chute", "f_0": 1.5}
CRANE = SHIP | {
    "ship_type": "crane",
    "operation": "lifting",
    "P_L": 50,
    "y_L": 14,
    "z_L": 25,
    "CBM": 200,
}
CRANE |= {"theta_gear": 6, "f_0": 2, "exposed": "yes", "h_lift": 1.5, "lift_rules": "standard"}
DOCK = WIDE | {"ship_type": "dock", "cranes": "no", "z_wind": 8, "h": 4, "lever": 1.5}
BERTHED = WIDE | {"ship_type": "berth_connected", "z_wind": 6, "theta_bilge": 9, "theta_fender": 12}
CRANES = DOCK | {"cranes": "yes", "theta_idle": 3.7, "theta_cranes": 0.9, "psi_cranes": 0.5}
CRANES |= {"M_cranes": 5000, "H_dock": 100, "f_pontoon": 0.4}
WELL = SHIP | {"V_well": 60, "z_well": 9.2}
HUMPS = SHIP | {"peak": 45, "h": 1.1, "lever": 0.6, "theta_f": 70}
LIGHT = FISHER | {"loading": "light_ship"}
FACTORY = LINER | {"ship_type": "factory", "single_deck": "yes"}
LIMITED = CRANE | {"lift_rules": "limited", "M_wind": 9000}
BOOM = SMALL | {"ship_type": "fishing", "single_deck": "yes", "processing_crew": "no", "area": "R2"}
BOOM |= {"operation": "fishing", "theta_hatch": 45}

CASES = {
    "general": SHIP,
    "low curve": SHIP | {"h": 0.14, "lever": 0.215, "peak": 29, "A_v": 100},
    "early flooding": SHIP | {"theta_f": 33, "area": "R1", "C_b": 0.57, "d": 4.8},
    "windage": SHIP | {"A_v": 2900, "z_v": 12, "theta_deck": 24, "bilge": "sharp"},
    "arctic": SHIP | {"arctic": "yes", "area": "R3-RSN", "KG": 8.9, "L": 110, "C_b": 0.47},
    "relief by breadth": WIDE | {"D": 8.5, "peak": 27},
    "beyond the relief by breadth": WIDE | {"D": 8.5, "peak": 25},
    "very wide": WIDE | {"peak": 23, "h": 2, "relief_agreed": "yes"},
    "very wide, relief given up": WIDE | {"peak": 23, "h": 2, "relief_agreed": "no"},
    "very wide, small area": WIDE | {"peak": 22, "h": 0.8, "lever": 0.22, "relief_agreed": "yes"},
    "ice, restricted": SHIP | {"icing": "full", "area": "R2", "peak": 26, "lever": 0.21, "h": 0.6},
    "ice, restricted, low": SHIP
    | {"icing": "full", "area": "R2", "peak": 24, "lever": 0.19, "h": 0.5},
    "ice, unrestricted": SHIP | {"icing": "half", "peak": 26, "lever": 0.21, "h": 0.6},
    "passengers": LINER,
    "passengers, heeled": LINER | {"M_p": 1050, "V_0": 15},
    "special personnel": LINER | {"ship_type": "special_purpose"},
    "dry cargo": DRY,
    "dry cargo, stiff": DRY | {"h": 3, "lever": 1.4, "KG": 4.5},
    "dry cargo in ballast": DRY | {"h": 3, "lever": 1.4, "KG": 4.5, "loading": "ballast"},
    "ro-ro": DRY | {"ship_type": "ro_ro", "h": 0.19},
    "ro-ro, iced": DRY | {"ship_type": "ro_ro", "h": 0.19, "icing": "full"},
    "timber": TIMBER | {"h": 0.11, "lever": 0.27, "theta_deck": 8},
    "timber, low": TIMBER | {"h": 0.09, "lever": 0.24},
    "timber, loosely stowed": TIMBER | {"h": 0.11, "lever": 0.27, "timber_stowed": "no"},
    "timber on a ro-ro": TIMBER | {"ship_type": "ro_ro", "h": 0.17},
    "grain": GRAIN,
    "grain, shifted": GRAIN | {"M_v": 1500, "h": 0.29, "lever": 0.4, "peak": 44},
    "grain, low deck": GRAIN | {"loading": "bulk", "theta_deck": 7, "peak": 32},
    "tanker in port": SHIP | {"operation": "port", "h": 0.16, "lever": 0.02, "peak": 11},
    "tanker in port, short range": SHIP
    | {"operation": "port", "h": 0.14, "lever": 0.015, "peak": 9.5},
    "fishing": FISHER | {"Z": 2.4},
    "fishing, restricted": FISHER | {"Z": 2.4, "area": "R1", "h": 0.34},
    "fishing, two decks": FISHER | {"single_deck": "no", "h": 0.34},
    "fishing, iced": FISHER | {"icing": "full", "area": "R1", "peak": 27, "lever": 0.24, "h": 0.6},
    "hauling": HAULING | {"Z": 2.4},
    "hauling, low hatch": HAULING | {"area": "R2", "theta_hatch": 19},
    "tug": TUG,
    "tug, stern drive": TUG | {"propulsion": "azimuth_near", "BP": 650, "f_stern": 0.15, "L_h": 16},
    "tug, over the bow": TUG | {"propulsion": "azimuth_far", "l_tow": 22, "L_h": 3},
    "tug, tripped": TUG | {"L_h": 16, "h": 0.8, "lever": 0.62, "theta_f": 31, "A_p": 110},
    "tug, capsized": TUG
    | {"L_h": 16, "h": 0.5, "lever": 0.3, "peak": 36, "theta_f": 31, "A_p": 110},
    "tug, overpowered": TUG | {"propulsion": "azimuth_near", "BP": 900, "theta_f": 40},
    "containers": BOXES,
    "containers, heeled": BOXES | {"V_0": 15, "A_v": 2300, "z_v": 10},
    "containers on hatches": BOXES | {"theta_coaming": 35, "ship_type": "dry_cargo"},
    "small": SMALL | {"area": "R2", "h": 0.52, "theta_f": 41},
    "small, tender": SMALL | {"area": "R2", "h": 0.48, "theta_f": 39},
    "small, passengers": SMALL | {"ship_type": "passenger", "area": "R3", "M_p": 14},
    "river-sea": RIVER | {"h": 1.2, "lever": 0.7},
    "river-sea in ballast": RIVER
    | {"h": 3.6, "lever": 1.5, "loading": "ballast", "area": "R2-RSN(4,5)"},
    "river-sea, waves limited": RIVER | {"h": 3.6, "lever": 1.5, "h_wave": 4.5},
    "river-sea, very stiff": RIVER | {"h": 5, "lever": 2, "h_wave": 4.5},
    "supply": SUPPLY | {"peak": 22, "h": 1.8},
    "supply, low": SUPPLY | {"peak": 19, "h": 1.5, "lever": 0.32, "f_stern": 0.47},
    "supply, late maximum": SUPPLY | {"h": 0.2, "lever": 0.32, "peak": 52},
    "buckets": BUCKETS | {"lever": 0.39},
    "buckets in zone 1": BUCKETS | {"lever": 0.39, "operation": "zone_1"},
    "monitors": FIRE,
    "monitors, heeled": FIRE | {"F_monitors": 230},
    "pontoon": PONTOON,
    "pontoon, low": PONTOON | {"peak": 8.5, "lever": 0.4, "A_v": 3000, "z_v": 9, "theta_deck": 6},
    "spoil": HOPPER | {"y_spoil": 1},
    "spoil, heeled": HOPPER | {"y_spoil": 2.5},
    "spoil, no reserve": HOPPER | {"y_spoil": 2.7, "theta_f": 45},
    "chute": CHUTE | {"M_chute": 600},
    "lift": CRANE,
    "lift, heeled": CRANE | {"P_L": 95, "exposed": "no"},
    "lift, alternative": CRANE | {"lift_rules": "alternative"},
    "lift, alternative, heeled": CRANE | {"lift_rules": "alternative", "P_L": 175, "exposed": "no"},
    "dock": DOCK,
    "dock, submerging": DOCK | {"operation": "submerging", "h": 0.7, "lever": 0.4},
    "berthed": BERTHED,
    "berthed, heeled": BERTHED | {"A_v": 900},
    "well": WELL | {"i_well": 3910},
    "well, too wide": WELL | {"i_well": 3930},
    "well of a single-decker": FISHER | {"V_well": 8, "z_well": 4.7, "i_well": 240},
    "two maxima": HUMPS | {"dip": 32},
    "two maxima, the first early": HUMPS | {"dip": 30},
    "two maxima, the first the greater": HUMPS | {"dip": 37, "peak": 36},
    "two maxima, very wide": WIDE | {"peak": 28, "h": 1.6, "dip": 30, "relief_agreed": "yes"},
    "light fishing vessel": LIGHT | {"h": 0.051},
    "light fishing vessel, tender": LIGHT | {"h": 0.049},
    "light factory ship": FACTORY | {"loading": "light_ship", "B": 22, "h": 0.065},
    "light tanker": SHIP | {"loading": "light_ship", "h": 0.01},
    "processing crew": FISHER | {"processing_crew": "yes", "M_p": 65, "V_0": 6},
    "processing crew, heeled": FISHER | {"processing_crew": "yes", "M_p": 80, "V_0": 11},
    "factory ship": FACTORY | {"h": 0.34, "L": 71},
    "factory ship of 70 m, iced": FACTORY | {"h": 0.34, "L": 70, "icing": "full", "area": "R1"},
    "like a supply vessel": WIDE
    | {
        "ship_type": "special_purpose",
        "supply_like": "yes",
        "D": 10,
        "peak": 22,
        "h": 1.8,
        "M_p": 300,
        "V_0": 7,
    },
    "salvage tug": TUG | {"ship_type": "salvage_tug"},
    "bulk carrier": GRAIN | {"ship_type": "bulk_carrier", "loading": "bulk", "h": 1.8, "lever": 1},
    "no chapter": SHIP | {"ship_type": "unlisted"},
    "recesses": SHIP
    | {
        "ship_type": "hopper",
        "hopper_levers": "yes",
        "area": "R2",
        "operation": "zone_2",
        "V_recess": 900,
    },
    "boom": BOOM | {"h": 0.36, "lever": 0.21, "M_boom": 7},
    "boom, heeled": BOOM | {"h": 0.34, "lever": 0.19, "M_boom": 8},
    "lift within limits": LIMITED | {"P_L": 40},
    "lift within limits, heeled": LIMITED | {"P_L": 170},
    "dock cranes": CRANES | {"f_pontoon": 0.45},
    "dock cranes, heeled": CRANES | {"theta_idle": 3.6, "theta_cranes": 0.8, "f_pontoon": 0.35},
    "dock cranes, sheltered": CRANES | {"theta_idle": 5, "p_storm": 910, "psi_cranes": 0.4},
    "dock cranes, submerging": CRANES | {"operation": "submerging", "theta_idle": 0.8},
    "list": SHIP | {"TCG": 0.08},
    "list to port": SHIP | {"TCG": -0.16},
    "list, passengers": LINER | {"TCG": -0.06},
    "list, containers": BOXES | {"TCG": 0.09},
    "list, timber": TIMBER | {"TCG": 0.03, "h": 0.3, "lever": 0.27},
    "list, grain": GRAIN | {"TCG": -0.07},
    "list, tug": TUG | {"TCG": -0.1},
    "list, supply": SUPPLY | {"TCG": 0.1, "peak": 22, "h": 1.8},
    "list, monitors": FIRE | {"TCG": -0.03},
    "list, in port": SHIP | {"operation": "port", "h": 0.3, "lever": 0.04, "peak": 11, "TCG": 0.01},
    "list, pontoon": PONTOON | {"TCG": 0.35, "peak": 11},
    "list, spoil": HOPPER | {"y_spoil": 1, "TCG": -0.1},
    "list, chute": CHUTE | {"M_chute": 600, "TCG": -0.03},
    "list, lift": CRANE | {"TCG": -0.02},
    "list, dock": DOCK | {"TCG": -0.05},
    "list, berthed": BERTHED | {"TCG": -0.05},
}


class Ship(dict):
    __getattr__ = dict.get

    def gz(self, angle):
        return self.upright(angle) - abs(self.TCG or 0) * cos(angle)

    def upright(self, angle):
        n = 90 / self.peak
        wave = sin((n * angle).clip(-270, 270))
        dip = 0.12 * np.exp(-(((abs(angle) - self.dip) / 5) ** 2)) if self.dip else 0
        return self.h / n * wave + (self.lever - self.h / n) * wave**3 - np.sign(angle) * dip


def ship(case):
    KG = case["KG"]
    return Ship(case, KM=KG + case["h"], KG_0=KG - 0.05, L_wl=1.03 * case["L"])


def sections(s):
    given = {name: f"{s[name]} {UNIT[name]}" if name in UNIT else s[name] for name in s}
    for name in ("h", "lever", "peak", "dip"):
        given.pop(name, None)
    angles = np.arange(0, 80.1, 1)
    rows = zip(angles, s.upright(angles) + s.KG * sin(angles), strict=True)
    given["kn"] = "theta [deg],KN [m]\n" + "".join(f"{t},{kn}\n" for t, kn in rows)
    return list(keelbook.calc("stability.intact", given).record.walk())


def judged(s):
    return [
        each for part in sections(s) for each in part.checks if each.verdict in ("pass", "fail")
    ]


def agrees(check, name, value, sign, limit):
    if math.isinf(value):
        return (check.name, check.verdict) == (name, "fail")
    return (
        check.name == name
        and (check.verdict == "pass") == SIGNS[sign](value, limit)
        and any(
            math.isclose(fact.left.value, value, rel_tol=0.004, abs_tol=1e-4)
            and math.isclose(fact.right.value, limit, rel_tol=0.002, abs_tol=1e-4)
            for fact in check.facts
        )
    )


@pytest.mark.parametrize("name", CASES)
def test_values_limits_and_verdicts(name):
    s = ship(CASES[name])
    checks, expected = judged(s), list(criteria(s))
    missing = [each for each in expected if not any(agrees(check, *each) for check in checks)]
    other = [
        (check.name, check.verdict, [(fact.left.value, fact.right.value) for fact in check.facts])
        for check in checks
        if not any(agrees(check, *each) for each in expected) and check.name != "area"
    ]
    assert not missing + other, f"read {missing}, got {other}"


def test_the_cases_fall_on_both_sides_of_each_limit():
    seen = {
        (name, SIGNS[sign](value, limit))
        for case in CASES.values()
        for name, value, sign, limit in criteria(ship(case))
    }
    assert [name for name, met in seen if (name, not met) not in seen] == []


@pytest.mark.parametrize("A_p", [95, 125])
def test_a_tug_that_passes_only_by_the_printed_bound_on_c_2_is_warned_of(A_p):
    s = ship(CASES["tug, tripped"] | {"A_p": A_p})
    printed, floor = (
        list(towing(s, bound))[1][1] < s.theta_f for bound in (np.minimum, np.maximum)
    )
    assert (printed, floor) == (True, A_p == 95)
    warned = any("C₂ ≥ 1" in note.text.en for part in sections(s) for note in part.notes)
    assert warned != floor


@pytest.mark.parametrize(
    ("case", "listed"),
    [
        (DRY, set()),
        (DRY | {"M_v": 9000, "mu": 1.3}, {"3.2.6"}),
        (TIMBER | {"M_v": 9000, "mu": 1.3}, {"3.2.6"}),
        (DRY | {"ship_type": "ro_ro", "M_p": 3000}, {"3.1.2, 3.1.3"}),
    ],
)
def test_a_heeling_moment_is_not_passed_over_in_silence(case, listed):
    clauses = {each.clause for part in sections(ship(case)) for each in part.unchecked}
    assert clauses & {"3.2.6", "3.1.2, 3.1.3"} == listed
