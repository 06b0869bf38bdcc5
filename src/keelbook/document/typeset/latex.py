"""The presentation tree as LaTeX."""

from __future__ import annotations

import re
import unicodedata

from keelbook.document.typeset import tree
from keelbook.document.typeset.tree import Node

_SIGNS = {"·": r"\cdot ", "×": r"\times ", "−": "-", "≤": r"\le ", "≥": r"\ge ", "≠": r"\ne "}
_SIGNS |= {"°": r"^{\circ}", "′": "'", "″": "''", "∫": r"\int ", "%": r"\%", "…": r"\dots "}
_SIGNS |= {tree.THIN: r"\,", "\u00a0": r"\;", "_": r"\_", "{": r"\{", "}": r"\}", "#": r"\#"}
_FENCES = {"⌊": r"\lfloor", "⌋": r"\rfloor", "⌈": r"\lceil", "⌉": r"\rceil", "": "."}
_ACCENTS = {"\u0304": "bar", "\u0305": "bar", "\u0307": "dot", "\u0308": "ddot", "\u0302": "hat"}
_LATIN_LOOKING = dict(zip("ΑΒΕΖΗΙΚΜΝΟΡΤΧο", "ABEZHIKMNOPTXo", strict=True))


def to_latex(node: Node) -> str:
    match node:
        case tree.Token(text, kind):
            return _token(text, upright=kind == "upright")
        case tree.Operator(text, _):
            return rf"\text{{ {text} }}" if text.isalpha() else f" {_letters(text).strip()} "
        case tree.Row(items) | tree.Stack(items):
            return "".join(map(to_latex, items))
        case tree.Fraction(above, below):
            return rf"\frac{{{to_latex(above)}}}{{{to_latex(below)}}}"
        case tree.Scripts(base, below, above):
            scripts = (f"{s}{{{to_latex(n)}}}" for s, n in (("_", below), ("^", above)) if n)
            return f"{{{to_latex(base)}}}" + "".join(scripts)
        case tree.Radical(body, index):
            return r"\sqrt" + f"[{index}]" * (index != 2) + f"{{{to_latex(body)}}}"
        case tree.Fence(body, left, right):
            ends = _FENCES.get(left, left), _FENCES.get(right, right)
            return rf"\left{ends[0]} {to_latex(body)} \right{ends[1]} "
        case tree.Cases(rows):
            lines = r" \\ ".join(f"{to_latex(value)} & {to_latex(when)}" for value, when in rows)
            return rf"\begin{{cases}} {lines} \end{{cases}}"


def _token(text: str, *, upright: bool) -> str:
    if (parts := tree.last_accent(text)) and parts[2] in _ACCENTS:
        before, letter, after = (_token(parts[i], upright=upright) for i in (0, 1, 3))
        return rf"{before}\{_ACCENTS[parts[2]]}{{{letter}}}{after}"
    if upright and re.search(r"[^\W\d_\u0370-\u03ff]", text):
        words = re.split(r"([\u0370-\u03ff_%#{}°·−]+)", text)
        return "".join(_letters(w) if i % 2 else rf"\text{{{w}}}" for i, w in enumerate(words) if w)
    return _letters(text)


def _letters(text: str) -> str:
    def one(letter: str) -> str:
        found = re.fullmatch(r"GREEK (SMALL|CAPITAL) LETTER (\w+)", unicodedata.name(letter, ""))
        if not found or letter in _LATIN_LOOKING:
            return _LATIN_LOOKING.get(letter) or _SIGNS.get(letter, letter)
        name = found[2].lower().replace("lamda", "lambda")
        return f"\\{name if found[1] == 'SMALL' else name.title()} "

    return "".join(map(one, text))
