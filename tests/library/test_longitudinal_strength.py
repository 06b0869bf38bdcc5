"""UR S11 against a separate polygon integration, and ships that must fail each check."""

import numpy as np
import pytest

import keelbook
from keelbook.base.resources import REPORTS
from support import TANKER, refusal, run

SHIP = {"L": "108.5 m", "B": "16 m", "D": "7.8 m", "C_b": "0.8", "R_eH": "315 MPa"}
LOADS = {"M_s_hog": "100 MN*m", "M_s_sag": "50 MN*m", "Q_s_pos": "5 MN", "Q_s_neg": "5 MN"}
ROWS = "name,shape,h [mm],t [mm],b_f [mm],t_f [mm],count,y [m],z [m],a_y [m],web,l [m]\n"
BOX = SHIP | {"L": "100 m", "D": "8 m", "R_eH": "235 MPa"}
FRAMED = (
    "name,role,y_1 [m],z_1 [m],y_2 [m],z_2 [m],t [mm],framing,s [m],l [m],exposure\n"
    + "".join(
        f"{plate},14,longitudinal,0.7,3,dry\n"
        for plate in ("Bottom,bottom,0,0,8,0", "Side,side,8,0,8,8", "Deck,deck,0,8,8,8")
    )
)


def calc(method, folder, tables, **values):
    for name, text in tables.items():
        (folder / f"{name}.csv").write_text(text)
        values[name] = folder / f"{name}.csv"
    return run("calc", method, *(f"{n}={v}" for n, v in values.items()), "--json").json()


def test_section_matches_polygons(tmp_path):
    def strip(a, b, t):
        normal = 1j * (b - a) / abs(b - a) * t / 2
        return np.array([a - normal, b - normal, b + normal, a + normal])

    turn = np.exp(1j * np.linspace(-np.pi / 2, 0, 2001))
    polygons = [strip(0, 6, 0.014), strip(8 + 2j, 8 + 7.8j, 0.012), strip(8 + 7.8j, 8.1j, 0.01)]
    polygons.append(6 + 2j + np.r_[2.008 * turn, 1.992 * turn[::-1]])
    for foot in 0.007j + np.arange(1, 4):
        polygons.append(strip(foot, foot + 0.285j, 0.01))
        polygons.append(strip(foot - 0.06 + 0.2925j, foot + 0.06 + 0.2925j, 0.015))
    area = first = second = 0
    for p in polygons:
        q = np.roll(p, -1)
        cross = (p.conj() * q).imag
        area += cross.sum() / 2
        first += cross @ (p + q).imag / 6
        second += cross @ (p.imag**2 + p.imag * q.imag + q.imag**2) / 12
    plates = "name,role,y_1 [m],z_1 [m],y_2 [m],z_2 [m],r [m],t [mm]\nBottom,bottom,0,0,6,0,,14\n"
    plates += "Bilge,bilge,6,0,8,2,2,16\nSide,side,8,2,8,7.8,,12\nDeck,deck,8,7.8,0,8.1,,10\n"
    tables = {"plates": plates, "longitudinals": ROWS + "Tees,tee,300,10,120,15,3,1,0.007,1,up,2"}
    found = calc("hull.scantlings", tmp_path, tables, B="16 m", D="7.8 m", R_eH="235 MPa")
    values = found["sections"][0]["values"]
    assert values["e"]["value"] == pytest.approx(first / area, rel=1e-5)
    assert values["I"]["value"] == pytest.approx(2 * (second - first**2 / area), rel=1e-5)


def test_a_ship_that_fails_each_check(tmp_path):
    plates = """\
name,role,y_1 [m],z_1 [m],y_2 [m],z_2 [m],t [mm],grade,framing,s [m],l [m]
Bottom,bottom,0,0,8,0,7,A32,longitudinal,0.8,3
Side,side,8,0,8,7.3,4,A,bulbs,0.8,3
Sheer strake,sheer_strake,8,7.3,8,7.8,22,A32,bulbs,0.8,3
Deck,deck,0,7.8,8,7.8,7,A32,longitudinal,0.8,3
Flange,other,0,1,0.4,1,8,A32,flange,,
"""
    rows = "Short,flat_bar,60,6,,,2,1,7.8,1,down,6\nThin,tee,500,5,250,6,2,1,0,1,up,6"
    tables = {"plates": plates, "longitudinals": ROWS + rows}
    checks = calc("hull.longitudinal", tmp_path, tables, **SHIP, **LOADS)["sections"][0]["checks"]
    assert {c["name"] for c in checks if c["verdict"] != "fail"} <= {"rule_length"}
    assert len(checks) >= 14


