"""Whatever comes in, the answer is a result or a KeelbookError."""

import io
import math
import zipfile
from contextlib import suppress

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import keelbook
from keelbook import KeelbookError
from keelbook.expressions.units.spelling import parse_quantity
from support import refusal

HEADERS = "name|m [t]|z|z, м|d [m]|x \\ z|KN|KN 10°|heel|count|fill|loaded|y (m)|t|m|0|10|5°||Mass"
CELLS = '|0|1|2|3|-1,5|1,234|1.234,5|1e999|NaN|-|5 %|2 mm|Total|Σ|a|"|#|1/2/2020|²|-0|e|9e307 km'
cells = (
    st.sampled_from(CELLS.split("|")) | st.sampled_from(HEADERS.split("|")) | st.text(max_size=3)
)
headers = st.sampled_from(["name|m [t]|z [m]", "d [m]|0°|10°", "x|z|y"]).map(lambda h: h.split("|"))
rows = st.builds(
    lambda first, more, rest: [first + more, *rest],
    headers | st.just([]),
    st.lists(st.sampled_from(HEADERS.split("|")), max_size=3),
    st.lists(st.lists(cells, min_size=3, max_size=4), max_size=5),
)
tables = st.sampled_from(["items", "kn", "offsets"])
options = st.fixed_dictionaries(
    {},
    optional={
        "units": st.sampled_from([{"KN": "m"}, {"z": "mm"}, dict.fromkeys("xyz", "m")]),
        "columns": st.dictionaries(st.sampled_from("zdx"), st.integers(-1, 5) | cells, max_size=1),
        "across": st.sampled_from(["z", "theta"]),
        "decimal": st.sampled_from(".,"),
        "range": st.sampled_from(["B:D", "2:4", "A1:B2"]),
    },
)


@given(st.binary(max_size=60), st.sampled_from([b"", b"\xff\xfe", b"PK\x03\x04", b"name,m,z\n"]))
def test_any_bytes_as_a_table(read, data, start):
    with suppress(KeelbookError):
        assert read(start + data).keys() >= {"name", "m", "z"}


@settings(max_examples=150)
@given(rows, st.sampled_from(",;\t"), tables, options | st.just({}))
def test_any_cells_as_a_table(read, rows, separator, table, options):
    with suppress(KeelbookError):
        columns = read("\n".join(map(separator.join, rows)), table, **options).values()
        assert len(set(map(len, columns))) == 1
        assert not any(cell in (math.inf, -math.inf) for column in columns for cell in column)


@settings(max_examples=40)
@given(st.integers(0, 20), st.integers(0, 3000), st.binary(max_size=3))
def test_any_damage_to_a_workbook(read, workbook, part, at, junk):
    workbook(["name", "m [t]", "z [m]"], ["a", 1, 2]).save(saved := io.BytesIO())
    with zipfile.ZipFile(saved) as old, zipfile.ZipFile(out := io.BytesIO(), "w") as new:
        for number, name in enumerate(names := old.namelist()):
            data, cut = old.read(name), at % len(old.read(name))
            damaged = data[:cut] + junk + data[cut + 1 :]
            new.writestr(name, damaged if number == part % len(names) else data)
    with suppress(KeelbookError):
        assert len(read(out.getvalue())["m"]) == 1


@given(
    st.lists(st.tuples(st.integers(-(10**9), 10**9), st.integers(1, 999)), min_size=1, max_size=5),
    st.sampled_from([(",", ".", ""), (";", ",", ""), (";", ",", "\xa0"), ("\t", ".", ",")]),
)
def test_numbers_come_back_as_they_were_written(read, pairs, locale):
    separator, mark, thousands = locale
    spelt = str.maketrans({".": mark, ",": thousands})
    lines = [["a", *(f"{n / 1000:,.3f}".translate(spelt) for n in pair)] for pair in pairs]
    table = read("\n".join(map(separator.join, [["name", "m [t]", "z [m]"], *lines])))
    assert table["m"] == [mass / 1000 for mass, _ in pairs]


TOKENS = [*"0123456789.,-e ()/*^%°²⁻٣", "m", "kN", "°C", "кв.", "**", "99", "^(1/3)", "^0.0"]


@settings(max_examples=150)
@given(st.text(max_size=12) | st.lists(st.sampled_from(TOKENS), max_size=9).map("".join))
def test_any_text_as_a_quantity(text):
    with suppress(KeelbookError):
        number, unit = parse_quantity("1" + text)
        assert math.isfinite(number)
        assert unit.scale > 0


KEYS = (
    "format rules book book.date book.logo book.title inputs.M section.inputs.items "
    "section.inputs.items.file section.inputs.items.from section.inputs.M section.want section.rows"
)
VALUES = (
    r'1|1e9999999999999999999|nan|true|""|"\u0000"|"~nobody0/x"|"{"|"2 t"|[]|[1]|[{}]|{}|07:00:00'
)


@given(
    st.dictionaries(st.sampled_from(KEYS.split()), st.sampled_from(VALUES.split("|")), max_size=2),
    st.just(b"") | st.binary(max_size=20),
)
def test_any_case(rules, values, junk):
    values = {"rules": '"tables.toml"', "section.method": '"tables"'} | values
    top, section = (
        [
            f"{k.removeprefix('section.')} = {v}"
            for k, v in values.items()
            if ("section." in k) == own
        ]
        for own in (False, True)
    )
    path = rules.with_name("case.toml")
    path.write_bytes("\n".join([*top, "[[section]]", *section, ""]).encode() + junk)
    with suppress(KeelbookError):
        assert keelbook.check(path).verdict == "none"


@pytest.mark.parametrize(
    "text", ["a" + ".a" * 10_000 + " = 1", "a = 0x" + "f" * 10_000, "a = " + "[" * 10_000], ids=len
)
def test_an_endless_case_is_refused(write, text):
    assert "case.toml" in refusal(keelbook.check, write("case.toml", text))


def test_an_endless_unit_or_row_is_refused(read):
    assert "limit of 200 characters" in refusal(parse_quantity, "1 " + "(" * 10_000 + "m")
    assert "limit of 1000 columns" in refusal(read, "name,m,z" + ",x" * 2000)
