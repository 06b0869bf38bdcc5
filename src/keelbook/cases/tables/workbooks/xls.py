"""A workbook of Excel 97 to 2003."""

from __future__ import annotations

import io

import xlrd

from keelbook.base.errors import KeelbookError
from keelbook.cases.tables.sheet import Sheet, Window
from keelbook.cases.tables.workbooks import cells
from keelbook.cases.tables.workbooks.packing import as_bad_input


class Xls:
    def __init__(self, data: bytes) -> None:
        try:
            self._book = xlrd.open_workbook(
                file_contents=data, formatting_info=True, ragged_rows=True, logfile=io.StringIO()
            )
        except Exception:
            raise KeelbookError(
                "this workbook has a password or is damaged; save it as a plain .xlsx or CSV"
            ) from None
        self.titles: list[str] = self._book.sheet_names()
        self.visible = [page.name for page in self._book.sheets() if not page.visibility]

    def named_range(self, name: str, title: str) -> tuple[str, str] | None:
        for scope in (self.titles.index(title), -1) if title else (-1,):
            if entry := self._book.name_and_scope_map.get((name.lower(), scope)):
                with as_bad_input():
                    page, top, bottom, left, right = entry.area2d(clipped=False)
                return (
                    page.name,
                    f"{xlrd.cellname(top, left)}:{xlrd.cellname(bottom - 1, right - 1)}",
                )
        return None

    def sheet(self, title: str, place: str, window: Window, most: int | None = None) -> Sheet:
        with as_bad_input():
            page = self._book.sheet_by_name(title)
            rows = (
                (line, [*enumerate(map(self._value, row))])
                for line, row in enumerate(page.get_rows(), 1)
            )
            merges = [
                Window(top + 1, end, left, right - 1) for top, end, left, right in page.merged_cells
            ]
            hidden = [index + 1 for index, row in page.rowinfo_map.items() if row.hidden]
            return cells.gather(rows, place, window, most, lambda: (merges, hidden))

    def _value(self, cell: xlrd.sheet.Cell) -> object:
        match cell.ctype:
            case xlrd.XL_CELL_NUMBER:
                shown = self._book.format_map.get(self._book.xf_list[cell.xf_index].format_key)
                return cells.formatted(cell.value, (shown and shown.format_str) or "")
            case xlrd.XL_CELL_DATE:
                return xlrd.xldate_as_datetime(cell.value, self._book.datemode)
            case xlrd.XL_CELL_ERROR:
                return cells.error(xlrd.error_text_from_code.get(cell.value, ""))
            case xlrd.XL_CELL_BOOLEAN:
                return bool(cell.value)
        return cells.text(cell.value)
