"""The file itself: the same bytes for the same workbook, with each formula's recorded result.

openpyxl stamps the time on what it saves, and cannot store a result beside a formula.
"""

from __future__ import annotations

import datetime
import io
import re
import zipfile
from collections.abc import Mapping
from typing import Any
from xml.sax.saxutils import escape

from openpyxl.writer.excel import ExcelWriter

from keelbook.record.rows import Cell
from keelbook.writers.excel.slots import printable
from keelbook.writers.office import undated

_FORMULA_CELL = re.compile(r'<c r="(\w+)"([^>]*)>(<f>[^<]*</f>)(?:<v ?/>|<v></v>)')


def to_bytes(workbook: Any, results: Mapping[str, Mapping[str, Cell | bool]], date: str) -> bytes:
    """``results`` are by the sheet's title, then by the cell's address."""
    try:
        day = datetime.datetime.fromisoformat(date)
    except ValueError:
        day = datetime.datetime(1980, 1, 1)
    workbook.properties.created = workbook.properties.modified = day
    workbook.calculation.fullCalcOnLoad = True
    draft = io.BytesIO()
    ExcelWriter(workbook, zipfile.ZipFile(draft, "w")).save()
    titles = {sheet.path.lstrip("/"): sheet.title for sheet in workbook.worksheets}

    def completed(name: str, content: bytes) -> bytes:
        if name not in titles:
            return content
        return _with_results(content.decode(), results[titles[name]]).encode()

    return undated(draft, completed)


def _with_results(xml: str, results: Mapping[str, Cell | bool]) -> str:
    def stored(match: re.Match[str]) -> str:
        address, attributes, formula = match.groups()
        value = results.get(address)
        if isinstance(value, str):
            return (
                f'<c r="{address}"{attributes} t="str">{formula}<v>{escape(as_stored(value))}</v>'
            )
        result = "" if value is None else f"<v>{float(value)!r}</v>"
        return f'<c r="{address}"{attributes}>{formula}{result}'

    return _FORMULA_CELL.sub(stored, xml)


def as_stored(text: str) -> str:
    """The format reads _x000A_ as a character's code, unless its underscore is so written too."""
    return re.sub(r"_(?=x[0-9A-Fa-f]{4}_)", "_x005F_", printable(text))[:32767]
