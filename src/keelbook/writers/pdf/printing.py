"""The document as a PDF/A-3b, by WeasyPrint, which may load only the book's own resources."""

from __future__ import annotations

import json
import unicodedata
import zlib
from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import replace
from html import escape
from pathlib import Path
from typing import Any

from keelbook.document.blocks import Document
from keelbook.document.transcript import transcript, transcript_digest
from keelbook.document.typeset import fonts
from keelbook.record import storage
from keelbook.writers.drawn.marks import Undrawable
from keelbook.writers.drawn.running import Running
from keelbook.writers.html.markup import Drawings, render
from keelbook.writers.pdf import enclosures, images, pango
from keelbook.writers.pdf.archival import conform_pictures

_LARGE = 2_000_000
_BOXES = ("top-left", "top-right", "bottom-left", "bottom-center", "bottom-right")
_NO_MARGINS = "".join(f"@page {{ @{box} {{ content: none !important }} }}" for box in _BOXES)
_MEDIA_TYPES = {
    ".json": "application/json",
    ".csv": "text/csv",
    ".png": "image/png",
    ".jpg": "image/jpeg",
    ".jpeg": "image/jpeg",
    **dict.fromkeys((".toml", ".txt"), "text/plain"),
}
"""Not the system's own list, which differs from one computer to the next."""


def _fetcher(weasyprint: Any) -> Any:
    faces = {f"font:{face.file}": face for face in fonts.FACES}

    class OwnResources(weasyprint.URLFetcher):
        def fetch(self, url: str, headers: Any = None) -> Any:
            if url in faces:
                return weasyprint.urls.URLFetcherResponse(url, faces[url].path.read_bytes())
            return super().fetch(url, headers)

    return OwnResources(allowed_protocols={"data"})


def _print(
    document: Document, templates: Path | None, restyled: bool, mark: str = "", **options: Any
) -> bytes:
    """``mark`` stands at the foot of each page."""

    def printed(drawings: Drawings | None) -> bytes:
        page = render(document, templates, "book.html", paged=True, drawings=drawings)
        return _write(page, document, drawings, mark, **options)

    try:
        return printed(Drawings(blocks=not restyled))
    except Undrawable:
        return printed(None)


def _write(
    page: str,
    document: Document,
    drawings: Drawings | None,
    mark: str,
    finish: Callable[[Any], None] | None = None,
    **options: Any,
) -> bytes:
    """A letter that no font has is replaced, and the book laid out again.

    PDF/A forbids the blank glyph, and with it some readers lose all the text of its font.
    """
    weasyprint, missing = pango.weasyprint(), set[int]()

    def finisher(pages: Any, pdf: Any) -> None:
        missing.update(code for font in pages.fonts.values() for code in font.missing)
        if finish:
            finish(pdf)
        conform_pictures(pdf)
        _compress(pdf)

    html = weasyprint.HTML(string=page, url_fetcher=_fetcher(weasyprint))
    running = _running(html, document, mark) if drawings and drawings.blocks else None
    margins = weasyprint.CSS(string=_NO_MARGINS if running else _on_every_page(mark))
    pictures = images.Images(drawings.named if drawings else {})
    pages = html.render(cache=pictures.cache, stylesheets=[margins], **options)
    pictures.finish_pages(pages, running)
    pdf: bytes = pages.write_pdf(finisher=finisher, **options)
    mended = page.translate({code: _stand_in(chr(code)) for code in missing})
    return pdf if mended == page else _write(mended, document, drawings, mark, finish, **options)


def _running(html: Any, document: Document, mark: str) -> Running | None:
    """WeasyPrint takes as long over a page's margins as over its text, so they are drawn too."""
    running = Running(document, html.etree_element.find("body").attrib, mark)
    with suppress(Undrawable):
        if document.style == "plain" and running.on(2, 2, 0, 0):
            return running
    return None


def _stand_in(letter: str) -> str:
    plain = unicodedata.normalize("NFKC", letter)
    return "□" if plain == letter else escape(plain)


def to_plain_pdf(document: Document) -> bytes:
    """For what is no calculation, and so has no Record to carry."""
    return _print(document, None, restyled=False)


