"""Where a conversion of an angle would bring in a factor that the author did not mean."""

from __future__ import annotations

from collections.abc import Iterator, Mapping

import sympy

from keelbook.base.errors import KeelbookError
from keelbook.expressions.nodes import Expr, shape
from keelbook.expressions.units.unit import Unit
from keelbook.expressions.write import to_text

TURNS = ("turn", "rpm", "rps")
_POWER = Unit.of("W").dimension
_TORQUE = Unit.of("J").dimension
_TURN_FACTORS = (3.1416, 6.283, 60, 0.1047, 0.105, 9.549, 9549, 9.549e6, 974, 716.2, 7024, 5252)
"""π, 2π, seconds in a minute, π/30, and 30/π with the usual units of power and torque."""


def is_shaft(kind: str, left: Unit, right: Unit) -> bool:
    """Torque times speed and power over speed can only mean the angular speed."""
    if kind == "div":
        return left.dimension == _POWER and not left.has(*TURNS) and right.angle_power == 1
    return any(
        torque.dimension == _TORQUE and not torque.has(*TURNS) and speed.angle_power == 1
        for torque, speed in ((left, right), (right, left))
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
    if with_pi or any(57 <= x <= 57.3 or 0.01745 <= x <= 0.0175 for x in numbers):
        raise KeelbookError(
            f"{to_text(node)} has its own factor between degrees and radians, and Keelbook would "
            "convert the angle again; leave the factor out, or give it its unit, as in "
            "57.3 [deg] or pi/(180 [deg])"
        )


def refuse_own_turn(node: Expr, constants: Mapping[str, float]) -> None:
    """For a product with a speed in revolutions, which Keelbook itself takes to radians."""
    for number in _numbers(node, constants):
        if any(abs(number - factor) < 0.003 * factor for factor in _TURN_FACTORS):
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
