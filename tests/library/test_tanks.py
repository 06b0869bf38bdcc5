"""Fillings and free surfaces, against closed forms for a box tank of 20 × 10 × 4 m."""

from math import atan, cos, radians, sin, tan

import openpyxl
import pytest

import keelbook
from support import refusal

I_X = 20 * 10**3 / 12
HEAD = "tank,H [m],V [m^3],x [m],y [m],z [m],i_x [m^4]"
LEVELS = [
    (0, 0, 0, 0, 0, 0),
    *((h, 200 * h, 40, 0, 1 + h / 2, I_X * (h < 4)) for h in (1, 2, 3, 4)),
]
HULL = {"offsets": "x [m],z [m],y [m]\n0,0,10\n0,20,10\n100,0,10\n100,20,10"}
SPACE = "name,kind,x_1 [m],x_2 [m],y_1 [m],y_2 [m],z_1 [m],z_2 [m]\nT,{},30,50,-5,5,1,5"


def soundings(*tanks, levels=LEVELS):
    rows = (",".join(map(str, (tank, *row))) for tank in tanks for row in levels)
    return "\n".join([HEAD, *rows])


def run(fillings, **more):
    given = {"conditions": [{"name": "A"}], "fillings": fillings} | more
    tables = {} if "compartments" in more else {"soundings": soundings("T")}
    return keelbook.calc("stability.tanks", tables | given)


def liquid(row, **more):
    return run([{"tank": "T", "rho_l": "0.8 t/m^3"} | row], **more).table("liquids")[0]


@pytest.mark.parametrize("source", [{}, HULL | {"compartments": SPACE.format("liquid")}])
@pytest.mark.parametrize(
    "row", [{"P": "80 t"}, {"V": "100 m^3"}, {"fill": "12.5 %"}, {"H": "0.5 m"}]
)
def test_each_way_of_filling_gives_the_same_liquid(row, source):
    found = liquid(row, **source)
    assert [found[n] for n in ("P", "x", "z", "m_l")] == pytest.approx([80, 40, 1.25, 0.8 * I_X])


@pytest.mark.parametrize(
    ("row", "category", "counted"),
    [
        ({"fill": "97 %"}, "ballast", True),
        ({"fill": "98 %"}, "ballast", False),
        ({"fill": "0 %"}, "stores", False),
        ({"fill": "0 %", "free_surface": "max"}, "stores", True),
        ({"fill": "100 %"}, "cargo", True),
        ({"fill": "50 %"}, "dry_cargo", False),
    ],
)
def test_which_free_surfaces_count(row, category, counted):
    found = liquid(row, tanks=[{"name": "T", "category": category}])
    assert found["m_l"] == pytest.approx(0.8 * I_X * counted)


def test_a_full_cargo_tank_has_the_inertia_of_its_surface_at_five_degrees():
    """The void of 0.08 × 10 m becomes a triangle, whose long side is the surface."""
    side = (2 * 0.8 / tan(radians(5))) ** 0.5 / cos(radians(5))
    found = liquid({"fill": "99 %"}, **HULL, compartments=SPACE.format("liquid_cargo"))
    assert found["m_l"] == pytest.approx(0.8 * 20 * side**3 / 12, rel=1e-3)


def test_the_design_combination_counts_when_empty_but_not_in_dock():
    fuel = {"liquid": "fuel", "rho_l": "0.9 t/m^3"}
    tanks = [{"name": "T"} | fuel, *({"name": n, "group": "pair"} | fuel for n in "PS")]
    result = run(
        [{"tank": "T", "fill": "100 %"}],
        tanks=tanks,
        soundings=soundings("T", "P", "S"),
        conditions=[{"name": "A"}, {"name": "Dock", "docking": "yes"}],
    )
    found = {(row["condition"], row["tank"]): row["m_l"] for row in result.table("liquids")}
    pair = {("A", name): 0.9 * I_X for name in "PS"}
    assert found == pytest.approx({("A", "T"): 0, ("Dock", "T"): 0} | pair)


@pytest.mark.parametrize(("share", "counted"), [(0.99, True), (1.01, False)])
def test_a_small_tank_is_left_out(share, counted):
    moment = 0.8 * I_X * sin(radians(30)) * (1 + tan(radians(30)) ** 2 / 2)
    found = liquid({"fill": "50 %"}, Delta_min=f"{100 * moment * share:.1f} t")
    assert bool(found["m_l"]) == counted


def test_a_free_surface_that_the_case_waives_is_not_checked():
    row = {"tank": "T", "fill": "50 %", "rho_l": "1 t/m^3", "free_surface": "none"}
    result = run([row], tanks=[{"name": "T", "category": "ballast"}])
    assert [each.name for each in result.unchecked] == ["free_surface"]


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        ([{"tank": "T", "P": "900 t"}], "holds 800"),
        ([{"tank": "T", "H": "4.2 m"}], "sounded only to 4 m"),
        ([{"tank": "T", "P": "100 t", "fill": "50 %"}], "disagree"),
        ([{"tank": "U", "P": "1 t"}], "has no soundings"),
        ([{"tank": "T", "P": "1 t"}] * 2, "twice"),
        ([{"tank": "T", "P": "1 t", "condition": "B"}], "not in the table conditions"),
    ],
)
def test_a_filling_that_cannot_be_is_refused(rows, message):
    assert message in refusal(run, [row | {"rho_l": "1 t/m^3"} for row in rows])


