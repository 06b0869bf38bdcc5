"""The attained index of box barges, whose floodings have closed forms."""

import json
import math
import re
from dataclasses import replace
from functools import cache

import pytest

import keelbook
from keelbook.solvers.subdivision import damage_floodings
from support import refusal, run

BOXES = "name,kind,x_1 [m],x_2 [m],y_1 [m],y_2 [m],z_1 [m],z_2 [m],connected"
ENDS = ["Aft,void,0,45,-8,8,0,12,", "Fore,void,55,100,-8,8,0,12,"]
PLAIN = ["Hold,dry_cargo,45,55,-8,8,0,12,"]
CELLULAR = [
    "Bottom,liquid,45,55,-8,8,0,1,",
    "Port,void,45,55,-8,-6,1,12,",
    "Starboard,void,45,55,6,8,1,12,",
    "Hold,dry_cargo,45,55,-6,6,1,9,",
    "Tween deck,roro,45,55,-6,6,9,12,",
]
BARGE = {
    "ship_type": "cargo",
    "L_s": "100 m",
    "L_1": "100 m",
    "B": "16 m",
    "d_s": "6 m",
    "d_l": "5 m",
    "GM_s": "1 m",
    "GM_p": "1 m",
    "GM_l": "1 m",
    "n_max": 1,
    "n_curves": 1,
    "offsets": "x [m],z [m],y [m]\n0,0,8\n0,12,8\n100,0,8\n100,12,8",
    "zones": "name,x_1 [m],x_2 [m],H [m]\nAft,0,45,12\nHold,45,55,12\nFore,55,100,12",
}
PASSENGER = {
    "ship_type": "passenger",
    "N_p": 30,
    "M_craft": "10 t*m",
    "stages": 0,
    "windage": "draught,A [m^2],z [m]\ns,600,9\np,640,9\nl,700,9",
}


def barge(middle, want=(), **more):
    compartments = "\n".join([BOXES, *middle, *ENDS])
    return keelbook.calc(
        "subdivision.from_lines", want=list(want), **(BARGE | {"compartments": compartments} | more)
    )


@cache
def cellular():
    return barge(CELLULAR, keep="all")


def floodings(result, case):
    parts = [part for part in result.record.walk() if part.method == "subdivision.floodings"]
    return [row for part in parts for row in part.tables["levers"].rows if row["case"] == case]


def opened(result, table="breaches"):
    return {row["name"]: row["opened"] for row in result.table(table)}


def test_the_curve_of_the_worked_case_holds_its_equilibrium_and_its_largest_lever():
    (part,) = (p for p in cellular().record.walk() if p.method == "subdivision.floodings")
    (row,) = (row for row in part.tables["levers"].rows if row["shown"])
    levers = {round(each["theta"], 4): each["GZ"] for each in part.tables["curve"].rows}
    assert levers[round(row["theta_e"], 4)] == pytest.approx(0, abs=1e-4)
    assert max(levers.values()) == pytest.approx(row["GZ_max"], abs=1e-4)
    text = cellular().text()
    table = re.search(r"Table (\d+). The flooding that governs", text)[1]
    assert f"within the range, table {table}" in text and "#" not in text


def test_each_draught_floods_with_its_own_permeability():
    found = barge(PLAIN)
    for draught, d, mu in (("s", 6, 0.7), ("p", 5.6, 0.8), ("l", 5, 0.95)):
        (row,) = floodings(found, f"S2.1.1/{draught}")
        flooded = d * 100 / (100 - mu * 10)
        KG = d / 2 + 16**2 / (12 * d) - 1
        assert row["d_m"] == pytest.approx(flooded)
        assert row["GM"] == pytest.approx(flooded / 2 + 16**2 / (12 * flooded) - KG)
        assert row["V_w"] == pytest.approx(mu * 10 * 16 * flooded)
    assert floodings(found, "S1.1.1/s")[0]["loss"] == "sinks"


def test_the_curves_are_wall_sided_until_the_deck_edge_dips():
    found = barge(PLAIN)
    (part,) = (part for part in found.record.walk() if "gz" in part.tables)
    curve = {row["theta"]: row["GZ"] for row in part.tables["gz"].rows if row["draught"] == "s"}
    d = 600 / 93
    BM = 16**2 / (12 * d)
    GM = d / 2 + BM - (3 + 16**2 / 72 - 1)
    for heel in (5, 15, 30):
        angle = math.radians(heel)
        assert curve[heel] == pytest.approx(math.sin(angle) * (GM + BM * math.tan(angle) ** 2 / 2))


