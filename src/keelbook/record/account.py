"""What qualifies a verdict: requirements that were not checked, and departures from the rule."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal, TypeAlias

from keelbook.base.language import NO_TEXT, Text

Cause: TypeAlias = Literal["missing", "not_covered", "not_wanted", "range", "coarse"]
"""An input is missing; the method does not cover it; ``want`` left it out; the case is outside a
formula's range; the data are too coarse to decide."""
Bound: TypeAlias = Literal["", "exact", "least", "most", "computed"]
"""What the rule prescribes of a coefficient: its value, its least value or its greatest.
When a method is loaded, "computed" becomes "exact" if it has a step for the value."""
Standing: TypeAlias = Literal[
    "in force", "superseded", "auxiliary", "teaching", "theory", "unpublished"
]
Where: TypeAlias = tuple[tuple[str, ...], ...]
"""Each row that is meant, as its name after those of the rows within which it was worked."""


@dataclass(frozen=True, kw_only=True)
class Gap:
    """Why a check could not be decided, or why a step leaves some rows blank."""

    cause: Cause
    reason: Text
    rows: tuple[int, ...] = ()
    """Empty if it is not a matter of rows."""


@dataclass(frozen=True, kw_only=True)
class Unchecked:
    """A requirement that applies to this case, and has no verdict."""

    name: str
    label: Text
    clause: str
    source: str = ""
    cause: Cause
    reason: Text
    supplied_by: tuple[str, ...] = ()
    """The methods that would check it, each perhaps as "method: check"."""
    same: Mapping[str, str] = field(default_factory=dict)
    """The values here that such a method must share, with their names there."""
    within: float = 1e-6
    """The share by which those values may differ."""
    of_step: bool = False
    """Whether it is a value that was not found. A check that needs it is listed in its place."""
    table: str = ""
    rows: tuple[int, ...] = ()
    method: str = ""
    """This and what follows are filled in for the whole book's list."""
    section: int | None = None
    where: Where = ()
    supplied_in: int | None = None
    """The section of the book that checks it."""

    def __str__(self) -> str:
        clause = self.clause and f" ({self.clause})"
        return f"{self.label}{clause}{_among(self.where)}: {self.reason}"


@dataclass(frozen=True, kw_only=True)
class Departure:
    """A value that stands in place of the rule's own."""

    name: str
    label: Text = NO_TEXT
    symbol: Text = NO_TEXT
    clause: str = ""
    source: str = ""
    how: Literal["given", "linked", "passed"]
    """By the case, from an earlier section, or by the author's own rule file."""
    unit: str = ""
    value: float | str | None = None
    """None for a whole table. For a column, the cell that differs most from the rule's."""
    printed: str = ""
    rule_value: float | str | None = None
    """None if the case does not give what the rule needs to find it."""
    rule_printed: str = ""
    choices: Mapping[str, Text] = field(default_factory=dict, hash=False)
    row: int | None = None
    method: str = ""
    """This and what follows are filled in for the whole book's list."""
    section: int | None = None
    where: Where = ()

    def __str__(self) -> str:
        ours = f"{self.name} = {self.printed} {self.unit}".strip()
        ours = f"the table {self.name}" if self.value is None else ours
        rule = f"{self.rule_printed} {self.unit}".strip()
        rule = "" if self.rule_value is None else f"; the rule gives {rule}"
        how = "passed in by the author's rule file" if self.how == "passed" else self.how
        return f"{self.method}: {ours}, {how}{_among(self.where)}{rule}"


def _among(where: Where) -> str:
    names = [path[-1] for path in where[:3]] + ["…"] * (len(where) > 3)
    return f" for {', '.join(names)}" if names else ""
