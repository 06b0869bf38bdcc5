"""The files that a PDF book carries, against those that its Record names."""

from __future__ import annotations

from typing import TYPE_CHECKING

from keelbook.review.verify.opening import OpenBook
from keelbook.review.verify.report import Report
from keelbook.writers.pdf import enclosures
from keelbook.writers.pdf.enclosures import Printing

if TYPE_CHECKING:
    pass


def read_printing(book: OpenBook) -> Printing | None:
    from pydantic import TypeAdapter, ValidationError

    try:
        return TypeAdapter(Printing).validate_json(book.attachments.get(enclosures.PRINTING, b""))
    except ValidationError:
        return None


def enclosed_files(book: OpenBook) -> dict[str, bytes]:
    """Those that the Record names, by their names in the case."""
    names = enclosures.enclosed_names(book.record.files)
    return {
        ours: book.attachments[name] for ours, name in names.items() if name in book.attachments
    }


def check_attachments(book: OpenBook, report: Report) -> None:
    printing, names = read_printing(book), enclosures.enclosed_names(book.record.files)
    left_out = printing.left_out if printing else ()
    expected = {names[f.name]: f.sha256 for f in book.record.files if f.name not in left_out}
    if left_out:
        report.remark(f"The book carries at most a copy of {', '.join(left_out)}.")
    for name, digest in printing.templates.items() if printing else ():
        expected[enclosures.TEMPLATES + name] = digest
    for name, digest in expected.items():
        if name not in book.attachments:
            report.add("files", name, "the book no longer carries this file")
        elif enclosures.sha256(book.attachments[name]) != digest:
            report.add("files", name, "this is not the file that the calculation read")
        report.counts["files"] += 1
    if printing is None:
        report.add("files", enclosures.PRINTING, "this attachment is missing or damaged")
    for name in book.attachments:
        if name not in (*expected, enclosures.RECORD, enclosures.PRINTING):
            report.add("files", name, "this attachment was added after the book was made")
