"""Lots of a table's rows on the sheets of several conditions."""

import keelbook
from keelbook.document.blocks import TableBlock
from keelbook.document.compose import compose
from keelbook.document.transcript import cells_text

ITEMS = """table.items.column.name.type = "text"
table.items.column.kind.choices = ["ship", "cargo"]
table.items.column.P.unit = "t"
table.items.column.z.unit = "m"
"""
FILES = {
    "one": ITEMS
    + """formula.total = { expr = "sum(items.P)", unit = "t" }
[[sheet]]
label = "Loading"
table = "items"
columns = ["P", "z"]
totals = ["P"]
means = { z = "P" }
group = "kind"
once = ["ship"]
""",
    "all": ITEMS
    + """table.items.column.case.type = "text"
table.cases.column.name.type = "text"
[use.each]
method = "one"
table = "cases"
show = "sheets"
tables.items = { table = "items", match = { case = "name" } }
take = { total = "total" }
""",
}
CASE = '''format = 1
rules = ["one.toml", "all.toml"]
[[section]]
method = "all"
inputs.cases = [{ name = "A" }, { name = "B" }, { name = "C" }]
inputs.items = """name,case,kind,P [t],z [m]
Hull,A,ship,300,4
Mast,A,ship,100,12
Coal,A,cargo,400,2
Hull,B,ship,300,4
Mast,B,ship,100,12
Coal,B,cargo,400,2
Hull,C,ship,300,4
Mast,C,ship,100,16
Coal,C,cargo,400,2
"""
'''


def test_a_lot_is_one_line_with_its_centre_only_where_it_repeats_an_earlier_one(tmp_path):
    for name, text in FILES.items():
        head = f'format = 1\nmethod = {{ title = "{name}", source = "theory" }}\n'
        (tmp_path / f"{name}.toml").write_text(head + text)
    (tmp_path / "case.toml").write_text(CASE)
    book = compose(keelbook.check(tmp_path / "case.toml").record)
    first, second, third = [
        [[cells_text([cell], book) for cell in row.cells] for row in block.rows]
        for block in book.blocks
        if isinstance(block, TableBlock) and cells_text([block.caption], book).startswith("Loading")
    ]
    assert ["Subtotal", "400", "6"] in first
    assert second[0] == ["Ship", "400", "6"]
    assert second[-1] == ["Total", "800", "4"]
    assert ["Mast", "100", "16"] in third
