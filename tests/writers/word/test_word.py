import zipfile

import docx
import pytest
from office import convert
from PIL import Image

import keelbook
from support import TANKER, pdf_pages, squeezed


@pytest.fixture(scope="module")
def books(tmp_path_factory):
    folder = tmp_path_factory.mktemp("word")
    case = keelbook.new(TANKER.parent.name, folder)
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
    assert len(word.inline_shapes) == 4
    with zipfile.ZipFile(path) as package:
        xml = package.read("word/document.xml").decode()
    assert xml.count("<m:oMath>") >= len(result.record.sections[0].steps)
    assert all(part in xml for part in ("<m:f>", "<m:sSup>", 'TOC \\o "1-3"', "<w:tblHeader/>"))
    assert result.save(path.with_name("again.docx")).read_bytes() == path.read_bytes()


def test_libreoffice_sets_every_formula(books, tmp_path):
    english, russian = ("".join(pdf_pages(path)) for path in convert(books[1], "pdf", tmp_path))
    # LibreOffice puts this sign where it cannot read a formula.
    assert "¿" not in english + russian
    assert squeezed("251 086 kN·m") in english
    assert all(squeezed(said) in russian for said in ("251 086 кН·м", "Н. контр.", "Таблица 1 –"))
