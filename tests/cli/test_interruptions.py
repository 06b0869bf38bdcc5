"""However a run ends, the earlier book is still there, whole."""

import errno
import os
from pathlib import Path

import pytest

from keelbook.base.files import write_atomically
from support import TANKER, run


@pytest.mark.parametrize(
    ("owner", "name", "fault", "status"),
    [
        (os, "fsync", OSError(errno.ENOSPC, "No space left on device"), 2),
        (Path, "replace", PermissionError(errno.EACCES, "In use by another process"), 2),
        (os, "fsync", KeyboardInterrupt(), 130),
    ],
)
def test_the_earlier_book_is_kept(tmp_path, monkeypatch, owner, name, fault, status):
    def fail(*_):
        raise fault

    book = tmp_path / "book.json"
    book.write_text("earlier")
    monkeypatch.setattr(owner, name, fail)
    outcome = run("build", TANKER, "-o", book)
    assert outcome.status == status
    assert (getattr(fault, "strerror", None) or "") in outcome.err
    assert [(path.name, path.read_text()) for path in tmp_path.iterdir()] == [
        ("book.json", "earlier")
    ]


def test_a_passing_lock_is_waited_out(tmp_path, monkeypatch):
    def locked_once(*_):
        monkeypatch.undo()
        raise PermissionError(errno.EACCES, "In use by another process")

    monkeypatch.setattr(Path, "replace", locked_once)
    write_atomically(tmp_path / "book.json", b"new")
    assert [path.read_bytes() for path in tmp_path.iterdir()] == [b"new"]
