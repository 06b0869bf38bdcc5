"""A thinner plate, a weaker steel or a greater load never turns a failure into a pass.

Seeded designs are worsened one input at a time. Their least margin must not grow, since a margin
that grows turns a failure into a pass at some load.
"""

from random import Random

import pytest
from second import buckling_draws as members
from second import grillage_draws as grillages

import keelbook

LOADS = {"sigma_c", "sigma_b", "sigma_x", "sigma_y", "tau", "q", "h_1", "M", "M_pl", "P", "f_1"}
STRENGTHS = {"R_eH", "s", "s_w", "s_f", "I", "I_0", "I_t", "I_g0", "I_b", "I_f", "W"}
EXCEPTIONS = {
    # The stress is given, so thinner plating puts a smaller force on its stiffeners.
    "longitudinal": {"s"},
    "panel": {"s"},
    "panel_stiffener": {"s"},
    "transverse_grillage": {"s"},
    # The source credits a thinner web with more restraint; I_0 is part of the polar moment.
    "tripping": {"s_w", "I_0"},
    # The source applies (5-2) below half the yield stress too, which is hard on a strong steel.
    # With σ_E given, a smaller I is a smaller area and so a smaller force.
    "longitudinal_grillage": {"R_eH", "I"},
    "girder": {"R_eH"},
}
DRAWS = [
    members.hull_plate,
    members.bilge,
    members.corrugation,
    members.longitudinal,
    members.tripping,
    members.flange,
    members.pillar,
    members.panel,
    members.panel_stiffener,
    members.web,
    members.web_opening,
    grillages.transverse_grillage,
    grillages.longitudinal_grillage,
    grillages.girder,
]


def least_margin(method, inputs):
    checks = keelbook.calc(method, inputs).record.sections[0].checks
    # A flange's proportions restate its other check, on another scale.
    return min(c.severity[1] for c in checks if c.verdict != "none" and c.name != "proportions")


def scaled(inputs, name, factor):
    number, unit = inputs[name].split(" ", 1)
    return inputs | {name: f"{float(number) * factor} {unit}"}


@pytest.mark.parametrize("reading", DRAWS, ids=lambda reading: reading.__name__)
def test_a_worse_member_has_no_greater_margin(reading):
    random, name = Random(3), reading.__name__
    for _ in range(3):
        reading(draw := members.Draw(random))
        inputs = {"R_eH": "315 MPa"} | draw.inputs
        if name == "panel_stiffener":
            inputs["I"] = "1500 cm^4"
        elif name != "pillar" and inputs.get("load") != "shear":
            inputs.setdefault("sigma_c", "90 MPa")
        margin = least_margin(f"buckling.{name}", inputs)
        for key in sorted(inputs.keys() & (LOADS | STRENGTHS) - EXCEPTIONS.get(name, set())):
            worse = scaled(inputs, key, 1.05 if key in LOADS else 0.95)
            assert least_margin(f"buckling.{name}", worse) <= margin + 1e-6, (key, inputs)


@pytest.mark.parametrize("seed", range(3))
def test_a_worse_hull_has_no_greater_margin(seed):
    """The exception is a member just across the neutral axis from the governing fibre."""
    random = Random(seed)
    members = [
        {"name": name, "shape": shape, "t": f"{random.uniform(8, 20)} mm", "b": "8 m", "z": z}
        for name, shape, z in (
            ("Deck", "horizontal", "8 m"),
            ("Side", "vertical", "4 m"),
            ("Bottom", "horizontal", "0 m"),
        )
    ]
    ship = {"ship_type": "tanker", "L": "110 m", "B": "16 m", "d": "6 m", "D": "8 m"}
    ship |= {"R_eH": "315 MPa", "members": members}
    worse = [scaled(ship, "L", 1.05), scaled(ship, "d", 1.05), scaled(ship, "R_eH", 0.95)]
    for index, member in enumerate(members):
        thinner = [*members[:index], scaled(member, "t", 0.9), *members[index + 1 :]]
        worse += [ship | {"members": thinner}] if member["name"] != "Side" else []
    margin = least_margin("hull.girder", ship)
    assert all(least_margin("hull.girder", each) < margin for each in worse)
