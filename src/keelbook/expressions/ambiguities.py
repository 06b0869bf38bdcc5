"""Where a conversion, above all of an angle, may bring in a factor that nobody meant.

What can only be a slip is refused. What may be meant as it stands is an `Ambiguity`.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

import sympy

from keelbook.base.errors import KeelbookError
from keelbook.base.language import Text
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
_ANGULAR, _COUNTED, _SHEAR = ("omega", "ω", "w"), ("n", "f", "nu", "ν"), ("tau", "τ")
"""The letters of a speed in radians, of one in revolutions, and of a shaft's stress."""


class Ambiguity(NamedTuple):
    refusal: KeelbookError
    reading: Text
    """How it is read where it is not refused, and how to settle it."""
    suspect: bool = True
    """Whether that reading is a well-known mistake."""


LOGARITHM = Text(
    "log is taken as the natural logarithm; write ln or log10",
    "log принят за натуральный логарифм; следует записать ln или log10",
)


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
        others = (each.unit for each in factors if _letter(each.node) not in _SHEAR)
        return any(other.dimension == _PRESSURE or is_energy(other) for other in others)
    return unit.dimension in (_PRESSURE, (Unit.of("m") ** 3).dimension)


def _letter(node: Expr) -> str:
    return to_text(node).rpartition(".")[2].partition("_")[0].rstrip("0123456789").lower()


def _speeds(factors: Sequence[Factor]) -> list[Factor]:
    rates = (each for each in factors if each.unit.dimension == _RATE)
    return [each for each in rates if shape(each.node)[0] in ("name", "column", "number")]


def bare_speed(node: Expr, unit: Unit, factors: Sequence[Factor]) -> Iterator[Ambiguity]:
    """For a shaft's power or torque from a speed in 1/min, Hz or 1/s, which holds no 2π."""
    turned = _near(_numbers(node, {}), _HALF_AND_WHOLE_TURN)
    if turned or node.has(sympy.pi) or any(each.unit.angle_power for each in factors):
        return
    driven = any(each.unit.dimension == _POWER for each in factors)
    loaded = any(each.unit.dimension in _LOADS for each in factors)
    shaft = {1: loaded and unit.dimension == _POWER, -1: driven and unit.dimension in _LOADS}
    for speed in _speeds(factors):
        name, letter = to_text(speed.node), _letter(speed.node)
        by_the_second = speed.unit == Unit.of("s") ** -1
        if shaft[speed.power] and not (by_the_second and letter in _ANGULAR):
            refusal = KeelbookError(
                f"in {to_text(node)}, {name} is in {speed.unit}, which may count revolutions or "
                f"radians; write (2*pi*{name}) for revolutions, or ({name}*1 [rad]) for the "
                "angular speed, or give it in rpm or rad/s"
            )
            reading = _angular(name, f"(2*pi*{name})", f"({name}*1 [rad])")
            yield Ambiguity(refusal, reading, not by_the_second or letter in _COUNTED)


def hidden_turn(node: Expr, speed: str) -> Ambiguity:
    revolutions, radians = f"({speed}/(1 [rev]))", f"({speed}/(1 [rad]))"
    refusal = KeelbookError(
        f"in {to_text(node)}, {speed} may count revolutions or radians, which differ by 2π; write "
        f"{revolutions} for revolutions, as in an advance ratio or a period, or "
        f"{radians} for the angular speed"
    )
    return Ambiguity(refusal, _angular(speed, revolutions, radians))


def _angular(speed: str, revolutions: str, radians: str) -> Text:
    return Text(
        f"{speed} is taken in radians, so the result is wrong if the formula counts revolutions; "
        f"write {revolutions} for revolutions, or {radians} for radians",
        f"величина {speed} принята в радианах, и результат неверен, если формула записана для "
        f"оборотов; для оборотов следует записать {revolutions}, для радиан – {radians}",
    )


