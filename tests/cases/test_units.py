import pytest

from keelbook.expressions.units.spelling import parse_quantity, parse_unit
from keelbook.expressions.units.unit import convert
from support import refusal


@pytest.mark.parametrize(
    ("typed", "unit", "expected"),
    [
        ("6,1 м", "m", 6.1),
        ("1,025 т/м³", "kg/m^3", 1025),
        ("−1 200.5 mm", "m", -1.2005),
        ("120m", "m", 120),
        ("1 кгс/см²", "MPa", 0.0980665),
        ("315 N/mm2", "MPa", 315),
        ("315 mpa", "MPa", 315),
        ("2 kNm", "N*m", 2000),
        ("1 tf·m", "kN*m", 9.80665),
        ("3 kN m", "kN*m", 3),
        ("2 KN", "N", 2000),
        ("10 уз", "m/s", 18520 / 3600),
        ("30°", "rad", 0.5235987755982988),
        ("5 1/s", "Hz", 5),
        ("68 °F", "degC", 20),
        ("2 kg/(m*s^2)", "Pa", 2),
        ("100 л.с.", "kW", 73.549875),
        ("1 ksi", "MPa", 6.894757293168),
        ("12 meters", "m", 12),
        ("3 кв. м", "m^2", 3),
        ("2 куб.м", "l", 2000),
        ("5 МПa", "kPa", 5000),
        ("1 Mg/m3", "kg/m^3", 1000),
    ],
)
def test_spellings(typed, unit, expected):
    target = parse_unit(unit)
    assert convert(*parse_quantity(typed, target), target) == pytest.approx(expected, rel=1e-12)


@pytest.mark.parametrize(
    ("typed", "message"),
    [
        ("12,5,0 m", "not a number"),
        ("1,200 t", "may mean 1.200 or 1200"),
        ("12 34 m", "not a number"),
        ("nan", "not a number"),
        ("1e999 m", "too large"),
        ("5 ton", "ambiguous"),
        ("5 mPa", "unknown unit"),
        ("5 metrs", "did you mean"),
        ("5 N/m s", "brackets"),
        ("5 m)", "not a unit"),
    ],
)
def test_what_is_unclear_is_refused(typed, message):
    assert message in refusal(parse_quantity, typed)
