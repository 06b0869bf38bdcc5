"""A loaded method: every name resolved and every expression dimension-checked."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Literal, TypeAlias

from keelbook.base.language import NO_TEXT, Text, quoted
from keelbook.expressions.digits import DEFAULT_DIGITS
from keelbook.expressions.nodes import Expr, Given
from keelbook.expressions.units.unit import ONE, Unit
from keelbook.expressions.write import to_text
from keelbook.record.account import Bound, Cause, Standing
from keelbook.record.model import (
    NO_CITATION,
    Case,
    Citation,
    Conversion,
    Lookup,
    RuleFile,
    Show,
)
from keelbook.record.outline import NO_OUTLINE, Outline
from keelbook.rules.draft import Draft
from keelbook.rules.schema import Cites, Example, Kind
from keelbook.solvers.contract import Solver

Scalar: TypeAlias = float | str


@dataclass(frozen=True, kw_only=True)
class Quantity:
    """A named value, or a column when its name is ``table.column``."""

    name: str
    label: Text = NO_TEXT
    symbol: Text = NO_TEXT
    kind: Kind = "number"
    unit: Unit = ONE
    source_unit: Unit | None = None
    """The unit that takes the place of ``unit`` in a book in the source's units."""
    replaced_unit: Unit | None = None
    """The rule file's own unit, where the source's has taken its place."""
    choices: Mapping[str, Text] = field(default_factory=dict)
    phrases: Mapping[str, Text] = field(default_factory=dict)
    integer: bool = False
    digits: int = DEFAULT_DIGITS
    decimals: int | None = None
    note: Text = NO_TEXT
    citation: Citation = NO_CITATION
    is_input: bool = False
    optional: bool = False
    exempts: bool = False
    """Whether leaving it out says that the ship has no such thing."""
    in_ship: str | None = None
    """Its name in a ship file, if that is another; empty if it is never taken from one."""
    prescribed: Bound = ""
    default: Scalar | None = None
    headers: tuple[str, ...] = ()
    """Other headers under which a file may hold this column."""
    cites: Mapping[str, Cites] = field(default_factory=dict)
    """The edition that the book cites, for each choice that changes it."""

    @property
    def latest_edition(self) -> str | None:
        """The choice that a new case names. The default stays what older cases rely on."""
        return next(reversed([*self.cites]), None)

    @property
    def declared_unit(self) -> Unit:
        """The unit of the bare numbers of look-ups and empirical formulas."""
        return self.unit if self.replaced_unit is None else self.replaced_unit

    @cached_property
    def table(self) -> str:
        return self.name.rpartition(".")[0]

    @cached_property
    def short(self) -> str:
        return self.name.rpartition(".")[2]

    @property
    def called(self) -> Text:
        """As a sentence of a book names it."""
        return quoted(self.label or Text(self.short))


@dataclass(frozen=True, kw_only=True)
class Expression:
    written: Expr
    plain: Expr
    """The same in bare numbers, with conversion factors."""
    unit: Unit = ONE
    kind: Kind = "number"
    operands: Mapping[str, Expr] = field(default_factory=dict)
    units: Mapping[str, Unit] = field(default_factory=dict)
    """The unit in which each operand enters."""
    empirical: bool = False
    leaves: Unit = ONE
    """The unit in which an empirical formula gives its result, if that is not ``unit``."""
    conversions: tuple[Conversion, ...] = ()
    names: tuple[str, ...] = ()
    """The quantities that it reads."""

    @property
    def reads(self) -> list[tuple[str, Sequence[str]]]:
        """Each operand's function, if it has one, and the quantities in it."""
        return [
            (node.func.__name__, [each.name for each in node.args]) if node.args else ("", [key])
            for key, node in self.operands.items()
        ]


@dataclass(frozen=True)
class Compare:
    left: Expression
    sign: str
    right: Expression


@dataclass(frozen=True)
class Joined:
    word: str
    parts: tuple[Logic, ...]


Logic: TypeAlias = Compare | Joined | Given


@dataclass(frozen=True)
class Test:
    logic: Logic
    text: str
    names: tuple[str, ...]


