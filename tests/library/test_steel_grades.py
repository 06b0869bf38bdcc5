"""UR S6: each expected grade is read from the printed tables."""

import pytest

import keelbook

HEAD = "name,role,y_1 [m],z_1 [m],y_2 [m],z_2 [m],t [mm],grade,ice,tank\n"
PLATES = """\
Bottom,bottom,0,0,10,0,22,{grade},,no
Lower side,side,10,0,10,3,12,{grade},,no
Ice belt,side,10,3,10,8,12,{grade},yes,no
Sheer strake,sheer_strake,10,8,10,10,22,{grade},,no
Deck,deck,0,10,10,10,22,{grade},,yes
Inner bottom,other,0,1,10,1,18,{grade},,yes
"""
SINGLE = {"single_side": "yes", "z_hopper": "2 m", "l_frame": "6 m"}


def graded(grade="A", **given):
    ship = {"L": "120 m", "B": "20 m", "D": "10 m", "R_eH": "235 MPa"} | given
    plates = HEAD + PLATES.format(grade=grade)
    return keelbook.calc("hull.steel_grades", ship, plates=plates, want=["g_req", "steel_grade"])


@pytest.mark.parametrize(
    ("given", "least"),
    [
        ({}, "B A B D B A"),
        ({"t_D": "-10 degC"}, "B A B D B A"),
        ({"L": "160 m", "ship_type": "gas_carrier", "t_c": "-50 degC"}, "B B B D B A"),
        ({"L": "260 m"}, "B B B E B A"),
        (SINGLE, "B D B D B A"),
        (SINGLE | {"z_hopper": "2.3 m"}, "B D D D B A"),
        ({"t_D": "-15.5 degC", "d_BWL": "3 m"}, "B A B E D A"),
        ({"t_D": "-40 degC", "d_BWL": "3 m"}, "B A D EF E A"),
        ({"t_D": "-40 degC", "d_BWL": "3 m", "x_s": "20 m"}, "A A D E D A"),
        ({"t_D": "-55 degC"}, "E D D F F A"),
        ({"t_c": "-30 degC"}, "B A B D D D"),
    ],
)
def test_least_grades(given, least):
    assert [row["g_req"] for row in graded(**given).table("plates")] == least.split()


@pytest.mark.parametrize(
    ("grade", "given", "verdict"),
    [
        ("AH32", {}, "fail"),
        ("D", {}, "pass"),
        ("E", {"t_D": "-40 degC"}, "pass"),
        ("EH36", {"t_D": "-40 degC"}, "fail"),
        ("FH36", {"t_D": "-55 degC"}, "pass"),
        ("FH36", {"t_D": "-56 degC", "d_BWL": "3 m"}, "unchecked"),
    ],
)
def test_verdicts(grade, given, verdict):
    (check,) = graded(grade, **given).record.sections[0].checks
    assert check.outcome == verdict
