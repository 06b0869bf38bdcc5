"""How surely each of a method's entries has been read from its source."""

from __future__ import annotations

from typing import Any

from keelbook.record.model import Citation
from keelbook.rules import model as rules
from keelbook.rules.figure_model import FigureRule

STATUSES = ("as printed", "restored", "unconfirmed")


def citations_of(entry: rules.Entry) -> list[Citation]:
    return [entry.citation, *(branch.citation for branch in getattr(entry, "branches", ()))]


def status_of(entry: rules.Entry) -> str:
    """The least certain of its cases' statuses; nothing for what is no formula, table or check."""
    if isinstance(entry, FigureRule | rules.NoteRule | rules.UseStep | rules.DeclaredRule):
        return ""
    # Such a solver draws a figure's outline or works on the hull's form, and reads no rule.
    if isinstance(entry, rules.SolverStep) and not entry.citation.clause:
        return ""
    return max((citation.status for citation in citations_of(entry)), key=STATUSES.index)


def listing(method: rules.Method) -> dict[str, Any]:
    formulas = [
        {
            "name": entry.name,
            "source": entry.citation.source,
            "clause": "; ".join(dict.fromkeys(c.clause for c in citations_of(entry) if c.clause)),
            "status": status_of(entry),
        }
        for entry in method.entries
        if status_of(entry)
    ]
    return {"id": method.id, "title": str(method.title), "formulas": formulas}
