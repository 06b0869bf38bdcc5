import math

import pytest

import keelbook
from support import refusal

PLAIN = "name,m [t],z [m]\nHull,1250.5,6.1\nFuel,30,-0.5\n"
ITEMS = {"name": ["Hull", "Fuel"], "m": [1250.5, 30], "z": [6.1, -0.5]}


@pytest.mark.parametrize(
    "text",
    [
        PLAIN,
        PLAIN.replace("\n", "\r\n"),
        PLAIN.replace("\n", ",\n"),
        PLAIN.replace(",", " , "),
        PLAIN.replace(",", "\t"),
        PLAIN.upper().replace("HULL", "Hull").replace("FUEL", "Fuel"),
        "sep=;\nname;m [t];z [m]\nHull;1250.5;6.1\nFuel;30;-0.5",
        "Наименование;Масса, т;z, м\nHull;1\xa0250,5;6,1\nFuel;30;−0,5",
        "name;m, t;z, m\nHull;1.250,5;6,1\nFuel;30;-0,5",
        'name,m (t),VCG (m)\nHull,"1,250.5",6.1\nFuel,30,-0.5',
        "name,m [kg],z [mm]\nHull,1250500,6100\nFuel,3e4,-500",
        "name,m,z\nHull,1250.5 t,6100 mm\nFuel,30t,-0.5 м",
        "name,m,z\n-,t,m\nHull,1250.5,6.1\nFuel,30,-0.5",
        "name,m,z\nunit,[t],[m]\nHull,1250.5,6.1\nFuel,30,-0.5",
        'name,"Mass m,\nt",z m\nHull,1250.5,6.1\nFuel,30,-0.5',
        "Loading, at departure\n\nShip,1234\n\n" + PLAIN.replace("\nFuel", "\n,,\nFuel"),
        "No,z [m],remark,name,m [t]\n1,6.1,total loss,Hull,1250.5\n2,-0.5,,Fuel,30",
        "Item;Mass, t;Centre, m;\n;;z;x\nHull;1250,5;6,1;50\nFuel;30;-0,5;8",
        "name;m [t];z [m]\n1;2;3\nHull;1250,5;6,1\nFuel;30;-0,5",
        PLAIN.replace("Fuel", "name,m [t],z [m]\nFuel"),
        PLAIN + "# weighed in May\n\nPrepared by,,\n",
        'name,m [t],z [m]\nHull,="1250.5",\'6.1\nFuel,30,-0.5',
    ],
)
def test_each_way_of_saving_gives_the_same_items(read, text):
    assert read(text) == ITEMS


@pytest.mark.parametrize(
    ("encoding", "name"),
    [
        ("utf-8-sig", "Корпус"),
        ("utf-16", "Корпус"),
        ("utf-16-le", "Корпус"),
        ("windows-1251", "Корпус"),
        ("windows-1252", "Coque équipée"),
        ("windows-1252", "HP 200×10"),
    ],
)
def test_encodings(read, encoding, name):
    assert read(PLAIN.replace("Hull", name).encode(encoding))["name"][0] == name
    assert encoding.removesuffix("-sig") in read.said


def test_the_case_may_name_the_encoding(read):
    assert (
        read(PLAIN.replace("Hull", "Łódź").encode("cp1250"), encoding="cp1250")["name"][0] == "Łódź"
    )


def test_mixed_encodings_are_refused(read):
    mixed = PLAIN.replace("Hull", "Корпус").encode().replace(b"Fuel", b"Fu\xe9l")
    assert "line 3 is not UTF-8" in refusal(read, mixed)


