"""Workings and comparisons as displayed mathematics."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from dataclasses import replace

from keelbook.base.errors import KeelbookError
from keelbook.base.language import Text
from keelbook.document.blocks import Block, Display, Inline, Paragraph, Ref
from keelbook.document.names import Names
from keelbook.document.numbering import listed
from keelbook.document.parts.units import factor_text
from keelbook.document.roles import is_bare
from keelbook.document.tables.two_way import layout
from keelbook.document.typeset import tree
from keelbook.document.typeset.formulas import Setter, relation
from keelbook.document.typeset.inline import to_plain
from keelbook.document.typeset.tree import EQUALS, Node
from keelbook.expressions.nodes import Expr, Literal, call, rebuild, shape
from keelbook.expressions.parse import parse_condition, parse_expression
from keelbook.record.model import Fact, Operand, Step, Value, Worked, Working


def sides(
    names: Names, working: Working, name: str = "", setter: Setter | None = None
) -> list[Node]:
    """The symbolic form, the substitution and the result, leaving out any that repeats another."""
    node, setter = parse_expression(working.expr), setter or names.setter()
    subject = name or (node.name if node.is_Symbol else "")
    result = names.quantity(subject, working.value, working.printed, working.unit)
    if shape(node)[:2] in (("column", "count"), ("column", "row_number")):
        return [result] if name else [setter(node), result]
    if shape(node)[0] == "word":
        return [result]
    chain = [setter(node)]
    modulus = shape(node)[:2] == ("call", "abs") and node.args[0].is_Symbol
    alone = shape(node)[0] in ("name", "column") or modulus
    if working.operands and not isinstance(working.value, str):
        operands = {operand.name: operand for operand in working.operands}
        if not alone or working.conversions:
            put_in = replace(setter, operands=operands, units=not working.empirical)
            # Among bare numbers, nothing would show that the result has changed its unit.
            factored = names.pages.style == "gost" or working.leaves
            chain.append(_bare(put_in, working) if factored else put_in(node))
    constant = is_bare(node) and not working.operands
    if constant and (working.empirical or not working.value or shape(node)[0] == "neg"):
        return [result]
    if (
        shape(node)[0] == "number"
        and not working.conversions
        and float(node.text) == float(working.printed)
    ):
        return chain
    unitless = names.quantity(subject, working.value, working.printed, "")
    if len(chain) > 1 and to_plain(chain[-1]) in (to_plain(result), to_plain(unitless)):
        chain.pop()
    return list(dict.fromkeys([*chain, result]))


def _bare(setter: Setter, working: Working) -> Node:
    """Numbers without units, and the conversion factors among them: the step's arithmetic."""
    if "round_to(" in working.expr and not working.conversions:
        return replace(setter, units=False)(parse_expression(working.expr))
    # A factor such as that of the knot is held with every binary digit.
    text = re.sub(r"\d*\.\d{13,}(?!\d*e)", lambda m: _long(m[0], working), working.arithmetic)
    try:
        node = parse_expression(re.sub(r" [-+] 1e-9\)", ")", text))
    except KeelbookError:
        # Python needs copysign to round a negative number; the rule's own form says it better.
        return replace(setter, units=False)(parse_expression(working.expr))
    return setter(_in_degrees(node))


def _long(number: str, working: Working) -> str:
    needed = any(number in operand.printed for operand in working.operands)
    return number if needed else factor_text(float(number))


def _in_degrees(node: Expr) -> Expr:
    """A calculator takes sin 30° as it stands."""
    match shape(node) if node.is_Function else ():
        case ("call", "sin" | "cos" | "tan" as name, (angle,)) if angle.is_Function:
            _, inner, (degrees, *_) = shape(angle)
            if inner == "radians" and isinstance(degrees, Literal):
                return call(name, Literal(degrees.text, "deg"))
            if inner == "radians" and shape(degrees)[0] == "neg":
                size = shape(degrees)[1]
                if isinstance(size, Literal):
                    return call(name, parse_expression(f"-{size.text} [deg]"))
    return rebuild(node, [_in_degrees(child) for child in node.args])


