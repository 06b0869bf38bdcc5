import re
import tomllib
from xml.etree import ElementTree

import keelbook
from keelbook.base.resources import TEMPLATES
from support import TANKER


def test_the_html_book_is_one_file_with_mathml(tmp_path):
    page = keelbook.check(TANKER).save(tmp_path / "b.html", "ru").read_text(encoding="utf-8")
    addresses = re.findall(r'(?:src|href)="([^"]*)"|url\("?([^")]*)', page)
    assert all((a or b).startswith(("#", "data:")) for a, b in addresses)
    assert set(re.findall(r'<a[^>]* href="#([^"]*)"', page)) <= set(
        re.findall(r' id="([^"]*)"', page)
    )
    formulas = [ElementTree.fromstring(each) for each in re.findall(r"<math.*?</math>", page)]
    fractions = [fraction for each in formulas for fraction in each.iter("mfrac")]
    assert "Δ·g·LK" in ["".join(fraction.itertext()) for fraction in fractions]


def test_a_result_shows_itself_in_a_notebook():
    shown = keelbook.formula("y = sqrt(a)/2", a="16 m^2")._repr_html_()
    assert "<msqrt>" in shown
    assert "<html" not in shown


def test_both_languages_have_every_phrase():
    en, ru = (
        tomllib.loads((TEMPLATES / "wording" / name).read_text(encoding="utf-8"))
        for name in ("en.toml", "ru.toml")
    )
    assert en.keys() == ru.keys()
    for key, phrase in en.items():
        if isinstance(phrase, str):
            assert set(re.findall(r"\{\w+\}", phrase)) == set(re.findall(r"\{\w+\}", ru[key]))
