"""Every method of the library loads, is worded in both languages, and meets its examples."""

import re

import pytest

from keelbook.engine.examples import run_example
from keelbook.review.catalogue.synopsis import outline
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
    comparisons = run_example(method, method.examples[index])
    assert comparisons
    assert [each for each in comparisons if not each.agrees] == []


@pytest.mark.parametrize("id", LIBRARY.ids())
def test_method_is_complete(id):
    method = LIBRARY.method(id)
    assert method.examples
    assert id in outline(method, "ru")
    texts = [method.title, *(q.label for q in method.quantities.values())]
    texts += [table.label for table in method.tables.values()]
    for entry in method.entries:
        texts.append(entry.text if isinstance(entry, model.NoteRule) else entry.label)
        texts += filter(None, (entry.note, entry.otherwise, entry.citation.evidence))
        if isinstance(entry, model.Formula | model.LookupStep | model.CheckRule):
            assert entry.citation.source, entry.place
            assert entry.citation.clause or entry.citation.source == "theory", entry.place
        if isinstance(entry, model.CheckRule) and entry.applies:
            assert entry.otherwise, entry.place
    # Only a column made for the terms of a sum goes without a label.
    assert [
        q.name for q in method.quantities.values() if not q.label and ".of_" not in q.name
    ] == []
    assert [
        text for text in texts if text and not (text.en and re.search("[а-я]", text.ru, re.I))
    ] == []