def to_pdf(
    document: Document,
    templates: Path | None = None,
    contents: Mapping[str, bytes] | None = None,
) -> bytes:
    """``contents`` are the files that the Record names."""
    data = storage.sealed(document.record)
    own = enclosures.own_templates(templates)
    names = enclosures.enclosed_names(document.record.files)
    sources = {names[name]: content for name, content in (contents or {}).items() if name in names}
    sources |= {enclosures.TEMPLATES + name: content for name, content in own.items()}
    printing = enclosures.Printing(
        language=document.words.language,
        style=document.style,
        full=document.full,
        transcript=transcript_digest(transcript(document)),
        templates={name: enclosures.sha256(content) for name, content in own.items()},
        left_out=tuple(name for name in names if name not in (contents or {})),
    )

    def finish(pdf: Any) -> None:
        pages = tuple(map(enclosures.page_digest, _page_contents(pdf)))
        files = {name: (content, "Source") for name, content in sources.items()}
        files[enclosures.RECORD] = _record_file(data), "Data"
        files[enclosures.PRINTING] = replace(printing, pages=pages).to_bytes(), "Supplement"
        _enclose(pdf, files, document.record.book.date)

    mark = document.words("fingerprint", digits=storage.short(data["fingerprint"]))
    restyled = any(not name.endswith(".toml") for name in own)
    return _print(document, templates, restyled, mark, finish=finish, pdf_variant="pdf/a-3b")


def _record_file(data: Mapping[str, Any]) -> bytes:
    """A large one goes without its indents, which would add a third to it even when compressed."""
    tight = json.dumps(data, ensure_ascii=False, allow_nan=False, separators=(",", ":"))
    return (tight if len(tight) > _LARGE else storage.dump(data)).encode()


def _on_every_page(mark: str) -> str:
    """Outside the templates, so that a user's own cannot leave it out by mistake."""
    escaped = "".join(f"\\{ord(letter):06x}" for letter in mark)
    return f'@page {{ @bottom-center {{ content: "{escaped}"; white-space: nowrap }} }}'


def _page_contents(pdf: Any) -> list[bytes]:
    def referred(reference: bytes) -> Any:
        return pdf.objects[int(reference.split()[0])]

    return [_content(referred(referred(page)["Contents"])) for page in pdf.page_references]


def _content(stream: Any) -> bytes:
    parts = stream.stream
    return b"\n".join(part if isinstance(part, bytes) else str(part).encode() for part in parts)


def _compress(pdf: Any) -> None:
    """Left to itself, pydyf would compress each stream twice, and at zlib's slowest."""
    for stream in pdf.objects:
        if getattr(stream, "compress", False) and {*map(type, stream.stream)} <= {bytes, str}:
            content = _content(stream)
            stream.stream = [zlib.compress(content, 6)]
            stream.extra, stream.compress = {**stream.extra, "Filter": "/FlateDecode"}, False


def _enclose(pdf: Any, files: Mapping[str, tuple[bytes, str]], date: str) -> None:
    """Each file with its relation to the book. WeasyPrint's own way reads the clock."""
    import pydyf

    def added(part: Any) -> Any:
        pdf.add_object(part)
        return part.reference

    modified = pydyf.String(f"D:{(date or '1970-01-01').replace('-', '')}000000Z")
    entries = []
    # A name tree is sorted by its bytes, and names that are not ASCII are held as UTF-16.
    for name in sorted(files, key=lambda name: (not name.isascii(), name.encode("utf-16-be"))):
        content, relation = files[name]
        media_type = _MEDIA_TYPES.get(Path(name).suffix.lower(), "application/octet-stream")
        about = {
            "Type": "/EmbeddedFile",
            "Subtype": "/" + media_type.replace("/", "#2f"),
            "Params": pydyf.Dictionary({"Size": len(content), "ModDate": modified}),
        }
        stream = added(pydyf.Stream([content], about, compress=True))
        file = {
            "Type": "/Filespec",
            "F": pydyf.String(name),
            "UF": pydyf.String(name),
            "EF": pydyf.Dictionary({"F": stream, "UF": stream}),
            "AFRelationship": f"/{relation}",
        }
        entries += [pydyf.String(name), added(pydyf.Dictionary(file))]
    tree = added(pydyf.Dictionary({"Names": pydyf.Array(entries)}))
    pdf.catalog.setdefault("Names", pydyf.Dictionary())["EmbeddedFiles"] = tree
    pdf.catalog["AF"] = pydyf.Array(entries[1::2])
