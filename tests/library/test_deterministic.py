"""Part V, sections 3 to 5: the boundaries between cases, and damaged curves with closed forms."""

import math

import numpy as np
import pytest

import keelbook
from keelbook.solvers.subdivision import damaged_levers
from results import verdicts
from support import refusal

FLOODED = {
    "ship_type": "cargo",
    "L_1": "100 m",
    "h": "0.5 m",
    "f": "1 m",
    "theta_f": "90 deg",
    "deck_immersed": "no",
}
ANGLES = np.arange(0, 61, 2.5)
SINE = 0.2 * np.sin(np.pi * (ANGLES - 6) / 40)
"""Positive from 6° to 46°, with its crest of 0.2 m at 26°."""


@pytest.fixture
def judge(write):
    def judge(angles, levers, **changes):
        rows = "".join(f"{angle},{lever}\n" for angle, lever in zip(angles, levers, strict=True))
        table = write("gz.csv", "theta [deg],GZ [m]\n" + rows)
        return keelbook.calc("subdivision.criteria", FLOODED | {"gz": table} | changes)

    return judge


@pytest.mark.parametrize(
    ("ship_type", "grade", "length", "location"),
    [
        ("oil_tanker", {}, 150, "between_except_machinery"),
        ("oil_tanker", {}, 150.1, "machinery_alone"),
        ("oil_tanker", {}, 225.1, "anywhere"),
        ("oil_tanker", {"machinery_aft": "no"}, 200, "anywhere"),
        ("chemical_tanker", {"chemical_type": "type_1"}, 60, "anywhere"),
        ("chemical_tanker", {"chemical_type": "type_2"}, 150, "machinery_alone"),
        ("chemical_tanker", {"chemical_type": "type_2"}, 150.1, "anywhere"),
        ("chemical_tanker", {"chemical_type": "type_3"}, 124.9, "except_machinery"),
        ("chemical_tanker", {"chemical_type": "type_3"}, 125, "machinery_alone"),
        ("chemical_tanker", {"chemical_type": "type_3"}, 225.1, "anywhere"),
        ("gas_carrier", {"gas_type": "1G"}, 60, "anywhere"),
        ("gas_carrier", {"gas_type": "2G"}, 150, "machinery_alone"),
        ("gas_carrier", {"gas_type": "2G"}, 150.1, "anywhere"),
        ("gas_carrier", {"gas_type": "2PG"}, 70, "between"),
        ("gas_carrier", {"gas_type": "3G"}, 80, "between"),
        ("gas_carrier", {"gas_type": "3G"}, 79.9, "between_except_machinery"),
    ],
)
def test_where_a_tanker_is_damaged(ship_type, grade, length, location):
    ship = {"ship_type": ship_type, "L_1": f"{length} m", "machinery_aft": "yes"} | grade
    result = keelbook.calc("subdivision.flooded_compartments", ship, want=["location"])
    assert result["location"] == location


@pytest.mark.parametrize(
    ("ship_type", "rules", "dry", "immersed", "equalised"),
    [
        ("cargo", "section_3", 20, 20, 12),
        ("supply", "section_3", 17, 15, 12),
        ("oil_tanker", "section_3", 30, 25, 17),
        ("chemical_tanker", "section_3", 30, 25, 17),
        ("gas_carrier", "section_3", 30, 25, 17),
        ("oil_tanker", "section_4", 17, 15, None),
    ],
)
def test_greatest_heel(ship_type, rules, dry, immersed, equalised):
    def limit(**state):
        ship = {"ship_type": ship_type, "rules": rules} | state
        result = keelbook.calc("subdivision.damage_limits", ship, want=["theta_max"])
        return result.value("theta_max")

    assert limit(deck_immersed="no") == dry
    assert limit(deck_immersed="yes") == immersed
    if equalised:
        assert limit(stage="equalised") == equalised
    else:
        assert "final stage" in refusal(limit, stage="equalised")


@pytest.mark.parametrize(("ship_type", "verdict"), [("cargo", "pass"), ("passenger", "fail")])
def test_only_a_cargo_ship_may_have_a_small_metacentric_height(judge, ship_type, verdict):
    result = judge(ANGLES, SINE, ship_type=ship_type, h="0.02 m", low_h_accepted="yes")
    assert result.verdict == verdict


def test_a_sine_curve_against_its_closed_form(judge):
    result = judge(ANGLES, SINE)
    assert result.value("theta_e") == pytest.approx(6, abs=0.01)
    assert result.value("range") == pytest.approx(40, abs=0.02)
    assert 0.199 < result.value("GZ_max") <= 0.2
    assert result.value("A") == pytest.approx(0.2 * math.radians(40) / math.pi, rel=2e-3)
    assert result.verdict == "pass"


def test_a_lever_beyond_twenty_degrees_of_range_does_not_count(judge):
    assert verdicts(judge(ANGLES, 0.004 * ANGLES))["lever"] == "fail"


