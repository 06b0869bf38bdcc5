"""A rule file, with those that it includes, to a method."""

from __future__ import annotations

import hashlib
import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

from keelbook.base.errors import KeelbookError, Problems, hint, located
from keelbook.base.files import decode, parse_toml
from keelbook.base.language import NO_TEXT, Text
from keelbook.base.validation import validate
from keelbook.record.model import RuleFile
from keelbook.rules import (
    calls,
    drawings,
    figures,
    lookups,
    omissions,
    quantities,
    schema,
    shorthands,
    steps,
)
from keelbook.rules.draft import Draft
from keelbook.rules.figure_model import FigureRule
from keelbook.rules.inline import inlined
from keelbook.rules.model import Branch, Entry, Formula, Joined, Method, Test
from keelbook.rules.order import makers_of, ordered
from keelbook.rules.outline import outlined
from keelbook.rules.own_units import with_own_units
from keelbook.rules.relays import with_relayed
from keelbook.rules.scope import Scope

_COMPILERS: dict[str, Callable[[Scope, Draft], Entry]] = {
    "formula": steps.formula,
    "lookup": lookups.lookup,
    "root": steps.root,
    "solver": calls.solver,
    "check": steps.check,
    "unchecked": omissions.omission,
    "declared": steps.declared,
    "figure": figures.figure,
    "drawing": drawings.drawing,
    "sketch": drawings.sketch,
    "note": steps.note,
}
_KINDS = ("input", "table", "topic", "use", *_COMPILERS)
_HEADER = re.compile(r"""^\s*(?:\[+\s*)?(\w+)\.("[^"]+"|'[^']+'|[\w-]+)""")


@dataclass(frozen=True)
class Document:
    """A rule file that has been read, but not yet compiled."""

    file: str
    content: schema.RuleSchema
    fingerprint: RuleFile
    text: str = ""

    @property
    def id(self) -> str:
        return self.fingerprint.method

    def drafts(self) -> list[Draft]:
        """The entries in the order of their lines, which TOML itself does not keep."""
        lines: dict[tuple[str, str], int] = {}
        for number, line in enumerate(self.text.split("\n"), 1):
            if header := _HEADER.match(line):
                lines.setdefault((header[1], header[2].strip("\"'")), number)
        found: list[tuple[str, str, Any]] = [
            (kind, key, entry)
            for kind in _KINDS
            for key, entry in getattr(self.content, kind).items()
        ]
        drafts, topic = [], NO_TEXT
        for kind, key, entry in sorted(found, key=lambda item: lines.get(item[:2], len(self.text))):
            line_number = f", line {lines[kind, key]}" if (kind, key) in lines else ""
            if kind == "topic":
                topic = entry.label
            else:
                place = f"{self.file}{line_number}, {kind} {key}"
                source, library = self.content.method.source, self.fingerprint.library
                drafts.append(Draft(kind, key, entry, place, source, topic, library))
        return drafts

    def derivations(self) -> list[Draft]:
        source = self.content.method.source
        return [
            Draft("derivation", key, entry, f"{self.file}, derivation {key}", source)
            for key, entry in self.content.derivation.items()
        ]


def read_document(data: bytes, file: str, id: str, *, library: bool) -> Document:
    with located(file):
        text = decode(data, file=file)[0]
        content = validate(schema.RuleSchema, with_own_units(parse_toml(text)), file)
    # The fingerprint is of the text, so that line endings do not change it.
    digest = hashlib.sha256(text.encode()).hexdigest()
    return Document(
        file,
        content,
        RuleFile(method=content.method.id or id, sha256=digest, library=library),
        text,
    )


