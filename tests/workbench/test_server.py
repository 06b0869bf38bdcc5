"""The workbench's requests and guards, through the in-process client."""

import base64
import io
import json
import re
import signal
import subprocess
import sys
import tomllib
import zipfile
from http.client import HTTPConnection

import pytest
from workbench.asking import HOME, calculate, client_of, zipped

import keelbook
from keelbook.base.resources import TEMPLATES
from keelbook.workbench import limits
from keelbook.workbench.server import listen
from support import TANKER, run

INDEX = {"method": "subdivision.required_index", "inputs": {"ship_type": "cargo", "L_s": "120 m"}}
RULES = """
    format = 1
    [method]
    title = "Weights"
    results = ["W"]
    [input.k]
    [table.items.column.name]
    type = "text"
    [table.items.column.m]
    unit = "t"
    [formula.W]
    unit = "t"
    expr = "k*sum(m)"
"""


@pytest.mark.parametrize(
    ("headers", "status"),
    [
        ({}, 200),
        ({"Origin": HOME, "Sec-Fetch-Site": "same-origin"}, 200),
        ({"Host": "localhost:8765", "Origin": "http://localhost:8765"}, 200),
        ({"Host": "stranger.invalid:8765"}, 403),
        ({"Host": "localhost.stranger.invalid"}, 403),
        ({"Origin": "http://stranger.invalid"}, 403),
        ({"Origin": "http://127.0.0.1:8766"}, 403),
        ({"Origin": "null"}, 403),
        ({"Sec-Fetch-Site": "cross-site"}, 403),
    ],
)
def test_only_its_own_page_is_answered(client, headers, status):
    assert client.get("/api/case", headers=headers).status_code == status
    assert client.post("/api/file", content=b"a", headers=headers).status_code == status


def test_the_page_loads_nothing_from_elsewhere(client):
    page = client.get("/")
    policy = page.headers["content-security-policy"]
    assert "default-src 'none'" in policy and not re.search(r"unsafe|\*|http", policy)
    for address in re.findall(r'(?:src|href)="([^"#][^"]*)"', page.text):
        assert address.startswith("/") and client.get(address).status_code == 200
    for name in ("index.html", "..%2Fbook.css", "%2E%2E"):
        assert client.get(f"/static/{name}").status_code == 404
    assert client.get("/api/ready-made/%2E%2E").status_code == 400


def test_it_listens_on_loopback_and_says_when_the_port_is_taken():
    with listen(0) as taken:
        address, port = taken.getsockname()
        assert address == "127.0.0.1"
        with pytest.raises(keelbook.KeelbookError, match="--port 0"):
            listen(port)


