"""Any method, run for each row of a table whose columns are some of its inputs."""

from __future__ import annotations

from collections.abc import Collection
from dataclasses import replace

from keelbook.base.language import Text
from keelbook.record.outline import NO_OUTLINE
from keelbook.rules import calls, schema
from keelbook.rules.draft import Draft
from keelbook.rules.model import Method, Quantity, Table
from keelbook.rules.scope import Scope

TABLE = "each_row"
_NAME = Quantity(
    name=f"{TABLE}.name",
    label=Text("Name", "Наименование"),
    kind="text",
    is_input=True,
    optional=True,
    headers=("member", "item", "case", "связь", "название"),
)


def for_each_row(method: Method, columns: Collection[str] | None = None) -> Method:
    """Without ``columns``, each input is one; what is not a column is shared by the rows."""
    scope = Scope()
    scope.declare(Table(name=TABLE, label=Text("Items", "Перечень"), is_input=True))
    if "name" not in method.quantities:
        scope.declare(_NAME)
    arguments, shared = {}, []
    for name in method.names():
        if name in method.tables:
            if method.is_input(name):
                shared.append(name)
                scope.declare(method.tables[name])
                for column in (column for column in method.columns(name) if column.is_input):
                    scope.declare(replace(column, prescribed=""))
            continue
        # The method itself knows what it needs, and its own defaults.
        quantity = replace(method.quantities[name], optional=True, default=None, prescribed="")
        if quantity.is_input and (columns is None or name in columns):
            quantity = replace(quantity, name=f"{TABLE}.{name}")
        scope.declare(quantity)
        arguments[name] = quantity.name
    results = [
        name
        for name in method.results
        if arguments.get(name) == name and not method.quantities[name].table
    ]
    show = "sheets" if method.outline.sheet else "table"
    use = schema.UseEntry.model_validate(
        {"method": method.id, "table": TABLE, "show": show, "take": {n: n for n in results}}
    )
    draft = Draft("use", "each", use, method.id, method.source)
    # Before the results become columns, a bare name is still the shared value.
    passed = {name: scope.argument(text, TABLE) for name, text in arguments.items()}
    calls.declare_taken(scope, draft, method)
    step = calls.use(scope, replace(draft, entry=use.model_copy(update={"share": shared})), method)
    needs = (*step.needs, *(name for each in passed.values() for name in each.names))
    step = replace(step, arguments=passed, needs=needs)
    return replace(
        method,
        quantities=scope.quantities,
        tables=scope.tables,
        validity={},
        entries=(step,),
        makers=dict.fromkeys(step.gives, step),
        results=(),
        examples=(),
        replacing=(),
        outline=NO_OUTLINE,
    )
