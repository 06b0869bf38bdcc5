"""The pages' text against the Record.

The document is composed again, but not laid out. Each of its paragraphs, table rows and formulas
must be on the pages, in order, and what is left over must be only heads, feet and the like.
"""

from __future__ import annotations

import itertools
import re
import textwrap
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from keelbook.document import blocks
from keelbook.document.blocks import Document
from keelbook.document.drawings.figures import ink_of
from keelbook.document.rewording import ALL_CLEAR
from keelbook.document.transcript import Run, bare, cells_text, transcript
from keelbook.record.model import Figure, Picture
from keelbook.review.verify.omissions import predates_lists
from keelbook.review.verify.pages.search import TAKEN, Search, locate

_FURNITURE = (
    "page",
    "of",
    "contents",
    "revision",
    "revision_short",
    "revisions",
    "role",
    "name",
    "signature",
    "date",
    "description",
    "roles",
)
_MERELY_BEGINS = re.compile(r"\bmet(?=acent|hod|re|al)", re.IGNORECASE)
"""In a figure's key, "by all criteria" may stand before "Metacentric height"."""


@dataclass(frozen=True)
class Fault:
    page: int
    message: str
    grave: bool = True
    """Whether it touches a verdict, a limit or a result, which no template may."""


def compare_pages(
    texts: Sequence[str], document: Document, runs: Sequence[Run], running: Sequence[str]
) -> list[Fault]:
    """``running`` is what stands on every page, besides the book's own title and number."""
    pages, first, places, lost = _located(texts, runs)
    spare = _dispensable(document) if lost else set()
    faults = [
        Fault(
            places[i],
            f'under "{runs[i].under}", it should say "{_spaced(runs[i].text)}"',
            runs[i].layer in ("flow", "formula") and runs[i].text not in spare,
        )
        for i in sorted(lost)
    ]
    if any(fault.grave for fault in faults):
        return faults
    captions = _captions(document)
    drawn = {page for run, page in zip(runs, places, strict=True) if bare(run.text) in captions}
    return [*faults, *_strays(pages, document, running, first, drawn)]


def unseen_passages(texts: Sequence[str], seen: Sequence[str], runs: Sequence[Run]) -> list[Fault]:
    """``seen`` are the texts as far as they can be seen."""
    if texts == seen:
        return []
    (*_, places, absent), (*_, lost) = _located(texts, runs), _located(seen, runs)
    faults = [
        Fault(places[i], f'"{_spaced(runs[i].text)}" is hidden, covered, too pale or too small')
        for i in sorted(lost - absent)
    ]
    # After a long gap the search may lose its way on pages that are sound.
    return [each for each in faults if texts[each.page - 1] != seen[each.page - 1]] or faults[:1]


def false_all_clears(texts: Sequence[str], document: Document) -> Iterator[Fault]:
    """A book may say so only as often as its Record does, which includes the author's own text."""
    said = "".join(bare(run.text) for run in transcript(document))
    allowed = Counter(match[0] for match in ALL_CLEAR.finditer(said))
    if document.record.verdict == "pass" and (allowed or predates_lists(document.record)):
        return
    for page, text in enumerate(texts, 1):
        for match in ALL_CLEAR.finditer(bare(_MERELY_BEGINS.sub("#", text))):
            if match[0] not in allowed:
                yield Fault(page, f'it says "{match[0]}", which the record does not')


def uses_of(phrase: str, texts: Sequence[str], runs: Sequence[Run]) -> Iterator[int]:
    """The pages that show a phrase which the composed document lacks."""
    said = "".join(bare(run.text) for run in runs)
    pattern = re.compile(".{0,200}?".join(re.escape(bare(p)) for p in re.split(r"\{\w+\}", phrase)))
    if not pattern.search(said):
        yield from (page for page, text in enumerate(texts, 1) if pattern.search(bare(text)))


def _located(texts: Sequence[str], runs: Sequence[Run]) -> tuple[Search, int, list[int], set[int]]:
    pages = Search(texts)
    # The contents repeat the first heading, but not what follows it.
    starts = (pages.text.find(bare(text)) for text in (runs[0].text + runs[1].text, runs[1].text))
    first = pages.page(next((start for start in starts if start >= 0), 0))
    places, lost = locate(pages, runs, first)
    for index in sorted(lost):
        # A style such as "position: relative" has a block drawn after the rest of its page.
        low, high = pages.starts[places[index] - 1], pages.end(places[index] + 1)
        if span := pages.whole(bare(runs[index].text), low, high):
            pages.strike([span])
            lost.remove(index)
    return pages, first, places, lost


def _dispensable(document: Document) -> set[str]:
    """What a template may leave out or change: headings, captions of figures, and legends."""
    kinds = (blocks.Heading, blocks.Where, blocks.FigureBlock)
    found = tuple(block for block in _nested(document.blocks) if isinstance(block, kinds))
    return {run.text for run in transcript(replace(document, parts={"": found}))}


def _spaced(text: str) -> str:
    return textwrap.shorten(text, 400, placeholder=" …")


