"""Ice, tanks, hoppers, lost loads, required conditions and inclining follow a second reading."""

from collections import Counter

import numpy as np
import pytest
from second import loading_reading as read
from second.part_iv_reading import sin
from second.runs import checks, csv, met, run
from second.test_stability import agrees


def spread(mean, step, n=8):
    return [mean + step * (i - (n - 1) / 2) for i in range(n)]


TESTS = [
    (spread(0.201, 0.001), 1, 1),
    (spread(0.199, 0.001), 1, 1),
    (spread(1, 0.0085), 1, 1),
    (spread(1, 0.0087), 1, 1),
    (spread(3, 0.0148), 2, 1),
    (spread(3, 0.0152), 2, 1),
    (spread(3, 0.0108), 0.5, 1),
    (spread(3, 0.0106), 0.5, 1),
    (spread(3, 0.0135), 1, 1),
    (spread(3, 0.0135), 2, 0.5),
    (spread(3, 0.0135), 2, 0.51),
    *((spread(1, 0.01, n), 1, 1) for n in (7, 9, 10, 11, 12, 13, 14, 15, 16, 20)),
    ([*spread(1, 0.002), 1.2], 1, 1),
    ([*spread(1, 0.002, 7), 1.2], 1, 1),
    ([*spread(1, 0.002, 10), 1.04, 1.2], 1, 1),
]


@pytest.mark.parametrize(("heights", "h", "l_max"), TESTS)
def test_an_inclining_test(heights, h, l_max):
    shifts = [(i, 40, np.degrees(np.arctan(40 / 1100 / each))) for i, each in enumerate(heights)]
    given = {"Delta": "1100 t", "Delta_0": "1000 t", "Delta_1": "1250 t", "h": f"{h} m"}
    given |= {"l_max": f"{l_max} m", "shifts": csv("name,M [t*m],theta [deg]", shifts)}
    result = run("inclining", given)
    verdicts, taken = read.inclining(heights, 1000, 1250, h, l_max)
    assert met(result) == verdicts
    if taken:
        assert result.value("h_taken", "m") == pytest.approx(taken, abs=1e-6)


CHANGES = {
    ("series", 105, 1000): [(1.49, 0.49, 3), (-1.51, 0, 0), (0, -0.51, 0)],
    ("series", 30, 60): [(1.99, 0, 0), (2.01, 0, 0)],
    ("series", 200, 9000): [(0.99, 0, 0), (1.01, 0, 0)],
    ("periodic", 100, 60): [(1.99, 0.99, 3), (-2.01, 0, 0), (0, 1.01, 0)],
    ("alteration", 100, 1000): [
        (0.99, 0.49, 0.49),
        (1.01, 0, 0),
        (0, -0.51, 0),
        (0, 0, -0.51),
        (1.99, 0.99, 0.99),
        (-2.01, 0, 0),
        (0, 1.01, 0),
        (0, 0, -1.01),
    ],
    ("alteration", 20, 50): [(1.9, 0, 0), (2.1, 0, 0), (3.9, 0, 0), (4.1, 0, 0)],
}


@pytest.mark.parametrize(("occasion", "L", "Delta"), CHANGES)
def test_whether_she_must_be_inclined(occasion, L, Delta):
    for mass, x, z in CHANGES[occasion, L, Delta]:
        given = {"occasion": occasion, "L": f"{L} m", "Delta_0": f"{Delta} t", "x_0": "9 m"}
        given |= {"Delta_1": f"{Delta * (1 + mass / 100)} t", "x_1": f"{9 + L * x / 100} m"}
        given |= {"z_0": "5 m", "z_1": f"{5 + z / 20} m"}
        answer = run("light_ship_change", given).record.sections[0].values["needed"].value
        assert answer == read.needed(occasion, L, Delta, mass, x, z), (mass, x, z)


@pytest.mark.parametrize("icing", ["half", "full"])
@pytest.mark.parametrize("ship_type", ["tug", "salvage_tug"])
def test_the_default_ice(ship_type, icing):
    decks, least, own = [(700, 9), (200, 14)], (500, 10), (360, 11.5)
    given = {"ship_type": ship_type, "icing": icing, "area": "R1", "d_min": "5 m"}
    given |= {
        "hydrostatics": "d [m],Delta [t],KM [m]\n5,5000,8\n7,7000,8",
        "loads": "name,P [t],z [m]\nShip,6000,7",
        "windage": csv("d [m],A [m^2],z_A [m]", [(5, *least), (6, *own), (7, *own)]),
        "open_decks": csv("name,S [m^2],z [m],x [m]", [(S, S, z, 0) for S, z in decks]),
    }
    result = run("condition", given, want=["Delta", "KG", "A_v", "z_w"])
    mass, height = read.ice(icing, ship_type == "salvage_tug", decks, *least)
    got = [
        result.value(*each) for each in (("Delta", "t"), ("KG", "m"), ("A_v", "m^2"), ("z_w", "m"))
    ]
    KG = (6000 * 7 + mass * height) / (6000 + mass)
    windage = read.windage(icing, ship_type == "salvage_tug", least, own)
    assert got == pytest.approx([6000 + mass, KG, *windage])


