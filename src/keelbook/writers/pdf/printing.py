"""The document as a PDF/A-3b, by WeasyPrint, which may load only the book's own resources."""

from __future__ import annotations

import json
import unicodedata
from collections.abc import Callable, Mapping
from contextlib import closing
from functools import cache
from html import escape
from pathlib import Path
from typing import Any

from keelbook.base.dialogues import Dialogue
from keelbook.document.blocks import Document
from keelbook.record import storage
from keelbook.writers.drawn.marks import Undrawable
from keelbook.writers.drawn.running import Running
from keelbook.writers.html.markup import Drawings, render
from keelbook.writers.pdf import enclosures
from keelbook.writers.pdf.images import Contents
from keelbook.writers.pdf.operators import Pen, is_numbered, numbered
from keelbook.writers.pdf.press import Copy, Enclosed, press

_LARGE = 1_000_000


def to_plain_pdf(document: Document) -> bytes:
    """For what is no calculation, and so has no Record to carry."""
    return _print(document, None, restyled=False, mark=str, enclosed=None)


def to_pdf(
    document: Document,
    templates: Path | None = None,
    contents: Mapping[str, bytes] | None = None,
) -> bytes:
    """``contents`` are the files that the Record names."""
    own = enclosures.own_templates(templates)
    sealed = cache(lambda: storage.sealed(document.record))

    def mark() -> str:
        return document.words("fingerprint", digits=storage.short(sealed()["fingerprint"]))

    def enclosed() -> Enclosed:
        names = enclosures.enclosed_names(document.record.files)
        sources = {names[name]: data for name, data in (contents or {}).items() if name in names}
        sources |= {enclosures.TEMPLATES + name: content for name, content in own.items()}
        files = {name: enclosures.packed(content, "Source") for name, content in sources.items()}
        files[enclosures.RECORD] = enclosures.packed(_record_file(sealed()), "Data")
        printing = enclosures.Printing(
            language=document.words.language,
            style=document.style,
            full=document.full,
            templates={name: enclosures.sha256(content) for name, content in own.items()},
            left_out=tuple(name for name in names if name not in (contents or {})),
        )
        return Enclosed(printing, files, document.record.book.date)

    restyled = any(not name.endswith(".toml") for name in own)
    return _print(document, templates, restyled, mark, enclosed)


def _print(
    document: Document,
    templates: Path | None,
    restyled: bool,
    mark: Callable[[], str],
    enclosed: Callable[[], Enclosed] | None,
) -> bytes:
    """``mark`` gives the foot of each page. It and ``enclosed`` are called as late as can be."""
    running = Running(document)

    def written(page: str, drawings: Drawings | None) -> bytes:
        """A letter that no font has is replaced, and the book laid out again.

        PDF/A forbids the blank glyph, and with it some readers lose all the text of its font.
        """
        named, margins = (drawings.named, drawings.margins) if drawings else ({}, False)
        sizes = {address: (each.width, each.height) for address, each in named.items()}
        with closing(Dialogue(press)) as printer:
            css = "" if margins else _at_foot(mark())
            printer.tell(Copy(page, css, sizes, margins, archival=bool(enclosed)))
            # Meanwhile another core may be making the pages.
            pen, carried = Pen(), enclosed() if enclosed else Enclosed()
            drawn = {
                address: pen.write(each) for address, each in named.items() if not is_numbered(each)
            }
            layout = printer.answer()
            drawn |= {
                a: pen.write(numbered(named[a], layout.numbers)) for a in named if a not in drawn
            }
            heads = running.on(layout.sizes, mark()) if margins else ()
            printer.tell((Contents(drawn, [*map(pen.write, heads)], pen.glyphs()), carried))
            pdf, missing = printer.answer()
        mended = (
            page.translate({code: _stand_in(chr(code)) for code in missing}) if missing else page
        )
        return bytes(pdf) if mended == page else written(mended, drawings)

    def printed(drawings: Drawings | None) -> bytes:
        page = render(document, templates, "book.html", paged=True, drawings=drawings)
        return written(page, drawings)

    try:
        return printed(Drawings(blocks=not restyled, margins=not restyled and running.can_be_drawn))
    except Undrawable:
        return printed(None)


def _stand_in(letter: str) -> str:
    plain = unicodedata.normalize("NFKC", letter)
    return "□" if plain == letter else escape(plain)


def _record_file(data: Mapping[str, Any]) -> bytes:
    """A large one goes without its indents, which would add a third to it even when compressed."""
    tight = json.dumps(data, ensure_ascii=False, allow_nan=False, separators=(",", ":"))
    return (tight if len(tight) > _LARGE else storage.dump(data)).encode()


def _at_foot(mark: str) -> str:
    """Outside the templates, so that a user's own cannot leave it out by mistake."""
    escaped = "".join(f"\\{ord(letter):06x}" for letter in mark)
    return mark and f'@page {{ @bottom-center {{ content: "{escaped}"; white-space: nowrap }} }}'
