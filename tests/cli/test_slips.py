"""The slips that people make get a word that helps."""

import pytest

import keelbook
from support import refusal, run

PLATES = "name;s, мм;Напряжение, МПа\nDeck;8;200\n"
SHARED = {"a": "2.4 m", "b": "0.8 m", "psi": 1, "R_eH": "235 MPa"}


def test_an_unread_header_beside_a_missing_optional_column_is_a_warning(write, tmp_path):
    result = keelbook.calc("buckling.plate", SHARED, rows=str(write("p.csv", PLATES)))
    assert "“Напряжение, МПа”" in result.text(steps=False)
    assert keelbook.verify(result.save(tmp_path / "book.json"))


def test_a_column_that_is_needed_but_not_found_is_named_once():
    members = "name,shape,Gauge [mm],b [m],z [m]\n" + "Deck,horizontal,10,5,6\n" * 3
    message = refusal(keelbook.calc, "hull.equivalent_beam", D="6 m", members=members)
    assert len(message.splitlines()) == 1
    assert all(word in message for word in ('column "t"', "Gauge"))


def test_a_value_left_empty_is_not_given():
    assert keelbook.calc("subdivision.required_index", ship_type="cargo", L_s="120 m", N="")
    assert "is missing" in refusal(keelbook.calc, "subdivision.required_index", ship_type="")


@pytest.mark.parametrize("length", ["120 m", "120000 mm"])
def test_a_typed_formula_can_name_the_units_that_it_is_made_for(length):
    words = ("calc", "--formula", "R = 1 - 128/(L + 152)", f"L={length}")
    assert "--in L=m" in run(*words).err
    (step,) = run(*words, "--in", "L=m", "--json").json()["sections"][0]["steps"]
    assert step["printed"] == "0.5294"


@pytest.mark.parametrize(
    ("words", "mend"),
    [
        (("y = sin(a)", "a=30"), '"30 deg"'),
        (("y = F/A", "F=10 t", "A=1 m2", "--unit", "kPa"), "tf"),
    ],
)
def test_a_likely_slip_in_a_typed_formula(words, mend):
    assert mend in run("calc", "--formula", *words).err


def test_a_bare_decimal_comma(write):
    assert "decimal point" in run("check", write("case.toml", "[inputs]\nC_b = 0,74\n")).err


def test_russian_choices_are_offered_in_russian():
    message = refusal(keelbook.calc, "hull.wave_moment", ship_type="буксир")
    assert "наливное" in message
