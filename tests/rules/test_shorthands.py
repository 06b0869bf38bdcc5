"""Diagrams, functions, rows that rest on the row before, systems, and the choice of a row."""

import re

import pytest

import keelbook
from support import assert_all_steps_recompute, refusal, run


@pytest.fixture
def calc(write, tmp_path):
    """Each result must also pass the calculator and `verify`, and make a workbook and a page."""

    def calc(rule, **given):
        result = keelbook.calc(write("rule.toml", rule), given)
        assert_all_steps_recompute(result.record)
        outcome = run("verify", result.save(tmp_path / "book.json"))
        assert outcome.status == 0, outcome.out
        result.save(tmp_path / "book.xlsx")
        result.text()
        return result

    return calc


def column(result, table, name):
    return [row[name] for row in result.table(table)]


DIAGRAM = """
    [input.L]
    unit = "m"
    [input.F]
    unit = "kN"
    [table.at.column.x]
    unit = "m"
    [lookup.Q]
    table = "at"
    unit = "kN"
    by = "x"
    at = [0, "0.4*L", "0.65*L", "L"]
    values = [0, "F", "0.5*F", 10]
"""


def test_a_diagram_whose_points_and_values_are_expressions(calc, write):
    stations = write("at.csv", "x [m]\n0\n20\n40\n52.5\n82.5\n100\n101\n")
    result = calc(DIAGRAM, L="100 m", F="0.2 MN", at=stations)
    assert column(result, "at", "Q") == pytest.approx([0, 100, 200, 150, 55, 10, None])
    assert [each.cause for each in result.unchecked] == ["range"]


@pytest.mark.parametrize(
    ("side", "x", "expected"), [("hog", 30, 1.5), ("sag", 30, 5), ("sag", 90, 6), ("hog", 5, 1)]
)
def test_a_key_that_is_an_expression_beside_a_choice(calc, side, x, expected):
    rule = """
        [input.side]
        choices = ["hog", "sag"]
        [input.x]
        unit = "m"
        [lookup.k]
        by = ["side", "x/(100 [m])"]
        at = [[0.2, 0.4]]
        values = { hog = [1, 2], sag = [4, 6] }
        below = "hold"
        above = "hold"
    """
    assert calc(rule, side=side, x=f"{x} m").value("k") == pytest.approx(expected)


def test_points_that_come_out_of_order_are_refused(write):
    rule = write("rule.toml", DIAGRAM.replace('"0.65*L"', '"30 m"'))
    given = {"L": "100 m", "F": "1 kN", "at": write("at.csv", "x [m]\n5\n")}
    assert "must rise" in refusal(keelbook.calc, rule, given)


def test_a_function_is_written_out_where_it_is_called(calc):
    rule = """
        [input.a]
        unit = "mm"
        [function.area]
        of = "d"
        expr = "pi*d**2/4"
        [function.ring]
        of = ["d", "a"]
        expr = "area(d) - area(a)"
        [formula.A]
        unit = "mm^2"
        expr = "2*ring(a + 10 [mm], max(a, 1 [mm]))"
    """
    assert calc(rule, a="20 mm").value("A") == pytest.approx(250 * 3.14159265359)


@pytest.mark.parametrize(
    ("function", "said"),
    [('of = "x"\nexpr = "f(x)"', "call themselves"), ('of = ["x", "y"]\nexpr = "x"', "takes 2")],
)
def test_a_faulty_function(write, function, said):
    rule = write("rule.toml", f'[function.f]\n{function}\n[formula.y]\nexpr = "f(1)"')
    assert said in refusal(keelbook.calc, rule, {})


CARRIED = """
    [table.years.column.paid]
    [formula.start]
    table = "years"
    case = [{ when = "row_number(paid) == 1", expr = "100" }, { expr = "previous(end)" }]
    [formula.end]
    table = "years"
    expr = "1.1*start - paid"
"""


def test_a_row_rests_on_the_row_before(calc, write):
    result = calc(CARRIED, years=write("years.csv", "paid\n10\n20\n30\n"))
    assert column(result, "years", "end") == pytest.approx([100, 90, 69])


def test_a_column_that_never_starts_is_refused(write):
    rule = '[table.t.column.x]\n[formula.y]\ntable = "t"\nexpr = "previous(y) + x"'
    given = {"t": write("t.csv", "x\n1\n2\n")}
    assert "no first row" in refusal(keelbook.calc, write("rule.toml", rule), given)


