"""A unit as it was written: an ordered product of powers, so that kN·m never turns into kJ."""

from __future__ import annotations

import math
from collections.abc import Iterable
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property, lru_cache
from typing import TypeVar

import numpy as np
from numpy.typing import NDArray

from keelbook.base.errors import KeelbookError
from keelbook.expressions.digits import clean
from keelbook.expressions.units.catalogue import measure

Powers = tuple[tuple[str, Fraction], ...]
Magnitude = TypeVar("Magnitude", float, NDArray[np.float64])


def _merge(powers: Iterable[tuple[str, Fraction]]) -> Powers:
    total: dict[str, Fraction] = {}
    for symbol, power in powers:
        total[symbol] = total.get(symbol, Fraction(0)) + power
    return tuple((symbol, power) for symbol, power in total.items() if power)


@dataclass(frozen=True)
class Unit:
    powers: Powers = ()

    @staticmethod
    @lru_cache(maxsize=4096)
    def of(symbol: str) -> Unit:
        return Unit(((symbol, Fraction(1)),))

    def __bool__(self) -> bool:
        return bool(self.powers)

    def __hash__(self) -> int:
        return self._hash

    @cached_property
    def _hash(self) -> int:
        # Without the powers, because fractions are slow to hash.
        return hash(tuple([symbol for symbol, _ in self.powers]))

    def __reduce__(self) -> tuple[type[Unit], tuple[Powers]]:
        """Without the hash, which differs from one process to the next."""
        return Unit, (self.powers,)

    def __mul__(self, other: Unit) -> Unit:
        return _product(self, other)

    def __truediv__(self, other: Unit) -> Unit:
        return self * other**-1

    def __pow__(self, exponent: Fraction | int) -> Unit:
        return _raised(self, exponent)

    def __str__(self) -> str:
        return self._text

    @cached_property
    def _text(self) -> str:
        above = [_power(symbol, power) for symbol, power in self.powers if power > 0]
        below = [_power(symbol, -power) for symbol, power in self.powers if power < 0]
        if not below:
            return "*".join(above)
        divisor = below[0] if len(below) == 1 else f"({'*'.join(below)})"
        return f"{'*'.join(above) or '1'}/{divisor}"

    @cached_property
    def roots(self) -> dict[str, Fraction]:
        return dict(
            _merge(
                (root, exponent * power)
                for symbol, power in self.powers
                for root, exponent in measure(symbol).roots
            )
        )

    @cached_property
    def dimension(self) -> frozenset[tuple[str, Fraction]]:
        return frozenset(item for item in self.roots.items() if item[0] != "rad")

    @cached_property
    def angle_power(self) -> Fraction:
        return self.roots.get("rad", Fraction(0))

    @property
    def is_angle(self) -> bool:
        return self.roots == {"rad": 1}

    @cached_property
    def scale(self) -> float:
        try:
            scale = math.prod(measure(name).scale ** float(power) for name, power in self.powers)
        except OverflowError:
            scale = math.inf
        if not 1e-100 < scale < 1e100:
            raise KeelbookError(f"the powers in the unit {self} are too large")
        return scale

    @cached_property
    def offset(self) -> float:
        """Nonzero for a point on a temperature scale. Inside a product, °C is a difference."""
        alone = len(self.powers) == 1 and self.powers[0][1] == 1
        return measure(self.powers[0][0]).offset if alone else 0.0

    def has(self, *symbols: str) -> bool:
        return any(symbol in symbols for symbol, _ in self.powers)

    def factor(self, target: Unit) -> float:
        """What a number in this unit is multiplied by to give the number in ``target``."""
        exact = (self / target).scale
        short = float(f"{exact:.12g}")
        return short if math.isclose(short, exact, rel_tol=2e-15) else exact

    def name(self) -> str:
        """The unit in a message."""
        return str(self) or "a pure number"


ONE = Unit()
DEGREE = Unit.of("deg")
RADIAN = Unit.of("rad")
KELVIN = Unit.of("K")


