"""The units of the trade are read, and no conversion brings in a factor unasked."""

import math
from pathlib import Path

import pytest

import keelbook
from support import assert_all_steps_recompute, refusal, run

PROPELLER = {"V": "6 m/s", "n": "120 rpm", "D": "4 m", "rho": "1025 kg/m^3"}
HEELED = {"M": "100 t*m", "D": "5000 t", "h": "1 m", "x": "30 deg"}


def found(formula, unit, given):
    result = keelbook.formula(formula, given, unit=unit)
    assert_all_steps_recompute(result.record)
    return result.value("y")


@pytest.mark.parametrize(
    ("formula", "unit"),
    [
        ("y = V/(n*D)", None),
        ("y = 0.2*rho*n**2*D**4", "kN"),
        ("y = 0.2*rho*n**2*D**4", None),
        ("y = 0.03*rho*n**3*D**5", "kW"),
        ("y = 1/n", "s"),
        ("y = 1/n", None),
        ("y = V - n*D", None),
        ("y = (V/(n*D))**0.5", None),
    ],
)
def test_revolutions_that_may_be_radians_are_refused_with_both_spellings(formula, unit):
    said = refusal(keelbook.formula, formula, PROPELLER, unit=unit)
    assert "(n/(1 [rev]))" in said and "(n/(1 [rad]))" in said


@pytest.mark.parametrize(
    ("formula", "unit", "expected"),
    [
        ("y = V/((n/(1 [rev]))*D)", None, 0.75),
        ("y = (n/(1 [rad]))*D/2", "m/s", 8 * math.pi),
        ("y = pi*D*(n/(1 [rev]))", "m/s", 8 * math.pi),
        ("y = 500 [kW]/n", "kN*m", 125 / math.pi),
        ("y = 2 [kN]*D*n", "kW", 32 * math.pi),
        ("y = sin(n*0.125 [s])", None, 1),
    ],
)
def test_what_is_not_in_doubt_is_worked(formula, unit, expected):
    assert found(formula, unit, PROPELLER) == pytest.approx(expected)


@pytest.mark.parametrize(
    ("formula", "unit"),
    [
        ("y = 57.3*M/(D*h)", "deg"),
        ("y = 180/pi*M/(D*h)", "deg"),
        ("y = 57.2958*atan(M/(D*h))", None),
        ("y = sin(x*pi/180)", None),
        ("y = D*h*x/57.3", "t*m"),
        ("y = 57*M/(D*h)", "deg"),
        ("y = 180/3.14*M/(D*h)", "deg"),
        ("y = h*cos(30)", None),
        ("y = 0.01745*x*h", "m"),
        ("y = x + 57.3*M/(D*h)", "deg"),
    ],
)
def test_a_textbooks_own_conversion_is_never_applied_twice(formula, unit):
    said = refusal(keelbook.formula, formula, HEELED, unit=unit)
    assert "[deg]" in said or "square brackets" in said


@pytest.mark.parametrize(
    ("formula", "unit", "expected"),
    [
        ("y = 57.3 [deg]*M/(D*h)", "deg", 1.146),
        ("y = 57.3*M/(D*h)", None, 1.146),
        ("y = sin(30*pi/180)", None, 0.5),
        ("y = sin(x*pi/(180 [deg]))", None, 0.5),
    ],
)
def test_the_conversion_spelt_with_its_unit(formula, unit, expected):
    assert found(formula, unit, HEELED) == pytest.approx(expected)


