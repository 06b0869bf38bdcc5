"""A release's books verify, or differ only by corrections to the library, which are named."""

from pathlib import Path

import pytest

import keelbook

BOOKS = sorted(Path(__file__).parent.glob("*/*.pdf"))


@pytest.mark.parametrize("book", BOOKS, ids=lambda path: f"{path.parent.name}-{path.stem}")
def test_book(book):
    found = keelbook.verify(book)
    assert [str(each) for each in found.mismatches if each.kind != "library"] == []
    assert found or found.corrections, str(found)
    if (book.parent.name, book.stem) == ("0.1.0", "girder"):
        assert found.unchecked, "the reviewer is told what its all-clear leaves out"
