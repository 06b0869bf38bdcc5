"""Faults that users of calculation-report tools have met, each with its right outcome."""

import html
import json
import math

import pytest

import keelbook
from keelbook.document.typeset.atoms import symbol
from keelbook.document.typeset.inline import to_html
from keelbook.expressions import digits
from support import (
    assert_all_steps_recompute,
    assert_inside_margins,
    pdf_pages,
    refusal,
    run,
    squeezed,
)


@pytest.mark.parametrize(
    ("formula", "values", "shown"),
    [
        ("y = a*(b + c)", {"a": 2, "b": 3, "c": 4}, "y = a·(b + c) = 2·(3 + 4) = 14"),
        ("y = a - (b - c)", {"a": 2, "b": 3, "c": 4}, "a − (b − c) = 2 − (3 − 4) = 3"),
        ("y = a/(b*c)", {"a": 24, "b": 3, "c": 4}, "a/(b·c) = 24/(3·4) = 2"),
        ("y = a/(b/c)", {"a": 24, "b": 8, "c": 4}, "a/(b/c) = 24/(8/4) = 12"),
        ("y = (a**b)**c", {"a": 2, "b": 3, "c": 2}, "(2³)² = 64"),
        ("y = a - b", {"a": 5, "b": -3}, "5 − (−3) = 8"),
        ("y = -a", {"a": -3}, "−a = −(−3) = 3"),
        ("y = x**2", {"x": -3}, "(−3)² = 9"),
        ("y = -x**2", {"x": 3}, "−3² = −9"),
        ("y = x**2", {"x": "3 m"}, "(3 m)² = 9 m²"),
        ("y=a+b", {"a": 1, "b": 2}, "y = a + b = 1 + 2 = 3"),
        ("y = 1/3*L**(2/3)", {"L": 27}, "(1/3)·L^(2/3) = (1/3)·27^(2/3) = 3"),
        ("y = x*0.0856 + 1.10", {"x": 1}, "x·0.0856 + 1.10 = 1·0.0856 + 1.10"),
        ("y = z + 2*3 - a + a", {"z": 1, "a": 5}, "z + 2·3 − a + a = 1 + 2·3 − 5 + 5 = 7"),
        ("y = a*b", {"a": 0.0004, "b": 200000}, "0.0004·200 000 = 80"),
        ("y = a*b", {"a": 4e-9, "b": 2e11}, "4×10⁻⁹·2×10¹¹ = 800"),
        ("y = a - b", {"a": 1000.04, "b": 1000.01}, "1000.04 − 1000.01 = 0.03"),
        ("y = round_up(t, 0.5 [mm])", {"t": "8.26 mm"}, "= 8.5 mm"),
        ("y = round_up(t, 0.1)", {"t": 1.1}, "= 1.1 "),
        ("y = round_to(t, 0.1)", {"t": 8.45}, "= 8.5 "),
        ("y = round_to(t, 0.1)", {"t": -4.55}, "= −4.6 "),
        ("y = a + b", {"a": "1 m", "b": "500 mm"}, "1 m + 500 mm = 1.5 m"),
        ("y = a/b", {"a": "1 m", "b": "500 mm"}, "1 m/(500 mm) = 2 "),
        ("y = sqrt(A)", {"A": "400 mm²"}, "= 20 mm "),
        ("y = a/m**(1/3)", {"a": "10 m", "m": "8 kg"}, "= 5 m/kg^(1/3)"),
        ("M = F*l", {"F": "10 kN", "l": "2 m"}, "= 20 kN·m"),
        ("y = sin(x)", {"x": "30 deg"}, "sin 30° = 0.5"),
        ("y = r*asin(x)", {"r": "2 m", "x": 0.5}, "= 1.047 m "),
        ("P = T*n", {"T": "100 N*m", "n": "60 rpm"}, "= 628.3 W"),
        ("y = a - b", {"a": "60 °C", "b": "58 °C"}, "60 °C − 58 °C = 2 K"),
        ("y = p*10 - 1", {"p": "20 %"}, "20 % · 10 − 1 = 1 "),
        ("y = E*I + N*S*gamma", dict.fromkeys(["E", "I", "N", "S", "gamma"], 2), "= 12 "),
        ("y = lambda*σ′ + ΔH", {"lambda": 2, "σ′": 3, "ΔH": 1}, "λ·σ′ + ΔH = 2·3 + 1 = 7"),
    ],
)
def test_what_is_printed(formula, values, shown):
    result = keelbook.formula(formula, values)
    assert shown in " ".join(result.text().split())
    assert_all_steps_recompute(result.record)


