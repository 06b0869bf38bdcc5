"""Where a table's header stands among the rows, and which column is which."""

from __future__ import annotations

import difflib
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

from keelbook.base.errors import KeelbookError, Problems
from keelbook.base.language import Text
from keelbook.cases.folder import ALLOW
from keelbook.cases.tables.headers import (
    FOLDED_ALIAS,
    MAPPED,
    Match,
    Wanted,
    bare,
    fold,
    is_unit,
    own_unit,
    unit_in,
)
from keelbook.cases.tables.numbers import is_blank, is_number
from keelbook.cases.tables.sheet import Merged, Row, Sheet, cell_at, listed, shortened, text_of
from keelbook.cases.tables.wide import Spread, corner, points_of, spread_of

HEADER_WITHIN = 100
"""Rows, not counting empty ones."""
_MOST_HEADER_ROWS = 4
_GUILLEMETS = str.maketrans("“”", "«»")
_UNIT_ROW_TITLE = re.compile(r"units?:?|ед(\.|иниц\w)( ?изм.*)?|размерность", re.IGNORECASE)


@dataclass(frozen=True)
class Layout:
    header: int
    body: int
    """The index of the header's main row, and of the first row under the whole header."""
    found: Mapping[int, Match]
    """By position in the row."""
    spread: Spread | None = None


def fit(rows: Sequence[Row], wanted: Wanted, left: int = 0) -> float:
    """How many columns the likeliest header among these rows names."""
    return max((sum(_named(row, wanted, left).values()) for row in rows), default=0)


def _named(row: Row, wanted: Wanted, left: int) -> dict[str, float]:
    """The columns that a row would name if it were the header; half for one with a wrong unit."""
    named: dict[str, float] = {
        name: 1.0
        for name, number in wanted.mapping.items()
        if isinstance(number, int)
        and left < number <= left + len(row)
        and len(row) > 1
        and not is_number(cell_at(row, number - 1 - left))
    }
    for text in map(text_of, row):
        for part in (corner(text, wanted) or (text,)) if text and not is_number(text) else ():
            for match in wanted.matches(part):
                name = match.column.short
                named[name] = max(named.get(name, 0), 0.5 if match.order[1] else 1)
    return named


def find_layout(sheet: Sheet, wanted: Wanted) -> Layout:
    rows = sheet.rows[:HEADER_WITHIN]
    scores = [fit([row], wanted, sheet.left) for row in rows]
    best = [index for index, score in enumerate(scores) if score == max(scores)]
    if not max(scores) or any(isinstance(number, int) for number in wanted.mapping.values()):
        # Nothing but its length then tells a header from a title.
        best.sort(
            key=lambda index: -sum(c != "" and not isinstance(c, Merged) for c in rows[index])
        )
        best.sort(key=lambda index: index > 5)
    header, body = best[0], best[0] + 1
    while body < min(len(rows), header + _MOST_HEADER_ROWS) and _continues(
        rows[header:body], rows[body], wanted, sheet.left
    ):
        body += 1
    above = rows[header - 1] if header and sheet.lines[header] - sheet.lines[header - 1] < 2 else ()
    if any(map(is_number, above)) and not points_of(above, wanted):
        above = ()
    block = [above, *rows[header:body]]
    stacks = [[cell_at(row, p) for row in block] for p in range(max(map(len, block)))]
    units = [depth > 1 and _is_unit_row(row) for depth, row in enumerate(block)]
    candidates = {
        position: _candidates(stack, units, wanted, sheet.left + position + 1)
        for position, stack in enumerate(stacks)
        if not (body < len(rows) and _is_covered(cell_at(rows[body], position), stack[1]))
    }
    spread = None
    if wanted.across or wanted.required - {
        m.column.short for ms in candidates.values() for m in ms
    }:
        spread, candidates = spread_of(sheet, header, block, candidates, wanted)
    layout = Layout(header, body, _assign(sheet, header, candidates), spread)
    _note_headers(sheet, layout, wanted)
    _account(sheet, layout, stacks, wanted)
    return layout


def _is_covered(first: object, header: object) -> bool:
    """Whether a column is only the right half of a wider one."""
    return isinstance(header, Merged) and header.sideways and (first == "" or type(first) is Merged)


