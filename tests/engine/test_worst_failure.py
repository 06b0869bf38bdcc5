"""Which of several failures a book puts first."""

import keelbook

RULE = """
[input.n]
[formula.GZ]
case = [{ when = "n < 1", no_result = "she capsizes" }, { expr = "n" }]
[check.listed]
require = "n >= 1"
margin = false
[check.lever]
require = "GZ >= 0.2"
"""


def test_a_check_without_a_value_is_worse_than_a_count_that_falls_short(write):
    (section,) = keelbook.calc(write("rule.toml", RULE), n=0).record.sections
    assert [check.verdict for check in section.checks] == ["fail", "fail"]
    assert section.governing().name == "lever"
