"""WeasyPrint's part in making a PDF. It knows nothing of books, and so can run in a worker."""

from __future__ import annotations

import zlib
from collections.abc import Generator, Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any, NamedTuple

from keelbook.document.typeset import fonts
from keelbook.writers.pdf import enclosures, images, pango
from keelbook.writers.pdf.archival import conform_pictures
from keelbook.writers.pdf.enclosures import Packed, Printing

_MEDIA_TYPES = {
    ".json": "application/json",
    ".csv": "text/csv",
    ".png": "image/png",
    ".jpg": "image/jpeg",
    ".jpeg": "image/jpeg",
    **dict.fromkeys((".toml", ".txt"), "text/plain"),
}
"""Not the system's own list, which differs from one computer to the next."""


class Copy(NamedTuple):
    html: str
    css: str
    sizes: Mapping[str, tuple[float, float]]
    """Of the drawings, by their addresses."""
    margins: bool
    """Whether the running head and foot are drawn."""
    archival: bool


@dataclass(frozen=True)
class Enclosed:
    printing: Printing | None = None
    files: Mapping[str, Packed] = field(default_factory=dict)
    date: str = ""


class Printed(NamedTuple):
    pdf: bytes
    missing: set[int]
    """The letters that no font has."""


def press() -> Generator[Any, Any, None]:
    """It answers a Copy with its Layout, and then Contents and Enclosed with the Printed book."""
    weasyprint = pango.weasyprint()
    installed = weasyprint.text.fonts.FontConfiguration()
    try:
        copy: Copy = yield None
        options = {"pdf_variant": "pdf/a-3b"} if copy.archival else {}
        drawn = images.Images(copy.sizes, copy.margins)
        pages = weasyprint.HTML(string=copy.html, url_fetcher=_fetcher(weasyprint)).render(
            installed, cache=drawn.cache, stylesheets=[weasyprint.CSS(string=copy.css)], **options
        )
        contents, enclosed = yield images.layout_of(pages)
        drawn.fill(pages, contents)
        pdf = pages.write_pdf(finisher=lambda _, pdf: _finish(pdf, enclosed), **options)
    finally:
        # It removes its temporary copies of the fonts, which would otherwise outlast the process.
        installed.__del__()
    yield Printed(pdf, {code for font in pages.fonts.values() for code in font.missing})


def _fetcher(weasyprint: Any) -> Any:
    faces = {f"font:{face.file}": face for face in fonts.FACES}

    class OwnResources(weasyprint.URLFetcher):
        def fetch(self, url: str, headers: Any = None) -> Any:
            if url in faces:
                return weasyprint.urls.URLFetcherResponse(url, faces[url].path.read_bytes())
            return super().fetch(url, headers)

    return OwnResources(allowed_protocols={"data"})


def _finish(pdf: Any, enclosed: Enclosed) -> None:
    if enclosed.printing:
        pages = tuple(map(enclosures.page_digest, _page_contents(pdf)))
        printing = enclosures.packed(
            replace(enclosed.printing, pages=pages).to_bytes(), "Supplement"
        )
        _enclose(pdf, {**enclosed.files, enclosures.PRINTING: printing}, enclosed.date)
    conform_pictures(pdf)
    _compress(pdf)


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


def _enclose(pdf: Any, files: Mapping[str, Packed], date: str) -> None:
    """WeasyPrint's own way reads the clock."""
    import pydyf

    def added(part: Any) -> Any:
        pdf.add_object(part)
        return part.reference

    modified = pydyf.String(f"D:{(date or '1970-01-01').replace('-', '')}000000Z")
    entries = []
    # A name tree is sorted by its bytes, and names that are not ASCII are held as UTF-16.
    for name in sorted(files, key=lambda name: (not name.isascii(), name.encode("utf-16-be"))):
        content, size, relation = files[name]
        media_type = _MEDIA_TYPES.get(Path(name).suffix.lower(), "application/octet-stream")
        about = {
            "Type": "/EmbeddedFile",
            "Subtype": "/" + media_type.replace("/", "#2f"),
            "Params": pydyf.Dictionary({"Size": size, "ModDate": modified}),
            "Filter": "/FlateDecode",
        }
        stream = added(pydyf.Stream([content], about))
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
