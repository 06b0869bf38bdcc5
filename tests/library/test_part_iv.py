"""Each limit of Part IV and of the Grain Rules, from both sides, through stability.intact.

The curves are GZ = top·sin(90°·θ/peak), so that each bound follows from a closed form.
"""

import random
from math import asin, atan, cos, degrees, hypot, pi, radians, sin, tan

import numpy as np
import pytest

import keelbook
from keelbook.rules.library import Library
from keelbook.rules.model import UseStep
from support import assert_all_steps_recompute, refusal

KG, DELTA, WEIGHT = 6.0, 6500, 9.81 * 6500
SHIP = {
    "ship_type": "unlisted",
    "area": "unrestricted",
    "L": "110 m",
    "L_wl": "110 m",
    "B": "18 m",
    "D": "9 m",
    "d": "6 m",
    "Delta": f"{DELTA} t",
    "C_b": 0.6,
    "A_v": "100 m^2",
    "z_v": "7 m",
    "A_k": "0 m^2",
    "theta_deck": "30 deg",
    "theta_f": "70 deg",
}


def intact(top=1.0, peak=90, rise=0.0, h=None, step=2.5, **changes):
    """By default GZ = sin θ. ``rise`` moves the centre of gravity on the same hull."""
    kn = "theta [deg],KN [m]\n" + "\n".join(
        f"{t},{top * sin(radians(90 * t / peak)) + KG * sin(radians(t)):.9f}"
        for t in np.arange(step, 71, step)
    )
    height = f"{KG + rise:.6f} m"
    given = {"kn": kn, "KM": f"{KG + (h or top * 90 / peak):.6f} m", "KG": height, "KG_0": height}
    given = {name: value for name, value in (SHIP | given | changes).items() if value is not None}
    return keelbook.calc("stability.intact", given)


def outcomes(result):
    return {check.name: check.outcome for part in result.record.walk() for check in part.checks}


def unchecked(result):
    names = {each.name for each in result.unchecked if not each.name.endswith("_declared")}
    return names - {"conditions", "declarations", "grain_stowage"}


def area(peak, end, start=0):
    """Under a curve whose top is 1 m."""
    n = 90 / peak
    return (cos(radians(n * start)) - cos(radians(n * end))) / n


def wind(heel, pressure, lever=7):
    """The windage that heels the default ship to this angle."""
    return sin(radians(heel)) * WEIGHT * 1000 / (pressure * lever)


def residual(lever, end):
    """Under sin θ − lever·cos θ, from its zero."""
    return hypot(1, lever) - cos(radians(end)) - lever * sin(radians(end))


def solved(function, low, high):
    from scipy.optimize import brentq

    return brentq(function, low, high)


def jerk(heel):
    """The lateral area at which the jerk of TUG balances sin θ at this heel."""
    share = heel / degrees(atan(2 * 3 / 18))
    c_2, c_3 = min(share / 3 + 0.5, 1), min(max(0.26 * share + 0.3, 0.5), 0.83)
    arm = 5 * cos(radians(heel)) + c_3 * 6
    return sin(radians(heel)) * 2 * WEIGHT / (2.8 * 0.3 * c_2 * 1.025 * 2.57**2 * arm)


def grain_area(lever):
    """Up to the greatest difference of the levers, for a top of 0.5 m at 30°; by strips."""
    theta = np.arange(0, 40, 0.001)
    spare = 0.5 * np.sin(np.radians(3 * theta)) - lever * (1 - theta / 200)
    return radians(0.001) * spare[: spare.argmax()].clip(0).sum()