def _captions(document: Document) -> set[str]:
    return {
        bare(document.words("figure", number=block.number) + cells_text([block.caption], document))
        for block in _nested(document.blocks)
        if isinstance(block, blocks.FigureBlock)
    }


def _nested(found: Sequence[blocks.Block]) -> Iterator[blocks.Block]:
    for block in found:
        yield block
        if isinstance(block, blocks.StepBlock):
            yield from _nested(block.parts)


def _in_figure(figure: Figure, document: Document) -> Iterator[str]:
    words = document.words
    if figure.shapes:
        # In one piece: its single letters, each allowed alone, would spell anything.
        ink = ink_of(figure, words, document.record.book.translations)
        yield "".join(run.text for run in ink.letters)
        return

    yield from (*map(words.axis, (figure.x, figure.y, *figure.panels)), words.text(figure.scale))
    yield from (words.text(limit.label) for limit in figure.limits)
    for series in figure.series:
        yield words.text(series.label)
        yield words.text(series.text)
        yield words.text(document.record.book.translations.get(series.text.en, series.text))


def _allowed(document: Document, running: Sequence[str]) -> Iterator[str]:
    """What may stand on a page besides the document's own runs."""
    words, book = document.words, document.record.book
    yield from running
    for key in _FURNITURE:
        yield from [phrase] if isinstance(phrase := words.phrases[key], str) else phrase
    yield from (words.text(text) for text in (book.subject, book.organisation))
    for text in (document.title, book.number, book.revision):
        # A running head may cut these short.
        yield from (text[:size] for size in range(min(len(text), 12), len(text) + 1))
    yield from (words.date(book.date), *document.identity)
    if document.style == "gost":
        # In one piece, or "Sheets" would take the S of the second word for its own.
        yield words("gost_sheet") + words("gost_sheets")
        for phrase in (phrase for key, phrase in words.phrases.items() if key.startswith("gost_")):
            yield from [phrase] if isinstance(phrase, str) else phrase
    for signature in book.signatures:
        yield from (words.text(signature.role), words.text(signature.name))
    for revision in book.revisions:
        yield from (revision.revision, words.date(revision.date), words.text(revision.description))
    for block in _nested(document.blocks):
        if isinstance(block, blocks.Heading):
            yield block.number + block.text
        elif isinstance(block, blocks.TableBlock):
            yield cells_text(block.header, document)
            for table in (block, replace(block, caption=())) if block.number else ():
                yield cells_text([document.caption(table, continued=True)], document)
        elif isinstance(block, blocks.FigureBlock) and isinstance(block.drawing, Figure):
            yield from _in_figure(block.drawing, document)


def _strays(
    pages: Search, document: Document, running: Sequence[str], first: int, drawn: set[int]
) -> Iterator[Fault]:
    phrases = sorted({bare(text) for text in _allowed(document, running)} - {""}, key=len)
    known = re.compile("|".join(map(re.escape, reversed(phrases))))
    pictures = [b.drawing for b in _nested(document.blocks) if isinstance(b, blocks.FigureBlock)]
    lettered = any(
        isinstance(picture, Picture) and picture.media_type == "image/svg+xml"
        for picture in (*pictures, document.record.book.logo)
    )
    count = len(pages.starts) - 1
    for page, (start, end) in enumerate(itertools.pairwise(pages.starts), 1):
        # The contents and a figure's axes have numbers of their own, and an SVG any text at all.
        numbered = page < first or page in drawn
        if lettered and numbered:
            continue
        folio = bare(f"{document.words('page')} {page} {document.words('of')} {count}")
        if document.style == "gost":
            # Taken out whole, since a figure's label "1" would match the start of sheet 10.
            folio = bare(f"{document.words('gost_sheet')} {page}")
            both = f"{document.words('gost_sheet')} {document.words('gost_sheets')} {page} {count}"
            folio = bare(both) if bare(both) in pages.text[start:end] else folio
        left = (TAKEN * len(folio)).join(pages.text[start:end].rsplit(folio, 1))
        left = known.sub(lambda match: TAKEN * len(match[0]), left)
        found = [
            Fault(
                page,
                f'it says "{piece[0][:80]}", which the record does not',
                _misleads(piece[0], pages, start + piece.start(), document),
            )
            for piece in re.finditer(f"[^{TAKEN}]+", left)
            if re.search(r"[^\d.,−]" if numbered else r"[^.,]", piece[0])
            and piece[0] not in (str(page), str(count))
        ]
        yield from sorted(found, key=lambda fault: not fault.grave)[:1]


def _misleads(piece: str, pages: Search, start: int, document: Document) -> bool:
    """Whether added text gives a verdict, states a value or a limit, or adds to a printed one."""
    end = start + len(piece)
    joined = (pages.text[start - 1] == TAKEN and not pages.ends_line(start)) or (
        pages.text[end] == TAKEN and not pages.ends_line(end)
    )
    verdict = piece.strip(".,") == bare(document.words("pass"))
    stated = re.search(r"[=<>≤≥]−?\d", piece) or (joined and re.search(r"\d", piece))
    return bool(stated) or (verdict and (joined or document.record.outcome != "pass"))
