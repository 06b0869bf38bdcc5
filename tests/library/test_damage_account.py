"""What the damage methods leave out, and what another section of the book supplies."""

import pytest

import keelbook

INDICES = {"A_s": 0.9, "A_p": 0.9, "A_l": 0.9, "L_s": "100 m"}
CURVES = '''cases = "name,h [m],f [m],theta_f [deg],deck_immersed\\nA,1,1,35,no"
curves = "case,theta [deg],GZ [m]\\nA,0,0\\nA,20,0.2\\nA,40,0.4"'''


def unchecked(method, **inputs):
    return {each.name for each in keelbook.calc(method, **inputs).record.unchecked}


def test_an_index_alone_is_no_all_clear():
    cargo = unchecked("subdivision.index_criteria", ship_type="cargo", **INDICES)
    ferry = unchecked("subdivision.index_criteria", ship_type="passenger", N=36, **INDICES)
    assert cargo == {"checklist", "general"}
    assert ferry - cargo == {"passenger_damage", "flooding_alarm"}


@pytest.mark.parametrize(("lifeboats", "doubted"), [({}, True), ({"N_2": 0}, False)])
def test_the_places_in_the_lifeboats_must_be_known(lifeboats, doubted):
    ship = {"edition": "2024", "ship_type": "special_purpose", "N": 100, **lifeboats}
    assert ("index" in unchecked("subdivision.index_criteria", **ship, **INDICES)) == doubted


@pytest.mark.parametrize(
    ("rules", "left"), [("section_3", "freeboard_cases"), ("section_4", "damage_cases")]
)
def test_the_cases_of_one_section_do_not_stand_for_the_other(write, rules, left):
    case = f"""
[inputs]
ship_type = "oil_tanker"
L_1 = "160 m"
[[section]]
method = "subdivision.declarations"
inputs = {{ DW = "15000 t", freeboard = "A" }}
[[section]]
method = "subdivision.tabulated_cases"
[section.inputs]
rules = "{rules}"
{CURVES}
"""
    found = {each.name for each in keelbook.check(write("case.toml", case)).record.unchecked}
    assert found & {"freeboard_cases", "damage_cases", "general", "other_cases"} == {left}


def test_a_flooding_too_large_for_the_small_formulas_is_not_checked():
    ship = {"Delta": "10250 t", "d": "5 m", "S": "2000 m^2", "h": "3 m", "category": "open"}
    hold = {"chi": 1, "b": "20 m", "z_v": "2.5 m", "y_s": "0 m", "want": ["residual_gm"]}
    for length, doubted in ((8, False), (12, True)):
        size = {"l": f"{length} m", "V_t": f"{100 * length} m^3"}
        assert (
            "residual_gm" in unchecked("flooding.lost_buoyancy", **ship, **hold, **size)
        ) == doubted


def test_a_low_metacentric_height_that_is_accepted_is_a_departure():
    found = keelbook.calc(
        "subdivision.criteria",
        **{"ship_type": "cargo", "L_1": "100 m", "h": "0.02 m", "f": "1 m", "theta_f": "40 deg"},
        gz="theta [deg],GZ [m]\n0,0\n20,0.2\n40,0.4",
        low_h_accepted="yes",
    )
    assert [each.name for each in found.record.departures] == ["low_h_accepted"]