def own_minute(node: Expr, factors: Sequence[Factor]) -> Iterator[Ambiguity]:
    """For a product with a speed by the minute, which Keelbook itself takes to seconds."""
    if any(speed.unit.has("min", "rpm") for speed in _speeds(factors)):
        with_pi = (30,) if node.has(sympy.pi) else ()
        yield from _for_turns(node, _near(_numbers(node, {}), (*_MINUTE_FACTORS, *with_pi)))


def own_turn(node: Expr, constants: Mapping[str, float]) -> Iterator[Ambiguity]:
    """For a product with a speed in revolutions, which Keelbook itself takes to radians."""
    factors = (*_HALF_AND_WHOLE_TURN, *_MINUTE_FACTORS)
    return _for_turns(node, _near(_numbers(node, constants), factors))


def own_knot(node: Expr, factors: Sequence[Factor]) -> Iterator[Ambiguity]:
    """For a product with a speed in knots, which Keelbook itself takes to metres a second."""
    if any(each.unit.has("kn", "knot") for each in factors):
        yield from _for_unit(node, _near(_numbers(node, {}), (0.5144, 1.944)), "knot")


def own_per_cent(node: Expr) -> Iterator[Ambiguity]:
    """For a ratio that Keelbook itself takes to per cent."""
    if shape(node)[0] in ("mul", "div"):
        above = shape(node)[1] if shape(node)[0] == "div" else node
        yield from _for_unit(node, 100 * (100 in _numbers(above, {})), "%")


def own_degree(
    node: Expr, constants: Mapping[str, float], *, converted: bool
) -> Iterator[Ambiguity]:
    """For a product with an angle. It is ``converted`` if it goes to or from degrees."""
    if shape(node)[0] == "sum":
        for _, term in shape(node)[1]:
            yield from own_degree(term, constants, converted=converted)
        return
    numbers = _numbers(node, constants)
    has_pi = sympy.pi in _factors(node) or any(3.14 <= x <= 3.142 for x in numbers)
    found = [x for x in numbers if has_pi and x in (180, 360)]
    found += [x for x in numbers for low, high in _DEGREE_FACTORS if low <= x <= high]
    if found:
        refusal = KeelbookError(
            f"{to_text(node)} has its own factor between degrees and radians, and Keelbook would "
            "convert the angle again; leave the factor out, or give it its unit, as in "
            "57.3 [deg] or pi/(180 [deg])"
        )
        yield _coefficient(found[0], refusal, possible=not converted or found[0] == 57)


def _near(numbers: Sequence[float], factors: Sequence[float]) -> float:
    return next((x for x in numbers for factor in factors if abs(x - factor) < 0.003 * factor), 0)


def _for_unit(node: Expr, number: float, unit: str) -> Iterator[Ambiguity]:
    if number:
        refusal = KeelbookError(
            f"in {to_text(node)}, {number:g} looks like the factor for the unit {unit}, which "
            "Keelbook would convert again; leave it out, or mark the formula empirical"
        )
        yield _coefficient(number, refusal, possible=number == 100)


def _for_turns(node: Expr, number: float) -> Iterator[Ambiguity]:
    if number:
        refusal = KeelbookError(
            f"in {to_text(node)}, {number:g} looks like a textbook's factor for revolutions, "
            "and Keelbook would convert the speed again; leave it out, as in P/n for a "
            "torque, or mark the formula empirical and name the units that it is made for"
        )
        yield _coefficient(number, refusal, possible=number == 60 and not node.has(sympy.pi))


def _coefficient(number: float, refusal: KeelbookError, *, possible: bool) -> Ambiguity:
    """A round number may be a coefficient, as 9550 or 57.3 cannot."""
    if not possible:
        raise refusal
    said = f"{number:g}"
    reading = Text(
        f"{said} is taken as a coefficient, so the result is wrong if it converts units; leave "
        "it out if it does, and otherwise make it an input",
        f"число {said.replace('.', ',')} принято за коэффициент, и результат неверен, если оно "
        "переводит единицы; переводной множитель следует убрать, а коэффициент – задать "
        "в исходных данных",
    )
    return Ambiguity(refusal, reading)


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