def _is_unit_row(row: Row) -> bool:
    texts = [c for c in row if isinstance(c, str) and not is_blank(bare(c))]
    texts = [text for text in texts if not _UNIT_ROW_TITLE.fullmatch(text)]
    return 2 * sum(map(is_unit, texts)) > len(texts)


def _continues(header: Sequence[Row], row: Row, wanted: Wanted, left: int) -> bool:
    """Whether a row is a further one of the header: units, names, or a wide table's points."""
    named = {name for each in header for name in _named(each, wanted, left)}
    points = list(points_of(row, wanted))
    if points or any(map(is_number, row)):
        return (
            bool(points and wanted.required - named)
            and not any(points_of(each, wanted) for each in header)
            and not any(map(is_number, row[: points[0]]))
            and all(not isinstance(c, str) or not c for c in header[0][points[1] : points[-1] + 1])
        )
    points = list(points_of(header[0], wanted))
    if points and not any(cell_at(row, position) != "" for position in points):
        return True
    for position, text in enumerate(map(text_of, row)):
        over = [m.column for m in wanted.matches(text_of(cell_at(header[0], position)))]
        if text and not any(column.kind != "number" for column in over):
            if is_unit(text) and (over or _is_unit_row(row)):
                return any(column.kind == "number" for column in wanted.columns)
            if any(match.column.short not in named for match in wanted.matches(text)):
                return True
    return False


def _candidates(stack: Row, units: Sequence[bool], wanted: Wanted, number: int) -> list[Match]:
    """What the cells over one column may name, from the top down. The first is above the header."""
    above, *texts = map(text_of, stack)
    names = [text for text, unit in zip(texts, units[1:], strict=True) if text and not unit]
    names = list(dict.fromkeys(names or [above]))
    joined = [" ".join(filter(None, parts)) for parts in (names, (above, *names))]
    matches = [
        Match(column, MAPPED, own_unit(" ".join(names), column), joined[0])
        for column in wanted.columns
        if wanted.mapping.get(column.short) == number
    ]
    for depth, name in enumerate(dict.fromkeys((*names, *joined))):
        if not (depth and is_unit(name) and matches):
            matches += wanted.matches((corner(name, wanted) or (name,))[0])
    stated = [t for t, unit in zip(texts[1:], units[2:], strict=True) if t and (unit or is_unit(t))]
    completed = []
    for match in matches:
        below = [bare(t) for t in stated if t != match.header and not _UNIT_ROW_TITLE.fullmatch(t)]
        over = [unit_in(text, match.column) for text in (*names, above) if match.column.unit]
        unit = next(filter(None, (match.unit, *below, *over)), "")
        completed.append(replace(match, unit=unit) if match.column.kind == "number" else match)
    return completed


def _assign(
    sheet: Sheet, header: int, candidates: Mapping[int, Sequence[Match]]
) -> dict[int, Match]:
    """Give each column its surest header. A tie is for the case to settle."""
    pairs = [(position, match) for position, matches in candidates.items() for match in matches]
    found: dict[int, Match] = {}
    problems = Problems()
    for order in sorted({match.order for _, match in pairs}):
        taken = {match.column.short for match in found.values()}
        level = {
            (position, match.column.short): match
            for position, match in pairs
            if match.order == order and position not in found and match.column.short not in taken
        }
        for (position, name), match in level.items():
            places = [p for p, other in level if other == name]
            names = [other for p, other in level if p == position]
            if len(places) > 1:
                choice = places[0] + sheet.left + 1 if not sheet.foreign else '"its header"'
                problems.add(
                    f"more than one column ({listed(map(sheet.letter, places))}) is headed as "
                    f"{name}; rename the others, or choose: columns = {{ {name} = {choice} }}",
                    sheet.at(header),
                )
            elif len(names) > 1:
                problems.add(
                    f"the header {sheet.quote(match.header)} may mean {' or '.join(names)}; "
                    f"say which, as in columns = {{ {names[0]} = {sheet.quote(match.header)} }}",
                    sheet.at(header, sheet.letter(position)),
                )
            found[position] = match
    problems.raise_any()
    return dict(sorted(found.items()))


