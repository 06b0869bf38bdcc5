"""What composing keeps track of for the whole book: its numbers and links."""

from __future__ import annotations

import itertools
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property

from keelbook.document.blocks import Heading, Inline, Mark, Paragraph, Ref, Target
from keelbook.document.wording import Wording
from keelbook.record.model import Citation, Record, Verdict


@dataclass
class Pages:
    record: Record
    words: Wording
    style: str = "plain"
    targets: dict[str, Target] = field(default_factory=dict)
    cuts: dict[str, Sequence[int]] = field(default_factory=dict)
    worked: set[object] = field(default_factory=set)
    """The steps, by their method and cases, that have been worked in full so far."""
    _counts: Counter[str] = field(default_factory=Counter)
    _headings: list[int] = field(default_factory=list)
    _letter: str = ""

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
        number = ".".join(map(str, (self._letter or self._headings[0], *self._headings[1:])))
        heading = Heading(level, number, text, self.anchor(), new_page)
        if key:
            self.targets[key] = Target(heading.anchor, self.words("ref_section", number=number))
        return heading

    def appendix(self, text: str, key: str) -> Heading:
        """The last chapter, which has a letter in place of a number."""
        self._letter, self._headings = self.words("appendix_letter"), [0]
        heading = Heading(1, self.words("appendix", letter=self._letter), text, self.anchor(), True)
        self.targets[key] = Target(heading.anchor, heading.number)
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

    def mark(self, verdict: Verdict) -> Mark:
        return Mark(verdict, self.words(verdict))


def listed(parts: Iterable[Inline], between: str = ", ") -> Inline:
    return tuple(piece for part in parts if part for piece in (between, *part))[1:]


def paragraphs(text: str) -> Iterator[Paragraph]:
    """The author's text, as typed. A blank line starts a paragraph, and "- " an item."""
    for is_text, lines in itertools.groupby(text.split("\n"), key=lambda line: bool(line.strip())):
        chunks = ("\n" + "\n".join(map(str.strip, lines))).split("\n- ") if is_text else []
        for index, chunk in enumerate(chunks):
            if words := " ".join(chunk.split("\n")).strip():
                yield Paragraph((words,), "item" if index else "author")