def test_a_second_hump_does_not_extend_the_range(judge):
    result = judge([0, 5, 10, 15, 20, 40, 60], [0, 0.2, 0, -0.1, 0, 0.5, 0.1])
    assert result.value("range") == pytest.approx(10)


def test_an_opening_immersed_before_equilibrium_leaves_no_range(judge):
    result = judge(ANGLES, SINE, theta_f="4 deg")
    assert (result.value("range"), result.value("A"), result.verdict) == (0, 0, "fail")


def test_a_ship_that_capsizes_fails_with_the_reason(judge):
    result = judge(ANGLES, SINE - 0.3)
    found = verdicts(result)
    assert {found[name] for name in ("heel", "positive_range", "lever", "area")} == {"fail"}
    assert "no equilibrium" in result.text("en")


def test_unfit_curves_are_refused(judge):
    assert "extend it" in refusal(judge, ANGLES[:9], SINE[:9])
    assert "misses the equilibrium" in refusal(judge, ANGLES, SINE + 0.15)
    assert "rising order" in refusal(judge, ANGLES[::-1], SINE)


def test_the_measures_may_be_given_instead_of_the_curve_but_not_left_out():
    measures = {"theta_e": "21 deg", "range": "20 deg", "GZ_max": "0.1 m", "A": "0.0175 m*rad"}
    found = verdicts(keelbook.calc("subdivision.criteria", FLOODED | measures))
    assert [name for name, verdict in found.items() if verdict == "fail"] == ["heel"]
    assert "gz" in refusal(keelbook.calc, "subdivision.criteria", FLOODED)


@pytest.mark.parametrize("solver", [damaged_levers.positive_range, damaged_levers.reserve])
def test_a_tampered_result_fails_its_residuals(solver):
    given = {"x": ANGLES, "y": SINE, "a": 6.0, "b": 26.0}
    found = solver.solve(given)

    def holds(results):
        return all(abs(each.value) <= each.limit for each in solver.residuals(given, results))

    assert holds(found)
    for name in found:
        assert not holds(found | {name: found[name] * 1.01})
        assert not holds(found | {name: found[name] * 0.99})


@pytest.fixture
def barge(write):
    """A box of 100 × 20 × 12 m at a draught of 5 m, flooded over its whole breadth."""

    def barge(aft, forward, **changes):
        tables = {
            "offsets": "x [m],z [m],y [m]\n0,0,10\n0,12,10\n100,0,10\n100,12,10",
            "openings": "name,x [m],y [m],z [m]\nVent,10,8,13",
            "flooded": "name,x_1 [m],x_2 [m],y_1 [m],y_2 [m],z_1 [m],z_2 [m],mu\n"
            f"Hold,{aft},{forward},-10,10,0,12,1",
        }
        ship = {"ship_type": "cargo", "L_1": "100 m", "Delta": "10250 t", "LCG": "50 m"}
        files = {name: write(f"{name}.csv", text) for name, text in tables.items()}
        return keelbook.calc("subdivision.hull_case", ship | files | {"KG": "6 m"} | changes)

    return barge


def test_liquid_lost_from_one_side_heels_the_ship_by_the_wall_sided_formula(barge, write):
    outflow = write("outflow.csv", "name,m [t],x [m],y [m],z [m]\nTank,1025,50,5,6")
    slope = math.tan(math.radians(barge(40, 60, outflow=outflow).value("theta_e")))
    draught = 9000 / 1600
    radius = 20**2 / (12 * draught)
    height = draught / 2 + radius - 6
    assert slope * (height + radius / 2 * slope**2) == pytest.approx(5 / 9, rel=1e-3)


def test_a_ship_that_sinks_fails_and_meets_nothing(barge):
    result = barge(15, 85)
    assert result.verdict == "fail"
    assert "pass" not in {check.verdict for part in result.record.walk() for check in part.checks}


def test_half_the_water_is_an_intermediate_stage(barge):
    result = barge(40, 60, k=0.5)
    assert (result["stage"], result.verdict) == ("intermediate", "pass")
    assert result.value("d_m") == pytest.approx(5 + 0.5 * 400 * 6.25 / 2000)


def test_an_opening_counts_only_while_the_space_behind_it_is_dry(barge, write):
    def judged(space):
        rows = f"name,x [m],y [m],z [m],leads_to\nVent,10,8,13,\nPipe,50,9,6,{space}"
        return barge(40, 60, openings=write("pipes.csv", rows))

    assert judged("Hold").value("f") == pytest.approx(13 - 6.25)
    assert judged("Store").value("f") == pytest.approx(6 - 6.25)
    assert judged("Store").verdict == "fail"


@pytest.mark.parametrize(
    ("ship", "heel", "area"),
    [({"ship_type": "oil_tanker"}, "3.4.5.6", "3.3.3"), ({"rules": "section_4"}, "4.4.2", "4.4.4")],
)
def test_a_criterion_cites_the_clause_that_sets_her_limit(judge, ship, heel, area):
    checks = judge(ANGLES, SINE, **ship).record.sections[0].checks
    cited = {check.name: check.citation.clause for check in checks}
    assert (cited["heel"], cited["area"]) == (heel, area)
