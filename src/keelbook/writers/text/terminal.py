"""Blocks as text for a terminal."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator

from keelbook.document import blocks
from keelbook.document.blocks import Block, Document, Inline, Mark, Ref, TableBlock
from keelbook.document.typeset.inline import to_plain

_WIDTH = 100
_CONTROL = re.compile(r"[\x00-\x08\x0b-\x1f\x7f-\x9f]")


def plain(content: Inline, document: Document) -> str:
    pieces = []
    for piece in content:
        if isinstance(piece, str):
            pieces.append(piece)
        elif isinstance(piece, Ref):
            pieces.append(document.link_words(piece))
        elif isinstance(piece, Mark):
            pieces.append(piece.text.upper() if piece.verdict == "fail" else piece.text)
        else:
            pieces.append(to_plain(piece))
    return "".join(pieces).replace("\u00a0", " ").strip()


def to_terminal(shown: Iterable[Block], document: Document) -> str:
    lines = [line for block in shown for line in _lines(block, document)]
    return _CONTROL.sub("", "\n".join(line.rstrip() for line in lines).strip("\n")) + "\n"


def _lines(block: Block, document: Document) -> Iterator[str]:
    words = document.words
    match block:
        case blocks.Heading(level, number, text):
            title = f"{number}  {text}"
            yield from ("", title, ("=" if level == 1 else "-") * len(title))
        case blocks.Banner(verdict, text):
            yield text.upper() if verdict == "fail" else text
        case blocks.Paragraph(content, role):
            yield {"warning": "! ", "item": "- "}.get(role, "") + plain(content, document)
        case blocks.Where(entries):
            for index, (symbol, meaning) in enumerate(entries):
                lead = words("where") if index == 0 else " " * len(words("where"))
                yield f"{lead} {to_plain(symbol)} – {plain(meaning, document)}"
        case blocks.Display(chain, number):
            head, *rest = map(to_plain, chain)
            whole = " = ".join([head, *rest])
            lines = [whole]
            if len(whole) > _WIDTH - 12 and rest:
                lines = [
                    f"{' ' * len(head) if i else head} = {side}" for i, side in enumerate(rest)
                ]
            lines[-1] += f"    {number}"
            yield from (f"  {line}" for line in lines)
        case blocks.StepBlock(title, citation, _, parts):
            yield ""
            if title or citation:
                yield f"{title}  {plain(citation, document)}".strip()
            yield from (f"  {line}" for part in parts for line in _lines(part, document))
        case blocks.FigureBlock(_, number, caption):
            title = f"{words('figure', number=number)} {plain(caption, document)}"
            yield from ("", f"{title} ({words('not_drawn')})")
        case TableBlock():
            yield from _table(block, document)


def _table(table: TableBlock, document: Document) -> Iterator[str]:
    if table.number:
        yield from (
            "",
            plain(document.caption(table), document),
        )
    rows = [
        [plain(cell, document) for cell in cells]
        for cells in (table.header, *(r.cells for r in table.rows))
    ]
    full = [cells for cells in rows if len(cells) == len(table.align)]
    widths = [max(map(len, column)) for column in zip(*full, strict=True)]
    for index, cells in enumerate(rows):
        if len(cells) == len(table.align):
            aligned = zip(cells, widths, table.align, strict=True)
            yield "  ".join(c.rjust(w) if a in "rws" else c.ljust(w) for c, w, a in aligned)
        else:
            yield from cells
        if index == 0 and cells:
            yield "  ".join("-" * width for width in widths)
    for note in table.legend:
        yield from _lines(note, document)