@pytest.mark.parametrize(
    ("bulkheads", "verdict"),
    [
        ([], "fail"),
        ([(0, 8)], "fail"),
        ([(4, 8)], "pass"),
        ([(4, 2)], "fail"),
        ([(0, 8), (4, 8)], "fail"),
        ([(3, 8), (6, 8)], "fail"),
    ],
)
def test_only_one_pair_of_bulkheads_relieves_the_side(tmp_path, bulkheads, verdict):
    # With F = 24 MN the plain box needs 0.5·F·S/(110·I) = 14.6 mm, and 5.8 mm at a share of 0.2.
    plates = "name,role,y_1 [m],z_1 [m],y_2 [m],z_2 [m],t [mm]\nBottom,bottom,0,0,8,0,10\n"
    plates += "Side,side,8,0,8,8,10\nDeck,deck,0,8,8,8,10\n"
    for y, top in bulkheads:
        plates += f"Bulkhead {y},bulkhead,{y},0,{y},{top},10\n"
    ship = SHIP | {"L": "100 m", "D": "8 m", "R_eH": "235 MPa"} | LOADS | {"Q_s_pos": "20 MN"}
    shares = {"phi": "0.3", "dF_sh": "0 kN", "dF_bl": "0 kN"}
    found = calc("hull.longitudinal", tmp_path, {"plates": plates}, **ship, **shares)
    assert {c["name"]: c["verdict"] for c in found["sections"][0]["checks"]}["shear"] == verdict


@pytest.mark.parametrize("change", [{"L": "85 m"}, {"ship_type": "container"}, {"csr": "yes"}])
def test_a_ship_outside_the_scope_is_not_checked(tmp_path, change):
    members = TANKER.with_name("members.csv")
    found = calc("hull.longitudinal", tmp_path, {}, **SHIP | change, **LOADS, members=members)
    assert found["verdict"] == "none"
    assert "S11" in str(found["unchecked"])


def test_a_ship_under_the_common_rules_passes_nothing():
    plates = FRAMED.replace("Side,side", "Side,sheer_strake")
    plates += "Flange,other,0,1,0.1,1,14,flange,,,dry"
    rows = ROWS + "Tees,tee,300,10,120,15,3,1,0.007,1,up,2"
    given = BOX | LOADS | {"csr": "yes", "plates": plates, "longitudinals": rows}
    assert keelbook.calc("hull.longitudinal", given).record.verdict == "none"


@pytest.mark.parametrize(
    ("change", "said"), [({"D": "7.5 m"}, "higher than the depth"), ({"B": "15 m"}, "outside")]
)
def test_plates_beyond_the_main_dimensions_are_refused(change, said):
    with pytest.raises(keelbook.KeelbookError, match=said):
        keelbook.calc("hull.longitudinal", BOX | LOADS | change, plates=FRAMED)


def test_a_trunk_counts_whatever_its_role():
    plates = FRAMED + "Trunk,other,4,8,4,10,14,longitudinal,0.7,3,dry"
    result = keelbook.calc("hull.scantlings", B="16 m", D="8 m", R_eH="235 MPa", plates=plates)
    axis = (8 * 4 + 8 * 8 + 2 * 9) / 26
    assert result.value("y_D", "m") == pytest.approx((10 - axis) * (0.9 + 0.2 * 4 / 16))


def test_shear_is_checked_at_the_ends_of_the_midship_region():
    inertia, moment = 2 * 0.014 * (16 * 4**2 + 8**3 / 12), 0.014 * (16 * 4 + 2 * 4 * 2)
    allowed = 110e3 * 0.014 * inertia / (0.5 * moment)
    wave = 0.3 * (10.75 - 2**1.5) * 100 * 16 * 1.5
    force = f"{allowed - 0.95 * wave} kN"
    given = BOX | LOADS | {"Q_s_pos": force, "Q_s_neg": force}
    result = keelbook.calc("hull.longitudinal", given, plates=FRAMED)
    assert result.value("Q_p_pos", "kN") == pytest.approx(allowed - wave, rel=1e-4)
    assert result.value("Q_p_neg", "kN") == pytest.approx(allowed - 152 / 165 * wave, rel=1e-4)
    section = result.record.sections[0]
    verdicts = {check.name: check.verdict for check in section.checks}
    found = [verdicts[name] for name in ("shear", "positive_shear", "negative_shear")]
    assert found == ["pass", "fail", "pass"]
    # Each capacity is worked for the plate that limits it.
    worked = {step.name.rpartition(".")[2]: step.worked for step in section.steps}
    assert [worked[name][0].row for name in ("M_ph", "M_ps", "F_c")] == [0, 2, 1]


