"""Each line from the line before and the premises, by eliminating one unknown for each equation."""

from __future__ import annotations

import itertools
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

import sympy

from keelbook.expressions.nodes import Expr, shape
from keelbook.expressions.parse import parse_expression
from keelbook.record.derivation import Derivation, Equation, Outcome
from keelbook.rules.derivations.algebra import (
    Opaque,
    cancels,
    counterexample,
    integrated,
    is_zero,
    number,
    to_sympy,
)

Sides = tuple[Expr, Expr]
Held = tuple[Any, ...]
"""Which of sympy's Integral and Derivative may not be worked out."""
_ASSUMED = {"": {"real": True}, "positive": {"positive": True}}
_ASSUMED["integer"] = {"integer": True, "positive": True}
_GRID = 2000
"""About this many points are tried for the error of an approximation over a range."""


class _Stuck(Exception):
    """An equation that sympy cannot solve for any of its unknowns."""


@dataclass(frozen=True)
class _Branch:
    left: Expr
    right: Expr
    solved: list[tuple[Expr, Expr]]


class Prover:
    """One derivation's equations in sympy, and whether one follows from some others."""

    def __init__(self, derivation: Derivation) -> None:
        self.symbols = _symbols(derivation)
        columns = [self.symbols[name] for name, s in derivation.symbols.items() if s.column]
        self.opaque = Opaque(columns)

    def sides(self, equation: Equation) -> Sides:
        left, right = (to_sympy(text, self.symbols) for text in equation.exact)
        return left, right

    def judged(
        self, line: Equation, known: Sequence[Sides], before: Sides | None, held: Held = ()
    ) -> Equation:
        """``before`` is what the line differentiates or takes at a point, if it does either."""
        symbols, (definitions, others) = self.symbols, _definitions(known)

        def worked(node: Expr) -> Expr:
            node = node.subs({name: each for name, each in definitions.items() if node.has(name)})
            for kind in held:
                node = node.replace(kind, partial(_held, kind))
            return integrated(node).doit()

        stated = [tuple(map(worked, pair)) for pair in others]
        moved = []
        variable = "" if sympy.Derivative in held else line.variable
        if before and (variable or line.at):
            pair = sympy.Tuple(*map(worked, before))
            if variable:
                pair = sympy.Tuple(*(side.diff(symbols[variable]) for side in pair))
            at = {symbols[name]: worked(to_sympy(text, symbols)) for name, text in line.at.items()}
            moved = [tuple(pair.subs(at).doit())]
        residuals = [self.opaque(left - right) for left, right in (*moved, *stated)]
        left, right = (self.opaque(worked(side)) for side in self.sides(line))
        ranges = {
            symbols[name]: [worked(to_sympy(text, symbols)) for text in ends]
            for name, ends in line.over.items()
        }
        bounds = {
            s: [*map(float, ends)]
            for s, ends in ranges.items()
            if not any(e.free_symbols for e in ends)
        }
        return _judged(line, residuals, _Branch(left, right, []), bounds)


def _held(kind: Any, *parts: Expr) -> Expr:
    """An unknown function, which nothing works out."""
    return sympy.Function(f"held_{kind.__name__}", real=True)(*sympy.flatten(parts))


@dataclass(frozen=True)
class Stage:
    """A line with its outcome, and what was known when it was reached."""

    line: Equation
    known: list[Sides]
    before: Sides | None
    earlier: list[Sides]
    """The lines that still hold exactly, the latest first."""


def stages(derivation: Derivation, prover: Prover) -> Iterator[Stage]:
    known, earlier = [prover.sides(premise) for premise in derivation.premises], list[Sides]()
    before = known[-1] if known else None
    for line in derivation.lines:
        judged = prover.judged(line, known, before)
        yield Stage(judged, known, before, earlier)
        moved, before = before and (line.variable or line.at), prover.sides(line)
        earlier = [before, *earlier]
        if judged.outcome != "proved" or line.within is not None:
            # What is not exactly so takes the place of all that was known of its subject.
            subject = before[0].free_symbols if _is_name(before[0]) else set()
            subject = {before[0]} if subject else subject
            known = [before, *(p for p in known if subject and not sympy.Tuple(*p).has(*subject))]
            earlier = []
        elif moved:
            known = [*known, before]


def _is_name(node: Expr) -> bool:
    return bool(
        node.is_Symbol or (node.is_Function and getattr(node, "name", "") not in ("", "sum"))
    )


def _symbols(derivation: Derivation) -> dict[str, Expr]:
    """A name that is differentiated or integrated by itself is a function of that variable."""
    plain = {n: sympy.Symbol(n, **_ASSUMED[s.assume]) for n, s in derivation.symbols.items()}
    variables = {name: {s.of} for name, s in derivation.symbols.items() if s.of}
    for equation in (*derivation.premises, *derivation.lines):
        for text in equation.exact:
            for node in sympy.preorder_traversal(parse_expression(text)):
                match shape(node) if node.is_Function else ():
                    case ("call", "diff" | "integral", (f, x, *_)) if f.is_Symbol and f != x:
                        variables.setdefault(f.name, set()).add(str(x))
    return plain | {
        name: sympy.Function(name, real=True)(*(plain[x] for x in sorted(xs)))
        for name, xs in variables.items()
    }


