"""A table of spaces as the solvers read it. A set of its rows is written as "3–5, 9"."""

from __future__ import annotations

import itertools
import re
from collections.abc import Iterable

from keelbook.base.errors import KeelbookError
from keelbook.ship.subdivision.arrangement import Rows, Spaces
from keelbook.solvers.buoyancy.space_rows import parts_of
from keelbook.solvers.contract import Values

NOTHING = "–"


def spaces_of(given: Values) -> Spaces:
    return Spaces(tuple(given["space"]), parts_of(given))


def written(rows: Iterable[int]) -> str:
    parts = []
    for _, run in itertools.groupby(enumerate(sorted(rows)), lambda pair: pair[1] - pair[0]):
        numbers = [str(row + 1) for _, row in run]
        parts += [f"{numbers[0]}–{numbers[-1]}"] if len(numbers) > 2 else numbers
    return ", ".join(parts) or NOTHING


def read(text: str, count: int) -> Rows:
    rows: set[int] = set()
    for part in [] if text.strip() == NOTHING else text.split(","):
        found = re.fullmatch(r"\s*(\d+)(?:\s*[–-]\s*(\d+))?\s*", part)
        if not (found and 1 <= int(found[1]) <= int(found[2] or found[1]) <= count):
            raise KeelbookError(
                f'"{text}" is not a list of rows of the table compartments, which has {count}; '
                'write it as "3-5, 9"'
            )
        rows.update(range(int(found[1]) - 1, int(found[2] or found[1])))
    return frozenset(rows)
