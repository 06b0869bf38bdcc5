"""A wing that floods alone can be the worst case, so a taper must not hide it or its share."""

import pytest

import keelbook

HEAD = "name,kind,x_1 [m],x_2 [m],y_1 [m],y_2 [m],z_1 [m],z_2 [m],y_1_fore [m],y_2_fore [m]"
BARGE = {
    "ship_type": "cargo",
    "L_s": "100 m",
    "L_1": "100 m",
    "B": "16 m",
    "d_s": "6 m",
    "d_l": "5 m",
    "GM_s": "1 m",
    "GM_p": "1 m",
    "GM_l": "1 m",
    "n_max": 1,
    "n_curves": 1,
    "sides": "starboard",
    "offsets": "x [m],z [m],y [m]\n0,0,8\n0,12,8\n100,0,8\n100,12,8",
    "zones": "name,x_1 [m],x_2 [m],H [m]\nAft,0,45,12\nHold,45,55,12\nFore,55,100,12",
    # It dips when the wing floods alone, and not when the hold floods too.
    "openings": "name,kind,x [m],y [m],z [m]\nDoor,weathertight,50,8,7",
}


def barge(middle, want, **more):
    rows = [HEAD, *middle, "Aft,void,0,45,-8,8,0,12,,", "Fore,void,55,100,-8,8,0,12,,"]
    inputs = BARGE | {"compartments": "\n".join(rows)} | more
    return keelbook.calc("subdivision.from_lines", want=want, **inputs)


def tapered(aft, fore):
    return [f"Wing,void,45,55,{aft},8,0,12,{fore},", f"Hold,void,45,55,-8,{aft},0,12,,{fore}"]


def stepped(x, aft, fore):
    steps = (f"45,{x}", aft), (f"{x},55", fore)
    rows = "Wing,void,{},{},8,0,12,,", "Hold,void,{},-8,{},0,12,,"
    return [row.format(*step) for row in rows for step in steps]


@pytest.mark.parametrize(
    ("middle", "b"),
    [
        (tapered(5, 1), [5]),
        (tapered(1, 7), [2]),
        (tapered(8, 2), []),
        # The plane through (47, 5) and (55, 1) has a mean of 4.5 m, but a least of 2 m.
        # Turned about (47, 5) by t, it gives 3 + 3t = 2(3 - 2t) at t = 3/7.
        (stepped(47, 5, 1), [4.28]),
        (stepped(53, 5, 1), [3, 7]),
    ],
)
def test_b_is_the_greatest_mean_distance_up_to_twice_the_least(middle, b):
    assert [row["b"] for row in barge(middle, ["bulkheads.b"]).table("bulkheads")] == pytest.approx(
        b
    )


def test_a_tapered_wing_that_is_not_survived_costs_the_index_its_whole_share():
    A, straight, narrow = (
        barge(tapered(*y), ["A_s"]).value("A_s") for y in ((5, 1), (3, 3), (5, 5))
    )
    assert 0 < A == pytest.approx(straight)
    assert 0.9 * narrow > A


def test_a_bottom_damage_floods_a_tapered_wing_alone():
    inputs = {"single_bottom": "x_1 [m],x_2 [m]\n48,52", "x_AP": "0 m", "x_FP": "100 m"}
    found = barge(tapered(8, 0), ["bottom_breaches.opened"], **inputs).table("bottom_breaches")
    assert "1" in {each for row in found for each in row["opened"].split("; ")}


def test_a_passenger_ships_side_damage_floods_a_tapered_wing_alone():
    inputs = {"ship_type": "passenger", "N": 100, "x_AP": "0 m", "x_FP": "100 m"}
    found = barge(tapered(8, 0), ["side_breaches.opened"], **inputs).table("side_breaches")
    assert {row["name"]: row["opened"] for row in found}["S2/s"] == "1, 2; 1"
