"""The freeboard tables, ships that must not pass, and the hull's measurements by closed forms."""

import csv
import tomllib
from functools import cache

import numpy as np
import pytest

import keelbook
from keelbook.base.resources import REPORTS
from results import unchecked, verdicts
from support import refusal

FLAT = "x [m],z [m]\n0,0\n100,0\n"
SHIP = {"type": "B", "L": "100 m", "D": "8 m", "C_b": 0.68, "sheer": FLAT}
FLUSH = 1271 + (8 - 100 / 15) * 100 / 0.48 + 0.75 * (100 / 3 + 10) * 200.1 / 16
"""Her freeboard by her form: the table, the correction for depth and that for no sheer."""
BOW = {"C_wf": 0.8, "d_1": "6.8 m"}
LEAST_BOW = 4400 * (2.08 + 0.609 * 0.68 - 1.603 * 0.8 - 1.29 / 6.8)
RAKED = "x [m],z [m],y [m]\n0,0,10\n0,10,10\n80,0,10\n80,10,10\n100,10,10\n"
HULL = {"type": "B", "offsets": RAKED, "x_AP": "2 m", "t_deck": "10 mm"}


def minimum(given=SHIP, want=(), **changes):
    return keelbook.calc("freeboard.minimum", given | changes, want=list(want))


def erections(*rows):
    return "name,kind,x_1 [m],x_2 [m],h [m],b [m],enclosed\n" + "".join(
        f"No. {i},{row}\n" for i, row in enumerate(rows)
    )


@cache
def table(name):
    path = REPORTS.parent / "formulas" / "freeboard" / "tabular.toml"
    lookup = tomllib.loads(path.read_text(encoding="utf-8"))["lookup"][name]
    return np.array(lookup["at"]), np.array(lookup["values"])


@pytest.mark.parametrize(
    ("name", "ends", "kink"),
    [("F_A_table", (24, 365), 1), ("F_B_table", (24, 365), 3), ("dF_covers_table", (108, 200), 2)],
)
def test_a_table_is_whole_rising_and_smooth(name, ends, kink):
    """Type A is smooth to its rounding. The printed type B and its increase have small kinks."""
    lengths, values = table(name)
    assert lengths.tolist() == list(range(ends[0], ends[1] + 1))
    assert np.diff(values).min() > 0
    assert np.abs(np.diff(values, 2)).max() <= kink


def test_the_tables_meet_each_other_and_their_formulas():
    a, b = table("F_A_table")[1], table("F_B_table")[1]
    assert (a[: 62 - 24] == b[: 62 - 24]).all()
    assert (a[62 - 24 :] < b[62 - 24 :]).all()
    assert a[188 - 24] == 2486
    for kind, last, top in (("A", a[-1], 3460), ("B", b[-1], 5605)):
        for L, expected in ((365.001, last), (399.999, top), (450, top)):
            found = minimum(want=["F_tabular"], type=kind, L=f"{L} m").value("F_tabular")
            assert found == pytest.approx(expected, abs=1)


def test_the_least_inputs_give_a_freeboard_and_no_all_clear():
    result = minimum()
    assert result.value("F_summer") == pytest.approx(FLUSH)
    assert unchecked(result) == {"bow_height", "reserve_buoyancy", "conditions"}


def test_a_draught_cannot_pass_while_the_bow_is_unknown():
    assert "freeboard" in unchecked(minimum(d_s="5 m"))
    assert verdicts(minimum(d_s="6.1 m"))["freeboard"] == "fail"


@pytest.mark.parametrize(
    ("changes", "credit"),
    [
        ({}, 0),
        ({"trim_bow": "1 m"}, -500),
        ({"sheer": "x [m],z [m]\n0,0\n85,0\n100,1\n"}, 1000),
        ({"sheer": "x [m],z [m]\n0,0\n88,0\n100,1\n"}, 0),
        ({"sheer": "x [m],z [m]\n0,0\n85,0\n92.5,0.1\n100,1\n"}, 400),
        ({"superstructures": erections("forecastle,93,104,2,,")}, 2000),
        ({"superstructures": erections("forecastle,93.5,104,2,,")}, 0),
        ({"superstructures": erections("forecastle,90,104,2,,no")}, 0),
        ({"superstructures": erections("forecastle,80,98,2,,")}, 0),
    ],
)
def test_the_bow_height_raises_the_freeboard(changes, credit):
    found = minimum(SHIP | BOW, ["F_summer"], **changes).value("F_summer")
    assert found == pytest.approx(LEAST_BOW - credit)


@pytest.mark.parametrize(
    ("changes", "freeboard"),
    [
        ({"vessel": "barge", **BOW}, FLUSH),
        ({"vessel": "closed_barge"}, 0.75 * FLUSH),
        ({"V_recess": "60 m^3", "A_w": "1500 m^2"}, FLUSH + 40),
        ({"D_line": "7.8 m"}, FLUSH - 200),
        ({"hatch_covers": "portable"}, FLUSH + 50),
        ({"hatch_covers": "pontoon"}, FLUSH),
        ({"superstructures": erections("trunk,10,90,2.1,,"), "type": "A"}, FLUSH - 136),
    ],
)
def test_special_freeboards(changes, freeboard):
    assert minimum(want=["F_summer"], **changes).value("F_summer") == pytest.approx(freeboard)


