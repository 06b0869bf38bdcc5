"""The book as one HTML file that needs nothing else."""

from __future__ import annotations

import base64
import io
import re
from pathlib import Path

from keelbook.document.blocks import (
    Document,
)
from keelbook.document.typeset import fonts
from keelbook.writers.html.markup import render

_POLICY = (
    '<meta http-equiv="Content-Security-Policy" '
    """content="default-src 'none'; style-src 'unsafe-inline'; img-src data:; font-src data:">"""
)


def to_html_file(document: Document, templates: Path | None = None) -> str:
    """It carries those letters of the fonts that it uses."""
    page = render(document, templates, "book.html", paged=False)
    letters = "".join(set(page)) + "√∛"
    for face in fonts.FACES:
        data = base64.b64encode(_subset(face, letters)).decode()
        page = page.replace(f'url("font:{face.file}")', f'url("data:font/woff;base64,{data}")', 1)
    # The policy stands before all that a template has written, so that none can undo it.
    doctype = re.match(r"\s*(<!DOCTYPE html>\s*)?(<html lang=\"\w+\">\s*<head>)?", page)
    start = doctype.end() if doctype else 0
    return page[:start] + _POLICY + page[start:]


def _subset(face: fonts.Face, letters: str) -> bytes:
    from fontTools import subset

    options = subset.Options(
        flavor="woff", hinting=False, layout_features=["kern", "mark", "mkmk", "ccmp"]
    )
    with subset.load_font(str(face.path), options, dontLoadGlyphNames=True) as font:
        subsetter = subset.Subsetter(options)
        subsetter.populate(text=letters)
        subsetter.subset(font)
        buffer = io.BytesIO()
        subset.save_font(font, buffer, options)
    return buffer.getvalue()
