"""A house style that was made from a release's templates and wording still prints a book."""

from pathlib import Path

import pytest
from release import promises

import keelbook

CASE = """
    book.templates = "house"
    [[section]]
    method = "subdivision.required_index"
    inputs = { ship_type = "cargo", L_s = "120 m" }
"""
STORED = sorted(Path(__file__).parent.glob("*/templates.json.xz"))


@pytest.mark.parametrize("style", ["plain", "gost"])
@pytest.mark.parametrize("stored", STORED, ids=lambda path: path.parent.name)
def test_copies_of_its_templates(write, tmp_path, stored, style):
    for name, text in promises.load(stored).items():
        write(f"house/{name}", text)
    write("house/wording/en.toml", 'other_rows = "The rest likewise."\ncontents = "Index"')
    result = keelbook.check(write("case.toml", CASE))
    page = result.save(tmp_path / "book.html", style=style).read_text(encoding="utf-8")
    assert "Index</h1>" in page
    found = keelbook.verify(result.save(tmp_path / "book.pdf", style=style))
    assert found, str(found)
