"""What the workbench does in place of a terminal."""

import asyncio
import io
import json
import zipfile
from concurrent.futures import ThreadPoolExecutor

import pytest
from workbench.asking import client_of, packed, record, verdict, zipped

import keelbook
from keelbook.document.wording import read_wording
from keelbook.workbench import preview
from support import run

SHIP = '[ship]\nname = "Barge"\n[inputs]\nk = 2\nitems = "items.csv"\n'
CASE = """# Kept.
ship = "../barge/ship.toml"
rules = "weights.toml"
[[section]]
method = "weights"
"""
WEIGHTS = """
    [method]
    title = "Weights"
    results = ["W"]
    [input.k]
    [table.items.column.m]
    unit = "t"
    [formula.W]
    unit = "t"
    expr = "k*sum(m)"
"""
FLEET = {
    "barge/ship.toml": SHIP,
    "barge/items.csv": "m [t]\n10\n20\n",
    "barge/private.csv": "a\n",
    "book/case.toml": CASE,
    "book/weights.toml": WEIGHTS,
}


def beam(language="en", more="", **inputs):
    """The page's own template: 100 kN·m on 1000 cm³ is 100 MPa."""
    rules = read_wording(language).phrases["workbench"]["rules_template"] + more
    given = {"M": "100 kN*m", "W": "1000 cm^3", "sigma_allow": "160 MPa"} | inputs
    case = {"rules": ["beam.toml"], "inputs": given, "section": [{"method": "beam"}]}
    return {"case": case, "files": {"beam.toml": packed(rules)}}


def value(client, draft, name):
    return record(client, draft)["sections"][0]["values"][name]["value"]


@pytest.fixture
def fleet(write):
    return {name: write(name, text) for name, text in FLEET.items()}


def test_the_verdict_does_not_wait_for_the_book(client, monkeypatch):
    monkeypatch.setattr(preview, "compose", None)
    assert verdict(client, beam("ru"))["outcome"] == "pass"
    assert verdict(client, beam(W="600 cm^3"))["outcome"] == "fail"


@pytest.mark.parametrize(
    "more",
    [
        '[unchecked.shear]\nlabel = "Shear"\nclause = "2"\nreason = "it is left out"',
        '[note.worn]\nkind = "finding"\ntext = "Renew the beam."',
    ],
)
def test_a_qualified_pass_is_never_an_all_clear(client, more):
    draft = beam(more=more)
    answer = verdict(client, draft)
    assert answer["outcome"] == answer["sections"][0]["outcome"] == "unchecked"
    book = client.post("/api/download?kind=json", json=draft).content
    found = client.post("/api/verify", content=book).json()
    assert (found["verdict"], found["outcome"]) == ("pass", "unchecked")
    assert len(found["said"]["unchecked"]) == ("unchecked" in more)


def test_a_fault_in_a_rule_file_finds_that_file(client):
    draft = beam(more='[formula.z]\nunit = "m"\nexpr = "M + W"')
    (fault,) = verdict(client, draft, "ru")["faults"]
    assert fault["fields"] == ["file/beam.toml"] and "нельзя сложить" in fault["message"]
    draft["case"] |= {"inputs": {}, "section": [{"title": "Preface", "text": "No method yet."}]}
    answer = verdict(client, draft, "ru")
    assert (answer["faults"], answer["unused_faults"]) == ([], [fault])


def test_a_typed_formula_is_worked_and_becomes_a_method(client):
    typed = {"text": "M = q*l^2/12\nsigma = M/W\nsigma <= 175 [MPa]", "values": {}, "unit": "MPa"}
    assert client.post("/api/formula", json=typed).json() == {"names": list("qlW"), "faults": []}
    typed["values"] = {"q": "30 kN/m", "l": "4 furlongs", "W": "200 cm^3"}
    assert [f["name"] for f in client.post("/api/formula", json=typed).json()["faults"]] == ["l"]
    typed["values"]["l"] = "4 m"
    answer = client.post("/api/formula", json=typed).json()
    assert ">200<" in answer["html"]
    case = {"rules": "f.toml", "section": [{"method": "f", "inputs": answer["inputs"]}]}
    draft = {"case": case, "files": {"f.toml": packed(answer["rule"])}}
    assert value(client, draft, "sigma") == pytest.approx(30e3 * 4**2 / 12 / 200)
    assert verdict(client, draft)["outcome"] == "fail"


def test_an_empirical_formula_keeps_the_units_in_which_it_was_typed(client):
    typed = {"text": "t = 5 + 0.04*L", "values": {"L": "100 m"}, "unit": "mm", "empirical": True}
    rule = client.post("/api/formula", json=typed).json()["rule"]
    case = {"rules": "f.toml", "section": [{"method": "f", "inputs": {"L": "5000 cm"}}]}
    assert value(client, {"case": case, "files": {"f.toml": packed(rule)}}, "t") == pytest.approx(7)


