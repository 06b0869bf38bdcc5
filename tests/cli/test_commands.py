import os

import pint
import pytest

import keelbook
from support import TANKER, assert_calculator_agrees, new_tanker, run

INDEX = ("calc", "subdivision.required_index", "ship_type=cargo", "L_s=120 m")


@pytest.fixture
def ship(tmp_path):
    """A copy of the tanker, and a way to change its text."""
    case = new_tanker(tmp_path / "ship")

    def ship(*changes):
        text = case.read_text(encoding="utf-8")
        for old, new in changes:
            assert old in text
            text = text.replace(old, new)
        case.write_text(text, encoding="utf-8")
        return case

    return ship


def test_calc_prints_the_record():
    outcome = run(*INDEX, "--json")
    record = outcome.json()
    (section,) = record["sections"]
    assert (outcome.status, record["format"], record["verdict"]) == (0, 1, "none")
    assert section["values"]["R"]["value"] == pytest.approx(9 / 17, rel=1e-15)
    assert section["values"]["R"]["unit"] == ""
    assert section["steps"][0]["arithmetic"] == "1 - 128/(120 + 152)"
    assert section["steps"][0]["printed"] == "0.5294"
    assert (section["tables"], section["checks"]) == ({}, [])


def test_check_prints_tables_and_arithmetic():
    (section,) = run("check", TANKER, "--json").json()["sections"]
    assert section["tables"]["members"]["units"]["t"] == "mm"
    assert section["tables"]["members"]["rows"][0]["t"] == 11
    for step in section["steps"]:
        assert ("arithmetic" in step) == (step["kind"] == "formula" and "worked" in step)
        if "arithmetic" in step:
            assert_calculator_agrees(step["arithmetic"], step["printed"])


def test_a_formula_on_the_spot_takes_its_unit():
    outcome = run(
        "calc", "--formula", "y = a*sin(x)", "a=1 m", "x=30 deg", "--unit", "mm", "--json"
    )
    (section,) = outcome.json()["sections"]
    assert section["values"]["y"]["value"] == pytest.approx(500)
    assert section["steps"][0]["arithmetic"] == "1*sin(radians(30))*1000"


def test_want_needs_only_the_inputs_that_lead_to_it():
    outcome = run("calc", "hull.girder", "L=100 m", "--want", "a_0", "--json")
    assert list(outcome.json()["sections"][0]["values"]) == ["L", "a_0"]
    assert 'did you mean "Delta"' in run("calc", "hull.girder", "--want", "delta").err


def test_a_given_value_replaces_its_step_and_is_marked(ship):
    outcome = run("check", ship(('grade = "A32"', 'M = "100 MN*m"')), "--json")
    (section,) = outcome.json()["sections"]
    assert (section["values"]["M"]["value"], section["values"]["M"]["origin"]) == (1e5, "given")
    assert "M" not in [step["name"] for step in section["steps"]]
    assert [each["name"] for each in outcome.json()["departures"]] == ["M"]


def test_a_failed_check_is_status_1_and_the_book_is_written(ship, tmp_path):
    outcome = run("build", ship(("315 MPa", "200 MPa")), "-o", tmp_path / "b.html")
    assert outcome.status == 1
    assert "\n  not met: " in outcome.out
    assert "Checks not met: " in (tmp_path / "b.html").read_text(encoding="utf-8")


