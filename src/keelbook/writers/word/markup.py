"""Pieces of WordprocessingML. Python-docx builds a long table too slowly cell by cell."""

from __future__ import annotations

import itertools
from collections.abc import Iterable, Sequence

from keelbook.document.title_block import Box
from keelbook.document.typeset import tree
from keelbook.document.typeset.tree import Node
from keelbook.writers.word.omml import to_omml, xml_text

BOLD = "<w:b/>"
TAB = "<w:r><w:tab/></w:r>"
KEEP = "<w:keepNext/>"
FLUSH = '<w:ind w:firstLine="0"/>'
SIDES = ("top", "left", "bottom", "right")


def twips(millimetres: float) -> int:
    return round(millimetres * 1440 / 25.4)


def run(text: str, properties: str = "") -> str:
    own = properties and f"<w:rPr>{properties}</w:rPr>"
    return text and f'<w:r>{own}<w:t xml:space="preserve">{xml_text(text)}</w:t></w:r>'


def size(points: float) -> str:
    return f'<w:sz w:val="{int(2 * points)}"/>'


def aligned(side: str) -> str:
    return f'<w:jc w:val="{side}"/>'


def spacing(before: float, after: float) -> str:
    """In points."""
    return f'<w:spacing w:before="{round(20 * before)}" w:after="{round(20 * after)}"/>'


def inset(left: float, right: float) -> str:
    """In points. A paragraph's borders lie outside its text, and so would stand in the margins."""
    return f'<w:ind w:left="{round(20 * left)}" w:right="{round(20 * right)}" w:firstLine="0"/>'


def paragraph(content: str, style: str = "", properties: str = "") -> str:
    named = style and f'<w:pStyle w:val="{style}"/>'
    return f"<w:p><w:pPr>{named}{properties}</w:pPr>{content}</w:p>"


def field_mark(kind: str) -> str:
    return f'<w:r><w:fldChar w:fldCharType="{kind}"/></w:r>'


def field_start(code: str) -> str:
    instruction = f'<w:r><w:instrText xml:space="preserve"> {code} </w:instrText></w:r>'
    return field_mark("begin") + instruction + field_mark("separate")


def field(code: str) -> str:
    return field_start(code) + run(" ") + field_mark("end")


def for_word_alone(runs: str) -> str:
    """Runs whose content other programs pass over, since they do not know Word 2013's namespace."""
    spaces = (
        'xmlns:mc="http://schemas.openxmlformats.org/markup-compatibility/2006" '
        'xmlns:w15="http://schemas.microsoft.com/office/word/2012/wordml"'
    )
    opened = runs.replace("<w:r>", f'<w:r><mc:AlternateContent {spaces}><mc:Choice Requires="w15">')
    return opened.replace("</w:r>", "</mc:Choice><mc:Fallback/></mc:AlternateContent></w:r>")


def link(anchor: str, content: str) -> str:
    return f'<w:hyperlink w:anchor="{bookmark_name(anchor)}">{content}</w:hyperlink>'


def bookmark_name(anchor: str) -> str:
    return f"_Ref{anchor[1:]}"


def bookmark(anchor: str, content: str = "") -> str:
    if not anchor:
        return content
    start = f'<w:bookmarkStart w:id="{anchor[1:]}" w:name="{bookmark_name(anchor)}"/>'
    return f'{start}{content}<w:bookmarkEnd w:id="{anchor[1:]}"/>'


def math_runs(node: Node, shift: str = "") -> str:
    """Mathematics within a sentence or a cell, as ordinary text."""
    placed = shift and f'<w:vertAlign w:val="{shift}"/>'
    match node:
        case tree.Token(text, _) if tree.last_accent(text) and not shift:
            # The text's font would put the accent beside its letter.
            return to_omml(node)
        case tree.Token(text, kind):
            return run(text, "<w:i/>" * (kind == "variable") + placed)
        case tree.Operator(text, level):
            spaced = f"{text} " if level == tree.SEPARATOR else f" {text} "
            return run(text if level == tree.MULTIPLICATION else spaced, placed)
        case tree.Row(items):
            return "".join(math_runs(item, shift) for item in tree.fenced_factors(items))
        case tree.Fraction():
            return math_runs(tree.slashed(node), shift)
        case tree.Scripts(base, below, above):
            scripts = (("subscript", below), ("superscript", above))
            return math_runs(base, shift) + "".join(
                math_runs(s, shift or to) for to, s in scripts if s
            )
        case tree.Radical(body, index):
            return run("√" if index == 2 else "∛", placed) + math_runs(tree.Fence(body), shift)
        case tree.Fence(body, left, right):
            return run(left, placed) + math_runs(body, shift) + run(right, placed)
    raise TypeError(node)


