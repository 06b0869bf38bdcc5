"""Mathematics on one line: as plain text for a terminal, or as HTML for a sentence or a cell."""

from __future__ import annotations

from html import escape

from keelbook.document.typeset import tree
from keelbook.document.typeset.tree import THIN, Node

_RAISED = str.maketrans("0123456789−", "⁰¹²³⁴⁵⁶⁷⁸⁹⁻")


def to_plain(node: Node) -> str:
    return _write(node, html=False).replace(THIN, " ").replace(tree.SPACE.text, " ")


def to_html(node: Node) -> str:
    return _write(node, html=True)


def _write(node: Node, *, html: bool) -> str:
    def write(child: Node) -> str:
        return _write(child, html=html)

    match node:
        case tree.Token(text, kind):
            if not html:
                return text
            return f"<i>{escape(text)}</i>" if kind == "variable" else escape(text)
        case tree.Operator(text, level):
            text = escape(text) if html else text
            if level == tree.MULTIPLICATION:
                return text
            return f"{text} " if level == tree.SEPARATOR else f" {text} "
        case tree.Row(items):
            # Units make a bare dot hard to read: 2 m·3 m.
            spaced = tree.SPACE in items
            items = tree.fenced_factors(items)
            return "".join(" · " if spaced and i == tree.TIMES else write(i) for i in items)
        case tree.Fraction():
            return write(tree.slashed(node))
        case tree.Scripts(base, below, above):
            if html:
                scripts = (("sub", below), ("sup", above))
                return write(base) + "".join(f"<{t}>{write(s)}</{t}>" for t, s in scripts if s)
            return (
                write(base)
                + (f"_{write(below)}" if below else "")
                + (_raised(above) if above else "")
            )
        case tree.Radical(body, index):
            inner = write(body) if isinstance(body, tree.Token) else f"({write(body)})"
            return ("√" if index == 2 else "∛") + inner
        case tree.Fence(body, left, right):
            return left + write(body) + right
        case tree.Stack(lines):
            return "".join(map(write, lines))
        case tree.Cases(rows):
            return "{ " + ";  ".join(f"{write(value)} {write(when)}" for value, when in rows) + " }"


def _raised(node: Node) -> str:
    text = _write(node, html=False)
    if text.lstrip("−").isdigit():
        return text.translate(_RAISED)
    return f"^{text}" if isinstance(node, tree.Token) and "/" not in text else f"^({text})"
