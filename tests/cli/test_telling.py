"""What a command says beside its verdict."""

from support import run

RULE = """
    input.F.unit = "kN"
    check.strong = { label = "Strength", require = "F <= 5 [kN]" }
"""
CASE = """
    rules = "bar.toml"
    section = [{ method = "bar", inputs = { F = "1 kN" } }]
"""
COMPARED = """
    rules = "bar.toml"
    [[section]]
    id = "bar"
    method = "bar"
    inputs = { F = "1 kN" }
    [[section]]
    method = "validation.comparison"
    [[section.inputs.references]]
    name = "Force"
    of = "bar.F"
    reference = "1.1 kN"
    origin = "A test"
    within = "0.2 kN"
"""
DERIVATION = """
    [derivation.wrong]
    symbols.y = {}
    premises = [{ equation = "y == 2*F" }]
    lines = [{ by = "rearrangement", equation = "F == y/3" }]
"""


def test_build_names_what_is_declared_as_not_met(write, tmp_path):
    write("bar.toml", RULE + 'declared.guarded = { label = "A guard is fitted" }')
    case = write("case.toml", CASE.replace(" } }]", ', guarded = "no" } }]'))
    outcome = run("build", case, "-o", tmp_path / "book.json")
    assert outcome.status == 1
    assert "declared as not met: A guard is fitted" in outcome.out


def test_verify_repeats_the_work_that_a_book_calls_for(write, tmp_path):
    write("bar.toml", RULE + 'note.worn = { kind = "finding", text = "Renew the pin." }')
    run("build", write("case.toml", CASE), "-o", tmp_path / "book.json")
    said = run("verify", tmp_path / "book.json").out
    assert "verdict: met after the work listed below" in said
    assert "Renew the pin." in said


def test_progress_names_its_section(write, monkeypatch):
    monkeypatch.setattr("keelbook.base.progress._QUIET", 0)
    write("bar.toml", RULE)
    case = write("case.toml", CASE.replace('inputs = { F = "1 kN" }', 'rows = [{ F = "1 kN" }]'))
    assert run("check", case).err.startswith("section 1 (bar), ")


def test_new_names_the_guidance_and_the_answers_of_the_sample(tmp_path):
    _, _, texts, _, answers = run("new", "stability-booklet", tmp_path).out.splitlines()
    assert "stores_order" in texts
    assert "securing" in answers
    assert "marks" not in texts + answers


def test_a_validation_report_fails_with_a_derivation(write, tmp_path):
    rule = write("bar.toml", RULE + DERIVATION)
    outcome = run("catalogue", rule, "--examples", "-o", tmp_path / "report.html")
    assert outcome.status == 1
    assert "the derivation wrong is NOT PROVED" in outcome.out


def test_a_compared_figure_has_its_unit_in_the_summary(write):
    write("bar.toml", RULE)
    case = write("case.toml", COMPARED)
    (row,) = [
        line for line in run("check", case).out.splitlines() if "“Force”" in line and "≤" in line
    ]
    assert row.count(" kN") == 2
