"""A document that is no calculation book, such as the catalogue, as a file."""

from __future__ import annotations

from keelbook.document.blocks import Document
from keelbook.writers.html.single_file import to_html_file
from keelbook.writers.pdf.printing import to_plain_pdf


def document_bytes(document: Document, ending: str) -> bytes:
    return to_plain_pdf(document) if ending == ".pdf" else to_html_file(document).encode()
