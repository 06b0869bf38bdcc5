"""What qualifies the verdict: the headline, what is not checked, departures, and the sources."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Collection, Iterator, Sequence

from keelbook.base.language import Text
from keelbook.document.blocks import Banner, Block, Inline, Paragraph, Ref, TableBlock, TableRow
from keelbook.document.names import Names
from keelbook.document.numbering import Pages, listed
from keelbook.document.parts.columns import BLANK
from keelbook.document.typeset import atoms
from keelbook.document.wording import Wording
from keelbook.record.account import Departure, Unchecked, Where
from keelbook.record.model import Citation, Record, Section

_MOST_PLACES = 6


def headline(record: Record, words: Wording) -> Banner:
    """It says that all checks are met only if nothing is unchecked and nothing needs doing."""
    counts = Counter(check.outcome for section in record.walk() for check in section.checks)
    made = counts["pass"] + counts["fail"]
    answers = Counter(each.answer for part in record.walk() for each in part.declarations)
    refused, waived = answers["no"], answers["not_applicable"]
    said = [words.text(finding) for finding in record.findings]
    said += [words("overall_refused", count=refused)] * bool(refused)
    if counts["fail"]:
        said.append(words("overall_fail", failed=counts["fail"], made=made))
    elif said or record.unchecked:
        said.append(words("overall_met" if made else "overall_nothing", count=made))
    else:
        said.append(words("overall_pass" if made else "overall_none", made=made))
    said += [words("overall_unchecked", count=len(record.unchecked))] * bool(record.unchecked)
    exempt = len({check for each in record.sections for check in _never_applied(each)})
    said += [words("overall_skipped", count=exempt + waived)] * bool(waived or (exempt and made))
    said += [words("overall_departures", count=len(record.departures))] * bool(record.departures)
    qualified = record.findings and record.outcome != "fail"
    return Banner("unchecked" if qualified else record.outcome, " ".join(said))


def _never_applied(section: Section) -> set[Text | str]:
    """A check counts once, however many conditions or sections it does not apply to."""
    checks = (c for part in section.walk() for c in part.checks if not part.leaves_open(c))
    found = {(c.label or c.name, c.outcome == "none") for c in checks}
    return {title for title, _ in found if (title, False) not in found}


def places(pages: Pages, where: Where) -> str:
    known, words = pages.record.book.translations, pages.words
    shown = [
        ", ".join(words.text(known.get(name, Text(name))) for name in path)
        for path in where[:_MOST_PLACES]
    ]
    more = len(where) - len(shown)
    return "; ".join(shown) + (f" {words('and_more', count=more)}" if more else "")


def titled(pages: Pages, each: Unchecked | Departure, *symbol: Inline) -> Inline:
    title = pages.words.prose(each.label) if each.label else (each.name,)
    where = places(pages, each.where)
    return (*listed([title, *symbol], " "), *([f" ({where})"] if where else []))


def _cited(pages: Pages, each: Unchecked | Departure) -> Inline:
    return pages.cite(Citation(source=each.source, clause=each.clause)) or ("–",)


def _table(
    pages: Pages,
    sections: Sequence[Names],
    caption: str,
    keys: Sequence[str],
    align: str,
    rows: Sequence[tuple[int | None, tuple[Inline, ...]]],
) -> Iterator[Block]:
    """The rows of each section stand under its title."""
    if not rows:
        return
    lines, last = [], None
    for section, cells in rows:
        if len(sections) > 1 and section is not None and section != last:
            lines.append(
                TableRow(((Ref(sections[section].path, sections[section].title),),), "group")
            )
        lines.append(TableRow(cells))
        last = section
    number, anchor = pages.numbered("table")
    header = tuple((pages.words(key),) for key in keys)
    yield TableBlock(
        header, tuple(lines), align, number, (pages.words(caption),), anchor, holds=caption
    )


def unchecked_table(pages: Pages, sections: Sequence[Names]) -> Iterator[Block]:
    """What several sections leave out alike stands once, at the head, with those sections."""
    alike: dict[tuple[Inline, ...], list[int | None]] = {}
    for each in pages.record.unchecked:
        cells = (titled(pages, each), _cited(pages, each), pages.words.prose(each.reason))
        alike.setdefault(cells, []).append(each.section)
    rows: list[tuple[int | None, tuple[Inline, ...]]] = []
    for (title, *rest), found in sorted(alike.items(), key=lambda each: len(set(each[1])) == 1):
        if len(set(found)) == 1:
            rows.append((found[0], (title, *rest)))
        else:
            links = pages.in_sections(sections[i].path for i in found if i is not None)
            rows.append((None, ((*title, " (", *links, ")"), *rest)))
    keys = ("unchecked_requirement", "clause_title", "unchecked_reason")
    yield from _table(pages, sections, "unchecked_list", keys, "lll", rows)
    if any(len(set(found)) > 1 for found in alike.values()):
        yield Paragraph((pages.words("unchecked_counted"),), "note")


def unchecked_row(pages: Pages, each: Unchecked) -> TableRow:
    """Its line in a table of checks, where it has no value, limit or margin."""
    title = (*titled(pages, each), ": ", *pages.words.prose(each.reason))
    return TableRow((title, _cited(pages, each), BLANK, BLANK, BLANK, (pages.mark("unchecked"),)))


def claimed(pages: Pages, sections: Sequence[Names]) -> Iterator[Paragraph]:
    """That one section checks what another leaves out is, here, only the author's word."""
    for each in pages.record.supplied:
        names = sections[each.supplied_in or 0]
        if f"{each.method}: {each.name}" in names.section.supplies:
            said = pages.words("supplied_by_author", title=names.title)
            yield Paragraph((*titled(pages, each), f": {said}"), "warning")