def test_computed_operands_gain_digits_where_they_cancel():
    result = keelbook.formula(["a = 3000.12/3.0000001", "b = 1000.01/1.0000001", "y = a - b"])
    last = result.record.sections[0].steps[-1]
    assert last.printed == "0.03007"
    assert last.arithmetic.startswith("1000.03997 - 1000.0099")


@pytest.mark.parametrize(
    ("value", "text"), [(8.45, "8.5"), (4.55, "4.6"), (-8.45, "-8.5"), (2.5 * 3.38, "8.5")]
)
def test_halves_round_away_from_zero_in_decimal(value, text):
    assert digits.result(value, decimals=1) == text


@pytest.mark.parametrize("lines", [["s <= 235"], ["y = s/3", "3*y <= 235"]])
def test_a_near_miss_fails_and_shows_why(lines):
    result = keelbook.formula(lines, s=235.004)
    assert result.verdict == "fail"
    assert "235.004 > 235" in result.text()


def test_binary_noise_picks_no_verdict():
    assert keelbook.formula("a + b <= 0.3", a=0.1, b=0.2).verdict == "pass"
    assert keelbook.formula("a + b > 0.3", a=0.1, b=0.2).verdict == "fail"
    assert keelbook.formula("a + b - 0.3 <= 0", a=0.1, b=0.2).verdict == "pass"


@pytest.mark.parametrize("length", ["100 m", "100000 mm", "0.1 km", "328.0839895013123 ft"])
def test_binary_noise_picks_no_branch(length):
    result = keelbook.calc("subdivision.required_index", ship_type="cargo", L_s=length)
    step = next(step for step in result.record.sections[0].steps if step.name == "R_cargo")
    assert step.citation.clause == "2.2.2.2"


@pytest.mark.parametrize(
    ("formula", "value", "cause"),
    [
        ("y = 1/x", "0", "division by zero"),
        ("y = 1/(x + 0.2 - 0.3)", "0.1", "division by zero"),
        ("y = 1/(1/x)", "0", "division by zero"),
        ("y = sqrt(x)", "-4", "root of a negative"),
        ("y = x**0.5", "-4", "fractional power of a negative"),
        ("y = ln(x)", "0", "logarithm"),
        ("y = asin(x)", "2", "outside -1"),
        ("y = tan(x)", "90 deg", "right angle"),
        ("y = min(exp(x), 1)", "1000", "too large"),
    ],
)
def test_no_value_means_no_verdict(formula, value, cause):
    outcome = run("calc", "--formula", formula, "--formula", "y >= 0", f"x={value}")
    assert (outcome.status, outcome.out) == (2, "")
    assert "step y" in outcome.err
    assert cause in outcome.err
    assert f"x = {value}" in outcome.err


@pytest.mark.parametrize("length", ["120 m", "120000 mm"])
def test_an_empirical_formula_takes_its_own_units(length):
    result = keelbook.calc("subdivision.required_index", ship_type="cargo", L_s=length)
    assert "1 − 128/(120 + 152) = 0.5294" in result.text()
    assert "empirical formula, for these units only: L_s in m" in result.text()


@pytest.mark.parametrize(
    ("formula", "unit", "values", "cause"),
    [
        ("f = n", "Hz", {"n": "60 rpm"}, "revolutions or radians"),
        ("f = n", "1/s", {"n": "60 rpm"}, "revolutions or radians"),
        ("w = f", "rad/s", {"f": "1 Hz"}, "angle"),
        ("P = 2*pi*n*T", None, {"n": "60 rpm", "T": "100 N*m"}, "already counts 2π"),
        ("y = a + 5", None, {"a": "30 deg"}, "cannot be added"),
        ("y = 2*T", None, {"T": "20 °C"}, "temperature scale"),
        ("y = a + b", None, {"a": "20 °C", "b": "20 °C"}, "only a difference"),
        ("y = 1 - 128/(L + 152)", None, {"L": "120 m"}, "cannot be added"),
    ],
)
def test_what_would_need_a_guess_is_refused(formula, unit, values, cause):
    assert cause in refusal(keelbook.formula, formula, values, unit=unit)