TIMBER = {"ship_type": "bulk_carrier", "loading": "timber"}
ICED = {"area": "R1", "icing": "full", "L": "70 m", "L_wl": "70 m"}
WIDE, SUPPLY = {"D": "7 m"}, {"ship_type": "supply", "L": "70 m", "L_wl": "70 m"}
PASSENGER = {"ship_type": "passenger", "V_0": "1 m/s", "M_p": "1 t*m"}
BOXES = {"ship_type": "dry_cargo", "loading": "containers", "area": "R2", "V_0": "1 m/s"}
GRAIN = {"loading": "grain", "mu": "1 m^3/t", "M_v": "1 m^4"}
FISHING = {"ship_type": "fishing", "L": "40 m", "L_wl": "40 m", "single_deck": "yes"}
GROUNDS = FISHING | {"operation": "fishing", "theta_hatch": "30 deg"}
SMALL = {"L": "22 m", "L_wl": "22 m", "area": "R3"}
TUG = {"ship_type": "tug", "BP": "1 kN", "propulsion": "conventional", "h_tow": "5 m"}
TUG |= {"L_h": "44 m", "A_p": "1 m^2", "theta_f": "40 deg", "f_stern": "1 m"}
DUMP = {"ship_type": "hopper", "operation": "one_side", "y_spoil": "0.001 m"}
BUCKETS = {"ship_type": "bucket_dredger", "peak": 45}
LIFT = {"P_L": "650 t", "y_L": "0 m", "z_L": "20 m", "theta_gear": "30 deg", "h_lift": "0 m"}
LIMITED = LIFT | {"lift_rules": "limited", "M_wind": "1 kN*m"}
OTHER_WAY = LIFT | {"lift_rules": "alternative"}
PONTOON = {"ship_type": "pontoon"}
DOCK = {"ship_type": "dock", "theta_idle": "5 deg", "theta_cranes": "2 deg", "H_dock": "100 m"}
DOCK |= {"psi_cranes": "1 deg", "M_cranes": "0 t*m", "f_pontoon": "5 m"}
BERTH = {"ship_type": "berth_connected", "theta_bilge": "20 deg"}
MONITORS = {"z_monitors": "13 m", "F_thrusters": "100 kN", "z_thrusters": "1 m"}
WELL = {"V_well": "100 m^3", "z_well": "10 m", "rho": "1 t/m^3"}
TURN = 9.81 * 110 / (0.2 * 3)
"""The square of the speed that gives a lever of 1 m in a turn."""
LEAST, MOST = 1, -1

