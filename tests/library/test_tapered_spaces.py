"""A wing that floods alone can be the worst case, so a taper must not hide it or its share."""

import itertools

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


def two_holds(aft, x, forward, first, second):
    """Each hold has the y of its side at its aft and forward ends, and one wing runs past both."""
    holds = ("Hold 2", aft, x, *first), ("Hold 1", x, forward, *second)
    rows = "Wing,void,{1},{2},{3},8,0,12,{4},", "{0},void,{1},{2},-8,{3},0,12,,{4}"
    return [row.format(*hold) for row in rows for hold in holds]


def test_a_bulkhead_that_steps_from_one_hold_to_the_next_has_one_plane():
    """It is the plane of stepped(47, 5, 1). The forward hold is opened at its own side."""
    ship = barge(two_holds(45, 47, 55, (5, 5), (1, 1)), ["breaches.opened", "bulkheads.b"])
    assert [row["b"] for row in ship.table("bulkheads")] == pytest.approx([4.28, 7])
    opened = {row["name"]: row["opened"] for row in ship.table("breaches")}
    assert [opened[f"S2.{k}.1/s"] for k in (1, 2, 3)] == ["1, 2", "1–3", "1–4"]


def test_no_plane_cuts_through_a_dry_hold_beyond_a_cofferdam():
    """Either hold alone would have b = 5 m; the plane y = 5 m touches both."""
    aft, fore = two_holds(45, 49, 51, (5, 3.4), (8, 8)), two_holds(49, 51, 55, (8, 8), (3.4, 5))
    middle = [*aft[::2], *fore[1::2], "Cofferdam,void,49,51,-8,8,0,12,,"]
    assert [row["b"] for row in barge(middle, ["bulkheads.b"]).table("bulkheads")] == [3]


def test_a_step_past_which_the_hull_narrows_keeps_its_wing():
    """The shell runs from 8 to 4 m, so a plane along the aft hold would leave the hull.

    One through the corner (50, 5) is 1 m from the shell at mid-zone, however it is turned.
    """
    lines = "x [m],z [m],y [m]\n" + "\n".join(
        f"{x},{z},{y}" for x, y in ((0, 8), (45, 8), (55, 4), (100, 4)) for z in (0, 12)
    )
    ship = barge(two_holds(45, 50, 55, (5, 5), (2, 2)), ["bulkheads.b"], offsets=lines)
    assert [row["b"] for row in ship.table("bulkheads")] == pytest.approx([1, 4])


def test_two_holds_that_each_taper_to_a_waist_do_not_earn_the_index():
    """She survives the loss of her wing alone, and her one zone has p = 1, so A = r(b).

    A plane along either hold has b = 3 m, r = 0.580, and cuts through the other. The plane that
    touches both has b = 1.5 m: J_b = 1/160, C = 0.278906, G = 11 J_b - 32.67 J_b² = 0.067474,
    and r = 1 - (1 - C)(1 - G) = 0.327561, against R = 1 - 128/252 = 0.492.
    """
    rows = two_holds(0, 50, 100, (6.5, 3), (3, 6.5))
    inputs = BARGE | dict.fromkeys(("GM_s", "GM_p", "GM_l"), "4 m")
    inputs["zones"] = "name,x_1 [m],x_2 [m],H [m]\nAll,0,100,12"
    inputs["openings"] = "name,kind,x [m],y [m],z [m]\nDoor,weathertight,50,0,12"
    inputs["compartments"] = "\n".join(
        [f"{HEAD},mu", *(f"{row},{0.3 if 'Wing' in row else 1}" for row in rows)]
    )
    inputs |= {"d_s": "9 m", "d_l": "8.5 m"}
    ship = keelbook.calc("subdivision.from_lines", **inputs)
    assert ship.value("A") == pytest.approx(0.327561, abs=1e-6)
    assert ship.verdict == "fail"


def test_a_bottom_damage_floods_a_tapered_wing_alone():
    inputs = {"single_bottom": "x_1 [m],x_2 [m]\n48,52", "x_AP": "0 m", "x_FP": "100 m"}
    found = barge(tapered(8, 0), ["bottom_breaches.opened"], **inputs).table("bottom_breaches")
    assert "1" in {each for row in found for each in row["opened"].split("; ")}


