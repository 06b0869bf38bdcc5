"""The Record to a document."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from keelbook.base.language import Language
from keelbook.base.version import __version__
from keelbook.document.blocks import Banner, Block, Document, Paragraph
from keelbook.document.look import read_look
from keelbook.document.names import Names
from keelbook.document.numbering import Pages
from keelbook.document.parts.changes import change_list
from keelbook.document.parts.derivations import appendix, derivation_blocks
from keelbook.document.parts.inputs import input_chapter
from keelbook.document.parts.readings import reading_notes, references
from keelbook.document.parts.sections import section_blocks
from keelbook.document.parts.summary import conclusion, summary
from keelbook.document.wording import read_wording
from keelbook.record.changes import Changes
from keelbook.record.derivation import Derivation
from keelbook.record.model import Record


def compose(
    record: Record,
    language: Language | None = None,
    templates: Path | None = None,
    *,
    working: bool = False,
    style: str = "plain",
) -> Document:
    """The whole book or, for a terminal or a notebook, the ``working`` with its summary last."""
    words = read_wording(language or record.book.language, templates)
    if style == "gost":
        captions = {key: words.phrases[f"gost_{key}"] for key in ("table", "figure")}
        words = replace(words, phrases={**words.phrases, **captions})
    pages = Pages(record, words, style)
    sections = [Names(pages, section, str(index)) for index, section in enumerate(record.sections)]
    # Each part is numbered as it is read, so these stay unread until their turn.
    unread = {
        "summary": summary(pages, sections),
        "changes": change_list(pages, record.changes),
        "inputs": input_chapter(pages, sections),
        "sections": (block for names in sections for block in section_blocks(names, 1)),
        "conclusion": conclusion(pages, sections),
        "readings": reading_notes(pages, sections),
        "references": references(pages),
        "derivations": appendix(pages, record.derivations),
    }
    order = ("inputs", "sections", "readings", "references", "summary") if working else unread
    parts = {name: tuple(unread[name]) for name in order}
    alone = sections[0].title if len(sections) == 1 else words("book")
    title = words.text(record.book.title) or alone
    return Document(record, words, title, parts, pages.targets, style, read_look(style, templates))


def compose_derivations(derivations: Sequence[Derivation], language: Language) -> Document:
    pages = _bare_pages(language)
    words = pages.words
    blocks: list[Block] = [b for each in derivations for b in derivation_blocks(pages, each, 1)]
    count = sum(each.proved for each in derivations)
    total = words("derivations_total", proved=count, all=len(derivations))
    blocks += [Paragraph(()), Banner("pass" if count == len(derivations) else "fail", total)]
    parts = {"derivations": tuple(blocks)}
    return Document(pages.record, words, words("derivations"), parts, pages.targets)


def compose_changes(changes: Changes, language: Language) -> Document:
    pages = _bare_pages(language)
    parts = {"changes": tuple(change_list(pages, changes))}
    return Document(pages.record, pages.words, pages.words("changes"), parts, pages.targets)


def _bare_pages(language: Language) -> Pages:
    return Pages(Record(verdict="none", keelbook=__version__, sections=()), read_wording(language))
