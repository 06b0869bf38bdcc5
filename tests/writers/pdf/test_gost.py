from dataclasses import replace

import pdfplumber
import pytest

import keelbook
from keelbook.base.language import Text
from keelbook.document.compose import compose
from keelbook.document.transcript import transcript
from keelbook.record import storage
from keelbook.review.verify.opening import open_book
from keelbook.review.verify.pages.text import compare_pages
from support import MM, pdf_pages

WIDE = "\n".join(f"c{n} = {{ unit = 'kN*m' }}" for n in range(13))
RULE = f"""
    method.title = "Балка"
    input = {{ M.unit = "kN*m", W.unit = "cm^3", alpha.unit = "deg" }}
    [formula.sigma]
    label = "Напряжение"
    unit = "MPa"
    expr = "M*sin(alpha)/W"
    [table.wide.column]
{WIDE}
"""
CASE = """
    rules = "beam.toml"
    inputs = { M = "20 kN*m", W = "50 cm^3", alpha = "30 deg", wide = "wide.csv" }
    section = [{ method = "beam" }]
    [book]
    title = "Расчёт балки"
    number = "АБВГ.360.001РР"
    organisation = "Бюро"
    language = "ru"
    revision = "Б"
    date = 2031-03-02
    revisions = [{ revision = 1, description = "Уточнена нагрузка" }]
"""


@pytest.fixture(scope="module")
def book(tmp_path_factory):
    folder = tmp_path_factory.mktemp("gost")
    table = ",".join(f"c{n} [kN*m]" for n in range(13))
    table += "".join("\n" + ",".join([f"1234{row}.75"] * 13) for row in range(10, 55))
    for name, text in (("beam.toml", RULE), ("case.toml", CASE), ("wide.csv", table)):
        (folder / name).write_text(text, encoding="utf-8")
    keelbook.build(folder, folder / "book.pdf", style="gost")
    return folder / "book.pdf"


def test_frames_and_title_blocks(book):
    with pdfplumber.open(book) as pdf:
        assert any(page.width > page.height for page in pdf.pages)
        for page in pdf.pages:
            width, height = page.width / MM, page.height / MM
            across, down = (
                [e for e in page.edges if e["orientation"] == way and e[size] > 180 * MM]
                for way, size in (("h", "width"), ("v", "height"))
            )
            if page.width > page.height:
                down = [e for e in page.vertical_edges if e["height"] > 150 * MM]
            xs, ys = [e["x0"] / MM for e in down], [e["top"] / MM for e in across]
            found = (min(xs), width - max(xs), min(ys), height - max(ys))
            assert found == pytest.approx((20, 5, 5, 5), abs=0.4)
            if page.page_number > 1:
                top = height - 5 - (40 if page.page_number == 2 else 15)
                assert any(
                    (e["top"] / MM, e["width"] / MM, e["x1"] / MM)
                    == pytest.approx((top, 185, width - 5), abs=0.4)
                    for e in across
                ), page.page_number


def test_what_the_sheets_say(book):
    pages = pdf_pages(book)
    assert all(word in pages[1] for word in ("Разраб.", "Листов", "Бюро", "Расчётбалки"))
    for number, page in enumerate(pages[2:], 3):
        assert f"АБВГ.360.001РРЛист{number}" in page
    assert "Листрегистрацииизменений" in pages[-1]
    assert "Уточненанагрузка" in pages[-1]
    text = "".join(pages)
    # 20 kN·m · sin 30° / 50 cm³ is 200 MPa.
    assert "20·sin30°50·1000=200МПа" in text
    assert "гдеM" in text
    assert "Таблица1–" in text


def test_what_a_standards_checker_looks_for(book):
    pages = pdf_pages(book)
    assert "УТВЕРЖДАЮ" in pages[0]
    assert pages[0].count("2031") == 2
    for page in pages:
        assert "Инв.№подл.Подп.идатаВзам.инв.№Инв.№дубл.Подп.идата" in page
    assert not any("001РР," in page for page in pages)
    begun, continued, *_ = (page for page in pages if page.count(",75") > 13)
    assert "Продолжениетаблицы" not in begun
    assert continued.startswith("Продолжениетаблицы")
    with pdfplumber.open(book) as pdf:
        (page,) = (p for p, text in zip(pdf.pages, pages, strict=True) if "гдеM" in text)
        lines = page.within_bbox((21 * MM, 6 * MM, 204 * MM, 276 * MM)).extract_text_lines()
        (where,) = (line for line in lines if line["text"].startswith("где"))
        title = next(line for line in lines if line["text"].startswith("Напряжение"))
        assert min(where["chars"][0]["size"], title["chars"][0]["size"]) > 11.99
        assert (where["x0"] / MM, title["x0"] / MM) == pytest.approx((25, 37.5), abs=0.2)


def test_a_label_in_a_figure_is_not_taken_for_part_of_a_sheets_number(book):
    opened = open_book(book)
    record = replace(opened.record, book=replace(opened.record.book, subject=Text("1")))
    document = compose(record, style="gost")
    texts = [page.extract_text() for page in opened.pdf.pages]
    texts += [f"Лист {number}" for number in range(len(texts) + 1, 13)]
    mark = document.words("fingerprint", digits=storage.short(opened.data["fingerprint"]))
    assert compare_pages(texts, document, transcript(document), [mark]) == []


def test_it_verifies(book):
    outcome = keelbook.verify(book)
    assert outcome, str(outcome)