def test_light_ship_keeps_its_mass_and_centre_and_shear_can_fail(tmp_path):
    tables = {
        "bonjean": "x [m],d [m],A [m^2]\n0,10,200\n100,10,200",
        "loads": "name,P [t],x_1 [m],x_2 [m],x [m]\nCargo,1000,40,70,44",
        "permissible": "x [m],M_min [MN*m],M_max [MN*m],Q_min [kN],Q_max [kN]\n"
        "0,-900,900,-100,100\n100,-900,900,-100,100",
    }
    light = {"P_light": "3000 t", "x_light": "48 m", "k_light": "1.2", "x_AP": "0 m"}
    found = calc("hull.still_water", tmp_path, tables, **light, x_FP="100 m")["sections"][0]
    assert found["values"]["Delta"]["value"] == pytest.approx(4000)
    assert found["values"]["LCG"]["value"] == pytest.approx(47)
    assert {c["name"]: c["verdict"] for c in found["checks"]} == {
        "bending": "pass",
        "shear": "fail",
    }


def test_buckling_of_a_tee_and_an_angle(tmp_path):
    # The formulas of S11.5.2.2, worked apart, with the least of all numbers of half waves.
    rows = "T,tee,300,10,120,15,3,1,0,0.7,up,3\nA,angle,200,9,90,12,3,1,8,0.7,down,4\n"
    rows += "F,flat_bar,200,12,,,3,4,8,0.7,down,3"
    ship = SHIP | {"L": "100 m", "D": "8 m", "R_eH": "235 MPa", "L_ext": "105 m"}
    tables = {"plates": FRAMED, "longitudinals": ROWS + rows}
    found = calc("hull.longitudinal", tmp_path, tables, **ship, **LOADS)["sections"][0]
    rows = found["tables"]["longitudinals"]["rows"]
    assert [r["sigma_ET"] for r in rows] == pytest.approx([518.3, 1252.8, 361.5], abs=0.1)
    assert [r["sigma_EW"] for r in rows] == pytest.approx([616.8, 1085.3, 1957.0], abs=0.1)
    assert {c["name"]: c["verdict"] for c in found["checks"]}["rule_length"] == "fail"


def test_a_bulb_flat_against_the_rule_s_formulas():
    # 160 × 10 of 21.6 cm², 38 mm across: a bulb 20 mm thick on a web of 140 mm. Dry, on 14 mm.
    h, t, b, f, s, span, modulus = 140, 10, 38, 20, 0.7, 3, 206000
    i_t = (h * t**3 + b * f**3 * (1 - 0.63 * f / b)) / 3e4
    i_p = (h**3 * t / 3 + h**2 * b * f) / 1e4
    i_w = b**3 * h**2 / (12e6 * (b + h) ** 2) * (f * (b**2 + 2 * b * h + 4 * h**2) + 3 * t * b * h)
    areas, heights = np.array([700 * 14, h * t, b * f]), np.array([-7, h / 2, h + f / 2])
    inertia = areas @ (
        (heights - np.average(heights, weights=areas)) ** 2 + np.r_[14, h, f] ** 2 / 12
    )
    rows = (
        "name,shape,h [mm],t [mm],b_f [mm],F [cm2],count,y [m],z [m],a_y [m],web,l [m],exposure\n"
    )
    rows += "Bulbs,bulb,160,10,38,21.6,11,0.7,0.007,0.7,up,3,dry"
    result = keelbook.calc("hull.girder_buckling", BOX | LOADS, plates=FRAMED, longitudinals=rows)
    (row,) = result.table("longitudinals")
    k_p = 1 - row["sigma_al"] / (0.9 * 4 * modulus * (14 / 700) ** 2)
    spring = k_p * modulus * 14**3 / (3e3 * s * (1 + 1.33 * k_p * h * 14**3 / (1e3 * s * t**3)))
    k, m = spring * span**4 / (np.pi**4 * modulus * i_w) * 1e6, np.arange(1, 30)
    warping = np.pi**2 * modulus * i_w / (1e4 * i_p * span**2) * min(m**2 + k / m**2)
    assert row["sigma_ET"] == pytest.approx(warping + 0.385 * modulus * i_t / i_p)
    # The method leaves out the bulb's own inertia, which is 0.2 % of the whole.
    column = 0.001 * modulus * inertia / 1e4 / (areas.sum() / 100 * span**2)
    assert 0.997 * column < row["sigma_EC"] <= column
    assert result.table("parts")[-1]["A_i"] == pytest.approx(11 * 21.6)


