import pytest

import keelbook
from support import assert_all_steps_recompute, refusal

LOADS = """
    [table.items.column]
    name = { type = "text" }
    m = { unit = "t", valid = "m >= 0" }
    z = { unit = "m" }
    cap = { unit = "t", optional = true }
"""
ITEMS = [
    {"name": "a", "m": "2 t", "z": "1 m"},
    {"name": "b", "m": "6 t", "z": "5 m", "cap": "5.9999 t"},
    {"name": "c", "m": "4000 kg", "z": "7 m", "cap": "8 t"},
]


@pytest.fixture
def loads(write):
    return lambda rule, items=ITEMS: keelbook.calc(write("r.toml", LOADS + rule), items=items)


@pytest.mark.parametrize(
    ("expr", "unit", "expected"),
    [
        ("sum(m*z)/sum(m)", "m", 5),
        ("mean(m)", "t", 4),
        ("max(m) - min(m)", "t", 4),
        ("at_max(z, m) + at_min(z, m)", "m", 6),
        ("first(z) + last(z)", "m", 8),
        ("count(cap)", "", 2),
        ("sum((m + previous(m))/2*(z - previous(z)))", "t*m", 26),
        ("last(running_sum(m)*row_number(m))", "t", 36),
    ],
)
def test_column_functions(loads, expr, unit, expected):
    result = loads(f'[formula.y]\nexpr = "{expr}"\nunit = "{unit}"')
    assert result.value("y") == pytest.approx(expected)
    assert_all_steps_recompute(result.record)
    assert f"= {expected}" in result.text()


def test_the_terms_of_a_sum_are_tabulated(loads):
    text = " ".join(loads('[formula.y]\nexpr = "sum(m*z)"\nunit = "t*m"').text().split())
    assert "m·z, t·m" in text
    assert "Total 60" in text


def test_a_row_check_names_its_governing_row_and_shows_why(loads):
    result = loads('[check.cap]\ntable = "items"\napplies = "given(cap)"\nrequire = "m <= cap"')
    (check,) = result.record.sections[0].checks
    assert [row["verdict"] for row in check.rows] == ["none", "fail", "pass"]
    assert (check.verdict, check.row) == ("fail", 1)
    assert "b 6.0000 5.9999" in " ".join(result.text().split())


def test_a_check_that_fits_no_row_is_not_applicable(loads):
    result = loads(
        '[check.c]\ntable = "items"\napplies = "z > 9 [m]"\notherwise = "all are low"\n'
        'require = "m <= 0"'
    )
    assert result.verdict == "none"
    assert "all are low" in result.text(steps=False)


def test_a_blank_that_is_needed_is_an_error(loads):
    message = refusal(loads, '[check.cap]\ntable = "items"\nrequire = "m <= cap"')
    assert "row 1, column cap: the cell is empty" in message


def test_a_row_without_a_value_is_named(loads):
    message = refusal(loads, '[formula.q]\ntable = "items"\nexpr = "1 [m]/(z - 5 [m])"')
    assert "row 2, step q: division by zero" in message


def test_a_cell_outside_its_range_is_named(loads):
    items = [*ITEMS, {"name": "d", "m": "-1 t", "z": "0 m"}]
    assert "row 4, column m: outside the range" in refusal(loads, "", items)


def test_a_table_drawn_from_another(loads):
    result = loads(
        """
        [table.high]
        from = "items"
        where = "z > 2 [m]"
        column = { name = {}, m = {} }
        [formula.share]
        table = "high"
        expr = "m/sum(items.m)"
        """
    )
    assert [row["share"] for row in result.table("high")] == pytest.approx([1 / 2, 1 / 3])
    assert "z > 2 m" in result.text()
