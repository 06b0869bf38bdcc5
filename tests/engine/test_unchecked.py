"""Nothing passes by omission."""

import pytest

import keelbook
from support import refusal, run

BEAM = """
    [method]
    id = "beam"
    [input.W]
    unit = "m^3"
    [input.tau]
    label = "Shear stress"
    unit = "MPa"
    optional = true
    [input.cutout]
    unit = "m"
    optional = true
    absent = "exempt"
    [input.coarse]
    type = "flag"
    default = "no"
    [check.modulus]
    label = "Modulus"
    require = "W >= 1 [m^3]"
    [check.shear]
    label = "Shear"
    clause = "4.2"
    applies = "given(tau)"
    require = "tau <= 110 [MPa]"
    [check.cutout]
    applies = "given(cutout)"
    require = "cutout <= 1 [m]"
    [unchecked.step]
    label = "Step"
    reason = "the table is too coarse"
    cause = "coarse"
    applies = "coarse == 'yes'"
    checks = ["modulus"]
"""
LEAVES_OUT = """
    [method]
    id = "wall"
    [input.t]
    unit = "mm"
    [check.hoop]
    require = "t >= 5 [mm]"
    [unchecked.collapse]
    label = "Collapse"
    clause = "7"
    reason = "only the inner pressure is checked"
    supplied_by = ["collapse"]
    same = ["t"]
"""
COLLAPSE = """
    [input.t]
    unit = "mm"
    [check.collapse]
    require = "t >= 6 [mm]"
"""
ROWS = """
    [table.items.column.name]
    type = "text"
    [table.items.column.x]
    [table.items.column.W]
    [lookup.k]
    table = "items"
    by = "x"
    at = [1, 2]
    values = [1, 3]
    [check.first]
    table = "items"
    require = "W >= k"
    [check.second]
    table = "items"
    require = "W <= 10"
"""


def open_names(result):
    return [(each.name, each.cause) for each in result.unchecked]


def verified(result, tmp_path):
    return run("verify", result.save(tmp_path / "book.json"))


def test_a_missing_input_leaves_its_check_unchecked_and_an_exemption_does_not(write):
    result = keelbook.calc(write("beam.toml", BEAM), {"W": "2 m^3"})
    assert (result.verdict, open_names(result)) == ("pass", [("shear", "missing")])
    text = result.text()
    assert "Checks met: 1. Requirements not checked: 1. Not applicable: 1." in text
    assert "All checks are met" not in text
    assert "Все условия выполнены" not in result.text("ru")


def test_a_missing_input_is_found_behind_a_part_that_the_condition_never_reaches(write):
    rule = """
        input.x.optional = true
        formula.a = { applies = "given(x)", expr = "x" }
        formula.b = { applies = "given(x)", expr = "2*x" }
        check.both = { applies = "given(a) and given(b)", require = "a <= b" }
    """
    assert open_names(keelbook.calc(write("rule.toml", rule), {})) == [("both", "missing")]


@pytest.mark.parametrize(("given", "outcome"), [({}, "unchecked"), ({"c": 1}, "pass")])
def test_a_check_is_not_met_by_leaving_its_input_out(write, tmp_path, given, outcome):
    rule = 'input.c.optional = true\ncheck.small.require = "not given(c) or c < 2"'
    result = keelbook.calc(write("rule.toml", rule), given)
    assert result.record.outcome == outcome
    assert verified(result, tmp_path).status == 0


def test_all_checks_are_met_only_when_nothing_is_open(write):
    result = keelbook.calc(write("beam.toml", BEAM), {"W": "2 m^3", "tau": "90 MPa"})
    assert not result.unchecked
    assert "All checks are met: 2 of 2." in result.text()


def test_strict_alone_changes_the_exit_status(write):
    beam = write("beam.toml", BEAM)
    plain = run("calc", beam, "W=2m^3", "--json")
    (listed,) = plain.json()["unchecked"]
    assert (plain.status, plain.json()["verdict"], listed["clause"]) == (0, "pass", "4.2")
    assert listed["label"] and listed["reason"]
    assert run("calc", beam, "W=2m^3", "--strict").status == 1
    assert run("calc", beam, "W=2m^3", "tau=9MPa", "--strict").status == 0


def test_want_leaves_the_other_checks_unchecked(write):
    given = {"W": "2 m^3", "tau": "500 MPa"}
    result = keelbook.calc(write("beam.toml", BEAM), given, want=["modulus"])
    assert ("shear", "not_wanted") in open_names(result)


@pytest.mark.parametrize(("modulus", "outcome"), [("2 m^3", "unchecked"), ("0.5 m^3", "fail")])
def test_a_doubt_takes_a_pass_away_and_never_a_failure(write, tmp_path, modulus, outcome):
    given = {"W": modulus, "tau": "9 MPa", "coarse": "yes"}
    result = keelbook.calc(write("beam.toml", BEAM), given)
    assert result.record.sections[0].checks[0].outcome == result.record.outcome == outcome
    assert verified(result, tmp_path).status == 0


