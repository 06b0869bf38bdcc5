"""No English word in what the library prints in Russian."""

import re
import tomllib

import keelbook
from keelbook.document.wording import read_wording
from keelbook.rules.index import builtin_files
from keelbook.rules.library import Library
from russian import english_in


def _russian(part, key=""):
    """Examples and the evidence for a reading stay in the catalogue."""
    if isinstance(part, dict):
        for name in part.keys() - {"example", "evidence", "symbol", "with"}:
            yield from _russian(part[name], name)
    elif isinstance(part, list):
        for each in part:
            yield from _russian(each, key)
    elif key == "ru":
        yield re.sub(r"(?<![_^])\{[\w.]+\}", "", part)
    elif key == "clause":
        yield read_wording("ru").clause(part)


def test_labels_notes_and_clauses():
    found = {
        id: english_in(" ".join(_russian(tomllib.loads(path.read_text(encoding="utf-8")))))
        for id, path in builtin_files().items()
    }
    assert {id: words for id, words in found.items() if words} == {}


def test_subscripts():
    """Give such a quantity ``symbol.ru``, or its word a line in formulas/subscripts.toml."""
    found = {
        symbol: id
        for id in builtin_files()
        for quantity in Library().method(id).quantities.values()
        if not (symbol := quantity.symbol("ru")).startswith(('"', "is_"))
        and english_in(symbol.partition("_")[2])
    }
    assert found == {}


def test_no_greek_letter_is_spelt_out():
    symbols = {
        quantity.symbol(language)
        for id in builtin_files()
        for quantity in Library().method(id).quantities.values()
        for language in ("en", "ru")
    }
    assert (
        set(filter(re.compile("(?i)delta|theta|sigma|alpha|lambda|omega").match, symbols)) == set()
    )


def test_an_author_s_subscripts_are_russian_unless_the_file_gives_its_own(write):
    rules = """
        [method]
        title = "Plate"
        [input.t_deck]
        label = { en = "Deck plate", ru = "Лист палубы" }
        [input.k_side]
        label = { en = "Factor", ru = "Коэффициент" }
        symbol.ru = "k_side"
        [formula.t_min_req]
        label = { en = "Required", ru = "Требуется" }
        expr = "k_side*t_deck"
    """
    result = keelbook.calc(write("plate.toml", rules), {"t_deck": 8, "k_side": 2})
    assert "t_min,тр = k_side·t_п" in result.text("ru")
    assert "t_min,req = k_side·t_deck" in result.text("en")
