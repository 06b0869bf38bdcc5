"""The first pass over a rule file: what each entry names, before any expression is read."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace

from keelbook.base.errors import KeelbookError, hint
from keelbook.base.language import LANGUAGES, NO_TEXT, YES_NO, Text
from keelbook.expressions.symbols import default_symbol
from keelbook.expressions.units.spelling import parse_unit
from keelbook.expressions.units.unit import Unit, require_convertible
from keelbook.record.account import Bound
from keelbook.record.model import NO_CITATION, Citation
from keelbook.rules import schema
from keelbook.rules.draft import Draft
from keelbook.rules.model import Quantity, Scalar, Table
from keelbook.rules.scope import Scope
from keelbook.rules.values import read_number, read_text, read_value

ANSWERS = YES_NO | {"not_applicable": Text("not applicable", "не применяется")}


def other_unit(unit: str, source_unit: str) -> Unit | None:
    if not source_unit:
        return None
    require_convertible(parse_unit(unit), parse_unit(source_unit))
    return parse_unit(source_unit)


def declared_input(draft: Draft) -> Quantity:
    label = draft.entry.label
    entry = schema.InputEntry(label=label, choices=ANSWERS, optional=True, absent="exempt")
    return quantity(draft.key, entry, NO_CITATION)


def _bound(entry: schema.QuantityEntry) -> Bound:
    return "exact" if entry.prescribed is True else entry.prescribed or ""


def _phrases(entry: schema.QuantityEntry, choices: Mapping[str, Text]) -> dict[str, Text]:
    for choice in entry.phrases:
        if choice not in choices:
            raise KeelbookError(f'"{choice}" is not one of the choices' + hint(choice, choices))
    if not (entry.phrase or entry.phrases):
        return {}
    en, ru = entry.phrase.en, entry.phrase.ru
    if not choices or any(each and "{}" not in each for each in (en, ru)):
        raise KeelbookError(
            "a phrase needs choices, and empty braces where the chosen one is to stand"
        )
    made = {}
    for choice, label in choices.items():
        own = entry.phrases.get(choice, NO_TEXT)
        made[choice] = Text(
            own.en or en.replace("{}", label("en")), own.ru or ru.replace("{}", label("ru"))
        )
    return {choice: phrase for choice, phrase in made.items() if phrase}


def quantity(name: str, entry: schema.QuantityEntry, citation: Citation) -> Quantity:
    choices = YES_NO if entry.type == "flag" else entry.choices
    short = name.rpartition(".")[2]
    symbol = Text(default_symbol(short))
    if choices or entry.type != "number":
        symbol = Text(*(f'"{entry.label(language) or short}"' for language in LANGUAGES))
    made = Quantity(
        name=name,
        label=entry.label,
        symbol=entry.symbol or symbol,
        kind="choice" if choices or entry.type == "flag" else entry.type,
        unit=parse_unit(entry.unit),
        source_unit=other_unit(entry.unit, entry.source_unit),
        choices=choices,
        phrases=_phrases(entry, choices),
        integer=entry.integer,
        digits=entry.digits,
        decimals=entry.decimals,
        prescribed=_bound(entry),
        note=entry.note,
        citation=citation,
    )
    if not isinstance(entry, schema.InputEntry):
        return made
    for choice in entry.cites.keys() - choices.keys():
        raise KeelbookError(f'cites names "{choice}", which is not among the choices')
    if made.kind == "solid" and entry.default is not None:
        raise KeelbookError("a solid has no default; make it optional")
    return replace(
        made,
        is_input=True,
        cites=entry.cites,
        in_ship=entry.in_ship,
        optional=entry.optional,
        exempts=entry.absent == "exempt",
        default=None if entry.default is None else read_value(entry.default, made)[0],
        headers=tuple(entry.headers),
    )


def constant(raw: object, column: Quantity) -> Scalar | None:
    """A cell of a table that the rule itself gives. A dash is a blank."""
    if raw in ("", "-"):
        return None
    if column.kind != "number":
        return read_text(raw, column)
    return read_value(raw, column)[0] if isinstance(raw, str) else read_number(raw)[0]


def declare_table(scope: Scope, draft: Draft) -> None:
    entry: schema.TableEntry = draft.entry
    columns = [
        quantity(f"{draft.key}.{name}", column, draft.citation(column))
        for name, column in entry.column.items()
    ]
    constants = None
    if entry.rows is not None:
        if any(len(row) != len(columns) for row in entry.rows):
            raise KeelbookError(f"each row needs {len(columns)} cells, one for each column")
        constants = {
            column.short: tuple(constant(row[index], column) for row in entry.rows)
            for index, column in enumerate(columns)
        }
    is_input = bool(columns) and constants is None and not entry.drawn_from
    scope.declare(
        Table(
            name=draft.key,
            label=entry.label,
            note=entry.note,
            citation=draft.citation(),
            optional=entry.optional,
            exempts=entry.absent == "exempt",
            is_input=is_input,
            constants=constants,
            drawn_from=entry.drawn_from,
            across=entry.across,
            hidden=not entry.printed,
        )
    )
    for column in columns if not entry.drawn_from else ():
        scope.declare(replace(column, is_input=is_input))


def declare_copies(scope: Scope, draft: Draft) -> None:
    """The columns that a table copies from the one it is drawn from."""
    source = scope.table(draft.entry.drawn_from).name
    available = {q.short: q for q in scope.quantities.values() if q.table == source}
    if not draft.entry.column:
        raise KeelbookError(f"name the columns to copy from {source}")
    for name, entry in draft.entry.column.items():
        if name not in available:
            raise KeelbookError(f'{source} has no column "{name}"' + hint(name, available))
        original = available[name]
        scope.declare(
            replace(
                original,
                name=f"{draft.key}.{name}",
                label=entry.label or original.label,
                symbol=entry.symbol or original.symbol,
                is_input=False,
            )
        )


def declare_result(scope: Scope, draft: Draft) -> None:
    """A step with an input's name is that input's default."""
    known = scope.quantities.get(draft.name)
    if known is None or not known.is_input or known.table or known.default is not None:
        scope.declare(quantity(draft.name, draft.entry, draft.citation()))
    elif draft.entry.unit and parse_unit(draft.entry.unit) != known.declared_unit:
        raise KeelbookError(f"the input {draft.name} is in {known.unit.name()}; use the same unit")
    elif draft.entry.prescribed:
        scope.quantities[draft.name] = replace(known, prescribed=_bound(draft.entry))