def _account(sheet: Sheet, layout: Layout, stacks: Sequence[Row], wanted: Wanted) -> None:
    """Refuse a table that lacks a column, and tell the book what was not read."""
    spread, problems = layout.spread, Problems()
    present = {match.column.short for match in layout.found.values()}
    present |= {spread.across.column.short, spread.value.column.short} if spread else set()
    spare = [
        shortened(text)
        for position, stack in enumerate(stacks)
        if position not in layout.found and not (spread and position in spread.points)
        for text in map(text_of, stack[1:])
        if text and not is_unit(text)
    ]
    absent = [column.short for column in wanted.columns if column.short not in present]
    lacking = []
    for name in absent:
        header = wanted.mapping.get(name)
        stems = {fold(re.split(r"[,\[(]", text)[0]): text for text in spare}
        near = difflib.get_close_matches(fold(name), stems, 1, 0.8) if len(name) > 4 else []
        if header:
            problems.add(f'no column is headed "{header}", which the case gives for {name}')
        elif near and header is None and name not in wanted.required:
            problems.add(
                f"is {sheet.quote(stems[near[0]])} the column {name}? If so, mend the header; "
                f'if not, add columns = {{ {name} = "" }}'
            )
        elif name in wanted.required:
            lacking.append(name)
    for name in lacking:
        problems.add(f'the column "{name}" is missing')
    if problems.failed:
        shown = (
            f"the file lies outside the case's folder, so it is not quoted (see {ALLOW})"
            if sheet.foreign
            else f"the other headers are: {listed(map(sheet.quote, spare), 30) or 'none'}"
        )
        if lacking:
            shown += f'. Name a header as in columns = {{ {lacking[0]} = "its header" }}'
        problems.add(shown)
        raise KeelbookError(replace(p, place=sheet.at(layout.header)) for p in problems.found)
    if spare:
        shown = f"{len(spare)}" if sheet.foreign else listed((f"“{text}”" for text in spare), 4)
        if sheet.foreign:
            sheet.note(f"number of unused columns: {shown}", f"неиспользованных столбцов: {shown}")
        else:
            russian = shown.translate(_GUILLEMETS)
            sheet.note(f"columns not read: {shown}", f"не использованы столбцы: {russian}")
        unknown = {re.split(r"[,\[(]", text)[0].strip() for text in spare} - wanted.others
        unfound = listed((name for name in absent if name not in wanted.mapping), 8)
        if unknown and unfound:
            sheet.doubts.append(
                Text(
                    f"these columns were not read: {shown}; and these were not found: {unfound}. "
                    "If one is the other, name its header under columns in the case",
                    f"не использованы столбцы: {shown.translate(_GUILLEMETS)}; не найдены столбцы: "
                    f"{unfound}. Если это они же, укажите их заголовки в задании (columns)",
                )
            )


def _note_headers(sheet: Sheet, layout: Layout, wanted: Wanted) -> None:
    """Tell the book of each header that was taken under another name."""
    for position, match in layout.found.items():
        name = match.column.short
        if match.rank == FOLDED_ALIAS and len(match.header) == 1 and name not in wanted.required:
            # An N may number the rows, rather than be the symbol n.
            raise KeelbookError(
                f'is "{match.header}" the column {name}? Say so with columns = {{ {name} = '
                f'"{match.header}" }}, or that it is not with columns = {{ {name} = "" }}',
                sheet.at(layout.header, sheet.letter(position)),
            )
        labels = (match.column.label.en.lower(), match.column.label.ru.lower())
        if match.header and match.header.lower() in labels:
            continue
        if not re.match(rf"{re.escape(name)}\s*($|[,\[(])", match.header):
            unseen = sheet.foreign and isinstance(wanted.mapping.get(name), int)
            header = ("" if unseen else shortened(match.header)) or sheet.letter(position)
            called, russian = match.column.called, re.search("[а-я]", header.lower())
            column = f"«{header}»" if russian else f"№ {sheet.left + position + 1}"
            sheet.note(f"{called.en} from column “{header}”", f"{called.ru} – из столбца {column}")
