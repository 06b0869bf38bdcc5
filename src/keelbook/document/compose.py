"""The Record to a document."""

from __future__ import annotations

import itertools
from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path

from keelbook.base.language import Language
from keelbook.document.blocks import Banner, Block, Display, Document, Paragraph, StepBlock
from keelbook.document.dangling import without_dangling
from keelbook.document.glossary import Glossary, doubled_symbols
from keelbook.document.look import read_look
from keelbook.document.mentions import with_mentions
from keelbook.document.names import Names
from keelbook.document.numbering import Pages
from keelbook.document.parts.changes import change_list
from keelbook.document.parts.derivations import appendix, derivation_blocks
from keelbook.document.parts.divisions import division_blocks, form_of
from keelbook.document.parts.inputs import files_table, input_chapter
from keelbook.document.parts.readings import reading_notes, readings, references, source_list
from keelbook.document.parts.sections import DEEPEST_HEADING, body_blocks, section_blocks
from keelbook.document.parts.solutions import residual_table
from keelbook.document.parts.summary import conclusion, summary, verdict_blocks
from keelbook.document.parts.symbols import symbol_list
from keelbook.document.tables.wide import upright
from keelbook.document.wording import read_wording
from keelbook.record.changes import Changes
from keelbook.record.derivation import Derivation
from keelbook.record.model import Record

_MOST_ON_A_SLIP = 6
_GOST_PHRASES = ("table", "figure", "ref_table", "ref_figure", "ref_section")


def compose(
    record: Record,
    language: Language | None = None,
    templates: Path | None = None,
    *,
    working: bool = False,
    style: str = "plain",
    full: bool = False,
    on_screen: bool = False,
) -> Document:
    """The whole book or, for a terminal or a notebook, the ``working`` with its summary last.

    ``full`` prints the plumbing too. ``on_screen`` is for a reader who looks at one part alone:
    each step explains all its symbols, and no sentence leads to a table.
    """
    words = read_wording(language or record.book.language, templates)
    if style == "gost":
        changed = {key: words.phrases[f"gost_{key}"] for key in _GOST_PHRASES}
        words = replace(words, phrases={**words.phrases, **changed})
    on_screen = on_screen or working
    words = replace(words, translations=record.book.translations)
    glossary = Glossary(doubled_symbols(record, words.language))
    pages = Pages(record, words, style, full=full, legends=on_screen or full, glossary=glossary)
    sections = [Names(pages, section, str(index)) for index, section in enumerate(record.sections)]
    alone = sections[0].title if len(sections) == 1 else words("book")
    title = words.text(record.book.title) or alone
    # Each part is numbered as it is read, so these stay unread until their turn.
    if working:
        unread = _working(pages, sections)
    elif _is_slip(record) and not on_screen:
        unread = _slip(pages, sections, title)
    else:
        unread = _book(pages, sections, divided=not on_screen)
    parts = {name: tuple(blocks) for name, blocks in unread.items()}
    parts = {name: tuple(without_dangling(each, pages.targets)) for name, each in parts.items()}
    if not on_screen:
        parts = {name: tuple(with_mentions(pages, blocks)) for name, blocks in parts.items()}
    look = read_look(style, templates)
    document = Document(record, words, title, parts, pages.targets, style, look, full)
    return document if working else upright(document)


def _book(
    pages: Pages, sections: Sequence[Names], *, divided: bool = False
) -> dict[str, Iterator[Block]]:
    lists = {"references": references(pages), "symbols": symbol_list(pages)}
    parts = {
        "summary": summary(pages, sections),
        "changes": change_list(pages, pages.record.changes),
        "inputs": pages.under(1, pages.words("inputs"), "inputs", input_chapter(pages, sections)),
        "sections": (block for names in sections for block in section_blocks(names, 1)),
        "conclusion": conclusion(pages, sections),
        **(dict(reversed(lists.items())) if pages.style == "gost" else lists),
        "readings": _annex(pages, sections),
        "derivations": appendix(pages, pages.record.derivations),
    }
    if form := form_of(pages.record) if divided else ():
        parts["sections"] = division_blocks(sections, form)
    # A prescribed form has no chapter of inputs, so they make an appendix.
    if form or (divided and any(each.section.outline.inputs_last for each in sections[:1])):
        parts["inputs"] = _appended_inputs(pages, sections)
        order = [name for name in parts if name != "inputs"]
        order.insert(order.index("readings"), "inputs")
        return {name: parts[name] for name in order}
    return parts


def _appended_inputs(pages: Pages, sections: Sequence[Names]) -> Iterator[Block]:
    yield pages.appendix(pages.words("inputs"), "inputs")
    yield from input_chapter(pages, sections)


def _annex(pages: Pages, sections: Sequence[Names]) -> Iterator[Block]:
    if pages.record.sources or pages.record.files or readings(sections):
        yield pages.appendix(pages.words("annex"), "readings")
        yield from reading_notes(pages, sections)
        yield from residual_table(pages, sections)
        yield from files_table(pages, sections)


def _working(pages: Pages, sections: Sequence[Names]) -> dict[str, Iterator[Block]]:
    book = _book(pages, sections)
    notes = itertools.chain(reading_notes(pages, sections), residual_table(pages, sections))
    book["readings"] = pages.under(1, pages.words("readings"), "readings", notes)
    return {n: book[n] for n in ("inputs", "sections", "readings", "references", "summary")}


def _is_slip(record: Record) -> bool:
    """Whether it is a few formulas with no case file, which need no title page or contents."""
    if len(record.sections) != 1 or record.book.title or record.changes or record.derivations:
        return False
    (section,) = record.sections
    short = len(section.items()) <= _MOST_ON_A_SLIP and not any(section.parts())
    return short and all(file.role != "case" for file in record.files)


def _slip(pages: Pages, sections: Sequence[Names], title: str) -> dict[str, Iterator[Block]]:
    def blocks() -> Iterator[Block]:
        yield replace(pages.heading(1, title, "0"), number="")
        pages.targets |= dict.fromkeys(("summary", "readings"), pages.here)
        yield from verdict_blocks(pages, sections)
        yield from input_chapter(pages, sections)
        yield from body_blocks(sections[0], DEEPEST_HEADING)
        yield from reading_notes(pages, sections)
        yield from source_list(pages)

    return {"sections": blocks()}


def compose_derivations(derivations: Sequence[Derivation], language: Language) -> Document:
    pages = Pages.without_case(language)
    words = pages.words
    blocks: list[Block] = [b for each in derivations for b in derivation_blocks(pages, each, 1)]
    count = sum(each.proved for each in derivations)
    total = words("derivations_total", proved=count, all=len(derivations))
    blocks += [Paragraph(()), Banner("pass" if count == len(derivations) else "fail", total)]
    parts = {"derivations": tuple(blocks)}
    return Document(pages.record, words, words("derivations"), parts, pages.targets)


def compose_changes(changes: Changes, language: Language) -> Document:
    pages = Pages.without_case(language)
    parts = {"changes": tuple(change_list(pages, changes))}
    return Document(pages.record, pages.words, pages.words("changes"), parts, pages.targets)


def worked_lines(document: Document) -> Document:
    """Of formulas that are typed for single values, only their lines; any other book as it is."""
    sections = document.record.sections
    if [each.method for each in sections] != ["formula"] or sections[0].tables:
        return document
    steps = [block for block in document.blocks if isinstance(block, StepBlock)]
    lines = [
        replace(part, number="") if isinstance(part, Display) else part
        for step in steps
        for part in step.parts
        if isinstance(part, Display) or step.verdict
    ]
    return replace(document, parts={"sections": tuple(lines)})
