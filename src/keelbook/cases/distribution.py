"""Which of the ship's, the case's and a section's own values each section gets."""

from __future__ import annotations

from collections.abc import Sequence

from keelbook.base.errors import Problems, nearest
from keelbook.base.language import Text, quoted
from keelbook.cases import frames
from keelbook.cases.case import LoadedCase
from keelbook.cases.cells import column_of
from keelbook.cases.ship import LINK
from keelbook.rules.index import builtin_inputs
from keelbook.rules.model import Method


def distribute(
    case: LoadedCase, methods: Sequence[Method | None], problems: Problems
) -> tuple[list[dict[str, tuple[object, str]]], frozenset[str], list[Text]]:
    """Each section's typed values, the names that were misspelt, and warnings about [inputs].

    A shared value stands in for a section's computed one only when no section has that name as
    an input: the K of one method is seldom the K of another.
    """
    shared, ship = case.content.inputs, case.ship
    loaded = [method for method in methods if method]
    inputs = {name for method in loaded for name in method.names() if method.is_input(name)}
    _require_known(case, inputs, problems)
    raws, misspelt, warnings, wanting = [], set[str](), [], []
    for number, (section, method) in enumerate(zip(case.content.section, methods, strict=True), 1):
        names = [*method.names(), frames.TABLE] if method else []
        taken = {frames.TABLE, *filter(method.is_input, method.names())} if method else set()
        raw: dict[str, tuple[object, str]] = {
            name: (ship.inputs[entry], f"{case.folder.locate(ship.file)}, inputs.{entry}")
            for name in sorted(taken)
            if (entry := _in_ship(name, method)) in ship.inputs
        }
        for name in sorted(raw.keys() & {*shared, *section.inputs}):
            case.folder.understood(ship.file, _replaced(name, method))
        for name in (name for name in shared if method and name in names):
            if name not in inputs or name in taken:
                raw[name] = shared[name], case.place(f"inputs.{name}")
            elif name not in section.inputs:
                warnings.append(_computed_anyway(name, section.method))
        where = case.section_place(number)
        for name, value in section.inputs.items():
            column = column_of(name, method) if method else None
            given = {**ship.inputs, **shared, **section.inputs}
            typed = given.get(column.table) if column else None
            own = typed is not None and not (isinstance(typed, dict) and "from" in typed)
            if column and not (own or section.rows is not None):
                problems.add(f"{name} needs the table {column.table} to be given here", where)
            elif name in names or column:
                raw[name] = value, f"{where}, input {name}" if where else name
            elif method:
                free = [known for known in names if known not in section.inputs]
                misspelt.add(near := nearest(name, free) or nearest(name, names) or "")
                mend = f'did you mean "{near}"?' if near else f"see keelbook show {method.id}"
                problems.add(f'{method.id} has no input "{name}"; {mend}', where)
        wanting += [name for name in names if name not in raw and name in taken]
        # A blank case lists each input, and what is left empty is not given.
        raws.append({n: each for n, each in raw.items() if not _is_empty(each[0])})
    for name in (name for name in shared if name != frames.TABLE):
        if len(loaded) == len(methods) and not any(name in method.names() for method in loaded):
            if similar := nearest(name, wanting):
                misspelt.add(similar)
                message = f'no section has an input "{name}"; did you mean "{similar}"?'
                problems.add(message, case.place("inputs"))
            else:
                warnings.append(_unused(name))
    return raws, frozenset(misspelt), warnings


def _in_ship(name: str, method: Method | None) -> str:
    quantity = method.quantities.get(name) if method else None
    return name if quantity is None or quantity.in_ship is None else quantity.in_ship


def _require_known(case: LoadedCase, inputs: set[str], problems: Problems) -> None:
    """A ship file holds much that one case does not use, so only an unheard-of name is a slip."""
    if unused := [name for name in case.ship.inputs if name not in inputs]:
        links = {
            str(raw.get("from"))
            for part in (case.content.inputs, *(each.inputs for each in case.content.section))
            for raw in part.values()
            if isinstance(raw, dict)
        }
        known = sorted({*inputs, *builtin_inputs()[0]})
        for name in unused:
            if name not in known and LINK + name not in links and (near := nearest(name, inputs)):
                message = f'no method has an input "{name}"; did you mean "{near}"?'
                problems.add(message, f"{case.folder.locate(case.ship.file)}, inputs")


def _is_empty(raw: object) -> bool:
    return isinstance(raw, str) and not raw.strip()


def _replaced(name: str, method: Method | None) -> Text:
    known = method and (method.quantities.get(name) or method.tables.get(name))
    called = quoted((known and known.label) or Text(name))
    return Text(
        f"this calculation has its own {called.en}", f"для расчёта задано отдельно: {called.ru}"
    )


def _unused(name: str) -> Text:
    return Text(
        f"The case gives {name}, which no section uses.",
        f"В исходных данных задана величина {name}, которая в расчёте не используется.",
    )


def _computed_anyway(name: str, method: str) -> Text:
    return Text(
        f"The case gives {name} as an input of other sections; {method} computes its own {name}.",
        f"Величина {name} задана для других разделов; в расчёте {method} она вычисляется заново.",
    )
