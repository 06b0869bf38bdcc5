"""The midship section as it is drawn."""

import math

import numpy as np
import pytest

from keelbook.record.storage import from_data
from keelbook.solvers.drawings.midship import section
from support import run

BOX = """\
name,shape,count,t [mm],b [m],F [cm2],z [m],y [m],a_y [m]
Deck,horizontal,1,8,5,,6,2.5,
Side,vertical,1,10,6,,3,5,
Bottom,horizontal,1,30,5,,0,2.5,
Longitudinals,profile,3,,,20,0.1,2,0.8
"""


@pytest.fixture
def drawn(write):
    def drawn(members, moment):
        given = ["D=6 m", "B=10 m", f"M={moment} kN*m", "ship_type=tanker", "R_eH=235 MPa"]
        given += ["L=60 m", "d=4 m"]
        outcome = run("calc", "hull.girder", *given, f"members={write('m.csv', members)}", "--json")
        figures = from_data(outcome.json()).sections[0].figures
        return next(figure for figure in figures if figure.name == "section").shapes

    return drawn


def numbered(shapes):
    return {shape.number: shape for shape in shapes if shape.number}


def test_members_lie_where_the_table_puts_them(drawn):
    shapes = drawn(BOX, 1000)
    assert {number: (s.x, s.y) for number, s in numbered(shapes).items()} == {
        1: ((0, 5), (6, 6)),
        2: ((5, 5), (0, 6)),
        3: ((0, 5), (0, 0)),
        4: ((1.2, 2, 2.8), (0.1, 0.1, 0.1)),
    }
    (axis,) = (shape for shape in shapes if shape.kind == "level")
    assert axis.y[0] == pytest.approx((400 * 6 + 600 * 3 + 60 * 0.1) / 2560)
    assert not any("Schematic" in shape.key.en or shape.pen == "heavy" for shape in shapes)


def test_only_the_overstressed_member_is_marked(drawn):
    # I = 2.94 m⁴ and e = 1.64 m: 148 MPa in the deck and 56 MPa in the bottom, against 106 MPa.
    assert [n for n, s in numbered(drawn(BOX, 100_000)).items() if s.pen == "heavy"] == [1]


def test_without_coordinates_it_is_a_schematic_that_says_so(drawn):
    shapes = drawn("\n".join(line.rsplit(",", 2)[0] for line in BOX.splitlines()), 1000)
    assert any(shape.key.en.startswith("Schematic") for shape in shapes)
    assert [numbered(shapes)[number].x for number in (1, 2, 3)] == [(0, 5), (5, 5), (0, 5)]


def test_a_bilge_between_its_ends_bulges_outwards():
    cells = {"r": 2, "y_1": 8, "z_1": 2, "y_2": 6, "z_2": 0, "z": math.nan}
    given = {"name": ["Bilge"], "shape": ["bilge"]} | {name: [v] for name, v in cells.items()}
    arc = next(iter(section.draw(given))).shape
    assert np.hypot(np.array(arc.x) - 6, np.array(arc.y) - 2) == pytest.approx(2)
    assert (arc.x[0], arc.y[0], arc.x[-1], arc.y[-1]) == pytest.approx((6, 0, 8, 2))


def test_of_very_many_members_only_the_plates_are_numbered(drawn):
    shapes = drawn(
        BOX + "".join(f"Bar {i},profile,1,,,1,{i / 20},4.9,\n" for i in range(100)), 1000
    )
    assert sorted(numbered(shapes)) == [1, 2, 3]
    assert sum(shape.kind == "mark" for shape in shapes) == 101
