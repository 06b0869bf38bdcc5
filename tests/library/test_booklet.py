"""The booklet: the forms that a ship's tables take, the limiting KG, and what is refused."""

import random
import re
from math import cos, radians, sin, tan
from pathlib import Path

import openpyxl
import pytest

import keelbook
from support import refusal

SHIP = {"area": "R1", "L": "100 m", "B": "20 m", "D": "20 m", "A_k": "0 m^2", "L_wl": "100 m"}
WIND = {"A_v": "1000 m^2", "z_v": "10 m", "theta_f": "42 deg", "theta_deck": "40 deg"}
TONNES_A_METRE = 2050
DRAUGHTS = (9, 10, 11)


def metacentre(d):
    return d / 2 + 400 / (12 * d)


def kn(d, theta):
    """A wall-sided box."""
    heel = radians(theta)
    return sin(heel) * (metacentre(d) + 400 / (24 * d) * (sin(heel) / cos(heel)) ** 2)


def tables(key="d", trims=()):
    hydrostatics, levers = [], []
    for trim in trims or [None]:
        by_trim = {} if trim is None else {"trim": f"{trim} m"}
        for d in DRAUGHTS:
            keys = {"d": f"{d} m", "Delta": f"{d * TONNES_A_METRE} t"}
            centres = {
                "KM": metacentre(d),
                "KB": d / 2,
                "KM_L": d / 2 + 10_000 / (12 * d),
                "LCF": 50,
                "LCB": 50 + (trim or 0) * 100 / (12 * d),
            }
            hydrostatics.append(by_trim | keys | {n: f"{v:.9f} m" for n, v in centres.items()})
            levers += [
                by_trim | {key: keys[key], "theta": f"{t} deg", "KN": f"{kn(d, t):.9f} m"}
                for t in range(0, 46, 5)
            ]
    return {"hydrostatics": hydrostatics, "kn": levers}


def booklet(conditions, **more):
    return keelbook.calc("stability.booklet", SHIP | tables() | {"conditions": conditions} | more)


@pytest.mark.parametrize("key", ["d", "Delta"])
@pytest.mark.parametrize("trims", [(), (-2, 0, 1)])
def test_every_form_of_the_tables_gives_the_box_its_trim_and_levers(key, trims):
    given = {"Delta": "20500 t", "KG": "7.5 m", "LCG": "49 m"}
    result = keelbook.calc("stability.condition", SHIP | WIND | tables(key, trims) | given)
    trim = -100 / (5 + 10_000 / 120 - 7.5)
    assert result.value("trim") == pytest.approx(trim)
    assert result.value("d_A") == pytest.approx(10 - trim / 2)
    gz = {row["theta"]: row["GZ"] for row in result.record.sections[0].tables["gz"].rows}
    assert gz[30] == pytest.approx(kn(10, 30) - 3.75)


LOADS = """name,condition,P [t],z [m],x [m],FSM [t*m]
Light ship,,5000,9,50,
Cargo,A,15500,7,50,410
Cargo,B,14000,7,50,
"""
WINDAGE = "d [m],A [m^2],z_A [m]\n9,1100,14.5\n11,900,15.5"


def test_each_condition_has_its_own_items_and_its_ice():
    result = booklet(
        [{"name": "A"} | WIND, {"name": "B", "icing": "half"} | WIND],
        loads=LOADS,
        windage=WINDAGE,
        open_decks="name,S [m^2],z [m],x [m]\nDeck,2000,20,50",
    )
    first, second = result.table("conditions")
    assert first["z_g"] == pytest.approx((45_000 + 108_500 + 410) / 20_500)
    ice, moment = (60 + 0.015 * 1100 * 1.05) / 2, (1200 + 0.015 * 1100 * 14.5 * 1.1) / 2
    assert second["displacement"] == pytest.approx(19_000 + ice)
    assert second["z_g"] == pytest.approx((45_000 + 98_000 + moment) / (19_000 + ice))


@pytest.mark.parametrize(
    ("row", "more", "message"),
    [
        ({"name": "A", "Delta": "20000 t"}, {"loads": LOADS.replace(",B,", ",A,")}, "make up"),
        ({"name": "A"}, {"loads": LOADS}, '"B" is not in the table'),
        ({"name": "A", "Delta": "20000 t", "KG": "7 m"}, tables(trims=(-1, 0)), "give trim"),
    ],
)
def test_an_incomplete_condition_is_refused(row, more, message):
    assert message in refusal(booklet, [row | WIND], **more)


