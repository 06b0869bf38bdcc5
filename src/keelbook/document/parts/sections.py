"""A section's body: its chapters if its method has an outline, or else its entries in order."""

from __future__ import annotations

import itertools
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field

from keelbook.document.blocks import Block, FigureBlock, Paragraph
from keelbook.document.names import Names
from keelbook.document.numbering import paragraphs
from keelbook.document.parts import exhibits, inputs, sheets
from keelbook.document.parts.criteria import with_sheets
from keelbook.document.parts.entries import entry_blocks, is_omitted
from keelbook.document.parts.following import other_rows
from keelbook.document.parts.runs import tabulated_runs
from keelbook.document.parts.steps import note_of
from keelbook.document.parts.tabulation import Tabulation
from keelbook.document.roles import outline_key
from keelbook.record.model import Check, Item, Passage, Step
from keelbook.record.outline import Chapter, Part

DEEPEST_HEADING = 4
_MOST_SHEETS_LISTED = 20


def section_blocks(names: Names, level: int, title: str = "") -> Iterator[Block]:
    level = min(level, DEEPEST_HEADING)
    return names.pages.under(level, title or names.title, names.path, body_blocks(names, level))


def body_blocks(names: Names, level: int) -> Iterator[Block]:
    """``level`` is that of the heading under which it stands."""
    pages, section = names.pages, names.section
    designed = names.parent and section.outline.chapters and not pages.full
    if section.summary and section.items() and not designed and pages.first_time(section.summary):
        yield from pages.opened()
        yield Paragraph(names.words.prose(section.summary), "lead")
    yield from passages(names, section.before)
    if names.parent and (taken := list(inputs.assumed(names) if not pages.full else ())):
        yield from pages.opened()
        yield from taken
    elif names.parent and pages.full:
        yield from pages.opened()
        yield from inputs.input_values(names)
    yield from Body(names).blocks(level)
    yield from () if pages.places_for_them else other_rows(names)
    yield from passages(names, section.after)


@dataclass
class Body:
    names: Names
    _tabled: bool = False
    """Whether a table of criteria stands for the checks that are met and that no chapter names."""
    _tabulations: dict[str, Tabulation] = field(default_factory=dict)
    """A chapter may show the entries of a method that this one uses."""

    def _tabulation(self, names: Names) -> Tabulation:
        return self._tabulations.setdefault(names.path, Tabulation(names))

    @property
    def chapters(self) -> tuple[Chapter, ...]:
        return () if self.names.section.partial else self.names.section.outline.chapters

    def blocks(self, level: int) -> Iterator[Block]:
        yield from self.opening()
        for chapter in self.chapters:
            yield from self.chapter(chapter, level)
        yield from self.closing(level)

    def opening(self) -> Iterator[Block]:
        names = self.names
        for part in (part for chapter in self.chapters for part in chapter.parts):
            self._place(part)
        if self.chapters:
            for sketch in (f for f in names.section.figures if f.sketch and self._is_free(f)):
                yield from exhibits.figure_blocks(names, sketch)

    def chapter(self, chapter: Chapter, level: int, lead: Iterable[Block] = ()) -> Iterator[Block]:
        """``lead`` stands first under its heading."""
        pages = self.names.pages
        if pages.full or all(each.method != chapter.unless for each in pages.record.sections):
            yield from self._headed(level + 1, self.names.words.text(chapter.label), chapter, lead)
        else:
            yield from lead

    def closing(self, level: int) -> Iterator[Block]:
        """All that no chapter has shown."""
        names = self.names
        if all(part.kind != "rest" for chapter in self.chapters for part in chapter.parts):
            yield from self._rest(level, titled=bool(self.chapters))
        for tabulation in self._tabulations.values():
            yield from tabulation.flush(last=True)
        results = [name for name in names.section.results if name in names.section.tables]
        yield from self._tabulation(names).introduce(results)

    def _place(self, part: Part) -> None:
        """The outermost outline that names an entry has it."""
        paths = part.names if part.kind == "entries" else ()
        if part.kind == "table":
            path, slash, table = part.table.rpartition("/")
            paths = (f"{path}{slash}table {table}",)
        if part.kind == "criteria" and not self.names.pages.full:
            self._tabled = True
        self.names.pages.places_for_them += part.kind == "other_rows"
        if part.kind == "sheets":
            paths = tuple(f"sheets {name}" for name in part.names)
        for owner, key in map(self.names.within, paths):
            if owner and not (self.names.pages.full and key.startswith("table ")):
                self.names.pages.placed.setdefault((owner.path, key), id(part))

    def _is_free(self, item: Item) -> bool:
        if self._tabled and isinstance(item, Check) and item.outcome == "pass" and not item.table:
            return False
        return (self.names.path, outline_key(item)) not in self.names.pages.placed

    def _headed(
        self, level: int, title: str, what: Chapter | Sequence[Item], lead: Iterable[Block] = ()
    ) -> Iterator[Block]:
        """``level`` is one deeper than that of the heading above."""
        headed = bool(title) and level <= DEEPEST_HEADING
        own = level if headed else level - 1
        if isinstance(what, Chapter):
            blocks: Iterator[Block] = itertools.chain(lead, self._chapter(what, own))
        else:
            blocks = self._run(self.names, what, own, alone=headed)
        return self.names.pages.under(level, title, "", blocks) if headed else blocks

    def _rest(self, level: int, *, titled: bool = False) -> Iterator[Block]:
        free = filter(self._is_free, self.names.section.items())
        runs = [(topic, list(run)) for topic, run in itertools.groupby(free, lambda i: i.topic)]
        # A used method's only topic would repeat the heading that it stands under.
        told = {topic for topic, run in runs if not all(is_omitted(self.names, i) for i in run)}
        single = len(told) == 1 and self.names.parent and not titled
        for topic, run in runs:
            other = _resumed(self.names, run, level) if titled else ""
            title = "" if single else self.names.words.text(topic) or other
            yield from self._headed(level + 1, title, run)

    def _chapter(self, chapter: Chapter, level: int) -> Iterator[Block]:
        names, pages = self.names, self.names.pages
        if chapter.text:
            yield from pages.opened()
            yield Paragraph(names.words.prose(chapter.text))
        waiting: list[tuple[Names, Item]] = []
        for part in (*chapter.parts, Part(kind="text")):
            entries = part.kind == "entries" and not part.text
            if not entries or any("table " in name for name in part.names):
                for _, lot in itertools.groupby(waiting, lambda each: each[0].path):
                    owners, items = zip(*lot, strict=True)
                    yield from self._run(owners[0], items, level, alone=len(chapter.parts) == 1)
                waiting = []
            yield from sheets.exhibit(names, part)
            if part.kind == "entries":
                waiting += [
                    (owner, item)
                    for owner, item in sheets.named_items(names, part)
                    if pages.placed.get((owner.path, outline_key(item))) == id(part)
                ]
            elif part.kind == "rest":
                yield from self._rest(level)
            elif part.kind == "other_rows":
                pages.places_for_them -= 1
                yield from other_rows(names)
            elif part.kind == "sheets":
                for step in (step for step in names.section.steps if step.name in part.names):
                    yield from _sheets(names, step, level + 1)

    def _run(
        self, names: Names, items: Sequence[Item], level: int, *, alone: bool
    ) -> Iterator[Block]:
        """Entries under one heading. A method that is ``alone`` there needs none of its own."""
        kept = [item for item in items if not is_omitted(names, item)]
        shown = set(map(id, kept))
        tabulation, pages = self._tabulation(names), names.pages

        def use(step: Step) -> Iterator[Block]:
            return _use(names, step, level, alone=alone and len(kept) == 1)

        for _, group in itertools.groupby(
            items, lambda i: id(i) if id(i) in shown and _uses(i) else 0
        ):
            stretch = list(group)
            blocks = entry_blocks(tabulation, stretch, use)
            # After a used method's headings, what follows needs one of its own.
            title = _title(names, [item for item in stretch if id(item) in shown], level)
            if pages.depth > level and title and level < DEEPEST_HEADING:
                blocks = pages.under(level + 1, title, "", blocks)
            yield from blocks


