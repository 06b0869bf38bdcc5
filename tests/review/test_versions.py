"""Naming another version excuses other wording and slight drift, but no other result."""

from dataclasses import replace

import pytest

import keelbook
from keelbook.solvers.contract import find_solver

OFFSETS = "x [m],z [m],y [m]\n0,0,10\n0,10,10\n100,0,10\n100,10,10\n"


@pytest.fixture
def forged(write, tmp_path):
    """A box of 100 × 20 m at 5 m, whose author's solver scales each lever."""

    def forged(factor, version):
        given = {"offsets": write("box.csv", OFFSETS), "Delta": "10250 t"}
        honest = keelbook.calc("stability.cross_curves", given).record
        (step,) = [s for p in honest.walk() for s in p.steps if s.solution and "kn.KN" in s.gives]
        solver = find_solver(step.solution.function)
        true, name = solver.solve, step.solution.results["kn.KN"]

        def scaled(given):
            found = dict(true(given))
            return found | {name: found[name] * factor}

        with pytest.MonkeyPatch.context() as patch:
            patch.setitem(vars(solver), "solve", scaled)
            patch.setitem(vars(solver), "residuals", lambda given, found: step.solution.residuals)
            result = keelbook.calc("stability.cross_curves", given)
        record = replace(result.record, keelbook=version)
        return keelbook.verify(replace(result, record=record).save(tmp_path / "book.json"))

    return forged


@pytest.mark.parametrize("version", ["0.1.0", "9.9.9"])
def test_a_solvers_result_beyond_the_tolerance_gives_both_values(forged, version):
    found = forged(1.1, version)
    assert not found
    # KN = sin 5°·(2.5 + 20²/60·(1 + tan² 5°/2)) = 0.8011 m, and 1.1 times that.
    assert "the book has 0.881" in str(found)
    assert "gives 0.801" in str(found)


def test_slight_drift_is_remarked_on_for_another_version_only(forged):
    found = forged(1.002, "0.1.0")
    assert found, str(found)
    assert "less than 0.5%" in str(found)
    assert not forged(1.002, keelbook.__version__)