LIMITS = [
    ("gm", {}, "h", "", LEAST, 0.15),
    ("gm", {"ship_type": "ro_ro"}, "h", "", LEAST, 0.2),
    ("gm", {"ship_type": "ro_ro", "loading": "ballast"}, "h", "", LEAST, 0.15),
    ("gm", TIMBER, "h", "", LEAST, 0.1),
    ("gm", TIMBER | {"timber_stowed": "no"}, "h", "", LEAST, 0.15),
    ("gm", GRAIN, "h", "", LEAST, 0.3),
    ("gm", FISHING, "h", "", LEAST, 0.35),
    ("gm", FISHING | {"ship_type": "factory", "loading": "light_ship"}, "h", "", LEAST, 0.054),
    ("gm", SMALL, "h", "", LEAST, 0.5),
    ("gm", GROUNDS | SMALL, "h", "", LEAST, 0.35),
    ("gm", BERTH, "h", "", LEAST, 0.15),
    ("well", WELL, "i_well", "m^4", MOST, 0.85 * 6600 - 500),
    ("area_30", {}, "top", "", LEAST, 0.055 / area(90, 30)),
    ("area_40", {}, "top", "", LEAST, 0.09 / area(90, 40)),
    ("area_40", TIMBER, "top", "", LEAST, 0.08 / area(90, 40)),
    ("area_30_40", {"theta_f": "35 deg"}, "top", "", LEAST, 0.03 / area(90, 35, 30)),
    ("lever", {"peak": 45}, "top", "", LEAST, 0.20),
    ("lever", {"peak": 45, "L": "90 m"}, "top", "", LEAST, 0.23),
    ("lever", TIMBER | {"peak": 20}, "top", "", LEAST, 0.25),
    ("lever", ICED | {"peak": 26}, "top", "", LEAST, 0.20),
    ("lever", FISHING | ICED | {"peak": 45}, "top", "", LEAST, 0.25),
    ("lever", SUPPLY | {"peak": 35}, "top", "", LEAST, 0.20),
    ("lever", GROUNDS | SMALL | {"peak": 45}, "top", "", LEAST, 0.20),
    ("maximum", {}, "peak", "", LEAST, 30),
    ("maximum", {"D": "8 m"}, "peak", "", LEAST, 27),
    ("maximum", ICED, "peak", "", LEAST, 25),
    ("maximum", ICED | {"area": "unrestricted"}, "peak", "", LEAST, 30),
    ("maximum", WIDE, "peak", "", LEAST, 15),
    ("maximum", WIDE | {"relief_agreed": "no"}, "peak", "", LEAST, 25),
    ("maximum", WIDE | {"peak": 20}, "top", "", LEAST, 0.065 / area(20, 20)),
    ("maximum", SUPPLY, "peak", "", LEAST, 15),
    ("maximum", SUPPLY | {"peak": 20}, "top", "", LEAST, 0.065 / area(20, 20)),
    ("wind_heel", {}, "A_v", "m^2", MOST, wind(16, 504)),
    ("wind_heel", {"theta_deck": "10 deg"}, "A_v", "m^2", MOST, wind(8, 504)),
    ("wind_heel", TIMBER | {"theta_deck": "10 deg"}, "A_v", "m^2", MOST, wind(16, 504)),
    ("wind_heel", FISHING | {"Z": "4 m"}, "A_v", "m^2", MOST, wind(16, 460)),
    ("wind_heel", GROUNDS | {"Z": "1 m"}, "A_v", "m^2", MOST, wind(16, 353)),
    ("wind_heel", GROUNDS | {"area": "R2"}, "A_v", "m^2", MOST, wind(16, 176.4)),
    ("wind_heel", BUCKETS | {"peak": 90, "operation": "zone_1"}, "A_v", "m^2", MOST, wind(16, 270)),
    ("hatch", GROUNDS, "theta_hatch", "deg", LEAST, 20),
    ("crowding", PASSENGER, "M_p", "t*m", MOST, DELTA * sin(radians(10))),
    ("crowding", FISHING | {"processing_crew": "yes"}, "M_p", "t*m", MOST, DELTA * 0.17365),
    ("crowding", PASSENGER | SMALL, "M_p", "t*m", MOST, DELTA * sin(radians(12))),
    ("crowding", PASSENGER | SMALL | {"f_0": "1 m"}, "M_p", "t*m", MOST, DELTA * sin(atan(0.1))),
    ("turning", PASSENGER | {"ship_type": "special_purpose"}, "V_0", "m/s", MOST, 17.67),
    ("turning", BOXES, "V_0", "m/s", MOST, (TURN * sin(radians(15))) ** 0.5),
    ("wind", BOXES, "A_v", "m^2", MOST, wind(15, 504)),
    ("wind", BOXES | {"theta_coaming": "40 deg"}, "A_v", "m^2", MOST, wind(16, 504)),
    ("heel", GRAIN, "M_v", "m^4", MOST, DELTA * sin(radians(12)) / 0.94),
    ("heel", GRAIN | {"theta_deck": "8 deg"}, "M_v", "m^4", MOST, DELTA * sin(radians(8)) / 0.96),
    (
        "residual_area",
        GRAIN | {"top": 0.5, "peak": 30},
        "M_v",
        "m^4",
        MOST,
        DELTA * solved(lambda lever: grain_area(lever) - 0.075, 0.05, 0.45),
    ),
    ("port_range", {"ship_type": "tanker", "operation": "port"}, "peak", "", LEAST, 10),
    # The areas balance where the work of the thrust equals that of the righting lever.
    ("towing", TUG, "BP", "kN", MOST, WEIGHT / 2.5 * tan(radians(20))),
    (
        "towing",
        TUG | {"propulsion": "azimuth_near", "l_tow": "11 m"},
        "BP",
        "kN",
        MOST,
        WEIGHT / (5 * 0.9 / 1.1) * tan(radians(20)),
    ),
    ("jerk", TUG, "A_p", "m^2", MOST, jerk(40)),
    ("stern_freeboard", TUG, "f_stern", "m", LEAST, 0.55),
    ("stern_freeboard", SUPPLY, "f_stern", "m", LEAST, 0.35),
    ("bucket_lever", BUCKETS, "top", "", LEAST, 0.4),
    ("bucket_lever", BUCKETS | {"operation": "zone_1"}, "top", "", LEAST, 0.25),
    ("spoil_heel", DUMP, "y_spoil", "m", MOST, 5 * tan(radians(25))),
    ("spoil_lever", DUMP | {"y_spoil": "0.00001 m"}, "top", "", LEAST, 0.2),
    ("spoil_range", DUMP, "theta_f", "deg", LEAST, 30),
    ("spoil_heel", DUMP | {"operation": "chute"}, "M_chute", "t*m", MOST, DELTA * 2.7 / 9),
    ("flooding_angle", SMALL, "theta_f", "deg", LEAST, 40),
    ("area", SMALL | {"area": "R1"}, "L", "m", LEAST, 20),
    ("area", SMALL | {"area": "R2"}, "L", "m", LEAST, 15),
    ("boom", FISHING | SMALL, "M_boom", "t*m", MOST, DELTA * sin(radians(10))),
    ("monitors", MONITORS, "F_monitors", "kN", MOST, (WEIGHT * sin(radians(5)) - 200) / 10),
    ("gear_heel", LIFT | {"theta_gear": "5 deg"}, "y_L", "m", MOST, 10 * tan(radians(5))),
    ("lift_freeboard", LIFT | {"exposed": "no"}, "f_0", "m", LEAST, 0.5),
    ("lift_freeboard", LIFT, "f_0", "m", LEAST, 1),
    ("lift_freeboard", LIFT, "h_lift", "m", MOST, 4),
    ("lift_freeboard", LIFT | {"y_L": "1 m"}, "f_0", "m", LEAST, hypot(1, 0.1) + 0.9),
    ("lift_heel", OTHER_WAY, "y_L", "m", MOST, 10 * tan(radians(10))),
    ("lift_heel", LIMITED, "y_L", "m", MOST, 10 * tan(radians(30))),
    ("lift_area", LIMITED, "y_L", "m", MOST, solved(lambda y: residual(y / 10, 20) - 0.03, 0, 3)),
    ("lift_area", OTHER_WAY | {"peak": 30}, "top", "", LEAST, 0.080 / area(30, 30)),
    ("lift_area", OTHER_WAY | {"exposed": "no"}, "top", "", LEAST, 0.053 / area(90, 40)),
    ("lift_wind", LIMITED, "M_wind", "kN*m", MOST, WEIGHT * area(90, 70) / radians(70) / 1.4),
    ("pontoon_area", PONTOON | {"peak": 12, "step": 1}, "top", "", LEAST, 0.08 / area(12, 12)),
    ("pontoon_wind", PONTOON, "A_v", "m^2", MOST, wind(15, 540)),
    ("pontoon_range", PONTOON, "theta_f", "deg", LEAST, 19),
    ("dock_heel", DOCK, "A_v", "m^2", MOST, wind(4, 3400, 4)),
    ("dock_heel", DOCK | {"operation": "submerging"}, "A_v", "m^2", MOST, wind(4, 800, 4)),
    ("crane_heel", DOCK, "A_v", "m^2", MOST, wind(2, 800, 4)),
    ("crane_trim", DOCK, "M_cranes", "t*m", MOST, DELTA * 100 * tan(radians(1))),
    ("berth_heel", BERTH, "A_v", "m^2", MOST, wind(10, 3400, 4)),
    ("berth_heel", BERTH | {"theta_fender": "6 deg"}, "A_v", "m^2", MOST, wind(6, 3400, 4)),
]


