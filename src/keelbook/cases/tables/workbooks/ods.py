"""An OpenDocument spreadsheet, which stores each cell's value beside the text that it shows."""

from __future__ import annotations

import datetime
import re
from collections.abc import Iterator
from xml.etree.ElementTree import Element, fromstring
from zipfile import ZipFile

from keelbook.base import limits
from keelbook.cases.tables.sheet import Sheet, Window, require_size
from keelbook.cases.tables.workbooks import cells
from keelbook.cases.tables.workbooks.packing import as_bad_input

_OFFICE, _STYLE, _TABLE, _TEXT = (
    f"{{urn:oasis:names:tc:opendocument:xmlns:{name}:1.0}}"
    for name in ("office", "style", "table", "text")
)
_CALC = "{urn:org:documentfoundation:names:experimental:calc:xmlns:calcext:1.0}"
_ADDRESS = re.compile(r"\$?'?(.*?)'?\.([$\w]+):.*\.([$\w]+)")
_SHOWN = re.compile(r"\D*(\d(?:[\d\s.,'’]*\d)?)([eE][-+]?\d+)?(?:/ *\d+)?(.*)", re.DOTALL)


class Ods:
    def __init__(self, archive: ZipFile) -> None:
        root = fromstring(archive.read("content.xml"))
        (self._body,) = root.iter(f"{_OFFICE}spreadsheet")
        self._sheets = {t.attrib[f"{_TABLE}name"]: t for t in self._body.findall(f"{_TABLE}table")}
        hiding = {
            style.get(f"{_STYLE}name")
            for style in root.iter(f"{_STYLE}style")
            if any(part.get(f"{_TABLE}display") == "false" for part in style)
        }
        self.titles = list(self._sheets)
        self.visible = [
            title for title, t in self._sheets.items() if t.get(f"{_TABLE}style-name") not in hiding
        ]

    def named_range(self, name: str, title: str) -> tuple[str, str] | None:
        for owner in (self._sheets[title], self._body) if title else (self._body,):
            for entry in owner.findall(f"{_TABLE}named-expressions/{_TABLE}named-range"):
                found = _ADDRESS.fullmatch(entry.get(f"{_TABLE}cell-range-address", ""))
                if found and entry.get(f"{_TABLE}name", "").lower() == name.lower():
                    return found[1].replace("''", "'"), f"{found[2]}:{found[3]}"
        return None

    def sheet(self, title: str, place: str, window: Window, most: int | None = None) -> Sheet:
        merges, hidden = list[Window](), set[int]()

        def rows() -> Iterator[tuple[int, cells.Placed]]:
            line = 1
            for row in self._sheets[title].iter(f"{_TABLE}table-row"):
                count = _count(row, "rows-repeated")
                if filled := list(_cells(row, line, window, merges)):
                    for number in range(
                        max(line, window.top), min(line + count, window.bottom + 1)
                    ):
                        if row.get(f"{_TABLE}visibility", "visible") != "visible":
                            hidden.add(number)
                        yield number, filled
                line += count

        with as_bad_input():
            return cells.gather(rows(), place, window, most, lambda: (merges, hidden))


def _count(element: Element, what: str) -> int:
    return max(int(element.get(f"{_TABLE}number-{what}", 1)), 1)


def _cells(
    row: Element, line: int, window: Window, merges: list[Window]
) -> Iterator[tuple[int, object]]:
    position = 0
    for cell in row:
        count = _count(cell, "columns-repeated")
        down, along = _count(cell, "rows-spanned"), _count(cell, "columns-spanned")
        if down * along > 1:
            merges.append(Window(line, line + down - 1, position, position + along - 1))
        if cell.tag == f"{_TABLE}table-cell" and (value := _value(cell)) != "":
            places = range(max(position, window.left), min(position + count, window.right + 1))
            require_size(1, places.stop - window.left if places else 0)
            yield from ((place, value) for place in places)
        position += count


def _value(cell: Element) -> object:
    kind = cell.get(f"{_OFFICE}value-type")
    shown = "\n".join(map(_text, cell.findall(f"{_TEXT}p")))
    formula = f"{_TABLE}formula" in cell.attrib
    if cell.get(f"{_CALC}value-type") == "error" or (formula and cells.ERROR.fullmatch(shown)):
        return cells.error(shown)
    if kind == "percentage":
        return cells.formatted(float(cell.attrib[f"{_OFFICE}value"]), "0%")
    if kind in ("float", "currency"):
        return _number(float(cell.attrib[f"{_OFFICE}value"]), shown)
    if kind == "date":
        return datetime.datetime.fromisoformat(cell.attrib[f"{_OFFICE}date-value"])
    if kind == "time":
        return datetime.timedelta()
    if kind == "boolean":
        return cell.get(f"{_OFFICE}boolean-value") == "true"
    if kind is None and formula and cell.find(f"{_TEXT}p") is None:
        return cells.UNCALCULATED
    return cells.text(cell.get(f"{_OFFICE}string-value") or shown)


def _text(part: Element) -> str:
    if part.tag in (f"{_TEXT}s", f"{_TEXT}tab", f"{_TEXT}line-break"):
        return " "
    return (part.text or "") + "".join(_text(inner) + (inner.tail or "") for inner in part)


def _number(value: float, shown: str) -> float:
    """With the text after it. A format may show thousands or millions, as kilograms in tonnes."""
    found = _SHOWN.fullmatch(shown[: limits.QUANTITY_CHARACTERS])
    if not (found and (suffix := found[3].strip(" )\xa0"))):
        return value
    readings = []
    for mark in ".,":
        whole, _, decimals = re.sub(rf"[^\d{mark}]", "", found[1]).partition(mark)
        readings.append(float(f"{whole}.{decimals.replace(mark, '')}{found[2] or ''}"))
    scales = (s for s in (1, 1e-3, 1e-6) if any(abs(abs(value) * s - r) <= 0.5 for r in readings))
    return cells.Suffixed(value, suffix, next(scales, 1))
