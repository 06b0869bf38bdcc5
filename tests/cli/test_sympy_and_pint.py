"""Formulas are at home in sympy, and quantities in the user's own pint registry."""

from pathlib import Path

import nbclient
import nbformat
import numpy as np
import pint
import pytest
import sympy

import keelbook
from support import refusal

UNITS = pint.UnitRegistry()
NOTEBOOK = Path(__file__).parents[2] / "docs" / "example.ipynb"


def test_a_rules_formula_is_an_ordinary_expression():
    index, L_s = keelbook.rule("subdivision.required_index")["R_0"], sympy.Symbol("L_s")
    R = index.expr.subs("radioactive", index.choices["radioactive"]["none"])
    assert 1 - 128 / (L_s + 152) == R
    assert sympy.lambdify(L_s, sympy.diff(R, L_s))(104) == pytest.approx(1 / 512)
    assert (120_000 * UNITS.mm).to(index.units["L_s"]).magnitude == 120
    assert r"1 - \frac{128}{{L}_{\text{s}} + 152} & \text{otherwise}" in index.latex


def test_cases_choices_and_conversions(write):
    rule = """
        input = { s.unit = "m", p.unit = "tf/m^2", zone.choices = ["calm", "ice"] }
        [formula.t]
        unit = "mm"
        case = [
            { when = "zone == 'ice' and s > 500 [mm]", expr = "s*p/(1 [MPa])" },
            { expr = "s/100" },
        ]
    """
    t = keelbook.rule(write("r.toml", rule), registry=UNITS)["t"]
    assert isinstance(t.expr, sympy.Piecewise)
    assert t.unit == UNITS.mm and (1 * t.units["p"]).to("Pa").magnitude == pytest.approx(9806.65)
    at = {"s": 0.6, "p": 2, "zone": t.choices["zone"]["ice"]}
    assert float(t.expr.subs(at)) == pytest.approx(600 * 2 * 0.00980665)
    assert float(t.expr.subs(at | {"zone": t.choices["zone"]["calm"]})) == pytest.approx(6)


def test_an_unknown_name_is_a_key_error_with_a_hint():
    with pytest.raises(KeyError, match="R_0"):
        keelbook.rule("subdivision.required_index")["R_o"]


def test_an_equation_with_the_users_own_quantities():
    sigma, M, W = sympy.symbols(r"\sigma M W")
    given = {M: 13.5 * UNITS.kN * UNITS.m, W: 90 * UNITS.cm**3}
    result = keelbook.formula([sympy.Eq(sigma, M / W), sigma <= M / W / 2], given, unit=UNITS.MPa)
    assert (result["sigma"] + 10 * UNITS.MPa).magnitude == pytest.approx(160)
    assert result.verdict == "fail"


@pytest.mark.parametrize(("x", "expected"), [(1, 0), (100, 2.5)])
def test_a_piecewise_with_sympys_own_functions(x, expected):
    y, X = sympy.symbols("y x")
    value = sympy.Piecewise((0, sympy.And(X > 0, X < 2)), (sympy.log(X, 10) + 0.5, True))
    assert keelbook.formula(sympy.Eq(y, value), x=x).value("y") == pytest.approx(expected)


@pytest.mark.parametrize(
    ("quantity", "unit", "expected"),
    [(2 * UNITS.ton, "kg", 1814.36948), (3 * UNITS.furlong, "m", 603.504)],
)
def test_pints_meaning_of_a_unit_is_kept(quantity, unit, expected):
    assert keelbook.formula("y = x", x=quantity).value("y", unit) == pytest.approx(expected, 1e-5)


def test_arrays_give_a_row_for_each_element():
    spans = np.array([2, 3, 4]) * UNITS.m
    result = keelbook.formula(["k = 1/8", "M = k*w*l**2", "M <= 20 [kN*m]"], w="12 kN/m", l=spans)
    assert result["M"].to(UNITS.kN * UNITS.m).magnitude == pytest.approx([6, 13.5, 24])
    assert (result.verdict, result.value("k")) == ("fail", 0.125)
    frame = result.frame("rows")
    assert list(frame["l"]) == [2, 3, 4] and frame.attrs["units"]["l"] == "m"
    assert "one length" in refusal(keelbook.formula, "y = a + b", a=[1, 2], b=[1, 2, 3])


def test_a_method_runs_for_each_element():
    result = keelbook.calc("subdivision.required_index", ship_type="cargo", L_s=["104 m", "168 m"])
    assert result["R"].magnitude == pytest.approx([0.5, 0.6])


def test_the_example_notebook_runs_in_a_real_kernel():
    notebook = nbformat.read(NOTEBOOK, as_version=4)
    nbclient.NotebookClient(notebook, timeout=300).execute()
    line, frame, index, length = (c.outputs[0].data for c in notebook.cells if "outputs" in c)
    assert line["text/html"].count("<math") == 1 and "<table" not in line["text/html"]
    assert "13.5" in line["text/html"] and "112.5" in frame["text/html"]
    assert r"\frac{128}" in index["text/latex"]
    assert length["text/plain"] == "[168]"
