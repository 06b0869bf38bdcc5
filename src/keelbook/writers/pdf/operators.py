"""A drawing as the operators of a PDF's content stream."""

from __future__ import annotations

import itertools
from collections.abc import Callable, Mapping
from functools import cache, lru_cache
from operator import add
from typing import NamedTuple, TypeAlias

from keelbook.document.typeset import fonts
from keelbook.document.typeset.boxes import Stroke
from keelbook.writers.drawn.marks import (
    BLACK,
    Anchor,
    Drawing,
    Fill,
    Link,
    Outlines,
    PageNumber,
    Text,
    flattened,
)

Glyphs: TypeAlias = dict[int, tuple[str, int]]
"""The letter of each, and its width in thousandths of an em."""


class Content(NamedTuple):
    operators: bytes
    links: list[tuple[float, float, Link | Anchor]]


def font_name(face: fonts.Face) -> str:
    """It stands in the operators until the PDF has its own name for the font."""
    return f"/{face.file} "


class Pen:
    """It notes the letters that it writes, which the PDF's fonts must then have."""

    def __init__(self) -> None:
        self._letters = {face: set[str]() for face in fonts.FACES}

    def glyphs(self) -> dict[str, Glyphs]:
        return {
            face.file: {
                fonts.glyphs(face)[letter]: (letter, round(1000 * fonts.advance(letter, face)))
                for letter in sorted(letters, reverse=True)
            }
            for face, letters in self._letters.items()
        }

    def write(self, drawing: Drawing) -> Content:
        shapes, texts, links = ["1 j"], [f"{_rgb(BLACK)} rg BT"], []
        font, colour = None, BLACK
        for left, top, mark in flattened(drawing):
            if isinstance(mark, Text):
                if not mark.text:
                    continue
                if mark.colour != colour:
                    texts.append(f"{_rgb(colour := mark.colour)} rg")
                turn = _turn(mark.upward, mark.stretch)
                texts.append(f"{turn} {left + mark.x:.2f} {top + mark.y:.2f} Tm")
                for face, letters, glyphs in _glyphs(mark.text, mark.face, mark.kerned, mark.size):
                    self._letters[face].update(letters)
                    if (face, mark.size) != font:
                        texts.append(f"{font_name(face)}{mark.size:.4g} Tf")
                        font = face, mark.size
                    texts.append(glyphs)
            elif isinstance(mark, Fill):
                shapes.append(_fill(mark, left + mark.x, top + mark.y))
            elif isinstance(mark, Stroke):
                shapes.append(_stroke(mark, left + mark.x, top + mark.y))
            elif isinstance(mark, Outlines):
                shapes.append(_outlines(mark, left, top))
            elif isinstance(mark, Link | Anchor):
                links.append((left, top, mark))
        return Content("\n".join([*shapes, *texts, "ET"]).encode(), links)


def is_numbered(drawing: Drawing) -> bool:
    return any(isinstance(mark, PageNumber) for mark in drawing.marks)


def numbered(drawing: Drawing, numbers: Mapping[str, int]) -> Drawing:
    def text(mark: PageNumber) -> Text:
        place, number = mark.text, str(numbers.get(mark.anchor, ""))
        return place._replace(x=place.x - fonts.width(number, place.face) * place.size, text=number)

    return drawing._replace(
        marks=[text(m) if isinstance(m, PageNumber) else m for m in drawing.marks]
    )


@lru_cache(maxsize=64)
def _turn(upward: bool, stretch: float) -> str:
    return "0 -1 -1 0" if upward else f"1 0 0 {-stretch:.4g}"


@cache
def _rgb(colour: str) -> str:
    digits = colour[1:] if len(colour) == 7 else "".join(2 * digit for digit in colour[1:])
    return " ".join(f"{part / 255:.4g}" for part in bytes.fromhex(digits))


@lru_cache(maxsize=8192)
def _glyphs(
    text: str, face: fonts.Face, kerned: bool, size: float
) -> list[tuple[fonts.Face, str, str]]:
    """For each stretch of letters that come from one font."""
    found = []
    for own, group in itertools.groupby(text, fonts.glyphs(face).__contains__):
        letters, source = "".join(group), face if own else fonts.MATH
        pairs = [letters[0], *map(add, letters, letters[1:])] if kerned and own else letters
        parts = [*map(_last_glyph(source), pairs)]
        for index, (right, up) in fonts.accents(letters, source).items():
            across, glyph = round(1000 * right), _last_glyph(source)(letters[index])
            parts[index] = f">] TJ {up * size:.2f} Ts [{-across}<{glyph}>{across}] TJ 0 Ts [<"
        shown = "".join(parts)
        found.append((source, letters, f"[<{shown}>] TJ" if ">" in shown else f"<{shown}> Tj"))
    return found


@cache
def _last_glyph(face: fonts.Face) -> Callable[[str], str]:
    @cache
    def written(letters: str) -> str:
        """A letter; or the second of two, with the kerning between them."""
        shift = fonts.kerning(face)(letters) if letters[1:] else 0
        return f">{round(-1000 * shift)}<" * bool(shift) + f"{fonts.glyphs(face)[letters[-1]]:04x}"

    return written


def _fill(fill: Fill, x: float, y: float) -> str:
    """A rule is stroked, since viewers swell a thin rectangle to whole pixels."""
    width, height, rgb = fill.width, fill.height, _rgb(fill.colour)
    if height < 1:
        y += height / 2
        return f"{rgb} RG {height} w {x:.2f} {y:.2f} m {x + width:.2f} {y:.2f} l S"
    if width < 1:
        x += width / 2
        return f"{rgb} RG {width} w {x:.2f} {y:.2f} m {x:.2f} {y + height:.2f} l S"
    return f"{rgb} rg {x:.2f} {y:.2f} {width:.2f} {height:.2f} re f"


def _outlines(mark: Outlines, left: float, top: float) -> str:
    dashes = " ".join(f"{length:.2f}" for length in mark.dashes)
    parts = [f"q {_rgb(mark.colour)} RG {mark.thickness:.2f} w [{dashes}] 0 d"]
    parts += [f"{_rgb(mark.fill)} rg"] if mark.fill else []
    for points, closed in mark.lines:
        parts += (f"{left + x:.2f} {top + y:.2f} {'ml'[i > 0]}" for i, (x, y) in enumerate(points))
        parts += "h" * closed
    painted = ("B" if mark.fill else "S") if mark.thickness else ("f" if mark.fill else "n")
    return " ".join([*parts, painted, "Q"])


def _stroke(stroke: Stroke, x: float, y: float) -> str:
    parts = [f"0 0 0 RG {stroke.thickness:.3f} w {x:.2f} {y:.2f} m"]
    for *control, dx, dy in stroke.steps:
        if control:
            # A PDF's curves are cubic.
            cx, cy = x + control[0] * 2 / 3, y + control[1] * 2 / 3
            parts.append(f"{cx:.2f} {cy:.2f} {cx + dx / 3:.2f} {cy + dy / 3:.2f}")
        x, y = x + dx, y + dy
        parts.append(f"{x:.2f} {y:.2f} {'c' if control else 'l'}")
    return " ".join([*parts, "S"])