def test_a_condition_outside_the_tables_is_not_checked():
    result = booklet([{"name": "A", "Delta": "30000 t", "KG": "7 m"} | WIND])
    assert any("outside the table" in str(each.reason) for each in result.unchecked)
    assert result.verdict != "pass"


def test_one_loading_table_does_not_add_up_several_conditions():
    assert "condition" in refusal(keelbook.calc, "stability.loading", loads=LOADS)


def test_offsets_without_openings_do_not_pass_by_default():
    offsets = "x [m],z [m],y [m]\n0,0,10\n0,20,10\n100,0,10\n100,20,10"
    row = {"name": "A", "Delta": "20500 t", "KG": "7 m", "A_v": "900 m^2", "z_v": "9 m"}
    given = SHIP | {"offsets": offsets, "n_d": 2, "conditions": [row]}
    assert "flooding angle is unknown" in refusal(keelbook.calc, "stability.booklet", given)


def unmet(record):
    return [c.name for s in record.walk() for c in s.checks if c.verdict == "fail"]


@pytest.mark.parametrize("key", ["d", "Delta"])
def test_in_fresh_water_the_box_sinks_deeper_but_keeps_her_load_line(key):
    row = {"name": "River", "Delta": "20000 t", "KG": "7.5 m", "LCG": "49 m", "rho_w": "1 t/m^3"}
    result = booklet([row | WIND], **tables(key), d_max="9.8 m")
    (found,) = result.table("conditions")
    assert (found["d"], found["h"]) == pytest.approx((10, metacentre(10) - 7.5))
    assert found["D_f"] == pytest.approx(-100 / (5 + 10_000 / 120 - 7.5))
    assert found["l_max"] == pytest.approx(kn(10, 42) - 7.5 * sin(radians(42)), abs=2e-3)
    assert unmet(result.record) == []
    assert unmet(booklet([row | WIND], d_max="9.7 m").record) == ["load_line"]


@pytest.mark.parametrize(("cargo", "failed"), [(15_500, []), (15_510, ["load_line"])])
def test_ice_is_an_overload_and_neither_deadweight_nor_draught_for_the_load_line(cargo, failed):
    """20 500 t float the box at 10 m. The ice on her deck alone is 60 t."""
    loads = "name,category,P [t],x [m],z [m]\nShip,light_ship,5000,50,9\n"
    given = {
        "loads": f"{loads}Ore,cargo,{cargo},50,7",
        "icing": "full",
        "windage": WINDAGE,
        "open_decks": "name,S [m^2],z [m],x [m]\nDeck,2000,20,50",
        "d_max": "10.001 m",
    }
    result = keelbook.calc("stability.condition", SHIP | WIND | tables() | given)
    assert result.value("d") > 10.029
    assert result.value("DW") == pytest.approx(cargo)
    assert unmet(result.record) == failed


@pytest.mark.parametrize(
    ("ice", "failed", "said"),
    [
        ("60 t", [], "overload"),
        ("50 t", ["load_line"], "overload"),
        ("", ["load_line"], "ice_counted"),
    ],
)
def test_totals_are_compared_with_the_load_line_less_the_ice_that_they_state(ice, failed, said):
    row = {"name": "A", "icing": "full", "Delta": "20560 t", "KG": "7.5 m", "P_ice": ice}
    record = booklet([row | WIND], d_max="10.001 m").record
    notes = {note.name for section in record.walk() for note in section.notes}
    assert (unmet(record), notes & {"overload", "ice_counted"}) == (failed, {said})
    assert not record.departures


@pytest.mark.parametrize("row", [{"Delta": "20560 t", "KG": "7.5 m"}, {"icing": "full"}])
def test_ice_is_stated_only_for_iced_totals(row):
    assert "P_ice" in refusal(booklet, [{"name": "A", "P_ice": "60 t"} | row | WIND])


