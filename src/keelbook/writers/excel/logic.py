"""Expressions and conditions whose operands may be blank, not apply or have no result."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from itertools import accumulate

from keelbook.expressions.dimensions import Analysis, on_one_scale
from keelbook.expressions.nodes import (
    Comparison,
    Condition,
    Expr,
    Given,
    Junction,
    atoms,
    operands,
    shape,
)
from keelbook.expressions.parse import parse_condition, parse_expression
from keelbook.expressions.units.spelling import parse_unit
from keelbook.expressions.write import to_text
from keelbook.record.model import Case
from keelbook.writers.excel.arithmetic import Arithmetic, compared
from keelbook.writers.excel.part import Part
from keelbook.writers.excel.slots import (
    ABSENT,
    TOKEN,
    UNKNOWN,
    Slot,
    call,
    converted,
    every,
    literal,
    when,
)

NOTHING = literal(ABSENT)
_SHORT = 30
"""A branch this short may be written twice."""


@dataclass(frozen=True)
class Sides:
    operands: Sequence[Slot]
    left: str = UNKNOWN
    right: str = UNKNOWN
    unit: str | None = None
    """None unless the sides are numbers."""


@dataclass(frozen=True)
class Logic:
    """Writes formulas for a single value, or for each row of ``table``."""

    part: Part
    table: str
    absent: str
    """What the formula gives where an operand does not apply."""
    undefined: str
    """What it gives where an operand has no result."""
    whole_column: bool = False
    """Whether a single value that ceases to apply would take the whole column with it."""
    sure: frozenset[Slot] = frozenset()
    """The operands that an enclosing condition has found to have values."""

    @staticmethod
    def of(part: Part, table: str = "") -> Logic:
        return Logic(part, table, NOTHING, part.model.said("xlsx_undefined"))

    def fit(self, formula: str) -> str:
        return self.part.fit(formula, self.table)

    def found(self, names: Iterable[str]) -> list[Slot] | None:
        slots = [self.part.slot(name) for name in names]
        return None if None in slots else [slot for slot in slots if slot]

    def after(self, condition: Condition | str) -> Logic:
        """For both branches of a condition, whose first comparison is always made."""
        if isinstance(condition, str):
            return self.after(parse_condition(condition)) if condition else self
        first = next(atoms(condition))
        slots = None if isinstance(first, Given) else self.found(_keys(first.left, first.right))
        return replace(self, sure=self.sure.union(slots or ()))

    def lacking(self, names: Iterable[str]) -> str:
        """As ``absent``; but a blank row has no result if one of these columns has none there."""
        slots = [self.part.slot(n) for n in names if self.table and n.startswith(f"{self.table}.")]
        mark = self.part.model.said("xlsx_undefined")
        tests = [f"{slot.cell}={mark}" for slot in slots if slot and slot.undefined]
        return self.fit(when(call("OR", tests), self.undefined, self.absent))

    def guarded(self, slots: Sequence[Slot], formula: str) -> str:
        """The formula if each operand has a value. A spreadsheet would take a blank for 0."""
        mark, slots = self.part.model.said("xlsx_undefined"), list(dict.fromkeys(slots))
        slots = [slot for slot in slots if slot.valueless or slot not in self.sure]
        unsure = [s for s in slots if s.role == "input" or s.absent or s.undefined or s.options]
        numbers = [slot.cell for slot in unsure if not slot.text]
        groups = [numbers[i : i + 50] for i in range(0, len(numbers), 50)]
        tests = [f"COUNT({','.join(group)})={len(group)}" for group in groups]
        tests += [self.is_word(slot) for slot in unsure if slot.text]
        soft = [slot for slot in slots if self._may_lapse(slot)]
        blank = call("OR", (f"{s.cell}={NOTHING}" for s in soft if s.absent and not s.strict))
        none = call("OR", (f"{s.cell}={mark}" for s in soft if s.undefined))
        otherwise = self.fit(when(none, self.undefined, when(blank, self.absent)))
        if any(slot.valueless for slot in slots):
            return otherwise
        return self.fit(when(self.fit(every(tests)), formula, otherwise))

    def _may_lapse(self, slot: Slot) -> bool:
        return bool(slot.table or slot.valueless or not self.whole_column or not self.table) or (
            bool(slot.recorded) and slot.recorded[0] in (ABSENT, self.part.words("xlsx_undefined"))
        )

    def is_word(self, slot: Slot) -> str:
        cell = slot.cell
        if slot.options:
            return f'ISNUMBER(FIND("|"&{cell}&"|",{literal("|".join(("", *slot.options, "")))}))'
        if slot.role == "input" and slot.is_date:
            return f'AND(LEN({cell})=10,MID({cell},5,1)&MID({cell},8,1)="--")'
        marks = ['""', *[NOTHING] * slot.absent]
        marks += [self.part.model.said("xlsx_undefined")] * slot.undefined
        return every(f"{cell}<>{mark}" for mark in marks)

    def case(self, case: Case, *, exact_zero: bool) -> str:
        node = parse_expression(case.plain)
        keys = _keys(node)
        if (slots := self.found(keys)) is None:
            return UNKNOWN
        entering = {
            key: slot.cell if slot.valueless else converted(slot.cell, slot.unit, case.units[key])
            for key, slot in zip(keys, slots, strict=True)
        }
        return self.guarded(slots, Arithmetic(entering, self.fit)(node, exact_zero=exact_zero))

    def sides(self, comparison: Comparison) -> Sides | None:
        """Both in the unit that the book shows them in."""
        nodes = comparison.left, comparison.right
        keys = _keys(*nodes)
        if (slots := self.found(keys)) is None:
            return None
        if any(slot.valueless for slot in slots):
            return Sides(slots)
        held = dict(zip(keys, slots, strict=True))
        write = Arithmetic({key: slot.cell for key, slot in held.items()}, self.fit)
        if any(slot.text for slot in slots) or any(shape(node)[0] == "word" for node in nodes):
            return Sides(slots, write(nodes[0]), write(nodes[1]))
        units = on_one_scale({k: parse_unit(slot.unit) for k, slot in held.items()}, nodes, None)
        cells = {k: converted(slot.cell, slot.unit, str(units[k])) for k, slot in held.items()}
        analysis, write = Analysis(units), Arithmetic(cells, self.fit)
        anchored = sorted(nodes, key=lambda node: shape(node)[0] not in ("name", "column"))
        anchor = analysis.alike([analysis.term(node) for node in anchored])[0]
        unit = anchor.unit
        if shape(anchor.written)[0] not in ("name", "column", "number") and unit.dimension:
            unit = analysis.result(anchor.written, None).unit
        plain = [analysis.convert(analysis.term(node), unit).plain for node in nodes]
        zero = any(shape(node)[:2] == ("number", "0") for node in nodes)
        left, right = (write(node, exact_zero=zero) for node in plain)
        return Sides(slots, left, right, str(unit))

    def branch(self, condition: Condition | str, then: str, otherwise: str) -> str:
        """As in the engine, "and" and "or" stop at the first part that settles them."""
        match condition:
            case str():
                return (
                    self.branch(parse_condition(condition), then, otherwise) if condition else then
                )
            case Given(name, wanted):
                branches = (then, otherwise) if wanted else (otherwise, then)
                given = self._given(name)
                return given if given == UNKNOWN else self.fit(when(given, *branches))
            case Comparison(_, sign, _):
                if (sides := self.sides(condition)) is None:
                    return UNKNOWN
                return self.guarded(sides.operands, when(_test(sides, sign), then, otherwise))
            case Junction(word, parts):
                if len(otherwise if word == "and" else then) > _SHORT:
                    marking = replace(Logic.of(self.part, self.table), sure=self.sure)
                    truth = marking.branch(condition, "1", "0")
                    chosen = when(f"{truth}=1", then, otherwise)
                    if any(lapses(self.part, truth).values()):
                        marked = when(f"{truth}={NOTHING}", self.absent, self.undefined)
                        chosen = when(f"ISTEXT({truth})", marked, chosen)
                    return self.fit(chosen)
                logics = accumulate(parts, Logic.after, initial=self)
                for logic, each in reversed(list(zip(logics, parts, strict=False))):
                    if word == "and":
                        then = logic.branch(each, then, otherwise)
                    else:
                        otherwise = logic.branch(each, then, otherwise)
                return then if word == "and" else otherwise

    def _given(self, name: str) -> str:
        slot = self.part.slot(name)
        if slot is None:
            return UNKNOWN
        if slot.constant:
            return literal(slot.constant != NOTHING)
        mark = self.part.model.said("xlsx_undefined")
        if slot.table and slot.table != self.table:
            marks = ['""', NOTHING, mark]
            filled = "*".join(f"({slot.range}<>{each})" for each in marks)
            return f"SUMPRODUCT({filled})>0" if slot.recorded else "FALSE"
        if slot.role == "input" and None not in slot.recorded and ABSENT not in slot.recorded:
            # The rule may have a default for it, or go another way that the Record does not hold.
            return when(f'{slot.cell}=""', UNKNOWN, "TRUE")
        return f'AND({slot.cell}<>"",{slot.cell}<>{NOTHING},{slot.cell}<>{mark})'


def _keys(*nodes: Expr) -> list[str]:
    return list(dict.fromkeys(to_text(each) for node in nodes for each in operands(node)))


def _test(sides: Sides, sign: str) -> str:
    if sides.unit is not None:
        return compared(sides.left, sign, sides.right)
    same = f"EXACT({sides.left},{sides.right})"
    return {"==": same, "!=": f"NOT({same})"}.get(sign, sides.left + sign + sides.right)


def lapses(part: Part, formula: str) -> dict[str, bool]:
    """Which marks a formula may give: those that it, or a piece of it, has as a result."""
    texts, pending = set[str](), [formula]
    while pending:
        texts.add(text := pending.pop())
        named = (part.model.slots[int(token[0])] for token in TOKEN.findall(text))
        pending += {slot.formula for slot in named if slot.role == "piece"} - texts
    whole, mark = ",".join(("", *texts)), part.model.said("xlsx_undefined")
    return {"absent": f",{NOTHING}" in whole, "undefined": f",{mark}" in whole}
