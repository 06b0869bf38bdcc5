"""Writing cells: addresses for slots, and the look of each kind of cell."""

from __future__ import annotations

import math
import re
from collections.abc import Iterable, Sequence
from copy import copy
from dataclasses import dataclass, field
from textwrap import wrap
from typing import Any

from openpyxl import Workbook
from openpyxl.formatting.rule import FormulaRule
from openpyxl.styles import Alignment, Border, Font, PatternFill, Side
from openpyxl.utils import get_column_letter
from openpyxl.worksheet.datavalidation import DataValidation
from openpyxl.worksheet.hyperlink import Hyperlink

from keelbook.base.errors import KeelbookError
from keelbook.record.rows import Cell
from keelbook.writers.excel.package import as_stored
from keelbook.writers.excel.part import Model
from keelbook.writers.excel.slots import TOKEN, Formula, Slot, printable

_LONGEST_FORMULA, _LONGEST_TITLE, _MOST_ROWS, _MOST_COLUMNS = 8192, 31, 1_048_576, 16_384
_LINE = 13.0
"""The height of a line of text, in points."""

_FONTS: dict[str, dict[str, Any]] = {
    "title": {"bold": True, "size": 14},
    "heading": {"bold": True, "size": 11},
    "header": {"bold": True},
    "caption": {"bold": True, "size": 12},
    "verdict": {"bold": True},
    "input": {"color": "0000C0"},
    "fixed": {"italic": True},
    "helper": {"color": "666666"},
    "piece": {"color": "666666"},
    "note": {"color": "555555", "size": 9},
    "link": {"bold": True, "underline": "single", "color": "1F3864"},
}
_FILLS = {"input": "FFF6CC", "fixed": "E4E0F0", "header": "E3E8EF", "heading": "F0F3F7"}
_SIGNALS = {
    "fail": ("9C0006", "FFC7CE"),
    "pass": ("006100", "DDF0DD"),
    "unknown": ("7F3F00", "FFD9A0"),
}


@dataclass(frozen=True)
class Place:
    sheet: str
    column: int
    row: int
    size: int