def borders(
    tag: str, sides: Iterable[str], points: float, gap: float = 0, colour: str = "#000000"
) -> str:
    eighths = max(round(8 * points), 2)
    line = f'w:val="single" w:sz="{eighths}" w:space="{round(gap)}" w:color="{colour[1:]}"'
    return f"<w:{tag}>{''.join(f'<w:{side} {line}/>' for side in sides)}</w:{tag}>"


def shaded(colour: str) -> str:
    return f'<w:shd w:val="clear" w:color="auto" w:fill="{colour[1:]}"/>'


def cell(content: str, width: int, properties: str = "") -> str:
    return f'<w:tc><w:tcPr><w:tcW w:w="{width}" w:type="dxa"/>{properties}</w:tcPr>{content}</w:tc>'


def row(cells: Iterable[str], properties: str = "", *, whole: bool = True) -> str:
    return f"<w:tr><w:trPr>{'<w:cantSplit/>' * whole}{properties}</w:trPr>{''.join(cells)}</w:tr>"


def table(
    rows: Iterable[str],
    widths: Sequence[int],
    *,
    ruled: float = 0.5,
    colour: str = "#000000",
    indent: int = 0,
    padding: int = 70,
    floating: str = "",
    dashed: bool = False,
) -> str:
    """``ruled`` is the weight of its lines, in points."""
    lines = borders("tblBorders", (*SIDES, "insideH", "insideV"), ruled, 0, colour) if ruled else ""
    lines = lines.replace("single", "dashed") if dashed else lines
    margins = "".join(f'<w:{side} w:w="{padding}" w:type="dxa"/>' for side in ("left", "right"))
    properties = (
        f'{floating}<w:tblW w:w="{sum(widths)}" w:type="dxa"/>'
        f'<w:tblInd w:w="{indent}" w:type="dxa"/>{lines}<w:tblLayout w:type="fixed"/>'
        f"<w:tblCellMar>{margins}</w:tblCellMar>"
    )
    grid = "".join(f'<w:gridCol w:w="{width}"/>' for width in widths)
    heading = f"<w:tblPr>{properties}</w:tblPr><w:tblGrid>{grid}</w:tblGrid>"
    return f"<w:tbl>{heading}{''.join(rows)}</w:tbl>"


def cover(width: float, height: float) -> str:
    """A white patch, in points, over what follows its paragraph."""
    place = "position:absolute;margin-left:-2pt;margin-top:0;z-index:1"
    shape = f'<v:rect style="{place};width:{width + 4:.1f}pt;height:{height:.1f}pt"'
    return f'<w:r><w:pict>{shape} fillcolor="white" stroked="f"/></w:pict></w:r>'


def _lettered(box: Box) -> str:
    if box.counts:
        return field({"sheet": "PAGE", "sheets": "NUMPAGES"}[box.counts])
    return run(box.text, size(box.lettering()[1]))


def form(boxes: Sequence[Box], indent: float, ruled: float = 0.5, floating: str = "") -> str:
    """The boxes must fill a rectangle."""
    xs = sorted({edge for box in boxes for edge in (box.x, box.x + box.width)})
    ys = sorted({edge for box in boxes for edge in (box.y, box.y + box.height)})
    rows = []
    for top, bottom in itertools.pairwise(ys):
        cells = []
        for box in sorted((b for b in boxes if b.y <= top < b.y + b.height), key=lambda b: b.x):
            span = xs.index(box.x + box.width) - xs.index(box.x)
            merged = f'<w:vMerge w:val="{"restart" if box.y == top else "continue"}"/>'
            merged *= box.height > bottom - top
            side = aligned("left" if box.side == "left" else "center")
            text = paragraph(_lettered(box) * (box.y == top), "Form", side)
            upward = '<w:textDirection w:val="btLr"/>' * (box.side == "upward")
            properties = f'<w:gridSpan w:val="{span}"/>{merged}{upward}<w:vAlign w:val="center"/>'
            cells.append(cell(text, twips(box.width), properties))
        rows.append(row(cells, f'<w:trHeight w:val="{twips(bottom - top)}" w:hRule="exact"/>'))
    widths = [twips(right - left) for left, right in itertools.pairwise(xs)]
    return table(rows, widths, ruled=ruled, indent=twips(indent), padding=20, floating=floating)
