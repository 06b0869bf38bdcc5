"""The Record's parts.

Expressions are text in the rule language, with each column named as ``table.column``. Units are
text too. Rows count from 0. A ``printed`` number has a decimal point and no spaces.
"""

from __future__ import annotations

import sys
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any, Literal, TypeAlias

from keelbook.base.language import NO_TEXT, Text
from keelbook.expressions.digits import DEFAULT_DIGITS
from keelbook.record.account import Departure, Gap, Standing, Unchecked
from keelbook.record.authored import BLANK_BOOK
from keelbook.record.authored import LONGEST_TABLE as LONGEST_TABLE
from keelbook.record.authored import Book as Book
from keelbook.record.authored import Passage as Passage
from keelbook.record.authored import Picture as Picture
from keelbook.record.authored import Revision as Revision
from keelbook.record.authored import Signature as Signature
from keelbook.record.changes import Changes
from keelbook.record.citation import NO_CITATION as NO_CITATION
from keelbook.record.citation import Citation as Citation
from keelbook.record.derivation import Derivation
from keelbook.record.outline import NO_OUTLINE, Outline
from keelbook.record.provenance import File as File
from keelbook.record.provenance import RuleFile as RuleFile
from keelbook.record.provenance import StoredSolid as StoredSolid
from keelbook.record.rows import Rows
from keelbook.record.shapes import Shape

FORMAT = 1
MOST_FAILURES_WORKED = 5
"""Of a table's rows that fail, so many of the worst are worked with their numbers."""

Verdict: TypeAlias = Literal["pass", "fail", "none"]
"""Of the checks that were made."""
Outcome: TypeAlias = Literal["pass", "fail", "none", "unchecked"]
"""The verdict, except that nothing passes while a requirement is not checked."""
Origin: TypeAlias = Literal["input", "default", "given", "computed", "passed", "linked", "rule"]
"""Where a value or table comes from: the case; the rule's default; the case, in place of a step;
a step; the method that uses this one; an earlier section; the rule's own text."""
Beyond: TypeAlias = Literal["refuse", "hold"]
Between: TypeAlias = Literal["linear", "lower", "upper", "exact"]
Show: TypeAlias = Literal["all", "first", "table", "brief", "sheets", "failing"]
Style: TypeAlias = Literal["line", "dashed", "points", "curve", "area", "bars"]


@dataclass(frozen=True, kw_only=True)
class Described:
    unit: str
    label: Text = NO_TEXT
    symbol: Text = NO_TEXT
    origin: Origin
    source: str = ""
    """For a passed or linked value or a copied column, its name where it came from."""
    choices: Mapping[str, Text] = field(default_factory=dict)
    phrases: Mapping[str, Text] = field(default_factory=dict)
    """How a sentence states each choice, in the languages that the rule file says it in."""
    note: Text = NO_TEXT
    citation: Citation = NO_CITATION


@dataclass(frozen=True, kw_only=True)
class Value(Described):
    value: float | str
    printed: str
    typed: str = ""
    """The value as the case gives it, if that is in another unit."""


@dataclass(frozen=True, kw_only=True)
class Column(Described):
    digits: int = DEFAULT_DIGITS
    decimals: int | None = None


@dataclass(frozen=True, kw_only=True)
class Table:
    units: Mapping[str, str]
    rows: Rows
    columns: Mapping[str, Column]
    label: Text = NO_TEXT
    origin: Origin
    file: str = ""
    source: str = ""
    """The table that this one's rows were drawn from."""
    picked: tuple[int, ...] = ()
    """Those rows."""
    where: str = ""
    """The condition that picked them."""
    followed: int | None = None
    """The row that the outline follows through its steps."""
    hidden: bool = False
    """Whether it only feeds figures, and so is not printed."""
    across: str = ""
    """For a two-way table, the column whose values head the columns of the other way."""
    note: Text = NO_TEXT
    citation: Citation = NO_CITATION

    @property
    def name_column(self) -> str | None:
        """The first column of free text, which names the rows."""
        return next(filter(self._is_free, filter(self.rows.has_text, self.columns)), None)

    def _is_free(self, short: str) -> bool:
        """A solver's column may hold free text beside the words that it has labels for."""
        choices = self.columns[short].choices
        return any(cell not in choices for cell in self.rows.columns[short] if cell is not None)