@pytest.mark.parametrize(("check", "ship", "name", "unit", "safe", "bound"), LIMITS)
def test_each_side_of_a_limit(check, ship, name, unit, safe, bound):
    # So near its limit, the jerk is met only by one reading of the bound on C₂.
    inside = "unchecked" if check == "jerk" else "pass"
    for side, outcome in ((safe, inside), (-safe, "fail")):
        value = bound * (1 + 0.005 * side)
        result = intact(**ship | {name: f"{value:.6f} {unit}" if unit else value})
        assert outcomes(result)[check] == outcome


@pytest.mark.parametrize("ship", [TUG | LIMITED | GRAIN, DUMP, DOCK, PASSENGER | SMALL])
def test_the_steps_recompute_and_nothing_cites_the_course(ship):
    result = intact(**ship)
    assert_all_steps_recompute(result.record)
    assert set(result.record.sources) <= {"rs-iv-2024", "rs-grain-2006"}


@pytest.mark.parametrize(
    "ship", [TUG | LIMITED | GRAIN | BOXES, DUMP, DOCK, PONTOON, PASSENGER | SMALL]
)
def test_tables_for_another_trim_earn_no_pass(ship):
    """But for the area of navigation and the freeboard at the stern, which they do not touch."""
    met = {name for name, each in outcomes(intact(**ship, at_trim="no")).items() if each == "pass"}
    assert met <= {"area", "stern_freeboard"}


