"""What verifying a book finds."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import Literal, TypeAlias

from keelbook.base.errors import KeelbookError
from keelbook.record.model import Section
from keelbook.record.precise.mismatch import Mismatch

Kind: TypeAlias = Literal["arithmetic", "library", "case", "files", "pages", "fingerprint"]


@dataclass(frozen=True)
class Disagreement:
    kind: Kind
    """What the Record disagrees with."""
    place: str
    message: str
    step: str = ""
    """The name of the step, check, value or table, if it concerns one."""
    principal: bool = False
    """Whether it is about a verdict, or a result that a section is run for."""

    def __str__(self) -> str:
        return f"{self.place}: {self.message}"


@dataclass
class Report:
    mismatches: list[Disagreement] = field(default_factory=list)
    remarks: list[str] = field(default_factory=list)
    """What a reviewer should know, though it is no sign of an altered book."""
    counts: Counter[str] = field(default_factory=Counter)

    def add(self, kind: Kind, place: str, message: str, step: str = "") -> None:
        self.mismatches.append(Disagreement(kind, place, message, step))

    def remark(self, text: str) -> None:
        if text not in self.remarks:
            self.remarks.append(text)

    @contextmanager
    def about(self, kind: Kind, place: str, step: str = "") -> Iterator[None]:
        """Keep the block's mismatch. An altered Record may also cite what it does not hold."""
        try:
            yield
        except (Mismatch, KeelbookError) as error:
            self.add(kind, place, "; ".join(str(error).splitlines()[:3]), step)
        except (LookupError, TypeError, ValueError, ArithmeticError, RecursionError) as error:
            cause = f"{type(error).__name__}: {error}"
            self.add(kind, place, f"the record's parts do not fit together ({cause})", step)


def section_place(number: int, section: Section) -> str:
    return f"section {number}" + (f" ({section.method})" if section.method else "")


def part_place(place: str, step: str, part: Section) -> str:
    """Of a used method's section."""
    row = "" if part.row is None else f", row {part.row + 1}"
    return f"{place}, {step}{row} ({part.method})"