def _definitions(known: Sequence[Sides]) -> tuple[dict[Expr, Expr], list[Sides]]:
    """Each name that an equation defines, in terms of names that none does; and the rest."""
    definitions: dict[Expr, Expr] = {}
    others = []
    for left, right in known:
        value = right.subs({name: each for name, each in definitions.items() if right.has(name)})
        if _is_name(left) and left not in definitions and not value.has(left):
            definitions = {name: _with(each, left, value) for name, each in definitions.items()}
            definitions[left] = value
        else:
            others.append((left, right))
    return definitions, others


def _with(node: Expr, name: Expr, value: Expr) -> Expr:
    """Sympy refuses to put an integral's variable into it, even in place of what it lacks."""
    return node.subs(name, value) if node.has(name) else node


def _judged(
    line: Equation, residuals: list[Expr], goal: _Branch, ranges: dict[Expr, list[float]]
) -> Equation:
    try:
        branches = list(_eliminated(residuals, goal))
    except _Stuck:
        same = any(
            is_zero(goal.left - goal.right - s * r) for r in (0, *residuals) for s in (1, -1)
        )
        return replace(line, outcome="proved" if same else "not proved")
    if not branches:
        return replace(line, outcome="contradiction")
    if line.within is not None:
        errors = [_error(branch, ranges) for branch in branches]
        if None in errors:
            return replace(line, outcome="not proved")
        error = max(filter(None, errors), key=abs, default=0.0)
        return replace(
            line, outcome="proved" if abs(error) <= line.within else "false", error=error
        )
    outcome: Outcome = "proved"
    for branch in branches:
        if cancels(branch.left - branch.right):
            continue
        if example := counterexample(branch.left, branch.right, branch.solved):
            return replace(line, outcome="false", counterexample=example)
        if not is_zero(branch.left - branch.right):
            outcome = "not proved"
    return replace(line, outcome=outcome)


def _eliminated(residuals: list[Expr], goal: _Branch) -> Iterator[_Branch]:
    """The goal's sides for each solution of the equations."""
    if not residuals:
        yield goal
        return
    first, *rest = residuals
    if not counterexample(first, sympy.S.Zero, []) and is_zero(first):
        yield from _eliminated(rest, goal)
        return
    for unknown, value in _solutions(first, goal):
        if unknown.is_positive and value.is_nonpositive:
            continue
        put = {unknown: value}
        solved = [*((u, v.xreplace(put)) for u, v in goal.solved), (unknown, value)]
        inner = _Branch(goal.left.xreplace(put), goal.right.xreplace(put), solved)
        yield from _eliminated([each.xreplace(put) for each in rest], inner)


def _solutions(residual: Expr, goal: _Branch) -> Iterator[tuple[Expr, Expr]]:
    """A product is zero by any of its factors, but a lone symbol is taken not to be zero."""
    product = sympy.Mul.make_args(sympy.factor(sympy.numer(sympy.together(residual))))
    bases = [each.base if each.is_Pow and each.exp.is_positive else each for each in product]
    possible = [base for base in bases if base.free_symbols and not base.is_nonzero]
    subject = goal.left.free_symbols if goal.left.is_Symbol else set()
    for factor in [base for base in possible if not base.is_Symbol] or possible:
        unknowns = sorted(
            factor.free_symbols, key=lambda s: (s not in subject, bool(s.is_positive), str(s))
        )
        linear = next(
            (u for u in unknowns if not factor.diff(u).has(u) and factor.is_polynomial(u)), None
        )
        if linear is not None:
            yield linear, sympy.together(-factor.subs(linear, 0) / factor.diff(linear))
            continue
        polynomial = [
            u for u in unknowns if factor.is_polynomial(u) and sympy.degree(factor, u) < 3
        ]
        periodic = factor.atoms(sympy.sin, sympy.cos, sympy.tan)
        free = [u for u in unknowns if not any(each.has(u) for each in periodic)]
        try:
            unknown = (polynomial or free)[0]
            roots = sympy.solve(factor, unknown, check=not polynomial)
        except (IndexError, NotImplementedError):
            raise _Stuck from None
        if not roots:
            raise _Stuck
        yield from ((unknown, root) for root in roots)


def _error(branch: _Branch, ranges: dict[Expr, list[float]]) -> float | None:
    ratio = sympy.simplify(branch.right / branch.left - 1)
    free = sorted(ratio.free_symbols, key=str)
    if any(symbol not in ranges for symbol in free):
        return None
    count = max(round(_GRID ** (1 / len(free))), 2) if free else 1
    count = min(count, 100)
    axes = [
        [sympy.Float(low + (high - low) * i / count, 30) for i in range(count + 1)]
        for low, high in (ranges[symbol] for symbol in free)
    ]
    errors = [number(ratio, dict(zip(free, p, strict=True))) for p in itertools.product(*axes)]
    # A ratio may be 0/0 at the end of its range, but not at most of its points.
    found = [error for error in errors if error is not None]
    return max(found, key=abs) if 2 * len(found) > len(errors) else None
