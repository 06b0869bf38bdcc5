"""A method made of formulas typed on the spot. Its symbols take the units of the typed values."""

from __future__ import annotations

import hashlib
import math
import re
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import partial
from typing import Any, TypeAlias

import sympy

from keelbook.base.errors import KeelbookError, Problems, hint, located
from keelbook.base.language import Text
from keelbook.base.validation import validate
from keelbook.expressions.nodes import Given, atoms, operands, shape
from keelbook.expressions.parse import NAME, is_name, parse_condition, parse_expression
from keelbook.expressions.units.catalogue import second_meaning
from keelbook.expressions.units.spelling import parse_unit
from keelbook.expressions.units.unit import KELVIN, Unit
from keelbook.record.model import RuleFile
from keelbook.rules.library import Library
from keelbook.rules.load import Document, compile_method
from keelbook.rules.model import Method, Quantity
from keelbook.rules.schema import RuleSchema
from keelbook.rules.scope import Scope
from keelbook.rules.values import read_number

ID = "formula"
ROWS = "rows"
_PLACE = "--formula"
_ASSIGNMENT = re.compile(r"\s*([^=<>!]*?)\s*=(?!=)(.*)", re.DOTALL)


@dataclass(frozen=True)
class Column:
    numbers: tuple[float, ...]
    unit: Unit


@dataclass(frozen=True)
class WithCases:
    name: str
    cases: tuple[tuple[str, str], ...]
    """Each condition, with its expression."""


Line: TypeAlias = str | WithCases


def spot_method(
    lines: Sequence[Line],
    values: Mapping[str, object],
    unit: str | None,
    *,
    empirical: bool = False,
    units: Mapping[str, str] | None = None,
) -> Method:
    """Each line is ``name = expression`` or a check. ``unit`` is that of the last formula.

    ``units`` are those for which an empirical formula is made, where the values are in others.
    What reads a `Column` is worked out for each row of the table `ROWS`.
    """
    made = partial(_method, lines, values, unit, empirical or bool(units), dict(units or {}))
    try:
        return made(False)
    except KeelbookError:
        # Only the formula can tell whether pcf is a weight or a density.
        with suppress(KeelbookError):
            return made(True)
        raise


def _second(name: str, raw: object, other: bool) -> Unit | None:
    """The second meaning of the value's unit, where it has one and that is to be tried now."""
    found = re.search(r"[A-Za-z]+$", raw.strip()) if isinstance(raw, str) else None
    second = second_meaning(found[0]) if found else ""
    density = bool(found and found[0] == "pcf" and name.startswith(("rho", "ρ")))
    return parse_unit(second) if second and other != density else None


def _method(
    lines: Sequence[Line],
    values: Mapping[str, object],
    unit: str | None,
    empirical: bool,
    units: dict[str, str],
    other: bool,
) -> Method:
    constants: dict[str, float] = {}
    scope = Scope(constants)
    _declare_values(scope, values, constants, parse_unit(unit or ""), other)
    inputs = {name: {"unit": str(q.unit)} for name, q in scope.quantities.items()}
    columns = {name: inputs.pop(name) for name in values if isinstance(values[name], Column)}
    by_row = {*columns}
    formulas: dict[str, Any] = {}
    checks: dict[str, Any] = {}
    assignments = [_assignment(line) for line in lines]
    last = max((index for index, found in enumerate(assignments) if found), default=None)
    for index, (line, assignment) in enumerate(zip(lines, assignments, strict=True)):
        texts = [t for case in assignment.cases for t in case] if assignment else [str(line)]
        table = ROWS * bool(by_row.intersection(re.findall(NAME, " ".join(texts))))
        if assignment is None:
            checks[f"check_{len(checks) + 1}"] = {"require": line, "table": table}
            continue
        name, named = assignment.name, unit is not None and index == last
        target = Quantity(name=name, unit=parse_unit(unit or "")) if named else None
        with located(_PLACE):
            # A case that is a bare number, such as 0, takes the unit of the others.
            for text in sorted(
                (t for _, t in assignment.cases), key=lambda t: not re.search(NAME, t)
            ):
                _require_values(name, text, scope)
                _require_angles(text, constants)
                target = Quantity(
                    name=name, unit=_result_unit(scope, text, target, empirical, units)
                )
            assert target is not None
            scope.declare(target)
        formulas[name] = {
            "case": [{"when": when, "expr": text} for when, text in assignment.cases],
            "unit": str(target.unit),
            "empirical": empirical,
            "units": units,
            "table": table,
        }
        by_row |= {name} if table else set()
    results = [name for name in formulas if name not in by_row] + [ROWS] * bool(columns)
    header = {"title": Text("Calculation", "Расчёт"), "results": results}
    data = {"method": header, "input": inputs, "formula": formulas, "check": checks}
    if columns:
        data["table"] = {ROWS: {"label": Text("Values", "Значения"), "column": columns}}
    digest = hashlib.sha256("\n".join(map(str, lines)).encode()).hexdigest()
    fingerprint = RuleFile(method=ID, sha256=digest, library=False)
    document = Document(_PLACE, validate(RuleSchema, data, _PLACE), fingerprint)
    return compile_method([document], Library().method, {}, Scope(constants))


