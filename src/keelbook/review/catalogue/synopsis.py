"""A method before any case, as text: its inputs and formulas."""

from __future__ import annotations

from collections.abc import Iterator

from keelbook.base.language import Language
from keelbook.document.typeset import atoms
from keelbook.document.typeset.inline import to_plain
from keelbook.document.vocabulary import Vocabulary
from keelbook.document.wording import Wording, read_wording
from keelbook.expressions import digits
from keelbook.expressions.parse import parse_condition
from keelbook.record.model import Citation
from keelbook.rules import model as rules


def synopsis(method: rules.Method, language: Language) -> str:
    words = read_wording(language)
    lines = [f"{method.id}: {words.text(method.title)}", words.text(method.summary)]
    lines += ["", words("inputs")]
    for name, quantity in method.quantities.items():
        if quantity.is_input and not quantity.table:
            lines += _input(method, quantity, words, f"  {name}")
    for name, table in method.tables.items():
        if table.is_input:
            optional = f"; {words('optional')}" if table.optional else ""
            lines.append(f"  {name} – {words.text(table.label)} ({words('role_table')}{optional})")
            for column in (column for column in method.columns(name) if column.is_input):
                lines += _input(method, column, words, f"      {column.short}")
    for entry in method.entries:
        if stated := list(_statement(method, entry, words)):
            title = " – ".join(filter(None, (entry.name, words.text(entry.label))))
            lines += [
                "",
                title + _cited(entry.citation, words),
                *(f"    {line}" for line in stated),
            ]
    return "\n".join(lines) + "\n"


def _unit(quantity: rules.Quantity, words: Wording) -> str:
    return f" [{words.unit(str(quantity.unit))}]" if quantity.unit else ""


def _input(method: rules.Method, quantity: rules.Quantity, words: Wording, lead: str) -> list[str]:
    choices = [
        key
        if words.language == "en" or words.text(label) == key
        else f"{key} – {words.text(label)}"
        for key, label in quantity.choices.items()
    ]
    details = [", ".join(choices)] if choices else []
    if quantity.default is not None:
        details.append(f"{words('origin_default')} {_cell(quantity.default)}")
    elif quantity.optional or quantity.name in method.makers:
        details.append(words("optional"))
    if quantity.name in method.validity:
        details.append(
            method.validity[quantity.name].text.replace(f"{quantity.table}.", "")
            if quantity.table
            else method.validity[quantity.name].text
        )
    line = f"{lead}{_unit(quantity, words)} – {words.text(quantity.label)}"
    return [line + (f" ({'; '.join(details)})" if details else "")]


def _cited(citation: Citation, words: Wording) -> str:
    status = "" if citation.status == "as printed" else words(citation.status)
    parts = list(filter(None, (citation.source, words.clause(citation.clause), status)))
    return f"  [{', '.join(parts)}]" if parts else ""


def _statement(method: rules.Method, entry: rules.Entry, words: Wording) -> Iterator[str]:
    setter = Vocabulary(method, words).setter

    def condition(text: str) -> str:
        """With each choice as a case would type it."""
        return to_plain(setter.condition(parse_condition(text), lambda _, choice: choice))

    own = method.quantities.get(entry.name)
    head, unit = (
        (to_plain(atoms.symbol(setter.symbol(entry.name))), _unit(own, words)) if own else ("", "")
    )
    match entry:
        case rules.Formula(branches=branches):
            for branch in branches:
                when = f"    {words('if')} {condition(branch.when.text)}" if branch.when else ""
                if not when and len(branches) > 1:
                    when = f"    {words('otherwise')}"
                cited = _cited(branch.citation, words) if branch.citation != entry.citation else ""
                value = (
                    branch.expression
                    and f"{head} = {to_plain(setter(branch.expression.written))}{unit}"
                )
                yield f"{value or branch.refusal or words.text(branch.no_result)}{when}{cited}"
        case rules.LookupStep(lookup=lookup):
            keys = ", ".join(key.by.rpartition(".")[2] for key in lookup.keys)
            yield f"{head} = f({keys}){unit}"
            constants = method.tables[lookup.table].constants
            if (
                constants
                and len(lookup.keys) == 1
                and {lookup.keys[0].column, lookup.column} <= constants.keys()
            ):
                pairs = zip(constants[lookup.keys[0].column], constants[lookup.column], strict=True)
                yield "; ".join(f"{_cell(key)}: {_cell(value)}" for key, value in pairs)
        case rules.Root(equation=test) | rules.CheckRule(require=test):
            yield condition(test.text)
        case rules.SolverStep(solver=solver):
            yield f"{', '.join(entry.gives)}: {words.text(solver.description)}"
        case rules.UseStep(method=used):
            yield f"{used.id} → {', '.join(name for name in entry.gives)}"
        case _:
            return
    if entry.applies:
        yield f"{words('if')} {condition(entry.applies.text)}"


def _cell(cell: float | str | None) -> str:
    return digits.as_typed(cell) if isinstance(cell, float) else cell or "–"
