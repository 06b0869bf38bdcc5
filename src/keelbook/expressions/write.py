"""Trees back to text: the rule language for records, and Python for a step's arithmetic."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from functools import lru_cache

from keelbook.expressions.nodes import Comparison, Condition, Expr, Given, Junction, shape

_SUM, _PRODUCT, _SIGN, _POWER, _ATOM = range(5)
_Written = tuple[str, int]
_Calls = Callable[[str, Sequence[str]], str]


@lru_cache(maxsize=65536)
def to_text(node: Expr) -> str:
    """Text that parses back to the same tree."""
    return _write(node, {}, _plain_call)[0]


def condition_text(condition: Condition) -> str:
    match condition:
        case Comparison(left, sign, right):
            return f"{to_text(left)} {sign} {to_text(right)}"
        case Given(name, wanted):
            return f"{'' if wanted else 'not '}given({name})"
        case Junction(word, parts):
            return f" {word} ".join(
                f"({condition_text(p)})" if isinstance(p, Junction) else condition_text(p)
                for p in parts
            )


def to_python(plain: Expr, printed: Mapping[str, str], *, guarded: bool = False) -> str:
    """A unit-free expression with printed numbers for its operands, in Python's syntax.

    ``guarded`` nudges each rounding, for the cases in which binary fractions alone would tip it:
    Python's ``ceil(1.1/0.1)`` is 12.
    """
    nudge = "1e-9" if guarded else ""

    def call(name: str, arguments: Sequence[str]) -> str:
        if name in ("floor", "ceil"):
            return _rounding(name, arguments[0], nudge)
        if name == "sign":
            # Python's math has no sign. This is it, and is 0 at 0.
            return f"copysign(ceil(min(abs({arguments[0]}), 1)), {arguments[0]})"
        if not name.startswith("round_"):
            return _plain_call("log" if name == "ln" else name, arguments)
        value, step = (
            text if text.replace(".", "").isdigit() else f"({text})" for text in arguments
        )
        if name != "round_to":
            whole = _rounding("ceil" if name == "round_up" else "floor", f"{value}/{step}", nudge)
        elif "-" not in value and "(" not in value:
            whole = _rounding("floor", f"{value}/{step} + 0.5", nudge)
        else:
            size = _rounding("floor", f"abs{value}/{step} + 0.5", nudge)
            whole = f"copysign({size}, {arguments[0]})"
        return f"({whole}*{step})"

    return _write(plain, printed, call)[0]


def _rounding(name: str, argument: str, nudge: str) -> str:
    return f"{name}({argument}{nudge and (' - ' if name == 'ceil' else ' + ') + nudge})"


def _plain_call(name: str, arguments: Sequence[str]) -> str:
    return f"{name}({', '.join(arguments)})"


def _write(node: Expr, printed: Mapping[str, str], call: _Calls) -> _Written:
    def part(child: Expr, least: int, *, leading: bool = False) -> str:
        text, level = _write(child, printed, call)
        return f"({text})" if level < least or (text[0] == "-" and not leading) else text

    match shape(node):
        case ("name" | "column", *_) if printed:
            text = printed[to_text(node)]
            return text, _SIGN if text.startswith("-") else _ATOM
        case ("name", name):
            return name, _ATOM
        case ("number", text, unit):
            return f"{text} [{unit}]" if unit else text, _ATOM
        case ("word", text):
            return f'"{text}"' if "'" in text else f"'{text}'", _ATOM
        case ("pi",):
            return "pi", _ATOM
        case ("call" | "column", name, arguments):
            return call(name, [part(each, _SUM, leading=True) for each in arguments]), _ATOM
        case ("neg", operand):
            return "-" + part(operand, _POWER), _SIGN
        case ("sum", [(_, first), *rest]):
            tail = "".join(f" {sign} {part(term, _PRODUCT)}" for sign, term in rest)
            return part(first, _PRODUCT, leading=True) + tail, _SUM
        case ("mul" | "div" as kind, left, right):
            sign = "*" if kind == "mul" else "/"
            return part(left, _PRODUCT, leading=True) + sign + part(right, _SIGN), _PRODUCT
        case ("pow", base, exponent):
            return f"{part(base, _ATOM)}**{part(exponent, _ATOM)}", _POWER
    raise TypeError(node)
