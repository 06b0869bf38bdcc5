"""A finished book, opened. It comes from someone else, so nothing in it is taken on trust."""

from __future__ import annotations

import codecs
import io
import logging
import zlib
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING, Any

from keelbook.base.errors import KeelbookError, located
from keelbook.base.files import AnyPath, decode, read_bytes
from keelbook.record.model import Record
from keelbook.record.storage import from_data, load
from keelbook.writers.pdf.enclosures import RECORD

if TYPE_CHECKING:
    from pypdf import PdfReader

MOST_BYTES = 256 * 2**20
"""Of a book, and of all its attachments together, unpacked."""


@dataclass(frozen=True)
class OpenBook:
    record: Record
    data: Mapping[str, Any]
    """The record as it is stored."""
    attachments: Mapping[str, bytes] = field(default_factory=dict)
    pdf: PdfReader | None = None
    content: bytes = b""
    """The PDF's own bytes."""


def open_book(path: AnyPath) -> OpenBook:
    """A PDF book or a JSON record."""
    if Path(path).is_dir():
        raise KeelbookError("this is a folder; give a PDF book or a JSON record", str(path))
    content = read_bytes(Path(path), MOST_BYTES)
    with located(str(path)):
        if content.removeprefix(codecs.BOM_UTF8).lstrip()[:1] != b"{" and (
            b"%PDF-" in content[:1024]
        ):
            return _open_pdf(content)
        if b"{" not in content[:64]:
            raise KeelbookError("this is not a PDF book or a JSON record; keelbook build makes one")
        data = load(decode(content)[0])
        return OpenBook(from_data(data), data)


@contextmanager
def reading_pdf() -> Iterator[None]:
    """Damage can make pypdf fail in any way, and it logs what it can mend."""
    logger = logging.getLogger("pypdf")
    level = logger.level
    logger.setLevel(logging.CRITICAL)
    try:
        yield
    except KeelbookError:
        raise
    except Exception as error:
        cause = str(error)[:200] or type(error).__name__
        raise KeelbookError(f"the PDF is damaged ({cause}); ask for the book again") from None
    finally:
        logger.setLevel(level)


def _open_pdf(content: bytes) -> OpenBook:
    from pypdf import PdfReader

    with reading_pdf():
        if b"%%EOF" not in content[-1024:]:
            raise ValueError("its end is missing")
        pdf = PdfReader(io.BytesIO(content))
        if pdf.is_encrypted and not pdf.decrypt(""):
            raise KeelbookError("the PDF is locked with a password; ask for the original")
        _require_whole(pdf)
        attachments = _attachments(pdf)
    if RECORD not in attachments:
        raise KeelbookError(
            "this PDF holds no Keelbook record; ask for the file that Keelbook wrote, since "
            "printing or merging a book drops its attachments"
        )
    data = load(attachments[RECORD])
    return OpenBook(from_data(data), data, attachments, pdf, content)


def _require_whole(pdf: PdfReader) -> None:
    """Pypdf makes what it can of a damaged stream, which would pass for an altered page."""
    from pypdf.generic import IndirectObject, StreamObject

    room = 4 * MOST_BYTES
    for generation, numbers in list(pdf.xref.items()):
        for number in list(numbers):
            stream = pdf.get_object(IndirectObject(number, generation, pdf))
            if isinstance(stream, StreamObject) and stream.get("/Filter") == "/FlateDecode":
                if pdf.is_encrypted and stream.get("/Type") == "/XRef":
                    # It is never encrypted, so deciphering has spoilt this copy of it.
                    continue
                unpacker = zlib.decompressobj()
                room -= len(unpacker.decompress(stream._data, min(room, MOST_BYTES)))
                if not unpacker.eof or room <= 0:
                    raise ValueError("a part of it is cut short, or unpacks to too much")


def _attachments(pdf: PdfReader) -> dict[str, bytes]:
    """Pypdf bounds each stream as it unpacks it; this bounds their sum.

    A second file of one name is kept under another, so that it is seen to be there.
    """
    found: dict[str, bytes] = {}
    room = MOST_BYTES
    for attachment in pdf.attachment_list:
        name, content = str(attachment.alternative_name or attachment.name), attachment.content
        if (room := room - len(content)) < 0:
            raise KeelbookError(f"its attachments unpack to more than {MOST_BYTES // 2**20} MB")
        while found.setdefault(name, content) != content:
            name += " (again)"
    return found