def _departure(pages: Pages, each: Departure) -> tuple[Inline, ...]:
    words = pages.words

    def value(number: float | str | None, printed: str, blank: str) -> Inline:
        if number is None:
            return (words(blank),)
        if isinstance(number, str):
            return (words.text(each.choices.get(number, Text(number))),)
        return (atoms.quantity(printed, each.unit, words.language),)

    symbol = (atoms.symbol(words.text(each.symbol)),) if isinstance(each.value, float) else ()
    return (
        titled(pages, each, symbol),
        _cited(pages, each),
        value(each.value, each.printed, "departure_table"),
        value(each.rule_value, each.rule_printed, "departure_unknown"),
        (words(f"departure_{each.how}"),),
    )


def departures_table(pages: Pages, sections: Sequence[Names]) -> Iterator[Block]:
    rows = [(each.section, _departure(pages, each)) for each in pages.record.departures]
    keys = ("quantity", "clause_title", "departure_taken", "departure_rule", "origin")
    yield from _table(pages, sections, "departures", keys, "llrrl", rows)


def departure_line(pages: Pages, each: Departure) -> Inline:
    title, _, taken, rule, how = _departure(pages, each)
    return (*title, ": ", *taken, ", ", *how, f". {pages.words('departure_rule')}: ", *rule, ".")


def unchecked_line(pages: Pages, each: Unchecked) -> Inline:
    return (*titled(pages, each), ": ", *pages.words.prose(each.reason), ".")


def _short_name(pages: Pages, source: str) -> Inline:
    record, words = pages.record, pages.words
    name = words.text(record.editions.get(source) or record.sources[source]).rstrip(".")
    name = words("common_noun", name=name) if name[:1].islower() else name
    name = re.sub(r"(?<=[\w.]) (?=[\dIV]+\b)", "\u00a0", name)
    return (f"{name}\u00a0", Ref(f"source {source}"))


def _in_turn(pages: Pages, sources: Collection[str]) -> list[str]:
    """Those in force first."""
    cited = (name for name in pages.record.sources if name in sources)
    return sorted(cited, key=lambda name: pages.record.standings.get(name) != "in force")


def _naming(pages: Pages, phrase: str, sources: Collection[str]) -> Inline:
    """A sentence whose phrase has {rules} in it; nothing if no source is named."""
    names = [_short_name(pages, name) for name in _in_turn(pages, sources)]
    rules = listed([listed(names[:-1], "; "), *names[-1:]], pages.words("mention_and"))
    before, _, after = pages.words(phrase).partition("{rules}")
    return (before, *rules, after) if names else ()


def _required(record: Record) -> dict[str, bool]:
    """The sources of the requirements that have an answer, and whether any of them fails."""
    found: dict[str, bool] = {}
    for part in record.walk():
        judged = [(c.citation, c.verdict == "fail") for c in part.checks if c.verdict != "none"]
        judged += [(d.citation, True) for d in part.declarations if d.answer == "no"]
        for citation, failed in judged:
            found[citation.source] = found.get(citation.source, False) or failed
    # Theory is no rule. It is named only where it is alone, or is what fails.
    rules = {s: fails for s, fails in found.items() if fails or record.standings.get(s) != "theory"}
    return rules or found


def compliance(pages: Pages) -> Iterator[Paragraph]:
    """Whether the requirements are met, and of which rules and editions."""
    record, required = pages.record, _required(pages.record)
    failed = {name for name, fails in required.items() if fails}
    if not required.keys() & record.sources.keys():
        said = _naming(pages, "calculated_by", record.sources)
    elif record.verdict == "fail":
        others = _naming(pages, "checked_too", required.keys() - failed)
        said = listed([_naming(pages, "complies_fail", failed), others], " ")
    else:
        how = "_finding" if record.findings else "_departure" if record.departures else ""
        rest = (pages.words("complies_unchecked"),) if record.unchecked else ()
        said = listed([_naming(pages, f"complies{how}", required), rest], " ")
    yield from [Paragraph(said)] * bool(said)


def standings(pages: Pages) -> Iterator[Paragraph]:
    """Of each source that states one."""
    lots: dict[str, list[Inline]] = {}
    for name in _in_turn(pages, pages.record.sources):
        if standing := pages.record.standings.get(name):
            lots.setdefault(standing.replace(" ", "_"), []).append((Ref(f"source {name}"),))
    said = ((*listed(lot), "\u00a0— ", pages.words(f"standing_{key}")) for key, lot in lots.items())
    yield from [Paragraph((pages.words("standings"), *listed(said, "; "), "."))] * bool(lots)