def compile_method(
    documents: Sequence[Document],
    find: Callable[[str], Method],
    sources: Mapping[str, Text],
    scope: Scope,
) -> Method:
    """The last of ``documents`` is the method's own file; it includes the others.

    ``scope`` has no names yet.
    """
    drafts = _without_repeats([draft for document in documents for draft in document.drafts()])
    functions = {}
    for document in documents:
        for name, function in document.content.function.items():
            with located(f"{document.file}, function {name}"):
                shorthands.require_sound(name, function)
            functions[name] = function
    drafts = [shorthands.with_functions(draft, functions) for draft in drafts]
    if not scope.strict:
        drafts = [shorthands.with_natural_logarithms(draft) for draft in drafts]
    drafts = [each for draft in drafts for each in shorthands.choosing(draft)]
    known_sources = {**sources}
    for document in documents:
        known_sources |= document.content.source
    problems = Problems()
    used: dict[str, Method] = {}
    for draft in drafts:
        with problems.at(draft.place):
            if draft.kind == "use":
                used[draft.key] = find(draft.entry.method)
            cited = [draft.citation(p).source for p in (None, *getattr(draft.entry, "case", ()))]
            for source in cited + [c.source for c in getattr(draft.entry, "cites", {}).values()]:
                if source and source not in known_sources:
                    raise KeelbookError(f'unknown source "{source}"' + hint(source, known_sources))
    problems.raise_any()
    drafts = with_relayed(drafts, used)
    _declare(scope, [draft for draft in drafts if not _is_inline(draft)], used)
    inline = [draft for draft in drafts if _is_inline(draft)]
    drafts = [each for draft in drafts for each in _expanded(scope, draft, used)]
    drafts = [shorthands.diagram(scope, draft) for draft in drafts]
    entries, validity = _compile(scope, drafts, used)
    entries = omissions.without_included(entries, [document.id for document in documents])
    own = documents[-1]
    makers = makers_of(entries)
    drawings.require_marked_checks(entries)
    omissions.mark_overridden(scope, drafts, makers)
    for table in scope.tables.values():
        if not (table.is_input or table.constants or table.drawn_from or table.name in makers):
            problems.add(f"the table {table.name} needs columns, or a step that makes it", own.file)
        if table.across and f"{table.name}.{table.across}" not in scope.quantities:
            problems.add(f'the table {table.name} has no column "{table.across}"', own.file)
    for entry in entries:
        read, made = ([_is_hidden(scope, n) for n in names] for names in (entry.needs, entry.gives))
        if any(read) and not (isinstance(entry, FigureRule) or (made and all(made))):
            problems.add("only a figure may rest on a table that is not printed", entry.place)
    results = []
    for name in own.content.method.results:
        with problems.at(f"{own.file}, method.results"):
            results.append(name if name in scope.tables else scope.find(name).name)
    problems.raise_any()
    for method in used.values():
        known_sources |= method.sources
    files = [d.fingerprint for d in reversed(documents)]
    compiled = Method(
        id=own.id,
        title=own.content.method.title or Text(own.id),
        summary=own.content.method.summary,
        source=own.content.method.source,
        quantities=scope.quantities,
        tables=scope.tables,
        validity=validity,
        entries=entries,
        makers=makers,
        results=tuple(results),
        examples=tuple(own.content.example),
        sources=known_sources,
        standings={
            name: standing
            for stated in (
                *(m.standings for m in used.values()),
                *(d.content.standing for d in documents),
            )
            for name, standing in stated.items()
        },
        editions={
            name: edition
            for stated in (
                *(m.editions for m in used.values()),
                *(d.content.edition for d in documents),
            )
            for name, edition in stated.items()
        },
        replacing=tuple(omissions.replaced_inline(scope, inline, used)),
        drafts=tuple(drafts),
        files=tuple(dict.fromkeys([*files, *(f for m in used.values() for f in m.files)])),
    )
    return outlined(compiled, [(each.file, each.content) for each in documents], used)


def _without_repeats(drafts: Sequence[Draft]) -> list[Draft]:
    """Files that are included together may each declare an input, if they declare it alike."""
    first: dict[tuple[str, str], Draft] = {}
    for draft in drafts:
        if draft.kind in ("input", "table", "sketch"):
            first.setdefault((draft.kind, draft.key), draft)
    return [
        draft
        for draft in drafts
        if (known := first.get((draft.kind, draft.key), draft)) is draft
        or (known.entry != draft.entry and _substance(known) != _substance(draft))
    ]


def _substance(draft: Draft) -> object:
    """A file that repeats one of the library's inputs need not repeat its phrases."""
    worded = {"phrase": True, "phrases": True}
    return draft.entry.model_dump(exclude={**worded, "column": {"__all__": worded}}, warnings=False)


def _is_hidden(scope: Scope, name: str) -> bool:
    table = scope.tables.get(name.partition(".")[0])
    return table is not None and table.hidden


def _is_inline(draft: Draft) -> bool:
    return draft.kind == "use" and bool(draft.entry.inline)


def _expanded(scope: Scope, draft: Draft, used: Mapping[str, Method]) -> list[Draft]:
    if not _is_inline(draft):
        return [draft]
    with located(draft.place):
        drafts = inlined(scope, draft, used[draft.key], used[draft.key].drafts)
    _declare(scope, drafts, used)
    return drafts