@pytest.mark.parametrize(("other", "left"), [("8 mm", []), ("9 mm", [("collapse", "not_covered")])])
def test_another_section_supplies_what_is_left_out_only_for_the_same_pipe(write, other, left):
    write("wall.toml", LEAVES_OUT)
    write("collapse.toml", COLLAPSE)
    case = f"""
        rules = ["wall.toml", "collapse.toml"]
        [[section]]
        method = "wall"
        inputs = {{ t = "8 mm" }}
        [[section]]
        method = "collapse"
        inputs = {{ t = "{other}" }}
    """
    assert open_names(keelbook.check(write("case.toml", case))) == left


def test_the_authors_word_that_a_section_supplies_it_is_printed(write):
    write("wall.toml", LEAVES_OUT)
    write("mine.toml", COLLAPSE)
    case = """
        rules = ["wall.toml", "mine.toml"]
        inputs = { t = "8 mm" }
        [[section]]
        method = "wall"
        [[section]]
        method = "mine"
        supplies = "wall: collapse"
    """
    result = keelbook.check(write("case.toml", case))
    assert not result.unchecked
    assert "the author states that" in result.text(steps=False)
    misspelt = write("case.toml", case.replace("wall: collapse", "wall: colapse"))
    assert 'did you mean "wall: collapse"' in refusal(keelbook.check, misspelt)


def test_a_row_outside_a_table_is_unchecked_and_the_others_are_judged(write, tmp_path):
    items = write("items.csv", "name,x,W\nA,1.5,3\nB,5,3\nC,2,2\nD,1,11\n")
    result = keelbook.calc(write("rows.toml", ROWS), {"items": items})
    (listed,) = result.unchecked
    assert (listed.name, listed.cause, listed.where) == ("first", "range", (("B",),))
    outcomes = result.record.sections[0].row_outcomes("items")
    assert outcomes == ["pass", "unchecked", "fail", "fail"]
    lines = [line for line in result.text().splitlines() if " D " in f" {line}"]
    assert lines and not any(line.rstrip().endswith(" Met") for line in lines)
    assert verified(result, tmp_path).status == 0


def test_a_total_is_not_taken_over_the_rows_that_happen_to_be_known(write):
    items = write("items.csv", "name,x,W\nA,1.5,3\nB,5,3\n")
    total = ROWS + '    [check.total]\n    require = "max(k) <= 2.5"\n'
    result = keelbook.calc(write("rows.toml", total), {"items": items})
    assert ("total", "range") in open_names(result)


def test_a_case_that_the_rule_does_not_cover_is_unchecked_in_each_run(write, tmp_path):
    part = """
        [input.psi]
        [formula.k]
        case = [{ when = "psi < 0", not_checked = "it holds for psi >= 0" }, { expr = "4*psi" }]
        [check.enough]
        require = "k >= 2"
    """
    rows = write("rows.csv", "name,psi\nA,1\nB,-1\n")
    result = keelbook.calc(write("part.toml", part), {}, rows=rows)
    assert [(each.name, each.where) for each in result.unchecked] == [("enough", (("B",),))]
    assert result.verdict == "pass"
    assert verified(result, tmp_path).status == 0


def test_one_zero_limit_does_not_change_the_other_margins(write, tmp_path):
    rule = """
        [table.items.column.W]
        [table.items.column.W_req]
        [check.modulus]
        table = "items"
        require = "W >= W_req"
    """
    items = write("items.csv", "W,W_req\n4,0\n1.2,1.0\n13.3,13.0\n")
    result = keelbook.calc(write("rows.toml", rule), {"items": items})
    (check,) = result.record.sections[0].checks
    assert (check.row, check.margin.unit) == (2, "%")
    assert check.margin.value == pytest.approx(100 * 0.3 / 13)
    assert verified(result, tmp_path).status == 0


def test_a_finding_opens_the_headline(write):
    note = BEAM + '    [note.repairs]\n    kind = "finding"\n    text = "Repairs are needed."\n'
    result = keelbook.calc(write("beam.toml", note), {"W": "2 m^3", "tau": "9 MPa"})
    assert result.text(steps=False).startswith("Repairs are needed. Checks met: 2.")


def test_a_record_that_drops_its_list_does_not_verify(write, tmp_path):
    from dataclasses import replace

    result = keelbook.calc(write("beam.toml", BEAM), {"W": "2 m^3"})
    cleaned = replace(result, record=replace(result.record, unchecked=()))
    assert verified(cleaned, tmp_path).status == 1


def test_a_step_that_the_condition_never_reached_keeps_its_cause(write):
    rule = """
        [method]
        id = "pair"
        [input.x]
        optional = true
        [formula.a]
        applies = "given(x)"
        expr = "x"
        [formula.b]
        applies = "given(x)"
        expr = "2*x"
        [check.order]
        applies = "given(a) and given(b)"
        require = "a < b"
    """
    result = keelbook.calc(write("pair.toml", rule))
    assert [(each.name, each.cause) for each in result.unchecked] == [("order", "missing")]


@pytest.mark.parametrize("name", ["joints", "joints.gap"])
def test_same_refuses_what_it_could_not_compare(write, name):
    text = LEAVES_OUT.replace('["t"]', f'["{name}"]') + "    [table.joints.column.gap]\n"
    assert "single values" in refusal(keelbook.calc, write("wall.toml", text), t="8 mm")