def test_a_shared_ship_is_opened_changed_and_saved_whole(fleet, tmp_path):
    client = client_of(fleet["book/case.toml"])
    draft = client.get("/api/case").json()
    assert set(draft["files"]) == {"case.toml", "weights.toml", "ship/ship.toml", "ship/items.csv"}
    ship = client.post("/api/forms", json=draft).json()["ship"]
    draft["contents"] = {ship["file"]: ship["content"]}
    ship["content"]["inputs"]["k"] = "many"
    assert [fault["fields"] for fault in verdict(client, draft)["faults"]] == [["shared/k"]]
    ship["content"]["inputs"]["k"] = 3
    saved = client.post("/api/download?kind=zip", json=draft).content
    zipfile.ZipFile(io.BytesIO(saved)).extractall(tmp_path / "copy")
    assert keelbook.check(tmp_path / "copy").value("W") == 3 * 30
    assert (tmp_path / "copy/case.toml").read_text().startswith("# Kept.")
    assert fleet["barge/ship.toml"].read_text() == SHIP
    draft["files"]["ship/items.csv"] = packed("m [t]\n10\nheavy\n")
    (fault,) = verdict(client, draft)["faults"]
    assert (fault["fields"], fault["row"]) == (["shared/items"], 3)


def test_an_upload_gets_only_the_ship_that_came_with_it(client, fleet):
    draft = client.post("/api/open", content=zipped(FLEET)).json()
    assert value(client, draft, "W") == 2 * 30
    case = CASE.replace("../barge/ship.toml", fleet["barge/ship.toml"].as_posix())
    draft = client.post("/api/open?name=case.toml", content=case).json()
    assert set(draft["files"]) == {"case.toml"}


def test_a_ship_brings_nothing_from_beyond_its_own_folder(fleet, write):
    write("elsewhere.csv", "m [t]\n1\n")
    write("barge/ship.toml", SHIP.replace("items.csv", "../elsewhere.csv"))
    files = client_of(fleet["book/case.toml"]).get("/api/case").json()["files"]
    assert set(files) == {"case.toml", "weights.toml", "ship/ship.toml"}
    write("barge/ship.toml", 'note = "not a ship"')
    files = client_of(fleet["book/case.toml"]).get("/api/case").json()["files"]
    assert set(files) == {"case.toml", "weights.toml"}


def test_a_book_is_reopened_as_its_case_and_compared(client, fleet, tmp_path):
    keelbook.build(fleet["book/case.toml"], tmp_path / "a.pdf")
    book = (tmp_path / "a.pdf").read_bytes()
    draft = client.post("/api/open?name=a.pdf", content=book).json()
    assert value(client, draft, "W") == 2 * 30
    ship = client.post("/api/forms", json=draft).json()["ship"]
    ship["content"]["inputs"]["k"] = 7
    draft["contents"] = {ship["file"]: ship["content"]}
    draft["earlier"] = {"name": "a.pdf", "data": packed(book)}
    html = client.post("/api/compare", json=draft).json()["html"]
    assert ">60\xa0t<" in html and ">210\xa0t<" in html
    assert {"k", "W"} <= {each["name"] for each in record(client, draft)["changes"]["changes"]}


def test_a_limit_is_sought_and_adopted(client):
    draft, question = beam("ru"), {"name": "W", "low": "100 cm^3", "high": "900 cm^3"}
    question["step"] = "10 cm^3"
    (limit,) = client.post("/api/seek?lang=ru", json=draft | {"question": question}).json()[
        "limits"
    ]
    # 100 kN·m / 160 MPa = 625 cm³
    assert limit["value"].split() == ["630", "см³"] and limit["side"] == "least"
    assert limit["check"] == "Прочность при изгибе"
    assert limit["case"]["inputs"]["W"] == "630 cm^3" and not limit["case"]["section"][0]["inputs"]
    question["high"] = "200 cm^3"
    answer = client.post("/api/seek?lang=ru", json=draft | {"question": question}).json()
    assert not answer["limits"] and "ни при одном" in answer["remarks"][0]["message"]


def test_a_search_is_given_up_when_the_page_leaves(client):
    sent = beam("en") | {"question": {"name": "W", "low": "100 cm^3", "high": "900 cm^3"}}
    events = [
        {"type": "http.disconnect"},
        {"type": "http.request", "body": json.dumps(sent).encode()},
    ]
    headers = [(b"host", b"127.0.0.1"), (b"content-type", b"application/json")]
    scope = {"type": "http", "method": "POST", "path": "/api/seek", "query_string": b""}
    answers = []

    async def receive():
        return events.pop()

    async def send(message):
        answers.append(message.get("body", b""))

    # In a thread, since a browser's driver may hold this one's event loop.
    with ThreadPoolExecutor() as pool:
        pool.submit(asyncio.run, client.app(scope | {"headers": headers}, receive, send)).result()
    assert b"the search was stopped" in b"".join(answers)


