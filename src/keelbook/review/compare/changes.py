"""Two records to the list of their changes, with each changed verdict traced to its causes."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import Any, get_args

from keelbook.base.language import LANGUAGES, NO_TEXT, Text
from keelbook.record.changes import Change, Changes, Kind, Shown
from keelbook.record.model import Record
from keelbook.review.compare.differences import Difference, differences
from keelbook.review.compare.origins import Node, Place, behind, places
from keelbook.review.compare.pairing import paired_sections, row_name
from keelbook.review.verify.omissions import predates_lists

_TITLE_PAGE = ("title", "subject", "organisation", "number", "revision", "conclusion")


def changes_between(old: Record, new: Record) -> Changes:
    located: list[tuple[Difference, Place | None, Place | None]] = []
    listing = not (predates_lists(old) or predates_lists(new))
    for a, b in paired_sections(places(old), places(new)):
        place = b or a
        assert place is not None
        found = list(differences(a.section, b.section)) if a and b else [_whole(a, b)]
        if not listing:
            found = [each for each in found if not _is_renamed_verdict(each.change)]
        elif a and b:
            found += _omissions(a, b)
        if a and b and old.keelbook != new.keelbook:
            found = [each for each in found if not _is_new_default(each.change, a, b)]
        where: dict[str, Any] = {"path": b.path if b else "", "section": _title(place)}
        located += [(replace(each, change=replace(each.change, **where)), a, b) for each in found]
    located += [(Difference(change), None, None) for change in _title_page(old, new)]
    located.sort(key=lambda each: (not each[0].listed, get_args(Kind).index(each[0].change.kind)))
    at: dict[tuple[Place, str], list[tuple[int, set[int]]]] = {}
    for index, (each, a, b) in enumerate(located):
        for side, rows in ((a, each.old_rows), (b, each.change.rows)):
            if side and (rows or not each.change.row):
                at.setdefault((side, each.change.name), []).append((index, {*rows}))

    def changes_at(node: Node) -> list[int]:
        place, name, rows = node
        return [i for i, own in at.get((place, name), ()) if not (rows and own) or rows & own]

    def moved(node: Node) -> bool:
        """A column leads on to its table's added rows, even if none of its old cells changed."""
        return bool(changes_at(node) or changes_at((node[0], node[1].partition(".")[0], node[2])))

    changes, known = [], {**old.book.translations, **new.book.translations}
    for each, a, b in located:
        causes: set[int] = set()
        for side in filter(None, (a, b) if each.change.kind == "verdict" else ()):
            reached = behind((side, each.change.name, None), moved)
            causes.update(index for node in reached for index in changes_at(node))
        roots = [
            index
            for index in sorted(causes)
            if located[index][0].listed and located[index][0].change.kind in ("input", "formula")
        ]
        if each.listed:
            changes.append(_worded(replace(each.change, causes=tuple(roots)), known))
    return Changes(number=old.book.number, revision=old.book.revision, changes=tuple(changes))


def _translated(name: str, known: Mapping[str, Text]) -> Text:
    """A row that shares its name has its number after it, and a cell may list several names."""
    if name in known:
        return known[name]
    parts = re.split(r"(; | \(\d+\)$)", name)
    if not known.keys() & parts:
        return NO_TEXT
    return Text(*("".join(known.get(p, Text(p))(lang) for p in parts) for lang in LANGUAGES))


def _worded(change: Change, known: Mapping[str, Text]) -> Change:
    old, new = (
        side and replace(side, words=_translated(side.words.en, known) or side.words)
        for side in (change.old, change.new)
    )
    return replace(change, row_title=_translated(change.row, known), old=old, new=new)


def _is_new_default(change: Change, old: Place, new: Place) -> bool:
    """An input that a later version adds, and the case leaves alone, is not the author's change."""
    value = new.section.values.get(change.name)
    added = change.kind == "input" and change.name not in old.section.values
    return added and value is not None and value.origin == "default"


def _is_renamed_verdict(change: Change) -> bool:
    """Before there was a verdict "not checked", such a check was called not applicable."""
    return {side and side.verdict for side in (change.old, change.new)} == {"none", "unchecked"}


def _omissions(old: Place, new: Place) -> Iterator[Difference]:
    """The requirements without a check of their own that only one of the books leaves unchecked."""

    def left(place: Place) -> dict[str, Text]:
        listed = {(each.method, each.name) for each in place.record.unchecked}
        own = place.section.unchecked
        return {u.name: u.label for u in own if (place.section.method, u.name) in listed}

    sides = left(old), left(new)
    for name, label in (sides[0] | sides[1]).items():
        was, now = (Shown(verdict="unchecked") if name in side else None for side in sides)
        if was != now:
            yield Difference(Change(kind="verdict", name=name, label=label, old=was, new=now))


def _whole(old: Place | None, new: Place | None) -> Difference:
    sides = [Shown(verdict=place.section.outcome) if place else None for place in (old, new)]
    return Difference(Change(kind="section", old=sides[0], new=sides[1]))


def _title(place: Place) -> Text:
    parent, step, row = place.parent, place.step, place.section.row
    if not (parent and step):
        return place.section.title
    title = step.label
    if row is not None:
        name = row_name(parent.section.tables[step.table], row)
        translated = _translated(name, place.record.book.translations) or Text(name)
        title = Text(*(f"{title(lang)}: {translated(lang)}" for lang in LANGUAGES))
    outer = _title(parent) if parent.parent else None
    return Text(*(f"{outer(lang)}. {title(lang)}" for lang in LANGUAGES)) if outer else title


def _title_page(old: Record, new: Record) -> Iterator[Change]:
    for name in _TITLE_PAGE:
        values = [getattr(record.book, name) for record in (old, new)]
        if values[0] != values[1]:
            a, b = (
                Shown(words=v if isinstance(v, Text) else Text(v)) if v else None for v in values
            )
            yield Change(kind="text", name=name, old=a, new=b)