@pytest.mark.parametrize(
    ("text", "options", "masses"),
    [
        ("name;m [t];z [m]\na;1,234;2\nb;5;1", {}, [1.234, 5]),
        ("name\tm [t]\tz [m]\na\t1,234\t2,5\nb\t5\t1", {}, [1.234, 5]),
        ('name,m [t],z [m]\na,"1,234",2.5\nb,"2,000.5",1', {}, [1234, 2000.5]),
        ('name,m [t],z [m]\na,"1,234",2\nb,5,1', {"decimal": "."}, [1234, 5]),
        ('name,m [t],z [m]\na,"1,234",2\nb,5,1', {"decimal": ","}, [1.234, 5]),
        ("name;m [t];z [m]\na;1.234;2,5\nb;5;1", {"decimal": ","}, [1234, 5]),
        ("name;m [t];z [m]\na;1,234;2.5\nb;0,5;1", {}, [1.234, 0.5]),
    ],
)
def test_the_decimal_mark_is_proved_or_stated(read, text, options, masses):
    assert read(text, **options)["m"] == masses


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ('name,m [t],z [m]\na,"1,234",2', 'row 2, column m: "1,234" may mean 1.234 or 1234'),
        ('name,m [t],z [m]\na,"1,234",2.5', "may mean 1.234 or 1234"),
        ("name\tm, т\tz, м\na\t12,400\t2", "may mean 12.400 or 12400"),
        ("name;m [t];z [m]\na;1.234;2,5", "may mean 1.234 or 1234"),
        ('name,m [t],z [m]\n\na,1,"12,5,0"', 't.csv, row 3, column z: "12,5,0" is not a number'),
        ("name,m [t],z [m]\na,1_000,2", "column m"),
        ("name,m [t],z [m]\na,inf,2", '"inf" is not a number'),
        ("name,m [t],z [m]\na,1e999,2", "too large"),
        ("name,m [t],z [m]\na,NaN,2", "row 2, column m: the cell says NaN"),
        ("name,m [t],z [m]\na,1,5,2", "row 2: the row has 4 cells under 3 headers"),
        ("name,m [t],z [m],fill\na,1,5,2,\nb,1,2,", "row 2: the row has 5 cells under 4 headers"),
        ("name,m [t],z [m]\na,1", "row 2: the row has 2 cells under 3 headers"),
        ('name,m [t],z [m]\n"a,1,2\nb,3,4', "row 2 opens a quote"),
        ("name,m [t],z [m],z [m]\na,1,2,3", "more than one column (C, D) is headed as z"),
        ("name,m,z [m]\na,1,2", "column m: the number has no unit"),
        ("name,m [kN],z [m]\na,1,2", "row 1, column m: kN cannot be converted to t"),
        ("name,m [ton],z [m]\na,1,2", "ambiguous"),
        ("name,Weight [t],z [m]\na,1,2", 'the other headers are: "Weight [t]"'),
        ("name,m [t],z [m],cuont\na,1,2,3", 'is "cuont" the column count?'),
        ("N,name,m [t],z [m]\n1,a,1,2", 'is "N" the column count?'),
        ("name,m [t],z [m],count\na,1,2,1.5", "1.5 is not a whole number"),
        ("name,m [t],z [m],loaded\na,1,2,03/02/2024", "may be 2024-02-03 or 2024-03-02"),
        ("name,m [t],z [m]\nTanks,,\na,1,2", "skip = 2"),
        ("name,m [t],z [m]\na,1,2\n\nb,soon,soon", '"soon" is not a number'),
        ("name,m [t],z [m]\n", "has no rows"),
        ("", "has no rows"),
    ],
)
def test_what_is_unclear_is_refused(read, text, message):
    assert message in refusal(read, text)


def test_a_case_maps_headers_and_supplies_units(read):
    text = "Part,Weight,m [t],Height [mm]\nHull,1250.5,9,6100\nFuel,30,9,-500"
    columns = {"name": "part", "m": "Weight", "z": 4}
    assert read(text, columns=columns, units={"m": "t"}) == ITEMS
    assert "from column “Weight”" in read.said
    assert (
        read(text, columns={"Part": "name", "Weight": "m", "z": "Height"}, units={"Weight": "т"})
        == ITEMS
    )


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"units": {"m": "kg"}}, "the file gives the unit t and the case kg"),
        ({"columns": {"fill": "Filling"}}, 'no column is headed "Filling"'),
        ({"columns": {"mass": "Weight"}}, 'no column "mass"'),
        ({"colums": {}}, 'did you mean "columns"'),
        ({"sheet": "A"}, "not a workbook"),
        ({"range": "top"}, "not a range"),
    ],
)
def test_a_faulty_description_is_refused(read, options, message):
    assert message in refusal(read, PLAIN, **options)


def test_letter_case_tells_columns_apart_where_it_must(read):
    assert read("Ro [m],ro [m]\n600,12", "radii") == {"Ro": [600], "ro": [12]}
    assert "may mean ro or Ro" in refusal(read, "RO [m],x\n600,12", "radii")


@pytest.mark.parametrize("header", ["n", "Qty", "Кол-во, шт."])
def test_a_count_does_not_fall_back_on_its_default(read, header):
    assert read(f"name;m [t];z [m];{header}\na;1;2;9")["count"] == [9]


def test_blanks_in_optional_columns(read):
    fill = read("name,m [t],z [m],fill\na,1,2,NaN\nb,1,2,-\nc,1,2\nd,1,2,95 %")["fill"]
    assert all(map(math.isnan, fill[:3]))
    assert fill[3] == 0.95
    assert "short rows, with their last cells taken as empty: 4" in read.said


def test_text_and_rows_in_the_case_itself(rules):
    rows = [
        {"name": "a", "m": "2 t", "z": "1 m", "count": 3},
        {"name": "b", "m": "500 kg", "z": "0 m"},
    ]
    assert keelbook.calc(rules, items=rows).value("M") == 6.5
    assert keelbook.calc(rules, items=PLAIN).value("M") == 1280.5
    assert "has no unit" in refusal(keelbook.calc, rules, items=[{"name": "a", "m": 2, "z": "1 m"}])
