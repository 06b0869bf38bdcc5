"""The parts of the Word file put together, in sections that turn where a table is wide."""

from __future__ import annotations

import datetime
import io
import itertools
from collections.abc import Iterable
from typing import Any

import docx
from docx.opc.constants import RELATIONSHIP_TYPE
from docx.oxml import parse_xml
from docx.oxml.ns import nsdecls
from docx.parts.hdrftr import FooterPart, HeaderPart

from keelbook.document import title_block
from keelbook.document.blocks import Block, Document, TableBlock
from keelbook.document.look import MM, SHEET_MM
from keelbook.document.tables.widths import fit
from keelbook.writers.office import undated
from keelbook.writers.word import markup as w
from keelbook.writers.word import surround
from keelbook.writers.word.blocks import Writer
from keelbook.writers.word.styles import define_styles

_VML = 'xmlns:v="urn:schemas-microsoft-com:vml"'


def to_docx(document: Document) -> bytes:
    word = docx.Document()
    define_styles(word, document.words.language, document.look)
    writer, gost = Writer(document, word.part), document.style == "gost"
    layouts = {wide: _layout(word, document, landscape=wide) for wide in (False, True)}

    def is_wide(block: Block) -> bool:
        return isinstance(block, TableBlock) and fit(block, document).landscape

    cover = _running(word, "footer", surround.year(document) if gost else w.paragraph("", "Spacer"))
    first = ""
    if gost:
        filing = surround.filing_boxes(document, landscape=False)
        stamp = surround.stamp(title_block.first(document), document, landscape=False)
        cover = _running(word, "header", filing) + cover
        first = _running(word, "header", filing, "first") + _running(word, "footer", stamp, "first")
    sections = [
        ("".join(map(writer.block, blocks)), layouts[wide])
        for wide, blocks in itertools.groupby(document.blocks, is_wide)
    ]
    if not document.is_slip:
        sections.insert(0, ("".join(surround.contents(document)), layouts[False]))
        sections += [("".join(surround.registration(document)), layouts[False])] if gost else []
    sections[0] = sections[0][0], first + sections[0][1] + "<w:titlePg/>" * gost
    if not document.is_slip:
        title = "".join(surround.title_page(writer))
        sections.insert(0, (title, cover + _page(document, landscape=False)))
    *others, (text, layout) = sections
    body = "".join(
        t + w.paragraph("", "Spacer", f"<w:sectPr>{own}</w:sectPr>") for t, own in others
    )
    _fill(
        word.element.body, f"{body}{text}{w.paragraph('', 'Spacer')}<w:sectPr>{layout}</w:sectPr>"
    )
    _describe(word, document)
    word.save(buffer := io.BytesIO())
    return undated(buffer)


def _fill(element: Any, xml: str) -> None:
    element[:] = list(parse_xml(f"<w:body {nsdecls('w', 'm', 'r')} {_VML}>{xml}</w:body>"))


def _running(word: Any, kind: str, xml: str, pages: str = "default") -> str:
    """A header or a footer, and the reference to it."""
    header = kind == "header"
    part = (HeaderPart if header else FooterPart).new(word.part.package)
    _fill(part.element, xml)
    id = word.part.relate_to(part, RELATIONSHIP_TYPE.HEADER if header else RELATIONSHIP_TYPE.FOOTER)
    return f'<w:{kind}Reference w:type="{pages}" r:id="{id}"/>'


def _layout(word: Any, document: Document, *, landscape: bool) -> str:
    if document.style == "gost":
        stamp = surround.stamp(title_block.following(document), document, landscape=landscape)
        filing = _running(word, "header", surround.filing_boxes(document, landscape=landscape))
        return filing + _running(word, "footer", stamp) + _page(document, landscape=landscape)
    width = document.look.width(turned=landscape)
    head = _running(word, "header", surround.head(document, width))
    return (
        head
        + _running(word, "footer", surround.foot(document, width))
        + _page(document, landscape=landscape)
    )


def _page(document: Document, *, landscape: bool) -> str:
    """A GOST frame is the page's border, which Word places by its distance from the text."""
    short, long = map(w.twips, SHEET_MM)
    size = (
        f'w:w="{long}" w:h="{short}" w:orient="landscape"'
        if landscape
        else f'w:w="{short}" w:h="{long}"'
    )
    top, right, bottom, left = document.look.margins_mm(turned=landscape)
    edges = {"top": top, "right": right, "bottom": bottom, "left": left}
    edges |= {"header": top / 2, "footer": bottom / 2, "gutter": 0}
    frame = ""
    if document.style == "gost":
        # The title block is the footer, and the text ends above it.
        edges |= {"bottom": 5, "header": top, "footer": 5}
        within = {"top": top - 5, "left": left - 20, "bottom": 0, "right": right - 5}
        gaps = {side: min(max(int(gap * MM) - 1, 0), 31) for side, gap in within.items()}
        lines = "".join(
            f'<w:{s} w:val="single" w:sz="12" w:space="{g}" w:color="000000"/>'
            for s, g in gaps.items()
        )
        frame = f'<w:pgBorders w:offsetFrom="text">{lines}</w:pgBorders>'
    margins = " ".join(f'w:{side}="{w.twips(gap)}"' for side, gap in edges.items())
    return f"<w:pgSz {size}/><w:pgMar {margins}/>{frame}"


def _describe(word: Any, document: Document) -> None:
    book, about = document.record.book, word.core_properties
    about.title, about.author = (
        _printable(t) for t in (document.title, document.words.text(book.organisation))
    )
    about.comments = about.last_modified_by = f"Keelbook {document.record.keelbook}"
    about.created = about.modified = datetime.datetime.fromisoformat(book.date or "1980-01-01")
    # Word fills in the contents' page numbers when it opens the file.
    settings = word.settings.element
    update = parse_xml(f'<w:updateFields {nsdecls("w")} w:val="true"/>')
    settings.xpath("w:hdrShapeDefaults | w:footnotePr | w:endnotePr | w:compat")[0].addprevious(
        update
    )


def _printable(text: Iterable[str]) -> str:
    return "".join(filter(str.isprintable, text))[:250]
