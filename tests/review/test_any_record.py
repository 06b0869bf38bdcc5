"""Whatever is done to a record, verify and diff give an answer or a Keelbook error."""

import contextlib
import json
from pathlib import Path

from hypothesis import example, given, settings
from hypothesis import strategies as st

import keelbook
from keelbook.document.compose import compose_changes

STORED = Path(__file__).parent / "format_1" / "record.json"
RECORD = json.loads(STORED.read_bytes())
GONE = object()
VALUES = [GONE, None, True, 0, -1, 10**6, 1e308, "", "x", "1/0", "sum(", "kg", [], [0], {}]


def places(part, path=()):
    keys = part if isinstance(part, dict) else range(len(part)) if isinstance(part, list) else ()
    for key in keys:
        yield (*path, key)
        yield from places(part[key], (*path, key))


def changed(path, value):
    part = record = json.loads(STORED.read_bytes())
    for key in path[:-1]:
        part = part[key]
    if value is GONE:
        del part[path[-1]]
    else:
        part[path[-1]] = value
    return record


ROW_VERDICT = next(path for path in places(RECORD) if "rows" in path and path[-1] == "verdict")


@example(ROW_VERDICT, "x")
@example(("sections", 0, "tables", "panels", "rows", 0), GONE)
@settings(max_examples=150)
@given(st.sampled_from(list(places(RECORD))), st.sampled_from(VALUES))
def test_any_change(tmp_path_factory, path, value):
    record, file = changed(path, value), tmp_path_factory.getbasetemp() / "any.json"
    file.write_text(json.dumps(record), encoding="utf-8")
    with contextlib.suppress(keelbook.KeelbookError):
        assert not keelbook.verify(file) or record == RECORD
    with contextlib.suppress(keelbook.KeelbookError):
        assert compose_changes(keelbook.diff(STORED, file), "en").blocks
