"""What a reviewer reads first and last: the summary of checks, and the conclusion."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence

from keelbook.base.language import Text
from keelbook.document.blocks import Block, Inline, Paragraph, Ref, TableBlock, TableRow
from keelbook.document.names import Names
from keelbook.document.numbering import Pages, paragraphs
from keelbook.document.parts import account
from keelbook.document.parts.checks import check_key, check_title, checks_table, summary_row
from keelbook.document.parts.readings import readings
from keelbook.document.parts.substitutions import fact_node
from keelbook.document.typeset import atoms


def _answers(pages: Pages) -> Counter[str]:
    return Counter(each.answer for section in pages.record.walk() for each in section.declarations)


def _full_title(names: Names) -> str:
    nested = names.parent and (names.parent.parent or names.parent.section.each_row)
    return f"{_full_title(names.parent)}. {names.title}" if nested and names.parent else names.title


def summary(pages: Pages, sections: Sequence[Names]) -> Iterator[Block]:
    words = pages.words
    yield pages.heading(1, words("summary"), "summary", new_page=True)
    yield account.headline(pages.record, words)
    yield from account.standings(pages)
    yield from cautions(pages, sections)
    yield from account.unchecked_table(pages, sections)
    yield from account.departures_table(pages, sections)
    judged = [each for top in sections for each in top.judged()]
    rows: list[TableRow] = []
    for names, checks in judged:
        if len(judged) > 1:
            rows.append(TableRow(((Ref(names.path, _full_title(names)),),), "group"))
        rows += [summary_row(names, check) for check in checks]
    if rows:
        total = sum(len(section.checks) for section in pages.record.walk())
        unlisted = total - sum(len(checks) for _, checks in judged)
        notes = [words("unlisted_checks", count=unlisted)] * bool(unlisted) + [words("margin_note")]
        yield checks_table(pages, rows, *(Paragraph((note,), "note") for note in notes))
    yield from _results(pages, sections)


def _results(pages: Pages, sections: Sequence[Names]) -> Iterator[Block]:
    words, rows = pages.words, []
    for names in sections:
        values = names.section.values
        results = [n for n in names.section.results if n in values or n in names.section.tables]
        if results and len(sections) > 1:
            rows.append(TableRow(((Ref(names.path, names.title),),), "group"))
        for name in results:
            if table := names.section.tables.get(name):
                made = [
                    s for s, c in table.columns.items() if c.origin == "computed" and not c.source
                ]
                last = names.origin(f"{name}.{['', *table.columns, *made][-1]}", tabulated=True)
                rows.append(TableRow(((words.text(table.label) or name,), (), (), (), last)))
                continue
            value = values[name]
            cells: tuple[Inline, ...] = (
                (words.text(value.label) or name,),
                () if isinstance(value.value, str) else (names.symbol(name),),
                (
                    names.word(name, value.value)
                    if isinstance(value.value, str)
                    else names.quantity(name, value.value, value.printed, ""),
                ),
                (atoms.unit_alone(value.unit, words.language),),
                names.origin(name),
            )
            rows.append(TableRow(cells, changed=names.changed([name])))
    if rows:
        number, anchor = pages.numbered("table")
        header = tuple((words(key),) for key in ("quantity", "symbol", "value", "unit", "see"))
        yield TableBlock(header, tuple(rows), "lcwll", number, (words("results"),), anchor)


def cautions(pages: Pages, sections: Sequence[Names]) -> Iterator[Paragraph]:
    """All that qualifies the verdict."""
    words = pages.words
    doubtful = [r.title for r in readings(sections) if r.citation.status == "unconfirmed"]
    if doubtful:
        titles = "; ".join(dict.fromkeys(doubtful))
        yield Paragraph(
            (words("uses_unconfirmed", list=titles), " (", Ref("readings"), ")."), "warning"
        )
    if declared := _answers(pages)["yes"]:
        yield Paragraph((words("uses_declared_yes", count=declared),), "warning")
    yield from account.claimed(pages, sections)
    if unproved := [
        words.text(d.label) or d.name for d in pages.record.derivations if not d.proved
    ]:
        yield Paragraph((words("uses_unproved", list="; ".join(unproved)),), "warning")
    if own := [
        file.method for file in pages.record.rules if not file.library and pages.record.files
    ]:
        yield Paragraph((words("uses_own_rules", list=", ".join(own)),), "warning")
    warned: dict[str, list[str]] = {words.text(text): [] for text in pages.record.warnings}
    for names in (names for top in sections for names in top.walk(hidden=True)):
        for note in (note for note in names.section.notes if note.kind == "warning"):
            titles_ = warned.setdefault(words.text(note.text), [])
            titles_ += [names.title] if names.parent or len(sections) > 1 else []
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
    elif not record.unchecked:
        yield Paragraph((words(f"conclusion_{record.verdict}"),))
    checks = [(names, c) for top in sections for names, listed_ in top.judged() for c in listed_]

    def stated(names: Names, title: str, key: str) -> Inline:
        return (
            Ref(key, title),
            f" ({_full_title(names)})" if names.parent or len(sections) > 1 else "",
        )

    for names, check in checks:
        if check.verdict == "fail":
            advice = " ".join(filter(None, [words.text(check.reason), words.text(check.advice)]))
            title = stated(names, check_title(names, check), check_key(names, check))
            yield Paragraph((*title, f": {advice}" if check.reason else f". {advice}"), "item")
    for names in (names for top in sections for names in top.walk(hidden=True)):
        for refused in (each for each in names.section.declarations if each.answer == "no"):
            title = stated(names, words.text(refused.label), names.key(refused.name))
            yield Paragraph((*title, f": {words('declared_no').lower()}."), "item")
    if record.unchecked:
        if record.verdict != "fail":
            yield Paragraph((words("conclusion_open", count=record.count("pass")),))
        yield Paragraph((words("conclusion_unchecked", count=len(record.unchecked)),), "lead")
        for each in record.unchecked:
            yield Paragraph((*account.titled(pages, each), "."), "item")
    margins = [
        (c.margin.value, i) for i, (_, c) in enumerate(checks) if c.margin and c.margin.unit == "%"
    ]
    if margins and pages.record.verdict == "pass":
        names, check = checks[min(margins)[1]]
        assert check.margin is not None
        least = atoms.quantity(check.margin.printed, "%", words.language)
        title = stated(names, check_title(names, check), check_key(names, check))
        shown = fact_node(names, check.facts[0])
        yield Paragraph((words("least_margin"), " ", least, ". ", *title, ": ", shown, "."))
    if record.departures or any(cautions(pages, sections)):
        yield Paragraph((words("conclusion_cautions"), " (", Ref("summary"), ")."))
    yield from paragraphs(words.text(pages.record.book.conclusion))
