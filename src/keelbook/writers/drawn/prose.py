"""Running text broken into lines, with its italics, scripts, links and verdicts."""

from __future__ import annotations

import html
import re
from collections.abc import Iterator, Sequence
from functools import lru_cache
from typing import NamedTuple, TypeAlias

from keelbook.document import blocks
from keelbook.document.blocks import Document, Inline
from keelbook.document.typeset import fonts
from keelbook.document.typeset.inline import to_html
from keelbook.document.typeset.tree import Node
from keelbook.expressions.units.words import unbroken
from keelbook.writers.drawn.marks import (
    BLACK,
    WHITE,
    Drawing,
    Fill,
    Link,
    Mark,
    Text,
    Undrawable,
)

_ASCENT = 0.762
"""Of the fonts, in ems."""
_SPACES = re.compile("[ \t\r\n]+")
_BREAKS = re.compile(r"(?<= )|(?<=\w-)(?=[^\W\d])|(?<=\w{4}/)(?=[^\W\d])|(?<=\w[–—])(?=\w)")
"""A path may break at a slash, and a unit may not."""


class Type(NamedTuple):
    size: float
    leading: float
    bold: bool = False
    bold_verdicts: bool = False
    colour: str = BLACK


class _Style(NamedTuple):
    """``scale`` and ``rise`` are in ems of the paragraph."""

    face: fonts.Face
    scale: float = 1.0
    rise: float = 0.0
    anchor: str = ""
    wraps: bool = True
    badge: float = 0.0
    """The ground on either side of a verdict that must stand out."""
    ground: str = BLACK


_Span: TypeAlias = tuple[str, _Style]
_Word: TypeAlias = list[_Span]


@lru_cache(maxsize=4096)
def _mathematics(node: Node, upright: fonts.Face, script: tuple[float, ...]) -> list[_Span]:
    """``script`` is the scale of scripts, and the rise of a lower and of an upper one."""
    rises = {"<sub>": script[1], "<sup>": script[2]}
    spans, styles = [], [_Style(upright)]
    for part in filter(None, re.split("(<[^>]*>)", to_html(node))):
        style = styles[-1]
        if part.startswith("</"):
            styles.pop()
        elif part == "<i>":
            styles.append(style._replace(face=fonts.ITALIC))
        elif part in rises:
            scale = style.scale * script[0]
            styles.append(style._replace(scale=scale, rise=style.rise + rises[part] * scale))
        else:
            spans.append((html.unescape(part), style))
    return spans


def _spans(content: Inline, document: Document, kind: Type) -> Iterator[_Span]:
    face, look = fonts.BOLD if kind.bold else fonts.ROMAN, document.look
    for piece in content:
        if isinstance(piece, str):
            yield unbroken(piece), _Style(face)
        elif isinstance(piece, blocks.Ref):
            yield document.link_text(piece), _Style(face, anchor=document.target(piece.key).anchor)
        elif isinstance(piece, blocks.Mark):
            if piece.verdict == "fail":
                yield piece.text.upper(), _Style(fonts.BOLD, wraps=False, badge=look.badge_em)
            elif piece.verdict == "unchecked":
                ground = look.unchecked_colour
                yield (
                    piece.text,
                    _Style(fonts.BOLD, wraps=False, badge=look.badge_em, ground=ground),
                )
            else:
                yield piece.text, _Style(fonts.BOLD if kind.bold_verdicts else face, wraps=False)
        else:
            script = look.script_em, -look.subscript_drop_em, look.superscript_rise_em
            yield from _mathematics(piece, face, script)


def _tidied(spans: Iterator[_Span]) -> list[_Span]:
    """With spaces merged as in HTML."""
    tidied: list[_Span] = []
    for text, style in spans:
        text = _SPACES.sub(" ", text)
        if not fonts.can_set(text, style.face):
            raise Undrawable
        if text := text if tidied and tidied[-1][0][-1] != " " else text.lstrip(" "):
            tidied.append((text, style))
    return tidied


