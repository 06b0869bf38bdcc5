"""The worse side, progressive flooding and shaped spaces, on barges with closed forms."""

import math

import pytest
from pytest import approx
from scipy.optimize import brentq

import keelbook
from support import refusal

LIMITS = "x_1 [m],x_2 [m],y_1 [m],y_2 [m],z_1 [m],z_2 [m]"


def barge(breadth=20, depth=12):
    rows = (f"{x},{z},{breadth / 2}" for x in (0, 100) for z in (0, depth))
    return "\n".join(["x [m],z [m],y [m]", *rows])


def curve(flooded, **more):
    inputs = {"offsets": barge(), "d": "5 m", "KG": "7 m"} | more
    return keelbook.calc("subdivision.damaged_curve", flooded=flooded, **inputs)


@pytest.mark.parametrize("side", [1, -1])
def test_a_slight_list_does_not_hide_an_opening_on_the_other_side(side):
    """She floats at 9600/(1600 − 0.95·16·11.99) m, and wall-sided the vent dips at 18.6°."""
    y_1, y_2 = sorted((-6 * side, 5.99 * side))
    found = keelbook.calc(
        "subdivision.hull_case",
        ship_type="oil_tanker",
        L_1="100 m",
        Delta="9840 t",
        LCG="50 m",
        KG="5.6 m",
        offsets=barge(16, 10),
        openings=f"name,x [m],y [m],z [m]\nVent,50,{7.5 * side},9.3",
        flooded=f"name,{LIMITS},mu\nHold,42,58,{y_1},{y_2},0,10,0.95",
    )
    d = 9600 / (1600 - 0.95 * 16 * 11.99)
    assert found.value("range") == approx(math.degrees(math.atan((9.3 - d) / 7.5)), abs=0.05)
    assert found.verdict == "fail"


def test_the_side_with_a_short_range_is_worse_than_the_one_with_a_small_lever():
    """An opening ends the starboard range at 18°, and G lies to port, where the levers are less."""
    z = 5 / 0.9 + 10 * math.tan(math.radians(18))
    found = curve(
        f"{LIMITS},mu\n45,55,-10,10,0,12,1",
        KG="8.4 m",
        TCG="-0.001 m",
        openings=f"x [m],y [m],z [m]\n20,10,{z}",
    )
    assert found.value("theta_v") == approx(18, abs=0.01)
    assert found.value("theta_e") < 0


def test_a_ship_that_lolls_is_not_taken_to_capsize_as_she_comes_upright():
    gm, bm = -0.2, 400 / (12 * 5 / 0.9)
    kg = 2.5 / 0.9 + bm - gm
    found = curve(f"{LIMITS},mu\n45,55,-10,10,0,12,1", KG=f"{kg} m", TCG="0.002 m")
    tan = brentq(lambda t: t * (gm + bm * t**2 / 2) - 0.002, 0.1, 1)
    assert found.value("theta_e") == approx(math.degrees(math.atan(tan)), abs=1e-3)


def index_floodings(compartments, openings, opened="1", **more):
    return keelbook.calc(
        "subdivision.floodings",
        ship_type="cargo",
        offsets=barge(),
        compartments=f"name,kind,{LIMITS},mu\n{compartments}",
        openings=f"name,kind,x [m],y [m],z [m],into\n{openings}",
        loadings="draught,d [m],KG [m]\ns,5,7",
        breaches=f"name,draught,opened\na,s,{opened}",
        **more,
    )


def test_s_is_that_of_the_worse_side():
    """The vent dips at 8° to starboard, so s = (8/16)^(1/4); the list to port is 0.01°."""
    z = 10000 / (2000 - 119.9) + 10 * math.tan(math.radians(8))
    found = index_floodings("Hold,void,45,55,-6,5.99,0,12,1", f"Vent,unprotected,20,10,{z},")
    assert found.value("s_least") == approx(0.5**0.25, abs=1e-3)


HOLDS = "A,void,45,55,-10,10,0,12,1\nB,void,40,45,-10,10,0,12,1\nC,void,55,60,-10,10,0,12,1"


def test_water_spreads_from_space_to_space():
    """A alone sinks her to 5/0.9 m, which reaches B; with B she trims aft, and the door to C at
    5.7 m dips; all three leave her level at 5/0.8 m."""
    doors = "To B,weathertight,45,0,5.5,B\nTo C,weathertight,55,0,5.7,C"
    assert index_floodings(HOLDS, doors).value("s_least") == 0
    found = index_floodings(HOLDS, doors, progressive="yes", keep="all")
    rows = found.table("levers")
    assert [(row["flooded"], row["stage"]) for row in rows] == [
        ("1–3", "final"),
        ("1, 2", "intermediate"),
        ("1", "intermediate"),
    ]
    assert (rows[0]["d_m"], rows[2]["d_m"], found.value("s_least")) == approx((6.25, 5 / 0.9, 1))


