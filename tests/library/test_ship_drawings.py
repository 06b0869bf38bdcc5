"""The lines, the profile and the plans, on hulls whose outlines are known."""

import numpy as np
import pytest

from keelbook.record.storage import from_data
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
    named = {shape.label.en: (shape.x, shape.y) for shape in body if shape.label}
    assert named["0"] == ((-2, -4), (0, 10))
    assert named["80"] == ((3, 6), (0, 10))
    assert named["20…40"] == ((-8,), (10,))
    # The waterline at 4 m is 0.7 of the deck's breadth.
    plan = [shape for shape in found["sheer_plan"].shapes if shape.view == 1 and len(shape.x) > 2]
    widest = np.unique([max(shape.y) for shape in plan])
    assert widest == pytest.approx([4.8, 5.6, 6.4, 7.2, 8])