def test_a_condition_short_of_its_prescribed_load_line_is_not_checked():
    """The box floats at 10 m and 9.8 m, and 1 % short of her load line is 9.9495 m."""
    named = [("3.2.1.1", 20500), ("3.2.1.2", 20090), ("3.2.1.2 3.12.2", 20090)]
    rows = [
        {"name": f"Case {n}", "rule_case": clauses, "Delta": f"{mass} t", "KG": "7.5 m"} | WIND
        for n, (clauses, mass) in enumerate(named)
    ]
    result = booklet(rows, d_max="10.05 m")
    (short,) = [each for each in result.unchecked if each.name == "short_of_load_line"]
    assert [f"Case {n}" in repr(short) for n in range(3)] == [False, False, True]
    unknown = {each.name for each in booklet(rows[:1]).unchecked}
    assert unknown & {"load_line", "short_of_load_line"} == {"load_line"}


def test_an_off_centre_load_gives_the_wall_sided_list_and_a_warning():
    slope = tan(radians(12))
    y = -slope * (metacentre(10) - 7.5 + 400 / 240 * slope**2)
    loads = f"name,P [t],z [m],y [m]\nShip,18450,7.5,0\nLift,2050,7.5,{10 * y:.6f}"
    result = booklet([{"name": "A"} | WIND], loads=loads)
    assert result.table("conditions")[0]["theta_list"] == pytest.approx(12, abs=0.01)
    assert "off the centreline" in result.text(steps=False)


def test_the_diagram_takes_a_trim_that_the_tables_have():
    angles = "d [m],theta_f [deg],theta_deck [deg]\n9,42,40\n11,42,40"
    row = {"name": "A", "Delta": "20500 t", "KG": "7.5 m", "trim": "-1.5 m"}
    result = booklet([row], **tables(trims=(-2, -1)), windage=WINDAGE, flooding=angles, deck=angles)
    assert result.value("trim_lim") == -1.5
    assert 7.5 < result.table("limits")[0]["KG_max"] < metacentre(10)


def test_the_manual_s_case_reads_an_office_s_workbook(tmp_path):
    angles = range(0, 51, 5)
    sheets = {
        "Hydro": [["trim [m]", "T, м", "M, т", "Xc, м", "Zc, м", "Xf, м", "Zm, м"]],
        "Cross": [["trim [m]", "Крен/Heel", *angles], [None, "Осадка/Draft"]],
        "Flood": [["trim [m]", "draft [m]", "flooding angle [deg]"]],
        "Deck": [["trim [m]", "draft [m]", "deck angle [deg]"]],
    }
    for trim, d in [(trim, d) for trim in (0, -2) for d in DRAUGHTS]:
        lcb = 50 + trim * 100 / (12 * d)
        sheets["Hydro"].append([trim, d, d * TONNES_A_METRE, lcb, d / 2, 50, metacentre(d)])
        sheets["Cross"].append([trim, d, *(kn(d, theta) for theta in angles)])
        sheets["Flood"].append([trim, d, 42])
        sheets["Deck"].append([trim, d, 40])
    workbook = openpyxl.Workbook()
    for name, rows in sheets.items():
        sheet = workbook.create_sheet(name)
        for row in rows:
            sheet.append(row)
    workbook.save(tmp_path / "tables.xlsx")
    (tmp_path / "wind.csv").write_text(
        "d [m],Av [m2],Zv [m],Z under [m]\n9,1100,14.5,4.5\n11,900,15.5,5.5"
    )
    manual = (Path(__file__).parents[2] / "docs/methods/stability.md").read_text("utf-8")
    case = re.search(r"```toml\n(.*?)```", manual, re.S)[1]
    one_limit = case.replace("conditions =", 'limits = [{ Delta = "20000 t" }]\nconditions =')
    (tmp_path / "case.toml").write_text(one_limit, "utf-8")
    first, second = keelbook.check(tmp_path / "case.toml").table("conditions")
    assert first["D_f"] == pytest.approx(-100 / (5 + 10_000 / 120 - 7.5))
    assert (first["roll"], first["h"]) == pytest.approx((16.4, metacentre(10) - 7.5))
    assert second["d_A"] == pytest.approx(19_800 / TONNES_A_METRE + 0.3)


def humped(first, top, second):
    """Levers of form that give, at KG = 7.5 m, a hump at `first` degrees and a later rise."""
    rows = []
    for t in range(5, 71, 5):
        gz = top * sin(radians(min(90 * t / first, 160))) + second * max(t - 35, 0) / 35
        rows.append({"theta": f"{t} deg", "KN": f"{gz + 7.5 * sin(radians(t)):.6f} m"})
    return {"levers": rows, "theta_f": "70 deg"}


