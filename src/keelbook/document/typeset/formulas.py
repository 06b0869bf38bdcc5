"""An expression as a presentation tree, in symbols or with its numbers put in."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace

from keelbook.base.language import Language
from keelbook.document.typeset import atoms, tree
from keelbook.document.typeset.tree import (
    SPACE,
    TIMES,
    Fence,
    Node,
    Operator,
    Scripts,
    Token,
    joined,
    row,
)
from keelbook.expressions.nodes import Comparison, Condition, Expr, Given, Junction, shape
from keelbook.expressions.write import to_text
from keelbook.record.model import Operand

_SUM, _PRODUCT, _FRACTION, _POWER, _ATOM = range(5)
_Set = tuple[Node, int]

SIGNS = {"<=": "≤", ">=": "≥", "==": "=", "!=": "≠", "<": "<", ">": ">"}
_NAMES = {
    "en": {"asin": "arcsin", "acos": "arccos", "atan": "arctan", "log10": "lg", "and": "and"},
    "ru": {"asin": "arcsin", "acos": "arccos", "atan": "arctg", "log10": "lg", "and": "и"}
    | {"tan": "tg", "sinh": "sh", "cosh": "ch", "tanh": "th", "atan2": "arctg2", "or": "или"}
    | {"round": "окр", "mean": "ср", "given": "задано", "not given": "не задано"},
}
_UNBRACKETED = ("sin", "cos", "tan", "asin", "acos", "atan", "ln", "log10")
_ROW_INDICES = {"first": "1", "last": "n", "previous": "{i−1}", "next": "{i+1}"}


def relation(sign: str) -> Operator:
    return Operator(SIGNS[sign], tree.RELATION)


@dataclass(frozen=True)
class Setter:
    language: Language
    symbol: Callable[[str], str]
    """The display symbol of a name."""
    operands: Mapping[str, Operand] | None = None
    """The numbers to put in. Without them the expression is set in symbols."""
    units: bool = True
    stacked: bool = True

    def __call__(self, node: Expr) -> Node:
        return self._set(node)[0]

    def condition(self, condition: Condition, word: Callable[[str, str], str]) -> Node:
        """``word`` gives the label of a name's choice."""
        match condition:
            case Comparison(left, sign, right):
                if shape(right)[0] == "word" and left.is_Symbol:
                    return row(self(left), relation(sign), Token(word(left.name, right.text)))
                return row(self(left), relation(sign), self(right))
            case Given(name, wanted):
                stated = Token(self._name("given" if wanted else "not given"))
                return row(atoms.symbol(self.symbol(name)), SPACE, stated)
            case Junction("and", (Comparison(a, low, x), Comparison(same, high, b))) if x == same:
                return row(self(a), relation(low), self(x), relation(high), self(b))
            case Junction(joint, parts):
                sides = [(self.condition(part, word), part) for part in parts]
                nested = [Fence(n) if isinstance(p, Junction) else n for n, p in sides]
                return joined(nested, Operator(self._name(joint), tree.RELATION))
        raise TypeError(condition)

    def _name(self, name: str) -> str:
        return _NAMES[self.language].get(name, name)

    def _part(self, node: Expr, least: int, *, leading: bool = False) -> Node:
        set_, level = self._set(node)
        return Fence(set_) if level < least or (_is_negative(set_) and not leading) else set_

    def _quantity(self, text: str, unit: str) -> _Set:
        # An angle keeps its sign even among bare numbers: sin 30° is not sin 30.
        unit = unit if self.units or unit == "deg" else ""
        level = _PRODUCT if unit or "e" in text else _ATOM
        return atoms.quantity(text, unit, self.language), level

    def _symbol(self, name: str) -> _Set:
        text = self.symbol(name)
        node = atoms.symbol(text)
        tokens = {item.text for item in tree.members(node) if isinstance(item, Token)}
        tokens = set() if text.startswith('"') else tokens
        level = _SUM if tokens & set("+−-") else _PRODUCT if tokens & set("/·") else _ATOM
        return node, _POWER if level == _ATOM and "^" in text else level

    def _set(self, node: Expr) -> _Set:
        match shape(node):
            case ("name" | "column", *_) if self.operands is not None:
                operand = self.operands[to_text(node)]
                if isinstance(operand.value, str):
                    return Token(operand.printed), _ATOM
                return self._quantity(operand.printed, operand.unit)
            case ("name", name):
                return self._symbol(name)
            case ("column", function, arguments):
                return self._column(function, arguments)
            case ("number", text, unit):
                return self._quantity(text, unit)
            case ("word", text):
                return Token(text), _ATOM
            case ("pi",):
                return Token("π"), _ATOM
            case ("neg", operand):
                return row(Token("−"), self._part(operand, _PRODUCT)), _PRODUCT
            case ("sum", [(_, first), *rest]):
                items = [self._part(first, _PRODUCT, leading=True)]
                for sign, term in rest:
                    operator = Operator("−" if sign == "-" else "+", tree.ADDITION)
                    items += [operator, self._part(term, _PRODUCT)]
                return row(*items), _SUM
            case ("mul", left, right):
                first = self._part(left, _PRODUCT, leading=True)
                return row(first, TIMES, self._part(right, _PRODUCT)), _PRODUCT
            case ("div", above, below):
                return self._quotient(above, below)
            case ("pow", base, exponent):
                return self._power(self._part(base, _ATOM), exponent), _POWER
            case ("call", name, arguments):
                return self._call(name, arguments)
        raise TypeError(node)

    def _quotient(self, above: Expr, below: Expr) -> _Set:
        """a/b*c/d reads as (a/b*c)/d, but is meant, and set, as two fractions side by side."""
        factors: list[Expr] = []
        rest = above
        while (found := shape(rest))[0] == "mul":
            _, rest, last = found
            factors.insert(0, last)
        if not (factors and found[0] == "div" and self.stacked):
            return self._fraction(self(above), self(below))
        parts = [self._part(factor, _PRODUCT) for factor in factors]
        numerator = joined(parts, TIMES) if parts[1:] else self(factors[0])
        return row(self(rest), TIMES, tree.Fraction(numerator, self(below))), _PRODUCT

    def _fraction(self, above: Node, below: Node) -> _Set:
        fraction = tree.Fraction(above, below)
        return (fraction, _FRACTION) if self.stacked else (tree.slashed(fraction), _PRODUCT)

    def _power(self, base: Node, exponent: Expr) -> Node:
        raised = replace(self, stacked=False)(exponent)
        if isinstance(base, Scripts) and base.above is None:
            return replace(base, above=raised)
        return Scripts(base, None, raised)

    def _call(self, name: str, arguments: Sequence[Expr]) -> _Set:
        first = self(arguments[0])
        match name:
            case "sqrt" | "cbrt":
                return tree.Radical(first, 2 if name == "sqrt" else 3), _POWER
            case "abs" | "floor" | "ceil":
                return Fence(first, *{"abs": "||", "floor": "⌊⌋", "ceil": "⌈⌉"}[name]), _ATOM
            case "round_to" | "round_up" | "round_down":
                steps = self._fraction(first, self(arguments[1]))[0]
                whole: Node = row(Token(self._name("round")), Fence(steps))
                if name != "round_to":
                    whole = Fence(steps, *("⌈⌉" if name == "round_up" else "⌊⌋"))
                return row(whole, TIMES, self._part(arguments[1], _PRODUCT)), _PRODUCT
            case "radians" | "degrees":
                ratio = [Token("π"), Token("180", "number")][:: 1 if name == "radians" else -1]
                scaled = self._part(arguments[0], _PRODUCT, leading=True)
                return row(scaled, TIMES, self._fraction(*ratio)[0]), _PRODUCT
            case "integral":
                flat = replace(self, stacked=False)
                sign = Scripts(Token("∫"), flat(arguments[2]), flat(arguments[3]))
                body = self._part(arguments[0], _PRODUCT)
                return row(sign, SPACE, body, SPACE, Token("d"), self(arguments[1])), _PRODUCT
            case "diff" if _is_second_derivative(arguments):
                inner = self._part(arguments[0].args[0], _ATOM)
                below = row(Token("d"), _squared(self(arguments[1])))
                return self._fraction(row(_squared(Token("d")), inner), below)
            case "diff":
                below = row(Token("d"), self(arguments[1]))
                return self._fraction(row(Token("d"), self._part(arguments[0], _ATOM)), below)
        label = Token(self._name(name))
        simple = shape(arguments[0])[0] in ("name", "number") and not _is_negative(first)
        if name in _UNBRACKETED and simple and self._set(arguments[0])[1] > _SUM:
            plain = self._set(arguments[0])[1] == _ATOM or tree.members(first)[-1] == Token("°")
            if plain:
                return row(label, SPACE, first), _FRACTION
        comma = Operator(";" if self.language == "ru" else ",", tree.SEPARATOR)
        return row(label, Fence(joined([self(each) for each in arguments], comma))), _FRACTION

    def _column(self, function: str, arguments: Sequence[Expr]) -> _Set:
        column = self(arguments[0])
        if function == "sum":
            return row(Token("∑"), self._part(arguments[0], _POWER)), _FRACTION
        if function == "running_sum":
            sign = Scripts(Token("∑"), Token("1…i"))
            return row(sign, self._part(arguments[0], _POWER)), _FRACTION
        if function == "row_number":
            return Token("i", "variable"), _ATOM
        if function == "previous" and isinstance(column, Scripts) and _is_matrix_entry(column):
            return replace(column, below=Token("i,j−1", "variable")), _ATOM
        if function in _ROW_INDICES:
            return Scripts(Fence(column), Token(_ROW_INDICES[function].strip("{}"))), _POWER
        if function.startswith("at_"):
            extreme = row(Token(function[3:]), SPACE, self(arguments[1]))
            return row(self._part(arguments[0], _ATOM), Fence(extreme, "[", "]")), _FRACTION
        if function == "count":
            return Scripts(Token("N", "variable"), column), _POWER
        return row(Token(self._name(function)), Fence(column)), _FRACTION


def _is_matrix_entry(symbol: Scripts) -> bool:
    """A matrix is listed row by row, so the entry before is that to the left."""
    return isinstance(symbol.below, Token) and symbol.below.text == "ij"


def _is_second_derivative(arguments: Sequence[Expr]) -> bool:
    return shape(arguments[0])[:2] == ("call", "diff") and arguments[0].args[1] == arguments[1]


def _squared(node: Node) -> Node:
    two = Token("2", "number")
    if isinstance(node, Scripts) and node.above is None:
        return replace(node, above=two)
    return Scripts(node, above=two)


def _is_negative(node: Node) -> bool:
    first = tree.members(node)[0]
    return isinstance(first, Token) and first.text.startswith("−")
