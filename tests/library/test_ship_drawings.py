"""The lines, the profile and the plans, on hulls whose outlines are known."""

import numpy as np
import pytest

import keelbook
from keelbook.record.storage import from_data
from keelbook.ship.hull import hull_from_offsets
from keelbook.ship.named import named
from keelbook.solvers.drawings.ship_views import general
from support import run

WEDGE = "x [m],z [m],y [m]\n" + "".join(
    f"{x},{z},{half * share}\n"
    for x, half in ((0, 4), (20, 8), (40, 8), (60, 8), (80, 6), (100, 2))
    for z, share in ((0, 0.5), (10, 1))
)
"""Flat-bottomed, with straight sides that flare to twice the breadth of the bottom."""


def drawings(*arguments):
    outcome = run("calc", *arguments, "--json")
    assert outcome.status < 2, outcome.err
    return {f.name: f for section in from_data(outcome.json()).walk() for f in section.figures}


def test_the_lines(write):
    found = drawings("buoyancy.hydrostatics", f"offsets={write('offsets.csv', WEDGE)}", "n_d=2")
    body = found["body_plan"].shapes
    labelled = {shape.label.en: (shape.x, shape.y) for shape in body if shape.label}
    assert labelled["0"] == ((-2, -4), (0, 10))
    assert labelled["80"] == ((3, 6), (0, 10))
    assert labelled["20…40"] == ((-8,), (10,))
    # The waterline at 4 m is 0.7 of the deck's breadth.
    plan = [shape for shape in found["sheer_plan"].shapes if shape.view == 1 and len(shape.x) > 2]
    widest = np.unique([max(shape.y) for shape in plan])
    assert widest == pytest.approx([4.8, 5.6, 6.4, 7.2, 8])


BARGE = "x [m],z [m],y [m]\n0,0,10\n0,10,10\n100,0,10\n100,10,10\n"
SPACES = """\
name,kind,x_1 [m],x_2 [m],y_1 [m],y_2 [m],z_1 [m],z_2 [m],mu
Hold,dry_cargo,30,70,-12,6,2,12,1
Wing tank,liquid,30,70,6,12,2,12,1
Bottom tank,liquid,30,70,-12,12,0,2,1
"""


def extents(shape):
    return min(shape.x), max(shape.x), min(shape.y), max(shape.y)


def test_each_space_is_cut_by_the_hull_and_named_where_it_shows(write):
    spaces = write(
        "spaces.csv", "".join(line.rpartition(",")[0] + "\n" for line in SPACES.splitlines())
    )
    frames = write("frames.csv", "frame,x [m]\n0,0\n50,30\n150,100\n")
    given = [f"offsets={write('o.csv', BARGE)}", f"compartments={spaces}", f"frames={frames}"]
    plan = drawings("buoyancy.capacity_plan", *given, "dH=5 m", "dH_hold=5 m")["plan"]
    labelled = {
        s.label.en: (s.view, s.fill, extents(s))
        for s in plan.shapes
        if s.kind == "area" and s.label
    }
    # Starboard is at the bottom of a plan.
    assert labelled == {
        "Hold": (0, "light", (30, 70, 2, 10)),
        "Wing tank": (1, "grey", (30, 70, -10, -6)),
        "Bottom tank": (2, "grey", (30, 70, -10, 10)),
    }
    ticks = {shape.label.en: shape.x[0] for shape in plan.shapes if shape.sign == "tick"}
    assert (ticks["20"], ticks["100"]) == (12, 65)


@pytest.mark.parametrize(("limits", "side"), [("6,12", 1), ("-12,-6", -1)])
def test_the_sea_stands_higher_on_the_flooded_side(write, limits, side):
    flooded = f"name,x_1 [m],x_2 [m],y_1 [m],y_2 [m],z_1 [m],z_2 [m],mu\nWing,60,80,{limits},0,12,1"
    given = [f"offsets={write('o.csv', BARGE)}", f"flooded={write('f.csv', flooded)}"]
    shapes = drawings("subdivision.damaged_curve", *given, "d=4 m", "KG=6 m")["flooding"].shapes
    along, across = (shape for shape in shapes if shape.pen == "water")
    assert 4 < np.mean(along.y) < along.y[1]
    assert side * (across.y[1] - across.y[0]) > 0
    in_plan = next(shape for shape in shapes if shape.view == 1 and shape.fill == "cross")
    assert extents(in_plan) == (60, 80, *sorted((-6 * side, -10 * side)))


def test_a_loading_is_drawn_in_its_spaces():
    # Half of the volume of a vee lies below 1/√2 of its depth.
    vee = hull_from_offsets([0, 0, 100, 100], [0, 10, 0, 10], [0, 10, 0, 10])
    limits = {"x_1": [10, 50], "x_2": [50, 90], "y_1": [-11] * 2, "y_2": [11] * 2}
    limits |= {"z_1": [0, 0], "z_2": [10, 10], "space": ["Tank", "Hold"]}
    loads = {"item": ["Tank", "Hold", "Crane"], "P": [2000, 900, 40], "fill": [0.5, np.nan, np.nan]}
    loads |= {"x_p": [30, 70, 95], "z_p": [5, 6, 14]}
    parts = general.draw({"hull": named("", vee.solid, code="vee")} | limits | loads)
    drawn = {part.shape.label.en: part.shape for part in parts}
    assert drawn["Tank\n50 %"].filled == pytest.approx(0.5**0.5, abs=0.002)
    assert drawn["Hold\n900 t"].fill == "hatch"
    assert (drawn["Crane\n40 t"].x, drawn["Crane\n40 t"].y) == ((95,), (14,))


