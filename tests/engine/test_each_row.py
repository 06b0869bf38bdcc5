"""One method for many items: as a section's rows, and inline in another method."""

import math

import pytest

import keelbook
from support import assert_all_steps_recompute, refusal, run

PLATE = """
    [method]
    title = "Plate"
    results = ["sigma_cr"]
    [input.s]
    unit = "mm"
    valid = "s > 0"
    [input.b]
    unit = "m"
    [input.R]
    unit = "MPa"
    [input.load]
    unit = "MPa"
    [input.n]
    default = 4
    [lookup.eta]
    by = "b"
    at = [0.5, 1.5]
    values = [1, 0.8]
    [formula.half]
    unit = "MPa"
    expr = "R/2"
    [formula.sigma_E]
    unit = "MPa"
    empirical = true
    expr = "0.2*n*(s/b)**2"
    [formula.sigma_cr]
    unit = "MPa"
    case = [{ when = "sigma_E <= half", expr = "sigma_E" }, { expr = "R*(1 - R/(4*sigma_E))" }]
    [check.stable]
    label = "Stability"
    require = "load <= eta*sigma_cr"
"""
ROWS = "name,s [cm],b [mm]\nthick,2,1000\nthin,0.8,1000\nmiddle,1,1000\nspare,1.5,1000\n"
EXPECTED = [240 * (1 - 240 / 1280), 51.2, 80, 160]


@pytest.fixture
def plates(write):
    def plates(load, rows=ROWS, **inputs):
        rule, table = write("plate.toml", PLATE), write("plates.csv", rows)
        return keelbook.calc(rule, {"R": "240 MPa", "load": load, **inputs}, rows=str(table))

    return plates


def test_a_method_runs_for_each_row(plates):
    result = plates("40 MPa")
    assert [row["sigma_cr"] for row in result.table("each_row")] == pytest.approx(EXPECTED)
    assert result.verdict == "pass"
    text = result.text()
    # The governing row is worked; 180 MPa is the last row's Euler stress.
    assert ["Thick" in text, "Thin" in text, "Middle" in text] == [False, True, False]
    assert "180" in text


def test_each_failing_row_is_in_the_summary_even_if_it_is_not_worked(plates):
    rows = "name,s [mm],b [m]\n" + "".join(f"plate {i},{5 + i / 10},1\n" for i in range(9))
    result = plates("100 MPa", rows)
    assert result.verdict == "fail"
    assert all(f"“plate {i}”" in result.text(steps=False) for i in range(9))


def test_a_bad_row_is_named(plates):
    assert "row 3" in refusal(plates, "1 MPa", ROWS.replace("thin,0.8", "thin,-1"))
    assert "both a column" in refusal(plates, "1 MPa", s="5 mm")


def test_rows_in_a_case_and_on_the_command_line(write):
    rule, table = write("plate.toml", PLATE), write("plates.csv", ROWS)
    case = write(
        "case.toml",
        """
        rules = "plate.toml"
        inputs = { R = "240 MPa", load = "50 MPa" }
        section = [{ method = "plate", rows = "plates.csv" }]
        """,
    )
    assert run("check", case).status == 1
    assert run("calc", rule, "R=240 MPa", "load=40 MPa", "--rows", table).status == 0


DECK = """
    [input.R]
    unit = "kPa"
    [input.load]
    unit = "MPa"
    [table.plates.column]
    name = { type = "text" }
    s = { unit = "cm" }
    b = { unit = "mm" }
    [formula."plates.worn"]
    unit = "m"
    expr = "s/2"
    [use.new]
    method = "plate"
    table = "plates"
    inline = true
    share = ["s", "b", "R", "load"]
    take = { new_cr = "sigma_cr" }
    [use.old]
    method = "plate"
    table = "plates"
    inline = true
    whole = false
    applies = "s > 1.8 [cm]"
    share = ["b", "R"]
    with = { s = "worn" }
    take = { old_cr = "sigma_cr" }
"""


@pytest.fixture
def deck(write):
    def deck(rows=ROWS, load="40 MPa"):
        rules = [write("plate.toml", PLATE)]
        return keelbook.calc(
            write("deck.toml", DECK), rules=rules, plates=rows, R="240 MPa", load=load
        )

    return deck


def test_inline_steps_keep_their_own_units(deck):
    result = deck()
    rows = result.table("plates")
    assert [row["new_cr"] for row in rows] == pytest.approx(EXPECTED)
    assert [row["old_cr"] for row in rows] == [pytest.approx(80), None, None, None]
    assert all(math.isclose(row["eta_new"], 0.9) for row in rows)
    assert result.value("half_new") == pytest.approx(120)
    assert (result.verdict, deck(load="50 MPa").verdict) == ("pass", "fail")
    assert_all_steps_recompute(result.record)


def test_inline_keeps_the_range_of_validity(deck):
    assert "range of validity" in refusal(deck, ROWS.replace("thin,0.8", "thin,-1"))


def test_a_value_that_does_not_apply_hides_no_other_rows_failure(write):
    rule = write(
        "r.toml",
        """
        [table.t.column.x]
        [formula.extra]
        applies = "1 > 2"
        expr = "5"
        [formula."t.y"]
        case = [{ when = "x < 0", expr = "extra" }, { expr = "x" }]
        [check.small]
        table = "t"
        require = "y <= 1"
        [check.both]
        table = "t"
        require = "x <= 1 and x <= extra"
        """,
    )
    checks = keelbook.calc(rule, t="x\n-1\n3\n").record.sections[0].checks
    assert [check.verdict for check in checks] == ["fail", "fail"]


def test_inline_without_a_table(write):
    rule = """
        input = { t = { unit = "cm" }, b = { unit = "m" }, R = { unit = "MPa" } }
        [use.web]
        method = "plate"
        inline = true
        whole = false
        share = ["b", "R"]
        with = { s = "t" }
        take = { web = "sigma_cr" }
    """
    rules = [write("plate.toml", PLATE)]
    result = keelbook.calc(write("r.toml", rule), rules=rules, t="1 cm", b="1 m", R="240 MPa")
    assert result.value("web") == pytest.approx(80)
    assert not list(result.record.sections[0].parts())