SYSTEM = """
    [root.x]
    equation = "x**2 + y == 7"
    between = ["0", "5"]
    [root.y]
    equation = "x + y**2 == 11"
    between = ["0", "5"]
"""


def test_two_equations_in_two_unknowns(calc):
    result = calc(SYSTEM)
    assert (result.value("x"), result.value("y")) == pytest.approx((2, 3))


def test_three_equations(calc):
    roots = {"x": "x + y + z == 6", "y": "x*y == 2", "z": "y*z - x == 5"}
    bounds = {"x": ["0", "1.2"], "y": ["0.1", "9"], "z": ["0", "9"]}
    rule = "".join(
        f'[root.{n}]\nequation = "{e}"\nbetween = {bounds[n]}\n' for n, e in roots.items()
    )
    result = calc(rule)
    x, y, z = map(result.value, "xyz")
    assert (x + y + z, x * y, y * z - x) == pytest.approx((6, 2, 5))


def test_a_system_with_no_solution_says_so(write):
    rule = write("rule.toml", SYSTEM.replace("== 11", "== 50"))
    assert "no solution" in refusal(keelbook.calc, rule, {})


PROFILES = """
    [input.W_req]
    unit = "cm^3"
    [table.profiles]
    rows = [["FB 100", 7.9, 30], ["HP 120", 7.3, 45], ["HP 140", 9.7, 70]]
    column = { name = { type = "text" }, m = { unit = "kg/m" }, W = { unit = "cm^3" } }
    [table.profile]
    from = "profiles"
    where = "W >= W_req"
    choose = "min(m)"
    column = { name = {}, m = {}, W = {} }
    [formula.mass]
    unit = "kg/m"
    expr = "first(profile.m)"
"""


def test_the_lightest_adequate_row_is_chosen_and_printed(calc):
    result = calc(PROFILES, W_req="25 cm^3")
    assert (result.value("mass"), result.verdict) == (7.3, "pass")
    assert "HP 120" in result.text()


def test_what_is_read_from_a_selection_cites_that_selection(calc):
    text = " ".join(calc(PROFILES, W_req="40 cm^3").text().split())
    adequate = re.search(r"Table (\d+)\. profile: adequate rows", text)[1]
    assert f"the number of items listed, table {adequate}" in text
    assert f"the first value, table {int(adequate) + 1}" in text


def test_a_root_of_a_zero_is_not_shown_with_its_noise(calc):
    rule = '[root.x]\nequation = "x**2 - 2 == 0"\nbetween = ["0", "5"]'
    assert "1.414² − 2 = 0 " in " ".join(calc(rule).text().split())


def test_a_case_for_the_first_row_names_the_rows_number(calc):
    rule = """
        table.t = { rows = [[1], [2]], column.x = {} }
        [formula.y]
        table = "t"
        case = [{ when = "row_number(x) == 1", expr = "2*x" }, { expr = "previous(y) + x" }]
    """
    assert re.search(r"(Here|;) i = 1\.", calc(rule).text())


def test_no_adequate_row_is_a_failure(calc):
    assert calc(PROFILES, W_req="80 cm^3").verdict == "fail"


@pytest.mark.parametrize(("x", "expected"), [("-3 m", -9), ("0 m", 0), ("2 m", 4)])
def test_sign(calc, x, expected):
    rule = '[input.x]\nunit = "m"\n[formula.y]\nunit = "m^2"\nexpr = "sign(x)*x**2"'
    assert calc(rule, x=x).value("y") == expected


@pytest.mark.parametrize(
    ("formula", "said"),
    [("y = log(a)", "ln for the natural logarithm, or log10"), ("y = a if a > 1 else 2", "case =")],
)
def test_what_is_ambiguous_or_foreign_is_refused_with_the_way_to_write_it(formula, said):
    assert said in refusal(keelbook.formula, formula, {"a": 10})


def test_the_authors_formula_is_not_said_to_be_as_printed(write):
    rule = '[method]\nsource = "a"\n[source]\na = "A standard"\n[formula.y]\nexpr = "2*3"'
    page = keelbook.calc(write("rule.toml", rule), {}).text(full=True)
    assert "source prints it" not in page
    assert "not been compared with any source" in page
