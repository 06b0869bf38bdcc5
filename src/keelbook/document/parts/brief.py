"""A run of a method that another run has already shown step by step: its values and verdicts."""

from __future__ import annotations

from collections.abc import Iterator

from keelbook.document.blocks import Block, Inline, Paragraph, TableBlock, TableRow
from keelbook.document.names import Names
from keelbook.document.numbering import listed
from keelbook.document.parts.checks import checks_table, summary_row

_ACROSS = 4


def outcome(names: Names) -> Iterator[Block]:
    words, section = names.words, names.section
    numbers: list[tuple[Inline, Inline]] = []
    worded: list[Inline] = []
    for name in (name for step in section.steps for name in step.gives):
        if (value := section.values.get(name)) and isinstance(value.value, str):
            worded.append((f"{words.running(value.label)}: {names.word(name, value.value)}",))
        elif value:
            shown = names.quantity(name, value.value, value.printed, value.unit)
            numbers.append(((names.symbol(name),), (shown,)))
    if worded or len(numbers) in range(1, _ACROSS):
        few = [(*symbol, " = ", *shown) for symbol, shown in numbers if len(numbers) < _ACROSS]
        yield Paragraph((words("brief"), " ", *listed([*worded, *few], "; "), "."))
    elif numbers:
        yield Paragraph((words("brief"),), "lead")
    if len(numbers) >= _ACROSS:
        padded = [
            *(cell for pair in numbers for cell in pair),
            *[()] * (-2 * len(numbers) % (2 * _ACROSS)),
        ]
        rows = (padded[start : start + 2 * _ACROSS] for start in range(0, len(padded), 2 * _ACROSS))
        yield TableBlock(
            (), tuple(TableRow(tuple(row)) for row in rows), "rr" + "sr" * (_ACROSS - 1)
        )
    if section.checks:
        yield checks_table(names.pages, [summary_row(names, check) for check in section.checks])
