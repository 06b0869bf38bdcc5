import re

import pytest

import keelbook
from keelbook.document.blocks import TableBlock, TableRow
from keelbook.document.tables.widths import fit
from keelbook.document.typeset.atoms import quantity
from keelbook.document.typeset.inline import to_plain

GRID = """
    [table.kn]
    across = "theta"
    column = { Delta = { unit = "t" }, theta = { unit = "deg" }, KN = { unit = "m" } }
    [formula.top]
    unit = "m"
    expr = "max(KN)"
"""
CELLS = [(mass, angle, mass / 100 + angle / 100) for mass in (100, 200) for angle in (10, 20, 30)]


@pytest.mark.parametrize("order", [0, 1])
def test_a_two_way_table(write, order):
    rows = "".join(f"{m},{a},{kn}\n" for m, a, kn in sorted(CELLS, key=lambda c: c[order]))
    result = keelbook.calc(write("r.toml", GRID), kn="Delta [t],theta [deg],KN [m]\n" + rows)
    lines = [" ".join(line.split()) for line in result.text().split("\n")]
    assert {"Δ, t 10 20 30", "100 1.1 1.2 1.3", "200 2.1 2.2 2.3"} <= set(lines)


@pytest.mark.parametrize("across", ['across = "i"', ""])
def test_a_row_of_a_passed_part_is_cited_as_the_printed_table_has_it(write, across):
    write("least.toml", '[table.own.column.s]\n[formula.low]\nexpr = "min(s)"')
    rule = f"""
        [table.members.column.name]
        type = "text"
        [table.readings]
        {across}
        column = {{ member = {{ type = "text" }}, i = {{ integer = true }}, s = {{}} }}
        [use.each]
        method = "least"
        table = "members"
        tables.own.table = "readings"
        tables.own.columns.s = "s"
        tables.own.match.member = "name"
        take = {{ low = "low" }}
    """
    write("r.toml", rule)
    write("members.csv", "name\nA\nB\n")
    write("readings.csv", "member,i,s\nA,1,5\nA,2,6\nB,1,8\nB,2,7\n")
    case = 'rules = ["least.toml", "r.toml"]\n[[section]]\nmethod = "r"\n'
    case += 'inputs = { members = "members.csv", readings = "readings.csv" }'
    assert "“B”, i = 2" in keelbook.check(write("case.toml", case)).text()


def test_a_two_way_table_is_as_long_as_its_lines(write):
    write("r.toml", GRID)
    write(
        "kn.csv", "Delta [t],theta [deg],KN [m]\n" + "".join(f"{m},{a},{k}\n" for m, a, k in CELLS)
    )
    case = 'rules = "r.toml"\nbook.longest_table = 2\n'
    case += 'section = [{ method = "r", inputs.kn = "kn.csv" }]'
    assert "is cut" not in keelbook.check(write("case.toml", case)).text()


def test_a_long_table_is_cut_to_its_failing_and_governing_rows(write):
    write("r.toml", '[table.t.column.x]\n[check.small]\ntable = "t"\nrequire = "x < 1050"')
    values = [1000 + row % 40 for row in range(200)]
    values[70], values[130] = 1077, 1099
    write("t.csv", "x\n" + "\n".join(map(str, values)))
    case = write(
        "case.toml",
        'rules = "r.toml"\nbook.longest_table = 50\n'
        'section = [{ method = "r", inputs.t = "t.csv" }]',
    )
    result = keelbook.check(case)
    text = result.text()
    assert "cut to 4 of its 200 rows" in text
    assert ["1077" in text, "1099" in text, "1020" in text] == [True, True, False]
    assert len(result.table("t")) == 200


def test_a_narrow_table_stands_in_blocks_side_by_side(write):
    rule = write("r.toml", 'table.t.column.x = {}\nformula.top.expr = "max(x)"')
    text = keelbook.calc(rule, t="x\n" + "\n".join(str(100 + n) for n in range(1, 26))).text()
    lines = [" ".join(line.split()) for line in text.split("\n")]
    assert {"1 101 10 110 19 119", "9 109 18 118"} <= set(lines)


@pytest.mark.parametrize(
    ("x", "said"), [("2.9", r"2\.9 +≤ 3"), ("1.2", r"1\.2 +≥ 1"), ("0.5", r"0\.5 +≥ 1")]
)
def test_the_summary_shows_the_deciding_side_of_a_chained_check(x, said):
    text = keelbook.formula("1 <= x <= 3", x=x).text(steps=False).replace("\u00a0", " ")
    assert re.search(said, text)


@pytest.mark.parametrize("said", ["1 год", "24 года", "25 лет", "11 лет", "2,5 года", "101 год"])
def test_years_are_declined_in_russian(said):
    assert to_plain(quantity(said.split()[0].replace(",", "."), "year", "ru")) == said


def test_two_blocks_of_text_side_by_side_share_the_width():
    text, number = ("a long name of some quantity " * 2,), ("1.25",)
    table = TableBlock((), (TableRow((text, number, text, number)),), "lwtw", "1")
    widths = fit(table, keelbook.formula("y = a", a=1).document()).widths
    assert widths[:2] == widths[2:]


@pytest.mark.parametrize(("second", "same"), [("none", True), ("small", False)])
def test_a_choice_is_said_of_every_row_only_if_each_has_it(write, second, same):
    rule = """
        [table.t.column]
        name = { type = "text" }
        pores = { choices = ["none", "small", "continuous"] }
        [check.sound]
        table = "t"
        require = 'pores != "continuous"'
    """
    text = keelbook.calc(write("r.toml", rule), t=f"name,pores\nA,none\nB,{second}\n").text()
    assert ("The same holds in every row" in text) == same
    assert ("For “A”; pores: none." in text) != same


def test_a_value_read_from_one_row_is_not_said_of_the_others(write):
    rule = """
        [table.t.column]
        name = { type = "text" }
        kind = { choices = ["seam", "butt"] }
        s = {}
        [formula.least]
        table = "t"
        case = [{ when = 'kind == "seam"', expr = "0.9 * s" }, { expr = "s" }]
    """
    rows = "name,kind,s\nA,seam,7.7\nB,butt,9.3\nC,butt,10.5\n"
    text = keelbook.calc(write("r.toml", rule), t=rows).text()
    assert "In some rows" not in text
    assert re.search(r"For “B”: least = s = 9\.3|For “C”: least = s = 10\.5", text)


def test_a_constant_case_is_said_of_some_rows_and_names_one(write):
    rule = """
        [table.t.column]
        name = { type = "text" }
        kind = { choices = ["seam", "butt"] }
        s = {}
        [formula.least]
        table = "t"
        case = [{ when = 'kind == "seam"', expr = "0.9 * s" }, { expr = "0" }]
    """
    rows = "name,kind,s\nA,seam,7.7\nB,butt,9.3\nC,seam,10.5\n"
    text = keelbook.calc(write("r.toml", rule), t=rows).text()
    assert "In some rows, such as “B”, least = 0" in text