TYPES = (
    "unlisted passenger dry_cargo ro_ro timber tanker fishing factory special_purpose tug hopper "
    "bucket_dredger dredger container supply crane pontoon dock berth_connected"
)
SHIPS = [
    *({"ship_type": each} for each in TYPES.split()),
    {"ship_type": "bulk_carrier", "deck_cargo": "yes"},
    {"ship_type": "river_sea", "area": "R2-RSN"},
    {"ship_type": "dry_cargo", "area": "R2-RSN(4,5)"},
    {"ship_type": "tanker", "bunkering": "yes"},
    {"ship_type": "salvage_tug", "cargo_holds": "yes"},
    {"ship_type": "special_purpose", "cargo_holds": "yes"},
]


@pytest.mark.parametrize("ship", SHIPS, ids=lambda ship: " ".join(ship.values()))
def test_the_required_conditions(ship):
    conditions = "name,rule_case,loading\nAny,1.4.8.2.3,ballast"
    result = run("required_conditions", {"area": "R1", "conditions": conditions} | ship)
    due = [(row["clause"], row["stores"]) for row in result.table("due")]
    assert Counter(due) == Counter(read.required(**ship))


@pytest.mark.parametrize(
    ("ship", "clause", "answers", "does_not"),
    [
        ({"ship_type": "passenger"}, "3.1.1.1", "cargo,none,voyage", ["cargo,half,voyage"]),
        ({"ship_type": "tanker"}, "3.4.1.1", "cargo,none,voyage", ["cargo,none,port"]),
        ({"ship_type": "tanker"}, "3.4.1.3", "ballast,none,voyage", ["light_ship,none,voyage"]),
        ({"ship_type": "ro_ro"}, "3.10.2.1", "containers,none,voyage", ["cargo,none,voyage"]),
        ({"ship_type": "dredger"}, "3.8.3.1.1", "ballast,none,voyage", ["ballast,none,zone_1"]),
        (
            {"ship_type": "hopper"},
            "3.8.3.2.1",
            "cargo,none,zone_1",
            ["cargo,none,one_side", "ballast,none,zone_1"],
        ),
        (
            {"ship_type": "hopper", "y_spoil": "2 m"},
            "3.8.4.5",
            "cargo,none,one_side",
            ["cargo,none,zone_2"],
        ),
        (
            {"ship_type": "dredger", "M_chute": "9 t*m"},
            "3.8.4.7",
            "cargo,none,chute",
            ["cargo,none,zone_2"],
        ),
        ({"ship_type": "dock"}, "4.3.2.1", "cargo,none,voyage", ["cargo,none,submerging"]),
        ({"ship_type": "pontoon"}, "4.2.2.1.2", "light_ship,none,voyage", ["cargo,none,voyage"]),
        ({"ship_type": "pontoon"}, "4.2.2.1.3", "cargo,full,voyage", ["ballast,full,voyage"]),
    ],
)
def test_a_condition_that_escapes_criteria_is_not_the_required_one(ship, clause, answers, does_not):
    rows = [(i, clause, each) for i, each in enumerate([answers, *does_not])]
    conditions = csv("name,rule_case,loading,icing,operation", rows)
    due = run("required_conditions", {"area": "R1", "conditions": conditions} | ship).table("due")
    assert [row["found"] for row in due if row["clause"] == clause] == [1]


@pytest.mark.parametrize(
    ("condition", "counts"),
    [("cargo,voyage", True), ("light_ship,voyage", False), ("cargo,port", False)],
)
def test_ice_counts_only_where_the_criteria_apply(condition, counts):
    given = {"ship_type": "tanker", "area": "R1", "ice_zone": "half"}
    given["conditions"] = f"name,icing,loading,operation\nIced,half,{condition}"
    assert met(run("required_conditions", given)) == {"iced": counts}