@pytest.mark.parametrize(
    ("typed", "unit", "expected"),
    [
        ("450 psf", "kPa", 21.5461),
        ("2 ksf", "kPa", 95.7605),
        ("100 plf", "kN/m", 1.45939),
        ("64 pcf", "kN/m^3", 10.0536),
        ("10 long tons", "t", 10.16047),
        ("3 LT/ft", "t/m", 10.00046),
        ("100 bbl", "m^3", 15.89873),
        ("10 gal", "l", 37.85412),
        ("10 imp gal", "l", 45.4609),
        ("5 ft 6 in", "m", 1.6764),
        ("5'-6 1/2\"", "mm", 1689.1),
        ("3/8 in", "mm", 9.525),
        ("1½ in", "mm", 38.1),
        ("12°30′", "deg", 12.5),
        ("-0°30'36\"", "deg", -0.51),
        ("120 r/min", "rpm", 120),
        ("380 cSt", "m^2/s", 3.8e-4),
        ("500 kVA", "kW", 500),
        ("1000 Btu/h", "W", 293.071),
        ("15 ppm", "%", 0.0015),
        ("60 mph", "km/h", 96.56064),
        ("120 NM", "km", 222.24),
        ("20 °C abs", "K", 293.15),
        ("100 °F abs", "K", 310.92778),
        ("0.97*92.7 m", "m", 89.919),
        ("(10 + 2)/4 m", "m", 3),
        ("120 1/min", "1/s", 2),
    ],
)
def test_a_value_is_read(typed, unit, expected):
    assert found("y = x", unit, {"x": typed}) == pytest.approx(expected, rel=1e-5)


@pytest.mark.parametrize(
    ("typed", "said"),
    [("12°75′", "under 60"), ("3 miles", "NM"), ("5 nm", "ambiguous"), ("10-12 m", "not a number")],
)
def test_a_value_in_doubt_is_refused(typed, said):
    assert said in refusal(keelbook.formula, "y = x", {"x": typed})


def test_a_hint_stays_in_its_alphabet():
    assert "МН" not in refusal(keelbook.formula, "y = x", {"x": "5 mhp"})


def test_a_name_may_carry_an_accent():
    assert found("y = x\u0304*φ\u0308", None, {"x\u0304": 2, "φ\u0308": 3}) == 6


def test_temperatures_on_any_scale():
    assert found("y = T", "°C", {"T": "212 °F"}) == 100
    assert found("y = a - b", "K", {"a": "100 °F", "b": "10 °C"}) == pytest.approx(250 / 9)
    assert '"20 °C abs"' in refusal(keelbook.formula, "y = 2*T", {"T": "20 °C"})


def test_the_kind_of_value_that_is_wanted_settles_a_spelling(write):
    rule = """
        input = { T.unit = "K abs", M.unit = "kN*m", rho.unit = "kg/m^3" }
        formula.y = { unit = "kPa", expr = "rho*287 [J/(kg*K)]*T + M/(1 [m^3])" }
    """
    result = keelbook.calc(write("r.toml", rule), T="20 °C", M="500 NM", rho="0.075 pcf")
    assert result.value("y") == pytest.approx(1.201385 * 287 * 293.15 / 1000 + 0.5, rel=1e-6)


def test_a_rule_file_defines_a_unit(write, tmp_path):
    rule = """
        [unit]
        shackle = "27.5 m"
        [input.l]
        unit = "shackle"
        [formula.y]
        unit = "m"
        expr = "l + 2 [shackle]"
    """
    result = keelbook.calc(write("r.toml", rule), l="8 shackle")
    assert result.value("y") == 275
    assert "8 shackle + 2 shackle" in " ".join(result.text().split())
    assert result["l"].to("m").magnitude == 220
    assert keelbook.calc(tmp_path / "r.toml", l="55 m").value("l") == 2
    assert run("verify", result.save(tmp_path / "b.json")).status == 0


@pytest.mark.parametrize("torque", ["9550*P/n", "9.55*P/n", "P/(6.28*n)", "716.2*P/n", "60*P/n"])
def test_a_textbooks_factor_for_revolutions_is_never_applied_twice(torque):
    said = refusal(keelbook.formula, f"T = {torque}", P="1000 kW", n="120 rpm", unit="kN*m")
    assert "convert the speed again" in said


def test_a_frequency_wanted_in_rpm_is_shown_how_to_say_so():
    said = refusal(keelbook.formula, "n = 1/T", T="0.5 s", unit="rpm")
    assert "1 [rev]" in said and "1 [rad]" in said
    assert keelbook.formula("n = 1 [rev]/T", T="0.5 s", unit="rpm").value("n") == pytest.approx(120)


