"""A book of a prescribed form, and plots that share a scale."""

import pytest
from pypdf import PdfReader

import keelbook
from keelbook.document.blocks import FigureBlock, Heading
from keelbook.document.compose import compose
from keelbook.rules.library import Library

FILES = {
    "front": """
input.name = { label = "Name", type = "text", optional = true }
input.number = { label = "Number", type = "text", optional = true }
outline.title_page = ["name", "number"]
note.who = { text = "She is {name}." }
division = [
    { label = "First", show = ["work: late", "front"] },
    { label = "Second", show = "work" },
]
""",
    "work": """
table.cases.column = { name = { type = "text" }, top = { unit = "m" } }
use.each = { method = "curve", table = "cases", share = ["top"] }
note.late = { text = "Moved." }
note.spare = { text = "Needless." }
chapter = [
    { label = "Curves", show = "step.each" },
    { label = "Late", name = "late", show = "note.late" },
    { label = "Spare", unless = "front", show = "note.spare" },
]
""",
    "curve": """
input.top = { unit = "m" }
[figure.curve]
same_scale = true
x = { unit = "m" }
y = { unit = "m" }
series = [
    { x = ["0", "1 [m]"], y = ["0", "top"] },
    { x = ["0", "1 [m]"], y = ["0", "9 [m]"], style = "dashed" },
]
""",
}
CASE = """format = 1
rules = ["front.toml", "work.toml", "curve.toml"]
[[section]]
method = "work"
inputs.cases = "name,top [m]\\nLow,1\\nHigh,2"
[[section]]
method = "front"
inputs.name = "Aurora"
"""


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("form")
    for name, text in FILES.items():
        head = f'format = 1\nmethod = {{ title = "{name}", source = "theory" }}'
        (folder / f"{name}.toml").write_text(head + text)
    (folder / "case.toml").write_text(CASE)
    return folder


@pytest.fixture(scope="module")
def book(folder):
    return compose(keelbook.check(folder / "case.toml").record)


def test_chapters_stand_where_the_form_puts_them_and_the_inputs_last(book):
    headings = [(b.number, b.text) for b in book.parts["sections"] if isinstance(b, Heading)]
    assert headings[:5] == [
        ("2", "First"),
        ("2.1", "Late"),
        ("2.2", "front"),
        ("3", "Second"),
        ("3.1", "Curves"),
    ]
    assert "Spare" not in [text for _, text in headings]
    assert list(book.parts).index("inputs") > list(book.parts).index("conclusion")


def test_the_title_page_shows_what_is_not_given(book):
    name, number = book.identity
    assert name == "Name: Aurora"
    assert number.startswith("Number: ___") and number.endswith("(not given)")


def test_its_gost_sheets_each_have_the_number_of_sheets_and_verify(folder):
    keelbook.build(folder / "case.toml", folder / "book.pdf", style="gost")
    pages = PdfReader(folder / "book.pdf").pages
    for number, page in enumerate(pages[2:], 3):
        assert f"SheetSheets{number}{len(pages)}" in "".join(page.extract_text().split())
    assert keelbook.verify(folder / "book.pdf")


@pytest.mark.parametrize(
    ("right", "wrong", "said"),
    [("work: late", "work: lat", 'no chapter with name = "lat"'), ('"work"', '"wrok"', "wrok")],
)
def test_a_misspelt_name_in_a_division_is_refused(folder, tmp_path, right, wrong, said):
    (tmp_path / "front.toml").write_text((folder / "front.toml").read_text().replace(right, wrong))
    library = Library([tmp_path / "front.toml", folder / "work.toml"])
    with pytest.raises(keelbook.KeelbookError, match=said):
        library.method("front")


def test_plots_share_the_range_of_their_first_series_and_nothing_leaves_it(book):
    low, high = (b.drawing for b in book.blocks if isinstance(b, FigureBlock))
    assert low.span == high.span == pytest.approx((-0.1, 2.1))
    assert 2 < max(low.series[1].y) <= 2.1
