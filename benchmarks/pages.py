"""How many pages of the ready-made books are half empty, in English and in Russian GOST.

    python benchmarks/pages.py [NAME...]

A page is half empty if nothing is printed on the lower half of its text area. Pages that must end
where their text does are not counted: the title sheet, the contents, and the book's last page.
A page before an appendix, which starts a new one, is counted and also reported apart.
"""

from __future__ import annotations

import sys
import tempfile
from pathlib import Path

import numpy as np
import pypdfium2

import keelbook
from keelbook.base.resources import REPORTS
from keelbook.document.look import MM, own_look
from keelbook.rules.index import ready_made

SCALE = 0.5
"""Pixels to the point."""


def filled(page: pypdfium2.PdfPage, style: str) -> float:
    """The share of the text area that lies above the lowest ink."""
    ink = np.asarray(page.render(SCALE, grayscale=True).to_pil()) < 235
    margins = own_look(style).margins_mm(turned=ink.shape[1] > ink.shape[0])
    top, right, bottom, left = (round(margin * MM * SCALE) for margin in margins)
    lines = ink[top:-bottom, left:-right].any(axis=1)
    return float(np.flatnonzero(lines).max(initial=0) / len(lines))


def half_empty(book: Path, style: str) -> tuple[list[int], list[int], int]:
    """Their numbers, those of them that come before an appendix, and how many were examined."""
    with pypdfium2.PdfDocument(book) as pdf:
        marks = [(mark.get_title(), mark.get_dest().get_index()) for mark in pdf.get_toc()]
        # The first bookmark is that of the contents. GOST adds a sheet for changes at the end.
        counted = range(marks[1][1], len(pdf) - (2 if style == "gost" else 1))
        pages = [index + 1 for index in counted if filled(pdf[index], style) < 0.5]
    ends = {index for title, index in marks if title.startswith(("Appendix", "Приложение"))}
    return pages, [page for page in pages if page in ends], len(counted)


if __name__ == "__main__":
    totals = {kind: np.zeros(3, int) for kind in (("en", "plain"), ("ru", "gost"))}
    with tempfile.TemporaryDirectory() as folder:
        for name in sys.argv[1:] or ready_made():
            result = keelbook.check(REPORTS / name / "case.toml")
            for (language, style), total in totals.items():
                book = result.save(Path(folder, f"{name}-{style}.pdf"), language, style)
                pages, ends, count = half_empty(book, style)
                total += len(pages), len(ends), count
                size = book.stat().st_size / 1e6
                print(f"{name}, {style}: {pages} of {count} pages; {size:.2f} MB", flush=True)
    for (_, style), (empty, ends, count) in totals.items():
        print(
            f"{style}: {empty} of {count}, {100 * empty / count:.1f} %; {ends} before an appendix"
        )