@pytest.mark.parametrize("flag", ["at_trim", "one_side"])
def test_each_use_of_the_levers_is_told_of_their_trim_and_side(flag):
    for id in ("stability.intact", "stability.condition"):
        for use in Library().method(id).entries:
            if isinstance(use, UseStep) and use.whole and not use.unmet:
                assert (flag in use.arguments) == (flag in use.method.quantities)


def test_the_weather_criterion_on_the_fishing_grounds_ends_at_the_hatch():
    result = intact(**GROUNDS | {"A_v": "2000 m^2"})
    steady = 353 * 2000 * 7 / (1000 * WEIGHT)
    start, gust, end = asin(steady) - pi / 18, asin(1.5 * steady), pi / 6
    a = 1.5 * steady * (gust - start) + cos(gust) - cos(start)
    b = cos(gust) - cos(end) - 1.5 * steady * (end - gust)
    assert result.value("K") == pytest.approx(b / a, rel=1e-4)


def test_a_dredger_rolls_further_in_restricted_service():
    """B/d = 3·1.0667 gives X₁ = 0.86; T = 14.21 s gives S = 0.035; √h/B = 0.0556, X₃ = 1.191."""
    result = intact(ship_type="hopper", area="R1", V_recess=f"{DELTA / 1.025 / 15} m^3")
    assert result.value("theta_r") == round(109 * 0.86 * 0.95 * (0.73 * 0.035) ** 0.5 * 1.191)


def test_a_stiff_river_sea_ship_may_sail_with_the_waves_restricted():
    stiff = {"ship_type": "dry_cargo", "area": "R2-RSN", "d": "7.5 m", "KG_0": "1 m"}
    assert 0.75 < (free := intact(**stiff)).value("K_star") < 1
    assert outcomes(free)["acceleration"] == "fail"
    assert intact(**stiff, h_wave="5 m").verdict == "pass"
    assert intact(**stiff, h_wave="5.1 m").verdict == "fail"


@pytest.mark.parametrize(
    ("ship", "left"),
    [
        ({}, set()),
        (TUG, set()),
        ({"ship_type": None}, {"ship_type"}),
        ({"edition": "textbook"}, {"rules_in_force"}),
        ({"ship_type": "tug", "f_stern": "1 m"}, {"towing"}),
        (TUG | {"A_p": None, "f_stern": None}, {"jerk", "stern_freeboard"}),
        (BOXES | {"V_0": None}, {"turning"}),
        (FISHING, {"passenger"}),
        (FISHING | {"Z": "3 m", "processing_crew": "no"}, {"weather", "wind_heel"}),
        ({"ship_type": "dry_cargo", "KG_0": None}, {"acceleration"}),
        (FISHING | SMALL, {"small_fishing"}),
        (GROUNDS | {"theta_hatch": None, "processing_crew": "no"}, {"weather", "hatch"}),
        ({"area": "R3"}, {"area_R3"}),
        ({"d": "4.01 m"}, set()),
        ({"d": "3.99 m"}, {"roll_range"}),
        ({"d": "8.6 m"}, {"roll_range"}),
        ({"top": 0.51}, set()),
        ({"top": 0.5}, {"roll_range"}),
        ({"d": "3.99 m", "roll_agreed": "yes"}, set()),
        ({"d": "3.99 m", "roll_agreed": "no"}, {"weather"}),
        (WIDE | {"peak": 20}, {"agreement"}),
        (LIFT, {"load_loss"}),
        ({"ship_type": "hopper"}, {"hopper"}),
        (BERTH | {"theta_bilge": None}, {"berth_heel"}),
    ],
)
def test_what_is_not_given_is_not_checked(ship, left):
    assert unchecked(intact(**ship)) == left


def test_the_light_ship_is_exempt():
    assert intact(top=0.01, loading="light_ship").verdict == "none"


def test_work_that_is_not_the_ships_is_refused():
    assert "operation" in refusal(intact, operation="port")


def test_a_maximum_that_the_step_cannot_settle_is_not_checked():
    """A box barge of 16 × 9.2 m at 6 m, whose true maximum is at 28.9°."""
    levers = [1.14796, 2.32268, 3.40144, 4.20291, 4.72498, 4.98072, 5.02779, 4.89411]
    kn = [{"theta": f"{10 * n} deg", "KN": f"{each} m"} for n, each in enumerate(levers, 1)]
    result = intact(kn=kn, rise=0.2, KM="6.5556 m", B="16 m", D="9.2 m")
    assert result.value("theta_m") > 30
    assert [each.cause for each in result.unchecked if each.name == "maximum"] == ["coarse"]