@pytest.mark.parametrize(("sill", "d"), [(5.5, 5 / 0.8), (5.6, 5 / 0.9)])
def test_an_intact_space_floods_once_its_opening_is_under_water(sill, d):
    found = curve(
        f"name,{LIMITS},mu,intact\nA,45,55,-10,10,0,12,1,\n"
        "B,40,45,-10,10,0,12,1,yes\nB,55,60,-10,10,0,12,1,yes",
        openings=f"x [m],y [m],z [m],weathertight,leads_to\n45,0,{sill},yes,B",
    )
    assert (found.value("d_m"), found.verdict) == (approx(d), "pass")


def test_listed_cases_flood_progressively_on_request():
    def draught(progressive):
        return keelbook.calc(
            "subdivision.listed_case",
            ship_type="oil_tanker",
            L_1="100 m",
            Delta="10250 t",
            LCG="50 m",
            KG="7 m",
            offsets=barge(),
            flooded=f"name,{LIMITS},mu\nA,45,55,-10,10,0,12,1\n"
            "B,40,45,-10,10,0,12,1\nB,55,60,-10,10,0,12,1",
            openings="name,x [m],y [m],z [m],leads_to\nDoor,45,0,5.5,B\nVent,10,0,14,",
            opened="1",
            progressive=progressive,
        ).value("d_m")

    assert (draught("no"), draught("yes")) == approx((5 / 0.9, 5 / 0.8))


def test_a_flooded_hopper_tank_is_a_weight_at_the_centre_of_its_triangle():
    """Under water it takes 20·4·3/2 m³ with its centre at y = 26/3 and z = 1."""
    found = curve(f"{LIMITS},y_1_top [m],mu\n40,60,6,10,0,3,10,1")
    volume, d = 10120, 5.06
    kg, bm = (10000 * 7 + 120 * 1) / volume, 400 / (12 * d)
    tan = brentq(lambda t: t * (d / 2 + bm * (1 + t**2 / 2) - kg) - 120 * 26 / 3 / volume, 0, 1)
    assert found.value("theta_e") == approx(math.degrees(math.atan(tan)), abs=1e-4)


HOPPERS = f"""name,kind,{LIMITS},y_1_top [m],y_2_top [m],mu
Aft,void,0,40,-10,10,0,12,,,0.5
Hopper S,void,40,60,6,10,0,4,10,,0.95
Hopper P,void,40,60,-10,-6,0,4,,-10,0.95
Hold,void,40,60,-6,6,0,4,-10,10,0.95
Hold,void,40,60,-10,10,4,12,,,0.95
Fore,void,60,100,-10,10,0,12,,,0.5
"""


def arrangement(compartments):
    return keelbook.calc(
        "subdivision.arrangement",
        offsets=barge(),
        compartments=compartments,
        zones="name,x_1 [m],x_2 [m],H [m]\nA,0,40,12\nB,40,60,12\nC,60,100,12",
        **{"B": "20 m", "d_s": "5 m", "d_l": "3 m"},
        **dict.fromkeys(("GM_s", "GM_p", "GM_l"), "1 m"),
        want=["bulkheads", "sides", "compartments"],
    )


def test_both_sides_are_damaged_unless_the_ship_is_symmetric():
    assert arrangement(HOPPERS)["sides"] == "symmetric"
    lopsided = HOPPERS.replace("6,10,0,4,10", "7,10,0,4,10").replace("-6,6,", "-6,7,")
    assert arrangement(lopsided)["sides"] == "both"


def test_shaped_parts_may_not_overlap():
    text = refusal(lambda: arrangement(HOPPERS.replace("6,10,0,4,10", "5,10,0,4,10")))
    assert "rows 2 and 4 of the table compartments overlap" in text


def test_a_shallow_damage_opens_a_hopper_tank_without_the_hold():
    found = keelbook.calc(
        "subdivision.required_damages",
        ship_type="lightship",
        **{"L_1": "100 m", "B": "20 m", "d_s": "5 m", "stages": 0},
        offsets=barge(),
        flooded=HOPPERS.replace(",void", "").replace(",kind", ""),
        openings="name,x [m],y [m],z [m]\nVent,10,0,14",
    )
    assert {row["opened"] for row in found.table("cases")} == {"1", "2", "2, 4, 5", "4, 5", "6"}