@pytest.mark.parametrize(
    ("first", "count", "bare"),
    [
        (0.7, 11, []),
        (0.7, 10, ["Outer"]),
        (0.35, 11, []),
        (0.5, 11, ["Inner"]),
        (4.2, 6, ["Inner", "Outer"]),
    ],
)
def test_a_missing_longitudinal_is_noticed(first, count, bare):
    # A panel runs over the seam at 4 m, and over the centreplane where no girder stands there.
    plates = FRAMED.replace(
        "Bottom,bottom,0,0,8,0",
        "Inner,bottom,0,0,4,0,14,longitudinal,0.7,3,dry\nOuter,bottom,4,0,8,0",
    )
    plates += "Girder,other,0,0,0,0.6,14,longitudinal,0.7,3,dry" * (first == 0.7)
    rows = ROWS + f"Row,flat_bar,200,14,,,{count},{first},0,0.7,up,3"
    result = keelbook.calc("hull.girder_buckling", BOX | LOADS, plates=plates, longitudinals=rows)
    found = [row["name"] for row in result.table("plates") if row["bay"] > 0.714]
    assert found == [*bare, "Side", "Deck"]
    (listed,) = (each for each in result.unchecked if each.name == "plate_buckling")
    assert [path[-1] for path in listed.where] == found


ROW = "Row,flat_bar,200,14,,,11,0.7,0,0.7,up,3\n"


@pytest.mark.parametrize(
    ("plate", "row"),
    [
        ("Copy,deck,0,8,8,8,14,longitudinal,0.7,3,dry", ""),
        ("Copy,stringer,6.5,8,8,8,20,longitudinal,0.7,3,dry", ""),
        ("", "Copy,flat_bar,200,14,,,1,2.1,0,0,up,3"),
    ],
)
def test_steel_that_is_entered_twice_is_refused(plate, row):
    tables = {"plates": FRAMED + plate, "longitudinals": ROWS + ROW + row}
    said = refusal(keelbook.calc, "hull.girder_buckling", BOX | LOADS | tables)
    assert '"Copy" take up the same place' in said


def test_a_doubler_counts():
    plates = FRAMED + "Doubler,other,6,8.017,8,8.017,20,longitudinal,0.7,3,dry"
    result = keelbook.calc("hull.girder_buckling", BOX | LOADS, plates=plates)
    assert result.table("parts")[-1]["A_i"] == pytest.approx(400)


@pytest.mark.parametrize("span", [1, 3])
def test_a_span_shorter_than_its_panels_is_warned_of(span):
    rows = ROWS + ROW.replace("up,3", f"up,{span}")
    result = keelbook.calc("hull.girder_buckling", BOX | LOADS, plates=FRAMED, longitudinals=rows)
    assert ("struts or brackets" in result.text()) == (span < 3)


def test_a_section_without_its_plates_is_refused():
    sections = "name,x [m],M_s_hog [kN*m],M_s_sag [kN*m],Q_s_pos [kN],Q_s_neg [kN]\n"
    sections += "Aft,20,0,0,0,0\nFore,80,0,0,0,0"
    others = FRAMED.replace("\n", ",Aft\n").replace("exposure,Aft", "exposure,section")
    tables = {"plates": FRAMED, "cross_sections": sections, "other_plates": others}
    said = refusal(keelbook.calc, "hull.longitudinal", BOX | LOADS | tables)
    assert "cross_sections, row 3" in said
    assert "no row of other_plates" in said


@pytest.mark.parametrize(("deck", "status"), [("11", 0), ("1", 1)])
def test_another_section_in_the_tanker_s_members_is_no_all_clear(tmp_path, deck, status):
    case = keelbook.new("tanker-girder", tmp_path)
    members = TANKER.with_name("members.csv").read_text(encoding="utf-8")
    members = members.replace("plating,horizontal,1,11", f"plating,horizontal,1,{deck}")
    (tmp_path / "members.csv").write_text(members.replace("profile,10", f"profile,{deck}"))
    outcome = run("check", case, "--json")
    record = outcome.json()
    assert outcome.status == status
    assert {c["verdict"] for c in record["sections"][1]["checks"]} == {"none"}
    parts = keelbook.check(case).record.sections[1].walk()
    assert not any(check.verdict == "pass" for part in parts for check in part.checks)
    left = {each["name"] for each in record["unchecked"] if each["method"] == "hull.girder"}
    assert left == {"still_water", "minimum_modulus", "shear", "buckling", "grades"}


