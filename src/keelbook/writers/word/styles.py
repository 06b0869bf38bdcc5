"""The document's named styles, so that an office can restyle the whole book at once."""

from __future__ import annotations

from typing import Any

from docx.enum.style import WD_STYLE_TYPE
from docx.oxml import parse_xml
from docx.oxml.ns import nsdecls, qn
from docx.shared import Mm, Pt, RGBColor

from keelbook.base.language import Language

# Points: the size of the type, and the space before and after.
_STYLES = {
    "Normal": (11, 0, 4),
    "Title": (22, 14, 14),
    "Subtitle": (14, 6, 6),
    "Heading 1": (14, 18, 8),
    "Heading 2": (12, 14, 6),
    "Heading 3": (11, 12, 5),
    "Heading 4": (11, 12, 5),
    "Caption": (10, 8, 4),
    "Header": (9, 0, 0),
    "Footer": (9, 0, 0),
    "Step Title": (11, 9, 2),
    "Equation": (11, 2, 2),
    "Note": (9.5, 0, 2),
    "Table Text": (9, 1, 1),
    "Table Text Small": (7.5, 1, 1),
    "Spacer": (1, 0, 0),
    "TOC Heading": (14, 0, 8),
    "TOC 1": (11, 6, 2),
    "TOC 2": (11, 0, 2),
    "TOC 3": (11, 0, 2),
}
_BOLD = ("Title", "Heading", "Step Title", "TOC Heading", "TOC 1")


def define_styles(word: Any, language: Language) -> None:
    for name, (points, before, after) in _STYLES.items():
        if name not in word.styles:
            word.styles.add_style(name, WD_STYLE_TYPE.PARAGRAPH).base_style = word.styles["Normal"]
        style = word.styles[name]
        for inherited in style.element.xpath("w:rPr | w:pPr/w:pBdr | w:pPr/w:tabs | w:pPr/w:numPr"):
            inherited.getparent().remove(inherited)
        font, layout = style.font, style.paragraph_format
        font.name, font.size, font.bold = "Times New Roman", Pt(points), name.startswith(_BOLD)
        font.color.rgb = RGBColor(0, 0, 0)
        layout.space_before, layout.space_after, layout.line_spacing = Pt(before), Pt(after), 1.0
        if name[:-1] == "TOC ":
            layout.left_indent = Mm(6 * (int(name[-1]) - 1))
    tag = {"en": "en-GB", "ru": "ru-RU"}[language]
    normal = word.styles["Normal"].element.find(qn("w:rPr"))
    normal.append(parse_xml(f'<w:lang {nsdecls("w")} w:val="{tag}"/>'))
    for mode in word.settings.element.xpath(".//w:compatSetting[@w:name='compatibilityMode']"):
        mode.set(qn("w:val"), "15")
