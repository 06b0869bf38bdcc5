"""Designs that once got an all-clear, or a "Met", that they had not earned."""

import openpyxl
import pytest

import keelbook
from keelbook.base.resources import REPORTS
from results import outcomes, unchecked
from support import TANKER, refusal, run

SURVEY = REPORTS / "condition-survey" / "case.toml"
CONVOY = REPORTS / "pushed-convoy"
SHIP = {"L": "110 m", "B": "16 m", "d": "6 m", "Delta": "8000 t", "z_g": "5.9 m", "h": "0.9 m"}
SHIP |= {"H": "140 m", "S": "1490 m^2", "x_f": "-2 m"}
PIPE = {"D_o": "610 mm", "t": "8 mm", "p_op": "10 MPa", "sigma_u": "535 MPa", "K_1": 1.4, "K_n": 1}
PIPE |= {"E": "207 GPa", "H": "20 m", "eta": "0 m", "rho_w": "1025 kg/m^3"}
PLATE = {"s": "4 mm", "a": "2.4 m", "b": "0.6 m", "psi": 1, "R_eH": "235 MPa", "sigma_c": "100 MPa"}
PRIMER = {"t_0": "20 um", "tees": str(CONVOY / "tees.csv"), "R_m_req": "400 MPa"}
PRIMER |= {"alpha_req": "120 deg", "KV_req": "47 J", "T_req": "0 degC"}
MOVE = {"P": "300 t", "x_1": "0 m", "x_2": "0 m", "z_1": "3 m", "z_2": "3 m", "y_1": "-7 m"}
HOLD = {"V_t": "3000 m^3", "chi": 0.95, "l": "30 m", "b": "8 m", "z_v": "3 m"}
HOLD |= {"x_v": "0 m", "y_v": "0 m"}


def loads(*shares):
    return [
        {"name": str(i), "sigma": f"{100 * share} MPa", "sigma_cr": "100 MPa", "K": K}
        for i, (share, K) in enumerate(shares)
    ]


@pytest.mark.parametrize(
    ("method", "given", "changes"),
    [
        ("pipeline.wall", PIPE, {"p": "1 MPa"}),
        ("buckling.plate", PLATE, {"sigma_E": "900 MPa", "sigma_Et": "900 MPa"}),
    ],
)
def test_an_input_that_replaces_a_step_is_a_departure(method, given, changes):
    honest, eased = keelbook.calc(method, given), keelbook.calc(method, given | changes)
    assert (honest.verdict, honest.departures, eased.verdict) == ("fail", (), "pass")
    assert {each.name for each in eased.departures} == set(changes)


def test_the_same_input_is_no_departure_where_no_step_gives_it():
    assert not keelbook.calc("buckling.critical_stress", R_eH="235 MPa", sigma_E="9 MPa").departures


@pytest.mark.parametrize(
    ("method", "given", "check"),
    [
        (
            "flooding.lost_buoyancy",
            SHIP | HOLD | {"category": "open", "x_s": "0 m", "y_s": "0 m"},
            "stable_upright",
        ),
        ("flooding.added_weight", SHIP | HOLD | {"category": "full"}, "stable_upright"),
        ("pipeline.wall", PIPE | {"E": "2070 GPa", "H": "370 m"}, "external"),
        (
            "buckling.interaction",
            {"member": "main_plate", "loads": loads(*[(0.8, 10)] * 3)},
            "interaction",
        ),
        (
            "buckling.pillar",
            {"R_eH": "235 MPa", "I": "2000 cm^4", "S": "40 cm^2", "l": "5 m", "P": "8 kN", "k": 1},
            "area",
        ),
    ],
)
def test_a_pass_outside_the_formula_s_range_is_not_checked(method, given, check):
    assert outcomes(keelbook.calc(method, given))[check] == "unchecked"


def test_a_heel_beyond_the_metacentric_formula_is_listed():
    assert "heeled" in unchecked(keelbook.calc("operations.moved_weight", SHIP | MOVE, y_2="7 m"))


def test_a_ship_deeper_than_her_side_does_not_pass():
    assert outcomes(keelbook.check(TANKER, changes={"d": "8 m"}))["stress"] == "unchecked"


def test_an_exponent_cannot_carry_one_load_past_the_safety_factor():
    result = keelbook.calc("buckling.interaction", member="main_plate", loads=loads((0.94, 2)))
    assert outcomes(result) == {"interaction": "pass", "alone": "fail"}


def test_counting_enough_rolls_is_no_all_clear():
    result = keelbook.calc("operations.roll_period", SHIP, sea="irregular", n=10, t="900 s")
    assert unchecked(result) == {"criteria"}


def test_only_what_the_rule_can_exempt_may_be_declared_not_applicable():
    answers = dict.fromkeys(("supervised", "square_butts"), "not_applicable")
    result = keelbook.calc("primer.acceptance", PRIMER | answers)
    assert unchecked(result) & answers.keys() == {"supervised"}
    assert "declared so by the designer: 2." in result.text()


def test_a_low_impact_energy_of_a_thin_piece_is_not_passed_over():
    sound = (CONVOY / "butts.csv").read_text(encoding="utf-8")
    for text, doubted in ((sound, False), (sound.replace(",,,,,,", ",0,5,5,20,5,5"), True)):
        result = keelbook.calc("primer.acceptance", PRIMER | {"butts": text})
        assert ("thin_impact" in unchecked(result)) == doubted
    blank = PRIMER | {"butts": sound.replace(",68,", ",,")}
    assert "KV_w1" in refusal(keelbook.calc, "primer.acceptance", blank)


def test_a_table_of_defects_is_left_out_only_by_saying_that_there_are_none():
    welds = str(SURVEY.with_name("welds.csv"))
    result = keelbook.calc("survey.joints", welds=welds, rivets_found="no")
    assert {name for name in unchecked(result) if "listed" in name} == {"cracks_not_listed"}


def test_a_run_for_values_does_not_repeat_what_the_method_never_covers(write):
    case = TANKER.read_text(encoding="utf-8")
    for name in ("members.csv", "duties.csv"):
        write(name, TANKER.with_name(name).read_text(encoding="utf-8"))
    early = '[[section]]\nmethod = "hull.girder"\nwant = ["M"]\ninputs.ship_type = "tanker"\n'
    result = keelbook.check(write("case.toml", case.replace("[[section]]", early + "[[section]]")))
    assert [each.cause for each in result.unchecked if each.name == "shear"] == ["not_covered"]


@pytest.mark.parametrize(
    ("case", "said"), [(TANKER, "Not checked"), (SURVEY, "Met, after the listed work")]
)
def test_a_workbook_opens_with_the_book_s_own_outcome(tmp_path, case, said):
    keelbook.build(case, tmp_path / "book.xlsx")
    sheet = openpyxl.load_workbook(tmp_path / "book.xlsx", data_only=True).worksheets[0]
    assert sheet["B3"].value == sheet["B5"].value == said
    assert sheet["I8"].value == said, "the section's own row"


def test_a_sweep_tells_of_departures_and_repairs():
    swept = run("sweep", TANKER, "k_sigma=0.4;0.9", "--jobs", 1, "--strict")
    assert "Departure from the rules: Allowable-stress factor. (variant 2)" in swept.out
    assert swept.status == 1
    assert "Met, after the listed work" in run("sweep", SURVEY, "T_next=4 year", "--jobs", 1).out
