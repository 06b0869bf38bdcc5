"""What may stand in a rule file. docs/rules.md explains each key."""

from __future__ import annotations

from typing import Annotated, Any, ClassVar, Literal

from pydantic import BeforeValidator, Field, model_validator

from keelbook.base.language import NO_TEXT, Text
from keelbook.base.validation import OneOrMore, Schema, Wording, named
from keelbook.expressions.digits import DEFAULT_DIGITS
from keelbook.record.account import Standing
from keelbook.record.citation import Status
from keelbook.record.derivation import Assumption, Move
from keelbook.record.model import Between, Beyond, Outcome, Show, Style
from keelbook.rules.drawing_schema import MarkEntry, ShapeEntry
from keelbook.rules.outline_schema import ChapterEntry, DivisionEntry, OutlineEntry, PartEntry

Choices = Annotated[
    dict[str, Wording], BeforeValidator(lambda v: {c: c for c in v} if isinstance(v, list) else v)
]
Absent = Literal["not checked", "exempt"]
Kind = Literal["number", "choice", "text", "date", "solid"]


class Cited(Schema):
    source: str | None = None
    clause: str = ""
    status: Status | None = None
    evidence: Wording = NO_TEXT


class Entry(Cited):
    label: Wording = NO_TEXT
    note: Wording = NO_TEXT


class QuantityEntry(Entry):
    symbol: Wording = NO_TEXT
    unit: str = ""
    source_unit: str = ""
    type: Literal["number", "text", "date", "flag", "solid"] = "number"
    choices: Choices = {}
    phrase: Wording = NO_TEXT
    phrases: dict[str, Wording] = {}
    integer: bool = False
    digits: int = Field(default=DEFAULT_DIGITS, ge=1, le=15)
    decimals: int | None = Field(default=None, ge=0, le=15)
    prescribed: bool | Literal["least", "most", "computed"] = False
    valid: str = ""


class Cites(Schema):
    """A later edition, which prints whole what was restored in the earlier one."""

    source: str
    instead_of: str
    clauses: dict[str, str] = {}


class InputEntry(QuantityEntry):
    cites: dict[str, Cites] = {}
    offered: bool | Literal["row"] = False
    in_ship: str | None = None
    default: Any = None
    optional: bool = False
    absent: Absent = "not checked"
    headers: list[str] = []


class TableEntry(Entry):
    column: dict[str, InputEntry] = {}
    like: str = ""
    optional: bool = False
    absent: Absent = "not checked"
    rows: list[list[Any]] | None = None
    drawn_from: str = Field("", alias="from")
    where: str = ""
    choose: str = ""
    across: str = ""
    printed: bool = True


class StepEntry(Entry):
    table: str = ""
    applies: str = ""
    otherwise: Wording = NO_TEXT


class Written(Cited):
    expr: str = ""
    empirical: bool | None = None
    units: dict[str, str] = {}


class CaseEntry(Written):
    when: str = ""
    refuse: str = ""
    no_result: Wording = NO_TEXT
    not_checked: Wording = NO_TEXT


class FormulaEntry(StepEntry, QuantityEntry, Written):
    case: list[CaseEntry] = []


class LookupEntry(StepEntry, QuantityEntry):
    by: Annotated[
        list[str] | dict[str, str] | list[dict[str, str]],
        BeforeValidator(lambda v: [v] if type(v) is str else v),
    ]
    read: str = ""
    at: list[Any] = []
    at_unit: OneOrMore[str] = []
    values: list[Any] | dict[str, Any] = []
    between: OneOrMore[Between] = ["linear"]
    below: OneOrMore[Beyond] = ["refuse"]
    above: OneOrMore[Beyond] = ["refuse"]


class RootEntry(StepEntry, QuantityEntry):
    equation: str = ""
    holds: str = ""
    step: str = ""
    between: tuple[str, str]
    no_root: Wording = NO_TEXT


class OutputEntry(QuantityEntry):
    result: str = ""
    table: str = ""


class Call(StepEntry):
    function: str
    share: list[str] = []
    arguments: dict[str, str] = Field({}, alias="with")


class SolverEntry(Call):
    gives: dict[str, OutputEntry]


class PassedTable(Schema):
    table: str
    columns: dict[str, str] = {}
    match: dict[str, str] = {}


class TakeEntry(Schema):
    name: str
    label: Wording = NO_TEXT
    symbol: Wording = NO_TEXT


class BoundEntry(QuantityEntry):
    checks: OneOrMore[str] = []


class SearchEntry(Schema):
    over: OneOrMore[str] = Field(min_length=1)
    between: tuple[str, str]
    step: str
    jumps: OneOrMore[str] = []
    optional: bool = False
    unjudged: str = ""
    bounds: dict[str, BoundEntry] = {}


class UseEntry(StepEntry):
    method: str
    share: list[str] = []
    arguments: dict[str, str] = Field({}, alias="with")
    tables: dict[str, OneOrMore[Annotated[PassedTable, named("table")]]] = {}
    take: dict[str, Annotated[TakeEntry, named("name")]] = {}
    whole: bool = True
    figures: list[str] = []
    inline: bool = False
    relay: bool = False
    unmet: str = ""
    order: list[str] = []
    apart: list[str] = []
    search: SearchEntry | None = None
    show: Show = "all"


class CheckEntry(StepEntry):
    require: str
    advice: Wording = NO_TEXT
    margin: bool | None = None
    error: str = ""
    clause_of: str = ""


