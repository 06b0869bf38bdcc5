"""What any version of Keelbook prints of a Record, for pages that this one would set otherwise."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence

from keelbook.document.blocks import Document
from keelbook.document.transcript import bare, transcript
from keelbook.document.wording import Wording
from keelbook.record.model import Check


def missing_facts(texts: Sequence[str], document: Document) -> Iterator[tuple[str, str]]:
    """What the pages do not show, each with the name of its step or check."""
    record, words = document.record, document.words
    pages = _squeezed("".join(texts))
    printed_today = _squeezed("".join(run.text for run in transcript(document)))
    for section in record.sections:
        for step in (s for s in section.steps if s.arithmetic and not s.table):
            number = _number(step.printed or "")
            if number in printed_today and number not in pages:
                yield f"{step.name} = {step.printed}", step.name
        for check in (*section.checks, *filter(None, [section.governing()])):
            if check.outcome in ("pass", "fail") and not re.search(
                _summary_row(check, words), pages
            ):
                yield (
                    f'the check {check.name} with its limit, as "{words(check.verdict)}"',
                    check.name,
                )
    if record.verdict == "fail" and _squeezed(words("conclusion_fail")) not in pages:
        yield f'"{words("conclusion_fail")}"', ""
    owned = [(each.name, words.text(each.label)) for each in record.unchecked]
    owned += [(each.name, words.text(each.label)) for each in record.departures]
    owned += [("", words.text(text)) for text in record.findings]
    if record.unchecked:
        owned.append(("", words("overall_unchecked", count=len(record.unchecked))))
    if record.departures:
        owned.append(("", words("overall_departures", count=len(record.departures))))
    for name, text in owned:
        if _squeezed(text) in printed_today and _squeezed(text) not in pages:
            yield f'"{text}"', name


def _squeezed(text: str) -> str:
    return bare(text).replace(",", ".")


def _number(printed: str) -> str:
    return _squeezed(printed.partition("e")[0].replace("-", "−"))


def _summary_row(check: Check, words: Wording) -> str:
    """The label, then the value, the limit and the verdict close together."""
    label = re.escape(_squeezed(words.text(check.label))[:40])
    # The last word of "Not met" is not "Met".
    denial = _squeezed(words("fail")).removesuffix(_squeezed(words("pass")))
    verdict = f"(?<!{re.escape(denial)})" + re.escape(_squeezed(words(check.verdict)))
    if not (check.margin and check.facts):
        return f"{label}.{{0,600}}?{verdict}"
    fact = check.facts[0]
    left, right, margin = (
        re.escape(_number(n.printed)) for n in (fact.left, fact.right, check.margin)
    )
    unit = r"(?:[^\d.<>≤≥][^<>≤≥]{0,24}?|10−?\d[^<>≤≥]{0,24}?)?"
    margin = f"(?:{margin}|>100|<−100|{left}{'|' * check.nominal})"
    return f"{label}.{{0,600}}?{left}{unit}[<>≤≥]{right}{unit}{margin}{unit}{verdict}"
