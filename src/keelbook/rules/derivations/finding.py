"""Which derivations belong to a method, and which to a book."""

from __future__ import annotations

from collections.abc import Iterable

from keelbook.base.errors import Problems
from keelbook.base.progress import counted
from keelbook.record.derivation import Derivation
from keelbook.record.model import Record
from keelbook.rules.derivations.statement import state
from keelbook.rules.derivations.worker import proved
from keelbook.rules.library import Library


def stated(library: Library, ids: Iterable[str]) -> list[Derivation]:
    """Those of these rule files themselves."""
    found, problems = [], Problems()
    for id in dict.fromkeys(ids):
        for draft in library.document(id).derivations():
            with problems.at():
                found.append(state(draft, library.method(id), library.method))
    problems.raise_any()
    return found


def prove(
    derivations: list[Derivation], meanwhile: Iterable[object] = ()
) -> tuple[Derivation, ...]:
    return tuple(counted(proved(derivations, meanwhile=meanwhile), "Derivations", len(derivations)))


def relied_on(record: Record, library: Library) -> list[Derivation]:
    """Those that end in a formula that the book works, or state a property of one."""
    cited = {
        (step.label, step.cases[worked.case or 0].citation if step.cases else step.citation)
        for section in record.walk()
        for step in section.steps
        for worked in step.worked
    }
    clauses = {citation for _, citation in cited if citation.clause}
    labels = {label for label, _ in cited}
    found = []
    for derivation in stated(
        library, (f.method for f in record.rules if f.method in library.ids())
    ):
        last = derivation.lines[-1]
        about = [last] if last.formula else [p for p in derivation.premises if p.formula]
        if not about or any(e.citation in clauses or e.text in labels for e in about):
            found.append(derivation)
    return found