@pytest.mark.parametrize(
    ("row", "E"),
    [
        ("bridge,40,60,2.1,18.4,", 18.4),
        ("bridge,40,60,2.1,18.3,", 0),
        ("trunk,20,80,2.1,12,", 36),
        ("trunk,20,80,2.1,11.9,", 0),
        ("trunk,21,80,2.1,12,", 0),
    ],
)
def test_what_is_too_narrow_or_short_earns_nothing(row, E):
    found = minimum(want=["E"], B="20 m", superstructures=erections(row))
    assert found.value("E") == pytest.approx(E)


@pytest.mark.parametrize(("covers", "least"), [("weathertight", 50), ("portable", 150)])
def test_no_freeboard_is_under_the_least(covers, least):
    full = {"superstructures": erections("full,0,100,2.1,,"), "hatch_covers": covers}
    result = minimum(want=["F_summer", "F_tropical"], D="4 m", **full)
    assert result.value("F_summer") == result.value("F_tropical") == pytest.approx(least)


def test_a_greater_freeboard_keeps_only_the_lines_below_it():
    d = 8 - (FLUSH + 140) / 1000
    result = minimum(vessel="barge", d_s=f"{d} m")
    winter = FLUSH + (8000 - FLUSH) / 48
    assert result.value("F_tropical") == result.value("F_winter") == pytest.approx(FLUSH + 140)
    assert result.value("F_atlantic") == pytest.approx(winter + 50)
    assert result.value("F_fresh") == pytest.approx(FLUSH + 140 - 1000 * d / 48)


@pytest.mark.parametrize(
    ("changes", "check"),
    [
        ({"vessel": "supply", "d_s": "6 m", "trim_stern": "3.1 m"}, "stern_height"),
        ({"superstructures": erections("forecastle,94,100,2.1,,")}, "timber_forecastle"),
        ({"superstructures": erections("forecastle,90,100,2,,")}, "timber_forecastle_height"),
    ],
)
def test_a_ship_that_fails(changes, check):
    assert verdicts(minimum(timber="yes", **changes))[check] == "fail"


def test_a_reduced_freeboard_needs_the_flooding_calculations():
    long = {"L": "200 m", "D": "16 m", "sheer": "x [m],z [m]\n0,0\n200,0\n"}
    assert "flooding" in unchecked(minimum(reduction="B_60", **long))
    assert "flooding" in unchecked(minimum(type="A", **long))


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"L": "23 m"}, "24"),
        ({"reduction": "B_60"}, "over 100 m"),
        ({"type": "A", "timber": "yes"}, "type A"),
        (BOW | {"d_1": "2 m"}, "d_1 <= 0.851*D"),
        ({"sheer": ""}, "sheer is missing"),
        ({"sheer": "x [m],z [m]\n-50,1\n0,0\n50,2\n"}, "both ends of L"),
        ({"sheer": "x [m],z [m]\n0,9\n50,8\n100,10\n"}, "from the deck at side amidships"),
        ({"superstructures": erections("poop,0,30,2,,", "bridge,25,60,2,,")}, "rows 1 and 2"),
    ],
)
def test_refusals(changes, words):
    assert words in refusal(minimum, **changes)


def test_a_raked_barge_by_closed_forms():
    """Her stem meets the 8.5 m waterline at x = 97 m, and that at 4 m at x = 88 m."""
    result = minimum(HULL, d_s="4 m")
    assert result.value("C_wf") == pytest.approx(1)
    assert result.value("A_bow") == pytest.approx(14.25 * 6 - 9 * 4.5 / 2, abs=0.01)
    assert result.value("dF_fresh_summer") == pytest.approx(1000 * 84 * 4 / (40 * 88))


def test_a_length_that_is_not_the_hulls_passes_nothing():
    assert {"freeboard", "bow_height"} <= unchecked(minimum(HULL, d_s="4 m", L="90 m"))


def test_a_forecastle_in_the_hull_is_not_taken_for_sheer():
    stepped = "x [m],z [m],y [m]\n" + "".join(
        f"{x},0,10\n{x},{z},10\n" for x, z in ((0, 8), (90, 8), (90.1, 10.5), (100, 10.5))
    )
    assert "has a step" in refusal(minimum, HULL, offsets=stepped)


def test_conditions_that_are_not_given_are_not_checked():
    result = keelbook.calc("freeboard.conditions", type="B", L="100 m", B="16 m", timber="yes")
    assert {"height", "wall", "cover_load", "rail_height", "lashings"} <= unchecked(result)