@dataclass
class Pen:
    model: Model
    workbook: Any = field(default_factory=Workbook)
    places: dict[int, Place] = field(default_factory=dict)
    results: dict[str, dict[str, Cell | bool]] = field(default_factory=dict)
    _waiting: list[tuple[Any, Slot]] = field(default_factory=list)
    _styles: dict[tuple[str, str, str], Any] = field(default_factory=dict)

    def __post_init__(self) -> None:
        self.workbook.remove(self.workbook.active)

    def sheet(self, title: str, widths: Sequence[float] = ()) -> Any:
        """Under a name that Excel allows, and that no other sheet has."""
        clean = " ".join(
            re.sub(r"[\[\]:*?/\\'\"!\U00010000-\U0010ffff]", " ", printable(title)).split()
        )
        taken, count = {name.casefold() for name in ("History", *self.results)}, 1
        name = clean if len(clean) <= _LONGEST_TITLE else clean[: _LONGEST_TITLE - 1].strip() + "…"
        while not name or name.casefold() in taken:
            count += 1
            name = f"{clean[: _LONGEST_TITLE - 7].strip()} ({count})".strip()
        sheet = self.workbook.create_sheet(name)
        self.results[name] = {}
        for column, width in enumerate(widths, 1):
            sheet.column_dimensions[get_column_letter(column)].width = width
        sheet.sheet_view.showGridLines = False
        sheet.page_setup.orientation, sheet.page_setup.paperSize = "landscape", 9
        sheet.sheet_properties.pageSetUpPr.fitToPage, sheet.page_setup.fitToHeight = True, 0
        sheet.page_margins.left = sheet.page_margins.right = 0.5
        sheet.page_margins.top, sheet.page_margins.bottom = 0.6, 0.8
        sheet.oddFooter.left.text, sheet.oddFooter.right.text = "&A", "&P / &N"
        return sheet

    def put(
        self,
        sheet: Any,
        row: int,
        column: int,
        value: Cell | bool,
        look: str,
        align: str = "left",
        form: str = "General",
    ) -> Any:
        """Text stays text, whatever it starts with."""
        cell = sheet.cell(row, column)
        risky = isinstance(value, str) and value[:1] in ("=", "+", "-", "@", "'")
        key = look, align + "'" * risky, form
        if key in self._styles:
            cell._style = copy(self._styles[key])
        else:
            _dress(cell, look, align, form)
            cell.quotePrefix = risky
            self._styles[key] = copy(cell._style)
        if isinstance(value, str) and value:
            cell.value, cell.data_type = as_stored(value), "s"
        elif value != "":
            cell.value = value
        return cell

    def line(self, sheet: Any, row: int, text: str, look: str, columns: int) -> Any:
        """Text across several columns."""
        cell = self.put(sheet, row, 1, text, look)
        sheet.merge_cells(start_row=row, end_row=row, start_column=1, end_column=columns)
        width = sum(_width(sheet, column) for column in range(1, columns + 1))
        size = _FONTS.get(look, {}).get("size", 10) / 10
        sheet.row_dimensions[row].height = min(_lines(text, width / size) * _LINE * size + 4, 409)
        return cell

    def texts(
        self, sheet: Any, row: int, texts: Iterable[tuple[int, str, str]], align: str = "left"
    ) -> None:
        """Each with its column and its look, in a row that is tall enough for them."""
        lines = 1
        for column, text, look in texts:
            self.put(sheet, row, column, text, look, align)
            lines = max(lines, _lines(text, _width(sheet, column)))
        height = sheet.row_dimensions[row].height or 0
        sheet.row_dimensions[row].height = min(max(height, lines * _LINE + 3), 409)

    def link(self, cell: Any, sheet: str) -> None:
        cell.hyperlink = Hyperlink(cell.coordinate, location=f"'{sheet}'!A1")

    def place(self, sheet: Any, row: int, column: int, slot: Slot, size: int = 1) -> None:
        if row + size > _MOST_ROWS or column > _MOST_COLUMNS:
            raise KeelbookError("the tables are too large for a sheet of Excel; split the case")
        self.places[slot.id] = Place(sheet.title, column, row, size)
        self._waiting.append((sheet, slot))

    def echo(self, sheet: Any, row: int, column: int, slot: Slot) -> Slot:
        """A cell that shows a value that stands elsewhere."""
        role = "formula" if slot.role == "input" else slot.role
        formula = f'IF({slot.cell}="",NA(),{slot.cell})' if slot.role == "input" else slot.cell
        shown = self.model.new(
            role=role,
            formula=formula,
            recorded=slot.recorded,
            decimals=slot.decimals,
            text=slot.text,
        )
        self.place(sheet, row, column, shown)
        return shown

    def finish(self) -> None:
        """Write the slots, now that each has its address."""
        for sheet, slot in self._waiting:
            self._write(sheet, slot, self.places[slot.id])
        said = self.model.said
        tests = {
            "unknown": f"IFERROR(OR(A1={said('xlsx_recalculate')},A1={said('xlsx_invalid')},"
            f"A1={said('unchecked')},A1={said('overall_conditional')}),TRUE)",
            "fail": f"A1={said('fail')}",
            "pass": f"A1={said('pass')}",
        }
        for sheet in self.workbook.worksheets:
            # Only live cells are coloured. A1 is there as the origin of the tests.
            area = " ".join(["A1", *self._live_ranges(sheet.title)])
            for signal, test in tests.items():
                ink, paper = _SIGNALS[signal]
                rule = FormulaRule([test], font=Font(color=ink), fill=PatternFill(bgColor=paper))
                sheet.conditional_formatting.add(area, rule)

    def _live_ranges(self, sheet: str) -> list[str]:
        rows: dict[str, list[int]] = {}
        for place in (each for each in self.places.values() if each.sheet == sheet and each.size):
            ends = rows.setdefault(get_column_letter(place.column), [])
            ends += [place.row, place.row + place.size - 1]
        return [f"{column}{min(ends)}:{column}{max(ends)}" for column, ends in rows.items()]

    def _write(self, sheet: Any, slot: Slot, place: Place) -> None:
        form, results = number_format(slot), self.results[sheet.title]
        align = (
            "center" if slot.role == "verdict" else "left" if slot.text and slot.table else "right"
        )
        for index in range(place.size):
            content = Formula(slot.formula) if slot.formula else slot.cells[index]
            constant = None if isinstance(content, Formula) else content
            cell = self.put(
                sheet, place.row + index, place.column, constant, slot.role, align, form
            )
            if isinstance(content, Formula):
                text = "=" + self.resolved(content.text, sheet.title, index)
                if len(text) > _LONGEST_FORMULA:
                    raise KeelbookError(
                        f"the formula of {slot.name} is too long for Excel; split it into steps"
                    )
                cell.value = as_stored(text)
                results[cell.coordinate] = slot.recorded[index] if slot.recorded else None
        listed = ",".join(slot.options)
        plain = listed.count(",") == len(slot.options) - 1 and '"' not in listed
        if slot.role == "input" and plain and len(listed) < 255 and place.size:
            choice = DataValidation(
                type="list",
                formula1=f'"{printable(listed)}"',
                allow_blank=True,
                showErrorMessage=True,
            )
            choice.add(self.resolved(slot.range, sheet.title).replace("$", ""))
            sheet.add_data_validation(choice)

    def resolved(self, formula: str, sheet: str = "", index: int = 0) -> str:
        def address(token: re.Match[str]) -> str:
            place, kind = self.places[int(token[1])], token[2]
            letter, slot = get_column_letter(place.column), self.model.slots[int(token[1])]
            prefix = "" if place.sheet == sheet else f"'{place.sheet}'!"
            if not kind and slot.table:
                return f"{prefix}{letter}{place.row + index}"
            if kind in ("", "@"):
                return f"{prefix}${letter}${place.row + int(token[3] or 0)}"
            last = self.places[int(token[3])] if kind == "~" else place
            end = last.row + (int(token[3]) if kind == ":" and token[3] else last.size - 1)
            return f"{prefix}${letter}${place.row}:${get_column_letter(last.column)}${end}"

        return TOKEN.sub(address, formula)


