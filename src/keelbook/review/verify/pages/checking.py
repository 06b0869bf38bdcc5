"""All that is asked of the pages: their drawing, their size, their wording and their text."""

from __future__ import annotations

import tempfile
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

import tomli_w

from keelbook.base.files import decode, parse_toml
from keelbook.base.version import __version__
from keelbook.document import look
from keelbook.document.blocks import Document
from keelbook.document.compose import compose
from keelbook.document.transcript import bare, transcript
from keelbook.document.wording import doubtful_phrases, read_wording
from keelbook.record import storage
from keelbook.review.verify.attachments import read_printing
from keelbook.review.verify.opening import OpenBook, reading_pdf
from keelbook.review.verify.pages import notes
from keelbook.review.verify.pages.facts import missing_facts
from keelbook.review.verify.pages.sight import seen_texts
from keelbook.review.verify.pages.text import (
    compare_pages,
    false_all_clears,
    unseen_passages,
    uses_of,
)
from keelbook.review.verify.report import Report
from keelbook.writers.pdf import enclosures
from keelbook.writers.pdf.enclosures import Printing

if TYPE_CHECKING:
    from pypdf import PdfReader

_A4 = 595, 842


def check_pages(book: OpenBook, pdf: PdfReader, report: Report) -> None:
    with reading_pdf():
        texts = [page.extract_text() for page in pdf.pages]
        contents = [page.get_contents() for page in pdf.pages]
        digests = [enclosures.page_digest(b"" if c is None else c.get_data()) for c in contents]
        overlays = [notes.overlays(page) for page in pdf.pages]
        marked = [str(n) for n, page in enumerate(pdf.pages, 1) if notes.marks(page)]
        sizes = [_size(page) for page in pdf.pages]
        seen = seen_texts(book.content, texts)
    report.counts["pages"] = len(texts)
    printing = read_printing(book)
    mark = storage.short(str(book.data.get("fingerprint")))
    with report.about("pages", "the pages"):
        if printing:
            _check_text(book, printing, texts, seen, report)
    if unmarked := [n for n, text in enumerate(texts, 1) if bare(mark) not in bare(text)]:
        message = f"it does not show the fingerprint {mark} of the enclosed record"
        if printing and printing.templates and len(unmarked) < len(texts):
            report.remark("The author's own templates leave the fingerprint off some pages.")
        else:
            report.add("pages", f"page {unmarked[0]}", message)
    if printing and len(printing.pages) != len(digests):
        report.add("pages", "the pages", f"there are {len(digests)}, not {len(printing.pages)}")
    elif printing:
        for number, (now, then) in enumerate(zip(digests, printing.pages, strict=True), 1):
            if now != then:
                report.add("pages", f"page {number}", "it has been changed since it was printed")
    for number, kinds in enumerate(overlays, 1):
        if kinds:
            report.add("pages", f"page {number}", f"an annotation ({kinds[0]}) is laid over it")
    for number, size in enumerate(sizes, 1):
        if size is None or (size != _A4 and not (printing and printing.templates)):
            report.add("pages", f"page {number}", "it has been cropped or resized")
    if marked:
        report.remark(
            f"Notes, highlights or signatures were added to page {', '.join(marked)}. Their "
            "own text is not examined."
        )


def _size(page: Any) -> tuple[int, ...] | None:
    """In points, the shorter side first; None if less than the whole sheet is shown."""
    whole = page.cropbox == page.mediabox and not (page.mediabox.left or page.mediabox.bottom)
    return tuple(sorted(map(round, page.mediabox[2:]))) if whole else None


def _own_phrases(book: OpenBook, printing: Printing) -> dict[str, Any]:
    name = f"wording/{printing.language}.toml"
    if name not in printing.templates:
        return {}
    phrases = parse_toml(decode(book.attachments[enclosures.TEMPLATES + name])[0])
    ours = read_wording(printing.language).phrases
    return {key: phrase for key, phrase in phrases.items() if phrase != ours.get(key, phrase)}


def _composed(book: OpenBook, printing: Printing, phrases: Mapping[str, Any]) -> Document:
    """With the author's own look and these phrases. The author's templates are never run."""
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as name:
        folder = Path(name)
        (folder / "wording").mkdir()
        (folder / f"wording/{printing.language}.toml").write_bytes(tomli_w.dumps(phrases).encode())
        if look.FILE in printing.templates:
            (folder / look.FILE).write_bytes(book.attachments[enclosures.TEMPLATES + look.FILE])
        return compose(
            book.record, printing.language, folder, style=printing.style, full=printing.full
        )


def _check_wording(
    book: OpenBook, printing: Printing, texts: Sequence[str], report: Report
) -> Document:
    """Returns what the pages must say, which has only the harmless ones of the author's phrases."""
    phrases, ours = _own_phrases(book, printing), read_wording(printing.language).phrases
    doubtful = doubtful_phrases(printing.language, phrases)
    document = _composed(book, printing, {k: phrases[k] for k in phrases if k not in doubtful})
    for key, phrase in phrases.items():
        said = f'the author\'s wording has "{phrase}" for "{ours[key]}"'
        used = list(uses_of(str(phrase), texts, transcript(document))) if key in doubtful else []
        if used:
            report.add("pages", f"page {used[0]}", f"{said}, which may mislead")
        else:
            report.remark(f"T{said[1:]}.")
    return document


def _check_text(
    book: OpenBook,
    printing: Printing,
    texts: Sequence[str],
    seen: Sequence[str],
    report: Report,
) -> None:
    if printing.templates:
        report.remark(f"The book uses the author's own {', '.join(printing.templates)}.")
    document = _check_wording(book, printing, texts, report)
    runs, words, version = transcript(document), document.words, book.record.keelbook
    mark = storage.short(str(book.data.get("fingerprint")))
    running = [words("fingerprint", digits=mark), words("made_with", version=version)]
    faults = compare_pages(texts, document, runs, running)
    # A Record that has been altered is worded otherwise too, and that excuses nothing.
    sealed = storage.digest(book.data) == book.data.get("fingerprint")
    if faults and sealed and version != __version__:
        report.remark(
            "The pages were set by another version, so their verdicts, limits and results were "
            "compared with the record, but not every word."
        )
        for fact, name in missing_facts(seen, document):
            report.add("pages", "the pages", f"they do not show {fact}", name)
        faults = []
    else:
        report.counts["passages"] = len(runs)
        faults += unseen_passages(texts, seen, runs)
    restyled = any(not name.endswith(".toml") for name in printing.templates)
    faults += false_all_clears(texts, document)
    for fault in (fault for fault in faults if fault.grave or not restyled):
        report.add("pages", f"page {fault.page}", fault.message)
    if restyled and (slight := [fault for fault in faults if not fault.grave]):
        first = "; ".join(f"on page {fault.page} {fault.message}" for fault in slight[:3])
        report.remark(f"The author's templates add or leave out other text: {first}.")
