"""A passage is found across a page break, whatever stands at the page's foot."""

from keelbook.document.transcript import Run
from keelbook.review.verify.page_search import Search, locate


def lost(first_page, second_page):
    return locate(Search([first_page, second_page]), [Run("where x; A_l", "flow", "")], 1)[1]


def test_a_foot_that_begins_as_the_next_line_does():
    assert lost("where x;\nA\nSheet 53", "A_l") == set()


def test_a_continuation_that_is_missing():
    assert lost("where x;\nA\nSheet 53", "B_m") == {0}
