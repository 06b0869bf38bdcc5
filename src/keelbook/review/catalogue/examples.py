"""Worked examples as blocks: what is given and expected and, if they are run, what is computed."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

from keelbook.base.errors import KeelbookError
from keelbook.document.blocks import Block, Inline, Mark, Paragraph, TableBlock, TableRow
from keelbook.document.numbering import Pages, listed
from keelbook.document.typeset import atoms
from keelbook.engine.examples import Comparison, run_example
from keelbook.expressions.units.spelling import parse_unit, split_quantity
from keelbook.rules.model import Method
from keelbook.rules.schema import Example

_MOST_ROWS = 25


@dataclass(frozen=True)
class Trial:
    example: Example
    comparisons: Sequence[Comparison] = ()
    error: str = ""

    @property
    def agrees(self) -> bool:
        return not self.error and all(each.agrees for each in self.comparisons)


def tried(method: Method, example: Example, folder: Path) -> Trial:
    try:
        return Trial(example, run_example(method, example, folder))
    except KeelbookError as error:
        return Trial(example, error=str(error))


def example_blocks(pages: Pages, trial: Trial) -> Iterator[Block]:
    words, example = pages.words, trial.example
    given = [(f"{name} = ", *_value(pages, value)) for name, value in example.given.items()]
    origin = words("example", origin=words.text(example.origin).rstrip("."))
    yield Paragraph(
        (origin, *((" ", words("example_given"), " ", *listed(given, "; "), ".") if given else ())),
        "lead",
    )
    if example.note or example.within:
        within = words("example_within", share=example.within) if example.within else ""
        yield Paragraph((f"{words.text(example.note)} {within}".strip(),), "note")
    if trial.error:
        yield Paragraph((Mark("fail", words("example_stopped")), f" {trial.error}"), "warning")
    if not trial.comparisons:
        stated = {**example.expect, **example.verdicts}
        expected = [(f"{name} = ", *_value(pages, value)) for name, value in stated.items()]
        yield Paragraph((words("example_expected"), ": ", *listed(expected, "; "), "."))
        return
    rows = []
    for each in trial.comparisons:
        mark = Mark("pass", words("agrees")) if each.agrees else Mark("fail", words("differs"))
        cells = (each.name,), _value(pages, each.expected), _value(pages, each.computed), (mark,)
        rows.append(TableRow(cells, "plain" if each.agrees else "fail"))
    keys = ("quantity", "example_expected", "example_computed", "verdict")
    yield TableBlock(tuple((words(key),) for key in keys), tuple(rows), "lwwl")


def _value(pages: Pages, value: object) -> Inline:
    words = pages.words
    if isinstance(value, list):
        if any(isinstance(item, dict) for item in value):
            rows = [", ".join(f"{k} = {v}" for k, v in row.items()) for row in value]
            whole = f"({' | '.join(rows)})"
            return (words("example_table", count=len(rows)) if len(rows) > _MOST_ROWS else whole,)
        return ("(", *listed((_value(pages, item) for item in value), "; "), ")")
    text = str(value).strip()
    if "\n" in text:
        rows = [line.strip() for line in text.split("\n")]
        if len(rows) > _MOST_ROWS:
            return (words("example_table", count=len(rows) - 1),)
        return (f"({' | '.join(row.replace(',', ', ') for row in rows)})",)
    if text in ("pass", "fail", "none"):
        return (words(text).lower(),)
    try:
        number, unit = split_quantity(text)
        float(number)
        return (atoms.quantity(number.lower(), str(parse_unit(unit)), words.language),)
    except (KeelbookError, ValueError):
        return (text or "–",)
