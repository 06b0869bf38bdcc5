"""Random expressions and values, against Python's own arithmetic."""

import math

import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

import keelbook
from keelbook.expressions import digits
from keelbook.expressions.parse import parse_expression
from keelbook.expressions.write import to_text
from support import assert_calculator_agrees, calculator

NAMES = ("a", "b", "c")
magnitudes = st.builds(
    lambda mantissa, power, sign: sign * mantissa * 10.0**power,
    st.floats(1, 10),
    st.integers(-6, 6),
    st.sampled_from([1, 1, -1]),
)


def grown(parts):
    return st.one_of(
        st.builds("({} {} {})".format, parts, st.sampled_from("+-*/"), parts),
        st.builds("{} {} {}".format, parts, st.sampled_from("+-*/"), parts),
        st.builds("({})**{}".format, parts, st.sampled_from(["2", "3", "(-1)"])),
        st.builds("(-{})".format, parts),
        st.builds("{}(abs({}))".format, st.sampled_from(["sqrt", "atan", "tanh"]), parts),
        st.builds("{}({}, {})".format, st.sampled_from(["min", "max"]), parts, parts),
    )


pure = st.recursive(st.sampled_from([*NAMES, "2", "0.35", "1.10", "pi"]), grown, max_leaves=8)


def evaluated(formula, values, **options):
    try:
        return keelbook.formula(formula, values, **options)
    except keelbook.KeelbookError as error:
        assert "division by zero" in str(error) or "too large" in str(error), error
        assume(False)


@settings(max_examples=300)
@given(pure, st.tuples(magnitudes, magnitudes, magnitudes))
def test_the_substitution_recomputes_to_the_printed_result(expression, numbers):
    result = evaluated(f"y = {expression}", dict(zip(NAMES, numbers, strict=True)), unit="")
    step = result.record.sections[0].steps[-1]
    assert_calculator_agrees(step.arithmetic, step.printed)
    unit = digits.last_place(step.printed)
    assert abs(float(step.printed) - result.value("y")) <= 0.5001 * unit


@settings(max_examples=200)
@given(pure, st.tuples(*[st.sampled_from([1.7, -2.9, 4.3, 13.1, -0.61])] * 3))
def test_the_value_is_what_python_makes_of_the_same_text(expression, numbers):
    values = dict(zip(NAMES, numbers, strict=True))
    found = evaluated(f"y = {expression}", values, unit="").value("y")
    expected = calculator(f"(lambda a, b, c: {expression}){numbers}")
    assert found == pytest.approx(expected, rel=1e-9, abs=1e-9)


@given(pure)
def test_the_recorded_text_is_the_same_tree(expression):
    tree = parse_expression(expression)
    assert parse_expression(to_text(tree)) == tree


lengths = st.recursive(
    st.sampled_from([*NAMES, "2.5 [m]", "300 [mm]"]),
    lambda parts: st.one_of(
        st.builds("({} + {})".format, parts, parts),
        st.builds("({}*{}/{})".format, parts, parts, parts),
        st.builds("sqrt({}*{})".format, parts, parts),
        st.builds("max({}, {})".format, parts, parts),
        st.builds("({}*sin(atan({}/{})))".format, parts, parts, parts),
        st.builds("(({})**2*{})**(1/3)".format, parts, parts),
    ),
    max_leaves=7,
)
METRES = {"m": 1, "mm": 0.001, "cm": 0.01, "km": 1000, "ft": 0.3048, "in": 0.0254, "мм": 0.001}


@settings(max_examples=200)
@given(
    lengths,
    st.tuples(*[st.floats(0.01, 300)] * 3),
    st.tuples(*[st.sampled_from(list(METRES))] * 3),
)
def test_the_unit_of_an_input_never_changes_the_answer(expression, sizes, units):
    typed = {n: f"{s / METRES[u]!r} {u}" for n, s, u in zip(NAMES, sizes, units, strict=True)}
    result = keelbook.formula(f"y = {expression}", typed, unit="m")
    bare = expression.replace(" [m]", "").replace("300 [mm]", "0.3")
    assert result.value("y") == pytest.approx(
        calculator(f"(lambda a, b, c: {bare}){sizes}"), rel=1e-10
    )
    step = result.record.sections[0].steps[-1]
    assert_calculator_agrees(step.arithmetic, step.printed)


@given(st.floats(80, 400), st.sampled_from(list(METRES)))
def test_nor_does_it_in_an_empirical_formula(length, unit):
    typed = f"{length / METRES[unit]!r} {unit}"
    found = keelbook.calc("subdivision.required_index", ship_type="cargo", L_s=typed).value("R")
    odds = (length + 24) / 128 * min(length / 100, 1)
    assert found == pytest.approx(odds / (1 + odds), rel=1e-12)


@given(magnitudes, st.integers(-14, -1), st.sampled_from([1, -1]))
def test_a_check_reads_as_its_verdict(limit, power, side):
    value = limit * (1 + side * 10.0**power)
    (check,) = keelbook.formula("x <= y", x=value, y=limit).record.sections[0].checks
    left, right = float(check.facts[0].left.printed), float(check.facts[0].right.printed)
    assert (check.verdict == "pass") == (left <= right or math.isclose(left, right, rel_tol=1e-12))
    assert (check.verdict == "fail") == check.margin.printed.startswith("-")