def test_a_search_reads_nothing_outside_the_draft(client, fleet):
    inputs = {"k": 1, "items": fleet["barge/items.csv"].as_posix()}
    case = {"rules": "w.toml", "section": [{"method": "w", "inputs": inputs}]}
    sent = {"case": case, "files": {"w.toml": packed(WEIGHTS)}}
    sent["question"] = {"name": "k", "low": "1", "high": "2"}
    assert "outside the case's folder" in client.post("/api/seek", json=sent).json()["error"]


def test_sample_text_is_flagged_once_the_case_is_another(client):
    def left():
        found = verdict(client, tanker)["samples"]
        return {(each["field"], each["language"]): each["kept"] for each in found}

    tanker = client.get("/api/ready-made/tanker-girder").json()
    assert left() == {}
    book, section = tanker["case"]["book"], tanker["case"]["section"][0]
    for owner in (tanker["case"], *tanker["case"]["section"]):
        owner.get("inputs", {}).pop("ship_type", None)
    section["text"]["en"] = "She carries timber and has two holds."
    book["subject"]["en"] = book["subject"]["en"].replace("108.5", "96")
    found = left()
    assert found["book/subject", "en"] == ["tanker"]
    assert found["book/number", ""] == found["0/@text", "ru"] == []
    assert ("0/@text", "en") not in found and ("book/title", "en") not in found
    section["inputs"]["ship_type"] = "tanker"
    assert ("book/subject", "en") not in left()


def test_new_and_build_name_the_sample_text(tmp_path):
    assert "section 1: text" in run("new", "tanker-girder", tmp_path).out
    case, out = tmp_path / "case.toml", tmp_path / "book.json"
    assert "ready-made" not in run("build", case, "-o", out).err
    case.write_text(case.read_text("utf-8").replace("Crude oil", "Product"), "utf-8")
    assert "book: subject (108.5 m)" in run("build", case, "-o", out).err


def test_a_table_that_the_ready_made_case_does_not_read_is_named(tmp_path):
    run("new", "pushed-convoy", tmp_path)
    assert "does not read" not in run("check", tmp_path / "case.toml").err
    (tmp_path / "windage.csv").write_text("d [m],A_v [m^2]\n5,900\n", "utf-8")
    assert "tables beside it: windage.csv" in run("check", tmp_path / "case.toml").err


def test_a_doubt_about_a_file_is_shown_in_the_page(client):
    case = {"rules": "w.toml", "section": [{"method": "w", "inputs": {"k": 1, "items": "i.csv"}}]}
    files = {"w.toml": packed(WEIGHTS), "i.csv": packed("name,m [t]\nFő,1\n".encode("cp1250"))}
    answer = client.post("/api/verdict?lang=ru", json={"case": case, "files": files}).json()
    assert answer["notices"][0]["message"].startswith("кодировка файла i.csv не указана")


def test_the_list_of_changes_names_rows_in_the_pages_language(client):
    case = {"rules": "w.toml", "section": [{"method": "w", "inputs": {"k": 1, "items": "i.csv"}}]}
    case["book"] = {"translations": {"Fuel": {"ru": "Топливо"}, "Crew": {"ru": "Экипаж"}}}
    rule = WEIGHTS + '\n[table.items.column.name]\ntype = "text"\n'
    old, new = (
        {"case": case, "files": {"w.toml": packed(rule), "i.csv": packed(f"name,m [t]\n{rows}")}}
        for rows in ("Fuel,1\nCrew,2\n", "Fuel,3\n")
    )
    saved = client.post("/api/download?kind=zip", json=old).content
    new["earlier"] = {"name": "old.zip", "data": packed(saved)}
    html = client.post("/api/compare?lang=ru", json=new).json()["html"]
    assert "Топливо" in html and "Экипаж" in html and "Fuel" not in html


def test_the_hull_is_asked_for_first(client):
    draft = {"case": {"section": [{"method": "buoyancy.hydrostatics"}]}}
    (form,) = client.post("/api/forms", json=draft).json()["forms"].values()
    asked = {field["name"] for field in form["fields"] if field["group"] == "hull"}
    assert asked == {"hull", "offsets", "sections"}


def test_the_trades_words_lead_to_their_methods(client):
    entries = client.get("/api/library").json()["methods"]
    words = {each["id"]: " ".join(each["words"][:2]).split() for each in entries}
    assert {"GZ", "GM", "ДСО", "МЦВ"} <= set(words["stability.intact"])
    assert {"SOLAS", "СОЛАС"} <= set(words["subdivision.required_index"])
    assert not {"GZ", "SOLAS"} & set(words["pipeline.wall"])
