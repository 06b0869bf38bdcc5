"""Files as other programs and other countries save them."""

import csv
import datetime
import io
import unicodedata

import pytest
from office import convert
from openpyxl.workbook.defined_name import DefinedName

import keelbook
from keelbook.base.files import decode
from keelbook.base.progress import noticing
from support import refusal, run

HEAD = ["name", "m [t]", "z [mm]", "fill", "loaded"]
DAY = datetime.date(2024, 3, 5)


@pytest.fixture(scope="module")
def saved(workbook, tmp_path_factory):
    """One workbook in each format, the last two as LibreOffice saves them."""
    book = workbook(
        Good=[HEAD, ["Hold  1", 2500, 1.1, 0.95, DAY], [None, 2, 2, 0.5, DAY]],
        Errors=[HEAD, ["A", 1, 2, "=1/0"]],
        Hidden=[HEAD, ["A", 1, 2], ["B", 3, 4]],
        Old=[HEAD, ["A", 7, 8]],
    )
    good = book["Good"]
    good["B2"].number_format, good["C2"].number_format = '0.0," t"', '0.0" cm"'
    good["D2"].number_format = "0%"
    good.merge_cells("A2:A3")
    book["Hidden"].row_dimensions[3].hidden = True
    book["Old"].sheet_state = "hidden"
    book.defined_names["first"] = DefinedName("first", attr_text="Good!$A$1:$C$2")
    folder = tmp_path_factory.mktemp("formats")
    book.save(plain := folder / "book.xlsx")
    made = {kind: convert([plain], kind, folder)[0] for kind in ("xls", "ods")}
    return {kind: path.read_bytes() for kind, path in {"xlsx": plain, **made}.items()}


@pytest.mark.parametrize("kind", ["xlsx", "xls", "ods"])
def test_each_kind_of_workbook_is_read_as_it_is_shown(read, saved, kind):
    data = saved[kind]
    assert read(data, sheet="Good") == {
        "name": ["Hold 1", "Hold 1"],
        "m": [2.5, 2],
        "z": [0.011, 0.002],
        "fill": [0.95, 0.5],
        "loaded": ["2024-03-05"] * 2,
    }
    assert read(data, range="first")["m"] == [2.5]
    assert "row 2, column fill" in refusal(read, data, sheet="Errors")
    assert "hidden" in refusal(read, data, sheet="Hidden")
    assert "(Good, Errors, Hidden)" in refusal(read, data)
    assert "damaged" in refusal(read, data[:2000]) or "whole" in refusal(read, data[:2000])


@pytest.mark.parametrize(
    ("shown", "metres"),
    [
        ("0.0\\ \\c\\m", -0.02),
        ('General" см"', -0.02),
        ('0" m fwd";0" m aft"', -2),
        ('0" pcs"', -0.002),
        ("#,##0.00_);[Red](#,##0.00)", -0.002),
        ('0" t"', "cannot"),
        ('0.0\\"', -0.0508),
        ('# ?/16\\"', -0.0508),
        ("0.0\\'", -0.6096),
        ('0" футов"', -0.6096),
        ('0" miles"', "ambiguous"),
        ('[<1000]0" mm";0.0," m"', "one unit"),
    ],
)
def test_a_unit_in_a_number_format(read, workbook, shown, metres):
    book = workbook(HEAD[:3], ["A", 1, -2])
    book.active["C2"].number_format = shown
    if isinstance(metres, str):
        assert metres in refusal(read, book)
    else:
        assert read(book)["z"] == [metres]


def test_an_escaped_carriage_return_is_a_space(read, workbook):
    book = workbook(["name", "m_x000D_\n[t]", "z [m]"], ["Fore_x000D_\npeak", 1, 2])
    assert read(book)["name"] == ["Fore peak"]


@pytest.mark.parametrize(
    ("encoding", "names"),
    [
        ("gbk", "甲板 舷侧 船底"),
        ("gbk", "空船 燃油 淡水 货物"),
        ("big5", "甲板 舷側 船底"),
        ("cp932", "甲板 船側 船底"),
        ("cp932", "デッキ タンク"),
        ("cp949", "갑판 선측 선저"),
        ("cp949", "연료 청수 화물"),
    ],
)
def test_an_east_asian_file_asks_for_its_encoding(read, encoding, names):
    rows = "".join(f"{name},1,2\n" for name in names.split())
    data = f"name,m [t],z [m]\n{rows}".encode(encoding)
    assert "encoding" in refusal(read, data)
    assert read(data, encoding=encoding)["name"] == names.split()


