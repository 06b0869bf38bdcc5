"""A flooded box barge against closed forms and a separate calculation."""

import math

import numpy as np
import pytest
from hull_shapes import BOX_ROWS, barge_lever, hull, prism, wigley
from pytest import approx
from scipy.optimize import brentq

import keelbook
from keelbook.ship.damage import Flooding, Opening, flood, levers_at
from keelbook.ship.spaces import Part, capacity
from keelbook.solvers.contract import NoResult
from keelbook.solvers.subdivision import lost_buoyancy
from support import refusal

HOLD = Part(40, 60, -10, 10, 0, 10)
WING = Part(40, 60, 5, 10, 0, 10)


def flooded(*boxes, d=4, kg=7, **more):
    return flood(prism(), Flooding(d=d, kg=kg, parts=boxes, **more))


def test_hold_amidships():
    found = flooded(HOLD)
    assert (found.d_m, found.trim, found.theta_e) == approx((5, 0, 0), abs=1e-9)
    assert (found.gm, found.water) == approx((2.5 + 400 / 60 - 7, 2000))
    # At half its depth a box past the deck edge has a closed form.
    heels = np.radians(np.linspace(27, 89, 100_001))
    levers = np.cos(heels) * (5 - 5 / 12 / np.tan(heels) ** 2 - 5 / 6) - 2 * np.sin(heels)
    assert found.gz_max == approx(levers.max(), abs=1e-7)
    assert found.range == approx(np.degrees(heels[levers > 0][-1]), abs=1e-3)


def test_end_compartment_trims_the_shorter_barge_that_is_left():
    length, d = 90, 400 / 90
    bm_l = length**2 / (12 * d)
    slope = brentq(lambda t: t * (d / 2 + bm_l * (1 + t**2 / 2) - 7) - 5, 0, 1)
    found = flooded(Part(90, 120, -50, 50, -5, 50))
    assert (found.trim, found.d_m) == approx((100 * slope, d + 5 * slope), abs=1e-7)


@pytest.mark.parametrize("side", [1, -1])
def test_wing_compartment(side):
    area, centre = 1900, -750 / 1900
    d = 8000 / area
    bm = (100 * 20**3 / 12 - 20 * (10**3 - 5**3) / 3 - area * centre**2) / 8000
    tan = brentq(lambda t: t * (d / 2 + bm * (1 + t**2 / 2) - 7) + centre, 0, 1)
    found = flooded(WING if side == 1 else WING._replace(y_1=-10, y_2=-5))
    assert (found.side, found.theta_e) == approx((side, math.degrees(math.atan(tan))), abs=1e-5)
    assert (found.d_m, found.upright_gm) == approx((d - centre * tan, d / 2 + bm - 7))


def test_heel_and_trim_together():
    box = Part(70, 95, 0, 10, 1, 8, 0.85)
    heels = [-30, 0, 15, 40, 70]
    found = levers_at(prism(), Flooding(d=5, kg=6, parts=(box,)), heels)
    assert found == approx([barge_lever(5, 6, box, heel) for heel in heels], abs=2e-5)


@pytest.mark.parametrize("gm", [-0.2, -0.002])
def test_loll(gm):
    found = flooded(HOLD, kg=2.5 + 20 / 3 - gm)
    assert math.tan(math.radians(found.theta_e)) == approx(math.sqrt(-2 * gm / (20 / 3)), rel=1e-4)
    assert (found.upright_gm, found.range > 0) == (approx(gm), True)


def test_a_weight_off_the_centreline():
    tan = math.tan(math.radians(flooded(HOLD, tcg=-0.3).theta_e))
    assert tan * (2.5 + 20 / 3 * (1 + tan**2 / 2) - 7) == approx(0.3)


def test_a_stage_is_an_added_weight_with_a_free_surface():
    found = flooded(HOLD, stage=0.5)
    kg = (8000 * 7 + 1000 * 1.25) / 9000
    gm = 2.25 + (100 - 20) * 20**3 / 12 / 9000 - kg
    assert (found.d_m, found.water, found.gm) == approx((4.5, 1000, gm * 9000 / 8000))