def test_a_case_opens_what_lies_within_its_depth_and_height():
    assert {
        name: rows for name, rows in opened(cellular()).items() if "S2" in name and "/s" in name
    } == {
        "S2.1.1/s": "1, 3; 3",
        "S2.1.2/s": "1, 3; 3",
        "S2.2.1/s": "1, 3, 4; 3, 4",
        "S2.2.2/s": "1, 3–5; 3–5",
    }
    assert [row["roro"] for row in floodings(cellular(), "S2.2.2/s")] == ["yes", "yes"]


def test_leaving_out_floodings_that_cannot_govern_changes_nothing():
    vents = "name,kind,x [m],y [m],z [m]\nVent,unprotected,50,8,10\nVent,unprotected,50,-8,10"
    inputs = {"GM_s": "0.15 m", "stages": 1, "openings": vents, "want": ["A_s"]}
    every, governing = (barge(CELLULAR, keep=keep, **inputs) for keep in ("all", "governing"))
    assert 0 < every.value("A_s") < 0.0441
    assert governing.value("A_s") == every.value("A_s")
    assert len(governing.table("rated")) < len(every.table("rated"))


def test_the_index_of_an_asymmetric_ship_is_the_mean_of_her_sides():
    middle = ["Wing,void,45,55,3,8,0,12,", "Hold,void,45,55,-8,3,0,12,"]
    door = "name,kind,x [m],y [m],z [m]\nDoor,weathertight,50,8,7.5"
    A = {
        sides: barge(middle, ["A_s"], sides=sides, openings=door).value("A_s")
        for sides in ("starboard", "port", "both")
    }
    # The door dips only when the wing alone floods, which a damage to port cannot cause.
    assert A["port"] == pytest.approx(0.1**2 * (33 - 6.534) / 6)
    assert 0 < A["starboard"] < A["port"] / 2
    assert A["both"] == pytest.approx((A["starboard"] + A["port"]) / 2)


def test_cross_flooding_adds_the_stage_before_it():
    middle = [row + "Port" * row.startswith("Starboard") for row in CELLULAR]
    rows = floodings(barge(middle, ["A"], keep="all"), "S2.1.1/s")
    assert {round(row["fill"], 2) for row in rows} == {0.33, 0.67, 1}
    heeled = {(r["flooded"], r["stage"]): r["theta_e"] > 1 for r in rows if r["fill"] == 1}
    assert heeled == {
        ("1–3", "final"): False,
        ("2, 3", "final"): False,
        ("1, 3", "intermediate"): True,
        ("3", "intermediate"): True,
    }


@pytest.mark.parametrize(
    ("ends", "loss"), [(",", "opening"), ("Hold,", "none"), (",Aft", "none"), (",Hold", "opening")]
)
def test_an_opening_counts_by_what_it_joins(ends, loss):
    hatch = f"name,kind,x [m],y [m],z [m],into,out_of\nHatch,weathertight,50,0,6.2,{ends}"
    assert floodings(barge(PLAIN, ["A"], openings=hatch), "S2.1.1/s")[0]["loss"] == loss


def test_the_side_damage_crosses_a_bulkhead_only_for_400_persons():
    few, many = (
        barge(CELLULAR, ["side_breaches", "bow_breaches"][: 1 + (N >= 400)], **PASSENGER, N=N)
        for N in (399, 400)
    )
    assert [name for name in opened(few, "side_breaches") if "/s" in name] == [
        "S1/s",
        "S2/s",
        "S3/s",
    ]
    assert opened(many, "side_breaches")["S2/s"] == "1, 3; 3; 1"
    assert opened(many, "side_breaches")["S2-3/s"].startswith("1, 3, 7")
    assert opened(many, "bow_breaches")["F/s"] == "7"


def test_a_bottom_damage_stops_at_a_double_bottom_that_is_deep_enough():
    parts = "x_1 [m],x_2 [m]\n47,53"
    shallow = [row.replace(",1,", ",0.7,") for row in CELLULAR]
    deep, pierced = (
        {*opened(barge(rows, ["bottom_breaches"], single_bottom=parts), "bottom_breaches").values()}
        for rows in (CELLULAR, shallow)
    )
    assert deep == {"1", "1, 6", "1, 7"}
    assert "1, 2; 1; 1, 4; 1, 3; 1, 2, 4; 1, 3, 4" in pierced


