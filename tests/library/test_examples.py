"""Every method of the library loads, is worded in both languages, and meets its examples."""

import re
from functools import cache

import pytest
import sympy

import keelbook
from keelbook.engine.examples import compared, worked
from keelbook.expressions.units.catalogue import registry
from keelbook.review.catalogue.synopsis import synopsis
from keelbook.rules import model
from keelbook.rules.library import Library

LIBRARY = Library()
EXAMPLES = [
    (id, index)
    for id in LIBRARY.ids()
    for index in range(len(LIBRARY.document(id).content.example))
]


@pytest.mark.parametrize(("id", "index"), EXAMPLES)
def test_worked_example(id, index):
    method = LIBRARY.method(id)
    section = worked(method, method.examples[index])
    comparisons = compared(section, method.examples[index])
    assert comparisons
    assert [each for each in comparisons if not each.agrees] == []
    for part in section.walk():
        assert_sympy_agrees(part)


@cache
def in_sympy(method, name):
    return keelbook.rule(method, registry=registry())[name]


SEEN = set()


def assert_sympy_agrees(section):
    """Each case of each scalar formula, the first time that an example reaches it."""
    for step in section.steps:
        if step.kind != "formula" or step.table or step.name not in section.values:
            continue
        if (key := (section.method, step.name, step.worked[0].case)) in SEEN:
            continue
        SEEN.add(key)
        formula = in_sympy(section.method, step.name)
        sides = [side for fact in step.worked[0].facts for side in (fact.left, fact.right)]
        read = {o.name: o for each in (*sides, *step.worked[0].workings) for o in each.operands}
        read |= section.values

        def number(name, unit, formula=formula, read=read):
            value = read[name].value
            if not isinstance(value, str):
                return registry().Quantity(value, read[name].unit).to(unit).magnitude
            if name in formula.choices:
                return formula.choices[name].get(value, -1)
            return int(value.replace("-", ""))

        given = {}
        for name, unit in formula.units.items():
            if name.startswith("given("):
                given[name] = is_there(section, name[6:-1])
            elif name in read:
                given[name] = number(name, unit)
        found = at(formula.expr, given)
        assert float(found) == pytest.approx(number(step.name, formula.unit), 1e-9, 1e-9), key


def at(expr, given):
    """Sympy's own value. `subs` would take ten times as long, over the cases that do not hold."""
    if expr.is_Symbol:
        return sympy.sympify(given.get(expr.name, expr))
    if expr.is_Piecewise:
        return next(at(value, given) for value, when in expr.args if at(when, given))
    return expr.func(*(at(part, given) for part in expr.args)) if expr.args else expr


def is_there(section, name):
    table, _, column = name.rpartition(".")
    cells = section.tables[table].rows.columns.get(column, ()) if table in section.tables else ()
    return int(
        name in section.values or name in section.tables or any(c is not None for c in cells)
    )


@pytest.mark.parametrize("id", LIBRARY.ids())
def test_method_is_complete(id):
    method = LIBRARY.method(id)
    # One only feeds drawings, and the other needs earlier sections.
    assert method.examples or id in ("stability.spaces", "validation.comparison")
    assert id in synopsis(method, "ru")
    texts = [method.title, *(q.label for q in method.quantities.values())]
    texts += [table.label for table in method.tables.values()]
    for entry in method.entries:
        texts.append(entry.text if isinstance(entry, model.NoteRule) else entry.label)
        texts += filter(None, (entry.note, entry.otherwise, entry.citation.evidence))
        if isinstance(entry, model.Formula | model.LookupStep | model.CheckRule):
            # A formula whose cases are not all the rule's cites it case by case.
            cited = (each.citation for each in (entry, *getattr(entry, "branches", ())))
            citation = next((each for each in cited if each.source), None)
            assert citation, entry.place
            assert citation.clause or citation.source in ("theory", "keelbook"), entry.place
        if isinstance(entry, model.CheckRule) and entry.applies:
            assert entry.otherwise, entry.place
    # Only a column made for the terms of a sum goes without a label.
    assert [
        q.name for q in method.quantities.values() if not q.label and ".of_" not in q.name
    ] == []
    assert [
        text for text in texts if text and not (text.en and re.search("[а-я]", text.ru, re.I))
    ] == []
