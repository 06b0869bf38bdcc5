"""Units in a pint registry that is not Keelbook's, where a name may mean something else."""

from __future__ import annotations

import math
from contextlib import suppress
from typing import Any

from keelbook.base.errors import KeelbookError
from keelbook.expressions.units import catalogue
from keelbook.expressions.units.spelling import parse_unit
from keelbook.expressions.units.unit import Unit

_ROOTS = {"m": "meter", "kg": "kilogram", "s": "second", "K": "kelvin", "A": "ampere"}
_ROOTS |= {"rad": "radian"}


def is_quantity(value: object) -> bool:
    return hasattr(value, "magnitude") and hasattr(value, "units")


def _is_alike(ours: Unit, registry: Any, theirs: Any) -> bool:
    base = " * ".join(f"{_ROOTS[root]} ** {float(power)}" for root, power in ours.roots.items())
    zero, one = (registry.Quantity(x, theirs).to(base or "dimensionless").magnitude for x in (0, 1))
    return math.isclose(one - zero, ours.scale, rel_tol=1e-7) and math.isclose(
        zero, ours.offset, abs_tol=1e-6
    )


def from_pint(quantity: Any) -> tuple[Any, Unit]:
    """In the same unit if Keelbook has it, and else in metres, kilograms and seconds."""
    registry = quantity._REGISTRY
    with suppress(KeelbookError, TypeError):
        unit = parse_unit(f"{quantity.units:D}")
        if _is_alike(unit, registry, quantity.units):
            return quantity.magnitude, unit
    roots = quantity.to_root_units()
    plain = roots.to(f"{roots.units:D}".replace("gram", "kilogram") or "dimensionless")
    return plain.magnitude, parse_unit(f"{plain.units:D}")


def to_pint(unit: Unit, registry: Any) -> Any:
    """A unit that the registry lacks, or means another way, is defined there with a prefix."""
    found = registry.Unit("dimensionless")
    for symbol, power in unit.powers:
        found *= _named(symbol, registry) ** (
            int(power) if power.denominator == 1 else float(power)
        )
    return found


def _named(symbol: str, registry: Any) -> Any:
    own, measure = catalogue.own_definition(symbol), catalogue.measure(symbol)
    names = [name for name, meant in catalogue.spellings().items() if meant == symbol]
    label = f"keelbook_{own[0] if own else symbol}"
    spare = [label, *(f"{label}_{number}" for number in range(2, 99))]
    for name in (*(["K"] if symbol == "K_abs" else [symbol] * (not own)), *names, *spare):
        if name.isidentifier() and name in registry:
            with suppress(TypeError):
                if _is_alike(Unit.of(symbol), registry, name):
                    return registry.Unit(name)
        elif name in spare:
            roots = (f"{_ROOTS[root]} ** {power}" for root, power in measure.roots)
            registry.define(f"{name} = {' * '.join([repr(measure.scale), *roots])}")
            return registry.Unit(name)
    raise KeelbookError(f"the registry has no name left for the unit {symbol}")
