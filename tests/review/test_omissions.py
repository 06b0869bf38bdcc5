"""A book cannot drop or hide what it leaves unchecked, or its departures."""

from dataclasses import replace

import pytest

import keelbook
from keelbook.record.gathering import with_account

RULE = """
    input.F = { unit = "kN", label = "Load" }
    input.k = { label = "Factor of safety", default = 1.5, prescribed = true }
    check.load = { label = "Strength", require = "k*F <= 50 [kN]" }
    unchecked.fatigue = { label = "Fatigue", clause = "3", reason = "It is not covered" }
"""
PIPE = {
    "D_o": "610 mm",
    "t": "12.7 mm",
    "p_op": "5 MPa",
    "sigma_u": "535 MPa",
    "K_1": 1.4,
    "K_n": 1,
}
PIPE |= {"E": "207 GPa", "H": "37 m", "eta": "0 m", "rho_w": "1025 kg/m^3", "R_1": "400 MPa"}
CASE = """
    rules = ["bolt.toml"]
    book.templates = "own"
    [[section]]
    method = "bolt"
    inputs = { F = "40 kN", k = 1.1 }
"""


def without(result, name, version):
    def emptied(section):
        steps = [
            replace(s, use=replace(s.use, sections=tuple(map(emptied, s.use.sections))))
            if s.use
            else s
            for s in section.steps
        ]
        return replace(section, steps=tuple(steps), **{name: ()})

    sections = tuple(map(emptied, result.record.sections))
    record = replace(result.record, sections=sections, keelbook=version, standings={})
    return replace(result, record=with_account(record))


@pytest.fixture(scope="module")
def wall():
    return keelbook.calc("pipeline.wall", PIPE)


def test_an_honest_record_verifies_with_both_lists(wall, tmp_path):
    found = keelbook.verify(wall.save(tmp_path / "book.json"))
    assert found, str(found)
    assert found.unchecked
    assert [each.name for each in found.departures] == ["R_1"]


@pytest.mark.parametrize("version", ["0.1.0", keelbook.__version__, "9.0"])
@pytest.mark.parametrize(
    ("name", "said"), [("unchecked", "not checked"), ("departures", "departs")]
)
def test_a_list_that_is_dropped_is_a_mismatch(wall, tmp_path, name, said, version):
    found = keelbook.verify(without(wall, name, version).save(tmp_path / "book.json"))
    assert any(said in each.message for each in found.mismatches)


@pytest.mark.parametrize("version", [keelbook.__version__, "9.0"])
@pytest.mark.parametrize("hidden", ["Fatigue", "Departures from the rules"])
def test_a_list_that_is_kept_off_the_pages_is_a_mismatch(write, tmp_path, hidden, version):
    write("bolt.toml", RULE)
    write(
        "own/book.html",
        '{% extends "keelbook/book.html" %}{% block body %}'
        f'{{{{ super() | replace("{hidden}", "") | safe }}}}{{% endblock %}}',
    )
    result = keelbook.check(write("case.toml", CASE))
    result = replace(result, record=replace(result.record, keelbook=version))
    found = keelbook.verify(result.save(tmp_path / "book.pdf"))
    assert {each.kind for each in found.mismatches} == {"pages"}
    assert hidden in " ".join(each.message for each in found.mismatches)
