"""Part V of 2024 beside that of 2020. Expected values are read from the two texts."""

import pytest

import keelbook
from keelbook.cases.blank import blank_case
from keelbook.rules.library import Library

FERRY = {
    "B": "20 m",
    "N_p": 500,
    "M_craft": "100 t*m",
    "d_s": "5 m",
    "d_l": "4 m",
    "windage": "draught,Delta [t],A [m^2],z [m]\ns,6000,1000,10",
    "levers": "case,draught,stage,theta_e [deg],GZ_max [m],range [deg],roro,loss\n"
    "X,s,final,2,0.3,25,no,none\nX,s,intermediate,12,0.1,15,no,opening",
}


def section(method, **inputs):
    return keelbook.calc(f"subdivision.{method}", **inputs).record.sections[0]


@pytest.mark.parametrize(
    ("edition", "ship_type", "s"),
    [
        ("2020", "passenger", 1),
        ("2024", "passenger", 0),
        ("2024", "special_purpose", 0),
        ("2024", "cargo", 1),
    ],
)
def test_an_opening_under_water_at_an_intermediate_stage(edition, ship_type, s):
    found = section("flooding_survival", edition=edition, ship_type=ship_type, **FERRY)
    assert found.values["s_least"].value == s


@pytest.mark.parametrize(("edition", "s"), [("2020", 1), ("2024", 0)])
def test_the_same_from_the_lines(edition, s):
    """Before cross-flooding she heels about 4°, which dips a door 0.35 m above the final water."""
    found = section(
        "floodings",
        **{name: value for name, value in FERRY.items() if name != "levers"},
        edition=edition,
        ship_type="passenger",
        stages=0,
        offsets="x [m],z [m],y [m]\n0,0,10\n0,12,10\n100,0,10\n100,12,10",
        compartments="name,kind,x_1 [m],x_2 [m],y_1 [m],y_2 [m],z_1 [m],z_2 [m],connected\n"
        "S,void,45,55,6,10,0,12,P\nP,void,45,55,-10,-6,0,12,",
        openings="name,kind,x [m],y [m],z [m]\nDoor,weathertight,20,10,5.55",
        loadings="draught,d [m],KG [m]\ns,5,7",
        breaches="name,draught,opened\nwing,s,1",
    )
    assert found.values["s_least"].value == s
    (final,) = [row for row in found.tables["levers"].rows if row["stage"] == "final"]
    assert final["clearance"] == pytest.approx(5.55 - 5 * 2000 / (2000 - 0.95 * 80), abs=1e-5)


@pytest.mark.parametrize(("edition", "verdict"), [("2020", "pass"), ("2024", "fail")])
def test_a_gas_carrier_at_an_intermediate_stage(edition, verdict):
    found = section(
        "tabulated_cases",
        edition=edition,
        ship_type="gas_carrier",
        L_1="120 m",
        cases="name,stage,h [m],f [m],theta_f [deg],deck_immersed\nA,intermediate,1,1,15,no",
        curves="case,theta [deg],GZ [m]\nA,0,0\nA,20,0.2\nA,40,0.4",
    )
    assert found.verdict == verdict


def test_the_book_cites_the_edition_that_was_chosen():
    def cited(**edition):
        top = section("flooding_survival", ship_type="passenger", **FERRY, **edition)
        return {(c.source, c.status) for part in top.walk() for c in part.citations() if c.source}

    assert cited(edition=2024) == {("rs-v-2024", "as printed")}
    assert cited() == {("rs-v-2020", "as printed"), ("rs-v-2020", "restored")}


def test_a_new_case_names_the_edition_in_force_and_an_old_one_is_told_of_it():
    blank = blank_case(Library().method("subdivision.deck_factor"), [])["case.toml"]
    assert '\nedition = "2024"' in blank
    old = keelbook.calc("subdivision.deck_factor", H="9 m", d="6 m").text()
    assert "Part V, 2020" in old and "superseded by a later edition" in old
