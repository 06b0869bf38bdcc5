"""What a reader can see of the pages' text.

Each page is drawn twice, with its text and without. A letter is seen if it changes the picture
where it stands, is large enough to read, and has no other letter printed over it.
"""

from __future__ import annotations

import ctypes
import math
import threading
from collections.abc import Sequence
from contextlib import closing
from dataclasses import dataclass
from difflib import SequenceMatcher
from functools import cache
from typing import Any

import numpy as np
import pypdfium2
from numpy.typing import NDArray
from pypdfium2 import raw

from keelbook.document.transcript import bare

UNSEEN = "ъ"
"""Stands for a letter that cannot be seen. Like any letter, it breaks a passage."""

_PIXELS_PER_POINT = 2
_MOST_PIXELS = 16e6
_LEAST_POINTS = 3.5
_LETTER_CONTRAST, _SIGN_CONTRAST = 56, 28
"""Of 255. A point or a minus sign is thinner than a pixel, and so comes out paler."""
_PDFIUM = threading.Lock()
"""It may be used by one thread at a time."""


@dataclass(frozen=True)
class _Letter:
    text: str
    box: tuple[float, float, float, float]
    """Left, bottom, right and top of its ink, in points."""
    points: float


def seen_texts(content: bytes, texts: Sequence[str]) -> list[str]:
    """``texts`` are those of the PDF's pages, in the order in which they are drawn."""
    with _PDFIUM, closing(pypdfium2.PdfDocument(content)) as pdf:
        if len(pdf) != len(texts):
            raise ValueError("readers do not agree on its pages")
        return [_seen_text(pdf[index], text) for index, text in enumerate(texts)]


def _seen_text(page: Any, text: str) -> str:
    with closing(page):
        page.set_rotation(0)
        objects = list(page.get_objects([raw.FPDF_PAGEOBJ_TEXT], max_depth=64))
        letters = _letters(page, objects)
        scale = min(_PIXELS_PER_POINT, math.sqrt(_MOST_PIXELS / max(math.prod(page.get_size()), 1)))
        ink, height = _ink(page, objects, scale), page.get_height()
    seen = [
        letter.points >= _LEAST_POINTS and not crossed and _shows(letter, ink, scale, height)
        for letter, crossed in zip(letters, _overprinted(letters), strict=True)
    ]
    return _masked(text, letters, seen)


def _address(pointer: Any) -> int | None:
    return ctypes.cast(pointer, ctypes.c_void_p).value


def _letters(page: Any, objects: Sequence[Any]) -> list[_Letter]:
    """In the order of drawing, which PDFium gives up for the order of reading."""
    order = {_address(each.raw): place for place, each in enumerate(objects)}
    found, matrix = [], raw.FS_MATRIX()
    with closing(page.get_textpage()) as text:
        for index in range(text.count_chars()):
            code = raw.FPDFText_GetUnicode(text.raw, index)
            if 0xD800 <= code < 0xE000 or not (letter := _bare(chr(min(code, 0x10FFFF)))):
                continue
            raw.FPDFText_GetMatrix(text.raw, index, matrix)
            longer = max(math.hypot(matrix.a, matrix.b), math.hypot(matrix.c, matrix.d), 1e-9)
            # The narrower way of a letter that is squeezed; below zero for a mirrored one.
            share = (matrix.a * matrix.d - matrix.b * matrix.c) / longer
            points = share * abs(raw.FPDFText_GetFontSize(text.raw, index))
            place = order.get(_address(raw.FPDFText_GetTextObject(text.raw, index)), len(order))
            found.append((place, _Letter(letter, text.get_charbox(index), points)))
    return [letter for _, letter in sorted(found, key=lambda pair: pair[0])]


_bare = cache(bare)


