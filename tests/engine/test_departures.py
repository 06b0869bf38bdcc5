"""Each value that replaces one of the rule's own is listed beside it."""

import pytest

import keelbook
from support import run

RULE = """
    [method]
    id = "rule"
    [input.R]
    unit = "MPa"
    [input.k]
    default = 0.5
    prescribed = true
    [input.ice]
    default = 10
    prescribed = "least"
    [formula.allow]
    unit = "MPa"
    expr = "k*R"
    [check.stress]
    require = "100 [MPa] + ice*1 [MPa] <= allow"
"""


def listed(result):
    return [(d.name, d.how, d.value, d.rule_value) for d in result.departures]


@pytest.mark.parametrize(
    ("given", "expected"),
    [
        ({}, []),
        ({"k": 0.5, "ice": 20}, []),
        ({"k": 0.9}, [("k", "given", 0.9, 0.5)]),
        ({"ice": 0}, [("ice", "given", 0, 10)]),
        ({"allow": "300 MPa"}, [("allow", "given", 300, 150)]),
    ],
)
def test_a_given_value(write, given, expected):
    assert listed(keelbook.calc(write("rule.toml", RULE), {"R": "300 MPa", **given})) == expected


def test_a_linked_value_is_listed_by_the_summary_and_by_verify(write, tmp_path):
    write("rule.toml", RULE)
    case = """
        rules = ["rule.toml"]
        inputs = { R = "300 MPa" }
        [[section]]
        id = "a"
        method = "rule"
        [[section]]
        method = "rule"
        inputs = { allow = { from = "a.R" } }
    """
    result = keelbook.check(write("case.toml", case))
    assert listed(result) == [("allow", "linked", 300, 150)]
    assert (
        "300 MPa" in (text := result.text(steps=False)) and "Departures from the rules: 1" in text
    )
    report = run("verify", result.save(tmp_path / "book.json"), "--json").json()
    assert [each["name"] for each in report["departures"]] == ["allow"]


@pytest.mark.parametrize("inline", ["false", "true"])
def test_a_value_that_the_authors_rule_file_passes_in(write, inline):
    mine = f"""
        [input.R]
        unit = "MPa"
        [formula.mine]
        expr = "0.9"
        [use.rule]
        method = "rule"
        share = ["R"]
        with = {{ k = "mine" }}
        inline = {inline}
    """
    rules = [write("rule.toml", RULE)]
    result = keelbook.calc(write("mine.toml", mine), {"R": "300 MPa"}, rules=rules)
    assert listed(result) == [("k", "passed", 0.9, 0.5)]


def test_an_input_put_in_front_of_an_included_formula(write):
    mine = """
        [method]
        include = ["subdivision.required_index"]
        [input.R]
        optional = true
    """
    given = {"ship_type": "cargo", "L_s": "120 m", "R": 0.3}
    ((name, _, value, rule),) = listed(keelbook.calc(write("mine.toml", mine), given))
    assert (name, value, rule) == ("R", 0.3, pytest.approx(1 - 128 / 272))


def test_a_value_given_for_each_row_is_listed_once(write):
    rows = write("rows.csv", "name,R [MPa],k\nA,300,0.5\nB,300,0.9\n")
    (departure,) = keelbook.calc(write("rule.toml", RULE), {}, rows=rows).departures
    assert (departure.name, departure.where) == ("k", (("B",),))
