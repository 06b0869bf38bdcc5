"""A proof needs more than true lines: each is reached as it says, and the last is not assumed."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace

import sympy

from keelbook.expressions.nodes import Expr
from keelbook.record.derivation import Derivation, Equation
from keelbook.rules.derivations.proof import Held, Prover, Sides, Stage, stages

_CALCULUS = (sympy.Integral, sympy.Derivative)


def sound_lines(derivation: Derivation) -> Iterator[Equation]:
    """Each line with its outcome."""
    prover = Prover(derivation)
    for number, stage in enumerate(stages(derivation, prover), 1):
        line, last = stage.line, number == len(derivation.lines)
        if line.outcome == "proved" and last and _is_assumed(line, derivation, prover):
            line = replace(line, outcome="circular")
        elif line.outcome == "proved" and not _is_reached_as_said(stage, prover):
            line = replace(line, outcome="other move")
        yield line


def _is_reached_as_said(stage: Stage, prover: Prover) -> bool:
    line, equations = stage.line, [*stage.earlier, *stage.known]

    def follows(known: Sequence[Sides], before: Sides | None, held: Held) -> bool:
        return prover.judged(line, known, before, held).outcome == "proved"

    def follows_without(*held: type) -> bool:
        written = sympy.Tuple(*prover.sides(line), *(side for pair in equations for side in pair))
        if not (written.has(*held) or (line.variable and sympy.Derivative in held)):
            return True
        # Sympy may get stuck on equations that the line does not need.
        plain = [
            pair for pair in (*stage.earlier[:1], *stage.known) if not sympy.Tuple(*pair).has(*held)
        ]
        choices = (plain, equations)
        return any(follows(known, stage.before, held) for known in choices)

    def rearranges_one() -> bool:
        return any(follows([each], None, _CALCULUS) for each in equations or [_TRUISM])

    match line.by:
        case "differentiation":
            return not follows_without(sympy.Derivative)
        case "integration":
            return not follows_without(sympy.Integral)
        case "rearrangement":
            return rearranges_one()
        case "substitution":
            return follows_without(*_CALCULUS) and not rearranges_one()
    return True


_TRUISM = sympy.S.Zero, sympy.S.Zero


def _is_assumed(last: Equation, derivation: Derivation, prover: Prover) -> bool:
    """Whether one premise says as much, however it is arranged and its parts are named."""
    if last.formula and any(each.exact == last.exact for each in derivation.premises):
        return True
    exact = replace(last, within=None, over={})

    def follows(*known: Sides) -> bool:
        return prover.judged(exact, known, None, _CALCULUS).outcome == "proved"

    if follows():
        return False
    premises = [_without_idle_integrals(prover.sides(each)) for each in derivation.premises]
    names = [pair for pair in premises if _only_names(pair, prover.sides(last))]
    if any(follows(each, *(pair for pair in names if pair is not each)) for each in premises):
        return True
    return last.within is not None and any(
        _differs_in_digits(p, prover.sides(last)) for p in premises
    )


def _without_idle_integrals(sides: Sides) -> Sides:
    """The integral of a constant is only a product."""

    def idle(node: Expr) -> bool:
        return isinstance(node, sympy.Integral) and not node.function.has(*node.variables)

    left, right = (side.replace(idle, lambda node: node.doit()) for side in sides)
    return left, right


def _only_names(premise: Sides, conclusion: Sides) -> bool:
    """Whether it gives a number or a symbol another name, which the conclusion does not use."""
    passing = [s for s in premise if s.is_Symbol and not sympy.Tuple(*conclusion).has(s)]
    return bool(passing) and all(side.is_Symbol or side.is_number for side in premise)


def _differs_in_digits(premise: Sides, conclusion: Sides) -> bool:
    """As 1/80.1 does from 1/80. To round π² is to derive something."""
    ratio = sympy.cancel(premise[1] / conclusion[1])
    return bool(premise[0] == conclusion[0] and ratio.is_Rational)
