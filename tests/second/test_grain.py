"""Filled holds, permissible moments and section 9 follow a second reading of the Grain Rules."""

import itertools

import numpy as np
import pytest
from second.grain_reading import filled, part_cargo, permissible_lever
from second.part_iv_reading import sin
from second.runs import checks, csv, run
from second.test_stability import Ship, agrees

PARTS = [
    (place, length, *hold, trimmed, girders, divided)
    for (place, girders), (length, *hold), trimmed, divided in itertools.product(
        [("hatch", "no"), ("end", "no"), ("end", "yes")],
        [
            (3, 20, 10, 0.8, 0.9, 1.2, 0),
            (9.5, 14, 10, 1.4, 0.5, 0.3, 0.4),
            (1, 30, 12, 0.1, 0.15, 0.9, 0.1),
        ],
        ["yes", "no"],
        ["no", "yes"],
    )
    if (girders, trimmed) != ("yes", "no")
]
HEADER = "name,place,l [m],b [m],b_h [m],d_g [m],d_e [m],h_c [m],v_c [m],trimmed,girders,divided"


def test_the_voids_of_filled_holds():
    result = run("grain_filled", {"parts": csv(HEADER, [(i, *p) for i, p in enumerate(PARTS)])})
    moments, voids = zip(*(filled(*each) for each in PARTS), strict=True)
    assert [row["M_p"] for row in result.table("parts")] == pytest.approx(moments, rel=1e-3)
    assert result.value("V_void", "m^3") == pytest.approx(sum(voids), rel=1e-3)


def test_the_permissible_moments():
    """The three rows are held by 12°, by the deck edge, and by the area up to flooding."""
    form = Ship(h=1.6, lever=1.1, peak=40)
    angles = {5000: (25, 60), 6000: (8, 60), 7000: (25, 27)}
    heights = [6, 6.8, 7.31]
    kn = [(Delta, t, form.gz(t) + 6 * sin(t)) for Delta in angles for t in np.arange(0, 81, 2)]
    given = {
        "hydrostatics": "d [m],Delta [t],KM [m]\n5,5000,7.6\n7,7000,7.6",
        "kn": csv("Delta [t],theta [deg],KN [m]", kn),
        "deck": csv("Delta [t],theta_deck [deg]", [(key, angles[key][0]) for key in angles]),
        "flooding": csv("Delta [t],theta_f [deg]", [(key, angles[key][1]) for key in angles]),
        "displacements": csv("Delta [t]", zip(angles)),
        "heights": csv("KG [m]", zip(heights)),
    }
    rows = run("grain_moments", given).table("moments")
    assert len(rows) == 9
    for row in rows:
        KG, Delta = row["KG"], row["Delta"]
        lever = permissible_lever(
            lambda t, KG=KG: form.gz(t) - (KG - 6) * sin(t), 7.6 - KG, *angles[Delta]
        )
        # The table rounds the lever down to a millimetre.
        assert lever - 0.00101 <= row["M_max"] / Delta <= lever + 1e-5


PART = {"P_grain": 1990, "DW": 6000, "existing": "no", "Delta": 8000, "B": 16, "h": 0.97}
PART |= {"L_full": 50, "V_d": 0.45, "mu": 1.2, "b": 15, "h_div": 2.41, "h_saucer": 1.66}
UNITS = {"P_grain": "t", "DW": "t", "Delta": "t", "mu": "m^3/t", "existing": ""}


@pytest.mark.parametrize(
    "change",
    [
        {},
        {"P_grain": 2010, "h": 0.95, "h_div": 2.39, "h_saucer": 1.64},
        {"P_grain": 5000, "existing": "yes", "B": 24, "b": 23, "h_div": 2.85, "h_saucer": 1.81},
        {"B": 8, "b": 8, "h": 0.29, "h_saucer": 1.19},
    ],
)
def test_a_part_cargo_without_authorization(change):
    case = PART | change
    given = {name: f"{value} {UNITS.get(name, 'm')}".strip() for name, value in case.items()}
    made = {each.name: each for each in checks(run("grain_part_cargo", given))}
    expected = list(part_cargo(**case))
    assert set(made) == {name for name, *_ in expected}
    assert [each for each in expected if not agrees(made[each[0]], *each)] == []
