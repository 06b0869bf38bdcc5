"""A step's ``arithmetic`` keyed in, as a reviewer would. The text is read, never executed."""

from __future__ import annotations

import ast
import operator
from collections.abc import Callable, Mapping

from keelbook.record.precise import numbers as precise
from keelbook.record.precise.numbers import Number, mp

_OPERATIONS: dict[type, Callable[[Number, Number], Number]] = {
    ast.Add: lambda a, b: precise.total([a, b]),
    ast.Sub: lambda a, b: precise.total([a, -b]),
    ast.Mult: operator.mul,
    ast.Div: operator.truediv,
    ast.Pow: precise.power,
}


def keyed(text: str, names: Callable[[str], Number] | None = None) -> Number:
    def value(node: ast.expr) -> Number:
        match node:
            case ast.Constant(int() | float() as number):
                return mp.mpf(repr(number))
            case ast.Name(name):
                return names(name) if names else _CONSTANTS[name]
            case ast.UnaryOp(ast.USub(), operand):
                return -value(operand)
            case ast.BinOp():
                # A long sum nests to the left, deeper than Python's stack allows.
                rest = []
                while isinstance(node, ast.BinOp):
                    rest.append((_OPERATIONS[type(node.op)], node.right))
                    node = node.left
                result = value(node)
                for operation, right in reversed(rest):
                    result = operation(result, value(right))
                return result
            case ast.Call(ast.Name(name), arguments, []):
                return precise.call(name, map(value, arguments))
        raise ValueError(f'"{text}" is not arithmetic')

    try:
        return value(ast.parse(text, mode="eval").body)
    except (SyntaxError, MemoryError):
        raise ValueError(f'"{text}" is not arithmetic') from None


_CONSTANTS: Mapping[str, Number] = {"pi": +mp.pi}