@dataclass(frozen=True, kw_only=True)
class Table:
    name: str
    label: Text = NO_TEXT
    note: Text = NO_TEXT
    citation: Citation = NO_CITATION
    optional: bool = False
    exempts: bool = False
    is_input: bool = False
    constants: Mapping[str, tuple[Scalar | None, ...]] | None = None
    drawn_from: str = ""
    where: Test | None = None
    across: str = ""
    hidden: bool = False


@dataclass(frozen=True, kw_only=True)
class Entry:
    """What steps, checks, figures and notes have in common."""

    name: str
    label: Text = NO_TEXT
    note: Text = NO_TEXT
    topic: Text = NO_TEXT
    citation: Citation = NO_CITATION
    table: str = ""
    applies: Test | None = None
    otherwise: Text = NO_TEXT
    gives: tuple[str, ...] = ()
    needs: tuple[str, ...] = ()
    carried: tuple[str, ...] = ()
    """The columns that run from row to row through this step, by ``previous``."""
    readings: tuple[Text, ...] = ()
    """How each ambiguity in it is read. The book lists them as not checked."""
    place: str = ""


@dataclass(frozen=True, kw_only=True)
class Branch:
    when: Test | None
    expression: Expression | None
    refusal: str = ""
    no_result: Text = NO_TEXT
    unchecked: bool = False
    citation: Citation

    def stated(self) -> Case:
        when = self.when.text if self.when else ""
        if self.expression is None:
            return Case(
                when=when,
                no_result=self.no_result,
                unchecked=self.unchecked,
                citation=self.citation,
            )
        return Case(
            when=when,
            expr=to_text(self.expression.written),
            plain=to_text(self.expression.plain),
            units={key: str(unit) for key, unit in self.expression.units.items()},
            empirical=self.expression.empirical,
            leaves=str(self.expression.leaves),
            citation=self.citation,
        )


@dataclass(frozen=True, kw_only=True)
class Formula(Entry):
    branches: tuple[Branch, ...]

    @cached_property
    def cases(self) -> tuple[Case, ...]:
        """As the Record holds them."""
        return tuple(branch.stated() for branch in self.branches)


@dataclass(frozen=True, kw_only=True)
class LookupStep(Entry):
    lookup: Lookup
    alternatives: tuple[Lookup, ...] = ()
    """Other keys, for a table that lacks the columns of the first."""


@dataclass(frozen=True, kw_only=True)
class Root(Entry):
    equation: Test
    bounds: tuple[Expression, Expression]
    step: Expression | None = None
    """With it, ``equation`` is a condition, and the result the first multiple at which it holds."""
    no_root: Text = NO_TEXT
    moving: tuple[str, ...] = ()
    """The quantities that change with the unknown."""
    system: tuple[str, ...] = ()
    """The roots, this one among them, whose equations read one another."""
    shaken: tuple[str, ...] = ()
    """The quantities that change with any of those."""


@dataclass(frozen=True, kw_only=True)
class SolverStep(Entry):
    function: str
    solver: Solver
    arguments: Mapping[str, Expression]
    results: Mapping[str, str]
    units: Mapping[str, Unit]
    """The unit of each of the solver's parameters and results."""


@dataclass(frozen=True)
class PassedTable:
    table: str
    columns: Mapping[str, str]
    """Each of the used method's columns, with the quantity here that fills it."""
    match: Mapping[str, str]
    """Only rows whose column is blank or equals this quantity are passed."""
    otherwise: PassedTable | None = None
    """What is passed if this table is not there."""


@dataclass(frozen=True)
class Criterion:
    name: str
    path: tuple[Entry, ...]
    """The uses that lead to a check, and that check."""


@dataclass(frozen=True, kw_only=True)
class Search:
    over: tuple[str, ...]
    """The used method's values that take each trial value."""
    range: tuple[Expression, ...]
    """The first bound, the second, and the step."""
    jumps: tuple[str, ...]
    optional: bool
    """Whether a trial that is refused leaves it without a result, and does not stop the run."""
    bounds: Mapping[str, frozenset[str]]
    """Each result, with the criteria whose first failure it is."""
    unjudged: str = ""
    """The result that names the first of the ``requirements`` to have no verdict at the limit."""
    requirements: tuple[Criterion, ...] = ()
    """The criteria, and what the method says that it leaves out."""


