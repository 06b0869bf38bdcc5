"""A passage is found across a page break, whatever stands at the page's foot."""

import keelbook
from keelbook.document.transcript import Run
from keelbook.review.verify.pages.search import Search, locate
from keelbook.review.verify.pages.text import false_all_clears


def lost(first_page, second_page):
    return locate(Search([first_page, second_page]), [Run("where x; A_l", "flow", "")], 1)[1]


def test_a_foot_that_begins_as_the_next_line_does():
    assert lost("where x;\nA\nSheet 53", "A_l") == set()


def test_a_continuation_that_is_missing():
    assert lost("where x;\nA\nSheet 53", "B_m") == {0}


def test_a_word_that_only_begins_with_met_is_no_all_clear():
    document = keelbook.formula("a < 1", a=2).document()
    assert not [*false_all_clears(["Limit by all criteria\nMetacentric height"], document)]
    assert [*false_all_clears(["All criteria met"], document)]