def side_node(names: Names, side: Working) -> Node:
    return tree.joined(sides(names, side), EQUALS)


def fact_node(names: Names, fact: Fact, *, again: bool = False, whole: bool = False) -> Node:
    """``again`` if its left side has just been stated; ``whole`` where both sides are due."""
    left, right = (side_node(names, side) for side in (fact.left, fact.right))
    if whole:
        return tree.row(left, relation(fact.sign), right)
    if fact.left.operands and (
        fact.sign == "!=" or (fact.sign == "==" and not fact.right.operands) or _is_at_bound(fact)
    ):
        return left
    if again or fact.sign == "==":
        left = sides(names, fact.left)[0]
    return tree.row(left, relation(fact.sign), right)


def grounds(step: Step, worked: Worked) -> list[Fact]:
    """Where nothing is chosen, a worked comparison or a count only guards against faulty data."""
    if sum(bool(case.expr or case.no_result) for case in step.cases) != 1:
        return list(worked.facts)
    return [f for f in worked.facts if shape(parse_expression(f.left.expr))[0] == "name"]


def telling(facts: Sequence[Fact]) -> list[Fact]:
    """Without comparisons of constants, and bounds that a closer one implies.

    That a number differs from another only gives its value, which is stated once.
    """
    facts = [
        f for f in facts if (f.left.operands or f.right.operands) and not _is_implied(f, facts)
    ]
    stated = {
        (f.left.expr, f.sign.translate(str.maketrans("<>", "><")), f.right.expr) for f in facts
    }
    facts = [
        f for f in facts if f.left.operands or (f.right.expr, f.sign, f.left.expr) not in stated
    ]
    said = [fact for fact in facts if fact.sign != "!=" or is_worded(fact)]
    settled = {fact.left.expr for fact in said}
    values = {
        f.left.expr: f for f in facts if f.left.expr not in settled and "(" not in f.left.expr
    }
    return list(dict.fromkeys(f for f in facts if f in said or f is values.get(f.left.expr)))


def _is_bound(fact: Fact) -> bool:
    return fact.sign[0] in "<>" and not fact.right.operands


def _is_at_bound(fact: Fact) -> bool:
    """As "k = 1 ≥ 1", of which "k = 1" says all."""
    return _is_bound(fact) and fact.left.value == fact.right.value


def _is_implied(fact: Fact, facts: Sequence[Fact]) -> bool:
    def distance(each: Fact) -> tuple[float, bool]:
        return abs(float(each.left.value) - float(each.right.value)), "=" in each.sign

    if not _is_bound(fact):
        return False
    alike = (f for f in facts if _is_bound(f) and f.left.expr == fact.left.expr)
    rivals = (f for f in alike if f.sign[0] == fact.sign[0] or _is_at_bound(f))
    return min((f for f in rivals if f.right.unit == fact.right.unit), key=distance) != fact


def stated(names: Names, subject: Operand | str, value: Value | None = None) -> Node:
    """A symbol with its value: an operand's, or ``value`` for the name ``subject``."""
    name, held = (subject, value) if isinstance(subject, str) else (subject.name, subject)
    assert held is not None
    amount = names.quantity(name, held.value, held.printed, held.unit)
    return tree.row(names.symbol(name), EQUALS, amount)


def number(names: Names) -> str:
    """A sheet repeats a formula that has its number in the working."""
    return "" if names.on_sheet else names.pages.formula_number()


