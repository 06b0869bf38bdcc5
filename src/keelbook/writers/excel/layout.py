"""The sheets: for each section one of values, and others for its tables."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Sequence
from typing import Any

from openpyxl.utils import get_column_letter
from openpyxl.workbook.defined_name import DefinedName

from keelbook.writers.excel.part import Model, Part
from keelbook.writers.excel.pen import Pen, number_format
from keelbook.writers.excel.slots import Slot, printable
from keelbook.writers.excel.summary import WIDTHS, book_title, write_summary

_HEADERS = ("quantity", "symbol", "value", "unit", "xlsx_formula", "clause_title")
_HEADERS_AFTER = ("xlsx_recorded", "xlsx_validity", "xlsx_name")
_WIDTHS = (50, 15, 17, 10, 56, 20, 15, 13, 16)
_VALUE, _RECORDED, _VALIDITY, _NAME = 3, 7, 8, 9
_TABLE_HEADER = 5
"""The rows above a table's cells: its title, and each column's label, formula, clause, symbol."""


def lay_out(model: Model) -> Pen:
    pen, words = Pen(model), model.words
    summary = pen.sheet(words("xlsx_summary"), WIDTHS)
    if model.common:
        sheet = _value_sheet(pen, words("xlsx_common"), words("xlsx_common"))
        _values(pen, sheet, 3, model.common)
        _name(pen, "common", model.common)
    titles = [_section(pen, part) for part in model.sections]
    if model.comparisons:
        sheet = pen.sheet(words("xlsx_comparisons"))
        sheet.sheet_state = "hidden"
        pen.put(sheet, 1, 1, words("xlsx_comparisons_note"), "note")
        for column, slot in enumerate(model.comparisons, 1):
            pen.put(sheet, 2, column, slot.label, "header")
            pen.place(sheet, 3, column, slot, len(slot.cells))
    write_summary(pen, summary, titles)
    pen.workbook.defined_names["verdict"] = _defined(pen, "verdict", model.verdict)
    pen.finish()
    properties = pen.workbook.properties
    properties.title, properties.creator = printable(book_title(model)), "Keelbook"
    return pen


def _value_sheet(pen: Pen, name: str, title: str) -> Any:
    sheet = pen.sheet(name, _WIDTHS)
    pen.line(sheet, 1, title, "title", len(_WIDTHS))
    headers = enumerate((*_HEADERS, *_HEADERS_AFTER), 1)
    pen.texts(
        sheet, 2, [(column, pen.model.words(key), "header") for column, key in headers], "center"
    )
    sheet.freeze_panes, sheet.print_title_rows = "A3", "2:2"
    return sheet


def _section(pen: Pen, top: Part) -> str:
    """Returns the name of its sheet of values."""
    words, number = pen.model.words, pen.model.sections.index(top) + 1
    title = top.names.title or top.section.method
    sheet, row = _value_sheet(pen, f"{number} {title}", f"{number}  {title}"), 3
    for part in top.walk():
        if part.parent:
            pen.line(sheet, row + 1, _path(part), "title", len(_WIDTHS))
            row += 2
        blocks = {"inputs": part.inputs, "xlsx_working": part.steps, "checks": part.checks}
        for heading, slots in (blocks | {"": part.closing, "xlsx_pieces": part.pieces}).items():
            if slots and heading:
                pen.line(sheet, row, words(heading), "heading", len(_WIDTHS))
                row += 1
            row = _values(pen, sheet, row, slots)
    _name(pen, f"section{number}", [*top.inputs, *top.steps])
    others = []
    for part, name in [(each, table) for each in top.walk() for table in each.columns]:
        table = part.section.tables[name]
        if part.parent or table.origin == "rule" or table.hidden:
            others.append((part, name))
        else:
            own = pen.sheet(f"{number} {words.text(table.label) or name}")
            _set_widths(own, [(part, name)])
            _table(pen, own, 1, part, name)
            own.freeze_panes = f"C{_TABLE_HEADER + 1}"
            own.print_title_rows = f"{_TABLE_HEADER}:{_TABLE_HEADER}"
    if others:
        rest, row = pen.sheet(f"{number} {words('xlsx_other_tables')}"), 1
        _set_widths(rest, others)
        for part, name in others:
            row = _table(pen, rest, row, part, name) + 1
    return str(sheet.title)


def _path(part: Part) -> str:
    title = part.names.title or part.section.method
    return f"{_path(part.parent)} › {title}" if part.parent and part.parent.parent else title


def _values(pen: Pen, sheet: Any, row: int, slots: Sequence[Slot]) -> int:
    topic = ""
    for slot in slots:
        if slot.topic and slot.topic != topic:
            topic = slot.topic
            pen.line(sheet, row, topic, "verdict", len(_WIDTHS))
            row += 1
        look: str = slot.role if slot.role in ("helper", "piece", "verdict") else "text"
        name = slot.name if " " not in slot.name and "(" not in slot.name else ""
        symbol = "" if slot.symbol == slot.label else slot.symbol
        texts = [
            (1, slot.label, look),
            (2, symbol, look),
            (4, pen.model.words.unit(slot.unit), look),
        ]
        texts += [(5, slot.statement, "text"), (6, slot.clause, "note"), (_NAME, name, "note")]
        pen.texts(sheet, row, [*texts, (_VALIDITY, "", "text")])
        recorded = slot.recorded[0] if slot.recorded else None
        pen.put(sheet, row, _RECORDED, recorded, "note", "right", number_format(slot))
        if slot.role == "verdict":
            # There is room for the longest verdict.
            sheet.row_dimensions[row].height = max(sheet.row_dimensions[row].height, 29)
        pen.place(sheet, row, _VALUE, slot)
        if slot.validity:
            pen.place(sheet, row, _VALIDITY, slot.validity)
        row += 1
    return row


def _ordered(part: Part, name: str) -> list[Slot]:
    """The pieces of long formulas stand last, where their errors are not counted."""
    return sorted(part.columns[name], key=lambda slot: slot.role == "piece")


def _row_names(part: Part, table: str) -> list[float | str]:
    """Formulas match names as they are typed, so a translation stands by the row's number."""
    short, rows = part.names.name_column(table), part.section.tables[table].rows
    cells = [str(cell or "") for cell in rows.columns[short]] if short else [""] * len(rows)
    pairs = enumerate(((cell, part.names.word("", cell)) for cell in cells), 1)
    return [row if shown == cell else f"{row}  {shown}" for row, (cell, shown) in pairs]


