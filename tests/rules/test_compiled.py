"""A method that was kept on disk is the method that its files would give."""

import os
import subprocess
import sys

import pytest

from keelbook.base.resources import REPORTS
from keelbook.rules import compiled, library

INDEX = "subdivision.required_index"


@pytest.fixture
def folder(tmp_path, monkeypatch):
    monkeypatch.setenv(compiled.CACHE, str(tmp_path / "kept"))
    return tmp_path / "kept"


def kept(id, source_units=False):
    made = library._BUILT_IN._compile(id, source_units)
    compiled.keep(made, source_units, library._BUILT_IN._references())
    return made


def test_every_method_comes_back_the_same(folder):
    for id in library.Library().ids():
        made = kept(id)
        assert compiled.recall(id, False) == made, id


def test_source_units_are_kept_apart(folder):
    kept(INDEX, source_units=True)
    assert compiled.recall(INDEX, True) and not compiled.recall(INDEX, False)


@pytest.mark.parametrize("root", ["PACKAGE", "FORMULAS"])
def test_a_changed_file_of_the_program_or_the_library_outdates_it(folder, write, monkeypatch, root):
    file = write("own/field/rule.toml", "128")
    monkeypatch.setattr(compiled, root, file.parents[1])
    monkeypatch.setattr(compiled, "_state", compiled._state.__wrapped__)
    kept(INDEX)
    assert compiled.recall(INDEX, False)
    written = file.stat().st_mtime_ns
    file.write_text("129")
    os.utime(file, ns=(written, written + 10**9))
    assert compiled.recall(INDEX, False) is None


@pytest.mark.parametrize("damage", [lambda d: d[:-9], lambda d: d.replace(b"128", b"129")])
def test_a_damaged_file_is_not_used(folder, damage):
    kept(INDEX)
    (path,) = folder.glob(f"*/{INDEX}.*")
    path.write_bytes(damage(path.read_bytes()))
    assert compiled.recall(INDEX, False) is None


@pytest.mark.parametrize("name", ["", "file/folder"])
def test_without_a_folder_nothing_is_kept(write, tmp_path, monkeypatch, name):
    write("file", "")
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv(compiled.CACHE, name)
    kept(INDEX)
    assert compiled.recall(INDEX, False) is None
    assert [path.name for path in tmp_path.iterdir()] == ["file"]


def test_another_process_reads_it_and_gives_the_same_record(folder):
    def record(seed):
        command = [sys.executable, "-m", "keelbook", "check", REPORTS / "pipeline-towing", "--json"]
        variables = os.environ | {"PYTHONHASHSEED": seed}
        return subprocess.run(command, capture_output=True, check=True, env=variables).stdout

    def times():
        return {path: path.stat().st_mtime_ns for path in folder.glob("*/*")}

    first, written = record("1"), times()
    assert (record("2"), times()) == (first, written)
    assert written
