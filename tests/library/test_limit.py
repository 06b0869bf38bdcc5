"""No centre of gravity under the limit fails, on ships with real lines."""

import random
from pathlib import Path

import pytest

import keelbook

REPORTS = Path(__file__).parents[2] / "reports"
TUG = {"ship_type": "tug", "area": "R2", "L": "30 m", "B": "10.8 m", "D": "5.4 m", "A_k": "7 m^2"}
TOWING = {
    "BP": "340 kN",
    "propulsion": "azimuth_near",
    "l_tow": "7 m",
    "h_tow": "5.5 m",
    "L_h": "9.5 m",
    "D_stern": "5.7 m",
}
TRAWLER = {"area": "unrestricted", "L": "36 m", "B": "9 m", "D": "4.7 m", "A_k": "7 m^2"}
FISHING = {"ship_type": "fishing", "single_deck": "yes", "processing_crew": "no"}
FERRY = {"ship_type": "passenger", "area": "R2", "V_0": "12 knot", "M_p": "60 t*m"}
CARGO = {"area": "unrestricted", "L": "120 m", "B": "20 m", "D": "10.5 m", "A_k": "28 m^2"}
CARGO |= {"roll_agreed": "yes"}
LOW, HIGH = (150, 6), (2600, 15)
"""The windage: its area, and the height of its centre."""
VENT = "x [m],y [m],z [m]\n20,7,13"
NO_CRITERION = {"conditions", "declarations", "tow_lines_declared", "acceleration"}


def house(y_1, y_2):
    return f"name,x_1 [m],x_2 [m],y_1 [m],y_2 [m],z_1 [m],z_2 [m]\nA,6,26,{y_1},{y_2},4.7,7.5"


def hull(folder, tonnes, **more):
    files = {
        name: (REPORTS / folder / f"{name}.csv").read_text() for name in ("offsets", "openings")
    }
    return files | {"x_AP": "0 m", "Delta": f"{tonnes} t", "trim": "0 m"} | more


def limit_of(ship, lines, wind=LOW):
    lines, (area, z) = dict(lines), wind
    given = dict.fromkeys(("Delta_1", "Delta_2"), lines.pop("Delta")) | {
        "k_rails": "0 %",
        "k_moment": "0 %",
        "trim_lim": lines.pop("trim"),
        "windage": f"d [m],A [m^2],z_A [m],A_u [m^2]\n1,{area},{z},87\n{z - 1},{area},{z},87",
    }
    result = keelbook.calc("stability.limit_table", ship | lines | given)
    return result.table("limits")[0], [each.name for each in result.unchecked]


def heeled(ship, lines, side, wind=LOW):
    """What stability.intact asks of the hull, found apart from the search."""
    found = keelbook.calc("stability.cross_curves", lines | {"x_FP": ship["L"], "side": side})
    units = {"d": "m", "KM": "m", "L_wl": "m", "C_b": "", "theta_f": "deg", "theta_deck": "deg"}
    given = {name: f"{found.value(name)!r} {unit}".strip() for name, unit in units.items()}
    d = found.value("d")
    given |= {"A_v": f"{wind[0]} m^2", "z_v": f"{wind[1] - d / 2!r} m", "d_A": given["d"]}
    given |= {"A_p": "87 m^2"}
    levers = "\n".join(f"{row['theta']},{row['KN_u']!r}" for row in found.table("kn"))
    return ship | given | {"Delta": lines["Delta"], "kn": f"theta [deg],KN [m]\n{levers}"}


def not_met(given, kg):
    result = keelbook.calc("stability.intact", given | dict.fromkeys(("KG", "KG_0"), f"{kg:.3f} m"))
    failed = {c.name for s in result.record.walk() for c in s.checks if c.verdict == "fail"}
    return (failed | {each.name for each in result.unchecked}) - NO_CRITERION


@pytest.mark.parametrize(
    ("ship", "lines", "wind"),
    [
        (TUG | TOWING, hull("tug-stability", 595), LOW),
        (TRAWLER | FISHING, hull("fishing-stability", 530), LOW),
        (TRAWLER | FERRY, hull("fishing-stability", 480), LOW),
        (
            CARGO | {"ship_type": "ro_ro", "roll_agreed": "yes"},
            hull("cargo-ship", 9000, openings=VENT),
            HIGH,
        ),
    ],
    ids=["tug", "trawler", "ferry", "ro-ro"],
)
def test_every_criterion_is_met_under_the_limit_and_one_is_not_over_it(ship, lines, wind):
    limit, unchecked = limit_of(ship, lines, wind)
    top, given = limit["KG_max"], heeled(ship, lines, "starboard", wind)
    assert (limit["left_out"], unchecked) == (None, [])
    draw = random.Random(top)
    for drop in (0, draw.uniform(0, 0.05), draw.uniform(0.05, 0.5), draw.uniform(0.5, top / 3)):
        assert not_met(given, top - drop) == set()
    assert limit["governing"] in not_met(given, top + 0.001)


