"""Rows that add up other rows. Counted as an item, one would double the ship's weight."""

from __future__ import annotations

import math
import re
from collections.abc import Sequence

from keelbook.base.errors import Problems
from keelbook.cases.tables.body import Body
from keelbook.cases.tables.sheet import MOST_REPORTED, text_of

_SIGMA = "(?-i:[Σ∑Ʃ])"
_WORD = r"(?:grand |sub[ -]?)?totals?|sums?|(?:общий |промежуточный )?итого?|всего|сумма"
TOTAL_NAME = re.compile(
    rf"(?:{_WORD})(?: ?[,(\[].*)?[\s:=.]*|(?:итого|sub[ -]?total)\b.*|{_SIGMA}.*", re.IGNORECASE
)
_LIKELY = re.compile(rf"(?:{_WORD})\b.*|.*\b(?:totals?|итого?|всего)[\s:)]*", re.IGNORECASE)
_WHOLE = re.compile(r"(?:displacement|водоизмещение)\W*", re.IGNORECASE)
# Each of these may be an item, or the sum of the items above it.
_PARTS = r"deadweight|dwt|displacement|light ?ship|light ?weight|дедвейт|водоизмещение|порожн"
_PART = re.compile(_PARTS, re.IGNORECASE)
_STEMS = ("total", "sum", "итог", "всего", "сумма", "σ", "∑", "ʃ", "light", *_PARTS.split("|"))
_LONGEST_RUN = 1000
"""Past this many rows, only the last one is compared with sums, or the time would be quadratic."""


def totals(body: Body, rows: Sequence[int]) -> list[int]:
    suspects, problems = _suspects(body, rows), Problems()
    found: list[int] = []
    items: list[int] = []
    start = 0
    for index in rows:
        total: bool | None = False
        if index in suspects:
            last = index == rows[-1]
            # A sum is of the rows since the last total, of all, or of all but the lightship.
            firsts = [n for n in (start, 0, 1) if last or len(items) - n < _LONGEST_RUN]
            total = _is_total(body, index, [items[n:] for n in dict.fromkeys(firsts)], last)
        if total is None:
            name = body.name(index)
            problems.add(
                f"{body.sheet.quote(name) if name else 'this row'} looks like a total, but does "
                f"not add up the rows above. If it is one, leave it out: {body.skipping(index)}. "
                "If it is an item, name it otherwise, or put totals = false there",
                body.sheet.at(index),
            )
            if len(problems.found) == MOST_REPORTED:
                break
        elif total:
            found.append(index)
            start = len(items)
        else:
            items.append(index)
    problems.raise_any()
    return found


def _suspects(body: Body, rows: Sequence[int]) -> set[int]:
    """The last row, those with a telling word, and unnamed ones that follow a named one."""
    found = set(rows[-1:])
    for position in body.naming:
        cells = [body.cell(index, position) for index in rows]
        texts = [cell if type(cell) is str else text_of(cell) for cell in cells]
        whole = "\n".join(texts).lower()
        if stems := [stem for stem in _STEMS if stem in whole]:
            pairs = zip(rows, map(str.lower, texts), strict=True)
            found |= {index for index, text in pairs if any(stem in text for stem in stems)}
        if "" in cells:
            steps = zip(rows[1:], texts, cells[1:], strict=False)
            found |= {index for index, before, cell in steps if before and cell == ""}
    return found


def _is_total(body: Body, index: int, runs: Sequence[list[int]], last: bool) -> bool | None:
    """None where only the user can tell."""
    names = body.names(index)
    if any(map(TOTAL_NAME.fullmatch, names)):
        return True
    if any(map(_LIKELY.fullmatch, names)):
        return any(all(_agreement(body, index, run)) for run in runs) or None
    runs = [run for run in runs if len(run) > 1]
    if names:
        if not (runs and any(map(_PART.search, names))):
            return False
        doubt = None if last and any(map(_WHOLE.fullmatch, names)) else False
        return any(all(_agreement(body, index, run)) for run in runs) or doubt
    if not runs or any(body.cell(index, p) != "" for p in body.read if p not in body.numeric):
        return False
    if all(map(body.name, runs[0][-20:])):
        agreements = [_agreement(body, index, run) for run in runs]
        return any(map(all, agreements)) or (None if any(n for n, _ in agreements) else False)
    # With no names to go by, 0 + 10 + 20 = 30 is chance; so more must agree.
    items = max(runs, key=len)
    gap = any(body.cell(index, position) == "" for position in body.required)
    filled = sum(abs(body.value(index, position)) > 0 for position in body.numeric)
    if not last or not (gap or (len(items) > 3 and filled > 1)):
        return False
    sums, rest = _agreement(body, index, items, every=not gap)
    return bool(sums and rest)


def _agreement(body: Body, index: int, run: Sequence[int], every: bool = False) -> tuple[int, bool]:
    """How many of the row's numbers are sums of the run, and whether the rest could be its means.

    With ``every``, no mean will do.
    """
    sums, means = 0, True
    for position in body.numeric:
        total = body.value(index, position)
        if not total or not math.isfinite(total):
            continue
        parts = [v for item in run if not math.isnan(v := body.value(item, position))]
        # The parts and the total may each have been rounded.
        digit = 10.0 ** -len(f"{total:.6f}".rstrip("0").partition(".")[2])
        room = max(min(digit * (len(parts) + 1) / 2, abs(total) / 100), abs(total) / 1000)
        if parts and abs(sum(parts) - total) <= room:
            sums += 1
        elif every or not (parts and min(parts) <= total <= max(parts)):
            means = False
            if every:
                break
    return sums, means