def _words(spans: Sequence[_Span]) -> list[_Word]:
    """A line may break after each. Spaces end their words."""
    words: list[_Word] = []
    spaced = True
    for text, style in spans:
        for index, part in enumerate(_BREAKS.split(text) if style.wraps else [text]):
            if part and (index or spaced):
                words.append([(part, style)])
            elif part:
                words[-1].append((part, style))
            spaced = part.endswith(" ") if part else spaced
    return words


def _width(spans: Sequence[_Span]) -> float:
    """In ems."""
    width = 0.0
    for text, style in spans:
        width += fonts.kerned_width(text, style.face) * style.scale + 2 * style.badge
    return width


def _trimmed(spans: Sequence[_Span]) -> list[_Span]:
    return [*spans[:-1], (spans[-1][0].rstrip(" "), spans[-1][1])]


def _lines(words: Sequence[_Word], rooms: Sequence[float]) -> list[list[_Span]]:
    """The last of ``rooms`` holds for all further lines. A word too long for any is broken."""
    lines: list[list[_Span]] = []
    used, waiting = 0.0, list(reversed(words))
    while waiting:
        word = waiting.pop()
        width = _width(word)
        room = rooms[min(len(lines), len(rooms)) - 1]
        if not lines or (used + width > room and used + _width(_trimmed(word)) > room):
            if word[0][0] == " " and lines:
                continue
            lines.append([])
            used, room = 0.0, rooms[min(len(lines), len(rooms)) - 1]
            if width > room and _width(_trimmed(word)) > room:
                letters = [[(letter, style)] for text, style in word for letter in text]
                word, *rest = letters
                waiting += reversed(rest)
                width = _width(word)
        lines[-1] += word
        used += width
    return lines


def _joined(line: Sequence[_Span]) -> list[_Span]:
    spans: list[_Span] = []
    for text, style in line:
        if spans and spans[-1][1] == style:
            spans[-1] = spans[-1][0] + text, style
        else:
            spans.append((text, style))
    return _trimmed(spans)


def prose(
    content: Inline,
    document: Document,
    kind: Type,
    widths: Sequence[float],
    *,
    align: float = 0.0,
    wraps: bool = True,
    hang: float = 0.0,
    indent: float = 0.0,
) -> Drawing:
    """As wide as its longest line, and to be placed at the left of the widest of ``widths``.

    ``widths`` are those of the first lines, and then of the rest. ``align`` is the share of the
    spare room that goes on the left. The first line starts ``indent`` further in, and the others
    ``hang``.
    """
    size, marks, longest = kind.size, list[Mark](), 0.0
    whole = _tidied(_spans(content, document, kind))
    lines = [whole] if whole else []
    if wraps and _width(whole) * size > widths[0] - indent:
        rooms = [widths[0] - indent, *(width - hang for width in widths[1:] or widths)]
        lines = _lines(_words(whole), [room / size + 1e-6 for room in rooms])
    for index, line in enumerate(lines):
        spans = _joined(line)
        lengths = [_width([span]) * size for span in spans]
        longest = max(longest, sum(lengths))
        x = align * max(widths[-1] - sum(lengths), 0) + (hang if index else indent)
        top = (index * kind.leading + (kind.leading - 1) / 2) * size
        for (text, style), length in zip(spans, lengths, strict=True):
            colour, start = kind.colour, x
            if style.badge:
                marks.append(Fill(x, top - 1, length, size + 1, style.ground))
                colour, start = WHITE if style.ground == BLACK else BLACK, x + style.badge * size
            elif style.anchor:
                marks.append(Link(x, top, length, size, style.anchor))
                colour = document.look.accent_colour
            y = top + (_ASCENT - style.rise) * size
            marks.append(Text(start, y, text, style.face, size * style.scale, colour))
            x += length
    return Drawing(longest, len(lines) * kind.leading * size, marks)