def test_a_passenger_ships_side_damage_floods_a_tapered_wing_alone():
    inputs = {"ship_type": "passenger", "N": 100, "x_AP": "0 m", "x_FP": "100 m"}
    found = barge(tapered(8, 0), ["side_breaches.opened"], **inputs).table("side_breaches")
    assert {row["name"]: row["opened"] for row in found}["S2/s"] == "1, 2; 1"


def prism(write, name, plan, port):
    """A mesh as high as the barge, between the line y = port and the points of ``plan``."""
    sections = [[(x, port, 0), (x, y, 0), (x, y, 12), (x, port, 12)] for x, y in plan]
    quads = [sections[0][::-1], sections[-1]] + [
        [aft[k], aft[(k + 1) % 4], fore[(k + 1) % 4], fore[k]]
        for aft, fore in itertools.pairwise(sections)
        for k in range(4)
    ]
    facets = (
        "".join("v {} {} {}\n".format(*p) for p in quad) + "f -4 -3 -2 -1\n" for quad in quads
    )
    return {"name": name, "mesh": {"file": str(write(f"{name}.obj", "".join(facets))), "unit": "m"}}


def notched(write, notch):
    """The hold reaches the shell but for a notch, which is the wing."""
    line = [(45, 8), *notch, (55, 8)]
    rest = {"y_1": "-8 m", "y_2": "8 m", "z_1": "0 m", "z_2": "12 m"}
    return [
        prism(write, "Wing", line, 9),
        prism(write, "Hold", line, -8),
        {"name": "Aft", "x_1": "0 m", "x_2": "45 m"} | rest,
        {"name": "Fore", "x_1": "55 m", "x_2": "100 m"} | rest,
    ]


def opened(spaces, table, **more):
    more |= {"x_AP": "0 m", "x_FP": "100 m", "compartments": [s | {"kind": "void"} for s in spaces]}
    found = barge([], [f"{table}.opened"], **more).table(table)
    return {each for row in found for each in row["opened"].split("; ")}


def square(aft, forward):
    return [(aft, 8), (aft + 0.01, 5), (forward - 0.01, 5), (forward, 8)]


@pytest.mark.parametrize("notch", [[(46.5, 8), (46.8, 5), (47.3, 8)], square(46.5, 47.3)])
def test_a_narrow_waist_of_a_mesh_leaves_a_wing_to_flood_alone(write, notch):
    """It lies between two eighths of the hold's length, which are at 46.25 and 47.5 m."""
    spaces = notched(write, notch)
    assert "1" in opened(spaces, "bottom_breaches", single_bottom="x_1 [m],x_2 [m]\n48,52")
    tanker = {key: BARGE[key] for key in ("L_1", "B", "d_s", "offsets")}
    tanker["openings"] = "name,x [m],y [m],z [m]\nVent,10,0,14"
    tanker |= {"ship_type": "oil_tanker", "DW": "5000 t", "machinery_aft": "no", "x_FP": "100 m"}
    tanker |= {"machinery_space": "Aft", "flooded": [each | {"mu": 1} for each in spaces]}
    cases = keelbook.calc("subdivision.required_damages", **tanker).table("cases")
    assert ("side", "1") in {(case["kind"], case["opened"]) for case in cases}


@pytest.mark.parametrize(("forward", "alone"), [(49.6, True), (49.4, False)])
def test_a_passenger_ships_side_damage_of_3_m_fits_only_a_longer_recess(write, forward, alone):
    spaces = notched(write, square(46.5, forward))
    assert ("1" in opened(spaces, "side_breaches", ship_type="passenger", N=100)) == alone


def test_each_bottom_damage_says_where_it_lies():
    """The damage is 100^(2/3)/3 = 7.18 m long, so it reaches that far past a bulkhead."""
    inputs = {"single_bottom": "x_1 [m],x_2 [m]\n46,47", "x_AP": "0 m", "x_FP": "100 m"}
    found = barge(tapered(3, 3), ["bottom_positions.x_aft"], **inputs).table("bottom_positions")
    assert [row["position"] for row in found] == ["B1", "B2"]
    limits = [row[name] for row in found for name in ("x_aft", "x_forward")]
    assert limits == pytest.approx([45, 55, 37.82, 52.18], abs=0.005)