@dataclass(frozen=True, kw_only=True)
class Operand:
    name: str
    value: float | str
    unit: str = ""
    printed: str
    row: int | None = None
    """The row in which an extreme, or a look-up's entry, stands."""


@dataclass(frozen=True, kw_only=True)
class Conversion:
    """One ``source`` is ``factor`` times ``target``."""

    source: str
    target: str
    factor: float


@dataclass(frozen=True, kw_only=True)
class Working:
    """An expression with its numbers put in."""

    expr: str
    operands: tuple[Operand, ...] = ()
    value: float | str
    unit: str = ""
    printed: str
    arithmetic: str = ""
    """Python that gives ``printed`` from the printed operands, to a unit of its last digit."""
    empirical: bool = False
    leaves: str = ""
    """The unit in which an empirical formula gives its result, if that is not ``unit``."""
    conversions: tuple[Conversion, ...] = ()


@dataclass(frozen=True, kw_only=True)
class Fact:
    """A comparison that is true, with enough digits to show it."""

    left: Working
    sign: str
    right: Working


@dataclass(frozen=True, kw_only=True)
class Case:
    """One branch of a formula. The first whose condition holds applies."""

    when: str = ""
    expr: str = ""
    """Empty where the rule refuses to give a value."""
    no_result: Text = NO_TEXT
    """Why no value exists in this case. The checks that need one are not met."""
    unchecked: bool = False
    """Whether the rule only cannot give the value, so that those checks are not checked."""
    plain: str = ""
    """The expression in bare numbers, with its conversion factors."""
    units: Mapping[str, str] = field(default_factory=dict)
    """The unit in which each operand enters."""
    empirical: bool = False
    leaves: str = ""
    citation: Citation = NO_CITATION


@dataclass(frozen=True, kw_only=True)
class Worked:
    """A step done in full: once, or for one row of its table."""

    row: int | None = None
    case: int | None = None
    facts: tuple[Fact, ...] = ()
    """Why this case applies; for a root, its equation at the root."""
    keys: tuple[Operand, ...] = ()
    entries: tuple[int, ...] = ()
    """The rows of a look-up's table that were read."""
    held: bool = False
    """Whether a key lay beyond the table, where the rule keeps the end value."""
    workings: tuple[Working, ...] = ()
    """The last one gives the step's result."""


@dataclass(frozen=True, kw_only=True)
class Key:
    column: str
    by: str
    between: Between = "linear"
    below: Beyond = "refuse"
    above: Beyond = "refuse"


@dataclass(frozen=True, kw_only=True)
class Lookup:
    table: str
    column: str
    keys: tuple[Key, ...]


@dataclass(frozen=True, kw_only=True)
class Residual:
    """How far a numerical solution is from satisfying one of its equations."""

    label: Text = NO_TEXT
    value: float
    limit: float
    unit: str = ""


@dataclass(frozen=True, kw_only=True)
class Solution:
    function: str
    """The solver's name; "root" for an equation of the rule file, "boundary" for a condition,
    "checks" for what a used method's checks say."""
    description: Text = NO_TEXT
    equations: tuple[str, ...]
    arguments: Mapping[str, str]
    """Each of the solver's parameters, with the name or constant that was passed for it."""
    results: Mapping[str, str]
    """Each name that the step gives, with the solver's own name for it."""
    residuals: tuple[Residual, ...] = ()


@dataclass(frozen=True, kw_only=True)
class Use:
    """Another method, run once or for each row of the step's table."""

    method: str
    arguments: Mapping[str, str]
    results: Mapping[str, str]
    show: Show = "all"
    sections: tuple[Section, ...]


@dataclass(frozen=True, kw_only=True)
class Item:
    name: str
    label: Text = NO_TEXT
    topic: Text = NO_TEXT
    order: int
    """Its place among the section's steps, checks, figures and notes."""
    citation: Citation = NO_CITATION
    note: Text = NO_TEXT
    applies: str = ""
    table: str = ""
    """The table on whose rows it works."""
    depends: tuple[str, ...] = ()
    gaps: tuple[Gap, ...] = ()
    """Where a check is not checked, or a step cannot give its value."""