def test_a_space_may_be_a_mesh_that_the_hull_cuts(write):
    """The mesh reaches 2 m past the side and 1 m under the keel; the hull leaves the box."""
    corners = [(x, y, z) for z in (-1, 3) for x, y in ((40, 6), (60, 6), (60, 12), (40, 12))]
    faces = ("1 4 3 2", "5 6 7 8", "1 2 6 5", "2 3 7 6", "3 4 8 7", "4 1 5 8")
    lines = [*(f"v {x} {y} {z}" for x, y, z in corners), *(f"f {face}" for face in faces)]
    mesh = write("tank.obj", "\n".join(lines))
    found = curve([{"mesh": {"file": str(mesh), "unit": "m"}, "mu": 1}])
    box = curve(f"{LIMITS},mu\n40,60,6,10,0,3,1")
    assert found.table("flooded")[0]["v"] == approx(240)
    assert found.value("theta_e") == approx(box.value("theta_e"))
    assert keelbook.verify(found.save(mesh.with_name("book.json")))


def test_a_row_needs_its_limits_or_a_mesh():
    assert "lacks y_1, y_2" in refusal(curve, "x_1 [m],x_2 [m],z_1 [m],z_2 [m],mu\n40,60,0,3,1")


def test_a_loll_away_from_the_list_is_judged_where_an_opening_makes_it_the_worse():
    """G is 0.01 m to port, and the vent dips at 25° to starboard, some 12° past that loll."""
    d = 9000 / 1800
    bm = 400 / (12 * d)
    kg = d / 2 + bm + 0.2
    found = keelbook.calc(
        "subdivision.hull_case",
        **{"ship_type": "cargo", "L_1": "100 m", "Delta": "9225 t", "LCG": "50 m", "KG": f"{kg} m"},
        TCG_1="-0.01 m",
        offsets=barge(),
        flooded=f"name,{LIMITS},mu\nHold,45,55,-10,10,0,12,1",
        openings=f"name,x [m],y [m],z [m]\nVent,20,10,{d + 10 * math.tan(math.radians(25))}",
    )
    loll = math.degrees(math.atan(brentq(lambda t: t * (bm * t**2 / 2 - 0.2) + 0.01, 0.15, 1)))
    assert (found.value("theta_e"), found.value("range")) == approx((loll, 25 - loll), abs=0.1)


def stern_flooded(x_2, y_1):
    return keelbook.calc(
        "subdivision.hull_case",
        ship_type="oil_tanker",
        L_1="100 m",
        Delta="8200 t",
        LCG="50 m",
        KG="4 m",
        offsets=barge(16, 9),
        openings="name,x [m],y [m],z [m]\nMast,99,0,60",
        flooded=f"name,{LIMITS},mu\nStern,0,{x_2},{y_1},8,0,9,0.95",
    )


def test_the_heel_that_is_judged_is_the_one_at_which_she_was_floated():
    sections = {part.method: part.values for part in stern_flooded(25, -4).record.walk()}
    floated, judged = sections["subdivision.damaged_curve"], sections["subdivision.criteria"]
    assert floated["theta_e"].value > 5
    assert all(floated[name].value == judged[name].value for name in ("theta_e", "range"))


def test_a_range_that_ends_early_in_a_plunge_fails():
    checks = [c for part in stern_flooded(23.93, -8).record.walk() for c in part.checks]
    verdicts = {check.name: check.verdict for check in checks}
    assert (verdicts["afloat"], verdicts["positive_range"]) == ("pass", "fail")


def test_a_ship_that_stands_on_her_stern_is_floated_but_gets_no_all_clear():
    """Her largest lever lies in the last step of heel before she plunges."""
    record = stern_flooded(23.4, -8).record
    floated = next(p.values for p in record.walk() if p.method == "subdivision.damaged_curve")
    assert 55 < floated["theta_max"].value < floated["theta_v"].value
    assert "on_end" in {each.name for each in record.unchecked}


def test_the_opening_that_ends_the_range_is_named():
    """She floats at 5/0.9 m. The door dips at 8°, the vent at 17° and the trunk at 26°."""
    rows = "Trunk,50,5,8,no", "Door,50,10,7,yes", "Vent,50,8,8,no"
    openings = "\n".join(["name,x [m],y [m],z [m],weathertight", *rows])
    found = curve(f"{LIMITS},mu\n45,55,-10,10,0,12,1", openings=openings)
    assert found.value("theta_v") == approx(math.degrees(math.atan((8 - 5 / 0.9) / 8)), abs=0.01)
    assert found["ending"] == "Vent"
