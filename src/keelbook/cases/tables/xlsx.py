"""An XLSX workbook's sheets, with what a plain reading of their values would hide."""

from __future__ import annotations

import io
import re
import warnings
import zipfile
from bisect import bisect_left, bisect_right
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import openpyxl
from openpyxl.worksheet._reader import FORMULA_TAG, WorkSheetParser

from keelbook.base import limits
from keelbook.base.errors import KeelbookError
from keelbook.cases.tables.sheet import (
    Fault,
    Merged,
    Percent,
    Sheet,
    Window,
    parse_window,
    require_size,
)

_UNCALCULATED = Fault(
    "the formula has no saved value; open the workbook in a spreadsheet, recalculate and save it"
)
_ERROR = re.compile(r"#[A-Z/0]{3,9}[!?]?")


class Workbook:
    def __init__(self, data: bytes) -> None:
        with _as_bad_input():
            with zipfile.ZipFile(io.BytesIO(data)) as archive:
                _require_modest(archive, len(data))
                # A program that writes formulas without working them out stores 0, and this flag.
                parts = [name for name in archive.namelist() if name.endswith("/workbook.xml")]
                self._unworked = any(
                    re.search(rb'fullCalcOnLoad="(1|true)"', archive.read(name)) for name in parts
                )
            self._book = openpyxl.load_workbook(io.BytesIO(data), read_only=True, keep_links=False)
            self.titles: list[str] = [sheet.title for sheet in self._book.worksheets]
            self.visible = [s.title for s in self._book.worksheets if s.sheet_state == "visible"]

    def named_range(self, name: str, title: str) -> tuple[str, str] | None:
        """The sheet and the cells that a name stands for, as seen from the sheet ``title``."""
        with _as_bad_input():
            local = self._book[title].defined_names if title else {}
            for known, entry in (*local.items(), *self._book.defined_names.items()):
                if known.lower() == name.lower() and len(found := list(entry.destinations)) == 1:
                    return found[0][0].replace("''", "'"), found[0][1]
        return None

    def sheet(self, title: str, place: str, window: Window, most: int | None = None) -> Sheet:
        """A sheet's rows; with ``most``, only so many of the first."""
        with _as_bad_input(), (page := self._book[title])._get_source() as source:
            parser = _Parser(source, page, self._unworked)
            rows: list[list[object]] = []
            lines: list[int] = []
            widest = 0
            for line, cells in parser.parse():
                if window.top <= line <= window.bottom and (row := _row(cells, window)):
                    rows.append(row)
                    lines.append(line)
                    require_size(len(rows), widest := max(widest, len(row)))
                if len(rows) == most:
                    break
            merges = parser.merged_cells.mergeCell if parser.merged_cells else []
            _mark_merged(rows, lines, [parse_window(m.ref) for m in merges if ":" in m.ref], window)
            hidden = frozenset(
                int(float(line))
                for line, attributes in parser.row_dimensions.items()
                if attributes.get("hidden") in ("1", "true")
            )
        return Sheet(place=place, rows=rows, lines=lines, left=window.left, hidden=hidden)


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
        self.percent: dict[int, bool] = {}

    def parse_cell(self, element: Any) -> tuple[int, object]:
        cell = super().parse_cell(element)
        value, kind, style = cell["value"], cell["data_type"], cell["style_id"] or 0
        if kind == "e":
            shown = value if _ERROR.fullmatch(str(value)) else "value"
            value = Fault(f"the cell holds the error {shown}; mend it in the spreadsheet")
        elif (
            kind == "n"
            and (value is None or (value == 0 and self.unworked))
            and element.find(FORMULA_TAG) is not None
        ):
            value = _UNCALCULATED
        elif value is None or isinstance(value, str):
            value = (value or "").strip()
        elif kind == "n" and self._is_percent(style):
            value = Percent(float(f"{value * 100:.15g}"))
        return cell["column"] - 1, value

    def _is_percent(self, style: int) -> bool:
        if style not in self.percent:
            shown = openpyxl.cell.read_only.ReadOnlyCell(self.page, 1, 1, 0, "n", style)
            self.percent[style] = "%" in re.sub(r'"[^"]*"|[\\_*].', "", shown.number_format or "")
        return self.percent[style]


def _row(cells: list[tuple[int, object]], window: Window) -> list[object]:
    filled = {
        position - window.left: value
        for position, value in cells
        if value != "" and window.left <= position <= window.right
    }
    return [filled.get(position, "") for position in range(max(filled, default=-1) + 1)]


def _mark_merged(
    rows: list[list[object]], lines: list[int], merges: list[Window], window: Window
) -> None:
    widest, marked = max(map(len, rows), default=0), 0
    for merge in merges:
        first, end = bisect_left(lines, merge.top), bisect_right(lines, merge.bottom)
        left, right = merge.left - window.left, min(merge.right - window.left + 1, widest)
        if first == end or lines[first] != merge.top or not 0 <= left < len(rows[first]):
            continue
        if (marked := marked + (end - first) * (right - left)) > limits.TABLE_CELLS:
            raise KeelbookError("too many of its cells are merged; save the table alone")
        if (value := rows[first][left]) == "":
            continue
        for row in rows[first:end]:
            row += [""] * (right - len(row))
            row[left:right] = [Merged(value, False), *[Merged(value, True)] * (right - left - 1)]
        rows[first][left] = value


def _require_modest(archive: zipfile.ZipFile, size: int) -> None:
    """zipfile never unpacks more than a part's stated size, so the statement can be trusted."""
    unpacked = sum(part.file_size for part in archive.infolist())
    if unpacked > min(limits.UNPACKED_BYTES, max(limits.TOML_BYTES, size * limits.PACKING_RATIO)):
        raise KeelbookError(
            f"the workbook unpacks to {unpacked // limits.MEGABYTE} MB; the limit is "
            f"{limits.UNPACKED_BYTES // limits.MEGABYTE} MB, and {limits.PACKING_RATIO} times its "
            "own size. Save the table alone, as a new workbook or as CSV"
        )
    for part in archive.infolist():
        if part.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
            raise zipfile.BadZipFile
        # Entities would unpack further still, and no spreadsheet writes them.
        with archive.open(part) as file:
            tail = b""
            while block := file.read(limits.MEGABYTE):
                if b"<!ENTITY" in (tail := tail[-8:] + block.replace(b"\0", b"")):
                    raise zipfile.BadZipFile


@contextmanager
def _as_bad_input() -> Iterator[None]:
    """openpyxl meets a damaged file with errors of every class, and an odd one with warnings."""
    try:
        with warnings.catch_warnings(action="ignore"):
            yield
    except KeelbookError:
        raise
    except Exception:
        raise KeelbookError(
            "this is not a whole XLSX workbook; open it in a spreadsheet and save it as .xlsx"
        ) from None
