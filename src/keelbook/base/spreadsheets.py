"""CSV that a spreadsheet opens without running any of its text as a formula."""

from __future__ import annotations

import csv
import io
import re
from collections.abc import Iterable

_FORMULA = re.compile(r"'*\s*[=+\-@]")
_HARMLESS = re.compile(r"-+|[-+]?\d+([.,]\d+)?([eE][-+]?\d+)?( [^\W\d_]+| ?[%°])?")


def _guarded(cell: object) -> object:
    risky = isinstance(cell, str) and _FORMULA.match(cell) and not _HARMLESS.fullmatch(cell)
    return f"'{cell}" if risky else cell


def unguarded(text: str) -> str:
    """Without the apostrophe that keeps it text."""
    return text[1:] if text.startswith("'") and _FORMULA.match(text) else text


def csv_text(rows: Iterable[Iterable[object]], line_end: str = "\n") -> str:
    text = io.StringIO()
    csv.writer(text, lineterminator=line_end).writerows(map(_guarded, row) for row in rows)
    return text.getvalue()
