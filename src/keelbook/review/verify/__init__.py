"""Examining a finished book against its own Record, its case and the library."""

from __future__ import annotations

from os import PathLike
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from keelbook.review.verify.verification import Verification


def verify(path: str | PathLike[str]) -> Verification:
    """Examine a PDF book or a JSON record. One that cannot be read raises KeelbookError."""
    from keelbook.review.verify.opening import open_book
    from keelbook.review.verify.verification import examine

    return examine(open_book(path))