def test_miles_over_knots_are_hours():
    assert "= 10 h" in keelbook.formula("t = s/v", s="120 NM", v="12 kn").text("en")


@pytest.mark.parametrize(
    ("formula", "unit", "given", "value"),
    [
        ("y = rho*V", None, {"rho": "64 pcf", "V": "100 ft^3"}, 6400),
        ("y = d*V", "kg", {"d": "64 pcf", "V": "100 ft^3"}, 6400 * 0.45359237),
        ("y = rho*h", "psf", {"rho": "64 pcf", "h": "10 ft"}, 640),
        ("y = rho*g*h", "psf", {"rho": "64 pcf", "g": "9.80665 m/s^2", "h": "10 ft"}, 640),
        ("y = T", "K abs", {"T": "20 °C"}, 293.15),
        ("y = T", "°C", {"T": "300 K abs"}, 26.85),
    ],
)
def test_the_formula_settles_what_a_typed_unit_means(formula, unit, given, value):
    assert found(formula, unit, given) == pytest.approx(value)


def test_a_load_by_the_foot_comes_out_in_a_named_unit():
    result = keelbook.formula("y = w*h", w="64 pcf", h="10 ft")
    assert result.record.sections[0].values["y"].unit == "psf"


def test_a_rule_file_may_mix_the_scales_of_temperature(write, tmp_path):
    rule = """
        input = { F.unit = "°F", C.unit = "°C" }
        formula.same = { unit = "°C", expr = "F" }
        formula.rise = { unit = "K", expr = "F - C" }
        check.hot.require = "C <= 100 [°F]"
        check.order.require = "C <= F"
    """
    result = keelbook.calc(write("r.toml", rule), F="212 °F", C="40 °C")
    assert (result.value("same"), result.value("rise")) == pytest.approx((100, 60))
    assert [check.verdict for check in result.record.sections[0].checks] == ["fail", "pass"]
    assert keelbook.verify(result.save(tmp_path / "book.json")).mismatches == ()


def test_a_pound_is_a_force_where_one_is_wanted(write):
    rule = 'input = { M.unit = "N*m", m.unit = "kg" }\nformula.y = { unit = "J/kg", expr = "M/m" }'
    result = keelbook.calc(write("r.toml", rule), M="10 ft-lb", m="10 lbs")
    assert result.value("y") == pytest.approx(0.3048 * 9.80665)
    assert found("y = F/A", "psi", {"F": "100 lb", "A": "(1+3) in^2"}) == pytest.approx(25)


def test_a_formula_may_be_pasted_from_a_page():
    assert found("y = √(a⁴)⋅b⁻¹ – a÷b", None, {"a": 3, "b": 2}) == 3


@pytest.mark.parametrize("formula", ["y = max(a, 1,5)", "y = min(0,5*a,a)"])
def test_a_decimal_comma_is_not_taken_for_another_argument(formula):
    assert "decimals" in refusal(keelbook.formula, formula, {"a": 1})
    assert found("y = max(a, min(4,5), 2)", None, {"a": 1}) == 4


SHAFT = {"P": "1000 kW", "T": "80 kN*m", "F": "40 kN", "r": "2 m", "eta": 0.5}


@pytest.mark.parametrize("n", ["120 мин⁻¹", "2 Hz", "2 1/s"])
@pytest.mark.parametrize("formula", ["y = P/n", "y = P/(r*n)", "y = n*T", "y = F*n*r"])
def test_a_shafts_speed_without_its_two_pi_is_refused_with_both_spellings(formula, n):
    said = refusal(keelbook.formula, formula, SHAFT, n=n)
    assert "(2*pi*n)" in said and "(n*1 [rad])" in said


