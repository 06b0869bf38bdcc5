"""The bundled fonts: the widths, the kerning and the glyphs of their letters."""

from __future__ import annotations

import itertools
import re
import unicodedata
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache, lru_cache
from operator import add
from pathlib import Path
from typing import Any

from keelbook.base.resources import FONTS
from keelbook.document.typeset.tree import ACCENTS


@dataclass(frozen=True, eq=False)
class Face:
    family: str
    """Its name in style sheets. It is not the font's own, so no installed copy can stand in."""
    file: str
    italic: bool = False
    bold: bool = False

    @property
    def path(self) -> Path:
        return FONTS / self.file


ROMAN = Face("Keelbook Text", "STIXTwoText-Regular.ttf")
ITALIC = Face("Keelbook Text", "STIXTwoText-Italic.ttf", italic=True)
BOLD = Face("Keelbook Text", "STIXTwoText-Bold.ttf", bold=True)
MATH = Face("Keelbook Math", "STIXTwoMath-Regular.ttf")
FACES = (ROMAN, ITALIC, BOLD, MATH)

_UNKNOWN = 1.0
_NO_SUBSTITUTES = dict.fromkeys(("ccmp", "liga", "locl"), False)
_SLANT, _ACCENT_GAP = 0.19, 0.07
_ACCENTED = re.compile(f"[^\\W\\d_][{ACCENTS}]+")


@cache
def _font(face: Face) -> Any:
    import uharfbuzz

    return uharfbuzz.Font(uharfbuzz.Face(face.path.read_bytes()))


@cache
def glyphs(face: Face) -> dict[str, int]:
    font = _font(face)
    return {chr(code): font.get_nominal_glyph(code) for code in font.face.unicodes}


@cache
def kerning(face: Face) -> Callable[[str], float]:
    """What the font adds between two letters, in ems."""
    import uharfbuzz

    font, numbers = _font(face), glyphs(face)

    @cache
    def between(letters: str) -> float:
        pair = uharfbuzz.Buffer()
        pair.add_str(letters)
        pair.direction, pair.script, pair.language = "ltr", "Latn", "en"
        uharfbuzz.shape(font, pair, _NO_SUBSTITUTES)
        own = [numbers.get(letter) for letter in letters]
        if [each.codepoint for each in pair.glyph_infos] != own:
            return 0.0
        added = pair.glyph_positions[0].x_advance - font.get_glyph_h_advance(own[0])
        return float(added / font.face.upem)

    return between


@cache
def _simple_letters(face: Face) -> frozenset[str]:
    known = glyphs(face).keys() | glyphs(MATH).keys()
    return frozenset(letter for letter in known if unicodedata.category(letter)[0] not in "MC")


@lru_cache(maxsize=8192)
def can_set(text: str, face: Face) -> bool:
    """Whether the fonts have each letter, and none is a soft hyphen or a mark to be shaped."""
    if _simple_letters(face).issuperset(text):
        return True
    placed = accents(text, face)
    return all(
        index in placed or letter in _simple_letters(face) for index, letter in enumerate(text)
    )


@cache
def _bounds(letter: str, face: Face) -> tuple[float, ...]:
    """Left, bottom, right and top, in ems."""
    font = _font(face)
    left, top, wide, high = font.get_glyph_extents(glyphs(face)[letter])
    return tuple(side / font.face.upem for side in (left, top + high, left + wide, top))


@lru_cache(maxsize=8192)
def accents(text: str, face: Face) -> dict[int, tuple[float, float]]:
    """For each accent, by its index: how far to the right and up it moves to sit on its letter."""
    found = {}
    for cluster in _ACCENTED.finditer(text):
        if not set(cluster[0]) <= glyphs(face).keys():
            continue
        letter, slant = cluster[0][0], _SLANT * face.italic
        left, bottom, right, top = _bounds(letter, face)
        middle, clear = (bottom + top) / 2, top + _ACCENT_GAP
        for index in range(cluster.start() + 1, cluster.end()):
            start, low, end, high = _bounds(text[index], face)
            up = max(clear - low, 0)
            over = (left + right) / 2 + slant * ((low + high) / 2 + up - middle)
            found[index] = over - advance(letter, face) - (start + end) / 2, up
            clear = high + up + _ACCENT_GAP
    return found


def accented_height(text: str, face: Face) -> float:
    """The top of the highest accent."""
    placed = accents(text, face).items()
    return max((_bounds(text[at], face)[3] + up for at, (_, up) in placed), default=0)


@cache
def advance(letter: str, face: Face = ROMAN) -> float:
    """In ems. A letter that the text font lacks comes from the mathematical one."""
    if letter not in glyphs(face):
        return _UNKNOWN if face is MATH else advance(letter, MATH)
    font = _font(face)
    return float(font.get_glyph_h_advance(glyphs(face)[letter]) / font.face.upem)


@lru_cache(maxsize=8192)
def width(text: str, face: Face = ROMAN) -> float:
    return sum(map(advance, text, itertools.repeat(face)))


@lru_cache(maxsize=8192)
def kerned_width(text: str, face: Face) -> float:
    return width(text, face) + sum(map(kerning(face), map(add, text, text[1:])))