def test_an_asymmetric_hull_is_limited_by_her_worse_side_whichever_it_is():
    ship, limits = TRAWLER | FISHING, []
    for y, worse, better in (((-4, -1), "starboard", "port"), ((1, 4), "port", "starboard")):
        lines = hull("fishing-stability", 690, appendages=house(*y))
        limits.append(top := limit_of(ship, lines)[0]["KG_max"])
        weak, strong = heeled(ship, lines, worse), heeled(ship, lines, better)
        assert not_met(weak, top) | not_met(weak, top - 0.1) == set()
        assert not_met(weak, top + 0.001)
        assert not_met(strong, top + 0.001) == set()
    assert limits[0] == limits[1]


def own(limits, kg):
    """The master's own check at 600 t."""
    result = keelbook.calc(
        "stability.own_condition",
        {"offsets": hull("tug-stability", 600)["offsets"], "x_AP": "0 m", "L": "30 m"},
        d_max="3.5 m",
        trim_lim="0 m",
        loads=f"name,P [t],z [m],x [m]\nShip,600,{kg},14.2",
        limits=f"Delta [t],KG_max [m],complete\n{limits}",
    )
    return "not checked" if "height" in [u.name for u in result.unchecked] else result.verdict


def test_a_limit_without_the_towing_criteria_says_so_and_passes_no_loading():
    limit, unchecked = limit_of(TUG, hull("tug-stability", 595))
    assert (limit["left_out"], unchecked) == ("no_towing", ["incomplete"])
    assert own("500,4.5,no\n700,4.5,yes", 4) == "not checked"


def test_a_chord_over_a_hollow_limit_passes_no_loading_between_the_two():
    """4 + ((Δ − 750)/200)² is 4.5625 m at 600 t, where the chord gives 4.625 m."""
    limits = "550,5,yes\n650,4.25,yes\n750,4,yes"
    assert [own(limits, kg) for kg in (4.45, 4.6, 4.63)] == ["pass", "not checked", "fail"]


@pytest.mark.parametrize(
    ("least", "kg", "ballast", "stiff"),
    [
        ("4,3,2", 3.1, {}, False),
        ("4,3,2", 2.9, {}, True),
        ("4,,2", 1.9, {}, True),
        ("4,,", 1, {}, False),
        ("4,3,2", 2.9, {"in_ballast": "yes", "area": "R1"}, False),
        ("4,3,2", 2.9, {"in_ballast": "yes", "area": "R2-RSN"}, True),
    ],
)
def test_the_least_height_is_the_greater_of_the_two_rows_beside_her(least, kg, ballast, stiff):
    rows = [f"{mass},4.5,{z}" for mass, z in zip((450, 550, 650), least.split(","), strict=True)]
    result = keelbook.calc(
        "stability.own_condition",
        {"L": "30 m", "d_max": "3.5 m", "trim_lim": "0 m", "x_AP": "0 m"} | ballast,
        offsets="x [m],z [m],y [m]\n0,0,5\n0,5,5\n30,0,5\n30,5,5",
        loads=f"name,P [t],z [m],x [m]\nShip,600,{kg},15",
        limits="\n".join(["Delta [t],KG_max [m],KG_min [m]", *rows]),
    )
    assert ("stiff" in [each.name for each in result.unchecked]) == stiff


@pytest.mark.parametrize(
    ("gm", "remark", "area"),
    [(1, None, "unrestricted"), (6, "stiff", "unrestricted"), (1, None, "R2-RSN")],
)
def test_the_table_says_where_no_height_is_permitted(gm, remark, area):
    """A box of 100 × 20 m at 5 m has c = 0.422 and k_θ = 1.11, so a = 0.00327·h·θ_r.

    With 6 m asked by damage, that exceeds 0.3 for any roll over 15.3°.
    """
    result = keelbook.calc(
        "stability.limit_table",
        {"ship_type": "dry_cargo", "area": area, "A_k": "0 m^2", "roll_agreed": "yes"},
        **{"L": "100 m", "B": "20 m", "D": "12 m", "trim_lim": "0 m", "n_Delta": 2},
        Delta_1="10250 t",
        Delta_2="10250 t",
        offsets="x [m],z [m],y [m]\n0,0,10\n0,12,10\n100,0,10\n100,12,10",
        openings="x [m],y [m],z [m]\n50,5,13",
        windage="d [m],A [m^2],z_A [m]\n4,800,8\n6,600,9",
        damage_limits=f"d [m],GM [m]\n4,{gm}\n6,{gm}",
    )
    assert result.table("limits")[0].get("no_room") == remark
    notes = [note.name for part in result.record.walk() for note in part.notes]
    assert ("closed" in notes) == bool(remark)
    assert ("ballast" in notes) == (area != "R2-RSN"), "3.2.5 exempts her in ballast; 3.12 does not"
