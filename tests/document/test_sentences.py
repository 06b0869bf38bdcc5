"""How a sentence calls a row, states a choice and tells why a check does not apply."""

import pytest

import keelbook
from keelbook.writers.text.terminal import to_terminal

PILES = """
[input.soil]
label = { en = "Soil", ru = "Грунт" }
choices.clay = { en = "clay", ru = "глина" }
choices.none = { en = "none", ru = "нет" }
%s
[input.driven]
label = "Driven by a hammer"
type = "flag"
[table.piles.column]
name = { type = "text", optional = true }
x = { label = "Station", unit = "m" }
P = { label = "Load", unit = "kN" }
[formula.k]
label = "Factor"
case = [{ when = "soil == 'clay' and driven == 'yes'", expr = "2" }, { expr = "3" }]
[formula.R]
table = "piles"
label = "Reaction"
unit = "kN"
expr = "k*P"
[check.bearing]
table = "piles"
label = "Bearing"
require = "R <= 100 [kN]"
[formula.extra]
applies = "k > 5"
expr = "k + 1"
[check.deep]
label = "Deep pile"
require = "extra < 9"
"""
ROWS = "x [m],P [kN]\n1,10\n2,20\n3,5"
PHRASES = 'phrase = "the soil is {}"\nphrases.none = "on bare rock"'


@pytest.fixture
def said(write):
    def said(phrases="", piles=ROWS, soil="clay", lang="en"):
        given = {"soil": soil, "driven": "yes", "piles": piles}
        document = keelbook.calc(write("piles.toml", PILES % phrases), given).document(lang=lang)
        return " ".join(to_terminal(document.blocks, document).split())

    return said


@pytest.mark.parametrize(
    ("piles", "called"),
    [
        (ROWS, "x = 2 m"),
        ("name,x [m],P [kN]\nA,1,10\nB,2,20", "“B”"),
        ("name,x [m],P [kN]\nA,1,10\nA,2,20", "“A”, x = 2 m"),
        ("name,x [m],P [kN]\nA,2,10\nA,2,20", "“A”, P = 20 kN"),
        ("x [m],P [kN]\n2,10\n2,20", "row 2 (x = 2 m)"),
    ],
)
def test_a_row_is_called_by_what_tells_it_from_the_others(said, piles, called):
    assert f"Governing: {called}." in said(piles=piles)


def test_a_choice_is_stated_in_its_phrase_and_a_flag_by_its_label(said):
    assert "(soil: clay; driven by a hammer)" in said()
    assert "(the soil is clay; driven by a hammer)" in said(PHRASES)
    assert "(on bare rock)" in said(PHRASES, soil="none")
    assert "(грунт – глина; " in said(PHRASES, lang="ru")


@pytest.mark.parametrize(
    ("phrases", "fault"),
    [('phrases.sand = "on sand"', "not one of the choices"), ('phrase = "on soil"', "braces")],
)
def test_a_phrase_that_could_not_tell_the_choice_is_refused(said, phrases, fault):
    with pytest.raises(keelbook.KeelbookError, match=fault):
        said(phrases)


def test_a_file_may_repeat_an_included_input_without_its_phrases(write):
    declared = '[input.soil]\nchoices = ["clay", "none"]\n'
    base = write("base.toml", declared + PHRASES)
    own = '[method]\ninclude = ["base"]\n' + declared + "[check.c]\nrequire = \"soil == 'clay'\""
    assert keelbook.calc(write("own.toml", own), {"soil": "clay"}, rules=[base]).verdict == "pass"


def test_a_check_tells_the_condition_of_the_step_that_exempts_it(said):
    assert "deep pile (it applies only if k > 5)" in said()


def test_the_governing_row_is_not_called_a_row_in_russian(said):
    text = said(piles="name,x [m],P [kN]\nA,1,10\nB,2,20", lang="ru")
    assert "Определяющий случай: «B»." in text


def test_answers_are_worded_as_sentences_and_name_their_rows(write):
    rules = """
[method]
title = "Piles"
results = ["piles", "ready"]
[table.piles.column]
name = { type = "text" }
kind = { choices = ["timber", "steel"] }
P = { label = "Load", unit = "kN" }
[formula.duty]
table = "piles"
label = "Duty"
choices = ["none", "heavy", "light"]
case = [
    { when = "kind == 'timber'", expr = "'none'" },
    { when = "P > 15 [kN]", expr = "'heavy'" },
    { expr = "'light'" },
]
[formula.total]
label = "Total load"
unit = "kN"
expr = "sum(piles.P)"
[formula.ready]
label = "The pier may open"
choices = ["now", "later"]
phrase = "the pier may open {}"
case = [{ when = "total > 10 [kN]", expr = "'later'" }, { expr = "'now'" }]
"""
    piles = "name,kind,P [kN]\nA,steel,10\nB,steel,20\nC,timber,5"
    document = keelbook.calc(write("pier.toml", rules), {"piles": piles}).document()
    text = " ".join(to_terminal(document.blocks, document).split())
    assert "The pier may open later (" in text
    assert "“C”; kind" in text
