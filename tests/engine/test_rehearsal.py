"""What a case lacks is told before any solver runs."""

import pytest

import keelbook
from keelbook.base.resources import REPORTS
from keelbook.engine import evaluate
from keelbook.rules.model import SolverStep
from support import refusal

BOX = "\\n".join(["x [m],z [m],y [m]", "0,0,5", "0,6,5", "40,0,5", "40,6,5"])
CURVES = f"""
[[section]]
id = "curves"
method = "stability.cross_curves"
inputs = {{ Delta = "1230 t", offsets = "{BOX}" }}
"""
LATE = """
[input.d]
unit = "m"
[input.spare]
unit = "m"
[formula.y]
unit = "m"
case = [{ when = "d < 5 [m]", expr = "d" }, { expr = "spare" }]
"""


def case(write, section):
    write("late.toml", LATE)
    return write("case.toml", f'rules = ["late.toml"]\n{CURVES}[[section]]\n{section}')


@pytest.mark.parametrize(
    ("section", "said"),
    [
        ('method = "late"', 'the input "d" is missing'),
        ('method = "late"\ninputs = { d = "3 m", spair = "1 m" }', 'did you mean "spare"'),
        ('method = "late"\ninputs = { d = "3 t" }', "cannot be converted"),
        ('method = "late"\ninputs.d = { from = "curves.KMM" }', 'has no "KMM"'),
        ('method = "late"\nrows = [{ spare = "1 m" }]', '"d"'),
        (f'method = "stability.cross_curves"\ninputs.offsets = "{BOX}"', '"Delta"'),
    ],
)
def test_a_late_sections_fault_is_told_before_a_solver_runs(write, monkeypatch, section, said):
    monkeypatch.setitem(evaluate._PERFORMERS, SolverStep, lambda *_: pytest.fail("a solver ran"))
    assert said in refusal(keelbook.check, case(write, section))


def test_an_input_that_a_solvers_result_makes_needless_is_not_asked_for(write):
    result = keelbook.check(case(write, 'method = "late"\ninputs.d = { from = "curves.d" }'))
    assert result.record.sections[1].values["y"].value == pytest.approx(1230 / 1.025 / 400)


def test_it_leaves_no_trace_in_the_record(monkeypatch):
    """The workbench does not rehearse a changed case, and must give the same book."""
    rehearsed = keelbook.check(REPORTS / "cargo-capacity").to_json()
    monkeypatch.setattr(evaluate, "is_costly", lambda _: False)
    assert keelbook.check(REPORTS / "cargo-capacity").to_json() == rehearsed
