"""Lines of mathematics as MathML, for browsers."""

from __future__ import annotations

from collections.abc import Sequence
from html import escape

from keelbook.document.typeset import tree
from keelbook.document.typeset.boxes import lay
from keelbook.document.typeset.lines import Line
from keelbook.document.typeset.tree import Node

_SPACING = dict(zip(tree.ACCENTS, "`´ˆ˜¯‾˘˙¨˚ˇ→", strict=True))
"""Each accent as a sign of its own."""


def to_mathml(lines: Sequence[Line]) -> str:
    if len(lines) == 1:
        return f'<math displaystyle="true">{_node(tree.row(lines[0].head, lines[0].body))}</math>'
    rows = "".join(
        f'<mtr><mtd class="head">{_node(line.head)}</mtd><mtd>{_node(line.body)}</mtd></mtr>'
        for line in lines
    )
    return f'<math displaystyle="true"><mtable displaystyle="true">{rows}</mtable></math>'


def _node(node: Node) -> str:
    match node:
        case tree.Token(text, kind) if accented := tree.last_accent(text):
            before, letter, accent, after = accented
            sign = f'<mo stretchy="false">{_SPACING.get(accent, chr(0xA0) + accent)}</mo>'
            over = f'<mover accent="true">{_node(tree.Token(letter, kind))}{sign}</mover>'
            first, last = (part and _node(tree.Token(part, kind)) for part in (before, after))
            return f"<mrow>{first}{over}{last}</mrow>"
        case tree.Token(text, "variable"):
            return f'<mi mathvariant="normal" class="variable">{escape(text)}</mi>'
        case tree.Token(text, "number"):
            return f"<mn>{escape(text)}</mn>"
        case tree.Token("∫", _):
            return "<mo>∫</mo>"
        case tree.Token(text, _):
            return f"<mtext>{escape(text.replace(' ', chr(0xA0)))}</mtext>"
        case tree.Operator(text, _):
            tight = ' lspace="0" rspace="0"' if text == "/" else ""
            return f'<mo form="infix" stretchy="false"{tight}>{escape(text)}</mo>'
        case tree.Row(items):
            return f"<mrow>{''.join(map(_node, items))}</mrow>"
        case tree.Fraction(above, below):
            full = '<mstyle displaystyle="true" scriptlevel="0">{}</mstyle>'.format
            return f"<mfrac>{full(_node(above))}{full(_node(below))}</mfrac>"
        case tree.Scripts(base, below, above):
            tag = "msubsup" if below and above else "msub" if below else "msup"
            return f"<{tag}>{''.join(_node(part) for part in (base, below, above) if part)}</{tag}>"
        case tree.Radical(body, 2):
            return f"<msqrt>{_node(body)}</msqrt>"
        case tree.Radical(body, index):
            return f"<mroot>{_node(body)}<mn>{index}</mn></mroot>"
        case tree.Fence(body, left, right, whole):
            first, last = (sign and f"<mo>{sign}</mo>" for sign in (left, right))
            box = lay(whole) if whole else None
            strut = (
                f'<mspace height="{box.ascent:.2f}em" depth="{box.descent:.2f}em"/>' if box else ""
            )
            return f"<mrow>{first}{strut}{_node(body)}{last}</mrow>"
        case tree.Stack(lines):
            cells = "".join(f"<mtr><mtd>{_node(line)}</mtd></mtr>" for line in lines)
            return f'<mtable displaystyle="true">{cells}</mtable>'
        case tree.Cases(rows):
            cells = "".join(
                f'<mtr><mtd>{_node(value)}</mtd><mtd class="when">{_node(when)}</mtd></mtr>'
                for value, when in rows
            )
            return f'<mrow><mo>{{</mo><mtable displaystyle="true">{cells}</mtable></mrow>'
    raise TypeError(node)