@dataclass(frozen=True, kw_only=True)
class Step(Item):
    kind: Literal["formula", "lookup", "solver", "use"]
    gives: tuple[str, ...]
    arithmetic: str | None = None
    printed: str | None = None
    cases: tuple[Case, ...] = ()
    lookup: Lookup | None = None
    solution: Solution | None = None
    use: Use | None = None
    worked: tuple[Worked, ...] = ()
    undefined: Text = NO_TEXT
    """Why the step has no result. Unless that is a gap, a check that needs it is not met."""


@dataclass(frozen=True, kw_only=True)
class Margin:
    """How far inside its limit a value is: in % of the limit, or in its unit if the limit is 0."""

    value: float
    unit: str
    printed: str


@dataclass(frozen=True, kw_only=True)
class Check(Item):
    verdict: Verdict
    require: str
    reason: Text = NO_TEXT
    """Why it does not apply, or why it could not be met."""
    only_if: str = ""
    """The condition that ``reason`` quotes, where the rule file has no words for it."""
    advice: Text = NO_TEXT
    facts: tuple[Fact, ...] = ()
    margin: Margin | None = None
    row: int | None = None
    """The governing row, which ``facts`` and ``margin`` describe."""
    rows: Rows | None = None
    """Each row's ``verdict`` and, for an inequality, its ``left``, ``right`` and ``margin``."""
    nominal: bool = False
    """Whether it is about a count, a scale or the like, whose margin means nothing."""

    @property
    def share(self) -> float | None:
        """The margin in %, by which checks can be compared."""
        comparable = self.margin and self.margin.unit == "%" and not self.nominal
        return self.margin.value if self.margin and comparable else None

    @property
    def outcome(self) -> Outcome:
        return "unchecked" if self.gaps and self.verdict != "fail" else self.verdict

    def row_outcomes(self, size: int) -> list[Outcome]:
        found: list[Any] = [*self.rows.columns["verdict"]] if self.rows else [self.verdict] * size
        for gap in self.gaps:
            for row in gap.rows or range(size):
                found[row] = "unchecked"
        return found

    @property
    def severity(self) -> tuple[bool, float]:
        """Sorts the worst first. Only margins in % can be compared.

        A failure that has no value at all, such as that of a ship that capsizes, is the worst.
        """
        share, failed = self.share, self.verdict == "fail"
        if failed and share is None and not self.reason:
            share = -sys.float_info.max
        return not failed, (-1 if failed else 1) * float("inf") if share is None else share


@dataclass(frozen=True, kw_only=True)
class Declaration(Item):
    """A requirement that is not computed. "No" fails its section; "yes" proves nothing."""

    answer: Literal["yes", "no", "not_applicable", ""] = ""


@dataclass(frozen=True, kw_only=True)
class Axis:
    label: Text = NO_TEXT
    unit: str = ""


@dataclass(frozen=True, kw_only=True)
class Series:
    label: Text = NO_TEXT
    style: Style = "line"
    x: tuple[float, ...]
    y: tuple[float, ...]
    shade: float | None = None
    """How dark an area is filled, from 0 to 1."""
    text: Text = NO_TEXT
    """Written in its middle."""
    panel: int = 0


@dataclass(frozen=True, kw_only=True)
class Limit:
    """A line across a figure, at ``value`` on ``axis``."""

    label: Text = NO_TEXT
    axis: Literal["x", "y"]
    value: float


@dataclass(frozen=True, kw_only=True)
class Figure(Item):
    """A plot has series; a drawing or a sketch has shapes."""

    x: Axis
    y: Axis
    series: tuple[Series, ...] = ()
    limits: tuple[Limit, ...] = ()
    equal: bool = False
    """Whether both axes are drawn to one scale."""
    low: bool = False
    """Whether a plot is little more than half as high as usual, to share a page."""
    same_scale: bool = False
    """Whether the plots of this name in a book have one range of y: that of their first series."""
    span: tuple[float, ...] = ()
    """That range. Only the book's own copy of a figure has it."""
    scale: Text = NO_TEXT
    """What the shades stand for."""
    panels: tuple[Axis, ...] = ()
    """The x of each, if the plot has several that share its y."""
    shapes: tuple[Shape, ...] = ()
    views: tuple[Text, ...] = ()
    """The titles of a drawing's parts, which stand one under another."""
    sketch: bool = False
    """Whether it only defines symbols. It is then in millimetres of paper, and printed once."""


