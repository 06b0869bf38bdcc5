"""What a reviewer reads first and last: the summary of checks, and the conclusion."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import islice

from keelbook.base.language import Text
from keelbook.document.blocks import Block, Inline, Paragraph, Ref, TableBlock, TableRow
from keelbook.document.names import Names
from keelbook.document.numbering import Pages, listed, paragraphs
from keelbook.document.origins import origin_of
from keelbook.document.parts import account
from keelbook.document.parts.checks import (
    check_key,
    check_title,
    checks_table,
    governing_sentence,
    reason_of,
    summary_row,
    telling_fact,
)
from keelbook.document.parts.criteria import Judged, criteria, has_matrix, matrix, rank
from keelbook.document.parts.inputs import value_cells
from keelbook.document.parts.readings import readings
from keelbook.record.model import Check, Step


def _answers(pages: Pages) -> Counter[str]:
    return Counter(each.answer for section in pages.record.walk() for each in section.declarations)


def _full_title(names: Names) -> str:
    nested = names.parent and (names.parent.parent or names.parent.section.each_row)
    return f"{_full_title(names.parent)}. {names.title}" if nested and names.parent else names.title


def _once(names: Names) -> Iterator[Names]:
    """A section, and those of the methods that it uses once."""
    yield names
    for step in (step for step in names.section.steps if not step.table):
        yield from (each for part in names.parts(step) for each in _once(part))


def _repeated(top: Names) -> Iterator[tuple[Names, Step]]:
    for names in _once(top):
        yield from ((names, step) for step in names.section.steps if step.use and step.table)


def _listed_checks(top: Names) -> Iterator[tuple[Names, list[Judged]]]:
    """Each check that is made once; of a repeated one, its worst run and those that fail."""
    for names in _once(top):
        yield names, [(names, check) for check in names.section.checks]
    for names, step in _repeated(top):
        for worst, *others in (each.everywhere for each in criteria(names, step)):
            yield names, [worst, *(each for each in others if each[1].verdict == "fail")]


def _everywhere(sections: Sequence[Names]) -> list[Judged]:
    parts = (names for top in sections for names in top.walk(hidden=True))
    return [(names, check) for names in parts for check in names.section.checks]


def verdict_blocks(pages: Pages, sections: Sequence[Names]) -> Iterator[Block]:
    """Whether she complies, with what, what governs, and all that qualifies this."""
    yield account.headline(pages.record, pages.words)
    yield from account.compliance(pages)
    yield from _decision(pages, sections)
    record = pages.record
    awaits_work = record.verdict == "pass" and record.findings and not record.unchecked
    if record.verdict == "none" or awaits_work:
        # With no verdict to give, or one that waits on repairs, the decision is the author's.
        yield from islice(paragraphs(pages.words.text(record.book.conclusion)), 1)
    yield from account.standings(pages)
    yield from cautions(pages, sections)
    yield from account.unchecked_table(pages, sections)
    yield from account.departures_table(pages, sections)


def _decision(pages: Pages, sections: Sequence[Names]) -> Iterator[Paragraph]:
    said: dict[tuple[Text, str], None] = {}
    methods = Counter(top.section.method for top in sections)
    for top, names in ((each, names) for each in sections for names in each.walk()):
        notes = (note for note in names.section.notes if note.kind == "conclusion")
        place = names.place() or top.title * (methods[top.section.method] > 1)
        said |= {(note.text, place): None for note in notes}
    for text, place in said:
        yield Paragraph((f"{place}. " * bool(place), *pages.words.prose(text)))
    made = [each for each in _everywhere(sections) if each[1].verdict != "none"]
    for names, check in sorted(made, key=rank)[: len(made) > 1]:
        if check.verdict == "fail" or check.share is not None:
            yield Paragraph(governing_sentence(names, check, _where(names, check, sections)))


def _where(names: Names, check: Check, sections: Sequence[Names], *, briefly: bool = False) -> str:
    top = names
    while top.parent:
        top = top.parent
    row = "" if check.row is None else names.row_name(check.table, check.row, in_sentence=True)
    place = names.place() or (names.title if names.parent else "")
    if briefly and names.run_name():
        return ", ".join(filter(None, [names.words("quoted", text=names.run_name()), row]))
    # A condition needs its section named only if other sections have conditions too.
    rivals = [each for each in sections if not names.place() or any(_repeated(each))]
    several = sum(each.section.outcome != "none" for each in rivals) > 1
    return "; ".join(filter(None, [top.title * several, place, row]))


def summary(pages: Pages, sections: Sequence[Names]) -> Iterator[Block]:
    yield pages.heading(1, pages.words("summary"), "summary", new_page=True)
    yield from verdict_blocks(pages, sections)
    yield from _checks(pages, sections)
    for names, step in (each for top in sections for each in _repeated(top)):
        yield from matrix(names, step) if has_matrix(names, step) else ()
    yield from _results(pages, sections)


def _checks(pages: Pages, sections: Sequence[Names]) -> Iterator[Block]:
    """What is not checked has its own table, and what does not apply a note."""
    words, groups = pages.words, dict[tuple[str, str], list[TableRow]]()
    exempt: dict[Inline, dict[tuple[str, str], None]] = {}
    applied = {c.label for _, c in _everywhere(sections) if c.label and c.outcome != "none"}
    for owner, judged in (each for top in sections for each in _listed_checks(top)):
        for names, check in judged:
            if check.verdict != "none":
                telling = check.outcome != "pass" or telling_fact(check) or check.rows
                row = summary_row(names, check, names.run_name() if telling else "")
                groups.setdefault((owner.path, _full_title(owner)), []).append(row)
            elif names.section.leaves_open(check):
                continue
            elif check.outcome == "none" and not (names.place() and check.label in applied):
                named = words.running(Text(check_title(names, check)))
                top = owner.path.partition("/")[0]
                exempt.setdefault(reason_of(names, check), {})[named, top] = None
    rows: list[TableRow] = []
    for (path, title), own in groups.items():
        rows += [TableRow(((Ref(path, title),),), "group")] * (len(groups) > 1) + own
    repeated = any(names.place() for names, _ in _everywhere(sections))
    notes: list[Inline] = [(f"{words('worst_listed')} " * repeated + words("margin_note"),)]
    if exempt:
        said = _exemptions(pages, exempt, placed=len(sections) > 1)
        notes.append((f"{words('none')}: ", *listed(said, "; "), "."))
    small = [Paragraph(note, "note") for note in notes]
    yield from [checks_table(pages, rows, *small)] if rows else small[1:]


def _exemptions(
    pages: Pages, exempt: Mapping[Inline, Iterable[tuple[str, str]]], *, placed: bool
) -> Iterator[Inline]:
    """For each reason, the checks that it sets aside in the same sections, and those sections."""
    for reason, found in exempt.items():
        paths: dict[str, list[str]] = {}
        for title, path in found:
            paths.setdefault(title, []).extend([path] * placed)
        for own in dict.fromkeys(map(tuple, paths.values())):
            titles = ", ".join(title for title in paths if tuple(paths[title]) == own)
            yield (titles, " (", *listed([pages.in_sections(own), reason], ": "), ")")


def _results(pages: Pages, sections: Sequence[Names]) -> Iterator[Block]:
    words, rows = pages.words, []
    filler: Inline = ("–",) if pages.style == "gost" else ()
    for names in sections:
        values = names.section.values
        found = {n for n, table in names.section.tables.items() if table.origin != "rule"}
        results = [n for n in names.section.results if n in values or n in found]
        if results and len(sections) > 1:
            rows.append(TableRow(((Ref(names.path, names.title),),), "group"))
        for name in results:
            if table := names.section.tables.get(name):
                made = [
                    s for s, c in table.columns.items() if c.origin == "computed" and not c.source
                ]
                made += [s for s in names.section.outline.columns.get(name, ()) if s in made]
                last = origin_of(names, f"{name}.{['', *table.columns, *made][-1]}", tabulated=True)
                if table.where and table.columns and not made:
                    last = (Ref(names.key(f"{name}.{[*table.columns][-1]} table")),)
                cells = ((words.text(table.label) or name,), filler, filler, filler, last)
                rows += [TableRow(cells)] * bool(last)
            else:
                stated = (*value_cells(names, name), origin_of(names, name) or filler)
                rows.append(TableRow(stated, changed=names.changed([name])))
    shown = (each.section.values.get(n) for each in sections for n in each.section.results)
    valued = any(v and (v.origin == "computed" or not isinstance(v.value, str)) for v in shown)
    # Beside a table of checks, bare references to tables and the case's own choices tell nothing.
    if rows and (valued or pages.record.verdict == "none"):
        number, anchor = pages.numbered("table")
        header = tuple((words(key),) for key in ("quantity", "symbol", "value", "unit", "see"))
        yield TableBlock(
            header, tuple(rows), "lcwll", number, (words("results"),), anchor, holds="results"
        )


def cautions(pages: Pages, sections: Sequence[Names]) -> Iterator[Paragraph]:
    """All that qualifies the verdict."""
    words = pages.words
    doubtful = [
        words.running(Text(each.title))
        for each in readings(sections)
        if each.citation.status == "unconfirmed"
    ]
    if doubtful:
        titles = "; ".join(dict.fromkeys(doubtful))
        yield Paragraph(
            (words("uses_unconfirmed", list=titles), " (", Ref("readings"), ")."), "warning"
        )
    if declared := _answers(pages)["yes"]:
        yield Paragraph((words("uses_declared_yes", count=declared),), "warning")
    if exempted := _answers(pages)["not_applicable"]:
        yield Paragraph((words("uses_declared_exempt", count=exempted),), "warning")
    yield from account.claimed(pages, sections)
    if unproved := [
        words.text(d.label) or d.name for d in pages.record.derivations if not d.proved
    ]:
        yield Paragraph((words("uses_unproved", list="; ".join(unproved)),), "warning")
    if own := [
        file.method for file in pages.record.rules if not file.library and pages.record.files
    ]:
        if words.language == "ru":
            named = {s.method: s.title.ru for s in pages.record.walk() if s.title.ru}
            own = [words("quoted", text=named[id]) if id in named else id for id in own]
        yield Paragraph((words("uses_own_rules", list=", ".join(own)),), "warning")
    warned: dict[str, list[str]] = {words.text(text): [] for text in pages.record.warnings}
    for names in (names for top in sections for names in top.walk(hidden=True)):
        for note in (note for note in names.section.notes if note.kind == "warning"):
            titles_ = warned.setdefault(words.text(note.text), [])
            place = names.run_name() or names.title
            titles_ += [place] * bool((names.parent or len(sections) > 1) and place not in titles_)
    for text, places in warned.items():
        shown = "; ".join(places[:6]) + "; …" * (len(places) > 6)
        yield Paragraph((*words.prose(Text(text)), f" ({shown})" if places else ""), "warning")


def conclusion(pages: Pages, sections: Sequence[Names]) -> Iterator[Block]:
    words = pages.words
    yield pages.heading(1, words("conclusion"), "conclusion")
    record = pages.record
    yield from (Paragraph(words.prose(finding)) for finding in record.findings)
    if record.verdict == "fail":
        yield Paragraph((words("conclusion_fail"),), "lead")
    elif not (record.unchecked or record.findings):
        yield Paragraph((words(f"conclusion_{record.verdict}"),))

    def stated(names: Names, title: str, key: str) -> Inline:
        return (
            Ref(key, title),
            f" ({_full_title(names)})" if names.parent or len(sections) > 1 else "",
        )

    failures: dict[tuple[str, Text, Text], list[Judged]] = {}
    for names, check in (each for each in _everywhere(sections) if each[1].verdict == "fail"):
        same = (check_title(names, check), check.reason, check.advice)
        failures.setdefault(same, []).append((names, check))
    for (label, reason, advice), found in failures.items():
        places = (_where(*each, sections, briefly=len(found) > 1) for each in found)
        where = account.places(pages, tuple((place,) for place in places))
        why = f": {words.text(reason).rstrip('.')}" * bool(reason)
        said = (Ref(check_key(*found[0]), label), f" ({where})" * bool(where.strip("; ")), why)
        yield Paragraph((*said, ". ", *words.prose(advice)), "item")
    for names in (names for top in sections for names in top.walk(hidden=True)):
        for refused in (each for each in names.section.declarations if each.answer == "no"):
            title = stated(names, words.text(refused.label), names.key(refused.name))
            yield Paragraph((*title, f": {words('declared_no').lower()}."), "item")
    if record.unchecked:
        if record.verdict != "fail":
            count = record.count("pass")
            yield Paragraph(
                (words("conclusion_open" if count else "conclusion_unmade", count=count),)
            )
        yield Paragraph((words("conclusion_unchecked"),), "lead")
        left: dict[Inline, list[str]] = {}
        for each in record.unchecked:
            several = len(sections) > 1 and each.section is not None
            top = sections[each.section or 0]
            asked = f"{top.key(each.name)} heading"
            paths = [asked if asked in pages.targets else top.path] * several
            left.setdefault(account.titled(pages, each), []).extend(paths)
        for title, paths in left.items():
            within = (" (", *pages.in_sections(paths), ")") if paths else ()
            yield Paragraph((*title, *within, "."), "item")
    yield from _decision(pages, sections)
    if record.departures or any(cautions(pages, sections)):
        yield Paragraph((words("conclusion_cautions"), " (", Ref("summary"), ")."))
    yield from paragraphs(words.text(pages.record.book.conclusion))