EARLIER = {"edition": "textbook"}
GRAIN = {"loading": "grain", "mu": "1.25 m^3/t"}
PASSENGER = {"ship_type": "passenger", "V_0": "10 knot", "M_p": "100 t*m"}
CONTAINER = {"ship_type": "container", "V_0": "5 knot", "theta_deck": "12 deg"}
FISHING = {"ship_type": "fishing", "L": "60 m", "C_b": 0.7, "single_deck": "yes"}


@pytest.mark.parametrize(
    ("changes", "governing"),
    [
        ({}, "area_30"),
        ({"theta_f": "32 deg"}, "area_30_40"),
        ({"A_v": "20000 m^2"}, "wind_heel"),
        (humped(33, 0.9, 0), "maximum"),
        (humped(26, 0.6, 2), "first_maximum"),
        (EARLIER | humped(45, 0.9, -3), "range"),
        (FISHING, "gm"),
        ({"ship_type": "ro_ro", "KM": "8 m"}, "gm"),
        ({"ship_type": "timber", "loading": "timber", "KM": "8 m"}, "gm"),
        (PASSENGER | {"M_p": "3000 t*m"}, "crowding"),
        (PASSENGER | {"V_0": "30 knot"}, "turning"),
        (CONTAINER | {"V_0": "25 knot"}, "turning"),
        (CONTAINER | {"A_v": "4000 m^2"}, "wind"),
        (GRAIN | {"M_v": "5000 m^4"}, "heel"),
    ],
)
def test_the_limit_is_where_the_verdict_changes(changes, governing):
    draught = random.Random(str(changes)).uniform(9.5, 10.5)
    given = SHIP | WIND | tables() | {"Delta": f"{draught * TONNES_A_METRE:.0f} t"} | changes
    limit = keelbook.calc("stability.limit", given)
    assert limit["governing"] == governing

    def unmet_at(kg):
        heights = dict.fromkeys(("KG", "KG_0"), f"{kg:.3f} m")
        result = keelbook.calc("stability.condition", given | heights)
        return unmet(result.record) + [u.name for u in result.unchecked if u.cause == "coarse"]

    assert unmet_at(limit.value("KG_max")) == []
    assert unmet_at(limit.value("KG_max") + 0.001) == [governing]


def test_the_damage_limit_fails_a_condition_and_lowers_her_permissible_height():
    row = {"name": "A", "Delta": "20500 t", "KG": "7.5 m"} | WIND
    result = booklet([row], damage_limits="d [m],GM [m]\n9,0.8\n11,1.0")
    assert unmet(result.record) == ["damage"]
    assert result.table("conditions")[0]["KG_perm"] == pytest.approx(7.433)


@pytest.mark.parametrize(
    ("trim", "calculated", "covered"),
    [
        (-0.5, ",", True),
        (-0.51, ",", False),
        (0.51, ",", False),
        (0, "-1,", False),
        (-2.5, "0,-2", True),
        (-2.51, "0,-2", False),
    ],
)
def test_the_damage_limit_holds_within_half_a_per_cent_of_its_trims(trim, calculated, covered):
    limits = f"d [m],GM [m],trim [m],trim_2 [m]\n9,1,{calculated}\n11,1,{calculated}"
    given = {"d": "10 m", "h": "2 m", "L": "100 m", "trim": f"{trim} m", "damage_limits": limits}
    result = keelbook.calc("stability.damage_limit", given)
    assert ("damage" not in [each.name for each in result.unchecked]) == covered


def test_a_trimmed_condition_does_not_pass_on_a_level_damage_calculation():
    row = {"name": "A", "Delta": "20500 t", "KG": "7 m", "LCG": "49 m"} | WIND
    result = booklet([row], damage_limits="d [m],GM [m]\n9,0.8\n11,1", **tables("d", (-2, 0, 1)))
    assert "damage" in [each.name for each in result.unchecked]


@pytest.mark.parametrize(("trim", "left_out"), [(0, None), (-0.3, "damage")])
def test_a_table_of_limits_needs_the_damage_limit_over_all_the_trims_it_serves(trim, left_out):
    given = {"trim_lim": f"{trim} m", "Delta_1": "20000 t", "Delta_2": "20500 t", "n_Delta": 2}
    given |= {"damage_limits": "d [m],GM [m]\n9,2\n11,2", "windage": WINDAGE}
    given |= {"flooding": "d [m],theta_f [deg]\n9,42\n11,42"}
    given |= {"deck": "d [m],theta_deck [deg]\n9,40\n11,40", "roll_agreed": "yes"}
    given["ship_type"] = "dry_cargo"
    row = keelbook.calc("stability.limit_table", SHIP | tables() | given).table("limits")[-1]
    assert row["KG_max"] == pytest.approx(metacentre(10) - 2, abs=0.001)
    assert row["left_out"] == left_out