def test_without_a_hull_the_loads_stand_on_a_rectangle(write):
    tables = {
        "loads": "name,P [t],z [m],x [m]\nShip,4000,5.5,2\nCargo,990,2,-8\nCrew,10,9,-30",
        "hydrostatics": "d [m],Delta [t],KM [m]\n4,4000,6.9\n6,6000,6.5",
        "kn": "Delta [t],theta [deg],KN [m]\n"
        + "".join(f"5000,{a},{a / 10}\n" for a in range(10, 90, 10)),
    }
    given = [f"{name}={write(f'{name}.csv', text)}" for name, text in tables.items()]
    given += ["edition=2024", "area=R1", "L=100 m", "L_wl=100 m", "B=16 m", "D=8 m", "x_AP=-50 m"]
    given += ["A_k=0 m^2", "A_v=700 m^2", "z_v=6 m", "theta_f=50 deg", "theta_deck=20 deg"]
    found = drawings("stability.condition", *given)
    assert "loading" not in found
    box, *others = found["loading_scheme"].shapes
    assert extents(box) == (-50, 50, 0, 8)
    assert [(shape.x, shape.y) for shape in others if shape.number] == [
        ((2,), (5.5,)),
        ((-8,), (2,)),
    ]


def test_the_index_draws_the_worst_flooding_that_is_survived(write):
    rooms = [("Aft", 0, 30), ("Short", 30, 34), ("Long", 34, 66), ("Fore", 66, 100)]
    tables = {
        "offsets": BARGE,
        "compartments": "name,kind,x_1 [m],x_2 [m],y_1 [m],y_2 [m],z_1 [m],z_2 [m]\n"
        + "".join(f"{name},void,{aft},{fore},-10,10,0,10\n" for name, aft, fore in rooms),
        "loadings": "draught,d [m],KG [m]\ns,6,7.8",
        "breaches": "name,draught,opened\nshort,s,2\nlong,s,3\nsunk,s,1-3",
    }
    given = [f"{name}={write(f'{name}.csv', text)}" for name, text in tables.items()]
    shapes = drawings("subdivision.floodings", *given, "ship_type=cargo", "stages=0")[
        "flooding"
    ].shapes
    assert {shape.label.en for shape in shapes if shape.fill == "cross"} == {"Long", ""}
    waterline = next(shape for shape in shapes if shape.pen == "water")
    assert waterline.y == pytest.approx([6 * 100 / (100 - 0.95 * 32)] * 2, abs=0.001)


def test_a_damage_plan_keeps_the_numbers_of_the_tables():
    flooded = keelbook.calc(
        "subdivision.damaged_curve",
        offsets=BARGE,
        d="4 m",
        KG="6 m",
        flooded="name,x_1 [m],x_2 [m],y_1 [m],y_2 [m],z_1 [m],z_2 [m],mu\n"
        "Hold,40,60,-10,10,0,10,0.1\n"
        "After cofferdam,30,31,8,10,0,2,1\nAfter cofferdam,30,31,8,10,2,4,1",
    )
    figure = next(f for f in flooded.record.sections[0].figures if f.name == "flooding")
    tags = {shape.label.en: shape.tag for shape in figure.shapes if shape.tag}
    assert tags == {"Hold": "1", "After cofferdam": "2, 3"}


def test_a_deckhouse_has_its_top_and_the_deck_line_keeps_to_the_deck(write):
    house = "name,x_1 [m],x_2 [m],y_1 [m],y_2 [m],z_1 [m],z_2 [m]\nHouse,70,90,-3,3,10,13\n"
    given = [f"offsets={write('o.csv', WEDGE)}", f"appendages={write('a.csv', house)}"]
    body = drawings("buoyancy.hydrostatics", *given, "n_d=2")["body_plan"].shapes
    at = [shape.label.en for shape in body].index("80")
    side, top = body[at : at + 2]
    assert side.x + top.x == pytest.approx((3, 6, 6, 3, 3, 0))
    assert side.y + top.y == pytest.approx((0, 10, 10, 10, 13, 13))
    heights = [z for shape in body if shape.kind == "line" and shape.pen == "thin" for z in shape.y]
    assert set(heights) == {10}


def test_a_deckhouse_that_is_part_of_the_hull_has_its_top_too(write):
    barge = ((0, 0), (6, 0), (6, 10), (0, 10))
    housed = (*barge[:3], (3, 10), (3, 13), (0, 13))
    stations = {0: barge, 20: barge, 60: barge, 70: housed, 80: housed, 90: barge, 100: barge}
    rows = "".join(f"{x},{y},{z}\n" for x, points in stations.items() for y, z in points)
    sections = write("s.csv", "x [m],y [m],z [m]\n" + rows)
    body = drawings("buoyancy.hydrostatics", f"sections={sections}", "n_d=2")["body_plan"].shapes
    lines = [list(zip(shape.x, shape.y, strict=True)) for shape in body if shape.kind == "line"]
    assert any(np.allclose(line[-2:], [(3, 13), (0, 13)], atol=1e-3) for line in lines)
    heights = [z for shape in body if shape.kind == "line" and shape.pen == "thin" for z in shape.y]
    assert heights == pytest.approx([10] * len(heights), abs=1e-3)
