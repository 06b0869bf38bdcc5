import pytest

import keelbook
from support import TANKER, new_tanker, run

RULE = """
    input = { F.unit = "kN", A.unit = "cm^2", limit.unit = "MPa", paint.unit = "mm" }
    formula.stress = { label = "Stress", unit = "MPa", expr = "F/A" }
    formula.coats = { expr = "paint/0.1 [mm]" }
    check.strong = { label = "Strength", require = "stress <= limit" }
"""
CASE = """
    rules = "bar.toml"
    inputs = { F = "100 kN", A = "10 cm^2", limit = "150 MPa", paint = "0.3 mm" }
    section = [{ method = "bar" }]
"""


@pytest.fixture
def revised(write):
    def revised(*edits, rule=RULE):
        case = CASE
        for old, new in edits:
            case = case.replace(old, new)
        write("old/bar.toml", RULE)
        write("new/bar.toml", rule)
        return write("old/case.toml", CASE), write("new/case.toml", case)

    return revised


def test_the_same_values_in_other_units_are_no_change(revised):
    outcome = run("diff", *revised(("100 kN", "0.1 MN")))
    assert outcome.status == 0
    assert "Nothing differs" in outcome.out


def test_a_verdict_is_traced_to_its_own_inputs_alone(revised):
    old, new = revised(("100 kN", "200 kN"), ("0.3 mm", "0.4 mm"))
    changes = keelbook.diff(old, new).changes
    assert [(c.kind, c.name) for c in changes] == [
        ("verdict", "check strong"),
        ("input", "F"),
        ("input", "paint"),
        ("result", "stress"),
        ("result", "coats"),
    ]
    assert [changes[index].name for index in changes[0].causes] == ["F"]
    outcome = run("diff", old, new)
    assert outcome.status == 1
    assert "F: 100 kN → 200 kN" in outcome.out


def test_a_changed_formula_is_a_cause(revised):
    changes = keelbook.diff(*revised(rule=RULE.replace("F/A", "1.6*F/A"))).changes
    (cause,) = (changes[index] for index in changes[0].causes)
    assert (cause.kind, cause.old.expr, cause.new.expr) == ("formula", "F/A", "1.6*F/A")


def test_a_small_change_gets_the_digits_that_show_it(revised):
    changes = keelbook.diff(*revised(("100 kN", "100.0001 kN"))).changes
    assert [(c.old.number, c.new.number) for c in changes] == [("100", "100.0001")] * 2


def test_a_record_and_its_case_do_not_differ(revised, tmp_path):
    old, _ = revised()
    keelbook.build(old, tmp_path / "old.json")
    assert run("diff", tmp_path / "old.json", old).status == 0
    assert run("diff", tmp_path / "none.json", old).status == 2


@pytest.fixture
def thinner(tmp_path):
    """The tanker with a weaker steel, and a member put in at the top of its table."""
    case = new_tanker(tmp_path)
    case.write_text(case.read_text().replace("315 MPa", "200 MPa").replace('grade = "A32"', ""))
    header, first, *rest = (tmp_path / "members.csv").read_text().splitlines()
    extra = first.replace("Deck plating", "Doubler").replace(",1,", ",0.01,", 1)
    (tmp_path / "members.csv").write_text("\n".join([header, extra, first, *rest]))
    (tmp_path / "duties.csv").unlink()
    case.write_text(case.read_text().replace('duties = "duties.csv"', ""))
    return case


def test_an_inserted_row_is_one_change(thinner):
    changes = keelbook.diff(TANKER, thinner).changes
    assert [c.row for c in changes if c.kind == "input" and "members" in c.name] == ["Doubler"]
    stress = next(c for c in changes if c.name == "check stress")
    assert {changes[index].name for index in stress.causes} == {"R_eH", "grade", "members"}


def test_a_book_lists_and_marks_its_changes(revised, tmp_path):
    old, new = revised(("100 kN", "120 kN"))
    assert run("build", new, "--since", old, "-o", tmp_path / "b.html").status == 0
    page = (tmp_path / "b.html").read_text()
    assert "List of changes" in page
    # The stress and its check, but not the coats of paint.
    assert page.count('<div class="changed">') == 2


def test_a_book_is_not_written_over_the_one_it_is_compared_with(revised, tmp_path):
    old, new = revised()
    keelbook.build(old, tmp_path / "b.json")
    assert run("build", new, "--since", tmp_path / "b.json", "-o", tmp_path / "b.json").status == 2


def test_one_results_chain():
    text = run("check", TANKER, "--explain", "M").out
    assert all(part in text for part in ("108.5", "Δ = ", "251 086"))
    assert "neutral axis" not in text
    assert "neutral axis" in run("check", TANKER, "--explain", "stress").out
    assert 'did you mean "sigma_max"' in run("check", TANKER, "--explain", "sigma_mx").err


def test_a_declaration_that_fails_the_book_is_a_changed_verdict(revised):
    old, new = revised(("paint =", 'welds = "no", paint ='), rule=RULE + "declared.welds = {}")
    changes = keelbook.diff(old, new).changes
    assert (changes[0].name, changes[0].new.verdict) == ("welds", "fail")
    assert [changes[index].kind for index in changes[0].causes] == ["input"]


OPEN = """
    input = { F.unit = "kN", limit = { unit = "kN", optional = true } }
    check.strong = { label = "Strength", applies = "given(limit)", require = "F <= limit" }
    unchecked.fatigue = { label = "Fatigue", reason = "not covered", applies = "F > 150 [kN]" }
"""


def test_what_ceases_to_be_checked_is_a_change_and_no_exemption(write):
    write("bar.toml", OPEN)
    case = 'rules = "bar.toml"\n[[section]]\nmethod = "bar"\n'
    old = write("old.toml", case + 'inputs = { F = "100 kN", limit = "150 kN" }')
    new = write("new.toml", case + 'inputs = { F = "200 kN" }')
    verdicts = [each for each in keelbook.diff(old, new).changes if each.kind == "verdict"]
    found = {each.name: (each.old and each.old.verdict, each.new.verdict) for each in verdicts}
    assert found == {"check strong": ("pass", "unchecked"), "fatigue": (None, "unchecked")}
    assert "Not applicable" not in run("diff", old, new).out
