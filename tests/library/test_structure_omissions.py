"""What the methods for hull structure and couplings leave out is never an all-clear."""

import pytest

import keelbook
from results import outcomes, unchecked

PLATE = {"s": "16 mm", "a": "0.7 m", "b": "2.8 m", "psi": 1, "R_eH": "235 MPa", "sigma_c": "70 MPa"}
BOX = """name,shape,t [mm],b [m],z [m]
Deck,horizontal,8,8,7.5
Side,vertical,8,7.5,3.75
Bottom,horizontal,8,8,0
"""
SHIP = {"ship_type": "dry_cargo", "L": "100 m", "B": "16 m", "d": "5.5 m", "D": "7.5 m"}
SHIP |= {"grade": "A36", "members": BOX}
ROPES = {"P": "660 kW", "L_B": "23 m", "L_p": "76.5 m", "L": "176 m", "n": 1, "n_4": 2}
ROPES |= {"alpha": "30 deg", "A": "4.8 m^2", "V": "12 km/h", "A_WL": "805 m^2", "h": "9.4 m"}
ROPES |= {"joint": "barges", "coupling": "ropes", "n_1": 3, "n_2": 1, "n_3": 3, "lead": "sheaves"}
ROPES |= {"beta": "2 deg", "l": "4.5 m", "A_M": "4.8 cm^2", "F_rope": "235 kN", "F_pull": "50 kN"}
ROPES |= {"F_hold": "320 kN", "parts": "name,sigma [MPa],tau [MPa],R_eH [MPa]\nPin,100,50,235\n"}


def test_a_box_under_the_minimum_modulus_is_no_all_clear():
    result = keelbook.calc("hull.girder", SHIP)
    assert result.value("W_deck") == pytest.approx(1.11, abs=0.005)
    assert {"still_water", "minimum_modulus", "shear", "buckling"} <= unchecked(result)


@pytest.mark.parametrize(
    ("change", "departs"), [({"k_sigma": 0.9}, True), ({"k_sigma": 0.4}, False), ({"K": 80}, True)]
)
def test_a_milder_coefficient_is_a_departure(change, departs):
    found = keelbook.calc("hull.girder", SHIP | change).departures
    assert [each.name for each in found] == list(change) * departs


def test_a_member_far_outside_the_hull_leaves_the_stress_unchecked():
    result = keelbook.calc("hull.girder", SHIP | {"members": BOX + "Slip,horizontal,20,8,9.5\n"})
    assert outcomes(result)["stress"] == "unchecked"


@pytest.mark.parametrize(
    ("name", "value", "requirement"),
    [
        ("tau", "110 MPa", "shear"),
        ("h", "12 m", "pressure"),
        ("f_1", "12 mm", "initial_deflection"),
    ],
)
def test_leaving_out_what_fails_a_plate_is_said(name, value, requirement):
    failing = keelbook.calc("buckling.hull_plate", PLATE | {name: value})
    assert failing.verdict == "fail"
    assert requirement not in unchecked(failing)
    assert requirement in unchecked(keelbook.calc("buckling.hull_plate", PLATE))


def test_a_thickness_in_the_wrong_unit_is_not_met():
    result = keelbook.calc("buckling.plate", PLATE | {"s": "16 cm"})
    assert outcomes(result) == {"compression": "unchecked"}


def test_a_panel_does_not_ignore_its_second_load():
    panel = PLATE | {"load": "along", "a": "2.4 m", "k": 3, "I": "2500 cm^4", "S": "22 cm^2"}
    assert outcomes(keelbook.calc("buckling.panel", panel))["plating"] == "pass"
    result = keelbook.calc("buckling.panel", panel | {"tau": "130 MPa"})
    assert "pass" not in outcomes(result).values()


def test_a_girder_is_not_given_the_safety_factor_of_a_plate_unnoticed():
    girder = {"member": "other_plate"}
    found = keelbook.calc("buckling.girder", girder, want=["eta"]).departures
    assert [(each.name, each.rule_value) for each in found] == [("member", "grillage")]


@pytest.mark.parametrize(
    ("exposed", "outcome"), [("no", "pass"), ("yes", "fail"), ("", "unchecked")]
)
def test_a_plate_is_thinned_only_if_it_is_known_to_be_sheltered(exposed, outcome):
    members = "name,element,kind,b [m],s_0 [mm],s [mm],U [mm/year],exposed\n"
    members += f"Tank top,inner_bottom_fuel,other_plating,2,12,11.5,0.04,{exposed}\n"
    result = keelbook.calc("hull.corrosion_allowance", group="first", T="24 year", members=members)
    assert outcomes(result) == {"thickness": outcome}


def test_the_doubtful_force_of_the_rudders_passes_no_rope():
    assert outcomes(keelbook.calc("coupling.method_2", ROPES))["rope"] == "unchecked"
    known = ROPES | {"F_Q": "83 kN", "steering_known": "yes"}
    assert outcomes(keelbook.calc("coupling.method_2", known))["rope"] == "pass"
    assert outcomes(keelbook.calc("coupling.method_2", known | {"n_1": 6}))["rope"] == "unchecked"


@pytest.mark.parametrize(("barge", "further"), [(30, True), (76.5, False)])
def test_short_barges_load_the_second_joint_more(barge, further):
    first, second = (x * (1 - x / 260) ** 2 for x in (23 + barge, 23 + 2 * barge))
    result = keelbook.calc("coupling.method_2", ROPES | {"L": "260 m", "L_p": f"{barge} m"})
    assert (second > first) == further == ("further_joints" in unchecked(result))