def _set_widths(sheet: Any, tables: Sequence[tuple[Part, str]]) -> None:
    widths = {1: 6.0}
    for part, name in tables:
        widths[1] = max(
            widths[1], *(min(len(str(row)) + 3, 50) for row in ["", *_row_names(part, name)])
        )
        for column, slot in enumerate(_ordered(part, name), 2):
            longest = max((len(cell) for cell in slot.recorded if isinstance(cell, str)), default=0)
            least = 26 if slot.role == "verdict" and slot.statement else 15
            width = max(least, min(longest + 2, 50), min(len(slot.statement) / 6, 40))
            widths[column] = max(widths.get(column, 0), width)
    for column, width in widths.items():
        sheet.column_dimensions[get_column_letter(column)].width = width
    if sum(widths.values()) > 330:
        # On one page it could not be read.
        sheet.sheet_properties.pageSetUpPr.fitToPage, sheet.page_setup.scale = False, 50
        sheet.print_title_cols = "A:B"


def _table(pen: Pen, sheet: Any, row: int, part: Part, name: str) -> int:
    words, size, slots = part.words, part.size(name), _ordered(part, name)
    title = words.text(part.section.tables[name].label) or name
    title += f" ({_path(part)})" if part.parent else ""
    pen.put(sheet, row, 1, title, "caption")
    columns = list(enumerate(slots, 2))
    symbols = [
        ", ".join(filter(None, (s.symbol, pen.model.words.unit(s.unit)))) or s.label for s in slots
    ]
    lines = [
        [(1, "", "header"), *((column, slot.label, "header") for column, slot in columns)],
        [(column, slot.statement, "note") for column, slot in columns],
        [(column, slot.clause, "note") for column, slot in columns],
        [(column, text, "header") for column, text in enumerate([words("row_sign"), *symbols], 1)],
    ]
    for offset, texts in enumerate(lines, 1):
        pen.texts(sheet, row + offset, texts, "center")
        sheet.row_dimensions[row + offset].hidden = not any(text for _, text, _ in texts)
    row += _TABLE_HEADER
    for index, text in enumerate(_row_names(part, name)):
        pen.put(sheet, row + index, 1, text, "helper")
    for column, slot in columns:
        pen.place(sheet, row, column, slot, size)
    return row + size


def _defined(pen: Pen, name: str, slot: Slot) -> Any:
    return DefinedName(name, attr_text=pen.resolved(slot.cell))


def _name(pen: Pen, prefix: str, slots: Sequence[Slot]) -> None:
    """Excel's names ignore case, so neither of D and d gets one."""
    named = [slot for slot in slots if re.fullmatch(r"[A-Za-z]\w{0,99}", slot.name, re.ASCII)]
    folded = Counter(slot.name.casefold() for slot in named)
    for slot in named:
        if folded[slot.name.casefold()] == 1:
            name = f"{prefix}_{slot.name}"
            pen.workbook.defined_names[name] = _defined(pen, name, slot)
