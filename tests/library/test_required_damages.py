"""The deterministic cases of a box-shaped ship, against lists drawn up from the rule."""

from itertools import pairwise

import pytest

import keelbook
from support import refusal

HEAD = "name,x_1 [m],x_2 [m],y_1 [m],y_2 [m],z_1 [m],z_2 [m],mu"
SPACES = {
    "Engine": "0,50,-12,12,0,12",
    "Bottom": "50,110,-12,12,0,2",
    "Port": "50,110,-12,-9,2,12",
    "Tank": "50,110,-9,9,2,12",
    "Starboard": "50,110,9,12,2,12",
    "Fore": "110,160,-12,12,0,12",
}
SHIP = {
    "ship_type": "oil_tanker",
    "L_1": "160 m",
    "B": "24 m",
    "DW": "15000 t",
    "machinery_aft": "yes",
    "machinery_space": "Engine",
    "d_s": "7 m",
    "x_FP": "160 m",
    "stages": 0,
    "offsets": "x [m],z [m],y [m]\n0,0,12\n0,12,12\n160,0,12\n160,12,12",
    "openings": "name,x [m],y [m],z [m]\nVent,10,0,14",
}
MIDDLE = {"B", "S", "BS", "ST", "BST"}
"""Of the double bottom, the starboard wing and the tank, what a side damage can open."""


def listed(spaces=SPACES, **changes):
    flooded = "\n".join([HEAD, *(f"{name},{box},0.95" for name, box in spaces.items())])
    inputs = {k: v for k, v in (SHIP | {"flooded": flooded} | changes).items() if v is not None}
    return keelbook.calc("subdivision.required_damages", **inputs).table("cases")


def initials(cases, spaces=SPACES):
    def rows(text):
        for part in text.split(", "):
            first, _, last = part.partition("–")
            yield from range(int(first) - 1, int(last or first))

    names = list(spaces)
    return {"".join(sorted(names[row][0] for row in rows(case["opened"]))) for case in cases}


def beside(initial):
    return {"".join(sorted(initial + each)) for each in MIDDLE}


@pytest.mark.parametrize(
    ("changes", "expected"),
    [
        ({"L_1": "150 m"}, MIDDLE | {"F"}),
        ({}, MIDDLE | {"E", "F"} | beside("F")),
        ({"machinery_aft": "no"}, MIDDLE | {"E", "F"} | beside("F") | beside("E")),
        ({"ship_type": "cargo", "mark": 1}, MIDDLE | {"E", "F"}),
        ({"ship_type": "cargo", "mark": 2}, MIDDLE | {"E", "F"} | beside("F") | beside("E")),
        (
            {"ship_type": "cargo", "ice_class": "Arc4", "d_i": "7 m", "L_i": "160 m"},
            {"E", "F", "B", "S", "BS"},
        ),
    ],
)
def test_the_position_of_damage_follows_the_ship(changes, expected):
    assert initials(listed(**changes)) == expected


def test_a_tapered_tank_leaves_a_wing_to_flood_alone_where_it_is_narrow():
    """The tank touches the shell at its aft end, and is 7 m from it at the forward bulkhead."""
    spaces = {
        "Engine": "0,50,-12,12,0,12,0.95,,",
        "Port": "50,110,-12,-12,0,12,0.95,,-5",
        "Tank": "50,110,-12,12,0,12,0.95,-5,5",
        "Starboard": "50,110,12,12,0,12,0.95,5,",
        "Fore": "110,160,-12,12,0,12,0.95,,",
    }
    rows = [f"{HEAD},y_1_fore [m],y_2_fore [m]", *map(",".join, spaces.items())]
    found = initials(listed(flooded="\n".join(rows), ship_type="cargo", mark=2), spaces)
    assert {"S", "FS", "ST", "EST"} <= found
    # A damage is 4.8 m deep and 9.8 m long; so far from the bulkhead the wing is 5.9 m wide.
    assert "FST" not in found


@pytest.mark.parametrize("end", ["top", "fore"])
def test_a_bottom_damage_opens_a_wedge_between_two_tanks_alone(end):
    """The tanks meet above the duct, or at its forward end. No side damage reaches it."""
    spaces = {
        "Engine": "0,50,-12,12,0,12,0.95,,",
        "Port": "50,110,-12,-2,0,1.5,0.95,,0",
        "Duct": "50,110,-2,2,0,1.5,0.95,0,0",
        "Starboard": "50,110,2,12,0,1.5,0.95,0,",
        "Tank": "50,110,-12,12,1.5,12,0.95,,",
        "Fore": "110,160,-12,12,0,12,0.95,,",
    }
    rows = [f"{HEAD},y_1_{end} [m],y_2_{end} [m]", *map(",".join, spaces.items())]
    assert "D" in initials(listed(flooded="\n".join(rows)), spaces)


