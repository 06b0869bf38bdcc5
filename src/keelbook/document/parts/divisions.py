"""A book of a prescribed form, whose main headings gather the chapters of several sections."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

from keelbook.document.blocks import Block
from keelbook.document.names import Names
from keelbook.document.parts.following import other_rows
from keelbook.document.parts.sections import Body, passages, section_blocks
from keelbook.record.model import Record
from keelbook.record.outline import Chapter, Division


def form_of(record: Record) -> tuple[Division, ...]:
    """That of the first section whose method prescribes one. A section alone needs none."""
    forms = (s.outline.divisions for s in record.sections if len(record.sections) > 1)
    return next(filter(None, forms), ())


@dataclass
class _Spread:
    """A section whose chapters may stand apart. Its text opens the first; its remarks come last."""

    body: Body
    left: list[Chapter] = field(init=False)

    def __post_init__(self) -> None:
        self.left = list(self.body.chapters)

    def blocks(self, chapters: Sequence[Chapter]) -> Iterator[Block]:
        for chapter in (each for each in chapters if any(each is other for other in self.left)):
            first = len(self.left) == len(self.body.chapters)
            self.left = [each for each in self.left if each is not chapter]
            names = self.body.names
            for block in self.body.chapter(chapter, 1, self._opening() if first else ()):
                names.pages.targets.setdefault(names.path, names.pages.here)
                yield block
            names.pages.targets.setdefault(names.path, names.pages.here)
            if not self.left:
                yield from self.body.closing(1)
                yield from other_rows(names)
                yield from passages(names, names.section.after)

    def _opening(self) -> Iterator[Block]:
        yield from passages(self.body.names, self.body.names.section.before)
        yield from self.body.opening()


def division_blocks(sections: Sequence[Names], form: Sequence[Division]) -> Iterator[Block]:
    """What the form does not name closes its last division."""
    pages = sections[0].pages
    spreads = [_Spread(Body(names)) for names in sections]
    named = {shown for division in form for shown in division.shows}
    whole = list(sections)

    def part(spread: _Spread, chapters: Sequence[Chapter]) -> Iterator[Block]:
        names = spread.body.names
        if spread.body.chapters:
            yield from spread.blocks(chapters)
        elif any(names is each for each in whole):
            whole[:] = [each for each in whole if each is not names]
            yield from section_blocks(names, 2)

    def gathered(division: Division) -> Iterator[Block]:
        for method, _, name in (shown.partition(": ") for shown in division.shows):
            for spread in (each for each in spreads if each.body.names.section.method == method):
                free = [c for c in spread.left if f"{method}: {c.name}" not in named]
                yield from part(
                    spread, [c for c in spread.left if c.name == name] if name else free
                )
        for spread in spreads if division is form[-1] else ():
            yield from part(spread, spread.left)

    for division in form:
        title = pages.words.text(division.label)
        yield from pages.under(1, title, "", gathered(division), new_page=True)
