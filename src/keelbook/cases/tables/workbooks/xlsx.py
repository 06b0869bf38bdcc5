"""A workbook of Excel 2007 or later."""

from __future__ import annotations

import io
import re
from typing import Any
from zipfile import ZipFile

import openpyxl
from openpyxl.worksheet._reader import FORMULA_TAG, WorkSheetParser

from keelbook.cases.tables.sheet import Sheet, Window, parse_window
from keelbook.cases.tables.workbooks import cells
from keelbook.cases.tables.workbooks.packing import as_bad_input


class Xlsx:
    def __init__(self, data: bytes, archive: ZipFile) -> None:
        # A program that writes formulas without working them out stores 0, and this flag.
        parts = [name for name in archive.namelist() if name.endswith("/workbook.xml")]
        self._unworked = any(
            re.search(rb'fullCalcOnLoad="(1|true)"', archive.read(name)) for name in parts
        )
        self._book = openpyxl.load_workbook(io.BytesIO(data), read_only=True, keep_links=False)
        self.titles: list[str] = [sheet.title for sheet in self._book.worksheets]
        self.visible = [s.title for s in self._book.worksheets if s.sheet_state == "visible"]

    def named_range(self, name: str, title: str) -> tuple[str, str] | None:
        with as_bad_input():
            local = self._book[title].defined_names if title else {}
            for known, entry in (*local.items(), *self._book.defined_names.items()):
                if known.lower() == name.lower() and len(found := list(entry.destinations)) == 1:
                    return found[0][0].replace("''", "'"), found[0][1]
        return None

    def sheet(self, title: str, place: str, window: Window, most: int | None = None) -> Sheet:
        with as_bad_input(), (page := self._book[title])._get_source() as source:
            parser = _Parser(source, page, self._unworked)
            return cells.gather(parser.parse(), place, window, most, parser.layout)


class _Parser(WorkSheetParser):  # type: ignore[misc]
    """openpyxl's streaming parser. Its public readers give either formulas or their values, and
    either stream or know of merged cells and hidden rows; this gives them all in one pass."""

    def __init__(self, source: Any, page: Any, unworked: bool) -> None:
        book = page.parent
        super().__init__(
            source,
            page._shared_strings,
            data_only=True,
            epoch=book.epoch,
            date_formats=book._date_formats,
        )
        self.page, self.unworked = page, unworked
        self.formats: dict[int, str] = {}

    def parse_cell(self, element: Any) -> tuple[int, object]:
        cell = super().parse_cell(element)
        value, kind, style = cell["value"], cell["data_type"], cell["style_id"] or 0
        if kind == "e":
            value = cells.error(value)
        elif (
            kind == "n"
            and (value is None or (value == 0 and self.unworked))
            and element.find(FORMULA_TAG) is not None
        ):
            value = cells.UNCALCULATED
        elif value is None or isinstance(value, str):
            value = cells.text(value or "")
        elif kind == "n":
            value = cells.formatted(value, self._format(style))
        return cell["column"] - 1, value

    def _format(self, style: int) -> str:
        if style not in self.formats:
            shown = openpyxl.cell.read_only.ReadOnlyCell(self.page, 1, 1, 0, "n", style)
            self.formats[style] = shown.number_format or ""
        return self.formats[style]

    def layout(self) -> tuple[list[Window], list[int]]:
        merges = self.merged_cells.mergeCell if self.merged_cells else []
        hidden = [
            int(float(line))
            for line, attributes in self.row_dimensions.items()
            if attributes.get("hidden") in ("1", "true")
        ]
        return [parse_window(merge.ref) for merge in merges if ":" in merge.ref], hidden