class UncheckedEntry(StepEntry):
    label: Wording
    reason: Wording
    cause: Literal["missing", "not_covered", "range", "coarse"] = "not_covered"
    checks: OneOrMore[str] = []
    apart: OneOrMore[str] = []
    supplied_by: OneOrMore[str] = []
    within: float = Field(1e-6, gt=0, le=0.05)
    same: Annotated[
        dict[str, str], BeforeValidator(lambda v: {n: n for n in v} if isinstance(v, list) else v)
    ] = {}


class DeclaredEntry(Entry):
    applies: str = ""
    always: bool | str = False
    table: ClassVar[str] = ""
    otherwise: ClassVar[Text] = NO_TEXT


class AxisEntry(Schema):
    label: Wording = NO_TEXT
    unit: str = ""
    source_unit: str = ""


class SeriesEntry(Schema):
    label: Wording = NO_TEXT
    style: Style = "line"
    x: OneOrMore[str]
    y: OneOrMore[str]
    group: str = ""
    shade: str = ""
    text: str = ""
    applies: str = ""
    panel: int = Field(1, ge=1)


class LimitEntry(Schema):
    label: Wording = NO_TEXT
    x: str = ""
    y: str = ""
    applies: str = ""


class FigureEntry(StepEntry):
    x: OneOrMore[AxisEntry] = Field(min_length=1, max_length=9)
    y: AxisEntry
    series: list[SeriesEntry]
    limit: list[LimitEntry] = []
    equal: bool = False
    scale: Wording = NO_TEXT
    low: bool = False
    same_scale: bool = False


class DrawingEntry(Call):
    function: str = ""
    marks: list[MarkEntry] = []
    shapes: list[ShapeEntry] = []
    unit: str = "m"
    x: Wording = NO_TEXT
    y: Wording = NO_TEXT
    views: dict[str, Wording] = {}


class SketchEntry(StepEntry):
    shapes: list[ShapeEntry] = []
    drawn_from: str = Field("", alias="from")


class NoteEntry(StepEntry):
    kind: Literal["remark", "warning", "reading", "conclusion", "finding"] = "remark"
    text: Wording


class FunctionEntry(Schema):
    of: OneOrMore[str]
    expr: str


class TopicEntry(Schema):
    label: Wording


class SymbolEntry(Schema):
    label: Wording = NO_TEXT
    symbol: Wording = NO_TEXT
    assume: Assumption = ""
    column: bool = False
    of: str = ""


class PremiseEntry(Schema):
    equation: str = ""
    text: Wording = NO_TEXT
    formula: str = ""
    case: int | None = None
    method: str = ""
    renamed: str = Field(default="", alias="as")
    arguments: dict[str, str] = Field(default={}, alias="with")


class Approximate(Schema):
    within: str = ""
    over: dict[str, tuple[str, str]] = {}


class LineEntry(Approximate):
    equation: str
    text: Wording = NO_TEXT
    by: Move = ""
    variable: str = ""
    at: dict[str, str] = {}


class DerivationEntry(Cited, Approximate):
    label: Wording = NO_TEXT
    text: Wording = NO_TEXT
    formula: str = ""
    case: int | None = None
    method: str = ""
    symbols: dict[str, SymbolEntry] = {}
    premises: list[PremiseEntry] = []
    lines: list[LineEntry] = []


class Example(Schema):
    origin: Wording
    given: dict[str, Any]
    expect: dict[str, Any] = {}
    verdicts: dict[str, Outcome] = {}
    within: str = ""
    note: Wording = NO_TEXT


class MethodEntry(Schema):
    id: str = ""
    title: Wording = NO_TEXT
    purpose: Wording = NO_TEXT
    summary: Wording = NO_TEXT
    source: str = ""
    results: list[str] = []
    include: list[str] = []


class RuleSchema(Schema):
    format: Literal[1] = 1
    method: MethodEntry = Field(default_factory=MethodEntry)
    source: dict[str, Wording] = {}
    standing: dict[str, Standing] = {}
    edition: dict[str, Wording] = {}
    input: dict[str, InputEntry] = {}
    table: dict[str, TableEntry] = {}
    topic: dict[str, TopicEntry] = {}
    function: dict[str, FunctionEntry] = {}
    formula: dict[str, FormulaEntry] = {}
    lookup: dict[str, LookupEntry] = {}
    root: dict[str, RootEntry] = {}
    solver: dict[str, SolverEntry] = {}
    use: dict[str, UseEntry] = {}
    check: dict[str, CheckEntry] = {}
    unchecked: dict[str, UncheckedEntry] = {}
    declared: dict[str, DeclaredEntry] = {}
    figure: dict[str, FigureEntry] = {}
    drawing: dict[str, DrawingEntry] = {}
    sketch: dict[str, SketchEntry] = {}
    note: dict[str, NoteEntry] = {}
    outline: OutlineEntry = Field(default_factory=OutlineEntry)
    chapter: list[ChapterEntry] = []
    division: list[DivisionEntry] = []
    sheet: list[PartEntry] = []
    derivation: dict[str, DerivationEntry] = {}
    example: list[Example] = []

    @model_validator(mode="before")
    @classmethod
    def _lift_standings(cls, data: Any) -> Any:
        """A source's standing and its short name are written beside its titles."""
        sources = data.get("source") if isinstance(data, dict) else None
        if not isinstance(sources, dict):
            return data
        stated = {name: dict(each) for name, each in sources.items() if isinstance(each, dict)}
        lifted = {
            key: {name: source.pop(key) for name, source in stated.items() if key in source}
            for key in ("standing", "edition")
        }
        return lifted | data | {"source": sources | stated}