@pytest.mark.parametrize(
    ("outcome", "box", "kg"),
    [
        ("sinks", Part(15, 85, -10, 10, 0, 10), 7),
        ("plunges", Part(60, 100, -10, 10, 0, 10), 7),
        ("capsizes", HOLD, 12),
    ],
)
def test_a_lost_ship_says_why(outcome, box, kg):
    row = {name: f"{value} m" for name, value in zip(box._fields, box.limits, strict=False)} | {
        "mu": 1
    }
    result = keelbook.calc(
        "subdivision.damaged_curve", offsets=BOX_ROWS, d="4 m", KG=f"{kg} m", flooded=[row]
    )
    values = {name: each.value for name, each in result.record.sections[0].values.items()}
    assert [values[name] for name in ("outcome", "GZ_max", "range", "s")] == [outcome, 0, 0, 0]
    assert result.verdict == "fail"
    assert "No result" in result.text()
    assert flooded(box, kg=kg).reason in [
        step.undefined for step in result.record.sections[0].steps
    ]


def test_only_an_unprotected_opening_ends_the_range_and_on_either_side():
    door, vent = Opening(50, -10, 6, weathertight=True), Opening(20, -8, 8)
    found = flooded(HOLD, openings=(door, vent))
    assert (found.side, found.ends, found.immersion[1]) == (-1, "opening", found.theta_v)
    assert found.range == found.theta_max == approx(math.degrees(math.atan(3 / 8)))
    assert found.immersion[0] == approx(math.degrees(math.atan(1 / 10)), abs=0.01)
    under = flooded(HOLD, openings=(Opening(20, 0, 4.5),))
    assert (under.range, under.gz_max, under.heights[0]) == approx((0, 0, -0.5))


def test_an_overlap_counts_once():
    parts = (HOLD._replace(x_2=55), HOLD._replace(x_1=45), WING, HOLD._replace(z_2=3))
    assert flooded(*parts).gz_max == approx(flooded(HOLD).gz_max)
    assert flooded(*parts).d_m == approx(5)
    assert "permeabilities differ" in refusal(flooded, HOLD, WING._replace(mu=0.6))


def test_boxes_that_fill_a_hull_add_up_to_it():
    lines = hull(wigley(21, 11))
    spans = [(-60, -13.7), (-13.7, 60)], [(-9, 2.2), (2.2, 9)], [(-1, 1.9), (1.9, 20)]
    boxes = [Part(*x, *y, *z) for x in spans[0] for y in spans[1] for z in spans[2]]
    assert sum(capacity(lines, box)[0] for box in boxes) == approx(lines.volume, rel=1e-12)


def arguments(**more):
    given = {"x": np.array([0, 0, 100, 100]), "z": np.array([0, 10] * 2), "y": np.full(4, 10)}
    box = Part(60, 80, 0, 10, 0, 10, 0.9)._asdict()
    return given | {name: np.array([value]) for name, value in box.items()} | more


def test_an_opening_into_a_flooded_room_does_not_count():
    def case(leads_to):
        columns = {"damage": "a", "part_of": "a", "room": "Hold", "leads_to": leads_to, "d": 4}
        columns |= {"KG": 6, "trim": 0, "stage": 1, "x_o": 70, "y_o": 5, "z_o": 1}
        return lost_buoyancy.many.solve(arguments(**{k: np.array([v]) for k, v in columns.items()}))

    assert case("Hold")["range"][0] > 30
    assert case("Engine room")["range"] == [0]


@pytest.mark.parametrize("stage", [1, 0.6])
def test_a_tampered_result_fails_its_residuals(stage):
    solver, given = lost_buoyancy.one, arguments(d=4, KG=7, stage=stage)
    found = {k: v for k, v in solver.solve(given).items() if not isinstance(v, NoResult)}
    words = {"outcome": "sinks", "side": "port", "ends": "opening", "ending": "Vent"}

    def holds(results):
        return all(abs(each.value) <= each.limit for each in solver.residuals(given, results))

    assert holds(found)
    changed = {name: words.get(name) or found[name] * 1.02 for name in found}
    assert [name for name in found if holds(found | {name: changed[name]})] == []


def test_a_symmetric_ship_heels_alike_to_port():
    boxes, vent = (HOLD._replace(x_1=60, x_2=75),), Opening(70, 9, 9)
    starboard = flooded(*boxes, openings=(vent,))
    port = flooded(*boxes, openings=(Opening(70, -9, 9),))
    assert (starboard.side, port.side) == (1, -1)
    assert (port.range, port.gz_max) == approx((starboard.range, starboard.gz_max))
    assert port.gz_max == approx(-barge_lever(4, 7, boxes[0], -port.theta_max), abs=2e-5)
