import io

import openpyxl
import pytest

from keelbook.cases.folder import Folder
from keelbook.cases.tables import read_table
from keelbook.rules.library import Library

RULES = """
format = 1
method.title = "Tables"

[table.items]
optional = true
column.name = { type = "text", headers = ["item", "наименование"] }
column.m = { unit = "t", label = { en = "Mass", ru = "Масса" } }
column.z = { unit = "m", headers = ["VCG"] }
column.count = { integer = true, default = 1, symbol = "n" }
column.fill = { optional = true }
column.loaded = { type = "date", optional = true }

[table.kn]
optional = true
column.trim = { unit = "m", optional = true }
column.d = { unit = "m", headers = ["draft"] }
column.theta = { unit = "deg", headers = ["heel"] }
column.KN = { unit = "m" }

[table.offsets]
optional = true
column.x = { unit = "m" }
column.z = { unit = "m" }
column.y = { unit = "m" }

[table.radii]
optional = true
column.ro = { unit = "m" }
column.Ro = { unit = "m" }

[formula.M]
unit = "t"
expr = "sum(m*count)"
"""


@pytest.fixture(scope="session")
def rules(tmp_path_factory):
    path = tmp_path_factory.mktemp("rules") / "tables.toml"
    path.write_text(RULES, encoding="utf-8")
    return path


@pytest.fixture(scope="session")
def method(rules):
    return Library([rules]).method("tables")


class Reader:
    """Saves text, bytes or a workbook as a file, and reads it as one of the method's tables."""

    def __init__(self, method, path):
        self.method, self.path = method, path

    def __call__(self, content, table="items", **options):
        name = "t.xlsx" if isinstance(content, openpyxl.Workbook) else "t.csv"
        if name == "t.xlsx":
            content.save(saved := io.BytesIO())
            content = saved.getvalue()
        (self.path / name).write_bytes(content.encode() if isinstance(content, str) else content)
        folder = Folder(self.path)
        grid = read_table({"file": name, **options}, self.method, table, folder, "case")
        self.said = folder.files[name].reading.en
        return {name: cells.tolist() for name, cells in grid.columns.items()}


@pytest.fixture(scope="session")
def read(method, tmp_path_factory):
    return Reader(method, tmp_path_factory.mktemp("tables"))


@pytest.fixture(scope="session")
def workbook():
    def workbook(*rows, **sheets):
        book = openpyxl.Workbook()
        book.remove(book.active)
        for title, cells in (sheets or {"Data": rows}).items():
            sheet = book.create_sheet(title)
            for row in cells:
                sheet.append(row)
        return book

    return workbook
