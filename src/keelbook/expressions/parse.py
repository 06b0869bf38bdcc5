"""Formula text to sympy, through Python's `ast` and a whitelist. Nothing is ever executed."""

from __future__ import annotations

import ast
import math
import re
from collections.abc import Iterable
from functools import lru_cache

import sympy

from keelbook.base.errors import KeelbookError, hint, nearest
from keelbook.expressions import nodes
from keelbook.expressions.nodes import Comparison, Condition, Expr, Given, Junction
from keelbook.expressions.units.spelling import parse_unit

MAX_LENGTH = 4000
MAX_DEPTH = 60

NAME = r"[^\W\d²³¹⁰⁴-⁹][^\W²³¹⁰⁴-⁹]*(?:[′″\u0300-\u030c][^\W²³¹⁰⁴-⁹]*)*"
RESERVED = ("and", "or", "not", "in", "pi", "π")
_TOKEN = re.compile(
    rf"""(?P<number>(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?)
        (?:\s*\[(?P<unit>[^\[\]]*)\]|(?P<degrees>°))?
    |(?P<name>{NAME}(?:\.{NAME})?)
    |(?P<word>'[^']*'|"[^"]*")
    |(?P<sign>\*\*|[<>=!]=|⁻?[⁰¹²³⁴-⁹]+|[-+*/^(),<>·⋅∙×÷−–≤≥≠\[\]])
    |(?P<root>√(?=\s*\())
    |(?P<space>\s+)|(?P<other>.)""",
    re.VERBOSE | re.DOTALL,
)
_PIECE = re.compile(
    rf"""'[^']*'|"[^"]*"|[\d.]+(?:[eE][-+]?\d+)?(?:\s*\[[^\]]*\])?|{NAME}(?:\.{NAME})?|.""", re.S
)
_SPELLINGS = {"^": "**", "·": "*", "×": "*", "−": "-", "≤": "<=", "≥": ">=", "≠": "!="}
_SPELLINGS |= {"⋅": "*", "∙": "*", "÷": "/", "–": "-"}
_POWERS = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹", "0123456789", "⁻")
_SYNONYMS = {"sgn": "sign", "lg": "log10", "tg": "tan", "arcsin": "asin", "arccos": "acos"}
_SYNONYMS |= {"arctan": "atan", "arctg": "atan"}
_SIGNS = {ast.Lt: "<", ast.LtE: "<=", ast.Gt: ">", ast.GtE: ">=", ast.Eq: "==", ast.NotEq: "!="}


def pieces(text: str) -> list[str]:
    """For rewriting a formula's text: each name, number with its unit, word or other character."""
    return _PIECE.findall(text)


def is_called(rest: Iterable[str]) -> bool:
    """Whether the name before these pieces is a function's."""
    return next((piece for piece in rest if not piece.isspace()), "") == "("


def is_name(text: str) -> bool:
    return re.fullmatch(NAME, text) is not None and text not in RESERVED


@lru_cache(maxsize=32768)
def parse_expression(text: str) -> Expr:
    reader = _Reader(text)
    return reader.expression(reader.tree, 0)


@lru_cache(maxsize=32768)
def parse_condition(text: str) -> Condition:
    reader = _Reader(text)
    return reader.condition(reader.tree, 0)


