"""A ship file that cases share, and positions given as frames."""

import tomllib

import numpy as np
import pytest

import keelbook
from keelbook.base.resources import REPORTS
from keelbook.cases import ready_made
from keelbook.workbench.opening import from_disk
from support import refusal, run

SHIP = """
[ship]
name = "Barge"
[inputs]
offsets = "tables/offsets.csv"
frames = { file = "tables/frames.csv" }
compartments = "tables/hold.csv"
x_FP = "fr 130"
KG = "7 m"
L_s = "100 m"
GZ_max = "9 m"
[translations]
Hold.ru = "Трюм"
"""
CASE = """
ship = "{}"
[[section]]
method = "subdivision.damaged_curve"
want = ["d_m", "GZ_max"]
inputs = {{ d = "5 m", flooded = {{ from = "ship.compartments" }} }}
"""
FRAMES = "frame,x [m]\n-2,-1\n80,40\nA,40.7\nB,41.4\n81,42\n100,61\n130,100"
TABLES = {
    "offsets.csv": "x [m],z [m],y [m]\n0,0,10\n0,10,10\n100,0,10\n100,10,10",
    "frames.csv": FRAMES,
    "hold.csv": "name,kind,x_1 [fr],x_2 [fr],y_1 [m],y_2 [m],z_1 [m],z_2 [m],mu\n"
    "Hold,void,80,99,-10,10,0,10,0.95",
}
DRAUGHT = 5 / (1 - 0.95 * 0.2)


def office(root, case="ship/case.toml", ship="ship.toml", text=SHIP):
    files = {f"ship/tables/{name}": table for name, table in TABLES.items()}
    for name, content in (files | {"ship/ship.toml": text, case: CASE.format(ship)}).items():
        (root / name).parent.mkdir(parents=True, exist_ok=True)
        (root / name).write_text(content, encoding="utf-8")
    return root / case


def checked(case):
    outcome = run("check", case, "--json")
    assert outcome.status == 0, outcome.err
    return outcome.json()


def draught(case):
    return checked(case)["sections"][0]["values"]["d_m"]["value"]


def test_a_case_takes_the_inputs_of_its_method_and_no_result(tmp_path):
    record = checked(office(tmp_path))
    values = {name: each["value"] for name, each in record["sections"][0]["values"].items()}
    assert (values["d_m"], values["x_FP"]) == pytest.approx((DRAUGHT, 100))
    assert values["GZ_max"] < 1
    assert "Barge" in str(record["book"]["subject"])
    assert "Трюм" in str(record["book"]["translations"])
    assert not record.get("warnings")


def test_the_case_comes_first_and_the_book_says_so(tmp_path):
    case = office(tmp_path)
    case.write_text(case.read_text().replace('d = "5 m"', 'd = "5 m", KG = "6 m"'))
    record = checked(case)
    assert record["sections"][0]["values"]["KG"]["value"] == 6
    assert "this calculation has its own “" in str(record["files"])


def test_a_book_of_a_ship_in_another_folder_stands_alone(tmp_path):
    case = office(tmp_path / "office", "book/case.toml", "../ship/ship.toml")
    assert run("build", case, "-o", tmp_path / "book.pdf").status == 0
    (tmp_path / "office").rename(tmp_path / "gone")
    outcome = run("verify", tmp_path / "book.pdf", "--extract", tmp_path / "copy")
    assert outcome.status == 0, outcome.out + outcome.err
    assert draught(tmp_path / "copy") == pytest.approx(DRAUGHT)


def test_new_and_the_workbench_bring_the_ship_along(tmp_path, monkeypatch):
    office(tmp_path, "tanker-girder/case.toml", "../ship/ship.toml")
    monkeypatch.setattr(ready_made, "REPORTS", tmp_path)
    case = keelbook.new("tanker-girder", tmp_path / "far" / "away")
    assert draught(case) == pytest.approx(DRAUGHT)
    assert {f"tables/{name}" for name in TABLES} < from_disk(case).folder().keys()


