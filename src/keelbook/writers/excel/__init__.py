"""The Record as an Excel workbook whose formulas are live."""

from __future__ import annotations

from pathlib import Path

from keelbook.base.language import Language
from keelbook.document.wording import read_wording
from keelbook.record.model import Record
from keelbook.writers.excel.compile import compile_record
from keelbook.writers.excel.layout import lay_out
from keelbook.writers.excel.package import to_bytes


def to_xlsx(record: Record, language: Language, templates: Path | None = None) -> bytes:
    pen = lay_out(compile_record(record, read_wording(language, templates)))
    return to_bytes(pen.workbook, pen.results, record.book.date)
