import io
import zipfile

import docx
import pdfplumber
import pytest
from office import convert
from PIL import ExifTags, Image

import keelbook
from keelbook.document.blocks import Display, FigureBlock, StepBlock
from support import new_tanker, pdf_pages, squeezed


@pytest.fixture(scope="module")
def books(tmp_path_factory):
    folder = tmp_path_factory.mktemp("word")
    case = new_tanker(folder)
    Image.new("RGB", (60, 40), "grey").save(folder / "plan.jpg")
    (folder / "logo.svg").write_text('<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 8 2"/>')
    text = case.read_text(encoding="utf-8").replace("[book]\n", '[book]\nlogo = "logo.svg"\n')
    picture = 'pictures = [{ file = "plan.jpg", caption = "<b> & =1+1 \\u0007" }]\n[section.inputs]'
    case.write_text(text.replace("[section.inputs]", picture), encoding="utf-8")
    result = keelbook.check(case)
    return result, [result.save(folder / "en.docx"), result.save(folder / "ru.docx", "ru", "gost")]


def test_headings_contents_and_equations_are_words_own(books):
    result, (path, _) = books
    word = docx.Document(path)
    headings = [p.text for p in word.paragraphs if p.style.name == "Heading 1"]
    assert headings[:2] == ["1 Summary of checks", "2 Input data"]
    assert any("<b> & =1+1" in paragraph.text for paragraph in word.paragraphs)
    figures = [block for block in result.document().blocks if isinstance(block, FigureBlock)]
    # With the logo.
    assert len(word.inline_shapes) == len(figures) + 1 > 2
    with zipfile.ZipFile(path) as package:
        xml = package.read("word/document.xml").decode()
    steps = [block for block in result.document().blocks if isinstance(block, StepBlock)]
    shown = [part for step in steps for part in step.parts if isinstance(part, Display)]
    assert xml.count("<m:oMath>") >= len(shown) > 20
    assert all(part in xml for part in ("<m:f>", "<m:sSup>", 'TOC \\o "1-3"', "<w:tblHeader/>"))
    assert result.save(path.with_name("again.docx")).read_bytes() == path.read_bytes()


def test_libreoffice_sets_every_formula(books, tmp_path):
    english, russian = ("".join(pdf_pages(path)) for path in convert(books[1], "pdf", tmp_path))
    # LibreOffice puts this sign where it cannot read a formula.
    assert "¿" not in english + russian
    assert squeezed("251 086 kN·m") in english
    assert all(squeezed(said) in russian for said in ("251 086 кН·м", "Н. контр.", "Таблица 1 –"))
    assert all(squeezed(said) in russian for said in ("УТВЕРЖДАЮ", "Инв. № подл.", "Взам. инв. №"))


def test_a_check_has_its_frame_and_a_bold_verdict(books):
    result, (path, _) = books
    frames = [t for t in docx.Document(path).tables if len(t.rows) == len(t.columns) == 1]
    assert 0 < len(frames) <= len(result.record.sections[0].checks)
    assert all(frame._tbl.xpath("w:tblPr/w:tblBorders/w:left") for frame in frames)
    runs = [run for frame in frames for p in frame.cell(0, 0).paragraphs for run in p.runs]
    assert {run.bold for run in runs if run.text == "Met"} == {True}


RULE = """
    method.title = "Beam"
    input.a = {}
    table.t.column = { name = { type = "text" }, x = {} }
    formula.y.expr = "7/(a + 123456)"
"""


def test_fractions_are_centred_and_a_long_table_is_continued(write, tmp_path):
    rows = [{"name": f"Frame{index}", "x": index} for index in range(70)]
    result = keelbook.calc(write("r.toml", RULE), a=654321, t=rows)
    (path,) = convert([result.save(tmp_path / "b.docx", "ru", "gost")], "pdf", tmp_path)
    with pdfplumber.open(path) as pdf:
        sheets = [page for page in pdf.pages if "Frame" in page.extract_text()]
        assert len(sheets) > 1
        for page in sheets:
            (found,) = page.search("Продолжение таблицы")
            box = found["x0"], found["top"], found["x1"], found["bottom"] - 1
            darkest = page.crop(box).to_image().original.convert("L").getextrema()[0]
            assert (darkest > 250) == (page is sheets[0])
        page, below = next(
            (p, found) for p in pdf.pages for found in p.search(r"654\s?321\s?\+\s?123\s?456")
        )
        above = page.within_bbox((below["x0"], below["top"] - 20, below["x1"], below["top"] + 2))
        (seven,) = (letter for letter in above.chars if letter["text"] == "7")
        assert seven["x0"] + seven["x1"] == pytest.approx(below["x0"] + below["x1"], abs=8)


def test_a_photograph_stands_as_the_camera_was_held(write, tmp_path):
    photograph, exif = Image.new("RGB", (60, 40), "white"), Image.Exif()
    photograph.paste("black", (0, 0, 20, 40))
    # 6 says that the stored picture's left edge is the top.
    exif[ExifTags.Base.Orientation] = 6
    photograph.save(tmp_path / "dent.jpg", exif=exif)
    case = """
        [[section]]
        method = "subdivision.required_index"
        inputs = { ship_type = "cargo", L_s = "120 m" }
        pictures = [{ file = "dent.jpg", caption = "Dent" }]
    """
    keelbook.build(write("case.toml", case), tmp_path / "b.docx")
    word = docx.Document(tmp_path / "b.docx")
    (shape,), (part,) = word.inline_shapes, word.part.package.image_parts
    assert shape.height / shape.width == pytest.approx(1.5, abs=0.01)
    shown = Image.open(io.BytesIO(part.blob))
    assert shown.getexif().get(ExifTags.Base.Orientation, 1) == 1
    assert shown.convert("L").getpixel((35, 5)) < 30 < 220 < shown.convert("L").getpixel((5, 55))