def test_the_tanker_s_summary_counts_the_grades_and_drops_the_guide_s_groups():
    said = " ".join(run("check", REPORTS / "tanker-girder/case.toml").out.split())
    assert "S6.1 13 of 13 all" in said
    assert "unconfirmed" not in said
    assert "thickness allowed" not in said
    listed = said.partition("Not applicable: grade D")[2].partition("given as an input")[0]
    assert f"Not applicable: {listed.count('(')}." in said


def test_the_guide_s_method_takes_the_section_of_the_iacs_check(write):
    tables = f'plates = """{FRAMED}"""\nM_s_hog = "0 kN*m"\nM_s_sag = "0 kN*m"\n'
    case = 'format = 1\n[inputs]\nL = "100 m"\nB = "16 m"\nD = "8 m"\nC_b = 0.8\n'
    case += 'R_eH = "235 MPa"\n[[section]]\nid = "iacs"\nmethod = "hull.longitudinal"\n'
    case += f'[section.inputs]\n{tables}[[section]]\nid = "girder"\nmethod = "hull.girder"\n'
    case += 'inputs = { ship_type = "tanker", d = "5 m", members = { from = "iacs.beam" } }'
    result = keelbook.check(write("case.toml", case))
    assert result.value("girder.I") == pytest.approx(2 * 0.014 * (16 * 4**2 + 8**3 / 12))
    assert "minimum_modulus" not in {each.name for each in result.unchecked}


def test_the_cargo_ship_s_limits_are_within_what_her_sections_allow():
    allowed = keelbook.check(REPORTS / "cargo-midship").table("permissible")
    limits = np.loadtxt(REPORTS / "cargo-ship/permissible.csv", delimiter=",", skiprows=1).T
    x = [row["x"] for row in allowed]
    assert (x[0], x[-1]) == pytest.approx(limits[0, [0, -1]])
    at = np.union1d(x, limits[0])
    for name, limit, scale in zip(
        ("M_min", "M_max", "Q_min", "Q_max"), limits[1:], (1e3, 1e3, 1, 1), strict=True
    ):
        capacity = np.interp(at, x, [row[name] for row in allowed])
        assert (capacity / (scale * np.interp(at, limits[0], limit)) >= 1).all()


def test_a_hold_s_allowable_mass_is_checked_in_every_condition():
    loads = "name,condition,P [t],x_1 [m],x_2 [m],z [m]\nHull,,4000,0,100,5\nHold,,100,40,60,5\n"
    loads += "Hold,Heavy,950,40,60,5\nHold,Light,500,40,60,5\nWell,Light,50,10,20,5"
    result = keelbook.calc(
        "hull.loading_manual",
        {"L": "100 m", "category": "I", "conditions": "name\nLight\nHeavy", "loads": loads},
        bonjean="x [m],d [m],A [m^2]\n0,10,200\n100,10,200",
        local_loads="name,p [t/m^2],P_max [t]\nHold,,1000\nDeck,2,\nHatch,,50\nWell,2,",
    )
    (check,) = result.record.sections[0].checks
    assert check.row_outcomes(4) == ["fail", "none", "unchecked", "none"]
    assert check.facts[0].left.value == 1050
    assert [each.where for each in result.unchecked if each.name == "spread"] == [(("Well",),)]


def test_cargo_without_an_allowable_load_is_not_checked():
    loads = "name,condition,category,P [t],x_1 [m],x_2 [m],z [m]\nHull,,light_ship,4000,0,100,5\n"
    loads += (
        "Hold 1,Full,cargo,900,60,80,5\nHold 2,Full,cargo,900,40,60,5\nCoils,Full,,90,20,40,5\n"
    )
    loads += "Hold 3,Full,cargo,0,20,40,5\nFuel,Full,stores,90,5,20,1"
    result = keelbook.calc(
        "hull.loading_manual",
        {"L": "100 m", "category": "I", "conditions": "name\nFull", "loads": loads},
        bonjean="x [m],d [m],A [m^2]\n0,10,200\n100,10,200",
        local_loads="name,P_max [t]\nHold 1,1000",
    )
    places = [each.where for each in result.unchecked if each.name == "unlisted"]
    assert places == [(("Hold 2",), ("Coils",))]