def test_the_command_prints_its_address_and_stops_cleanly(tmp_path):
    assert run("serve", tmp_path / "absent.toml", "--no-browser").status == 2
    command = [sys.executable, "-m", "keelbook", "serve", TANKER, "--port", "0", "--no-browser"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as server:
        try:
            port = re.search(rb"http://127\.0\.0\.1:(\d+)/", server.stdout.readline())[1]
            connection = HTTPConnection("127.0.0.1", int(port), timeout=60)
            connection.request("GET", "/api/case")
            assert "members.csv" in json.load(connection.getresponse())["files"]
            connection.close()
            server.send_signal(signal.SIGINT)
            assert (server.wait(60), server.stderr.read()) == (0, b"")
        finally:
            server.kill()


def test_uploads_are_limited(client, monkeypatch):
    monkeypatch.setattr(limits, "REQUEST_BYTES", 5000)
    monkeypatch.setattr(limits, "CASE_BYTES", 3000)
    assert client.post("/api/file", content=b"a" * 3000).status_code == 200
    assert client.post("/api/file", content=b"a" * 3001).status_code == 400
    assert client.post("/api/verify", content=b"a" * 5001).status_code == 413
    for path in ("verify", "calculate"):
        unannounced = iter([b" " * 3000] * 2)
        assert client.post(f"/api/{path}", content=unannounced).status_code == 413
    packed = zipped({"case.toml": "", "big.csv": "0" * 100_000})
    assert "keep only" in client.post("/api/open", content=packed).json()["error"]


@pytest.mark.parametrize(
    ("given", "kept"),
    [
        ("../../tanks.csv", "tanks.csv"),
        ("C:\\Work\\Нагрузка масс.xlsx", "Нагрузка масс.xlsx"),
        ('a"<b>#1\n.csv', "a__b__1_.csv"),
        ("..", "file"),
        ("con.csv", "_con.csv"),
        ("x" * 300 + ".csv", "x" * 70 + ".csv"),
    ],
)
def test_uploaded_names_are_sanitised(client, given, kept):
    assert client.post("/api/file", params={"name": given}, content=b"a").json()["name"] == kept


def test_no_file_is_written_outside_the_draft(client, tmp_path):
    for name in (str(tmp_path / "x.csv"), "../x.csv", "a/../../x.csv", "..\\x.csv", "C:x.csv"):
        draft = {"case": {"section": [INDEX]}, "files": {name: ""}}
        assert client.post("/api/calculate", json=draft).status_code == 400
        packed = zipped({"case.toml": "", name: "a"})
        assert client.post("/api/open", content=packed).status_code == 400
    assert not list(tmp_path.iterdir())


def test_no_file_is_read_outside_the_case(write, tmp_path, monkeypatch):
    monkeypatch.setenv("KEELBOOK_ALLOW", str(tmp_path))
    private = write("private.csv", "name,m [t]\nUnseen,1\n")
    write("ship/weights.toml", RULES)
    (tmp_path / "ship/link.csv").symlink_to(private)
    for name in ("../private.csv", private.as_posix(), "link.csv"):
        text = f'rules = "weights.toml"\n[[section]]\nmethod = "weights"\ninputs.items = "{name}"'
        client = client_of(write("ship/case.toml", text + "\ninputs.k = 1"))
        draft = client.get("/api/case").json()
        assert set(draft["files"]) == {"case.toml", "weights.toml"}
        (fault,) = calculate(client, draft)["faults"]
        assert fault["fields"] == ["0/items"] and "upload it" in fault["message"]


def test_a_case_keeps_all_its_keys_and_its_files_are_untouched(write, tmp_path):
    write("ship/rules/weights.toml", RULES)
    write("ship/data/m.csv", "Item;Масса\nHull;1200,5\nFuel;300\n")
    write("ship/factors.csv", "name,k\nLow,1\nHigh,2\n")
    write("ship/unrelated.csv", "a\n")
    path = write(
        "ship/ship.toml",
        """
        # The author's comment.
        rules = ["rules/weights.toml"]
        [book]
        revision = 1.10
        date = 2024-03-25
        signatures = [{ role = { en = "Checked", ru = "Проверил" } }]
        [inputs]
        items = { file = "./data/m.csv", columns = { m = "Масса" }, units = { m = "t" } }
        [[section]]
        id = "first"
        method = "weights"
        inputs = { k = 1.50, "items.m[2]" = "400 t" }
        [[section]]
        method = "weights"
        inputs.k = { from = "first.k" }
        [[section]]
        method = "weights"
        rows = "../ship/factors.csv"
        """,
    )
    before = {file: file.read_bytes() for file in path.parent.rglob("*") if file.is_file()}
    client = client_of(path)
    draft = client.get("/api/case").json()
    draft["case"]["section"][0]["inputs"]["k"] = "2"
    assert calculate(client, draft)["faults"] == []
    packed = client.post("/api/download?kind=zip", json=draft).content
    zipfile.ZipFile(io.BytesIO(packed)).extractall(tmp_path / "copy")
    assert not (tmp_path / "copy/unrelated.csv").exists()
    assert run("build", tmp_path / "copy/ship.toml", "-o", tmp_path / "copy.json").status == 0
    record = json.loads((tmp_path / "copy.json").read_text(encoding="utf-8"))
    first, second, third = record["sections"]
    assert first["values"]["W"]["value"] == 2 * (1200.5 + 400)
    assert second["values"]["W"]["value"] == 2 * (1200.5 + 300)
    assert [row["W"] for row in third["tables"]["each_row"]["rows"]] == [1500.5, 3001]
    assert (record["book"]["revision"], record["book"]["date"]) == ("1.10", "2024-03-25")
    assert record["book"]["signatures"][0]["role"]["ru"] == "Проверил"
    assert client.post("/api/open", content=packed).json()["case"] == draft["case"]
    assert before == {file: file.read_bytes() for file in path.parent.rglob("*") if file.is_file()}


def test_an_unchanged_case_gives_the_record_of_the_command(client, tanker):
    record = client.post("/api/download?kind=json", json=tanker).json()
    assert record == run("check", TANKER, "--json").json()


@pytest.mark.parametrize(
    ("query", "start"),
    [
        ("kind=pdf&style=gost&lang=ru", b"%PDF"),
        ("kind=json", b"{"),
        ("kind=docx", b"PK"),
        ("kind=xlsx", b"PK"),
        ("kind=html", b"<!DOCTYPE"),
    ],
)
def test_each_kind_of_book(client, query, start):
    book = client.post(f"/api/download?{query}", json={"case": {"section": [INDEX]}}).content
    assert book.lstrip().startswith(start)
    if start in (b"%PDF", b"{"):
        assert client.post("/api/verify", content=book).json()["verified"]
    if start == b"{":
        altered = book.replace(b"0.5294117", b"0.5194117")
        assert not client.post("/api/verify", content=altered).json()["verified"]


def test_faults_find_their_fields(client, tanker):
    tanker["case"]["inputs"] |= {"L": "-5 m", "B": "16"}
    del tanker["case"]["inputs"]["D"]
    lines = base64.b64decode(tanker["files"]["members.csv"]).decode().splitlines()
    lines[3] = lines[3].replace(",16,", ",sixteen,")
    tanker["files"]["members.csv"] = base64.b64encode("\n".join(lines).encode()).decode()
    found = {fault["fields"][0]: fault for fault in calculate(client, tanker, "ru")["faults"]}
    assert found.keys() == {"shared/L", "shared/B", "0/D", "0/members"}
    assert found["0/D"]["missing"] and found["0/members"]["row"] == 4
    assert found["0/members"]["place"] == "members.csv, строка 4, столбец t"
    assert {fault["lang"] for fault in found.values()} == {"ru"}


def test_the_form_asks_first_for_what_is_surely_needed(client, tanker):
    form = client.post("/api/forms", json=tanker).json()["forms"]["hull.girder"]
    fields = {field["name"]: field for field in form["fields"]}
    required = {name for name, field in fields.items() if field["group"] == "required"}
    assert required == {"ship_type", "L", "B", "d", "D", "R_eH", "members"}
    assert (fields["rho"]["group"], fields["rho"]["default"]) == ("optional", "1.025 t/m³")
    assert fields["M"]["group"] == "computed"
    assert [unit for unit, _ in fields["L"]["units"]] == ["m", "mm", "cm", "ft", "inch"]


def test_the_users_text_stays_text(client):
    text = '<img src=x style="a"><!--plot a1-->'
    html = calculate(client, {"case": {"section": [INDEX | {"title": text, "text": text}]}})["html"]
    assert "<img" not in html and "&lt;img" in html


@pytest.mark.parametrize(
    "case",
    [{}, {"section": 1}, {"section": [{"method": 1}]}, {"section": [{"rows": None}]}, {"a": 1}],
)
def test_a_malformed_case_gets_a_reason(client, case):
    answer = client.post("/api/calculate", json={"case": case})
    assert answer.status_code in (200, 400)
    assert answer.json().get("faults") or answer.json()["error"]


def test_both_languages_have_each_word_that_the_page_uses():
    def keys(table):
        own = {key: value for key, value in table.items() if key not in ("message", "place")}
        return {key: set(value) if isinstance(value, dict) else None for key, value in own.items()}

    paths = sorted((TEMPLATES / "wording").glob("workbench.*.toml"))
    english, russian = (keys(tomllib.loads(p.read_text("utf-8"))["workbench"]) for p in paths)
    assert english == russian
    scripts = "".join(path.read_text("utf-8") for path in (TEMPLATES / "workbench").glob("*.js"))
    assert set(re.findall(r'(?:(?<!\.)\bwords\.|say\(")(\w+)', scripts)) <= english.keys()