def opening(names: Names, step: Step, worked: Worked) -> Inline:
    """Names the row, unless the step before has worked the same one."""
    glossary, row = names.pages.glossary, (names.path, step.table, worked.row)
    same, glossary.row = glossary.row == row, row
    if worked.row is None or (same and not names.pages.legends):
        return ()
    name = names.row_name(step.table, worked.row, in_sentence=True)
    said: Inline = (names.words("worked_row", row=name),)
    two_way = not names.name_column(step.table) and layout(names.section.tables[step.table])
    if names.on_sheet or two_way or names.is_named(step.table, worked.row):
        return said
    return (*said, ", ", Ref(names.key(f"{step.table}.{names.key_column(step.table)} table")))


def no_result(names: Names, reason: Text, *, unchecked: bool = False) -> Paragraph:
    phrase = "undefined_unchecked" if unchecked else "undefined"
    return Paragraph((names.words(phrase, reason=names.words.text(reason)),), "warning")


def is_text(names: Names, name: str) -> bool:
    """A text or a choice has its label for a symbol, which needs no explaining."""
    return names.symbol_text(name).startswith('"')


def is_worded(fact: Fact) -> bool:
    """Whether it is about a choice, which the book states in words."""
    return isinstance(fact.left.value, str) and fact.sign in ("==", "!=")


def worded(names: Names, operands: Iterable[Operand]) -> list[Inline]:
    """Choices in words: "the ship is a tanker"."""
    stated = (names.statement(o.name, o.value) for o in operands if isinstance(o.value, str))
    return [(each,) for each in dict.fromkeys(stated)]


def operands_of(facts: Iterable[Fact]) -> list[Operand]:
    return [
        operand for fact in facts for side in (fact.left, fact.right) for operand in side.operands
    ]


def reasons(names: Names, facts: Sequence[Fact], opening: Inline = ()) -> list[Block]:
    """Why a case applies. Simple comparisons join the sentence; worked ones are displayed."""
    parts = worded(names, operands_of(filter(is_worded, facts)))
    if not opening:
        parts = [part for part in parts if names.pages.first_time(names.pages.here, part)]
    displayed: list[Block] = []
    numeric = [fact for fact in telling(facts) if not is_worded(fact)]
    for index, fact in enumerate(numeric):
        node = fact_node(names, fact, again=fact.left in [f.left for f in numeric[:index]])
        if any(isinstance(item, tree.Fraction | tree.Radical) for item in tree.members(node)):
            displayed.append(Display((node,)))
        elif index and parts and not displayed and _leads_to(numeric[index - 1], fact):
            parts[-1] += (tree.row(relation(fact.sign), side_node(names, fact.right)),)
        elif not _is_named_by(opening, node):
            parts.append((node,))
    if not (parts or displayed or opening):
        return []
    end = "." if parts and not displayed else ":"
    said = sentence(names, parts, opening)
    abbreviated = isinstance(said[-1], str) and said[-1].endswith(end)
    return [Paragraph(said if abbreviated else (*said, end), "lead"), *displayed]


def _is_named_by(opening: Inline, node: Node) -> bool:
    """Whether the row's own name states it, as "For i = 1, j = 2" does."""
    name = " ".join(opening[0].split()) if opening and isinstance(opening[0], str) else ""
    return f" {' '.join(to_plain(node).split())}," in f"{name},"


def _leads_to(first: Fact, second: Fact) -> bool:
    """As in "2 % ≤ f = 60 % ≤ 98 %"."""
    alike = first.sign[0] == second.sign[0] and first.sign[0] in "<>"
    return alike and first.right.expr == second.left.expr and not first.left.operands


def sentence(names: Names, parts: Sequence[Inline], opening: Inline = ()) -> Inline:
    """Statements in one sentence, without its full stop."""
    whole = listed([opening, *parts], "; ")
    if whole and isinstance(whole[0], str):
        return (whole[0][:1].upper() + whole[0][1:], *whole[1:])
    return (names.words("here"), *((" ", *whole) if whole else ()))


def condition(names: Names, text: str) -> Node:
    return names.setter().condition(parse_condition(text), names.word)