class _Reader:
    """Names and numbers reach `ast` as placeholders, so ``lambda``, σ′ and 1.10 all survive."""

    def __init__(self, text: str) -> None:
        if len(text) > MAX_LENGTH:
            raise KeelbookError(f"a formula may have {MAX_LENGTH} characters; split it into steps")
        self.text = text
        if re.search(r"[\w)\]']\s+if\s.*\selse\b", text, re.DOTALL):
            mend = 'case = [{ when = "c", expr = "a" }, { expr = "b" }]'
            raise self._fault(f'for "a if c else b", give the formula cases: {mend}')
        self.leaves: dict[str, Expr] = {}
        self.before_comma: set[str] = set()
        """The leaves that may be the whole part of a decimal, as the 1 of max(a, 1,5) is."""
        self.source = " ".join(map(self._placeholder, _TOKEN.finditer(text))).strip()
        try:
            self.tree = ast.parse(self.source, mode="eval").body
        except (SyntaxError, RecursionError, MemoryError):
            raise self._fault(
                "check its brackets, and write every multiplication with *, "
                "and a unit in square brackets, as in 2*a + 100 [m]"
            ) from None

    def _fault(self, mend: str) -> KeelbookError:
        shown = self.text if len(self.text) < 200 else self.text[:200] + "…"
        return KeelbookError(f'cannot read "{shown}": {mend}')

    def _leaf(self, node: Expr) -> str:
        name = f"x{len(self.leaves)}"
        self.leaves[name] = node
        return name

    def _placeholder(self, token: re.Match[str]) -> str:
        if token["number"]:
            if not math.isfinite(float(token["number"])):
                raise self._fault(f"{token['number']} is too large a number")
            if not float(token["number"]) and re.match(r"[0.]*[1-9]", token["number"]):
                raise self._fault(f"{token['number']} is too small a number")
            unit = "deg" if token["degrees"] else str(parse_unit(token["unit"] or ""))
            digits = re.sub(r"^0+(?=\d)|\.(?!\d)|\+", "", token["number"].lower())
            leaf = self._leaf(nodes.Literal("0" * digits.startswith(".") + digits, unit))
            if re.match(r"\d+,\d+(?![\d.])", self.text[token.start() :]):
                self.before_comma.add(leaf)
            return leaf
        if token["name"] in ("pi", "π"):
            return self._leaf(sympy.pi)
        if token["name"]:
            return token[0] if token[0] in RESERVED else self._leaf(nodes.symbol(token[0]))
        if token["word"]:
            return self._leaf(nodes.Word(token[0][1:-1]))
        if token["other"]:
            mend = (
                "compare with ==, <= or >="
                if token[0] == "="
                else f'"{token[0]}" has no meaning here'
            )
            raise self._fault(mend)
        if token["root"]:
            return self._leaf(nodes.symbol("sqrt"))
        if (power := token[0].translate(_POWERS)) != token[0]:
            return (
                "** "
                + "-" * ("⁻" in token[0])
                + self._leaf(nodes.Literal(power.lstrip("0") or "0"))
            )
        return "" if token["space"] else _SPELLINGS.get(token[0], token[0])

    def _deeper(self, depth: int) -> int:
        if depth >= MAX_DEPTH:
            raise self._fault(f"it is nested more than {MAX_DEPTH} deep; split it into steps")
        return depth + 1

    def expression(self, node: ast.expr, depth: int) -> Expr:
        depth = self._deeper(depth)
        match node:
            case ast.Name(name):
                return self.leaves[name]
            case ast.UnaryOp(ast.USub(), operand):
                return nodes.negative(self.expression(operand, depth))
            case ast.UnaryOp(ast.UAdd(), operand):
                return self.expression(operand, depth)
            case ast.BinOp(op=ast.Add() | ast.Sub()):
                terms = []
                while isinstance(node, ast.BinOp) and isinstance(node.op, ast.Add | ast.Sub):
                    sign = "-" if isinstance(node.op, ast.Sub) else "+"
                    terms.append((sign, self.expression(node.right, depth)))
                    node = node.left
                return nodes.total([("+", self.expression(node, depth)), *reversed(terms)])
            case ast.BinOp(left, ast.Mult() | ast.Div() | ast.Pow() as operator, right):
                build = {ast.Mult: nodes.product, ast.Div: nodes.quotient, ast.Pow: nodes.power}
                return build[type(operator)](
                    self.expression(left, depth), self.expression(right, depth)
                )
            case ast.Call(ast.Name(name), arguments, []) if self.leaves[name].is_Symbol:
                ends = (self.source[: each.end_col_offset].split()[-1] for each in arguments)
                if len(arguments) > 2 and self.before_comma and self.before_comma & {*ends}:
                    raise self._fault(
                        "write decimals with a point, and a space after each other comma"
                    )
                parsed = [self.expression(argument, depth) for argument in arguments]
                return self._call(self.leaves[name].name, parsed)
            case ast.Tuple():
                raise self._fault("write decimals in a formula with a point")
        raise self._fault("use numbers, names, + - * / ** and functions, with * in every product")

    def _call(self, name: str, arguments: list[Expr]) -> Expr:
        name = _SYNONYMS.get(name, name)
        if name == "round" and len(arguments) == 1:
            return nodes.call("round_to", arguments[0], nodes.Literal("1"))
        known = nodes.TOTALS | nodes.RUNNING | nodes.CALCULUS | nodes.FUNCTIONS
        if name == "round":
            raise self._fault("round to a step, as in round_to(x, 0.1 [mm]) or round_up(x, 5)")
        if name == "log":
            raise self._fault("write ln for the natural logarithm, or log10 for the common one")
        if name not in known and len(arguments) == 1 and not nearest(name, known):
            raise self._fault(f'unknown function "{name}"; for a product, write {name}*(…)')
        if name not in known:
            raise self._fault(f'unknown function "{name}"' + hint(name, known))
        wanted = known[name]
        if not arguments or wanted not in (None, len(arguments)):
            raise self._fault(f"{name} takes {wanted or 'one or more'} argument(s)")
        return nodes.call(name, *arguments)

    def condition(self, node: ast.expr, depth: int) -> Condition:
        depth = self._deeper(depth)
        match node:
            case ast.BoolOp(operator, values):
                parts = tuple(self.condition(value, depth) for value in values)
                return Junction("and" if isinstance(operator, ast.And) else "or", parts)
            case ast.UnaryOp(ast.Not(), operand):
                return nodes.negate(self.condition(operand, depth))
            case ast.Call(ast.Name(function), [ast.Name(name)], []) if (
                self.leaves[function] == nodes.symbol("given") and self.leaves[name].is_Symbol
            ):
                return Given(self.leaves[name].name)
            case ast.Compare(
                left, [ast.In() | ast.NotIn() as member], [ast.Tuple(items) | ast.List(items)]
            ) if items:
                subject = self.expression(left, depth)
                options = [Comparison(subject, "==", self.expression(i, depth)) for i in items]
                one_of = Junction("or", tuple(options))
                return one_of if isinstance(member, ast.In) else nodes.negate(one_of)
            case ast.Compare(left, signs, rest) if all(type(sign) in _SIGNS for sign in signs):
                sides = [self.expression(side, depth) for side in (left, *rest)]
                chain = tuple(
                    Comparison(sides[index], _SIGNS[type(sign)], sides[index + 1])
                    for index, sign in enumerate(signs)
                )
                return chain[0] if len(chain) == 1 else Junction("and", chain)
        raise self._fault("a condition compares values, as in 80 [m] <= L and area == 'R1'")
