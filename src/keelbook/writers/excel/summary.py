"""The first sheet: the verdict, each check, the principal results, and how to read the rest."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import Any

from keelbook.document.blocks import Inline, Mark, Ref
from keelbook.document.parts.account import departure_line, headline, unchecked_line
from keelbook.document.parts.summary import cautions
from keelbook.document.typeset.inline import to_plain
from keelbook.writers.excel.checks import given_valid_inputs, worst
from keelbook.writers.excel.part import Model, Part
from keelbook.writers.excel.pen import Pen
from keelbook.writers.excel.slots import span

WIDTHS = (62, 24, 14, 4, 14, 10, 11, 8, 27)
_VERDICT = len(WIDTHS)


def book_title(model: Model) -> str:
    alone = model.sections[0].names.title if len(model.sections) == 1 else ""
    return model.words.text(model.pages.record.book.title) or alone or model.words("book")


def write_summary(pen: Pen, sheet: Any, sheets: Sequence[str]) -> None:
    """``sheets`` names each section's sheet of values."""
    model, words, record = pen.model, pen.model.words, pen.model.pages.record
    book = record.book
    number = words.designation(book.number, book.revision)
    about = [words.text(book.subject), number, words.date(book.date)]
    about.append(words("made_with", version=record.keelbook))
    pen.line(sheet, 1, book_title(model), "title", _VERDICT)
    pen.line(sheet, 2, " · ".join(filter(None, about)), "prose", _VERDICT)
    for row, key in enumerate(("xlsx_verdict", "xlsx_all_valid", "xlsx_verdict_recorded"), 3):
        pen.texts(sheet, row, [(1, words(key), "verdict" if row == 3 else "text")])
    sheet.row_dimensions[3].height = 30
    pen.place(sheet, 3, 2, model.verdict)
    pen.put(sheet, 5, 2, model.verdict.recorded[0], "text", "center")
    pen.line(sheet, 6, headline(record, words).text, "prose", _VERDICT)
    pen.place(sheet, 4, 2, model.validity)
    sheet.freeze_panes = "A4"
    row = _header(pen, sheet, 7, "xlsx_section", ["", "", "", "", "", "", "", "verdict"])
    verdicts = []
    for index, (part, name) in enumerate(zip(model.sections, sheets, strict=True), 1):
        title = f"{index}  {part.names.title or part.section.method}"
        pen.link(pen.line(sheet, row, title, "link", _VERDICT - 1), name)
        verdicts.append(pen.echo(sheet, row, _VERDICT, part.closing[-1]))
        row += 1
    verdict = worst(model, [span(verdicts)] if verdicts else [])
    model.verdict.formula = given_valid_inputs(model, verdict)
    row = _results(pen, sheet, _checks(pen, sheet, row + 1))
    for heading, texts in (
        ("unchecked_list", [_plain(unchecked_line(model.pages, e)) for e in record.unchecked]),
        ("departures", [_plain(departure_line(model.pages, e)) for e in record.departures]),
        ("xlsx_remarks", list(_cautions(model))),
        ("xlsx_guide", words.phrases["xlsx_guide_lines"]),
        (
            "references",
            [f"[{i}] {words.text(t)}" for i, t in enumerate(record.sources.values(), 1)],
        ),
    ):
        if texts:
            pen.line(sheet, row, words(heading), "heading", _VERDICT)
            for row_, text in enumerate(texts, row + 1):
                pen.line(sheet, row_, text, "prose", _VERDICT)
            row += len(texts) + 2


def _header(pen: Pen, sheet: Any, row: int, first: str, keys: Sequence[str]) -> int:
    texts = [key and pen.model.words(key) for key in (first, *keys)]
    pen.texts(
        sheet, row, [(column, text, "heading") for column, text in enumerate(texts, 1)], "center"
    )
    pen.put(sheet, row, 1, texts[0], "heading")
    return row + 1


def _title(part: Part) -> str:
    own = part.names.title or part.section.method
    if part.parent:
        return f"{_title(part.parent)} › {own}"
    return f"{part.model.sections.index(part) + 1}  {own}"


def _checks(pen: Pen, sheet: Any, row: int) -> int:
    parts = [part for top in pen.model.sections for part in top.walk() if part.judged]
    if not parts:
        return row
    keys = ["clause_title", "value", "", "xlsx_right", "unit", "margin", "", "verdict"]
    row = _header(pen, sheet, row, "check", keys)
    for part in parts:
        if len(parts) > 1 or part.parent:
            pen.line(sheet, row, _title(part), "verdict", _VERDICT)
            row += 1
        for judged in part.judged:
            verdict, units = (
                judged.verdict,
                [pen.model.words.unit(each.unit) for each in judged.figures],
            )
            texts = dict.fromkeys(range(1, _VERDICT), "") | {1: verdict.topic, 2: verdict.clause}
            texts |= {4: judged.sign, 6: units[0], 8: units[2]} if units else {}
            pen.texts(sheet, row, [(column, text, "text") for column, text in texts.items()])
            for column, slot in (
                *zip((3, 5, 7), judged.figures, strict=False),
                (_VERDICT, verdict),
            ):
                pen.echo(sheet, row, column, slot)
            row += 1
    return row + 1


def _results(pen: Pen, sheet: Any, row: int) -> int:
    model = pen.model
    listed = [(p, [n for n in p.section.results if n in p.section.values]) for p in model.sections]
    if not any(names for _, names in listed):
        return row
    row = _header(pen, sheet, row, "results", ["symbol", "value", "", "unit", "", "", "", ""])
    for part, names in listed:
        if names and len(listed) > 1:
            pen.line(sheet, row, _title(part), "verdict", _VERDICT)
            row += 1
        for slot in filter(None, map(part.slot, names)):
            texts = {1: slot.label, 2: slot.symbol, 4: "", 5: pen.model.words.unit(slot.unit)}
            pen.texts(sheet, row, [(column, text, "text") for column, text in texts.items()])
            pen.echo(sheet, row, 3, slot)
            row += 1
    return row + 1


def _cautions(model: Model) -> Iterator[str]:
    for paragraph in cautions(model.pages, [part.names for part in model.sections]):
        yield _plain(paragraph.content)


def _plain(content: Inline) -> str:
    """The book's own words, without their references to its pages."""
    pieces = (
        p if isinstance(p, str) else "" if isinstance(p, Ref | Mark) else to_plain(p)
        for p in content
    )
    return "".join(pieces).replace(" ()", "")
