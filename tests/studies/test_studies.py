import csv
import multiprocessing
from concurrent.futures import ProcessPoolExecutor
from functools import partial

import pytest

import keelbook
from support import TANKER, run

RULE = """
    method.results = ["stress"]
    input = { F.unit = "kN", d = { unit = "mm", valid = "d > 0" }, limit.unit = "MPa" }
    formula.stress = { label = "Stress", unit = "MPa", expr = "F/d**2" }
    check.strong = { label = "Strength", require = "stress <= limit" }
    check.slim = { label = "Room", require = "d <= 40 [mm]" }
"""
CASE = """
    rules = "bar.toml"
    inputs = { F = "100 kN", d = "30 mm", limit = "150 MPa" }
    section = [{ method = "bar" }]
"""
LEAST = (100_000 / 150) ** 0.5


@pytest.fixture
def case(write):
    write("bar.toml", RULE)
    return write("case.toml", CASE)


def test_both_limits_on_the_safe_side(case):
    least, greatest = keelbook.seek(case, "d", "1 cm", "0.1 m").limits
    assert 0 <= least.value - LEAST / 10 < 1e-5
    assert (least.side, least.check) == ("least", "strong")
    assert (greatest.value, greatest.side, greatest.check) == (4, "greatest", "slim")


@pytest.mark.parametrize(
    ("name", "ends", "step", "expected"),
    [("d", ("5 mm", "99 mm"), "0.05 cm", 26), ("F", ("1 kN", "500 kN"), "10 kN", 130)],
)
def test_rounded_to_a_step(case, name, ends, step, expected):
    (limit,) = keelbook.seek(case, name, *ends, checks="strong", step=step).limits
    assert limit.value == expected


@pytest.mark.parametrize(("ends", "said"), [((1, 9), "at none"), ((28, 35), "at each")])
def test_a_range_without_an_answer(case, ends, said):
    outcome = run("seek", case, "d", "--from", f"{ends[0]} mm", "--to", f"{ends[1]} mm")
    assert outcome.status == 1
    assert said in outcome.out


@pytest.mark.parametrize(
    "words",
    [("D", "1 mm", "9 mm"), ("d", "1", "9"), ("d", "1 kg", "9 kg"), ("d", "-9 mm", "-1 mm")],
)
def test_a_bad_search(case, words):
    assert run("seek", case, words[0], "--from", words[1], "--to", words[2]).status == 2


def test_the_book_at_the_limit_carries_its_own_case(case, tmp_path):
    book = tmp_path / "limit.json"
    ends = ("--from", "5 mm", "--to", "35 mm", "--step", "1 mm")
    assert run("seek", case, "d", *ends, "-o", book).status == 0
    assert keelbook.verify(book)
    assert b'd = "26 mm"' in keelbook.check(case, changes={"d": "26 mm"}).attachments["case.toml"]


def test_a_cell_of_a_table_can_be_varied():
    result = keelbook.check(TANKER, changes={"members.t[Deck stringer]": "2 cm"})
    assert [row["t"] for row in result.table("members")[:3]] == [11, 20, 16]
    (reading,) = (file.reading for file in result.record.files if file.name == "members.csv")
    assert "is taken as 2\u00a0cm in row “Deck stringer”" in reading.en
    assert "в строке «Deck stringer»: принято 2\u00a0см" in reading.ru


def test_ranges_are_combined_on_two_processes(case, tmp_path, monkeypatch):
    as_on_windows = partial(ProcessPoolExecutor, mp_context=multiprocessing.get_context("spawn"))
    monkeypatch.setattr("keelbook.studies.sweep.ProcessPoolExecutor", as_on_windows)
    words = ("d=20 mm..3 cm..5 mm", "F=50 kN;100 kN", "--jobs", 2, "-o", tmp_path / "all.html")
    outcome = run("sweep", case, *words, "--json")
    found = [each["values"]["stress"]["value"] for each in outcome.json()["variants"]]
    assert found == pytest.approx([f * 1000 / d**2 for d in (20, 25, 30) for f in (50, 100)])
    assert outcome.status == 1
    assert "F = 50 kN" in (tmp_path / "all.html").read_text(encoding="utf-8")


def test_one_bad_variant_stops_no_other(case, write, tmp_path):
    table = write(
        "v.csv", "Bars;;\nname;d [мм];F\nslim;27,5;\n../bad;-1;\n=heavy;40;0,2 MN\nИтого;9;"
    )
    out, books = tmp_path / "out.csv", tmp_path / "books"
    words = ("--table", table, "-o", out, "--books", books, "--book-format", "json", "--jobs", 1)
    outcome = run("sweep", case, *words)
    assert outcome.status == 2
    assert "variant ../bad" in outcome.err
    rows = list(csv.DictReader(out.read_text(encoding="utf-8-sig").splitlines()))
    assert [(row["name"], row["verdict"]) for row in rows] == [
        ("slim", "pass"),
        ("../bad", "error"),
        ("'=heavy", "pass"),
    ]
    assert float(rows[2]["stress [MPa]"]) == pytest.approx(125)
    assert sorted(path.name for path in books.iterdir()) == ["001-slim.json", "003-heavy.json"]


def test_an_unknown_column_and_an_input_as_output_are_refused(case, write):
    table = write("v.csv", "d [mm],Force\n30,1 kN\n")
    assert 'no section has an input "Force"' in run("sweep", case, "--table", table).err
    assert "one of the inputs" in run("sweep", case, "--table", table, "-o", table).err


def test_a_value_to_show_may_name_its_section_by_number(case, write):
    write("case.toml", CASE.replace('{ method = "bar" }', '{ method = "bar" }, { method = "bar" }'))
    (outcome,) = keelbook.sweep(case, {"F": "90 kN"}, show="2.stress")
    assert {name: each.value for name, each in outcome.values.items()} == {
        "2.stress": pytest.approx(100)
    }
    with pytest.raises(keelbook.KeelbookError, match=r'no section has a value "3\.stress"'):
        keelbook.sweep(case, {"F": "90 kN"}, show="3.stress")


def test_a_limit_that_a_declaration_sets_is_not_put_down_to_a_check(case, write):
    write("bar.toml", RULE + 'declared.guard = { label = "Guard", applies = "F > 50 [kN]" }')
    write("case.toml", CASE.replace("{ F =", '{ guard = "no", F ='))
    (limit,) = keelbook.seek(case, "F", "10 kN", "90 kN", step="10 kN").limits
    assert (limit.value, limit.check) == (50, "guard")


def test_a_range_that_passes_throughout_still_tells_what_is_not_checked(case, write):
    write("bar.toml", RULE + 'unchecked.fatigue = { label = "Fatigue", reason = "not covered" }')
    said = str(keelbook.seek(case, "F", "10 kN", "90 kN"))
    assert "met at each" in said
    assert said.count("Not checked: Fatigue") == 1