def _ink(page: Any, objects: Sequence[Any], scale: float) -> NDArray[np.int16]:
    """By how much the text lightens or darkens each pixel."""
    for index in range(raw.FPDFPage_GetAnnotCount(page.raw)):
        note = raw.FPDFPage_GetAnnot(page.raw, index)
        # A reader can open or move a sticky note, and Keelbook's links draw nothing.
        if raw.FPDFAnnot_GetSubtype(note) in (raw.FPDF_ANNOT_TEXT, raw.FPDF_ANNOT_POPUP):
            raw.FPDFAnnot_SetFlags(note, raw.FPDF_ANNOT_FLAG_HIDDEN)
        raw.FPDFPage_CloseAnnot(note)

    def picture() -> NDArray[np.int16]:
        with closing(page.render(scale=scale, grayscale=True)) as bitmap:
            return np.array(bitmap.to_numpy(), np.int16).reshape(bitmap.height, bitmap.width)

    whole = picture()
    for each in objects:
        raw.FPDFTextObj_SetTextRenderMode(each.raw, raw.FPDF_TEXTRENDERMODE_INVISIBLE)
    ink: NDArray[np.int16] = np.abs(whole - picture())
    return ink


def _shows(letter: _Letter, ink: NDArray[np.int16], scale: float, height: float) -> bool:
    left, bottom, right, top = letter.box
    if not all(map(math.isfinite, letter.box)):
        return False
    x, y = math.floor(left * scale), math.floor((height - top) * scale)
    wide, tall = math.ceil(right * scale) - x, math.ceil((height - bottom) * scale) - y
    patch = ink[max(y, 0) : max(y + tall, 0), max(x, 0) : max(x + wide, 0)]
    if not patch.size:
        return False
    if not letter.text.isalnum():
        return bool(patch.max() >= _SIGN_CONTRAST)
    inked = patch >= _LETTER_CONTRAST
    rows, columns = (np.count_nonzero(inked.any(axis=axis)) for axis in (1, 0))
    # The box's outermost pixels may hold next to none of the letter.
    return bool(rows >= max(0.6 * (tall - 2), 1) and columns >= max(0.4 * (wide - 2), 1))


def _overprinted(letters: Sequence[_Letter]) -> list[bool]:
    """Two letters of like size in one place. A watermark's are far larger, and do no harm."""
    found = np.zeros(len(letters), bool)
    places = np.array([i for i, letter in enumerate(letters) if letter.text.isalnum()], int)
    boxes = np.array([letters[i].box for i in places], float).reshape(-1, 4)
    order = np.argsort(boxes[:, 0])
    places, boxes = places[order], boxes[order]
    areas = (boxes[:, 2:] - boxes[:, :2]).prod(axis=1)
    # Each with the next one from the left, then with the next but one, while any still meet.
    for gap in range(1, len(boxes)):
        one, other = boxes[:-gap], boxes[gap:]
        sides = np.minimum(one[:, 2:], other[:, 2:]) - np.maximum(one[:, :2], other[:, :2])
        if not (sides[:, 0] > 0).any():
            break
        less, more = (pick(areas[:-gap], areas[gap:]) for pick in (np.minimum, np.maximum))
        crossed = (sides.clip(0).prod(axis=1) > 0.6 * less) & (more < 2.5 * less)
        found[places[:-gap][crossed]] = found[places[gap:][crossed]] = True
    return found.tolist()


def _masked(text: str, letters: Sequence[_Letter], seen: Sequence[bool]) -> str:
    """The page's text, with each letter that was not found among those seen replaced."""
    places = [i for i, letter in enumerate(text) if _bare(letter)]
    ours, theirs = [_bare(text[i]) for i in places], [letter.text for letter in letters]
    if ours == theirs:
        shown = list(seen)
    else:
        shown = [False] * len(ours)
        for a, b, size in SequenceMatcher(None, ours, theirs, False).get_matching_blocks():
            shown[a : a + size] = seen[b : b + size]
    masked = list(text)
    for place in (place for place, visible in zip(places, shown, strict=True) if not visible):
        masked[place] = UNSEEN
    return "".join(masked)