def _declare(scope: Scope, drafts: Sequence[Draft], used: Mapping[str, Method]) -> None:
    problems = Problems()
    # Inputs and tables come first, and copied columns last, whatever the order of the file.
    for draft in sorted(drafts, key=lambda d: (d.kind not in ("input", "table"), d.kind != "use")):
        with problems.at(draft.place):
            match draft.kind:
                case "input":
                    scope.declare(quantities.quantity(draft.key, draft.entry, draft.citation()))
                case "declared":
                    scope.declare(quantities.declared_input(draft))
                case "table":
                    quantities.declare_table(scope, draft)
                case "formula" | "lookup" | "root":
                    quantities.declare_result(scope, draft)
                case "solver":
                    calls.declare_outputs(scope, draft)
                case "use":
                    calls.declare_taken(scope, draft, used[draft.key])
    for draft in drafts:
        if draft.kind == "table" and draft.entry.drawn_from:
            with problems.at(draft.place):
                quantities.declare_copies(scope, draft)
    problems.raise_any()


def _compile(
    scope: Scope, drafts: Sequence[Draft], used: Mapping[str, Method]
) -> tuple[tuple[Entry, ...], dict[str, Test]]:
    problems = Problems()
    entries: list[Entry] = []
    validity: dict[str, Test] = {}
    for draft in drafts:
        with problems.at(draft.place):
            hoisted, scope.readings = len(scope.hoisted), [*draft.readings]
            for name, entry in _quantity_entries(draft):
                if entry.valid:
                    _restrict(validity, scope, name, entry.valid)
            if draft.kind == "range":
                _restrict(validity, scope, draft.key, *draft.entry)
            compiled: list[Entry] = []
            if draft.kind == "use":
                compiled = [calls.use(scope, draft, used[draft.key])]
                if draft.entry.unmet:
                    # Its trials leave no section that could list them.
                    scope.readings += omissions.readings_in(used[draft.key])
            elif draft.kind in _COMPILERS:
                compiled = [_COMPILERS[draft.kind](scope, draft)]
            elif draft.kind == "table" and draft.entry.where:
                if not draft.entry.drawn_from:
                    raise KeelbookError('where needs from = "another table"')
                where = scope.test(draft.entry.where, draft.entry.drawn_from)
                scope.tables[draft.key] = replace(scope.tables[draft.key], where=where)
            compiled = omissions.with_readings(compiled, draft, scope.readings)
            entries += [*_hoisted_steps(scope, draft, hoisted, compiled), *compiled]
    seen = set()
    for each in entries:
        if (type(each), each.name) in seen:
            problems.add(f'"{each.name}" is defined twice; rename one', each.place)
        seen.add((type(each), each.name))
    problems.raise_any()
    return ordered(omissions.with_doubts_attached(entries), scope), validity


def _restrict(
    validity: dict[str, Test], scope: Scope, name: str, text: str, table: str = ""
) -> None:
    """A value that an inline method reads must lie in that method's range too."""
    table = name.rpartition(".")[0] or table
    test = scope.test(text, table)
    if known := validity.get(name):
        joined = known.logic
        parts = joined.parts if isinstance(joined, Joined) and joined.word == "and" else ()
        if test.logic in (joined, *parts):
            return
        test = scope.test(f"({known.text}) and ({text})", table)
    validity[name] = test


def _quantity_entries(draft: Draft) -> Iterator[tuple[str, Any]]:
    if draft.kind == "table":
        yield from ((f"{draft.key}.{name}", entry) for name, entry in draft.entry.column.items())
    elif isinstance(draft.entry, schema.QuantityEntry):
        yield draft.key if draft.kind == "input" else draft.name, draft.entry


def _hoisted_steps(
    scope: Scope, draft: Draft, start: int, readers: Sequence[Entry]
) -> Iterator[Formula]:
    """The terms of a sum are named after what the sum is for."""
    label = Text("Auxiliary term", "Вспомогательная величина")
    for of in (each.label for each in readers if each.label and "{" not in each.label("en")):
        label = Text(f"{of('en')}: auxiliary term", f"{of('ru')}: вспомогательная величина")
    for column, expression in scope.hoisted[start:]:
        yield Formula(
            name=column.name,
            label=label,
            topic=draft.topic,
            citation=draft.citation(),
            table=column.table,
            gives=(column.name,),
            needs=(column.table, *expression.names),
            place=draft.place,
            branches=(Branch(when=None, expression=expression, citation=draft.citation()),),
        )
