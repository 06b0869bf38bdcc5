"""Verdicts, limits and results are on the pages, whatever the author's wording and templates."""

from dataclasses import replace

import pytest

import keelbook
from support import refusal

RULE = """
    [method]
    title = "Bolt"
    [input]
    F = { unit = "kN", label = "Load" }
    A = { unit = "mm^2", label = "Area" }
    [formula.sigma]
    label = "Stress"
    unit = "MPa"
    expr = "F/A"
    [check.strength]
    label = "Strength"
    require = "sigma <= 235 [MPa]"
"""
CASE = """
    rules = ["bolt.toml"]
    book.templates = "own"
    [[section]]
    method = "bolt"
    inputs = { F = "30 kN", A = "100 mm^2" }
"""
BODY = '{%% extends "keelbook/book.html" %%}{%% block body %%}%s{%% endblock %%}'


@pytest.fixture
def verified(write, tmp_path):
    """A bolt at 300 MPa against 235, printed with one file of the author's own."""

    def verified(name, text, version=None):
        write("bolt.toml", RULE)
        write(f"own/{name}", text)
        result = keelbook.check(write("case.toml", CASE))
        record = replace(result.record, keelbook=version or keelbook.__version__)
        return keelbook.verify(replace(result, record=record).save(tmp_path / "book.pdf"))

    return verified


def on_pages(found):
    assert {each.kind for each in found.mismatches} == {"pages"}, str(found)
    return " ".join(map(str, found.mismatches))


@pytest.mark.parametrize(
    "line",
    [
        'fail = "Met"',
        'overall_fail = "All checks are met: {made} of {made}."',
        'conclusion_fail = "Все требования выполнены"',
        'overall_unchecked = " "',
    ],
)
def test_wording_that_reverses_a_verdict_is_refused(verified, line):
    assert "cannot stand for" in refusal(verified, "wording/en.toml", line)


@pytest.mark.parametrize(
    "line", ['fail = "Fine"', 'required = "Required, at most 400 MPa:"', 'checks = "Checks met"']
)
def test_wording_that_may_mislead_is_a_mismatch(verified, line):
    assert "may mislead" in on_pages(verified("wording/en.toml", line))


def test_harmless_wording_verifies_and_is_listed(verified):
    found = verified("wording/en.toml", 'pass = "OK"\nfail = "Failed"\nconclusion = "Findings"')
    assert found, str(found)
    assert '"Findings" for "Conclusion"' in str(found)


@pytest.mark.parametrize(
    ("style", "said"),
    [
        (".check.fail { display: none }", "should say"),
        ("tr.fail { visibility: hidden }", "should say"),
        (".banner.fail { background: #fff; color: #fdfdfd }", "hidden"),
        (".mark.fail { font-size: 0.5pt }", "hidden"),
        (".check.fail { opacity: 0.02 }", "hidden"),
        (".banner { position: relative; left: -900pt }", "Checks not met"),
        (".banner { height: 0; padding: 0; overflow: hidden }", "Checks not met"),
        (
            ".check { position: relative } .check::after { content: ''; position: absolute; "
            "top: 0; left: 0; width: 100%; height: 100%; background: #fff }",
            "hidden",
        ),
        ("td.r:nth-child(4)::after { content: '0' }", "should say"),
        (".banner::after { content: ' All checks are met.' }", "allchecksaremet"),
    ],
)
def test_a_style_that_hides_or_adds_to_a_verdict_is_a_mismatch(verified, style, said):
    assert said in on_pages(verified("custom.css", style))


def test_a_look_that_blots_out_the_failed_row_is_a_mismatch(verified):
    assert "hidden" in on_pages(verified("look.toml", 'plain.failed_colour = "#000000"'))


@pytest.mark.parametrize("version", [None, "0.1.0"])
def test_a_template_that_alters_a_limit_is_a_mismatch(verified, version):
    template = BODY % '{{ super() | replace("235", "335") | safe }}'
    assert on_pages(verified("book.html", template, version))


def test_a_second_limit_beside_the_true_one_is_a_mismatch(verified):
    assert "335" in on_pages(verified("book.html", BODY % "{{ super() }}<p>300 ≤ 335 MPa</p>"))


def test_a_house_style_verifies(verified):
    style = """
        html { font-family: sans-serif; color: #444 } h1 { text-transform: uppercase }
        .check, .banner { position: relative } .where { display: none }
        @page { @top-right { content: "Form QP-12" } }
        body::before { content: "DRAFT"; position: fixed; top: 90mm; font-size: 120pt;
            color: rgba(200, 0, 0, 0.15); transform: rotate(-30deg) }
    """
    found = verified("custom.css", style)
    assert found, str(found)
    assert "add or leave out" in str(found)