@dataclass(frozen=True, kw_only=True)
class Note(Item):
    """A remark stands among the steps; a warning on the summary page too; a reading at the end."""

    kind: Literal["remark", "warning", "reading", "conclusion", "finding"] = "remark"
    text: Text


@dataclass(frozen=True, kw_only=True)
class Skipped:
    """A step or a declaration that was tried, and gave nothing."""

    name: str
    kind: Literal["formula", "lookup", "other"]
    label: Text = NO_TEXT
    unit: str = ""
    table: str = ""
    applies: str = ""
    needs: tuple[str, ...] = ()
    gives: tuple[str, ...] = ()
    cases: tuple[Case, ...] = ()
    undefined: bool = False
    """Whether something that it needs has no result. Otherwise it does not apply."""


@dataclass(frozen=True, kw_only=True)
class Latent:
    """What prints nothing with these inputs, but would matter with others."""

    ranges: Mapping[str, str] = field(default_factory=dict)
    """Each value's or column's range of validity."""
    integers: tuple[str, ...] = ()
    options: Mapping[str, tuple[str, ...]] = field(default_factory=dict)
    """All the choices of each value or column that is handed to the method."""
    shared: tuple[str, ...] = ()
    """The inputs that the case offers to every section."""
    not_given: tuple[str, ...] = ()
    carried: tuple[str, ...] = ()
    """The columns of which each row rests on the row before."""
    skipped: tuple[Skipped, ...] = ()
    watched: Mapping[str, tuple[str, ...]] = field(default_factory=dict)
    """For a solver, what it would read if it had a value; for a use, what picks the rows passed."""


@dataclass(frozen=True, kw_only=True)
class Section:
    method: str
    id: str = ""
    title: Text = NO_TEXT
    summary: Text = NO_TEXT
    verdict: Verdict = "none"
    row: int | None = None
    """For a method used on each row of a table, the row."""
    values: Mapping[str, Value] = field(default_factory=dict)
    tables: Mapping[str, Table] = field(default_factory=dict)
    steps: tuple[Step, ...] = ()
    checks: tuple[Check, ...] = ()
    declarations: tuple[Declaration, ...] = ()
    figures: tuple[Figure, ...] = ()
    notes: tuple[Note, ...] = ()
    symbols: Mapping[str, Text] = field(default_factory=dict)
    """Of the quantities that a formula or a check names, but that have no value here."""
    results: tuple[str, ...] = ()
    """The values that the section was run for."""
    partial: bool = False
    """Whether only some values were asked for, so that the method's checks were not made."""
    each_row: bool = False
    """Whether the method is run for each row of the table ``each_row``, by this one's one step."""
    unchecked: tuple[Unchecked, ...] = ()
    """The open requirements that none of its checks stands for. The Record lists them all."""
    departures: tuple[Departure, ...] = ()
    supplies: tuple[str, ...] = ()
    """What the author says that it checks for other sections, each as "method: name"."""
    latent: Latent = field(default_factory=Latent)
    outline: Outline = NO_OUTLINE
    before: tuple[Passage, ...] = ()
    after: tuple[Passage, ...] = ()

    @property
    def outcome(self) -> Outcome:
        """Of one run among others. What the method never covers says nothing of this run."""
        causes = {each.cause for part in self.walk() for each in part.unchecked}
        causes |= {g.cause for p in self.walk() for i in (*p.checks, *p.steps) for g in i.gaps}
        open_ = causes - {"not_covered"}
        return "unchecked" if open_ and self.verdict != "fail" else self.verdict

    def row_outcomes(self, table: str) -> list[Outcome]:
        """Each row's, over all the checks and the used methods that judge it."""
        size = len(self.tables[table].rows)
        found: list[list[Outcome]] = [c.row_outcomes(size) for c in self.checks if c.table == table]
        for step in (step for step in self.steps if step.table == table):
            runs = {part.row: part.outcome for part in (step.use.sections if step.use else ())}
            runs |= {r: "unchecked" for g in step.gaps for r in g.rows if runs.get(r) != "fail"}
            found.append([runs.get(row, "none") for row in range(size)])
        for each in (each for each in self.unchecked if each.table == table):
            found.append(["unchecked" if row in each.rows else "none" for row in range(size)])
        order: tuple[Outcome, ...] = ("fail", "unchecked", "pass", "none")
        return [
            min(("none", *row), key=order.index)
            for row in zip(*found or [["none"] * size], strict=True)
        ]

    def parts(self) -> Iterator[Section]:
        """The sections of the methods that this one uses."""
        for step in self.steps:
            yield from step.use.sections if step.use else ()

    def walk(self) -> Iterator[Section]:
        yield self
        for part in self.parts():
            yield from part.walk()

    def workings(self) -> Iterator[Working]:
        """Each expression that is printed with its numbers."""
        worked = [each for step in self.steps for each in step.worked]
        yield from (working for each in worked for working in each.workings)
        for facts in (*(each.facts for each in worked), *(check.facts for check in self.checks)):
            yield from (side for fact in facts for side in (fact.left, fact.right))

    def governing(self) -> Check | None:
        """The failed check, or else the met one, with the least margin, here or in a part."""
        made = [check for part in self.walk() for check in part.checks if check.verdict != "none"]
        return min(made, key=lambda check: check.severity, default=None)

    def leaves_open(self, check: Check) -> bool:
        """A check that is not made is no exemption if it is listed, by its label, as unchecked."""
        idle = check.outcome == "none" and bool(check.label)
        return idle and any(each.label == check.label for each in self.unchecked)

    def citations(self) -> Iterator[Citation]:
        for item in self.items():
            yield item.citation
            if isinstance(item, Step):
                yield from (item.cases[w.case].citation for w in item.worked if w.case is not None)
        yield from (Citation(source=each.source, clause=each.clause) for each in self.unchecked)
        for table in self.tables.values():
            yield table.citation
            yield from (column.citation for column in table.columns.values())
        yield from (value.citation for value in self.values.values())

    def items(self) -> list[Item]:
        found = (*self.steps, *self.checks, *self.declarations, *self.figures, *self.notes)
        return sorted(found, key=lambda item: item.order)


