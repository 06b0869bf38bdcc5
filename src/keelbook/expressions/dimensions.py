"""The dimension check. Its by-product is the formula in bare numbers, with its factors put in."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction

import sympy

from keelbook.base.errors import KeelbookError
from keelbook.base.language import Text
from keelbook.expressions import ambiguities, digits, nodes
from keelbook.expressions.ambiguities import TURNS, Ambiguity, Factor
from keelbook.expressions.nodes import Expr, shape
from keelbook.expressions.units.catalogue import label
from keelbook.expressions.units.spelling import parse_unit
from keelbook.expressions.units.unit import (
    DEGREE,
    KELVIN,
    ONE,
    RADIAN,
    Unit,
    require_convertible,
    tidy,
)
from keelbook.expressions.write import to_text

_STEPS = {Unit.of("degC"): KELVIN, Unit.of("degF"): Unit.of("degR")}
"""The unit of a difference on each scale of temperature."""
_ABSOLUTE = Unit.of("K_abs")


def on_one_scale(
    units: dict[str, Unit], expressions: Sequence[Expr], result: Unit | None
) -> dict[str, Unit]:
    """The units in which operands enter: temperatures on a constant's scale, or the result's."""
    if not (scales := [unit for unit in units.values() if unit.offset or unit == _ABSOLUTE]):
        return units
    written = [parse_unit(n.unit) for each in expressions for n in each.atoms(nodes.Literal)]
    wanted = [unit for unit in written if unit.offset]
    if result and (result.offset or (result == _ABSOLUTE and any(s.offset for s in scales))):
        wanted.append(result)
    scale = min(wanted[:1] or scales, key=lambda unit: unit != _ABSOLUTE)
    return {name: scale if unit in scales else unit for name, unit in units.items()}


@dataclass(frozen=True)
class Term:
    written: Expr
    plain: Expr
    unit: Unit

    @property
    def is_zero(self) -> bool:
        """A bare zero is zero in every unit."""
        node = self.written
        return isinstance(node, nodes.Literal) and not node.unit and float(node.text) == 0

    @property
    def is_bare_number(self) -> bool:
        return not self.unit and next(nodes.operands(self.written), None) is None

    def __str__(self) -> str:
        return f"{to_text(self.written)} ({self.unit.name()})"


@dataclass
class Analysis:
    """Analyses the expressions of one step, and remembers the conversions that they need."""

    units: Mapping[str, Unit]
    empirical: bool = False
    constants: Mapping[str, float] = field(default_factory=dict)
    """Operands whose values are known now, and may so be the exponent of a quantity."""
    strict: bool = False
    """Whether a suspect ambiguity is refused."""
    readings: list[Text] = field(default_factory=list)
    """How each ambiguity that was let pass has been read."""
    conversions: list[tuple[Unit, Unit]] = field(default_factory=list)
    shafts: list[Expr] = field(default_factory=list)
    """The products in which a speed of rotation is surely the angular speed."""
    gives_energy: bool = False

    def result(self, node: Expr, target: Unit | None) -> Term:
        """The expression in ``target``, or in its natural unit."""
        self.gives_energy = target is not None and ambiguities.is_energy(target)
        term = self.term(node)
        if self.empirical:
            if term.unit and target is not None and target.is_angle:
                return self.convert(term, target)
            return Term(node, term.plain, target or ONE)
        if target is None:
            target = term.unit if term.unit.offset else tidy(term.unit)
            if term.unit.angle_power < 0 and (speed := self._turning(node)):
                self._weigh([ambiguities.hidden_turn(node, speed)])
        if term.is_zero:
            return Term(node, term.plain, target)
        if term.is_bare_number and target:
            raise KeelbookError(f"give the constant its unit, as in {to_text(node)} [{target}]")
        if (term.unit * Unit.of("N") / Unit.of("kg")).dimension == target.dimension:
            raise KeelbookError(
                f"the expression gives {term.unit.name()}, not {target.name()}; a mass is not a "
                "force: write tf for t and kgf for kg, or multiply by g"
            )
        if term.unit.dimension != target.dimension:
            raise KeelbookError(
                f"the expression gives {term.unit.name()}, not {target.name()}; mend the formula "
                "or the units, or mark it empirical if the rule gives it for fixed units"
            )
        if target == Unit.of("percent") and not term.unit.has("percent"):
            self._weigh(ambiguities.own_per_cent(node))
        self._guard_angles(term, target)
        return self.convert(term, target)

    def _weigh(self, found: Iterable[Ambiguity]) -> None:
        for each in found:
            if self.strict and each.suspect:
                raise each.refusal
            self.readings.append(each.reading)

    def _guard_angles(self, term: Term, target: Unit) -> None:
        hertz = term.unit.has("Hz", "kHz") or target.has("Hz", "kHz")
        turns = term.unit.has(*TURNS) or target.has(*TURNS)
        rate = target.dimension == Unit.of("Hz").dimension
        cycles = rate and (turns or (hertz and not term.written.has(sympy.pi)))
        if cycles and turns and term.unit.angle_power != target.angle_power:
            if speed := self._turning(term.written):
                raise ambiguities.hidden_turn(term.written, speed).refusal
            if not term.unit.angle_power:
                raise KeelbookError(
                    f"{to_text(term.written)} may count revolutions or radians, which differ by "
                    "2π; multiply it by 1 [rev] if it is a frequency, or by 1 [rad] if it is an "
                    "angular speed"
                )
        if cycles or (term.unit.has("deg") and term.unit.is_angle):
            require_convertible(term.unit, target)

    def _turning(self, node: Expr) -> str:
        """The first speed or count of revolutions in it that is not a shaft's."""
        if node in self.shafts:
            return ""
        match shape(node):
            case ("name" | "column", *_):
                return to_text(node) * self.units[to_text(node)].has(*TURNS)
            case ("number", _, unit):
                return to_text(node) * parse_unit(unit).has("rpm", "rps")
        children = (child for child in node.args if child is not sympy.S.NegativeOne)
        inverses = (
            c.args[0] if c.is_Pow and c.args[1] is sympy.S.NegativeOne else c for c in children
        )
        return next(filter(None, map(self._turning, inverses)), "")

    def convert(self, term: Term, target: Unit, *, as_angle: bool = False) -> Term:
        if term.is_zero or term.unit == target:
            return Term(term.written, term.plain, target)
        degrees = term.unit.has("deg") != target.has("deg")
        if degrees or term.unit.angle_power != target.angle_power:
            self._weigh(ambiguities.own_degree(term.written, self.constants, converted=degrees))
        if term.unit.angle_power != target.angle_power:
            turns = term.unit.has(*TURNS) and term.unit.angle_power and not as_angle
            if turns and (speed := self._turning(term.written)):
                self._weigh([ambiguities.hidden_turn(term.written, speed)])
        if term.unit.offset and target.offset:
            raise KeelbookError(
                f"{term} is on another scale than {target}; write its constants in {target}"
            )
        if term.unit.offset:
            raise KeelbookError(
                f'{term} is a temperature, and {target} may be a difference; ask for "K abs", or '
                "give a difference in K"
            )
        if target.offset:
            raise KeelbookError(
                f"{term} may be a difference, and {target} is a temperature; ask for a difference "
                'in K, or give a temperature in °C, °F or "K abs"'
            )
        factor = term.unit.factor(target)
        plain = term.plain
        if factor != 1:
            if factor == DEGREE.factor(RADIAN):
                plain = nodes.call("radians", plain)
            elif factor == RADIAN.factor(DEGREE):
                plain = nodes.call("degrees", plain)
            else:
                plain = nodes.product(plain, nodes.Literal(_factor_text(factor)))
            source = term.unit or (RADIAN if target.is_angle else ONE)
            self.conversions.append((source, target or (RADIAN if source.is_angle else ONE)))
        return Term(term.written, plain, target)

    def alike(self, terms: Sequence[Term]) -> list[Term]:
        """The terms of a sum, an extreme or a comparison, all in one unit."""
        sized = [term for term in terms if not term.is_zero] or list(terms)
        first = sized[0]
        for other in sized[1:]:
            if self.empirical and bool(first.unit) != bool(other.unit):
                raise KeelbookError(
                    f"{first} and {other} mix an angle with a number; use two steps"
                )
            unsure = first.unit.angle_power != other.unit.angle_power and any(
                term.unit.has("deg", "Hz", "kHz", *TURNS) for term in (first, other)
            )
            alike = first.unit.dimension == other.unit.dimension
            for term in (first, other) if unsure and alike else ():
                if term.unit.angle_power and (speed := self._turning(term.written)):
                    raise ambiguities.hidden_turn(term.written, speed).refusal
            if not alike or unsure:
                raise KeelbookError(
                    f"{first} and {other} cannot be added or compared; "
                    "a constant takes its unit in square brackets, as in 100 [m]"
                )
        mixed = any(term.unit != first.unit for term in sized)
        target = ONE if mixed and not first.unit.roots else first.unit
        return [self.convert(term, target) for term in terms]

    def term(self, node: Expr) -> Term:
        match shape(node):
            case ("number", text, unit):
                if unit and self.empirical:
                    raise KeelbookError(
                        "the constants of an empirical formula carry no units, nor do those of a "
                        f"function that it calls; work out the part with {to_text(node)} in a "
                        "step of its own, or leave the unit out"
                    )
                return Term(node, nodes.Literal(text), parse_unit(unit))
            case ("pi",):
                return Term(node, node, ONE)
            case ("name" | "column", *_):
                return Term(node, node, ONE if self.empirical else self.units[to_text(node)])
            case ("neg", operand):
                inner = self._scalable(operand, negating=True)
                return Term(node, nodes.negative(inner.plain), inner.unit)
            case ("sum", signed):
                return self._sum(node, signed)
            case ("mul" | "div", *_):
                return self._whole_product(node)
            case ("pow", base, exponent):
                return self._power(node, self._scalable(base), exponent)
            case ("call", name, arguments):
                return self._call(node, name, arguments)
        raise KeelbookError(f"{to_text(node)} is text, and cannot take part in arithmetic")

    def _scalable(self, node: Expr, *, negating: bool = False) -> Term:
        term = self.term(node)
        if term.unit.offset and not (negating and isinstance(node, nodes.Literal)):
            raise KeelbookError(
                f"{term} is a point on a temperature scale, and cannot be multiplied; "
                f'give an absolute temperature as "20 {label(str(term.unit))} abs", or a '
                'difference as "20 K"'
            )
        return term

    def _whole_product(self, node: Expr) -> Term:
        """Only all the factors together tell what a speed among them means."""
        factors, before = list[Factor](), len(self.shafts)
        term = self._factor(node, 1, factors)
        self._weigh(ambiguities.own_minute(node, factors))
        self._weigh(ambiguities.own_knot(node, factors))
        if self.gives_energy or ambiguities.may_be_cycles(term.unit, factors):
            del self.shafts[before:]
        else:
            self._weigh(ambiguities.bare_speed(node, term.unit, factors))
        return term

    def _factor(self, node: Expr, power: int, factors: list[Factor]) -> Term:
        match shape(node):
            case ("mul" | "div" as kind, left, right):
                first = self._factor(left, power, factors)
                second = self._factor(right, power if kind == "mul" else -power, factors)
                return self._product(node, kind, first, second)
        term = self._scalable(node)
        factors.append(Factor(node, term.unit, power))
        return term

    def _product(self, node: Expr, kind: str, left: Term, right: Term) -> Term:
        unit = left.unit * right.unit if kind == "mul" else left.unit / right.unit
        if ambiguities.is_shaft(kind, left.unit, right.unit):
            self.shafts.append(node)
        if unit.angle_power:
            self._weigh(ambiguities.own_degree(node, self.constants, converted=unit.has("deg")))
        if unit.has(*TURNS) and unit.angle_power and node.has(sympy.pi):
            raise KeelbookError(
                f"in {to_text(node)}, {unit} already counts 2π to a revolution; "
                "leave π out, or count revolutions, as in 2*pi*(n/(1 [rev]))"
            )
        if unit.has(*TURNS) and unit.angle_power:
            self._weigh(ambiguities.own_turn(node, self.constants))
        build = nodes.product if kind == "mul" else nodes.quotient
        # What is left of 1/°C times °C² and the like is a difference, not a point on the scale.
        unit = _STEPS.get(unit, unit)
        return Term(node, build(left.plain, right.plain), unit)

    def _sum(self, node: Expr, signed: Sequence[tuple[str, Expr]]) -> Term:
        signs = [sign for sign, _ in signed]
        terms = [self.term(term) for _, term in signed]
        scale = next((term.unit for term in terms if term.unit.offset), None)
        if scale is None:
            terms = self.alike(terms)
            unit = terms[0].unit
        else:
            points = sum(int(f"{s}1") for s, t in zip(signs, terms, strict=True) if t.unit.offset)
            step = _STEPS[scale]
            if points not in (0, 1) or any(t.unit not in (scale, *_STEPS.values()) for t in terms):
                raise KeelbookError(
                    f"in {to_text(node)}, only a difference in K can be added to a temperature; "
                    "write a mean as a + (b - a)/2"
                )
            terms = [t if t.unit == scale else self.convert(t, step) for t in terms]
            unit = scale if points else step
        plain = nodes.total([(s, term.plain) for s, term in zip(signs, terms, strict=True)])
        return Term(node, plain, unit)

    def _power(self, node: Expr, base: Term, written: Expr) -> Term:
        exponent = self._pure(written, "an exponent")
        ratio = self._ratio(exponent.plain)
        if ratio is None and base.unit.dimension:
            raise KeelbookError(f"{base} can only be raised to a constant power")
        if ratio is None or not base.unit.roots:
            base = self.convert(base, ONE)
        unit = base.unit ** (ratio or 0)
        return Term(node, nodes.power(base.plain, exponent.plain), unit)

    def _ratio(self, node: Expr) -> Fraction | None:
        """The exact value of a constant exponent."""
        match shape(node):
            case ("number", text, _) if float(text) < 1000 and "e" not in text:
                return Fraction(text)
            case ("name", name) if name in self.constants:
                return Fraction(self.constants[name]).limit_denominator(999)
            case ("neg", operand) if (inner := self._ratio(operand)) is not None:
                return -inner
            case ("mul" | "div" as kind, left, right):
                a, b = self._ratio(left), self._ratio(right)
                if a is not None and b:
                    return a * b if kind == "mul" else a / b
            case ("sum", signed):
                parts = [(sign, self._ratio(term)) for sign, term in signed]
                known = [-p if sign == "-" else p for sign, p in parts if p is not None]
                return sum(known, Fraction(0)) if len(known) == len(parts) else None
        return None

    def _pure(self, node: Expr, role: str, *, as_angle: bool = False) -> Term:
        term = self.term(node)
        if term.unit.dimension:
            raise KeelbookError(f"{role} must be a pure number, and {term} is not")
        return self.convert(term, ONE, as_angle=as_angle)

    def _angle(self, node: Expr, name: str) -> Term:
        """The argument of sin, cos or tan. Even an empirical formula knows its angles."""
        if (found := shape(node))[0] == "number" and not found[2] and float(found[1]) >= 5:
            raise KeelbookError(
                f"give the angle its unit: {name}({found[1]} [deg]) or {name}({found[1]} [rad])"
            )
        inner = self
        if self.empirical:
            angles = {key: u if u.is_angle else ONE for key, u in self.units.items()}
            inner = Analysis(angles, strict=self.strict, readings=self.readings)
        before = len(self.conversions)
        term = inner._pure(node, f"the argument of {name}", as_angle=True)
        # A calculator takes sin 30° as it stands, so that conversion is not worth a note.
        self.conversions[before:] = [c for c in self.conversions[before:] if c[0] != DEGREE]
        return term

    def _call(self, node: Expr, name: str, arguments: Sequence[Expr]) -> Term:
        if name in ("sin", "cos", "tan"):
            terms, unit = [self._angle(arguments[0], name)], ONE
        elif name in ("sqrt", "cbrt"):
            terms = [self._scalable(arguments[0])]
            if not terms[0].unit.roots:
                terms = [self.convert(terms[0], ONE)]
            unit = terms[0].unit ** Fraction(1, 2 if name == "sqrt" else 3)
        elif name in ("min", "max", "abs", "atan2") or name.startswith("round_"):
            terms = self.alike([self.term(argument) for argument in arguments])
            unit = RADIAN if name == "atan2" else terms[0].unit
        elif name == "sign":
            terms, unit = [self._scalable(arguments[0])], ONE
        elif name in nodes.CALCULUS:
            raise KeelbookError(
                f"{name}() states an equation, and cannot be evaluated in a formula"
            )
        elif name in ("radians", "degrees"):
            raise KeelbookError(f"{name}() is not needed: give the angle its unit, as in 30 [deg]")
        elif name in ("floor", "ceil") and self.term(arguments[0]).unit.roots:
            raise KeelbookError(f"{name} needs a pure number; use round_up or round_down instead")
        else:
            terms = [self._pure(arguments[0], f"the argument of {name}")]
            unit = RADIAN if name in ("asin", "acos", "atan") else ONE
        return Term(node, nodes.call(name, *(term.plain for term in terms)), unit)


def _factor_text(factor: float) -> str:
    short = digits.significant(factor, 12)
    return short if float(short) == factor else digits.significant(factor, digits.ALL_DIGITS)
