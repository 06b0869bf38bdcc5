"""The PDF, read back."""

import builtins
import json
import re

import pdfplumber
import pytest
from PIL import Image
from pypdf import PdfReader

import keelbook
from keelbook import verify
from support import TANKER, assert_inside_margins, pdf_pages, refusal, run, squeezed

WORDS = {
    "en": ("Summary of checks", "page{}of{}", "8256.4 t · 9.81 m/s2 · 108.5 m", "Deck plating"),
    "ru": ("Сводка проверок", "лист{}из{}", "8256,4 т · 9,81 м/с2 · 108,5 м", "Ширстрек"),
}


@pytest.fixture(scope="module", params=["en", "ru"])
def tanker(request, tmp_path_factory):
    path = tmp_path_factory.mktemp("book") / "tanker.pdf"
    keelbook.build(TANKER, path, lang=request.param)
    return path, request.param


def test_the_tankers_book(tanker):
    path, lang = tanker
    summary, folio, substitution, member = WORDS[lang]
    pages, reader = pdf_pages(path), PdfReader(path)
    assert squeezed(summary) in pages[2]
    assert squeezed(substitution) in "".join(pages)
    assert squeezed(member) in "".join(pages)
    assert "251086" in squeezed("".join(page.extract_text() for page in reader.pages))
    for number, page in enumerate(pages, 1):
        assert folio.format(number, len(pages)) in page
        assert "1234-020-001" in page
    assert [round(float(side)) for side in reader.pages[0].mediabox[2:]] == [595, 842]
    assert_inside_margins(path)


def test_the_tankers_book_verifies(tanker):
    assert verify(tanker[0]).mismatches == ()


def test_every_font_is_bundled_and_embedded(tanker):
    fonts = [
        font.get_object()
        for page in PdfReader(tanker[0]).pages
        for font in page["/Resources"]["/Font"].values()
    ]
    assert fonts
    for font in fonts:
        assert "Keelbook" in font["/BaseFont"]
        assert "/FontFile2" in font["/DescendantFonts"][0].get_object()["/FontDescriptor"]


def test_contents_and_bookmarks_lead_to_their_pages(tanker):
    pages, reader = pdf_pages(tanker[0]), PdfReader(tanker[0])
    chapters = [each for each in reader.outline[1:] if not isinstance(each, list)]
    assert len(chapters) >= 6
    for chapter in chapters:
        page, title = reader.get_destination_page_number(chapter), squeezed(chapter.title)
        assert title in pages[page]
        assert re.search(rf"{re.escape(title)}\.+{page + 1}", pages[1])


def test_symbols_link_to_their_origins(tanker):
    reader = PdfReader(tanker[0])
    links = [note.get_object() for page in reader.pages[4:] for note in page.get("/Annots", [])]
    assert len(links) > 50
    assert all(link["/Dest"] in reader.named_destinations for link in links)


CASE = """
    [book]
    {book}
    [[section]]
    method = "subdivision.required_index"
    inputs = {{ ship_type = "cargo", L_s = "120 m" }}
    {section}
"""


def test_the_authors_text_pictures_logo_and_templates(write, tmp_path):
    Image.new("RGB", (40, 20), "navy").save(tmp_path / "logo.png")
    Image.new("RGB", (3000, 500), "red").save(tmp_path / "plan.jpg")
    write("own/wording/en.toml", 'conclusion = "Findings"')
    write(
        "own/book.html",
        '{% extends "keelbook/book.html" %}{% block contents %}<p>Our own page</p>{% endblock %}',
    )
    case = write(
        "case.toml",
        CASE.format(
            book='logo = "logo.png"\ntemplates = "own"',
            section='text = "See <b> and {{ x }}"\n'
            'pictures = [{ file = "plan.jpg", caption = "Plan" }]',
        ),
    )
    keelbook.build(case)
    text = "".join(pdf_pages(tmp_path / "case.pdf"))
    for expected in ("See <b> and {{ x }}", "Figure 1. Plan", "Findings", "Our own page"):
        assert squeezed(expected) in text
    with pdfplumber.open(tmp_path / "case.pdf") as pdf:
        images = [image for page in pdf.pages for image in page.images]
    assert len(images) == 2
    assert images[1]["x1"] < 596 - 42
    assert run("verify", tmp_path / "case.pdf", "--extract", tmp_path / "out").status == 0
    for name in ("case.toml", "plan.jpg", "own/book.html", "own/wording/en.toml"):
        assert (tmp_path / "out" / name).read_bytes() == (tmp_path / name).read_bytes()


