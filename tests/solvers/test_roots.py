"""Brent's method, against closed forms and against scipy's."""

import math

import pytest
from scipy.optimize import brentq

from keelbook.base.roots import root_between


@pytest.mark.parametrize(
    ("function", "low", "high", "root"),
    [
        (lambda x: x * x - 2, 0, 5, math.sqrt(2)),
        (math.cos, 3, 0, math.pi / 2),
        (lambda x: math.exp(x) - 1e6, -20, 100, math.log(1e6)),
        (lambda x: math.copysign(1, x - 0.3), 0, 1, 0.3),
        (lambda x: max(x - 1, -1e-3), -50, 2, 1),
        (lambda x: x - 1, 1, 2, 1),
        (lambda x: x - 2, 1, 2, 2),
    ],
)
def test_a_root_is_found_in_no_more_steps_than_scipy_takes(function, low, high, root):
    tried = []
    found = root_between(lambda x: tried.append(x) or function(x), low, high)
    assert found == pytest.approx(root, abs=1e-11)
    assert len(tried) <= brentq(function, low, high, full_output=True)[1].function_calls


@pytest.mark.parametrize(
    "function", [lambda x: x * x + 1, lambda x: x if abs(x) == 1 else math.nan]
)
def test_no_root_is_made_up(function):
    with pytest.raises(ValueError, match="the function has"):
        root_between(function, -1, 1)
