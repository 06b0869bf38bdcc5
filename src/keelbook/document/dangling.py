"""A value that the book prints nowhere is not cited: a whole section is no place to find it."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Iterator
from dataclasses import replace

from keelbook.document.blocks import (
    Block,
    Inline,
    Paragraph,
    Ref,
    StepBlock,
    TableBlock,
    TableRow,
    Where,
)

RECALLED = "\u00a0– "
"""Stands between symbols and the place that a sentence recalls for them."""


def _dangles(piece: object, targets: Collection[str]) -> bool:
    if not isinstance(piece, Ref) or piece.text or " " not in piece.key:
        return False
    key = piece.key.removesuffix(" table")
    return key not in targets and f"{key} table" not in targets


def _pruned(meaning: Inline, targets: Collection[str]) -> Inline:
    """Without the link and the comma or the word that leads to it."""
    at = next((i for i, piece in enumerate(meaning) if _dangles(piece, targets)), None)
    return meaning if at is None else (*meaning[: max(at - 1, 0)], *meaning[at + 1 :])


def _sentence(content: Inline, targets: Collection[str]) -> Inline:
    """Without the links that stand in a list. A sentence that only recalled them goes."""
    for at in reversed([i for i, piece in enumerate(content) if _dangles(piece, targets)]):
        first = at - 2 if content[at - 1] == RECALLED else at
        if content[first - 1] in (", ", "; "):
            content = (*content[: first - 1], *content[at + 1 :])
        elif content[at + 1 : at + 2] in ((", ",), ("; ",)):
            content = (*content[:first], *content[at + 2 :])
        elif first < at:
            return ()
    return content


def without_dangling(blocks: Iterable[Block], targets: Collection[str]) -> Iterator[Block]:
    for block in blocks:
        if isinstance(block, Where):
            entries = ((symbol, _pruned(meaning, targets)) for symbol, meaning in block.entries)
            kept = tuple(entry for entry in entries if entry[1])
            yield from [Where(kept)] * bool(kept)
        elif isinstance(block, Paragraph) and block.content:
            content = _sentence(block.content, targets)
            yield from [replace(block, content=content)] * bool(content)
        elif isinstance(block, StepBlock):
            yield replace(block, parts=tuple(without_dangling(block.parts, targets)))
        elif isinstance(block, TableBlock):
            legend = without_dangling(block.legend, targets)
            notes = tuple(each for each in legend if isinstance(each, Paragraph | Where))
            yield replace(block, rows=_rows(block, targets), legend=notes)
        else:
            yield block


def _rows(table: TableBlock, targets: Collection[str]) -> tuple[TableRow, ...]:
    if table.holds != "symbols":
        return table.rows
    return tuple(TableRow(tuple(_pruned(c, targets) for c in row.cells)) for row in table.rows)