@lru_cache(maxsize=4096)
def _product(left: Unit, right: Unit) -> Unit:
    """The same object each time, which keeps its dimension and its scale once they are known."""
    return Unit(_merge(left.powers + right.powers))


@lru_cache(maxsize=4096)
def _raised(unit: Unit, exponent: Fraction | int) -> Unit:
    return Unit(_merge((symbol, power * exponent) for symbol, power in unit.powers))


def _power(symbol: str, power: Fraction) -> str:
    symbol = "%" if symbol == "percent" else symbol
    if power == 1:
        return symbol
    return f"{symbol}^{power}" if power.denominator == 1 else f"{symbol}^({power})"


def require_convertible(source: Unit, target: Unit) -> None:
    """Refuse a conversion of a value that would need a guess."""
    if source.dimension != target.dimension:
        weight = (source * Unit.of("N") / Unit.of("kg")).dimension == target.dimension
        mend = "; a mass is not a force: write tf for t and kgf for kg" if weight else ""
        if (target * Unit.of("N") / Unit.of("kg")).dimension == source.dimension:
            mend = "; a mass is wanted, not a force: write t for tf and kg for kgf"
        raise KeelbookError(f"{source.name()} cannot be converted to {target.name()}{mend}")
    if source.angle_power != target.angle_power:
        raise KeelbookError(
            f"{source.name()} cannot be converted to {target.name()}: only one of them holds an "
            f"angle, so a factor such as 2π would be a guess; give the value as {target.name()}"
        )
    if source.offset and not (target.offset or target == Unit.of("K_abs")):
        raise KeelbookError(
            f"{source} is a point on a temperature scale and {target} may be a difference; "
            f'give a difference in {target}, or an absolute temperature as "20 °C abs"'
        )


def convert(value: Magnitude, source: Unit, target: Unit) -> Magnitude:
    if source == target:
        return value
    require_convertible(source, target)
    if source.offset or target.offset:
        shifted = (value * source.scale + source.offset - target.offset) / target.scale
        return np.round(shifted, 10) if isinstance(shifted, np.ndarray) else round(shifted, 10)
    scaled = value * source.factor(target)
    return scaled if isinstance(scaled, np.ndarray) else clean(scaled)


_NAMED = ("N", "kN", "MN", "Pa", "kPa", "MPa", "GPa", "W", "kW", "MW")
_BY_THE_FOOT = ("lbf", "kip", "plf", "klf", "psf", "ksf", "pcf")


def tidy(unit: Unit) -> Unit:
    """The unit in which to give a result when nobody has named one."""
    if not unit.dimension:
        return DEGREE if unit.is_angle else ONE
    first: dict[frozenset[tuple[str, Fraction]], str] = {}
    powers = [
        (first.setdefault(frozenset(Unit.of(symbol).roots.items()), symbol), power)
        for symbol, power in unit.powers
        if Unit.of(symbol).roots
    ]
    merged = Unit(_merge(powers))
    if any(root != "s" for root, _ in unit.dimension):
        # An angle times a length is a length; an angle over a time stays an angular speed.
        for symbol, power in merged.powers:
            if (part := Unit.of(symbol)).angle_power:
                per_second = Unit.of("s") ** part.roots.get("s", Fraction(0))
                merged = merged * (per_second / part) ** power
    if merged.has("kn", "knot") and merged.dimension == Unit.of("h").dimension:
        return Unit.of("h")
    for name in _BY_THE_FOOT if merged.has(*_BY_THE_FOOT[2:]) else ():
        if Unit.of(name).dimension == merged.dimension and merged.factor(Unit.of(name)) == 1:
            return Unit.of(name)
    named = [Unit.of(name) for name in _NAMED if Unit.of(name).dimension == unit.dimension]
    if named and len(merged.powers) > 1:
        same = [candidate for candidate in named if merged.factor(candidate) == 1]
        return same[0] if same else named[0] if len(merged.powers) > 2 else merged
    return merged