@dataclass(frozen=True, kw_only=True)
class Record:
    format: int = FORMAT
    verdict: Verdict
    unchecked: tuple[Unchecked, ...] = ()
    """The requirements that apply and have no verdict."""
    departures: tuple[Departure, ...] = ()
    supplied: tuple[Unchecked, ...] = ()
    """What one section leaves out and another checks."""
    keelbook: str
    """The version that made it."""
    book: Book = BLANK_BOOK
    sections: tuple[Section, ...]
    sources: Mapping[str, Text] = field(default_factory=dict)
    standings: Mapping[str, Standing] = field(default_factory=dict)
    editions: Mapping[str, Text] = field(default_factory=dict)
    """Each source's short name, with its edition."""
    rules: tuple[RuleFile, ...] = ()
    files: tuple[File, ...] = ()
    solids: Mapping[str, StoredSolid] = field(default_factory=dict)
    """By the names that values and cells hold."""
    warnings: tuple[Text, ...] = ()
    derivations: tuple[Derivation, ...] = ()
    """For the appendix."""
    changes: Changes | None = None
    """Since the earlier book that this one was compared with."""

    def walk(self) -> Iterator[Section]:
        for section in self.sections:
            yield from section.walk()

    @property
    def outcome(self) -> Outcome:
        return "unchecked" if self.unchecked and self.verdict != "fail" else self.verdict

    def count(self, outcome: Outcome) -> int:
        return sum(check.outcome == outcome for part in self.walk() for check in part.checks)

    def outcome_of(self, section: int) -> Outcome:
        verdict = self.sections[section].verdict
        open_ = any(each.section == section for each in self.unchecked)
        return "unchecked" if open_ and verdict != "fail" else verdict

    @property
    def findings(self) -> tuple[Text, ...]:
        """What must be done although no check fails, such as repairs."""
        notes = (note for section in self.walk() for note in section.notes)
        return tuple(dict.fromkeys(note.text for note in notes if note.kind == "finding"))


def overall(verdicts: Iterator[Verdict] | list[Verdict]) -> Verdict:
    found = set(verdicts)
    return "fail" if "fail" in found else "pass" if "pass" in found else "none"
