"""What composing keeps track of for the whole book: its numbers and links."""

from __future__ import annotations

import itertools
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property

from keelbook.base.language import Language, Text
from keelbook.base.version import __version__
from keelbook.document.blocks import Block, Heading, Inline, Mark, Paragraph, Ref, Target
from keelbook.document.glossary import Glossary
from keelbook.document.wording import Wording, read_wording
from keelbook.record.model import Citation, Outcome, Record


@dataclass
class Pages:
    record: Record
    words: Wording
    style: str = "plain"
    full: bool = False
    """Whether plumbing is printed too, and every row of every repeated method is worked."""
    legends: bool = False
    """Whether each step explains all its symbols, for a reader who meets it alone."""
    glossary: Glossary = field(default_factory=Glossary)
    targets: dict[str, Target] = field(default_factory=dict)
    cuts: dict[str, Sequence[int]] = field(default_factory=dict)
    said: set[object] = field(default_factory=set)
    """What the book prints only once."""
    firsts: dict[object, tuple[str, ...]] = field(default_factory=dict)
    """For each step that has been worked, the keys of what it gave."""
    aliases: dict[str, str] = field(default_factory=dict)
    """The key of a value whose step is not printed again, with that of the first."""
    omitted: set[str] = field(default_factory=set)
    """The keys of values that only the Record holds."""
    placed: dict[tuple[str, str], int] = field(default_factory=dict)
    """The entries that chapters name, by their section's path, each with the part that has it."""
    cells: set[str] = field(default_factory=set)
    """The keys of a solver's columns whose cells are listed for the row that is being followed."""
    other_rows: list[Iterator[Block]] = field(default_factory=list)
    """The workings that have been kept back, so as not to interrupt a row that is followed."""
    places_for_them: int = 0
    """How many chapters that are still to come ask for those workings."""
    here: Target = field(default=Target("", ""))
    """The present heading."""
    _promised: list[tuple[int, str, str, bool]] = field(default_factory=list)
    _counts: Counter[str] = field(default_factory=Counter)
    _headings: list[int] = field(default_factory=list)
    _titles: dict[int, str] = field(default_factory=dict)
    _letter: str = ""
    _listing: bool = False
    """Whether the present chapter only lists the inputs."""

    @staticmethod
    def without_case(language: Language, sources: Mapping[str, Text] | None = None) -> Pages:
        """For a document that is no calculation, such as the catalogue."""
        record = Record(verdict="none", keelbook=__version__, sections=(), sources=sources or {})
        return Pages(record, read_wording(language))

    @cached_property
    def changed(self) -> dict[str, set[int]]:
        """The key of each changed name, with its changed rows. A new section has its path."""
        found: dict[str, set[int]] = {}
        for change in self.record.changes.changes if self.record.changes else ():
            found.setdefault(f"{change.path} {change.name}".strip(), set()).update(change.rows)
        return found

    def next(self, what: str) -> int:
        self._counts[what] += 1
        return self._counts[what]

    def anchor(self) -> str:
        return f"a{self.next('anchor')}"

    def heading(self, level: int, text: str, key: str = "", *, new_page: bool = False) -> Heading:
        numbers = [*self._headings, *[0] * level][:level]
        self._headings = [*numbers[:-1], numbers[-1] + 1]
        self._titles = {above: t for above, t in self._titles.items() if above < level}
        self._titles[level] = text
        number = ".".join(map(str, (self._letter or self._headings[0], *self._headings[1:])))
        heading = Heading(level, number, text, self.anchor(), new_page)
        self.here = Target(heading.anchor, self.words("ref_section", number=number))
        self._listing = key == "inputs" if level == 1 else self._listing
        self.glossary.turn(() if self._letter or self._listing else tuple(self._headings))
        if key:
            self.targets[key] = self.here
        return heading

    def under(
        self, level: int, text: str, key: str, blocks: Iterator[Block], *, new_page: bool = False
    ) -> Iterator[Block]:
        """``blocks`` under a heading that is printed only if one of them calls ``opened``."""
        self._promised.append((level, text, key, new_page))
        yield from blocks
        if self._promised:
            self._promised.pop()
            self.targets.setdefault(key, self.here)

    def opened(self) -> list[Heading]:
        """The headings that have waited for something to stand under them."""
        promised, self._promised = self._promised, []
        return [self.heading(level, text, key, new_page=new) for level, text, key, new in promised]

    @property
    def depth(self) -> int:
        """The level of the last heading, printed or promised."""
        return self._promised[-1][0] if self._promised else len(self._headings)

    @property
    def is_blank(self) -> bool:
        """Whether nothing stands yet under the present subheading."""
        return bool(self._promised) and self._promised[-1][0] > 1

    def title_at(self, level: int) -> str:
        """That of the last heading of this level, printed or promised."""
        return (self._titles | {each[0]: each[1] for each in self._promised}).get(level, "")

    def first_time(self, *what: object) -> bool:
        fresh = self.full or what not in self.said
        self.said.add(what)
        return fresh

    def appendix(self, text: str, key: str) -> Heading:
        """One of the last chapters, which have letters in place of numbers."""
        self._letter = self.words("appendix_letters")[self.next("appendix") - 1]
        self._headings = [0]
        number = self.words("appendix", letter=self._letter)
        heading = Heading(1, number, text, self.anchor(), self.style == "gost")
        self.here = Target(heading.anchor, self.words("ref_appendix", letter=self._letter))
        self.targets[key] = self.here
        return heading

    def formula_number(self) -> str:
        chapter = self._letter or (self._headings[0] if self._headings else 1)
        return f"({chapter}.{self.next(f'formula {chapter}')})"

    def numbered(self, what: str, keys: Iterable[str] = ()) -> tuple[str, str]:
        """The next table's or figure's number and anchor. It becomes the target of ``keys``."""
        number, anchor = str(self.next(what)), self.anchor()
        for key in keys:
            self.targets.setdefault(key, Target(anchor, self.words(f"ref_{what}", number=number)))
        return number, anchor

    def cite(self, citation: Citation) -> Inline:
        parts: list[Inline] = []
        if citation.source in self.record.sources:
            parts.append((Ref(f"source {citation.source}"),))
        if citation.clause:
            parts.append((self.words.clause(citation.clause),))
        if citation.status != "as printed":
            status = self.words(citation.status)
            parts.append((Ref("readings", status) if self.record.sections else status,))
        return listed(parts)

    def in_sections(self, keys: Iterable[str]) -> Inline:
        """As "section 3" or "sections 3, 4"."""
        links = [(Ref(key, numbered=True),) for key in dict.fromkeys(keys)]
        if len(links) < 2:
            return tuple(Ref(link.key) for (link,) in links)
        return (self.words("ref_sections"), "\u00a0", *listed(links))

    def mark(self, verdict: Outcome, *, of_several: bool = False) -> Mark:
        partly = of_several and verdict == "unchecked"
        return Mark(verdict, self.words("partly_checked" if partly else verdict))


def listed(parts: Iterable[Inline], between: str = ", ") -> Inline:
    return tuple(piece for part in parts if part for piece in (between, *part))[1:]


def paragraphs(text: str) -> Iterator[Paragraph]:
    """The author's text, as typed. A blank line starts a paragraph, and "- " an item."""
    for is_text, lines in itertools.groupby(text.split("\n"), key=lambda line: bool(line.strip())):
        chunks = ("\n" + "\n".join(map(str.strip, lines))).split("\n- ") if is_text else []
        for index, chunk in enumerate(chunks):
            if words := " ".join(chunk.split("\n")).strip():
                yield Paragraph((words,), "item" if index else "author")
