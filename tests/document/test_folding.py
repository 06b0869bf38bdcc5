import re
import zipfile

import pypdfium2
import pytest

import keelbook
from keelbook.document.blocks import TableBlock, TableRow
from keelbook.document.tables.folding import folded
from keelbook.document.tables.wide import _bands

NUMBERS = list(range(701, 900))


@pytest.fixture
def result(write):
    rule = write("r.toml", 'table.t.column.x = {}\nformula.one.expr = "max(x) / max(x) * 0 + 1"')
    return keelbook.calc(rule, t="x\n" + "\n".join(map(str, NUMBERS)))


@pytest.mark.parametrize(("language", "style"), [("en", "plain"), ("ru", "gost")])
def test_each_page_of_a_folded_table_takes_up_where_the_last_ended(
    result, tmp_path, language, style
):
    with pypdfium2.PdfDocument(result.save(tmp_path / "b.pdf", language, style)) as pdf:
        texts = [page.get_textpage().get_text_range() for page in pdf]
    found = (sorted(map(int, re.findall(r"(?<!\S)[78]\d\d(?!\S)", text))) for text in texts)
    pages = [numbers for numbers in found if len(numbers) > 5]
    assert len(pages) > 1
    assert list(dict.fromkeys(n for page in pages for n in page)) == NUMBERS


def test_word_ends_a_page_only_between_runs(result, tmp_path):
    with zipfile.ZipFile(result.save(tmp_path / "b.docx")) as book:
        rows = re.findall(r"<w:tr>.*?</w:tr>", book.read("word/document.xml").decode(), re.S)
    lines = [(row, re.findall(r">([78]\d\d)<", row)) for row in rows]
    # 199 numbers in three blocks make 67 lines, in runs of 23, 22 and 22.
    assert [n[0] for row, n in lines if n[1:] and "keepNext" not in row] == ["723", "791", "857"]
    assert [n[0] for row, n in lines if n[1:] and "tcBorders" in row] == ["770", "836"]


def test_runs_too_wide_for_the_page_are_unfolded_in_order():
    rows = tuple(TableRow(((f"{n:014}",),) * 7) for n in range(60))
    table = folded(TableBlock((("x",),) * 7, rows, "r" * 7, "1"))
    bands = _bands(table, keelbook.formula("y = a", a=1).document())
    assert [band.rows for band in bands] == [rows]