@pytest.mark.parametrize(
    ("formula", "unit", "expected"),
    [
        ("y = P/(2*pi*n)", "kN*m", 250 / math.pi),
        ("y = T*n*2*pi", "kW", 320 * math.pi),
        ("y = P/(n*1 [rad])", "kN*m", 500),
        ("y = P/omega", "kN*m", 500),
        ("y = P/n", "kJ", 500),
        ("y = 2 [MPa]*0.1 [m^3]*n", "kW", 400),
    ],
)
def test_a_speed_without_an_angle_is_worked_where_its_meaning_is_plain(formula, unit, expected):
    given = SHAFT | {"n": "120 1/min", "omega": "2 1/s"}
    assert found(formula, unit, given) == pytest.approx(expected)


@pytest.mark.parametrize(
    ("formula", "unit"),
    [("y = p*V*n", "kW"), ("y = P/(V*n)", "MPa"), ("y = E*n", None), ("y = P/n", "kJ")],
)
def test_the_work_of_each_revolution_gets_no_two_pi(formula, unit):
    given = {"p": "2 MPa", "V": "100 l", "E": "200 kJ", "P": "400 kW", "n": "120 rpm"}
    assert "(n/(1 [rev]))" in refusal(keelbook.formula, formula, given, unit=unit)
    counted = found(formula.replace("n", "(n/(1 [rev]))"), unit or "kW", given)
    assert counted == pytest.approx({"MPa": 2, "kJ": 200}.get(unit, 400))


@pytest.mark.parametrize(
    ("formula", "n"),
    [
        ("y = 2*pi*r*n/60", "120 1/min"),
        ("y = pi*n/30", "120 1/min"),
        ("y = 9.55*P/n", "120 1/min"),
        ("y = 2*pi*r*(n/(1 [rev]))/60", "120 rpm"),
        ("y = 63025*P/n", "120 rpm"),
    ],
)
def test_minutes_are_never_taken_to_seconds_twice(formula, n):
    assert "convert the speed again" in refusal(keelbook.formula, formula, SHAFT, n=n)


@pytest.mark.parametrize(
    ("formula", "unit"),
    [
        ("y = 0.514*V", "m/s"),
        ("y = (V/1.944)**2*a", None),
        ("y = 100*a/b", "%"),
        ("y = a/b*100", "%"),
    ],
)
def test_knots_and_per_cent_are_not_converted_twice(formula, unit):
    given = {"V": "14 kn", "a": "1 m", "b": "4 m"}
    assert "would convert again" in refusal(keelbook.formula, formula, given, unit=unit)
    assert found("y = a/(100*b)", "%", given) == pytest.approx(0.25)


def test_a_twist_in_degrees_is_not_converted_twice():
    twist = "y = 584*T*r/(80 [GPa]*(300 [mm])**4)"
    assert "convert the angle again" in refusal(keelbook.formula, twist, SHAFT, unit="deg")


def test_arithmetic_takes_a_decimal_comma_unless_it_may_part_thousands():
    assert found("y = x", "m", {"x": "0,97*92,7 m"}) == pytest.approx(89.919)
    assert found("y = x", "t", {"x": "2*1,025 т"}) == pytest.approx(2.05)
    assert "1.025 or 1025" in refusal(keelbook.formula, "y = x", x="2*1,025 t")


def test_a_hint_does_not_pass_off_another_thing_as_the_same(write):
    assert "means mega" in refusal(keelbook.formula, "y = x", x="10 mPa")
    rule = write("r.toml", '[input.M]\n[formula.y]\nexpr = "2*\u041c"')
    assert "Cyrillic" in refusal(keelbook.calc, rule, M=1)


BARS = """
    table.bars.column.d.unit = "mm"
    formula.y = { unit = "mm", expr = "sum(d)" }
"""


def test_a_column_of_inches_may_hold_fractions(write):
    result = keelbook.calc(write("r.toml", BARS), bars="d [in]\n15 1/2\n3/8\n1½\n2\n")
    assert result.value("y") == pytest.approx(19.375 * 25.4)


