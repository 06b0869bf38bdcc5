import numpy as np
import pytest

from keelbook.solvers.general import linear
from support import refusal


def long(matrix):
    i, j = np.nonzero(matrix)
    return {"i": i + 1.0, "j": j + 1.0, "a": np.array(matrix, dtype=float)[i, j]}


def holds(solver, given, found):
    return all(abs(each.value) <= each.limit for each in solver.residuals(given, found))


@pytest.mark.parametrize("scale", [1, 1e-14])
def test_system_that_needs_pivoting_in_any_units(scale):
    matrix = [[0, 2, 1], [scale, -scale, 0], [3, 0, 4]]
    given = long(matrix) | {"b": np.array([7, -scale, 15])}
    found = linear.system.solve(given)
    assert found["x"] == pytest.approx([1, 2, 3], rel=1e-12)
    assert holds(linear.system, given, found)
    for changed in np.eye(3) * 1e-6:
        assert not holds(linear.system, given, {"x": found["x"] + changed})


def test_no_load_gives_no_force():
    given = long([[2, 1], [1, 2]]) | {"b": np.zeros(2)}
    assert holds(linear.system, given, linear.system.solve(given))
    assert not holds(linear.system, given, {"x": np.array([1e-9, 0])})


@pytest.mark.parametrize(
    "matrix", [[[1, 2], [2, 4]], [[1, 2], [0, 0]], [[1, 0], [2, 0]], [[1, 1], [1, 1 + 1e-13]]]
)
def test_singular_system_is_refused(matrix):
    assert "singular" in refusal(linear.system.solve, long(matrix) | {"b": np.ones(2)})


def test_a_repeated_entry_is_refused():
    given = {"i": np.ones(2), "j": np.ones(2), "a": np.ones(2), "b": np.ones(1)}
    assert "two entries in row 1, column 1" in refusal(linear.system.solve, given)


@pytest.mark.parametrize(
    ("solver", "expected"),
    [(linear.symmetric, [2, 1, 0, 1, 3, 0, 0, 0, 0]), (linear.inverse, [0.6, -0.2, -0.2, 0.4])],
)
def test_matrix_from_a_triangle(solver, expected):
    given = long([[2, 0], [1, 3]]) | {"order": 2.0, "size": 3.0}
    found = solver.solve(given)
    assert found["entry"] == pytest.approx(expected)
    assert holds(solver, given, found)
    for name in found:
        assert not holds(solver, given, {**found, name: found[name] * (1 + 1e-6)})


@pytest.mark.parametrize(
    ("matrix", "cause"), [([[2, 1], [3, 9]], "symmetric"), ([[1, 0], [5, 1]], "negative work")]
)
def test_what_is_no_elastic_structure_is_refused(matrix, cause):
    assert cause in refusal(linear.inverse.solve, long(matrix))