def test_the_loading_table_adds_up_to_the_displacement():
    result = keelbook.calc(
        "hull.still_water",
        {"x_AP": "0 m", "x_FP": "100 m", "P_ice": "40 t", "x_ice": "55 m"},
        bonjean="x [m],d [m],A [m^2]\n0,10,200\n100,10,200",
        loads="name,P [t],x_1 [m],x_2 [m]\nHold,960,40,70",
        P_light="4000 t",
        x_light="50 m",
        k_light=1.1,
    )
    rows = [(row["P"], row["x"]) for row in result.table("masses")]
    assert rows == [(4000, 50), (960, 55), (40, 55)]
    assert (result["Delta"].m, result["LCG"].m) == pytest.approx((5000, 51))
    assert result["DW"].m == 960, "ice is no deadweight: RS Part IV, 2.4.5"
    assert not {"M_lim", "Q_lim"} & result.record.sections[0].values.keys()
    assert {each.name for each in result.unchecked} == {"bending", "shear"}


def barge(permissible):
    """500 t on her last 10 m. The shear force is greatest where that load ends."""
    return keelbook.calc(
        "hull.still_water",
        bonjean="x [m],d [m],A [m^2]\n0,10,200\n100,10,200",
        loads="name,P [t],x_1 [m],x_2 [m]\nHull,5000,0,100\nEngine,500,0,10",
        permissible=permissible,
    )


@pytest.mark.parametrize(("start", "left"), [(5, set()), (15, {"peak"})])
def test_a_greatest_shear_force_beyond_the_limits_is_not_checked(start, left):
    header = "x [m],M_min [MN*m],M_max [MN*m],Q_min [MN],Q_max [MN]"
    result = barge(f"{header}\n{start},-900,900,-9,9\n95,-900,900,-9,9")
    assert result["x_peak"].m == pytest.approx(10)
    assert {each.name for each in result.unchecked} == left


def test_limits_on_the_moment_alone_give_none_for_the_shear_force():
    result = barge("x [m],M_min [MN*m],M_max [MN*m]\n0,-900,900\n100,-900,900")
    assert {"M_lim", "Q_lim"} & result.record.sections[0].values.keys() == {"M_lim"}
    assert {each.name for each in result.unchecked} == {"shear"}


@pytest.mark.parametrize(("moment", "verdict"), [(80, "pass"), (90, "fail")])
def test_a_panel_that_a_stringer_cuts_short_is_no_stronger_than_is_taken(moment, verdict):
    plates = FRAMED.replace("8,0,8,8,14,longitudinal,0.7,3", "8,0,8,8,14,tees,0.7,4")
    given = BOX | LOADS | {"M_s_hog": "0 MN*m", "M_s_sag": f"{moment} MN*m", "plates": plates}
    result = keelbook.calc("hull.girder_buckling", given)
    side = result.table("plates")[1]
    # The rule's coefficient for a stringer at each depth below the deck; the axis is at 4 m.
    length = np.linspace(0.7, 4, 3301)
    m = 1.21 * (1 + (0.7 / length) ** 2) ** 2 * 2.1 / (1 - length / 4 + 1.1)
    assert side["m"] == pytest.approx(m.min(), rel=1e-5)
    # The stress is 138.3 or 143.1 MPa. A whole panel takes 144.6 MPa, and the weakest 141.3.
    (check,) = (c for c in result.record.sections[0].checks if c.name == "plate_buckling")
    assert check.row_outcomes(3)[1] == verdict


def test_a_heavy_load_without_ends_earns_no_pass_and_no_conclusion():
    result = keelbook.calc(
        "hull.loading_manual",
        {"L": "100 m", "category": "I", "conditions": "name\nLight"},
        loads="name,P [t],x [m],z [m]\nLight ship,4000,50,5",
        bonjean="x [m],d [m],A [m^2]\n0,10,200\n100,10,200",
        permissible="x [m],M_min [MN*m],M_max [MN*m],Q_min [MN],Q_max [MN]\n"
        "0,-900,900,-90,90\n100,-900,900,-90,90",
    )
    assert {"bending", "shear"} <= {each.name for each in result.unchecked}
    assert "taken as concentrated" in result.text()
    assert "Every condition" not in result.text()