@pytest.mark.parametrize(
    ("changes", "check", "left"),
    [
        ({"trim": "-0.5 m"}, "area_40", False),
        ({"trim": "-0.6 m"}, "area_40", True),
        ({"trim": "-0.6 m"} | PASSENGER, "crowding", True),
        ({}, "unknown_trim", True),
        ({"ship_type": "dry_cargo", "area": "R2-RSN"}, "acceleration", True),
        ({"ship_type": "dredger", "area": "R1"}, "weather", True),
    ],
)
def test_a_condition_that_lacks_tables_by_trim_or_its_uncorrected_height(changes, check, left):
    kn = [
        {"Delta": "6500 t", "theta": f"{t} deg", "KN": f"{7 * sin(radians(t)):.6f} m"}
        for t in range(10, 71, 10)
    ]
    given = SHIP | {"kn": kn, "KM": "7 m", "KG": "6 m"} | changes
    assert (check in unchecked(keelbook.calc("stability.condition", given))) == left


@pytest.mark.parametrize(("trim", "left"), [("0.5 m", False), ("0.6 m", True)])
def test_no_limit_for_a_trim_is_taken_from_tables_for_an_even_keel(trim, left):
    kn = "Delta [t]," + KN.replace("\n", "\n6500,")
    tables = {"kn": kn, "hydrostatics": "d [m],Delta [t],KM [m]\n6,6500,7", "trim": trim}
    tables |= {"flooding": "d [m],theta_f [deg]\n6,60", "deck": "d [m],theta_deck [deg]\n6,20"}
    points = {"displacements": "Delta [t]\n6500", "heights": "KG [m]\n6", "L": "110 m"}
    assert bool(keelbook.calc("stability.grain_moments", tables | points).unchecked) == left
    ship = {name: SHIP[name] for name in SHIP.keys() - {"d", "theta_f", "theta_deck"}}
    limit = keelbook.calc("stability.limit", ship | tables, roll_agreed="yes")
    assert ("incomplete" in unchecked(limit)) == left


SHIPS = [TIMBER, ICED, SUPPLY, PASSENGER, BOXES, GRAIN, GROUNDS, TUG, DUMP, OTHER_WAY, PONTOON]
OPTIONAL = ["ship_type", "V_0", "M_p", "BP", "A_p", "f_stern", "theta_hatch", "theta_gear"]


def marginal(seed):
    draw = random.Random(seed)
    ship = SHIPS[seed % len(SHIPS)] | {"step": 5, "A_v": f"{draw.uniform(200, 2000):.0f} m^2"}
    return ship | {"top": draw.uniform(0.2, 0.6), "peak": draw.uniform(24, 50)}, draw


def failed(result):
    return {name for name, outcome in outcomes(result).items() if outcome == "fail"}


@pytest.mark.parametrize("seed", range(11))
def test_a_higher_centre_of_gravity_or_more_windage_never_mends_a_ship(seed):
    """The true exceptions are the acceleration criterion, and K where the roll steps down."""
    ship, draw = marginal(seed)
    before = failed(intact(**ship)) - {"acceleration"}
    more = f"{float(ship['A_v'].split()[0]) * draw.uniform(1, 2):.0f} m^2"
    assert before <= failed(intact(**ship | {"A_v": more}))
    assert before - {"weather"} <= failed(intact(**ship, rise=draw.uniform(0.01, 0.3)))


@pytest.mark.parametrize("ship", [PASSENGER, TUG, GROUNDS | {"processing_crew": "no"}, DOCK, BERTH])
def test_leaving_out_an_input_never_clears_a_ship(ship):
    for name in ship.keys() & {*OPTIONAL, "theta_idle", "M_cranes", "theta_bilge"}:
        if name != "ship_type" or "operation" not in ship:
            assert unchecked(intact(**ship | {name: None})), name