def _uses(item: Item) -> bool:
    return isinstance(item, Step) and item.use is not None


def _title(names: Names, items: Sequence[Item], level: int) -> str:
    """A method that is used once has a heading already."""
    if not items or (_uses(items[0]) and not items[0].table):
        return ""
    if _uses(items[0]):
        step, placed = items[0], names.pages.placed
        apart = (names.path, f"table {step.table}") in placed
        hidden = names.is_plumbing(f"table {step.table}")
        return "" if apart or hidden else names.words.text(names.section.tables[step.table].label)
    named = items if len(items) == 1 else [item for item in items if isinstance(item, Check)]
    return names.words.text(named[0].label) if len(named) == 1 else _resumed(names, items, level)


def _resumed(names: Names, items: Sequence[Item], level: int) -> str:
    """Entries without a topic go on with the subject of the heading above them."""
    judged = any(isinstance(item, Check) and item.outcome != "none" for item in items)
    phrase = "resumed_checks" if judged else "resumed_steps"
    return names.words(phrase, title=names.pages.title_at(level) or names.title)


def _sheets(names: Names, step: Step, level: int) -> Iterator[Block]:
    """Many sheets stand under one heading, so as not to fill the contents."""
    pages, parts, count = names.pages, with_sheets(names, step), len(names.parts(step))
    if len(parts) < count:
        yield from pages.opened()
        yield Paragraph((names.words("sheets_chosen", kept=len(parts), count=count),))
    if len(parts) > _MOST_SHEETS_LISTED and level < DEEPEST_HEADING:
        yield from pages.opened()
        yield pages.heading(level, names.words("sheets"))
        yield from [Paragraph((names.words("sheets_follow", count=count),))] * (len(parts) == count)
        level += 1
    for part in parts:
        blocks, apart = sheets.sheet_blocks(part), sheets.starts_a_page(part)
        yield from pages.under(
            min(level, DEEPEST_HEADING), part.title, part.path, blocks, new_page=apart
        )


def _use(names: Names, step: Step, level: int, *, alone: bool) -> Iterator[Block]:
    assert step.use is not None
    pages, words, shown = names.pages, names.words, names.shown_parts(step)
    if notes := note_of(names, step):
        yield from pages.opened()
        yield from notes
    if alone and not step.table:
        yield from body_blocks(shown[0], level)
        pages.targets[shown[0].path] = pages.here
        return
    sheeted = step.use.show in ("sheets", "brief", "failing")
    if len(step.use.sections) > 1 and step.use.show != "all":
        yield from tabulated_runs(names, step)
    if sheeted and (names.path, f"sheets {step.name}") not in pages.placed:
        yield from _sheets(names, step, level + 1)
    for part in shown:
        if step.use.show == "failing" and part.section.verdict != "fail" and not pages.full:
            continue
        title = words("worked_in_full", title=part.title) if sheeted else ""
        yield from section_blocks(part, level + 1, title)


def passages(names: Names, passages: Sequence[Passage]) -> Iterator[Block]:
    for passage in passages:
        yield from names.pages.opened()
        text = names.words.text(passage.text)
        if passage.picture:
            number, anchor = names.pages.numbered("figure")
            yield FigureBlock(passage.picture, number, (text,), anchor)
        else:
            yield from paragraphs(text)