@pytest.mark.parametrize(("mass", "checked"), [(19500, False), (20500, True)])
def test_the_master_s_check_rests_on_the_rows_that_it_reads(mass, checked):
    limits = "Delta [t],KG_max [m],complete\n19000,7,no\n20000,7,yes\n21000,7,yes"
    loads = f"name,P [t],z [m],x [m]\nShip,{mass},6,50"
    given = {"loads": loads, "limits": limits, "L": "100 m", "d_max": "11 m", "trim_lim": "0 m"}
    given["hydrostatics"] = tables()["hydrostatics"]
    result = keelbook.calc("stability.own_condition", given)
    assert ("height" not in [each.name for each in result.unchecked]) == checked


def test_a_wide_ship_without_her_solid_height_has_her_acceleration_not_checked():
    row = {"name": "A", "Delta": "20500 t", "KG": "7.5 m"} | WIND
    result = booklet([row], ship_type="river_sea")
    assert "acceleration" in [each.name for each in result.unchecked]


def test_a_booklet_names_what_it_lacks():
    result = keelbook.calc("stability.information", Delta_s="9000 t", Delta_0="3000 t", imo="1")
    names = {each.name for each in result.unchecked}
    assert {"no_builder", "no_guidance", "no_tables"} <= names
    assert "no_imo" not in names


def test_the_marks_read_the_trimmed_waterline_from_the_bottom_of_the_keel():
    """The waterline is 10 m amidships and 1.2 m deeper aft than forward."""
    given = {"Delta": "20500 t", "KG": "7.5 m", "trim": "-1.2 m", "x_AP": "0 m", "t_k": "20 mm"}
    marks = "name,x [m]\nAft,5\nForward,90"
    result = keelbook.calc("stability.condition", SHIP | WIND | tables() | given, marks=marks)
    assert [row["d_k"] for row in result.table("marks")] == pytest.approx([10.56, 9.54])


@pytest.mark.parametrize(("trim", "listed"), [("-1.49 m", False), ("-1.51 m", True)])
def test_a_condition_beyond_the_chosen_trims_has_no_table_of_limits(trim, listed):
    angles = "d [m],theta_f [deg],theta_deck [deg]\n9,42,40\n11,42,40"
    row = {"name": "A", "Delta": "20500 t", "KG": "7.5 m", "trim": trim}
    given = {"windage": WINDAGE, "flooding": angles, "deck": angles, "trim_lim": "-1 m"}
    result = booklet([row], **tables(trims=(-2, 0)), **given, trims="trim [m]\n-1")
    assert ("trim_range" in [each.name for each in result.unchecked]) is listed


@pytest.mark.parametrize(
    ("iced", "left", "warned"),
    [("19100,7.05", True, False), ("20600,7.95", False, False), ("21400,7.9", False, True)],
)
def test_ice_on_an_easy_condition_does_not_answer_for_the_worst(iced, left, warned):
    """The metacentre is at about 8.3 m at both draughts, so the higher KG is the worse."""
    rows = ["Worst,none,20500,7.9", "Easy,none,19000,7", f"Iced,full,{iced}"]
    head = "name,icing,Delta [t],KG [m],theta_f [deg],theta_deck [deg],A_v [m^2],z_v [m]"
    result = booklet("\n".join([head, *(f"{row},42,40,1000,10" for row in rows)]))
    assert ("worst_iced" in [each.name for each in result.unchecked]) == left
    notes = [note.name for note in result.record.sections[0].notes]
    assert ("worst_iced" in notes, "iced_by_allowance" in notes) == (True, warned)


def test_the_check_of_a_trawlers_metacentric_height_cites_the_clause_of_her_limit():
    given = {"Delta": "20500 t", "KG": "7.5 m", "ship_type": "fishing", "loading": "light_ship"}
    given |= {"processing_crew": "no"}
    record = keelbook.calc("stability.condition", SHIP | WIND | tables() | given).record
    cited = [c.citation.clause for s in record.walk() for c in s.checks if c.name == "gm"]
    assert cited == ["3.5.7"]