@pytest.mark.parametrize(
    ("rules", "exposed", "spare"),
    [
        ("standard", "yes", lambda first: 1.4 * first),
        ("standard", "no", lambda first: first),
        ("alternative", "yes", lambda first: first + 0.037),
    ],
)
def test_each_side_of_the_limit_on_losing_the_load(rules, exposed, spare):
    """The counter-ballast gives 0.25·cos θ, and the ship swings from 5° on the other side."""
    bound = solved(lambda end: residual(0.25, end) - spare(residual(0.25, -5)), 15, 50)
    kn = [{"theta": f"{t} deg", "KN": f"{sin(radians(t)):.9f} m"} for t in range(5, 51, 5)]
    given = {"Delta_L": "2100 t", "P_L": "100 t", "CBM": "500 t*m", "theta_1": "5 deg", "kn": kn}
    given |= {"KG": "0 m", "lift_rules": rules, "exposed": exposed}
    for more, verdict in ((0.1, "pass"), (-0.1, "fail")):
        flooding = f"{bound + more:.4f} deg"
        assert keelbook.calc("stability.load_loss", given, theta_f=flooding).verdict == verdict


def book(folder, *sections):
    text = 'format = 1\n[book]\ntitle = "Ship"\n'
    for method, given in sections:
        lines = (f"{name} = '''{value}'''\n" for name, value in given.items())
        text += f'[[section]]\nmethod = "stability.{method}"\n[section.inputs]\n' + "".join(lines)
    (folder / "case.toml").write_text(text, "utf-8")
    return keelbook.check(folder / "case.toml")


KN = "theta [deg],KN [m]\n" + "\n".join(f"{t},{7 * sin(radians(t))}" for t in range(5, 71, 5))
UPRIGHT = SHIP | {"kn": KN, "KG": "6 m", "KM": "7 m"}


@pytest.mark.parametrize(
    "wrong", [{}, {"P_L": "65 t"}, {"theta_1": "5 deg"}, {"KG": "4.3 m"}, {"CBM": "10 t*m"}]
)
def test_the_loss_of_the_load_must_be_that_of_the_lift(tmp_path, wrong):
    """tan θ = 650/6500, and without the load KG = (6500·6 − 650·20)/5850."""
    loss = {"kn": KN, "KG": "4.444 m", "theta_f": "70 deg", "Delta_L": "6500 t", "P_L": "650 t"}
    lift = UPRIGHT | LIFT | {"y_L": "1 m"}
    both = book(tmp_path, ("intact", lift), ("load_loss", loss | {"theta_1": "5.711 deg"} | wrong))
    assert unchecked(both) == ({"load_loss", "lift"} if wrong else set())


@pytest.mark.parametrize(("answer", "left"), [("yes", False), ("not_applicable", True)])
def test_deck_timber_on_any_ship_needs_its_declaration(tmp_path, answer, left):
    declared = {"ship_type": "unlisted", "L": "110 m", "timber": answer}
    both = book(tmp_path, ("intact", UPRIGHT | {"loading": "timber"}), ("declarations", declared))
    assert ("timber_declared" in {each.name for each in both.unchecked}) == left


@pytest.mark.parametrize(
    ("ship_type", "length", "name", "left"),
    [
        ("tug", 30, "inclined", True),
        ("tug", 30, "tow_lines", True),
        ("supply", 60, "tow_lines", False),
        ("passenger", 30, "damage_stability", True),
        ("dry_cargo", 79, "damage_stability", False),
        ("dry_cargo", 80, "damage_stability", True),
        ("bulk_carrier", 149, "software", True),
        ("bulk_carrier", 150, "software", False),
        ("hopper", 60, "spoil", True),
    ],
)
def test_a_requirement_that_applies_cannot_be_declared_away(ship_type, length, name, left):
    given = {"ship_type": ship_type, "L": f"{length} m", name: "not_applicable"}
    assert (name in unchecked(keelbook.calc("stability.declarations", given))) == left


def test_a_heel_that_the_step_cannot_settle_is_not_checked():
    """The true curve has a knee at 8°, which a table at 10° hides."""

    def crowded(step):
        levers = {t: min(0.02 * t, 0.128 + 0.004 * t) for t in np.arange(step, 71, step)}
        kn = [
            {"theta": f"{t} deg", "KN": f"{lever + KG * sin(radians(t)):.6f} m"}
            for t, lever in levers.items()
        ]
        given = PASSENGER | {"M_p": f"{0.166 * DELTA:.1f} t*m", "kn": kn}
        return outcomes(intact(**given))["crowding"]

    assert (crowded(10), crowded(1)) == ("unchecked", "pass")


