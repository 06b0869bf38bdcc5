"""What a rule file says that it leaves out, and where the user's own file overrides a rule."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

from keelbook.base.errors import KeelbookError, hint
from keelbook.base.language import Text
from keelbook.rules import schema
from keelbook.rules.draft import Draft
from keelbook.rules.model import CheckRule, Entry, Method, Omission, Quantity, UseStep
from keelbook.rules.scope import Scope
from keelbook.rules.steps import common


def omission(scope: Scope, draft: Draft) -> Omission:
    entry: schema.UncheckedEntry = draft.entry
    if entry.checks and entry.supplied_by:
        raise KeelbookError("a doubt about checks is not supplied by another method; keep one key")
    return Omission(
        **common(scope, draft, ()),
        reason=entry.reason,
        cause=entry.cause,
        checks=tuple(entry.checks),
        apart=tuple(entry.apart),
        supplied_by=tuple(entry.supplied_by),
        within=entry.within,
        same={_single(scope, name): theirs for name, theirs in entry.same.items()},
    )


def _single(scope: Scope, name: str) -> str:
    if name in scope.tables or scope.find(name).table:
        raise KeelbookError(f'same compares single values, and "{name}" is not one')
    return name


def with_readings(compiled: list[Entry], draft: Draft, readings: Sequence[Text]) -> list[Entry]:
    """An input's range and a table's filter make no entry, so they get one to bear theirs."""
    if not (found := tuple(dict.fromkeys(readings))):
        return compiled
    return [replace(each, readings=found) for each in compiled] or [
        Omission(
            name=f"reading_{draft.key}_{number}",
            label=reading_label(Text(draft.key)),
            reason=reading,
            cause="not_covered",
        )
        for number, reading in enumerate(found, 1)
    ]


def readings_in(method: Method) -> Iterator[Text]:
    for entry in method.entries:
        yield from entry.readings
        yield from readings_in(entry.method) if isinstance(entry, UseStep) else ()


def reading_label(of: Text) -> Text:
    return Text(f"Ambiguous formula for “{of('en')}”", f"Неоднозначная формула для «{of('ru')}»")


def with_doubts_attached(entries: Sequence[Entry]) -> list[Entry]:
    """A doubt is no entry of its own: each check that it names weighs it."""
    doubts = [each for each in entries if isinstance(each, Omission) and each.checks]
    checks = {each.name: each for each in entries if isinstance(each, CheckRule)}
    for doubt in doubts:
        every = [name for name in checks if name not in doubt.apart]
        for name in every if "..." in doubt.checks else doubt.checks:
            if name not in checks:
                raise KeelbookError(f'there is no check "{name}"' + hint(name, checks), doubt.place)
            check = checks[name]
            needs = tuple(dict.fromkeys((*check.needs, *doubt.needs)))
            checks[name] = replace(check, doubts=(*check.doubts, doubt), needs=needs)
    return [
        checks[each.name] if isinstance(each, CheckRule) else each
        for each in entries
        if not (isinstance(each, Omission) and each.checks)
    ]


def without_included(entries: Sequence[Entry], included: Sequence[str]) -> tuple[Entry, ...]:
    """What one included file leaves to another is not left out of the whole."""
    return tuple(
        each
        for each in entries
        if not (isinstance(each, Omission) and {*each.supplied_by}.intersection(included))
    )


def mark_overridden(scope: Scope, drafts: Sequence[Draft], makers: Mapping[str, Entry]) -> None:
    """The user's own input in front of an included step of the library stands for that step.

    So does a part's input that is marked as "computed", where this method has a step for it.
    """
    for name, quantity in scope.quantities.items():
        if quantity.prescribed == "computed":
            scope.quantities[name] = replace(quantity, prescribed="exact" if name in makers else "")
    library = {draft.place for draft in drafts if draft.library}
    for name in (draft.key for draft in drafts if draft.kind == "input" and not draft.library):
        if name in makers and makers[name].place in library:
            scope.quantities[name] = replace(scope.quantities[name], prescribed="exact")


def replaced_inline(
    scope: Scope, uses: Sequence[Draft], used: Mapping[str, Method]
) -> Iterator[tuple[str, Quantity]]:
    for use in uses:
        for name, text in ({name: name for name in use.entry.share} | use.entry.arguments).items():
            ours, theirs = scope.find(text, use.table), used[use.key].quantities[name]
            relayed = ours.is_input and not ours.prescribed
            if (theirs.prescribed and relayed) or (
                not use.library and (theirs.prescribed or not theirs.is_input)
            ):
                yield ours.name, theirs
