import pytest

import keelbook

RULE = """
    [input.L]
    unit = "m"
    [declared.doors]
    label = "Doors close from the bridge"
    [declared.alarm]
    label = "A level alarm is fitted"
    applies = "L > 80 [m]"
"""


@pytest.mark.parametrize(
    ("answers", "verdict", "said"),
    [
        ({"doors": "yes"}, "none", "declared by the designer, and not computed: 1"),
        ({"doors": "no"}, "fail", "DECLARES AS NOT MET: 1"),
        ({}, "none", "Requirements not checked: 1"),
    ],
)
def test_a_declaration_never_passes_as_a_check(write, answers, verdict, said):
    result = keelbook.calc(write("r.toml", RULE), answers, L="50 m")
    assert result.verdict == verdict
    assert said in result.text(steps=False)
    assert "Doors close from the bridge" in result.text()
    assert "level alarm" not in result.text()


def test_the_headline_counts_what_is_declared_not_to_apply(write):
    said = keelbook.calc(write("r.toml", RULE), doors="not_applicable", L="50 m").text()
    assert "Not applicable: 1." in said
    assert "declared so by the designer: 1." in said