def required(conditions, **ship):
    table = "name,rule_case,stores [%],loading\n" + conditions
    return keelbook.calc("stability.required_conditions", ship, conditions=table, ice_zone="none")


DRY = "A,3.2.1.1,100,cargo\nB,3.2.1.2,10,cargo\nC,3.2.1.3,98,ballast\nD,3.2.1.4,10,ballast\n"


@pytest.mark.parametrize(
    ("conditions", "ship", "missing"),
    [
        (DRY, {}, []),
        (DRY.replace("10,ballast", "10,cargo"), {}, ["3.2.1.4"]),
        (DRY, {"ship_type": "timber"}, [f"3.3.1.{n}" for n in range(1, 7)] + ["3.3.6"]),
        (DRY, {"area": "R2-RSN"}, ["3.12.2"]),
        (DRY, {"deck_cargo": "yes"}, ["3.2.3.1", "3.2.3.2"]),
        (
            DRY.replace("3.2.1.3", "3.2.1.3 3.3.1.5") + "E,3.3.1.1 3.3.1.3,100,timber",
            {},
            ["3.3.1.2", "3.3.1.4", "3.3.1.6", "3.3.6"],
        ),
    ],
)
def test_the_required_conditions_follow_the_ship_and_her_cargo(conditions, ship, missing):
    result = required(conditions, **{"ship_type": "dry_cargo", "area": "R1"} | ship)
    assert [row["clause"] for row in result.table("due") if not row["found"]] == missing
    assert result.verdict == ("fail" if missing else "pass")


def test_conditions_that_name_no_clause_are_not_checked():
    assert unchecked(required("A,,,cargo", ship_type="tanker")) == {"unnamed"}
    assert not required("A,,,cargo", ship_type="berth_connected").unchecked
    assert "no loading condition" in refusal(required, "A,3.4.9,,cargo", ship_type="tanker")


@pytest.mark.parametrize(
    ("spread", "count", "unmet"),
    [(0.0195, 8, set()), (0.0197, 8, {"error"}), (0.001, 6, {"number"})],
)
def test_the_quality_of_an_inclining_test(spread, count, unmet):
    """Eight readings of 1 ± s have an error of 5.4·s/√7, which is 0.04 m at s = 0.0196."""
    shifts = [
        {"name": str(n), "M": "50 t*m", "theta": f"{degrees(atan(0.05 / h)):.9f} deg"}
        for n, h in enumerate([1 + spread, 1 - spread] * (count // 2))
    ]
    masses = {"Delta": "1000 t", "Delta_0": "950 t", "Delta_1": "2000 t"}
    result = keelbook.calc("stability.inclining", masses, shifts=shifts, h="1 m", l_max="1 m")
    assert failed(result) == unmet
    if unmet == {"error"}:
        assert result.value("h_taken") == pytest.approx(1 - 5.4 * spread / 7**0.5)


@pytest.mark.parametrize(
    ("changes", "needed"),
    [
        ({"Delta_1": "1009 t"}, "calculation"),
        ({"Delta_1": "1011 t"}, "weighing"),
        ({"Delta_1": "1021 t"}, "inclining"),
        ({"x_1": "0.6 m"}, "weighing"),
        ({"z_1": "5.06 m"}, "inclining"),
        ({"Delta_1": "1019 t", "occasion": "periodic"}, "nothing"),
        ({"x_1": "0.6 m", "occasion": "series"}, "inclining"),
    ],
)
def test_a_change_of_the_light_ship(changes, needed):
    given = {"occasion": "alteration", "L": "100 m", "Delta_0": "1000 t", "Delta_1": "1000 t"}
    given |= {"x_0": "0 m", "x_1": "0 m", "z_0": "5 m", "z_1": "5 m"}
    assert keelbook.calc("stability.light_ship_change", given | changes)["needed"] == needed


@pytest.mark.parametrize(("d", "warned"), [("3.99 m", True), ("4.01 m", False)])
def test_a_verdict_that_rests_on_an_accepted_roll_says_so(d, warned):
    notes = [n.name for part in intact(d=d, roll_agreed="yes").record.walk() for n in part.notes]
    assert ("roll_accepted" in notes) == warned