def test_a_frequency_with_its_two_pi_is_allowed():
    assert keelbook.formula("w = 2*pi*f", f="1 Hz", unit="rad/s").value("w") == pytest.approx(
        math.tau
    )


@pytest.mark.parametrize(("unit", "typed", "other"), [("tf", "5 t", "t"), ("Hz", "60 rpm", "rpm")])
def test_an_input_of_the_wrong_kind_names_both_units(write, unit, typed, other):
    rule = write("r.toml", f'[input.x]\nunit = "{unit}"\n[formula.y]\nunit = "{unit}"\nexpr = "x"')
    assert f"{other} cannot be converted to {unit}" in refusal(keelbook.calc, rule, x=typed)


@pytest.mark.parametrize(
    ("name", "markup"),
    [
        ("t_min_req", "<i>t</i><sub>min,req</sub>"),
        ("sigma_cr", "<i>σ</i><sub>cr</sub>"),
        ("ΔH", "Δ<i>H</i>"),
        ("σ′", "<i>σ</i>′"),
        ("σ_доп", "<i>σ</i><sub>доп</sub>"),
    ],
)
def test_symbols_have_one_level_of_subscript(name, markup):
    value = keelbook.formula(f"y = 2*{name}", {name: 1}).record.sections[0].values[name]
    assert to_html(symbol(value.symbol.en)) == markup


def test_russian_has_its_own_separators_but_clauses_keep_their_dots():
    assert "max(1,5; 2,5) = 2,5" in keelbook.formula("y = max(1.5, 2.5)").text("ru")
    text = keelbook.calc("subdivision.required_index", ship_type="cargo", L_s="120 m").text("ru")
    assert "2.2.1" in text
    assert "0,5294" in text


def test_the_last_case_shows_why_it_applies(write):
    rule = write(
        "r.toml",
        """
        [input.L]
        [formula.c]
        case = [{ when = "L < 90", expr = "0.0856*L" }, { expr = "10.75" }]
        """,
    )
    assert "L = 120 ≥ 90" in keelbook.calc(rule, L=120).text()


@pytest.mark.parametrize("lang", ["en", "ru"])
def test_long_formulas_break_and_lose_nothing(tmp_path, lang):
    values = {f"a_{i}": f"{1000 + i}.5 mm" for i in range(25)}
    terms = " + ".join(values)
    formulas = [f"y = {terms}", f"z = ({terms})/(2*a_1)", f"w = sqrt(({terms})**2/(1 + 1/3))"]
    book = keelbook.formula(formulas, values).save(tmp_path / "long.pdf", lang)
    assert_inside_margins(book)
    text = "".join(pdf_pages(book)).replace(",", ".")
    assert all(text.count(f"{1000 + i}.5") >= 4 for i in range(25))


def plates(names):
    rows = [
        {"name": name, "shape": "horizontal", "t": "10 mm", "b": "1 m", "z": f"{index / 10} m"}
        for index, name in enumerate(names)
    ]
    return keelbook.calc("hull.equivalent_beam", D="20 m", members=rows)


def test_names_print_as_typed_in_every_output(tmp_path):
    names = ["Frame_12", "<b>", "{{ x }}", "=1+1", "[red]$x$", "R&D"]
    result = plates(names)
    page = result.save(tmp_path / "b.html").read_text(encoding="utf-8")
    pdf = "".join(pdf_pages(result.save(tmp_path / "b.pdf")))
    rows = json.loads(result.to_json())["sections"][0]["tables"]["members"]["rows"]
    assert [row["name"] for row in rows] == names
    for name in names:
        assert name in result.text()
        assert f">{html.escape(name)}<" in page
        assert squeezed(name) in pdf


def test_many_plates_are_worked_once_and_then_tabulated(tmp_path):
    result = plates([f"Plate{index:03}" for index in range(70)])
    step = result.record.sections[0].steps[0]
    assert len(step.worked) == 1
    listing = [p for p in pdf_pages(result.save(tmp_path / "b.pdf")) if p.count("Plate0") > 4]
    assert len(listing) >= 4
    assert all("Member" in page for page in listing)


def test_a_negative_numerator_after_a_sign_is_bracketed_on_one_line():
    assert "5 − (−3/2)" in keelbook.formula("y = a - b/c", a=5, b=-3, c=2).text()