def test_ice_breaches_the_engine_rooms_bulkhead_of_a_tanker():
    cases = listed(ice_class="Arc4", d_i="7 m", L_i="160 m")
    assert initials(case for case in cases if case["kind"] == "ice") == {"BE", "ES", "BES"}


def test_a_shallow_double_bottom_is_pierced_but_not_by_raking():
    spaces = {name: box.replace(",2", ",1.5") for name, box in SPACES.items()}
    cases = listed(spaces, DW="20000 t")
    assert "BT" in initials(cases)
    assert not any(case["kind"] == "raking" for case in cases)


def test_an_asymmetric_loading_or_opening_adds_the_other_side():
    liquid = "name,m [t],x [m],y [m],z [m]\nPort,100,80,-10,4"
    vent = "name,x [m],y [m],z [m]\nVent,10,3,14"
    assert "P" not in initials(listed())
    assert {"P", "S"} <= initials(listed(outflow=liquid)) & initials(listed(openings=vent))


def test_a_compartment_shorter_than_the_damage_floods_with_each_neighbour():
    spaces = {
        name: f"{ends},-12,12,0,12"
        for name, ends in {"Engine": "0,50", "Void": "50,55", "Fore": "55,160"}.items()
    }
    found = initials(listed(spaces, ship_type="lightship"), spaces)
    assert {"EV", "FV"} <= found


def test_the_largest_damages_get_the_intermediate_stages():
    cases = listed(L_1="150 m", stages=1)
    assert initials(case for case in cases if case["k"] == 0.5) == {"BST", "F"}


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"machinery_space": "Engin"}, "not a compartment"),
        ({"outflow": "name,m [t],x [m],y [m],z [m]\nTnak,1,80,0,4"}, "not a compartment"),
        ({"ship_type": "cargo"}, "0 damage cases"),
        ({"x_FP": None}, "give x_FP"),
        (
            {
                "x_FP": None,
                "ship_type": "lightship",
                "ice_class": "Arc4",
                "L_i": "160 m",
                "d_i": "7 m",
            },
            "give x_FP",
        ),
        ({"spaces": {"Engine": SPACES["Engine"]}}, "would never flood"),
    ],
)
def test_refusals(changes, message):
    assert message in refusal(listed, **changes)


def _listed(method="required_damages", **inputs):
    """A barge in a row of seven spaces; the fourth is 4 m long, and the damage 8.3 m."""
    ends = (0, 10, 30, 55, 59, 85, 110, 125)
    rows = [f"R{k},{a},{b},-10,10,0,12,0.3" for k, (a, b) in enumerate(pairwise(ends), 1)]
    ship = {
        "ship_type": "cargo",
        **{"L_1": "125 m", "B": "20 m", "d_s": "5 m", "machinery_space": "R2"},
        "offsets": "x [m],z [m],y [m]\n0,0,10\n0,12,10\n125,0,10\n125,12,10",
        "flooded": "\n".join(["name,x_1 [m],x_2 [m],y_1 [m],y_2 [m],z_1 [m],z_2 [m],mu", *rows]),
        "openings": "name,x [m],y [m],z [m]\nVent,60,0,14",
    }
    return keelbook.calc(f"subdivision.{method}", ship | inputs)


def _opened(**inputs):
    return {row["opened"] for row in _listed(**inputs).table("cases")}


def test_section_4_floods_one_compartment_or_two_and_spares_the_machinery():
    one = {"1", "3", "4", "5", "6", "7", "3, 4", "4, 5"}
    assert _opened(rules="section_4", freeboard="B_60") == one
    two = {"3–5", "5, 6", "4–6", "6, 7"}
    assert _opened(rules="section_4", freeboard="B_100") == one | two
    assert "2" in _opened(rules="section_4", freeboard="B_100", L_1="151 m")
    assert "check freeboard" in refusal(_opened, rules="section_4")


def test_a_mark_of_three_floods_three_compartments_and_a_short_one_between_them():
    found = _opened(mark=3, stages=0)
    assert {"1–3", "1–4", "2–5", "3–6", "4–7", "5–7"} <= found
    assert not {"1–5", "2–6", "3–7"} & found


@pytest.mark.parametrize(("vent", "s"), [("14", 1), ("7", 0.95)])
def test_an_icebreaker_survives_her_ice_damage_with_certainty(vent, s):
    """With the vent at 7 m on the side, it dips at 11° or less, so s ≤ (11/16)^(1/4)."""
    found = _listed(
        "every_case",
        ship_type="icebreaker",
        **{"ice_class": "Icebreaker6", "occasional": "yes", "L_i": "125 m", "d_i": "5 m"},
        **{"Delta": "12812 t", "LCG": "62.5 m", "KG": "7 m"},
        openings=f"name,x [m],y [m],z [m]\nVent,60,10,{vent}",
    )
    rows = found.table("cases")
    assert {"3–5", "1, 2", "7"} <= {row["opened"] for row in rows}
    assert max(row["s"] for row in rows) <= s
    assert found.verdict == ("pass" if s == 1 else "fail")
