"""A workbook's cells, whatever its format, gathered into a sheet."""

from __future__ import annotations

import re
import unicodedata
from bisect import bisect_left, bisect_right
from collections.abc import Callable, Iterable
from functools import lru_cache

from keelbook.base import limits
from keelbook.base.errors import KeelbookError
from keelbook.cases.tables.sheet import Fault, Merged, Percent, Sheet, Window, require_size
from keelbook.cases.tables.sheet import Suffixed as Suffixed

Placed = list[tuple[int, object]]
"""A row's cells, each with its column from 0."""

UNCALCULATED = Fault(
    "the formula has no saved value; open the workbook in a spreadsheet, recalculate and save it"
)
ERROR = re.compile(r"#[A-Z/0]{3,9}[!?]?|Err:\d+")
_BY_SIZE = Fault("the cell's number format shows one unit or another by its size; use one unit")
_TOKEN = re.compile(r'"[^"]*"|\[[^\]]*\]|[\\_*].|General|[eE][-+]|.', re.IGNORECASE | re.DOTALL)


def error(shown: object) -> Fault:
    shown = shown if ERROR.fullmatch(str(shown)) else "value"
    return Fault(f"the cell holds the error {shown}; mend it in the spreadsheet")


def text(value: str) -> str:
    """Excel writes a carriage return, or another control character, as _x000D_."""
    return unicodedata.normalize("NFC", re.sub(r"_x00[01][0-9A-Fa-f]_", " ", value)).strip()


def formatted(value: float, number_format: str) -> object:
    """A number, with what its format shows beside it."""
    sections, conditional = _sections(number_format)
    if conditional and len(set(sections)) > 1 and any(suffix for _, suffix, _ in sections):
        return _BY_SIZE
    percent, suffix, scale = sections[value < 0 and len(sections) > 1 and not conditional]
    if percent:
        return Percent(float(f"{value * 100:.15g}"))
    return Suffixed(value, suffix, scale) if suffix else value


@lru_cache(maxsize=1024)
def _sections(number_format: str) -> tuple[list[tuple[bool, str, float]], bool]:
    """For each sign: whether it is per cent, the text after the digits, and the scale."""
    parts: list[list[str]] = [[]]
    for token in _TOKEN.findall(number_format):
        if token == ";":
            parts.append([])
        else:
            parts[-1].append(token)
    sections = []
    for part in parts[:3]:
        if digits := [
            i for i, token in enumerate(part) if token.lower() in (*"0123456789#?", "general")
        ]:
            after = part[digits[-1] + 1 :]
            words = (t[1:] if t[0] == "\\" else t.strip('"') for t in after if t[0] not in "[_*,.")
            sections.append(("%" in part, "".join(words).strip(" )"), 1e-3 ** after.count(",")))
    conditional = any(token[:2] in ("[<", "[>", "[=") for part in parts for token in part)
    return sections or [(False, "", 1.0)], conditional


def gather(
    found: Iterable[tuple[int, Placed]],
    place: str,
    window: Window,
    most: int | None,
    layout: Callable[[], tuple[list[Window], Iterable[int]]],
) -> Sheet:
    """``layout`` gives the merged ranges and the hidden rows, once the rows have been read."""
    rows: list[list[object]] = []
    lines: list[int] = []
    widest = 0
    for line, cells in found:
        if window.top <= line <= window.bottom and (row := _row(cells, window)):
            rows.append(row)
            lines.append(line)
            require_size(len(rows), widest := max(widest, len(row)))
        if len(rows) == most:
            break
    merges, hidden = layout()
    _mark_merged(rows, lines, merges, window)
    return Sheet(place=place, rows=rows, lines=lines, left=window.left, hidden=frozenset(hidden))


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
