"""A case's approved figures, beside its own, against the tolerances for software."""

import re
from dataclasses import replace

import pytest

import keelbook
from keelbook.record.rows import Rows
from support import refusal, run

CASE = """
    [[section]]
    id = "box"
    method = "stability.cross_curves"
    inputs = {{ offsets = "box.csv", Delta = "10250 t" }}
    [[section]]
    method = "validation.comparison"
    inputs.references = [{{ name = "A figure", origin = "the booklet", {} }}]
"""


@pytest.fixture
def case(write):
    write("box.csv", "x [m],z [m],y [m]\n0,0,10\n0,10,10\n100,0,10\n100,10,10\n")
    return lambda row: write("case.toml", CASE.format(row))


# The box floats at 5 m, with KM = 9.1667 m and, at 10°, KN = 1.6098 m.
@pytest.mark.parametrize(
    ("of", "rest", "inside", "outside"),
    [
        ("d", 'kind = "draught"', "4951 mm", "4949 mm"),
        ("KM", 'kind = "z"', "9.25 m", "9.27 m"),
        ("kn.KN[theta=10]", 'kind = "KN"', "1.659 m", "1.661 m"),
        ("kn.KN[theta=10]", 'kind = "GZ"', "1.69 m", "1.70 m"),
        ("Delta", 'kind = "displacement"', "10450 t", "10460 t"),
        ("d", 'kind = "y", base = "20 m"', "5.09 m", "5.11 m"),
        ("d", 'kind = "draught", within = "1 cm"', "5.009 m", "5.011 m"),
        ("d", 'within = "10 %"', "5.5 m", "5.6 m"),
    ],
)
def test_each_side_of_a_tolerance(case, of, rest, inside, outside):
    for reference, verdict in ((inside, "pass"), (outside, "fail")):
        row = f'of = "box.{of}", reference = "{reference}", {rest}'
        assert keelbook.check(case(row)).verdict == verdict


@pytest.mark.parametrize(
    ("row", "said"),
    [
        ('of = "box.KN", reference = "5 m", kind = "z"', 'has no "KN"'),
        ('of = "box.d", reference = "5", kind = "z"', "has no unit"),
        ('of = "box.d", reference = "5 m"', "give its kind"),
        ('of = "box.Delta", reference = "5 t", kind = "z"', "cannot be converted"),
        ('of = "box.kn.KN[theta=11]", reference = "5 m", kind = "z"', "no rows"),
    ],
)
def test_a_faulty_reference(case, row, said):
    assert said in refusal(keelbook.check, case(row))


def test_verify_ties_each_figure_to_the_books_own_result(case, tmp_path):
    result = keelbook.check(case('of = "box.d", reference = "5 m", kind = "draught"'))
    assert run("verify", result.save(tmp_path / "sound.json")).status == 0
    box, compared = result.record.sections
    table = compared.tables["references"]
    other = replace(table, rows=Rows({**table.rows.columns, "of": ["box.KM"]}))
    compared = replace(compared, tables={**compared.tables, "references": other})
    forged = replace(result, record=replace(result.record, sections=(box, compared)))
    assert "is not box.KM" in run("verify", forged.save(tmp_path / "forged.json")).out


def test_a_lever_keeps_its_digits_beside_a_displacement(case):
    lever = 'of = "box.kn.KN[theta=10]", reference = "1.6123 m", kind = "KN"'
    mass = 'name = "Mass", origin = "x", of = "box.Delta", reference = "10251 t", within = "1 %"'
    text = keelbook.check(case(f"{lever} }}, {{ {mass}")).text()
    assert re.search(r"1\.6098 +1\.6123 .* Met", text)


def test_the_report_says_that_nobody_has_approved_it(tmp_path):
    outcome = run("validate", "-o", tmp_path / "report.json")
    assert (outcome.status, "No society has approved" in outcome.out) == (0, True)
