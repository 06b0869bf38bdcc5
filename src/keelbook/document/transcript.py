"""What a document says, as runs of letters and signs that no page style or line break changes."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import lru_cache
from typing import Literal

from keelbook.document import blocks
from keelbook.document.blocks import Block, Document, Inline
from keelbook.document.typeset import tree

SIGNS = "−+=<>≤≥"
_UNSAID = re.compile(f"[^a-z0-9а-яα-ω.,%°{SIGNS}]+")
_REPEATED = re.compile(f"([{SIGNS}])\\1+")
_MARK = "\ue000"
"""Stands on both sides of what only some layouts print."""
_ALIKE = str.maketrans({"≠": "<>", "∑": "Σ", "∆": "Δ"})


@dataclass(frozen=True)
class Run:
    text: str
    layer: Literal["flow", "formula", "number", "citation"]
    """A step set from HTML has its layers drawn one after another, each in the document's order."""
    under: str
    """The step, table or heading to which it belongs."""
    pattern: str = ""
    """Matches each way of setting it, if there are several."""


@lru_cache(maxsize=16384)
def bare(text: str) -> str:
    """Without case, spaces, brackets and the signs of a product, which layout may change.

    A sign that a line break repeats counts once.
    """
    plain = unicodedata.normalize(
        "NFKD", text if text.isascii() else text.translate(_ALIKE)
    ).casefold()
    return _REPEATED.sub(r"\1", _UNSAID.sub("", plain))


def _node(node: tree.Node | None) -> str:
    match node:
        case None:
            return ""
        case tree.Token() | tree.Operator():
            return node.text
        case tree.Row():
            return "".join(map(_node, node.items))
        case tree.Fraction():
            return _node(node.above) + _node(node.below)
        case tree.Scripts():
            return _node(node.base) + _node(node.below) + _node(node.above)
        case tree.Radical():
            index = f"{_MARK}{node.index}{_MARK}" * (node.index != 2)
            # A root too long for a line is printed as a power.
            return f"√{index}({_node(node.body)}){_MARK}1/{node.index}{_MARK}"
        case tree.Fence():
            return node.left + _node(node.body) + node.right
        case tree.Stack():
            return "".join(map(_node, node.lines))
        case tree.Cases():
            return "".join(_node(side) for row in node.rows for side in row)


def inline_text(content: Inline, document: Document) -> str:
    def text(piece: str | tree.Node | blocks.Ref | blocks.Mark) -> str:
        if isinstance(piece, blocks.Ref):
            return document.link_words(piece)
        if isinstance(piece, blocks.Mark):
            return piece.text
        return piece if isinstance(piece, str) else "".join(_node(piece).split(_MARK)[::2])

    return "".join(map(text, content))


def cells_text(cells: Iterable[Inline], document: Document) -> str:
    return " ".join(inline_text(cell, document) for cell in cells)


def transcript(document: Document) -> list[Run]:
    runs, heading = list[Run](), ""
    for block in document.blocks:
        heading = f"{block.number} {block.text}" if isinstance(block, blocks.Heading) else heading
        runs += (run for run in _runs(block, document, heading) if bare(run.text))
    return runs


def _formula(text: str, under: str) -> Run:
    parts = text.split(_MARK)
    pattern = "".join(
        f"(?:{bare(part)})?" if index % 2 else re.escape(bare(part))
        for index, part in enumerate(parts)
    )
    # What follows the formula is its number, which must keep its first digits.
    pattern += r"(?![.,]\d)"
    return Run("".join(parts[::2]), "formula", under, pattern if parts[1:] else "")


def _runs(block: Block, document: Document, under: str) -> Iterator[Run]:
    words = document.words

    def flow(*content: Inline) -> Run:
        return Run(cells_text(content, document), "flow", under)

    match block:
        case blocks.Heading():
            yield flow((block.number,), (block.text,))
        case blocks.Banner():
            yield flow((block.text,))
        case blocks.Paragraph():
            yield flow(block.content)
        case blocks.Where():
            entries = "; ".join(inline_text((s, " ", *m), document) for s, m in block.entries)
            yield flow((words("where"),), (entries, "."))
        case blocks.Display():
            yield _formula(" = ".join(map(_node, block.chain)), under)
            yield Run(block.number, "number", under)
        case blocks.FigureBlock():
            yield flow((words("figure", number=block.number),), block.caption)
        case blocks.StepBlock():
            under = block.title or under
            yield flow((block.title,))
            yield Run(inline_text(block.citation, document), "citation", under)
            for part in block.parts:
                yield from _runs(part, document, under)
        case blocks.TableBlock():
            if block.number:
                caption = flow(document.caption(block))
                under = caption.text
                yield caption
            yield flow(*block.header)
            yield from (flow(*row.cells) for row in block.rows)
            for note in block.legend:
                yield from _runs(note, document, under)
