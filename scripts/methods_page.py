"""Prints docs/methods.md from the library. `make docs` writes it."""

import itertools
from collections import Counter

from keelbook.base.resources import REPORTS
from keelbook.cases.case import read_case
from keelbook.review.catalogue.statuses import STATUSES, citations_of, status_of
from keelbook.rules.index import ready_made
from keelbook.rules.library import Library, builtin_sources

DOCS = REPORTS.parent / "docs"


def unconfirmed(library, id):
    """The clauses of the file's own entries."""
    method = library.method(id)
    own = library.document(id).drafts()
    cited = [
        c for e in method.entries if e.place in {d.place for d in own} for c in citations_of(e)
    ]
    cited += [draft.citation() for draft in own]
    return "; ".join(dict.fromkeys(c.clause or "–" for c in cited if c.status == "unconfirmed"))


def counts(library):
    statuses, examples, derivations = Counter(), 0, 0
    for id in library.ids():
        document = library.document(id)
        own = {draft.place for draft in document.drafts()}
        entries = library.method(id).entries
        statuses.update(status_of(e) for e in entries if e.place in own and ".of_" not in e.name)
        examples += len(document.content.example)
        derivations += len(document.content.derivation)
    methods = len(library.ids())
    yield f"It has {methods} methods, {examples} worked examples and {derivations} derivations."
    said = ", ".join(f"{statuses[status]} {status}" for status in STATUSES)
    yield f"Its formulas, look-ups, solver steps and checks are: {said}.\n"


def lines():
    library = Library()
    yield "# Methods\n"
    yield "This page is generated from the library by `make docs`. `keelbook show METHOD` prints a"
    yield "method's inputs and formulas, and the [catalogue](catalogue.md) the evidence for each"
    yield "reading.\n"
    yield from counts(library)
    yield "## Sources\n"
    yield from (f"- `{name}`: {text.en}" for name, text in builtin_sources().items())
    yield "\n## Conventions and comparisons with printed examples\n"
    for page in sorted((DOCS / "methods").glob("*.md")):
        title = page.read_text(encoding="utf-8").partition("\n")[0].lstrip("# ")
        yield f"- [{title}](methods/{page.name})"
    yield "\n## Ready-made books\n\n| `keelbook new` | title |\n|---|---|"
    for name in ready_made():
        book = read_case(REPORTS / name).content.book
        yield f"| `{name}` | {'. '.join(filter(None, (book.title.en, book.subject.en)))} |"
    for field, ids in itertools.groupby(library.ids(), lambda id: id.partition(".")[0]):
        yield f"\n## {field.capitalize()}\n"
        yield "| method | title | unconfirmed readings |\n|---|---|---|"
        for id in ids:
            yield f"| `{id}` | {library.method(id).title.en} | {unconfirmed(library, id)} |"


if __name__ == "__main__":
    print(*lines(), sep="\n")
