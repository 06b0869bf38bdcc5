import numpy as np
import pytest

import keelbook
from keelbook.base.resources import REPORTS
from keelbook.rules.library import Library
from support import refusal

BOOK = REPORTS / "container-structure"
ANGULAR = "{} 1/(kN*m)"


@pytest.fixture
def forces(write):
    """Method 1 for the ship of Appendix 2, with a diagonal matrix."""
    printed = Library().method("hull.hatch_strip_bounds").examples[0].given

    def solve(diagonal, **changes):
        rows = "".join(f"{i},{i},{entry}\n" for i, entry in enumerate(diagonal, 1))
        inputs = {name: write(f"{name}.csv", printed[name]) for name in ("sections", "holds")}
        inputs |= {"flexibility": write("c.csv", "i,j,C [m/kN]\n" + rows)}
        inputs |= {name: printed[name] for name in ("A_0_aft", "A_0_fore")}
        inputs |= {"scheme": "method_1", "x_0": "-14.05 m"} | changes
        return [row["T"] for row in keelbook.calc("hull.hatch_strip_forces", inputs).table("holds")]

    return solve


def test_printed_forces_with_the_diagonal_of_table_10(forces):
    found = forces([2.9211e-6, 1.7335e-6, 3.0411e-6])
    assert found == pytest.approx([6164, 8110, 6534, 3868], rel=1e-3)


def test_method_1_tends_to_the_printed_bounds(forces):
    assert forces([0, 0, 0])[1] == pytest.approx(12410, rel=1e-3)
    assert forces([1, 1, 1]) == pytest.approx([5836] * 4, rel=1e-3)


def test_a_matrix_that_does_not_suit_the_holds_is_refused(forces):
    assert "from 1 to 3" in refusal(forces, [1e-6] * 4)
    assert "no entry in row 3, column 3" in refusal(forces, [1e-6] * 2)
    assert "whole triangle" in refusal(forces, [1e-6] * 4, scheme="method_2")


def test_a_gap_between_holds_is_refused(forces, write):
    holds = write("gap.csv", "name,x_1 [m],x_2 [m],f [m2]\nA,-40,-20,0.08\nB,-18,0,0.08\n")
    assert "must begin where" in refusal(forces, [1e-6], holds=holds)


def test_psi_needs_only_its_own_six_values_in_any_units():
    inputs = {"T": "8.282 MN", "f": "841 cm^2", "M": "601.954 MN*m", "r": "7722 mm"}
    inputs |= {"I": "230270 cm^2*m^2", "F": "7934 cm^2"}
    assert keelbook.calc("hull.hatch_strip", inputs).value("psi") == pytest.approx(0.55, abs=5e-4)


def test_sweep_along_the_side_reproduces_table_10():
    def end(inertia, flexible, near, far, held):
        inputs = {"I": f"{inertia} m^4", "b_0": f"{flexible} m", "b_1": f"{near} m"}
        inputs |= {"b_2": f"{far} m", "alpha_2": ANGULAR.format(held)}
        return keelbook.calc("hull.hatch_strip_beam", inputs).value("alpha_end")

    cross_decks = [(0.653, 3.55, 6.37), (0.428, 8, 1.15), (1.334, 8, 1.15), (0.376, 8, 1.15)]
    side_beams = [(15.8, 0, 3), (26.2, 0, 0), (26.2, 0, 0), (15.8, 2.8, 0)]
    left = [1 / 2.592e7]
    for cross_deck, side_beam in zip(cross_decks, side_beams, strict=True):
        node = 1 / (1 / left[-1] + 1 / end(*cross_deck, 0, 0))
        left.append(end(0.188, *side_beam, node))
    printed = [38.580, 99.820, 168.17, 166.25, 64.341]
    assert np.multiply(left, 1e9) == pytest.approx(printed, rel=1e-3)


def test_the_books_factor_lies_between_its_bounds():
    result = keelbook.check(BOOK)
    least, found, most = map(result.value, ("bounds.psi_min", "method_1.psi", "bounds.psi_max"))
    assert result.value("total.psi") < found
    assert least < found < most
