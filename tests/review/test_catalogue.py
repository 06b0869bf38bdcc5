import re

import pytest

from keelbook.review.catalogue.coverage import all_coverage
from keelbook.rules.library import Library, builtin_sources
from support import pdf_pages, run

RULE = """
    method.title = "Bar"
    input.F = { label = "Force", unit = "kN", valid = "F > 0" }
    [formula.A]
    label = "Area needed"
    unit = "cm^2"
    clause = "7.1"
    status = "unconfirmed"
    evidence = "The divisor is smudged."
    expr = "F/160 [MPa]"
    [[example]]
    origin = "32/160 = 0.2"
    given.F = "32 kN"
    expect.A = "{} cm^2"
"""


def test_ones_own_rules_with_their_examples_run(write, tmp_path):
    out = tmp_path / "c.pdf"
    assert (
        run(
            "catalogue", write("bar.toml", RULE.replace("{}", "2.00")), "--examples", "-o", out
        ).status
        == 0
    )
    text = "".join(pdf_pages(out))
    for said in ("Areaneeded", "7.1,unconfirmed", "smudged", "F>0", "2.000cm2Agrees", "1of1"):
        assert said in text


def test_an_example_that_differs_fails_the_report(write, tmp_path):
    rule, out = write("bar.toml", RULE.replace("{}", "2.10")), tmp_path / "c.html"
    outcome = run("catalogue", "--rules", rule, "--examples", "-o", out)
    assert outcome.status == 1
    assert "2.10 cm^2 is expected" in outcome.out
    assert "Differs" in out.read_text(encoding="utf-8")
    assert run("catalogue", rule, "-o", out).status == 0


@pytest.mark.parametrize(("lang", "coverage"), [("en", "Coverage"), ("ru", "Полнота охвата")])
def test_the_whole_library(tmp_path, lang, coverage):
    assert run("catalogue", "--lang", lang, "-o", tmp_path / "c.html").status == 0
    page = (tmp_path / "c.html").read_text(encoding="utf-8")
    assert coverage in page
    assert [id for id in Library().ids() if id not in page] == []


def test_coverage_names_what_exists():
    library, wrong = Library(), []
    for part in all_coverage():
        assert part.source in builtin_sources()
        assert not part.entered.keys() & part.omitted.keys()
        assert all(reason.en and re.search("[а-я]", reason.ru) for reason in part.omitted.values())
        for place in (place for places in part.entered.values() for place in places):
            id, _, name = (each.strip() for each in place.partition(":"))
            method, content = library.method(id), library.document(id).content
            known = {*method.wantable(), *(entry.name for entry in method.entries)}
            if name and name not in known | {*content.derivation, *content.use}:
                wrong.append(place)
    assert wrong == []
