"""A whole case to its Record."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

from keelbook.base.errors import KeelbookError, Problems, hint
from keelbook.base.language import Text
from keelbook.base.progress import working_on
from keelbook.base.version import __version__
from keelbook.cases.authored import book_of, passages_of
from keelbook.cases.case import LoadedCase
from keelbook.cases.distribution import distribute
from keelbook.cases.inputs import SectionInputs, doubt_about
from keelbook.cases.links import Earlier
from keelbook.cases.schema import SectionEntry
from keelbook.cases.solids.stored import packed
from keelbook.cases.tables import read_table, wanted_columns
from keelbook.engine import (
    checks,
    declarations,
    figures,
    formulas,
    lookups,
    roots,
    solving,
    unchecked,
    uses,
    view,
)
from keelbook.engine.memory import Memory
from keelbook.engine.quotations import quoting_sections
from keelbook.engine.rehearsal import is_costly, rehearsing
from keelbook.engine.run import Operations, Run
from keelbook.engine.section import Target, all_targets, evaluate_targets, to_section
from keelbook.engine.validity import validate
from keelbook.engine.voids import NoValue
from keelbook.record import model as record
from keelbook.record.gathering import with_account
from keelbook.rules import model as rules
from keelbook.rules.each_row import TABLE as EACH_ROW
from keelbook.rules.each_row import for_each_row
from keelbook.rules.figure_model import FigureRule

_PERFORMERS: dict[type, Callable[[Run, Any], Mapping[str, Any]]] = {
    rules.Formula: formulas.perform,
    rules.LookupStep: lookups.perform,
    rules.Root: roots.perform,
    rules.SolverStep: solving.perform,
    rules.UseStep: uses.perform,
    rules.CheckRule: checks.perform,
    rules.Omission: unchecked.perform,
    rules.DeclaredRule: declarations.perform,
    FigureRule: figures.figure,
    rules.NoteRule: figures.note,
}


def _perform(run: Run, entry: rules.Entry) -> Mapping[str, Any]:
    return _PERFORMERS[type(entry)](run, entry)


OPERATIONS = Operations(perform=_perform, validate=validate, pick=view.pick)


class _Planned(NamedTuple):
    entry: SectionEntry
    place: str
    before: tuple[record.Passage, ...]
    inputs: SectionInputs | None


def evaluate(case: LoadedCase, memory: Memory | None = None) -> record.Record:
    """With a ``memory``, what has not changed since an earlier evaluation is not done again."""
    # A typed calculation is short, and so is one that is mostly remembered.
    rehearse = bool(case.file) and (memory is None or memory.is_empty)
    if memory:
        memory.begin()
    operations = replace(
        OPERATIONS, memory=memory, source_units=case.content.book.units == "source"
    )
    problems = Problems()
    doubts: list[Text] = []
    methods = _methods(case, problems, doubts)
    raws, misspelt, warnings = distribute(case, methods, problems)
    earlier: Earlier = {}
    planned = []
    for number, (entry, method) in enumerate(zip(case.content.section, methods, strict=True), 1):
        place, raw = case.section_place(number), raws[number - 1]
        if entry.rows is not None:
            raw[EACH_ROW] = entry.rows, f"{place}, rows".removeprefix(", ")
        inputs = SectionInputs(case, method, place, raw, earlier, misspelt) if method else None
        planned.append(_Planned(entry, place, passages_of(case, entry, problems, place), inputs))
    book = book_of(case, problems)
    if rehearse and any(is_costly(method) for method in methods if method):
        _rehearse(case, planned, rehearsing(operations), problems)
    sections = _sections(planned, earlier, operations, problems)
    doubts += [doubt for each in planned if each.inputs for doubt in each.inputs.doubts()]
    book = replace(book, conclusion=quoting_sections(book.conclusion, sections))
    sections = [_quoting(section, [section, *sections]) for section in sections]
    loaded = [method for method in methods if method]
    texts = {name: text for method in loaded for name, text in method.sources.items()}
    standings = {name: each for method in loaded for name, each in method.standings.items()}
    editions = {name: each for method in loaded for name, each in method.editions.items()}
    cited = _cited(sections, texts)
    made = record.Record(
        verdict=record.overall([section.verdict for section in sections]),
        keelbook=__version__,
        book=book,
        sections=tuple(sections),
        sources=cited,
        standings={name: standings[name] for name in cited if name in standings},
        editions={name: editions[name] for name in cited if name in editions},
        rules=tuple(dict.fromkeys(file for method in loaded for file in method.files)),
        files=tuple(case.folder.files.values()),
        solids=packed(sections),
        warnings=tuple(dict.fromkeys([*warnings, *doubts])),
    )
    return _accounted(case, made)


def _rehearse(
    case: LoadedCase, planned: list[_Planned], operations: Operations, problems: Problems
) -> None:
    """Raises what is wrong already, before any section takes its time.

    It reads on copies, since the Record lists the files in the order in which they are read.
    """
    met, case = Problems(), case.spare()
    earlier: Earlier = {}
    for each in planned:
        with met.at(each.place):
            if each.inputs:
                inputs = replace(each.inputs, case=case, earlier=earlier)
                run = Run(inputs.method, inputs, operations, recording=False)
                _work(run, inputs, each.entry.want)
        if each.entry.id:
            earlier[each.entry.id] = None
    if problems.found or met.found:
        raise KeelbookError([*problems.found, *met.found])


def _sections(
    planned: list[_Planned], earlier: Earlier, operations: Operations, problems: Problems
) -> list[record.Section]:
    sections = []
    for number, (entry, place, before, inputs) in enumerate(planned, 1):
        section = None if entry.method else record.Section(method="")
        with problems.at(place), working_on(f"section {number} ({entry.method})"):
            if inputs:
                run = Run(inputs.method, inputs, operations)
                section = to_section(run, _work(run, inputs, entry.want), partial=bool(entry.want))
        if section:
            sections.append(
                replace(
                    section,
                    id=entry.id,
                    title=entry.title or section.title,
                    each_row=bool(inputs) and entry.rows is not None,
                    supplies=tuple(map(_claim, entry.supplies)),
                    before=before,
                    after=(record.Passage(text=entry.remarks),) if entry.remarks else (),
                )
            )
        if entry.id:
            earlier[entry.id] = section
    problems.raise_any()
    return sections


def _claim(text: str) -> str:
    return ": ".join(part.strip() for part in text.split(":", 1))


def _accounted(case: LoadedCase, made: record.Record) -> record.Record:
    made, problems = with_account(made), Problems()
    open_ = [f"{each.method}: {each.name}" for each in (*made.unchecked, *made.supplied)]
    for number, section in enumerate(made.sections, 1):
        for claim in (claim for claim in section.supplies if claim not in open_):
            mend = hint(claim, open_) or '; write it as "method: name"'
            message = f'supplies names "{claim}", which no section leaves unchecked{mend}'
            problems.add(message, case.section_place(number))
    problems.raise_any()
    return made


def _quoting(section: record.Section, sections: list[record.Section]) -> record.Section:
    before, after = (
        tuple(replace(each, text=quoting_sections(each.text, sections)) for each in passages)
        for passages in (section.before, section.after)
    )
    return replace(section, before=before, after=after)


def _methods(case: LoadedCase, problems: Problems, doubts: list[Text]) -> list[rules.Method | None]:
    methods: list[rules.Method | None] = []
    for number, entry in enumerate(case.content.section, 1):
        methods.append(None)
        if entry.id and any(entry.id == other.id for other in case.content.section[: number - 1]):
            message = f'another section has the id "{entry.id}"; change one'
            problems.add(message, case.section_place(number))
        with problems.at(case.section_place(number)):
            if entry.method:
                methods[-1] = _method(case, entry, case.section_place(number), doubts)
            elif entry.inputs or entry.want or not (entry.title and (entry.text or entry.pictures)):
                raise KeelbookError('a section needs method = "…", or else a title and text')
    return methods


def _method(case: LoadedCase, entry: SectionEntry, place: str, doubts: list[Text]) -> rules.Method:
    in_source_units = case.content.book.units == "source"
    method = case.loaded.get(entry.method) or case.library.method(
        entry.method, source_units=in_source_units
    )
    if entry.rows is None:
        return method
    if entry.want:
        raise KeelbookError("want does not go with rows; each row gets the whole method")
    grid = read_table(entry.rows, for_each_row(method), EACH_ROW, case.folder, f"{place}, rows")
    if twice := [name for name in entry.inputs if name in grid.columns]:
        raise KeelbookError(f"{', '.join(twice)} is both a column of rows and an input; keep one")
    doubts += [doubt_about(grid, "rows")] * bool(grid.doubt)
    return for_each_row(method, grid.columns)


def _work(run: Run, inputs: SectionInputs, want: list[str]) -> Sequence[str]:
    """Works out what is wanted, or else the whole method, and returns the results' names."""
    method = run.method
    checked = {e.name: e for e in method.entries if isinstance(e, rules.CheckRule)}
    known = [*method.quantities, *method.tables, *checked]
    problems = Problems()
    wanted: list[str] = []
    for name in want:
        columns = [q.name for q in method.quantities.values() if q.short == name]
        if name in known or columns:
            wanted += [name] if name in known else columns[:1]
        else:
            problems.add(
                f'{method.id} has no "{name}" to want' + hint(name, method.wantable()), inputs.place
            )
    values = [name for name in wanted if name in method.quantities or name in method.tables]
    asked: list[Target] = [*values, *(checked[name] for name in wanted if name in checked)]
    with problems.at():
        evaluate_targets(run, [*_given(inputs), *(asked if want else all_targets(method))])
    problems.raise_any()
    for name in values:
        if isinstance(absent := run.known.get(name), NoValue):
            problems.add(f"{name} has no value here: {absent.reason}", inputs.place)
        elif absent is None:
            run.need(name)
    problems.raise_any()
    return values if want else method.results


def _given(inputs: SectionInputs) -> Iterator[str]:
    """All that the case gives is read and checked, whether or not a step needs it."""
    method = inputs.method
    for name in inputs.raw:
        if name in method.tables:
            yield from (c.name for c, must in wanted_columns(method, name) if must or c.is_input)
        elif name in method.quantities and "." not in name:
            yield name


def _cited(sections: list[record.Section], texts: Mapping[str, Text]) -> dict[str, Text]:
    """The sources in the order in which the book first cites them."""
    cited = [
        citation.source
        for top in sections
        for section in top.walk()
        for citation in section.citations()
    ]
    return {name: texts.get(name, Text(name)) for name in cited if name}
