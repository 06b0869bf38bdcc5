"""The catalogue as a document."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

from keelbook.base.language import Language
from keelbook.base.progress import counted
from keelbook.document.blocks import (
    Banner,
    Block,
    Document,
    Inline,
    Paragraph,
    Ref,
    StepBlock,
    TableBlock,
    TableRow,
)
from keelbook.document.numbering import Pages
from keelbook.document.parts.derivations import appendix
from keelbook.document.parts.readings import references
from keelbook.record.derivation import Derivation
from keelbook.review.catalogue.coverage import all_coverage, coverage_blocks
from keelbook.review.catalogue.entries import Entries
from keelbook.review.catalogue.examples import Trial, example_blocks, tried
from keelbook.review.catalogue.statuses import STATUSES, citations_of, status_of
from keelbook.rules import model as rules
from keelbook.rules.derivations.finding import prove, stated
from keelbook.rules.figure_model import FigureRule
from keelbook.rules.library import Library


@dataclass(frozen=True)
class Catalogue:
    document: Document
    trials: Mapping[str, Sequence[Trial]]
    """Each method's examples, with what was computed if they were run."""
    derivations: Sequence[Derivation] = ()
    """They are proved when the examples are run."""

    @property
    def agrees(self) -> bool:
        agreed = all(trial.agrees for trials in self.trials.values() for trial in trials)
        return agreed and all(each.proved for each in self.derivations)


def compose_catalogue(
    library: Library, ids: Sequence[str], language: Language, *, examples: bool
) -> Catalogue:
    methods = [library.method(id) for id in ids]
    trials = {}
    for method in counted(methods, "Examples"):
        folder = (
            Path(library.document(method.id).file).parent if method.id in library.own else Path()
        )
        trials[method.id] = [
            tried(method, e, folder) if examples else Trial(e) for e in method.examples
        ]
    printed = {method.id for method in methods}
    derivations = prove(stated(library, [method.id for method in methods])) if examples else ()
    coverage = [
        part
        for part in all_coverage()
        if any(p.partition(":")[0] in printed for places in part.entered.values() for p in places)
    ]
    cited = {part.source for part in coverage}
    cited |= {c.source for m in methods for e in _own(library, m) for c in citations_of(e)}
    sources = {name: text for m in methods for name, text in m.sources.items() if name in cited}
    pages = Pages.without_case(language, sources)
    words = pages.words
    blocks = [
        *_overview(pages, library, methods, trials if examples else None, derivations),
        *(b for m in methods for b in _method(pages, library, m, trials[m.id])),
        *coverage_blocks(pages, coverage, printed),
        *references(pages),
        *appendix(pages, derivations),
    ]
    title = words("validation" if examples else "catalogue")
    return Catalogue(
        Document(pages.record, words, title, {"catalogue": tuple(blocks)}, pages.targets),
        trials,
        derivations,
    )


def _own(library: Library, method: rules.Method) -> list[rules.Entry]:
    """Not those of the files that it takes in, which have chapters of their own."""
    places = {draft.place for draft in library.document(method.id).drafts()}
    return [
        entry
        for entry in method.entries
        if entry.place in places and ".of_" not in entry.name and not isinstance(entry, FigureRule)
    ]


def _overview(
    pages: Pages,
    library: Library,
    methods: Sequence[rules.Method],
    trials: Mapping[str, Sequence[Trial]] | None,
    derivations: Sequence[Derivation],
) -> Iterator[Block]:
    words = pages.words
    yield pages.heading(1, words("overview"), new_page=True)
    if trials is not None:
        everything = [trial for each in trials.values() for trial in each]
        agreed = sum(trial.agrees for trial in everything)
        said = words("examples_total", agreed=agreed, all=len(everything))
        yield Banner("pass" if agreed == len(everything) else "fail", said)
        if unproved := "; ".join(
            words.text(d.label) or d.name for d in derivations if not d.proved
        ):
            yield Banner("fail", words("uses_unproved", list=unproved))
        yield Paragraph((words("examples_method"),))
    if any(method.id not in library.own for method in methods):
        yield Paragraph((words("readings_library"),))
    yield Paragraph((words("readings_lead"),))
    rows = []
    for method in methods:
        counts = Counter(filter(None, map(status_of, _own(library, method))))
        run = trials[method.id] if trials is not None else ()
        outcome = f"{sum(t.agrees for t in run)} / " * (trials is not None)
        cells: tuple[Inline, ...] = (
            (Ref(method.id, words.text(method.title)),),
            (method.id,),
            *((str(counts[status]),) for status in STATUSES),
            (f"{outcome}{len(method.examples)}",),
        )
        rows.append(TableRow(cells, "plain" if all(t.agrees for t in run) else "fail"))
    number, anchor = pages.numbered("table")
    keys = ("method", "case_name", "as_printed", "restored", "unconfirmed", "examples")
    header = tuple((words(key).capitalize(),) for key in keys)
    yield TableBlock(header, tuple(rows), "llrrrr", number, (words("methods"),), anchor)


def _method(
    pages: Pages, library: Library, method: rules.Method, trials: Sequence[Trial]
) -> Iterator[Block]:
    words, entries = pages.words, Entries(method, pages.words, pages)
    document = library.document(method.id)
    content = document.content
    yield pages.heading(1, words.text(method.title), method.id)
    yield Paragraph(
        (words("rule_file", id=method.id, digest=document.fingerprint.sha256[:16]),), "note"
    )
    if method.summary:
        yield Paragraph((words.text(method.summary),))
    inline = [use.method for use in content.use.values() if use.inline]
    if included := ", ".join(dict.fromkeys([*content.method.include, *inline])):
        yield Paragraph((words("includes", list=included),))
    yield from entries.inputs(words("input_values"), [method.quantities[n] for n in content.input])
    for name in (name for name in content.table if method.tables[name].is_input):
        title = f"{words.text(method.tables[name].label)} ({name})".strip()
        yield from entries.inputs(title, [c for c in method.columns(name) if c.is_input])
    own = _own(library, method)
    read = {entry.lookup.table for entry in own if isinstance(entry, rules.LookupStep)}
    for name in (
        name for name in content.table if method.tables[name].constants and name not in read
    ):
        table = method.tables[name]
        yield Paragraph((words.text(table.label), " (", *pages.cite(table.citation), "):"), "lead")
        yield from entries.constants(name)
    for entry in own:
        yield from entries.entry(entry)
    if trials:
        yield StepBlock(words("examples").capitalize(), (), pages.anchor(), ())
    for trial in trials:
        yield from example_blocks(pages, trial)
