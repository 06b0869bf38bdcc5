import os

import pytest

import keelbook
from keelbook.base import limits
from keelbook.cases.case import read_case
from keelbook.engine.evaluate import evaluate
from support import refusal

TABLE = "name,m [t],z [m],price\nHull,1250.5,6.1,SECRET\nFuel,30,-0.5,SECRET\n"


@pytest.fixture
def case(write, rules, monkeypatch):
    monkeypatch.delenv("KEELBOOK_ALLOW", raising=False)
    write("ship/tables.toml", rules.read_text(encoding="utf-8"))

    def case(items, own="tables.toml"):
        section = f'[[section]]\nmethod = "tables"\ninputs.items = {items}'
        return write("ship/case.toml", f'rules = ["{own}"]\n{section}')

    return case


def carried(result):
    return b"".join(result.attachments.values())


@pytest.mark.parametrize("way", ["relative", "absolute", "link"])
def test_of_a_table_outside_only_the_cells_read_are_carried(case, write, tmp_path, way):
    table = write("office/loads.csv", TABLE)
    name = {"relative": "../office/loads.csv", "absolute": table.as_posix(), "link": "l.csv"}[way]
    if way == "link":
        (tmp_path / "ship" / name).symlink_to(table)
    result = keelbook.check(case(f'"{name}"'))
    assert result.value("M") == 1280.5
    assert b"Hull,1250.5,6.1" in carried(result)
    assert b"SECRET" not in carried(result) + result.to_json().encode()
    sign = "../office/loads.csv" if way == "relative" else "outside the case"
    result.save(tmp_path / "book.html")
    assert sign in (tmp_path / "book.html").read_text("utf-8")


@pytest.mark.parametrize("allowed", [False, True])
def test_what_a_book_carries_makes_it_again(case, write, rules, tmp_path, monkeypatch, allowed):
    originals = (
        write("office/loads.csv", TABLE),
        write("office/tables.toml", rules.read_text("utf-8")),
    )
    monkeypatch.setenv("KEELBOOK_ALLOW", str(tmp_path / "office") if allowed else "")
    first = keelbook.check(case('"../office/loads.csv"', "../office/tables.toml"))
    assert (b"SECRET" in carried(first)) == allowed
    for path in originals:
        path.unlink()
    for name, data in first.attachments.items():
        assert ".." not in name
        write(f"again/{name}", data.decode())
    assert keelbook.check(tmp_path / "again").table("items") == first.table("items")


@pytest.mark.parametrize(
    ("name", "content"),
    [
        ("key.txt", "SECRET\nSECRET,SECRET"),
        ("key", TABLE),
        ("t.csv", TABLE.replace("30", "SECRET")),
        ("t.csv", TABLE.replace("[t]", "[SECRET]")),
        ("t.csv", TABLE + "Total SECRET,1,1,1"),
        ("t.csv", TABLE + "SECRET,,,"),
    ],
)
def test_a_file_outside_is_never_quoted(case, write, name, content):
    write(name, content)
    message = refusal(keelbook.check, case(f'"../{name}"'))
    assert name in message
    assert "SECRET" not in message


@pytest.mark.parametrize("content", ["SECRET = 1", "SECRET SECRET"])
def test_nor_is_one_that_is_asked_for_as_rules(case, write, content):
    write("settings.toml", content)
    message = refusal(keelbook.check, case('"t.csv"', "../settings.toml"))
    assert "does not read as a rule file" in message
    assert "SECRET" not in message


def test_text_outside_is_not_taken_by_its_position(case, write):
    write("t.csv", TABLE)
    items = '{ file = "../t.csv", columns = { name = 4 } }'
    assert "not by its number" in refusal(keelbook.check, case(items))


def test_strict_refuses_everything_outside(case, write, tmp_path, monkeypatch):
    write("t.csv", TABLE)
    monkeypatch.setenv("KEELBOOK_ALLOW", str(tmp_path))
    assert "lies outside" in refusal(evaluate, read_case(case('"../t.csv"'), strict=True))
    write("ship/t.csv", TABLE)
    assert evaluate(read_case(case('"t.csv"'), strict=True)).sections[0].values["M"].value == 1280.5


def test_a_path_that_the_user_types_is_their_own(rules, write):
    assert '"x" is not a number' in refusal(
        keelbook.calc, rules, items=write("t", TABLE + "a,x,1,")
    )


@pytest.mark.skipif(not hasattr(os, "mkfifo"), reason="this system has no named pipes")
def test_only_a_file_of_a_sane_size_is_opened(rules, tmp_path):
    os.mkfifo(tmp_path / "pipe.csv")
    with (tmp_path / "huge.csv").open("wb") as file:
        file.truncate(limits.FILE_BYTES + 1)
    for name, message in (("pipe.csv", "a pipe"), ("huge.csv", "limit of 64 MB"), ("", "a folder")):
        assert message in refusal(keelbook.calc, rules, items=tmp_path / name)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "windows-1251"])
def test_a_case_saved_by_notepad(case, write, encoding):
    write("ship/tables/new.csv", TABLE)
    path = case('"tables\\new.csv"')
    text = path.read_text() + "\n[book]\ntitle\xa0= “Расчёт”\ndate = '31.07.2020'\n"
    path.write_bytes(text.replace("\n", "\r\n").encode(encoding))
    result = keelbook.check(path)
    assert (result.value("M"), str(result.record.book.title)) == (1280.5, "Расчёт")
