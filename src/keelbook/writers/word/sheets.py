"""What stands round the text: title page, contents, heads and feet, and the GOST forms."""

from __future__ import annotations

from collections.abc import Iterator

from keelbook.document.blocks import Document, Heading
from keelbook.document.title_block import boxed, fitted, signatories
from keelbook.record import storage
from keelbook.writers.word import markup as w
from keelbook.writers.word.blocks import Writer
from keelbook.writers.word.markup import Box

_CHANGES = ((0, 7), (7, 10), (17, 23), (40, 15), (55, 10))
_REGISTRATION = (8, 20, 20, 20, 20, 20, 25, 25, 15, 12)


def _designation(document: Document) -> str:
    book = document.record.book
    revision = book.revision and f"{document.words('revision_short')} {book.revision}"
    return ", ".join(filter(None, (book.number, revision)))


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
    yield w.paragraph(
        w.run(words.text(book.subject)), "Subtitle", '<w:spacing w:before="2600"/>' + centred
    )
    yield w.paragraph(w.run(document.title), "Title", centred)
    yield w.paragraph(w.run(_designation(document)), "Subtitle", centred)
    yield w.paragraph(w.run(words.date(book.date)), "", '<w:spacing w:after="2200"/>' + centred)
    signed = [[words.text(each.role), words.text(each.name), "", ""] for each in book.signatures]
    signed = signed or [[role, "", "", ""] for role in words.phrases["roles"]]
    yield _grid(
        [[words(k) for k in ("role", "name", "signature", "date")], *signed], [42, 56, 42, 30], 8
    )
    if document.style != "gost":
        listed = [
            [r.revision, words.date(r.date), words.text(r.description)] for r in book.revisions
        ]
        listed = listed or [[book.revision, words.date(book.date), ""]]
        yield w.paragraph(w.run(words("revisions")), "Caption")
        yield _grid(
            [[words(k) for k in ("revision", "date", "description")], *listed], [24, 29, 117]
        )


def contents(document: Document) -> Iterator[str]:
    """A real contents field. Its entries are filled in, and their page numbers are fields too."""
    yield w.paragraph(w.run(document.words("contents")), "TOCHeading")
    headings = [b for b in document.blocks if isinstance(b, Heading) and b.level <= 3]
    right = round(20 * document.look.width())
    tabs = f'<w:tabs><w:tab w:val="right" w:leader="dot" w:pos="{right}"/></w:tabs>'
    for each in headings:
        page = w.field(f"PAGEREF {w.bookmark_name(each.anchor)} \\h")
        entry = w.link(each.anchor, w.run(f"{each.number} {each.text}") + w.TAB + page)
        start = w.field_start('TOC \\o "1-3" \\h \\z') * (each is headings[0])
        yield w.paragraph(
            start + entry + w.field_mark("end") * (each is headings[-1]), f"TOC{each.level}", tabs
        )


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


def _box(
    x: int, y: int, width: int, height: int, text: str, points: float = 8, side: str = "center"
) -> Box:
    return Box(x, y, width, height, w.run(text, w.size(fitted(text, width - 1, points))), side)


def title_block(document: Document, indent: int, *, first: bool) -> str:
    """Form 2 of GOST 2.104 for the first sheet of text, and form 2a for the others."""
    words, designation = document.words, _designation(document)
    boxes = [Box(x, y, width, 5) for x, width in _CHANGES for y in (0, 5)]
    for (x, width), text in zip(_CHANGES, words.phrases["gost_changes"], strict=True):
        boxes.append(_box(x, 10, width, 5, text))
    if not first:
        boxes += [_box(65, 0, 110, 15, designation, 16), _box(175, 0, 10, 7, words("gost_sheet"))]
        boxes.append(Box(175, 7, 10, 8, w.field("PAGE")))
        return w.form(boxes, indent, 1) + w.paragraph("", "Spacer")
    signed = [*signatories(document), *[("", "")] * 4]
    for y, (role, name) in zip(range(15, 40, 5), signed, strict=False):
        boxes += [_box(0, y, 17, 5, role, side="left"), _box(17, y, 23, 5, name, side="left")]
        boxes += [Box(40, y, 15, 5), Box(55, y, 10, 5)]
    maker = words.text(document.record.book.organisation)
    boxes += [
        _box(65, 0, 120, 15, designation, 16),
        Box(65, 15, 70, 25, w.run(document.title, w.size(boxed(document.title, 67, 22, 12)[0]))),
        _box(135, 15, 15, 5, words("gost_letter")),
        _box(150, 15, 15, 5, words("gost_sheet")),
        _box(165, 15, 20, 5, words("gost_sheets")),
        *(Box(x, 20, 5, 5) for x in (135, 140, 145)),
        Box(150, 20, 15, 5, w.field("PAGE")),
        Box(165, 20, 20, 5, w.field("NUMPAGES")),
        Box(135, 25, 50, 15, w.run(maker, w.size(boxed(maker, 47, 12, 10)[0]))),
    ]
    return w.form(boxes, indent, 1) + w.paragraph("", "Spacer")


def registration(document: Document) -> Iterator[str]:
    words, revisions = document.words, document.record.book.revisions
    title = w.run(words("gost_registration"))
    yield w.paragraph(title, "TOCHeading", "<w:pageBreakBefore/>" + w.aligned("center"))
    first, group, *heads = words.phrases["gost_registration_heads"]
    columns = [(sum(_REGISTRATION[:i]), width) for i, width in enumerate(_REGISTRATION)]
    boxes = [Box(8, 0, 80, 8, w.run(group))]
    for (x, width), text in zip(columns, (first, *heads), strict=True):
        low = 8 * (8 <= x < 88)
        boxes.append(Box(x, low, width, 22 - low, w.run(text, w.size(8))))
    for index in range(max(20, len(revisions))):
        y, own = 22 + 9 * index, revisions[index] if index < len(revisions) else None
        if own is None:
            boxes += [Box(x, y, width, 9) for x, width in columns]
            continue
        boxes += [
            _box(0, y, 8, 9, own.revision),
            Box(158, y, 15, 9),
            _box(173, y, 12, 9, words.date(own.date)),
        ]
        boxes.append(Box(8, y, 150, 9, w.run(words.text(own.description), w.size(8)), "left"))
    yield w.form(boxes, -5)