@pytest.mark.parametrize(
    ("text", "ship", "message"),
    [
        (SHIP.replace("x_FP", "x_Fp"), "ship.toml", 'did you mean "x_FP"'),
        (SHIP.replace("compartments", "cases"), "ship.toml", 'has no "compartments"'),
        (SHIP.replace("[inputs]", "[input]"), "ship.toml", 'unknown key "input"'),
        (SHIP, "boat.toml", "boat.toml"),
    ],
)
def test_a_faulty_ship_file_is_refused(tmp_path, text, ship, message):
    outcome = run("check", office(tmp_path, ship=ship, text=text))
    assert (outcome.status, message in outcome.err) == (2, True), outcome.err


def test_another_file_outside_the_folder_is_not_quoted(tmp_path):
    case = office(tmp_path, "book/case.toml", "../ship/ship.toml", text='private = "words"')
    outcome = run("check", case)
    assert "does not read as a ship file" in outcome.err
    assert "private" not in outcome.err


def position(typed, frames=FRAMES):
    inputs = {"offsets": TABLES["offsets.csv"], "x_AP": typed, "frames": frames}
    return keelbook.calc("buoyancy.lines", want=["x_AP"], **inputs).value("x_AP")


@pytest.mark.parametrize(
    ("typed", "x"),
    [
        ("fr 10", 5),
        ("Fr.-1", -0.5),
        ("#10,5", 5.25),
        ("frame b", 41.4),
        ("шп. А + 0,3 м", 41),
        ("81 шп.", 42),
        ("#-2 − 150 mm", -1.15),
        ("fr 110", 74),
    ],
)
def test_a_position_may_be_a_frame(typed, x):
    assert position(typed) == pytest.approx(x)


@pytest.mark.parametrize(
    ("typed", "frames", "message"),
    [
        ("fr 80.5", FRAMES, 'no frame "80.5"'),
        ("fr 131", FRAMES, "from -2 to 130"),
        ("fr 24+300", FRAMES, "has no unit"),
        ("fr 24", "", "needs the frame table"),
        ("fr 24", "frame,x [m]\n0,0\n30,18\n20,12", "from aft forward"),
    ],
)
def test_a_doubtful_frame_is_refused(typed, frames, message):
    assert message in refusal(position, typed, frames)


def test_the_books_of_the_cargo_ship_agree():
    """Her spaces fill her hull, and her light ship is the sum of its groups."""
    lines, plan = (keelbook.check(REPORTS / f"cargo-{name}") for name in ("lines", "capacity"))
    volume = lines.record.sections[0].values["V_hull"].value
    spaces = plan.record.sections[0].tables["capacities"].rows
    assert sum(row["V_m"] for row in spaces) == pytest.approx(volume, rel=1e-9)
    ship = tomllib.loads((REPORTS / "cargo-ship/ship.toml").read_text("utf-8"))["inputs"]
    groups = np.genfromtxt(REPORTS / "cargo-ship/light_ship.csv", delimiter=",", skip_header=1)
    mass, centre = groups[:, 1].sum(), np.average(groups[:, 4:], axis=0, weights=groups[:, 1])
    stated = [float(ship[name].split()[0]) for name in ("Delta_0", "x_0", "z_0")]
    assert stated == pytest.approx([mass, *centre], abs=0.005)


@pytest.mark.parametrize("book", ["cargo-lines", "cargo-subdivision"])
def test_the_offsets_of_a_new_book_lie_beside_its_case(tmp_path, book):
    """Scripts written for 0.1.0 replace that file."""
    keelbook.new(book, tmp_path)
    assert (tmp_path / "offsets.csv").is_file()
    assert 'offsets = "offsets.csv"' in (tmp_path / "ship.toml").read_text(encoding="utf-8")
