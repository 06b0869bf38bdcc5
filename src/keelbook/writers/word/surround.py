"""What stands round the text: title page, contents, heads and feet, and the GOST forms."""

from __future__ import annotations

from collections.abc import Iterator

from keelbook.document import title_block
from keelbook.document.blocks import Document, Heading
from keelbook.document.look import SHEET_MM
from keelbook.document.title_block import Box
from keelbook.record import storage
from keelbook.writers.word import markup as w
from keelbook.writers.word.blocks import Writer

_CLEAR_OF_TEXT = 20
"""In points, between the text and the title block."""
_REGISTRATION = (8, 20, 20, 20, 20, 20, 25, 25, 15, 12)


def _designation(document: Document) -> str:
    book = document.record.book
    return document.words.designation(book.number, book.revision)


def _grid(rows: list[list[str]], widths: list[int], height: int = 0) -> str:
    sizes = [w.twips(width) for width in widths]
    lines = []
    for index, texts in enumerate(rows):
        texts = [w.paragraph(w.run(text, w.BOLD * (not index)), "TableText") for text in texts]
        tall = f'<w:trHeight w:val="{w.twips(height)}"/>' * bool(index)
        lines.append(w.row(map(w.cell, texts, sizes), tall))
    return w.table(lines, sizes)


def title_page(writer: Writer) -> Iterator[str]:
    document, centred = writer.document, w.aligned("center")
    words, book = document.words, document.record.book
    if book.logo:
        yield w.paragraph(writer.picture(book.logo, 70, 20), "", centred)
    yield w.paragraph(w.run(words.text(book.organisation)), "Subtitle", centred)
    gost = document.style == "gost"
    for index, line in enumerate(title_block.approval(document) * gost):
        beside = w.spacing(0 if index else 30, 8) + f'<w:ind w:left="{w.twips(100)}"/>'
        yield w.paragraph(w.run(line), "", beside)
    above = w.spacing(50 if gost else 130, 6)
    yield w.paragraph(w.run(words.text(book.subject)), "Subtitle", above + centred)
    yield w.paragraph(w.run(document.title), "Title", centred)
    yield w.paragraph(w.run(_designation(document)), "Subtitle", centred)
    yield from (w.paragraph(w.run(line), "", w.FLUSH + centred) for line in document.identity)
    yield w.paragraph(w.run(words.date(book.date)), "", w.spacing(0, 70 if gost else 110) + centred)
    signed = [[words.text(each.role), words.text(each.name), "", ""] for each in book.signatures]
    signed = signed or [[role, "", "", ""] for role in words.phrases["roles"]]
    yield _grid(
        [[words(k) for k in ("role", "name", "signature", "date")], *signed], [42, 56, 42, 30], 8
    )
    if not gost:
        listed = [
            [r.revision, words.date(r.date), words.text(r.description)] for r in book.revisions
        ]
        listed = listed or [[book.revision, words.date(book.date), ""]]
        yield w.paragraph(w.run(words("revisions")), "Caption")
        yield _grid(
            [[words(k) for k in ("revision", "date", "description")], *listed], [24, 29, 117]
        )


def year(document: Document) -> str:
    """The footer of a GOST title sheet."""
    return w.paragraph(
        w.run(title_block.year(document)), "", w.spacing(0, 20) + w.aligned("center")
    )


def contents(document: Document) -> Iterator[str]:
    """A real contents field. Its entries are filled in, and their page numbers are fields too.

    LibreOffice works those out only outside a contents field, so it is shown none.
    """
    centred = (w.FLUSH + w.aligned("center")) * (document.style == "gost")
    yield w.paragraph(w.run(document.words("contents")), "TOCHeading", centred)
    headings = [b for b in document.blocks if isinstance(b, Heading) and b.level <= 3]
    right = round(20 * document.look.width())
    tabs = f'<w:tabs><w:tab w:val="right" w:leader="dot" w:pos="{right}"/></w:tabs>'
    for each in headings:
        page = w.field(f"PAGEREF {w.bookmark_name(each.anchor)} \\h")
        entry = w.link(each.anchor, w.run(f"{each.number} {each.text}") + w.TAB + page)
        start = w.for_word_alone(w.field_start('TOC \\o "1-3" \\h \\z')) * (each is headings[0])
        end = w.for_word_alone(w.field_mark("end")) * (each is headings[-1])
        yield w.paragraph(start + entry + end, f"TOC{each.level}", tabs)


def _spread(left: str, right: str, style: str, width: float) -> str:
    tabs = f'<w:tabs><w:tab w:val="right" w:pos="{round(20 * width)}"/></w:tabs>'
    return w.paragraph(left + w.TAB + right, style, tabs)


def head(document: Document, width: float) -> str:
    return _spread(w.run(document.title), w.run(_designation(document)), "Header", width)


def foot(document: Document, width: float) -> str:
    words = document.words
    digits = storage.short(storage.sealed(document.record)["fingerprint"])
    made = words("made_with", version=document.record.keelbook)
    made += f". {words('fingerprint', digits=digits)}"
    page = (
        w.run(f"{words('page')} ")
        + w.field("PAGE")
        + w.run(f" {words('of')} ")
        + w.field("NUMPAGES")
    )
    return _spread(w.run(made), page, "Footer", width)


def stamp(boxes: list[Box], document: Document, *, landscape: bool) -> str:
    """A title block, as a footer. It ends at the frame, 5 mm from the right edge."""
    left = document.look.margins_mm(turned=landscape)[3]
    indent = SHEET_MM[landscape] - 5 - title_block.extent(boxes)[0] - left
    clear = w.paragraph("", "Spacer", w.spacing(0, _CLEAR_OF_TEXT))
    return clear + w.form(boxes, indent, 1) + w.paragraph("", "Spacer")


def filing_boxes(document: Document, *, landscape: bool) -> str:
    """As a header, from which they float to the foot of the filing margin."""
    boxes = title_block.filing(document)
    width, height = title_block.extent(boxes)
    x, y = w.twips(20.4 - width), w.twips(SHEET_MM[not landscape] - 5 - height)
    place = f'<w:tblpPr w:vertAnchor="page" w:horzAnchor="page" w:tblpX="{x}" w:tblpY="{y}"/>'
    return w.form(boxes, 0, 1, place) + w.paragraph("", "Spacer")


def registration(document: Document) -> Iterator[str]:
    words, revisions = document.words, document.record.book.revisions
    title = w.run(words("gost_registration"))
    yield w.paragraph(title, "TOCHeading", "<w:pageBreakBefore/>" + w.FLUSH + w.aligned("center"))
    first, group, *heads = words.phrases["gost_registration_heads"]
    columns = [(sum(_REGISTRATION[:i]), width) for i, width in enumerate(_REGISTRATION)]
    boxes = [Box(8, 0, 80, 8, group)]
    for (x, width), text in zip(columns, (first, *heads), strict=True):
        low = 8 * (8 <= x < 88)
        boxes.append(Box(x, low, width, 22 - low, text, wraps=True))
    for index in range(max(20, len(revisions))):
        y, own = 22 + 9 * index, revisions[index] if index < len(revisions) else None
        if own is None:
            boxes += [Box(x, y, width, 9) for x, width in columns]
            continue
        boxes += [
            Box(0, y, 8, 9, own.revision),
            Box(158, y, 15, 9),
            Box(173, y, 12, 9, words.date(own.date)),
        ]
        boxes.append(Box(8, y, 150, 9, words.text(own.description), side="left", wraps=True))
    yield w.form(boxes, -5)