def test_all_problems_are_reported_together_and_the_old_book_stays(ship, tmp_path):
    case = ship(
        ('"108.5 m"', "108.5"),
        ('"16 m"', '"16 kg"'),
        ('D = "7.8 m"', ""),
        ("R_eH =", "R_eh ="),
        ('"tanker"', '"tankr"'),
        ('"members.csv"', '"member.csv"'),
    )
    book = tmp_path / "b.pdf"
    book.write_bytes(b"the earlier book")
    outcome = run("build", case, "-o", book)
    assert outcome.status == 2
    for message in (
        'inputs.L: 108.5 has no unit; write it as "108.5 m"',
        "inputs.B: kg cannot be converted to m",
        'the input "D" (Depth) is missing',
        'no input "R_eh"; did you mean "R_eH"',
        'did you mean "tanker"',
        'did you mean "members.csv"',
    ):
        assert message in outcome.err
    assert all(str(case) in line for line in outcome.err.splitlines())
    assert book.read_bytes() == b"the earlier book"


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (('d = "5.8 m"', 'd = "5.8 m"\nC_B = 0.7'), 'did you mean "C_b"'),
        (('d = "5.8 m"', 'd = "-5.8 m"'), "outside the range of validity, d > 0"),
        (('d = "5.8 m"', "d = 5.8 m"), "line 15"),
        (("hull.girder", "hull.girdr"), 'did you mean "hull.girder"'),
        (("number =", "numbr ="), 'did you mean "number"'),
        (("format = 1", "format = 2"), "newer Keelbook"),
    ],
)
def test_bad_input(ship, change, message):
    outcome = run("check", ship(change))
    assert outcome.status == 2
    assert message in outcome.err


def test_a_write_that_fails_leaves_the_old_file_and_no_litter(monkeypatch, tmp_path):
    def full(_descriptor):
        raise OSError(28, "No space left on device")

    book = tmp_path / "b.json"
    book.write_text("earlier")
    monkeypatch.setattr(os, "fsync", full)
    outcome = run(*INDEX, "-o", book)
    assert (outcome.status, "No space left" in outcome.err) == (2, True)
    assert [path.read_text() for path in tmp_path.iterdir()] == ["earlier"]


def test_new_replaces_nothing(ship):
    case = ship(("1234", "9999"))
    assert run("new", "tanker-girder", case.parent).status == 2
    assert "9999" in case.read_text(encoding="utf-8")


def test_a_blank_case_works_once_filled_in(tmp_path):
    assert run("new", "hull.equivalent_beam", tmp_path).status == 0
    case = tmp_path / "case.toml"
    assert run("check", case).status == 2
    case.write_text(
        case.read_text(encoding="utf-8").replace('D = ""', 'D = "2 m"'), encoding="utf-8"
    )
    with (tmp_path / "members.csv").open("a", encoding="utf-8") as members:
        members.write("side,vertical,1,10,2,,,1\n")
    assert keelbook.check(case).value("I") == pytest.approx(2 * 0.01 * 2**3 / 12)


def test_a_section_takes_a_value_from_an_earlier_one(write):
    write("own.toml", '[input.M]\nunit = "MN*m"\n[check.c]\nrequire = "M <= 200 [MN*m]"')
    case = write(
        "case.toml",
        """
        rules = ["own.toml"]
        [[section]]
        id = "wave"
        method = "hull.wave_moment"
        inputs = { ship_type = "tanker", L = "100 m", B = "10 m", d = "5 m", Delta = "3500 t" }
        [[section]]
        method = "own"
        inputs.M = { from = "wave.M" }
        """,
    )
    result = keelbook.check(case)
    assert result.value("own.M") == pytest.approx(98.1)
    assert "author's own" in result.text()


def test_list_and_show():
    methods = {method["id"]: method for method in run("list", "--json").json()["methods"]}
    moment = next(each for each in methods["hull.girder"]["formulas"] if each["name"] == "M")
    assert moment == {
        "name": "M",
        "source": "girder-guide",
        "clause": "2.2, item 5",
        "status": "restored",
    }
    assert "tanker-girder" in run("list").out
    assert "M = Δ·g·L/K [kN·m]" in run("show", "hull.girder").out


def test_help_and_version():
    assert run("--version").out == f"keelbook {keelbook.__version__}\n"
    assert "build" in run("--help").out


def test_python_takes_and_gives_pint_quantities():
    units = pint.UnitRegistry()
    result = keelbook.formula("M = F*l", F=2 * units.kilonewton, l=3 * units.foot, unit="kN*m")
    assert result["M"].to("N*m").magnitude == pytest.approx(1828.8)
    assert result.value("M", "N*mm") == pytest.approx(1828800)
