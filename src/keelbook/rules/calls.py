"""Steps that call something else: another method, or a solver written in Python."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace

from keelbook.base.errors import KeelbookError, hint
from keelbook.expressions.nodes import Word
from keelbook.expressions.units.spelling import parse_unit
from keelbook.expressions.units.unit import Unit, require_convertible
from keelbook.rules import schema, searches
from keelbook.rules.draft import Draft
from keelbook.rules.figure_model import FigureRule
from keelbook.rules.model import Expression, Method, PassedTable, Quantity, SolverStep, UseStep
from keelbook.rules.quantities import quantity
from keelbook.rules.scope import Scope
from keelbook.rules.steps import common
from keelbook.rules.values import read_text
from keelbook.solvers.contract import Slot, find_solver


def declare_taken(scope: Scope, draft: Draft, used: Method) -> None:
    if draft.entry.unmet or draft.entry.search:
        searches.declare(scope, draft, used)
    for name, take in draft.entry.take.items():
        _require_known(take.name, used.names(), used.id)
        if take.name in used.tables:
            if draft.table:
                raise KeelbookError("a table cannot be taken from a method that runs for each row")
            theirs = used.tables[take.name]
            label = take.label or theirs.label
            scope.declare(
                replace(theirs, name=name, label=label, is_input=False, drawn_from="", where=None)
            )
            for column in used.columns(take.name):
                scope.declare(replace(column, name=f"{name}.{column.short}", is_input=False))
            continue
        original = used.quantities[take.name]
        known = scope.quantities.get(draft.named(name))
        if known and known.is_input and not known.table and known.default is None:
            _require_alike(original, known)
            continue
        scope.declare(
            replace(
                original,
                name=draft.named(name),
                label=take.label or original.label,
                symbol=take.symbol or original.symbol,
                is_input=False,
                prescribed="",
                optional=False,
                default=None,
            )
        )


def use(scope: Scope, draft: Draft, used: Method) -> UseStep:
    entry: schema.UseEntry = draft.entry
    texts = {name: name for name in entry.share if name not in used.tables} | entry.arguments
    passed = {name: [schema.PassedTable(table=name)] for name in entry.share if name in used.tables}
    arguments = {}
    for name, text in texts.items():
        _require_known(name, [n for n in used.names() if n not in used.tables], used.id)
        arguments[name] = scope.argument(text, draft.table)
        _require_alike(arguments[name], used.quantities[name])
    tables: dict[str, PassedTable] = {}
    reads: list[Expression | str] = list(arguments.values())
    for name, options in (passed | entry.tables).items():
        _require_known(name, list(used.tables), used.id)
        for option in reversed(options):
            each = _passed_table(scope, draft, option, used.columns(name))
            tables[name] = replace(each, otherwise=tables.get(name))
            reads += [each.table, *each.columns.values(), *each.match, *each.match.values()]
    results = {draft.named(name): take.name for name, take in entry.take.items()}
    for name, theirs in list(results.items()):
        results |= {f"{name}.{column.short}": column.name for column in used.columns(theirs)}
    search = searches.search(scope, entry, used)
    asked = [*filter(None, [entry.unmet, *((*search.bounds, search.unjudged) if search else ())])]
    fields = common(scope, draft, [*reads, *(search.range if search else ())], [*results, *asked])
    fields["label"] = entry.label or used.title
    figures = {each.name: each for each in used.entries if isinstance(each, FigureRule)}
    for name in entry.figures:
        _require_known(name, list(figures), used.id)
    return UseStep(
        **fields,
        method=used,
        arguments=arguments,
        tables=tables,
        results=results,
        whole=entry.whole and not entry.unmet,
        unmet=entry.unmet,
        criteria=searches.criteria(entry, used) if entry.unmet else (),
        search=search,
        figures=tuple(figures[name] for name in entry.figures),
        show=entry.show,
        authored=not draft.library,
    )


def _passed_table(
    scope: Scope, draft: Draft, entry: schema.PassedTable, wanted: list[Quantity]
) -> PassedTable:
    table = scope.table(entry.table).name
    for name in entry.columns:
        _require_known(name, [column.short for column in wanted], "the table")
    columns = {}
    for column in wanted:
        ours = f"{table}.{entry.columns.get(column.short, column.short)}"
        required = column.is_input and not column.optional and column.default is None
        # A column that the used method works out itself is replaced only on request.
        computed = not column.is_input and any(other.is_input for other in wanted)
        if column.short in entry.columns or required or (ours in scope.quantities and not computed):
            _require_alike(scope.find(ours), column)
            columns[column.short] = ours
    match = {
        scope.find(f"{table}.{column}").name: scope.find(name, draft.table).name
        for column, name in entry.match.items()
    }
    for column_name, name in match.items():
        ours_, theirs = scope.quantities[column_name], scope.quantities[name]
        if ours_.unit != theirs.unit or (ours_.kind == "number") != (theirs.kind == "number"):
            raise KeelbookError(f"{column_name} and {name} must be of one kind and unit to match")
    return PassedTable(table, columns, match)


def _require_known(name: str, known: list[str], owner: str) -> None:
    if name not in known:
        raise KeelbookError(f'{owner} has no "{name}"' + hint(name, known))


def _require_alike(ours: Expression | Quantity, theirs: Quantity) -> None:
    if any((ours.kind == kind) != (theirs.kind == kind) for kind in ("number", "solid")):
        raise KeelbookError(f"{theirs.short} is a {theirs.kind}, and gets a {ours.kind}")
    if isinstance(ours, Expression) and isinstance(ours.written, Word):
        read_text(ours.written.text, theirs)
    try:
        require_convertible(ours.unit, theirs.unit)
    except KeelbookError as error:
        raise KeelbookError(f"for {theirs.short}, {error}") from None


def _outputs(draft: Draft) -> dict[str, tuple[str, schema.OutputEntry]]:
    return {
        f"{entry.table}.{key}" if entry.table else draft.named(key): (
            entry.result or key.rpartition(".")[2],
            entry,
        )
        for key, entry in draft.entry.gives.items()
    }


def declare_outputs(scope: Scope, draft: Draft) -> None:
    for name, (_, entry) in _outputs(draft).items():
        scope.declare(quantity(name, entry, draft.citation(entry)))


def _shared(scope: Scope, entry: schema.Call, takes: Mapping[str, Slot]) -> dict[str, str]:
    """Each value goes to the slot of its name, and so does each column of a table."""
    texts: dict[str, str] = {}
    for name in entry.share:
        if name in scope.tables:
            single = {slot for slot, each in takes.items() if not each.column}
            columns = (q for q in scope.quantities.values() if q.table == name)
            # A solver that reads several tables names its slots TABLE_COLUMN.
            prefix = f"{name}_" * any(slot.startswith(f"{name}_") for slot in takes)
            texts |= {prefix + q.short: q.name for q in columns if prefix + q.short not in single}
        else:
            _require_known(name, list(takes), entry.function)
            texts[name] = name
    return texts


def slots_filled(
    scope: Scope, entry: schema.Call, takes: Mapping[str, Slot]
) -> tuple[dict[str, Expression], dict[str, Unit]]:
    """What goes into each slot, and in which unit."""
    for name in entry.arguments:
        _require_known(name, list(takes), entry.function)
    texts = _shared(scope, entry, takes) | entry.arguments
    arguments, units = {}, dict[str, Unit]()
    for name, slot in takes.items():
        if name in texts:
            table = scope.table_of([texts[name]])
            # A book prints what a solver is given, but not what a drawing is.
            read = (
                scope.expression
                if isinstance(entry, schema.DrawingEntry) and not slot.column
                else scope.argument
            )
            arguments[name] = read(texts[name], table)
            units[name] = _fit(name, slot, arguments[name], bool(table), units)
        elif not slot.optional:
            raise KeelbookError(f'{entry.function} needs "{name}" in with = {{…}}')
    return arguments, units


def solver(scope: Scope, draft: Draft) -> SolverStep:
    entry: schema.SolverEntry = draft.entry
    if draft.table:
        raise KeelbookError("a solver runs once; for each row, put it in a method and use that")
    found = find_solver(entry.function)
    arguments, units = slots_filled(scope, entry, found.takes)
    results = {}
    for name, (result, _) in _outputs(draft).items():
        _require_known(result, list(found.gives), entry.function)
        ours = scope.quantities[name]
        units[result] = _fit(result, found.gives[result], ours, bool(ours.table), units)
        results[name] = result
    # A table that has no rows of its own gets them from the solver.
    tables = [scope.tables[t] for t in dict.fromkeys(n.rpartition(".")[0] for n in results) if t]
    new = [
        table.name
        for table in tables
        if not (table.is_input or table.constants or table.drawn_from)
        and not any(
            name.startswith(f"{table.name}.") for a in arguments.values() for name in a.names
        )
    ]
    reads: list[Expression | str] = [*arguments.values()]
    reads += [table.name for table in tables if table.name not in new]
    return SolverStep(
        **common(scope, draft, reads, [*new, *results]),
        function=entry.function,
        solver=found,
        arguments=arguments,
        results=results,
        units=units,
    )


def _fit(
    name: str, slot: Slot, ours: Expression | Quantity, column: bool, units: Mapping[str, Unit]
) -> Unit:
    if column != slot.column:
        raise KeelbookError(f"{name} must be {'a column' if slot.column else 'one value'}")
    unit = ours.unit
    if slot.unit is not None:
        unit = parse_unit(slot.unit.format_map({n: f"({u or 1})" for n, u in units.items()}))
    kind: schema.Kind = "solid" if slot.solid else "text" if slot.text else "number"
    _require_alike(ours, Quantity(name=name, unit=unit, kind=kind))
    return unit
