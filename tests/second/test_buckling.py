"""The buckling methods against their second transcription, at seeded random inputs."""

from random import Random

import pytest
from second import buckling_draws as members
from second import grillage_draws as grillages

import keelbook

# Enough draws to reach every case that the source prints.
DRAWS = {
    members.margin: 15,
    members.interaction: 2,
    members.wave_moment: 20,
    members.hull_stress: 6,
    members.hull_shear: 6,
    members.hull_plate: 25,
    members.bilge: 10,
    members.corrugation: 10,
    members.longitudinal: 18,
    members.tripping: 25,
    members.flange: 10,
    members.pillar: 4,
    members.panel: 35,
    members.panel_stiffener: 2,
    members.web: 20,
    members.web_opening: 8,
    grillages.transverse_grillage: 15,
    grillages.longitudinal_grillage: 20,
    grillages.girder: 12,
}

# The transcription knows the source alone, so the results of theory are set too high to govern.
SOURCE_ALONE = {
    members.hull_plate: {"k_t": 9},
    members.longitudinal: {"sigma_Et": "1e9 MPa"},
    members.tripping: {"sigma_Et": "1e9 MPa"},
    members.panel: {"tau_Et": "1e9 MPa"},
    members.web: {"k_t": 9},
    members.web_opening: dict.fromkeys(("sigma_E1t", "sigma_E2t", "tau_Et"), "1e9 MPa"),
    grillages.transverse_grillage: {"k_t": 9},
}


@pytest.mark.parametrize("reading", DRAWS, ids=lambda reading: reading.__name__)
def test_the_two_transcriptions_agree(reading):
    random = Random(1)
    for _ in range(DRAWS[reading]):
        draw = members.Draw(random)
        expected = reading(draw)
        inputs = draw.inputs | SOURCE_ALONE.get(reading, {})
        result = keelbook.calc(f"buckling.{reading.__name__}", inputs, want=list(expected))
        met = {check.name: check.verdict == "pass" for check in result.record.sections[0].checks}
        found = {name: met[name] if name in met else result.value(name) for name in expected}
        assert found == pytest.approx(expected, rel=1e-7), draw.inputs
