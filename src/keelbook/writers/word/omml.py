"""Mathematics as Office Math, for Word."""

from __future__ import annotations

import itertools
from xml.sax.saxutils import escape

from keelbook.document.typeset import tree
from keelbook.document.typeset.tree import Node
from keelbook.writers.office import fit_for_xml

_FONT = '<w:rFonts w:ascii="Cambria Math" w:hAnsi="Cambria Math"/>'


def xml_text(text: str) -> str:
    return escape(fit_for_xml(text), {'"': "&quot;"})


def to_omml(node: Node) -> str:
    return f"<m:oMath>{_line(node)}</m:oMath>"


def _line(node: Node) -> str:
    """LibreOffice cannot read a line that starts or ends with a sign, so that gets an operand."""
    items = tree.members(node)
    first, last = (_NOTHING * isinstance(items[i], tree.Operator) for i in (0, -1))
    return f"{first}{_node(node)}{last}"


def _run(text: str, properties: str = "") -> str:
    own = properties and f"<m:rPr>{properties}</m:rPr>"
    return f'<m:r>{own}<w:rPr>{_FONT}</w:rPr><m:t xml:space="preserve">{xml_text(text)}</m:t></m:r>'


_NOTHING = _run("\u200b", "<m:nor/>")
_CENTRED = _run("\u200b")
"""LibreOffice sets to the left whatever starts with text, so a fraction's parts start with this."""


def _within(tag: str, node: Node | None) -> str:
    return "" if node is None else f"<m:{tag}>{_node(node)}</m:{tag}>"


def _fenced(left: str, right: str, content: str) -> str:
    signs = f'<m:begChr m:val="{left}"/><m:endChr m:val="{right}"/>'
    return f"<m:d><m:dPr>{signs}</m:dPr><m:e>{content}</m:e></m:d>"


def _is_text(node: Node) -> bool:
    if not isinstance(node, tree.Token):
        return False
    return node.kind != "variable" and not tree.last_accent(node.text)


def _node(node: Node) -> str:
    match node:
        case tree.Token(text, kind) if accented := tree.last_accent(text):
            before, letter, accent, after = accented
            base = _within("e", tree.Token(letter, kind))
            # Word's bar is the overline, not the macron.
            sign = accent.replace("\u0304", "\u0305")
            over = f'<m:acc><m:accPr><m:chr m:val="{sign}"/></m:accPr>{base}</m:acc>'
            first, last = (part and _node(tree.Token(part, kind)) for part in (before, after))
            return first + over + last
        case tree.Token(text, "variable"):
            return _run(text)
        case tree.Token(text, _):
            # As text, a decimal comma gets no space after it, and a unit stays upright.
            return _run(text, "<m:nor/>")
        case tree.Operator(text, level):
            if text.isalpha():
                return _run(f" {text} ", "<m:nor/>")
            return (
                _run(f"{text} ", "<m:nor/>")
                if level == tree.SEPARATOR
                else _run(text.replace("·", "⋅"))
            )
        case tree.Row(items):
            runs = itertools.groupby(items, _is_text)
            return "".join(
                _run("".join(i.text for i in run if isinstance(i, tree.Token)), "<m:nor/>")
                if text
                else "".join(map(_node, run))
                for text, run in runs
            )
        case tree.Fraction(above, below):
            upper, lower = (_CENTRED + _node(part) for part in (above, below))
            return f"<m:f><m:num>{upper}</m:num><m:den>{lower}</m:den></m:f>"
        case tree.Scripts(base, below, above):
            tag = "sSubSup" if below and above else "sSub" if below else "sSup"
            parts = _within("e", base) + _within("sub", below) + _within("sup", above)
            return f"<m:{tag}>{parts}</m:{tag}>"
        case tree.Radical(body, index):
            hidden = '<m:radPr><m:degHide m:val="1"/></m:radPr><m:deg/>'
            degree = hidden if index == 2 else f"<m:deg>{_run(str(index))}</m:deg>"
            return f"<m:rad>{degree}{_within('e', body)}</m:rad>"
        case tree.Fence(body, left, right):
            return _fenced(left, right, _line(body))
        case tree.Stack(lines):
            return f"<m:eqArr>{''.join(f'<m:e>{_line(line)}</m:e>' for line in lines)}</m:eqArr>"
        case tree.Cases(rows):
            cells = "".join(
                f"<m:mr>{_within('e', v)}{_within('e', when)}</m:mr>" for v, when in rows
            )
            column = '<m:mc><m:mcPr><m:count m:val="2"/><m:mcJc m:val="left"/></m:mcPr></m:mc>'
            return _fenced("{", "", f"<m:m><m:mPr><m:mcs>{column}</m:mcs></m:mPr>{cells}</m:m>")
    raise TypeError(node)
