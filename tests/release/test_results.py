"""A release's cases and calls give what they gave, but for the listed corrections."""

import pytest
from release.outcomes import assert_as_released, is_ready_made, stored, unlisted

import keelbook
from keelbook.rules.index import ready_made

EARLIER_CASES = [
    (version, name, case)
    for version, name, case in stored("cases.json.xz")
    if case["changes"] or not is_ready_made(name, case)
]
"""tests/library/test_reports.py compares the others."""


def named(entries):
    return [pytest.param(*each, id=f"{each[0]}-{each[1]}") for each in entries]


@pytest.mark.parametrize(("version", "name", "case"), named(EARLIER_CASES))
def test_case(version, name, case, tmp_path):
    assert name in ready_made()
    for file, content in case["files"].items():
        path = (tmp_path / name / file).resolve()
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content.encode("latin-1"))
    record = keelbook.check(tmp_path / name / "case.toml", changes=case["changes"]).record
    assert_as_released(version, case["outcome"], record)


@pytest.mark.parametrize(("version", "method", "call"), named(stored("calls.json.xz")))
def test_call(version, method, call):
    assert_as_released(version, call["outcome"], keelbook.calc(method, call["given"]).record)


def test_a_result_that_moves_is_found():
    record = keelbook.calc("subdivision.required_index", ship_type="cargo", L_s="120 m").record
    key = "1 subdivision.required_index R"
    assert not list(unlisted("99", {key: 1 - 128 / 272}, record))
    assert len(list(unlisted("99", {key: 0.5294}, record))) == 1
