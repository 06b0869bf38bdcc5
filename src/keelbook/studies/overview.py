"""The outcomes of a sweep side by side: a table and plots, as a document or as CSV."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import suppress
from typing import Any

from keelbook.base.errors import KeelbookError
from keelbook.base.language import Language, Text
from keelbook.base.spreadsheets import csv_text
from keelbook.document.blocks import (
    Block,
    Document,
    FigureBlock,
    Inline,
    Mark,
    Paragraph,
    TableBlock,
    TableRow,
)
from keelbook.document.numbering import Pages
from keelbook.document.typeset import atoms, tree
from keelbook.document.typeset.tree import Node
from keelbook.expressions.units.unit import convert
from keelbook.record.model import Axis, Figure, Limit, Series, Value
from keelbook.rules.values import read_number
from keelbook.studies.sweep import Outcome

_MOST_COLUMNS, _MOST_PLOTS, _MOST_SERIES = 8, 8, 6


def _results(outcomes: Sequence[Outcome]) -> dict[str, Value]:
    return {name: value for outcome in outcomes for name, value in outcome.values.items()}


def _varied(outcomes: Sequence[Outcome]) -> list[str]:
    return list(dict.fromkeys(name for outcome in outcomes for name in outcome.variant.changes))


def _margin(outcome: Outcome) -> float | None:
    margin = outcome.governing and outcome.governing.margin
    return margin.value if margin and margin.unit == "%" else None


def _mark(pages: Pages, outcome: Outcome) -> Mark:
    open_ = outcome.unchecked and outcome.verdict != "fail"
    if outcome.findings and outcome.verdict == "pass" and not open_:
        return Mark("unchecked", pages.words("overall_conditional"))
    return pages.mark("unchecked" if open_ else outcome.verdict, of_several=True)


def to_rows(outcomes: Sequence[Outcome]) -> list[dict[str, Any]]:
    return [
        {
            "name": each.variant.name,
            "inputs": dict(each.variant.changes),
            "verdict": "error" if each.error else each.verdict,
            "unchecked": each.unchecked,
            "departures": each.departures,
            "findings": each.findings,
            "error": each.error,
            "warnings": [str(text) for text in each.warnings],
            "governing": each.governing.name if each.governing else "",
            "margin": _margin(each),
            "values": {n: {"value": v.value, "unit": v.unit} for n, v in each.values.items()},
            "book": str(each.book or ""),
        }
        for each in outcomes
    ]


def to_csv(outcomes: Sequence[Outcome]) -> bytes:
    varied, results = _varied(outcomes), _results(outcomes)
    titles = [f"{name} [{value.unit}]" if value.unit else name for name, value in results.items()]
    judged = ("verdict", "error", "unchecked", "departures", "findings")
    rows: list[list[object]] = [["name", *varied, *titles, "governing", "margin [%]", *judged]]
    for row in to_rows(outcomes):
        cells = [row["name"], *(row["inputs"].get(name) for name in varied)]
        cells += [row["values"].get(name, {}).get("value") for name in results]
        cells += [row[key] for key in ("governing", "margin", *judged)]
        rows.append(cells)
    return csv_text(rows, "\r\n").encode("utf-8-sig")


def compose_overview(outcomes: Sequence[Outcome], language: Language) -> Document:
    pages = Pages.without_case(language)
    words = pages.words
    blocks: list[Block] = [
        pages.heading(1, words("variants")),
        *_tables(pages, outcomes),
    ]
    for each in (each for each in outcomes if each.error):
        blocks.append(
            Paragraph((words("variant_error", name=each.variant.name), " ", each.error), "warning")
        )
    warned: dict[Text, list[str]] = {}
    for each in outcomes:
        for text in each.warnings:
            warned.setdefault(text, []).append(each.variant.name)
    for text, names in warned.items():
        where = f" ({words('variant').lower()} {', '.join(names)})"
        blocks.append(Paragraph((*words.prose(text), where), "warning"))
    for figure in _figures(pages, [each for each in outcomes if not each.error]):
        number, anchor = pages.numbered("figure")
        blocks.append(FigureBlock(figure, number, (words.text(figure.label),), anchor))
    return Document(pages.record, words, words("variants"), {"variants": tuple(blocks)}, {})


def _tables(pages: Pages, outcomes: Sequence[Outcome]) -> Iterator[Block]:
    words, varied, results = pages.words, _varied(outcomes), _results(outcomes)

    def judged(each: Outcome) -> list[Inline]:
        check = each.governing
        margin = check and check.margin
        return [
            (words.text(check.label) or check.name,) if check else ("–",),
            (atoms.quantity(margin.printed, margin.unit, words.language),) if margin else ("–",),
            (Mark("fail", words("variant_stopped")) if each.error else _mark(pages, each),),
        ]

    def shown(value: Value | None) -> Inline:
        if value is None or isinstance(value.value, str):
            return (
                words.text(value.choices.get(value.printed) or Text(value.printed))
                if value
                else "–",
            )
        return (atoms.number(value.printed, words.language),)

    def title(name: str) -> Node:
        symbol = atoms.symbol(words.text(results[name].symbol) or name)
        section = name.rpartition(".")[0]
        return tree.row(symbol, tree.Token(f" ({section})")) if section else symbol

    def table(header: list[Inline], cells: list[list[Inline]], align: str, caption: str) -> Block:
        rows = [
            TableRow(((each.variant.name,), *own), "fail" if each.verdict == "fail" else "plain")
            for each, own in zip(outcomes, cells, strict=True)
        ]
        number, anchor = pages.numbered("table")
        return TableBlock(
            ((words("variant"),), *header), tuple(rows), "l" + align, number, (caption,), anchor
        )

    yield table(
        [
            *((name,) for name in varied),
            *((words(k),) for k in ("governing_check", "margin", "verdict")),
        ],
        [[*((e.variant.changes.get(n, "–"),) for n in varied), *judged(e)] for e in outcomes],
        "w" * len(varied) + "lrl",
        words("checks"),
    )
    names = list(results)
    for part in (
        names[start : start + _MOST_COLUMNS] for start in range(0, len(names), _MOST_COLUMNS)
    ):
        units = [atoms.unit_alone(results[name].unit, words.language) for name in part]
        yield table(
            [
                (title(n), *((", ", u) if results[n].unit else ()))
                for n, u in zip(part, units, strict=True)
            ],
            [[shown(each.values.get(name)) for name in part] for each in outcomes],
            "w" * len(part),
            words("results"),
        )


def _abscissae(pages: Pages, outcomes: Sequence[Outcome]) -> tuple[Axis, list[float], list[str]]:
    """The first input that is a number in each variant, with the others' values as the groups."""
    varied = _varied(outcomes)
    for name in varied:
        with suppress(KeelbookError):
            read = [read_number(each.variant.changes.get(name, "")) for each in outcomes]
            xs = [convert(number, unit, read[0][1]) for number, unit in read]
            groups = [
                "; ".join(f"{n} = {v}" for n, v in each.variant.changes.items() if n != name)
                for each in outcomes
            ]
            if len(set(groups)) <= min(_MOST_SERIES, len(outcomes) // 2):
                return Axis(label=Text(name), unit=str(read[0][1])), xs, groups
    numbers = [float(number) for number in range(1, len(outcomes) + 1)]
    return Axis(label=Text(pages.words("variant"))), numbers, [""] * len(outcomes)


def _figures(pages: Pages, outcomes: Sequence[Outcome]) -> Iterator[Figure]:
    if len(outcomes) < 2:
        return
    across, xs, groups = _abscissae(pages, outcomes)
    style: Any = "line" if across.label.en in _varied(outcomes) else "bars"
    plotted = [(Text(pages.words("least_margin_plot")), "%", [_margin(each) for each in outcomes])]
    for name, value in _results(outcomes).items():
        found = [each.values[name].value if name in each.values else None for each in outcomes]
        numbers = [cell if isinstance(cell, float) else None for cell in found]
        plotted += [(value.label or Text(name), value.unit, numbers)] * (len(set(numbers)) > 1)
    for index, (label, unit, ys) in enumerate(plotted[:_MOST_PLOTS]):
        series = []
        for group in dict.fromkeys(groups):
            own = sorted(
                (x, y)
                for x, y, g in zip(xs, ys, groups, strict=True)
                if g == group and y is not None
            )
            if own:
                x, y = zip(*own, strict=True)
                series.append(Series(label=Text(group), style=style, x=x, y=y))
                series += [Series(style="points", x=x, y=y)] * (style == "line")
        if series:
            zero = (Limit(axis="y", value=0.0),) * (index == 0)
            axis = Axis(label=label, unit=unit)
            yield Figure(
                name="", label=label, order=0, x=across, y=axis, series=tuple(series), limits=zero
            )
