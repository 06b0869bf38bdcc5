"""What Keelbook draws itself, against WeasyPrint's layout of the same book from its HTML."""

from collections import defaultdict

import docx
import pdfplumber
import pytest

import keelbook
from keelbook import verify
from support import MM, pdf_pages, refusal, squeezed

RULE = """
    [method]
    title = "Wharf"
    [input.a]
    label = "Width of the wharf, AVATAR, measured at the waterline between the outermost fenders"
    unit = "m"
    [table.t.column]
    name = { type = "text" }
    x = { unit = "m", label = "Distance from the forward perpendicular" }
    [formula.y_max]
    label = "A title that is long enough to be broken where it meets the citation at its right end"
    clause = "1.2.3"
    expr = "sqrt(a**2/2 + max(t.x)**2)"
    unit = "m"
    note = "A note in small print."
    [check.met]
    label = "Met"
    clause = "4"
    require = "y_max > a"
    [check.failed]
    label = "Failed"
    require = "y_max < a"
"""
CASE = """
    rules = ["r.toml"]
    book.templates = "own"
    [[section]]
    method = "r"
    inputs = { a = "12.5 m", t = "t.csv" }
"""
LOGO = "img { width: 30mm }"


@pytest.fixture
def built(write, tmp_path):
    write("r.toml", RULE)
    write("own/wording/en.toml", "")

    def built(css=None, rows=22, name="Frame", ending="pdf", **options):
        write("t.csv", "name,x [m]\n" + "".join(f"{name} {i},{1.5 * i}\n" for i in range(rows)))
        if css is not None:
            write("own/custom.css", css)
        case = write("case.toml", CASE)
        keelbook.build(case, out := tmp_path / f"{css is None}.{ending}", **options)
        return out

    return built


def letters(path):
    with pdfplumber.open(path) as pdf:
        found = [[letter for letter in page.chars if letter["text"].strip()] for page in pdf.pages]
        # The two ways space the dots of the contents differently.
        found[1] = [letter for letter in found[1] if letter["text"] != "."]
        return found, [{str(each["data"]["Dest"]) for each in page.annots} for page in pdf.pages]


LOOK = """
    [plain]
    left_mm = 35
    text_size = 13
    step_around = 16
    cell_above_em = 0.6
    accent_colour = "#ff0000"
"""


@pytest.mark.parametrize(
    ("lang", "style", "look"), [("en", "plain", ""), ("ru", "gost", ""), ("en", "plain", LOOK)]
)
def test_each_letter_stands_where_the_style_sheets_put_it(built, write, lang, style, look):
    write("own/look.toml", look)
    drawn, laid_out = built(lang=lang, style=style), built(LOGO, lang=lang, style=style)
    (ours, our_links), (theirs, their_links) = letters(drawn), letters(laid_out)
    assert our_links == their_links
    assert list(map(len, ours)) == list(map(len, theirs))
    for page, other in zip(ours, theirs, strict=True):
        twins = defaultdict(list)
        for letter in other:
            twins[letter["text"], letter["fontname"]].append(letter)
        for letter in page:
            assert any(
                abs(twin["x0"] - letter["x0"]) < 3
                and abs(twin["top"] - letter["top"]) < 1
                and abs(twin["size"] - letter["size"]) < 0.05
                and twin["non_stroking_color"]
                == pytest.approx(letter["non_stroking_color"], abs=0.01)
                for twin in twins[letter["text"], letter["fontname"]]
            ), (letter["page_number"], letter["text"], letter["x0"], letter["top"])
    assert verify(drawn).mismatches == verify(laid_out).mismatches == ()
    if look:
        body = [letter for page in ours[2:] for letter in page]
        assert min(letter["x0"] for letter in body) == pytest.approx(35 * MM, abs=0.5)
        assert {round(each["size"], 1) for each in body if each["text"] == ">"} >= {13}
        assert (1, 0, 0) in {each["non_stroking_color"] for each in body}


def test_word_takes_the_same_look(built, write, tmp_path):
    write("own/look.toml", LOOK)
    word = docx.Document(built(rows=2, ending="docx"))
    assert word.styles["Body Text"].font.size.pt == 13
    assert word.styles["Step Title"].paragraph_format.space_before.pt == 16
    assert str(word.styles["Heading 1"].font.color.rgb) == "FF0000"
    assert word.sections[-1].left_margin.mm == pytest.approx(35, abs=0.1)


@pytest.mark.parametrize(
    ("look", "said"),
    [
        ("[plain]\ntext_sise = 11", "text_size"),
        ("[plain]\ntext_size = 0", "from 5.25 to 16.8"),
        ("[gost]\nrule_colour = 'grey'", "must be a colour"),
        ("text_size = 11", "[plain] or [gost]"),
    ],
)
def test_a_look_that_cannot_be_used_is_refused(built, write, look, said):
    write("own/look.toml", look)
    message = refusal(built)
    assert "look.toml" in message
    assert said in message


@pytest.mark.parametrize("css", [None, LOGO])
def test_a_long_table_repeats_its_caption_and_header_and_loses_no_row(built, css):
    book = built(css, rows=80, name="A long name " * 5)
    first, *others = pages = [page for page in pdf_pages(book) if page.count("Along") > 5]
    assert others
    assert all("x,m" in page for page in pages)
    assert all(f"name{i}{1.5 * i:.1f}" in "".join(pages) for i in range(80))
    assert "(continued)" not in first
    for page in others:
        caption, continued, _ = page.partition("(continued)")
        assert continued
        assert caption[caption.index("Table") :] in first
    assert verify(book).mismatches == ()


def test_another_font_under_our_name_prints_the_same_numbers(built):
    css = '@font-face { font-family: "Keelbook Text"; src: url("font:STIXTwoMath-Regular.ttf") }'
    book = built(css, rows=2)
    assert squeezed("(12.5 m)2") in "".join(pdf_pages(book))
    assert verify(book).mismatches == ()