@pytest.mark.parametrize(("V", "rho"), [(600, 1.31), (900, 1.3), (0, 1.8)])
def test_an_open_hopper(V, rho):
    given = {
        "offsets": csv("x [m],z [m],y [m]", [(x, z, 6) for x in (0, 60) for z in (0, 5)]),
        "hopper": "x_1 [m],x_2 [m],y_1 [m],y_2 [m],z_1 [m],z_2 [m]\n15,45,-4,4,1,5",
        "overflow": csv("x [m],y [m],z [m]", [(x, y, 5) for x in (15, 45) for y in (-4, 4)]),
        "openings": "name,x [m],y [m],z [m]\nVent,30,1,8",
    }
    given |= {"P_ship": "1200 t", "x_ship": "30 m", "z_ship": "3 m"}
    given |= {"V_spoil": f"{V} m^3", "rho_spoil": f"{rho} t/m^3"}
    rows = run("hopper", given, want="heeled").table("heeled")[:25:4]
    masses, moments = np.transpose(
        [read.hopper((60, 12, 5), (30, 8, 1), 1200, 3, V, rho, row["theta"]) for row in rows]
    )
    assert [row["M"] for row in rows] == pytest.approx(moments, abs=0.5)
    levers = moments / np.maximum(masses, masses[0])
    assert [row["l"] for row in rows] == pytest.approx(levers, abs=5e-4)


# Box tanks: length, breadth, height, density, category, liquid, group.
TANKS = {
    "Wide": (10, 7.5, 1, 0.9, "stores", "fuel", ""),
    "Port": (10, 6.5, 6, 0.9, "stores", "fuel", "wings"),
    "Starboard": (10, 6, 6, 0.9, "stores", "fuel", "wings"),
    "Cargo": (20, 10, 8, 0.8, "cargo", "", ""),
    "Ballast": (8, 9, 2, 1.025, "ballast", "", ""),
    "Small": (4.7, 4, 4, 1, "stores", "", ""),
    "Not small": (4.9, 4, 4, 1, "stores", "", ""),
}
FILLS = [0, 50, 97.9, 98, 100]


def tanks(**more):
    spaces = [
        (name, "liquid", 25 * i, 25 * i + length, -b / 2, b / 2, 0, h, 1)
        for i, (name, (length, b, h, *_)) in enumerate(TANKS.items())
    ]
    given = {
        "offsets": csv("x [m],z [m],y [m]", [(x, z, 6) for x in (0, 180) for z in (0, 9)]),
        "compartments": csv(
            "name,kind,x_1 [m],x_2 [m],y_1 [m],y_2 [m],z_1 [m],z_2 [m],net", spaces
        ),
        "tanks": csv(
            "name,rho_l [t/m^3],category,liquid,group", [(name, *TANKS[name][3:]) for name in TANKS]
        ),
        "conditions": csv("name", zip(FILLS)),
        "fillings": csv(
            "condition,tank,fill [%]", [(fill, name, fill) for fill in FILLS for name in TANKS]
        ),
    }
    return run("tanks", given | {"Delta_min": "1500 t"} | more)


def test_the_free_surfaces_of_each_tank():
    got = {
        (float(row["condition"]), row["name"]): row["correction"] for row in tanks().table("items")
    }
    expected = {
        (fill, name): moment
        for fill in FILLS
        for name, moment in read.free_surfaces(TANKS, fill / 100, 1500).items()
    }
    assert got == pytest.approx(expected, rel=0.005)


def test_the_actual_shift_of_the_liquids():
    rows = tanks(lever_correction="shift").table("shifts")
    rows = [row for row in rows if row["theta"] in (10, 60)]
    assert len(rows) == 2 * len(FILLS)
    for row in rows:
        moments = read.free_surfaces(TANKS, float(row["condition"]) / 100, 1500, row["theta"])
        assert row["M"] == pytest.approx(sum(moments.values()), rel=1e-4)


@pytest.mark.parametrize(
    ("rules", "exposed", "CBM"),
    [
        ("standard", "yes", 1570),
        ("standard", "yes", 1500),
        ("standard", "no", 1740),
        ("standard", "no", 1700),
        ("alternative", "yes", 1430),
        ("alternative", "yes", 1400),
        ("alternative", "no", 1740),
        ("alternative", "no", 1700),
    ],
)
def test_the_loss_of_a_load(rules, exposed, CBM):
    kn = [(t, 0.5 * sin(2 * t) + 6 * sin(t)) for t in range(0, 81, 5)]
    given = {"Delta_L": "6200 t", "P_L": "200 t", "CBM": f"{CBM} t*m", "theta_1": "4 deg"}
    given |= {"KG": "6 m", "theta_f": "40 deg", "kn": csv("theta [deg],KN [m]", kn)}
    (check,) = checks(run("load_loss", given | {"lift_rules": rules, "exposed": exposed}))
    expected = read.load_loss(lambda t: 0.5 * sin(2 * t), CBM / 6000, 4, 40, rules, exposed)
    assert agrees(check, *expected)
