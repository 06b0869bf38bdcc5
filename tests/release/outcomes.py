"""A release's stored results against today's, allowing for the listed corrections."""

from functools import cache
from pathlib import Path

from release import promises

from keelbook.base.resources import REPORTS
from keelbook.rules.corrections import corrections_since
from keelbook.rules.library import Library

SOLVED = 1e-6
"""A solver's results may differ by this share from one computer to the next."""


@cache
def stored(file):
    return [
        (path.parent.name, name, entry)
        for path in sorted(Path(__file__).parent.glob(f"*/{file}"))
        for name, entry in promises.load(path).items()
    ]


def is_ready_made(name, case):
    """Whether a release's case is still today's ready-made one, byte for byte."""
    files = {REPORTS / name / file: text.encode("latin-1") for file, text in case["files"].items()}
    return all(path.is_file() and path.read_bytes() == data for path, data in files.items())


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


def assert_ready_made_as_released(name, record):
    """For the test that calculates it anyway."""
    for version, stored_name, case in stored("cases.json.xz"):
        if stored_name == name and not case["changes"] and is_ready_made(name, case):
            assert_as_released(version, case["outcome"], record)
