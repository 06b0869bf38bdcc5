"""A book in one language, numbered and cross-referenced, but not yet in any file format."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, Literal, TypeAlias

from keelbook.document.look import Look, own_look
from keelbook.document.typeset.tree import Node
from keelbook.document.wording import Wording
from keelbook.record.model import Figure, Outcome, Picture, Record


@dataclass(frozen=True)
class Ref:
    """A link, whose text is its target's unless it has its own."""

    key: str
    text: str = ""
    numbered: bool = False
    """Whether it gives only its target's number, as in "sections 3, 4"."""


@dataclass(frozen=True)
class Mark:
    """A verdict, in words."""

    verdict: Outcome
    text: str


@dataclass(frozen=True)
class Target:
    anchor: str
    text: str


Inline: TypeAlias = tuple[str | Node | Ref | Mark, ...]


@dataclass(frozen=True)
class Heading:
    level: int
    number: str
    text: str
    anchor: str
    new_page: bool = False


@dataclass(frozen=True)
class Paragraph:
    content: Inline
    role: Literal["text", "lead", "note", "item", "warning", "author"] = "text"
    """A lead introduces what follows it; a note is small print."""
    anchor: str = ""


@dataclass(frozen=True)
class Where:
    """What the symbols mean."""

    entries: tuple[tuple[Node, Inline], ...]


@dataclass(frozen=True)
class Display:
    """Mathematics on lines of its own: the sides of ``a = b = c``."""

    chain: tuple[Node, ...]
    number: str = ""


@dataclass(frozen=True)
class TableRow:
    cells: tuple[Inline, ...]
    role: Literal["plain", "total", "group", "fail"] = "plain"
    """A group has one cell, across the table."""
    changed: bool = False
    tied: bool = False
    """Whether it stays on one page with the row before it."""
    ruled: bool = False
    """Whether a heavy rule above it shows that blocks side by side start afresh."""


@dataclass(frozen=True)
class TableBlock:
    header: tuple[Inline, ...]
    rows: tuple[TableRow, ...]
    align: str
    """A letter for each column: l for text, r for numbers, w for either, c for centred, and
    s and t for the numbers and the text that start another block of columns."""
    number: str = ""
    caption: Inline = ()
    anchor: str = ""
    legend: tuple[Paragraph | Where, ...] = ()
    holds: str = "values"
    """Chooses the phrase ``mention_…`` with which the text refers to it."""
    continues: bool = False
    """Whether it holds further columns of the table before it."""


@dataclass(frozen=True)
class FigureBlock:
    drawing: Figure | Picture
    number: str
    caption: Inline
    anchor: str
    changed: bool = False


@dataclass(frozen=True)
class StepBlock:
    """One step or check, which stays on one page."""

    title: str
    citation: Inline
    anchor: str
    parts: tuple[Block, ...]
    verdict: Outcome | None = None
    changed: bool = False


@dataclass(frozen=True)
class Banner:
    verdict: Outcome
    text: str


Block: TypeAlias = (
    Heading | Paragraph | Where | Display | TableBlock | FigureBlock | StepBlock | Banner
)


@dataclass(frozen=True)
class Document:
    record: Record
    words: Wording
    title: str
    parts: Mapping[str, tuple[Block, ...]]
    """From "summary" to "derivations", in the order of the book."""
    targets: Mapping[str, Target]
    style: str = "plain"
    look: Look = field(default_factory=own_look)
    full: bool = False
    """Whether it is in full detail."""

    def target(self, key: str) -> Target:
        """What a link leads to. A value with no step of its own is in its table or section."""
        key = key if key in self.targets else f"{key} table"
        while key not in self.targets and " " in key:
            key = key.rpartition(" ")[0]
        while key not in self.targets and "/" in key:
            key = key.rpartition("/")[0]
        return self.targets[key]

    def link_words(self, link: Ref) -> str:
        text = link.text or self.target(link.key).text
        return text.rpartition(" ")[2] if link.numbered else text

    def link_text(self, link: Ref) -> str:
        """As a page has it, where it is not broken."""
        return link.text or self.link_words(link).replace(" ", "\u00a0")

    def caption(self, table: TableBlock, *, continued: bool = False) -> Inline:
        """Above the table, or above what is ``continued`` of it on a further sheet."""
        whole = (self.words("table", number=table.number), " ", *table.caption)
        if not (continued or table.continues):
            return whole
        if self.style == "gost":
            return (self.words("gost_continued", number=table.number),)
        return (*whole, " ", self.words("table_continued"))

    @property
    def identity(self) -> list[str]:
        """The lines that a method asks for on the title page. What is not given is left blank."""
        words, lines = self.words, []
        for section in self.record.sections:
            for name, label in section.outline.title_page.items():
                given = section.values.get(name)
                text = given and (given.value if isinstance(given.value, str) else given.printed)
                own = self.record.book.translations.get(text or "")
                shown = words.text(own) if own else text or f"{'_' * 16} ({words('left_blank')})"
                lines.append(f"{words.text(label)}: {shown}")
        return lines

    @cached_property
    def is_slip(self) -> bool:
        """Whether it is too slight for a title page and contents."""
        return sum(isinstance(block, Heading) for block in self.blocks) <= 1

    @cached_property
    def measured(self) -> dict[int, Any]:
        """What has been measured of its tables, by their identity."""
        return {}

    @property
    def blocks(self) -> list[Block]:
        return [block for part in self.parts.values() for block in part]