@pytest.mark.parametrize(
    ("middle", "inputs", "message"),
    [
        ([], {}, "would never flood"),
        ([*PLAIN, "Tank,void,50,55,-8,8,0,1,"], {}, "overlap"),
        ([*PLAIN, "Mast,void,50,55,-8,8,13,14,"], {}, "outside the hull"),
        (
            ["Wing,void,45,55,3,8,0,12,", "Hold,void,45,55,-8,3,0,12,"],
            {"sides": "symmetric"},
            'sides = "both"',
        ),
        (["Hold,void,45,55,-8,8,0,12,Hould"], {}, 'did you mean "Hold"'),
        (PLAIN, {"B": "17 m"}, "16.00 m wide"),
        (PLAIN, {"zones": "name,x_1 [m],x_2 [m],H [m]\nAll,-50,50,12"}, "from one origin"),
    ],
)
def test_a_faulty_arrangement_is_refused(middle, inputs, message):
    assert message in refusal(barge, middle, **inputs)


def rows_of_levers(section):
    if section["method"] == "subdivision.floodings":
        yield from section["tables"]["levers"]["rows"]
    for step in section["steps"]:
        for part in (step.get("use") or {}).get("sections", ()):
            yield from rows_of_levers(part)


@pytest.mark.parametrize(("name", "change", "status"), [("d_m", 0, 0), ("d_m", 0.01, 1)])
def test_verify_tests_the_recorded_floodings(tmp_path, name, change, status):
    record = json.loads(cellular().to_json())
    next(row for row in rows_of_levers(record["sections"][0]) if row[name])[name] += change
    (tmp_path / "book.json").write_text(json.dumps(record))
    outcome = run("verify", tmp_path / "book.json")
    assert outcome.status == status, outcome.out + outcome.err
    assert ("relative volume" in outcome.out) == bool(status)


@pytest.mark.parametrize(("tanks", "count"), [("sides", 3), ("every", 4)])
def test_a_wing_tank_floods_while_the_tank_beside_it_is_full(tanks, count):
    middle = [
        "Port,void,45,55,-8,-6,0,12,",
        "Centre,liquid,45,55,-6,6,0,12,",
        "Starboard,liquid,45,55,6,8,0,12,",
    ]
    found = barge(middle, ["A_s"], sides="starboard", keep="all", tanks=tanks)
    states = [row["flooded"] for row in floodings(found, "S2.2.1/s")]
    assert "3" in states
    assert len(states) == count


def test_what_may_flatter_the_index_is_not_checked():
    def unchecked(found):
        return {each.name for each in found.record.unchecked}

    doubtful = {"stages", "immersion", "level_trim"}
    assert doubtful <= unchecked(barge(PLAIN, N=30, trim_s="0.5 m", **PASSENGER))
    assert doubtful & unchecked(cellular()) == {"immersion"}


def test_a_cargo_ship_without_cross_flooding_has_no_stages():
    assert cellular().value("stages") == 0


def test_a_curve_is_drawn_only_for_the_flooding_that_governs_its_case():
    (part,) = [each for each in cellular().record.walk() if "gz" in each.tables]
    governing = [row for row in part.tables["levers"].rows if row["governs"] == "yes"]
    drawn = {row["name"] for row in part.tables["gz"].rows}
    assert drawn and drawn <= {f"{row['case']} ({row['variant']:g})" for row in governing}


def test_a_brief_book_says_that_every_case_can_be_had_in_full():
    assert "can be submitted on request" in " ".join(cellular().text("en").split())


@pytest.mark.parametrize("version", [keelbook.__version__, "0.2.1"])
def test_milder_floodings_in_place_of_the_worst_do_not_verify(monkeypatch, tmp_path, version):
    """Each flooding that is kept is a true one, so only working them all again can tell."""
    vents = "name,kind,x [m],y [m],z [m]\nVent,unprotected,50,8,10\nVent,unprotected,50,-8,10"
    inputs = {"GM_s": "0.15 m", "stages": 0, "openings": vents, "want": ["A_s"]}
    true = barge(CELLULAR, **inputs).value("A_s")
    with monkeypatch.context() as patch:
        patch.setattr(
            damage_floodings, "screened", lambda rows: [max(rows, key=lambda r: r["GZ_max"])]
        )
        milder = barge(CELLULAR, **inputs)
    assert milder.value("A_s") > 1.05 * true
    book = replace(milder, record=replace(milder.record, keelbook=version))
    outcome = run("verify", book.save(tmp_path / "book.json"))
    assert outcome.status == 1
    (line,) = [each for each in outcome.out.splitlines() if "from_lines), value A_s" in each]
    assert str(true)[:8] in line
    assert str(milder.value("A_s"))[:8] in line
