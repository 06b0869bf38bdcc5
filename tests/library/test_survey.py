import csv
import shutil
from collections import defaultdict
from statistics import mean

import pytest

import keelbook
from keelbook.base.resources import REPORTS
from results import failed
from support import refusal

MEMBERS = "name,group,region,s_0 [mm],s_min [mm],s_b [mm],U_0 [mm/year]\n"
DECK = "Deck,strength_plating,midship,10,6,10,0.1\n"
DENTS = "name,place,state,R_eH [MPa],h [mm],f [mm],l [mm],repair\n"
SHIP = {"L": "100 m", "age": "20 year", "tau": "10 year", "regulated": "neither"}


@pytest.fixture
def survey(write):
    def calculate(readings, members=DECK, **tables):
        lines = "".join(f"{name},{s}\n" for name, values in readings.items() for s in values)
        tables |= {"members": MEMBERS + members, "readings": "member,s [mm]\n" + lines}
        files = {name: write(f"{name}.csv", text) for name, text in tables.items()}
        return keelbook.calc("survey.condition", SHIP | files)

    return calculate


def test_a_member_exactly_at_its_limits_is_fit(survey):
    result = survey({"Deck": [6, 8, 7, 7, 7, 7, 7]})
    assert (result.verdict, result["basis"]) == ("pass", "as_surveyed")
    assert result.value("tau_min") == pytest.approx(4)
    assert "Deck" in result.text("en")


def test_a_worn_member_fails_and_is_listed(survey):
    result = survey({"Deck": [6.9] * 7})
    assert failed(result) == {"general_wear"}
    (row,) = result.table("renewals")
    assert row["s_req"] == pytest.approx(7 + 3.1 / 20 * 6)


@pytest.mark.parametrize("readings", [[9, 9], [9.9, 9, 8.3], [8, 8, 8]])
def test_too_few_readings_fail(survey, readings):
    assert failed(survey({"Deck": readings})) == {"readings_enough"}


def test_readings_and_members_must_match(survey):
    assert "Dekc" in refusal(survey, {"Deck": [9] * 3, "Dekc": [5]})
    assert "no readings" in refusal(survey, {"Deck": [9] * 3}, DECK + DECK.replace("Deck", "Keel"))


def test_a_slip_of_the_pen_is_pointed_out(survey):
    assert "slip of the pen" in survey({"Deck": [6.5] * 6 + [65]}).text("en")


def test_a_dent_off_the_table_is_not_checked_unless_it_is_repaired(survey):
    dent = DENTS + "Web frame,other,intact,235,500,40,1500,"
    left = survey({"Deck": [9] * 3}, dents=dent + "no")
    assert "dents_left" in {each.name for each in left.record.unchecked}
    result = survey({"Deck": [9] * 3}, dents=dent + "yes")
    assert (result.verdict, result["basis"]) == ("pass", "after_repair")


@pytest.mark.parametrize(
    ("method", "name", "table", "text", "lengths"),
    [
        ("allowable_thickness", "s_1_allow", "members", MEMBERS + DECK, (40, 80)),
        (
            "plating",
            "f_a",
            "panels",
            "name,kind,place,framing,s [mm],a [mm],f [mm]\n"
            "A,corrugation,deck,transverse,9,600,9\nB,bulge,deck,transverse,9,600,9",
            (60, 80),
        ),
    ],
)
def test_limits_are_continuous_in_length(write, method, name, table, text, lengths):
    def limits(length):
        given = {"L": f"{length} m", table: write("table.csv", text)}
        result = keelbook.calc(f"survey.{method}", given, want=[f"{table}.{name}"])
        return [row[name] for row in result.table(table)]

    for length in lengths:
        assert limits(length - 1e-6) == pytest.approx(limits(length + 1e-6), rel=1e-6)


def test_the_ready_made_ship_is_unfit_without_her_repairs(tmp_path):
    folder = shutil.copytree(REPORTS / "condition-survey", tmp_path / "ship")

    def rows(name):
        return list(csv.DictReader((folder / f"{name}.csv").read_text("utf-8").splitlines()))

    planned = [row["name"] for row in rows("members") if row["s_new [mm]"]]
    for name in ("members", "dents", "panels", "welds", "rivets", "cracks"):
        path = folder / f"{name}.csv"
        # The last column of each table orders the repair.
        lines = path.read_text("utf-8").splitlines()
        path.write_text("\n".join(line.rpartition(",")[0] for line in lines), "utf-8")
    result = keelbook.check(folder)
    assert failed(result) >= {"general_wear", "local_wear", "dents_left", "panels_left"}
    assert failed(result) >= {"welds_left", "rivets_left", "cracks_left"}
    assert [row["name"] for row in result.table("renewals")] == planned
    readings = defaultdict(list)
    for row in rows("readings"):
        readings[row["member"]].append(float(row["s [mm]"]))
    assert {row["name"]: row["s_1"] for row in result.table("members")} == pytest.approx(
        {name: mean(values) for name, values in readings.items()}
    )