@dataclass(frozen=True, kw_only=True)
class UseStep(Entry):
    method: Method
    arguments: Mapping[str, Expression]
    tables: Mapping[str, PassedTable]
    results: Mapping[str, str]
    whole: bool
    show: Show
    figures: tuple[Entry, ...] = ()
    """Those that are drawn even if the method is not run whole."""
    authored: bool = False
    """Whether it is the user's own step, whose values may replace those of the rule."""
    unmet: str = ""
    """The result that names the first of the ``criteria`` to fail."""
    criteria: tuple[Criterion, ...] = ()
    search: Search | None = None


@dataclass(frozen=True, kw_only=True)
class Omission(Entry):
    """A requirement that the method leaves out, or a doubt about the ``checks`` that it names."""

    reason: Text
    cause: Cause
    checks: tuple[str, ...] = ()
    """Three dots stand for each check of the method but those that are ``apart``."""
    apart: tuple[str, ...] = ()
    about: tuple[str, ...] = ()
    """The values whose calculation is in doubt. If the case gives them, there is no doubt."""
    supplied_by: tuple[str, ...] = ()
    within: float = 1e-6
    same: Mapping[str, str] = field(default_factory=dict)


@dataclass(frozen=True, kw_only=True)
class CheckRule(Entry):
    require: Test
    advice: Text = NO_TEXT
    doubts: tuple[Omission, ...] = ()
    nominal: bool = False
    clause_of: str = ""
    """The limit whose clause the check cites, since that varies from ship to ship."""


@dataclass(frozen=True, kw_only=True)
class DeclaredRule(Entry):
    """The input of the same name holds the designer's answer."""

    always: bool | Test = False
    """Whether, or where, the rule makes no exemption, so that "not applicable" is no answer."""


@dataclass(frozen=True, kw_only=True)
class NoteRule(Entry):
    kind: Literal["remark", "warning", "reading", "conclusion", "finding"]
    text: Text


@dataclass(frozen=True, kw_only=True)
class Method:
    id: str
    title: Text
    summary: Text
    source: str
    quantities: Mapping[str, Quantity]
    tables: Mapping[str, Table]
    validity: Mapping[str, Test]
    entries: tuple[Entry, ...]
    """In the order of the book: the file's own, except that each follows those it needs."""
    makers: Mapping[str, Entry]
    """The step that gives each computed quantity or table."""
    results: tuple[str, ...]
    examples: tuple[Example, ...]
    sources: Mapping[str, Text]
    files: tuple[RuleFile, ...]
    standings: Mapping[str, Standing] = field(default_factory=dict)
    editions: Mapping[str, Text] = field(default_factory=dict)
    replacing: tuple[tuple[str, Quantity], ...] = ()
    """What the user's own file passes to an inline method, in place of which of its own values."""
    drafts: tuple[Draft, ...] = ()
    """The entries as written, for a method that takes them in as its own row steps."""
    outline: Outline = NO_OUTLINE
    topics: Mapping[str, Text] = field(default_factory=dict)

    def columns(self, table: str) -> list[Quantity]:
        return list(self._columns.get(table, ()))

    @cached_property
    def _columns(self) -> dict[str, list[Quantity]]:
        found: dict[str, list[Quantity]] = {}
        for quantity in self.quantities.values():
            found.setdefault(quantity.table, []).append(quantity)
        return found

    def names(self) -> list[str]:
        """What a case may give: inputs, tables and computed values."""
        tables = [name for name, table in self.tables.items() if table.constants is None]
        return [name for name in self.quantities if "." not in name] + tables

    def wantable(self) -> list[str]:
        """What may be asked for: any value, table, column or check."""
        checks = [entry.name for entry in self.entries if isinstance(entry, CheckRule)]
        columns = [quantity.short for quantity in self.quantities.values()]
        return list(dict.fromkeys([*self.quantities, *self.tables, *checks, *columns]))

    def is_input(self, name: str) -> bool:
        known = self.quantities.get(name) or self.tables.get(name)
        return known is not None and known.is_input