def test_a_pandas_frame_is_a_table(write):
    frame = pytest.importorskip("pandas").DataFrame({"d": [1.5, 2.125]})
    rule = write("r.toml", BARS)
    assert "unit" in refusal(keelbook.calc, rule, bars=frame)
    frame.attrs["units"] = {"d": "cm"}
    assert keelbook.calc(rule, bars=frame).value("y") == pytest.approx(36.25)


def rule_of(write, expr, unit, given):
    inputs = "".join(f'[input.{n}]\nunit = "{v.partition(" ")[2]}"\n' for n, v in given.items())
    check = '[check.positive]\nrequire = "y > 0"\n'
    return write("r.toml", f'{inputs}[formula.y]\nunit = "{unit}"\nexpr = "{expr}"\n{check}')


@pytest.mark.parametrize(
    ("expr", "unit", "given", "said"),
    [
        ("V/(n*D)", "", {"V": "6 m/s", "n": "120 rpm", "D": "4 m"}, "(n/(1 [rev]))"),
        ("p*V*n", "kW", {"p": "2 MPa", "V": "0.1 m^3", "n": "120 rpm"}, "[rev]"),
        ("P/n", "kN*m", {"P": "1000 kW", "n": "2 Hz"}, "(2*pi*n)"),
        ("P/n", "kN*m", {"P": "1000 kW", "n": "120 1/min"}, "(2*pi*n)"),
        ("100*e", "%", {"e": "0.001"}, "leave it out"),
        ("log(e)", "", {"e": "8"}, "log10"),
    ],
)
def test_an_ambiguous_rule_file_is_refused(write, expr, unit, given, said):
    assert said in refusal(keelbook.calc, rule_of(write, expr, unit, given), **given)


def test_an_ambiguous_book_of_the_first_release_verifies_but_is_not_clear():
    """Its one formula is v = n*r*log(8), with n in rpm."""
    found = keelbook.verify(Path(__file__).parents[1] / "review/format_1/ambiguous.pdf")
    assert found, str(found)
    assert "taken in radians" in str(found) and "natural logarithm" in str(found)


@pytest.mark.parametrize(
    ("expr", "unit", "given"),
    [
        ("9550*P/n", "kN*m", {"P": "1000 kW", "n": "120 rpm"}),
        ("2*pi*n/60", "1/s", {"n": "120 1/min"}),
        ("180/pi*atan(e)", "deg", {"e": "1"}),
        ("57.3*e", "deg", {"e": "1"}),
        ("0.514*V", "m/s", {"V": "14 kn"}),
    ],
)
def test_a_rule_file_that_surely_converts_twice_is_refused(write, expr, unit, given):
    assert "again" in refusal(keelbook.calc, rule_of(write, expr, unit, given), **given)


def test_an_ambiguity_is_listed_through_a_use_and_from_a_range(write, tmp_path):
    rule_of(write, "P/x", "kN*m", {"P": "1000 kW", "x": "2 1/s"})
    write(
        "outer.toml",
        '[input.x]\nunit = "1/s"\nvalid = "1 [kW]/x < 9 [kN*m]"\n[use.shaft]\nmethod = "r"\n'
        'whole = false\nwith = { x = "x", P = "2 [kW]" }\ntake = { T = "y" }\n',
    )
    case = 'rules = ["r.toml", "outer.toml"]\n[[section]]\nmethod = "outer"\ninputs.x = "2 1/s"'
    result = keelbook.check(write("case.toml", case))
    assert sorted(each.method for each in result.unchecked) == ["outer", "r"]
    assert run("verify", result.save(tmp_path / "b.json")).status == 0


def test_a_typed_formula_that_is_likely_right_is_worked():
    shaft = keelbook.formula("P = tau*W*n", tau="40 MPa", W="1 l", n="120 rpm", unit="kW")
    assert shaft.value("P") == pytest.approx(160 * math.pi) and not shaft.unchecked
    torque = keelbook.formula("T = P/x", P="1000 kW", x="2 1/s", unit="kN*m")
    assert torque.value("T") == 500 and len(torque.unchecked) == 1