def test_a_misspelt_tank_does_not_drop_out_of_the_design_combination():
    tanks = [{"name": "Fuel 1", "liquid": "fuel", "rho_l": "0.9 t/m^3"}]
    fillings = [{"tank": "T", "fill": "50 %", "rho_l": "1 t/m^3"}]
    text = refusal(run, fillings, tanks=tanks, soundings=soundings("T", "Fuel1"))
    assert "free surface is unknown" in text
    assert 'did you mean "Fuel1"' in text


def test_ullages_are_refused():
    ullages = soundings("T", levels=[(4 - h, *rest) for h, *rest in LEVELS])
    assert "ullage" in refusal(liquid, {"fill": "50 %"}, soundings=ullages)


def test_a_workbook_has_a_sheet_for_each_tank(tmp_path):
    workbook = openpyxl.Workbook()
    workbook.active.append(["Tank tables"])
    for title, scale in (("Peak (101)", 1), ("Deep (102)", 2)):
        sheet = workbook.create_sheet(title)
        sheet.append(HEAD.split(",")[1:])
        for h, volume, *rest in LEVELS:
            sheet.append([h, f"{volume * scale}^", *rest])
    workbook.save(tmp_path / "tanks.xlsx")
    source = {"file": str(tmp_path / "tanks.xlsx")}
    row = {"tank": "102", "fill": "50 %"}
    assert liquid(row, soundings=source | {"marks": "^"})["P"] == pytest.approx(640)
    assert "sheet Peak (101)" in refusal(liquid, row, soundings=source)


BARGE = HULL | {"area": "R1", "L": "100 m", "B": "20 m", "D": "20 m", "A_k": "0 m^2", "n_d": 2}
WIND = {"name": "A", "A_v": "1000 m^2", "z_v": "10 m", "theta_f": "42 deg"}


def test_at_a_large_heel_a_deep_tank_displaces_a_wide_one_from_the_combination():
    result = run(
        [{"tank": "Wide", "fill": "100 %"}],
        **HULL,
        compartments=SPACE.split("\n")[0]
        + "\nWide,liquid,30,50,-5,5,0,0.5\nDeep,liquid,50,70,-4,4,0,8",
        tanks=[{"name": name, "liquid": "water", "rho_l": "1 t/m^3"} for name in ("Wide", "Deep")],
        lever_correction="shift",
    )
    at = {row["theta"]: row for row in result.table("shifts")}
    assert at[30]["M_0"] == pytest.approx(I_X)
    assert at[30]["M"] == pytest.approx(20 * 8**3 / 12 * 0.5 * (1 + 1 / 6))


def test_the_levers_take_the_actual_shift():
    """Up to the corner the tank is wall-sided, and past it the liquid is a triangle."""
    result = keelbook.calc(
        "stability.booklet",
        BARGE | {"conditions": [WIND], "lever_correction": "shift"},
        compartments=SPACE.format("liquid"),
        loads="name,P [t],x [m],z [m]\nShip,20300,50.0985,7",
        fillings=[{"tank": "T", "H": "1 m", "rho_l": "1 t/m^3", "free_surface": "actual"}],
    )
    solid = (20300 * 7 + 200 * 1.5) / 20500
    assert result.table("conditions")[0]["z_g"] == pytest.approx(solid + I_X / 20500)
    intact = next(s for s in result.record.walk() if s.method == "stability.intact")
    levers = {row["theta"]: row["GZ"] for row in intact.tables["gz"].rows}
    heel = radians(30)
    assert atan(2 / 10) < heel
    base = (2 * 10 / tan(heel)) ** 0.5
    shift = (5 - base / 3) * cos(heel) + (base * tan(heel) / 3 - 0.5) * sin(heel)
    form = sin(heel) * (5 + 400 / 120 * (1 + tan(heel) ** 2 / 2))
    assert levers[30] == pytest.approx(form - solid * sin(heel) - 200 * shift / 20500, abs=1e-4)


@pytest.mark.parametrize(
    ("row", "moment"),
    [("98.5,", 1800), ("1,", 1800), ("100,cargo", 1800), ("100,stores", 1800), ("99,ballast", 0)],
)
def test_a_given_moment_is_never_dropped_in_silence(row, moment):
    loads = f"name,P [t],z [m],FSM [t*m],fill [%],category\nCargo,7000,5.95,1800,{row}"
    result = keelbook.calc("stability.loading", loads=loads)
    assert result.value("delta_h") == pytest.approx(moment / 7000)
    assert ("is not counted" in result.text(steps=False)) == (moment == 0)


def test_a_tank_that_widens_upwards_has_its_greatest_surface_at_its_top():
    """In a V-shaped hull it is 20 m long and 10 m wide at its top, 1 m above the keel."""
    hull = "x [m],z [m],y [m]\n0,0,0\n0,2,10\n100,0,0\n100,2,10"
    space = SPACE.format("liquid").replace("-5,5,1,5", "-10,10,0,1")
    row = {"P": "10 t", "free_surface": "max"}
    found = liquid(row, offsets=hull, compartments=space)
    assert found["i_max"] == pytest.approx(I_X, rel=1e-4)
