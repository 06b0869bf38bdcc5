"""No volume of a mesh counts twice, and her baseline is where the methods take it."""

import re

import numpy as np
import pytest
from pytest import approx

import keelbook
from keelbook.ship.mending import mended
from keelbook.ship.solid import box
from support import refusal

BARGE = box(0, 100, -10, 10, 0, 10)


def test_bodies_that_share_an_edge_are_united():
    both = np.vstack([BARGE.triangles, box(0, 50, -10, 12, 0, 10).triangles])
    assert mended(both).solid.volume == approx(20_000 + 50 * 2 * 10)


def test_bodies_that_cannot_be_told_apart_are_refused():
    both = np.vstack([BARGE.triangles, box(0, 50, -10, 10, 0, 10).triangles])
    assert "passes through itself" in refusal(mended, both)


def test_a_bar_bent_through_itself_is_refused_with_the_place():
    x = [0, 100, 100, 40, 40, 50, 50, 90, 90, 0]
    y = [0, 0, 20, 20, -10, -10, 15, 15, 8, 8]
    points = np.array([(a, b, z) for z in (0, 10) for a, b in zip(x, y, strict=True)], dtype=float)
    quads = [(0, 1, 8, 9), (1, 2, 7, 8), (2, 3, 6, 7), (3, 4, 5, 6)]
    quads = [q[::-1] for q in quads] + [tuple(i + 10 for i in q) for q in quads]
    quads += [(i, (i + 1) % 10, (i + 1) % 10 + 10, i + 10) for i in range(10)]
    said = refusal(mended, points[np.array(quads)[:, [0, 1, 2, 0, 2, 3]].reshape(-1, 3)])
    along, across, _ = map(float, re.findall(r"= (\S+) m", said))
    assert 40 < along < 50 and 0 < across < 8


@pytest.mark.parametrize(("aside", "up"), [(0, -5), (2, 0), (-0.1, 0)])
def test_a_hull_drawn_from_another_origin_is_refused_until_it_is_given(aside, up):
    lines = [f"v {x} {y + aside} {z + up}" for x, y, z in BARGE.vertices]
    lines += [f"f {a} {b} {c}" for a, b, c in BARGE.faces + 1]
    hull = {"file": "\n".join(lines), "unit": "m"}
    assert f'["0 m", "{aside} m", "{up} m"]' in refusal(keelbook.calc, "buoyancy.lines", hull=hull)
    hull["origin"] = ["0 m", f"{aside} m", f"{up} m"]
    assert keelbook.calc("buoyancy.lines", hull=hull).value("D_mid") == approx(10)


def test_a_half_that_misses_the_centreplane_is_told_of():
    assert "2 m clear" in str(mended(box(0, 100, 2, 12, 0, 10).triangles, half=True).repairs[0])
    assert not mended(box(0, 100, 0, 10, 0, 10).triangles, half=True).repairs
