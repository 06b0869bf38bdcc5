import pytest

import keelbook
from support import refusal

CONDITION = """
    [method]
    title = "Condition"
    results = ["KG"]
    [input.limit]
    unit = "m"
    [table.items.column]
    m = { unit = "t" }
    z = { unit = "m" }
    [formula.KG]
    unit = "m"
    expr = "sum(m*z)/sum(m)"
    [check.low]
    require = "KG <= limit"
"""
BOOKLET = """
    [input.limit]
    unit = "cm"
    [table.conditions.column]
    name = { type = "text" }
    [table.loads.column]
    condition = { type = "text", optional = true }
    mass = { unit = "kg" }
    z = { unit = "m" }
    [use.each]
    method = "condition"
    table = "conditions"
    share = ["limit"]
    tables.items = { table = "loads", columns = { m = "mass" }, match = { condition = "name" } }
    take = { z_g = "KG" }
    show = "first"
    [formula.highest]
    unit = "m"
    expr = "max(z_g)"
"""
LOADS = [
    {"mass": "10 t", "z": "4 m"},
    {"condition": "full", "mass": "30 t", "z": "8 m"},
    {"condition": "ballast", "mass": "10 t", "z": "1 m"},
]


@pytest.fixture
def booklet(write):
    def booklet(loads=LOADS, **inputs):
        conditions = [{"name": name} for name in ("light", "ballast", "full")]
        rules = [write("condition.toml", CONDITION)]
        rule = write("booklet.toml", BOOKLET)
        return keelbook.calc(rule, inputs, rules=rules, conditions=conditions, loads=loads)

    return booklet


def test_a_method_runs_for_each_row_on_the_rows_that_match(booklet):
    result = booklet(limit="7 m")
    assert [row["z_g"] for row in result.table("conditions")] == pytest.approx([4, 2.5, 7])
    assert (result.value("highest"), result.verdict) == (7, "pass")
    assert "Condition: light" in result.text(full=True)
    assert "Condition: full" in result.text(), "it governs"
    assert "Condition: ballast" not in result.text()


def test_a_failing_row_fails_the_book_and_is_worked_in_full(booklet):
    result = booklet(limit="6 m")
    assert result.verdict == "fail"
    assert "Condition: full" in result.text(steps=False)
    assert "Condition: ballast" not in result.text()


def test_a_missing_input_is_asked_for_once_by_the_outer_name(booklet):
    assert refusal(booklet).count('the input "limit" is missing') == 1


def test_a_row_that_matches_nothing_is_not_dropped(booklet):
    loads = [*LOADS, {"condition": "ful", "mass": "1 t", "z": "9 m"}]
    assert 'row 4, column condition: "ful"' in refusal(booklet, loads, limit="7 m")


def test_a_library_method_used_once_hands_back_values_and_tables(write):
    rule = write(
        "r.toml",
        """
        [table.plates.column]
        name = { type = "text" }
        shape = { choices = ["horizontal"] }
        t = { unit = "cm" }
        b = { unit = "m" }
        z = { unit = "m" }
        [use.beam]
        method = "hull.equivalent_beam"
        with = { D = "2 [m]" }
        tables = { members = "plates" }
        take = { J = "I", worked = "members" }
        [formula.area]
        unit = "m^2"
        expr = "2*sum(worked.F_i)"
        """,
    )
    plates = [
        {"name": "p", "shape": "horizontal", "t": "1 cm", "b": "1 m", "z": z}
        for z in ("0 m", "2 m")
    ]
    result = keelbook.calc(rule, plates=plates)
    assert (result.value("J"), result.value("area")) == pytest.approx((0.04, 0.04))
    assert "Section properties" in result.text()


def test_methods_that_use_each_other_are_refused(write):
    rule = write("a.toml", '[use.again]\nmethod = "a"')
    assert "use each other" in refusal(keelbook.calc, rule)


def test_brief_rows_keep_their_tables_and_verdicts(write):
    result = keelbook.calc(
        write("booklet.toml", BOOKLET.replace('"first"', '"brief"')),
        rules=[write("condition.toml", CONDITION)],
        conditions=[{"name": name} for name in ("light", "ballast", "full")],
        loads=LOADS,
        limit="7 m",
    )
    assert "KG, m 2.5" in " ".join(result.text().partition("Condition: ballast")[2].split())


def test_the_first_table_that_is_there_is_passed(write):
    rule = """
        table.own = { optional = true, column = { m.unit = "t", z.unit = "m" } }
        table.usual = { column = { m.unit = "t", z.unit = "m" }, rows = [[1, 3]] }
        [use.u]
        method = "condition"
        whole = false
        tables.items = ["own", "usual"]
        take.h = "KG"
    """
    rules, path = [write("condition.toml", CONDITION)], write("r.toml", rule)
    assert keelbook.calc(path, rules=rules).value("h") == 3
    assert keelbook.calc(path, rules=rules, own=[{"m": "1 t", "z": "5 m"}]).value("h") == 5


def test_two_rows_of_one_name_cannot_share_their_matched_rows(write):
    message = refusal(
        keelbook.calc,
        write("booklet.toml", BOOKLET),
        rules=[write("condition.toml", CONDITION)],
        conditions=[{"name": "full"}, {"name": "full"}],
        loads=LOADS[:2],
        limit="9 m",
    )
    assert '"full" also names' in message
