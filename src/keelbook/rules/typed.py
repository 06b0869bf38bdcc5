"""A method made of formulas typed on the spot. Its symbols take the units of the typed values."""

from __future__ import annotations

import hashlib
import math
import re
from collections.abc import Mapping, Sequence
from typing import Any

import sympy

from keelbook.base.errors import KeelbookError, Problems, hint, located
from keelbook.base.language import Text
from keelbook.base.validation import validate
from keelbook.expressions.nodes import operands, shape
from keelbook.expressions.parse import is_name, parse_expression
from keelbook.expressions.units.spelling import parse_unit
from keelbook.expressions.units.unit import Unit
from keelbook.record.model import RuleFile
from keelbook.rules.library import Library
from keelbook.rules.load import Document, compile_method
from keelbook.rules.model import Method, Quantity
from keelbook.rules.schema import RuleSchema
from keelbook.rules.scope import Scope
from keelbook.rules.values import read_number

ID = "formula"
_PLACE = "--formula"
_ASSIGNMENT = re.compile(r"\s*([^=<>!]*?)\s*=(?!=)(.*)", re.DOTALL)


def spot_method(
    lines: Sequence[str],
    values: Mapping[str, object],
    unit: str | None,
    *,
    empirical: bool = False,
    units: Mapping[str, str] | None = None,
) -> Method:
    """Each line is ``name = expression`` or a check. ``unit`` is that of the last formula.

    ``units`` are those for which an empirical formula is made, where the values are in others.
    """
    units, empirical = dict(units or {}), empirical or bool(units)
    problems = Problems()
    constants: dict[str, float] = {}
    scope = Scope(constants)
    for name, raw in values.items():
        with problems.at(name):
            number, typed = read_number(raw)
            scope.declare(Quantity(name=name, unit=typed))
            if not typed:
                constants[name] = number
    problems.raise_any()
    inputs = {name: {"unit": str(q.unit)} for name, q in scope.quantities.items()}
    formulas: dict[str, Any] = {}
    checks: dict[str, Any] = {}
    assignments = [_assignment(line) for line in lines]
    last = max((index for index, found in enumerate(assignments) if found), default=None)
    for index, (line, assignment) in enumerate(zip(lines, assignments, strict=True)):
        if assignment is None:
            checks[f"check_{len(checks) + 1}"] = {"require": line}
            continue
        name, text = assignment
        with located(_PLACE):
            _require_values(name, text, scope)
            named = unit is not None and index == last
            target = Quantity(name=name, unit=parse_unit(unit or "")) if named else None
            _require_angles(text, constants)
            result = _result_unit(scope, text, target, empirical, units)
            scope.declare(Quantity(name=name, unit=result))
        formulas[name] = {"expr": text, "unit": str(result), "empirical": empirical, "units": units}
    header = {"title": Text("Calculation", "Расчёт"), "results": list(formulas)}
    data = {"method": header, "input": inputs, "formula": formulas, "check": checks}
    digest = hashlib.sha256("\n".join(lines).encode()).hexdigest()
    fingerprint = RuleFile(method=ID, sha256=digest, library=False)
    document = Document(_PLACE, validate(RuleSchema, data, _PLACE), fingerprint)
    return compile_method([document], Library().method, {}, constants)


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


def _assignment(line: str) -> tuple[str, str] | None:
    if found := _ASSIGNMENT.fullmatch(line):
        if not is_name(found[1]):
            raise KeelbookError(f'write "{line}" with one name on the left, as y = a*b', _PLACE)
        return found[1], found[2].strip()
    return None if re.search("[<>=≤≥≠]", line) else ("result", line)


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
