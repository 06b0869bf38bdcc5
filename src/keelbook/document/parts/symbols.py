"""The list of the symbols that the book's formulas read."""

from __future__ import annotations

import unicodedata
from collections.abc import Iterator

from keelbook.document.blocks import Block, Inline, TableBlock, TableRow
from keelbook.document.glossary import Term
from keelbook.document.numbering import Pages, listed
from keelbook.document.typeset import atoms

_FEWEST = 20
"""A book with fewer is short enough to be its own list."""


def _order(term: Term) -> tuple[bool, str, str]:
    """Latin before Greek, and a capital beside its small letter."""
    first = unicodedata.normalize("NFKD", term.symbol)[:1]
    return not first.isascii(), term.symbol.casefold(), term.symbol


def symbol_list(pages: Pages) -> Iterator[Block]:
    words, terms = pages.words, pages.glossary.terms
    # Two methods may describe one value in different words.
    once = {(term.symbol, origin): term for term, origin in reversed(terms.items())}
    shown = sorted((term for term in once.values() if term.symbol[:1] != '"'), key=_order)
    if len(shown) < _FEWEST:
        return
    # GOST has a section for them, and starts each appendix on a new sheet.
    title, gost = words("symbols"), pages.style == "gost"
    yield pages.heading(1, title, "symbols") if gost else pages.appendix(title, "symbols")
    entries: list[tuple[Inline, Inline]] = [
        (
            (atoms.symbol(term.symbol),),
            listed(
                [
                    (term.meaning,),
                    (atoms.unit_alone(term.unit, words.language),) if term.unit else (),
                    terms[term],
                ]
            ),
        )
        for term in shown
    ]
    number, anchor = pages.numbered("table")
    header = ((words("symbol_short"),), (words("symbol_meaning"),))
    # Read across, so that each page holds one stretch of the alphabet.
    entries += [(("–",), ("–",))] * (len(entries) % 2)
    rows = (TableRow((*a, *b)) for a, b in zip(entries[::2], entries[1::2], strict=True))
    caption = (words("symbols"),)
    yield TableBlock(header * 2, tuple(rows), "lltl", number, caption, anchor, holds="symbols")