@pytest.mark.parametrize(
    ("encoding", "text"),
    [
        ("windows-1251", "Трюм №1,Борт,ФОРПИК,«Нева»,ёмкость"),
        ("windows-1251", "M [кН·м],кН,МПа,кВт"),
        ("windows-1251", "ПрБ,ЛБ,ПрБ"),
        ("windows-1252", "Côté,Größe,posição,m²,°C,Ø20"),
        ("windows-1250", "Pokład główny,V [m]"),
        ("windows-1250", "Kadłub,Ładunek,Stół"),
        ("windows-1250", "Příď,Nádrž č. 1,Záď"),
        ("windows-1250", "Pramčani pik,Međupaluba"),
        ("windows-1254", "Baş pik,Yakıt tankı,Güverte"),
        ("windows-1257", "Klājs,Priekšpīķis"),
        ("windows-1253", "Κατάστρωμα,Δεξαμενή έρματος"),
        ("cp866", "Судно порожнем,Топливо,Груз"),
        ("windows-1252", "Coque équipée,arrière,V [m³]"),
    ],
)
def test_a_code_page_is_told_by_its_words(encoding, text):
    assert decode(text.encode(encoding)) == (text, encoding)


@pytest.mark.parametrize(
    ("encoding", "name", "told"),
    [
        ("windows-1250", "Főfedélzet", True),
        ("windows-1250", "Magazie marfă", True),
        ("windows-1255", "סיפון ראשי,מיכל דלק,מחסן קדמי", True),
        ("windows-1252", "Größe", False),
        ("windows-1251", "Балласт", False),
    ],
)
def test_a_doubtful_code_page_is_told_of(read, encoding, name, told):
    with noticing() as notices:
        read(f'name,m [t],z [m]\n"{name}",1,2\n'.encode(encoding))
    assert any("code page" in each for each in notices) == told


@pytest.mark.parametrize("form", ["NFC", "NFD"])
def test_a_file_is_found_however_its_name_is_composed(write, rules, form):
    write(unicodedata.normalize(form, "мой/слой.csv"), "name,m [t],z [m]\nA,3,2\n")
    write("tables.toml", rules.read_text(encoding="utf-8"))
    text = 'rules = ["tables.toml"]\n[[section]]\nmethod = "tables"\ninputs.items = "мой/слой.csv"'
    assert keelbook.check(write("case.toml", text)).value("M") == 3


NAMES = ["=1+1", "-1+1", "+A1", "@SUM(A1)"]


def first_column(path):
    return [row[0] for row in csv.reader(io.StringIO(path.read_text(encoding="utf-8-sig")))][1:]


def test_an_extracted_name_stays_text_and_reads_back(rules, tmp_path):
    items = [{"name": name, "m": "1 t", "z": "-2 m"} for name in NAMES]
    run(
        "verify", keelbook.calc(rules, items=items).save(tmp_path / "b.json"), "--extract", tmp_path
    )
    assert first_column(tmp_path / "items.csv") == [f"'{name}" for name in NAMES]
    again = keelbook.calc(rules, items=tmp_path / "items.csv").table("items")
    assert [(row["name"], row["z"]) for row in again] == [(name, -2) for name in NAMES]


def test_a_variants_name_stays_text(write, tmp_path):
    case = write(
        "c.toml",
        '[[section]]\nmethod = "subdivision.required_index"\n'
        'inputs = { ship_type = "cargo", L_s = "120 m" }',
    )
    table = write("v.csv", "name,L_s [m]\n" + "".join(f"{name},130\n" for name in NAMES))
    keelbook.sweep(case, table=table, out=tmp_path / "out.csv", jobs=1)
    assert first_column(tmp_path / "out.csv") == [f"'{name}" for name in NAMES]


def test_a_rule_file_pasted_with_its_fence_and_wide_letters(write):
    rule = '```toml\ninput.A.unit = "㎡"\nformula.b = { unit = "ｍｍ", expr = "sqrt(A)" }\n```\n'
    assert keelbook.calc(write("r.toml", rule), A="4 m^2").value("b") == 2000
