"""The list of changes since an earlier book."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence

from keelbook.base.language import Text
from keelbook.document.blocks import Block, Inline, Paragraph, Ref, TableBlock, TableRow
from keelbook.document.numbering import Pages, listed
from keelbook.document.typeset import atoms
from keelbook.record.changes import Change, Changes, Shown

_MOST_CAUSES = 12


def change_list(pages: Pages, found: Changes | None) -> Iterator[Block]:
    if found is None:
        return
    words, changes = pages.words, found.changes
    yield pages.heading(1, words("changes"), "changes")
    earlier = words.designation(found.number, found.revision)
    lead = words("changes_since" if changes else "changes_none", book=earlier and f" ({earlier})")
    yield Paragraph(
        (lead + (f" {words('change_bars')}" * bool(changes and pages.record.sections)),)
    )
    for kind in dict.fromkeys(change.kind for change in changes):
        own = [change for change in changes if change.kind == kind]
        number, anchor = pages.numbered("table")
        most = pages.record.book.longest_table if pages.record.sections else len(own)
        more = [Paragraph((words("changes_more", count=len(own) - most),), "note")]
        yield TableBlock(
            header=tuple((words(key),) for key in ("changed", "change_was", "change_is")),
            rows=tuple(_rows(pages, own[:most])),
            align="lww",
            number=number,
            caption=(words(f"changes_{kind}"),),
            anchor=anchor,
            legend=(*_causes(pages, own[:most], changes), *more[: len(own) > most]),
        )


def _rows(pages: Pages, changes: Sequence[Change]) -> Iterator[TableRow]:
    section = Text()
    for change in changes:
        if change.section != section and change.kind != "section":
            section = change.section
            yield TableRow(((pages.words.text(section) or pages.words("title_page"),),), "group")
        failed = change.new is not None and change.new.verdict == "fail"
        cells = (_subject(pages, change), _shown(pages, change.old), _shown(pages, change.new))
        yield TableRow(cells, "fail" if failed else "plain")


def _subject(pages: Pages, change: Change) -> Inline:
    words, name = pages.words, change.name.removeprefix("check ")
    if change.kind == "section":
        return (words.text(change.section),)
    if change.kind == "text":
        return (words(f"changed_{name}"),)
    short, label = name.rpartition(".")[2], words.text(change.label)
    # A terminal gives the name by which a case knows the value; a book links to it.
    title = (label if pages.record.sections else label and f"{label} ({short})") or short
    row = words.text(change.row_title or Text(change.row))
    row = words("row", number=row) if row.isdigit() else row
    if len(change.rows) > 1:
        row = words("changed_rows", count=len(change.rows), row=row)
    linked = pages.record.sections and change.new is not None
    return listed(
        [(Ref(f"{change.path} {change.name}", title) if linked else title,), (row,) * bool(row)]
    )


def _shown(pages: Pages, shown: Shown | None) -> Inline:
    if shown is None:
        return ("–",)
    if shown.number:
        return (atoms.quantity(shown.number, shown.unit, pages.words.language),)
    if shown.verdict:
        return (pages.mark(shown.verdict),)
    return (re.sub(r"[^\W\d]\w*\.(?=[^\W\d])", "", shown.expr) or pages.words.text(shown.words),)


def _causes(pages: Pages, own: Sequence[Change], changes: Sequence[Change]) -> Iterator[Paragraph]:
    words = pages.words
    for change in (change for change in own if change.causes):
        causes = [
            (*_subject(pages, c), ": ", *_shown(pages, c.old), " → ", *_shown(pages, c.new))
            for c in (changes[index] for index in change.causes[:_MOST_CAUSES])
        ]
        if rest := len(change.causes[_MOST_CAUSES:]):
            causes.append((words("causes_more", count=rest),))
        where = f", {words.text(change.section)}. {words('caused_by')} "
        yield Paragraph((*_subject(pages, change), where, *listed(causes, "; "), "."), "item")
