"""A two-way table written wide: the values of one column stand across it, as headers."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

from keelbook.base import limits
from keelbook.base.errors import KeelbookError
from keelbook.cases.tables.headers import MAPPED, Match, Wanted, bare, is_unit, suits
from keelbook.cases.tables.numbers import is_number
from keelbook.cases.tables.sheet import Row, Sheet, cell_at, text_of
from keelbook.rules.model import Quantity

Candidates = dict[int, list[Match]]

_POINT = re.compile(
    r"(?P<name>[^\d=+−-]*?)[ _]*(?P<equals>=?)\s*\(?(?P<number>[-+−]?\d+(?:[.,]\d+)?)"
    r"\s*(?P<unit>[^\s\d,\[()]*)\)?[\s,]*(?P<after>\[.*\]|\(.*\)|(?<=, )\S+)?"
)
_CORNER = re.compile(r"(.+?)\s*(?:\\+|(?<=[\])])\s*/|/(?![^\[(]*[\])]))\s*(.+)")


@dataclass(frozen=True)
class Point:
    """One header of the wide part."""

    cell: object
    unit: str = ""
    """The unit written beside the number."""
    names_across: Match | None = None
    """As in "z = 1.5"."""
    names_value: Match | None = None
    """As in "KN 10°"."""


@dataclass(frozen=True)
class Spread:
    across: Match
    value: Match
    points: Mapping[int, object]
    row: int
    """The index of the row that holds the points."""


def corner(text: str, wanted: Wanted) -> tuple[str, str] | None:
    r"""The halves of a corner such as ``x \ z``: what runs down the table, and what across it."""
    if len(text) > limits.QUANTITY_CHARACTERS or not (found := _CORNER.fullmatch(text)):
        return None
    down, across = ({m.column.short for m in wanted.matches(half)} for half in found.groups())
    if "\\" in text or (down and across and down != across and not wanted.matches(text)):
        return found[1], found[2]
    return None


def points_of(row: Row, wanted: Wanted) -> dict[int, Point]:
    """The headers that are numbers, by position, if there are at least two."""
    points = {p: point for p, cell in enumerate(row) if (point := _point(cell, wanted))}
    return points if len(points) > 1 else {}


def _point(cell: object, wanted: Wanted) -> Point | None:
    if is_number(cell):
        return Point(cell)
    if not isinstance(cell, str) or len(cell) > limits.QUANTITY_CHARACTERS:
        return None
    if not (found := _POINT.fullmatch(cell)) or (found["name"] and wanted.matches(cell)):
        return None
    unit, after = found["unit"], bare(found["after"] or "")
    named = next(iter(wanted.matches(found["name"])), None)
    if (found["name"] and not named) or (unit and not is_unit(unit)):
        return None
    if named and not found["equals"]:
        # "WL 2" may be the second waterline, so a bare number after a name is not taken for it.
        value = replace(named, unit=after or named.unit)
        if not (unit and suits(unit, named.column) and not after):
            return Point(f"{found['number']} {unit}".strip(), unit, names_value=value)
    unit = unit or after
    return Point(f"{found['number']} {unit}".strip(), unit, names_across=named)


def spread_of(
    sheet: Sheet,
    header: int,
    block: Sequence[Row],
    candidates: Candidates,
    wanted: Wanted,
) -> tuple[Spread | None, Candidates]:
    """The wide part, if there is one, and what the other headers may name.

    ``block`` is the row above the header and the header's own rows.
    """
    across = wanted.across
    depths = [*range(1, len(block)), 0]
    depth = next((d for d in depths if points_of(block[d], wanted)), None)
    if depth is None or not any(candidates.values()):
        if across:
            raise KeelbookError(
                f"the case sets {across} across the table, but its values, such as 0, 10, 20, "
                "do not stand in the header beside the names of the other columns",
                sheet.at(header),
            )
        return None, candidates
    points = points_of(block[depth], wanted)
    keys = {position: ms for position, ms in candidates.items() if position not in points}
    said = [point.names_across for point in points.values() if point.names_across]
    if (side := min(points) - 1) in keys:
        keys[side], labels = _side_labels(block, side, keys[side], wanted)
        said += labels
    over = [
        match
        for row in block
        for position in points
        for match in wanted.matches(text_of(cell_at(row, position)))
    ]
    values = [point.names_value for point in points.values() if point.names_value]
    taken = {match.column.short for matches in keys.values() for match in matches} - {across}
    free = [c for c in wanted.columns if c.kind == "number" and c.short not in taken]
    chosen = {across} if across else {match.column.short for match in said}
    pair = [column for column in free if column.short in wanted.required | chosen]
    if len(pair) != 2:
        pair = [c for c in free if c in pair or any(m.column is c for m in (*over, *values))]
    if len(pair) != 2:
        return None, candidates
    place = sheet.at(header + depth - 1)
    first = _across(pair, chosen, points, wanted, place)
    second = pair[pair[0] is first]
    under = {bare(text_of(cell_at(row, p))) for row in block[depth + 1 :] for p in points}
    below = [Match(second, MAPPED, unit, "") for unit in under if unit and suits(unit, second)]
    spread = Spread(
        _with_unit(first, [*said, *over], place),
        _with_unit(second, [*values, *over, *below], place),
        {position: point.cell for position, point in points.items()},
        header + depth - 1,
    )
    sheet.note(f"{first.called.en} runs across", f"по столбцам – {first.called.ru}")
    return spread, {p: [m for m in ms if m.column not in pair] for p, ms in keys.items()}


def _side_labels(
    block: Sequence[Row], side: int, matches: list[Match], wanted: Wanted
) -> tuple[list[Match], list[Match]]:
    """Left of the points, the lowest name is the column's own. Another is that of the points."""
    texts = [text_of(cell_at(row, side)) for row in block]
    if halves := next(filter(None, (corner(text, wanted) for text in texts)), None):
        labels = wanted.matches(halves[1])
        shared = labels[0].unit if labels else ""  # as in "x/z, m"
        return [
            replace(m, unit=shared) if not m.unit and suits(shared, m.column) else m
            for m in matches
        ], labels
    names = list(dict.fromkeys(text for text in texts if text and not is_unit(text)))
    if numbered := [m for m in matches if isinstance(wanted.mapping.get(m.column.short), int)]:
        own = numbered
    elif len(names) > 1:
        own = [match for match in matches if match.header not in names[:-1]]
    else:
        return matches, []
    # The row above the header may be a title, which names the values rather than the points.
    titles = [] if points_of(block[0], wanted) else texts[:1]
    labels = [match for name in names if name not in titles for match in wanted.matches(name)]
    return own, [label for label in labels if all(label.column is not m.column for m in own)]


def _across(
    pair: Sequence[Quantity],
    chosen: set[str],
    points: Mapping[int, Point],
    wanted: Wanted,
    place: str,
) -> Quantity:
    units = {point.unit for point in points.values() if point.unit}
    values = {point.names_value.column.short for point in points.values() if point.names_value}
    for found in (
        [column for column in pair if column.short in chosen],
        [column for column in pair if units and all(suits(unit, column) for unit in units)],
        [column for column in pair if column.unit.is_angle],
        [column for column in pair if column.short == wanted.usually_across],
    ):
        if len(found) == 1 and found[0].short not in values:
            return found[0]
    one, other = (column.short for column in pair)
    raise KeelbookError(
        f"the numbers in the header may be values of {one} or of {other}; say which, as in "
        f'{{ file = "…", across = "{one}" }}',
        place,
    )


def _with_unit(column: Quantity, labels: Sequence[Match], place: str) -> Match:
    units = {match.unit for match in labels if match.column is column and match.unit}
    if len(units) > 1:
        raise KeelbookError(f"the header gives {column.short} in several units; use one", place)
    return Match(column, MAPPED, next(iter(units), ""), column.short)
