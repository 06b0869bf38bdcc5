"""Where a conversion, above all of an angle, would bring in a factor that nobody meant."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

import sympy

from keelbook.base.errors import KeelbookError
from keelbook.expressions.nodes import Expr, shape
from keelbook.expressions.units.unit import Unit
from keelbook.expressions.write import to_text

TURNS = ("turn", "rpm", "rps")
_POWER = Unit.of("W").dimension
_TORQUE = Unit.of("J").dimension
_LOADS = (_TORQUE, Unit.of("N").dimension)
_PRESSURE = Unit.of("Pa").dimension
_RATE = Unit.of("Hz").dimension
_HALF_AND_WHOLE_TURN = (3.1416, 6.283, 0.1592, 159.2)
"""π, 2π, and 1/2π as it stands and with kilowatts."""
_MINUTE_FACTORS = (
    *(60, 6e4, 33000, 0.1047, 0.105, 9.549, 9549, 9.549e6),
    *(974, 97400, 974e3, 716.2, 71620, 716200, 7024, 7121, 5252, 63025),
)
"""Seconds in a minute, π/30 and 30/π, with the usual units of power and torque."""
_DEGREE_FACTORS = ((57, 57.3), (0.01745, 0.0175), (114.5, 114.6), (583, 584), (3437, 3438))
"""180/π, its inverse and its double; 32·180/π² for a shaft's twist; minutes in a radian."""
_ANGULAR = ("omega", "ω", "w")
"""The letters of a speed that is in radians, though its unit is 1/s."""


class Factor(NamedTuple):
    node: Expr
    unit: Unit
    power: int
    """1 above the line, and -1 below it."""


def is_shaft(kind: str, left: Unit, right: Unit) -> bool:
    """Torque times speed and power over speed can only mean the angular speed."""
    if kind == "div":
        return left.dimension == _POWER and not left.has(*TURNS) and right.angle_power == 1
    return any(
        torque.dimension == _TORQUE and not torque.has(*TURNS) and speed.angle_power == 1
        for torque, speed in ((left, right), (right, left))
    )


def is_energy(unit: Unit) -> bool:
    """As kJ and kW·h are written, and no torque is."""
    named = (Unit.of(symbol).dimension for symbol, _ in unit.powers)
    return unit.dimension == _TORQUE and any(each in (_TORQUE, _POWER) for each in named)


def may_be_cycles(unit: Unit, factors: Sequence[Factor]) -> bool:
    """Whether a product may be about the work of each revolution, as p·V·n and P/(V·n) are."""
    if unit.dimension == _POWER:
        return any(each.unit.dimension == _PRESSURE or is_energy(each.unit) for each in factors)
    return unit.dimension in (_PRESSURE, (Unit.of("m") ** 3).dimension)


def _speeds(factors: Sequence[Factor]) -> list[Factor]:
    rates = (each for each in factors if each.unit.dimension == _RATE)
    return [each for each in rates if shape(each.node)[0] in ("name", "column", "number")]


def refuse_bare_speed(node: Expr, unit: Unit, factors: Sequence[Factor]) -> None:
    """For a shaft's power or torque from a speed in 1/min, Hz or 1/s, which holds no 2π."""
    turned = _near(_numbers(node, {}), _HALF_AND_WHOLE_TURN)
    if turned or node.has(sympy.pi) or any(each.unit.angle_power for each in factors):
        return
    driven = any(each.unit.dimension == _POWER for each in factors)
    loaded = any(each.unit.dimension in _LOADS for each in factors)
    shaft = {1: loaded and unit.dimension == _POWER, -1: driven and unit.dimension in _LOADS}
    for speed in _speeds(factors):
        name = to_text(speed.node)
        letter = name.rpartition(".")[2].partition("_")[0].rstrip("0123456789").lower()
        if letter in _ANGULAR and speed.unit == Unit.of("s") ** -1:
            continue
        if shaft[speed.power]:
            raise KeelbookError(
                f"in {to_text(node)}, {name} is in {speed.unit}, which may count revolutions or "
                f"radians; write (2*pi*{name}) for revolutions, or ({name}*1 [rad]) for the "
                "angular speed, or give it in rpm or rad/s"
            )


