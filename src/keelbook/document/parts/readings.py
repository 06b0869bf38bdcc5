"""How the sources were read, and the list of them."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from keelbook.base.language import Text
from keelbook.document.blocks import Block, Paragraph, TableBlock, TableRow, Target
from keelbook.document.names import Names
from keelbook.document.numbering import Pages, listed
from keelbook.document.roles import outline_key
from keelbook.record.model import Check, Citation, Described, Item, Note, Step, Table


@dataclass(frozen=True)
class Reading:
    title: str
    citation: Citation
    text: Text


def readings(sections: Sequence[Names]) -> list[Reading]:
    """Each reading that the book relies on and that is not simply as printed, once."""
    found: dict[tuple[Citation, Text], Reading] = {}
    for names in (names for top in sections for names in top.walk(hidden=True)):
        for label, citation, text in _cited(names):
            if text:
                found.setdefault((citation, text), Reading(names.words.text(label), citation, text))
    return list(found.values())


def _cited(names: Names) -> Iterator[tuple[Text, Citation, Text]]:
    section, dropped = names.section, _superseded(names)
    for item in (item for item in section.items() if outline_key(item) not in dropped):
        if isinstance(item, Note) and item.kind == "reading":
            yield item.label, item.citation, item.text
        elif isinstance(item, Step) and item.cases:
            for citation in (item.cases[worked.case or 0].citation for worked in item.worked):
                yield item.label or Text(item.name), citation, citation.evidence
        elif not _is_unused(item):
            yield item.label or Text(item.name), item.citation, item.citation.evidence
    unread = {s.lookup.table for s in section.steps if s.lookup and outline_key(s) in dropped}
    tables = [table for name, table in section.tables.items() if name not in unread]
    columns = [column for table in tables for column in table.columns.values()]
    stated = [table for table in tables if table.origin == "rule"]
    others: list[Described | Table] = [*section.values.values(), *stated, *columns]
    for each in others:
        yield each.label, each.citation, each.citation.evidence


def _superseded(names: Names) -> set[str]:
    """The steps of a chapter that gives way to another section, if no check rests on them."""
    section, methods = names.section, {each.method for each in names.pages.record.sections}
    chapters = [c for c in section.outline.chapters if c.unless in methods and not names.pages.full]
    needed = {f"step {n}" for check in section.checks for n in check.depends}
    return {name for chapter in chapters for part in chapter.parts for name in part.names} - needed


def _is_unused(item: Item) -> bool:
    if isinstance(item, Step):
        return item.lookup is not None and not item.worked
    return isinstance(item, Check) and item.verdict == "none"


def reading_notes(pages: Pages, sections: Sequence[Names]) -> Iterator[Block]:
    """The readings in doubt, in a table; the restored ones by their clauses alone."""
    words, found = pages.words, readings(sections)
    if not (found or pages.record.sources):
        return
    yield from pages.opened()
    pages.targets["readings"] = pages.here
    library = [words("readings_library")] * any(file.library for file in pages.record.rules)
    own = any(not file.library for file in pages.record.rules)
    lead = [words("readings_lead" if found else "readings_none")] * bool(found or library)
    if own and not found:
        lead = [words("readings_none_library")] * bool(library)
    yield Paragraph((" ".join([*lead, *library, *[words("readings_own")] * own]),))
    restored = [each for each in found if each.citation.status == "restored" and not pages.full]
    if restored:
        clauses: dict[str, dict[str, None]] = {}
        for each in restored:
            clauses.setdefault(each.citation.source, {})[each.citation.clause] = None
        cited = (
            pages.cite(Citation(source=source, clause="; ".join(filter(None, own))))
            for source, own in clauses.items()
        )
        yield Paragraph(
            (words("readings_restored"), *listed(cited, "; "), words("readings_evidence"))
        )
    doubtful = [each for each in found if each not in restored]
    if doubtful:
        number, anchor = pages.numbered("table")
        doubtful.sort(key=lambda each: each.citation.status != "unconfirmed")
        rows = (
            (
                listed([(each.title,) if each.title else (), pages.cite(each.citation)], ". ")
                or ("–",),
                words.prose(each.text),
            )
            for each in doubtful
        )
        header = ((words("reading_place"),), (words("reading_taken"),))
        caption = (words("readings_table"),)
        yield TableBlock(
            header, tuple(map(TableRow, rows)), "ll", number, caption, anchor, holds="readings"
        )


def references(pages: Pages) -> Iterator[Block]:
    if pages.record.sources:
        yield pages.heading(1, pages.words("references"))
    yield from source_list(pages)


def source_list(pages: Pages) -> Iterator[Block]:
    for number, (name, text) in enumerate(pages.record.sources.items(), 1):
        target = pages.targets[f"source {name}"] = Target(pages.anchor(), f"[{number}]")
        yield Paragraph((f"{target.text} {pages.words.text(text)}",), anchor=target.anchor)