def number_format(slot: Slot) -> str:
    """Enough decimals for the recorded numbers, and for others of their size."""
    sizes = [abs(cell) for cell in slot.recorded if isinstance(cell, float) and cell]
    if slot.role == "input" and slot.text:
        return "@"
    if slot.role in ("input", "rule") or (slot.decimals is None and not sizes):
        return "General"
    decimals = slot.decimals
    if decimals is None:
        top = math.floor(math.log10(max(sizes)))
        if not -5 < top < 10:
            return "0.000E+00"
        decimals = max((4 if slot.table else 3) - top, 0)
    return "0." + "0" * decimals if decimals else "0"


def _dress(cell: Any, look: str, align: str, form: str) -> None:
    cell.font = Font(**{"name": "Arial", "size": 10} | _FONTS.get(look, {}))
    cell.alignment = Alignment(
        horizontal=align,
        indent=int(align != "center"),
        vertical="center",
        wrap_text=look != "caption",
    )
    cell.number_format = form
    if look in _FILLS:
        cell.fill = PatternFill("solid", fgColor=_FILLS[look])
    rule = Side("thin", color="808080" if look == "input" else "D0D0D0")
    if look in ("input", "header"):
        cell.border = Border(rule, rule, rule, rule)
    elif look not in ("title", "heading", "caption", "prose"):
        cell.border = Border(bottom=rule)


def _width(sheet: Any, column: int) -> float:
    return float(sheet.column_dimensions[get_column_letter(column)].width)


def _lines(text: str, width: float) -> int:
    return sum(len(wrap(line, max(int(width * 1.05) - 1, 1))) or 1 for line in text.split("\n"))