def refuse_own_minute(node: Expr, factors: Sequence[Factor]) -> None:
    """For a product with a speed by the minute, which Keelbook itself takes to seconds."""
    if any(speed.unit.has("min", "rpm") for speed in _speeds(factors)):
        with_pi = (30,) if node.has(sympy.pi) else ()
        _refuse_factor(node, _near(_numbers(node, {}), (*_MINUTE_FACTORS, *with_pi)))


def refuse_own_knot(node: Expr, factors: Sequence[Factor]) -> None:
    """For a product with a speed in knots, which Keelbook itself takes to metres a second."""
    if any(each.unit.has("kn", "knot") for each in factors):
        _refuse_conversion(node, _near(_numbers(node, {}), (0.5144, 1.944)), "knot")


def refuse_own_per_cent(node: Expr) -> None:
    """For a ratio that Keelbook itself takes to per cent."""
    if shape(node)[0] in ("mul", "div"):
        above = shape(node)[1] if shape(node)[0] == "div" else node
        _refuse_conversion(node, 100 * (100 in _numbers(above, {})), "%")


def _refuse_conversion(node: Expr, number: float, unit: str) -> None:
    if number:
        raise KeelbookError(
            f"in {to_text(node)}, {number:g} looks like the factor for the unit {unit}, which "
            "Keelbook would convert again; leave it out, or mark the formula empirical"
        )


def hidden_turn(node: Expr, speed: str) -> KeelbookError:
    return KeelbookError(
        f"in {to_text(node)}, {speed} may count revolutions or radians, which differ by 2π; write "
        f"({speed}/(1 [rev])) for revolutions, as in an advance ratio or a period, or "
        f"({speed}/(1 [rad])) for the angular speed"
    )


def refuse_second_conversion(node: Expr, constants: Mapping[str, float]) -> None:
    """For a product that Keelbook itself takes to or from degrees."""
    if shape(node)[0] == "sum":
        for _, term in shape(node)[1]:
            refuse_second_conversion(term, constants)
        return
    numbers = _numbers(node, constants)
    has_pi = sympy.pi in _factors(node) or any(3.14 <= x <= 3.142 for x in numbers)
    with_pi = has_pi and {180.0, 360.0}.intersection(numbers)
    if with_pi or any(low <= x <= high for x in numbers for low, high in _DEGREE_FACTORS):
        raise KeelbookError(
            f"{to_text(node)} has its own factor between degrees and radians, and Keelbook would "
            "convert the angle again; leave the factor out, or give it its unit, as in "
            "57.3 [deg] or pi/(180 [deg])"
        )


def refuse_own_turn(node: Expr, constants: Mapping[str, float]) -> None:
    """For a product with a speed in revolutions, which Keelbook itself takes to radians."""
    factors = (*_HALF_AND_WHOLE_TURN, *_MINUTE_FACTORS)
    _refuse_factor(node, _near(_numbers(node, constants), factors))


def _near(numbers: Sequence[float], factors: Sequence[float]) -> float:
    return next((x for x in numbers for factor in factors if abs(x - factor) < 0.003 * factor), 0)


def _refuse_factor(node: Expr, number: float) -> None:
    if number:
        raise KeelbookError(
            f"in {to_text(node)}, {number:g} looks like a textbook's factor for revolutions, "
            "and Keelbook would convert the speed again; leave it out, as in P/n for a "
            "torque, or mark the formula empirical and name the units that it is made for"
        )


def _numbers(node: Expr, constants: Mapping[str, float]) -> list[float]:
    """The factors of a product that are bare numbers."""
    return [
        float(found[1]) if found[0] == "number" else constants.get(found[1], 0.0)
        for found in map(shape, _factors(node))
        if found[0] == "name" or (found[0] == "number" and not found[2])
    ]


def _factors(node: Expr) -> Iterator[Expr]:
    match shape(node):
        case ("mul" | "div", left, right):
            yield from (*_factors(left), *_factors(right))
        case ("neg", operand):
            yield from _factors(operand)
        case _:
            yield node
