import datetime
import io
import zipfile

import pytest
from openpyxl.workbook.defined_name import DefinedName

import keelbook
from keelbook.base import limits
from support import refusal, run

HEADER = ["name", "m [t]", "z [m]"]
ROWS = [HEADER, ["Hull", 1250.5, 6.1], ["Fuel", "30", "-0,5"]]
ITEMS = {"name": ["Hull", "Fuel"], "m": [1250.5, 30], "z": [6.1, -0.5]}
SHEET = "xl/worksheets/sheet1.xml"


def edited(book, change, part=SHEET):
    """The workbook's bytes with one part's XML changed, for what openpyxl will not write."""
    book.save(saved := io.BytesIO())
    with (
        zipfile.ZipFile(saved) as old,
        zipfile.ZipFile(out := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as new,
    ):
        for name in old.namelist():
            new.writestr(name, change(old.read(name)) if name == part else old.read(name))
    return out.getvalue()


def test_the_sheet_is_named_or_is_the_only_one_that_fits(read, workbook):
    assert read(workbook(Notes=[["Read me"]], Loads=ROWS)) == ITEMS
    assert "sheet Loads" in read.said
    book = workbook(Departure=ROWS[:2], Arrival=ROWS)
    assert "more than one of its sheets (Departure, Arrival)" in refusal(read, book)
    assert read(book, sheet="arrival") == ITEMS
    assert 'did you mean "Arrival"' in refusal(read, book, sheet="Arival")


def test_ranges(read, workbook):
    book = workbook(["Loads"], *([*HEADER, *row] for row in ROWS), [], ["other", 1, 2] * 2)
    book.defined_names["loads"] = DefinedName("loads", attr_text="Data!$D$2:$F$4")
    assert read(book, range="D2:F4") == read(book, range="Loads") == ITEMS
    book.active["E4"] = "?"
    assert "t.xlsx, sheet Data, row 4, column m" in refusal(read, book, range="D2:F4")


@pytest.mark.parametrize(
    "form", ["{}#B", "{}#B!A1:C3", "{{file='{}', sheet='B', units={{m='t'}}}}"]
)
def test_the_command_line(rules, workbook, tmp_path, form):
    workbook(A=ROWS[:2], B=ROWS).save(path := tmp_path / "t.xlsx")
    record = run("calc", rules, "items=" + form.format(path), "--json").json()
    assert record["sections"][0]["values"]["M"]["value"] == 1280.5


@pytest.mark.parametrize(
    ("cell", "message"),
    [
        ("=1+1", "the formula has no saved value"),
        ("#DIV/0!", "the cell holds the error #DIV/0!"),
        (datetime.date(2024, 5, 1), "the cell holds a date"),
        (True, "True is not a number"),
    ],
)
def test_a_cell_without_a_number_matters_only_where_it_is_read(read, workbook, cell, message):
    assert f"row 2, column z: {message}" in refusal(read, workbook(HEADER, ["a", 1, cell]))
    assert read(workbook([*HEADER, "other"], ["a", 1, 2, cell]))["z"] == [2]


def test_a_formula_gives_its_saved_value_unless_that_is_a_placeholder(read, workbook):
    def saved(value):
        cell = f"<f>1+1</f><v>{value}</v></c>".encode()
        book = workbook(HEADER, ["a", 1, "=1+1"])
        return edited(book, lambda xml: xml.split(b"<f>")[0] + cell + xml.rpartition(b"</c>")[2])

    assert read(saved(2))["z"] == [2]
    assert "no saved value" in refusal(read, saved(0))


@pytest.mark.parametrize("header", ["fill", "fill [%]"])
def test_per_cent_and_date_formats(read, workbook, header):
    book = workbook([*HEADER, header, "loaded"], [7, 1, 2, 0.95, datetime.date(2024, 5, 1)])
    book.active["D2"].number_format = "0%"
    table = read(book)
    assert (table["name"], table["fill"], table["loaded"]) == (["7"], [0.95], ["2024-05-01"])


def test_hidden_rows_are_for_the_case_to_settle(read, workbook):
    book = workbook(*ROWS)
    book.active.row_dimensions[3].hidden = True
    assert "row 3: hidden or filtered rows" in refusal(read, book)
    assert read(book, hidden="read") == ITEMS
    assert read(book, hidden="skip")["name"] == ["Hull"]
    assert "row 3 (Fuel) left out: hidden" in read.said


def test_merged_cells(read, workbook):
    book = workbook(["name", "m [t]", "Centre, m"], [None, None, "x", "z"], ["Weights"])
    for row in (["Hull", 1250.5, 50, 6.1], ["Fuel", 30, 8, -0.5]):
        book.active.append(row)
    for cells in ("A1:A2", "B1:B2", "C1:D1", "A3:D3"):
        book.active.merge_cells(cells)
    assert read(book) == ITEMS
    book.active.merge_cells("B4:B5")
    assert "row 5, column m: the cell is merged" in refusal(read, book)


def test_a_small_workbook_that_unpacks_to_much(read, workbook):
    padding = b" " * 2 * limits.TOML_BYTES
    assert "unpacks to 16 MB" in refusal(read, edited(workbook(*ROWS), lambda xml: xml + padding))


def test_a_claim_of_size_costs_nothing(read, workbook):
    def claim(xml):
        merge = b'</sheetData><mergeCells><mergeCell ref="E1:XFD1048576"/></mergeCells>'
        return xml.replace(b"A1:C3", b"A1:XFD1048576").replace(b"</sheetData>", merge)

    assert read(edited(workbook(*ROWS), claim)) == ITEMS
    book = workbook(*ROWS)
    book.active["XFD1048576"] = 1
    assert "limit of 1000 columns" in refusal(read, book)
    assert read(book, range="A:C") == ITEMS


def test_damaged_and_old_workbooks(read, workbook):
    entity = b'<!DOCTYPE a [<!ENTITY a "b">]><worksheet'
    for change in (lambda xml: xml[:-40], lambda xml: xml.replace(b"<worksheet", entity)):
        assert "not a whole workbook" in refusal(read, edited(workbook(*ROWS), change))
    assert "has a password or is damaged" in refusal(read, b"\xd0\xcf\x11\xe0" + bytes(100))


def test_a_doubt_about_one_tanks_sheet_is_kept(workbook, tmp_path):
    header, row = ["H [m]", "V [m^3]"], [1, 20]
    workbook(Fore=[header, row], Aft=[[*header, "Ixx"], [*row, 7]]).save(tmp_path / "t.xlsx")
    (tmp_path / "r.toml").write_text(
        '[table.soundings]\ncolumn.tank.type = "text"\ncolumn.H.unit = "m"\ncolumn.V.unit = "m^3"\n'
        'column.inertia = { unit = "m^4", optional = true }\n'
        '[formula.total]\nunit = "m^3"\nexpr = "sum(V)"'
    )
    result = keelbook.calc(tmp_path / "r.toml", soundings=tmp_path / "t.xlsx")
    assert result.value("total") == 40
    assert "Ixx" in str(result.record.warnings)
