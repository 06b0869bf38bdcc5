"""Workbooks: XLSX, the older XLS, and ODS.

Each reader gives what a plain reading of the values would hide: errors, units in number formats,
merged cells and hidden rows. Libraries that read all three formats at once drop those.
"""

from __future__ import annotations

from typing import Protocol

from keelbook.cases.tables.sheet import Sheet, Window

_ZIP, _COMPOUND = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"


class Workbook(Protocol):
    titles: list[str]
    visible: list[str]

    def named_range(self, name: str, title: str) -> tuple[str, str] | None:
        """The sheet and the cells that a name stands for, as seen from the sheet ``title``."""

    def sheet(self, title: str, place: str, window: Window, most: int | None = None) -> Sheet:
        """A sheet's rows; with ``most``, only so many of the first."""


def open_workbook(data: bytes) -> Workbook | None:
    """None if it is no workbook. The content decides, since people rename files."""
    if data.startswith(_COMPOUND):
        from keelbook.cases.tables.workbooks.xls import Xls

        return Xls(data)
    if not data.startswith(_ZIP):
        return None
    from keelbook.cases.tables.workbooks.packing import unpacking

    with unpacking(data) as archive:
        if "content.xml" in archive.namelist():
            from keelbook.cases.tables.workbooks.ods import Ods

            return Ods(archive)
        from keelbook.cases.tables.workbooks.xlsx import Xlsx

        return Xlsx(data, archive)
