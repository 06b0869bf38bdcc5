"""The library as the page lists it, with the words by which each entry is found."""

from __future__ import annotations

import re
from collections.abc import Iterable
from functools import cache
from typing import Any

from keelbook.base.errors import KeelbookError
from keelbook.base.files import parse_toml
from keelbook.base.language import LANGUAGES, Language, Text
from keelbook.base.resources import REPORTS, TEMPLATES
from keelbook.cases.case import read_case
from keelbook.document.wording import Wording, read_wording
from keelbook.rules.contents import builtin_contents, by_field, field_title, listed
from keelbook.rules.index import ready_made
from keelbook.rules.library import Library, builtin_sources


@cache
def shelf(language: Language) -> dict[str, Any]:
    library, words = Library(), read_wording(language)
    ids = [each.id for held in by_field(builtin_contents()).values() for each in held]
    return {
        "books": [_book(name, words) for name in ready_made()],
        "methods": [method_entry(library, id, words) for id in ids],
    }


def _both(texts: Iterable[Text]) -> str:
    return " ".join(dict.fromkeys(text(language) for text in texts for language in LANGUAGES))


@cache
def _trade_words() -> dict[str, str]:
    return parse_toml((TEMPLATES / "workbench" / "trade_words.toml").read_text(encoding="utf-8"))


def _searched(*ranks: str) -> list[str]:
    """Each text, with what the trade calls the things that it speaks of."""
    return [
        " ".join([text, *(w for w, sign in _trade_words().items() if re.search(sign, text, re.I))])
        for text in ranks
    ]


def _book(name: str, words: Wording) -> dict[str, Any]:
    case = read_case(REPORTS / name)
    book, sections = case.content.book, case.content.section
    methods = [case.library.document(s.method).content.method for s in sections if s.method]
    about = [t for m in methods for t in (m.title, m.purpose, Text(m.source))]
    about += [Text(section.method) for section in sections]
    return {
        "id": name,
        "title": words.text(book.title) or name,
        "summary": words.text(book.subject),
        "words": _searched(f"{name} {_both([book.title])}", _both([book.subject]), _both(about)),
    }


def method_entry(library: Library, id: str, words: Wording) -> dict[str, Any]:
    """``words`` run from the most telling to the least. The file is read, but not compiled."""
    content = library.document(id).content
    method, head = content.method, listed(library.document(id))
    kinds = (content.formula, content.lookup, content.root, content.check, content.declared)
    entries: list[Any] = [entry for kind in kinds for entry in kind.values()]
    cases = [case for formula in content.formula.values() for case in formula.case]
    clauses = list(dict.fromkeys(each.clause for each in (*entries, *cases) if each.clause))
    source = content.source.get(method.source) or builtin_sources().get(method.source, Text())
    labels = [entry.label for entry in (*entries, *content.input.values())]
    names = " ".join(name for kind in kinds for name in kind)
    return {
        "id": id,
        "title": words.text(method.title) or id,
        "summary": words.text(method.summary),
        "field": words.text(field_title(head.field)),
        "job": head.is_job,
        "purpose": words.text(head.purpose),
        "edition": words.text(head.edition),
        "titles": {each: method.title(each) or id for each in LANGUAGES},
        "source": words.text(source),
        "clauses": [words.clause(clause) for clause in clauses],
        "words": _searched(
            f"{id} {_both([method.title])}",
            " ".join(
                [_both([head.purpose, method.summary]), *clauses, *map(words.clause, clauses)]
            ),
            f"{method.source} {_both([source, *labels])} {names}",
        ),
    }


def require_book(name: str) -> None:
    if name not in ready_made():
        raise KeelbookError(f'there is no ready-made book "{name}"')
