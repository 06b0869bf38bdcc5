"""The file as a reader finds it who does not recalculate."""

import io
import re
import zipfile
from dataclasses import replace

import openpyxl
import pytest

import keelbook
from keelbook.base.language import Text
from keelbook.writers.excel import to_xlsx
from support import TANKER

IN_EXCEL_2007 = {
    *("IF", "IFERROR", "AND", "OR", "NOT", "NA", "ISNUMBER", "ISTEXT", "ISERROR", "EXACT", "FIND"),
    *("COUNT", "COUNTA", "COUNTIF", "SUM", "SUMPRODUCT", "MIN", "MAX", "ABS", "INT", "N"),
    *("INDEX", "MATCH", "ROW"),
}


@pytest.fixture(scope="module")
def tanker():
    return keelbook.check(TANKER).record


def opened(record, language="en", **options):
    return openpyxl.load_workbook(io.BytesIO(to_xlsx(record, language)), **options)


def named(book, name):
    ((sheet, address),) = book.defined_names[name].destinations
    return book[sheet][address.replace("$", "")]


def cells(book):
    return [cell for sheet in book for row in sheet.iter_rows() for cell in row]


def test_the_same_record_gives_the_same_bytes(tanker):
    content = to_xlsx(tanker, "en")
    assert content == to_xlsx(tanker, "en")
    with zipfile.ZipFile(io.BytesIO(content)) as package:
        assert {entry.date_time[0] for entry in package.infolist()} == {1980}
    properties = opened(replace(tanker, book=replace(tanker.book, date="2019-05-06"))).properties
    assert str(properties.created) == str(properties.modified) == "2019-05-06 00:00:00"


def test_inputs_are_numbers_and_steps_are_formulas_with_their_results(tanker):
    book, results = opened(tanker), opened(tanker, data_only=True)
    length, moment = named(book, "section1_L"), named(book, "section1_M")
    assert (length.value, length.data_type, moment.data_type) == (108.5, "n", "f")
    assert length.fill.fgColor != moment.fill.fgColor
    assert named(results, "section1_M").value == tanker.sections[0].values["M"].value
    assert named(results, "verdict").value == "Not checked"
    assert book.sheetnames[0] == "Summary"


def test_names_that_differ_only_in_case_are_not_defined(tanker):
    assert {"d", "D"} <= tanker.sections[0].values.keys()
    assert not {"section1_d", "section1_D"} & opened(tanker).defined_names.keys()


def test_only_classic_functions_are_used(tanker):
    formulas = " ".join(cell.value for cell in cells(opened(tanker)) if cell.data_type == "f")
    assert set(re.findall(r"([A-Z][A-Z.\d]*)\(", formulas)) <= IN_EXCEL_2007


def test_a_russian_workbook_is_in_russian(tanker):
    book = opened(tanker, "ru", data_only=True)
    texts = {cell.value for cell in cells(book)}
    assert {"Выполнено", "МПа", "Водоизмещение"} <= texts
    assert book.sheetnames[0] == "Сводка" and not {"Met", "MPa"} & texts


@pytest.mark.parametrize("text", ["=1+1", "+x", "@a", "#N/A", "a\x01b\x0b", "'[a]:*?/\\" * 9])
def test_users_text_stays_text(tanker, text):
    section = replace(tanker.sections[0], title=Text(text))
    record = replace(tanker, book=replace(tanker.book, title=Text(text)), sections=(section,))
    book = opened(record)
    title = book.worksheets[0]["A1"]
    assert (title.data_type, title.value) == ("s", re.sub("[\x01\x0b]", "\ufffd", text))
    assert all(re.fullmatch(r"[^\[\]:*?/\\']{1,31}", name) for name in book.sheetnames)


def test_a_solver_s_result_is_marked_as_fixed(write):
    rules = write(
        "root.toml",
        """
        format = 1
        method.title = "Root"
        input.a = {}
        root.r = { equation = "r**2 == a", between = ["0", "10"] }
        """,
    )
    book = opened(keelbook.calc(rules, a=4).record, data_only=True)
    root = named(book, "section1_r")
    assert root.value == pytest.approx(2) and root.font.italic
    assert root.offset(column=2).value == "Fixed value, from a numerical solver"