def test_a_template_can_pull_in_no_file_and_run_no_code(write, tmp_path):
    Image.new("RGB", (40, 20)).save(tmp_path / "private.png")
    write("own/title.html", f'<img src="{(tmp_path / "private.png").as_uri()}">')
    case = write("case.toml", CASE.format(book='templates = "own"', section=""))
    keelbook.build(case)
    with pdfplumber.open(tmp_path / "case.pdf") as pdf:
        assert not any(page.images for page in pdf.pages)
    write("own/title.html", "{{ book.__class__.__mro__ }}")
    assert "unsafe" in refusal(keelbook.build, case)


def wide_book(write, path, count):
    columns = [f"x{index}" for index in range(12)]
    # The title has a letter that the fonts lack, which must not cost the rest of the text.
    table = '[table.t.column]\nname = { type = "text" }\n'
    table += "".join(f"{name} = {{}}\n" for name in columns)
    rule = write("r.toml", '[method]\ntitle = "Ship 船"\n' + table)
    rows = [{"name": f"Tank{i}"} | dict.fromkeys(columns, -123456.78) for i in range(count)]
    book = keelbook.calc(rule, t=rows).save(path)
    assert_inside_margins(book)
    assert verify(book).mismatches == ()
    return book


def test_a_wide_and_long_table_turns_landscape(write, tmp_path):
    with pdfplumber.open(wide_book(write, tmp_path / "b.pdf", 45)) as pdf:
        wide = "".join(page.extract_text() for page in pdf.pages if page.width > page.height)
        assert squeezed(wide).count("123456.78") == 45 * 12
        assert "Conclusion" not in wide


def test_a_wide_table_of_few_rows_is_cut_into_bands_that_name_their_rows(write, tmp_path):
    book = wide_book(write, tmp_path / "b.pdf", 4)
    assert all(page.mediabox.width < page.mediabox.height for page in PdfReader(book).pages)
    text = "".join(pdf_pages(book))
    assert text.count("123456.78") == 4 * 12
    assert text.count("Tank3") == text.count("(continued)") + 1 == 2


def test_without_pango_the_pdf_says_how_to_get_it_and_html_still_works(monkeypatch, tmp_path):
    real_import = builtins.__import__

    def without_pango(name, *arguments, **keywords):
        if name == "weasyprint":
            raise OSError("cannot load library 'libpango-1.0-0'")
        return real_import(name, *arguments, **keywords)

    monkeypatch.setattr(builtins, "__import__", without_pango)
    outcome = run("build", TANKER, "-o", tmp_path / "b.pdf")
    assert outcome.status == 2
    assert all(word in outcome.err for word in ("apt install", "brew install", "Windows"))
    assert run("build", TANKER, "-o", tmp_path / "b.html").status == 0


def test_a_large_record_is_enclosed_without_indents_and_still_verifies(monkeypatch, tmp_path):
    monkeypatch.setattr("keelbook.writers.pdf.printing._LARGE", 100)
    result = keelbook.formula("y = 2*a", a="3 m")
    book = result.save(tmp_path / "b.pdf")
    (enclosed,) = PdfReader(book).attachments["record.json"]
    assert b"\n" not in enclosed
    assert json.loads(enclosed) == json.loads(result.to_json())
    assert verify(book).mismatches == ()