def test_a_substantiated_low_coaming_is_not_checked_and_a_low_sill_still_fails():
    def height(kind):
        rows = f"name,kind,position,h [mm],substantiated\nLow,{kind},1,300,yes\n"
        return keelbook.calc("freeboard.openings", type="B", L="90 m", B="15 m", coamings=rows)

    assert "height" in unchecked(height("hatch"))
    assert verdicts(height("door"))["height"] == "fail"


def test_the_cargo_ship_agrees_with_her_other_books():
    folder = REPORTS / "cargo-ship"
    ship = tomllib.loads((folder / "ship.toml").read_text(encoding="utf-8"))["inputs"]
    result = keelbook.check(REPORTS / "cargo-freeboard")
    assert not result.unchecked
    assert f"{result.value('freeboard.L'):.1f} m" == ship["L_1"]
    assert f"{result.value('freeboard.d_summer'):g} m" == ship["d_max"] == ship["d_s"]
    with (folder / "openings.csv").open(encoding="utf-8") as rows:
        top = {row["name"]: float(row["z [m]"]) for row in csv.DictReader(rows)}
    # Amidships her deck is 10.5 m high at the side and 10.55 m under the pipes.
    assert top["Air pipe 3 S"] - 10.55 >= 0.76


BARGE = """
format = 1
ship = "ship.toml"
[[section]]
id = "freeboard"
method = "freeboard.minimum"
inputs = { type = "B", t_deck = "10 mm", %s }
"""


def test_a_ship_file_s_length_and_depth_are_not_taken_for_the_rule_s(write):
    ship = 'format = 1\nship.name = "Box"\n[inputs]\nL = "97 m"\nD = "7.99 m"\nC_b = 0.6\n'
    case = write("case.toml", BARGE % f'C_b = 0.68, sheer = """{FLAT}"""')
    write("ship.toml", ship)
    assert "In a ship file it is L_1" in refusal(keelbook.check, case)
    write("ship.toml", ship + 'L_1 = "100 m"')
    assert keelbook.check(case).value("F_summer", "mm") == pytest.approx(FLUSH)


def test_the_summer_draught_is_the_booklet_s_load_line(write):
    # At 5 m the box displaces 10 250 t. The ship file's 9 m would let 10 500 t pass.
    box = "x [m],z [m],y [m]\n0,0,10\n0,10,10\n100,0,10\n100,10,10\n"
    write(
        "ship.toml",
        f'format = 1\nship.name = "B"\n[inputs]\nd_max = "9 m"\nB = "20 m"\noffsets = """{box}"""',
    )
    booklet = """
[[section]]
method = "stability.booklet"
[section.inputs]
d_max = { from = "freeboard.d_summer" }
L = "100 m"
D = "10 m"
ship_type = "dry_cargo"
area = "unrestricted"
A_k = "0 m^2"
openings = "name,x [m],y [m],z [m]\\nVent,50,0,14"
n_Delta = 2
conditions = "name,Delta [t],KG [m],LCG [m],A_v [m^2],z_v [m]\\nLoaded,10500,5,50,500,5"
"""
    result = keelbook.check(write("case.toml", BARGE % 'd_s = "5 m"' + booklet))
    found = [c for s in result.record.walk() for c in s.checks if c.name == "load_line"]
    assert [(c.verdict, c.facts[0].right.value) for c in found] == [("fail", 5)]


@pytest.mark.parametrize(
    ("other", "left"),
    [
        ({}, False),
        ({"freeboard": '"B_100"'}, True),
        ({"d_s": '"4 m"'}, True),
        ({"L_1": '"104 m"'}, True),
    ],
)
def test_part_v_supplies_the_flooding_of_the_same_ship_only(write, other, left):
    box = "x [m],z [m],y [m]\n0,0,10\n0,12,10\n110,0,10\n110,12,10\n"
    write(
        "ship.toml", f'format = 1\nship.name = "Box"\n[inputs]\nB = "20 m"\noffsets = """{box}"""'
    )
    given = {
        "freeboard": '"B_60"',
        "L_1": '{ from = "freeboard.L" }',
        "d_s": '{ from = "freeboard.d_summer" }',
    }
    damage = """
[[section]]
method = "subdivision.every_case"
[section.inputs]
rules = "section_4"
ship_type = "cargo"
x_FP = "110 m"
stages = 0
machinery_space = "Aft"
Delta = "11275 t"
LCG = "55 m"
KG = "6 m"
openings = "name,x [m],y [m],z [m]\\nVent,10,0,13"
flooded = '''name,x_1 [m],x_2 [m],y_1 [m],y_2 [m],z_1 [m],z_2 [m],mu
Aft,0,55,-10,10,0,12,0.1
Fore,55,110,-10,10,0,12,0.1'''
""" + "".join(f"{name} = {value}\n" for name, value in (given | other).items())
    case = write("case.toml", BARGE % 'd_s = "5 m", reduction = "B_60"' + damage)
    assert ("flooding" in unchecked(keelbook.check(case))) == left