def _declare_values(
    scope: Scope, values: Mapping[str, object], bare: dict[str, float], wanted: Unit, other: bool
) -> None:
    problems = Problems()
    for name, raw in values.items():
        with problems.at(name):
            like = _second(name, raw, other)
            number, typed = (None, raw.unit) if isinstance(raw, Column) else read_number(raw, like)
            if wanted.offset and typed == KELVIN and re.search("abs|абс", str(raw)):
                typed = wanted
            # All temperatures are put on the scale of the result, or else of the first.
            units = (wanted, *(each.unit for each in scope.quantities.values()))
            scales = (each for each in units if each.offset)
            scope.declare(Quantity(name=name, unit=next(scales, typed) if typed.offset else typed))
            if number is not None and not typed:
                bare[name] = number
    problems.raise_any()


def free_names(lines: Sequence[str]) -> list[str]:
    """Those that the lines read and no earlier line gives, in the order in which they are met."""
    free, made = dict[str, None](), set[str]()
    for line in lines:
        if assignment := _assignment(line):
            sides = [parse_expression(text) for _, text in assignment.cases]
        else:
            compared = [a for a in atoms(parse_condition(line)) if not isinstance(a, Given)]
            sides = [side for atom in compared for side in (atom.left, atom.right)]
        names = (node.name for side in sides for node in operands(side) if node.is_Symbol)
        free |= dict.fromkeys(name for name in names if name not in made)
        made.update([assignment.name] if assignment else ())
    return list(free)


def _result_unit(
    scope: Scope, text: str, target: Quantity | None, empirical: bool, units: Mapping[str, str]
) -> Unit:
    try:
        return scope.expression(text, "", target, empirical=empirical, units=units).unit
    except KeelbookError as error:
        if empirical or "cannot be added" not in str(error):
            raise
        mend = "If the formula is made for fixed units, name them, as in --in L=m"
        raise KeelbookError(f"{error}. {mend}") from None


def _require_angles(text: str, constants: Mapping[str, float]) -> None:
    """A bare 30 under a sine is far more likely degrees than radians."""
    for node in sympy.preorder_traversal(parse_expression(text)):
        match shape(node) if node.is_Function else ():
            case ("call", "sin" | "cos" | "tan", (angle,)) if angle.is_Symbol:
                if abs(value := constants.get(angle.name, 0)) > math.tau:
                    raise KeelbookError(
                        f'give the angle its unit: {angle}="{value:g} deg" or "{value:g} rad"'
                    )


def _assignment(line: Line) -> WithCases | None:
    if isinstance(line, WithCases):
        return line
    if found := _ASSIGNMENT.fullmatch(line):
        if not is_name(found[1]):
            mend = "To solve equations, give each unknown a [root.NAME] in a rule file"
            message = f'write "{line}" with one name on the left, as y = a*b. {mend}'
            raise KeelbookError(message, _PLACE)
        return WithCases(found[1], (("", found[2].strip()),))
    return None if re.search("[<>=≤≥≠]", line) else WithCases("result", (("", line),))


def _require_values(result: str, text: str, scope: Scope) -> None:
    if result in scope.quantities:
        raise KeelbookError(f'"{result}" already has a value; give the result another name')
    problems = Problems()
    names = [node.name for node in operands(parse_expression(text)) if node.is_Symbol]
    spare = [name for name in scope.quantities if name not in names]
    for name in names:
        if name not in scope.quantities:
            near = hint(name, spare)
            mend = near if "did you mean" in near else f"; add {name}=VALUE"
            problems.add(f'"{name}" has no value{mend}')
    problems.raise_any()
