"""The list of the symbols that the book's formulas read."""

from __future__ import annotations

import unicodedata
from collections.abc import Iterator, Mapping, Sequence

from keelbook.document.blocks import Block, Inline, TableBlock, TableRow
from keelbook.document.glossary import Glossary, Term, Use
from keelbook.document.numbering import Pages, listed
from keelbook.document.typeset import atoms

_FEWEST = 20
"""A book with fewer is short enough to be its own list."""


def _order(term: Term) -> tuple[bool, str, str]:
    """Latin before Greek, and a capital beside its small letter."""
    first = unicodedata.normalize("NFKD", term.symbol)[:1]
    return not first.isascii(), term.symbol.casefold(), term.symbol


def _meanings(glossary: Glossary) -> dict[str, dict[Term, Use]]:
    """Two methods may describe one value in different words. Those that formulas read lead."""
    found: dict[str, dict[Term, Use]] = {}
    for term in dict.fromkeys([*glossary.terms, *glossary.uses]):
        use, others = glossary.uses.get(term, Use()), found.setdefault(term.symbol, {})
        same = next((each for each in others.values() if each.values & use.values), None)
        same = same or others.setdefault(term, Use())
        same.values |= use.values
        same.places |= use.places
    return found


def _scope(pages: Pages, use: Use, rivals: Sequence[Use]) -> Inline:
    """The chapters in which it has this meaning; the subsections, where a chapter has two."""
    numbers = set()
    for place in use.places:
        others = {each for rival in rivals for each in rival.places}
        depths = (n for n in (1, 2, 3) if all(each[:n] != place[:n] for each in others))
        numbers.add(place[: next(depths, len(place))])
    text = ", ".join(".".join(map(str, each)) for each in sorted(numbers))
    return (pages.words("symbol_scopes" if len(numbers) > 1 else "symbol_scope", list=text),)


def _meaning(pages: Pages, term: Term, meanings: Mapping[Term, Use]) -> Inline:
    """``meanings`` are those of its symbol."""
    words = pages.words
    rivals = [use for use in meanings.values() if use is not meanings[term] and use.places]
    unit = (atoms.unit_alone(term.unit, words.language),) if term.unit else ()
    said = listed([(term.meaning,), unit, pages.glossary.terms[term]])
    return (
        (*_scope(pages, meanings[term], rivals), *said)
        if rivals and meanings[term].places
        else said
    )


def symbol_list(pages: Pages) -> Iterator[Block]:
    """A symbol with several meanings says where it has each."""
    words, meanings = pages.words, _meanings(pages.glossary)
    terms = (term for alike in meanings.values() for term in alike)
    read = (term for term in terms if term in pages.glossary.terms and term.symbol[:1] != '"')
    shown = sorted(read, key=_order)
    if len(shown) < _FEWEST:
        return
    # GOST has a section for them, and starts each appendix on a new sheet.
    title, gost = words("symbols"), pages.style == "gost"
    yield pages.heading(1, title, "symbols") if gost else pages.appendix(title, "symbols")
    entries: list[tuple[Inline, Inline]] = [
        ((atoms.symbol(term.symbol),), _meaning(pages, term, meanings[term.symbol]))
        for term in shown
    ]
    number, anchor = pages.numbered("table")
    header = ((words("symbol_short"),), (words("symbol_meaning"),))
    # Read across, so that each page holds one stretch of the alphabet.
    entries += [(("–",), ("–",))] * (len(entries) % 2)
    rows = (TableRow((*a, *b)) for a, b in zip(entries[::2], entries[1::2], strict=True))
    caption = (words("symbols"),)
    yield TableBlock(header * 2, tuple(rows), "lltl", number, caption, anchor, holds="symbols")
