"""A release's cases and calls give what they gave, but for the listed corrections."""

from pathlib import Path

import pytest
from release import promises

import keelbook
from keelbook.rules.corrections import corrections_since
from keelbook.rules.index import ready_made
from keelbook.rules.library import Library

SOLVED = 1e-6
"""A solver's results may differ by this share from one computer to the next."""


def stored(file):
    return [
        pytest.param(path.parent.name, name, entry, id=f"{path.parent.name}-{name}")
        for path in sorted(Path(__file__).parent.glob(f"*/{file}"))
        for name, entry in promises.load(path).items()
    ]


def agree(then, now, share, size=0.01):
    """A cell is measured against the largest of its column, and a value near zero against 0.01."""
    if isinstance(then, list) and isinstance(now, list) and len(then) == len(now):
        size = max([size, *(abs(cell) for cell in then if isinstance(cell, float))])
        return all(agree(*pair, share, size) for pair in zip(then, now, strict=True))
    if isinstance(then, float) and isinstance(now, int | float):
        return abs(now - then) <= share * max(abs(then), size)
    return then == now


def unlisted(version, then, record):
    now = promises.outcome(record)
    for key, value in then.items():
        number, method, name = key.split(" ", 2)
        section = record.sections[int(number) - 1]
        held = section.values.get(name)
        found = now.get(key, held and held.value)
        # A linked value brings the corrections of the sections before.
        linked = any(each.origin == "linked" for each in section.values.values())
        files = record.rules if linked or not method else Library().method(method).files
        shares = [
            each.within
            for each in corrections_since(version)
            if each.touches(file.method for file in files) and each.changes(name)
        ]
        if None not in shares and not agree(value, found, max([SOLVED, *shares])):
            yield f"{key}: was {value}, is {found}"


def assert_as_released(version, then, record):
    found = list(unlisted(version, then, record))
    assert not found, "\n".join(["formulas/corrections.toml does not allow:", *found])


@pytest.mark.parametrize(("version", "name", "case"), stored("cases.json.xz"))
def test_case(version, name, case, tmp_path):
    assert name in ready_made()
    for file, content in case["files"].items():
        (tmp_path / file).write_bytes(content.encode("latin-1"))
    record = keelbook.check(tmp_path / "case.toml", changes=case["changes"]).record
    assert_as_released(version, case["outcome"], record)


@pytest.mark.parametrize(("version", "method", "call"), stored("calls.json.xz"))
def test_call(version, method, call):
    assert_as_released(version, call["outcome"], keelbook.calc(method, call["given"]).record)


def test_a_result_that_moves_is_found():
    record = keelbook.calc("subdivision.required_index", ship_type="cargo", L_s="120 m").record
    key = "1 subdivision.required_index R"
    assert not list(unlisted("99", {key: 1 - 128 / 272}, record))
    assert len(list(unlisted("99", {key: 0.5294}, record))) == 1
